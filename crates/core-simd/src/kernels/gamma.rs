//! Kernels of the gamma, and the standard gamma that other kernels build on.

use lanefill_core_scalar::laws::gamma::{Cube, GammaColumns, GammaPlan, boost, boosted};
use lanefill_core_scalar::per_element::Column;
use lanefill_core_scalar::ziggurat::{EXPONENTIAL, NORMAL};

use super::prelude::*;
use super::ziggurat;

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
            let z = ziggurat::mended(&NORMAL, (z, outside), word);
            let (x, sure) = cube.squeezed(z, word);
            ((x * scale).bits(), (sure & !outside) | cube.accepts(z, outside, word, test))
        },
    );
}

/// The factors of standard gammas, times a scale.
pub(super) fn factors(isa: Isa, shape: Column<'_>, scale: Column<'_>, words: &[u64], out: &mut [f64]) {
    if let (Column::Same(shape), Column::Same(scale)) = (shape, scale) {
        return simd!(isa, {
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
        isa,
        cubes::<F>(
            words,
            out,
            #[inline(always)]
            move |at| (Cube::new(at.param(shape)), at.param(scale))
        )
    );
}

/// The boosts of standard gammas. If all are 0 the slice is empty, and so loads as zeros.
pub(super) fn boosts<'a>(
    isa: Isa,
    shape: Column<'_>,
    words: &[u64],
    scratch: &'a mut Scratch<f64>,
) -> &'a mut [f64] {
    let any_below_one = match shape {
        Column::Same(shape) => shape < 1.0,
        Column::Each(shapes) => simd!(
            isa,
            shapes[..words.len()].iter().fold(
                false,
                #[inline(always)]
                |any, &shape| any | (shape < 1.0)
            )
        ),
    };
    if !any_below_one {
        return &mut [];
    }
    let (out, mut word_scratch) = (scratch.zeroed(words.len()), Scratch::new());
    let words = extra_words(isa, words, Slot::Boost, &mut word_scratch);
    ziggurat::standard(isa, &EXPONENTIAL, Feed::Words(words), out);
    simd!(
        isa,
        map_in_place::<F>(
            out,
            #[inline(always)]
            move |i, e| boost(At::Run(i).param(shape), e)
        )
    );
    out
}

/// The lanes from `index` on of what [`boosts`] returned.
#[inline(always)]
pub(super) fn boost_at<V: Double>(boosts: &[f64], index: usize) -> V {
    if boosts.is_empty() { V::of(0.0) } else { V::load(&boosts[index..]) }
}

/// Gammas of any shapes and scales.
pub(super) fn fill(isa: Isa, shape: Column<'_>, scale: Column<'_>, words: &[u64], out: &mut [f64]) {
    factors(isa, shape, scale, words, out);
    let mut scratch = Scratch::new();
    let boosts = &*boosts(isa, shape, words, &mut scratch);
    if !boosts.is_empty() {
        apply_boosts(isa, boosts, out);
    }
}

/// Multiplies each value by the exponential of its boost.
pub(super) fn apply_boosts(isa: Isa, boosts: &[f64], out: &mut [f64]) {
    simd!(
        isa,
        map_in_place::<F>(
            out,
            #[inline(always)]
            move |i, x| boosted(x, F::load(&boosts[i..]))
        )
    );
}

impl Kernel<f64> for GammaPlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let mut scratch = Scratch::new();
        fill(
            isa,
            Column::Same(self.shape),
            Column::Same(self.scale),
            feed.words(isa, out.len(), &mut scratch),
            out,
        );
        Ok(())
    }
}

impl Kernel<f64> for GammaColumns<'_> {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let mut scratch = Scratch::new();
        fill(
            isa,
            self.shape.window(call),
            self.scale.window(call),
            feed.words(isa, out.len(), &mut scratch),
            out,
        );
        Ok(())
    }
}

widened!(GammaPlan, GammaColumns<'_>);
