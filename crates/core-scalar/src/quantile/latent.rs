//! The tail probability of a normal or of Student's t, in vectors: the other direction from a table.
//!
//! The pieces hold its logarithm, as a function of 1/(2 + |t|).

use std::sync::Arc;

use super::cdf::Cdf;
use super::distribution::Distribution;
use super::fit::{NODES, TESTS, interpolate, rise};
use super::pieces::{Fit, Piece, Pieces};
use crate::Error;
use crate::numeric::lanes::{Double, Real};
use crate::numeric::math::exp;

/// The least tail probability that is returned, so that no value maps to an end of its law's support.
const RAREST: f64 = 1e-30;

/// The tails of a law that is symmetric about 0.
pub struct Latent {
    cdf: Arc<dyn Cdf>,
    /// The polynomials, on the lower side alone.
    pub pieces: Pieces,
}

impl Latent {
    /// The tails of a law.
    pub fn new(law: &Distribution) -> Result<Self, Error> {
        let cdf = law.whole_cdf()?.0;
        let fit = |piece: Piece| {
            let at = |s: f64| libm::log(cdf.tail(1.0 / (piece.start() + s * piece.width()) - 2.0, true));
            if piece.upper() || at(0.0) < -50.0 {
                return Fit::Hopeless;
            }
            let record = interpolate(&NODES, &NODES.map(at));
            let holds = |s: f64| (rise(&record, s) - (at(s) - record[0])).abs() <= 1e-13;
            if TESTS.into_iter().all(holds) { Fit::Good(record) } else { Fit::Split }
        };
        Ok(Self { pieces: Pieces::new(fit), cdf })
    }

    /// The argument of the pieces.
    #[inline(always)]
    pub fn reciprocal<V: Double>(t: V) -> V {
        V::of(1.0) / (t.magnitude() + 2.0)
    }

    /// The [`Signed`](super::key::Signed) probability beyond t, given its logarithm.
    #[inline(always)]
    pub fn signed<V: Double>(logarithm: V, t: V) -> V {
        V::of(0.5).lesser(exp(logarithm)).flip(t.bits())
    }

    /// The signed probability beyond t. A positive t is on the upper side.
    #[inline(always)]
    pub fn tail(&self, t: f64) -> f64 {
        match self.pieces.at(Self::reciprocal(t), false) {
            y if y.is_nan() => self.cdf.tail(t.abs(), true).max(RAREST).flip((-t).bits()),
            y => Self::signed(y, -t),
        }
    }
}
