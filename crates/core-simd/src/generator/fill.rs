//! Fills and single draws: handing a law's kernel the right words, in blocks.
//!
//! A law turns *groups* of words into values (see [`Layout`]). Where a group yields two values, a fill or a draw may
//! use only the first. The cursor then keeps that group *open*, and the same method's next value is its second.
//!
//! Words come from the cursor's buffer if it holds enough. A long fill *borrows* the generator's lanes instead, so
//! that the kernel makes each word in a register and never stores it.

use lanefill_core_scalar::Error;
use lanefill_core_scalar::law::{Call, Layout, MethodId, Usage};

use super::Cursor;
use super::words::BUFFER;
use crate::backend::{Cpu, Scratch, fused};
use crate::drive::{Feed, RUN};
use crate::kernel::{Kernel, block_of_copies, words_for};

/// The most values in a short fill.
const SHORT: usize = 24;

impl Cursor {
    /// Fills a buffer of whole draws. `element` is the index of its first value among per-element
    /// parameters. After an error, the place in the stream is unspecified.
    ///
    /// Returns what the reference counted.
    pub fn fill<T: Copy + Default>(
        &mut self,
        law: &dyn Kernel<T>,
        element: usize,
        mut out: &mut [T],
    ) -> Result<Usage, Error> {
        let mut call = Call { element, ..Call::default() };
        if out.is_empty() {
            return Ok(call.usage);
        }
        let layout = law.layout();
        // First the second value of a group that an earlier call left open.
        if self.take_open(layout) {
            out[0] = self.open_values(law, &mut call)?[1];
            out = &mut out[1..];
        }
        let Some(id) = layout.id().filter(|_| out.len() % 2 == 1) else {
            self.fill_groups(law, layout, &mut call, out)?;
            return Ok(call.usage);
        };
        // An odd number of values is left, so the last one opens a new group.
        let (whole, last) = out.split_at_mut(out.len() - 1);
        self.fill_groups(law, layout, &mut call, whole)?;
        self.open_group(id.0, layout.group().0);
        last[0] = self.open_values(law, &mut call)?[0];
        Ok(call.usage)
    }

    /// [`Self::fill`] by the scalar reference, inlined: for a few values that is quicker than starting a kernel.
    /// `None` if the fill does not qualify, and then no word has been used.
    #[inline(always)]
    pub fn fill_short<T>(&mut self, law: &impl Kernel<T>, out: &mut [T]) -> Option<Result<(), Error>> {
        let qualifies = (1..=SHORT).contains(&out.len()) && law.is_unfused() && law.layout() == Layout::WORD;
        if !qualifies {
            return None;
        }
        let words = self.words.take(out.len())?;
        self.open.id = 0;
        Some(law.reference(&mut Call::default(), words, out))
    }

    /// Both values of the group just read. The fill uses only one of them, so `call` moves on by one element.
    fn open_values<T: Copy + Default>(&self, law: &dyn Kernel<T>, call: &mut Call) -> Result<[T; 2], Error> {
        let (words, word) = self.open_words(law.layout());
        let mut pinned = Call { word, pinned: true, ..*call };
        let mut values = [T::default(); 2];
        self.cpu().run(law, &mut pinned, words, &mut values)?;
        call.element += 1;
        call.usage = pinned.usage;
        Ok(values)
    }

    /// Fills `out`, which holds the values of whole groups.
    #[inline(always)]
    fn fill_groups<T>(
        &mut self,
        law: &dyn Kernel<T>,
        layout: Layout,
        call: &mut Call,
        mut out: &mut [T],
    ) -> Result<(), Error> {
        while !out.is_empty() {
            call.word = self.words.position();
            let cpu = self.cpu();
            let wanted = words_for(layout, out.len());
            let done = match self.words.take(wanted) {
                Some(words) => {
                    cpu.run(law, call, words, out)?;
                    out.len()
                }
                None => self.fill_block(law, layout, call, out)?,
            };
            call.element += done;
            out = &mut out[done..];
        }
        Ok(())
    }

    /// Fills the start of `out`, and returns how many values that was.
    #[inline(never)]
    fn fill_block<T>(
        &mut self,
        law: &dyn Kernel<T>,
        layout: Layout,
        call: &mut Call,
        out: &mut [T],
    ) -> Result<usize, Error> {
        let (group_words, group_values) = layout.group();
        let cpu = self.cpu();
        let buffered = self.words.buffered();
        let mut len = out.len().min(block_of_copies(law, layout));

        // A model's words cost nothing beside its paths, and borrowing would cut those into more and shorter calls.
        let is_model = matches!(layout, Layout::Row(_));
        let is_worth_borrowing = !matches!(cpu, Cpu::Scalar) && out.len() >= BUFFER && !is_model;
        if is_worth_borrowing && buffered == 0 {
            let direct = in_whole_runs(out.len().min(law.block()), group_words, group_values);
            if direct > 0 && self.words.can_lend(words_for(layout, direct)) {
                let lanes = self.words.lend(words_for(layout, direct));
                law.kernel(cpu, call, Feed::Lanes(lanes), &mut out[..direct])?;
                return Ok(direct);
            }
        } else if is_worth_borrowing && buffered.is_multiple_of(group_words) {
            // Stop where the buffer is empty, so that the next block can borrow the lanes.
            len = len.min(buffered / group_words * group_values);
        }

        let mut scratch = Scratch::new();
        let words = scratch.zeroed(words_for(layout, len));
        self.words.read(words);
        cpu.run(law, call, words, &mut out[..len])?;
        Ok(len)
    }

    /// One value of a law of one dimension.
    #[inline(always)]
    pub fn draw<T: Copy + Default>(&mut self, law: &impl Kernel<T>) -> Result<T, Error> {
        let layout = law.layout();
        match layout.id() {
            None => self.draw_from_word(law),
            Some(id) => self.draw_from_group(law, layout, id),
        }
    }

    /// [`Self::draw`] for a method with one word a value.
    #[inline(always)]
    fn draw_from_word<T: Copy + Default>(&mut self, law: &impl Kernel<T>) -> Result<T, Error> {
        run_reference(
            law,
            self.next_word(),
            #[inline(always)]
            |word| {
                let mut value = [T::default()];
                law.reference(&mut Call::default(), &[word], &mut value).map(|()| value[0])
            },
        )
    }

    /// [`Self::draw`] for a method with two values a group: the second of the open group, or the first of a new one.
    #[inline(always)]
    fn draw_from_group<T: Copy + Default>(
        &mut self,
        law: &impl Kernel<T>,
        layout: Layout,
        id: MethodId,
    ) -> Result<T, Error> {
        let is_second = self.take_open(layout);
        if !is_second {
            self.open_group(id.0, layout.group().0);
        }
        let (words, word) = self.open_words(layout);
        // The value's position in the stream, counted in half words.
        let index = word << 1 | u64::from(is_second);
        run_reference(
            law,
            (words, index),
            #[inline(always)]
            |(words, index)| {
                let mut values = [T::default(); 2];
                let place = index as usize % 2;
                let half_word = (words[0] >> (32 * place)) as u32;
                if let Some(value) = law.of_half(half_word, index) {
                    return value;
                }
                let mut call = Call { word, pinned: true, ..Call::default() };
                law.reference(&mut call, words, &mut values).map(|()| values[place])
            },
        )
    }

    /// The words of the group just read, and the position of the first.
    #[inline(always)]
    fn open_words(&self, layout: Layout) -> (&[u64], u64) {
        let words = &self.open.words[..layout.group().0];
        (words, self.words.position().wrapping_sub(words.len() as u64))
    }
}

/// Rounds a number of values down so that they use whole groups, and whole runs of [`RUN`] words.
#[inline(always)]
fn in_whole_runs(values: usize, group_words: usize, group_values: usize) -> usize {
    let fewest_groups = RUN >> group_words.trailing_zeros().min(RUN.ilog2());
    let unit = fewest_groups * group_values;
    // The mask saves a division.
    if unit.is_power_of_two() { values & !(unit - 1) } else { values - values % unit }
}

/// Runs part of a law's reference. If the law uses fused multiply-adds, that is a copy compiled with the processor's
/// instruction for them. Otherwise it is inlined here.
#[inline(always)]
fn run_reference<T, X, R>(law: &impl Kernel<T>, x: X, job: impl Fn(X) -> R + Copy) -> R {
    if law.is_unfused() { job(x) } else { fused(x, job) }
}
