//! What a family says of itself, and the checks of its parameters.

use bytemuck::Pod;

use super::param::Param;
use crate::Error;
use crate::base::limits::Judge;
use crate::law::Usage;
use crate::law::entry::{Arguments, Named, Shape};
use crate::law::public::Law;
use crate::numeric::lanes::Double;
use crate::quantile::Described;

/// A law's parameters in order, then zeros.
pub type Numbers<V = f64> = [V; 4];

/// A law whose parameters are at most four numbers.
pub trait Family: Named + Law<Value: Pod + Send + Sync, Plan: From<Numbers>> + Send + Sync + 'static {
    /// The form of its method.
    type Steps: Steps<Self>;

    /// Where the per-element form gets its `f32` values.
    const SINGLES: Singles = Singles::Widened;

    /// Its distribution, for its quantiles.
    fn distribution(parameters: Numbers) -> Described;

    /// States the rules that its parameters' own limits leave out.
    #[inline(always)]
    fn check(_parameters: Numbers, _judge: &mut impl Judge) {}

    /// The ends of the support, where rounding to `f32` could pass them.
    #[inline(always)]
    fn support(_parameters: Numbers) -> [f64; 2] {
        [f64::NEG_INFINITY, f64::INFINITY]
    }

    /// For a law of counts, a number that is quick to compute and that no count passes, but for a chance below 1e-30.
    #[inline(always)]
    fn count_bound(_parameters: Numbers) -> f64 {
        f64::INFINITY
    }

    /// For a law of counts, a test that is quicker than a draw, and that passes only words whose count is 0.
    #[inline(always)]
    fn is_surely_zero(_parameters: Numbers, _word: u64) -> bool {
        false
    }

    /// [`Reference::cost`](crate::law::Reference::cost) for the slowest of some elements.
    #[inline(always)]
    fn cost(_parameters: Numbers<Param<'_>>) -> usize {
        1
    }

    /// An element's value for the standard one of [`Self::SINGLES`]; NaN if it needs the `f64` method.
    #[inline(always)]
    fn rescale(standard: f32, _parameters: Numbers) -> f32 {
        standard
    }

    /// The law by the method that a text names.
    fn by_method(parameters: Numbers, _arguments: &dyn Arguments) -> Result<Self, Error> {
        Ok(Self::of_plan(parameters.into()))
    }
}

/// Where a per-element law gets its `f32` values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Singles {
    /// From its `f64` method.
    Widened,
    /// From standard normals, by [`Family::rescale`].
    OfNormal,
    /// From the same law at its default parameters, by [`Family::rescale`].
    OfDefault,
}

/// A form of method, for the law `L`.
pub trait Steps<L>: 'static {
    /// What the method needs to know of the parameters.
    type Setup<V: Double>: Copy + Send + Sync;

    /// The set-up for checked parameters.
    fn setup<V: Double>(parameters: Numbers<V>) -> Self::Setup<V>;

    /// The reference: the value for a word.
    fn value(setup: &Self::Setup<f64>, usage: &mut Usage, word: u64) -> f64;
}

/// A law's set-up in some lanes.
pub type Setup<L, V = f64> = <<L as Family>::Steps as Steps<L>>::Setup<V>;

/// The value for a word, with no set-up kept.
#[inline(always)]
pub fn value_at<L: Family>(parameters: Numbers, usage: &mut Usage, word: u64) -> f64 {
    L::Steps::value(&L::Steps::setup(parameters), usage, word)
}

/// Some items, then copies of a filler.
#[inline(always)]
pub fn padded<T: Copy, const N: usize, const M: usize>(items: [T; N], filler: T) -> [T; M] {
    let mut all = [filler; M];
    all[..N].copy_from_slice(&items);
    all
}

/// The parameters, if they make a law.
#[inline(always)]
pub fn checked<L: Family, const N: usize>(given: [f64; N]) -> Result<Numbers, Error> {
    let mut numbers = padded(given, 0.0);
    for (number, parameter) in numbers.iter_mut().zip(L::ENTRY.parameters) {
        if parameter.shape == Shape::Real {
            *number = parameter.limits.check(parameter.name, *number)?;
        }
    }
    let mut verdict = Ok(());
    L::check(numbers, &mut verdict);
    verdict.map(|()| numbers)
}

/// [`Named::read`] for a family.
pub fn read<L: Family>(arguments: &dyn Arguments) -> Result<L, Error> {
    let mut numbers = [0.0; 4];
    for (i, parameter) in L::ENTRY.parameters.iter().enumerate() {
        numbers[i] = match parameter.shape {
            Shape::Real => arguments.real(i),
            _ => f64::from_bits(arguments.count(i)?),
        };
    }
    L::by_method(checked::<L, 4>(numbers)?, arguments)
}
