//! The kernel of the multivariate normal.

use lanefill_core_scalar::laws::multivariate_normal::{BAND, MultivariateNormalPlan};
use lanefill_core_scalar::ziggurat::NORMAL;

use super::adapt::Reals;
use super::pairs::{load_pairs, store_zipped};
use super::prelude::*;
use super::ziggurat;
use crate::backend::Vectors;

/// A band of coordinates is one vector: its means, plus each column of L times that column's normal.
/// Bands run from the last, so each normal is overwritten after its last use. `ROWS` rows share the
/// loads of L and hide each other's latency. `means` is empty unless each row has its own.
#[inline(always)]
fn correlate<V: Double, const ROWS: usize>(
    law: &MultivariateNormalPlan<'_>,
    means: &[f64],
    rows: &mut [f64],
) {
    let dim = law.dim;
    for (b, band) in law.bands.iter().enumerate().rev() {
        let (mean, columns) = (V::load(&band[0]), &band[1..]);
        let mut normals: [&[f64]; ROWS] = [&[]; ROWS];
        for row in 0..ROWS {
            normals[row] = &rows[row * dim..][..columns.len()];
        }
        let mut sums = [mean; ROWS];
        if !means.is_empty() {
            for row in 0..ROWS {
                sums[row] = V::load(&means[row * dim + b * BAND..]);
            }
        }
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
fn correlate_pairs<V: Double<Bits: Zip>>(
    [mean, first, second]: [[f64; BAND]; 3],
    means: &[f64],
    rows: &mut [f64],
) {
    for (i, part) in rows.chunks_mut(2 * V::LANES).enumerate() {
        let [left, right] = match means {
            [] => [V::of(mean[0]).bits(), V::of(mean[1]).bits()],
            _ => load_pairs(cast_slice(&means[2 * V::LANES * i..])),
        };
        let [a, b] = load_pairs::<V::Bits>(cast_slice(part));
        let (a, b) = (V::with_bits(a), V::with_bits(b));
        let x = V::of(first[0]).fma(a, V::with_bits(left));
        let y = V::of(second[1]).fma(b, V::of(first[1]).fma(a, V::with_bits(right)));
        store_zipped([x.bits(), y.bits()], cast_slice_mut(part));
    }
}

impl Kernel<f64> for MultivariateNormalPlan<'_> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        ziggurat::standard(cpu, &NORMAL, feed, out);
        let (dim, means) = (self.dim, rest(self.means.unwrap_or_default(), call.element));
        if let [mean, first, second] = self.bands[0][..] {
            simd!(cpu, correlate_pairs::<F>([mean, first, second], means, out));
            return Ok(());
        }
        simd!(cpu, {
            let fours = out.len() - out.len() % (4 * dim);
            for first in (0..fours).step_by(4 * dim) {
                correlate::<<S as Vectors>::Eight, 4>(self, rest(means, first), &mut out[first..][..4 * dim]);
            }
            for first in (fours..out.len()).step_by(dim) {
                correlate::<<S as Vectors>::Eight, 1>(self, rest(means, first), &mut out[first..][..dim]);
            }
        });
        Ok(())
    }
}

impl Reals for MultivariateNormalPlan<'_> {}
