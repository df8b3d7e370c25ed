//! Hard cases of the generalized Pareto, generalized extreme value, inverse gamma, beta-binomial and Pólya–gamma laws.

use lanefill::prelude::*;
use lanefill_core_scalar::law::Reference;
use lanefill_core_scalar::law::public::Planned;
use lanefill_tests::law;

use crate::quantiles::{quantile, table};
use crate::support::{has_mean, of_words, refusal, values};

fn doubles(text: &str, len: usize) -> Vec<f64> {
    values(&law(text), len)
}

#[test]
fn shapes_near_zero_lose_no_digits() {
    for (name, limit) in [("generalized-pareto", "exponential"), ("gev", "gumbel")] {
        let standard = doubles(limit, 5000);
        for shape in [0.0, 5e-324, -1e-300] {
            assert_eq!(doubles(&format!("{name}({shape:e})"), 5000), standard, "{name}, {shape}");
        }
        for shape in [1e-12, -1e-12] {
            for (x, y) in doubles(&format!("{name}({shape:e})"), 5000).into_iter().zip(&standard) {
                let want = y + shape * y * y / 2.0;
                assert!((x - want).abs() <= 1e-15 * want.abs(), "{name}, {shape}: {x} for {want}");
            }
        }
    }
}

#[test]
fn values_stay_inside_the_finite_end() {
    // The nearest `f32` to each of these ends is outside it.
    for (text, low, high) in [
        ("generalized-pareto(-1, 0, 0.1)", 0.0, 0.1),
        ("generalized-pareto(-8, 0, 0.8)", 0.0, 0.1),
        ("generalized-pareto(8, 0.7, 1e-9)", 0.7, f64::INFINITY),
        ("gev(-1, 0, 0.1)", f64::NEG_INFINITY, 0.1),
        ("gev(-8, 0, 0.8)", f64::NEG_INFINITY, 0.1),
        ("gev(64, 0, 6.4)", -0.1, f64::INFINITY),
        ("gev(-8, 0, 0.8, method=table)", f64::NEG_INFINITY, 0.1),
    ] {
        let law = law(text);
        let mut words = values::<u64>(&Bits::new(), 4000);
        words.extend([0, u64::MAX, 1023, 1 << 63]);
        let singles = of_words::<f32>(&law, &words, words.len()).into_iter().map(f64::from);
        let mut all = of_words::<f64>(&law, &words, words.len()).into_iter().chain(singles);
        assert_eq!(all.find(|x| !(low..=high).contains(x)), None, "{text}");
    }
}

#[test]
fn a_positive_shape_has_the_heavy_tail() {
    for name in ["generalized-pareto", "gev"] {
        assert_eq!(quantile(&table(&format!("{name}(0.5)")), 0.0, Tail::Upper), f64::INFINITY);
        assert_eq!(quantile(&table(&format!("{name}(-0.5)")), 0.0, Tail::Upper), 2.0);
    }
    assert_eq!(quantile(&table("gev(0.5)"), 0.0, Tail::Lower), -2.0);
}

#[test]
fn a_small_scale_brings_a_huge_variate_back_into_range() {
    let exponentials = doubles("exponential", 5000);
    for (x, e) in doubles("generalized-pareto(300, 0, 3e-298)", 5000).into_iter().zip(exponentials) {
        let ln_want = 300.0 * e + 1e-300_f64.ln();
        assert!(!(1.0..4.6).contains(&e) || (x.ln() - ln_want).abs() < 1e-11, "{e}: {x}");
    }
    // The gamma underflows to 0 in many of these.
    let gammas = doubles("gamma(1e-3, 1e300)", 5000);
    for (x, gamma) in doubles("inverse-gamma(1e-3, 1e-300)", 5000).into_iter().zip(gammas) {
        assert!(gamma < 1e-300 || (x * gamma - 1.0).abs() < 1e-14, "{gamma}: {x}");
    }
}

#[test]
fn a_beta_binomial_keeps_the_digits_of_a_chance_near_1() {
    let n = 1_u64 << 62;
    let counts = values::<u64>(&BetaBinomial::new(n, 1e19, 5.0).unwrap(), 20_000);
    assert!(has_mean(counts.iter().map(|count| (n - count) as f64), n as f64 * 5e-19));
}

#[test]
fn a_beta_binomial_of_tiny_shapes_is_all_or_nothing() {
    for text in ["beta-binomial(9, 1e-90, 3e-90)", "beta-binomial(9, 1e-310, 3e-310)"] {
        let counts = doubles(text, 20_000);
        assert!(counts.iter().all(|&count| count == 0.0 || count == 9.0), "{text}");
        assert!(has_mean(counts, 2.25), "{text}");
    }
    assert_eq!(doubles("beta-binomial(0, 2, 3)", 50), [0.0; 50]);
}

#[test]
fn a_polya_gamma_has_its_mean_at_any_z_of_either_sign() {
    for b in [1, 5] {
        for z in [0.0_f64, 1e-9, 2.0, 1e4] {
            let draws = values::<f64>(&PolyaGamma::new(b, z).unwrap(), 50_000);
            assert_eq!(draws, values::<f64>(&PolyaGamma::new(b, -z).unwrap(), 50_000));
            let term_mean = if z == 0.0 { 0.25 } else { (z / 2.0).tanh() / (2.0 * z) };
            assert!(has_mean(draws, b as f64 * term_mean), "{b}, {z}");
        }
    }
}

#[test]
fn a_polya_gamma_moves_little_with_its_parameters() {
    let before = doubles("polya-gamma(1, 1.5)", 20_000);
    let after = doubles("polya-gamma(1, 1.515)", 20_000);
    let jumps = before.iter().zip(after).filter(|&(x, y)| (y / x - 1.0).abs() > 0.02).count();
    assert!(jumps < 200, "{jumps}");
    assert!(before.iter().zip(doubles("polya-gamma(2, 1.5)", 20_000)).all(|(&x, y)| x < y));
}

#[test]
fn a_polya_gamma_element_may_have_more_terms_than_a_block() {
    let terms = [1_u64, 2500, 1, 1, 3, 1024, 1025, 2, 1];
    let zs = [0.0, 1.0, -1e4, f64::MAX, 2.0, 3.0, 1e-9, -2.0, 0.5];
    let words = values::<u64>(&Bits::new(), terms.len());
    let elements = of_words::<f64>(&PolyaGamma::per_element(&terms, &zs).unwrap(), &words, terms.len());
    for (i, element) in elements.into_iter().enumerate() {
        assert_eq!(element, values::<f64>(&PolyaGamma::new(terms[i], zs[i]).unwrap(), terms.len())[i]);
    }
}

#[test]
fn a_polya_gamma_limits_its_terms_and_states_their_cost() {
    refusal(PolyaGamma::new(0, 1.0), "b must be between 1 and 1000000");
    refusal(PolyaGamma::new(1_000_001, 1.0), "b must be between 1 and 1000000");
    refusal(PolyaGamma::new(10_001, 1.0).unwrap().table(), "for a quantile, b");
    let plain = PolyaGamma::new(5000, 1.0).unwrap();
    let each = PolyaGamma::per_element(&[1_u64, 5000], 1.0).unwrap();
    assert!(Reference::<f64>::cost(plain.plan()) >= 5000);
    assert!(Reference::<f32>::cost(each.plan()) >= 5000);
}
