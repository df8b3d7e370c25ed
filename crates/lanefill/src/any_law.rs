//! A law whose type is chosen at run time.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use lanefill_core_scalar::law;
use lanefill_core_scalar::law::public::Planned;
use lanefill_core_scalar::law::{Call, Layout, Reference};
use lanefill_core_scalar::points::law::OfNormals;
use lanefill_core_scalar::quantile::{Describe, Described};
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::kernel::points::PointModel;
use lanefill_core_simd::kernel::{Feed, Kernel};
#[cfg(feature = "models")]
use lanefill_model::plan::ModelPlan;

use crate::general::*;
use crate::{Discrete, DiscreteValues, Error, ErrorKind, Integers, Multinomial};

/// What a law's values are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueKind {
    /// Real numbers: it fills `f64` and `f32`.
    Real,
    /// Whole numbers: it fills `i64`, and `f64` with the same numbers.
    Integer,
    /// The stream's words, or integers too large for an `i64`: it fills `u64`, and `f64` with the same numbers rounded.
    Bits,
}

law! {
    /// Any law with fixed parameters, behind one type. Make one with `from` or `into`.
    ///
    /// It gives the same values as the law inside it. Its [`kind`](Self::kind) says which element types
    /// it fills; another is an error. Clones share their tables.
    AnyLaw(AnyPlan<'static>) -> f64, Fallible
}

impl AnyLaw {
    /// What the values are.
    pub fn kind(&self) -> ValueKind {
        self.0.kind()
    }

    /// The number of values in a draw: 1, or the length of a law of rows' rows.
    pub fn dim(&self) -> usize {
        self.0.dim()
    }

    /// The name of each value in a draw, if the law is a model. Other laws have no names for theirs.
    pub fn columns(&self) -> Option<Vec<String>> {
        match &self.0.own {
            #[cfg(feature = "models")]
            Own::Model(plan) => Some(plan.program().results.names()),
            _ => None,
        }
    }

    /// If the law is a model, the number of a point's coordinates that it can use.
    #[doc(hidden)]
    pub fn model_coordinates(&self) -> Result<Option<usize>, Error> {
        self.0.double.point_model().map(|model| model?.coordinates()).transpose()
    }

    /// The plan, if the law is a model.
    #[doc(hidden)]
    #[cfg(feature = "models")]
    pub fn model_plan(&self) -> Option<&ModelPlan> {
        self.0.model_plan()
    }
}

/// A function of each law and its index. It is called only for the first of a law's clones, and the others share that result.
pub(crate) fn for_each_distinct<R: Clone>(
    laws: &[AnyLaw],
    mut function: impl FnMut(usize, &AnyLaw) -> Result<R, Error>,
) -> Result<Vec<R>, Error> {
    let mut results: Vec<R> = Vec::with_capacity(laws.len());
    let mut first_at_address = HashMap::new();
    for (i, law) in laws.iter().enumerate() {
        let first = *first_at_address.entry(Arc::as_ptr(&law.0.double).addr()).or_insert(i);
        results.push(if first == i { function(i, law)? } else { results[first].clone() });
    }
    Ok(results)
}

/// A law's kernels: one for `f64`, and one for the other type of its kind.
#[derive(Clone)]
pub struct AnyPlan<'a> {
    double: Arc<dyn Kernel<f64> + 'a>,
    own: Own<'a>,
}

#[derive(Clone)]
enum Own<'a> {
    Real(Arc<dyn Kernel<f32> + 'a>),
    Integer(Arc<dyn Kernel<i64> + 'a>),
    Bits(Arc<dyn Kernel<u64> + 'a>),
    #[cfg(feature = "models")]
    Model(Arc<ModelPlan>),
}

impl<'a> AnyPlan<'a> {
    pub(crate) fn kind(&self) -> ValueKind {
        match self.own {
            Own::Real(_) => ValueKind::Real,
            Own::Integer(_) => ValueKind::Integer,
            Own::Bits(_) => ValueKind::Bits,
            #[cfg(feature = "models")]
            Own::Model(_) => ValueKind::Real,
        }
    }

    pub(crate) fn dim(&self) -> usize {
        self.double.layout().dim()
    }

    pub(crate) fn real(plan: impl Kernel<f64> + Kernel<f32> + 'a) -> Self {
        let shared = Arc::new(plan);
        Self { double: shared.clone(), own: Own::Real(shared) }
    }

    pub(crate) fn integer(plan: impl Kernel<f64> + Kernel<i64> + 'a) -> Self {
        let shared = Arc::new(plan);
        Self { double: shared.clone(), own: Own::Integer(shared) }
    }

    pub(crate) fn bits(plan: impl Kernel<f64> + Kernel<u64> + 'a) -> Self {
        let shared = Arc::new(plan);
        Self { double: shared.clone(), own: Own::Bits(shared) }
    }

    #[cfg(feature = "models")]
    pub(crate) fn model(definition: impl Kernel<f64> + 'a, lowered: ModelPlan) -> Self {
        Self { double: Arc::new(definition), own: Own::Model(Arc::new(lowered)) }
    }

    #[cfg(feature = "models")]
    pub(crate) fn model_plan(&self) -> Option<&ModelPlan> {
        if let Own::Model(plan) = &self.own { Some(plan) } else { None }
    }

    #[inline]
    fn required<T: AnyElement>(&self) -> Result<&dyn Kernel<T>, Error> {
        T::kernel(self).ok_or_else(|| self.wrong_type(std::any::type_name::<T>()))
    }

    #[cold]
    fn wrong_type(&self, asked: &str) -> Error {
        let yields = match self.kind() {
            ValueKind::Real => "real numbers (f64 or f32)",
            ValueKind::Integer => "integers (i64 or f64)",
            ValueKind::Bits => "words (u64 or f64)",
        };
        Error::new(ErrorKind::ElementType, format!("the law yields {yields}, so it cannot fill {asked}"))
    }
}

impl fmt::Debug for AnyPlan<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// An element type that a law of some kind fills.
pub trait AnyElement: Sized {
    /// The kernel, if the law is of that kind.
    fn kernel<'a>(plan: &'a AnyPlan<'_>) -> Option<&'a dyn Kernel<Self>>;
}

impl AnyElement for f64 {
    fn kernel<'a>(plan: &'a AnyPlan<'_>) -> Option<&'a dyn Kernel<Self>> {
        Some(&*plan.double)
    }
}

impl AnyElement for f32 {
    fn kernel<'a>(plan: &'a AnyPlan<'_>) -> Option<&'a dyn Kernel<Self>> {
        match &plan.own {
            Own::Real(own) => Some(&**own),
            #[cfg(feature = "models")]
            Own::Model(own) => Some(&**own),
            _ => None,
        }
    }
}

impl AnyElement for i64 {
    fn kernel<'a>(plan: &'a AnyPlan<'_>) -> Option<&'a dyn Kernel<Self>> {
        if let Own::Integer(own) = &plan.own { Some(&**own) } else { None }
    }
}

impl AnyElement for u64 {
    fn kernel<'a>(plan: &'a AnyPlan<'_>) -> Option<&'a dyn Kernel<Self>> {
        if let Own::Bits(own) = &plan.own { Some(&**own) } else { None }
    }
}

impl<T: AnyElement> Reference<T> for AnyPlan<'_> {
    fn layout(&self) -> Layout {
        T::kernel(self).map_or_else(|| self.double.layout(), |kernel| kernel.layout())
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [T]) -> Result<(), Error> {
        self.required()?.reference(call, words, out)
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        self.required::<T>()?.check_len(len)
    }

    fn f32_range(&self) -> [f32; 2] {
        self.double.f32_range()
    }

    fn can_fail(&self) -> bool {
        self.double.can_fail()
    }

    fn cost(&self) -> usize {
        self.double.cost()
    }

    fn terms(&self) -> u64 {
        self.double.terms()
    }

    fn depth(&self) -> usize {
        self.double.depth()
    }
}

impl Describe for AnyPlan<'_> {
    fn distribution(&self) -> Described {
        self.double.distribution()
    }

    fn count_reach(&self) -> Option<f64> {
        self.double.count_reach()
    }
}

impl<T: AnyElement> Kernel<T> for AnyPlan<'_> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [T]) -> Result<(), Error> {
        self.required()?.kernel(cpu, call, feed, out)
    }

    fn block(&self) -> usize {
        T::kernel(self).map_or(law::BLOCK, |kernel| kernel.block())
    }

    fn is_cheap(&self) -> bool {
        T::kernel(self).is_some_and(|kernel| kernel.is_cheap())
    }

    fn of_normals(&self) -> Option<OfNormals> {
        self.double.of_normals()
    }

    fn point_model(&self) -> Option<Result<Arc<dyn PointModel>, Error>> {
        self.double.point_model()
    }
}

/// For the laws that the catalogue does not convert.
macro_rules! conversions {
    ($kind:ident: $($law:ty),*) => {$(
        impl From<$law> for AnyLaw {
            #[inline]
            fn from(law: $law) -> Self {
                Self(AnyPlan::$kind(law.plan().clone()))
            }
        }
    )*};
}

conversions!(bits: Integers<u64>);
conversions!(integer: Integers<i64>, Discrete, DiscreteValues<i64>, Multinomial);
conversions!(real: DiscreteValues<f64>, InverseTransform, CdfInversion, NumericalInversion);
conversions!(real: Rejection, RatioOfUniforms, Conditionals);

impl From<Mixture> for AnyLaw {
    fn from(law: Mixture) -> Self {
        Self(law.0)
    }
}
