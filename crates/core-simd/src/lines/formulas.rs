//! Formulas and conditions over lines, in vectors.

use lanefill_core_scalar::numeric::lanes::{Double, Lanes, Mask};

use super::memory::{CHUNK, Chunk, Lines, Slot};
use crate::drive::steps;

/// A function of `N` numbers, for every vector type. A closure could take only one of those.
pub trait Formula<const N: usize> {
    /// The function. It must be `#[inline(always)]`.
    fn at<V: Double>(arguments: [V; N]) -> V;
}

/// A comparison of two numbers, for every vector type.
pub trait Condition {
    /// Where it holds. It must be `#[inline(always)]`.
    fn at<V: Double>(left: V, right: V) -> V::Mask;
}

/// The number of each lane in a chunk.
const COUNTING: Chunk = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];

/// The vector at a lane of the chunk at an index, for each of some [located](Lines::locate) slots.
#[inline(always)]
fn load<V: Double, const N: usize>(
    chunks: &[Chunk],
    slots: [(usize, usize); N],
    index: usize,
    lane: usize,
) -> [V; N] {
    let mut vectors = [V::of(0.0); N];
    for (vector, (start, step)) in vectors.iter_mut().zip(slots) {
        *vector = V::load(&chunks[start + index * step][lane..]);
    }
    vectors
}

impl Lines {
    /// Sets the first lanes of a variable, at least one, to a formula of `N` variables. The other lanes stay as they are.
    #[inline(never)]
    pub fn map<const N: usize, F: Formula<N>>(&mut self, from: &[Slot], to: Slot, lanes: usize) {
        let from: [_; N] = std::array::from_fn(|i| self.locate(from[i]));
        let lanes = if matches!(to, Slot::Shared(_)) { CHUNK } else { lanes };
        let to = self.locate(to).0;
        let last = (lanes - 1) / CHUNK;
        let cpu = self.cpu;
        let chunks = self.chunks();
        simd!(cpu, [Wide], {
            // Stores cannot change these copies, so they stay in registers.
            let (chunks, from, to, last) = (&mut *chunks, { from }, { to }, { last });
            let before = chunks[to + last];
            for index in 0..last + 1 {
                for lane in steps::<Wide>(CHUNK) {
                    F::at(load::<Wide, N>(chunks, from, index, lane)).store(&mut chunks[to + index][lane..]);
                }
            }
            if !lanes.is_multiple_of(CHUNK) {
                restore::<Wide>(&mut chunks[to + last], &before, lanes % CHUNK);
            }
        });
    }

    /// Sets a bit of `marks` for each of the first lanes where a condition of two variables is as `wanted`, and clears
    /// the rest of the last word. Returns the number of those lanes.
    #[inline(never)]
    pub fn mark<C: Condition>(
        &mut self,
        from: [Slot; 2],
        wanted: bool,
        lanes: usize,
        marks: &mut [u64],
    ) -> usize {
        let from = from.map(|slot| self.locate(slot));
        let flip = if wanted { 0 } else { u64::MAX };
        let cpu = self.cpu;
        let chunks = self.chunks();
        simd!(cpu, [Wide], {
            let (chunks, from) = (&*chunks, { from });
            let mut count = 0;
            for (first, mark) in (0..).step_by(64).zip(&mut marks[..lanes.div_ceil(64)]) {
                let len = (lanes - first).min(64);
                let mut bits = 0;
                for chunk in 0..len.div_ceil(CHUNK) {
                    for lane in steps::<Wide>(CHUNK) {
                        let [left, right] = load::<Wide, 2>(chunks, from, first / CHUNK + chunk, lane);
                        bits |= u64::from(C::at(left, right).bitmask()) << (chunk * CHUNK + lane);
                    }
                }
                *mark = (bits ^ flip) & (u64::MAX >> (64 - len));
                count += mark.count_ones() as usize;
            }
            count
        })
    }
}

/// Puts back what a chunk had `before`, from one lane on.
#[inline(always)]
fn restore<V: Double>(chunk: &mut Chunk, before: &Chunk, first_restored: usize) {
    for lane in steps::<V>(CHUNK) {
        let is_new = V::load(&COUNTING[lane..]).less(V::of(first_restored as f64));
        let blend = V::select(is_new, V::load(&chunk[lane..]), V::load(&before[lane..]));
        // Without `in_turn`, the compiler makes this a masked store, which is slow on AMD's processors.
        blend.in_turn().store(&mut chunk[lane..]);
    }
}
