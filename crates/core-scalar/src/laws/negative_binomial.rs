//! The negative binomial law: a table where its pmf is short, otherwise a Poisson count whose mean
//! is a gamma.

use super::counts::{CountTable, TABLE_VARIANCE};
use super::gamma::GammaPlan;
use super::poisson;
use crate::convert::converted;
use crate::law::{Tally, reference_by_value};
use crate::limits::{COUNT_MEAN, Limits, POSITIVE};
use crate::stream::Slot;
use crate::{Error, law};

law! {
    /// The number of failures before success number `r`, which may be fractional.
    /// Fills `u64`, `i64` and `f64`, with the same counts.
    NegativeBinomial(NegativeBinomialPlan) -> u64, Infallible
}

impl NegativeBinomial {
    /// # Errors
    /// Unless `r` is finite and above 0, 0 < `p` ≤ 1, and the far tail (r + 10√r + 50)(1 - p)/p is at most 9.2e18.
    pub fn new(r: f64, p: f64) -> Result<Self, Error> {
        let (r, p) = (POSITIVE.check("r", r)?, Limits(POSITIVE.0, 1.0).check("p", p)?);
        let odds = (1.0 - p) / p;
        COUNT_MEAN
            .check("the far tail (r + 10 sqrt(r) + 50)(1 - p)/p", (r + 10.0 * r.sqrt() + 50.0) * odds)?;
        // The tail falls by 1 - p a count, so a small p needs a long table whatever the variance.
        Ok(Self(if r * odds / p <= TABLE_VARIANCE && p >= 0.05 {
            let mode = ((r - 1.0) * odds) as u64;
            NegativeBinomialPlan::Table(CountTable::new(mode, u64::MAX, |k| (k + r) * (1.0 - p) / (k + 1.0)))
        } else {
            NegativeBinomialPlan::Mixed(GammaPlan::new(r, odds))
        }))
    }
}

/// The plan of [`NegativeBinomial`].
#[derive(Clone, Debug)]
pub enum NegativeBinomialPlan {
    /// A table of the pmf.
    Table(CountTable),
    /// The law of the Poisson's mean.
    Mixed(GammaPlan),
}

impl NegativeBinomialPlan {
    fn value(&self, tally: &mut Tally, word: u64) -> u64 {
        match self {
            Self::Table(table) => table.count(word),
            Self::Mixed(gamma) => {
                let (mean, second) = (gamma.value(tally, word), tally.extra(word, Slot::Second, 0));
                poisson::untabled(mean, tally, second)
            }
        }
    }
}

reference_by_value!(NegativeBinomialPlan, u64);
converted!(NegativeBinomialPlan: u64 => i64, f64);
