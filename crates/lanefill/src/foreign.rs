//! Both directions of `rand_core`: other samplers on our words, and our laws on other generators.

use std::convert::Infallible;

use lanefill_core_scalar::law::{BLOCK, Call, Layout, Reference};
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::kernel::{Kernel, whole_groups, words_for};
use rand_core::{Rng, SeedableRng, TryRng, utils};

use crate::{Element, Error, Failure, Generator, Outcome, Sample};

/// `next_u64` is the next word, and `next_u32` the top half of the next word.
impl TryRng for Generator {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.0.next_word() >> 32) as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0.next_word())
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(out, || self.try_next_u64())
    }
}

/// The 16 bytes are the seed and then the stream id, little-endian. `seed_from_u64` is [`Generator::new`].
impl SeedableRng for Generator {
    type Seed = [u8; 16];

    fn from_seed(bytes: [u8; 16]) -> Self {
        let both = u128::from_le_bytes(bytes);
        Self::with_stream(both as u64, (both >> 64) as u64)
    }

    fn seed_from_u64(seed: u64) -> Self {
        Self::new(seed)
    }
}

/// Fills a buffer from a law, with the words of any `rand_core` generator and lanefill's vector kernels.
///
/// Each call stands alone: an odd length discards the second value of its last pair or word. Half words
/// are numbered from 0 in each call, so an `f32` tail below 2^-32 fills in across a buffer, and not
/// across very short calls.
///
/// ```
/// use lanefill::{Exponential, Lcg, fill_from};
///
/// let mut out = [0.0_f64; 100];
/// fill_from(&mut Lcg::minstd(42)?, &Exponential::new(2.0)?, &mut out);
/// assert!(out.iter().all(|&x| x > 0.0));
/// # Ok::<(), lanefill::Error>(())
/// ```
pub fn fill_from<T: Element, L: Sample<T>>(
    rng: &mut (impl Rng + ?Sized),
    law: &L,
    out: &mut [T],
) -> Outcome<L, ()> {
    let result =
        law.plan().check_len(out.len()).and_then(|()| map_words(&mut || rng.next_u64(), law.plan(), out));
    L::Failure::outcome(result)
}

fn map_words<T: Element>(
    next_word: &mut dyn FnMut() -> u64,
    law: &dyn Kernel<T>,
    out: &mut [T],
) -> Result<(), Error> {
    let (layout, cpu, mut call) = (law.layout(), Cpu::chosen(), Call::default());
    let (mut block, mut long_row) = ([0; BLOCK], Vec::new());
    let mut map = |call: &mut Call, out: &mut [T]| {
        let len = words_for(layout, out.len());
        let words = block.get_mut(..len).unwrap_or_else(|| {
            long_row.resize(len, 0);
            &mut long_row
        });
        words.fill_with(&mut *next_word);
        cpu.map(law, call, words, out)
    };
    let (whole, odd) = out.split_at_mut(out.len() - out.len() % layout.group().1);
    let most = if matches!(layout, Layout::Row(_)) { law.block() } else { BLOCK };
    whole.chunks_mut(whole_groups(layout, most)).try_for_each(|part| map(&mut call, part))?;
    if let [last] = odd {
        let mut pair = [T::default(); 2];
        map(&mut Call { pinned: true, ..call }, &mut pair)?;
        *last = pair[0];
    }
    Ok(())
}
