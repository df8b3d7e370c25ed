//! Kernels of the Bernoulli law.

use lanefill_core_scalar::laws::bernoulli::{BernoulliColumns, BernoulliPlan, succeeds};

use super::prelude::*;

/// Each byte's bits.
static BITS_OF: [[bool; 8]; 256] = {
    let mut table = [[false; 8]; 256];
    let mut i = 0;
    while i < 8 * 256 {
        table[i / 8][i % 8] = (i / 8) >> (i % 8) & 1 == 1;
        i += 1;
    }
    table
};

/// Stores a mask's lanes, as far as they fit.
#[inline(always)]
fn store_mask(mask: impl Mask, to: &mut [bool]) {
    let bits = mask.bitmask();
    for (byte, part) in to.chunks_mut(8).enumerate() {
        part.copy_from_slice(&BITS_OF[usize::from((bits >> (8 * byte)) as u8)][..part.len()]);
    }
}

impl Kernel<bool> for BernoulliPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        true
    }

    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [bool]) -> Result<(), Error> {
        let law = *self;
        simd!(
            isa,
            sweep::<S, _, 1, 1>(
                feed,
                out,
                #[inline(always)]
                move |[word], _, part| store_mask(law.trial(word).top_bit(), part)
            )
        );
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

impl Kernel<u64> for BernoulliPlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        let law = *self;
        simd!(
            isa,
            sweep::<S, _, 1, 1>(
                feed,
                out,
                #[inline(always)]
                move |[word], _, part| law.trial(word).shr(63).store(part)
            )
        );
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

impl Kernel<bool> for BernoulliColumns<'_> {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [bool]) -> Result<(), Error> {
        let p = self.p.window(call);
        simd!(
            isa,
            sweep::<S, _, 1, 1>(
                feed,
                out,
                #[inline(always)]
                move |[word], i, part| {
                    store_mask(succeeds::<F>(word, At::Run(i).param(p)), part);
                }
            )
        );
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

impl Kernel<u64> for BernoulliColumns<'_> {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        let p = self.p.window(call);
        simd!(
            isa,
            sweep::<S, _, 1, 1>(
                feed,
                out,
                #[inline(always)]
                move |[word], i, part| {
                    W::select(succeeds::<F>(word, At::Run(i).param(p)), W::of(1), W::of(0)).store(part);
                }
            )
        );
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

counts!(BernoulliPlan, BernoulliColumns<'_>);
