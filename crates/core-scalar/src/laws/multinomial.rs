//! The multinomial law.

use super::binomial::Binomial;
use super::check_dim;
use super::prelude::*;
use crate::ErrorKind;
use crate::law::count_rows;
use crate::methods::steps::chain::{Chain, Link};
use crate::numeric::sum::Sum;

law! {
    /// How `n` trials fall among categories: a row of counts a draw, with P(k) = n! Π pᵢ^kᵢ/kᵢ!. Fills `u64`, `i64`
    /// and `f64`, with the same counts.
    ///
    /// Each count is a binomial of the trials that the earlier ones leave: see Davis, "The computer generation of
    /// multinomial random variates" (1993).
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let law = Multinomial::new(20, &[0.2, 0.3, 0.5])?;
    /// Generator::new(1).fill(&law, &mut vec![0_u64; 100 * law.dim()])?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    Multinomial(Chain<'static, Binomial, 0>) -> u64, Fallible
}

law! {
    /// Multinomial counts with a number of trials for each row: see [`Multinomial::per_element`].
    MultinomialPerElement<'a>(Chain<'a, Binomial, 0>) -> u64, Fallible
}

law! {
    /// Multinomial counts with probabilities for each row: see [`Multinomial::per_row`].
    MultinomialPerRow<'a>(MultinomialRows<'a>) -> u64, Fallible
}

impl Multinomial {
    /// # Errors
    /// Unless `n` < 2^63, and `p` has 1 to 2^24 probabilities that sum to 1 within 1e-6.
    pub fn new(n: u64, p: &[f64]) -> Result<Self, Error> {
        Self::per_element(n, p).map(|law| Self(law.0))
    }

    /// The law with a number of trials for each row of a fill.
    ///
    /// # Errors
    /// As [`Self::new`], with the index of the bad element.
    pub fn per_element<'a>(
        n: impl Into<Param<'a, u64>>,
        p: &[f64],
    ) -> Result<MultinomialPerElement<'a>, Error> {
        let totals = n.into();
        Binomial::per_element(totals, 0.0)?;
        check_dim("the length of p", p.len())?;
        check_probabilities(p)?;
        Ok(MultinomialPerElement(Chain::new(totals, links(p))))
    }

    /// The law with probabilities for each row of a fill. `p` has them end to end, `dim` to a row. `n` is one number,
    /// or has one for each row. A row has the counts that [`Self::new`] would give for it.
    ///
    /// # Errors
    /// As [`Self::new`], with the index of the bad row; or unless `p` is whole rows, as many as `n` has.
    pub fn per_row<'a>(
        n: impl Into<Param<'a, u64>>,
        p: &'a [f64],
        dim: usize,
    ) -> Result<MultinomialPerRow<'a>, Error> {
        let totals = n.into();
        let rows = count_rows("p", p, check_dim("dim", dim)?)?;
        if let Param::Each(totals) = totals
            && totals.len() != rows
        {
            return Err(Error::new(
                ErrorKind::Length,
                format!("p has {rows} rows, but n has {}", totals.len()),
            ));
        }
        Binomial::per_element(totals, 0.0)?;
        let is_near_one = |row: &[f64]| (row.iter().sum::<f64>() - 1.0).abs() < 1e-7;
        if PROBABILITY.check_all("p", p).is_err() || !p.chunks(dim).all(is_near_one) {
            let mut rows = p.chunks(dim).enumerate();
            rows.try_for_each(|(i, row)| check_probabilities(row).map_err(|error| error.in_row(i)))?;
        }
        Ok(MultinomialPerRow(MultinomialRows { totals, p, dim }))
    }

    /// The number of values in a row.
    pub fn dim(&self) -> usize {
        self.0.links.len()
    }
}

impl Named for Multinomial {
    const ENTRY: &Entry = &Entry {
        example: "multinomial(20, [0.2, 0.3, 0.5])",
        summary: "how n trials fall among categories",
        parameters: &[parameter("n", Shape::Integer), parameter("p", Shape::Reals)],
        algorithm: "a chain of binomials",
        rows: true,
        limits: "`n` < 2^63, and `p` has 1 to 2^24 probabilities that sum to 1 within 1e-6",
        ..Entry::BLANK
    };

    fn read(arguments: &dyn Arguments) -> Result<Self, Error> {
        Self::new(arguments.count(0)?, arguments.reals(1))
    }
}

fn check_probabilities(p: &[f64]) -> Result<(), Error> {
    PROBABILITY.check_all("p", p)?;
    let sum = Sum::of(p.iter().rev().copied());
    if (sum - 1.0).abs() > 1e-6 {
        return Err(Error::parameter(format!("p must sum to 1, got {sum:?}")));
    }
    Ok(())
}

/// The chance of the less likely side, between a category and all later ones. That side is the one drawn, since 1 − p
/// would lose its probability if that is tiny.
#[inline(always)]
pub fn rarer_side<V: Double>(own: V, later: V) -> V {
    // Where both are 0, this turns the NaN into 0.
    (own.lesser(later) / (own + later)).greater(V::of(0.0))
}

fn links(p: &[f64]) -> Vec<Link> {
    let mut sum = Sum::default();
    let link = |&own: &f64| {
        let later = sum.value();
        sum.add(own);
        let rarer = rarer_side(own, later);
        Link { parameters: (rarer > 0.0).then_some([rarer; 4]), flipped: own > later }
    };
    let mut links: Vec<Link> = p.iter().rev().map(link).collect();
    links.reverse();
    links
}

/// The plan of [`MultinomialPerRow`].
#[derive(Clone, Copy, Debug)]
pub struct MultinomialRows<'a> {
    /// The trials of each row.
    pub totals: Param<'a, u64>,
    /// The probability of each value of a fill.
    pub p: &'a [f64],
    /// The number of values in a row.
    pub dim: usize,
}

impl Reference<u64> for MultinomialRows<'_> {
    fn layout(&self) -> Layout {
        Layout::Words(self.dim)
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        Layout::Words(self.dim).check_row_count(Some(self.p.len() / self.dim), len)
    }

    fn cost(&self) -> usize {
        32
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [u64]) -> Result<(), Error> {
        let inputs = self.p[call.element..].chunks(self.dim).zip(words.chunks(self.dim));
        for (i, ((p, words), row)) in inputs.zip(out.chunks_exact_mut(self.dim)).enumerate() {
            let total = Param::Same(self.totals.at(call.element / self.dim + i));
            Chain::<Binomial, 0>::new(total, links(p)).reference(call, words, row)?;
        }
        Ok(())
    }
}

impl Counts for MultinomialRows<'_> {}

impl Describe for MultinomialRows<'_> {
    fn count_reach(&self) -> Option<f64> {
        (0..self.p.len() / self.dim).map(|row| self.totals.at(row) as f64).reduce(f64::max).or(Some(0.0))
    }
}
