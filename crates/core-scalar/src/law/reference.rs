//! What every law tells the engine: how it uses words, and its scalar reference.

use crate::stream::{Purpose, extra};
use crate::{Error, ErrorKind};

/// The most words in one call of a kernel, unless one row of a law of rows needs more.
pub const BLOCK: usize = 1024;

/// Names a method whose groups of words yield two values.
///
/// A fill that stops between the two leaves the group open, and only the same method may finish it.
/// Saved states hold these numbers, so they never change. A new method takes the next one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MethodId(pub u8);

impl MethodId {
    /// Box and Muller's pairs of `f64`.
    pub const BOX_MULLER: Self = Self(1);
    /// The polar method's pairs of `f64`.
    pub const POLAR: Self = Self(2);

    /// The number of words in a group. The number 0 names no method.
    pub fn group_words(self) -> usize {
        if self == Self::BOX_MULLER || self == Self::POLAR { 2 } else { self.0.min(1).into() }
    }
}

/// How a method turns groups of words into values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One word a value, and this many values a draw.
    Words(usize),
    /// One word a draw, which is a row of this many values: one path of a model, which may take any time.
    Row(usize),
    /// Two values from each word.
    Halves(MethodId),
    /// Two values from each two words.
    Pairs(MethodId),
}

impl Layout {
    /// One word for one value.
    pub const WORD: Self = Self::Words(1);

    /// The number of words and of values in a group.
    #[inline(always)]
    pub fn group(self) -> (usize, usize) {
        match self {
            Self::Words(dim) => (dim, dim),
            Self::Row(dim) => (1, dim),
            Self::Halves(_) => (1, 2),
            Self::Pairs(_) => (2, 2),
        }
    }

    /// The number of values in a draw.
    #[inline(always)]
    pub fn dim(self) -> usize {
        if let Self::Words(dim) | Self::Row(dim) = self { dim } else { 1 }
    }

    /// The method, if a group can be left open.
    #[inline(always)]
    pub fn id(self) -> Option<MethodId> {
        match self {
            Self::Words(_) | Self::Row(_) => None,
            Self::Halves(id) | Self::Pairs(id) => Some(id),
        }
    }

    /// Requires a buffer of whole draws.
    #[inline]
    pub fn check_rows(self, len: usize) -> Result<(), Error> {
        let dim = self.dim();
        if len.is_multiple_of(dim) {
            return Ok(());
        }
        let message = format!("the law yields rows of {dim} values, so a buffer of {len} does not fit it");
        Err(Error::new(ErrorKind::Length, message))
    }

    /// [`Self::check_rows`], and if the law has parameters for some number of rows, requires that many.
    pub fn check_row_count(self, rows: Option<usize>, len: usize) -> Result<(), Error> {
        self.check_rows(len)?;
        let Some(rows) = rows.filter(|&rows| rows != len / self.dim()) else { return Ok(()) };
        let message = format!("the parameters are for {rows} rows, but the buffer has {}", len / self.dim());
        Err(Error::new(ErrorKind::Length, message))
    }
}

/// The number of rows of `dim` values in a parameter that has one for each draw.
pub fn count_rows(name: &str, values: &[f64], dim: usize) -> Result<usize, Error> {
    if dim > 0 && values.len().is_multiple_of(dim) {
        return Ok(values.len() / dim);
    }
    let message = format!(
        "{name} must be whole rows of at least one value, but has {} for rows of {dim}",
        values.len()
    );
    Err(Error::new(ErrorKind::Length, message))
}

/// What the scalar reference has used. Vector kernels count nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// Extra words read.
    pub extra_words: u64,
    /// Candidates that were tested and kept.
    pub accepted: u64,
    /// Candidates that were tested and thrown away.
    pub rejected: u64,
}

impl Usage {
    /// Gives an extra word, and counts it.
    #[inline(always)]
    pub fn extra(&mut self, key: u64, purpose: Purpose, n: u32) -> u64 {
        self.extra_words += 1;
        extra(key, purpose, n)
    }

    /// The word for an attempt: the value's own word for the first attempt, and an extra word for each later one.
    #[inline(always)]
    pub fn attempt_word(&mut self, key: u64, round: u32) -> u64 {
        if round == 0 { key } else { self.extra(key, Purpose::Retry, round) }
    }

    /// Counts the outcome of an acceptance test, and passes it on.
    #[inline(always)]
    pub fn verdict(&mut self, accepted: bool) -> bool {
        self.accepted += u64::from(accepted);
        self.rejected += u64::from(!accepted);
        accepted
    }

    /// Runs a rare path out of line. That path returns its counts instead of borrowing `self`, so the compiler can
    /// keep `self` in registers or remove it.
    #[inline(always)]
    pub fn rarely<T>(&mut self, path: impl FnOnce(&mut Self) -> T) -> T {
        #[cold]
        #[inline(never)]
        fn apart<T>(path: impl FnOnce(&mut Usage) -> T) -> (T, u64) {
            let mut usage = Usage::default();
            (path(&mut usage), usage.extra_words)
        }
        let (value, extra_words) = apart(path);
        self.extra_words += extra_words;
        value
    }

    /// The textbook rejection loop. An attempt gets two words: its own, and one for the test.
    #[inline(always)]
    pub fn until_accepted<T>(
        &mut self,
        key: u64,
        mut attempt: impl FnMut(&mut Self, u64, u64) -> (T, bool),
    ) -> T {
        let mut round = 0;
        loop {
            let word = self.attempt_word(key, round);
            let test = self.extra(word, Purpose::Accept, 0);
            let (value, accepted) = attempt(self, word, test);
            if self.verdict(accepted) {
                return value;
            }
            round += 1;
        }
    }
}

/// Where in the stream and in the fill one call of a kernel works.
#[derive(Clone, Copy, Debug, Default)]
pub struct Call {
    /// The position of the first word in the stream, modulo 2^64.
    pub word: u64,
    /// The index of the first value among per-element parameters.
    pub element: usize,
    /// Whether every value takes the parameters at `element`: only one of them is wanted.
    pub pinned: bool,
    /// What has been used so far.
    pub usage: Usage,
}

impl Call {
    /// Moves on past some words and values.
    #[inline(always)]
    pub fn advance(&mut self, words: usize, values: usize) {
        self.word = self.word.wrapping_add(words as u64);
        if !self.pinned {
            self.element += values;
        }
    }
}

/// A law's scalar reference for one element type: a function from words to values.
pub trait Reference<T>: Send + Sync {
    /// How the method uses words.
    fn layout(&self) -> Layout {
        Layout::WORD
    }

    /// Maps whole groups of words to their values.
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [T]) -> Result<(), Error>;

    /// The value of the half word at an index, if the law has a quicker way to it than through the whole word.
    #[inline(always)]
    fn of_half(&self, _half: u32, _index: u64) -> Option<Result<T, Error>> {
        None
    }

    /// Requires a buffer length that the law can fill.
    #[inline]
    fn check_len(&self, len: usize) -> Result<(), Error> {
        self.layout().check_rows(len)
    }

    /// The least and greatest `f32` that an `f64` value may be rounded to, where rounding to the
    /// nearest could leave the support.
    fn f32_range(&self) -> [f32; 2] {
        [f32::NEG_INFINITY, f32::INFINITY]
    }

    /// Whether a fill can fail after it has started, as one that calls a user's function can.
    #[inline]
    fn can_fail(&self) -> bool {
        false
    }

    /// About how many draws of inner laws a value can take.
    fn terms(&self) -> u64 {
        1
    }

    /// Roughly how many times longer a value can take than one of a simple kernel. Python sizes its pieces of work by it.
    #[inline]
    fn cost(&self) -> usize {
        1
    }

    /// How many laws deep this one nests others.
    fn depth(&self) -> usize {
        0
    }
}

/// The reference of a method with one word a value.
#[inline(always)]
pub fn each<T>(
    call: &mut Call,
    words: &[u64],
    out: &mut [T],
    mut value: impl FnMut(&mut Usage, u64) -> T,
) -> Result<(), Error> {
    for (slot, &word) in out.iter_mut().zip(words) {
        *slot = value(&mut call.usage, word);
    }
    Ok(())
}

/// The reference of a method with half a word a value. `value` gets the half and its index.
#[inline(always)]
pub fn each_half<T>(
    call: &mut Call,
    words: &[u64],
    out: &mut [T],
    mut value: impl FnMut(&mut Usage, u32, u64) -> T,
) -> Result<(), Error> {
    let halves: &[u32] = bytemuck::cast_slice(words);
    for (i, (slot, &half)) in out.iter_mut().zip(halves).enumerate() {
        *slot = value(&mut call.usage, half, (call.word << 1).wrapping_add(i as u64));
    }
    Ok(())
}
