//! Kernels of the exponential's methods.

use lanefill_core_scalar::laws::exponential::{
    ExponentialColumns, ExponentialMethod, ExponentialPlan, at_rate, at_rate_32, inverse_cdf, inverse_cdf_32,
    inverse_cdf_value_32,
};
use lanefill_core_scalar::laws::normal::Affine;
use lanefill_core_scalar::per_element::Column;
use lanefill_core_scalar::ziggurat::EXPONENTIAL;

use super::adapt::map_with;
use super::prelude::*;
use super::ziggurat;

impl Kernel<f64> for ExponentialPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        self.method == ExponentialMethod::Ziggurat
    }

    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let affine = self.affine;
        match self.method {
            ExponentialMethod::InverseCdf => simd!(
                isa,
                sweep::<S, _, 1, 1>(
                    feed,
                    out,
                    #[inline(always)]
                    move |[word], _, part| {
                        affine.apply(inverse_cdf::<F>(word)).store(part);
                    }
                )
            ),
            _ => ziggurat::fill(isa, &EXPONENTIAL, affine, feed, out),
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

    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        let native = self.affine.suits_f32();
        let (affine, first_index) = (if native { self.affine } else { Affine::IDENTITY }, call.word << 1);
        if self.method == ExponentialMethod::InverseCdf {
            simd!(
                isa,
                sweep::<S, _, 1, 2>(
                    feed,
                    out,
                    #[inline(always)]
                    move |[word], first, part| {
                        let (x, coarse) = inverse_cdf_32::<H>(halves::<S>(word));
                        let x = mend(x, coarse, halves::<S>(word), move |lane, half| {
                            inverse_cdf_value_32(
                                &mut Tally::default(),
                                half,
                                first_index.wrapping_add((first + lane) as u64),
                            )
                        });
                        affine.apply(x).store(part);
                    }
                )
            );
        } else {
            ziggurat::fill_32(isa, &EXPONENTIAL, affine, call, feed, out);
        }
        if !native {
            let law = *self;
            simd!(
                isa,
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

/// The rates of one call.
#[derive(Clone, Copy)]
struct Rates<'a>(Column<'a>);

impl ziggurat::Map for Rates<'_> {
    #[inline(always)]
    fn apply<V: Double>(self, first: usize, x: V) -> V {
        at_rate(x, At::Run(first).param(self.0))
    }
}

impl Kernel<f64> for ExponentialColumns<'_> {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        ziggurat::mapped(isa, &EXPONENTIAL, Rates(self.rate.window(call)), feed, out);
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

impl Kernel<f32> for ExponentialColumns<'_> {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        ExponentialPlan::STANDARD.kernel(isa, call, feed, out)?;
        map_with(
            isa,
            [self.rate.window(call); 2],
            out,
            #[inline(always)]
            |x, rate, _| at_rate_32(x, rate),
        );
        Ok(())
    }
}
