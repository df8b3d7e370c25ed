//! The gamma and chi-square laws, and the standard gamma that other laws build on.
//!
//! The method is Marsaglia and Tsang's, "A simple method for generating gamma variables" (2000): with
//! d = shape - 1/3 and t = Z/√(9d), keep d(1 + t)³ with probability exp(h), where
//! h = 3d (ln(1 + t) - t + t²/2 - t³/3). Departures:
//!
//! - The squeeze is 1 + h ≥ 1 - (3d/4) t⁴ / min(1, 1 + t). It leaves 2% of candidates undecided at
//!   shape 2.5, where the paper's leaves 8%.
//! - The test's uniform takes its top 9 bits from the normal's own word: the spare bit, and the 8 that move
//!   the normal by less than 2^-43 of its layer. They settle the squeeze, so most values need no extra word.
//! - The full test forms ln(1 + t) - t without cancellation, so it holds at any shape.
//! - Below shape 1, the factor U^(1/shape) stays a logarithm, the *boost*, until the last step. A
//!   ratio of two gammas that both underflow is then still right.

use crate::lanes::{Bits, Double, Lanes};
use crate::law::{Call, Reference, Tag, Tally, reference_by_value};
use crate::limits::{Limits, POSITIVE, SPREAD};
use crate::math::{exp, ln_1p_rest, times_exp};
use crate::per_element::{Column, Param, SharedLen};
use crate::stream::Slot;
use crate::widen::widened;
use crate::ziggurat::{EXPONENTIAL, NORMAL};
use crate::{Error, law};

law! {
    /// The gamma law, with mean shape · scale. Fills `f64` and `f32`.
    #[derive(Copy)]
    Gamma(GammaPlan) -> f64, Infallible
}

law! {
    /// The chi-square law. Fills `f64` and `f32`.
    #[derive(Copy)]
    ChiSquare(GammaPlan) -> f64, Infallible
}

law! {
    /// Gammas with a shape and a scale for each element: see [`Gamma::per_element`].
    #[derive(Copy)]
    GammaPerElement<'a>(GammaColumns<'a>) -> f64, Fallible
}

impl Gamma {
    /// # Errors
    /// Unless both are finite and at least 0, and `scale` is at most 1e306 for a shape below 1.
    pub fn new(shape: f64, scale: f64) -> Result<Self, Error> {
        let (shape, scale) = (SPREAD.check("shape", shape)?, SPREAD.check("scale", scale)?);
        check_boosted_scale(shape, scale)?;
        Ok(Self(GammaPlan::new(shape, scale)))
    }

    /// A gamma for each element. Each parameter is a number or a slice.
    ///
    /// # Errors
    /// As [`Self::new`], with the index of the bad element; or if slices differ in length.
    pub fn per_element<'a>(
        shape: impl Into<Param<'a>>,
        scale: impl Into<Param<'a>>,
    ) -> Result<GammaPerElement<'a>, Error> {
        let mut len = SharedLen::default();
        let (shape, scale) =
            (len.checked("shape", shape.into(), SPREAD)?, len.checked("scale", scale.into(), SPREAD)?);
        len.check_each(|i| check_boosted_scale(shape.at(i), scale.at(i)))?;
        Ok(GammaPerElement(GammaColumns { shape, scale, len }))
    }
}

/// The factor is scaled before its boost brings it down, and must not overflow.
#[inline(always)]
fn check_boosted_scale(shape: f64, scale: f64) -> Result<(), Error> {
    Limits(0.0, 1e306).check("for a shape below 1, scale", if shape < 1.0 { scale } else { 0.0 }).map(drop)
}

impl ChiSquare {
    /// # Errors
    /// Unless `df` is finite and above 0.
    pub fn new(df: f64) -> Result<Self, Error> {
        Ok(Self(GammaPlan { tag: Tag::ChiSquare, ..GammaPlan::new(POSITIVE.check("df", df)? / 2.0, 2.0) }))
    }
}

/// The bits of a word that start the test's uniform, in units of 2^-20.
const SPARE: u64 = 0x1ff << 11;

/// The constants of the method for a shape, raised by 1 if it is below 1.
#[derive(Clone, Copy, Debug)]
pub struct Cube<V> {
    d: V,
    c: V,
    squeeze: V,
}

impl<V: Double> Cube<V> {
    /// The constants for a shape.
    #[inline(always)]
    pub fn new(shape: V) -> Self {
        let d = shape + V::select(shape.less(V::of(1.0)), V::of(2.0 / 3.0), V::of(-1.0 / 3.0));
        let c = V::of(1.0 / 3.0) / d.root();
        Self { d, c, squeeze: c * c * (f64::from(1 << 20) / 12.0) }
    }

    /// The candidate for the normal from a word's layer, and where the squeeze alone accepts it.
    #[inline(always)]
    pub fn squeezed(self, z: V, word: V::Bits) -> (V, V::Mask) {
        let base = self.c.fma(z, V::of(1.0));
        let (square, least) = (z * z, V::from_count(word & V::Bits::of(SPARE)));
        let sure = (square * square * self.squeeze).less(least * base.lesser(V::of(1.0)));
        (base * base * (base * self.d), sure)
    }

    /// Where the full test accepts the candidate. A normal from outside the layers has used up its word.
    #[inline(always)]
    pub fn accepts(self, z: V, outside: V::Mask, word: V::Bits, test: V::Bits) -> V::Mask {
        let u = V::unit(V::Bits::select(outside, test, word.shr(11).shl(55) | test.shr(9)));
        let t = self.c * z;
        let h = (self.d * 3.0).fma(ln_1p_rest(t), z * z * t.fma(V::of(-1.0 / 9.0), V::of(1.0 / 6.0)));
        V::of(-1.0).less(t) & (V::of(1.0) - u).less(exp(h))
    }
}

/// Boosts are in this unit, 2^100, so that those of subnormal shapes are finite and can be compared.
pub const BOOST_UNIT: f64 = (1u128 << 100) as f64;

/// `x` times the exponential of a boost.
#[inline(always)]
pub fn boosted<V: Double>(x: V, boost: V) -> V {
    times_exp(x, boost * BOOST_UNIT)
}

/// The boost for a standard exponential: 0 from shape 1 up.
#[inline(always)]
pub fn boost<V: Double>(shape: V, e: V) -> V {
    V::select(shape.less(V::of(1.0)), -e / (shape.magnitude() * BOOST_UNIT), V::of(0.0))
}

/// A standard gamma, as a factor and a boost: the variate is [`boosted`] of the two.
#[inline(always)]
pub fn standard_parts(shape: f64, tally: &mut Tally, key: u64) -> (f64, f64) {
    let (cube, mut round) = (Cube::new(shape), 0);
    let factor = loop {
        let word = tally.attempt_word(key, round);
        let (z, outside) = (NORMAL.sample(tally, word), NORMAL.layer::<f64>(word).1);
        let (x, sure) = cube.squeezed(z, word);
        let accepted = sure && !outside || cube.accepts(z, outside, word, tally.extra(word, Slot::Accept, 0));
        if tally.verdict(accepted) {
            break x;
        }
        round += 1;
    };
    if shape >= 1.0 {
        return (factor, 0.0);
    }
    let word = tally.extra(key, Slot::Boost, 0);
    (factor, boost(shape, EXPONENTIAL.sample(tally, word)))
}

/// The plan of [`Gamma`] and [`ChiSquare`].
#[derive(Clone, Copy, Debug)]
pub struct GammaPlan {
    /// The shape.
    pub shape: f64,
    /// The scale.
    pub scale: f64,
    tag: Tag,
}

impl GammaPlan {
    pub(crate) fn new(shape: f64, scale: f64) -> Self {
        Self { shape, scale, tag: Tag::Gamma }
    }

    #[inline(always)]
    pub(crate) fn value(&self, tally: &mut Tally, word: u64) -> f64 {
        let (factor, boost) = standard_parts(self.shape, tally, word);
        if self.shape < 1.0 { boosted(factor * self.scale, boost) } else { factor * self.scale }
    }
}

reference_by_value!(GammaPlan, f64);
widened!(GammaPlan, |law| law.tag);

/// The plan of [`GammaPerElement`].
#[derive(Clone, Copy, Debug)]
pub struct GammaColumns<'a> {
    /// The shapes.
    pub shape: Column<'a>,
    /// The scales.
    pub scale: Column<'a>,
    len: SharedLen,
}

impl Reference<f64> for GammaColumns<'_> {
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        let (shape, scale) = (self.shape.window(call), self.scale.window(call));
        law::each_indexed(call, words, out, |tally, word, i| {
            GammaPlan::new(shape.at(i), scale.at(i)).value(tally, word)
        })
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        self.len.check_len(len)
    }
}

widened!(GammaColumns<'_>, Gamma);
