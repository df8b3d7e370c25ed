//! The density of the Pólya–gamma law.
//!
//! This file works with the time x, which is four times the law's value, and the drift c = |z|/2. The time has the
//! Laplace transform (cosh c / cosh √λ)^b at s, where λ = c² + 2s. Its series in x alternates, and loses about as many
//! digits as b is large. So except where the first term is enough, the transform is inverted by the trapezoid rule.
//! The path is a parabola through the saddle point, with its focus at the first pole, λ = −π²/4. Along it the integrand
//! falls like a bell and hardly turns, so the sum keeps its relative precision in both tails.

use std::f64::consts::{FRAC_PI_2, LN_2, TAU};

use libm::{atan2, cos, cosh, exp, expm1, hypot, log, log1p, sin, sinh, tan, tanh};

use super::density::{Density, FASTER};
use super::distribution::Described;
use crate::base::limits::{Limits, check_count};
use crate::numeric::double_double::DoubleDouble;

/// The greatest b. The rounding of the density's logarithm grows as its root.
const MOST_TERMS: u64 = 10_000;
/// Where b/x is above this, the second term of the series is less than 1e-17 of the first.
const FIRST_TERM_ONLY: f64 = 25.0;

/// The law's distribution, for a b of at least 1.
pub fn distribution(b: u64, z: f64) -> Described {
    let b = check_count("for a quantile, b", b, 1, MOST_TERMS)? as f64;
    let drift = Limits(-1e15, 1e15).check("for a quantile, z", z)?.abs() / 2.0;
    let mean = b / 4.0 * if drift < 1e-8 { 1.0 } else { tanh(drift) / drift };
    let logarithm = move |value: DoubleDouble, _| ln_density(b, drift, value.times(4.0));
    let spread = mean / (b * (1.0 + drift)).sqrt();
    // The logarithm is a difference of terms that grow as the root of b.
    let coarseness = 5.0 * b.sqrt() - 4.0;
    Density { coarseness, ..Density::new(mean, spread, logarithm) }.positive([FASTER; 2])
}

/// The logarithm of the density of a time.
fn ln_density(b: f64, drift: f64, time: DoubleDouble) -> f64 {
    let x = time.near;
    if b / x > FIRST_TERM_ONLY {
        let gap = time.times(drift).minus(b);
        let ln_constant = log(b / TAU.sqrt()) + b * log1p(exp(-2.0 * drift));
        return ln_constant - 1.5 * log(x) - 0.5 * gap * (gap / x);
    }
    let saddle = Saddle::near(x / b);
    let ln_peak = saddle.ln_integrand(b, drift, time);
    // So far out, the density is below exp(−1e6), and the saddle point is too near to the pole for the sum.
    if x / b > 1e6 { ln_peak } else { ln_peak + log(saddle.integral(b, x)) }
}

/// The point where the path crosses the real axis, as √λ. If λ is negative, this is minus the root of its size.
/// Any such point gives the same integral, so the number is taken as exact.
#[derive(Clone, Copy)]
struct Saddle(f64);

impl Saddle {
    /// The point at which tanh(√λ)/√λ is about `ratio`.
    fn near(ratio: f64) -> Self {
        let mut low = -FRAC_PI_2;
        let mut high = FIRST_TERM_ONLY + 1.0;
        for _ in 0..40 {
            let middle = low.midpoint(high);
            let tangent = if middle < 0.0 { tan(middle) } else { tanh(middle) };
            if tangent / middle > ratio {
                low = middle;
            } else {
                high = middle;
            }
        }
        Self(high)
    }

    /// The logarithm of the integrand here: (λ − c²) x/2 − b ln(cosh √λ / cosh c).
    fn ln_integrand(self, b: f64, drift: f64, time: DoubleDouble) -> f64 {
        let Self(root) = self;
        if root > 1.0 && drift > 1.0 {
            // A cosh is half an exponential times 1 + exp(−2 size). The exponentials nearly cancel the term in x.
            let gap = root - drift;
            let imbalance = time.times(root / 2.0).plus(time.times(drift / 2.0)).minus(b);
            let change = exp(-2.0 * root.min(drift)) * expm1(-2.0 * gap.abs()) * gap.signum();
            return gap * imbalance - b * log1p(change / (1.0 + exp(-2.0 * drift)));
        }
        let excess = DoubleDouble::from(root).times(root.abs()).plus(DoubleDouble::from(drift).times(-drift));
        let linear = excess.times(time.near / 2.0).plus(excess.near * time.rest / 2.0);
        linear.minus(DoubleDouble::from(self.ln_cosh_ratio(drift)).times(b))
    }

    /// ln(cosh √λ / cosh c), to full relative precision unless both √λ and c are large.
    fn ln_cosh_ratio(self, drift: f64) -> f64 {
        let Self(root) = self;
        let difference = if root < 0.0 {
            let [across, along] = [sin(root / 2.0), sinh(drift / 2.0)];
            -2.0 * (across * across + along * along)
        } else {
            2.0 * sinh((root + drift) / 2.0) * sinh((root - drift) / 2.0)
        };
        let excess = difference / cosh(drift);
        if excess.abs() < 0.5 {
            return log1p(excess);
        }
        let own = if root < 0.0 { cos(root) } else { cosh(root) };
        log(own) - (drift + log1p(exp(-2.0 * drift)) - LN_2)
    }

    /// The inverse transform at x, over the integrand's value at this point.
    fn integral(self, b: f64, x: f64) -> f64 {
        let Self(size) = self;
        let (root, tangent) = if size < 0.0 {
            (Complex::new(0.0, -size), Complex::new(0.0, tan(-size)))
        } else {
            (Complex::new(size, 0.0), Complex::new(tanh(size), 0.0))
        };
        let start = size * size.abs();
        // The path is λ = start + focal_length (2it − t²), and every pole is at a distance of 1 from the real t.
        let focal_length = start + FRAC_PI_2 * FRAC_PI_2;
        // A step is less than half of the bell's width, and at most an eighth of that distance.
        let step = 0.25 / (1.0 + (b * (1.0 + focal_length.sqrt() / 4.0)).sqrt());
        let mut sum = 0.5;
        for k in 1..1000 {
            let t = f64::from(k) * step;
            let change = Complex::new(-focal_length * t * t, 2.0 * focal_length * t);
            let new_root = Complex::new(start + change.re, change.im).upper_root();
            let shift = change.over(new_root.plus(root));
            // cosh(root + shift)/cosh(root) − 1 is 2 sinh(shift/2) (sinh(shift/2) + tanh(root) cosh(shift/2)).
            let [half_sinh, half_cosh] = shift.scaled(0.5).sinh_and_cosh();
            let excess = half_sinh.times(half_sinh.plus(tangent.times(half_cosh))).scaled(2.0);
            // Since b is whole, the branch of the logarithm does not matter.
            let exponent = change.scaled(x / 2.0).plus(excess.ln_1p().scaled(-b));
            if !(exponent.re > -42.0) {
                break;
            }
            sum += exp(exponent.re) * (cos(exponent.im) - t * sin(exponent.im));
        }
        sum * step * focal_length * (2.0 / TAU)
    }
}

#[derive(Clone, Copy)]
struct Complex {
    re: f64,
    im: f64,
}

impl Complex {
    fn new(re: f64, im: f64) -> Self {
        Self { re, im }
    }

    fn plus(self, other: Self) -> Self {
        Self::new(self.re + other.re, self.im + other.im)
    }

    fn scaled(self, factor: f64) -> Self {
        Self::new(self.re * factor, self.im * factor)
    }

    fn times(self, other: Self) -> Self {
        Self::new(self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re)
    }

    fn over(self, other: Self) -> Self {
        let norm = other.re * other.re + other.im * other.im;
        self.times(Self::new(other.re / norm, -other.im / norm))
    }

    /// The principal square root of a number above the real axis.
    fn upper_root(self) -> Self {
        let greater = hypot(self.re, self.im).midpoint(self.re.abs()).sqrt();
        let lesser = self.im / (2.0 * greater);
        if self.re < 0.0 { Self::new(lesser, greater) } else { Self::new(greater, lesser) }
    }

    fn sinh_and_cosh(self) -> [Self; 2] {
        let (sine, cosine) = libm::sincos(self.im);
        let odd = sinh(self.re);
        let even = cosh(self.re);
        [Self::new(odd * cosine, even * sine), Self::new(even * cosine, odd * sine)]
    }

    /// The logarithm of 1 more than the number.
    fn ln_1p(self) -> Self {
        let norm_excess = self.re * (2.0 + self.re) + self.im * self.im;
        Self::new(log1p(norm_excess) / 2.0, atan2(self.im, 1.0 + self.re))
    }
}
