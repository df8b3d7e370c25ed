//! Rejection: candidates, until one is kept.

use crate::law::Usage;
use crate::methods::family::{Numbers, Steps};
use crate::numeric::lanes::Double;

/// A law that is sampled by rejection.
pub trait Attempts {
    /// What an attempt needs to know of the parameters.
    type Setup<V: Double>: Copy + Send + Sync;

    /// The set-up for checked parameters.
    fn setup<V: Double>(parameters: Numbers<V>) -> Self::Setup<V>;

    /// The candidate for a word, and whether the word `test` keeps it.
    fn attempt<V: Double>(setup: &Self::Setup<V>, word: V::Bits, test: V::Bits) -> (V, V::Mask);
}

/// The [`Steps`] of [`Attempts`].
pub struct ByAttempts;

impl<L: Attempts> Steps<L> for ByAttempts {
    type Setup<V: Double> = L::Setup<V>;

    #[inline(always)]
    fn setup<V: Double>(parameters: Numbers<V>) -> L::Setup<V> {
        L::setup(parameters)
    }

    #[inline(always)]
    fn value(setup: &L::Setup<f64>, usage: &mut Usage, key: u64) -> f64 {
        usage.until_accepted(
            key,
            #[inline(always)]
            |_, word, test| L::attempt(setup, word, test),
        )
    }
}
