//! Sums of a random number of draws.

use lanefill_core_scalar::general::compound::CompoundPlan;
use lanefill_core_scalar::law;

use crate::any_law::AnyPlan;
use crate::{AnyLaw, Error, ValueKind};

law! {
    /// The sum of N draws of one law, where N is a draw of another; 0 if N is 0. Fills `f64`; also `i64` if the terms
    /// are integers, and otherwise `f32`.
    ///
    /// A value takes time in proportion to its count: see Devroye, *Non-Uniform Random Variate Generation* (1986),
    /// chapter 1. A count below 0 or above 2^24 is an error of the fill, as is a sum that has no value.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let claims = Compound::new(Poisson::new(5.0)?, LogNormal::new(0.0, 1.0)?)?;
    /// Generator::new(1).fill(&claims, &mut [0.0_f64; 100])?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    Compound(AnyPlan<'static>) -> f64, Fallible
}

impl Compound {
    /// # Errors
    /// Unless both laws have one dimension, `count` yields whole numbers, and some trial counts are in range.
    pub fn new(count: impl Into<AnyLaw>, law: impl Into<AnyLaw>) -> Result<Self, Error> {
        let (count, law) = (count.into().0, law.into().0);
        Ok(Self(match law.kind() {
            ValueKind::Integer => AnyPlan::integer(CompoundPlan::<_, i64>::new(count, law)?),
            _ => AnyPlan::real(CompoundPlan::<_, f64>::new(count, law)?),
        }))
    }
}

impl From<Compound> for AnyLaw {
    fn from(law: Compound) -> Self {
        Self(law.0)
    }
}
