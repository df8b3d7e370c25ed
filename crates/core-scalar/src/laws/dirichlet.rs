//! The Dirichlet law: gammas over their sum.
//!
//! Each row's largest boost is taken out first, so tiny shapes cannot make the whole row underflow.

use std::sync::Arc;

use super::check_dim;
use super::prelude::*;
use crate::law::count_rows;
use crate::methods::steps::standard_gamma::{Cube, boosted};

law! {
    /// The Dirichlet law: a row of shares that sum to 1, with density proportional to Π xᵢ^(alphaᵢ − 1). Fills
    /// `f64` and `f32`.
    ///
    /// The method is gammas over their sum: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter
    /// 11.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let law = Dirichlet::new(&[2.0, 3.0, 4.0])?;
    /// Generator::new(1).fill(&law, &mut vec![0.0_f64; 100 * law.dim()])?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    Dirichlet(DirichletPlan) -> f64, Fallible
}

law! {
    /// Dirichlet shares with shapes for each row: see [`Dirichlet::per_row`].
    DirichletPerRow<'a>(DirichletRows<'a>) -> f64, Fallible
}

fn check_shapes(alpha: &[f64]) -> Result<(), Error> {
    SPREAD.check_all("alpha", alpha)?;
    Limits(5e-324, 1e308).check("the sum of alpha", alpha.iter().sum()).map(drop)
}

impl Dirichlet {
    /// # Errors
    /// Unless `alpha` has 1 to 2^24 entries, none negative, whose sum is above 0 and at most 1e308.
    /// A coordinate whose entry is 0 is always 0.
    pub fn new(alpha: &[f64]) -> Result<Self, Error> {
        check_dim("the length of alpha", alpha.len())?;
        check_shapes(alpha)?;
        Ok(Self(DirichletPlan { alpha: alpha.into() }))
    }

    /// The law with shapes for each row of a fill. `alpha` has them end to end, `dim` to a row. A row has the values
    /// that [`Self::new`] would give for it.
    ///
    /// # Errors
    /// As [`Self::new`], with the index of the bad row; or unless `alpha` is whole rows.
    pub fn per_row(alpha: &[f64], dim: usize) -> Result<DirichletPerRow<'_>, Error> {
        count_rows("alpha", alpha, check_dim("dim", dim)?)?;
        // Shapes in this range need no look at their sums.
        if Limits(5e-324, 1e300).check_all("alpha", alpha).is_err() {
            let mut rows = alpha.chunks(dim).enumerate();
            rows.try_for_each(|(i, row)| check_shapes(row).map_err(|error| error.in_row(i)))?;
        }
        Ok(DirichletPerRow(DirichletRows { alpha, dim }))
    }

    /// The number of values in a row.
    pub fn dim(&self) -> usize {
        self.0.alpha.len()
    }
}

impl Named for Dirichlet {
    const ENTRY: &Entry = &Entry {
        example: "dirichlet([2, 3, 4])",
        summary: "shares that sum to 1",
        parameters: &[parameter("alpha", Shape::Reals)],
        algorithm: "gammas over their sum",
        rows: true,
        limits: "`alpha` has 1 to 2^24 entries, none negative, whose sum is above 0 and at most 1e308",
        ..Entry::BLANK
    };

    fn read(arguments: &dyn Arguments) -> Result<Self, Error> {
        Self::new(arguments.reals(0))
    }
}

/// The plan of [`Dirichlet`].
#[derive(Clone, Debug)]
pub struct DirichletPlan {
    /// The shapes.
    pub alpha: Arc<[f64]>,
}

/// The plan of [`DirichletPerRow`].
#[derive(Clone, Copy, Debug)]
pub struct DirichletRows<'a> {
    /// The shape of each value of a fill.
    pub alpha: &'a [f64],
    /// The number of values in a row.
    pub dim: usize,
}

/// Takes the largest of a row's boosts from each.
#[inline(always)]
pub fn level(boosts: &mut [f64]) {
    let largest =
        boosts.iter().fold(f64::MIN, |largest, &boost| if boost > largest { boost } else { largest });
    boosts.iter_mut().for_each(|boost| *boost -= largest);
}

/// Divides a row by its sum.
#[inline(always)]
pub fn normalise(row: &mut [f64]) {
    let sum: f64 = row.iter().sum();
    row.iter_mut().for_each(|x| *x /= sum);
}

/// The reference for one row.
fn shares(alpha: &[f64], usage: &mut Usage, words: &[u64], row: &mut [f64]) {
    let mut space = RowSpace::default();
    let boosts = space.get(alpha.len());
    for (i, &shape) in alpha.iter().enumerate() {
        (row[i], boosts[i]) = Cube::new(shape).parts(shape, usage, words[i]);
    }
    if alpha.iter().any(|&shape| shape < 1.0) {
        level(boosts);
        row.iter_mut().zip(&*boosts).for_each(|(x, &boost)| *x = boosted(*x, boost));
    }
    normalise(row);
}

impl Reference<f64> for DirichletPlan {
    fn layout(&self) -> Layout {
        Layout::Words(self.alpha.len())
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        let dim = self.alpha.len();
        for (words, row) in words.chunks_exact(dim).zip(out.chunks_exact_mut(dim)) {
            shares(&self.alpha, &mut call.usage, words, row);
        }
        Ok(())
    }
}

impl Reference<f64> for DirichletRows<'_> {
    fn layout(&self) -> Layout {
        Layout::Words(self.dim)
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        Layout::Words(self.dim).check_row_count(Some(self.alpha.len() / self.dim), len)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        let inputs = self.alpha[call.element..].chunks(self.dim).zip(words.chunks(self.dim));
        for ((alpha, words), row) in inputs.zip(out.chunks_exact_mut(self.dim)) {
            shares(alpha, &mut call.usage, words, row);
        }
        Ok(())
    }
}

impl Reals for DirichletRows<'_> {}

impl Describe for DirichletRows<'_> {}

impl Reals for DirichletPlan {}

impl Describe for DirichletPlan {}
