//! The generator's methods for laws of real numbers, in NumPy's conventions.

use lanefill::prelude::*;
use pyo3::prelude::*;

use crate::broadcast::sample;
use crate::column::Column;
use crate::error::Refusal;
use crate::generator::GeneratorBase;
use crate::methods::{beta_method, exponential_method, law_methods, normal_method};
use crate::parameter::Reals;
use crate::per_element::{Betas, Exponentials, Gammas, Intervals, Normals, Rescaled, TruncatedNormals};
use crate::request::{Answer, Given, Request, guarded, reals};
use crate::source::{Fixed, Map, plain};

fn normal<'py>(request: Request<'_, 'py>, loc: Reals, scale: Reals, method: Option<&str>) -> Answer<'py> {
    let method = normal_method(method)?;
    sample!(
        request, reals,
        (loc, scale) => plain(Normal::new(loc, scale).map(|law| method.map_or(law, |m| law.method(m)))?),
        |grid| if method.is_none() { Normals::new(grid, &loc, &scale)? } else { None }
    )
}

fn exponential<'py>(request: Request<'_, 'py>, scale: Reals, method: Option<&str>) -> Answer<'py> {
    let method = exponential_method(method)?;
    let law = move |scale: f64| {
        let map = if scale == 0.0 { Map::Constant(0.0) } else { Map::Identity };
        // Going by the rate gives the values of the other languages.
        let law = Exponential::new(1.0 / scale).or_else(|_| Exponential::with_mean(scale))?;
        Ok::<_, Refusal>(Fixed(method.map_or(law, |method| law.method(method)), map))
    };
    sample!(
        request, reals, (scale) => law(scale)?,
        |grid| match scale.try_map(|scale| method.is_none().then(|| 1.0 / scale)) {
            Some(rate) => Exponentials::new(grid, &rate)?,
            None => None,
        }
    )
}

/// A law of a shape, which in NumPy is the constant 0 if the shape is 0.
fn of_shape<L>(shape: f64, law: impl Fn(f64) -> Result<L, lanefill::Error>) -> Result<Fixed<L>, Refusal> {
    Ok(if shape == 0.0 { Fixed(law(1.0)?, Map::Constant(0.0)) } else { plain(law(shape)?) })
}

fn gamma<'py>(request: Request<'_, 'py>, shape: Reals, scale: Reals) -> Answer<'py> {
    sample!(
        request, reals, (shape, scale) => plain(Gamma::new(shape, scale)?),
        |grid| Gammas::new(grid, &shape, &scale)?
    )
}

fn uniform(low: f64, high: f64) -> Result<Fixed<Uniform>, Refusal> {
    if low == high && low.is_finite() {
        return Ok(Fixed(Uniform::default(), Map::Constant(low)));
    }
    Ok(plain(Uniform::new(low, high)?))
}

// NumPy takes `dtype` and `out` by position in these four.
#[pymethods]
#[allow(clippy::too_many_arguments)]
impl GeneratorBase {
    /// Uniform on [0, 1).
    #[pyo3(signature = (size=None, dtype=None, out=None, *, threads=1))]
    fn random<'py>(
        &self,
        py: Python<'py>,
        size: Given<'_, 'py>,
        dtype: Given<'_, 'py>,
        out: Given<'_, 'py>,
        #[pyo3(from_py_with = guarded)] threads: Option<isize>,
    ) -> Answer<'py> {
        reals(Request::new(py, &self.0, [size, dtype, out], threads)?, plain(Uniform::default()))
    }

    /// The normal law with mean 0 and standard deviation 1.
    #[pyo3(signature = (size=None, dtype=None, out=None, *, threads=1, method=None))]
    fn standard_normal<'py>(
        &self,
        py: Python<'py>,
        size: Given<'_, 'py>,
        dtype: Given<'_, 'py>,
        out: Given<'_, 'py>,
        #[pyo3(from_py_with = guarded)] threads: Option<isize>,
        method: Option<&str>,
    ) -> Answer<'py> {
        normal(
            Request::new(py, &self.0, [size, dtype, out], threads)?,
            Reals::One(0.0),
            Reals::One(1.0),
            method,
        )
    }

    /// The exponential law with mean 1.
    #[pyo3(signature = (size=None, dtype=None, method=None, out=None, *, threads=1))]
    fn standard_exponential<'py>(
        &self,
        py: Python<'py>,
        size: Given<'_, 'py>,
        dtype: Given<'_, 'py>,
        method: Option<&str>,
        out: Given<'_, 'py>,
        #[pyo3(from_py_with = guarded)] threads: Option<isize>,
    ) -> Answer<'py> {
        exponential(Request::new(py, &self.0, [size, dtype, out], threads)?, Reals::One(1.0), method)
    }

    /// The gamma law with scale 1.
    #[pyo3(signature = (shape, size=None, dtype=None, out=None, *, threads=1))]
    fn standard_gamma<'py>(
        &self,
        py: Python<'py>,
        shape: Reals,
        size: Given<'_, 'py>,
        dtype: Given<'_, 'py>,
        out: Given<'_, 'py>,
        #[pyo3(from_py_with = guarded)] threads: Option<isize>,
    ) -> Answer<'py> {
        gamma(Request::new(py, &self.0, [size, dtype, out], threads)?, shape, Reals::One(1.0))
    }
}

law_methods! {
    /// Uniform on [low, high). No value equals `high`, unless `low` does.
    #[pyo3(text_signature = "($self, low=0.0, high=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn uniform(request, low: Reals = Reals::One(0.0), high: Reals = Reals::One(1.0)) {
        sample!(request, reals, (low, high) => uniform(low, high)?, |grid| Intervals::new(grid, &low, &high)?)
    }

    /// The normal law with mean `loc` and standard deviation `scale`.
    #[pyo3(text_signature = "($self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, threads=1, method=None)")]
    fn normal(request, loc: Reals = Reals::One(0.0), scale: Reals = Reals::One(1.0); method) {
        normal(request, loc, scale, method)
    }

    /// A normal restricted to [low, high]. The bounds are in the law's own units, and may be infinite.
    fn truncated_normal(request, loc: Reals, scale: Reals, low: Reals, high: Reals) {
        sample!(
            request, reals, (loc, scale, low, high) => plain(TruncatedNormal::new(loc, scale, low, high)?),
            |grid| TruncatedNormals::new(grid, &loc, &scale, &low, &high)?
        )
    }

    /// The exponential of a normal with this mean and standard deviation.
    #[pyo3(text_signature = "($self, mean=0.0, sigma=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn lognormal(request, mean: Reals = Reals::One(0.0), sigma: Reals = Reals::One(1.0)) {
        sample!(request, reals, (mean, sigma) => plain(LogNormal::new(mean, sigma)?))
    }

    /// The exponential law with mean `scale`.
    #[pyo3(text_signature = "($self, scale=1.0, size=None, *, dtype=None, out=None, threads=1, method=None)")]
    fn exponential(request, scale: Reals = Reals::One(1.0); method) {
        exponential(request, scale, method)
    }

    /// The gamma law with mean `shape * scale`.
    #[pyo3(text_signature = "($self, shape, scale=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn gamma(request, shape: Reals, scale: Reals = Reals::One(1.0)) {
        gamma(request, shape, scale)
    }

    /// The chi-square law.
    fn chisquare(request, df: Reals) {
        sample!(
            request, reals, (df) => plain(ChiSquare::new(df)?),
            |grid| match df.try_map(|df| (df >= 2e-300).then_some(df / 2.0)) {
                Some(shape) => Gammas::new(grid, &shape, &Column::constant(2.0))?,
                None => None,
            }
        )
    }

    /// The noncentral chi-square law, with mean `df + nonc`.
    fn noncentral_chisquare(request, df: Reals, nonc: Reals) {
        sample!(request, reals, (df, nonc) => plain(NoncentralChiSquare::new(df, nonc)?))
    }

    /// The beta law, with mean `a / (a + b)`.
    fn beta(request, a: Reals, b: Reals; method) {
        let method = beta_method(method)?;
        sample!(
            request, reals,
            (a, b) => plain(Beta::new(a, b).and_then(|law| method.map_or(Ok(law), |m| law.method(m)))?),
            |grid| if method.is_none() { Betas::new(grid, &a, &b)? } else { None }
        )
    }

    /// Student's t.
    fn standard_t(request, df: Reals) {
        sample!(request, reals, (df) => plain(StudentT::new(df)?))
    }

    /// The F law.
    fn f(request, dfnum: Reals, dfden: Reals) {
        sample!(request, reals, (dfnum, dfden) => plain(FisherF::new(dfnum, dfden)?))
    }

    /// The Cauchy law with median 0 and quartiles -1 and 1.
    fn standard_cauchy(request) {
        reals(request, plain(Cauchy::new(0.0, 1.0).map_err(Refusal::from)?))
    }

    /// The Laplace law, or two-sided exponential.
    #[pyo3(text_signature = "($self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn laplace(request, loc: Reals = Reals::One(0.0), scale: Reals = Reals::One(1.0)) {
        sample!(
            request, reals, (loc, scale) => plain(Laplace::new(loc, scale)?),
            |grid| Rescaled::new(grid, &loc, &scale, Laplace::new)?
        )
    }

    /// The logistic law.
    #[pyo3(text_signature = "($self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn logistic(request, loc: Reals = Reals::One(0.0), scale: Reals = Reals::One(1.0)) {
        sample!(
            request, reals, (loc, scale) => plain(Logistic::new(loc, scale)?),
            |grid| Rescaled::new(grid, &loc, &scale, Logistic::new)?
        )
    }

    /// Gumbel's law of the maximum.
    #[pyo3(text_signature = "($self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn gumbel(request, loc: Reals = Reals::One(0.0), scale: Reals = Reals::One(1.0)) {
        sample!(
            request, reals, (loc, scale) => plain(Gumbel::new(loc, scale)?),
            |grid| Rescaled::new(grid, &loc, &scale, Gumbel::new)?
        )
    }

    /// The Rayleigh law, with mode `scale`.
    #[pyo3(text_signature = "($self, scale=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn rayleigh(request, scale: Reals = Reals::One(1.0)) {
        sample!(
            request, reals, (scale) => plain(Rayleigh::new(scale)?),
            |grid| Rescaled::new(grid, &Column::constant(0.0), &scale, |_, scale| Rayleigh::new(scale))?
        )
    }

    /// The Weibull law with shape `a` and scale 1.
    fn weibull(request, a: Reals) {
        sample!(request, reals, (a) => of_shape(a, |a| Weibull::new(a, 1.0))?)
    }

    /// The Lomax law with shape `a`, which starts at 0: a Pareto of scale 1, less 1.
    fn pareto(request, a: Reals) {
        sample!(request, reals, (a) => Fixed(Pareto::new(a, 1.0).and_then(|_| Exponential::new(a.max(1e-308)))?, Map::ExpM1))
    }

    /// The triangular law on [left, right], with its peak at `mode`.
    fn triangular(request, left: Reals, mode: Reals, right: Reals) {
        sample!(request, reals, (left, mode, right) => plain(Triangular::new(left, mode, right)?))
    }

    /// The inverse Gaussian law, with variance `mean**3 / scale`.
    fn wald(request, mean: Reals, scale: Reals) {
        sample!(request, reals, (mean, scale) => plain(InverseGaussian::new(mean, scale)?))
    }
}
