//! The LKJ law.

use super::prelude::*;
use crate::methods::bartlett::BartlettPlan;

law! {
    /// The law of Lewandowski, Kurowicka and Joe: a correlation matrix a draw, row by row, with density proportional
    /// to det(X)^(eta − 1). It is exactly symmetric, with a diagonal of exactly 1. Fills `f64` and `f32`.
    ///
    /// The method takes the correlations of a standard Wishart matrix with 2·eta + dim − 1 degrees of freedom.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let law = Lkj::new(3, 2.0)?;
    /// Generator::new(1).fill(&law, &mut vec![0.0_f64; 100 * law.dim()])?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    Lkj(BartlettPlan) -> f64, Fallible
}

impl Lkj {
    /// The law of matrices with `dim` rows. An `eta` of 1 is uniform over all correlation matrices.
    ///
    /// # Errors
    /// Unless `dim` is 1 to 4,096, and `eta` is between 1e-300 and 1e300.
    pub fn new(dim: usize, eta: f64) -> Result<Self, Error> {
        BartlettPlan::lkj(dim as u64, eta).map(Self)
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

impl Named for Lkj {
    const ENTRY: &Entry = &Entry {
        example: "lkj(3, 2)",
        summary: "a correlation matrix",
        parameters: &[parameter("dim", Shape::Integer), parameter("eta", Shape::Real)],
        limits: "`dim` is 1 to 4,096, and `eta` is from 1e-300 to 1e300",
        algorithm: "Bartlett's triangle, with columns of length 1",
        rows: true,
        is_matrix: true,
        ..Entry::BLANK
    };

    fn read(arguments: &dyn Arguments) -> Result<Self, Error> {
        BartlettPlan::lkj(arguments.count(0)?, arguments.real(1)).map(Self)
    }
}
