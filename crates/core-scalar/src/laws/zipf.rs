//! Zipf's law.
//!
//! The plain method inverts the density x^−s from 3/2 to n + 1/2, beside a weight of 1 for the count 1. It rounds x
//! to a count k, and keeps that with probability k^−s over the density's mass on k ± 1/2. Departures:
//!
//! - The test has a uniform of its own, and is a function of 1/k that does not cancel, so it holds at any k.
//! - A squeeze that is exact at k = 2 settles nearly all tests.
//! - From 2^31 on, x has too few digits to tell neighbouring counts apart. It then picks a block, across which the
//!   pmf changes by at most s/2^30, and the test's uniform picks the count in it.

use super::prelude::*;

family! {
    /// Zipf's law of ranks: P(k) is proportional to k^−s, for k from 1 to n.
    ///
    /// The method is from Hörmann and Derflinger, "Rejection-inversion to generate variates from monotone
    /// discrete distributions" (1996).
    #[derive(Copy)]
    Zipf(Plain<Zipf, u64>) -> u64;
    new(n: u64, s: f64 in SPREAD) as in (1000, 1.1);
    limits: "1 ≤ `n` < 2^63, and `s` is finite and at least 0",
    example: "zipf(1000, 1.1)",
    summary: "ranks from 1 to n, with P(k) in proportion to k^-s",
    algorithm: "rejection-inversion",
}

impl Family for Zipf {
    type Steps = ByAttempts;

    fn distribution([n, s, ..]: Numbers) -> Described {
        densities::ranks(n.to_bits() as f64, s)
    }

    #[inline(always)]
    fn check([n, ..]: Numbers, judge: &mut impl Judge) {
        judge.count("n", n.to_bits(), 1, i64::MAX as u64);
    }
}

/// Where counts start to come in blocks.
const COARSE: f64 = (1u64 << 31) as f64;

/// The set-up of [`Zipf`]. With q = 1 − s, (x/1.5)^q is a linear function of the uniform.
#[derive(Clone, Copy)]
pub struct Ranks<V: Double> {
    n: V::Bits,
    q: V,
    per_q: V,
    slope: V,
    /// The function's value at 0, and that less 1.
    start: [V; 2],
    /// The mass on k ± 1/2 is at most 1 + `bulge`/k² times k^−s.
    bulge: V,
}

/// The mass on k ± 1/2, over k^−s.
#[inline(always)]
fn surplus<V: Double>(q: V, k: V) -> V {
    exp(q * ln_1p(V::of(-0.5) / k)) * exp_m1(q * ln_1p(V::of(1.0) / (k - 0.5))) / q * k
}

impl Attempts for Zipf {
    type Setup<V: Double> = Ranks<V>;

    #[inline(always)]
    fn setup<V: Double>([n, s, ..]: Numbers<V>) -> Ranks<V> {
        // Past s = 200 every draw is 1, and a tiny q stands in for the limit at 0.
        let q = V::of(1.0) - s.lesser(V::of(200.0));
        let (q, last) = (V::select(q.equals(V::of(0.0)), V::of(1e-100), q), V::from_word(n.bits()));
        // The last block must be whole, like the others.
        let end = V::select(last.less(V::of(COARSE / 2.0)), last + 0.5, last * (1.0 + 8.0 / COARSE));
        let exponent = q * ln_normal(end / V::of(1.5));
        let (growth, at_start, per_q) = (exp_m1(exponent), exp(q * 0.4054651081081644), V::of(1.0) / q);
        // The weight of the count 1 is `first` in these units. Small uniforms, which are finer, go to the end
        // where the density has less mass.
        let (first, falls) = (q / at_start, q.less(V::of(0.0)));
        let start = [V::select(falls, exp(exponent), V::of(1.0) - first), V::select(falls, growth, -first)];
        let bulge = (surplus(q, V::of(2.0)) - 1.0) * 4.0;
        Ranks { n: n.bits(), q, per_q, slope: (growth + first).magnitude(), start, bulge }
    }

    #[inline(always)]
    fn attempt<V: Double>(ranks: &Ranks<V>, word: V::Bits, test: V::Bits) -> (V, V::Mask) {
        let (w, u) = (fine_unit::<V>(word), V::unit(test));
        let ln_power = ln_near_one(w.fma(ranks.slope, ranks.start[0]), w.fma(ranks.slope, ranks.start[1]));
        let k = exp(ln_power * ranks.per_q)
            .fma(V::of(1.5), V::of(0.5))
            .round_down()
            .greater(V::of(1.0))
            .lesser(V::of(1e19));
        let mut keep = k.equals(V::of(1.0)) | (u * k.fma(k, ranks.bulge)).less(k * k);
        let doubtful = !keep & V::of(2.0).less(k);
        if doubtful.any() {
            keep = keep | doubtful & (u * surplus(ranks.q, k)).less(V::of(1.0));
        }
        let (mut count, is_coarse) = (k.to_count(), V::of(COARSE).at_most(k));
        if is_coarse.any() {
            let start = V::with_bits(k.bits().shr(22).shl(22));
            let width = V::with_bits(k.bits().shr(52).shl(52)) * (2.0 / COARSE);
            let high = (start * (0.5 / COARSE)).round_down();
            let low = high.fma(V::of(-2.0 * COARSE), start) + (u * width).round_down();
            count = Lanes::select(is_coarse, high.to_count().shl(32).plus(low.to_count()), count);
        }
        (V::with_bits(count), (keep | is_coarse) & !ranks.n.below(count))
    }
}
