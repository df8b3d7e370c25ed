//! The beta law.

use super::prelude::*;
use crate::methods::steps::standard_gamma::BOOST_UNIT;

/// The sum of two gammas must not overflow.
pub(super) const SHAPE: Limits = Limits(5e-324, 8e307);

/// A way to sample [`Beta`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BetaMethod {
    /// X/(X + Y) for gammas of shapes a and b. The default.
    GammaRatio,
    /// Rejection from the uniform, for a and b between 1 and 1000. It slows as they grow.
    Rejection,
}

family! {
    /// The beta law, with density proportional to x^(a − 1) (1 − x)^(b − 1) on [0, 1].
    ///
    /// The default method is a ratio of gammas: see Devroye, *Non-Uniform Random Variate Generation* (1986),
    /// chapter 9.
    #[derive(Copy)]
    Beta(BetaPlan) -> f64;
    new(a: f64 in SHAPE, b: f64 in SHAPE) as in (2.0, 2.0);
    limits: "both are above 0 and at most 8e307; for the method `rejection`, from 1 to 1,000",
    example: "beta(2, 2)",
    summary: "on [0, 1], with mean a/(a + b)",
    algorithm: "two gammas",
    methods: &["gamma-ratio", "rejection"],
    ids: &[21, 22],
}

/// What [`Beta::per_element`] makes.
pub type BetaPerElement<'a> = PerElement<'a, Beta>;

impl Beta {
    /// The same law by another method.
    ///
    /// # Errors
    /// If the method does not cover these shapes.
    pub fn method(self, method: BetaMethod) -> Result<Self, Error> {
        let rejection = match method {
            BetaMethod::GammaRatio => None,
            BetaMethod::Rejection => Some(UnderPeak::new(self.0.ratio.parameters)?),
        };
        Ok(Self(BetaPlan { rejection, ..self.0 }))
    }
}

impl Family for Beta {
    type Steps = ByFormula;

    fn distribution([a, b, ..]: Numbers) -> Described {
        densities::beta([densities::shape("a", a)?, densities::shape("b", b)?], [0.0, 1.0])
    }

    fn by_method(parameters: Numbers, arguments: &dyn Arguments) -> Result<Self, Error> {
        Self(parameters.into()).method([BetaMethod::GammaRatio, BetaMethod::Rejection][arguments.method()])
    }
}

impl Formula for Beta {
    const VARIATES: &[Variate] = &[Variate::Gamma, Variate::Gamma];

    #[inline(always)]
    fn value<V: Double>(_: Constants<V>, draw: Draw<V>) -> V {
        let [x, y] = balanced(draw);
        x / (x + y)
    }
}

/// Two gammas, up to a common factor. Only the side of the smaller boost is scaled, so they never vanish together.
#[inline(always)]
pub(super) fn balanced<V: Double>(Draw { variates: [x, y, _], boost, .. }: Draw<V>) -> [V; 2] {
    let Some(boost) = boost else { return [x, y] };
    let (half, one) = (exp(boost.magnitude() * (-0.5 * BOOST_UNIT)), V::of(1.0));
    let x_is_less = boost.less(V::of(0.0));
    let (x_half, y_half) = (V::select(x_is_less, half, one), V::select(x_is_less, one, half));
    [x * x_half * x_half, y * y_half * y_half]
}

/// Rejection from the uniform: keep x if U is below x^(a-1) (1-x)^(b-1), relative to its peak.
#[derive(Clone, Copy, Debug)]
pub struct UnderPeak {
    powers: [f64; 2],
    /// The powers, if they are whole and small enough for multiplying to beat logarithms.
    whole_powers: Option<[u8; 2]>,
    ln_peak: f64,
    peak: f64,
}

impl UnderPeak {
    fn new([a, b, ..]: Numbers) -> Result<Self, Error> {
        let power = |name, shape| Limits(1.0, 1000.0).check(name, shape).map(|shape| shape - 1.0);
        let powers = [power("for the rejection method, a", a)?, power("for the rejection method, b", b)?];
        let term = |p: f64| if p == 0.0 { 0.0 } else { p * ln_normal(p / (powers[0] + powers[1])) };
        let ln_peak = term(powers[0]) + term(powers[1]);
        let whole_powers =
            powers.iter().all(|&p| p <= 8.0 && p.fract() == 0.0).then(|| powers.map(|p| p as u8));
        Ok(Self { powers, whole_powers, ln_peak, peak: exp(ln_peak) })
    }

    /// The candidate from a word, and whether to keep it.
    #[inline(always)]
    pub fn attempt<V: Double>(&self, word: V::Bits, test: V::Bits) -> (V, V::Mask) {
        let (x, u) = (open_unit::<V>(word), V::unit(test));
        let rest = V::of(1.0) - x;
        let Some([left, right]) = self.whole_powers else {
            let ln_density = ln_normal(x).fma(V::of(self.powers[0]), ln_normal(rest) * self.powers[1]);
            return (x, u.less(exp(ln_density - self.ln_peak)));
        };
        let mut density = V::of(1.0);
        for k in 0..left + right {
            density = density * if k < left { x } else { rest };
        }
        (x, (u * self.peak).less(density))
    }
}

/// The plan of [`Beta`].
#[derive(Clone, Copy, Debug)]
pub struct BetaPlan {
    /// The default method.
    pub ratio: Plain<Beta>,
    /// The rejection method, if chosen.
    pub rejection: Option<UnderPeak>,
}

impl From<Numbers> for BetaPlan {
    #[inline]
    fn from(parameters: Numbers) -> Self {
        Self { ratio: parameters.into(), rejection: None }
    }
}

impl Reference<f64> for BetaPlan {
    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        let Some(method) = &self.rejection else { return self.ratio.reference(call, words, out) };
        each(call, words, out, |usage, key| {
            usage.until_accepted(key, |_, word, test| method.attempt(word, test))
        })
    }
}

impl Describe for BetaPlan {
    fn distribution(&self) -> Described {
        Beta::distribution(self.ratio.parameters)
    }
}

impl Reals for BetaPlan {
    fn id(&self) -> Option<MethodId> {
        Some(Beta::ENTRY.id(self.rejection.is_some().into()))
    }
}
