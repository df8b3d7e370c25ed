//! Kernels of the laws that are a step away from the normal.

use lanefill_core_scalar::laws::half_normal::{HalfNormalMethod, HalfNormalPlan};
use lanefill_core_scalar::laws::inverse_gaussian::InverseGaussianPlan;
use lanefill_core_scalar::laws::lognormal::LogNormalPlan;
use lanefill_core_scalar::laws::truncated_normal::{Cut, CutColumns};
use lanefill_core_scalar::math::exp;
use lanefill_core_scalar::ziggurat::{EXPONENTIAL, NORMAL};

use super::adapt::widened;
use super::prelude::*;
use super::ziggurat;

impl Kernel<f64> for HalfNormalPlan {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        if self.method == HalfNormalMethod::Fold {
            self.normal.kernel(isa, call, feed, out)?;
            simd!(
                isa,
                map_in_place::<F>(
                    out,
                    #[inline(always)]
                    |_, z| z.magnitude()
                )
            );
            return Ok(());
        }
        let (law, mut scratch) = (*self, Scratch::new());
        let words = feed.words(isa, out.len(), &mut scratch);
        simd!(
            isa,
            until_accepted::<W>(
                words,
                cast_slice_mut(out),
                #[inline(always)]
                move |_, word, test| {
                    let (x, accepted) = law.attempt(ziggurat::sample::<F, _>(&EXPONENTIAL, word), test);
                    (x.bits(), accepted)
                }
            )
        );
        Ok(())
    }
}

impl Kernel<f32> for HalfNormalPlan {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        if self.method != HalfNormalMethod::Fold {
            return widened(self, isa, call, feed, out);
        }
        self.normal.kernel(isa, call, feed, out)?;
        simd!(
            isa,
            map_in_place::<H>(
                out,
                #[inline(always)]
                |_, z| z.magnitude()
            )
        );
        Ok(())
    }
}

impl Kernel<f64> for LogNormalPlan {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        if let Some(curve) = self.from_standard {
            ziggurat::standard(isa, &NORMAL, feed, out);
            simd!(
                isa,
                map_in_place::<F>(
                    out,
                    #[inline(always)]
                    move |_, z| curve.at(z)
                )
            );
            return Ok(());
        }
        self.normal.kernel(isa, call, feed, out)?;
        simd!(
            isa,
            map_in_place::<F>(
                out,
                #[inline(always)]
                |_, x| exp(x)
            )
        );
        Ok(())
    }

    fn block(&self) -> usize {
        // Both passes then work in the first-level cache.
        LONG_BLOCK / 2
    }
}

impl Kernel<f32> for LogNormalPlan {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        let Some(median) = self.median_32 else { return widened(self, isa, call, feed, out) };
        self.centred().kernel(isa, call, feed, out)?;
        simd!(
            isa,
            map_in_place::<H>(
                out,
                #[inline(always)]
                move |_, x| exp(x) * H::splat(median)
            )
        );
        Ok(())
    }
}

impl Kernel<f64> for InverseGaussianPlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let (law, mut scratch) = (*self, Scratch::new());
        let words = feed.words(isa, out.len(), &mut scratch);
        ziggurat::standard(isa, &NORMAL, Feed::Words(words), out);
        simd!(
            isa,
            map_in_place::<F>(
                out,
                #[inline(always)]
                move |i, z| law.combine(z, extra(W::load(&words[i..]), Slot::Second, 0))
            )
        );
        Ok(())
    }
}

/// One attempt of the truncated normal, with only the proposals that some lane uses.
#[inline(always)]
fn truncated_attempt<V: Double>(cut: &Cut<V>, word: V::Bits, test: V::Bits) -> (V::Bits, V::Mask) {
    let (normal, exponential) = cut.proposals();
    let mut proposal = V::unit(word);
    if normal.any() {
        proposal = V::select(normal, ziggurat::sample(&NORMAL, word), proposal);
    }
    if exponential.any() {
        proposal = V::select(exponential, ziggurat::sample(&EXPONENTIAL, word), proposal);
    }
    let (x, accepted) = cut.attempt(proposal, test);
    (x.bits(), accepted)
}

impl Kernel<f64> for Cut<f64> {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let mut scratch = Scratch::new();
        let words = feed.words(isa, out.len(), &mut scratch);
        simd!(isa, {
            let cut = self.splat::<F>();
            until_accepted::<W>(
                words,
                cast_slice_mut(out),
                #[inline(always)]
                |_, word, test| truncated_attempt(&cut, word, test),
            );
        });
        Ok(())
    }
}

impl Kernel<f64> for CutColumns<'_> {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let [mean, sd, low, high] = self.columns.map(|column| column.window(call));
        let mut scratch = Scratch::new();
        let words = feed.words(isa, out.len(), &mut scratch);
        simd!(
            isa,
            until_accepted::<W>(
                words,
                cast_slice_mut(out),
                #[inline(always)]
                move |at, word, test| {
                    let cut = Cut::<F>::new([at.param(mean), at.param(sd), at.param(low), at.param(high)]);
                    truncated_attempt(&cut, word, test)
                }
            )
        );
        Ok(())
    }
}

impl Kernel<f32> for CutColumns<'_> {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        widened(self, isa, call, feed, out)?;
        self.keep_inside(call, out);
        Ok(())
    }
}

widened!(InverseGaussianPlan, Cut<f64>);
