//! The generator's methods for laws of real numbers, in NumPy's conventions.

use lanefill::numpy::{self, methods};
use lanefill::prelude::*;
use pyo3::prelude::*;

use crate::constants::Constants;
use crate::error::Refusal;
use crate::generator::GeneratorBase;
use crate::methods::{Tables, beta_method, exponential_method, law_methods, normal_method};
use crate::parameter::Reals;
use crate::request::{Answer, Given, Request, guarded, reals};
use crate::sample::call;
use crate::source::Fixed;

fn normal<'py>(request: Request<'_, 'py>, loc: Reals, scale: Reals, method: Option<&str>) -> Answer<'py> {
    let method = normal_method(method)?;
    call(request, &methods::NORMAL, [loc, scale]).per_element_if(method.is_none()).reals(|[loc, scale]| {
        Normal::new(loc, scale).map(|law| method.map_or(law, |method| law.method(method)))
    })
}

fn exponential<'py>(request: Request<'_, 'py>, scale: Reals, method: Option<&str>) -> Answer<'py> {
    let method = exponential_method(method)?;
    call(request, &methods::EXPONENTIAL, [scale])
        .per_element_if(method.is_none())
        .with_constants(Constants::AtZero)
        .reals(|[scale]| numpy::exponential(scale, method))
}

fn gamma<'py>(request: Request<'_, 'py>, shape: Reals, scale: Reals) -> Answer<'py> {
    call(request, &methods::GAMMA, [shape, scale]).reals(|[shape, scale]| Gamma::new(shape, scale))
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
        reals(&Request::new(py, &self.0, [size, dtype, out], threads)?, &Fixed(Uniform::default()))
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
        call(request, &methods::UNIFORM, [low, high])
            .with_constants(Constants::AtEqualBounds)
            .reals(|[low, high]| numpy::uniform(low, high))
    }

    /// The normal law with mean `loc` and standard deviation `scale`.
    #[pyo3(text_signature = "($self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, threads=1, method=None)")]
    fn normal(request, loc: Reals = Reals::One(0.0), scale: Reals = Reals::One(1.0); method) {
        normal(request, loc, scale, method)
    }

    /// A normal restricted to [low, high]. The bounds are in the law's own units, and may be infinite.
    fn truncated_normal(request, loc: Reals, scale: Reals, low: Reals, high: Reals) {
        call(request, &methods::TRUNCATED_NORMAL, [loc, scale, low, high]).reals(|[loc, scale, low, high]| TruncatedNormal::new(loc, scale, low, high))
    }

    /// The exponential of a normal with this mean and standard deviation.
    #[pyo3(text_signature = "($self, mean=0.0, sigma=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn lognormal(request, mean: Reals = Reals::One(0.0), sigma: Reals = Reals::One(1.0)) {
        call(request, &methods::LOGNORMAL, [mean, sigma]).reals(|[mean, sigma]| LogNormal::new(mean, sigma))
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
        call(request, &methods::CHISQUARE, [df]).reals(|[df]| ChiSquare::new(df))
    }

    /// The noncentral chi-square law, with mean `df + nonc`.
    fn noncentral_chisquare(request, df: Reals, nonc: Reals; method) {
        let mut tables = Tables::of(method, request.edition())?;
        // Above one degree of freedom, the law has no table.
        if tables != Tables::Never && df.values().iter().all(|&df| df > 1.0) {
            tables = Tables::Never;
        }
        let new = if tables == Tables::Never { NoncentralChiSquare::direct } else { NoncentralChiSquare::new };
        call(request, &methods::NONCENTRAL_CHISQUARE, [df, nonc]).per_element_without(tables).reals(|[df, nonc]| new(df, nonc))
    }

    /// The noncentral F law.
    fn noncentral_f(request, dfnum: Reals, dfden: Reals, nonc: Reals) {
        call(request, &methods::NONCENTRAL_F, [dfnum, dfden, nonc]).reals(|[dfnum, dfden, nonc]| NoncentralF::new(dfnum, dfden, nonc))
    }

    /// The law on [0, 1] with CDF `x**a`.
    fn power(request, a: Reals) {
        call(request, &methods::POWER, [a]).reals(|[a]| Power::new(a))
    }

    /// An angle in [-pi, pi], gathered about `mu` by `kappa`.
    fn vonmises(request, mu: Reals, kappa: Reals) {
        call(request, &methods::VONMISES, [mu, kappa]).reals(|[mu, kappa]| VonMises::new(mu, kappa))
    }

    /// The beta law, with mean `a / (a + b)`.
    fn beta(request, a: Reals, b: Reals; method) {
        let method = beta_method(method)?;
        call(request, &methods::BETA, [a, b])
            .per_element_if(method.is_none())
            .reals(|[a, b]| Beta::new(a, b).and_then(|law| method.map_or(Ok(law), |method| law.method(method))))
    }

    /// Student's t.
    fn standard_t(request, df: Reals) {
        call(request, &methods::STANDARD_T, [df]).reals(|[df]| StudentT::new(df))
    }

    /// The F law.
    fn f(request, dfnum: Reals, dfden: Reals) {
        call(request, &methods::F, [dfnum, dfden]).reals(|[dfnum, dfden]| FisherF::new(dfnum, dfden))
    }

    /// The Cauchy law with median 0 and quartiles -1 and 1.
    fn standard_cauchy(request) {
        reals(&request, &Fixed(Cauchy::new(0.0, 1.0).map_err(Refusal::from)?))
    }

    /// The Laplace law, or two-sided exponential.
    #[pyo3(text_signature = "($self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn laplace(request, loc: Reals = Reals::One(0.0), scale: Reals = Reals::One(1.0)) {
        call(request, &methods::LAPLACE, [loc, scale]).reals(|[loc, scale]| Laplace::new(loc, scale))
    }

    /// The logistic law.
    #[pyo3(text_signature = "($self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn logistic(request, loc: Reals = Reals::One(0.0), scale: Reals = Reals::One(1.0)) {
        call(request, &methods::LOGISTIC, [loc, scale]).reals(|[loc, scale]| Logistic::new(loc, scale))
    }

    /// Gumbel's law of the maximum.
    #[pyo3(text_signature = "($self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn gumbel(request, loc: Reals = Reals::One(0.0), scale: Reals = Reals::One(1.0)) {
        call(request, &methods::GUMBEL, [loc, scale]).reals(|[loc, scale]| Gumbel::new(loc, scale))
    }

    /// The Rayleigh law, with mode `scale`.
    #[pyo3(text_signature = "($self, scale=1.0, size=None, *, dtype=None, out=None, threads=1)")]
    fn rayleigh(request, scale: Reals = Reals::One(1.0)) {
        call(request, &methods::RAYLEIGH, [scale]).reals(|[scale]| Rayleigh::new(scale))
    }

    /// The Weibull law with shape `a` and scale 1.
    fn weibull(request, a: Reals) {
        call(request, &methods::WEIBULL, [a]).with_constants(Constants::AtZero).reals(|[a]| numpy::weibull(a))
    }

    /// The Lomax law with shape `a`, which starts at 0: a Pareto of scale 1, less 1.
    fn pareto(request, a: Reals) {
        call(request, &methods::PARETO, [a]).reals(|[a]| numpy::lomax(a))
    }

    /// The triangular law on [left, right], with its peak at `mode`.
    fn triangular(request, left: Reals, mode: Reals, right: Reals) {
        call(request, &methods::TRIANGULAR, [left, mode, right]).reals(|[left, mode, right]| Triangular::new(left, mode, right))
    }

    /// The inverse Gaussian law, with variance `mean**3 / scale`.
    fn wald(request, mean: Reals, scale: Reals) {
        call(request, &methods::WALD, [mean, scale]).reals(|[mean, scale]| InverseGaussian::new(mean, scale))
    }
}
