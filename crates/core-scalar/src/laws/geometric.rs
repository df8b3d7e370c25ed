//! The geometric law.

use super::prelude::*;

family! {
    /// The number of trials up to and including the first success: P(k) = p (1 − p)^(k − 1) for k ≥ 1.
    ///
    /// The method is an exponential, rounded up: see Devroye, *Non-Uniform Random Variate Generation* (1986),
    /// chapter 10.
    #[derive(Copy)]
    Geometric(Plain<Geometric, u64>) -> u64;
    new(p: f64 in CHANCE) as in (0.2);
    limits: "4e-18 ≤ `p` ≤ 1",
    example: "geometric(0.2)",
    summary: "trials up to and including the first success",
    algorithm: "an exponential, rounded up",
}

/// Below this, more than 1e-16 of the counts would not fit an `i64`.
const CHANCE: Limits = Limits(4e-18, 1.0);

impl Family for Geometric {
    type Steps = ByFormula;

    fn distribution([p, ..]: Numbers) -> Described {
        let slope = libm::log1p(-p);
        Density::new(1.0, -1.0 / slope, move |k, r| k.minus(r) * slope).counts(1.0, f64::INFINITY)
    }

    #[inline(always)]
    fn count_bound([p, ..]: Numbers) -> f64 {
        70.0 / p
    }
}

impl Formula for Geometric {
    const VARIATES: &[Variate] = &[Variate::Exponential];
    const READS_WORD: bool = true;

    #[inline(always)]
    fn setup<V: Double>([p, ..]: Numbers<V>) -> Constants<V> {
        constants([V::select(p.equals(V::of(1.0)), V::of(0.0), V::of(-1.0) / ln_1p(-p)), p])
    }

    #[inline(always)]
    fn value<V: Double>([scale, p, ..]: Constants<V>, draw: Draw<V>) -> V {
        V::with_bits(trials(draw.variates[0], scale, p.less(V::of(1e-13)), draw.word))
    }
}

/// A standard exponential times `scale`, rounded up. Where it has too few digits to tell neighbouring counts
/// apart, it finds the count `in_blocks`, with an extra word of `key`.
#[inline(always)]
pub(super) fn trials<V: Double>(e: V, scale: V, in_blocks: V::Mask, key: V::Bits) -> V::Bits {
    const BLOCK_BITS: u32 = 20;
    const BLOCK: f64 = (1 << BLOCK_BITS) as f64;
    let count = ((e * scale).round_down() + 1.0).to_count();
    if !in_blocks.any() {
        return count;
    }
    // The block is geometric too. Within it the law is all but uniform: one term of its quantile is enough.
    let block =
        (e * (scale * (1.0 / BLOCK))).round_down().lesser(V::of(((1u64 << (63 - BLOCK_BITS)) - 2) as f64));
    let u = V::unit(extra(key, Purpose::Second, 0));
    let place = (u - u * (V::of(1.0) - u) * (V::of(0.5 * BLOCK) / scale)) * BLOCK;
    Lanes::select(
        in_blocks,
        block.to_count().shl(BLOCK_BITS).plus((place.round_down() + 1.0).to_count()),
        count,
    )
}
