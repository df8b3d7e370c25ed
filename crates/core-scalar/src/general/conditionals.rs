//! Vectors by conditionals: each coordinate is a draw from some law, transformed in the light of the
//! coordinates before it.

use std::fmt;
use std::ops::Index;
use std::sync::Arc;

use super::inverse_transform::first_not_finite;
use crate::Error;
use crate::law::inner::{check_inner, inner_value};
use crate::law::{Call, Layout, Reference};
use crate::quantile::Describe;

/// The coordinates drawn so far, for a batch of rows: `columns[j]` is coordinate `j` of every row.
#[derive(Clone, Copy, Debug)]
pub struct Columns<'a> {
    values: &'a [f64],
    rows: usize,
}

/// The coordinates drawn so far, of one row: `earlier[j]` is coordinate `j`.
#[derive(Clone, Copy, Debug)]
pub struct Earlier<'a> {
    columns: Columns<'a>,
    row: usize,
}

impl<'a> Columns<'a> {
    /// The number of coordinates, which is at least 1.
    pub fn dim(&self) -> usize {
        self.values.len() / self.rows
    }

    /// One row.
    #[inline(always)]
    pub fn row(self, row: usize) -> Earlier<'a> {
        Earlier { columns: self, row }
    }
}

impl Index<usize> for Columns<'_> {
    type Output = [f64];

    #[inline(always)]
    fn index(&self, coordinate: usize) -> &[f64] {
        &self.values[coordinate * self.rows..][..self.rows]
    }
}

impl Earlier<'_> {
    /// The number of coordinates, which is at least 1.
    pub fn dim(&self) -> usize {
        self.columns.dim()
    }

    /// The coordinate just before the one being drawn.
    #[inline(always)]
    pub fn last(&self) -> f64 {
        self.columns.values[self.columns.values.len() - self.columns.rows + self.row]
    }
}

impl Index<usize> for Earlier<'_> {
    type Output = f64;

    #[inline(always)]
    fn index(&self, coordinate: usize) -> &f64 {
        &self.columns[coordinate][self.row]
    }
}

/// Turns a batch of draws into a coordinate, in place.
pub type Transform = dyn Fn(Columns<'_>, &mut [f64]) -> Result<(), Error> + Send + Sync;

/// One coordinate.
pub struct Step<C: ?Sized> {
    /// The law to draw from.
    pub law: Arc<C>,
    transform: Option<Arc<Transform>>,
}

impl<C: ?Sized> Step<C> {
    /// Transforms the draws in the last `rows` of `values`, which holds a column for each coordinate so far.
    #[inline(always)]
    pub fn finish(&self, values: &mut [f64], rows: usize) -> Result<(), Error> {
        let Some(transform) = &self.transform else { return Ok(()) };
        let (earlier, own) = values.split_at_mut(values.len() - rows);
        let columns = Columns { values: earlier, rows };
        transform(columns, own)?;
        let Some(row) = first_not_finite(own) else { return Ok(()) };
        let problem = format_args!(
            "the value of the coordinate before, coordinate {} is {:?}",
            columns.dim(),
            own[row]
        );
        Err(Error::function(columns.row(row).last(), problem))
    }
}

impl<C: ?Sized> Clone for Step<C> {
    fn clone(&self) -> Self {
        Self { law: self.law.clone(), transform: self.transform.clone() }
    }
}

/// A vector whose coordinates draw from laws of type `C`.
pub struct ConditionalsPlan<C: ?Sized> {
    /// The coordinates, in order.
    pub steps: Vec<Step<C>>,
}

impl<C: Reference<f64> + ?Sized> ConditionalsPlan<C> {
    /// The plan with one more coordinate.
    pub fn then(mut self, law: Arc<C>, transform: Option<Arc<Transform>>) -> Result<Self, Error> {
        check_inner("a coordinate's law", &*law)?;
        self.steps.push(Step { law, transform });
        Ok(self)
    }
}

impl<C: Reference<f64> + ?Sized> Reference<f64> for ConditionalsPlan<C> {
    fn can_fail(&self) -> bool {
        true
    }

    fn layout(&self) -> Layout {
        Layout::Words(self.steps.len())
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        for (words, row) in words.chunks_exact(self.steps.len()).zip(out.chunks_exact_mut(self.steps.len())) {
            for (j, (step, &word)) in self.steps.iter().zip(words).enumerate() {
                row[j] = inner_value(&*step.law, call, word)?;
                step.finish(&mut row[..=j], 1)?;
            }
        }
        Ok(())
    }

    fn depth(&self) -> usize {
        1 + self.steps.iter().map(|step| step.law.depth()).max().unwrap_or(0)
    }
}

impl<C: Reference<f64> + ?Sized> crate::law::convert::Reals for ConditionalsPlan<C> {}

impl<C: ?Sized> Clone for ConditionalsPlan<C> {
    fn clone(&self) -> Self {
        Self { steps: self.steps.clone() }
    }
}

impl<C: ?Sized> fmt::Debug for ConditionalsPlan<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} coordinates", self.steps.len())
    }
}

impl<C: ?Sized> Describe for ConditionalsPlan<C> {}
