//! Correlated normals, as mean + L·Z for a lower-triangular L.

use super::prelude::*;
use crate::base::interrupt;
use crate::numeric::covariance::{cholesky, triangular};
use crate::numeric::sum::Sum;
use std::fmt;
use std::sync::Arc;

/// The most coordinates: set-up takes time cubic in their number.
const MAX_DIM: u64 = 16_384;
/// The number of coordinates in a band of the factor: the widest that a kernel works on at once.
pub const BAND: usize = 8;

law! {
    /// The multivariate normal law: a row of correlated normals a draw. Where `cov` has an inverse, the density is
    /// proportional to exp(−(x − mean)ᵀ cov⁻¹ (x − mean)/2). Fills `f64` and `f32`.
    ///
    /// The method is a Cholesky factor: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 11.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let law = MultivariateNormal::new(&[0.0, 0.0], &[[1.0, 0.6], [0.6, 1.0]])?;
    /// Generator::new(1).fill(&law, &mut vec![0.0_f64; 100 * law.dim()])?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    MultivariateNormal(MultivariateNormalPlan<'static>) -> f64, Fallible
}

law! {
    /// Correlated normals with a mean for each row: see [`MultivariateNormal::with_means`].
    MultivariateNormalPerElement<'a>(MultivariateNormalPlan<'a>) -> f64, Fallible
}

impl MultivariateNormal {
    /// The law with a covariance matrix, given as rows. It may be singular, and may carry the errors of the
    /// arithmetic that made it, in `f64` or `f32`. Every variance is kept whatever its unit, unless its row is
    /// nothing but such errors and cannot be valid.
    ///
    /// # Errors
    /// Unless `mean` has 1 to 16,384 entries; all entries are finite; and `cov` is square of that size, symmetric
    /// and positive semi-definite, to 1e-4 in its correlations. The message names a tolerance that would pass.
    pub fn new<R: AsRef<[f64]>>(mean: &[f64], cov: &[R]) -> Result<Self, Error> {
        Self::checked(mean, cov, None)
    }

    /// [`Self::new`] for a matrix that is known less well, such as one typed with a few decimals.
    ///
    /// No eigenvalue of the correlation matrix may be below −`tol`, and no variance below −`tol` times the
    /// largest. The correlations are then shrunk towards 0, by about as little as makes them valid. An infinite
    /// `tol` accepts any matrix.
    ///
    /// # Errors
    /// As [`Self::new`], or if `tol` is negative or NaN.
    pub fn with_tolerance<R: AsRef<[f64]>>(mean: &[f64], cov: &[R], tol: f64) -> Result<Self, Error> {
        Self::checked(mean, cov, Some(Limits(0.0, f64::INFINITY).check("tol", tol)?))
    }

    fn checked<R: AsRef<[f64]>>(mean: &[f64], cov: &[R], tol: Option<f64>) -> Result<Self, Error> {
        let cov: Vec<&[f64]> = cov.iter().map(R::as_ref).collect();
        check_shape(mean, "cov", &cov, mean.len(), FINITE)?;
        Ok(Self(MultivariateNormalPlan::new(mean, &cholesky("cov", &cov, tol)?)))
    }

    /// The law with covariance F·Fᵀ, where F has a row for each coordinate and any number of columns.
    /// A lower-triangular F with no negative diagonal entry is used as it is. DoubleDouble sets
    /// use any F as it is, with a coordinate for each column.
    ///
    /// # Errors
    /// Unless `mean` has 1 to 16,384 finite entries; and `factor` has as many rows, of one
    /// length, with entries at most 1e150 in size.
    pub fn with_factor<R: AsRef<[f64]>>(mean: &[f64], factor: &[R]) -> Result<Self, Error> {
        let factor: Vec<&[f64]> = factor.iter().map(R::as_ref).collect();
        let columns = factor.first().map_or(1, |row| row.len().max(1));
        check_shape(mean, "factor", &factor, columns, Limits(-1e150, 1e150))?;
        let plan =
            MultivariateNormalPlan::new(mean, &triangular(factor.iter().map(|row| row.to_vec()).collect()));
        Ok(Self(MultivariateNormalPlan {
            given: Some(Factor::new(mean, &factor, columns, |_| columns)),
            ..plan
        }))
    }

    /// The law with this covariance and a mean for each row of a fill, given end to end. It shares this law's factor.
    ///
    /// # Errors
    /// Unless `means` is whole rows of finite numbers.
    pub fn with_means<'a>(&self, means: &'a [f64]) -> Result<MultivariateNormalPerElement<'a>, Error> {
        Layout::Words(self.0.factor.dim).check_rows(means.len())?;
        FINITE.check_all("means", means)?;
        Ok(MultivariateNormalPerElement(MultivariateNormalPlan { means: Some(means), ..self.0.clone() }))
    }

    /// The number of values in a row.
    pub fn dim(&self) -> usize {
        self.0.factor.dim
    }
}

impl Named for MultivariateNormal {
    const ENTRY: &Entry = &Entry {
        example: "multivariate-normal([0, 0], [[1, 0.6], [0.6, 1]])",
        summary: "correlated normals, from cov or a factor of it",
        parameters: &[parameter("mean", Shape::Reals)],
        options: &[
            parameter("cov", Shape::Matrix),
            parameter("factor", Shape::Matrix),
            parameter("tol", Shape::Real),
        ],
        algorithm: "a Cholesky factor",
        rows: true,
        limits: "there are 1 to 16,384 coordinates, and `cov` is positive semi-definite",
        ..Entry::BLANK
    };

    fn read(arguments: &dyn Arguments) -> Result<Self, Error> {
        let mean = arguments.reals(0);
        match [1, 2, 3].map(|index| arguments.is_given(index)) {
            [true, false, false] => Self::new(mean, arguments.matrix(1)),
            [true, false, true] => Self::with_tolerance(mean, arguments.matrix(1), arguments.real(3)),
            [false, true, false] => Self::with_factor(mean, arguments.matrix(2)),
            [false, true, true] => Err(Error::parameter("tol needs cov; a factor is always valid")),
            _ => Err(Error::parameter("give either cov or factor")),
        }
    }
}

fn check_shape(
    mean: &[f64],
    name: &str,
    rows: &[&[f64]],
    columns: usize,
    limits: Limits,
) -> Result<(), Error> {
    let dim = check_count("the length of mean", mean.len() as u64, 1, MAX_DIM)?;
    FINITE.check_all("mean", mean)?;
    if rows.len() != mean.len() {
        return Err(Error::parameter(format!("{name} must have {dim} rows, like mean, got {}", rows.len())));
    }
    for (i, row) in rows.iter().enumerate() {
        if row.len() != columns {
            return Err(Error::parameter(format!(
                "row {i} of {name} must have {columns} entries, got {}",
                row.len()
            )));
        }
        limits.check_all(&format!("row {i} of {name}"), row)?;
    }
    Ok(())
}

/// The plan of [`MultivariateNormal`].
#[derive(Clone)]
pub struct MultivariateNormalPlan<'a> {
    /// The mean of each value of a fill, in place of those in the bands.
    pub means: Option<&'a [f64]>,
    /// The means and L.
    pub factor: Factor,
    /// The factor that the user gave, if any.
    given: Option<Factor>,
}

/// Means and a matrix, which turn a row of normals into a row of values.
#[derive(Clone)]
pub struct Factor {
    /// The number of normals.
    pub inputs: usize,
    /// The number of values.
    pub dim: usize,
    /// For each [`BAND`] values: their means, then their part of each column up to the last that any of them uses.
    pub bands: Arc<[Box<[[f64; BAND]]>]>,
}

impl Factor {
    /// `used` gives the number of columns for the band that starts at a row.
    fn new(mean: &[f64], rows: &[impl AsRef<[f64]>], inputs: usize, used: impl Fn(usize) -> usize) -> Self {
        let band = |first: usize| {
            interrupt::poll();
            let part = |entry: &dyn Fn(usize) -> Option<f64>| {
                std::array::from_fn(|i| entry(first + i).unwrap_or(0.0))
            };
            let columns = (0..used(first)).map(|j| part(&|i| rows.get(i)?.as_ref().get(j).copied()));
            std::iter::once(part(&|i| mean.get(i).copied())).chain(columns).collect()
        };
        Self { inputs, dim: mean.len(), bands: (0..mean.len()).step_by(BAND).map(band).collect() }
    }
}

impl MultivariateNormalPlan<'_> {
    /// Standard normals with a correlation matrix, which is checked as a covariance is.
    pub(crate) fn correlated(corr: &[&[f64]], tol: Option<f64>) -> Result<Self, Error> {
        let mean =
            vec![0.0; check_count("the number of rows of corr", corr.len() as u64, 1, MAX_DIM)? as usize];
        check_shape(&mean, "corr", corr, mean.len(), FINITE)?;
        let diagonal: Vec<f64> = corr.iter().enumerate().map(|(i, row)| row[i]).collect();
        Limits(0.999_999, 1.000_001).check_all("the diagonal of corr", &diagonal)?;
        let tol = tol.map(|tol| Limits(0.0, f64::INFINITY).check("tol", tol)).transpose()?;
        let mut lower = cholesky("corr", corr, tol)?;
        for row in &mut lower {
            let length = Sum::of(row.iter().map(|x| x * x)).sqrt();
            row.iter_mut().for_each(|x| *x /= length);
        }
        Ok(Self::new(&mean, &lower))
    }

    /// Normals of mean 0, for a law whose `mean` and `scale` are checked as a mean and a covariance are.
    pub(super) fn centred(mean: &[f64], scale: &[&[f64]], tol: Option<f64>) -> Result<Self, Error> {
        check_shape(mean, "scale", scale, mean.len(), FINITE)?;
        let tol = tol.map(|tol| Limits(0.0, f64::INFINITY).check("tol", tol)).transpose()?;
        Ok(Self::new(&vec![0.0; mean.len()], &cholesky("scale", scale, tol)?))
    }

    /// The factor that a point's normals go through. A law with a mean for each row takes no points.
    pub fn factor_for_points(&self) -> Option<&Factor> {
        self.means.is_none().then(|| self.given.as_ref().unwrap_or(&self.factor))
    }

    fn new(mean: &[f64], lower: &[Vec<f64>]) -> Self {
        let dim = mean.len();
        Self {
            means: None,
            factor: Factor::new(mean, lower, dim, |first| dim.min(first + BAND)),
            given: None,
        }
    }
}

impl fmt::Debug for MultivariateNormalPlan<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} coordinates", self.factor.dim)
    }
}

impl Reference<f64> for MultivariateNormalPlan<'_> {
    fn layout(&self) -> Layout {
        Layout::Words(self.factor.dim)
    }

    fn cost(&self) -> usize {
        self.factor.dim.div_ceil(BAND)
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        Layout::Words(self.factor.dim)
            .check_row_count(self.means.map(|means| means.len() / self.factor.dim), len)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        each(call, words, out, |usage, word| NORMAL.sample(usage, word))?;
        for (row, first) in
            out.chunks_exact_mut(self.factor.dim).zip((call.element..).step_by(self.factor.dim))
        {
            // From the last coordinate back, each normal is overwritten after its last use.
            for i in (0..self.factor.dim).rev() {
                let (band, lane) = (&self.factor.bands[i / BAND], i % BAND);
                let terms = band[1..].iter().zip(&row[..=i]);
                let mean = self.means.map_or(band[0][lane], |means| means[first + i]);
                row[i] = terms.fold(mean, |sum, (column, z)| column[lane].fma(*z, sum));
            }
        }
        Ok(())
    }
}

impl Reals for MultivariateNormalPlan<'_> {}

impl Describe for MultivariateNormalPlan<'_> {}
