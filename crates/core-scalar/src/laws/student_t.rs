//! Student's t, as Z/√(G/shape) for a gamma G of shape df/2.

use super::gamma::{boosted, standard_parts};
use crate::lanes::Double;
use crate::law::{Tally, reference_by_value};
use crate::limits::Limits;
use crate::stream::Slot;
use crate::widen::widened;
use crate::ziggurat::NORMAL;
use crate::{Error, law};

law! {
    /// Student's t law. Fills `f64` and `f32`.
    #[derive(Copy)]
    StudentT(StudentTPlan) -> f64, Infallible
}

impl StudentT {
    /// # Errors
    /// Unless `df` is above 0. An infinite one gives the standard normal law.
    pub fn new(df: f64) -> Result<Self, Error> {
        // Beyond these, no double can tell the laws apart.
        let df = Limits(5e-324, f64::INFINITY).check("df", df)?.clamp(1e-300, 1e300);
        Ok(Self(StudentTPlan { shape: df / 2.0 }))
    }
}

/// The plan of [`StudentT`].
#[derive(Clone, Copy, Debug)]
pub struct StudentTPlan {
    /// The gamma's shape.
    pub shape: f64,
}

impl StudentTPlan {
    /// The value for a standard normal and the parts of a standard gamma.
    #[inline(always)]
    pub fn combine<V: Double>(&self, z: V, factor: V, boost: V) -> V {
        let t = z * (V::of(self.shape) / factor).root();
        if self.shape < 1.0 { boosted(t, boost * -0.5) } else { t }
    }

    #[inline(always)]
    fn value(&self, tally: &mut Tally, word: u64) -> f64 {
        let (factor, boost) = standard_parts(self.shape, tally, word);
        let second = tally.extra(word, Slot::Second, 0);
        self.combine(NORMAL.sample(tally, second), factor, boost)
    }
}

reference_by_value!(StudentTPlan, f64);
widened!(StudentTPlan, StudentT);
