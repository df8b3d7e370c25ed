//! The standard gamma, which many laws build on.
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

use crate::law::Usage;
use crate::methods::ziggurat::{EXPONENTIAL, NORMAL};
use crate::numeric::lanes::{Double, Lanes, Unsigned};
use crate::numeric::math::{exp, ln_1p_rest, times_exp};
use crate::stream::Purpose;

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

/// `x` times the exponential of a boost, if there is one.
#[inline(always)]
pub fn with_boost<V: Double>(x: V, boost: Option<V>) -> V {
    match boost {
        Some(boost) => boosted(x, boost),
        None => x,
    }
}

impl Cube<f64> {
    /// A standard gamma of the shape that these are for, as a factor and a boost: the variate is [`boosted`] of the two.
    #[inline(always)]
    pub fn parts(self, shape: f64, usage: &mut Usage, key: u64) -> (f64, f64) {
        let mut round = 0;
        let factor = loop {
            let word = usage.attempt_word(key, round);
            let (z, outside) = (NORMAL.sample(usage, word), NORMAL.layer::<f64>(word).1);
            let (x, sure) = self.squeezed(z, word);
            let accepted =
                sure && !outside || self.accepts(z, outside, word, usage.extra(word, Purpose::Accept, 0));
            if usage.verdict(accepted) {
                break x;
            }
            round += 1;
        };
        if shape >= 1.0 {
            return (factor, 0.0);
        }
        let word = usage.extra(key, Purpose::Boost, 0);
        (factor, boost(shape, EXPONENTIAL.sample(usage, word)))
    }

    /// A gamma of any scale.
    #[inline(always)]
    pub fn scaled(self, shape: f64, scale: f64, usage: &mut Usage, key: u64) -> f64 {
        let (factor, boost) = self.parts(shape, usage, key);
        with_boost(factor * scale, (shape < 1.0).then_some(boost))
    }
}
