//! The special functions: accuracy, exact cases, and the same bits in every lane of every backend.

use std::f64::consts::{FRAC_PI_2, PI};

use lanefill::math::{self, in_place};
use lanefill::wide::{f32x8, f64x4};
use lanefill_core_scalar::numeric::lanes::{Double, Unsigned};
use lanefill_core_scalar::numeric::math::{exp_m1, special};
use lanefill_core_scalar::stream::split_mix;
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::slices::{DoubleFormula, SliceMath};
use lanefill_tests::accuracy::Special;
use lanefill_tests::{backends, skipped};

const SWEEP: u64 = 200_000;

type Scalar = fn(f64, f64) -> f64;

/// Each function, with its documented bound in ulps.
const FUNCTIONS: [(Special, Scalar, f64); 15] = [
    (Special::ExpM1, |x, _| math::exp_m1(x), 1.0),
    (Special::Ln1p, |x, _| math::ln_1p(x), 2.0),
    (Special::Log2, |x, _| math::log2(x), 0.51),
    (Special::Log10, |x, _| math::log10(x), 0.51),
    (Special::Sin, |x, _| math::sin(x), 1.0),
    (Special::Cos, |x, _| math::cos(x), 1.0),
    (Special::Tan, |x, _| math::tan(x), 1.5),
    (Special::Atan, |x, _| math::atan(x), 1.0),
    (Special::Tanh, |x, _| math::tanh(x), 1.0),
    (Special::Erf, |x, _| math::erf(x), 1.5),
    (Special::Erfc, |x, _| math::erfc(x), 2.0),
    (Special::LnGamma, |x, _| math::ln_gamma(x), 2.0),
    (Special::Pow, math::powf, 1.0),
    (Special::Atan2, math::atan2, 1.5),
    (Special::Hypot, math::hypot, 1.5),
];

/// Special values and the places where a formula changes, with their neighbours, in both signs.
fn edges() -> Vec<f64> {
    let special = [0.0, 1e-310, f64::MIN_POSITIVE, 1e-160, 1e160, 2.55e305, f64::MAX, f64::NAN];
    let ordinary = [0.1, 0.5, 0.75, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.5, 20.0, 27.3, 709.78, 1024.0, 1075.0];
    let powers = [-400, 32, 52, 53, 100, 400, 500].map(|n| libm::scalbn(1.0, n));
    let centres = special.into_iter().chain(ordinary).chain(powers).chain([FRAC_PI_2, PI]);
    centres.flat_map(|x| [x.next_down(), x, x.next_up()]).flat_map(|x| [x, -x]).collect()
}

/// A number of any size, of ordinary size, or near a zero or a pole of some function.
fn input(key: u64, index: u64) -> f64 {
    let word = split_mix(key, 2 * index);
    let choice = split_mix(key, 2 * index + 1);
    let u = word as i64 as f64 / 2f64.powi(63);
    let size = libm::scalbn(1.0, (choice >> 8) as u8 as i32 % 56);
    let whole = f64::from((choice >> 32) as i32 >> ((choice >> 16) % 32));
    match choice % 8 {
        0 => f64::from_bits(word),
        1 => u,
        2 => 5.0 * u,
        3 => 30.0 * u,
        4 => u * size,
        5 => whole % 4.0 + u / size,
        6 => whole * FRAC_PI_2,
        _ => whole,
    }
}

/// Every pair of edges, and then random pairs. In some the power is of any size, and in some the two are alike in size.
fn pairs(count: u64) -> Vec<[f64; 2]> {
    let edges = edges();
    let random = (0..count).map(|index| {
        let (a, b) = (input(1, index), input(2, index));
        match index % 4 {
            0 => [a.abs(), b % 750.0 / libm::log(a.abs())],
            1 => [a, a * (b % 4.0)],
            _ => [a, b],
        }
    });
    edges.iter().flat_map(|&a| edges.iter().map(move |&b| [a, b])).chain(random).collect()
}

fn same(a: f64, b: f64) -> bool {
    a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan()
}

#[test]
fn errors_are_within_their_bounds() {
    let pairs = pairs(SWEEP);
    for (name, function, bound) in FUNCTIONS {
        let mut worst = 0.0_f64;
        for &[a, b] in &pairs {
            let (bound, least) = match name {
                Special::LnGamma if a < 0.0 => (4.0, libm::lgamma(1.0 - a).clamp(1.0, f64::MAX)),
                _ => (bound, 0.0),
            };
            let Some(error) = name.error([a, b], function(a, b), least) else {
                return skipped("the special functions need a long double wider than double");
            };
            assert!(error <= bound, "{name:?} at {a:?}, {b:?}: {error} ulp");
            worst = worst.max(error);
        }
        assert!(worst > 0.49, "the oracle of {name:?} sees no rounding");
    }
}

#[test]
fn exp_and_ln_have_the_limits_of_c() {
    for x in edges() {
        for (got, want) in [(math::exp(x), libm::exp(x)), (math::ln(x), libm::log(x))] {
            let is_close = want.is_normal() && (got / want - 1.0).abs() <= 2.0 * f64::EPSILON;
            assert!(
                same(got, want) || is_close || want.is_subnormal() && (got - want).abs() <= 5e-324,
                "{x:?}"
            );
        }
    }
}

#[test]
fn representable_results_are_exact() {
    for n in -1074..1024 {
        let power = libm::scalbn(1.0, n);
        assert_eq!(math::powf(2.0, f64::from(n)), power);
        assert_eq!(math::log2(power), f64::from(n));
    }
    for n in 0..=22 {
        let power = 10_u128.pow(n) as f64;
        assert_eq!(math::powf(10.0, f64::from(n)), power);
        assert_eq!(math::log10(power), f64::from(n));
    }
    for base in -300_i64..=300 {
        let powers =
            (0..54).map_while(|n| Some((n, base.checked_pow(n).filter(|y| y.unsigned_abs() < 1 << 53)?)));
        for (n, power) in powers {
            assert_eq!(math::powf(base as f64, f64::from(n)), power as f64, "{base} ** {n}");
        }
        let size = base.abs() as f64;
        assert_eq!(math::powf(size * size, 0.5), size);
        assert_eq!(math::hypot(3.0 * size, 4.0 * size), 5.0 * size);
    }
    for x in edges().into_iter().chain((0..SWEEP).map(|index| input(3, index))) {
        assert_eq!(math::powf(x, 0.0), 1.0);
        assert!(same(math::powf(x, 1.0), x), "{x:?}");
        assert!(same(math::powf(x, 2.0), x * x), "{x:?}");
        assert!(same(math::round_to_even(x), x.round_ties_even()), "{x:?}");
    }
}

/// Python's `divmod`, from the exact remainder, with NumPy's results for a divisor of zero.
fn divmod(a: f64, b: f64) -> (f64, f64) {
    if b == 0.0 {
        return (a / b, f64::NAN);
    }
    let left = libm::fmod(a, b);
    let (quotient, left) = match (a - left) / b {
        quotient if left == 0.0 => (quotient, 0.0_f64.copysign(b)),
        quotient if (left < 0.0) != (b < 0.0) => (quotient - 1.0, left + b),
        quotient => (quotient, left),
    };
    let whole = quotient.floor() + f64::from(quotient - quotient.floor() > 0.5);
    (if quotient == 0.0 { 0.0_f64.copysign(a / b) } else { whole }, left)
}

#[test]
fn division_is_that_of_python() {
    let from_python = [
        ([1.0, 0.1], (9.0, 0.09999999999999995)),
        ([-7.0, 2.0], (-4.0, 1.0)),
        ([6.0, -3.0], (-2.0, -0.0)),
        ([0.0, -3.0], (-0.0, -0.0)),
        ([-1e-30, 1.0], (-1.0, 1.0)),
        ([-1.0, f64::INFINITY], (-1.0, f64::INFINITY)),
        ([1e22, 7.0], (1.4285714285714287e21, 4.0)),
    ];
    let swept = pairs(SWEEP).into_iter().map(|[a, b]| ([a, b], divmod(a, b)));
    for ([a, b], (quotient, left)) in from_python.into_iter().chain(swept) {
        assert!(same(math::floor_divide(a, b), quotient), "{a:?} // {b:?}");
        assert!(same(math::modulo(a, b), left), "{a:?} % {b:?}");
    }
}

/// Checks a formula of `x` and `y` on every backend. The `y` of a lane is made from the low bits of its `x`, which choose
/// among the edges, so that it differs from lane to lane.
macro_rules! assert_backends_agree {
    ($inputs:expr, $others:expr, |$x:ident, $y:pat_param| $formula:expr) => {{
        #[derive(Clone, Copy)]
        struct Formula<'a>(&'a [f64], u64);

        impl DoubleFormula for Formula<'_> {
            #[inline(always)]
            fn at<V: Double>(self, $x: V) -> V {
                let $y = V::lookup(self.0, $x.bits().plus(V::Bits::of(self.1)));
                $formula
            }
        }

        for (offset, inputs) in (0..).zip($inputs) {
            let formula = Formula($others, offset);
            for &backend in &backends() {
                let mut results = inputs.clone();
                f64::map_in_f64(Cpu::new(backend).unwrap(), &mut results, formula);
                for (&x, got) in inputs.iter().zip(results) {
                    assert!(same(got, formula.at(x)), "{} at {x:?} on {backend}", stringify!($formula));
                }
            }
        }
    }};
}

#[test]
fn every_backend_gives_the_same_bits() {
    let others: Vec<f64> = edges().into_iter().chain((0..).map(|index| input(4, index))).take(256).collect();
    let mut inputs = vec![(0..20_003).map(|index| input(5, index)).collect::<Vec<f64>>()];
    // Each edge meets each of the others once.
    inputs.extend(vec![edges(); others.len()]);
    let singles = &inputs[..2];
    assert_backends_agree!(singles, &others, |x, _| exp_m1(x));
    assert_backends_agree!(singles, &others, |x, _| special::round_to_even(x));
    assert_backends_agree!(singles, &others, |x, _| special::ln_1p(x));
    assert_backends_agree!(singles, &others, |x, _| special::log2(x));
    assert_backends_agree!(singles, &others, |x, _| special::log10(x));
    assert_backends_agree!(singles, &others, |x, _| special::sin(x));
    assert_backends_agree!(singles, &others, |x, _| special::cos(x));
    assert_backends_agree!(singles, &others, |x, _| special::tan(x));
    assert_backends_agree!(singles, &others, |x, _| special::atan(x));
    assert_backends_agree!(singles, &others, |x, _| special::tanh(x));
    assert_backends_agree!(singles, &others, |x, _| special::erf(x));
    assert_backends_agree!(singles, &others, |x, _| special::erfc(x));
    assert_backends_agree!(singles, &others, |x, _| special::ln_gamma(x));
    assert_backends_agree!(&inputs, &others, |x, y| special::pow(x, y));
    assert_backends_agree!(&inputs, &others, |x, y| special::atan2(x, y));
    assert_backends_agree!(&inputs, &others, |x, y| special::hypot(x, y));
    assert_backends_agree!(&inputs, &others, |x, y| special::floor_divide(x, y));
    assert_backends_agree!(&inputs, &others, |x, y| special::modulo(x, y));
}

#[test]
fn slices_and_vectors_equal_single_values() {
    type Forms = (fn(&mut [f64]), fn(f64) -> f64);
    let forms: [Forms; 15] = [
        (in_place::ln_1p, math::ln_1p),
        (in_place::log2, math::log2),
        (in_place::log10, math::log10),
        (in_place::sin, math::sin),
        (in_place::cos, math::cos),
        (in_place::tan, math::tan),
        (in_place::atan, math::atan),
        (in_place::tanh, math::tanh),
        (in_place::erf, math::erf),
        (in_place::erfc, math::erfc),
        (in_place::ln_gamma, math::ln_gamma),
        (in_place::round_to_even, math::round_to_even),
        (|values| in_place::powf(values, 0.3), |x| math::powf(x, 0.3)),
        (|values| in_place::floor_divide(values, 0.3), |x| math::floor_divide(x, 0.3)),
        (|values| in_place::modulo(values, 0.3), |x| math::modulo(x, 0.3)),
    ];
    let x = [0.1, 2.5, 1e-30, 7.0];
    for (of_slice, of_value) in forms {
        let mut values = x;
        of_slice(&mut values);
        assert_eq!(values, x.map(of_value));
    }
    let y = [3.0, -0.5, 0.25, 2.0];
    let powers = math::powf(f64x4::from_array(x), f64x4::from_array(y));
    assert_eq!(powers.to_array(), [0, 1, 2, 3].map(|lane| math::powf(x[lane], y[lane])));

    let narrowed = math::tanh(f64::from(0.3_f32)) as f32;
    let mut singles = [0.3_f32; 1000];
    in_place::tanh(&mut singles);
    assert_eq!(singles, [narrowed; 1000]);
    assert_eq!(math::tanh(f32x8::splat(0.3)).to_array(), [narrowed; 8]);
}
