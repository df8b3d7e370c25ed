//! Fills and single draws: handing a law's kernel the right words, in blocks.

use lanefill_core_scalar::Error;
use lanefill_core_scalar::law::{BLOCK, Call, Layout, Tally};

use super::Cursor;
use super::words::BUFFER;
use crate::backend::{Engine, Scratch};
use crate::drive::{Feed, RUN};
use crate::kernel::{Kernel, Lookahead, whole_groups, words_for};

impl Cursor {
    /// Fills a buffer of whole draws. `element` is the index of its first value among per-element
    /// parameters. After an error, the place in the stream is unspecified.
    ///
    /// Returns what the scalar engine counted.
    pub fn fill<T: Copy + Default>(
        &mut self,
        law: &dyn Kernel<T>,
        element: usize,
        mut out: &mut [T],
    ) -> Result<Tally, Error> {
        let mut call = Call { element, ..Call::default() };
        if out.is_empty() {
            return Ok(call.tally);
        }
        let layout = law.layout();
        if self.take_open(layout) {
            out[0] = self.open_values(law, &mut call)?[1];
            out = &mut out[1..];
        }
        let Some(tag) = layout.tag().filter(|_| out.len() % 2 == 1) else {
            self.fill_groups(law, layout, &mut call, out)?;
            return Ok(call.tally);
        };
        let (whole, last) = out.split_at_mut(out.len() - 1);
        self.fill_groups(law, layout, &mut call, whole)?;
        self.open_group(tag as u8, layout.group().0);
        last[0] = self.open_values(law, &mut call)?[0];
        Ok(call.tally)
    }

    /// Both values of the group just read, of which the fill wants one.
    fn open_values<T: Copy + Default>(&self, law: &dyn Kernel<T>, call: &mut Call) -> Result<[T; 2], Error> {
        let words = &self.open.words[..law.layout().group().0];
        let mut pinned =
            Call { word: self.words.position().wrapping_sub(words.len() as u64), pinned: true, ..*call };
        let mut values = [T::default(); 2];
        self.engine().run(law, &mut pinned, words, &mut values)?;
        (call.element, call.tally) = (call.element + 1, pinned.tally);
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
            let (engine, wanted) = (self.engine(), words_for(layout, out.len()));
            let done = match self.words.take(wanted) {
                Some(words) => return engine.run(law, call, words, out),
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
        let (engine, buffered) = (self.engine(), self.words.buffered());
        let mut len = out.len().min(whole_groups(layout, BLOCK));
        if let (Engine::Vector(isa), true) = (engine, out.len() >= 2 * BUFFER) {
            if buffered == 0 {
                // The fewest values that use whole groups and whole runs of words.
                let unit = (RUN >> group_words.trailing_zeros().min(RUN.ilog2())) * group_values;
                let most = out.len().min(law.block());
                let direct = if unit.is_power_of_two() { most & !(unit - 1) } else { most - most % unit };
                if direct > 0 {
                    let lanes = self.words.lend(words_for(layout, direct));
                    return law.kernel(isa, call, Feed::Lanes(lanes), &mut out[..direct]).map(|()| direct);
                }
            } else if buffered.is_multiple_of(group_words) {
                // Emptying the buffer lets the rest come straight from the lanes.
                len = len.min(buffered / group_words * group_values);
            }
        }
        let mut scratch = Scratch::new();
        let words = scratch.zeroed(words_for(layout, len));
        self.words.read(words);
        engine.run(law, call, words, &mut out[..len]).map(|()| len)
    }

    /// One value of a law of one dimension.
    #[inline(always)]
    pub fn draw<T: Copy + Default>(&mut self, law: &impl Kernel<T>) -> Result<T, Error> {
        let (mut value, layout) = ([T::default()], law.layout());
        if layout == Layout::WORD {
            let word = self.next_word();
            law.reference(&mut Call::default(), &[word], &mut value)?;
        } else if let (Some(ahead), Some(tag)) = (law.lookahead(), layout.tag()) {
            return self.draw_ahead(&ahead, tag as u8);
        } else {
            self.fill(law, 0, &mut value)?;
        }
        Ok(value[0])
    }

    /// One half-word value, from those computed ahead for the whole buffer.
    #[inline(always)]
    fn draw_ahead<T>(&mut self, law: &Lookahead<T>, tag: u8) -> Result<T, Error> {
        let second = std::mem::take(&mut self.open.tag) == tag;
        if !second {
            self.open_group(tag, 1);
        }
        if self.words.ahead_tag != tag {
            self.compute_ahead(law.standard, tag)?;
        }
        // Every open word was the last one read from the buffer.
        let index = (2 * self.words.unused + usize::from(second)).wrapping_sub(2) % (2 * BUFFER);
        Ok((law.cast)(law.affine.apply(self.words.ahead[index])))
    }

    #[inline(never)]
    fn compute_ahead(&mut self, standard: &dyn Kernel<f32>, tag: u8) -> Result<(), Error> {
        let words = &mut self.words;
        let mut call = Call { word: words.position().wrapping_sub(words.unused as u64), ..Call::default() };
        words.ahead_tag = tag;
        words.engine.run(standard, &mut call, &words.buffer, &mut words.ahead)
    }
}
