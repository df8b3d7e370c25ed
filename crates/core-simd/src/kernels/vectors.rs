//! Kernels of the Dirichlet law, the sphere and the ball.

use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::laws::dirichlet::{DirichletPlan, DirichletRows, level, normalise};
use lanefill_core_scalar::laws::sphere::{SpherePlan, planar, shrink, spatial};
use lanefill_core_scalar::methods::ziggurat::{EXPONENTIAL, NORMAL};

use super::adapt::Reals;
use super::pairs::store_zipped;
use super::prelude::*;
use super::{gamma, ziggurat};
use crate::backend::MAX_LANES;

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

/// Runs a step on each row and its index. Short rows get a known length, so that the compiler puts several in a vector.
#[inline(always)]
fn each_row(cpu: Cpu, dim: usize, rows: &mut [f64], step: impl Fn(usize, &mut [f64])) {
    #[inline(always)]
    fn short<const DIM: usize>(rows: &mut [f64], step: impl Fn(usize, &mut [f64])) {
        for (i, row) in rows.as_chunks_mut::<DIM>().0.iter_mut().enumerate() {
            step(i, row);
        }
    }
    simd!(
        cpu,
        [],
        match dim {
            2 => short::<2>(rows, step),
            3 => short::<3>(rows, step),
            4 => short::<4>(rows, step),
            _ => {
                for (i, row) in rows.chunks_exact_mut(dim).enumerate() {
                    step(i, row);
                }
            }
        }
    );
}

/// Rows of Dirichlet shares, given the shape of each value.
fn shares(cpu: Cpu, dim: usize, shapes: &[f64], feed: Feed<'_>, out: &mut [f64]) {
    let mut word_scratch = Scratch::new();
    let words = feed.words(cpu, out.len(), &mut word_scratch);
    for ((shapes, words), out) in shapes.chunks(BLOCK).zip(words.chunks(BLOCK)).zip(out.chunks_mut(BLOCK)) {
        gamma::factors(cpu, Param::Each(shapes), Param::Same(1.0), words, out);
    }
    let mut boost_scratch = Scratch::new();
    let boosts = gamma::boosts(cpu, Param::Each(shapes), words, &mut boost_scratch);
    if !boosts.is_empty() {
        each_row(
            cpu,
            dim,
            boosts,
            #[inline(always)]
            |_, row| level(row),
        );
        gamma::apply_boosts(cpu, boosts, out);
    }
    each_row(
        cpu,
        dim,
        out,
        #[inline(always)]
        |_, row| normalise(row),
    );
}

impl Kernel<f64> for DirichletPlan {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let mut scratch = Scratch::new();
        let shapes = scratch.zeroed(out.len());
        repeat(&self.alpha, shapes);
        shares(cpu, self.alpha.len(), shapes, feed, out);
        Ok(())
    }
}

impl Kernel<f64> for DirichletRows<'_> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        shares(cpu, self.dim, &self.alpha[call.element..][..out.len()], feed, out);
        Ok(())
    }
}

impl Kernel<f64> for SpherePlan {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let (Self { dim, is_solid }, mut scratch) = (*self, Scratch::new());
        match dim {
            2 => sweep!(cpu, [S, F, W], feed, cast_slice_mut(out), 1, |[a, b], _, part| {
                let [x, y] = planar::<F>(W::unzip(a, b), is_solid);
                store_zipped([x.bits(), y.bits()], part);
            }),
            3 if is_solid => globe::<true>(cpu, feed.words(cpu, out.len(), &mut scratch), out),
            3 => globe::<false>(cpu, feed.words(cpu, out.len(), &mut scratch), out),
            _ if is_solid => {
                let (words, mut key_scratch, mut e_scratch) =
                    (feed.words(cpu, out.len(), &mut scratch), Scratch::new(), Scratch::new());
                let (keys, e) = (key_scratch.zeroed(out.len() / dim), e_scratch.zeroed(out.len() / dim));
                keys.iter_mut().zip(words.iter().step_by(dim)).for_each(|(key, &word)| *key = word);
                map!(cpu, [W], &mut *keys, |_, key| extra(key, Purpose::Second, 0));
                ziggurat::standard(cpu, &EXPONENTIAL, Feed::Words(keys), e);
                ziggurat::standard(cpu, &NORMAL, Feed::Words(words), out);
                each_row(
                    cpu,
                    dim,
                    out,
                    #[inline(always)]
                    |i, row| shrink(row, e[i]),
                );
            }
            _ => {
                ziggurat::standard(cpu, &NORMAL, feed, out);
                each_row(
                    cpu,
                    dim,
                    out,
                    #[inline(always)]
                    |_, row| shrink(row, 0.0),
                );
            }
        }
        Ok(())
    }
}

fn globe<const SOLID: bool>(cpu: Cpu, words: &[u64], out: &mut [f64]) {
    #[inline(always)]
    fn points<V: Double, const SOLID: bool>(words: &[[u64; 3]], out: &mut [[f64; 3]]) {
        let [mut a, mut b, mut c] = [[0; MAX_LANES]; 3];
        for (lane, row) in words.iter().enumerate() {
            [a[lane], b[lane], c[lane]] = *row;
        }
        let [x, y, z] = spatial::<V>([Lanes::load(&a), Lanes::load(&b), Lanes::load(&c)], SOLID);
        let (x, y, z) = (to_array(x), to_array(y), to_array(z));
        for (lane, row) in out.iter_mut().enumerate() {
            *row = [x[lane], y[lane], z[lane]];
        }
    }
    simd!(cpu, [F], {
        let (mut words, mut rows) =
            (words.as_chunks().0.chunks_exact(F::LANES), out.as_chunks_mut().0.chunks_exact_mut(F::LANES));
        for (words, rows) in words.by_ref().zip(rows.by_ref()) {
            points::<F, SOLID>(words, rows);
        }
        points::<F, SOLID>(words.remainder(), rows.into_remainder());
    });
}

impl Reals for DirichletPlan {}
impl Reals for DirichletRows<'_> {}
impl Reals for SpherePlan {}
