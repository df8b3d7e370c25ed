//! The generator's methods for laws of real numbers, in NumPy's conventions.

use lanefill::prelude::*;
use pyo3::prelude::*;

use crate::broadcast::sample;
use crate::column::Column;
use crate::error::Refusal;
use crate::generator::GeneratorBase;
use crate::methods::{beta_method, exponential_method, is_direct, law_methods, normal_method};
use crate::parameter::Reals;
use crate::per_element::named;
use crate::request::{Answer, Given, Request, guarded, reals};
use crate::source::{Fixed, Map, plain};

fn normal<'py>(request: Request<'_, 'py>, loc: Reals, scale: Reals, method: Option<&str>) -> Answer<'py> {
    let method = normal_method(method)?;
    sample!(
        request, reals,
        (loc, scale) => plain(Normal::new(loc, scale).map(|law| method.map_or(law, |m| law.method(m)))?),
        "normal" if method.is_none()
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
        |grid| named(grid, "exponential", [Some(scale.through(|x| lanefill::accelerate(|| x.iter_mut().for_each(|x| *x = x.recip()))))])?, if method.is_none()
    )
}

/// In NumPy a shape of 0 gives the constant 0.
fn weibull(shape: f64) -> Result<Fixed<Weibull>, Refusal> {
    let (shape, map) = if shape == 0.0 { (1.0, Map::Constant(0.0)) } else { (shape, Map::Identity) };
    Ok(Fixed(Weibull::new(shape, 1.0)?, map))
}

fn gamma<'py>(request: Request<'_, 'py>, shape: Reals, scale: Reals) -> Answer<'py> {
    sample!(request, reals, "gamma" = Gamma::new(shape, scale))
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
        sample!(request, reals, (low, high) => uniform(low, high)?, "uniform")
    }

    /// The normal law with mean `loc` and standard deviation `scale`.
    #[pyo3(text_signature = "($self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, threads=1, method=None)")]
    fn normal(request, loc: Reals = Reals::One(0.0), scale: Reals = Reals::One(1.0); method) {
        normal(request, loc, scale, method)
    }

    /// A normal restricted to [low, high]. The bounds are in the law's own units, and may be infinite.
    fn truncated_normal(request, loc: Reals, scale: Reals, low: Reals, high: Reals) {
        sample!(request, reals, "truncated-normal" = TruncatedNormal::new(loc, scale, low, high))
    }

    /// The exponential of a normal with this mean and standard deviation.
    #[pyo3(text_signature = "($self, mean=0.0, sigma=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn lognormal(request, mean: Reals = Reals::One(0.0), sigma: Reals = Reals::One(1.0)) {
        sample!(request, reals, "lognormal" = LogNormal::new(mean, sigma))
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
        // Arrays were released as gammas, whose method an open half word of an `f32` fill records.
        sample!(request, reals, (df) => plain(ChiSquare::new(df)?), |grid| {
            named(grid, "gamma", [df.map_if(|df| df >= 2e-300, |df| df / 2.0), Some(Column::constant(2.0))])?
        })
    }

    /// The noncentral chi-square law, with mean `df + nonc`.
    fn noncentral_chisquare(request, df: Reals, nonc: Reals; method) {
        let direct = is_direct(method)? || df.values().iter().all(|&df| df > 1.0);
        let new = if direct { NoncentralChiSquare::direct } else { NoncentralChiSquare::new };
        sample!(request, reals, (df, nonc) => plain(new(df, nonc)?), "noncentral-chi-square" if direct)
    }

    /// The noncentral F law.
    fn noncentral_f(request, dfnum: Reals, dfden: Reals, nonc: Reals) {
        sample!(request, reals, "noncentral-f" = NoncentralF::new(dfnum, dfden, nonc))
    }

    /// The law on [0, 1] with CDF `x**a`.
    fn power(request, a: Reals) {
        sample!(request, reals, "power" = Power::new(a))
    }

    /// An angle in [-pi, pi], gathered about `mu` by `kappa`.
    fn vonmises(request, mu: Reals, kappa: Reals) {
        sample!(request, reals, "von-mises" = VonMises::new(mu, kappa))
    }

    /// The beta law, with mean `a / (a + b)`.
    fn beta(request, a: Reals, b: Reals; method) {
        let method = beta_method(method)?;
        sample!(
            request, reals,
            (a, b) => plain(Beta::new(a, b).and_then(|law| method.map_or(Ok(law), |m| law.method(m)))?),
            "beta" if method.is_none()
        )
    }

    /// Student's t.
    fn standard_t(request, df: Reals) {
        sample!(request, reals, "student-t" = StudentT::new(df))
    }

    /// The F law.
    fn f(request, dfnum: Reals, dfden: Reals) {
        sample!(request, reals, "f" = FisherF::new(dfnum, dfden))
    }

    /// The Cauchy law with median 0 and quartiles -1 and 1.
    fn standard_cauchy(request) {
        reals(request, plain(Cauchy::new(0.0, 1.0).map_err(Refusal::from)?))
    }

    /// The Laplace law, or two-sided exponential.
    #[pyo3(text_signature = "($self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn laplace(request, loc: Reals = Reals::One(0.0), scale: Reals = Reals::One(1.0)) {
        sample!(request, reals, "laplace" = Laplace::new(loc, scale))
    }

    /// The logistic law.
    #[pyo3(text_signature = "($self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn logistic(request, loc: Reals = Reals::One(0.0), scale: Reals = Reals::One(1.0)) {
        sample!(request, reals, "logistic" = Logistic::new(loc, scale))
    }

    /// Gumbel's law of the maximum.
    #[pyo3(text_signature = "($self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn gumbel(request, loc: Reals = Reals::One(0.0), scale: Reals = Reals::One(1.0)) {
        sample!(request, reals, "gumbel" = Gumbel::new(loc, scale))
    }

    /// The Rayleigh law, with mode `scale`.
    #[pyo3(text_signature = "($self, scale=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn rayleigh(request, scale: Reals = Reals::One(1.0)) {
        sample!(request, reals, "rayleigh" = Rayleigh::new(scale))
    }

    /// The Weibull law with shape `a` and scale 1.
    fn weibull(request, a: Reals) {
        sample!(request, reals, (a) => weibull(a)?, "weibull")
    }

    /// The Lomax law with shape `a`, which starts at 0: a Pareto of scale 1, less 1.
    fn pareto(request, a: Reals) {
        sample!(
            request, reals,
            (a) => Fixed(Pareto::new(a, 1.0).and_then(|_| Exponential::new(a.max(1e-308)))?, Map::ExpM1),
            |grid| named(grid, "exponential", [a.numbers()])?.map(|source| source.mapped(Map::ExpM1))
        )
    }

    /// The triangular law on [left, right], with its peak at `mode`.
    fn triangular(request, left: Reals, mode: Reals, right: Reals) {
        sample!(request, reals, "triangular" = Triangular::new(left, mode, right))
    }

    /// The inverse Gaussian law, with variance `mean**3 / scale`.
    fn wald(request, mean: Reals, scale: Reals) {
        sample!(request, reals, "inverse-gaussian" = InverseGaussian::new(mean, scale))
    }
}
