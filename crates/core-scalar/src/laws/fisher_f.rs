//! The F law, as a ratio of two gammas, each over its mean.

use super::gamma::{boosted, standard_parts};
use crate::lanes::Double;
use crate::law::{Tally, reference_by_value};
use crate::limits::POSITIVE;
use crate::stream::Slot;
use crate::widen::widened;
use crate::{Error, law};

law! {
    /// The F law of Fisher and Snedecor. Fills `f64` and `f32`.
    #[derive(Copy)]
    FisherF(FisherFPlan) -> f64, Infallible
}

impl FisherF {
    /// # Errors
    /// Unless both are finite and above 0.
    pub fn new(df1: f64, df2: f64) -> Result<Self, Error> {
        let dfs = [POSITIVE.check("df1", df1)?, POSITIVE.check("df2", df2)?];
        // Every value of two tiny ones is 0 or infinite, by their ratio alone. Beyond the clamp, no double can
        // tell the laws apart.
        let larger = df1.max(df2);
        let is_tiny = df1.min(df2) < 1e-100 && larger < 1e-50;
        let shapes = dfs.map(|df| if is_tiny { df / larger * 1e-50 } else { df }.clamp(1e-100, 1e100) / 2.0);
        Ok(Self(FisherFPlan { shapes }))
    }
}

/// The plan of [`FisherF`].
#[derive(Clone, Copy, Debug)]
pub struct FisherFPlan {
    /// The shapes of the numerator and the denominator.
    pub shapes: [f64; 2],
}

impl FisherFPlan {
    /// The value for the gammas' factors, and the first one's boost less the second's.
    #[inline(always)]
    pub fn combine<V: Double>(&self, x: V, y: V, boost: V) -> V {
        let [a, b] = self.shapes;
        let ratio = x * b / (y * a);
        if a < 1.0 || b < 1.0 { boosted(ratio, boost) } else { ratio }
    }

    #[inline(always)]
    fn value(&self, tally: &mut Tally, word: u64) -> f64 {
        let second = tally.extra(word, Slot::Second, 0);
        let (x, x_boost) = standard_parts(self.shapes[0], tally, word);
        let (y, y_boost) = standard_parts(self.shapes[1], tally, second);
        self.combine(x, y, x_boost - y_boost)
    }
}

reference_by_value!(FisherFPlan, f64);
widened!(FisherFPlan, F);
