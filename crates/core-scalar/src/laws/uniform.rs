//! The continuous uniform law.
//!
//! The product and the sum are rounded separately, so that processors without fused multiply-add
//! run at full speed.

use super::prelude::*;
use crate::law::widen::f32_at_least;
use crate::quantile::Known;

family! {
    /// The uniform law, with density 1/(high − low) on [low, high). An `f64` has 53 random bits, and an `f32` 24.
    ///
    /// No value equals `high`. If the interval holds no `f32`, an `f32` fill yields the one just below it.
    ///
    /// The method is inversion: see Devroye, *Non-Uniform Random Variate Generation* (1986), chapter 2.
    #[derive(Copy)]
    Uniform(UniformPlan) -> f64;
    new(low: f64 in FINITE = 0.0, high: f64 in FINITE = 1.0) as in (0.0, 1.0);
    limits: "both are finite, and `low` < `high`",
    example: "uniform",
    summary: "uniform on [low, high)",
    algorithm: "the top bits of a word",
    ids: &[9],
}

impl Family for Uniform {
    type Steps = ByFormula;
    const SINGLES: Singles = Singles::OfDefault;

    fn distribution([low, high, ..]: Numbers) -> Described {
        let flat = Density::new(low.midpoint(high), high - low, |_, _| 0.0);
        Density { known: Some(Known::Uniform), ..flat }.on([low, high], [1.0; 2])
    }

    #[inline(always)]
    fn rescale(x: f32, parameters: Numbers) -> f32 {
        let plan = UniformPlan::from(parameters);
        let [bottom, top] = plan.range_32;
        plan.span_32.map_or(
            if bottom < top { f32::NAN } else { top },
            #[inline(always)]
            |span| span.at(x),
        )
    }

    #[inline(always)]
    fn check([low, high, ..]: Numbers, judge: &mut impl Judge) {
        judge.ordered(low, high);
    }

    #[inline(always)]
    fn support([low, high, ..]: Numbers) -> [f64; 2] {
        [low, below(high)]
    }
}

impl Formula for Uniform {
    #[inline(always)]
    fn setup<V: Double>([low, high, ..]: Numbers<V>) -> Constants<V> {
        let is_whole = (high - low).less(V::of(f64::INFINITY));
        let (start, end) = (V::select(is_whole, low, low * 0.5), V::select(is_whole, high, high * 0.5));
        constants([start, end - start, below(end), V::select(is_whole, V::of(1.0), V::of(2.0))])
    }

    #[inline(always)]
    fn value<V: Double>([low, width, top, factor, ..]: Constants<V>, draw: Draw<V>) -> V {
        (V::unit(draw.word) * width + low).lesser(top) * factor
    }
}

/// The next number below one that is not NaN or minus infinity.
#[inline(always)]
fn below<V: Real>(x: V) -> V {
    // Negating twice around a sum turns either zero into -0.0.
    let (bits, of) = ((-(V::of(0.0) - x)).bits(), V::Bits::of);
    V::with_bits(bits.plus(Lanes::select(bits.top_bit(), of(1), of(u64::MAX))))
}

impl Default for Uniform {
    /// Uniform on [0, 1).
    fn default() -> Self {
        Self([0.0, 1.0, 0.0, 0.0].into())
    }
}

/// The map from [0, 1) to an interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    low: f64,
    width: f64,
    top: f64,
}

impl Span {
    /// The point a fraction `u` of the way along.
    #[inline(always)]
    pub fn at<V: Real>(self, u: V) -> V {
        (u * V::of(self.width) + V::of(self.low)).lesser(V::of(self.top))
    }
}

/// The top 24 bits of a half word, as a number in [0, 1).
#[inline(always)]
pub fn unit_32<V: Single>(half: V::Bits) -> V {
    V::from_signed(half.shr(8)) * V::of(1.0 / 16_777_216.0)
}

/// The plan of [`Uniform`].
#[derive(Clone, Copy, Debug)]
pub struct UniformPlan {
    /// The map for `f64`.
    pub span: Span,
    /// Whether `span` is half size, because the whole width overflows.
    pub halved: bool,
    /// Whether `span` changes nothing.
    pub is_unit: bool,
    /// The map for `f32`, where `f32` arithmetic can do it.
    pub span_32: Option<Span>,
    range_32: [f32; 2],
}

impl From<Numbers> for UniformPlan {
    #[inline(always)]
    fn from(parameters @ [low, high, ..]: Numbers) -> Self {
        let [start, width, top, factor, ..] = Uniform::setup(parameters);
        let (span, halved) = (Span { low: start, width, top }, factor == 2.0);
        let top = below(f32_at_least(high));
        let bottom = f32_at_least(low).min(top);
        let width = (high - f64::from(bottom)) as f32;
        let native = low.abs().max(high.abs()) <= 1e38 && bottom < top;
        let span_32 = native.then_some(Span { low: bottom.into(), width: width.into(), top: top.into() });
        Self { span, halved, is_unit: parameters[..2] == [0.0, 1.0], span_32, range_32: [bottom, top] }
    }
}

impl UniformPlan {
    fn described(&self) -> Described {
        let factor = if self.halved { 2.0 } else { 1.0 };
        Uniform::distribution([self.span.low * factor, self.span.top.next_up() * factor + 0.0, 0.0, 0.0])
    }
}

impl Reference<f64> for UniformPlan {
    #[inline]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        each(call, words, out, |_, word| {
            if self.is_unit {
                return f64::unit(word);
            }
            let x = self.span.at(f64::unit(word));
            if self.halved { x + x } else { x }
        })
    }

    fn f32_range(&self) -> [f32; 2] {
        self.range_32
    }
}

impl Describe for UniformPlan {
    fn distribution(&self) -> Described {
        self.described()
    }
}

impl Reference<f32> for UniformPlan {
    #[inline]
    fn layout(&self) -> Layout {
        Layout::Halves(Uniform::ENTRY.id(0))
    }

    #[inline(always)]
    fn of_half(&self, half: u32, _: u64) -> Option<Result<f32, Error>> {
        self.span_32.map(|span| Ok(span.at(unit_32::<f32>(half))))
    }

    #[inline]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        match self.span_32 {
            Some(span) => each_half(call, words, out, |_, half, _| span.at(unit_32::<f32>(half))),
            None => widen::reference(self, call, words, out),
        }
    }
}
