//! The kernel of a copula: a pass for the normals, one for their tails, and one for each law's column.

use lanefill_core_scalar::general::copula::{CopulaPlan, widening};
use lanefill_core_scalar::points::law::OfNormals;
use lanefill_core_scalar::quantile::key::{OfWord, Signed};
use lanefill_core_scalar::quantile::latent::Latent;

use super::prelude::*;
use super::table::{by_pieces, quantiles, to_integers};

/// Turns rows of correlated normals into the laws' values. For a finite df, `words` has the bits of one for each row.
pub fn finish(cpu: Cpu, law: &CopulaPlan, words: &mut [f64], rows: &mut [f64]) -> Result<(), Error> {
    let (dim, latent) = (law.laws.len(), &*law.latent);
    if let Some(mixer) = &law.mixer {
        quantiles(cpu, mixer, OfWord::RANDOM, words)?;
        cpu.accelerate(
            #[inline(always)]
            || {
                words.iter_mut().for_each(
                    #[inline(always)]
                    |x| *x = widening(*x),
                )
            },
        );
        rows.chunks_mut(dim).zip(&*words).for_each(|(row, factor)| row.iter_mut().for_each(|z| *z *= factor));
    }
    for values in rows.chunks_mut(LONG_BLOCK) {
        simd!(
            cpu,
            [F, W],
            by_pieces::<F>(
                &latent.pieces,
                values,
                #[inline(always)]
                |t| (Latent::reciprocal(F::with_bits(t)), W::of(0)),
                #[inline(always)]
                |y, t| (Latent::signed(y, -F::with_bits(t)), !y.equals(y)),
                #[inline(always)]
                |t| latent.tail(f64::from_bits(t)),
            )
        );
    }
    by_columns(dim, rows, |j, column| quantiles(cpu, &law.laws[j], Signed, column))
}

/// Changes each column of some rows, given its index and a copy in one piece.
pub(super) fn by_columns(
    dim: usize,
    rows: &mut [f64],
    change: impl Fn(usize, &mut [f64]) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut scratch = Scratch::new();
    let column = scratch.zeroed(rows.len() / dim);
    for j in 0..dim {
        column.iter_mut().zip(rows.chunks_exact(dim)).for_each(|(x, row)| *x = row[j]);
        change(j, column)?;
        column.iter().zip(rows.chunks_exact_mut(dim)).for_each(|(&x, row)| row[j] = x);
    }
    Ok(())
}

impl Kernel<f64> for CopulaPlan {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let (dim, mut word_scratch, mut key_scratch) = (self.laws.len(), Scratch::new(), Scratch::new());
        let words = feed.words(cpu, out.len(), &mut word_scratch);
        self.normals.kernel(cpu, call, Feed::Words(words), out)?;
        let keys = key_scratch.zeroed(if self.mixer.is_some() { out.len() / dim } else { 0 });
        keys.iter_mut().zip(words.iter().step_by(dim)).for_each(|(key, &word)| *key = word);
        map!(cpu, [W], &mut *keys, |_, key| extra(key, Purpose::Second, 0));
        finish(cpu, self, cast_slice_mut(keys), out)
    }

    fn block(&self) -> usize {
        Kernel::<f64>::block(&self.normals)
    }

    fn of_normals(&self) -> Option<OfNormals> {
        Some(OfNormals::Copula(self.clone()))
    }
}

impl Kernel<f32> for CopulaPlan {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        let mut scratch = Scratch::new();
        let values: &mut [f64] = scratch.zeroed(out.len());
        self.kernel(cpu, call, feed, values).map(|()| self.narrow(values, out))
    }
}

impl Kernel<i64> for CopulaPlan {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [i64]) -> Result<(), Error> {
        let counts = cast_slice_mut(out);
        Kernel::<f64>::kernel(self, cpu, call, feed, counts).map(|()| to_integers(cpu, counts))
    }
}
