//! The multivariate t law: correlated normals over the root of a shared chi-square.

use std::fmt;
use std::sync::Arc;

use super::multivariate_normal::{BAND, MultivariateNormalPlan};
use super::prelude::*;
use crate::methods::steps::standard_gamma::{Cube, boosted};

law! {
    /// The multivariate t law: a row of d values a draw. Where `scale` has an inverse, the density is proportional to
    /// (1 + (x − mean)ᵀ scale⁻¹ (x − mean)/df)^(−(df + d)/2). For df > 2, the covariance is scale·df/(df − 2). Fills
    /// `f64` and `f32`.
    ///
    /// The method is mean + Y/√(G/shape), for normals Y with covariance `scale` and one gamma G of shape df/2.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let law = MultivariateT::new(5.0, &[0.0, 0.0], &[[1.0, 0.6], [0.6, 1.0]])?;
    /// Generator::new(1).fill(&law, &mut vec![0.0_f64; 100 * law.dim()])?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    MultivariateT(MultivariateTPlan) -> f64, Fallible
}

impl MultivariateT {
    /// The law with a scale matrix, given as rows. It may be singular. An infinite `df` gives the normal law.
    ///
    /// # Errors
    /// Unless `df` is above 0, and `mean` and `scale` pass as the mean and covariance of a
    /// [`MultivariateNormal`](super::multivariate_normal::MultivariateNormal).
    pub fn new<R: AsRef<[f64]>>(df: f64, mean: &[f64], scale: &[R]) -> Result<Self, Error> {
        Self::checked(df, mean, scale, None)
    }

    /// [`Self::new`] for a matrix that is known less well: see
    /// [`MultivariateNormal::with_tolerance`](super::multivariate_normal::MultivariateNormal::with_tolerance).
    ///
    /// # Errors
    /// As [`Self::new`], or if `tol` is negative or NaN.
    pub fn with_tolerance<R: AsRef<[f64]>>(
        df: f64,
        mean: &[f64],
        scale: &[R],
        tol: f64,
    ) -> Result<Self, Error> {
        Self::checked(df, mean, scale, Some(tol))
    }

    fn checked<R: AsRef<[f64]>>(df: f64, mean: &[f64], scale: &[R], tol: Option<f64>) -> Result<Self, Error> {
        if !(df > 0.0) {
            return Err(Error::parameter(format!("df must be above 0, got {df:?}")));
        }
        let scale: Vec<&[f64]> = scale.iter().map(R::as_ref).collect();
        let normals = MultivariateNormalPlan::centred(mean, &scale, tol)?;
        let mut mean = mean.to_vec();
        mean.resize(mean.len().next_multiple_of(BAND), 0.0);
        Ok(Self(MultivariateTPlan { df, mean: mean.into(), normals }))
    }

    /// The number of values in a row.
    pub fn dim(&self) -> usize {
        self.0.dim()
    }
}

impl Named for MultivariateT {
    const ENTRY: &Entry = &Entry {
        example: "multivariate-t(5, [0, 0], [[1, 0.6], [0.6, 1]])",
        summary: "correlated values with Student's tails",
        parameters: &[
            parameter("df", Shape::Real),
            parameter("mean", Shape::Reals),
            parameter("scale", Shape::Matrix),
        ],
        options: &[parameter("tol", Shape::Real)],
        limits: "`df` is above 0, there are 1 to 16,384 coordinates, and `scale` is positive semi-definite",
        algorithm: "a Cholesky factor, and a gamma",
        rows: true,
        ..Entry::BLANK
    };

    fn read(arguments: &dyn Arguments) -> Result<Self, Error> {
        let tol = arguments.is_given(3).then(|| arguments.real(3));
        Self::checked(arguments.real(0), arguments.reals(1), arguments.matrix(2), tol)
    }
}

/// The plan of [`MultivariateT`].
#[derive(Clone)]
pub struct MultivariateTPlan {
    /// The degrees of freedom.
    pub df: f64,
    /// The mean, padded with zeros to whole bands.
    pub mean: Arc<[f64]>,
    /// The normals, whose mean is 0.
    pub normals: MultivariateNormalPlan<'static>,
}

impl MultivariateTPlan {
    /// The number of values in a row.
    #[inline(always)]
    pub fn dim(&self) -> usize {
        self.normals.factor.dim
    }

    /// The shape of the gamma. Beyond the limits on df here, no double can tell the laws apart.
    pub fn shape(&self) -> f64 {
        self.df.clamp(1e-300, 1e300) / 2.0
    }

    /// Whether a point has a last coordinate for the chi-square. As in a copula, a huge df counts as infinite.
    pub fn takes_chi_square(&self) -> bool {
        self.df <= 1e15
    }
}

/// What a row's normals are multiplied by, from the two parts of its gamma. It is finite, so that a normal of 0 stays 0.
#[inline(always)]
pub fn multiplier<V: Double>(shape: f64, factor: V, boost: V) -> V {
    let root = (V::splat(shape) / factor).root();
    if shape < 1.0 { boosted(root, boost * -0.5).lesser(V::of(f64::MAX)) } else { root }
}

impl fmt::Debug for MultivariateTPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "df {}, {} coordinates", self.df, self.dim())
    }
}

impl Reference<f64> for MultivariateTPlan {
    fn layout(&self) -> Layout {
        Layout::Words(self.dim())
    }

    fn cost(&self) -> usize {
        1 + Reference::<f64>::cost(&self.normals)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        let shape = self.shape();
        let cube = Cube::new(shape);
        self.normals.reference(call, words, out)?;
        for (words, row) in words.chunks_exact(self.dim()).zip(out.chunks_exact_mut(self.dim())) {
            let key = call.usage.extra(words[0], Purpose::Second, 0);
            let (factor, boost) = cube.parts(shape, &mut call.usage, key);
            let multiplier = multiplier(shape, factor, boost);
            for (x, &mean) in row.iter_mut().zip(&*self.mean) {
                *x = x.fma(multiplier, mean);
            }
        }
        Ok(())
    }
}

impl Reals for MultivariateTPlan {}

impl Describe for MultivariateTPlan {}
