//! Parameters that may differ from one element of a fill to the next.

use std::fmt;
use std::marker::PhantomData;

use bytemuck::Pod;

use super::definition::{Family, Numbers, Singles, value_at};
use super::param::{Param, SharedLen, zip_elements};
use crate::Error;
use crate::law::convert::{Counts, RowSpace};
use crate::law::entry::Shape;
use crate::law::public::{Fallible, Law, Planned};
use crate::law::widen::{self, f32_within, narrow};
use crate::law::{Call, Layout, Reference, each_half};
use crate::methods::ziggurat::NORMAL;
use crate::quantile::Describe;

/// The law `L` with parameters for each element of a fill, as `L::per_element` makes it.
///
/// It fills the same types as `L`, in buffers as long as its slices. It builds no table, so where `L` has a
/// method `direct`, the values are that method's.
///
/// ```
/// use lanefill::prelude::*;
///
/// let (shapes, mut lives) = ([0.5, 1.5, 4.0], [0.0_f64; 3]);
/// Generator::new(1).fill(&Weibull::per_element(&shapes, 1000.0)?, &mut lives)?;
/// # Ok::<(), lanefill::Error>(())
/// ```
#[derive(Debug)]
pub struct PerElement<'a, L: Family>(Each<'a, L, L::Value>);

impl<'a, L: Family> PerElement<'a, L> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn new(given: &[Param<'a>]) -> Result<Self, Error> {
        let (mut len, mut parameters) = (SharedLen::default(), [Param::Same(0.0); 4]);
        for ((slot, &values), own) in parameters.iter_mut().zip(given).zip(L::ENTRY.parameters) {
            len.admit(own.name, &values)?;
            *slot = match values {
                _ if own.shape != Shape::Real => values,
                Param::Same(value) => Param::Same(own.limits.check(own.name, value)?),
                Param::Each(slice) => {
                    own.limits.check_all(own.name, slice)?;
                    values
                }
            };
        }
        #[inline(always)]
        fn judged<L: Family, J: crate::base::limits::Judge>(element: Numbers, mut judge: J) -> J {
            L::check(element, &mut judge);
            judge
        }
        len.check_each(
            parameters,
            #[inline(always)]
            |element| judged::<L, _>(element, true),
            |element| judged::<L, _>(element, Ok(())),
        )?;
        Ok(Self(Each { parameters, len, law: PhantomData }))
    }
}

impl<L: Family> Clone for PerElement<'_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Family> Copy for PerElement<'_, L> {}

impl<'a, L: Family> Planned for PerElement<'a, L> {
    type Plan = Each<'a, L, L::Value>;

    fn plan(&self) -> &Self::Plan {
        &self.0
    }

    fn of_plan(plan: Self::Plan) -> Self {
        Self(plan)
    }
}

impl<L: Family> Law for PerElement<'_, L> {
    type Value = L::Value;
    type Failure = Fallible;
}

/// The plan of [`PerElement`]. `T` is the type of its values.
pub struct Each<'a, L, T> {
    parameters: Numbers<Param<'a>>,
    len: SharedLen,
    law: PhantomData<fn() -> (L, T)>,
}

impl<L, T> Clone for Each<'_, L, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L, T> Copy for Each<'_, L, T> {}

impl<L: Family, T> fmt::Debug for Each<'_, L, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} elements", self.len.0)
    }
}

impl<'a, L: Family, T> Each<'a, L, T> {
    /// The parameters of one call of a kernel.
    #[inline]
    pub fn window(&self, call: &Call) -> Numbers<Param<'a>> {
        self.parameters.map(|parameter| parameter.window(call))
    }

    /// The plan at the default parameters.
    pub fn default_plan() -> L::Plan {
        std::array::from_fn(|k| L::ENTRY.parameters.get(k).and_then(|own| own.default).unwrap_or(0.0)).into()
    }

    /// Turns the standard values of [`Family::SINGLES`] into the elements' own. It tells whether any is left
    /// as NaN, for the `f64` method.
    #[inline(always)]
    pub fn rescale(&self, call: &Call, values: &mut [f32]) -> bool {
        zip_elements(
            self.window(call),
            values,
            #[inline(always)]
            |x, element| *x = L::rescale(*x, element),
        );
        values.iter().fold(
            false,
            #[inline(always)]
            |any, x| any | x.is_nan(),
        )
    }

    /// Moves `f32` values that have rounded past their own bounds back inside.
    #[inline(always)]
    pub fn keep_inside(&self, call: &Call, values: &mut [f32]) {
        let is_outside = |x: f32, [low, high]: [f64; 2]| (f64::from(x) < low) | (f64::from(x) > high);
        let mut any = false;
        zip_elements(
            self.window(call),
            values,
            #[inline(always)]
            |x, element| any |= is_outside(*x, L::support(element)),
        );
        if any {
            zip_elements(self.window(call), values, |x, element| {
                let [low, high] = L::support(element);
                *x = narrow((*x).into(), f32_within(low, high));
            });
        }
    }
}

/// Replaces each NaN by the value at its place in `others`.
#[inline(always)]
pub fn fill_gaps(values: &mut [f32], others: &[f32]) {
    for (x, &other) in values.iter_mut().zip(others) {
        *x = if x.is_nan() { other } else { *x };
    }
}

impl<L: Family, T: Pod> Reference<T> for Each<'_, L, T> {
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [T]) -> Result<(), Error> {
        let parameters = self.window(call);
        for (i, (slot, &word)) in out.iter_mut().zip(words).enumerate() {
            let element = parameters.map(|parameter| parameter.at(i));
            *slot = bytemuck::cast(value_at::<L>(element, &mut call.usage, word));
        }
        Ok(())
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        self.len.check_len(len)
    }

    fn cost(&self) -> usize {
        L::cost(self.parameters)
    }
}

impl<L: Family, T> Describe for Each<'_, L, T> {
    fn count_reach(&self) -> Option<f64> {
        let mut most = 0.0_f64;
        let mut elements = vec![(); self.len.0.unwrap_or(1)];
        zip_elements(self.parameters, &mut elements, |(), element| most = most.max(L::count_bound(element)));
        Some(most)
    }
}

impl<L: Family> Counts for Each<'_, L, u64> {}

impl<L: Family<Plan: Reference<f32>>> Reference<f32> for Each<'_, L, f64> {
    fn layout(&self) -> Layout {
        Layout::Halves(L::ENTRY.id(0))
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        let start = *call;
        match L::SINGLES {
            Singles::Widened => out.fill(f32::NAN),
            Singles::OfNormal => {
                each_half(call, words, out, |usage, half, index| NORMAL.sample_32(usage, half, index))?
            }
            Singles::OfDefault => Self::default_plan().reference(call, words, out)?,
        }
        if self.rescale(&start, out) {
            let mut space = RowSpace::default();
            let wide = space.get(out.len());
            *call = start;
            widen::reference(self, call, words, wide)?;
            self.keep_inside(&start, wide);
            fill_gaps(out, wide);
        }
        Ok(())
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        self.len.check_len(len)
    }

    fn cost(&self) -> usize {
        L::cost(self.parameters)
    }
}
