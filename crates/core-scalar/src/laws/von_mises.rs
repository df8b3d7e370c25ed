//! The von Mises law.
//!
//! An angle πu from the mean has a density proportional to exp(−2 kappa sin²(πu/2)). Since that sine is at least
//! u, a normal in u bounds the density at any kappa, as does a constant. The smaller of the two accepts at least
//! 63%. Unlike the usual method of Best and Fisher, this takes no arc cosine, which loses small angles.

use std::f64::consts::{PI, TAU};

use super::prelude::*;

family! {
    /// The von Mises law of an angle, with density proportional to exp(kappa cos(x − mean)) on [−π, π]. Values
    /// wrap into that interval, whatever the mean.
    ///
    /// The method is rejection from a normal or a uniform: see Devroye, *Non-Uniform Random Variate Generation*
    /// (1986), chapter 9.
    #[derive(Copy)]
    VonMises(Plain<VonMises>) -> f64;
    new(mean: f64 in ANGLE, kappa: f64 in SPREAD) as in (0.0, 4.0);
    limits: "`mean` is at most 1e15 in size, and `kappa` is finite and at least 0",
    example: "von-mises(0, 4)",
    summary: "an angle in [-pi, pi], gathered about mean by kappa",
    algorithm: "rejection from a normal or a uniform",
    ids: &[46],
}

/// Beyond this, neighbouring doubles are no longer neighbouring angles.
const ANGLE: Limits = Limits(-1e15, 1e15);

impl Family for VonMises {
    type Steps = ByAttempts;

    fn distribution(parameters @ [_, kappa, ..]: Numbers) -> Described {
        let [mean, ..] = <Self as Attempts>::setup(parameters);
        let kappa = Limits(0.0, 1e25).check("for a quantile, kappa", kappa)?;
        let logarithm = move |x: DoubleDouble, _| {
            let turn = if x.minus(mean).abs() > PI { TAU.copysign(mean) } else { 0.0 };
            let chord = libm::sin(x.plus(turn).minus(mean) / 2.0);
            -2.0 * kappa * chord * chord
        };
        Density { dips: true, ..Density::new(mean, 1.0 / (1.0 + kappa).sqrt(), logarithm) }
            .on([-PI, PI], [1.0; 2])
    }

    #[inline(always)]
    fn support(_: Numbers) -> [f64; 2] {
        [-PI, PI]
    }
}

impl Attempts for VonMises {
    /// The mean within about half a turn of 0, √kappa, and half its reciprocal.
    type Setup<V: Double> = [V; 3];

    #[inline(always)]
    fn setup<V: Double>([mean, kappa, ..]: Numbers<V>) -> [V; 3] {
        // What 2π loses when it is rounded.
        const TAU_REST: f64 = 2.4492935982947064e-16;
        let (turns, root) = (mean.fma(V::of(1.0 / TAU), V::of(0.5)).round_down(), kappa.root());
        [turns.fma(V::of(-TAU_REST), turns.fma(V::of(-TAU), mean)), root, V::of(0.5) / root]
    }

    #[inline(always)]
    fn attempt<V: Double>(&[mean, root, sd]: &[V; 3], word: V::Bits, test: V::Bits) -> (V, V::Mask) {
        // The two bounds have equal areas at kappa = π/8.
        let is_peaked = V::of(0.6267).less(root);
        let (mut u, mut z) = (centred_unit::<V>(word) * 2.0, V::of(0.0));
        if is_peaked.any() {
            z = V::select(is_peaked, NORMAL.sample_lanes(word), z);
            u = V::select(is_peaked, z * sd, u);
        }
        let chord = sin_cos_turn(u.magnitude().lesser(V::of(1.0)) * 0.25).0 * root;
        let keep =
            u.magnitude().less(V::of(1.0)) & V::unit(test).less(exp((chord * -2.0).fma(chord, z * z * 0.5)));
        let x = u.fma(V::of(PI), mean);
        (V::select(V::of(PI).less(x.magnitude()), x - V::of(TAU).flip(x.bits()), x), keep)
    }
}
