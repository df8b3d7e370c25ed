//! A law's quantile table.

use std::sync::Arc;

use super::breaks::settled;
use super::cdf::{Cdf, Facts, count_reach};
use super::fit::{self, DOUBT};
use super::key::{Key, OfWord};
use super::pieces::{Fit, Pieces};
use super::single::Cubics;
use crate::base::limits::{EXACT_MEAN, Limits};
use crate::density::inversion::NumericalInversionPlan;
use crate::law::widen::{f32_within, narrow, widen_one};
use crate::numeric::lanes::{Real, Unsigned};
use crate::{Error, ErrorKind};

/// A law's CDF, and polynomials for its inverse.
pub struct Quantiles {
    pub(super) cdf: Arc<dyn Cdf>,
    pub(super) ln_mass: f64,
    /// The number of laws in a mixture, and otherwise 1.
    parts: usize,
    /// What is known of the law.
    pub facts: Facts,
    /// The polynomials.
    pub pieces: Pieces,
    /// The polynomials for `f32`, if the law is real.
    pub cubics: Option<Cubics>,
    /// For a user's density, its numerical inversion. That is used instead of `pieces`, so that its u-error holds.
    pub inverted: Option<NumericalInversionPlan>,
}

impl Quantiles {
    pub(super) fn new(
        cdf: Arc<dyn Cdf>,
        ln_mass: f64,
        inverted: Option<NumericalInversionPlan>,
        parts: usize,
    ) -> Result<Self, Error> {
        let facts = cdf.facts();
        // Adding 0 turns −0.0 into 0.
        let facts = Facts { support: facts.support.map(|end| end + 0.0), top: facts.top + 0.0, ..facts };
        if facts.is_whole {
            Limits(-EXACT_MEAN, EXACT_MEAN)
                .check("for a quantile, the median count", cdf.inverse(0.5, false, None))?;
        }
        let mut ends = fit::Ends::default();
        let mut pieces = Pieces::new(|piece| match facts.is_whole {
            _ if inverted.is_some() => Fit::Hopeless,
            true => fit::counts(&*cdf, piece),
            false => fit::reals(&*cdf, &mut ends, piece),
        });
        for (upper, ends) in [false, true].into_iter().zip(&ends) {
            for (&bits, &x) in ends.iter().filter(|_| facts.has_breaks) {
                let p = f64::from_bits(bits);
                if (settled(&*cdf, p, upper, x) - x).abs() > 4.0 * f64::EPSILON * x.abs() {
                    pieces.leave_out_near(p, upper);
                }
            }
        }
        let mut table = Self { cdf, ln_mass, parts, facts, pieces, cubics: None, inverted };
        if !facts.is_whole && table.inverted.is_none() {
            let quantile = |p, upper| table.pieces.at(p, upper);
            table.cubics = Some(Cubics::new(table.pieces.records().1.max(5), quantile));
        }
        Ok(table)
    }

    /// Turns a polynomial's result into the law's value. The mask marks the lanes that need the exact path instead.
    #[inline(always)]
    pub fn settle<V: Real>(y: V, is_whole: bool) -> (V, V::Mask) {
        if !is_whole {
            return (y, !y.equals(y));
        }
        let count = y.round_down();
        (count, !(y - count - V::of(0.5)).magnitude().less(V::of(0.5 - DOUBT)))
    }

    /// The quantile for a key. It is NaN only if a user's function has failed.
    #[inline(always)]
    pub fn value(&self, key: impl Key, bits: u64) -> f64 {
        if let Some(law) = &self.inverted {
            return law.quantile(key.uniform(bits));
        }
        let (p, side) = key.read::<f64>(bits);
        let [low, high] = key.range(&self.facts);
        let (x, is_missed) = Self::settle(self.pieces.at(p, side.top_bit()), self.facts.is_whole);
        high.lesser(low.greater(if is_missed { key.exact(&*self.cdf, bits) } else { x })) + 0.0
    }

    /// The `f32` value for a half word that no cubic covers, by way of the `f64` table.
    #[inline]
    pub fn widely(&self, usage: &mut crate::law::Usage, half: u32, index: u64) -> f32 {
        narrow(self.value(OfWord::RANDOM, widen_one(usage, half, index)), self.f32_range()) + 0.0
    }

    /// See [`Reference::cost`](crate::law::Reference::cost). A value on the exact path may visit every part of a mixture.
    pub fn cost(&self) -> usize {
        self.parts
    }

    /// See [`Describe::count_reach`](super::Describe::count_reach).
    pub fn count_reach(&self) -> f64 {
        count_reach(&*self.cdf)
    }

    /// The least and the greatest `f32` value.
    #[inline]
    pub fn f32_range(&self) -> [f32; 2] {
        f32_within(self.facts.support[0], self.facts.top)
    }

    /// P(X ≤ x), or if `upper` P(X > x).
    pub fn probability(&self, x: f64, upper: bool) -> f64 {
        match self.cdf.tail(x, upper) {
            0.75.. if self.facts.u_error == 0.0 => 1.0 - self.cdf.tail(x, !upper),
            tail => tail,
        }
    }

    /// Returns an error if any of the values shows that a user's function has failed.
    #[inline(always)]
    pub fn check<T: Copy + Into<f64>>(&self, values: &[T]) -> Result<(), Error> {
        if self.facts.u_error > 0.0 && values.iter().fold(false, |any, &x| any | x.into().is_nan()) {
            return Err(Error::new(
                ErrorKind::Function,
                "your CDF or quantile function gave a value that it cannot have",
            ));
        }
        Ok(())
    }
}
