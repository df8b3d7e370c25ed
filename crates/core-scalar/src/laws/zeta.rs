//! The zeta law.

use super::prelude::*;
use super::zipf::{Ranks, Zipf};

family! {
    /// The zeta law, which NumPy calls `zipf`: P(k) is proportional to k^−s, for k ≥ 1.
    ///
    /// As in NumPy, it is conditioned on fitting an `i64`. That drops 1.2% of the law at s = 1.1, and less than
    /// 1e-9 from s = 1.5 up.
    ///
    /// The method is from Hörmann and Derflinger, "Rejection-inversion to generate variates from monotone
    /// discrete distributions" (1996).
    #[derive(Copy)]
    Zeta(Plain<Zeta, u64>) -> u64;
    new(s: f64 in EXPONENT) as in (2.0);
    limits: "`s` is finite and above 1; counts that do not fit an `i64` are never drawn",
    example: "zeta(2)",
    summary: "counts from 1, with P(k) in proportion to k^-s",
    algorithm: "rejection-inversion",
}

const EXPONENT: Limits = Limits(1.0 + f64::EPSILON, f64::MAX);

impl Family for Zeta {
    type Steps = ByAttempts;

    fn distribution([s, ..]: Numbers) -> Described {
        densities::ranks(i64::MAX as f64, s)
    }
}

impl Attempts for Zeta {
    type Setup<V: Double> = Ranks<V>;

    #[inline(always)]
    fn setup<V: Double>([s, ..]: Numbers<V>) -> Ranks<V> {
        Zipf::setup([V::of(f64::from_bits(i64::MAX as u64)), s, s, s])
    }

    #[inline(always)]
    fn attempt<V: Double>(ranks: &Ranks<V>, word: V::Bits, test: V::Bits) -> (V, V::Mask) {
        Zipf::attempt(ranks, word, test)
    }
}
