//! The triangular law.

use super::prelude::*;

family! {
    /// The triangular law, whose density rises in a line from 0 at `low` to 2/(high − low) at `mode`, and falls in
    /// a line to 0 at `high`.
    ///
    /// The method is inversion: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 2.
    #[derive(Copy)]
    Triangular(Plain<Triangular>) -> f64;
    new(low: f64 in BOUND, mode: f64, high: f64 in BOUND) as in (0.0, 1.0, 3.0);
    limits: "`low` ≤ `mode` ≤ `high`, `low` < `high`, and all are at most 1e300 in size",
    example: "triangular(0, 1, 3)",
    summary: "on [low, high], with its peak at mode",
    algorithm: "inversion",
    ids: &[32],
}

impl Family for Triangular {
    type Steps = ByFormula;

    fn distribution([low, mode, high, _]: Numbers) -> Described {
        let logarithm = move |x: DoubleDouble, _| {
            let end = if x.minus(mode) < 0.0 || mode == high { low } else { high };
            densities::ln_ratio(x.minus(end), mode - end)
        };
        Density::new(mode, high - low, logarithm).on([low, high], [2.0; 2])
    }

    #[inline(always)]
    fn check([low, mode, high, _]: Numbers, judge: &mut impl Judge) {
        judge.ordered(low, high);
        judge.within(Limits(low, high), "mode", mode);
    }

    #[inline(always)]
    fn support([low, _, high, _]: Numbers) -> [f64; 2] {
        [low, high]
    }
}

impl Formula for Triangular {
    #[inline(always)]
    fn setup<V: Double>([low, mode, high, _]: Numbers<V>) -> Constants<V> {
        constants([low, high, (mode - low) / (high - low), (high - mode) / (high - low)])
    }

    #[inline(always)]
    fn value<V: Double>([low, high, rising, falling, ..]: Constants<V>, draw: Draw<V>) -> V {
        let (t, upper) = (folded_unit::<V>(draw.word), draw.word.top_bit());
        let (below, above) = (V::select(upper, V::of(1.0) - t, t), V::select(upper, t, V::of(1.0) - t));
        let on_left = (below * falling).less(above * rising);
        let reach = V::select(on_left, below * rising, above * falling).root() * (high - low);
        V::select(on_left, low + reach, high - reach).greater(low).lesser(high)
    }
}
