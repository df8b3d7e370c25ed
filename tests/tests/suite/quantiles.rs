//! Quantiles and CDFs against mpmath, the method `table`, truncation and copulas.

use lanefill::prelude::*;
use lanefill::{ValueKind, math, registry};
use lanefill_tests::{grid, law, spec, typed};

use crate::support::{has_mean, of_words, refusal, values};

use Tail::{Lower, Upper};

pub fn table(text: &str) -> QuantileTable {
    law(text).table().unwrap_or_else(|error| panic!("{text}: {error}"))
}

pub fn quantiles(table: &QuantileTable, p: &[f64], tail: Tail) -> Vec<f64> {
    let mut out = vec![0.0; p.len()];
    table.quantile(p, tail, &mut out).unwrap();
    out
}

pub fn quantile(table: &QuantileTable, p: f64, tail: Tail) -> f64 {
    quantiles(table, &[p], tail)[0]
}

pub fn cdf(table: &QuantileTable, x: f64, tail: Tail) -> f64 {
    let mut out = [0.0];
    table.cdf(&[x], tail, &mut out).unwrap();
    out[0]
}

fn ulp(x: f64) -> f64 {
    x.abs().next_up() - x.abs()
}

/// The texts of the grid that have a quantile.
fn tabulated() -> impl Iterator<Item = (&'static str, QuantileTable)> {
    let is_new = |text: &&str| spec(text).method().is_none_or(|method| method.name() == "table");
    grid().into_iter().filter(is_new).filter_map(|text| Some((text, law(text).table().ok()?)))
}

/// The lines of mpmath's answers at which a table misses its bound. `table_of` makes the table for a law's text.
fn misses_against_mpmath(table_of: impl Fn(&str) -> Option<QuantileTable>) -> Vec<String> {
    let mut current = None;
    let mut failures = Vec::new();
    let mut count = 0;
    for line in include_str!("../../quantiles.txt").lines().filter(|line| !line.starts_with('#')) {
        let Some((side, numbers)) = line.strip_prefix("  ").and_then(|line| line.split_once(' ')) else {
            current = table_of(line).map(|table| (line, table, law(line).kind()));
            continue;
        };
        count += 1;
        let Some((text, table, kind)) = &current else { continue };
        let tail = if side == "upper" { Upper } else { Lower };
        let [x, p, other] = numbers.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<f64>>()[..]
        else {
            panic!()
        };
        // The worst error, as a share of the bound.
        let share = if *kind == ValueKind::Real {
            let bound = (4.0 * ulp(x)).max(1e-12 * other);
            (quantile(table, p, tail) - x).abs().max((cdf(table, x, tail) / p - 1.0).abs() * other.min(1e300))
                / bound
        } else {
            // The count x spans the probabilities from p to `other`. These two lie just beyond the bound from its steps.
            let inward = 1e-12 * (other - p).signum();
            let inside = [p * (1.0 + inward), other * (1.0 - inward)];
            let is_too_narrow = (other - p).abs() <= 1e-12 * (p + other);
            let is_exact = is_too_narrow
                || inside.into_iter().all(|p| !(1e-300..1.0).contains(&p) || quantile(table, p, tail) == x);
            if is_exact { (cdf(table, x, tail) - p).abs() / (1e-12 * p).max(1e-300) } else { f64::INFINITY }
        };
        failures.extend((!(share <= 1.0)).then(|| format!("{text}:{line} has {share:.2} of its bound")));
    }
    assert!(count > 1000);
    failures
}

#[test]
fn quantiles_and_cdfs_meet_their_bound_against_mpmath() {
    assert_eq!(misses_against_mpmath(|text| Some(table(text))), [""; 0]);
}

#[test]
fn the_check_against_mpmath_finds_a_slightly_wrong_table() {
    for (right, wrong) in [("gamma(2.5)", "gamma(2.50000000001)"), ("poisson(10)", "poisson(10.00000000001)")]
    {
        assert!(!misses_against_mpmath(|text| (text == right).then(|| table(wrong))).is_empty(), "{wrong}");
    }
}

/// mpmath has checked some points of each law. This finds any piece between them that strays from the same CDF.
#[test]
fn every_piece_agrees_with_its_cdf() {
    let p: Vec<f64> = (0..6000).map(|i| 0.5 * (-f64::from(i) * 0.00277).exp2()).collect();
    let checked = include_str!("../../quantiles.txt").lines().filter(|line| !line.starts_with([' ', '#']));
    for (text, table) in tabulated().chain(checked.map(|text| (text, table(text)))) {
        for tail in [Lower, Upper] {
            let (sign, is_whole) =
                (if tail == Lower { 1.0 } else { -1.0 }, law(text).kind() != ValueKind::Real);
            for (&p, x) in p.iter().zip(quantiles(&table, &p, tail)).filter(|(_, x)| x.abs() < 1e300) {
                let (before, after) =
                    if is_whole && x < 1e15 { (x - 1.0, x) } else { (x - 3.5 * ulp(x), x + 3.5 * ulp(x)) };
                let [before, after] = [before, after].map(|x| sign * (cdf(&table, x, tail) / p - 1.0));
                assert!(
                    before <= 8e-13 && after >= -8e-13,
                    "{text} {tail:?} at {p}: {x}, {before:e}, {after:e}"
                );
            }
        }
    }
}

#[test]
fn hard_quantiles_are_right() {
    for (text, tail, p, want) in [
        ("beta(11, 99990)", Upper, 1e-11, 4.94446489991609e-4),
        ("beta(200, 2)", Lower, 1e-60, 0.4897050363600545),
        ("gamma(0.1)", Lower, 1e-6, 6.073048362407926e-61),
        ("student-t(3)", Lower, 1e-250, -2.225769823822442e83),
        ("normal", Upper, 1e-300, 37.0470962993612),
        ("inverse-gaussian(1, 0.25)", Lower, 0.999996, 55.53114044450488),
        ("skew-normal(0, 1, 500)", Lower, 0.01, 0.012533469508013103),
        ("skew-normal(0, 1, 5)", Lower, 1e-18, -1.627138596765169),
        ("von-mises(0, 1e15)", Upper, 0.03, 5.947591610444183e-8),
        ("truncated(normal, 9, 10)", Lower, 0.9, 9.24935337636521),
        ("truncated(uniform(0, 1e12), 0.25, 2)", Lower, 0.2, 0.6),
    ] {
        let got = quantile(&table(text), p, tail);
        assert!((got / want - 1.0).abs() < 2e-12, "{text}: {got}");
    }
    for (text, p, want) in [
        ("poisson(2719.13)", 0.49, 2718.0),
        ("binomial(50, 1)", 0.49, 50.0),
        ("binomial(1000, 1e-20)", 0.01, 0.0),
        ("binomial(10, 0)", 1.0, 0.0),
        ("binomial(2, 0.5)", 0.25, 0.0),
        ("integers(1, 6)", 0.5, 3.0),
        ("bernoulli(0.5)", 0.5, 0.0),
        ("poisson(4)", 1.0, f64::INFINITY),
        ("discrete([0, 1, 1, 0])", 0.0, 1.0),
        ("normal", 0.5, 0.0),
        ("normal", 0.0, f64::NEG_INFINITY),
        ("normal(3, 0)", 1.0, 3.0),
        ("uniform", 1.0, 1.0),
        ("pareto(2, 0.7)", 0.0, 0.7),
        ("truncated(normal(0.1, 0.01), 0, 1)", 1.0, 1.0),
        ("truncated(poisson(3), 1.5, 2)", 0.3, 2.0),
        ("mixture([1, 1], [uniform(0, 1), uniform(2, 3)])", 0.0, 0.0),
        ("mixture([1, 1], [normal(7, 0), normal])", 0.8, 7.0),
    ] {
        assert_eq!(quantile(&table(text), p, Lower), want, "{text}");
    }
}

#[test]
fn a_count_is_the_quantile_of_its_own_probability() {
    for text in
        ["poisson(10)", "binomial(60, 0.3)", "geometric(0.2)", "discrete([1, 2, 3, 4])", "poisson(1e6)"]
    {
        let table = table(text);
        for k in values::<f64>(&law(text), 3000) {
            assert!(
                [Lower, Upper].iter().all(|&tail| quantile(&table, cdf(&table, k, tail), tail) == k),
                "{text} at {k}"
            );
        }
    }
}

#[test]
fn values_rise_with_their_words_and_are_their_quantiles() {
    let mut words = values::<u64>(&Bits::new(), 20_000);
    words.extend(
        (0..63).flat_map(|shift| [1 << shift, !(1 << shift), (1 << 63) - (1 << shift), 1 << 63 | 1 << shift]),
    );
    words.sort_unstable();
    let halves: Vec<u64> = words.iter().map(|word| word >> 32).collect();
    let paired: Vec<u64> = halves.chunks(2).map(|pair| pair[1] << 32 | pair[0]).collect();
    for (text, table) in tabulated() {
        let x = of_words::<f64>(&table, &words, words.len());
        let blur = |x: f64| 4.0 * ulp(x) + 1e-12 * x.abs() + 1e-15;
        assert_eq!(x.windows(2).find(|pair| pair[1] < pair[0] - blur(pair[0])), None, "{text}");
        let u: Vec<f64> = words.iter().take(9000).map(|&word| if word < 1 << 49 { word as f64 + 0.5 } else { (word >> 11 << 11 | 1 << 10) as f64 } / 2f64.powi(64)).collect();
        let same =
            quantiles(&table, &u, Lower).iter().zip(&x).all(|(a, b)| a == b || (a - b).abs() <= blur(*a));
        assert!(same, "{text}");
        if law(text).kind() != ValueKind::Real {
            continue;
        }
        // The bound in `f32`: 2 ulp, or 1e-6 of a tail probability that the half word stands for.
        for (&half, x) in halves.iter().zip(of_words::<f32>(&table, &paired, halves.len())) {
            let (tail, cell) = if half >> 31 == 0 { (Lower, half) } else { (Upper, half ^ 0xffff_ffff) };
            let ends = quantiles(
                &table,
                &[cell as f64 * (1.0 - 1e-6), (cell + 1) as f64 * (1.0 + 1e-6)].map(|p| p / 2f64.powi(32)),
                tail,
            );
            let (low, high) = (ends[0].min(ends[1]) as f32, ends[0].max(ends[1]) as f32);
            assert!(
                low.next_down().next_down() <= x && x <= high.next_up().next_up(),
                "{text}: {x} for {half}"
            );
        }
    }
}

#[test]
fn every_law_of_one_dimension_has_a_table() {
    for info in registry::laws() {
        let lacks = info.is_vector() || ["bits", "stable", "compound"].contains(&info.name());
        assert_eq!(law(info.example()).table().is_err(), lacks, "{info}");
        assert_eq!(info.methods().iter().all(|method| method.name() != "table"), lacks, "{info}");
    }
    let typed = Poisson::new(4.0).unwrap().table().unwrap();
    assert_eq!(values::<i64>(&typed, 99), values::<i64>(&law("poisson(4, method=table)"), 99));
}

#[test]
fn users_laws_keep_their_u_error() {
    let p: Vec<f64> = (1..2000).map(|i| f64::from(i) / 2000.0 + 1e-5).collect();
    for (name, own, text) in typed::general().unwrap() {
        let (own, truth) = (own.table().unwrap_or_else(|error| panic!("{name}: {error}")), table(text));
        for (&p, x) in p.iter().zip(quantiles(&own, &p, Lower)) {
            assert!(
                cdf(&truth, x - 1e-14, Lower) <= p + 2e-10 && cdf(&truth, x, Lower) >= p - 2e-10,
                "{name} at {p}"
            );
            assert!((cdf(&own, x, Upper) - cdf(&truth, x, Upper)).abs() <= 2e-10, "{name} at {p}");
        }
    }
    let inverted = NumericalInversion::new(typed::bell, ..).unwrap();
    let released: Vec<f64> = p.iter().map(|&p| inverted.quantile(p).unwrap()).collect();
    assert_eq!(quantiles(&inverted.table().unwrap(), &p, Lower), released);
    let above_one = QuantileTable::truncated(inverted.clone(), 1.0..).unwrap();
    assert!((quantile(&above_one, 0.5, Lower) - 1.4096087092934546).abs() < 1e-8);
    refusal(QuantileTable::truncated(inverted, 6.0..), "u-error");
}

#[test]
fn bad_input_names_its_cause() {
    let (normal, mut out) = (table("normal"), [7.0; 3]);
    for p in [f64::NAN, -1e-300, 1.5] {
        assert_eq!(
            refusal(normal.quantile(&[0.5, 0.1, p], Lower, &mut out), "p must be between").index(),
            Some(2)
        );
    }
    assert_eq!(
        refusal(normal.cdf(&[0.0, f64::NAN, 0.0], Upper, &mut out), "x must be a number").index(),
        Some(1)
    );
    refusal(normal.quantile(&[0.5], Lower, &mut out), "the buffer has 3");
    refusal(Gamma::per_element(&[1.0, 2.0], 1.0).unwrap().table(), "fixed parameters");
    assert_eq!(out, [7.0; 3]);
    let five = format!(
        "{:?}",
        (0..5)
            .map(|i| (0..5).map(|j| if i == j { 1.0 } else { -0.5 }).collect::<Vec<_>>())
            .collect::<Vec<_>>()
    );
    for (text, cause) in [
        ("gamma(1e-30, method=table)", "between 1e-8 and"),
        ("normal(0, 1e307, method=table)", "scale must be from"),
        ("poisson(1e18, method=table)", "median count"),
        ("mixture([1], [stable(1.5, 0)], method=table)", "no quantile"),
        ("truncated(sphere(2))", "no quantile"),
        ("truncated(gamma(2), high=-1)", "none of the law's mass"),
        ("truncated(normal, 1, 1)", "none of the law's mass"),
        ("truncated(poisson(3), 1.2, 1.8)", "none of the law's mass"),
        ("truncated(mixture([1, 1], [uniform(0, 1), uniform(2, 3)]), 1.2, 1.8)", "none of the law's mass"),
        ("truncated(normal, 2, 1)", "low must be at most high"),
        ("truncated(normal, nan)", "low"),
        ("truncated(gumbel, high=-20)", "e^-2000"),
        ("copula([[2, 0], [0, 1]], [normal, normal])", "diagonal"),
        ("copula([[1, 0], [0, 1]], [normal])", "one entry for each of 2"),
        ("copula([[1, 0], [0, 1]], [normal, bits])", "index 1"),
        ("copula([[1]], [normal], df=0)", "df must be at least 0.1"),
        (&format!("copula({five}, [normal, normal, normal, normal, normal])"), "semi-definite"),
    ] {
        refusal(text.parse::<AnyLaw>(), cause);
    }
}

#[test]
fn a_copula_has_its_ranks_and_keeps_both_tails() {
    // Kendall's tau is the same for every df. Joint extremes are not: those shares are by quadrature.
    for (df, both_extreme) in [("inf", 0.001_876_5), ("4", 0.003_501_6)] {
        let x = values::<f64>(
            &law(&format!("copula([[1, 0.6], [0.6, 1]], [uniform, exponential], {df})")),
            8_000_000,
        );
        let concord = x.chunks(4).map(|x| ((x[0] - x[2]) * (x[1] - x[3])).signum());
        assert!(has_mean(concord, std::f64::consts::FRAC_2_PI * 0.6f64.asin()), "{df}");
        assert!(
            has_mean(x.chunks(2).map(|x| f64::from(x[0] > 0.99 && x[1] > -math::ln(0.01))), both_extreme),
            "{df}"
        );
    }
    let together = values::<f64>(&law("copula([[1, 1], [1, 1]], [normal, lognormal], 3)"), 20_000);
    assert!(together.chunks(2).all(|x| (x[1].ln() - x[0]).abs() < 1e-11));
    // Normal marginals undo the copula, however far out its normals are.
    let (joined, plain) = ("copula([[1]], [normal])", "multivariate-normal([0], [[1]])");
    let [x, z] = [joined, plain].map(|text| values::<f64>(&law(text), 4_000_000));
    assert!(x.iter().zip(&z).all(|(x, z)| (x - z).abs() < 1e-12) && z.iter().any(|&z| z > 4.7));
    assert_eq!(law("copula([[1]], [poisson(4)])").kind(), ValueKind::Integer);
}
