//! The one list of laws: their names, parameters and methods, and how each is built.

use super::info::Shape::{self, Integer, Laws, Matrix, Real, Reals, Values};
use super::{LawInfo, LawSpec, MethodInfo, ParameterInfo, Value};
use crate::laws::*;
use crate::{AnyLaw, Error, ErrorKind, Mixture};

const fn needs(name: &'static str, shape: Shape) -> ParameterInfo {
    ParameterInfo { name, shape, default: None, required: true }
}

const fn takes(name: &'static str, shape: Shape) -> ParameterInfo {
    ParameterInfo { required: false, ..needs(name, shape) }
}

const fn real(name: &'static str, default: f64) -> ParameterInfo {
    ParameterInfo { default: Some(default), ..takes(name, Real) }
}

const fn method(name: &'static str) -> MethodInfo {
    MethodInfo { name, exact: true, default: false }
}

const fn default(name: &'static str) -> MethodInfo {
    MethodInfo { default: true, ..method(name) }
}

/// An entry is: name, summary, the arguments of an example, parameters, any methods, whether a draw is a row,
/// and the constructor.
macro_rules! laws {
    ($($name:literal, $summary:literal, $example:literal, $parameters:expr, $(by $methods:tt,)? $(rows: $rows:literal,)?
       |$spec:pat_param| $law:expr;)*) => {
        &[$(LawInfo {
            name: $name,
            summary: $summary,
            example: concat!($name, $example),
            parameters: &$parameters,
            methods: laws!(@methods $($methods)?),
            vector: false $(|| $rows)?,
            build: |$spec| Ok($law.into()),
        }),*]
    };
    (@methods) => { &[] };
    (@methods $methods:tt) => { &$methods };
}

const LOC_SCALE: [ParameterInfo; 2] = [real("loc", 0.0), real("scale", 1.0)];
const SHAPE_SCALE: [ParameterInfo; 2] = [needs("shape", Real), real("scale", 1.0)];

pub static LAWS: &[LawInfo] = laws! {
    "bits", "the stream's 64-bit words", "", [], |_| Bits::new();
    "uniform", "uniform on [low, high)", "", [real("low", 0.0), real("high", 1.0)],
        |s| Uniform::new(s.real(0), s.real(1))?;
    "integers", "uniform on the integers from min to max, both included", "(1, 6)",
        [needs("min", Integer), needs("max", Integer)],
        |s| integers(s)?;
    "normal", "the Gaussian law", "", [real("mean", 0.0), real("sd", 1.0), takes("terms", Integer)],
        by [
            default("ziggurat"), method("box-muller"), method("polar"), method("inverse-cdf"),
            method("ratio-of-uniforms"), MethodInfo { exact: false, ..method("clt") },
        ],
        |s| normal(s)?;
    "exponential", "waiting times, with mean 1/rate", "", [real("rate", 1.0)],
        by [default("ziggurat"), method("inverse-cdf")],
        |s| {
            let law = Exponential::new(s.real(0))?;
            s.pick([ExponentialMethod::Ziggurat, ExponentialMethod::InverseCdf]).map_or(law, |m| law.method(m))
        };
    "half-normal", "the size of a normal with mean 0", "", [real("sd", 1.0)],
        by [default("fold"), method("rejection")],
        |s| {
            let law = HalfNormal::new(s.real(0))?;
            s.pick([HalfNormalMethod::Fold, HalfNormalMethod::Rejection]).map_or(law, |m| law.method(m))
        };
    "truncated-normal", "a normal restricted to [low, high]", "(0, 1, -1, 2)",
        [needs("mean", Real), needs("sd", Real), needs("low", Real), needs("high", Real)],
        |s| TruncatedNormal::new(s.real(0), s.real(1), s.real(2), s.real(3))?;
    "lognormal", "the exponential of a normal", "", [real("mu", 0.0), real("sigma", 1.0)],
        |s| LogNormal::new(s.real(0), s.real(1))?;
    "gamma", "with mean shape * scale", "(2.5)", SHAPE_SCALE, |s| Gamma::new(s.real(0), s.real(1))?;
    "chi-square", "a sum of df squared normals", "(4)", [needs("df", Real)], |s| ChiSquare::new(s.real(0))?;
    "noncentral-chi-square", "with mean df + nc", "(4, 2)", [needs("df", Real), needs("nc", Real)],
        |s| NoncentralChiSquare::new(s.real(0), s.real(1))?;
    "beta", "on [0, 1], with mean a/(a + b)", "(2, 2)", [needs("a", Real), needs("b", Real)],
        by [default("gamma-ratio"), method("rejection")],
        |s| {
            let law = Beta::new(s.real(0), s.real(1))?;
            s.pick([BetaMethod::GammaRatio, BetaMethod::Rejection]).map_or(Ok(law), |m| law.method(m))?
        };
    "student-t", "Student's t", "(5)", [needs("df", Real)], |s| StudentT::new(s.real(0))?;
    "f", "the F law of Fisher and Snedecor", "(5, 10)", [needs("df1", Real), needs("df2", Real)],
        |s| FisherF::new(s.real(0), s.real(1))?;
    "cauchy", "with median loc and no mean", "", LOC_SCALE, |s| Cauchy::new(s.real(0), s.real(1))?;
    "laplace", "the two-sided exponential", "", LOC_SCALE, |s| Laplace::new(s.real(0), s.real(1))?;
    "logistic", "with the logistic function as its CDF", "", LOC_SCALE, |s| Logistic::new(s.real(0), s.real(1))?;
    "gumbel", "Gumbel's law of the maximum", "", LOC_SCALE, |s| Gumbel::new(s.real(0), s.real(1))?;
    "weibull", "with CDF 1 - exp(-(x/scale)^shape)", "(1.5)", SHAPE_SCALE, |s| Weibull::new(s.real(0), s.real(1))?;
    "pareto", "a power law that starts at scale", "(3)", SHAPE_SCALE, |s| Pareto::new(s.real(0), s.real(1))?;
    "rayleigh", "the length of a pair of normals", "", [real("scale", 1.0)], |s| Rayleigh::new(s.real(0))?;
    "triangular", "on [low, high], with its peak at mode", "(0, 1, 3)",
        [needs("low", Real), needs("mode", Real), needs("high", Real)],
        |s| Triangular::new(s.real(0), s.real(1), s.real(2))?;
    "inverse-gaussian", "the Wald law, with variance mean^3/shape", "(1, 3)",
        [needs("mean", Real), needs("shape", Real)],
        |s| InverseGaussian::new(s.real(0), s.real(1))?;
    "bernoulli", "1 with probability p, otherwise 0", "(0.3)", [needs("p", Real)], |s| Bernoulli::new(s.real(0))?;
    "binomial", "successes in n trials", "(100, 0.3)", [needs("n", Integer), needs("p", Real)],
        |s| Binomial::new(s.count(0)?, s.real(1))?;
    "poisson", "counts of independent events", "(10)", [needs("mean", Real)], |s| Poisson::new(s.real(0))?;
    "geometric", "trials up to and including the first success", "(0.2)", [needs("p", Real)],
        |s| Geometric::new(s.real(0))?;
    "negative-binomial", "failures before success number r", "(3.5, 0.4)", [needs("r", Real), needs("p", Real)],
        |s| NegativeBinomial::new(s.real(0), s.real(1))?;
    "hypergeometric", "good items among draws without replacement", "(60, 140, 50)",
        [needs("good", Integer), needs("bad", Integer), needs("draws", Integer)],
        |s| Hypergeometric::new(s.count(0)?, s.count(1)?, s.count(2)?)?;
    "discrete", "an index from 0, or one of values, by weight", "([1, 2, 3, 4])",
        [needs("weights", Reals), takes("values", Values)],
        by [default("alias"), method("inverse-cdf")],
        |s| discrete(s)?;
    "mixture", "one of some laws, by weight", "([0.7, 0.3], [normal, normal(4, 0.5)])",
        [needs("weights", Reals), needs("laws", Laws)],
        |s| Mixture::new(s.reals(0), s.laws(1).iter().map(LawSpec::build).collect::<Result<Vec<_>, _>>()?)?;
    "multivariate-normal", "correlated normals, from cov or a factor of it", "([0, 0], [[1, 0.6], [0.6, 1]])",
        [needs("mean", Reals), takes("cov", Matrix), takes("factor", Matrix), takes("tol", Real)],
        rows: true, |s| multivariate_normal(s)?;
    "dirichlet", "shares that sum to 1", "([2, 3, 4])", [needs("alpha", Reals)],
        rows: true, |s| Dirichlet::new(s.reals(0))?;
    "multinomial", "how n trials fall among categories", "(20, [0.2, 0.3, 0.5])",
        [needs("n", Integer), needs("p", Reals)],
        rows: true, |s| Multinomial::new(s.count(0)?, s.reals(1))?;
    "sphere", "uniform on the unit sphere's surface", "(3)", [needs("dim", Integer)],
        rows: true, |s| Sphere::new(s.count(0)?.try_into().unwrap_or(usize::MAX))?;
};

fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Parameter, message)
}

/// Bounds past those of an `i64` make a law of `u64`.
fn integers(spec: &LawSpec) -> Result<AnyLaw, Error> {
    Ok(match (i64::try_from(spec.integer(0)), i64::try_from(spec.integer(1))) {
        (Ok(min), Ok(max)) => Integers::new(min, max)?.into(),
        _ => Integers::new(spec.count(0)?, spec.count(1)?)?.into(),
    })
}

fn normal(spec: &LawSpec) -> Result<Normal, Error> {
    use NormalMethod::*;
    let law = Normal::new(spec.real(0), spec.real(1))?;
    match (spec.pick([Ziggurat, BoxMuller, Polar, InverseCdf, RatioOfUniforms, Clt]), &spec.values[2]) {
        (method, None) => Ok(method.map_or(law, |method| law.method(method))),
        (Some(Clt), _) => law.clt(spec.count(2)?.try_into().unwrap_or(u32::MAX)),
        _ => Err(refusal("terms needs method=clt")),
    }
}

fn discrete(spec: &LawSpec) -> Result<AnyLaw, Error> {
    let method = spec.pick([DiscreteMethod::Alias, DiscreteMethod::InverseCdf]);
    let law = Discrete::with_method(spec.reals(0), method.unwrap_or(DiscreteMethod::Alias))?;
    Ok(match &spec.values[1] {
        None => law.into(),
        Some(Value::Integers(values)) => law.integer_values(values)?.into(),
        Some(_) => law.values(spec.reals(1))?.into(),
    })
}

fn multivariate_normal(spec: &LawSpec) -> Result<MultivariateNormal, Error> {
    let mean = spec.reals(0);
    match (&spec.values[1], &spec.values[2], spec.values[3].is_some()) {
        (Some(Value::Matrix(cov)), None, false) => MultivariateNormal::new(mean, cov),
        (Some(Value::Matrix(cov)), None, true) => MultivariateNormal::with_tolerance(mean, cov, spec.real(3)),
        (None, Some(Value::Matrix(factor)), false) => MultivariateNormal::with_factor(mean, factor),
        (None, Some(_), true) => Err(refusal("tol needs cov; a factor is always valid")),
        _ => Err(refusal("give either cov or factor")),
    }
}

/// Parameters by position. Parsing has given each its shape, so the fallbacks are never used.
impl LawSpec {
    fn real(&self, index: usize) -> f64 {
        if let Some(Value::Real(x)) = self.values[index] { x } else { f64::NAN }
    }

    fn integer(&self, index: usize) -> i128 {
        match self.values[index] {
            Some(Value::Integer(n)) => n.into(),
            Some(Value::Unsigned(n)) => n.into(),
            _ => 0,
        }
    }

    fn count(&self, index: usize) -> Result<u64, Error> {
        let (name, n) = (self.info.parameters[index].name, self.integer(index));
        n.try_into().map_err(|_| refusal(format!("{name} must be at least 0, got {n}")))
    }

    fn reals(&self, index: usize) -> &[f64] {
        if let Some(Value::Reals(list)) = &self.values[index] { list } else { &[] }
    }

    fn laws(&self, index: usize) -> &[Self] {
        if let Some(Value::Laws(list)) = &self.values[index] { list } else { &[] }
    }

    /// The named method, out of one for each of the law's methods, in their order.
    fn pick<M, const N: usize>(&self, methods: [M; N]) -> Option<M> {
        let chosen = self.method?.name;
        self.info.methods.iter().zip(methods).find(|(info, _)| info.name == chosen).map(|(_, method)| method)
    }
}
