//! Kernels of the normal's methods.

use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::laws::normal::{Affine, NormalMethod, NormalPlan};
use lanefill_core_scalar::laws::normal_methods as methods;
use lanefill_core_scalar::methods::ziggurat::NORMAL;

use super::adapt::widened;
use super::pairs::store_pairs;
use super::prelude::*;
use super::{polar, transforms, ziggurat};

impl Kernel<f64> for NormalPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        self.method == NormalMethod::Ziggurat
    }

    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let (affine, terms) = (self.affine, self.terms);
        match self.method {
            NormalMethod::BoxMuller => transforms::box_muller(cpu, affine, feed, out),
            NormalMethod::Polar => polar::fill(cpu, affine, feed, out),
            NormalMethod::InverseCdf => transforms::inverse_cdf(cpu, affine, feed, out),
            NormalMethod::RatioOfUniforms => ratio_of_uniforms(cpu, affine, feed, out),
            NormalMethod::Clt => sweep!(cpu, [S, F], feed, out, 1, |[word], _, part| {
                affine
                    .apply(methods::clt::<F>(
                        word,
                        terms,
                        #[inline(always)]
                        |n| extra(word, Purpose::Second, n),
                    ))
                    .store(part);
            }),
            _ => ziggurat::fill(cpu, &NORMAL, affine, feed, out),
        }
        Ok(())
    }

    fn block(&self) -> usize {
        match self.method {
            NormalMethod::RatioOfUniforms | NormalMethod::InverseCdf => BLOCK,
            NormalMethod::BoxMuller => 2 * BLOCK,
            NormalMethod::Polar => polar::BLOCK,
            _ => LONG_BLOCK,
        }
    }
}

fn ratio_of_uniforms(cpu: Cpu, affine: Affine, feed: Feed<'_>, out: &mut [f64]) {
    let mut scratch = Scratch::new();
    let words = feed.words(cpu, out.len(), &mut scratch);
    simd!(
        cpu,
        [F],
        until_accepted::<F>(
            words,
            out,
            #[inline(always)]
            move |_, first, second| {
                let (z, accepted) = methods::ratio_of_uniforms::<F>(first, second);
                (affine.apply(z), accepted)
            }
        )
    );
}

impl Kernel<f32> for NormalPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        self.method == NormalMethod::Ziggurat
    }

    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        let native = self.affine.suits_f32();
        let affine = if native { self.affine } else { Affine::IDENTITY };
        match self.method {
            NormalMethod::Ziggurat => ziggurat::fill_32(cpu, &NORMAL, affine, call, feed, out),
            NormalMethod::BoxMuller => box_muller_32(cpu, affine, feed, out),
            NormalMethod::Polar => polar::fill_32(cpu, affine, feed, out),
            NormalMethod::InverseCdf => inverse_cdf_32(cpu, affine, call.word << 1, feed, out),
            _ => {
                widened(&self.standardised(), cpu, call, feed, out)?;
                map!(cpu, [H], out, |_, z| affine.apply(z));
            }
        }
        if !native {
            let affine = self.affine;
            simd!(
                cpu,
                [],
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

fn box_muller_32(cpu: Cpu, affine: Affine, feed: Feed<'_>, out: &mut [f32]) {
    sweep!(cpu, [S, H, U], feed, out, 2, |[a, b], _, part| {
        let [low, high] = U::unzip(halves::<S>(a), halves::<S>(b));
        let (mut u, coarse) = methods::radius_uniform_32::<H>(low);
        if coarse.any() {
            let highs = to_array(high);
            u = mend(u, coarse, low, |lane, low| {
                methods::refined_radius_uniform(
                    &mut Usage::default(),
                    u64::from(highs[lane]) << 32 | u64::from(low),
                )
            });
        }
        store_pairs(affine, methods::box_muller_32(u, high), part);
    });
}

fn inverse_cdf_32(cpu: Cpu, affine: Affine, first_index: u64, feed: Feed<'_>, out: &mut [f32]) {
    sweep!(cpu, [S, H], feed, out, 2, |[word], first, part| {
        let (z, coarse) = methods::inverse_cdf_32::<H>(halves::<S>(word));
        let z = mend(z, coarse, halves::<S>(word), move |lane, half| {
            methods::inverse_cdf_value_32(
                &mut Usage::default(),
                half,
                first_index.wrapping_add((first + lane) as u64),
            )
        });
        affine.apply(z).store(part);
    });
}
