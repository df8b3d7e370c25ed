//! Large matrices, one at a time, with neighbouring columns in the lanes.
//!
//! The triangle B is drawn into the output, U is built in panels as R is, and UᵀU then overwrites B. Each product is
//! made a *tile* at a time: the part of a panel that lies in a *strip* of rows. A tile's sums stay in registers.

use std::ops::Range;

use lanefill_core_scalar::base::interrupt;
use lanefill_core_scalar::methods::bartlett::{
    BartlettPlan, Form, PANEL, Panels, correlation, length, poll_at_line, solved,
};
use lanefill_core_scalar::methods::ziggurat::NORMAL;

use crate::backend::Vectors;
use crate::kernels::prelude::*;
use crate::kernels::ziggurat;

/// The number of rows in a strip. It divides [`PANEL`].
const STRIP: usize = 4;

/// One row of a panel.
type Line = [f64; PANEL];

/// Fills matrices, given the diagonals of their triangles: the first entry of every one, then the second, and so on.
pub(super) fn fill(cpu: Cpu, law: &BartlettPlan, words: &[u64], diagonals: &[f64], out: &mut [f64]) {
    let order = law.order();
    let size = order * order;
    let count = diagonals.len() / order;
    let height = order.next_multiple_of(PANEL);
    let mut panel_scratch = Scratch::new();
    let (panels, _) = panel_scratch.zeroed(height * height).as_chunks_mut::<PANEL>();
    let mut strip_scratch = Scratch::new();
    let (strip, _) = strip_scratch.zeroed(height * STRIP).as_chunks_mut::<STRIP>();
    for (index, (words, matrix)) in words.chunks_exact(size).zip(out.chunks_exact_mut(size)).enumerate() {
        for row in 0..order {
            poll_at_line(row);
            let above = row * order + row + 1..(row + 1) * order;
            matrix[row * order + row] = diagonals[row * count + index];
            ziggurat::standard(cpu, &NORMAL, Feed::Words(&words[above.clone()]), &mut matrix[above]);
        }
        simd!(cpu, [S], {
            type E = <S as Vectors>::Eight;
            match &law.form {
                Form::Product(factor) => multiply::<E>(order, matrix, factor, strip, panels),
                Form::Quotient(factor) => solve::<E>(order, matrix, factor, strip, panels),
                Form::UnitColumns => normalise_columns::<E>(order, matrix, panels),
            }
            square::<E>(order, panels, matches!(law.form, Form::UnitColumns), matrix);
        });
    }
}

/// The first row of each strip.
#[inline(always)]
fn strips(order: usize) -> impl DoubleEndedIterator<Item = usize> {
    (0..order.div_ceil(STRIP)).map(
        #[inline(always)]
        |strip| strip * STRIP,
    )
}

/// The panels in which a strip has entries on or above the diagonal.
#[inline(always)]
fn panels_from(top: usize, order: usize) -> Range<usize> {
    top / PANEL..order.div_ceil(PANEL)
}

/// Looks for an interruption if a strip is enough work for that to cost nothing.
#[inline(always)]
fn poll_at_strip(order: usize) {
    if order >= 128 {
        interrupt::poll();
    }
}

/// Copies a strip of B, column by column from its first row's diagonal on. What is outside the triangle becomes 0.
#[inline(always)]
fn copy_strip(order: usize, triangle: &[f64], top: usize, strip: &mut [[f64; STRIP]]) {
    strip[top..].fill([0.0; STRIP]);
    for row in top..order.min(top + STRIP) {
        for (column, &entry) in strip[row..].iter_mut().zip(&triangle[row * order + row..(row + 1) * order]) {
            column[row - top] = entry;
        }
    }
}

/// For each row of a tile, the sum of the lines times that row's weights, from the last line to the first. A row's
/// weight for line k is `weights[k][offset + row]`.
#[inline(always)]
fn weighted_sums<V: Double, const N: usize>(
    lines: &[Line],
    weights: &[[f64; N]],
    offset: usize,
) -> [V; STRIP] {
    assert!(offset <= N - STRIP);
    let weights = &weights[..lines.len()];
    let mut sums = [V::of(0.0); STRIP];
    for k in (0..lines.len()).rev() {
        let line = V::load(&lines[k]);
        for (row, sum) in sums.iter_mut().enumerate() {
            *sum = V::splat(weights[k][offset + row]).fma(line, *sum);
        }
    }
    sums
}

/// Writes U = B·R.
#[inline(always)]
fn multiply<V: Double>(
    order: usize,
    triangle: &[f64],
    factor: &Panels,
    strip: &mut [[f64; STRIP]],
    panels: &mut [Line],
) {
    for top in strips(order) {
        poll_at_strip(order);
        copy_strip(order, triangle, top, strip);
        for panel in panels_from(top, order) {
            let start = panel * factor.height;
            let end = order.min((panel + 1) * PANEL);
            let sums = weighted_sums::<V, STRIP>(&factor.lines[start + top..start + end], &strip[top..], 0);
            for (row, sum) in sums.into_iter().enumerate() {
                sum.store(&mut panels[start + top + row]);
            }
        }
    }
}

/// Writes U = B⁻¹·R, from the last row to the first.
#[inline(always)]
fn solve<V: Double>(
    order: usize,
    triangle: &[f64],
    factor: &Panels,
    strip: &mut [[f64; STRIP]],
    panels: &mut [Line],
) {
    for top in strips(order).rev() {
        poll_at_strip(order);
        copy_strip(order, triangle, top, strip);
        let below = top + STRIP;
        for panel in panels_from(top, order) {
            let start = panel * factor.height;
            let end = order.min((panel + 1) * PANEL).max(below);
            let mut sums = weighted_sums::<V, STRIP>(&panels[start + below..start + end], &strip[below..], 0);
            // Each row of the tile is a term of the rows above it.
            for row in (0..STRIP).rev() {
                let weights = strip[top + row];
                let line =
                    solved(V::load(&factor.lines[start + top + row]), sums[row], V::splat(weights[row]));
                line.store(&mut panels[start + top + row]);
                for above in 0..row {
                    sums[above] = V::splat(weights[above]).fma(line, sums[above]);
                }
            }
        }
    }
}

/// Writes U: B with its columns scaled to length 1.
#[inline(always)]
fn normalise_columns<V: Double>(order: usize, triangle: &[f64], panels: &mut [Line]) {
    let height = order.next_multiple_of(PANEL);
    for (panel, lines) in panels.chunks_exact_mut(height).enumerate() {
        poll_at_strip(order);
        let left = panel * PANEL;
        let end = order.min(left + PANEL);
        let mut squares = V::of(0.0);
        for row in (0..end).rev() {
            let mut line = V::load(&triangle[row * order + left..row * order + end]);
            if row > left {
                let columns = V::load(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
                let is_below_diagonal = columns.less(V::splat((row - left) as f64));
                line = V::select(is_below_diagonal, V::of(0.0), line);
            }
            squares = line.fma(line, squares);
            line.store(&mut lines[row]);
        }
        let lengths = length(squares);
        for line in &mut lines[..end] {
            (V::load(line) / lengths).store(line);
        }
    }
}

/// Writes UᵀU. Each tile is stored along its rows, and again down the columns of its mirror image.
#[inline(always)]
fn square<V: Double>(order: usize, panels: &[Line], is_correlation: bool, matrix: &mut [f64]) {
    let height = order.next_multiple_of(PANEL);
    for top in strips(order) {
        poll_at_strip(order);
        let bottom = order.min(top + STRIP);
        let weights = &panels[top / PANEL * height..];
        for panel in panels_from(top, order) {
            let left = panel * PANEL;
            let end = order.min(left + PANEL);
            let sums = weighted_sums::<V, PANEL>(&panels[panel * height..][..bottom], weights, top % PANEL);
            let mut tile = [[0.0; PANEL]; STRIP];
            for (line, sum) in tile.iter_mut().zip(sums) {
                (if is_correlation { correlation(sum) } else { sum }).store(line);
            }
            for (row, line) in (top..bottom).zip(&tile) {
                V::load(line).store(&mut matrix[row * order + left..row * order + end]);
            }
            // Only the last strip can be short, and it has no columns to its right.
            for column in left.max(bottom)..end {
                let mirror = &mut matrix[column * order + top..][..STRIP];
                for (slot, line) in mirror.iter_mut().zip(&tile) {
                    *slot = line[column % PANEL];
                }
            }
        }
        if is_correlation {
            for row in top..bottom {
                matrix[row * order + row] = 1.0;
            }
        }
    }
}
