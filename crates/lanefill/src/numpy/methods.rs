//! The methods of NumPy's generator that draw single values, each as one of our per-element laws.

use super::adjusted::{Adjusted, Adjustment};
use crate::registry::{self, AnyParam, AnyPerElement, LawInfo};
use crate::{Error, Param, accelerate};

/// A parameter of one of NumPy's methods.
pub struct Parameter {
    pub name: &'static str,
    pub default: Option<f64>,
    /// Whether it is a whole number. It then travels in an `f64` as the bits of an `i64`.
    pub is_count: bool,
}

/// What turns a method's first parameter into our law's.
#[derive(Clone, Copy)]
enum Conversion {
    None,
    Reciprocal,
    Half,
}

/// One of NumPy's methods.
pub struct Method {
    pub name: &'static str,
    pub parameters: &'static [Parameter],
    /// The name of our law.
    law: &'static str,
    conversion: Conversion,
    /// The values of our law's parameters after those.
    further: &'static [f64],
    adjustment: Adjustment,
}

impl Method {
    /// Our law.
    pub fn law(&self) -> Result<&'static LawInfo, Error> {
        registry::find(self.law)
    }

    /// Whether our law takes the parameter at an index in another form.
    pub fn converts(&self, index: usize) -> bool {
        index == 0 && !matches!(self.conversion, Conversion::None)
    }

    /// Turns values of the parameter at an index, in place, into those that our law takes.
    pub fn convert(&self, index: usize, values: &mut [f64]) {
        match (index, self.conversion) {
            (0, Conversion::Reciprocal) => accelerate(|| values.iter_mut().for_each(|x| *x = x.recip())),
            // Halving a smaller number would lose digits. The law refuses the NaN.
            (0, Conversion::Half) => {
                values.iter_mut().for_each(|x| *x = if *x >= 2e-300 { *x / 2.0 } else { f64::NAN })
            }
            _ => {}
        }
    }

    /// The parameters of [our law](Self::law) for one draw's, unless the method changes that law's values.
    pub fn law_parameters(&self, given: &[f64]) -> Option<Vec<f64>> {
        let mut parameters = [given, self.further].concat();
        parameters.chunks_mut(1).enumerate().for_each(|(index, value)| self.convert(index, value));
        (self.adjustment == Adjustment::None).then_some(parameters)
    }

    /// The per-element form of `law`, which is [`Self::law`], for [converted](Self::convert) parameters. It refuses
    /// the few that NumPy accepts and our law does not.
    pub fn per_element<'a>(
        &self,
        law: &LawInfo,
        given: &[Param<'a>],
    ) -> Result<Adjusted<AnyPerElement<'a>>, Error> {
        let further = self.further.iter().map(|&value| Param::Same(value));
        let law = per_element_of_bits(law, given.iter().copied().chain(further))?;
        Ok(Adjusted::new(law, self.adjustment))
    }
}

/// [`LawInfo::per_element`], with each whole number in an `f64` as the bits of an `i64`.
pub fn per_element_of_bits<'a>(
    law: &LawInfo,
    given: impl Iterator<Item = Param<'a>>,
) -> Result<AnyPerElement<'a>, Error> {
    let mut typed = [AnyParam::Reals(Param::Same(0.0)); 4];
    let mut count = 0;
    for ((slot, values), own) in typed.iter_mut().zip(given).zip(law.parameters()) {
        *slot = if own.is_integer() { AnyParam::Integers(values.cast()) } else { AnyParam::Reals(values) };
        count += 1;
    }
    law.per_element(&typed[..count])
}

const fn real(name: &'static str) -> Parameter {
    Parameter { name, default: None, is_count: false }
}

const fn optional(name: &'static str, default: f64) -> Parameter {
    Parameter { name, default: Some(default), is_count: false }
}

const fn count(name: &'static str) -> Parameter {
    Parameter { name, default: None, is_count: true }
}

const fn method(name: &'static str, law: &'static str, parameters: &'static [Parameter]) -> Method {
    Method { name, parameters, law, conversion: Conversion::None, further: &[], adjustment: Adjustment::None }
}

pub const UNIFORM: Method = method("uniform", "uniform", &[optional("low", 0.0), optional("high", 1.0)]);
pub const NORMAL: Method = method("normal", "normal", &[optional("loc", 0.0), optional("scale", 1.0)]);
pub const TRUNCATED_NORMAL: Method =
    method("truncated_normal", "truncated-normal", &[real("loc"), real("scale"), real("low"), real("high")]);
pub const LOGNORMAL: Method =
    method("lognormal", "lognormal", &[optional("mean", 0.0), optional("sigma", 1.0)]);
/// Our law takes the rate.
pub const EXPONENTIAL: Method = Method {
    conversion: Conversion::Reciprocal,
    ..method("exponential", "exponential", &[optional("scale", 1.0)])
};
pub const GAMMA: Method = method("gamma", "gamma", &[real("shape"), optional("scale", 1.0)]);
/// Arrays were released as gammas, whose method an open half word of an `f32` fill records.
pub const CHISQUARE: Method =
    Method { conversion: Conversion::Half, further: &[2.0], ..method("chisquare", "gamma", &[real("df")]) };
pub const NONCENTRAL_CHISQUARE: Method =
    method("noncentral_chisquare", "noncentral-chi-square", &[real("df"), real("nonc")]);
pub const NONCENTRAL_F: Method =
    method("noncentral_f", "noncentral-f", &[real("dfnum"), real("dfden"), real("nonc")]);
pub const POWER: Method = method("power", "power", &[real("a")]);
pub const VONMISES: Method = method("vonmises", "von-mises", &[real("mu"), real("kappa")]);
pub const BETA: Method = method("beta", "beta", &[real("a"), real("b")]);
pub const STANDARD_T: Method = method("standard_t", "student-t", &[real("df")]);
pub const F: Method = method("f", "f", &[real("dfnum"), real("dfden")]);
pub const LAPLACE: Method = method("laplace", "laplace", &[optional("loc", 0.0), optional("scale", 1.0)]);
pub const LOGISTIC: Method = method("logistic", "logistic", &[optional("loc", 0.0), optional("scale", 1.0)]);
pub const GUMBEL: Method = method("gumbel", "gumbel", &[optional("loc", 0.0), optional("scale", 1.0)]);
pub const RAYLEIGH: Method = method("rayleigh", "rayleigh", &[optional("scale", 1.0)]);
pub const WEIBULL: Method = method("weibull", "weibull", &[real("a")]);
/// The Lomax law.
pub const PARETO: Method =
    Method { adjustment: Adjustment::ExpM1, ..method("pareto", "exponential", &[real("a")]) };
pub const TRIANGULAR: Method =
    method("triangular", "triangular", &[real("left"), real("mode"), real("right")]);
pub const WALD: Method = method("wald", "inverse-gaussian", &[real("mean"), real("scale")]);
pub const BERNOULLI: Method = method("bernoulli", "bernoulli", &[real("p")]);
pub const BINOMIAL: Method = method("binomial", "binomial", &[count("n"), real("p")]);
pub const POISSON: Method = method("poisson", "poisson", &[optional("lam", 1.0)]);
pub const GEOMETRIC: Method = method("geometric", "geometric", &[real("p")]);
pub const NEGATIVE_BINOMIAL: Method =
    method("negative_binomial", "negative-binomial", &[real("n"), real("p")]);
pub const HYPERGEOMETRIC: Method =
    method("hypergeometric", "hypergeometric", &[count("ngood"), count("nbad"), count("nsample")]);
pub const LOGSERIES: Method = method("logseries", "log-series", &[real("p")]);
pub const ZIPF: Method = method("zipf", "zeta", &[real("a")]);

/// All of them.
pub const ALL: &[&Method] = &[
    &UNIFORM,
    &NORMAL,
    &TRUNCATED_NORMAL,
    &LOGNORMAL,
    &EXPONENTIAL,
    &GAMMA,
    &CHISQUARE,
    &NONCENTRAL_CHISQUARE,
    &NONCENTRAL_F,
    &POWER,
    &VONMISES,
    &BETA,
    &STANDARD_T,
    &F,
    &LAPLACE,
    &LOGISTIC,
    &GUMBEL,
    &RAYLEIGH,
    &WEIBULL,
    &PARETO,
    &TRIANGULAR,
    &WALD,
    &BERNOULLI,
    &BINOMIAL,
    &POISSON,
    &GEOMETRIC,
    &NEGATIVE_BINOMIAL,
    &HYPERGEOMETRIC,
    &LOGSERIES,
    &ZIPF,
];
