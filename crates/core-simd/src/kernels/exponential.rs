//! Kernels of the exponential's methods.

use lanefill_core_scalar::laws::exponential::{
    ExponentialMethod, ExponentialPlan, inverse_cdf, inverse_cdf_32, inverse_cdf_value_32,
};
use lanefill_core_scalar::laws::normal::Affine;
use lanefill_core_scalar::methods::ziggurat::EXPONENTIAL;

use super::prelude::*;
use super::ziggurat;

impl Kernel<f64> for ExponentialPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        self.method == ExponentialMethod::Ziggurat
    }

    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let affine = self.affine;
        match self.method {
            ExponentialMethod::InverseCdf => sweep!(cpu, [S, F], feed, out, 1, |[word], _, part| {
                affine.apply(inverse_cdf::<F>(word)).store(part);
            }),
            _ => ziggurat::fill(cpu, &EXPONENTIAL, affine, feed, out),
        }
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

impl Kernel<f32> for ExponentialPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        self.method == ExponentialMethod::Ziggurat
    }

    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        let native = self.affine.suits_f32();
        let (affine, first_index) = (if native { self.affine } else { Affine::IDENTITY }, call.word << 1);
        if self.method == ExponentialMethod::InverseCdf {
            sweep!(cpu, [S, H], feed, out, 2, |[word], first, part| {
                let (x, coarse) = inverse_cdf_32::<H>(halves::<S>(word));
                let x = mend(x, coarse, halves::<S>(word), move |lane, half| {
                    inverse_cdf_value_32(
                        &mut Usage::default(),
                        half,
                        first_index.wrapping_add((first + lane) as u64),
                    )
                });
                affine.apply(x).store(part);
            });
        } else {
            ziggurat::fill_32(cpu, &EXPONENTIAL, affine, call, feed, out);
        }
        if !native {
            let law = *self;
            simd!(
                cpu,
                [],
                out.iter_mut().for_each(
                    #[inline(always)]
                    move |x| *x = law.scale_widely(*x)
                )
            );
        }
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}
