//! Parameters for each row, categorical draws and resampling.

use std::sync::LazyLock;

use lanefill::ErrorKind;
use lanefill::prelude::*;
use lanefill_core_scalar::numeric::strata::by_strata;
use lanefill_tests::case::{Number, raw};
use lanefill_tests::{backends, generator};
use rand::RngExt;

use crate::support::{choices, has_mean, of_words, on_threads, refusal, values};

/// Found once, so that a missing backend is reported once.
static BACKENDS: LazyLock<Vec<Backend>> = LazyLock::new(backends);

const METHODS: [Resampling; 4] =
    [Resampling::Systematic, Resampling::Stratified, Resampling::Residual, Resampling::Multinomial];
const EXTREME_WORDS: [u64; 2] = [0, u64::MAX];

/// Rows with a zero at one end or both, and weights at the ends of the range.
const HARD_WEIGHTS: [[f64; 5]; 8] = [
    [0.0, 0.0, 1.0, 0.0, 0.0],
    [0.0, 0.1, 0.2, 0.7, 0.0],
    [3.0, 0.0, -0.0, 0.0, 0.0],
    [-0.0, 0.0, 0.0, 0.0, 3.0],
    [0.0, 5e-324, 0.0, 1e-323, 0.0],
    [0.0, f64::MAX, f64::MAX, f64::MAX, 0.0],
    [0.0, 5e-324, f64::MAX, 5e-324, 0.0],
    [0.0, 1e-17, 1.0, 1e-17, 0.0],
];

/// Rows of weights of many sizes, a fifth of them zeros.
fn weights(rows: usize, dim: usize) -> Vec<f64> {
    let mut choose = choices();
    let mut all = Vec::new();
    for _ in 0..rows {
        let sizes = [0.0, 1e-9, 1.0, 5.0, 40.0];
        let mut row: Vec<f64> =
            (0..dim).map(|_| sizes[choose.random_range(0..5)] * choose.random::<f64>()).collect();
        row[choose.random_range(0..dim)] += 0.5;
        all.extend(row);
    }
    all
}

fn normalised(weights: &[f64], dim: usize) -> Vec<f64> {
    let shares = |row: &[f64]| {
        let sum: f64 = row.iter().sum();
        row.iter().map(|weight| weight / sum).collect::<Vec<_>>()
    };
    weights.chunks(dim).flat_map(shares).collect()
}

/// Logarithms whose exponentials all underflow.
fn low_logs(weights: &[f64]) -> Vec<f64> {
    weights.iter().map(|weight| weight.ln() - 1e4).collect()
}

fn totals(rows: usize) -> Vec<u64> {
    [20, 0, 1, 300, 5000, 1_000_000_000_000, 7].into_iter().cycle().take(rows).collect()
}

fn resampled(rng: &mut Generator, weights: &[f64], method: Resampling, count: usize) -> Vec<usize> {
    let mut out = vec![usize::MAX; count];
    rng.resample(weights, method, &mut out).unwrap();
    out
}

fn tally(indices: &[usize], categories: usize) -> Vec<f64> {
    let mut counts = vec![0.0; categories];
    indices.iter().for_each(|&index| counts[index] += 1.0);
    counts
}

/// The next values, in parallel if there are enough.
fn next<T: Number>(rng: &mut Generator, law: &impl Sample<T>, len: usize) -> Vec<u64> {
    let mut out = vec![T::default(); len];
    rng.try_par_fill(law, &mut out).unwrap();
    raw(&out)
}

/// `fill` draws a range of rows. Each backend makes short fills, and then a long one on several threads.
fn assert_same_bits(rows: usize, fill: impl Fn(&mut Generator, usize, usize) -> Vec<u64> + Sync) {
    let mut reference = generator(1, Backend::Scalar);
    let want = on_threads(1, || fill(&mut reference, 0, rows));
    for (backend, threads) in BACKENDS.iter().copied().zip([2, 3].into_iter().cycle()) {
        let mut rng = generator(1, backend);
        let cuts = [0, 1, 3, 6, 6, 13, 30, rows].map(|cut| cut.min(rows));
        let parts = cuts.windows(2).flat_map(|cut| fill(&mut rng, cut[0], cut[1]));
        let got: Vec<u64> = on_threads(threads, || parts.collect());
        assert!(got == want && rng == reference, "{rows} rows on {backend}");
    }
}

#[test]
fn backends_splits_and_threads_change_no_counts_or_shares() {
    for (rows, dim) in [(40, 1), (1500, 2), (24_000, 3), (700, 4), (300, 9), (35, 1100)] {
        let alpha = weights(rows, dim);
        let p = normalised(&alpha, dim);
        let n = totals(rows);
        let counts = |a: usize, b: usize| Multinomial::per_row(&n[a..b], &p[a * dim..b * dim], dim).unwrap();
        let shares = |a: usize, b: usize| Dirichlet::per_row(&alpha[a * dim..b * dim], dim).unwrap();
        assert_same_bits(rows, |rng, a, b| next::<i64>(rng, &counts(a, b), (b - a) * dim));
        assert_same_bits(rows, |rng, a, b| next::<f64>(rng, &counts(a, b), (b - a) * dim));
        assert_same_bits(rows, |rng, a, b| next::<f64>(rng, &shares(a, b), (b - a) * dim));
        assert_same_bits(rows, |rng, a, b| next::<f32>(rng, &shares(a, b), (b - a) * dim));
    }
}

#[test]
fn backends_splits_and_threads_change_no_indices() {
    for (rows, dim) in [(40, 1), (70_000, 3), (1100, 9), (35, 1100), (3, 70_000)] {
        let weights = weights(rows, dim);
        let logs = low_logs(&weights);
        let plain = |a: usize, b: usize| Categorical::new(&weights[a * dim..b * dim], dim).unwrap();
        let of_logs = |a: usize, b: usize| Categorical::from_logs(&logs[a * dim..b * dim], dim).unwrap();
        assert_same_bits(rows, |rng, a, b| next::<usize>(rng, &plain(a, b), b - a));
        assert_same_bits(rows, |rng, a, b| next::<f64>(rng, &of_logs(a, b), b - a));
        assert_same_bits(rows, |rng, a, b| next::<i64>(rng, &plain(0, 1), b - a));
    }
}

#[test]
fn each_row_is_the_plain_laws_row_at_its_place() {
    const ROWS: usize = 400;
    for dim in [1, 2, 5, 11] {
        let alpha = weights(ROWS, dim);
        let mut p = normalised(&alpha, dim);
        p.iter_mut().step_by(2).filter(|p| **p == 0.0).for_each(|p| *p = -0.0);
        let n = totals(ROWS);
        let counts = values::<u64>(&Multinomial::per_row(&n[..], &p, dim).unwrap(), ROWS * dim);
        let shares = values::<f64>(&Dirichlet::per_row(&alpha, dim).unwrap(), ROWS * dim);
        let indices = values::<u64>(&Categorical::new(&alpha, dim).unwrap(), ROWS);
        let [mut for_counts, mut for_shares, mut for_indices] = [1; 3].map(Generator::new);
        for i in 0..ROWS {
            let row = i * dim..(i + 1) * dim;
            let law = Multinomial::new(n[i], &p[row.clone()]).unwrap();
            assert_eq!(counts[row.clone()], next::<u64>(&mut for_counts, &law, dim));
            let law = Dirichlet::new(&alpha[row.clone()]).unwrap();
            assert_eq!(raw(&shares[row.clone()]), next::<f64>(&mut for_shares, &law, dim));
            let law = Categorical::new(&alpha[row], dim).unwrap();
            assert_eq!([indices[i]], *next::<u64>(&mut for_indices, &law, 1));
        }
    }
}

/// Two rows that take turns in the tests of fit.
const TURNS: [f64; 6] = [0.5, 1.5, 3.0, 6.0, 0.25, 2.0];
const PAIRS: usize = 20_000;

/// Whether every `step`th value from `first` has this mean and variance.
fn has_moments(all: &[f64], first: usize, step: usize, [mean, variance]: [f64; 2]) -> bool {
    let column = || all[first..].iter().step_by(step).copied();
    has_mean(column(), mean) && has_mean(column().map(|x| (x - mean).powi(2)), variance)
}

/// Requires that a sampler fit when it is given [`TURNS`], and not when one of them is a fifth too large.
#[track_caller]
fn assert_fits(fits: impl Fn(&[f64]) -> bool) {
    assert!(fits(&TURNS.repeat(PAIRS)), "the right law does not fit");
    let mut wrong = TURNS;
    wrong[1] *= 1.2;
    assert!(!fits(&wrong.repeat(PAIRS)), "a wrong law fits");
}

#[test]
fn multinomial_rows_fit_their_laws() {
    let n = [12, 900].repeat(PAIRS);
    let p = normalised(&TURNS, 3);
    assert_fits(|weights| {
        let given = normalised(weights, 3);
        let all = values::<f64>(&Multinomial::per_row(&n[..], &given, 3).unwrap(), given.len());
        (0..6).all(|j| {
            let mean = n[j / 3] as f64 * p[j];
            has_moments(&all, j, 6, [mean, mean * (1.0 - p[j])])
        })
    });
}

#[test]
fn dirichlet_rows_fit_their_laws() {
    let p = normalised(&TURNS, 3);
    assert_fits(|alpha| {
        let all = values::<f64>(&Dirichlet::per_row(alpha, 3).unwrap(), alpha.len());
        (0..6).all(|j| {
            let sum = TURNS[j] / p[j];
            has_moments(&all, j, 6, [p[j], p[j] * (1.0 - p[j]) / (sum + 1.0)])
        })
    });
}

#[test]
fn categorical_rows_fit_their_laws() {
    let p = normalised(&TURNS, 3);
    let fits = |law: Categorical<'_>| {
        let all = values::<usize>(&law, 2 * PAIRS);
        let hits = |j: usize| all[j / 3..].iter().step_by(2).map(move |&index| f64::from(index == j % 3));
        (0..6).all(|j| has_mean(hits(j), p[j]))
    };
    assert_fits(|weights| fits(Categorical::new(weights, 3).unwrap()));
    assert_fits(|weights| fits(Categorical::from_logs(&low_logs(weights), 3).unwrap()));
}

#[test]
fn each_method_gives_an_index_as_often_as_its_weight_says() {
    const COUNT: usize = 7;
    let p = normalised(&TURNS, 6);
    for method in METHODS {
        assert_fits(|weights| {
            let mut rng = Generator::new(1);
            let runs: Vec<Vec<f64>> =
                (0..4000).map(|_| tally(&resampled(&mut rng, &weights[..6], method, COUNT), 6)).collect();
            (0..6).all(|j| has_mean(runs.iter().map(|counts| counts[j]), COUNT as f64 * p[j]))
        });
    }
}

#[test]
fn no_categorical_index_has_weight_0() {
    // Each row meets each word, in a vector of rows and alone.
    let all = HARD_WEIGHTS.as_flattened().repeat(3);
    for weights in all.chunks(5).take(HARD_WEIGHTS.len()).chain([&all[..]]) {
        let logs = low_logs(weights);
        for law in [Categorical::new(weights, 5).unwrap(), Categorical::from_logs(&logs, 5).unwrap()] {
            for word in [0, 1 << 11, 1 << 63, u64::MAX] {
                let indices = of_words::<u64>(&law, &[word], all.len() / 5);
                for (row, index) in weights.chunks(5).cycle().zip(indices) {
                    assert!(row[index as usize] > 0.0, "{index} of {row:?} for {word}");
                }
            }
        }
    }
    let far_apart = Categorical::from_logs(&[f64::MIN, f64::MAX, f64::MIN], 3).unwrap();
    assert_eq!(of_words::<u64>(&far_apart, &EXTREME_WORDS, 2), [1, 1]);
}

#[test]
fn no_count_or_share_goes_to_a_weight_of_0() {
    let p = normalised(HARD_WEIGHTS[..5].as_flattened(), 5);
    for word in EXTREME_WORDS {
        let counts = of_words::<u64>(&Multinomial::per_row(1000, &p, 5).unwrap(), &[word], p.len());
        assert!(counts.chunks(5).all(|row| row.iter().sum::<u64>() == 1000));
        assert!(counts.iter().zip(&p).all(|(&count, &p)| count == 0 || p > 0.0));
        let shares = of_words::<f64>(&Dirichlet::per_row(&p, 5).unwrap(), &[word], p.len());
        assert!(shares.chunks(5).all(|row| (row.iter().sum::<f64>() - 1.0).abs() < 1e-15), "{shares:?}");
        assert!(shares.iter().zip(&p).all(|(&share, &p)| share == 0.0 || p > 0.0));
    }
}

#[test]
fn no_resampled_index_has_weight_0() {
    let mut rng = Generator::new(1);
    for (weights, count) in HARD_WEIGHTS.iter().flat_map(|row| [1, 3, 5, 1000].map(|count| (row, count))) {
        let check = |indices: &[usize]| assert!(indices.iter().all(|&i| weights[i] > 0.0), "{weights:?}");
        let mut out = vec![usize::MAX; count];
        for method in METHODS {
            check(&resampled(&mut rng, weights, method, count));
            rng.resample_logs(&low_logs(weights), method, &mut out).unwrap();
            check(&out);
        }
        for word in EXTREME_WORDS {
            by_strata(weights, |_| word, &mut out);
            check(&out);
            let independent = Discrete::with_method(weights, DiscreteMethod::InverseCdf).unwrap();
            check(&of_words::<usize>(&independent, &[word], 1));
        }
    }
}

#[test]
fn equal_weights_give_each_index_equally_often() {
    let mut rng = Generator::new(1);
    for (len, copies) in (1..60).chain([1000, 10_007]).flat_map(|len| [(len, 1), (len, 3)]) {
        let weights = vec![0.1; len];
        let want: Vec<usize> = (0..len * copies).map(|i| i / copies).collect();
        for method in [Resampling::Systematic, Resampling::Stratified, Resampling::Residual] {
            assert!(resampled(&mut rng, &weights, method, want.len()) == want, "{method:?} of {len}");
        }
        for word in EXTREME_WORDS {
            let mut out = vec![0; want.len()];
            by_strata(&weights, |_| word, &mut out);
            assert!(out == want, "{len} weights at the word {word}");
        }
    }
}

#[test]
fn each_method_keeps_its_promise() {
    let mut rng = Generator::new(1);
    for (len, count) in [(3, 50), (40, 40), (500, 20), (300, 3000)] {
        let weights = weights(1, len);
        let means: Vec<f64> = normalised(&weights, len).iter().map(|p| p * count as f64).collect();
        for (method, limit) in [(Resampling::Systematic, 1.0), (Resampling::Stratified, 2.0)] {
            let indices = resampled(&mut rng, &weights, method, count);
            assert!(indices.is_sorted());
            assert!(tally(&indices, len).iter().zip(&means).all(|(got, mean)| (got - mean).abs() < limit));
        }
        let copies: Vec<usize> = (0..len).flat_map(|i| vec![i; means[i] as usize]).collect();
        assert!(resampled(&mut rng, &weights, Resampling::Residual, count).starts_with(&copies));
        let independent = Discrete::with_method(&weights, DiscreteMethod::InverseCdf).unwrap();
        let got = resampled(&mut Generator::new(1), &weights, Resampling::Multinomial, count);
        assert_eq!(got, values::<usize>(&independent, count));
    }
}

#[test]
fn each_point_is_where_its_word_puts_it() {
    const COUNT: usize = 200;
    let weights = weights(1, 90);
    let p = normalised(&weights, 90);
    let index_at = |point: f64| (1..90).take_while(|&end| p[..end].iter().sum::<f64>() <= point).count();
    let u = values::<f64>(&Uniform::default(), COUNT);
    for (method, step) in [(Resampling::Systematic, 0), (Resampling::Stratified, 1)] {
        let want: Vec<usize> =
            (0..COUNT).map(|i| index_at((i as f64 + u[i * step]) / COUNT as f64)).collect();
        assert_eq!(resampled(&mut Generator::new(1), &weights, method, COUNT), want);
    }
    let want: Vec<usize> = u.into_iter().map(index_at).collect();
    assert_eq!(values::<usize>(&Categorical::new(&weights, 90).unwrap(), COUNT), want);
}

#[test]
fn resampling_uses_its_words_and_is_the_same_on_every_backend() {
    let logs = low_logs(&weights(1, 300));
    for (method, count) in METHODS.into_iter().flat_map(|method| [0, 1, 20, 2500].map(|n| (method, n))) {
        let mut end = Generator::new(1);
        end.jump(method.words(count) as u128);
        let run = |backend| {
            let mut rng = generator(1, backend);
            let mut out = vec![0; count];
            rng.resample_logs(&logs, method, &mut out).unwrap();
            assert!(rng == end, "{method:?} of {count}");
            out
        };
        let want = run(Backend::Scalar);
        assert!(BACKENDS.iter().copied().all(|backend| run(backend) == want));
    }
}

#[test]
fn bad_rows_are_refused_with_their_index() {
    for bad in [-0.5, f64::NAN, f64::INFINITY] {
        let rows = [0.5, 0.5, 0.5, 0.5, 0.5, bad];
        assert_eq!(refusal(Multinomial::per_row(3, &rows, 2), "in row 2").index(), Some(2));
        assert_eq!(refusal(Dirichlet::per_row(&rows, 2), "in row 2").index(), Some(2));
        assert_eq!(refusal(Categorical::new(&rows, 2), "in row 2").index(), Some(2));
    }
    let empty_row = [0.5, 0.5, 0.0, 0.0];
    refusal(Multinomial::per_row(3, &empty_row, 2), "sum to 1, got 0.0 in row 1");
    refusal(Multinomial::per_row(3, &[0.5, 0.500002], 2), "sum to 1");
    refusal(Multinomial::per_row(1 << 63, &[0.5, 0.5], 2), "n must");
    refusal(Dirichlet::per_row(&empty_row, 2), "in row 1");
    refusal(Dirichlet::per_row(&[1e308, 1e308], 2), "the sum of alpha");
    refusal(Categorical::new(&empty_row, 2), "all are 0 in row 1");
    refusal(Categorical::from_logs(&low_logs(&empty_row), 2), "have none in row 1");
    refusal(Categorical::from_logs(&[0.0, f64::NAN], 2), "NaN");
    refusal(Categorical::from_logs(&[0.0, f64::INFINITY], 2), "got inf");
}

#[test]
fn refusals_change_nothing() {
    let p = [0.5; 6];
    for dim in [0, 4] {
        assert!(Multinomial::per_row(3, &p, dim).is_err() && Dirichlet::per_row(&p, dim).is_err());
        assert_eq!(refusal(Categorical::new(&p, dim), "whole rows").kind(), ErrorKind::Length);
    }
    refusal(Multinomial::per_row(&[3, 4][..], &p, 2), "p has 3 rows, but n has 2");
    refusal("Systematic".parse::<Resampling>(), "choose from systematic");
    let mut rng = Generator::new(1);
    let mut reals = [7.0_f64; 4];
    refusal(rng.fill(&Multinomial::per_row(3, &p, 2).unwrap(), &mut reals), "for 3 rows");
    refusal(rng.fill(&Dirichlet::per_row(&p, 2).unwrap(), &mut reals), "for 3 rows");
    refusal(rng.fill(&Categorical::new(&p, 2).unwrap(), &mut reals), "3 rows");
    let mut indices = [7; 4];
    for method in METHODS {
        for bad in [&[][..], &[0.0, 0.0], &[1.0, -1.0], &[1.0, f64::NAN], &[1.0, f64::INFINITY]] {
            refusal(rng.resample(bad, method, &mut indices), "weights");
            refusal(rng.resample_logs(&low_logs(bad), method, &mut indices), "logarithms");
        }
    }
    assert!(reals == [7.0; 4] && indices == [7; 4] && rng == Generator::new(1));
}

#[test]
fn extreme_binomials_share_a_vector() {
    let settings: Vec<(u64, f64)> =
        [0, 1, 1_000_000_000_000].into_iter().flat_map(|n| [0.0, 1e-300, 1.0, 0.3].map(|p| (n, p))).collect();
    // An odd period puts each setting in each lane.
    let (n, p): (Vec<u64>, Vec<f64>) =
        [&settings[..], &[(40, 0.5)]].concat().repeat(2000).into_iter().unzip();
    let law = |a: usize, b: usize| Binomial::per_element(&n[a..b], &p[a..b]).unwrap();
    assert_same_bits(n.len(), |rng, a, b| next::<u64>(rng, &law(a, b), b - a));
    let all = values::<u64>(&law(0, n.len()), n.len());
    for (i, (n, p)) in settings.into_iter().enumerate() {
        let mut counts = all[i..].iter().step_by(13).map(|&count| count as f64);
        let mean = n as f64 * p;
        let is_right =
            if p == 0.3 { has_mean(counts, mean) } else { counts.all(|count| count == mean.floor()) };
        assert!(is_right, "binomial({n}, {p})");
    }
    for word in EXTREME_WORDS {
        for (i, count) in of_words::<u64>(&law(0, 104), &[word], 104).into_iter().enumerate() {
            assert!(count <= n[i] && (p[i] > 0.0 || count == 0) && (p[i] < 1.0 || count == n[i]));
        }
    }
}

#[test]
fn known_values_hold() {
    let p = normalised(&TURNS, 3).repeat(2);
    let counts = values::<u64>(&Multinomial::per_row(&[12, 900, 1, 70][..], &p, 3).unwrap(), 12);
    let shares = values::<f64>(&Dirichlet::per_row(&TURNS, 3).unwrap(), 6);
    let rows = TURNS.repeat(6);
    let indices = values::<u64>(&Categorical::new(&rows, 3).unwrap(), 12);
    let of_logs = values::<u64>(&Categorical::from_logs(&rows, 3).unwrap(), 12);
    let ancestors = METHODS.map(|method| resampled(&mut Generator::new(1), &TURNS, method, 10));
    assert_eq!(counts, [2, 5, 5, 649, 33, 218, 1, 0, 0, 50, 0, 20]);
    assert_eq!(shares[..3], [0.2424163153232862, 0.36552952237382647, 0.3920541623028874]);
    assert_eq!(shares[3..], [0.46304464159271347, 0.3338881094925213, 0.2030672489147653]);
    assert_eq!(indices, [2, 2, 2, 0, 2, 0, 2, 2, 2, 0, 0, 2]);
    assert_eq!(of_logs, [2, 0, 2, 0, 2, 0, 2, 0, 2, 0, 0, 0]);
    assert_eq!(ancestors[0], [1, 2, 2, 3, 3, 3, 3, 3, 5, 5]);
    assert_eq!(ancestors[1], [1, 2, 2, 2, 3, 3, 3, 3, 5, 5]);
    assert_eq!(ancestors[2], [1, 2, 2, 3, 3, 3, 3, 5, 5, 5]);
    assert_eq!(ancestors[3], [3, 5, 3, 1, 3, 3, 5, 5, 3, 3]);
}
