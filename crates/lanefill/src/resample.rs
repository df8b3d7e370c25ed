//! Resampling, as a particle filter does between its steps.
//!
//! The weights become whole numbers that sum to 2^63. So no rounding can give an index of weight 0, or one past the end.
//! For the four methods, see Douc, Cappé and Moulines, "Comparison of resampling schemes for particle filtering" (2005).

use std::str::FromStr;

use lanefill_core_scalar::base::interrupt::poll_at_step;
use lanefill_core_scalar::numeric::strata::{MASS_ERROR, by_strata};
use lanefill_core_scalar::numeric::weights::{check_log_weights, check_weights, masses};

use crate::{Bits, Discrete, DiscreteMethod, Error, ErrorKind, Generator, math};

/// A way to [resample](Generator::resample). With each, index i comes n·wᵢ times on average, where the w sum to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Resampling {
    /// n evenly spaced points with one random offset. Each index comes ⌊n·wᵢ⌋ or ⌈n·wᵢ⌉ times. The indices rise.
    #[default]
    Systematic,
    /// One independent point in each of n equal strata. The indices rise.
    Stratified,
    /// ⌊n·wᵢ⌋ copies of each index in order, and then independent draws by what is left of the weights.
    Residual,
    /// n independent draws: those of [`DiscreteMethod::InverseCdf`].
    Multinomial,
}

impl Resampling {
    /// The number of words that it uses for `count` indices.
    pub fn words(self, count: usize) -> usize {
        if self == Self::Systematic { count.min(1) } else { count }
    }
}

/// Takes a method's name in lower case.
impl FromStr for Resampling {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "systematic" => Ok(Self::Systematic),
            "stratified" => Ok(Self::Stratified),
            "residual" => Ok(Self::Residual),
            "multinomial" => Ok(Self::Multinomial),
            _ => Err(Error::new(
                ErrorKind::Text,
                format!("unknown method {name:?}; choose from systematic, stratified, residual, multinomial"),
            )),
        }
    }
}

impl Generator {
    /// Fills `out` with indices into `weights`, which need not sum to 1.
    ///
    /// ```
    /// use lanefill::{Generator, Resampling};
    ///
    /// let mut ancestors = [0; 4];
    /// Generator::new(1).resample(&[0.5, 0.0, 0.25, 0.25], Resampling::Systematic, &mut ancestors)?;
    /// assert_eq!(ancestors, [0, 0, 2, 3]);
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless the weights are as [`Discrete::new`] needs. Nothing has changed then.
    pub fn resample(&mut self, weights: &[f64], method: Resampling, out: &mut [usize]) -> Result<(), Error> {
        check_weights("weights", weights)?;
        match method {
            _ if out.is_empty() => {}
            Resampling::Systematic => {
                let offset = self.0.next_word();
                by_strata(weights, |_| offset, out);
            }
            Resampling::Stratified => {
                let mut offsets = vec![0_u64; out.len()];
                self.fill(&Bits::new(), &mut offsets);
                by_strata(weights, |stratum| offsets[stratum], out);
            }
            Resampling::Residual => self.resample_residually(weights, out)?,
            Resampling::Multinomial => self.resample_independently(weights, out)?,
        }
        Ok(())
    }

    /// [`resample`](Self::resample) for the weights' logarithms, which may be minus infinity.
    ///
    /// # Errors
    /// If one is NaN or plus infinity, or none is finite. Nothing has changed then.
    pub fn resample_logs(
        &mut self,
        logs: &[f64],
        method: Resampling,
        out: &mut [usize],
    ) -> Result<(), Error> {
        check_log_weights("weights", logs)?;
        let greatest = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let mut weights: Vec<f64> = logs.iter().map(|log| log - greatest).collect();
        math::in_place::exp(&mut weights);
        self.resample(&weights, method, out)
    }

    fn resample_independently(&mut self, weights: &[f64], out: &mut [usize]) -> Result<(), Error> {
        // The two methods have the same values. The guide table pays only over many draws.
        let method =
            if out.len() < weights.len() / 8 { DiscreteMethod::Direct } else { DiscreteMethod::InverseCdf };
        let law = Discrete::with_method(weights, method)?;
        for (step, part) in out.chunks_mut(1024).enumerate() {
            poll_at_step(step);
            self.fill(&law, part);
        }
        Ok(())
    }

    fn resample_residually(&mut self, weights: &[f64], out: &mut [usize]) -> Result<(), Error> {
        let count = out.len();
        let mut copied = 0;
        let mut remainders = Vec::with_capacity(weights.len());
        for (index, mass) in masses(weights.to_vec()).into_iter().enumerate() {
            poll_at_step(index);
            let expected = u128::from(mass) * count as u128;
            // Equal weights must each get their whole copies, although their masses are rounded.
            let rounding = (expected >> 40) + (count as u128) * u128::from(mass.min(1)) * MASS_ERROR;
            let copies = (((expected + rounding) >> 63) as usize).min(count - copied);
            out[copied..][..copies].fill(index);
            copied += copies;
            remainders.push(expected.saturating_sub((copies as u128) << 63) as u64 as f64);
        }
        if copied < count {
            self.resample_independently(&remainders, &mut out[copied..])?;
        }
        self.jump(copied as u128);
        Ok(())
    }
}
