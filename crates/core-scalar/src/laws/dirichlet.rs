//! The Dirichlet law: gammas over their sum.
//!
//! Each row's largest boost is taken out first, so tiny shapes cannot make the whole row underflow.

use std::sync::Arc;

use super::check_dim;
use super::prelude::*;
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

impl Dirichlet {
    /// # Errors
    /// Unless `alpha` has 1 to 2^24 entries, none negative, whose sum is above 0 and at most 1e308.
    /// A coordinate whose entry is 0 is always 0.
    pub fn new(alpha: &[f64]) -> Result<Self, Error> {
        check_dim("the length of alpha", alpha.len())?;
        SPREAD.check_all("alpha", alpha)?;
        Limits(5e-324, 1e308).check("the sum of alpha", alpha.iter().sum())?;
        Ok(Self(DirichletPlan { alpha: alpha.into(), boosted: alpha.iter().any(|&shape| shape < 1.0) }))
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
    /// Whether any is below 1.
    pub boosted: bool,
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

impl Reference<f64> for DirichletPlan {
    fn layout(&self) -> Layout {
        Layout::Words(self.alpha.len())
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        let dim = self.alpha.len();
        let mut space = RowSpace::default();
        let boosts = space.get(dim);
        for (words, row) in words.chunks_exact(dim).zip(out.chunks_exact_mut(dim)) {
            for i in 0..dim {
                (row[i], boosts[i]) =
                    Cube::new(self.alpha[i]).parts(self.alpha[i], &mut call.usage, words[i]);
            }
            if self.boosted {
                level(boosts);
                row.iter_mut().zip(&*boosts).for_each(|(x, &boost)| *x = boosted(*x, boost));
            }
            normalise(row);
        }
        Ok(())
    }
}

impl Reals for DirichletPlan {}

impl Describe for DirichletPlan {}
