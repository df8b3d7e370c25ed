//! Kernels of the beta law.

use lanefill_core_scalar::laws::beta::BetaPlan;

use super::adapt::Reals;
use super::prelude::*;

impl Kernel<f64> for BetaPlan {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let Some(method) = self.rejection else { return self.ratio.kernel(cpu, call, feed, out) };
        let mut scratch = Scratch::new();
        let words = feed.words(cpu, out.len(), &mut scratch);
        simd!(
            cpu,
            [F],
            until_accepted::<F>(
                words,
                out,
                #[inline(always)]
                move |_, word, test| method.attempt(word, test)
            )
        );
        Ok(())
    }
}

impl Reals for BetaPlan {}
