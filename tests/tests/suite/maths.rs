//! The vector maths: accuracy, special values, and the same bits everywhere.

use lanefill::math;
use lanefill::prelude::*;
use lanefill::wide::{f32x8, f64x4};
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::slices::SliceMath;
use lanefill_tests::accuracy::Function;
use lanefill_tests::{backends, skipped};

use crate::support::values;

#[test]
fn errors_are_within_their_bounds() {
    for function in Function::ALL {
        let single = function.worst_f32(1021);
        assert!(single.0 > 0.5 && single.0 <= function.bound(), "{function:?} in f32: {single:?}");
        match function.worst_f64(1_000_000) {
            Some(double) => {
                assert!(double.0 > 0.5 && double.0 <= function.bound(), "{function:?}: {double:?}")
            }
            None => skipped("the f64 maths needs a long double wider than double"),
        }
    }
}

#[test]
fn special_values_are_as_documented() {
    let inf = f64::INFINITY;
    assert_eq!([0.0, 1.0, inf].map(math::ln), [-inf, 0.0, inf]);
    assert_eq!([-inf, -746.0, 0.0, 710.0, inf].map(math::exp), [0.0, 0.0, 1.0, inf, inf]);
    assert_eq!([0.0, 0.5, 1.0].map(math::normal_quantile), [-inf, 0.0, inf]);
    assert_eq!([0.25, -0.5, 1e300].map(math::sin_cos_2pi), [(1.0, 0.0), (0.0, -1.0), (0.0, 1.0)]);
    let nan = f64::NAN;
    let undefined =
        [math::ln(-1.0), math::ln(nan), math::exp(nan), math::normal_quantile(1.5), math::sin_cos_2pi(inf).0];
    assert!(undefined.iter().all(|x| x.is_nan()));
}

fn assert_backends_agree<T: SliceMath + Copy + std::fmt::Debug>(inputs: &[T]) {
    for function in [T::ln, T::exp, T::sin_2pi, T::cos_2pi, T::normal_quantile] {
        let results = |backend| {
            let mut values = inputs.to_vec();
            function(Cpu::new(backend).unwrap(), &mut values);
            values.into_iter().map(|y| format!("{y:?}"))
        };
        for backend in backends() {
            for ((got, want), x) in results(backend).zip(results(Backend::Scalar)).zip(inputs) {
                assert_eq!(got, want, "at {x:?} on {backend}");
            }
        }
    }
}

#[test]
fn every_backend_gives_the_same_bits() {
    let awkward =
        [0.0, -0.0, 1.0, 0.5, 5e-324, 1e-40, f64::MAX, f64::INFINITY, f64::NEG_INFINITY, f64::NAN, -745.0];
    let input = |(i, &word): (usize, &u64)| match i % 5 {
        0 => awkward[word as usize % awkward.len()],
        1 => f64::from_bits(word),
        2 => f32::from_bits(word as u32).into(),
        3 => word as i64 as f64 / 2f64.powi(53),
        _ => word as f64 / 2f64.powi(64),
    };
    let doubles: Vec<f64> = values::<u64>(&Bits::new(), 20_003).iter().enumerate().map(input).collect();
    assert_backends_agree(&doubles);
    assert_backends_agree(&doubles.iter().map(|&x| x as f32).collect::<Vec<_>>());
}

#[test]
fn wide_vectors_equal_their_lanes() {
    let x = [0.1, 0.5, 1e-30, 0.999];
    assert_eq!(math::ln(f64x4::from_array(x)).to_array(), x.map(math::ln));
    assert_eq!(math::normal_quantile(f64x4::from_array(x)).to_array(), x.map(math::normal_quantile));
    assert_eq!(math::exp(f32x8::splat(0.3)).to_array(), [math::exp(0.3_f32); 8]);
}

#[test]
fn exp_m1_has_the_bits_of_libm() {
    let mut inputs = values::<f64>(
        &lanefill_tests::law("mixture([1, 1, 1], [uniform(-2, 2), cauchy(0, 20), lognormal(-20, 20)])"),
        300_000,
    );
    inputs.extend([0.0, -1e300, 709.78, 709.79, f64::INFINITY, f64::NEG_INFINITY]);
    inputs.extend(
        (1..120).flat_map(|k| (-9..9).map(move |step| f64::from(k) * 0.34657359 + f64::from(step) * 5e-8)),
    );
    for backend in backends() {
        let mut results = inputs.clone();
        SliceMath::exp_m1(Cpu::new(backend).unwrap(), &mut results);
        inputs.iter().zip(results).for_each(|(&x, y)| assert_eq!(y, libm::expm1(x), "at {x:?} on {backend}"));
    }
}
