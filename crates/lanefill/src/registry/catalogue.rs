//! The list of the named laws, from which every front end gets them.

use lanefill_core_scalar::law::entry::{Entry, Named};
use lanefill_core_scalar::law::public::Planned;

use super::listing::{self, Listing};
use crate::any_law::{AnyLaw, AnyPlan};

/// From a line for each law, makes a module that exports the laws' types, their conversions to [`AnyLaw`], and a list
/// of their listings.
///
/// A line has the law's module in `lanefill-core-scalar`, and its public types. Then comes one of these:
/// - `as`, the constructor of [`AnyPlan`] for its kind of value, and the method of [`Listing`] that adds any
///   per-element form;
/// - `by`, and listings that are written out.
macro_rules! catalogue {
    (
        pub mod $types:ident, pub const $listings:ident, ending in $($last:path),+;
        $($module:ident::{$law:ident $(, $more:ident)*} $(as $kind:ident $(, $each:ident)?)? $(by $($own:path),+)?;)*
    ) => {
        pub mod $types {
            $(pub use lanefill_core_scalar::laws::$module::{$law $(, $more)*};)*
        }

        $($(impl From<$types::$law> for AnyLaw {
            #[inline]
            fn from(law: $types::$law) -> Self {
                Self(AnyPlan::$kind(law.plan().clone()))
            }
        })?)*

        pub const $listings: &[Listing] = &[$(
            $(Listing::new($types::$law::ENTRY, |spec| {
                let law = $types::$law::read(&listing::Given(spec))?;
                Ok(AnyLaw(AnyPlan::$kind(law.plan().clone())))
            })$(.$each::<$types::$law>())?,)?
            $($($own,)+)?
        )* $($last),+];
    };
}

/// The entries of [`CATALOGUE`] alone. Code that reads only these compiles no kernel.
pub const ENTRIES: [&Entry; CATALOGUE.len()] = {
    let mut entries = [&Entry::BLANK; _];
    let mut i = 0;
    while i < entries.len() {
        entries[i] = CATALOGUE[i].entry;
        i += 1;
    }
    entries
};

catalogue! {
    pub mod types, pub const CATALOGUE, ending in listing::MODEL, listing::SAVED_INVERSION;
    bits::{Bits} as bits;
    uniform::{Uniform} as real, reals;
    integers::{Integers, Integer, IntegersPerElement} by listing::INTEGERS;
    normal::{Normal, NormalMethod, NormalPerElement} as real, reals;
    exponential::{Exponential, ExponentialMethod, ExponentialPerElement} as real, reals;
    half_normal::{HalfNormal, HalfNormalMethod} as real, reals;
    truncated_normal::{TruncatedNormal, TruncatedNormalPerElement} as real, reals;
    lognormal::{LogNormal} as real, reals;
    gamma::{Gamma, GammaPerElement} as real, reals;
    chi_square::{ChiSquare} as real, reals;
    noncentral_chi_square::{NoncentralChiSquare} as real, reals;
    beta::{Beta, BetaMethod, BetaPerElement} as real, reals;
    student_t::{StudentT} as real, reals;
    fisher_f::{FisherF} as real, reals;
    cauchy::{Cauchy} as real, reals;
    laplace::{Laplace} as real, reals;
    logistic::{Logistic} as real, reals;
    gumbel::{Gumbel} as real, reals;
    weibull::{Weibull} as real, reals;
    pareto::{Pareto} as real, reals;
    rayleigh::{Rayleigh} as real, reals;
    triangular::{Triangular} as real, reals;
    inverse_gaussian::{InverseGaussian} as real, reals;
    noncentral_f::{NoncentralF} as real, reals;
    power::{Power} as real, reals;
    frechet::{Frechet} as real, reals;
    skew_normal::{SkewNormal} as real, reals;
    pert::{Pert} as real, reals;
    normal_inverse_gaussian::{NormalInverseGaussian} as real, reals;
    stable::{Stable} as real, reals;
    von_mises::{VonMises} as real, reals;
    generalized_pareto::{GeneralizedPareto} as real, reals;
    gev::{Gev} as real, reals;
    inverse_gamma::{InverseGamma} as real, reals;
    polya_gamma::{PolyaGamma} as real, reals;
    bernoulli::{Bernoulli, BernoulliPerElement} as integer, counts;
    binomial::{Binomial, BinomialPerElement} as integer, counts;
    poisson::{Poisson, PoissonPerElement} as integer, counts;
    geometric::{Geometric} as integer, counts;
    negative_binomial::{NegativeBinomial} as integer, counts;
    beta_binomial::{BetaBinomial} as integer, counts;
    hypergeometric::{Hypergeometric} as integer, counts;
    log_series::{LogSeries} as integer, counts;
    zeta::{Zeta} as integer, counts;
    zipf::{Zipf} as integer, counts;
    discrete::{Discrete, DiscreteMethod, DiscreteValues} by listing::DISCRETE, listing::MIXTURE, listing::COMPOUND, listing::TRUNCATED;
    multivariate_normal::{MultivariateNormal, MultivariateNormalPerElement} as real;
    multivariate_t::{MultivariateT} as real;
    brownian::{Brownian} as real;
    dirichlet::{Dirichlet, DirichletPerRow} as real;
    multinomial::{Multinomial, MultinomialPerElement, MultinomialPerRow} by listing::MULTINOMIAL, listing::COPULA;
    categorical::{Categorical};
    sphere::{Sphere} as real;
    ball::{Ball} as real;
    multivariate_hypergeometric::{MultivariateHypergeometric} as integer;
    wishart::{Wishart} as real;
    inverse_wishart::{InverseWishart} as real;
    lkj::{Lkj} as real;
}
