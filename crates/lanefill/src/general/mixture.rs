//! Mixtures.

use lanefill_core_scalar::general::mixture::MixturePlan;
use lanefill_core_scalar::law;

use crate::any_law::AnyPlan;
use crate::{AnyLaw, Error, ValueKind};

law! {
    /// Composition: picks a law by weight, and draws from it. Fills `f64`; also `i64` if every law yields
    /// integers, and otherwise `f32`.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let calm_or_wild = Mixture::new(&[0.9, 0.1], [Normal::new(0.0, 1.0)?.into(), StudentT::new(3.0)?.into()])?;
    /// let mut out = [0.0_f64; 100];
    /// Generator::new(1).fill(&calm_or_wild, &mut out)?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    Mixture(AnyPlan<'static>) -> f64, Fallible
}

impl Mixture {
    /// The weights need not sum to 1. The laws may be yours, or mixtures themselves.
    ///
    /// # Errors
    /// Unless the weights are finite, none negative and not all zero; there is one law for each, all of one dimension or all
    /// of rows of one length;
    /// and laws nest at most 16 deep.
    pub fn new(weights: &[f64], laws: impl IntoIterator<Item = AnyLaw>) -> Result<Self, Error> {
        let laws: Vec<AnyLaw> = laws.into_iter().collect();
        let integer = laws.iter().all(|law| law.kind() == ValueKind::Integer);
        let plan = MixturePlan::new(weights, laws.into_iter().map(|law| law.0).collect())?;
        Ok(Self(if integer { AnyPlan::integer(plan) } else { AnyPlan::real(plan) }))
    }

    /// The number of values in a draw.
    pub fn dim(&self) -> usize {
        self.0.dim()
    }
}
