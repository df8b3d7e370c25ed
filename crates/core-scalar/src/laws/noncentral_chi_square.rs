//! The noncentral chi-square law.

use super::gamma::GammaPlan;
use super::poisson::PoissonPlan;
use crate::lanes::Double;
use crate::law::{Tally, reference_by_value};
use crate::limits::{EXACT_MEAN, POSITIVE, SPREAD};
use crate::stream::Slot;
use crate::widen::widened;
use crate::ziggurat::NORMAL;
use crate::{Error, law};

law! {
    /// The noncentral chi-square law, with mean df + nc. Fills `f64` and `f32`.
    NoncentralChiSquare(NoncentralPlan) -> f64, Infallible
}

impl NoncentralChiSquare {
    /// # Errors
    /// Unless both are finite, `df` is above 0, and `nc` is at least 0.
    pub fn new(df: f64, nc: f64) -> Result<Self, Error> {
        let (df, nc) = (POSITIVE.check("df", df)?, SPREAD.check("nc", nc)?);
        Ok(Self(if df > 1.0 {
            NoncentralPlan::Shifted { rest: GammaPlan::new((df - 1.0) / 2.0, 2.0), shift: nc.sqrt() }
        } else if nc > EXACT_MEAN {
            // Beside such a mean, the missing part of a degree of freedom is only a shift.
            NoncentralPlan::Shifted { rest: GammaPlan::new(0.0, 2.0), shift: (nc + (df - 1.0)).sqrt() }
        } else {
            NoncentralPlan::Mixed { shape: df / 2.0, count: PoissonPlan::new(nc / 2.0) }
        }))
    }
}

/// The plan of [`NoncentralChiSquare`].
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum NoncentralPlan {
    /// Above one degree of freedom: (Z + shift)², plus a central chi-square for the rest.
    Shifted { rest: GammaPlan, shift: f64 },
    /// Otherwise: twice a gamma whose shape is raised by a Poisson count.
    Mixed { shape: f64, count: PoissonPlan },
}

/// (z + shift)² + rest.
#[inline(always)]
pub fn shifted_sum<V: Double>(z: V, shift: f64, rest: V) -> V {
    (z + shift).fma(z + shift, rest)
}

impl NoncentralPlan {
    fn value(&self, tally: &mut Tally, word: u64) -> f64 {
        let second = tally.extra(word, Slot::Second, 0);
        match self {
            Self::Shifted { rest, shift } => {
                shifted_sum(NORMAL.sample(tally, second), *shift, rest.value(tally, word))
            }
            Self::Mixed { shape, count } => {
                GammaPlan::new(count.value(tally, second) as f64 + shape, 2.0).value(tally, word)
            }
        }
    }
}

reference_by_value!(NoncentralPlan, f64);
widened!(NoncentralPlan, NoncentralChiSquare);
