//! Kernels of the laws that are a step away from the normal.

use lanefill_core_scalar::laws::half_normal::{HalfNormalMethod, HalfNormalPlan};
use lanefill_core_scalar::laws::lognormal::LogNormalPlan;
use lanefill_core_scalar::methods::ziggurat::{EXPONENTIAL, NORMAL};
use lanefill_core_scalar::numeric::math::{ScaledExp, exp};

use super::adapt::widened;
use super::prelude::*;
use super::ziggurat;

impl Kernel<f64> for HalfNormalPlan {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        if self.method == HalfNormalMethod::Fold {
            self.normal.kernel(cpu, call, feed, out)?;
            map!(cpu, [F], out, |_, z| z.magnitude());
            return Ok(());
        }
        let (law, mut scratch) = (*self, Scratch::new());
        let words = feed.words(cpu, out.len(), &mut scratch);
        simd!(
            cpu,
            [F],
            until_accepted::<F>(
                words,
                out,
                #[inline(always)]
                move |_, word, test| law.attempt(EXPONENTIAL.sample_lanes(word), test)
            )
        );
        Ok(())
    }
}

impl Kernel<f32> for HalfNormalPlan {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        if self.method != HalfNormalMethod::Fold {
            return widened(self, cpu, call, feed, out);
        }
        self.normal.kernel(cpu, call, feed, out)?;
        map!(cpu, [H], out, |_, z| z.magnitude());
        Ok(())
    }
}

impl Kernel<f64> for LogNormalPlan {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        if let Some(median) = self.median {
            ziggurat::standard(cpu, &NORMAL, feed, out);
            simd!(cpu, [F], {
                let curve = ScaledExp::new(F::of(median), F::of(self.normal.affine.scale));
                map_in_place::<F>(
                    out,
                    #[inline(always)]
                    move |_, z| curve.at(z),
                );
            });
            return Ok(());
        }
        self.normal.kernel(cpu, call, feed, out)?;
        map!(cpu, [F], out, |_, x| exp(x));
        Ok(())
    }

    fn block(&self) -> usize {
        // Both passes then work in the first-level cache.
        LONG_BLOCK / 2
    }
}

impl Kernel<f32> for LogNormalPlan {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        let Some(median) = self.median_32 else { return widened(self, cpu, call, feed, out) };
        self.centred().kernel(cpu, call, feed, out)?;
        map!(cpu, [H], out, |_, x| exp(x) * H::splat(median));
        Ok(())
    }
}
