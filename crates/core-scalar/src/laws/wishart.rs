//! The Wishart law.

use super::prelude::*;
use crate::methods::bartlett::BartlettPlan;

law! {
    /// The Wishart law: a symmetric d × d matrix a draw, row by row, with mean df·scale. The density is proportional
    /// to det(X)^((df − d − 1)/2) exp(−tr(scale⁻¹ X)/2), as in SciPy. Fills `f64` and `f32`.
    ///
    /// The method is Bartlett's decomposition.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let law = Wishart::new(5.0, &[[1.0, 0.6], [0.6, 1.0]])?;
    /// Generator::new(1).fill(&law, &mut vec![0.0_f64; 100 * law.dim()])?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    Wishart(BartlettPlan) -> f64, Fallible
}

impl Wishart {
    /// The law with a scale matrix, given as rows. A singular one gives singular draws.
    ///
    /// # Errors
    /// Unless `scale` has 1 to 4,096 rows, and passes as the covariance of a
    /// [`MultivariateNormal`](super::multivariate_normal::MultivariateNormal); and `df` is above the number of rows
    /// less 1, and between 1e-300 and 1e300.
    pub fn new<R: AsRef<[f64]>>(df: f64, scale: &[R]) -> Result<Self, Error> {
        Self::checked(df, scale, None)
    }

    /// [`Self::new`] for a matrix that is known less well: see
    /// [`MultivariateNormal::with_tolerance`](super::multivariate_normal::MultivariateNormal::with_tolerance).
    ///
    /// # Errors
    /// As [`Self::new`], or if `tol` is negative or NaN.
    pub fn with_tolerance<R: AsRef<[f64]>>(df: f64, scale: &[R], tol: f64) -> Result<Self, Error> {
        Self::checked(df, scale, Some(tol))
    }

    fn checked<R: AsRef<[f64]>>(df: f64, scale: &[R], tol: Option<f64>) -> Result<Self, Error> {
        let scale: Vec<&[f64]> = scale.iter().map(R::as_ref).collect();
        BartlettPlan::wishart(df, &scale, tol).map(Self)
    }

    /// The number of rows of a matrix.
    pub fn order(&self) -> usize {
        self.0.order()
    }

    /// The number of values in a draw: the square of [`Self::order`].
    pub fn dim(&self) -> usize {
        self.order() * self.order()
    }
}

impl Named for Wishart {
    const ENTRY: &Entry = &Entry {
        example: "wishart(5, [[1, 0.6], [0.6, 1]])",
        summary: "a scatter matrix, with mean df × scale",
        parameters: &[parameter("df", Shape::Real), parameter("scale", Shape::Matrix)],
        options: &[parameter("tol", Shape::Real)],
        limits: "`scale` is a covariance of d ≤ 4,096 rows, and `df` is above d − 1, and from 1e-300 to 1e300",
        algorithm: "Bartlett's triangle",
        rows: true,
        is_matrix: true,
        ..Entry::BLANK
    };

    fn read(arguments: &dyn Arguments) -> Result<Self, Error> {
        let tol = arguments.is_given(2).then(|| arguments.real(2));
        Self::checked(arguments.real(0), arguments.matrix(1), tol)
    }
}
