//! One formula of a few standard variates.

use super::poisson;
use super::standard_gamma::Cube;
use crate::law::Usage;
use crate::methods::family::{Numbers, Steps, padded};
use crate::methods::ziggurat::{EXPONENTIAL, NORMAL};
use crate::numeric::lanes::{Double, inlined};
use crate::stream::Purpose;

/// A standard variate. A law's first is keyed by its word, and number n after it by extra word n − 1 of
/// [`Purpose::Second`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variate {
    /// The ziggurat's normal.
    Normal,
    /// The ziggurat's exponential, which stands in for −ln U at less than a logarithm's cost.
    Exponential,
    /// The factor of a gamma, as the first or the second variate. Its shape is at the same place in the set-up.
    Gamma,
    /// The same, with the shape raised by a Poisson count whose mean is third in the set-up.
    MixedGamma,
    /// The key itself, as the bits of a number. It cannot be the first.
    Word,
}

/// What a formula needs to know of the parameters, then zeros.
pub type Constants<V> = [V; 8];

/// The [`Constants`] that start with these.
#[inline(always)]
pub fn constants<V: Double, const N: usize>(own: [V; N]) -> Constants<V> {
    padded(own, V::of(0.0))
}

/// The randomness of one value.
#[derive(Clone, Copy)]
pub struct Draw<V: Double> {
    /// The value's word, if the formula [reads it](Formula::READS_WORD).
    pub word: V::Bits,
    /// The variates.
    pub variates: [V; 3],
    /// The boost of the first variate less that of the second. Where it is 0, it may be `None`.
    pub boost: Option<V>,
}

/// A law that is one formula.
pub trait Formula {
    /// Its variates: at most three.
    const VARIATES: &[Variate] = &[];
    /// Whether it reads the value's word.
    const READS_WORD: bool = Self::VARIATES.is_empty();

    /// The set-up for checked parameters.
    #[inline(always)]
    fn setup<V: Double>(parameters: Numbers<V>) -> Constants<V> {
        constants(parameters)
    }

    /// The formula.
    fn value<V: Double>(setup: Constants<V>, draw: Draw<V>) -> V;
}

/// The [`Steps`] of a [`Formula`].
pub struct ByFormula;

impl<L: Formula> Steps<L> for ByFormula {
    type Setup<V: Double> = Constants<V>;

    #[inline(always)]
    fn setup<V: Double>(parameters: Numbers<V>) -> Constants<V> {
        L::setup(parameters)
    }

    #[inline(always)]
    fn value(setup: &Constants<f64>, usage: &mut Usage, word: u64) -> f64 {
        let mut draw = Draw { word: if L::READS_WORD { word } else { 0 }, variates: [0.0; 3], boost: None };
        // Without a loop, each variate is compiled for its own kind alone.
        let mut make = inlined(
            #[inline(always)]
            |n: usize| {
                let Some(&variate) = L::VARIATES.get(n) else { return };
                let key = if n == 0 { word } else { usage.extra(word, Purpose::Second, n as u32 - 1) };
                draw.variates[n] = match variate {
                    Variate::Normal => NORMAL.sample(usage, key),
                    Variate::Exponential => EXPONENTIAL.sample(usage, key),
                    Variate::Word => f64::from_bits(key),
                    Variate::Gamma | Variate::MixedGamma => {
                        let is_mixed = variate == Variate::MixedGamma && setup[2] > 0.0;
                        let shape = if is_mixed {
                            poisson::second(setup[2], usage, key) as f64 + setup[n]
                        } else {
                            setup[n]
                        };
                        let (factor, boost) = Cube::new(shape).parts(shape, usage, key);
                        if shape < 1.0 {
                            draw.boost =
                                Some(draw.boost.unwrap_or(0.0) + if n == 0 { boost } else { -boost });
                        }
                        factor
                    }
                };
            },
        );
        let _ = (make(0), make(1), make(2));
        L::value(*setup, draw)
    }
}
