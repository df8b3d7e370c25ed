//! Extra words: a private SplitMix64 sequence for each position.

use crate::numeric::lanes::{Unsigned, Word};

const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// What an extra word is for. Each purpose has its own stretch of 2^32 outputs, so a method and the
/// methods that it builds on can share a key without ever reading the same word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The points that a ziggurat tries outside its layers.
    Ziggurat = 0,
    /// The word of each attempt after the first.
    Retry = 1,
    /// The uniform of an acceptance test.
    Accept = 2,
    /// The exponential that takes a gamma's shape below 1.
    Boost = 3,
    /// The word of a law's further variates.
    Second = 4,
    /// The words handed to a component or a proposal, which may be any law.
    Inner = 5,
    /// More low bits for a 32-bit uniform.
    Refine = 6,
    /// The words of the terms of a sum.
    Term = 7,
    /// The start of the sequence of each of a path's sites.
    Site = 8,
}

/// Output `index` of the SplitMix64 generator seeded with `key`, counting from 0.
#[inline(always)]
pub fn split_mix<W: Word>(key: W, index: u64) -> W {
    let z = key.plus(W::of(GOLDEN.wrapping_mul(index.wrapping_add(1))));
    let z = (z ^ z.shr(30)).mul_low(W::of(0xbf58_476d_1ce4_e5b9));
    let z = (z ^ z.shr(27)).mul_low(W::of(0x94d0_49bb_1331_11eb));
    z ^ z.shr(31)
}

/// [`split_mix`] with an index for each lane.
#[inline(always)]
pub fn mix_each<W: Word>(key: W, index: W) -> W {
    split_mix(key.plus(index.mul_low(W::of(GOLDEN))), 0)
}

/// The extra word number `n` for one purpose.
#[inline(always)]
pub fn extra<W: Word>(key: W, purpose: Purpose, n: u32) -> W {
    split_mix(key, (purpose as u64) << 32 | u64::from(n))
}

/// The key whose extra word 0 is extra word `n` of this one, for every purpose.
#[inline(always)]
pub fn key_ahead(key: u64, n: u64) -> u64 {
    key.wrapping_add(GOLDEN.wrapping_mul(n))
}

/// The sequence of words of one *site* of a path: a place in a model or a simulation that draws. It is a SplitMix64
/// generator, whose state starts as an extra word of the path's.
#[derive(Clone, Copy)]
pub struct Site<W>(pub W);

impl<W: Word> Site<W> {
    /// The site of this number, in the paths that have these words.
    #[inline(always)]
    pub fn new(path_word: W, number: u32) -> Self {
        Self(extra(path_word, Purpose::Site, number))
    }

    /// The next word.
    #[inline(always)]
    pub fn next_word(&mut self) -> W {
        let word = split_mix(self.0, 0);
        self.0 = self.0.plus(W::of(GOLDEN));
        word
    }
}

/// What the index of a half word adds to its key. It is linear, so kernels step it by addition.
#[inline(always)]
pub fn half_key(index: u64) -> u64 {
    index.mul_low(<u64 as Unsigned>::of(0xd134_2543_de82_ef95))
}
