//! The kernel of a Latin hypercube with few points.
//!
//! Its permutation is of far more numbers than there are strata, so a point takes many steps to land on one, and
//! neighbouring lanes take very different numbers of them. The points that are still under way are kept packed together.

use lanefill_core_scalar::points::latin::Strata;

use super::prelude::*;
use crate::backend::MAX_LANES;

/// The most points in one call.
pub const MOST: usize = 512;

/// A number for each point, and room for a last vector.
type Line = [u64; MOST + MAX_LANES];

/// The points that have not landed yet.
struct Walkers {
    len: usize,
    /// Each one's place in the output.
    places: [u16; MOST],
    numbers: Line,
    keys: [Line; 2],
}

impl Walkers {
    /// Takes some steps with each. A point stops once it has landed, unless it `is_at_start`.
    #[inline(always)]
    fn walk<W: Word>(&mut self, strata: Strata, count: u64, is_at_start: bool) {
        for step in 0..count {
            let must_move = W::of(if is_at_start && step == 0 { u64::MAX } else { 0 }).top_bit();
            for i in steps::<W>(self.len) {
                let keys = [W::load(&self.keys[0][i..][..W::LANES]), W::load(&self.keys[1][i..][..W::LANES])];
                let part = &mut self.numbers[i..][..W::LANES];
                let number = W::load(part);
                let moves = must_move | strata.is_outside(number);
                W::select(moves, strata.permuted(number, keys), number).store(part);
            }
        }
    }

    /// Writes each one's number to its place, and keeps those that are still outside the strata.
    fn drop_landed(&mut self, strata: Strata, landed: &mut Line) {
        let mut kept = 0;
        for i in 0..self.len {
            let number = self.numbers[i];
            landed[usize::from(self.places[i])] = number;
            self.places[kept] = self.places[i];
            self.numbers[kept] = number;
            self.keys[0][kept] = self.keys[0][i];
            self.keys[1][kept] = self.keys[1][i];
            kept += usize::from(strata.is_outside(number));
        }
        self.len = kept;
    }
}

/// Replaces the numbers of some points by the words of one coordinate of each.
pub fn words(cpu: Cpu, strata: Strata, key: u64, coordinates: &[u64], points: &mut [u64]) {
    let mut landed = [0; _];
    let mut walkers = Walkers {
        len: points.len(),
        places: std::array::from_fn(|i| i as u16),
        numbers: [0; _],
        keys: [[0; _]; 2],
    };
    walkers.numbers[..points.len()].copy_from_slice(points);
    // Packing costs about half a step, and a point that has landed wastes the steps until then.
    let steps_between = strata.mean_steps().isqrt();
    simd!(cpu, [Wide, W], {
        for i in steps::<W>(points.len()) {
            let keys = Strata::keys(key, W::load(&coordinates[i..]));
            keys[0].store(&mut walkers.keys[0][i..]);
            keys[1].store(&mut walkers.keys[1][i..]);
        }
        let mut is_at_start = true;
        while walkers.len > 0 {
            walkers.walk::<<Wide as Real>::Bits>(strata.of_few_points(), steps_between, is_at_start);
            walkers.drop_landed(strata, &mut landed);
            is_at_start = false;
        }
        map_in_place::<W>(
            points,
            #[inline(always)]
            |i, point| {
                let keys = Strata::keys(key, W::load(&coordinates[i..]));
                strata.word_within(W::load(&landed[i..]), point, keys)
            },
        );
    });
}
