//! Per-element laws whose type is chosen at run time.

use lanefill_core_scalar::law;
use lanefill_core_scalar::law::public::Planned;
use lanefill_core_scalar::laws::integers::Integers;
use lanefill_core_scalar::laws::multinomial::Multinomial;
use lanefill_core_scalar::methods::family::Family;
use lanefill_core_scalar::methods::family::{Each, Param, PerElement};
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::kernel::Kernel;

use super::LawInfo;
use super::catalogue::CATALOGUE;
use super::info::Shape;
use super::listing::Listing;
use crate::any_law::AnyPlan;
use crate::{Error, ErrorKind, ValueKind};

/// One parameter for [`LawInfo::per_element`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum AnyParam<'a> {
    /// Real numbers.
    Reals(Param<'a, f64>),
    /// Whole numbers, for a parameter that [is an integer](super::ParameterInfo::is_integer).
    Integers(Param<'a, i64>),
}

law! {
    /// Any per-element law behind one type, as [`LawInfo::per_element`] makes it. Its [`kind`](Self::kind) says which
    /// element types it fills.
    AnyPerElement<'a>(AnyPlan<'a>) -> f64, Fallible
}

impl AnyPerElement<'_> {
    /// What the values are.
    pub fn kind(&self) -> ValueKind {
        self.0.kind()
    }

    /// The number of values in a draw: 1, or the length of a multinomial's rows.
    pub fn dim(&self) -> usize {
        self.0.dim()
    }
}

/// Makes a law from each parameter's bits.
pub type Builder = for<'a> fn(&[Param<'a>]) -> Result<AnyPlan<'a>, Error>;

/// The checks take a good part of a cheap law's time, unless they too run in wide vectors.
fn checked<'a, L: Family>(given: &[Param<'a>]) -> Result<PerElement<'a, L>, Error> {
    Cpu::chosen().accelerate(
        #[inline(always)]
        || PerElement::new(given),
    )
}

impl Listing {
    const fn with(self, builder: Builder) -> Self {
        Self { per_element: Some(builder), ..self }
    }

    pub const fn reals<L: Family<Value = f64>>(self) -> Self
    where
        for<'a> Each<'a, L, f64>: Kernel<f64> + Kernel<f32>,
    {
        self.with(|given| Ok(AnyPlan::real(*checked::<L>(given)?.plan())))
    }

    pub const fn counts<L: Family<Value = u64>>(self) -> Self
    where
        for<'a> Each<'a, L, u64>: Kernel<f64> + Kernel<i64>,
    {
        self.with(|given| Ok(AnyPlan::integer(*checked::<L>(given)?.plan())))
    }

    pub(super) const fn bounds(self) -> Self {
        self.with(|given| {
            Ok(AnyPlan::integer(*Integers::<i64>::per_element(given[0].cast(), given[1].cast())?.plan()))
        })
    }

    pub(super) const fn totals(self) -> Self {
        self.with(|given| {
            let p = match &given[1] {
                Param::Each(p) => p,
                one => &[one.at(0)][..],
            };
            Ok(AnyPlan::integer(Multinomial::per_element(given[0].cast(), p)?.plan().clone()))
        })
    }
}

impl LawInfo {
    /// Whether the law has a [per-element form](Self::per_element).
    pub fn has_per_element(&self) -> bool {
        CATALOGUE[self.place].per_element.is_some()
    }

    /// Whether that form yields whole numbers.
    #[doc(hidden)]
    pub fn has_whole_elements(&self) -> bool {
        // Only laws of real numbers have a method in `f32`, and so an id.
        self.entry.ids.is_empty() || self.name == "integers"
    }

    /// The law with parameters for each element of a fill, and the values of its type's own `per_element`.
    ///
    /// The parameters come in order, and any that have defaults may be left off the end. The multinomial's `n` is
    /// for each row, and its `p` is one list for all.
    ///
    /// ```
    /// use lanefill::prelude::*;
    /// use lanefill::registry::{self, AnyParam};
    ///
    /// let law = registry::find("gamma")?.per_element(&[AnyParam::Reals(Param::Each(&[0.5, 2.0, 9.0]))])?;
    /// Generator::new(1).fill(&law, &mut [0.0_f64; 3])?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the law has no such form; if a parameter is missing, left over or of the wrong type; or as the type's own.
    pub fn per_element<'a>(&self, parameters: &[AnyParam<'a>]) -> Result<AnyPerElement<'a>, Error> {
        let refusal = |message: String| Error::new(ErrorKind::Parameter, message);
        let build = || {
            let builder = CATALOGUE[self.place]
                .per_element
                .ok_or_else(|| refusal("it takes no parameter for each element".into()))?;
            let (own, mut given) = (self.entry.parameters, [Param::Same(0.0); 4]);
            if parameters.len() > own.len() {
                return Err(refusal(format!("it takes {} parameters, got {}", own.len(), parameters.len())));
            }
            for (i, own) in own.iter().enumerate() {
                let (name, default) =
                    (own.name, own.default.map(|value| AnyParam::Reals(Param::Same(value))));
                given[i] = match (parameters.get(i).copied().or(default), own.shape == Shape::Integer) {
                    (None, _) => return Err(refusal(format!("{name} needs a value"))),
                    (Some(AnyParam::Reals(values)), false) => values,
                    (Some(AnyParam::Integers(values)), true) => values.cast(),
                    (_, true) => return Err(refusal(format!("{name} must be integers, not real numbers"))),
                    (_, false) => return Err(refusal(format!("{name} must be real numbers, not integers"))),
                };
            }
            builder(&given[..own.len()]).map_err(|error| self.negative(parameters).unwrap_or(error))
        };
        build().map(AnyPerElement).map_err(|error| error.within(self.name))
    }

    /// The refusal of a negative count, which its law would see as a huge one.
    fn negative(&self, parameters: &[AnyParam<'_>]) -> Option<Error> {
        let mut counts = self.parameters.iter().zip(parameters).filter(|_| self.name != "integers");
        counts.find_map(|(own, given)| {
            let (index, n) = match *given {
                AnyParam::Integers(Param::Each(values)) => {
                    values.iter().position(|&n| n < 0).map(|i| (Some(i), values[i]))?
                }
                AnyParam::Integers(Param::Same(n)) if n < 0 => (None, n),
                _ => return None,
            };
            let error = Error::new(ErrorKind::Parameter, format!("{} must be at least 0, got {n}", own.name));
            Some(index.into_iter().fold(error, Error::at_index))
        })
    }
}
