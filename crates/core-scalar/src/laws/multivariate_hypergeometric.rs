//! The multivariate hypergeometric law.

use super::check_dim;
use super::hypergeometric::Hypergeometric;
use super::prelude::*;
use crate::methods::steps::chain::{Chain, Link};

law! {
    /// The number of each kind among `draws` items that are taken without replacement: a row of counts a draw,
    /// with P(k) = Π C(countsᵢ, kᵢ)/C(Σ counts, draws). Fills `u64`, `i64` and `f64`, with the same counts.
    ///
    /// Each count is a hypergeometric of the draws that the earlier ones leave: see Devroye, *Non-Uniform
    /// Random Variate Generation* (1986), chapter 11.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let law = MultivariateHypergeometric::new(&[16, 8, 4], 6)?;
    /// Generator::new(1).fill(&law, &mut vec![0_u64; 100 * law.dim()])?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    MultivariateHypergeometric(Chain<'static, Hypergeometric, 2>) -> u64, Fallible
}

impl MultivariateHypergeometric {
    /// # Errors
    /// Unless `counts` has 1 to 2^24 entries, and `draws` ≤ their sum ≤ 4e15.
    pub fn new(counts: &[u64], draws: u64) -> Result<Self, Error> {
        check_dim("the length of counts", counts.len())?;
        let total = counts.iter().fold(0, |sum: u64, &count| sum.saturating_add(count));
        let mut later = check_count("the sum of counts", total, 0, EXACT_MEAN as u64)?;
        check_count("draws", draws, 0, total)?;
        let link = |&own: &u64| {
            later -= own;
            let parameters = (own > 0 && later > 0).then(|| [own, later, 0, 0].map(f64::from_bits));
            Link { parameters, flipped: later == 0 }
        };
        Ok(Self(Chain::new(Param::Same(draws), counts.iter().map(link).collect())))
    }

    /// The number of values in a row.
    pub fn dim(&self) -> usize {
        self.0.links.len()
    }
}

impl Named for MultivariateHypergeometric {
    const ENTRY: &Entry = &Entry {
        example: "multivariate-hypergeometric([16, 8, 4], 6)",
        summary: "each kind of item among draws without replacement",
        parameters: &[parameter("counts", Shape::Values), parameter("draws", Shape::Integer)],
        limits: "`counts` has 1 to 2^24 whole numbers, and `draws` ≤ their sum ≤ 4e15",
        algorithm: "a chain of hypergeometrics",
        rows: true,
        ..Entry::BLANK
    };

    fn read(arguments: &dyn Arguments) -> Result<Self, Error> {
        Self::new(&arguments.counts(0)?, arguments.count(1)?)
    }
}
