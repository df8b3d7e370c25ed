//! Laws that are one formula of one word or of one standard exponential E.
//!
//! Where the quantile function starts with -ln U, the ziggurat supplies that for less than a logarithm.

use crate::lanes::{Bits, Double};
use crate::law::{Call, Reference, Tag, each};
use crate::limits::{BOUND, FINITE, Limits, POSITIVE, RATE, SPREAD, check_order};
use crate::math::{ln_normal, sin_cos_turn, times_exp};
use crate::stream::folded_unit;
use crate::widen::{f32_within, widened};
use crate::ziggurat::EXPONENTIAL;
use crate::{Error, law};

/// A value as a formula.
pub trait Formula: Copy + Send + Sync {
    /// The law's tag in `f32`.
    const TAG: Tag;
    /// Whether [`Self::value`] reads `e`.
    const USES_EXPONENTIAL: bool = true;

    /// The value for a word, and the ziggurat's exponential of that word.
    fn value<V: Double>(self, word: V::Bits, e: V) -> V;

    /// The ends of the support.
    fn support(self) -> [f64; 2] {
        [f64::NEG_INFINITY, f64::INFINITY]
    }
}

/// The plan of a law that is a [`Formula`].
#[derive(Clone, Copy, Debug)]
pub struct ClosedForm<F>(pub F);

impl<F: Formula> Reference<f64> for ClosedForm<F> {
    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        each(
            call,
            words,
            out,
            #[inline(always)]
            |tally, word| {
                self.0.value(word, if F::USES_EXPONENTIAL { EXPONENTIAL.sample(tally, word) } else { 0.0 })
            },
        )
    }

    fn f32_range(&self) -> [f32; 2] {
        let [low, high] = self.0.support();
        f32_within(low, high)
    }
}

macro_rules! closed_form {
    ($(#[$doc:meta])* $law:ident($formula:ident { $($field:ident),* })) => {
        law! {
            $(#[$doc])*
            #[derive(Copy)]
            $law(ClosedForm<$formula>) -> f64, Infallible
        }

        #[doc = concat!("The formula of [`", stringify!($law), "`].")]
        #[derive(Clone, Copy, Debug)]
        pub struct $formula {
            $($field: f64),*
        }

        widened!(ClosedForm<$formula>, |_law| $formula::TAG);
    };
}

macro_rules! location_scale {
    ($(#[$doc:meta])* $law:ident($formula:ident)) => {
        closed_form! { $(#[$doc])* $law($formula { loc, scale }) }

        impl $law {
            /// # Errors
            /// Unless both are finite, and `scale` is at least 0.
            pub fn new(loc: f64, scale: f64) -> Result<Self, Error> {
                Ok(Self(ClosedForm($formula { loc: FINITE.check("loc", loc)?, scale: SPREAD.check("scale", scale)? })))
            }
        }
    };
}

macro_rules! shape_scale {
    ($(#[$doc:meta])* $law:ident($formula:ident)) => {
        closed_form! { $(#[$doc])* $law($formula { power, scale }) }

        impl $law {
            /// # Errors
            /// Unless both are finite, `shape` is above 0, and `scale` is at least 1e-308.
            pub fn new(shape: f64, scale: f64) -> Result<Self, Error> {
                let power = (1.0 / POSITIVE.check("shape", shape)?).min(f64::MAX);
                Ok(Self(ClosedForm($formula { power, scale: RATE.check("scale", scale)? })))
            }
        }
    };
}

location_scale! {
    /// The Cauchy law, with median `loc` and quartiles `scale` away from it. Fills `f64` and `f32`.
    Cauchy(CauchyFormula)
}

impl Formula for CauchyFormula {
    const TAG: Tag = Tag::Cauchy;
    const USES_EXPONENTIAL: bool = false;

    /// ∓cot πt, where t is the uniform's distance from the nearer end.
    #[inline(always)]
    fn value<V: Double>(self, word: V::Bits, _: V) -> V {
        let (sin, cos) = sin_cos_turn(folded_unit::<V>(word) * 0.5);
        (cos / sin).flip(word) * -self.scale + self.loc
    }
}

location_scale! {
    /// The Laplace law: `loc` plus or minus an exponential of mean `scale`. Fills `f64` and `f32`.
    Laplace(LaplaceFormula)
}

impl Formula for LaplaceFormula {
    const TAG: Tag = Tag::Laplace;

    /// The sign is bit 11, which the ziggurat leaves spare.
    #[inline(always)]
    fn value<V: Double>(self, word: V::Bits, e: V) -> V {
        e.flip(word.shl(52)) * self.scale + self.loc
    }
}

location_scale! {
    /// The logistic law, with CDF 1/(1 + exp(-(x - loc)/scale)). Fills `f64` and `f32`.
    Logistic(LogisticFormula)
}

impl Formula for LogisticFormula {
    const TAG: Tag = Tag::Logistic;
    const USES_EXPONENTIAL: bool = false;

    #[inline(always)]
    fn value<V: Double>(self, word: V::Bits, _: V) -> V {
        let t = folded_unit::<V>(word);
        ln_normal(t / (V::of(1.0) - t)).flip(word) * self.scale + self.loc
    }
}

location_scale! {
    /// Gumbel's law of the maximum, with CDF exp(-exp(-(x - loc)/scale)). Fills `f64` and `f32`.
    Gumbel(GumbelFormula)
}

impl Formula for GumbelFormula {
    const TAG: Tag = Tag::Gumbel;

    #[inline(always)]
    fn value<V: Double>(self, _: V::Bits, e: V) -> V {
        ln_normal(e) * -self.scale + self.loc
    }
}

shape_scale! {
    /// The Weibull law, with CDF 1 - exp(-(x/scale)^shape). Fills `f64` and `f32`.
    Weibull(WeibullFormula)
}

impl Formula for WeibullFormula {
    const TAG: Tag = Tag::Weibull;

    #[inline(always)]
    fn value<V: Double>(self, _: V::Bits, e: V) -> V {
        times_exp(V::of(self.scale), ln_normal(e) * self.power)
    }
}

shape_scale! {
    /// The Pareto law, which starts at `scale`, with CDF 1 - (scale/x)^shape. Fills `f64` and `f32`.
    Pareto(ParetoFormula)
}

impl Formula for ParetoFormula {
    const TAG: Tag = Tag::Pareto;

    #[inline(always)]
    fn value<V: Double>(self, _: V::Bits, e: V) -> V {
        times_exp(V::of(self.scale), e * self.power)
    }

    fn support(self) -> [f64; 2] {
        [self.scale, f64::INFINITY]
    }
}

closed_form! {
    /// The Rayleigh law, with mode `scale`. Fills `f64` and `f32`.
    Rayleigh(RayleighFormula { scale })
}

impl Rayleigh {
    /// # Errors
    /// Unless `scale` is finite and at least 0.
    pub fn new(scale: f64) -> Result<Self, Error> {
        Ok(Self(ClosedForm(RayleighFormula { scale: SPREAD.check("scale", scale)? })))
    }
}

impl Formula for RayleighFormula {
    const TAG: Tag = Tag::Rayleigh;

    #[inline(always)]
    fn value<V: Double>(self, _: V::Bits, e: V) -> V {
        (e + e).root() * self.scale
    }
}

closed_form! {
    /// The triangular law on [low, high], with its peak at `mode`. Fills `f64` and `f32`.
    Triangular(TriangularFormula { low, high, rising, falling })
}

impl Triangular {
    /// # Errors
    /// Unless `low` ≤ `mode` ≤ `high`, `low` < `high`, and all are at most 1e300 in size.
    pub fn new(low: f64, mode: f64, high: f64) -> Result<Self, Error> {
        let (low, high) = (BOUND.check("low", low)?, BOUND.check("high", high)?);
        check_order(low, high)?;
        let mode = Limits(low, high).check("mode", mode)?;
        let (rising, falling) = ((mode - low) / (high - low), (high - mode) / (high - low));
        Ok(Self(ClosedForm(TriangularFormula { low, high, rising, falling })))
    }
}

impl Formula for TriangularFormula {
    const TAG: Tag = Tag::Triangular;
    const USES_EXPONENTIAL: bool = false;

    #[inline(always)]
    fn value<V: Double>(self, word: V::Bits, _: V) -> V {
        let (t, upper) = (folded_unit::<V>(word), word.top_bit());
        let (below, above) = (V::select(upper, V::of(1.0) - t, t), V::select(upper, t, V::of(1.0) - t));
        let on_left = (below * self.falling).less(above * self.rising);
        let reach =
            V::select(on_left, below * self.rising, above * self.falling).root() * (self.high - self.low);
        let (low, high) = (V::of(self.low), V::of(self.high));
        V::select(on_left, low + reach, high - reach).greater(low).lesser(high)
    }

    fn support(self) -> [f64; 2] {
        [self.low, self.high]
    }
}
