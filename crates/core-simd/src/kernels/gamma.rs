//! Kernels of the gamma, and the standard gamma that other kernels build on.

use lanefill_core_scalar::laws::noncentral_chi_square::NoncentralChiSquare;
use lanefill_core_scalar::methods::family::Steps;
use lanefill_core_scalar::methods::steps::scaled_gamma::{ByGamma, ScaledGamma};
use lanefill_core_scalar::methods::steps::standard_gamma::{Cube, boost, boosted};
use lanefill_core_scalar::methods::steps::tabled::Tabled;
use lanefill_core_scalar::methods::ziggurat::{EXPONENTIAL, NORMAL};

use super::adapt::Reals;
use super::family::{Fill, Setups};
use super::prelude::*;
use super::{counts, ziggurat};

/// The first pass has no branch: a miss of the ziggurat goes to the queue like a miss of the squeeze.
#[inline(always)]
fn cubes<V: Double>(words: &[u64], out: &mut [f64], setup: impl Fn(At<'_>) -> (Cube<V>, V) + Copy) {
    retry::<V::Bits>(
        words,
        cast_slice_mut(out),
        #[inline(always)]
        move |at, word| {
            let ((cube, scale), (z, miss)) = (setup(at), NORMAL.layer::<V>(word));
            let (x, sure) = cube.squeezed(z, word);
            ((x * scale).bits(), sure & !miss)
        },
        0,
        #[inline(always)]
        move |at, word, test| {
            let ((cube, scale), (z, outside)) = (setup(at), NORMAL.layer::<V>(word));
            let z = NORMAL.mended((z, outside), word);
            let (x, sure) = cube.squeezed(z, word);
            ((x * scale).bits(), (sure & !outside) | cube.accepts(z, outside, word, test))
        },
    );
}

/// The factors of standard gammas, times a scale.
pub(super) fn factors(cpu: Cpu, shape: Param<'_>, scale: Param<'_>, words: &[u64], out: &mut [f64]) {
    if let (Param::Same(shape), Param::Same(scale)) = (shape, scale) {
        return simd!(cpu, [F], {
            let setup = (Cube::new(F::of(shape)), F::of(scale));
            cubes::<F>(
                words,
                out,
                #[inline(always)]
                move |_| setup,
            );
        });
    }
    simd!(
        cpu,
        [F],
        cubes::<F>(
            words,
            out,
            #[inline(always)]
            move |at| (Cube::new(at.param(shape)), at.param(scale))
        )
    );
}

/// Whether any of a parameter's first `len` values passes a test.
#[inline(always)]
pub(super) fn any(cpu: Cpu, parameter: Param<'_>, len: usize, test: impl Fn(f64) -> bool) -> bool {
    let Param::Each(values) = parameter else { return test(parameter.at(0)) };
    cpu.accelerate(
        #[inline(always)]
        || values[..len].iter().fold(false, |any, &value| any | test(value)),
    )
}

/// The boosts of standard gammas. If all are 0 the slice is empty.
pub(super) fn boosts<'a>(
    cpu: Cpu,
    shape: Param<'_>,
    words: &[u64],
    scratch: &'a mut Scratch<f64>,
) -> &'a mut [f64] {
    if !any(cpu, shape, words.len(), |shape| shape < 1.0) {
        return &mut [];
    }
    let (out, mut word_scratch) = (scratch.zeroed(words.len()), Scratch::new());
    let words = extra_words(cpu, words, (Purpose::Boost, 0), &mut word_scratch);
    ziggurat::standard(cpu, &EXPONENTIAL, Feed::Words(words), out);
    map!(cpu, [F], out, |i, e| boost(At::Run(i).param(shape), e));
    out
}

/// The lanes from `index` on of what [`boosts`] returned.
#[inline(always)]
pub(super) fn boost_at<V: Double>(boosts: &[f64], index: usize) -> V {
    if boosts.is_empty() { V::of(0.0) } else { V::load(&boosts[index..]) }
}

/// Gammas of any shapes and scales.
fn fill(cpu: Cpu, shape: Param<'_>, scale: Param<'_>, words: &[u64], out: &mut [f64]) {
    factors(cpu, shape, scale, words, out);
    let mut scratch = Scratch::new();
    let boosts = &*boosts(cpu, shape, words, &mut scratch);
    if !boosts.is_empty() {
        apply_boosts(cpu, boosts, out);
    }
}

/// Multiplies each value by the exponential of its boost.
pub(super) fn apply_boosts(cpu: Cpu, boosts: &[f64], out: &mut [f64]) {
    map!(cpu, [F], out, |i, x| boosted(x, F::load(&boosts[i..])));
}

/// Turns counts, in place, into shapes that are so much higher.
pub(super) fn raised<'a>(cpu: Cpu, shape: Param<'_>, counts: &'a mut [f64]) -> Param<'a> {
    let shapes = &mut *counts;
    map!(cpu, [F], shapes, |i, count| F::from_word(count.bits()) + At::Run(i).param::<F>(shape));
    Param::Each(counts)
}

/// A form of method whose set-up is a list of numbers.
pub(super) trait Numbered<L>: Steps<L> {
    fn number<V: Double>(setup: &Self::Setup<V>, k: usize) -> V;
}

/// The first numbers of each element's set-up, as parameters for the passes that need them.
pub(super) fn numbers<'a, L: Family<Steps = M>, M: Numbered<L>, const EACH: bool, const N: usize>(
    cpu: Cpu,
    parameters: Numbers<Param<'_>>,
    len: usize,
    scratch: &'a mut [Scratch<f64>; N],
) -> [Param<'a>; N] {
    if !EACH {
        let setup = M::setup(parameters.map(|parameter| parameter.at(0)));
        return std::array::from_fn(|k| Param::Same(M::number(&setup, k)));
    }
    let mut columns = scratch.each_mut().map(|scratch| scratch.zeroed(len));
    simd!(cpu, [F], {
        let setups = Setups::<L, F, true>::new(parameters);
        for i in steps::<F>(len) {
            let setup = setups.at(At::Run(i));
            for (k, column) in columns.iter_mut().enumerate() {
                M::number(&setup, k).store(&mut column[i..]);
            }
        }
    });
    columns.map(|column| Param::Each(column))
}

impl<L: ScaledGamma> Numbered<L> for ByGamma {
    #[inline(always)]
    fn number<V: Double>(setup: &Self::Setup<V>, k: usize) -> V {
        setup.0[k]
    }
}

impl<L: ScaledGamma + Family<Steps = Self>> Fill<L> for ByGamma {
    fn fill<const EACH: bool>(cpu: Cpu, parameters: Numbers<Param<'_>>, feed: Feed<'_>, out: &mut [f64]) {
        let (mut word_scratch, mut scratch) = (Scratch::new(), [Scratch::new(), Scratch::new()]);
        let words = feed.words(cpu, out.len(), &mut word_scratch);
        let [shape, scale] = numbers::<L, Self, EACH, 2>(cpu, parameters, out.len(), &mut scratch);
        if !L::IS_MEAN {
            return fill(cpu, shape, scale, words, out);
        }
        let mut mean_scratch = Scratch::new();
        let means = mean_scratch.zeroed(out.len());
        fill(cpu, shape, scale, words, means);
        counts::second_poisson(cpu, Param::Each(means), words, out);
    }
}

impl Kernel<f64> for Tabled<NoncentralChiSquare, f64> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let Some(table) = &self.table else { return self.direct.kernel(cpu, call, feed, out) };
        let (mut word_scratch, mut key_scratch, mut scratch) =
            (Scratch::new(), Scratch::new(), Scratch::new());
        let (words, counts) = (feed.words(cpu, out.len(), &mut word_scratch), scratch.zeroed(out.len()));
        let keys = extra_words(cpu, words, (Purpose::Second, 0), &mut key_scratch);
        counts::from_table(cpu, table, Feed::Words(keys), cast_slice_mut(counts));
        fill(cpu, raised(cpu, Param::Same(self.direct.setup[0]), counts), Param::Same(2.0), words, out);
        Ok(())
    }
}

impl Reals for Tabled<NoncentralChiSquare, f64> {}
