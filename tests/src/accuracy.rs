//! The error of the vector maths, against the C library in higher precision.

use std::ffi::c_int;

use lanefill::math::in_place;
use lanefill::{Bits, Generator};
use lanefill_core_scalar::numeric::math::{EXP_ULPS, LN_ULPS, QUANTILE_ULPS, SIN_COS_ULPS};
use rayon::prelude::*;

// SAFETY: `accuracy.c` defines these with the same signatures, and they only compute.
unsafe extern "C" {
    safe fn error_f32(function: c_int, input: f64, output: f64) -> f64;
    safe fn error_f64(function: c_int, input: f64, output: f64) -> f64;
    safe fn special_error(function: c_int, a: f64, b: f64, output: f64, least: f64) -> f64;
    safe fn long_double_digits() -> c_int;
}

/// A function of `math::special`, or `exp_m1`, numbered as in `accuracy.c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Special {
    ExpM1,
    Ln1p,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Atan,
    Tanh,
    Erf,
    Erfc,
    LnGamma,
    Pow,
    Atan2,
    Hypot,
}

impl Special {
    /// The error of `output` in ulps of the true value, or of `least` if that is larger. It is `None` if this
    /// platform's `long double` is no wider than `f64`. A function of one number ignores `b`.
    pub fn error(self, [a, b]: [f64; 2], output: f64, least: f64) -> Option<f64> {
        (long_double_digits() >= 64).then(|| special_error(self as c_int, a, b, output, least))
    }
}

/// A function, numbered as in `accuracy.c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Function {
    Ln,
    Exp,
    Sin,
    Cos,
    Quantile,
}

/// The greatest error in ulps, and its input.
#[derive(Clone, Copy, Debug, Default)]
pub struct Worst(pub f64, pub f64);

impl Worst {
    fn or(self, other: Self) -> Self {
        if other.0 > self.0 || other.0.is_nan() { other } else { self }
    }
}

/// The errors of a function at some inputs of one type.
macro_rules! worst {
    ($function:expr, $inputs:expr, $error:ident) => {{
        let inputs: Vec<_> = $inputs;
        let mut outputs = inputs.clone();
        match $function {
            Function::Ln => in_place::ln(&mut outputs),
            Function::Exp => in_place::exp(&mut outputs),
            Function::Sin => in_place::sin_2pi(&mut outputs),
            Function::Cos => in_place::cos_2pi(&mut outputs),
            Function::Quantile => in_place::normal_quantile(&mut outputs),
        }
        let pairs = inputs.into_iter().map(f64::from).zip(outputs.into_iter().map(f64::from));
        pairs.map(|(x, y)| Worst($error($function as c_int, x, y), x)).fold(Worst::default(), Worst::or)
    }};
}

const CHUNK: u64 = 1 << 14;

impl Function {
    /// Every function.
    pub const ALL: [Self; 5] = [Self::Ln, Self::Exp, Self::Sin, Self::Cos, Self::Quantile];

    /// The documented bound, in ulps.
    pub fn bound(self) -> f64 {
        [LN_ULPS, EXP_ULPS, SIN_COS_ULPS, SIN_COS_ULPS, QUANTILE_ULPS][self as usize]
    }

    fn takes(self, x: f64) -> bool {
        x.is_finite()
            && (x > 0.0 || !matches!(self, Self::Ln | Self::Quantile))
            && (x < 1.0 || self != Self::Quantile)
    }

    /// The worst over every `stride`th `f32` of the domain.
    pub fn worst_f32(self, stride: u64) -> Worst {
        let chunk = |i: u64| {
            let bits = (i * CHUNK..(i + 1) * CHUNK).map_while(|k| u32::try_from(k * stride).ok());
            worst!(self, bits.map(f32::from_bits).filter(|&x| self.takes(x.into())).collect(), error_f32)
        };
        (0..(1u64 << 32).div_ceil(CHUNK * stride))
            .into_par_iter()
            .map(chunk)
            .reduce(Worst::default, Worst::or)
    }

    /// The worst over at least `count` random `f64`s, if this platform's `long double` is wider than they are.
    pub fn worst_f64(self, count: u64) -> Option<Worst> {
        let chunk = |i: u64| {
            let mut rng = Generator::with_stream(1, i);
            let inputs =
                std::iter::repeat_with(|| self.input(rng.draw(&Bits::new()), rng.draw(&Bits::new())));
            worst!(self, inputs.filter(|&x| self.takes(x)).take(CHUNK as usize).collect(), error_f64)
        };
        let worst =
            || (0..count.div_ceil(CHUNK)).into_par_iter().map(chunk).reduce(Worst::default, Worst::or);
        (long_double_digits() >= 64).then(worst)
    }

    /// An input of any size, of ordinary size, or close to a point where the result is small or large.
    fn input(self, word: u64, choice: u64) -> f64 {
        let u = word as f64 / 2f64.powi(64);
        let small = (2.0 * u - 1.0) / 2f64.powi((choice >> 8) as u8 as i32 % 56);
        match (choice % 4, self) {
            (0, _) => f64::from_bits(word),
            (1, Self::Exp) => 1500.0 * (u - 0.5),
            (1, Self::Ln) => 4.0 * u,
            (1, _) => u,
            (2, Self::Exp) => 8.0 * (u - 0.5),
            (2, _) => small.abs(),
            _ => (choice >> 32) as u8 as f64 % 5.0 / 4.0 + small,
        }
    }
}
