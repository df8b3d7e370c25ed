//! The CDF of the stable laws, by Zolotarev's integral in Nolan's form.
//!
//! The CDF is a mean of `exp(-exp h)` over an angle, where h is monotone and may be steep anywhere. An angle
//! is held as its distances from the two ends of its range, so that it keeps its digits near either.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, PI};

use statrs::function::logistic::logistic;

use super::{Oracle, quadrature};

/// Within this of 1, α is taken as 1 in the S0 form, which is continuous there. The error is of this order,
/// and that of the integral for other α is of the order of 1e-15/|α - 1|.
const NEAR_ONE: f64 = 1e-7;

/// The law in the S1 form.
pub fn of(alpha: f64, beta: f64, loc: f64, scale: f64) -> Option<Oracle> {
    if !(alpha >= 0.01) {
        return None;
    }
    if alpha == 1.0 {
        let shift = if scale > 0.0 { FRAC_2_PI * beta * scale * scale.ln() } else { 0.0 };
        return Some(at_one(beta).affine(loc + shift, scale));
    }
    // tan(πα/2), with all its digits near the pole.
    let tangent = 1.0 / (FRAC_PI_2 * (1.0 - alpha)).tan();
    if (alpha - 1.0).abs() < NEAR_ONE {
        return Some(at_one(beta).affine(loc + scale * beta * tangent, scale));
    }
    let [above, below] = [beta, -beta].map(|beta| upper_tail(alpha, beta, tangent.abs()));
    Some(Oracle::new(move |x| if x > 0.0 { 1.0 - above(x) } else { below(-x) }).affine(loc, scale))
}

/// The standard law at α = 1.
fn at_one(beta: f64) -> Oracle {
    if beta.abs() < 1e-10 {
        return Oracle::new(|x| 1f64.atan2(-x) / PI);
    }
    if beta < 0.0 {
        let mirrored = at_one(-beta);
        return Oracle::new(move |x| 1.0 - mirrored.cdf(-x));
    }
    Oracle::new(move |x| {
        let h = |p: f64, q: f64| {
            let (lever, (sin, cos)) = (FRAC_PI_2 * (1.0 - beta) + beta * p, p.min(q).sin_cos());
            (lever * cos.copysign(p - q) / sin - FRAC_PI_2 * x) / beta + (FRAC_2_PI * lever / sin).ln()
        };
        integral(PI, h, |h| (-h.exp()).exp()) / PI
    })
}

/// P(X > x) for x ≥ 0 and α ≠ 1, where `t` is |tan(πα/2)|.
fn upper_tail(alpha: f64, beta: f64, t: f64) -> impl Fn(f64) -> f64 {
    // The range of the angle has the length π/2 + atan(β tan(πα/2))/α. `gap` is π less that, and
    // `scaled_gap` is π less α times that. Each comes from the addition formula, since it may be 0.
    let [sum, supplement] = [1.0, -1.0].map(|sign| ((1.0 + beta) * t).atan2(sign * (1.0 - beta * t * t)));
    let (length, gap, scaled_gap) = if alpha < 1.0 {
        (sum / alpha, ((1.0 - beta) * t).atan2(1.0 + beta * t * t) / alpha, supplement)
    } else {
        (supplement / alpha, ((alpha - 1.0) * PI + sum) / alpha, sum)
    };
    let ln_secant = (beta * t).hypot(1.0).ln();
    move |x| {
        if x == 0.0 || length == 0.0 {
            return length / PI;
        }
        let level = alpha * x.ln() - ln_secant;
        let h = |p: f64, q: f64| {
            // Each sine is taken of the lesser of its angle and that angle's supplement.
            let rest = if alpha < 1.0 { gap + (1.0 - alpha) * p } else { scaled_gap + (alpha - 1.0) * q };
            let a = q.min(gap + p).sin();
            let b = (alpha * p).min(scaled_gap + alpha * q).sin();
            let c = (alpha * p + q).min(rest).sin();
            (level + alpha * (a / b).ln()) / (alpha - 1.0) + (c / a).ln()
        };
        integral(length, h, |h| if alpha < 1.0 { -(-h.exp()).exp_m1() } else { (-h.exp()).exp() }) / PI
    }
}

/// The integral of `step(h(p, q))` over p + q = `length`, for a monotone `h` and a `step` that is
/// `exp(-exp h)` or its complement.
///
/// The variable is ln(p/q). A piece is halved until it is smooth enough for one panel, or until its ends,
/// which bound the integrand, leave no doubt. So no step is missed, however narrow.
fn integral(length: f64, h: impl Fn(f64, f64) -> f64, step: impl Fn(f64) -> f64) -> f64 {
    let at = |u: f64| {
        let odds = u.exp();
        let q = length / (1.0 + odds);
        (h(odds * q, q), odds * q * q / length)
    };
    let end = |u: f64| (u, at(u).0);
    let mut pieces = vec![[end(-40.0), end(0.0)], [end(0.0), end(40.0)]];
    let mut sum = 0.0;
    while let Some([left @ (a, h_a), right @ (b, h_b)]) = pieces.pop() {
        let width = length * (logistic(-a.abs()) - logistic(-b.abs())).abs();
        let (step_a, step_b) = (step(h_a), step(h_b));
        // Far below h = 0 the step is an exponential, as the slope is far from u = 0: both are easy.
        let most_rise = if h_a.max(h_b) < -3.0 { 6.0 } else { 2.0 };
        let most_run = if a.abs().min(b.abs()) < 5.0 { 2.5 } else { 5.0 };
        if !(width * (step_a - step_b).abs() > 1e-15) {
            sum += width * step_a.midpoint(step_b);
        } else if (h_a - h_b).abs() <= most_rise && b - a <= most_run {
            // Only the change of the step is left to the rule, so a flat step has no error.
            let change = |u: f64| {
                let (h, slope) = at(u);
                (step(h) - step_a) * slope
            };
            sum += width * step_a + quadrature::panel(change, a, b);
        } else {
            let middle = end(a.midpoint(b));
            pieces.extend([[left, middle], [middle, right]]);
        }
    }
    sum
}
