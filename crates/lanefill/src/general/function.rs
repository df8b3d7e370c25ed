//! The three ways to write a function.

use std::sync::Arc;

use lanefill_core_scalar::density::function::SliceFunction;
use lanefill_core_simd::backend::Cpu;
use wide::f64x8;

/// A density, CDF or quantile function of yours. A closure `|x: f64| …` converts to one.
///
/// Its loop is compiled for each instruction set, so a formula of arithmetic and [`math`](crate::math)
/// runs in the processor's widest vectors. One that calls the standard library's `exp` or `ln` runs a value
/// at a time, and is only as portable as the platform's maths library.
#[derive(Clone, Debug)]
pub struct Function(pub(super) SliceFunction);

impl Function {
    /// A function of one value.
    pub fn per_value(function: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self::per_slice(
            #[inline(always)]
            move |x, out| {
                for (y, &x) in out.iter_mut().zip(x) {
                    *y = function(x);
                }
            },
        )
    }

    /// A function that writes its value at each element of the first slice to the second, which is as long.
    pub fn per_slice(function: impl Fn(&[f64], &mut [f64]) + Send + Sync + 'static) -> Self {
        let cpu = Cpu::chosen();
        Self(SliceFunction(Arc::new(move |x, out| {
            cpu.accelerate_on(
                out,
                #[inline(always)]
                |out| function(x, out),
            )
        })))
    }

    /// A function of eight values at once. Each lane's result must depend on that lane alone.
    pub fn per_vector(function: impl Fn(f64x8) -> f64x8 + Send + Sync + 'static) -> Self {
        Self::per_slice(
            #[inline(always)]
            move |x, out| {
                for (x, out) in x.chunks(8).zip(out.chunks_mut(8)) {
                    // Spare lanes repeat a real argument, so that the function sees nothing outside its domain.
                    let lanes =
                        x.try_into().unwrap_or_else(|_| std::array::from_fn(|lane| x[lane % x.len()]));
                    let y = function(f64x8::from_array(lanes)).to_array();
                    match out.first_chunk_mut() {
                        Some(whole) => *whole = y,
                        None => out.copy_from_slice(&y[..x.len()]),
                    }
                }
            },
        )
    }
}

impl<F: Fn(f64) -> f64 + Send + Sync + 'static> From<F> for Function {
    fn from(function: F) -> Self {
        Self::per_value(function)
    }
}
