//! Kernels of the named vector laws.

use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::laws::dirichlet::{DirichletPlan, level, normalise};
use lanefill_core_scalar::laws::multivariate_normal::{BAND, MultivariateNormalPlan};
use lanefill_core_scalar::laws::sphere::{SpherePlan, on_circle, on_globe, to_unit_length};
use lanefill_core_scalar::ziggurat::NORMAL;

use super::adapt::Reals;
use super::pairs::{load_pairs, store_zipped};
use super::prelude::*;
use super::{gamma, ziggurat};
use crate::backend::{MAX_LANES, Vectors};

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

/// Two coordinates would leave most of a band empty, so each has a vector of its own.
#[inline(always)]
fn correlate_pairs<V: Double<Bits: Zip>>([mean, first, second]: [[f64; BAND]; 3], rows: &mut [f64]) {
    for part in rows.chunks_mut(2 * V::LANES) {
        let [a, b] = load_pairs::<V::Bits>(cast_slice(part));
        let (a, b) = (V::with_bits(a), V::with_bits(b));
        let x = V::of(first[0]).fma(a, V::of(mean[0]));
        let y = V::of(second[1]).fma(b, V::of(first[1]).fma(a, V::of(mean[1])));
        store_zipped([x.bits(), y.bits()], cast_slice_mut(part));
    }
}

impl Kernel<f64> for MultivariateNormalPlan {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        ziggurat::standard(cpu, &NORMAL, feed, out);
        if let [mean, first, second] = self.bands[0][..] {
            simd!(cpu, correlate_pairs::<F>([mean, first, second], out));
            return Ok(());
        }
        simd!(cpu, {
            let mut fours = out.chunks_exact_mut(4 * self.dim);
            for rows in &mut fours {
                correlate::<<S as Vectors>::Eight, 4>(self, rows);
            }
            for row in fours.into_remainder().chunks_exact_mut(self.dim) {
                correlate::<<S as Vectors>::Eight, 1>(self, row);
            }
        });
        Ok(())
    }
}

/// Fills whole rows with copies of one, doubling the copies at each step.
fn repeat(row: &[f64], rows: &mut [f64]) {
    let mut done = row.len().min(rows.len());
    rows[..done].copy_from_slice(&row[..done]);
    while done < rows.len() {
        let more = done.min(rows.len() - done);
        rows.copy_within(..more, done);
        done += more;
    }
}

/// Runs a step on each row. Short rows get a known length, so that the compiler puts several in a vector.
#[inline(always)]
fn each_row(cpu: Cpu, dim: usize, rows: &mut [f64], step: impl Fn(&mut [f64])) {
    #[inline(always)]
    fn short<const DIM: usize>(rows: &mut [f64], step: impl Fn(&mut [f64])) {
        for row in rows.as_chunks_mut::<DIM>().0 {
            step(row);
        }
    }
    simd!(
        cpu,
        match dim {
            2 => short::<2>(rows, step),
            3 => short::<3>(rows, step),
            4 => short::<4>(rows, step),
            _ => {
                for row in rows.chunks_exact_mut(dim) {
                    step(row);
                }
            }
        }
    );
}

impl Kernel<f64> for DirichletPlan {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let (mut word_scratch, mut shape_scratch, mut boost_scratch) =
            (Scratch::new(), Scratch::new(), Scratch::new());
        let (dim, words) = (self.alpha.len(), feed.words(cpu, out.len(), &mut word_scratch));
        let shapes = shape_scratch.zeroed(out.len());
        repeat(&self.alpha, shapes);
        for ((shapes, words), out) in shapes.chunks(BLOCK).zip(words.chunks(BLOCK)).zip(out.chunks_mut(BLOCK))
        {
            gamma::factors(cpu, Param::Each(shapes), Param::Same(1.0), words, out);
        }
        if self.boosted {
            let boosts = gamma::boosts(cpu, Param::Each(shapes), words, &mut boost_scratch);
            each_row(cpu, dim, boosts, level);
            gamma::apply_boosts(cpu, boosts, out);
        }
        each_row(cpu, dim, out, normalise);
        Ok(())
    }
}

impl Kernel<f64> for SpherePlan {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        match self.dim {
            2 => sweep!(cpu, feed, cast_slice_mut(out), 1, |[a, b], _, part| {
                let [x, y] = on_circle::<F>(W::unzip(a, b)[0]);
                store_zipped([x.bits(), y.bits()], part);
            }),
            3 => globe(cpu, feed.words(cpu, out.len(), &mut Scratch::new()), out),
            dim => {
                ziggurat::standard(cpu, &NORMAL, feed, out);
                each_row(cpu, dim, out, to_unit_length);
            }
        }
        Ok(())
    }
}

fn globe(cpu: Cpu, words: &[u64], out: &mut [f64]) {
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
    simd!(cpu, {
        let (mut words, mut rows) =
            (words.as_chunks().0.chunks_exact(F::LANES), out.as_chunks_mut().0.chunks_exact_mut(F::LANES));
        for (words, rows) in words.by_ref().zip(rows.by_ref()) {
            points::<F>(words, rows);
        }
        points::<F>(words.remainder(), rows.into_remainder());
    });
}

impl Reals for MultivariateNormalPlan {}
impl Reals for DirichletPlan {}
impl Reals for SpherePlan {}
