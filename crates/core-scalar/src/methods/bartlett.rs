//! Random matrices from Bartlett's triangle: the Wishart law, its inverse, and LKJ correlations.
//!
//! The triangle B is upper-triangular. It has standard normals above its diagonal, and the roots of chi-squares on it.
//! Each entry comes from the word at its own place in the matrix, and the words below the diagonal are not read. A
//! [`Form`] turns B into another upper triangle U, and the draw is UᵀU.
//!
//! Every sum is a chain of fused multiply-adds that starts from +0 and takes its terms from the last to the first.
//! That has two uses:
//!
//! - A kernel may start a sum early, among the zeros below a diagonal. Those terms leave it at +0.
//! - With finite factors, such a chain may overflow, but never gives NaN.

use std::fmt;
use std::sync::Arc;

use crate::Error;
use crate::base::interrupt;
use crate::base::limits::{FINITE, Limits, MODERATE, check_count};
use crate::law::convert::Reals;
use crate::law::{Call, Layout, Reference};
use crate::methods::steps::standard_gamma::{Cube, boosted};
use crate::methods::ziggurat::NORMAL;
use crate::numeric::covariance::cholesky;
use crate::numeric::lanes::Double;
use crate::quantile::Describe;

/// The most rows of a matrix. Its values then make the longest row that any law has.
pub const MAX_ORDER: u64 = 4096;
/// The number of columns in a panel.
pub const PANEL: usize = 8;

/// An upper triangle, cut into panels of columns. A panel has a line for each row of the matrix, padded with zeros.
#[derive(Clone)]
pub struct Panels {
    /// The number of lines in a panel: the number of rows, rounded up to whole panels.
    pub height: usize,
    /// The panels, one after another.
    pub lines: Arc<[[f64; PANEL]]>,
}

impl Panels {
    /// The transpose of a lower triangle.
    fn of_lower(lower: &[Vec<f64>]) -> Self {
        let height = lower.len().next_multiple_of(PANEL);
        let mut lines = vec![[0.0; PANEL]; height * height / PANEL];
        for (column, entries) in lower.iter().enumerate() {
            interrupt::poll();
            for (row, &entry) in entries.iter().enumerate().take(column + 1) {
                lines[column / PANEL * height + row][column % PANEL] = entry;
            }
        }
        Self { height, lines: lines.into() }
    }

    #[inline(always)]
    fn at(&self, row: usize, column: usize) -> f64 {
        self.lines[column / PANEL * self.height + row][column % PANEL]
    }
}

/// How U comes from B. R is the upper triangle for which RᵀR is the scale matrix.
#[derive(Clone)]
pub enum Form {
    /// U = B·R, for the Wishart law.
    Product(Panels),
    /// U = B⁻¹·R, for the inverse Wishart law. B's diagonal is held as its reciprocals.
    Quotient(Panels),
    /// U is B with its columns scaled to length 1, for the LKJ law.
    UnitColumns,
}

/// The plan of a law of matrices.
#[derive(Clone)]
pub struct BartlettPlan {
    /// For each entry of B's diagonal, half the degrees of freedom of its chi-square.
    pub shapes: Arc<[f64]>,
    /// Whether any shape is below 1.
    pub is_boosted: bool,
    /// How U comes from B.
    pub form: Form,
}

impl BartlettPlan {
    /// The plan of the Wishart law.
    pub(crate) fn wishart(df: f64, scale: &[&[f64]], tol: Option<f64>) -> Result<Self, Error> {
        let factor = checked_factor(df, scale, tol)?;
        let shapes = (0..scale.len()).map(|row| (df - row as f64) / 2.0);
        Ok(Self::new(shapes, Form::Product(factor)))
    }

    /// The plan of the inverse Wishart law. With the shapes in this order, B·Bᵀ is a standard Wishart matrix.
    pub(crate) fn inverse_wishart(df: f64, scale: &[&[f64]], tol: Option<f64>) -> Result<Self, Error> {
        let factor = checked_factor(df, scale, tol)?;
        let shapes = (0..scale.len()).rev().map(|rows_below| (df - rows_below as f64) / 2.0);
        Ok(Self::new(shapes, Form::Quotient(factor)))
    }

    /// The plan of the LKJ law: the correlations of a standard Wishart matrix with df = 2·eta + order − 1.
    pub(crate) fn lkj(order: u64, eta: f64) -> Result<Self, Error> {
        check_count("dim", order, 1, MAX_ORDER)?;
        MODERATE.check("eta", eta)?;
        let shapes = (0..order).rev().map(|rows_below| eta + rows_below as f64 / 2.0);
        Ok(Self::new(shapes, Form::UnitColumns))
    }

    fn new(shapes: impl Iterator<Item = f64>, form: Form) -> Self {
        let shapes: Arc<[f64]> = shapes.collect();
        let is_boosted = shapes.iter().any(|&shape| shape < 1.0);
        Self { shapes, is_boosted, form }
    }

    /// The number of rows of a matrix.
    #[inline(always)]
    pub fn order(&self) -> usize {
        self.shapes.len()
    }

    /// An entry of B's diagonal, from the two parts of a standard gamma. Taking the root first keeps values whose
    /// squares would underflow.
    #[inline(always)]
    pub fn diagonal_entry<V: Double>(&self, factor: V, boost: V) -> V {
        let root = (factor * 2.0).root();
        match (&self.form, self.is_boosted) {
            (Form::Quotient(_), false) => V::of(1.0) / root,
            (Form::Quotient(_), true) => finite(boosted(V::of(1.0) / root, boost * -0.5)),
            (_, false) => root,
            (_, true) => boosted(root, boost * 0.5),
        }
    }

    /// Turns B into the upper triangle of the draw, in place. The entries below the diagonal are left alone.
    #[inline(always)]
    pub fn transform<V: Double>(&self, matrix: &mut [V]) {
        let order = self.order();
        match &self.form {
            Form::Product(factor) => multiply(order, factor, matrix),
            Form::Quotient(factor) => solve(order, factor, matrix),
            Form::UnitColumns => normalise_columns(order, matrix),
        }
        square(order, matrix);
        if matches!(self.form, Form::UnitColumns) {
            for row in 0..order {
                matrix[row * order + row] = V::of(1.0);
                for column in row + 1..order {
                    matrix[row * order + column] = correlation(matrix[row * order + column]);
                }
            }
        }
    }
}

/// R, once the parameters of a Wishart law or its inverse have passed their checks.
fn checked_factor(df: f64, scale: &[&[f64]], tol: Option<f64>) -> Result<Panels, Error> {
    let order = check_count("the number of rows of scale", scale.len() as u64, 1, MAX_ORDER)?;
    for (i, row) in scale.iter().enumerate() {
        if row.len() != scale.len() {
            let message = format!("row {i} of scale must have {order} entries, got {}", row.len());
            return Err(Error::parameter(message));
        }
        FINITE.check_all(&format!("row {i} of scale"), row)?;
    }
    let least = order - 1;
    if !(df > least as f64) {
        let message = format!("df must be above {least}, one less than the rows of scale, got {df:?}");
        return Err(Error::parameter(message));
    }
    MODERATE.check("df", df)?;
    let tol = tol.map(|tol| Limits(0.0, f64::INFINITY).check("tol", tol)).transpose()?;
    Ok(Panels::of_lower(&cholesky("scale", scale, tol)?))
}

/// The nearest finite number.
#[inline(always)]
fn finite<V: Double>(x: V) -> V {
    x.lesser(V::of(f64::MAX)).greater(V::of(f64::MIN))
}

/// An entry of B⁻¹·R, from that of R, the sum over the rows below, and the reciprocal of B's diagonal.
#[inline(always)]
pub fn solved<V: Double>(entry: V, sum: V, reciprocal: V) -> V {
    finite((entry - sum) * reciprocal)
}

/// The length of a column, from the sum of its squares. It is never 0, so that it can divide.
#[inline(always)]
pub fn length<V: Double>(squares: V) -> V {
    squares.greater(V::of(f64::MIN_POSITIVE)).root()
}

/// The product of two unit columns, which rounding may have taken past ±1.
#[inline(always)]
pub fn correlation<V: Double>(product: V) -> V {
    product.lesser(V::of(1.0)).greater(V::of(-1.0))
}

/// Looks for an interruption at every 64th row or column, so never in a small matrix.
#[inline(always)]
pub fn poll_at_line(index: usize) {
    if index % 64 == 63 {
        interrupt::poll();
    }
}

/// Replaces B by B·R.
#[inline(always)]
fn multiply<V: Double>(order: usize, factor: &Panels, matrix: &mut [V]) {
    for row in 0..order {
        for column in (row..order).rev() {
            poll_at_line(column);
            let mut sum = V::of(0.0);
            for k in (row..column + 1).rev() {
                sum = matrix[row * order + k].fma(V::splat(factor.at(k, column)), sum);
            }
            matrix[row * order + column] = sum;
        }
    }
}

/// Replaces B by B⁻¹·R, by back substitution.
#[inline(always)]
fn solve<V: Double>(order: usize, factor: &Panels, matrix: &mut [V]) {
    for row in (0..order).rev() {
        let reciprocal = matrix[row * order + row];
        for column in (row..order).rev() {
            poll_at_line(column);
            let mut sum = V::of(0.0);
            for k in (row + 1..column + 1).rev() {
                sum = matrix[row * order + k].fma(matrix[k * order + column], sum);
            }
            matrix[row * order + column] = solved(V::splat(factor.at(row, column)), sum, reciprocal);
        }
    }
}

/// Divides each column of B by its length.
#[inline(always)]
fn normalise_columns<V: Double>(order: usize, matrix: &mut [V]) {
    for column in 0..order {
        poll_at_line(column);
        let mut squares = V::of(0.0);
        for row in (0..column + 1).rev() {
            let entry = matrix[row * order + column];
            squares = entry.fma(entry, squares);
        }
        let length = length(squares);
        for row in 0..column + 1 {
            matrix[row * order + column] = matrix[row * order + column] / length;
        }
    }
}

/// Replaces U by the upper triangle of UᵀU.
#[inline(always)]
fn square<V: Double>(order: usize, matrix: &mut [V]) {
    for row in (0..order).rev() {
        for column in (row..order).rev() {
            poll_at_line(column);
            let mut sum = V::of(0.0);
            for k in (0..row + 1).rev() {
                sum = matrix[k * order + row].fma(matrix[k * order + column], sum);
            }
            matrix[row * order + column] = sum;
        }
    }
}

impl fmt::Debug for BartlettPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{0} by {0}", self.order())
    }
}

impl Reference<f64> for BartlettPlan {
    fn layout(&self) -> Layout {
        Layout::Words(self.order() * self.order())
    }

    fn cost(&self) -> usize {
        2 + self.order() / 16
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        let order = self.order();
        for (words, matrix) in words.chunks_exact(order * order).zip(out.chunks_exact_mut(order * order)) {
            for (row, &shape) in self.shapes.iter().enumerate() {
                poll_at_line(row);
                let diagonal = row * order + row;
                let (factor, boost) = Cube::new(shape).parts(shape, &mut call.usage, words[diagonal]);
                matrix[diagonal] = self.diagonal_entry(factor, boost);
                for place in diagonal + 1..(row + 1) * order {
                    matrix[place] = NORMAL.sample(&mut call.usage, words[place]);
                }
            }
            self.transform(matrix);
            for row in 0..order {
                poll_at_line(row);
                for column in 0..row {
                    matrix[row * order + column] = matrix[column * order + row];
                }
            }
        }
        Ok(())
    }
}

impl Reals for BartlettPlan {}

impl Describe for BartlettPlan {}
