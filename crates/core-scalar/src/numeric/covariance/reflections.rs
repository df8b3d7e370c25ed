//! Householder reflections that make a factor lower-triangular.
//!
//! The order of each row's sums is fixed, so rows go through the reflections side by side, a tile at a time.

use super::Rows;
use crate::base::interrupt::poll;

const TILE: usize = 16;

/// The reflection that clears a row past its diagonal.
struct Reflection {
    /// The row's index, and its entries beforehand.
    index: usize,
    original: Vec<f64>,
    normal: Vec<f64>,
    weight: f64,
    /// The sign that makes the new diagonal positive, and that diagonal.
    sign: f64,
    diagonal: f64,
}

impl Reflection {
    /// There is none for a row that is in that form already, with a diagonal that is not negative.
    fn new(index: usize, original: &[f64]) -> Option<Self> {
        let (&first, later) = original.get(index..)?.split_first()?;
        if first >= 0.0 && later.iter().all(|&x| x == 0.0) {
            return None;
        }
        let scale = original[index..].iter().fold(0.0, |scale: f64, x| scale.max(x.abs()));
        let mut normal: Vec<f64> = original[index..].iter().map(|x| x / scale).collect();
        let length = normal.iter().map(|x| x * x).sum::<f64>().sqrt().copysign(normal[0]);
        normal[0] += length;
        let (weight, sign, diagonal) = (1.0 / (length * normal[0]), -length.signum(), length.abs() * scale);
        Some(Self { index, original: original.to_vec(), normal, weight, sign, diagonal })
    }

    fn apply(&self, tile: &mut [[f64; TILE]]) {
        // Rows that are equal stay exactly so, and their coordinates with them.
        let is_equal: [bool; TILE] = std::array::from_fn(|row| {
            tile[self.index][row] == self.original[self.index]
                && tile.iter().zip(&self.original).all(|(column, &x)| column[row] == x)
        });
        let (columns, mut along) = (&mut tile[self.index..], [-0.0; TILE]);
        for (column, &n) in columns.iter().zip(&self.normal) {
            (0..TILE).for_each(|row| along[row] += column[row] * n);
        }
        let along = along.map(|sum| self.weight * sum);
        for (column, &n) in columns.iter_mut().zip(&self.normal) {
            (0..TILE).for_each(|row| column[row] -= along[row] * n);
        }
        columns[0].iter_mut().for_each(|x| *x *= self.sign);
        for row in (0..TILE).filter(|&row| is_equal[row]) {
            columns.iter_mut().for_each(|column| column[row] = 0.0);
            columns[0][row] = self.diagonal;
        }
    }
}

/// An L with L·Lᵀ = F·Fᵀ whose row i is zero past column i.
pub fn triangular(mut factor: Rows) -> Rows {
    let mut reflections: Vec<Reflection> = Vec::new();
    for (rows, first) in factor.chunks_mut(TILE).zip((0..).step_by(TILE)) {
        poll();
        let column = |j| std::array::from_fn(|row| rows.get(row).map_or(0.0, |row: &Vec<f64>| row[j]));
        let mut tile: Vec<[f64; TILE]> = (0..rows[0].len()).map(column).collect();
        reflections.iter().for_each(|reflection| reflection.apply(&mut tile));
        for (place, row) in rows.iter_mut().enumerate() {
            row.iter_mut().zip(&tile).for_each(|(x, column)| *x = column[place]);
            if let Some(reflection) = Reflection::new(first + place, row) {
                reflection.apply(&mut tile);
                row[reflection.index..].fill(0.0);
                row[reflection.index] = reflection.diagonal;
                reflections.push(reflection);
            }
        }
    }
    factor
}
