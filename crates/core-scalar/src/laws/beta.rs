//! The beta law.

use super::gamma::{BOOST_UNIT, standard_parts};
use crate::lanes::Double;
use crate::law::{Call, Reference, Tag, Tally, each_indexed, reference_by_value};
use crate::limits::Limits;
use crate::math::{exp, ln_normal};
use crate::per_element::{Column, Param, SharedLen};
use crate::stream::{Slot, open_unit};
use crate::widen::widened;
use crate::{Error, law};

/// The sum of two gammas must not overflow.
const SHAPE: Limits = Limits(5e-324, 8e307);

/// A way to sample [`Beta`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BetaMethod {
    /// X/(X + Y) for gammas of shapes a and b. The default.
    GammaRatio,
    /// Rejection from the uniform, for a and b between 1 and 1000. It slows as they grow.
    Rejection,
}

law! {
    /// The beta law on [0, 1], with mean a/(a + b). Fills `f64` and `f32`.
    #[derive(Copy)]
    Beta(BetaPlan) -> f64, Infallible
}

law! {
    /// Betas with shapes for each element: see [`Beta::per_element`].
    #[derive(Copy)]
    BetaPerElement<'a>(BetaColumns<'a>) -> f64, Fallible
}

impl Beta {
    /// # Errors
    /// Unless both are above 0 and at most 8e307.
    pub fn new(a: f64, b: f64) -> Result<Self, Error> {
        Ok(Self(BetaPlan { a: SHAPE.check("a", a)?, b: SHAPE.check("b", b)?, rejection: None }))
    }

    /// The same law by another method.
    ///
    /// # Errors
    /// If the method does not cover these shapes.
    pub fn method(self, method: BetaMethod) -> Result<Self, Error> {
        let rejection = match method {
            BetaMethod::GammaRatio => None,
            BetaMethod::Rejection => Some(UnderPeak::new(self.0.a, self.0.b)?),
        };
        Ok(Self(BetaPlan { rejection, ..self.0 }))
    }

    /// A beta for each element. Each parameter is a number or a slice.
    ///
    /// # Errors
    /// As [`Self::new`], with the index of the bad element; or if slices differ in length.
    pub fn per_element<'a>(
        a: impl Into<Param<'a>>,
        b: impl Into<Param<'a>>,
    ) -> Result<BetaPerElement<'a>, Error> {
        let mut len = SharedLen::default();
        let (a, b) = (len.checked("a", a.into(), SHAPE)?, len.checked("b", b.into(), SHAPE)?);
        Ok(BetaPerElement(BetaColumns { a, b, len }))
    }
}

/// X/(X + Y), given the gammas' factors and X's boost less Y's. Only the smaller side is scaled, so
/// the two never vanish together.
#[inline(always)]
pub fn boosted_share<V: Double>(x: V, y: V, boost: V) -> V {
    let (half, one) = (exp(boost.magnitude() * (-0.5 * BOOST_UNIT)), V::of(1.0));
    let x_is_less = boost.less(V::of(0.0));
    let (x_half, y_half) = (V::select(x_is_less, half, one), V::select(x_is_less, one, half));
    let x = x * x_half * x_half;
    x / (x + y * y_half * y_half)
}

#[inline(always)]
fn gamma_ratio(a: f64, b: f64, tally: &mut Tally, word: u64) -> f64 {
    let second = tally.extra(word, Slot::Second, 0);
    let ((x, x_boost), (y, y_boost)) = (standard_parts(a, tally, word), standard_parts(b, tally, second));
    if a.min(b) < 1.0 { boosted_share(x, y, x_boost - y_boost) } else { x / (x + y) }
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
    fn new(a: f64, b: f64) -> Result<Self, Error> {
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
    /// The first shape.
    pub a: f64,
    /// The second shape.
    pub b: f64,
    /// The rejection method, if chosen.
    pub rejection: Option<UnderPeak>,
}

impl BetaPlan {
    #[inline(always)]
    fn value(&self, tally: &mut Tally, word: u64) -> f64 {
        match &self.rejection {
            None => gamma_ratio(self.a, self.b, tally, word),
            Some(method) => tally.until_accepted(word, |_, word, test| method.attempt(word, test)),
        }
    }
}

reference_by_value!(BetaPlan, f64);
widened!(BetaPlan, |law| if law.rejection.is_some() { Tag::BetaRejection } else { Tag::Beta });

/// The plan of [`BetaPerElement`].
#[derive(Clone, Copy, Debug)]
pub struct BetaColumns<'a> {
    /// The first shapes.
    pub a: Column<'a>,
    /// The second shapes.
    pub b: Column<'a>,
    len: SharedLen,
}

impl Reference<f64> for BetaColumns<'_> {
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        let (a, b) = (self.a.window(call), self.b.window(call));
        each_indexed(call, words, out, |tally, word, i| gamma_ratio(a.at(i), b.at(i), tally, word))
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        self.len.check_len(len)
    }
}

widened!(BetaColumns<'_>, Beta);
