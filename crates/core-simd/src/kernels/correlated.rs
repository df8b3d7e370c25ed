//! The kernel of the multivariate normal.

use lanefill_core_scalar::base::interrupt;
use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::laws::multivariate_normal::{BAND, Factor, MultivariateNormalPlan};
use lanefill_core_scalar::methods::ziggurat::NORMAL;
use lanefill_core_scalar::points::law::OfNormals;

use super::adapt::Reals;
use super::pairs::{load_pairs, store_zipped};
use super::prelude::*;
use super::ziggurat;
use crate::backend::Vectors;

/// The fewest rows in a block, which share one trip of a large factor from memory.
pub(super) const ROWS: usize = 64;

/// One band of `N` rows, as a vector each: its start, plus each column times that column's normal. The rows share the
/// loads of the columns, and hide each other's latency. A store may run on into the next row.
#[inline(always)]
fn band_of_rows<V: Double, const N: usize>(
    columns: &[[f64; BAND]],
    start: impl Fn(usize) -> V,
    (normals, inputs): (&[f64], usize),
    (out, dim): (&mut [f64], usize),
) {
    let (mut rows, mut sums): ([&[f64]; N], _) = ([&[]; N], [V::of(0.0); N]);
    for row in 0..N {
        (rows[row], sums[row]) = (&normals[row * inputs..][..columns.len()], start(row));
    }
    for j in 0..columns.len() {
        let column = V::load(&columns[j]);
        for row in 0..N {
            sums[row] = column.fma(V::splat(rows[row][j]), sums[row]);
        }
    }
    for (row, sum) in sums.into_iter().enumerate() {
        sum.store(&mut out[row * dim..]);
    }
}

#[inline(always)]
fn band_of_all<V: Double>(
    columns: &[[f64; BAND]],
    start: impl Fn(usize) -> V + Copy,
    (normals, inputs): (&[f64], usize),
    (out, dim): (&mut [f64], usize),
) {
    let rows = normals.len() / inputs;
    for row in (0..rows / 4).map(|four| 4 * four) {
        band_of_rows::<V, 4>(
            columns,
            #[inline(always)]
            |i| start(row + i),
            (&normals[row * inputs..], inputs),
            (&mut out[row * dim..], dim),
        );
    }
    for row in rows / 4 * 4..rows {
        band_of_rows::<V, 1>(
            columns,
            #[inline(always)]
            |_| start(row),
            (&normals[row * inputs..], inputs),
            (&mut out[row * dim..], dim),
        );
    }
}

/// Two coordinates would leave most of a band empty, so each has a vector of its own.
#[inline(always)]
fn correlate_pairs<V: Double<Bits: Zip>>(
    [mean, first, second]: [[f64; BAND]; 3],
    means: &[f64],
    normals: &[f64],
    rows: &mut [f64],
) {
    for (i, part) in rows.chunks_mut(2 * V::LANES).enumerate() {
        let [left, right] = match means {
            [] => [V::of(mean[0]).bits(), V::of(mean[1]).bits()],
            _ => load_pairs(cast_slice(&means[2 * V::LANES * i..])),
        };
        let [a, b] = load_pairs::<V::Bits>(cast_slice(&normals[2 * V::LANES * i..]));
        let (a, b) = (V::with_bits(a), V::with_bits(b));
        let x = V::of(first[0]).fma(a, V::with_bits(left));
        let y = V::of(second[1]).fma(b, V::of(first[1]).fma(a, V::with_bits(right)));
        store_zipped([x.bits(), y.bits()], cast_slice_mut(part));
    }
}

/// Turns rows of normals into rows of values. `means` is empty unless each row has its own.
pub(crate) fn correlate(cpu: Cpu, factor: &Factor, means: &[f64], normals: &[f64], out: &mut [f64]) {
    let Factor { inputs, dim, ref bands } = *factor;
    if let (&[mean, first, second @ [0.0, ..]], 2) = (&bands[0][..], dim) {
        return simd!(cpu, [F], correlate_pairs::<F>([mean, first, second], means, normals, out));
    }
    simd!(cpu, [S], {
        type E = <S as Vectors>::Eight;
        // From the last band back, so that what runs on into a row is overwritten.
        for (b, band) in bands.iter().enumerate().rev() {
            if b % 64 == 63 {
                interrupt::poll();
            }
            let (mean, columns, from, to) =
                (E::load(&band[0]), &band[1..], (normals, inputs), (&mut out[b * BAND..], dim));
            match (means, columns.len()) {
                // With constants, the loop over one full band unrolls.
                ([], BAND) if inputs == BAND && dim == BAND => band_of_all(
                    &columns[..BAND],
                    #[inline(always)]
                    |_| mean,
                    (normals, BAND),
                    (to.0, BAND),
                ),
                ([], _) => band_of_all(
                    columns,
                    #[inline(always)]
                    |_| mean,
                    from,
                    to,
                ),
                _ => band_of_all(
                    columns,
                    #[inline(always)]
                    |row| E::load(&means[row * dim + b * BAND..]),
                    from,
                    to,
                ),
            }
        }
    });
}

impl Kernel<f64> for MultivariateNormalPlan<'_> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let mut scratch = Scratch::new();
        let normals = scratch.zeroed(out.len());
        ziggurat::standard(cpu, &NORMAL, feed, normals);
        correlate(cpu, &self.factor, rest(self.means.unwrap_or_default(), call.element), normals, out);
        Ok(())
    }

    fn block(&self) -> usize {
        wide_block(self.factor.dim)
    }

    fn of_normals(&self) -> Option<OfNormals> {
        self.factor_for_points().cloned().map(OfNormals::Linear)
    }
}

/// The block of a law whose long rows are quicker together. Only short ones stay on the stack.
pub(super) fn wide_block(dim: usize) -> usize {
    if dim > ROWS { (ROWS * dim).min(1 << 20) } else { BLOCK }
}

impl Reals for MultivariateNormalPlan<'_> {}
