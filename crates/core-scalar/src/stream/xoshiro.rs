//! Eight lanes of xoshiro256++ (Blackman and Vigna, "Scrambled linear pseudorandom number generators").

use std::array;

use super::jump::{LANE, ONE, Poly, coefficient, of_streams, power, product, xor};
use super::split_mix;
use crate::numeric::lanes::Word;

/// The number of logical lanes, whatever the hardware's width. One step of all of them is a row.
pub const LANES: usize = 8;

/// The jump from the start of a stream to each of its lanes.
static LANE_JUMPS: [Poly; LANES] = {
    let mut jumps = [ONE; LANES];
    let mut lane = 1;
    while lane < LANES {
        jumps[lane] = product(jumps[lane - 1], LANE);
        lane += 1;
    }
    jumps
};

/// One step of xoshiro256++ in each lane.
#[inline(always)]
pub fn step<W: Word>(state: &mut [W; 4]) -> W {
    let [a, b, c, d] = *state;
    *state = [a ^ (d ^ b), b ^ (c ^ a), (c ^ a) ^ b.shl(17), (d ^ b).rotate(45)];
    a.plus(d).rotate(23).plus(a)
}

/// The latest long jump, which serves again for any of about the same length.
#[derive(Clone, Copy, Default)]
pub struct Stride {
    rows: u128,
    jump: Poly,
}

/// The state of the lanes, indexed by state word and then by lane.
#[derive(Clone, Debug, PartialEq, Eq)]
#[repr(align(64))]
pub struct LaneState(pub [[u64; LANES]; 4]);

impl LaneState {
    /// The lanes of a stream, after `rows` steps.
    #[inline(always)]
    pub fn new(seed: u64, stream: u64, rows: u128) -> Self {
        let mut states = States([[0; 4]; 256]);
        let mut start = array::from_fn(|i| split_mix(seed, i as u64));
        if stream != 0 {
            [start] = jumped(start, &[of_streams(stream)], &mut states);
        }
        if rows != 0 {
            [start] = jumped(start, &[power(rows)], &mut states);
        }
        let lanes = jumped(start, &LANE_JUMPS, &mut states);
        Self(array::from_fn(|word| lanes.map(|lane| lane[word])))
    }

    /// Writes whole rows of words, one lane after another.
    pub fn fill_rows(&mut self, out: &mut [u64]) {
        for lane in 0..LANES {
            let mut state = array::from_fn(|word| self.0[word][lane]);
            for row in out.as_chunks_mut::<LANES>().0 {
                row[lane] = step(&mut state);
            }
            for (words, word) in self.0.iter_mut().zip(state) {
                words[lane] = word;
            }
        }
    }

    /// The state `rows` steps on, in time logarithmic in `rows`. `W` is the vector to work in.
    #[inline(always)]
    pub fn advance<W: Word>(&mut self, rows: u128, stride: &mut Stride) {
        // A jump costs as much as several hundred steps.
        let far = if rows < 640 { 0 } else { rows & !63 };
        if far != 0 && far != stride.rows {
            *stride = Stride { rows: far, jump: power(far) };
        }
        for lane in (0..LANES).step_by(W::LANES) {
            let mut state = self.load::<W>(lane);
            if far != 0 {
                state = apply(state, &stride.jump);
            }
            for _ in 0..(rows - far) as u16 {
                step(&mut state);
            }
            self.store(lane, state);
        }
    }

    /// The state of the lanes from `lane` on.
    #[inline(always)]
    pub fn load<W: Word>(&self, lane: usize) -> [W; 4] {
        let [a, b, c, d] = &self.0;
        [W::load(&a[lane..]), W::load(&b[lane..]), W::load(&c[lane..]), W::load(&d[lane..])]
    }

    /// Puts back what [`Self::load`] took.
    #[inline(always)]
    pub fn store<W: Word>(&mut self, lane: usize, state: [W; 4]) {
        for (words, word) in self.0.iter_mut().zip(state) {
            word.store(&mut words[lane..]);
        }
    }
}

/// Evaluates a jump polynomial at the generator's transition.
#[inline(always)]
fn apply<W: Word>(mut state: [W; 4], jump: &Poly) -> [W; 4] {
    let mut sum = [W::of(0); 4];
    for degree in 0..256 {
        let mask = W::of(coefficient(jump, degree));
        for word in 0..4 {
            sum[word] = sum[word] ^ (state[word] & mask);
        }
        step(&mut state);
    }
    sum
}

#[repr(align(32))]
struct States([[u64; 4]; 256]);

/// [`apply`] for several jumps from one state, which share its 256 steps.
#[inline(always)]
fn jumped<const N: usize>(state: [u64; 4], jumps: &[Poly; N], states: &mut States) -> [[u64; 4]; N] {
    // In line, the compiler would put the four words in one vector, which is slower.
    #[inline(never)]
    fn walk([a, b, c, d]: [u64; 4], states: &mut States) {
        let mut state = [a, b, c, d];
        for slot in &mut states.0 {
            [slot[0], slot[1], slot[2], slot[3]] = state;
            step(&mut state);
        }
    }

    let mut sums = [[0; 4]; N];
    walk(state, states);
    // Known jumps would be unrolled into more code than the cache holds.
    for (total, jump) in sums.iter_mut().zip(std::hint::black_box(jumps)) {
        let mut sum = [0; 4];
        for (states, &(mut terms)) in states.0.as_chunks::<64>().0.iter().zip(jump) {
            while terms != 0 {
                sum = xor(sum, states[terms.trailing_zeros() as usize]);
                terms &= terms - 1;
            }
        }
        *total = sum;
    }
    sums
}

#[cfg(test)]
mod tests {
    use rand_core::{Rng, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    fn assert_lanes_start_at(mut state: LaneState, mut oracle: Xoshiro256PlusPlus) {
        let mut words = [0; 3 * LANES];
        state.fill_rows(&mut words);
        for lane in 0..LANES {
            let mut outputs = oracle.clone();
            for row in 0..3 {
                assert_eq!(words[row * LANES + lane], outputs.next_u64(), "lane {lane}, row {row}");
            }
            oracle.jump();
        }
    }

    #[test]
    fn lanes_and_streams_are_rand_xoshiros_jumps() {
        for seed in [0, 42, u64::MAX] {
            let mut oracle = Xoshiro256PlusPlus::seed_from_u64(seed);
            for stream in 0..5 {
                assert_lanes_start_at(LaneState::new(seed, stream, 0), oracle.clone());
                oracle.long_jump();
            }
        }
    }

    #[test]
    fn any_distance_is_rand_xoshiros_jump() {
        for (stream, rows) in [(0, 1), (3, 255), (0, 256), (9, 1 << 64), (u64::MAX, u128::MAX / 11)] {
            let mut oracle = Xoshiro256PlusPlus::seed_from_u64(7);
            oracle.jump_n(&[rows as u64, (rows >> 64) as u64, 0, stream]);
            assert_lanes_start_at(LaneState::new(7, stream, rows), oracle.clone());
            let mut advanced = LaneState::new(7, stream, 0);
            advanced.advance::<u64>(rows, &mut Stride::default());
            assert_lanes_start_at(advanced, oracle);
        }
    }
}
