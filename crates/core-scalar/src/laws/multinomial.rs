//! The multinomial law.

use super::binomial::Binomial;
use super::check_dim;
use super::prelude::*;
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
        PROBABILITY.check_all("p", p)?;
        let mut later = Sum::default();
        // The less likely side is drawn, since 1 - p would lose its probability if that is tiny.
        let link = |&own: &f64| {
            let others = later.value();
            later.add(own);
            let rarer = own.min(others) / (own + others);
            Link { parameters: (rarer > 0.0).then_some([rarer; 4]), flipped: own > others }
        };
        let mut links: Vec<Link> = p.iter().rev().map(link).collect();
        links.reverse();
        if (later.value() - 1.0).abs() > 1e-6 {
            return Err(Error::parameter(format!("p must sum to 1, got {:?}", later.value())));
        }
        Ok(MultinomialPerElement(Chain::new(totals, links)))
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
