//! The truncated normal law.
//!
//! The interval is mirrored so that its nearer end, `near`, is the lower. The proposal is then a normal
//! if the interval is wide and holds the mean, an exponential if it is wide and beyond the mean, and
//! otherwise a uniform; each accepts at least 49%. The last two measure from the bound, not the mean,
//! so a far interval keeps its precision.

use super::prelude::*;

family! {
    /// A normal restricted to [low, high], where its density is proportional to that normal's. `mean` and `sd` are
    /// those before truncation. The bounds are in the law's own units, and may be infinite.
    ///
    /// The method is from Robert, "Simulation of truncated normal variables" (1995).
    #[derive(Copy)]
    TruncatedNormal(Plain<TruncatedNormal>) -> f64;
    new(mean: f64 in BOUND, sd: f64 in MODERATE, low: f64, high: f64) as in (0.0, 1.0, -1.0, 2.0);
    limits: "`sd` ≥ 1e-300, `low` < `high`, all but an infinite bound are at most 1e300 in size, and the interval \
        comes within 1e150 standard deviations of the mean",
    example: "truncated-normal(0, 1, -1, 2)",
    summary: "a normal restricted to [low, high]",
    algorithm: "rejection from a normal, a uniform or an exponential",
    ids: &[16],
}

/// What [`TruncatedNormal::per_element`] makes.
pub type TruncatedNormalPerElement<'a> = PerElement<'a, TruncatedNormal>;

impl Family for TruncatedNormal {
    type Steps = ByAttempts;

    fn distribution([mean, sd, low, high]: Numbers) -> Described {
        Ok(Distribution::Truncated(Box::new(densities::normal(mean, sd).done()?), [low, high]))
    }

    #[inline(always)]
    fn check([mean, sd, low, high]: Numbers, judge: &mut impl Judge) {
        judge.within(BOUND, "low, unless infinite,", if low.is_infinite() { 0.0 } else { low });
        judge.within(BOUND, "high, unless infinite,", if high.is_infinite() { 0.0 } else { high });
        judge.ordered(low, high);
        judge.require((low - mean <= 1e150 * sd) & (mean - high <= 1e150 * sd), || {
            let rule = "low and high must come within 1e150 standard deviations of the mean";
            Err(Error::parameter(format!("{rule}, got low = {low:?} and high = {high:?}")))
        });
    }

    #[inline(always)]
    fn support([_, _, low, high]: Numbers) -> [f64; 2] {
        [low, high]
    }
}

/// The set-up of [`TruncatedNormal`].
///
/// A proposal p gives the value `origin + reach · p`. It is kept if it is in `start..=end`, with
/// probability exp(-p · (linear + square · p) - constant).
#[derive(Clone, Copy, Debug)]
pub struct Cut<V> {
    /// 0 for the normal proposal, 1 for the exponential, 2 for the uniform.
    proposal: V,
    origin: V,
    reach: V,
    start: V,
    end: V,
    cost: [V; 3],
    low: V,
    high: V,
}

impl Attempts for TruncatedNormal {
    type Setup<V: Double> = Cut<V>;

    #[inline(always)]
    fn setup<V: Double>([mean, sd, low, high]: Numbers<V>) -> Cut<V> {
        let (zero, per_sd) = (V::of(0.0), V::of(1.0) / sd);
        let (a, b) = ((low - mean) * per_sd, (high - mean) * per_sd);
        let mirrored = (a + b).less(zero);
        let (near, far) = (V::select(mirrored, -b, a), V::select(mirrored, -a, b));
        let (width, inside) = ((high - low) * per_sd, near.less(zero));
        let beyond = near.greater(zero);
        let rate = (beyond + beyond.fma(beyond, V::of(4.0)).root()) * 0.5;
        let per_rate = V::of(1.0) / rate;
        let normal = inside & V::of(2.5).less(width);
        let exponential = !inside & V::of(1.2).less(rate * width);
        let by_proposal = inlined(
            #[inline(always)]
            |[of_normal, of_exponential, of_uniform]: [V; 3]| {
                V::select(normal, of_normal, V::select(exponential, of_exponential, of_uniform))
            },
        );
        let reach = by_proposal([sd, sd * per_rate, high - low]);
        // The exponential's cost is (p - 1)²/(2 rate²), and the uniform's (near + p · width)²/2 less its minimum.
        let curve = per_rate * per_rate * 0.5;
        let cost = [
            by_proposal([zero, curve, V::select(inside, near * near * 0.5, zero)]),
            by_proposal([zero, curve * -2.0, near * width]),
            by_proposal([zero, curve, width * width * 0.5]),
        ];
        Cut {
            proposal: by_proposal([zero, V::of(1.0), V::of(2.0)]),
            origin: V::select(normal, mean, V::select(mirrored, high, low)),
            reach: V::select(mirrored, -reach, reach),
            start: V::select(normal, near, zero),
            end: by_proposal([far, rate * width, V::of(1.0)]),
            cost,
            low,
            high,
        }
    }

    /// It draws from only the proposals that some lane uses.
    #[inline(always)]
    fn attempt<V: Double>(cut: &Cut<V>, word: V::Bits, test: V::Bits) -> (V, V::Mask) {
        let (normal, exponential) = (cut.proposal.equals(V::of(0.0)), cut.proposal.equals(V::of(1.0)));
        let mut p = V::unit(word);
        if normal.any() {
            p = V::select(normal, NORMAL.sample_lanes(word), p);
        }
        if exponential.any() {
            p = V::select(exponential, EXPONENTIAL.sample_lanes(word), p);
        }
        let mut keep = cut.start.at_most(p) & p.at_most(cut.end);
        if (!normal).any() {
            let [constant, linear, square] = cut.cost;
            keep = keep & V::unit(test).less(exp(-square.fma(p, linear).fma(p, constant)));
        }
        (cut.reach.fma(p, cut.origin).greater(cut.low).lesser(cut.high), keep)
    }
}
