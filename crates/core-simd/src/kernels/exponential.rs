//! Kernels of the exponential's methods.

use lanefill_core_scalar::laws::exponential::{
    ExponentialColumns, ExponentialMethod, ExponentialPlan, at_rate, inverse_cdf, inverse_cdf_32,
    inverse_cdf_value_32,
};
use lanefill_core_scalar::laws::normal::Affine;
use lanefill_core_scalar::ziggurat::EXPONENTIAL;

use super::adapt::InDoubles;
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

fn scale_each(isa: Isa, law: &ExponentialColumns<'_>, call: &Call, double: bool, values: &mut [f64]) {
    let rate = law.rate.window(call);
    simd!(
        isa,
        map_in_place::<F>(
            values,
            #[inline(always)]
            move |i, x| at_rate(x, At::Run(i).param(rate), double)
        )
    );
}

impl<T: InDoubles> Kernel<T> for ExponentialColumns<'_>
where
    ExponentialPlan: Kernel<T>,
{
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [T]) -> Result<(), Error> {
        ExponentialPlan::STANDARD.kernel(isa, call, feed, out)?;
        T::in_doubles(isa, out, |values| scale_each(isa, self, call, T::DOUBLE, values));
        Ok(())
    }
}
