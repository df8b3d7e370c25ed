//! Where a kernel's words come from, and the loop over them.

use lanefill_core_scalar::numeric::lanes::{Lanes, Real};
use lanefill_core_scalar::stream::{LANES, LaneState, Purpose, extra, step};

use super::steps;
use crate::backend::{Cpu, MAX_LANES, Scratch, Vectors, prefetch_beyond, rest};

pub(super) type Words<S> = <<S as Vectors>::F as Real>::Bits;

/// A [`Feed::Lanes`] is asked for a multiple of this many words: two of the widest vector.
pub const RUN: usize = 2 * MAX_LANES;

/// The words for one call of a kernel.
pub enum Feed<'a> {
    /// These, all of them.
    Words(&'a [u64]),
    /// The generator's next rows. A kernel that steps the lanes in its own loop hides their latency.
    Lanes(&'a mut LaneState),
}

impl<'a> Feed<'a> {
    /// Writes the words over a buffer, whatever its type and alignment.
    pub(crate) fn write<T: bytemuck::Pod>(self, cpu: Cpu, out: &mut [T]) {
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(out);
        match self {
            Self::Words(words) => bytes.copy_from_slice(bytemuck::cast_slice(words)),
            Self::Lanes(lanes) => fill_bytes(cpu, lanes, bytes),
        }
    }

    /// A copy of the words, of which there are `len`.
    pub fn to_vec(self, cpu: Cpu, len: usize) -> Vec<u64> {
        let mut words = vec![0; len];
        self.write(cpu, &mut words);
        words
    }

    /// The words as a slice of `len`.
    #[inline]
    pub(crate) fn words(self, cpu: Cpu, len: usize, scratch: &'a mut Scratch<u64>) -> &'a [u64] {
        match self {
            Self::Words(words) => words,
            Self::Lanes(lanes) => {
                let words = scratch.zeroed(len);
                fill_rows(cpu, lanes, words);
                words
            }
        }
    }
}

/// Writes whole rows of the generator's words.
pub(crate) fn fill_rows(cpu: Cpu, lanes: &mut LaneState, out: &mut [u64]) {
    fill_bytes(cpu, lanes, bytemuck::cast_slice_mut(out));
}

fn fill_bytes(cpu: Cpu, lanes: &mut LaneState, out: &mut [u8]) {
    simd!(cpu, [S], step_rows::<S>(lanes, out));
}

#[inline(always)]
fn step_rows<S: Vectors>(lanes: &mut LaneState, out: &mut [u8]) {
    for lane in steps::<S::Lanes>(LANES) {
        let mut state = lanes.load::<S::Lanes>(lane);
        for row in out.as_chunks_mut::<{ 8 * LANES }>().0 {
            let mut words = [0; LANES];
            step(&mut state).store(&mut words);
            row[8 * lane..][..8 * S::Lanes::LANES]
                .copy_from_slice(bytemuck::cast_slice(&words[..S::Lanes::LANES]));
        }
        lanes.store(lane, state);
    }
}

/// An extra word of each key, by its purpose and number.
pub(crate) fn extra_words<'a>(
    cpu: Cpu,
    keys: &[u64],
    (purpose, n): (Purpose, u32),
    scratch: &'a mut Scratch<u64>,
) -> &'a [u64] {
    let words = scratch.zeroed(keys.len());
    simd!(cpu, [W], {
        for (keys, words) in keys.chunks(W::LANES).zip(words.chunks_mut(W::LANES)) {
            extra(W::load(keys), purpose, n).store(words);
        }
    });
    words
}

/// The halves of some words, in order.
#[inline(always)]
pub(crate) fn halves<S: Vectors>(words: Words<S>) -> <S::H as Real>::Bits {
    let mut lanes = [0; MAX_LANES];
    words.store(&mut lanes);
    Lanes::load(bytemuck::cast_slice(&lanes))
}

/// Calls `body` with each `K` vectors of words, the index of their first value, and their part of `out`.
/// A word makes `PER_WORD` values. At the end, the words are padded with zeros and the part is short.
#[inline(always)]
pub(crate) fn sweep<S: Vectors, T, const K: usize, const PER_WORD: usize>(
    feed: Feed<'_>,
    out: &mut [T],
    mut body: impl FnMut([Words<S>; K], usize, &mut [T]),
) {
    const STAGE: usize = 4 * RUN;
    let lanes = Words::<S>::LANES;
    let stride = K * lanes * PER_WORD;
    let mut vectors = [Words::<S>::splat(0); K];
    match feed {
        Feed::Words(words) => {
            for (i, (words, part)) in words.chunks(K * lanes).zip(out.chunks_mut(stride)).enumerate() {
                for (k, vector) in vectors.iter_mut().enumerate() {
                    *vector = Lanes::load(rest(words, k * lanes));
                }
                body(vectors, i * stride, part);
            }
        }
        Feed::Lanes(generator) if S::Lanes::LANES == LANES => {
            let mut state = generator.load::<S::Lanes>(0);
            for (i, part) in out.chunks_exact_mut(stride).enumerate() {
                for vector in &mut vectors {
                    let mut words = [0; MAX_LANES];
                    for row in 0..lanes / LANES {
                        step(&mut state).store(&mut words[row * LANES..]);
                    }
                    *vector = Lanes::load(&words);
                }
                prefetch_beyond(part);
                body(vectors, i * stride, part);
            }
            generator.store(0, state);
        }
        Feed::Lanes(generator) => {
            let mut stage = [0; STAGE];
            for (stages, out) in out.chunks_mut(STAGE * PER_WORD).enumerate() {
                step_rows::<S>(generator, bytemuck::cast_slice_mut(&mut stage[..out.len() / PER_WORD]));
                for (i, (words, part)) in
                    stage.chunks_exact(K * lanes).zip(out.chunks_exact_mut(stride)).enumerate()
                {
                    for (k, vector) in vectors.iter_mut().enumerate() {
                        *vector = Lanes::load(&words[k * lanes..]);
                    }
                    body(vectors, stages * STAGE * PER_WORD + i * stride, part);
                }
            }
        }
    }
}
