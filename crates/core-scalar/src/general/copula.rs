//! Gaussian and Student copulas.
//!
//! A row is correlated standard normals, and for a finite df, those over the root of a shared chi-square. Each becomes
//! the probability of its nearer tail, and that becomes a quantile of its own law. So neither tail passes through a
//! number near 1.

use std::fmt;
use std::sync::Arc;

use crate::Error;
use crate::base::limits::Limits;
use crate::law::convert;
use crate::law::convert::RowSpace;
use crate::law::entry::{Entry, Parameter, Shape, parameter};
use crate::law::widen::narrow;
use crate::law::{Call, Layout, Reference};
use crate::laws::multivariate_normal::MultivariateNormalPlan;
use crate::laws::student_t::StudentT;
use crate::methods::family::Family;
use crate::quantile::Describe;
use crate::quantile::densities;
use crate::quantile::key::{OfWord, Signed};
use crate::quantile::latent::Latent;
use crate::quantile::table::Quantiles;
use crate::stream::Purpose;

/// The entry of a copula.
pub const ENTRY: &Entry = &Entry {
    example: "copula([[1, 0.6], [0.6, 1]], [lognormal, poisson(4)])",
    summary: "some laws, joined by a Gaussian or a Student copula",
    parameters: &[
        parameter("corr", Shape::Matrix),
        parameter("laws", Shape::Laws),
        Parameter { default: Some(f64::INFINITY), ..parameter("df", Shape::Real) },
    ],
    options: &[parameter("tol", Shape::Real)],
    limits: "`corr` is a covariance with 1 on its diagonal, each of its rows has a law with a quantile, and `df` ≥ 0.1",
    algorithm: "correlated normals, and a quantile table for each law",
    rows: true,
    ..Entry::BLANK
};

/// A copula, with its laws.
#[derive(Clone)]
pub struct CopulaPlan {
    /// The normals.
    pub normals: MultivariateNormalPlan<'static>,
    /// For a finite df, the table of a chi-square over that.
    pub mixer: Option<Arc<Quantiles>>,
    /// The tails of a coordinate of the two together.
    pub latent: Arc<Latent>,
    /// The laws.
    pub laws: Arc<[Arc<Quantiles>]>,
    depth: usize,
    cost: usize,
}

impl CopulaPlan {
    /// The plan for a correlation matrix, and `count` laws. `margins` gives their tables and how deep they nest. It is
    /// slow, so it is called once all else has been checked.
    pub fn new(
        corr: &[&[f64]],
        count: usize,
        df: f64,
        tol: Option<f64>,
        margins: impl FnOnce() -> Result<(Vec<Arc<Quantiles>>, usize), Error>,
    ) -> Result<Self, Error> {
        // Beyond this, the rounding of a normal hides the difference.
        let df = if Limits(0.1, f64::INFINITY).check("df", df)? > 1e15 { f64::INFINITY } else { df };
        let normals = MultivariateNormalPlan::correlated(corr, tol)?;
        if count != normals.factor.dim {
            let rows = normals.factor.dim;
            return Err(Error::parameter(format!(
                "laws must have one entry for each of {rows} rows of corr, got {count}"
            )));
        }
        let (tables, depth) = margins()?;
        let mixer = df.is_finite().then(|| densities::gamma(df / 2.0, 2.0 / df)?.table()).transpose()?;
        let latent = Arc::new(Latent::new(&StudentT::distribution([df; 4])?)?);
        let cost = tables.iter().map(|table| table.cost()).fold(Reference::<f64>::cost(&normals), usize::max);
        Ok(Self { normals, mixer, latent, laws: tables.into(), depth, cost })
    }

    /// Whether every law yields integers.
    pub fn is_whole(&self) -> bool {
        self.laws.iter().all(|law| law.facts.is_whole)
    }

    /// Turns a row of correlated normals into the laws' values. `word` is for the chi-square.
    pub fn finish_row(&self, word: u64, row: &mut [f64]) -> Result<(), Error> {
        let factor = self.mixer.as_ref().map_or(1.0, |mixer| widening(mixer.value(OfWord::RANDOM, word)));
        for (x, law) in row.iter_mut().zip(&*self.laws) {
            *x = law.value(Signed, self.latent.tail(*x * factor).to_bits());
            law.check(&[*x])?;
        }
        Ok(())
    }

    /// Rounds rows of values, each within its own law's range.
    pub fn narrow(&self, values: &[f64], out: &mut [f32]) {
        let dim = self.laws.len();
        for (j, law) in self.laws.iter().enumerate().take(out.len()) {
            let range = law.f32_range();
            out[j..]
                .iter_mut()
                .zip(&values[j..])
                .step_by(dim)
                .for_each(|(slot, &x)| *slot = narrow(x, range));
        }
    }
}

/// The factor from a row's normals to its Student variates.
#[inline(always)]
pub fn widening(mean_square: f64) -> f64 {
    1.0 / mean_square.max(f64::MIN_POSITIVE).sqrt()
}

impl fmt::Debug for CopulaPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.normals.fmt(f)
    }
}

impl Reference<f64> for CopulaPlan {
    fn layout(&self) -> Layout {
        Layout::Words(self.laws.len())
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        self.normals.reference(call, words, out)?;
        for (words, row) in words.chunks(self.laws.len()).zip(out.chunks_mut(self.laws.len())) {
            let word = self.mixer.as_ref().map_or(0, |_| call.usage.extra(words[0], Purpose::Second, 0));
            self.finish_row(word, row)?;
        }
        Ok(())
    }

    fn can_fail(&self) -> bool {
        self.laws.iter().any(|law| law.facts.u_error > 0.0)
    }

    fn cost(&self) -> usize {
        self.cost
    }

    fn depth(&self) -> usize {
        self.depth
    }
}

impl Reference<f32> for CopulaPlan {
    fn layout(&self) -> Layout {
        Layout::Words(self.laws.len())
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        let mut space = RowSpace::default();
        let values: &mut [f64] = space.get(self.laws.len());
        let mut rows = words.chunks(values.len()).zip(out.chunks_mut(values.len()));
        rows.try_for_each(|(words, row)| {
            self.reference(call, words, values).map(|()| self.narrow(values, row))
        })
    }

    fn can_fail(&self) -> bool {
        Reference::<f64>::can_fail(self)
    }
}

impl Reference<i64> for CopulaPlan {
    fn layout(&self) -> Layout {
        Layout::Words(self.laws.len())
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [i64]) -> Result<(), Error> {
        convert::reference(self, call, words, out, |count: f64| count as i64)
    }
}

impl Describe for CopulaPlan {
    fn count_reach(&self) -> Option<f64> {
        self.laws.iter().map(|law| law.count_reach()).reduce(f64::max)
    }
}
