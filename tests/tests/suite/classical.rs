//! The checks that tell each classical method from its usual misprints.

use std::f64::consts::{E, FRAC_PI_4, PI, TAU};

use approx::{assert_abs_diff_eq, assert_relative_eq};
use lanefill::prelude::*;
use lanefill::{Lcg, fill_from};
use lanefill_tests::law;
use lanefill_tests::typed::{bell, half_normal, oracle, x_plus_y};

use crate::support::{assert_passed, has_mean, refusal, report, values};

#[track_caller]
fn assert_accepts(law: &AnyLaw, rate: f64) {
    let measured = Generator::new(1).measure(law, 400_000).unwrap().acceptance_rate;
    assert_abs_diff_eq!(measured, rate, epsilon = 0.004);
}

#[test]
fn minstd() {
    let mut lcg = Lcg::minstd(42).unwrap();
    assert_eq!([(); 3].map(|()| lcg.next_integer()), [705_894, 1_126_542_223, 1_579_310_009]);
    assert_eq!(Lcg::minstd(42).unwrap().next_fraction(), 705_894.0 / 2_147_483_647.0);
    let mut lcg = Lcg::minstd(1).unwrap();
    lcg.jump(9_999);
    assert_eq!(lcg.next_integer(), 1_043_618_065);
    refusal(Lcg::minstd(0), "seed");
    refusal(Lcg::new(5, 1, 1, 0), "m must");
}

#[test]
fn any_lcg_jumps_and_feeds_any_law() {
    for (a, c, m) in [(6_364_136_223_846_793_005, u64::MAX, 1 << 64), (16_807, 0, (1 << 31) - 1)] {
        let (mut stepped, mut jumped) = (Lcg::new(a, c, m, 9).unwrap(), Lcg::new(a, c, m, 9).unwrap());
        assert_eq!((0..1001).map(|_| stepped.next_integer()).count(), 1001);
        jumped.jump(1001);
        assert_eq!(stepped, jumped);
        let mut x = vec![0.0_f64; 100_000];
        fill_from(&mut jumped, &Gamma::new(2.5, 1.0).unwrap(), &mut x);
        assert_passed("gamma on an LCG", &report(&x, oracle("gamma(2.5)")));
    }
}

#[test]
fn integers_have_none_of_the_modulo_s_bias() {
    let count = u64::MAX / 3 * 2;
    let in_lower_half = |x: u64| f64::from(x < count / 2);
    assert!(has_mean(
        values::<u64>(&Bits::new(), 100_000).iter().map(|word| in_lower_half(word % count)),
        2.0 / 3.0
    ));
    let x = values::<u64>(&Integers::new(0, count - 1).unwrap(), 100_000);
    assert!(has_mean(x.iter().map(|&x| in_lower_half(x)), 0.5));
    // Multiplying without rejecting would give every other value twice as often.
    assert!(has_mean(x.iter().map(|&x| (x % 2) as f64), 0.5));
    let count = u32::MAX / 3 * 2;
    let x = values::<u32>(&Integers::new(0, count - 1).unwrap(), 1_000_000);
    assert!(has_mean(x.iter().map(|&x| f64::from(x % 2)), 0.5));
    let x: Vec<f64> = x.into_iter().map(f64::from).collect();
    assert_passed("u32", &report(&x, oracle(&format!("integers(0, {})", count - 1))));
    let x: Vec<f64> =
        values::<i32>(&Integers::new(-9, 9).unwrap(), 1_000_000).into_iter().map(f64::from).collect();
    assert_passed("i32", &report(&x, oracle("integers(-9, 9)")));
}

#[test]
fn the_exponential_by_inversion_is_minus_ln_u_over_the_rate() {
    let x = values::<f64>(&law("exponential(2, method=inverse-cdf)"), 1000);
    for (x, word) in x.into_iter().zip(values::<u64>(&Bits::new(), 1000)) {
        assert_relative_eq!(
            x,
            -(word as f64 / 2f64.powi(64)).ln() / 2.0,
            epsilon = 1e-16,
            max_relative = 1e-14
        );
    }
}

#[test]
fn box_muller_pairs_are_uncorrelated_and_cover_the_circle() {
    let z = values::<f64>(&law("normal(method=box-muller)"), 1_000_000);
    assert!(has_mean(z.chunks(2).map(|z| z[0] * z[1]), 0.0));
    assert!(has_mean(z.chunks(2).map(|z| (z[0] * z[1]).powi(2)), 1.0));
    let turns: Vec<f64> = z.chunks(2).map(|z| z[1].atan2(z[0]) / TAU + 0.5).collect();
    assert_passed("the angle", &report(&turns, oracle("uniform")));
}

#[test]
fn acceptance_rates() {
    assert_accepts(&law("normal(method=polar)"), FRAC_PI_4);
    assert_accepts(&law("normal(method=ratio-of-uniforms)"), 0.7306);
    assert_accepts(&law("beta(2, 2, method=rejection)"), 1.0 / 1.5);
    assert_accepts(&law("half-normal(method=rejection)"), 1.0 / 1.31549);
    assert_accepts(&half_normal(2.0).unwrap().into(), 0.5);
    assert_accepts(&RatioOfUniforms::new(bell, ..).unwrap().into(), 0.7306);
    assert_eq!(Generator::new(1).measure(&law("normal(method=clt)"), 100).unwrap().words_per_draw, 12.0);
}

#[test]
fn a_sum_of_uniforms_has_the_right_scale_and_kurtosis() {
    for terms in [1, 12, 30] {
        let z = values::<f64>(&Normal::default().clt(terms).unwrap(), 4_000_000);
        assert!(has_mean(z.iter().copied(), 0.0) && has_mean(z.iter().map(|z| z * z), 1.0));
        assert!(has_mean(z.iter().map(|z| z.powi(4)), 3.0 - 1.2 / f64::from(terms)));
        assert!(!has_mean(z.iter().map(|z| z.powi(4)), 3.0));
    }
}

#[test]
fn bounds_and_boxes_are_found() {
    let beta =
        Rejection::new(|x: f64| 6.0 * x * (1.0 - x), 0.0..=1.0, &Uniform::default(), |_: f64| 1.0).unwrap();
    assert_abs_diff_eq!(beta.bound(), 1.5, epsilon = 1e-5);
    let density = |x: f64| (2.0 / PI).sqrt() * bell(x);
    let folded = Rejection::new(density, 0.0.., &Exponential::default(), |x: f64| (-x).exp()).unwrap();
    assert_abs_diff_eq!(folded.bound(), (2.0 * E / PI).sqrt(), epsilon = 1e-5);
    assert_abs_diff_eq!(refusal(half_normal(1.3), "M = 1.3").x().unwrap(), 1.0, epsilon = 1e-3);
    let RatioBox { shift, a, b, c } = RatioOfUniforms::new(bell, ..).unwrap().bounding_box();
    assert_abs_diff_eq!([shift, a, b, c][..], [0.0, 1.0, -0.857764, 0.857764][..], epsilon = 1e-5);
}

#[test]
fn the_density_x_plus_y() {
    for by_cdf in [false, true] {
        let rows = values::<f64>(&x_plus_y(by_cdf).unwrap(), 400_000);
        let mean = 7.0 / 12.0;
        assert!((0..2).all(|j| has_mean(rows.chunks(2).map(|row| row[j]), mean)));
        let products = || rows.chunks(2).map(|row| (row[0] - mean) * (row[1] - mean));
        assert!(has_mean(products(), -1.0 / 144.0) && !has_mean(products(), 0.0));
    }
}

#[test]
fn a_factor_gives_l_times_its_transpose() {
    let law = MultivariateNormal::with_factor(&[0.0, 0.0], &[[1.0, 0.0], [2.0, 3.0]]).unwrap();
    let rows = values::<f64>(&law, 400_000);
    for (i, j, cov) in [(0, 0, 1.0), (0, 1, 2.0), (1, 1, 13.0)] {
        assert!(has_mean(rows.chunks(2).map(|row| row[i] * row[j]), cov));
    }
}
