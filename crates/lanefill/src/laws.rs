//! The named laws. Constructors take the parameters in the order of the law's text form.

use lanefill_core_scalar::law::entry::{Entry, Named};
use lanefill_core_scalar::law::public::Planned;
pub use lanefill_core_scalar::methods::family::{Param, PerElement};

use crate::any_law::{AnyLaw, AnyPlan};
use crate::registry::listing::{self, Listing};

/// Exports each law, and gives it to [`AnyLaw`] and the registry. A line has the law's module and public names,
/// and then either `as` its kind of value and that of any per-element form, or `by` a listing of its own.
macro_rules! catalogue {
    ($($module:ident::{$law:ident $(, $more:ident)*} $(as $kind:ident $(, $each:ident)?)? $(by $($own:ident),+)?;)*) => {
        $(
            pub use lanefill_core_scalar::laws::$module::{$law $(, $more)*};

            $(impl From<$law> for AnyLaw {
                #[inline]
                fn from(law: $law) -> Self {
                    Self(AnyPlan::$kind(law.plan().clone()))
                }
            })?
        )*

        pub(crate) const CATALOGUE: &[Listing] = &[$(
            $(Listing::new($law::ENTRY, |spec| {
                $law::read(&listing::Given(spec)).map(|law| AnyLaw(AnyPlan::$kind(law.plan().clone())))
            })$(.$each::<$law>())?,)?
            $($(listing::$own,)+)?
        )* listing::SAVED_INVERSION];
    };
}

/// The entries of [`CATALOGUE`] alone. Code that reads only these compiles no kernel.
pub(crate) const ENTRIES: [&Entry; CATALOGUE.len()] = {
    let (mut entries, mut i) = ([&Entry::BLANK; _], 0);
    while i < entries.len() {
        (entries[i], i) = (CATALOGUE[i].entry, i + 1);
    }
    entries
};

catalogue! {
    bits::{Bits} as bits;
    uniform::{Uniform} as real, reals;
    integers::{Integers, Integer, IntegersPerElement} by INTEGERS;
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
    discrete::{Discrete, DiscreteMethod, DiscreteValues} by DISCRETE, MIXTURE, COMPOUND, TRUNCATED;
    multivariate_normal::{MultivariateNormal, MultivariateNormalPerElement} as real;
    brownian::{Brownian} as real;
    dirichlet::{Dirichlet} as real;
    multinomial::{Multinomial, MultinomialPerElement} by MULTINOMIAL, COPULA;
    sphere::{Sphere} as real;
    ball::{Ball} as real;
    multivariate_hypergeometric::{MultivariateHypergeometric} as integer;
}
