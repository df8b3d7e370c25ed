//! The truncated normal law, by rejection (Robert, "Simulation of truncated normal variables", 1995).
//!
//! The interval is mirrored so that its nearer end, `near`, is the lower. The proposal is then a normal
//! if the interval is wide and holds the mean, an exponential if it is wide and beyond the mean, and
//! otherwise a uniform; each accepts at least 49%. The last two measure from the bound, not the mean,
//! so a far interval keeps its precision.

use crate::lanes::Double;
use crate::law::{Call, Reference, Tally, each, each_indexed};
use crate::limits::{BOUND, MODERATE, check_order};
use crate::math::exp;
use crate::per_element::{Column, Param, SharedLen};
use crate::widen::{f32_within, widened};
use crate::ziggurat::{EXPONENTIAL, NORMAL};
use crate::{Error, lanes::Mask, law};

law! {
    /// A normal restricted to [low, high]. Fills `f64` and `f32`.
    #[derive(Copy)]
    TruncatedNormal(Cut<f64>) -> f64, Infallible
}

law! {
    /// Truncated normals with parameters for each element: see [`TruncatedNormal::per_element`].
    #[derive(Copy)]
    TruncatedNormalPerElement<'a>(CutColumns<'a>) -> f64, Fallible
}

impl TruncatedNormal {
    /// `mean` and `sd` are those of the normal before truncation. The bounds are in the law's own
    /// units, and may be infinite.
    ///
    /// # Errors
    /// Unless |`mean`| ≤ 1e300, 1e-300 ≤ `sd` ≤ 1e300, `low < high`, finite bounds are at most 1e300
    /// in size, and the interval comes within 1e150 standard deviations of the mean.
    pub fn new(mean: f64, sd: f64, low: f64, high: f64) -> Result<Self, Error> {
        let (mean, sd) = (BOUND.check("mean", mean)?, MODERATE.check("sd", sd)?);
        check_interval([mean, sd, low, high])?;
        Ok(Self(Cut::new([mean, sd, low, high])))
    }

    /// A truncated normal for each element. Each parameter is a number or a slice.
    ///
    /// # Errors
    /// As [`Self::new`], with the index of the bad element; or if slices differ in length.
    pub fn per_element<'a>(
        mean: impl Into<Param<'a>>,
        sd: impl Into<Param<'a>>,
        low: impl Into<Param<'a>>,
        high: impl Into<Param<'a>>,
    ) -> Result<TruncatedNormalPerElement<'a>, Error> {
        let mut len = SharedLen::default();
        let (mean, sd) = (len.checked("mean", mean.into(), BOUND)?, len.checked("sd", sd.into(), MODERATE)?);
        let columns = [mean, sd, len.admit("low", low.into())?, len.admit("high", high.into())?];
        len.check_each(|i| check_interval(columns.map(|column| column.at(i))))?;
        Ok(TruncatedNormalPerElement(CutColumns { columns, len }))
    }
}

#[inline(always)]
fn check_interval([mean, sd, low, high]: [f64; 4]) -> Result<(), Error> {
    let allowed = |bound: f64| (bound.abs() <= BOUND.1) | bound.is_infinite();
    if (low < high) & allowed(low) & allowed(high) & (low - mean <= 1e150 * sd) & (mean - high <= 1e150 * sd)
    {
        return Ok(());
    }
    interval_refusal(low, high)
}

#[cold]
fn interval_refusal(low: f64, high: f64) -> Result<(), Error> {
    for (name, bound) in [("low, unless infinite,", low), ("high, unless infinite,", high)] {
        if !bound.is_infinite() {
            BOUND.check(name, bound)?;
        }
    }
    check_order(low, high)?;
    Err(Error::parameter(format!(
        "low and high must come within 1e150 standard deviations of the mean, got low = {low:?} and high = {high:?}"
    )))
}

/// The plan of [`TruncatedNormal`], and the set-up of each element of the per-element form.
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

impl<V: Double> Cut<V> {
    /// The set-up for checked parameters: mean, sd, low and high.
    #[inline(always)]
    pub fn new([mean, sd, low, high]: [V; 4]) -> Self {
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
        macro_rules! by_proposal {
            ($normal:expr, $exponential:expr, $uniform:expr) => {
                V::select(normal, $normal, V::select(exponential, $exponential, $uniform))
            };
        }
        let reach = by_proposal!(sd, sd * per_rate, high - low);
        // The exponential's cost is (p - 1)²/(2 rate²), and the uniform's (near + p · width)²/2 less its minimum.
        let curve = per_rate * per_rate * 0.5;
        let cost = [
            by_proposal!(zero, curve, V::select(inside, near * near * 0.5, zero)),
            by_proposal!(zero, curve * -2.0, near * width),
            by_proposal!(zero, curve, width * width * 0.5),
        ];
        Self {
            proposal: by_proposal!(zero, V::of(1.0), V::of(2.0)),
            origin: V::select(normal, mean, V::select(mirrored, high, low)),
            reach: V::select(mirrored, -reach, reach),
            start: V::select(normal, near, zero),
            end: by_proposal!(far, rate * width, V::of(1.0)),
            cost,
            low,
            high,
        }
    }

    /// Where the proposal is the normal, and where it is the exponential.
    #[inline(always)]
    pub fn proposals(&self) -> (V::Mask, V::Mask) {
        (self.proposal.equals(V::of(0.0)), self.proposal.equals(V::of(1.0)))
    }

    /// The candidate for a draw from the proposal, and whether to keep it.
    #[inline(always)]
    pub fn attempt(&self, p: V, test: V::Bits) -> (V, V::Mask) {
        let mut keep = self.start.at_most(p) & p.at_most(self.end);
        if (!self.proposals().0).any() {
            let [constant, linear, square] = self.cost;
            keep = keep & V::unit(test).less(exp(-square.fma(p, linear).fma(p, constant)));
        }
        (self.reach.fma(p, self.origin).greater(self.low).lesser(self.high), keep)
    }
}

impl Cut<f64> {
    /// The same set-up in every lane.
    #[inline(always)]
    pub fn splat<V: Double>(&self) -> Cut<V> {
        let Self { proposal, origin, reach, start, end, cost: [constant, linear, square], low, high } = *self;
        Cut {
            proposal: V::of(proposal),
            origin: V::of(origin),
            reach: V::of(reach),
            start: V::of(start),
            end: V::of(end),
            cost: [V::of(constant), V::of(linear), V::of(square)],
            low: V::of(low),
            high: V::of(high),
        }
    }

    fn value(&self, tally: &mut Tally, key: u64) -> f64 {
        tally.until_accepted(key, |tally, word, test| match self.proposals() {
            (true, _) => self.attempt(NORMAL.sample(tally, word), test),
            (_, true) => self.attempt(EXPONENTIAL.sample(tally, word), test),
            _ => self.attempt(f64::unit(word), test),
        })
    }
}

impl Reference<f64> for Cut<f64> {
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        each(call, words, out, |tally, word| self.value(tally, word))
    }

    fn f32_range(&self) -> [f32; 2] {
        f32_within(self.low, self.high)
    }
}

widened!(Cut<f64>, TruncatedNormal);

/// The plan of [`TruncatedNormalPerElement`].
#[derive(Clone, Copy, Debug)]
pub struct CutColumns<'a> {
    /// The means, standard deviations, lower bounds and upper bounds.
    pub columns: [Column<'a>; 4],
    len: SharedLen,
}

impl CutColumns<'_> {
    /// Moves `f32` values that have rounded past their own bounds back inside.
    pub fn keep_inside(&self, call: &Call, out: &mut [f32]) {
        let [_, _, low, high] = self.columns.map(|column| column.window(call));
        for (i, x) in out.iter_mut().enumerate() {
            if f64::from(*x) < low.at(i) || f64::from(*x) > high.at(i) {
                *x = crate::widen::narrow((*x).into(), f32_within(low.at(i), high.at(i)));
            }
        }
    }
}

impl Reference<f64> for CutColumns<'_> {
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        let columns = self.columns.map(|column| column.window(call));
        each_indexed(call, words, out, |tally, word, i| {
            Cut::new(columns.map(|column| column.at(i))).value(tally, word)
        })
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        self.len.check_len(len)
    }
}

impl Reference<f32> for CutColumns<'_> {
    fn layout(&self) -> law::Layout {
        law::Layout::Halves(law::Tag::TruncatedNormal)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        let start = *call;
        crate::widen::reference(self, call, words, out)?;
        self.keep_inside(&start, out);
        Ok(())
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        self.len.check_len(len)
    }
}
