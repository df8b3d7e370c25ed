//! Kernels of the normal's methods.

use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::laws::normal::{Affine, NormalColumns, NormalMethod, NormalPlan};
use lanefill_core_scalar::laws::normal_methods as methods;
use lanefill_core_scalar::ziggurat::NORMAL;

use super::adapt::{InDoubles, store_two, widened};
use super::prelude::*;
use super::ziggurat;

/// Maps the two values of each pair, and stores them side by side.
#[inline(always)]
fn store_pairs<V: Real<Bits: Zip>>(affine: Affine, [x, y]: [V; 2], to: &mut [V::Elem]) {
    let [first, second] = V::Bits::zip(affine.apply(x).bits(), affine.apply(y).bits());
    store_two(V::with_bits(first), V::with_bits(second), to);
}

/// The polar method's rejection, with masks: all lanes retry, and those that were waiting take the
/// new point. Four rounds run without a branch, which leaves one lane in 500 waiting.
#[inline(always)]
fn masked_rounds<W: Word, const K: usize>(keys: [W; K], accepts: impl Fn([W; K]) -> W::Mask) -> [W; K] {
    let (mut words, mut round) = (keys, 1);
    let mut waiting = !accepts(words);
    while round < 3 || waiting.any() {
        let mut fresh = keys;
        for k in 0..K {
            fresh[k] = extra(keys[k], Slot::Retry, round);
            words[k] = W::select(waiting, fresh[k], words[k]);
        }
        waiting = waiting & !accepts(fresh);
        round += 1;
    }
    words
}

impl Kernel<f64> for NormalPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        self.method == NormalMethod::Ziggurat
    }

    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let (affine, terms) = (self.affine, self.terms);
        match self.method {
            NormalMethod::BoxMuller => simd!(
                isa,
                sweep::<S, _, 2, 1>(
                    feed,
                    out,
                    #[inline(always)]
                    move |[a, b], _, part| {
                        let [first, second] = W::unzip(a, b);
                        store_pairs(affine, methods::box_muller::<F>(first, second), part);
                    }
                )
            ),
            NormalMethod::Polar => polar(isa, affine, feed, out),
            NormalMethod::InverseCdf => simd!(
                isa,
                sweep::<S, _, 1, 1>(
                    feed,
                    out,
                    #[inline(always)]
                    move |[word], _, part| {
                        affine.apply(methods::inverse_cdf::<F>(word)).store(part);
                    }
                )
            ),
            NormalMethod::RatioOfUniforms => ratio_of_uniforms(isa, affine, feed, out),
            NormalMethod::Clt => simd!(
                isa,
                sweep::<S, _, 1, 1>(
                    feed,
                    out,
                    #[inline(always)]
                    move |[word], _, part| {
                        affine
                            .apply(methods::clt::<F>(
                                word,
                                terms,
                                #[inline(always)]
                                |n| extra(word, Slot::Second, n),
                            ))
                            .store(part);
                    }
                )
            ),
            _ => ziggurat::fill(isa, &NORMAL, affine, feed, out),
        }
        Ok(())
    }

    fn block(&self) -> usize {
        if self.method == NormalMethod::RatioOfUniforms { BLOCK } else { LONG_BLOCK }
    }
}

/// Two passes, so that the rejection's branch does not hold up the long arithmetic.
fn polar(isa: Isa, affine: Affine, feed: Feed<'_>, out: &mut [f64]) {
    simd!(isa, {
        sweep::<S, _, 2, 1>(
            feed,
            cast_slice_mut(out),
            #[inline(always)]
            |[a, b], _, part| {
                let [x, y] = masked_rounds(
                    W::unzip(a, b),
                    #[inline(always)]
                    |[x, y]| {
                        methods::in_disc::<F>(methods::polar_coordinate(x), methods::polar_coordinate(y))
                    },
                );
                let [a, b] = W::zip(x, y);
                store_two(a, b, part);
            },
        );
        for part in out.chunks_mut(2 * F::LANES) {
            let [x, y] = load_pairs::<W>(cast_slice(part));
            store_pairs(
                affine,
                methods::polar_scaled::<F>(methods::polar_coordinate(x), methods::polar_coordinate(y)),
                part,
            );
        }
    });
}

/// The first and the second elements of some pairs.
#[inline(always)]
fn load_pairs<V: Zip>(from: &[V::Elem]) -> [V; 2] {
    V::unzip(V::load(from), V::load(from.get(V::LANES..).unwrap_or_default()))
}

fn ratio_of_uniforms(isa: Isa, affine: Affine, feed: Feed<'_>, out: &mut [f64]) {
    let mut scratch = Scratch::new();
    let words = feed.words(isa, out.len(), &mut scratch);
    simd!(
        isa,
        until_accepted::<W>(
            words,
            cast_slice_mut(out),
            #[inline(always)]
            move |_, first, second| {
                let (z, accepted) = methods::ratio_of_uniforms::<F>(first, second);
                (affine.apply(z).bits(), accepted)
            }
        )
    );
}

impl Kernel<f32> for NormalPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        self.method == NormalMethod::Ziggurat
    }

    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        let native = self.affine.suits_f32();
        let affine = if native { self.affine } else { Affine::IDENTITY };
        match self.method {
            NormalMethod::Ziggurat => ziggurat::fill_32(isa, &NORMAL, affine, call, feed, out),
            NormalMethod::BoxMuller => box_muller_32(isa, affine, feed, out),
            NormalMethod::Polar => polar_32(isa, affine, feed, out),
            NormalMethod::InverseCdf => inverse_cdf_32(isa, affine, call.word << 1, feed, out),
            _ => {
                widened(&self.standardised(), isa, call, feed, out)?;
                simd!(
                    isa,
                    map_in_place::<H>(
                        out,
                        #[inline(always)]
                        move |_, z| affine.apply(z)
                    )
                );
            }
        }
        if !native {
            let affine = self.affine;
            simd!(
                isa,
                out.iter_mut().for_each(
                    #[inline(always)]
                    move |z| *z = affine.apply_widely(*z)
                )
            );
        }
        Ok(())
    }

    fn block(&self) -> usize {
        match self.method {
            NormalMethod::RatioOfUniforms | NormalMethod::Clt => BLOCK,
            _ => LONG_BLOCK,
        }
    }
}

fn box_muller_32(isa: Isa, affine: Affine, feed: Feed<'_>, out: &mut [f32]) {
    simd!(
        isa,
        sweep::<S, _, 2, 2>(
            feed,
            out,
            #[inline(always)]
            move |[a, b], _, part| {
                let [low, high] = U::unzip(halves::<S>(a), halves::<S>(b));
                let (mut u, coarse) = methods::radius_uniform_32::<H>(low);
                if coarse.any() {
                    let highs = to_array(high);
                    u = mend(u, coarse, low, |lane, low| {
                        methods::refined_radius_uniform(
                            &mut Tally::default(),
                            u64::from(highs[lane]) << 32 | u64::from(low),
                        )
                    });
                }
                store_pairs(affine, methods::box_muller_32(u, high), part);
            }
        )
    );
}

fn polar_32(isa: Isa, affine: Affine, feed: Feed<'_>, out: &mut [f32]) {
    simd!(isa, {
        sweep::<S, _, 1, 2>(
            feed,
            cast_slice_mut(out),
            #[inline(always)]
            |keys, _, part| {
                let [word] = masked_rounds(
                    keys,
                    #[inline(always)]
                    |[word]| methods::halves_in_disc::<F>(word),
                );
                halves::<S>(word).store(part);
            },
        );
        for part in out.chunks_mut(2 * H::LANES) {
            let [low, high] = load_pairs::<U>(cast_slice(part));
            store_pairs(affine, methods::polar_32::<H>(low, high), part);
        }
    });
}

fn inverse_cdf_32(isa: Isa, affine: Affine, first_index: u64, feed: Feed<'_>, out: &mut [f32]) {
    simd!(
        isa,
        sweep::<S, _, 1, 2>(
            feed,
            out,
            #[inline(always)]
            move |[word], first, part| {
                let (z, coarse) = methods::inverse_cdf_32::<H>(halves::<S>(word));
                let z = mend(z, coarse, halves::<S>(word), move |lane, half| {
                    methods::inverse_cdf_value_32(
                        &mut Tally::default(),
                        half,
                        first_index.wrapping_add((first + lane) as u64),
                    )
                });
                affine.apply(z).store(part);
            }
        )
    );
}

fn scale_each(isa: Isa, law: &NormalColumns<'_>, call: &Call, values: &mut [f64]) {
    let (mean, sd) = (law.mean.window(call), law.sd.window(call));
    simd!(
        isa,
        map_in_place::<F>(
            values,
            #[inline(always)]
            move |i, z| z * At::Run(i).param::<F>(sd) + At::Run(i).param::<F>(mean)
        )
    );
}

impl<T: InDoubles> Kernel<T> for NormalColumns<'_>
where
    NormalPlan: Kernel<T>,
{
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [T]) -> Result<(), Error> {
        NormalPlan::STANDARD.kernel(isa, call, feed, out)?;
        T::in_doubles(isa, out, |values| scale_each(isa, self, call, values));
        Ok(())
    }
}
