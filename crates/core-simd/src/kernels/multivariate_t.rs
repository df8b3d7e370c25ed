//! The kernel of the multivariate t: a pass for the normals, one for the rows' gammas, and one that joins them.

use lanefill_core_scalar::general::copula::widening;
use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::laws::multivariate_normal::BAND;
use lanefill_core_scalar::laws::multivariate_t::{MultivariateTPlan, multiplier};
use lanefill_core_scalar::points::law::OfNormals;

use super::adapt::Reals;
use super::prelude::*;
use super::{correlated, gamma};
use crate::backend::Vectors;

/// Writes each row of correlated normals times its multiplier, plus the mean.
fn scale_and_shift(cpu: Cpu, law: &MultivariateTPlan, multipliers: &[f64], normals: &[f64], out: &mut [f64]) {
    let dim = law.dim();
    let (means, _) = law.mean.as_chunks::<BAND>();
    simd!(cpu, [S], {
        type E = <S as Vectors>::Eight;
        // A row's last store may run on into the next rows, which then overwrite it.
        for (row, &multiplier) in multipliers.iter().enumerate() {
            for (band, mean) in means.iter().enumerate() {
                let first = row * dim + band * BAND;
                E::load(&normals[first..]).fma(E::splat(multiplier), E::load(mean)).store(&mut out[first..]);
            }
        }
    });
}

/// Turns points into rows of values, and overwrites the points. A point has standard normals, and then a chi-square
/// over df if the law takes one.
pub(super) fn of_points(cpu: Cpu, law: &MultivariateTPlan, points: &mut [f64], out: &mut [f64]) {
    let dim = law.dim();
    let mut multiplier_scratch = Scratch::new();
    let multipliers = multiplier_scratch.zeroed(out.len() / dim);
    if law.takes_chi_square() {
        for (row, multiplier) in multipliers.iter_mut().enumerate() {
            let first = row * (dim + 1);
            *multiplier = widening(points[first + dim]);
            points.copy_within(first..first + dim, row * dim);
        }
    } else {
        multipliers.fill(1.0);
    }
    let mut normal_scratch = Scratch::new();
    let normals = normal_scratch.zeroed(out.len());
    correlated::correlate(cpu, &law.normals.factor, &[], &points[..out.len()], normals);
    scale_and_shift(cpu, law, multipliers, normals, out);
}

impl Kernel<f64> for MultivariateTPlan {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let mut word_scratch = Scratch::new();
        let words = feed.words(cpu, out.len(), &mut word_scratch);
        let mut normal_scratch = Scratch::new();
        let normals = normal_scratch.zeroed(out.len());
        self.normals.kernel(cpu, call, Feed::Words(words), normals)?;

        let mut key_scratch = Scratch::new();
        let keys = key_scratch.zeroed(out.len() / self.dim());
        keys.iter_mut().zip(words.iter().step_by(self.dim())).for_each(|(key, &word)| *key = word);
        map!(cpu, [W], &mut *keys, |_, key| extra(key, Purpose::Second, 0));

        let shape = self.shape();
        let mut multiplier_scratch = Scratch::new();
        let multipliers = multiplier_scratch.zeroed(keys.len());
        for (keys, factors) in keys.chunks(BLOCK).zip(multipliers.chunks_mut(BLOCK)) {
            gamma::factors(cpu, Param::Same(shape), Param::Same(1.0), keys, factors);
        }
        let mut boost_scratch = Scratch::new();
        let boosts = &*gamma::boosts(cpu, Param::Same(shape), keys, &mut boost_scratch);
        map!(cpu, [F], &mut *multipliers, |i, factor| multiplier(shape, factor, gamma::boost_at(boosts, i)));

        scale_and_shift(cpu, self, multipliers, normals, out);
        Ok(())
    }

    fn block(&self) -> usize {
        Kernel::<f64>::block(&self.normals)
    }

    fn of_normals(&self) -> Option<OfNormals> {
        Some(OfNormals::Student(self.clone()))
    }
}

impl Reals for MultivariateTPlan {}
