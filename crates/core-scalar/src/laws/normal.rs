//! The normal law. The formulas of its methods are in [`super::normal_methods`].

use super::normal_methods as methods;
use crate::lanes::Real;
use crate::law::{Call, Layout, Reference, Tag, Tally, each, each_half};
use crate::limits::{FINITE, SPREAD, check_count};
use crate::per_element::{Column, Param, SharedLen};
use crate::stream::{Slot, centred_unit};
use crate::widen::widen_one;
use crate::ziggurat::NORMAL;
use crate::{Error, law};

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

law! {
    /// The normal law. Fills `f64` and `f32`.
    #[derive(Copy)]
    Normal(NormalPlan) -> f64, Infallible
}

law! {
    /// Normals with a mean and a standard deviation for each element: see [`Normal::per_element`].
    #[derive(Copy)]
    NormalPerElement<'a>(NormalColumns<'a>) -> f64, Fallible
}

impl Normal {
    /// # Errors
    /// Unless both are finite, and `sd` is at least 0.
    #[inline]
    pub fn new(mean: f64, sd: f64) -> Result<Self, Error> {
        let affine = Affine { shift: FINITE.check("mean", mean)?, scale: SPREAD.check("sd", sd)? };
        Ok(Self(NormalPlan { affine, ..NormalPlan::STANDARD }))
    }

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

    /// A normal for each element. Each parameter is a number or a slice.
    ///
    /// # Errors
    /// As [`Self::new`], with the index of the bad element; or if slices differ in length.
    pub fn per_element<'a>(
        mean: impl Into<Param<'a>>,
        sd: impl Into<Param<'a>>,
    ) -> Result<NormalPerElement<'a>, Error> {
        let mut len = SharedLen::default();
        let (mean, sd) = (len.checked("mean", mean.into(), FINITE)?, len.checked("sd", sd.into(), SPREAD)?);
        Ok(NormalPerElement(NormalColumns { mean, sd, len }))
    }
}

impl Default for Normal {
    /// The standard normal.
    fn default() -> Self {
        Self(NormalPlan::STANDARD)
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

impl NormalPlan {
    /// The standard normal by the default method.
    pub const STANDARD: Self = Self { affine: Affine::IDENTITY, method: NormalMethod::Ziggurat, terms: 12 };

    /// The standard normal by the same method.
    pub fn standardised(self) -> Self {
        Self { affine: Affine::IDENTITY, ..self }
    }

    fn other_methods(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        if Reference::<f64>::layout(self) == Layout::WORD {
            return each(call, words, out, |tally, word| self.affine.apply(self.standard(tally, word)));
        }
        for (&[first, second], pair) in words.as_chunks().0.iter().zip(out.as_chunks_mut().0) {
            *pair = match self.method {
                NormalMethod::BoxMuller => methods::box_muller::<f64>(first, second),
                _ => polar(&mut call.tally, first, second),
            }
            .map(|z| self.affine.apply(z));
        }
        Ok(())
    }

    /// A standard normal by a method with one word a value.
    fn standard(&self, tally: &mut Tally, word: u64) -> f64 {
        match self.method {
            NormalMethod::InverseCdf => methods::inverse_cdf(word),
            NormalMethod::RatioOfUniforms => {
                tally.until_accepted(word, |_, u, v| methods::ratio_of_uniforms(u, v))
            }
            NormalMethod::Clt => methods::clt(word, self.terms, |n| tally.extra(word, Slot::Second, n)),
            _ => NORMAL.sample_and_count(tally, word),
        }
    }
}

fn polar(tally: &mut Tally, first: u64, second: u64) -> [f64; 2] {
    let mut round = 0;
    loop {
        let x: f64 = centred_unit(tally.attempt_word(first, round));
        let y: f64 = centred_unit(tally.attempt_word(second, round));
        if tally.verdict(methods::in_disc(x, y)) {
            return methods::polar_scaled(x, y);
        }
        round += 1;
    }
}

fn polar_32(tally: &mut Tally, key: u64) -> [f32; 2] {
    let mut round = 0;
    loop {
        let word = tally.attempt_word(key, round);
        if tally.verdict(methods::halves_in_disc::<f64>(word)) {
            return methods::polar_32(word as u32, (word >> 32) as u32);
        }
        round += 1;
    }
}

impl Reference<f64> for NormalPlan {
    #[inline]
    fn layout(&self) -> Layout {
        match self.method {
            NormalMethod::BoxMuller => Layout::Pairs(Tag::BoxMuller64),
            NormalMethod::Polar => Layout::Pairs(Tag::Polar64),
            _ => Layout::WORD,
        }
    }

    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        if self.method != NormalMethod::Ziggurat {
            return self.other_methods(call, words, out);
        }
        each(call, words, out, |tally, word| self.affine.apply(NORMAL.sample_and_count(tally, word)))
    }
}

impl Reference<f32> for NormalPlan {
    #[inline]
    fn layout(&self) -> Layout {
        Layout::Halves(match self.method {
            NormalMethod::Ziggurat => Tag::NormalZiggurat,
            NormalMethod::BoxMuller => Tag::BoxMuller32,
            NormalMethod::Polar => Tag::Polar32,
            NormalMethod::InverseCdf => Tag::NormalInverseCdf,
            NormalMethod::RatioOfUniforms => Tag::NormalRatioOfUniforms,
            NormalMethod::Clt => Tag::NormalClt,
        })
    }

    #[inline(always)]
    fn of_half(&self, half: u32, index: u64) -> Option<Result<f32, Error>> {
        let is_ziggurat = self.method == NormalMethod::Ziggurat;
        is_ziggurat.then(
            #[inline(always)]
            || Ok(self.affine.apply_32(NORMAL.sample_32(&mut Tally::default(), half, index))),
        )
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        let pairs = words.iter().zip(out.as_chunks_mut().0);
        match self.method {
            NormalMethod::BoxMuller => {
                pairs.for_each(|(&word, pair)| *pair = methods::box_muller_pair_32(&mut call.tally, word));
            }
            NormalMethod::Polar => pairs.for_each(|(&word, pair)| *pair = polar_32(&mut call.tally, word)),
            NormalMethod::Ziggurat => {
                each_half(call, words, out, |tally, half, index| NORMAL.sample_32(tally, half, index))?
            }
            NormalMethod::InverseCdf => each_half(call, words, out, methods::inverse_cdf_value_32)?,
            _ => each_half(call, words, out, |tally, half, index| {
                let word = widen_one(tally, half, index);
                self.standard(tally, word) as f32
            })?,
        }
        out.iter_mut().for_each(|z| *z = self.affine.apply_32(*z));
        Ok(())
    }
}

/// The plan of [`NormalPerElement`]: standard normals, then each element's own map in `f64`.
#[derive(Clone, Copy, Debug)]
pub struct NormalColumns<'a> {
    /// The means.
    pub mean: Column<'a>,
    /// The standard deviations.
    pub sd: Column<'a>,
    len: SharedLen,
}

impl<T: Real + Into<f64> + Send + Sync> Reference<T> for NormalColumns<'_>
where
    NormalPlan: Reference<T>,
{
    fn layout(&self) -> Layout {
        Reference::<T>::layout(&NormalPlan::STANDARD)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [T]) -> Result<(), Error> {
        let (mean, sd) = (self.mean.window(call), self.sd.window(call));
        NormalPlan::STANDARD.reference(call, words, out)?;
        for (i, slot) in out.iter_mut().enumerate() {
            let (z, affine): (f64, _) = ((*slot).into(), Affine { shift: mean.at(i), scale: sd.at(i) });
            *slot = T::of(if T::DOUBLE { affine.apply(z) } else { affine.apply_32(z as f32).into() });
        }
        Ok(())
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        self.len.check_len(len)
    }
}
