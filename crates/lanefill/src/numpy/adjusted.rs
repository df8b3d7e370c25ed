//! One of our laws, with a last step that makes it one of NumPy's.

use lanefill_core_scalar::law::public::{Law, Planned};
use lanefill_core_scalar::law::{Call, Layout, Reference};
use lanefill_core_scalar::quantile::Describe;
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::kernel::{Feed, Kernel};

use crate::Error;
use crate::math::in_place::exp_m1;

/// A step from one of our laws to one of NumPy's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Adjustment {
    /// The law as it is.
    None,
    /// A law without spread, which NumPy allows in more places than we do.
    Constant(f64),
    /// From an exponential to a Lomax. Subtracting 1 from a Pareto would lose the digits of small values.
    ExpM1,
}

/// An element type that a law with an [`Adjustment`] fills. Only real laws have one that does anything.
pub trait Adjustable: Copy {
    #[inline(always)]
    fn adjust(_values: &mut [Self], _adjustment: Adjustment) {}
}

impl Adjustable for i64 {}

impl Adjustable for f64 {
    #[inline(always)]
    fn adjust(values: &mut [f64], adjustment: Adjustment) {
        match adjustment {
            Adjustment::None => {}
            Adjustment::Constant(value) => values.fill(value),
            Adjustment::ExpM1 => exp_m1(values),
        }
    }
}

impl Adjustable for f32 {
    #[inline(always)]
    fn adjust(values: &mut [f32], adjustment: Adjustment) {
        match adjustment {
            Adjustment::None => {}
            Adjustment::Constant(value) => values.fill(value as f32),
            Adjustment::ExpM1 => exp_m1(values),
        }
    }
}

/// The law `L` and an adjustment. It uses the stream as `L` does.
pub struct Adjusted<L: Law>(AdjustedPlan<L::Plan>);

/// The plan of [`Adjusted`].
#[derive(Clone)]
pub struct AdjustedPlan<P> {
    plan: P,
    adjustment: Adjustment,
}

impl<L: Law> Adjusted<L> {
    #[inline(always)]
    pub fn new(law: L, adjustment: Adjustment) -> Self {
        Self(AdjustedPlan { plan: law.plan().clone(), adjustment })
    }
}

impl<L: Law> Planned for Adjusted<L> {
    type Plan = AdjustedPlan<L::Plan>;

    #[inline(always)]
    fn plan(&self) -> &Self::Plan {
        &self.0
    }

    fn of_plan(plan: Self::Plan) -> Self {
        Self(plan)
    }
}

impl<L: Law> Law for Adjusted<L> {
    type Value = L::Value;
    type Failure = L::Failure;
}

impl<P> Describe for AdjustedPlan<P> {}

impl<T: Adjustable, P: Reference<T>> Reference<T> for AdjustedPlan<P> {
    #[inline(always)]
    fn layout(&self) -> Layout {
        self.plan.layout()
    }

    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [T]) -> Result<(), Error> {
        self.plan.reference(call, words, out).map(|()| T::adjust(out, self.adjustment))
    }

    #[inline(always)]
    fn of_half(&self, half: u32, index: u64) -> Option<Result<T, Error>> {
        self.plan.of_half(half, index).filter(|_| self.adjustment == Adjustment::None)
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        self.plan.check_len(len)
    }
}

impl<T: Adjustable, P: Kernel<T>> Kernel<T> for AdjustedPlan<P> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [T]) -> Result<(), Error> {
        self.plan.kernel(cpu, call, feed, out).map(|()| T::adjust(out, self.adjustment))
    }

    fn block(&self) -> usize {
        self.plan.block()
    }

    #[inline(always)]
    fn is_unfused(&self) -> bool {
        self.plan.is_unfused()
    }
}
