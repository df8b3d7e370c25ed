//! Rejection in vectors: every value gets one attempt in order, then the misses are gathered and
//! retried densely, round after round. An attempt's words depend only on its key and round, so the
//! order of the retries changes no value.

use lanefill_core_scalar::methods::family::Param;
use lanefill_core_scalar::numeric::lanes::{Double, Lanes, Mask, Word, inlined};
use lanefill_core_scalar::stream::{Purpose, extra};

use wide::u16x8;

use crate::backend::{MAX_LANES, STAGE, Scratch};

/// Which elements a vector's lanes stand for.
#[derive(Clone, Copy)]
pub(crate) enum At<'a> {
    /// Those from this index on.
    Run(usize),
    /// Those at the first of these indices.
    Picked(&'a [u16]),
}

impl At<'_> {
    /// The lanes' elements of a slice.
    #[inline(always)]
    pub fn get<V: Lanes>(self, values: &[V::Elem]) -> V {
        match self {
            Self::Run(first) => V::load(&values[first..]),
            Self::Picked(indices) => {
                let mut lanes = [bytemuck::Zeroable::zeroed(); MAX_LANES];
                for lane in 0..V::LANES {
                    lanes[lane] = values[usize::from(indices[lane])];
                }
                V::load(&lanes)
            }
        }
    }

    /// The lanes' values of a parameter.
    #[inline(always)]
    pub fn param<V: Lanes>(self, parameter: Param<'_, V::Elem>) -> V {
        match parameter {
            Param::Each(values) => self.get(values),
            same => V::splat(same.at(0)),
        }
    }
}

/// For each mask of eight lanes, the set lanes in order.
static SET_LANES: [[u16; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut rest, mut count) = (mask, 0);
        while rest != 0 {
            table[mask][count] = usize::trailing_zeros(rest) as u16;
            (rest, count) = (rest & (rest - 1), count + 1);
        }
        mask += 1;
    }
    table
};

/// The indices of the values that still need work, in order.
pub(crate) struct Queue<'a> {
    /// Until they are listed, the masks lie at its end. An address that depended on a mask would hold up later loads.
    indices: &'a mut [u16],
    /// The number of masks, and the lanes in each.
    masks: usize,
    width: usize,
}

impl<'a> Queue<'a> {
    /// An empty queue for a block of `len` values.
    #[inline(always)]
    pub fn new(scratch: &'a mut Scratch<u16>, len: usize) -> Self {
        Self { indices: scratch.zeroed(len.next_multiple_of(2 * MAX_LANES) + MAX_LANES), masks: 0, width: 8 }
    }

    /// Where the masks start: so far on that listing them never overwrites one that is still to come.
    #[inline(always)]
    fn first_mask(&self) -> usize {
        self.indices.len() - (self.indices.len() - MAX_LANES) / self.width
    }

    /// Adds the set lanes of the next vector.
    #[inline(always)]
    pub fn push<M: Mask>(&mut self, mask: M) {
        self.width = M::LANES.min(8);
        let (bits, first) = (mask.bitmask(), self.first_mask());
        for byte in 0..M::LANES.div_ceil(8) {
            self.indices[first + self.masks] = (bits >> (8 * byte)) as u16;
            self.masks += 1;
        }
    }

    /// The indices, less those of a last vector's lanes at or past `end`. They have room for a vector more.
    #[inline(always)]
    fn listed(self, end: usize) -> (&'a mut [u16], usize) {
        let (first, mut len, mut start) = (self.first_mask(), 0, u16x8::splat(0));
        for place in first..first + self.masks {
            let set = self.indices[place] as u8;
            self.indices[len..][..8]
                .copy_from_slice((u16x8::from_array(SET_LANES[usize::from(set)]) + start).as_array());
            (len, start) = (len + set.count_ones() as usize, start + u16x8::splat(self.width as u16));
        }
        while len > 0 && usize::from(self.indices[len - 1]) >= end {
            len -= 1;
        }
        (self.indices, len)
    }

    /// The indices below `end`.
    #[inline(always)]
    pub fn below(self, end: usize) -> &'a [u16] {
        let (indices, len) = self.listed(end);
        &indices[..len]
    }

    /// Runs attempts from `round` on, until each value in the queue has an accepted one.
    #[inline(always)]
    pub fn drain<W: Word>(
        self,
        keys: &[u64],
        out: &mut [u64],
        mut round: u32,
        attempt: impl Fn(At<'_>, W, W) -> (W, W::Mask),
    ) {
        let (indices, mut len) = self.listed(out.len());
        let (mut words, mut tests, mut accepts) = ([0; STAGE], [0; STAGE], [0; STAGE / 4]);
        while len > 0 {
            // Spare lanes repeat the last element.
            let (last, mut kept) = (indices[len - 1], 0);
            indices[len..][..W::LANES].fill(last);
            // Short passes over a few vectors keep several in flight.
            for start in (0..len).step_by(STAGE) {
                let count = STAGE.min(len - start);
                let picked = &indices[start..][..count.next_multiple_of(W::LANES)];
                let (words, tests) = (&mut words[..picked.len()], &mut tests[..picked.len()]);
                words.iter_mut().zip(picked).for_each(
                    #[inline(always)]
                    |(word, &i)| *word = keys[usize::from(i)],
                );
                for part in words.chunks_exact_mut(W::LANES).filter(|_| round > 0) {
                    extra(W::load(part), Purpose::Retry, round).store(part);
                }
                for (word, test) in words.chunks_exact(W::LANES).zip(tests.chunks_exact_mut(W::LANES)) {
                    extra(W::load(word), Purpose::Accept, 0).store(test);
                }
                let inputs = picked.chunks_exact(W::LANES).zip(tests.chunks_exact(W::LANES));
                for (((picked, test), part), bits) in
                    inputs.zip(words.chunks_exact_mut(W::LANES)).zip(&mut accepts)
                {
                    let (value, accepted) = attempt(At::Picked(picked), W::load(part), W::load(test));
                    value.store(part);
                    *bits = accepted.bitmask();
                }
                picked.iter().zip(&*words).for_each(
                    #[inline(always)]
                    |(&i, &value)| out[usize::from(i)] = value,
                );
                for (first, &bits) in super::steps::<W>(count).zip(&accepts) {
                    let mut own = [0; MAX_LANES];
                    own[..W::LANES].copy_from_slice(&indices[start + first..][..W::LANES]);
                    let rejected = !bits & ((1 << (count - first).min(W::LANES)) - 1);
                    for (lane, &i) in own[..W::LANES].iter().enumerate() {
                        indices[kept] = i;
                        kept += (rejected >> lane & 1) as usize;
                    }
                }
            }
            (len, round) = (kept, round + 1);
        }
    }
}

/// Runs `first` on every key, and `attempt` from `round` on wherever that did not settle the value.
/// An attempt gets its own word and one for the acceptance test.
#[inline(always)]
pub(crate) fn retry<W: Word>(
    keys: &[u64],
    out: &mut [u64],
    first: impl Fn(At<'_>, W) -> (W, W::Mask),
    round: u32,
    attempt: impl Fn(At<'_>, W, W) -> (W, W::Mask),
) {
    let mut scratch = Scratch::new();
    let mut queue = Queue::new(&mut scratch, out.len());
    for (step, (keys, out)) in keys.chunks(W::LANES).zip(out.chunks_mut(W::LANES)).enumerate() {
        let (value, settled) = first(At::Run(step * W::LANES), W::load(keys));
        value.store(out);
        queue.push(!settled);
    }
    queue.drain(keys, out, round, attempt);
}

/// The vector form of the reference's rejection loop.
#[inline(always)]
pub(crate) fn until_accepted<V: Double>(
    keys: &[u64],
    out: &mut [f64],
    attempt: impl Fn(At<'_>, V::Bits, V::Bits) -> (V, V::Mask) + Copy,
) {
    let in_bits = inlined(
        #[inline(always)]
        move |at: At<'_>, word, test| {
            let (x, accepted) = attempt(at, word, test);
            (x.bits(), accepted)
        },
    );
    let (out, mut scratch): (&mut [u64], _) = (bytemuck::cast_slice_mut(out), Scratch::new());
    let mut queue = Queue::new(&mut scratch, out.len());
    super::each_part::<V::Bits>(
        out,
        #[inline(always)]
        |i, part| extra(V::Bits::load(&keys[i..][..part.len()]), Purpose::Accept, 0).store(part),
    );
    for (step, (keys, part)) in keys.chunks(V::LANES).zip(out.chunks_mut(V::LANES)).enumerate() {
        let (value, accepted) = in_bits(At::Run(step * V::LANES), Lanes::load(keys), Lanes::load(part));
        value.store(part);
        queue.push(!accepted);
    }
    queue.drain(keys, out, 1, in_bits);
}
