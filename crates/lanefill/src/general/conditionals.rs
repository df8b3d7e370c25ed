//! Vectors by conditionals.

use std::ops::RangeBounds;
use std::sync::Arc;

use lanefill_core_scalar::density::function::Support;
use lanefill_core_scalar::general::conditionals::{ConditionalsPlan, Transform};
use lanefill_core_scalar::law;
use lanefill_core_scalar::quantile::user_cdf::whole_bracket;
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::kernel::Kernel;

use super::{Columns, Earlier, InverseTransform, inner};
use crate::{Error, Sample};

law! {
    /// A vector, as a marginal law and then each coordinate given the earlier ones: a row a draw.
    /// Fills `f64` and `f32`. A coordinate that comes out NaN or infinite is an error of the fill.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// // Three steps of an autoregression.
    /// let noise = Normal::default();
    /// let mut path = Conditionals::new(&noise)?;
    /// for _ in 1..3 {
    ///     path = path.then(&noise, |earlier, z| 0.8 * earlier.last() + 0.6 * z)?;
    /// }
    /// let mut rows = [0.0_f64; 3 * 100];
    /// Generator::new(1).fill(&path, &mut rows)?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    Conditionals(ConditionalsPlan<dyn Kernel<f64>>) -> f64, Fallible
}

impl Conditionals {
    /// A vector of one coordinate, with this law.
    ///
    /// # Errors
    /// If the law is not one-dimensional.
    pub fn new(marginal: &(impl Sample<f64> + 'static)) -> Result<Self, Error> {
        ConditionalsPlan { steps: Vec::new() }.then(inner(marginal), None).map(Self)
    }

    /// Adds a coordinate that is a function of the earlier ones and of a fresh draw from `law`.
    ///
    /// # Errors
    /// If the law is not one-dimensional.
    pub fn then(
        self,
        law: &(impl Sample<f64> + 'static),
        coordinate: impl Fn(Earlier<'_>, f64) -> f64 + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        self.then_per_slice(
            law,
            #[inline(always)]
            move |columns, draws| {
                for (row, draw) in draws.iter_mut().enumerate() {
                    *draw = coordinate(columns.row(row), *draw);
                }
            },
        )
    }

    /// [`Self::then`] for a batch of rows: the function turns a slice of draws into the coordinate, in place.
    ///
    /// # Errors
    /// If the law is not one-dimensional.
    pub fn then_per_slice(
        self,
        law: &(impl Sample<f64> + 'static),
        coordinate: impl Fn(Columns<'_>, &mut [f64]) + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        let cpu = Cpu::chosen();
        let transform: Arc<Transform> = Arc::new(move |columns, draws| {
            cpu.accelerate_on(
                draws,
                #[inline(always)]
                |draws| coordinate(columns, draws),
            );
            Ok(())
        });
        self.0.then(inner(law), Some(transform)).map(Self)
    }

    /// Adds a coordinate by its conditional quantile function, of a uniform strictly inside (0, 1).
    ///
    /// # Errors
    /// As [`Self::then`].
    pub fn then_quantile(
        self,
        quantile: impl Fn(Earlier<'_>, f64) -> f64 + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        self.then(&open_uniform()?, quantile)
    }

    /// Adds a coordinate by its conditional CDF, whose generalised inverse takes about 64 calls a value.
    ///
    /// # Errors
    /// If the support is empty. A fill reports a function that is no CDF.
    pub fn then_cdf(
        self,
        cdf: impl Fn(Earlier<'_>, f64) -> f64 + Send + Sync + 'static,
        support: impl RangeBounds<f64>,
    ) -> Result<Self, Error> {
        let support = Support::new(support)?;
        let transform: Arc<Transform> = Arc::new(move |columns, draws| {
            draws.iter_mut().enumerate().try_for_each(|(row, draw)| {
                let cdf = |x| cdf(columns.row(row), x);
                whole_bracket(support, cdf)?.solve(*draw, cdf).map(|x| *draw = x)
            })
        });
        self.0.then(inner(&open_uniform()?), Some(transform)).map(Self)
    }

    /// The number of coordinates.
    pub fn dim(&self) -> usize {
        self.0.steps.len()
    }
}

fn open_uniform() -> Result<InverseTransform, Error> {
    InverseTransform::new(|u: f64| u)
}
