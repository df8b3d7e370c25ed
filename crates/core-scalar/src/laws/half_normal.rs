//! The half-normal law.

use super::normal::{Affine, NormalPlan};
use super::prelude::*;

/// A way to sample [`HalfNormal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HalfNormalMethod {
    /// The absolute value of a normal. The default.
    Fold,
    /// Rejection from the exponential, which accepts √(π/2e) = 76% of candidates.
    Rejection,
}

family! {
    /// The absolute value of a normal with mean 0 and standard deviation `sd`. Its density is twice that normal's,
    /// for x ≥ 0.
    ///
    /// The default method follows McFarland, "A modified ziggurat algorithm for generating exponentially and
    /// normally distributed pseudorandom numbers" (2016).
    #[derive(Copy)]
    HalfNormal(HalfNormalPlan) -> f64;
    new(sd: f64 in SPREAD = 1.0) as in (1.0);
    limits: "`sd` is finite and at least 0",
    example: "half-normal",
    summary: "the size of a normal with mean 0",
    algorithm: "a folded normal",
    methods: &["fold", "rejection"],
    ids: &[14, 15],
}

impl HalfNormal {
    /// The same law by another method.
    #[must_use]
    pub fn method(self, method: HalfNormalMethod) -> Self {
        Self(HalfNormalPlan { method, ..self.0 })
    }
}

impl Family for HalfNormal {
    type Steps = ByFormula;
    const SINGLES: Singles = Singles::OfNormal;

    fn distribution([sd, ..]: Numbers) -> Described {
        densities::normal(0.0, sd).positive([1.0, FASTER])
    }

    #[inline(always)]
    fn rescale(x: f32, [sd, ..]: Numbers) -> f32 {
        Affine::scaling(sd).apply_32(x).abs()
    }

    fn by_method(parameters: Numbers, arguments: &dyn Arguments) -> Result<Self, Error> {
        let methods = [HalfNormalMethod::Fold, HalfNormalMethod::Rejection];
        Ok(Self(parameters.into()).method(methods[arguments.method()]))
    }
}

impl Formula for HalfNormal {
    const VARIATES: &[Variate] = &[Variate::Normal];

    #[inline(always)]
    fn value<V: Double>([sd, ..]: Constants<V>, draw: Draw<V>) -> V {
        (draw.variates[0] * sd).magnitude()
    }
}

/// The plan of [`HalfNormal`].
#[derive(Clone, Copy, Debug)]
pub struct HalfNormalPlan {
    /// The normal before folding.
    pub normal: NormalPlan,
    /// The method.
    pub method: HalfNormalMethod,
}

impl From<Numbers> for HalfNormalPlan {
    #[inline]
    fn from([sd, ..]: Numbers) -> Self {
        Self { normal: [0.0, sd, 0.0, 0.0].into(), method: HalfNormalMethod::Fold }
    }
}

impl HalfNormalPlan {
    /// The candidate for a standard exponential, kept with probability exp(-(x - 1)²/2).
    #[inline(always)]
    pub fn attempt<V: Double>(&self, x: V, test: V::Bits) -> (V, V::Mask) {
        let gap = x - 1.0;
        (x * self.normal.affine.scale, V::unit(test).less(exp(gap * gap * -0.5)))
    }
}

impl Reference<f64> for HalfNormalPlan {
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        if self.method == HalfNormalMethod::Rejection {
            return each(call, words, out, |usage, key| {
                usage.until_accepted(key, |usage, word, test| {
                    self.attempt(EXPONENTIAL.sample(usage, word), test)
                })
            });
        }
        self.normal.reference(call, words, out)?;
        out.iter_mut().for_each(|x| *x = x.abs());
        Ok(())
    }
}

impl Describe for HalfNormalPlan {
    fn distribution(&self) -> Described {
        HalfNormal::distribution([self.normal.affine.scale; 4])
    }
}

impl Reference<f32> for HalfNormalPlan {
    fn layout(&self) -> Layout {
        Layout::Halves(HalfNormal::ENTRY.id(self.method as usize))
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        if self.method == HalfNormalMethod::Rejection {
            return widen::reference(self, call, words, out);
        }
        self.normal.reference(call, words, out)?;
        out.iter_mut().for_each(|x| *x = x.abs());
        Ok(())
    }
}
