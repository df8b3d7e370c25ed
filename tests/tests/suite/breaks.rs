//! Quantiles at atoms, at gaps and at the ends of the doubles.

use lanefill::prelude::*;
use lanefill_tests::law;

use crate::quantiles::{cdf, quantile, quantiles, table};
use crate::support::{of_words, values};

use Tail::{Lower, Upper};

#[test]
fn no_quantile_lies_in_a_gap() {
    for (weights, parts, [low, high]) in [
        ([1.0, 3.0], "uniform(0, 1), uniform(2, 3)", [1.0, 2.0]),
        ([1.0, 1.0], "uniform(0, 1), uniform(2, 3)", [1.0, 2.0]),
        ([3.0, 1.0], "uniform(0, 1), pareto(3, 5)", [1.0, 5.0]),
        ([7.0, 3.0], "beta(1, 1), truncated(normal, 1.5)", [1.0, 1.5]),
        ([1.0, 7.0], "integers(0, 3), uniform(10, 11)", [3.0, 10.0]),
        ([15.0, 1.0], "uniform(-2, -1), normal(4, 0)", [-1.0, 4.0]),
    ] {
        let table = table(&format!("mixture({weights:?}, [{parts}])"));
        for (tail, weight) in [(Lower, weights[0]), (Upper, weights[1])] {
            let level = weight / (weights[0] + weights[1]);
            let near: Vec<f64> = (-300..=300).map(|i| level + f64::from(i) * 2f64.powi(-54)).collect();
            let inside =
                quantiles(&table, &near, tail).into_iter().find(|&x| low + 1e-14 < x && x < high - 1e-14);
            assert_eq!(inside, None, "{parts}, {tail:?}");
            assert!((quantile(&table, level, tail) - low).abs() < 1e-12, "{parts}, {tail:?}");
        }
        let level = (weights[0] / (weights[0] + weights[1]) * 2f64.powi(64)) as u64;
        let words: Vec<u64> = (0..600).map(|i| level - (300 << 11) + (i << 11)).collect();
        assert!(of_words::<f64>(&table, &words, 600).iter().all(|&x| x <= low + 1e-14 || x >= high - 1e-14));
    }
}

#[test]
fn an_atom_is_the_quantile_of_its_own_probability() {
    let halves: Vec<f64> = (0..2000).map(|i| f64::from(i) + 0.5).collect();
    let counts: Vec<f64> = (0..12).map(f64::from).collect();
    for (text, atoms) in [
        (format!("discrete({:?}, values={halves:?})", [1; 2000]), &halves),
        (
            format!("mixture([1, 1], [discrete({:?}, values={halves:?}), uniform(0, 900)])", [1; 2000]),
            &halves,
        ),
        ("mixture([1, 1], [poisson(3), normal(4, 2)])".into(), &counts),
        ("mixture([3, 1], [poisson(3), normal(-0.5, 0)])".into(), &counts),
    ] {
        let table = table(&text);
        for tail in [Lower, Upper] {
            let wrong = atoms.iter().find(|&&x| quantile(&table, cdf(&table, x, tail), tail) != x);
            assert_eq!(wrong, None, "{} {tail:?}", &text[..30]);
        }
    }
}

#[test]
fn unscrambled_sobol_points_give_each_atom_its_share() {
    for (text, shares) in [
        ("integers(0, 7)", &[8; 8][..]),
        ("bernoulli(0.5)", &[32, 32]),
        ("discrete([1, 0, 2, 1])", &[16, 0, 32, 16]),
        ("binomial(4, 0.5)", &[4, 16, 24, 16, 4]),
        ("geometric(0.5)", &[0, 32, 16, 8, 4, 2, 1, 1]),
        ("discrete([1, 1, 1, 1], values=[0.5, 1.5, 2.5, 3.5])", &[16; 4]),
        ("mixture([1, 3], [uniform(0, 0.5), uniform(2, 2.5)])", &[16, 0, 48]),
        ("mixture([1, 1], [integers(0, 1), integers(4, 5)])", &[16, 16, 0, 0, 16, 16]),
    ] {
        let mut rows = [0.0_f64; 64];
        Points::unscrambled_sobol(1).unwrap().fill(&PointLaw::new(&law(text)).unwrap(), &mut rows).unwrap();
        let counts: Vec<_> =
            (0..shares.len()).map(|k| rows.iter().filter(|&&x| x as usize == k).count()).collect();
        assert_eq!(counts, shares, "{text}");
    }
}

#[test]
fn no_table_gives_a_negative_zero() {
    let is_negative_zero = |x: f64| x.to_bits() == (-0.0_f64).to_bits();
    for text in [
        "poisson(3)",
        "truncated(integers(-5, 5), low=-0.5)",
        "discrete([1, 1], values=[-0.0, 1.0])",
        "normal(-0.0, 0)",
        "normal",
        "uniform(-1, -0.0)",
        "normal(0, 1e-60)",
    ] {
        let table = table(text);
        for tail in [Lower, Upper] {
            let x = quantiles(&table, &[0.0, 1e-300, 1e-6, 0.01, 0.3, 0.5, 0.7, 1.0 - 1e-6, 1.0], tail);
            assert!(!x.into_iter().any(is_negative_zero), "{text}");
        }
        let mut singles = [0.0_f32; 2000];
        if Generator::new(1).fill(&table, &mut singles).is_ok() {
            assert!(!singles.into_iter().any(|x| is_negative_zero(x.into())), "{text}");
        }
        assert!(!values::<f64>(&table, 2000).into_iter().any(is_negative_zero), "{text}");
    }
}

#[test]
fn tails_survive_tiny_shapes_and_quotients_that_underflow() {
    // By mpmath.
    for (text, tail, x, p) in [
        ("gamma(0.01, 1e100)", Lower, 1e-250, 0.00031803232877622607),
        ("gamma(2e-8)", Upper, 1e-30, 1.3700058043685744e-06),
        ("gamma(2e-8)", Upper, 1e-200, 9.198753750212401e-06),
        ("gamma(1e-6, 1e200)", Upper, 1e-200, 0.0009200333319191263),
        ("beta(1e-7, 2)", Upper, 1e-100, 2.2925588139628184e-05),
        ("chi-square(1e-6)", Upper, 1e-60, 6.913312894836443e-05),
        ("weibull(0.01, 1e100)", Lower, 1e-250, 0.00031617777128688403),
        ("pareto(0.01, 1e-100)", Upper, 1e+250, 0.0003162277660168379),
        ("student-t(0.01)", Upper, 1e+300, 0.00048526328575586997),
    ] {
        let table = table(text);
        assert!((cdf(&table, x, tail) / p - 1.0).abs() < 1e-12, "{text}: {}", cdf(&table, x, tail));
        let back = cdf(&table, quantile(&table, p, tail), tail);
        assert!((back / p - 1.0).abs() < 1e-12, "{text}: {back}");
    }
}

#[test]
fn a_mixture_of_many_modes_has_the_tails_of_its_parts() {
    let parts: Vec<String> = (0..30)
        .map(|i| match i % 3 {
            0 => format!("normal({}, 1)", 20 * i),
            1 => format!("uniform({}, {})", 20 * i, 20 * i + 5),
            _ => format!("poisson({})", 20 * i),
        })
        .collect();
    let whole = table(&format!("mixture({:?}, [{}])", [1; 30], parts.join(", ")));
    let parts: Vec<_> = parts.iter().map(|text| table(text)).collect();
    for x in (-80..3000).map(|i| f64::from(i) / 4.0) {
        for tail in [Lower, Upper] {
            let sum: f64 = parts.iter().map(|part| cdf(part, x, tail) / 30.0).sum();
            assert!((cdf(&whole, x, tail) - sum).abs() <= 1e-14 * sum, "{x} {tail:?}");
        }
    }
}
