//! Cholesky's method with pivoting, which is stable for singular matrices too. Reflections then undo the pivoting. For a
//! definite matrix the two give the usual Cholesky factor.

use super::{Rows, triangular};
use crate::base::interrupt::poll;

/// An L with L·Lᵀ = `cov`, if no entry is then off by more than `tolerance`. Each coordinate is measured in
/// units of its `sd`, and a pivot up to `least_pivot` counts as 0.
pub fn factor(cov: &[&[f64]], sd: &[f64], tolerance: f64, least_pivot: f64) -> Option<Rows> {
    let dim = cov.len();
    if sd.iter().any(|sd| sd.is_nan()) {
        return None;
    }
    let correlation = |i: usize, j: usize| if cov[i][j] == 0.0 { 0.0 } else { cov[i][j] / sd[i] / sd[j] };
    let entry = |i, j| {
        let (below, above) = (correlation(i, j), correlation(j, i));
        (below.abs() <= 1.0 + tolerance && (below - above).abs() <= tolerance).then_some(below)
    };
    let row = |i| {
        poll();
        (0..=i).map(|j| entry(i, j)).collect()
    };
    let mut rest: Rows = (0..dim).map(row).collect::<Option<_>>()?;
    let (mut factor, mut live): (Rows, Vec<usize>) = (vec![Vec::new(); dim], (0..dim).collect());
    loop {
        let (columns, done) = panel(&rest, least_pivot);
        if columns.is_empty() {
            break;
        }
        for (place, &i) in live.iter().enumerate() {
            factor[i].extend(columns.iter().map(|column| column[place] * sd[i]));
        }
        keep_live(&mut live, &done);
        subtract(&mut rest, columns, &done);
    }
    let rank = dim - live.len();
    factor.iter_mut().for_each(|row| row.resize(rank, 0.0));
    rest.iter().flatten().all(|entry| entry.abs() <= tolerance).then(|| triangular(factor))
}

/// The most columns that are found before the rest of the matrix is brought up to date, in one trip through memory.
const PANEL: usize = 32;

/// The next columns of the factor of a lower triangle, and which rows were their pivots.
fn panel(rest: &Rows, least_pivot: f64) -> (Rows, Vec<bool>) {
    let len = rest.len();
    let (mut columns, mut done) = (Rows::new(), vec![false; len]);
    let mut diagonal: Vec<f64> = (0..len).map(|i| rest[i][i]).collect();
    while columns.len() < PANEL {
        let largest = (0..len)
            .filter(|&i| !done[i])
            .reduce(|best, i| if diagonal[i] > diagonal[best] { i } else { best });
        let Some(pivot) = largest.filter(|&i| diagonal[i] > least_pivot) else { break };
        let mut column: Vec<f64> = (0..len).map(|i| rest[i.max(pivot)][i.min(pivot)]).collect();
        for earlier in &columns {
            column.iter_mut().zip(earlier).for_each(|(entry, other)| *entry -= earlier[pivot] * other);
        }
        let root = diagonal[pivot].sqrt();
        for ((entry, square), &done) in column.iter_mut().zip(&mut diagonal).zip(&done) {
            *entry = if done { 0.0 } else { *entry / root };
            *square -= *entry * *entry;
        }
        done[pivot] = true;
        columns.push(column);
    }
    (columns, done)
}

fn keep_live<T>(items: &mut Vec<T>, done: &[bool]) {
    let mut done = done.iter();
    items.retain(|_| done.next() == Some(&false));
}

/// Drops the pivots' rows and columns, and takes each column's products from the others, in order.
fn subtract(rest: &mut Rows, mut columns: Rows, done: &[bool]) {
    keep_live(rest, done);
    columns.iter_mut().for_each(|column| keep_live(column, done));
    columns.resize(columns.len().next_multiple_of(4), vec![0.0; rest.len()]);
    for (i, row) in rest.iter_mut().enumerate() {
        poll();
        keep_live(row, done);
        for [a, b, c, d] in columns.as_chunks().0 {
            let own = [a[i], b[i], c[i], d[i]];
            for (entry, (((a, b), c), d)) in row.iter_mut().zip(a.iter().zip(b).zip(c).zip(d)) {
                *entry = *entry - own[0] * a - own[1] * b - own[2] * c - own[3] * d;
            }
        }
    }
}
