//! Fills and single draws: handing a law's kernel the right words, in blocks.

use lanefill_core_scalar::Error;
use lanefill_core_scalar::law::{BLOCK, Call, Layout, Usage};

use super::Cursor;
use super::words::BUFFER;
use crate::backend::{Cpu, Scratch, fused};
use crate::drive::{Feed, RUN};
use crate::kernel::{Kernel, whole_groups, words_for};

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
        if self.take_open(layout) {
            out[0] = self.open_values(law, &mut call)?[1];
            out = &mut out[1..];
        }
        let Some(id) = layout.id().filter(|_| out.len() % 2 == 1) else {
            self.fill_groups(law, layout, &mut call, out)?;
            return Ok(call.usage);
        };
        let (whole, last) = out.split_at_mut(out.len() - 1);
        self.fill_groups(law, layout, &mut call, whole)?;
        self.open_group(id.0, layout.group().0);
        last[0] = self.open_values(law, &mut call)?[0];
        Ok(call.usage)
    }

    /// [`Self::fill`] in line, if the buffer is so short that the reference is done before a kernel has started.
    #[inline(always)]
    pub fn fill_short<T>(&mut self, law: &impl Kernel<T>, out: &mut [T]) -> Option<Result<(), Error>> {
        if !((1..=SHORT).contains(&out.len()) && law.is_unfused() && law.layout() == Layout::WORD) {
            return None;
        }
        let words = self.words.take(out.len())?;
        self.open.id = 0;
        Some(law.reference(&mut Call::default(), words, out))
    }

    /// Both values of the group just read, of which the fill wants one.
    fn open_values<T: Copy + Default>(&self, law: &dyn Kernel<T>, call: &mut Call) -> Result<[T; 2], Error> {
        let (words, word) = self.open_words(law.layout());
        let mut pinned = Call { word, pinned: true, ..*call };
        let mut values = [T::default(); 2];
        self.cpu().run(law, &mut pinned, words, &mut values)?;
        (call.element, call.usage) = (call.element + 1, pinned.usage);
        Ok(values)
    }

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
            let (cpu, wanted) = (self.cpu(), words_for(layout, out.len()));
            let done = match self.words.take(wanted) {
                Some(words) => cpu.run(law, call, words, out).map(|()| out.len())?,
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
        let (cpu, buffered) = (self.cpu(), self.words.buffered());
        // Only a law of rows can take a longer block of words that are already made.
        let mut len = out.len().min(whole_groups(layout, if layout.dim() > 1 { law.block() } else { BLOCK }));
        if !matches!(cpu, Cpu::Scalar) && out.len() >= BUFFER {
            if buffered == 0 {
                // The fewest values that use whole groups and whole runs of words.
                let unit = (RUN >> group_words.trailing_zeros().min(RUN.ilog2())) * group_values;
                let most = out.len().min(law.block());
                let direct = if unit.is_power_of_two() { most & !(unit - 1) } else { most - most % unit };
                if direct > 0 && self.words.can_lend(words_for(layout, direct)) {
                    let lanes = self.words.lend(words_for(layout, direct));
                    return law.kernel(cpu, call, Feed::Lanes(lanes), &mut out[..direct]).map(|()| direct);
                }
            } else if buffered.is_multiple_of(group_words) {
                // Emptying the buffer lets the rest come straight from the lanes.
                len = len.min(buffered / group_words * group_values);
            }
        }
        let mut scratch = Scratch::new();
        let words = scratch.zeroed(words_for(layout, len));
        self.words.read(words);
        cpu.run(law, call, words, &mut out[..len]).map(|()| len)
    }

    /// One value of a law of one dimension.
    #[inline(always)]
    pub fn draw<T: Copy + Default>(&mut self, law: &impl Kernel<T>) -> Result<T, Error> {
        let layout = law.layout();
        let Some(id) = layout.id() else {
            return suited(
                law,
                self.next_word(),
                #[inline(always)]
                |word| {
                    let mut value = [T::default()];
                    law.reference(&mut Call::default(), &[word], &mut value).map(|()| value[0])
                },
            );
        };

        let second = usize::from(self.take_open(layout));
        if second == 0 {
            self.open_group(id.0, layout.group().0);
        }
        let (words, word) = self.open_words(layout);
        suited(
            law,
            (words, word << 1 | second as u64),
            #[inline(always)]
            |(words, index)| {
                let (mut values, second) = ([T::default(); 2], index as usize % 2);
                if let Some(value) = law.of_half((words[0] >> (32 * second)) as u32, index) {
                    return value;
                }
                law.reference(&mut Call { word, pinned: true, ..Call::default() }, words, &mut values)
                    .map(|()| values[second])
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

/// Runs part of a law's reference: in line if it can, and otherwise in a copy that has fused multiply-adds.
#[inline(always)]
fn suited<T, X, R>(law: &impl Kernel<T>, x: X, job: impl Fn(X) -> R + Copy) -> R {
    if law.is_unfused() { job(x) } else { fused(x, job) }
}
