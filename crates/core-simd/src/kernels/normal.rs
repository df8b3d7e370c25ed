//! Kernels of the normal's methods.

use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::laws::normal::{Affine, NormalColumns, NormalMethod, NormalPlan};
use lanefill_core_scalar::laws::normal_methods as methods;
use lanefill_core_scalar::ziggurat::NORMAL;

use super::adapt::{map_with, store_zipped, widened};
use super::prelude::*;
use super::{polar, ziggurat};

/// Maps the two values of each pair, and stores them side by side.
#[inline(always)]
pub(super) fn store_pairs<V: Real<Bits: Zip>>(affine: Affine, [x, y]: [V; 2], to: &mut [V::Elem]) {
    store_zipped([affine.apply(x).bits(), affine.apply(y).bits()], cast_slice_mut(to));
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
            NormalMethod::Polar => polar::fill(isa, affine, feed, out),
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
        match self.method {
            NormalMethod::RatioOfUniforms => BLOCK,
            NormalMethod::Polar => polar::BLOCK,
            _ => LONG_BLOCK,
        }
    }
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
            NormalMethod::Polar => polar::fill_32(isa, affine, feed, out),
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
            NormalMethod::Polar => polar::BLOCK,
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

impl ziggurat::Map for NormalColumns<'_> {
    #[inline(always)]
    fn apply<V: Double>(self, first: usize, z: V) -> V {
        z * At::Run(first).param::<V>(self.sd) + At::Run(first).param::<V>(self.mean)
    }
}

impl Kernel<f64> for NormalColumns<'_> {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let mut law = *self;
        (law.mean, law.sd) = (law.mean.window(call), law.sd.window(call));
        ziggurat::mapped(isa, &NORMAL, law, feed, out);
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

impl Kernel<f32> for NormalColumns<'_> {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        NormalPlan::STANDARD.kernel(isa, call, feed, out)?;
        map_with(
            isa,
            [self.mean.window(call), self.sd.window(call)],
            out,
            #[inline(always)]
            |z, shift, scale| Affine { shift, scale }.apply_32(z),
        );
        Ok(())
    }
}
