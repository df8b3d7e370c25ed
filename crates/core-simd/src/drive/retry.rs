//! Rejection in vectors: every value gets one attempt in order, then the misses are gathered and
//! retried densely, round after round. An attempt's words depend only on its key and round, so the
//! order of the retries changes no value.

use lanefill_core_scalar::lanes::{Double, Lanes, Mask, Word, inlined};
use lanefill_core_scalar::per_element::Param;
use lanefill_core_scalar::stream::{Purpose, extra};

use super::to_array;
use crate::backend::{MAX_LANES, Scratch};

/// Which elements a vector's lanes stand for.
#[derive(Clone, Copy)]
pub(crate) enum At<'a> {
    /// Those from this index on.
    Run(usize),
    /// Those at the first of these indices.
    Picked(&'a [u16]),
}

impl At<'_> {
    /// The index of a lane's element.
    #[inline(always)]
    pub fn index(self, lane: usize) -> usize {
        match self {
            Self::Run(first) => first + lane,
            Self::Picked(indices) => indices[lane].into(),
        }
    }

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
    indices: &'a mut [u16],
    len: usize,
}

impl<'a> Queue<'a> {
    /// An empty queue for a block of `len` values.
    #[inline(always)]
    pub fn new(scratch: &'a mut Scratch<u16>, len: usize) -> Self {
        Self { indices: scratch.zeroed(len.next_multiple_of(2 * MAX_LANES) + MAX_LANES), len: 0 }
    }

    /// Adds the set lanes of the vector that starts at `first`, with no branch on the mask.
    #[inline(always)]
    pub fn push<M: Mask>(&mut self, first: usize, mask: M) {
        let bits = mask.bitmask();
        for byte in 0..M::LANES.div_ceil(8) {
            let set = (bits >> (8 * byte)) as u8;
            let shifted = wide::u16x8::from_array(SET_LANES[usize::from(set)])
                + wide::u16x8::splat((first + 8 * byte) as u16);
            self.indices[self.len..][..8].copy_from_slice(shifted.as_array());
            self.len += set.count_ones() as usize;
        }
    }

    /// The indices, less those of a last vector's lanes at or past `len`.
    #[inline(always)]
    pub fn below(&mut self, len: usize) -> &[u16] {
        while self.len > 0 && usize::from(self.indices[self.len - 1]) >= len {
            self.len -= 1;
        }
        &self.indices[..self.len]
    }

    /// Runs attempts from `round` on, until each value in the queue has an accepted one.
    #[inline(always)]
    pub fn drain<W: Word>(
        mut self,
        keys: &[u64],
        out: &mut [u64],
        mut round: u32,
        attempt: impl Fn(At<'_>, W, W) -> (W, W::Mask),
    ) {
        let (indices, mut len) = {
            let len = self.below(out.len()).len();
            (self.indices, len)
        };
        while len > 0 {
            // Spare lanes repeat the last element, so every lane can be written back.
            let last = indices[len - 1];
            indices[len..][..W::LANES].fill(last);
            let mut kept = 0;
            for first in super::steps::<W>(len) {
                let mut picked = [0; MAX_LANES];
                picked[..W::LANES].copy_from_slice(&indices[first..][..W::LANES]);
                let key: W = At::Picked(&picked).get(keys);
                let word = if round == 0 { key } else { extra(key, Purpose::Retry, round) };
                let (value, accepted) = attempt(At::Picked(&picked), word, extra(word, Purpose::Accept, 0));
                let values = to_array(value);
                let rejected = !accepted.bitmask() & ((1u32 << (len - first).min(W::LANES)) - 1);
                for lane in 0..W::LANES {
                    out[usize::from(picked[lane])] = values[lane];
                    indices[kept] = picked[lane];
                    kept += (rejected >> lane & 1) as usize;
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
        queue.push(step * W::LANES, !settled);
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
    retry(
        keys,
        bytemuck::cast_slice_mut(out),
        #[inline(always)]
        move |at, key| in_bits(at, key, extra(key, Purpose::Accept, 0)),
        1,
        in_bits,
    );
}
