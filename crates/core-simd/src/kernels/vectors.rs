//! Kernels of the named vector laws.

use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::laws::dirichlet::{DirichletPlan, level, normalise};
use lanefill_core_scalar::laws::multinomial::MultinomialPlan;
use lanefill_core_scalar::laws::multivariate_normal::{BAND, MultivariateNormalPlan};
use lanefill_core_scalar::laws::sphere::{SpherePlan, on_circle, on_globe, to_unit_length};
use lanefill_core_scalar::per_element::Column;
use lanefill_core_scalar::ziggurat::NORMAL;

use super::adapt::store_two;
use super::prelude::*;
use super::{counts, gamma, ziggurat};
use crate::backend::{MAX_LANES, Simd};

/// A band of coordinates is one vector: its means, plus each column of L times that column's normal.
/// Bands run from the last, so each normal is overwritten after its last use. `ROWS` rows share the
/// loads of L and hide each other's latency.
#[inline(always)]
fn correlate<V: Double, const ROWS: usize>(law: &MultivariateNormalPlan, rows: &mut [f64]) {
    let dim = law.dim;
    for (b, band) in law.bands.iter().enumerate().rev() {
        let (mean, columns) = (V::load(&band[0]), &band[1..]);
        let mut normals: [&[f64]; ROWS] = [&[]; ROWS];
        for row in 0..ROWS {
            normals[row] = &rows[row * dim..][..columns.len()];
        }
        let mut sums = [mean; ROWS];
        for (j, column) in columns.iter().enumerate() {
            let column = V::load(column);
            for row in 0..ROWS {
                sums[row] = column.fma(V::splat(normals[row][j]), sums[row]);
            }
        }
        for (row, sum) in sums.into_iter().enumerate() {
            sum.store(&mut rows[row * dim..][b * BAND..dim]);
        }
    }
}

impl Kernel<f64> for MultivariateNormalPlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        ziggurat::standard(isa, &NORMAL, feed, out);
        simd!(isa, {
            let mut fours = out.chunks_exact_mut(4 * self.dim);
            for rows in &mut fours {
                correlate::<<S as Simd>::Eight, 4>(self, rows);
            }
            for row in fours.into_remainder().chunks_exact_mut(self.dim) {
                correlate::<<S as Simd>::Eight, 1>(self, row);
            }
        });
        Ok(())
    }
}

impl Kernel<f64> for DirichletPlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let (mut word_scratch, mut shape_scratch, mut boost_scratch) =
            (Scratch::new(), Scratch::new(), Scratch::new());
        let (dim, words) = (self.alpha.len(), feed.words(isa, out.len(), &mut word_scratch));
        let shapes = shape_scratch.zeroed(out.len());
        shapes.iter_mut().zip(self.alpha.iter().cycle()).for_each(|(slot, &shape)| *slot = shape);
        for ((shapes, words), out) in shapes.chunks(BLOCK).zip(words.chunks(BLOCK)).zip(out.chunks_mut(BLOCK))
        {
            gamma::factors(isa, Column::Each(shapes), Column::Same(1.0), words, out);
        }
        if self.boosted {
            let boosts = gamma::boosts(isa, Column::Each(shapes), words, &mut boost_scratch);
            simd!(
                isa,
                for row in boosts.chunks_exact_mut(dim) {
                    level(row)
                }
            );
            gamma::apply_boosts(isa, boosts, out);
        }
        simd!(
            isa,
            for row in out.chunks_exact_mut(dim) {
                normalise(row)
            }
        );
        Ok(())
    }
}

impl Kernel<u64> for MultinomialPlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        let mut scratch = [(); 4].map(|()| Scratch::new());
        let [word_scratch, rest @ ..] = &mut scratch;
        let (dim, words) = (self.splits.len(), feed.words(isa, out.len(), word_scratch));
        let [left, keys, rarer] = rest.each_mut().map(|scratch| scratch.zeroed(out.len() / dim));
        left.fill(self.n);
        for (j, split) in self.splits.iter().enumerate() {
            if split.rarer == 0.0 {
                rarer.fill(0);
            } else {
                keys.iter_mut().zip(words[j..].iter().step_by(dim)).for_each(|(key, &word)| *key = word);
                counts::rarer_counts(isa, Column::Each(left), Column::Same(split.rarer), keys, rarer);
            }
            for ((count, left), &rarer) in out[j..].iter_mut().step_by(dim).zip(&mut *left).zip(&*rarer) {
                *count = split.take(left, rarer);
            }
        }
        Ok(())
    }
}

impl Kernel<f64> for SpherePlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        match self.dim {
            2 => simd!(
                isa,
                sweep::<S, _, 2, 1>(
                    feed,
                    cast_slice_mut(out),
                    #[inline(always)]
                    |[a, b], _, part| {
                        let [x, y] = on_circle::<F>(W::unzip(a, b)[0]);
                        let [first, second] = W::zip(x.bits(), y.bits());
                        store_two(first, second, part);
                    }
                )
            ),
            3 => globe(isa, feed.words(isa, out.len(), &mut Scratch::new()), out),
            dim => {
                ziggurat::standard(isa, &NORMAL, feed, out);
                simd!(
                    isa,
                    for row in out.chunks_exact_mut(dim) {
                        to_unit_length(row)
                    }
                );
            }
        }
        Ok(())
    }
}

fn globe(isa: Isa, words: &[u64], out: &mut [f64]) {
    #[inline(always)]
    fn points<V: Double>(words: &[[u64; 3]], out: &mut [[f64; 3]]) {
        let (mut first, mut second) = ([0; MAX_LANES], [0; MAX_LANES]);
        for (lane, row) in words.iter().enumerate() {
            (first[lane], second[lane]) = (row[0], row[1]);
        }
        let [x, y, z] = on_globe::<V>(Lanes::load(&first), Lanes::load(&second));
        let (x, y, z) = (to_array(x), to_array(y), to_array(z));
        for (lane, row) in out.iter_mut().enumerate() {
            *row = [x[lane], y[lane], z[lane]];
        }
    }
    simd!(isa, {
        let (mut words, mut rows) =
            (words.as_chunks().0.chunks_exact(F::LANES), out.as_chunks_mut().0.chunks_exact_mut(F::LANES));
        for (words, rows) in words.by_ref().zip(rows.by_ref()) {
            points::<F>(words, rows);
        }
        points::<F>(words.remainder(), rows.into_remainder());
    });
}

converted!(MultivariateNormalPlan: f64 => f32);
converted!(DirichletPlan: f64 => f32);
converted!(SpherePlan: f64 => f32);
counts!(MultinomialPlan);
