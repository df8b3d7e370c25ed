//! The distributions of a model's draws, from which point sets take their quantiles.

use lanefill_core_scalar::law::public::Planned;
use lanefill_core_scalar::quantile::{Describe, Distribution};

use crate::AnyLaw;
use crate::numpy::methods::{Method, PARETO};
use crate::registry::{self, LawInfo};

/// The distribution of a law of single values with these parameters, in order, if it has one.
pub(super) fn of_single_values(law: &LawInfo, parameters: &[f64]) -> Option<Distribution> {
    let texts = parameters.iter().zip(law.parameters()).map(|(&value, own)| match own.is_integer() {
        true => format!("{}={}", own.name(), value as i64),
        false => format!("{}={value:?}", own.name()),
    });
    let text = format!("{}({})", law.name(), texts.collect::<Vec<_>>().join(", "));
    text.parse::<AnyLaw>().ok()?.plan().distribution().ok()
}

/// The same for one of NumPy's methods.
pub(super) fn of_method(method: &Method, parameters: &[f64]) -> Option<Distribution> {
    if method.name == PARETO.name {
        // Its values are a function of an exponential's, and have the Lomax law.
        let shape = parameters[0].recip();
        return of_single_values(registry::find("generalized-pareto").ok()?, &[shape, 0.0, shape]);
    }
    of_single_values(method.law().ok()?, &method.law_parameters(parameters)?)
}

/// The distribution of an index from 0, given the running sums of its weights.
pub(super) fn of_running_sums(sums: &[f64]) -> Distribution {
    let weights = sums.iter().zip([0.0].iter().chain(sums)).map(|(sum, before)| sum - before).collect();
    Distribution::Atoms { weights, values: [].into(), whole: true }
}
