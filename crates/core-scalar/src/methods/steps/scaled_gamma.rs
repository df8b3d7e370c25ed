//! A gamma times a scale, or a Poisson count of that mean.

use super::poisson;
use super::standard_gamma::Cube;
use crate::law::Usage;
use crate::methods::family::{Numbers, Steps};
use crate::numeric::lanes::Double;

/// A law that is a gamma.
pub trait ScaledGamma {
    /// Whether the value is instead a Poisson count whose mean is the gamma.
    const IS_MEAN: bool = false;

    /// The gamma's shape and scale.
    fn shape_and_scale<V: Double>(parameters: Numbers<V>) -> [V; 2];
}

/// The [`Steps`] of a [`ScaledGamma`].
pub struct ByGamma;

impl<L: ScaledGamma> Steps<L> for ByGamma {
    type Setup<V: Double> = ([V; 2], Cube<V>);

    #[inline(always)]
    fn setup<V: Double>(parameters: Numbers<V>) -> Self::Setup<V> {
        let both = L::shape_and_scale(parameters);
        (both, Cube::new(both[0]))
    }

    #[inline(always)]
    fn value(&([shape, scale], cube): &Self::Setup<f64>, usage: &mut Usage, word: u64) -> f64 {
        let gamma = cube.scaled(shape, scale, usage, word);
        if L::IS_MEAN { f64::from_bits(poisson::second(gamma, usage, word)) } else { gamma }
    }
}
