//! Kernels of the Bernoulli law.

use lanefill_core_scalar::laws::bernoulli::{Bernoulli, BernoulliPlan};
use lanefill_core_scalar::methods::family::Each;

use super::adapt::{Counts, converted};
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

    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [bool]) -> Result<(), Error> {
        let law = *self;
        sweep!(cpu, [S], feed, out, 1, |[word], _, part| store_mask(law.trial(word).top_bit(), part));
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

impl Kernel<u64> for BernoulliPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        true
    }

    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        let law = *self;
        sweep!(cpu, [S], feed, out, 1, |[word], _, part| law.trial(word).shr(63).store(part));
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

impl Kernel<bool> for Each<'_, Bernoulli, u64> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [bool]) -> Result<(), Error> {
        converted(self, cpu, call, feed, out, |outcome: u64| outcome != 0)
    }
}

impl Counts for BernoulliPlan {}
