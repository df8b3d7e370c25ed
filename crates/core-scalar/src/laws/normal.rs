//! The normal law. The formulas of its methods are in [`super::normal_methods`].

use super::normal_methods as methods;
use super::prelude::*;
use crate::law::widen::widen_one;

/// A way to sample [`Normal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NormalMethod {
    /// A ziggurat whose layers lie under the curve. The default.
    Ziggurat,
    /// Box and Muller's transform, in pairs.
    BoxMuller,
    /// Marsaglia's polar rejection, in pairs.
    Polar,
    /// The quantile of one uniform, so values rise with their words.
    InverseCdf,
    /// Kinderman and Monahan's ratio of uniforms.
    RatioOfUniforms,
    /// A scaled sum of uniforms, 12 unless [`Normal::clt`] says otherwise. **Approximate**: the tails
    /// are thin, and end at √(3 · terms) standard deviations.
    Clt,
}

family! {
    /// The normal law, with density exp(−z²/2)/(sd √2π) for z = (x − mean)/sd.
    ///
    /// The default method follows McFarland, "A modified ziggurat algorithm for generating exponentially and
    /// normally distributed pseudorandom numbers" (2016).
    #[derive(Copy)]
    Normal(NormalPlan) -> f64;
    new(mean: f64 in FINITE = 0.0, sd: f64 in SPREAD = 1.0) as in (0.0, 1.0);
    limits: "both are finite, and `sd` is at least 0",
    example: "normal",
    summary: "the Gaussian law",
    algorithm: "a ziggurat",
    options: &[parameter("terms", Shape::Integer)],
    methods: &["ziggurat", "box-muller", "polar", "inverse-cdf", "ratio-of-uniforms", "clt"],
    approximate: &["clt"],
    ids: &[5, 3, 4, 6, 7, 8],
}

/// What [`Normal::per_element`] makes.
pub type NormalPerElement<'a> = PerElement<'a, Normal>;

impl Normal {
    /// The same law by another method.
    #[must_use]
    pub fn method(self, method: NormalMethod) -> Self {
        Self(NormalPlan { method, ..self.0 })
    }

    /// The approximate [`NormalMethod::Clt`], with a sum of `terms` uniforms.
    ///
    /// # Errors
    /// Unless 1 ≤ `terms` ≤ 1024.
    pub fn clt(self, terms: u32) -> Result<Self, Error> {
        check_count("terms", terms.into(), 1, 1024)?;
        Ok(Self(NormalPlan { terms, ..self.0 }).method(NormalMethod::Clt))
    }
}

impl Default for Normal {
    /// The standard normal.
    fn default() -> Self {
        Self(NormalPlan::STANDARD)
    }
}

impl Family for Normal {
    type Steps = ByFormula;
    const SINGLES: Singles = Singles::OfNormal;

    fn distribution([mean, sd, ..]: Numbers) -> Described {
        densities::normal(mean, sd).done()
    }

    #[inline(always)]
    fn rescale(x: f32, [shift, scale, ..]: Numbers) -> f32 {
        Affine { shift, scale }.apply_32(x)
    }

    fn by_method(parameters: Numbers, arguments: &dyn Arguments) -> Result<Self, Error> {
        use NormalMethod::*;
        let method = [Ziggurat, BoxMuller, Polar, InverseCdf, RatioOfUniforms, Clt][arguments.method()];
        match (Self(parameters.into()), arguments.is_given(2)) {
            (law, false) => Ok(law.method(method)),
            (law, true) if method == Clt => law.clt(arguments.count(2)?.try_into().unwrap_or(u32::MAX)),
            _ => Err(Error::parameter("terms needs method=clt")),
        }
    }
}

impl Formula for Normal {
    const VARIATES: &[Variate] = &[Variate::Normal];

    #[inline(always)]
    fn value<V: Double>([mean, sd, ..]: Constants<V>, draw: Draw<V>) -> V {
        draw.variates[0] * sd + mean
    }
}

/// `x * scale + shift`, in two roundings: processors without fused multiply-add run it at full speed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Affine {
    /// The term.
    pub shift: f64,
    /// The factor.
    pub scale: f64,
}

impl Affine {
    /// The map that changes nothing.
    pub const IDENTITY: Self = Self::scaling(1.0);

    /// A map with no shift.
    pub const fn scaling(scale: f64) -> Self {
        Self { shift: 0.0, scale }
    }

    /// Maps `x`.
    #[inline(always)]
    pub fn apply<V: Real>(self, x: V) -> V {
        x * V::of(self.scale) + V::of(self.shift)
    }

    /// Whether `f32` arithmetic can apply the map without overflow or lost digits.
    #[inline(always)]
    pub fn suits_f32(self) -> bool {
        (self.shift.abs() <= 1e30) & (self.scale >= 1e-20) & (self.scale <= 1e25)
    }

    /// Maps an `f32` in `f64` arithmetic.
    #[inline(always)]
    pub fn apply_widely(self, x: f32) -> f32 {
        self.apply(f64::from(x)) as f32
    }

    /// Maps an `f32` in the narrowest arithmetic that suits.
    #[inline(always)]
    pub fn apply_32(self, x: f32) -> f32 {
        if self.suits_f32() { self.apply(x) } else { self.apply_widely(x) }
    }
}

/// The plan of [`Normal`].
#[derive(Clone, Copy, Debug)]
pub struct NormalPlan {
    /// From a standard normal to this one.
    pub affine: Affine,
    /// The method.
    pub method: NormalMethod,
    /// The number of uniforms in a sum.
    pub terms: u32,
}

impl From<Numbers> for NormalPlan {
    #[inline]
    fn from([shift, scale, ..]: Numbers) -> Self {
        Self { affine: Affine { shift, scale }, ..Self::STANDARD }
    }
}

impl NormalPlan {
    /// The standard normal by the default method.
    pub const STANDARD: Self = Self { affine: Affine::IDENTITY, method: NormalMethod::Ziggurat, terms: 12 };

    /// The standard normal by the same method.
    pub fn standardised(self) -> Self {
        Self { affine: Affine::IDENTITY, ..self }
    }

    fn other_methods(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        if Reference::<f64>::layout(self) == Layout::WORD {
            return each(call, words, out, |usage, word| self.affine.apply(self.standard(usage, word)));
        }
        for (&[first, second], pair) in words.as_chunks().0.iter().zip(out.as_chunks_mut().0) {
            *pair = match self.method {
                NormalMethod::BoxMuller => methods::box_muller::<f64>(first, second),
                _ => polar(&mut call.usage, first, second),
            }
            .map(|z| self.affine.apply(z));
        }
        Ok(())
    }

    /// A standard normal by a method with one word a value.
    fn standard(&self, usage: &mut Usage, word: u64) -> f64 {
        match self.method {
            NormalMethod::InverseCdf => methods::inverse_cdf(word),
            NormalMethod::RatioOfUniforms => {
                usage.until_accepted(word, |_, u, v| methods::ratio_of_uniforms(u, v))
            }
            NormalMethod::Clt => methods::clt(word, self.terms, |n| usage.extra(word, Purpose::Second, n)),
            _ => NORMAL.sample_and_count(usage, word),
        }
    }
}

fn polar(usage: &mut Usage, first: u64, second: u64) -> [f64; 2] {
    let mut round = 0;
    loop {
        let x: f64 = centred_unit(usage.attempt_word(first, round));
        let y: f64 = centred_unit(usage.attempt_word(second, round));
        if usage.verdict(methods::in_disc(x, y)) {
            return methods::polar_scaled(x, y);
        }
        round += 1;
    }
}

fn polar_32(usage: &mut Usage, key: u64) -> [f32; 2] {
    let mut round = 0;
    loop {
        let word = usage.attempt_word(key, round);
        if usage.verdict(methods::halves_in_disc::<f64>(word)) {
            return methods::polar_32(word as u32, (word >> 32) as u32);
        }
        round += 1;
    }
}

impl Reference<f64> for NormalPlan {
    #[inline]
    fn layout(&self) -> Layout {
        match self.method {
            NormalMethod::BoxMuller => Layout::Pairs(MethodId::BOX_MULLER),
            NormalMethod::Polar => Layout::Pairs(MethodId::POLAR),
            _ => Layout::WORD,
        }
    }

    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        if self.method != NormalMethod::Ziggurat {
            return self.other_methods(call, words, out);
        }
        each(call, words, out, |usage, word| self.affine.apply(NORMAL.sample_and_count(usage, word)))
    }
}

impl Describe for NormalPlan {
    fn distribution(&self) -> Described {
        densities::normal(self.affine.shift, self.affine.scale).done()
    }
}

impl Reference<f32> for NormalPlan {
    #[inline]
    fn layout(&self) -> Layout {
        Layout::Halves(Normal::ENTRY.id(self.method as usize))
    }

    #[inline(always)]
    fn of_half(&self, half: u32, index: u64) -> Option<Result<f32, Error>> {
        let is_ziggurat = self.method == NormalMethod::Ziggurat;
        is_ziggurat.then(
            #[inline(always)]
            || Ok(self.affine.apply_32(NORMAL.sample_32(&mut Usage::default(), half, index))),
        )
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        let pairs = words.iter().zip(out.as_chunks_mut().0);
        match self.method {
            NormalMethod::BoxMuller => {
                pairs.for_each(|(&word, pair)| *pair = methods::box_muller_pair_32(&mut call.usage, word));
            }
            NormalMethod::Polar => pairs.for_each(|(&word, pair)| *pair = polar_32(&mut call.usage, word)),
            NormalMethod::Ziggurat => {
                each_half(call, words, out, |usage, half, index| NORMAL.sample_32(usage, half, index))?
            }
            NormalMethod::InverseCdf => each_half(call, words, out, methods::inverse_cdf_value_32)?,
            _ => each_half(call, words, out, |usage, half, index| {
                let word = widen_one(usage, half, index);
                self.standard(usage, word) as f32
            })?,
        }
        out.iter_mut().for_each(|z| *z = self.affine.apply_32(*z));
        Ok(())
    }
}
