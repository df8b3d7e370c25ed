//! The kernel of the laws of matrices. Small matrices take a lane each, and larger ones are cut into [`tiles`].

mod tiles;

use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::methods::bartlett::BartlettPlan;
use lanefill_core_scalar::methods::ziggurat::NORMAL;

use super::adapt::Reals;
use super::prelude::*;
use super::{gamma, ziggurat};

/// The most rows of a matrix that takes a lane. A block then has enough matrices to fill the widest vector.
const SMALL: usize = 8;

impl Kernel<f64> for BartlettPlan {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        if out.is_empty() {
            return Ok(());
        }
        let mut word_scratch = Scratch::new();
        let words = feed.words(cpu, out.len(), &mut word_scratch);
        let mut diagonal_scratch = Scratch::new();
        let diagonals = diagonal_scratch.zeroed(out.len() / self.order());
        draw_diagonals(cpu, self, words, diagonals);
        if self.order() <= SMALL {
            fill_small(cpu, self, words, diagonals, out);
        } else {
            tiles::fill(cpu, self, words, diagonals, out);
        }
        Ok(())
    }
}

impl Reals for BartlettPlan {}

/// Copies the word at one place of each matrix of `size` words.
#[inline(always)]
fn gather(words: &[u64], size: usize, place: usize, keys: &mut [u64]) {
    for (key, matrix) in keys.iter_mut().zip(words.chunks_exact(size)) {
        *key = matrix[place];
    }
}

/// Draws the diagonals of the triangles: the first entry of every matrix, then the second of every matrix, and so on.
fn draw_diagonals(cpu: Cpu, law: &BartlettPlan, words: &[u64], out: &mut [f64]) {
    let order = law.order();
    let count = out.len() / order;
    let mut key_scratch = Scratch::new();
    let keys = key_scratch.zeroed(out.len());
    let mut shape_scratch = Scratch::new();
    let shapes = shape_scratch.zeroed(out.len());
    for (row, &shape) in law.shapes.iter().enumerate() {
        gather(words, order * order, row * order + row, &mut keys[row * count..][..count]);
        shapes[row * count..][..count].fill(shape);
    }
    for ((shapes, keys), factors) in shapes.chunks(BLOCK).zip(keys.chunks(BLOCK)).zip(out.chunks_mut(BLOCK)) {
        gamma::factors(cpu, Param::Each(shapes), Param::Same(1.0), keys, factors);
    }
    let mut boost_scratch = Scratch::new();
    let boosts = &*gamma::boosts(cpu, Param::Each(shapes), keys, &mut boost_scratch);
    map!(cpu, [F], out, |i, factor| law.diagonal_entry(factor, gamma::boost_at(boosts, i)));
}

/// Fills matrices of at most [`SMALL`] rows, given the diagonals of their triangles.
fn fill_small(cpu: Cpu, law: &BartlettPlan, words: &[u64], diagonals: &[f64], out: &mut [f64]) {
    let order = law.order();
    let count = diagonals.len() / order;
    let mut key_scratch = Scratch::new();
    let keys = key_scratch.zeroed(count * order * (order - 1) / 2);
    let above_diagonal = (0..order).flat_map(|row| row * order + row + 1..(row + 1) * order);
    for (place, keys) in above_diagonal.zip(keys.chunks_exact_mut(count)) {
        gather(words, order * order, place, keys);
    }
    let mut normal_scratch = Scratch::new();
    let normals = normal_scratch.zeroed(keys.len());
    ziggurat::standard(cpu, &NORMAL, Feed::Words(keys), normals);
    simd!(cpu, [F], a_matrix_a_lane::<F>(law, diagonals, normals, out));
}

/// Both `diagonals` and `normals` hold one entry of every triangle, and then the next entry. Lanes past the last
/// matrix compute with whatever follows, and are not stored.
#[inline(always)]
fn a_matrix_a_lane<V: Double>(law: &BartlettPlan, diagonals: &[f64], normals: &[f64], out: &mut [f64]) {
    let order = law.order();
    let size = order * order;
    let count = diagonals.len() / order;
    let mut entries = [V::of(0.0); SMALL * SMALL];
    for (step, matrices) in out.chunks_mut(V::LANES * size).enumerate() {
        let first = step * V::LANES;
        let mut next_normal = first;
        for row in 0..order {
            entries[row * order + row] = V::load(&diagonals[row * count + first..]);
            for column in row + 1..order {
                entries[row * order + column] = V::load(&normals[next_normal..]);
                next_normal += count;
            }
        }
        law.transform(&mut entries);
        for row in 0..order {
            for column in row..order {
                let lanes = to_array(entries[row * order + column]);
                for (lane, &value) in lanes[..V::LANES.min(count - first)].iter().enumerate() {
                    matrices[lane * size + row * order + column] = value;
                    matrices[lane * size + column * order + row] = value;
                }
            }
        }
    }
}
