//! The named laws. Constructors take the parameters in the order of the law's text form.

use lanefill_core_scalar::entry::Named;
pub use lanefill_core_scalar::per_element::{Param, PerElement};
use lanefill_core_scalar::public::Planned;

use crate::any_law::{AnyLaw, AnyPlan};
use crate::registry::listing::{self, Listing};

/// Exports each law, and gives it to [`AnyLaw`] and the registry. A line has the law's module and public names,
/// and then either `as` its kind of value, or `by` a listing of its own.
macro_rules! catalogue {
    ($($module:ident::{$law:ident $(, $more:ident)*} $(as $kind:ident)? $(by $($own:ident),+)?;)*) => {
        $(
            pub use lanefill_core_scalar::laws::$module::{$law $(, $more)*};

            $(impl From<$law> for AnyLaw {
                fn from(law: $law) -> Self {
                    Self(AnyPlan::$kind(law.plan().clone()))
                }
            })?
        )*

        pub(crate) const CATALOGUE: &[Listing] = &[$(
            $(Listing {
                entry: $law::ENTRY,
                build: |spec| $law::read(&listing::Given(spec)).map(|law| AnyLaw(AnyPlan::$kind(law.plan().clone()))),
            },)?
            $($(listing::$own,)+)?
        )*];
    };
}

catalogue! {
    bits::{Bits} as bits;
    uniform::{Uniform} as real;
    integers::{Integers, Integer} by INTEGERS;
    normal::{Normal, NormalMethod, NormalPerElement} as real;
    exponential::{Exponential, ExponentialMethod, ExponentialPerElement} as real;
    half_normal::{HalfNormal, HalfNormalMethod} as real;
    truncated_normal::{TruncatedNormal, TruncatedNormalPerElement} as real;
    lognormal::{LogNormal} as real;
    gamma::{Gamma, GammaPerElement} as real;
    chi_square::{ChiSquare} as real;
    noncentral_chi_square::{NoncentralChiSquare} as real;
    beta::{Beta, BetaMethod, BetaPerElement} as real;
    student_t::{StudentT} as real;
    fisher_f::{FisherF} as real;
    cauchy::{Cauchy} as real;
    laplace::{Laplace} as real;
    logistic::{Logistic} as real;
    gumbel::{Gumbel} as real;
    weibull::{Weibull} as real;
    pareto::{Pareto} as real;
    rayleigh::{Rayleigh} as real;
    triangular::{Triangular} as real;
    inverse_gaussian::{InverseGaussian} as real;
    bernoulli::{Bernoulli, BernoulliPerElement} as integer;
    binomial::{Binomial, BinomialPerElement} as integer;
    poisson::{Poisson, PoissonPerElement} as integer;
    geometric::{Geometric} as integer;
    negative_binomial::{NegativeBinomial} as integer;
    hypergeometric::{Hypergeometric} as integer;
    discrete::{Discrete, DiscreteMethod, DiscreteValues} by DISCRETE, MIXTURE;
    multivariate_normal::{MultivariateNormal} as real;
    dirichlet::{Dirichlet} as real;
    multinomial::{Multinomial, MultinomialPerElement} as integer;
    sphere::{Sphere} as real;
}
