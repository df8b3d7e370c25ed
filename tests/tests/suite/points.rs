//! Point sets: the same bits by any route, their balance, and their error bars.

use lanefill::prelude::*;
use lanefill::{ValueKind, math};
use lanefill_tests::case::raw;
use lanefill_tests::typed::oracle;
use lanefill_tests::{backends, law};

use crate::support::{assert_passed, has_mean, on_threads, refusal, report};

fn of(text: &str) -> PointLaw {
    PointLaw::new(&law(text)).unwrap()
}

fn rows<T: lanefill::points::PointElement>(points: &Points, law: &PointLaw, count: usize) -> Vec<T> {
    let mut out = vec![T::default(); count * points.row_len(law).unwrap()];
    points.clone().fill(law, &mut out).unwrap();
    out
}

fn sobol(dim: usize, seed: u64) -> Points {
    Points::sobol(dim, seed).unwrap()
}

fn sets(dim: usize, seed: u64) -> [Points; 4] {
    [
        Ok(sobol(dim, seed)),
        Points::latin_hypercube(dim, 1 << 33, seed),
        Points::antithetic(dim, seed),
        Points::unscrambled_sobol(dim),
    ]
    .map(Result::unwrap)
}

/// Whether each of as many equal intervals has one of the values.
fn is_stratified(u: impl ExactSizeIterator<Item = f64>) -> bool {
    let count = u.len();
    let mut cells: Vec<usize> = u.map(|u| (u * count as f64) as usize).collect();
    cells.sort_unstable();
    cells.into_iter().eq(0..count)
}

#[test]
fn a_point_depends_on_its_number_alone() {
    let mixed = PointLaw::each(&["uniform(2, 3)", "normal(1, 2)", "poisson(4)"].map(of)).unwrap();
    let texts = [
        "uniform",
        "gamma(2.5)",
        "brownian([1, 2, 2.5])",
        "multivariate-normal([1, 2], factor=[[1, 2, 3], [4, 5, 6]])",
        "copula([[1, 0.5], [0.5, 1]], [beta(2, 3), cauchy], 4)",
        "multivariate-t(4, [1, 2], [[4, 3], [3, 9]])",
    ];
    let cases = texts
        .map(of)
        .into_iter()
        .chain([mixed])
        .map(|law| (3, law))
        .chain([1, 8, 33, 64, 300].map(|dim| (dim, of("normal"))));
    for (dim, law) in cases {
        for (mut points, start) in
            sets(dim, 9).into_iter().flat_map(|set| [(set.clone(), 0), (set, (1 << 32) - 77)])
        {
            points.skip(start).and_then(|()| points.set_backend(Backend::Scalar)).unwrap();
            let (want, singles) =
                (raw(&rows::<f64>(&points, &law, 700)), raw(&rows::<f32>(&points, &law, 70)));
            for backend in backends() {
                points.set_backend(backend).unwrap();
                let (mut moving, mut got) = (points.clone(), vec![0.0_f64; want.len()]);
                got.chunks_mut(want.len() / 700 * 133).for_each(|part| moving.fill(&law, part).unwrap());
                assert!(raw(&got) == want && raw(&rows::<f32>(&points, &law, 70)) == singles, "{points:?}");
            }
        }
    }
    for (narrow, wide) in sets(2, 9).into_iter().zip(sets(50, 9)) {
        let (law, mut shared) = (of("uniform"), vec![0.0; 50 * 20_001]);
        on_threads(3, || wide.clone().par_fill(&law, &mut shared)).unwrap();
        assert!(shared == rows::<f64>(&wide, &law, 20_001));
        assert!(shared.chunks(50).flat_map(|row| &row[..2]).eq(&rows::<f64>(&narrow, &law, 20_001)));
    }
}

#[test]
fn scrambled_points_are_nets() {
    for (seed, start) in [(0, 0), (1, 1024), (2, 1 << 40)] {
        let mut points = sobol(100, seed);
        points.skip(start).unwrap();
        let (u, singles) =
            (rows::<f64>(&points, &of("uniform"), 1024), rows::<f32>(&points, &of("uniform"), 1024));
        assert!((0..100).all(|j| is_stratified(u.chunks(100).map(|row| row[j]))
            && is_stratified(singles.chunks(100).map(|row| row[j].into()))));
        for across in (0..=10).map(|bits| f64::from(1 << bits)) {
            assert!(is_stratified(u.chunks(100).map(|row| ((row[0] * across).floor() + row[1]) / across)));
        }
    }
}

#[test]
fn a_hypercube_has_a_point_in_every_stratum_and_pairs_mirror() {
    for count in [1, 2, 3, 255, 257, 1000, 65_537] {
        let points = Points::latin_hypercube(5, count as u64, 3).unwrap();
        let (u, singles) =
            (rows::<f64>(&points, &of("uniform"), count), rows::<f32>(&points, &of("uniform"), count));
        assert!((0..5).all(|j| is_stratified(u.chunks(5).map(|row| row[j]))
            && is_stratified(singles.chunks(5).map(|row| row[j].into()))));
    }
    let pairs = Points::antithetic(1, 3).unwrap();
    assert!(rows::<f64>(&pairs, &of("uniform"), 9000).chunks(2).all(|u| u[0] + u[1] == 1.0));
    assert!(rows::<f32>(&pairs, &of("uniform"), 9000).chunks(2).all(|u| u[0] + u[1] == 1.0));
    assert!(rows::<f64>(&pairs, &of("normal"), 900_000).chunks(2).all(|z| z[0] == -z[1]));
    assert!(
        rows::<f64>(&Points::unscrambled_sobol(2).unwrap(), &of("normal"), 1)
            .iter()
            .all(|z| (-8.3..-8.1).contains(z))
    );
}

#[test]
fn over_seeds_each_point_is_uniform_and_its_coordinates_are_independent() {
    let (law, small) = (of("uniform"), Points::latin_hypercube(2, 5, 0).unwrap());
    for points in [sobol(2, 0), small.clone(), Points::antithetic(2, 0).unwrap()] {
        let u: Vec<Vec<f64>> =
            (0..40_000).map(|stream| rows(&points.clone().with_stream(stream), &law, 4)).collect();
        for first in [0, 6] {
            let both: Vec<f64> = u.iter().flat_map(|u| [u[first], u[first + 1]]).collect();
            assert_passed("a point", &report(&both, oracle("uniform")));
        }
    }
    // Each of a small hypercube's orders is as likely as any other.
    let order = |stream| {
        rows::<f64>(&small.clone().with_stream(stream), &law, 5)
            .chunks(2)
            .fold(0, |code, row| 5 * code + (5.0 * row[0]) as usize)
    };
    let mut counts = std::collections::BTreeMap::new();
    (0..24_000).for_each(|stream| *counts.entry(order(stream)).or_insert(0.0) += 1.0);
    assert!(
        counts.len() == 120
            && counts.values().map(|n: &f64| (n - 200.0).powi(2) / 200.0).sum::<f64>() < 200.0
    );
    let large = rows::<f64>(&Points::latin_hypercube(4, 500_000, 0).unwrap(), &law, 500_000);
    assert_passed("a hypercube's order", &report(&large, oracle("uniform")));
}

/// The second and the fourth moments of some errors, the latter over a normal's.
fn spread(errors: impl Iterator<Item = f64>) -> (f64, f64) {
    let squares: Vec<f64> = errors.map(|error| error * error).collect();
    let summary = Moments::of(&squares);
    (summary.mean(), (summary.variance() / summary.mean().powi(2) + 1.0) / 3.0)
}

#[test]
fn the_error_falls_as_owens_does_and_is_normal() {
    let (law, set) = (of("uniform"), sobol(3, 5));
    let errors = |count: usize, integrand: fn(&[f64]) -> f64| {
        spread((0..6000).map(|stream| {
            rows::<f64>(&set.clone().with_stream(stream), &law, count).chunks(3).map(integrand).sum::<f64>()
                / count as f64
        }))
    };
    for count in [16, 256, 2048] {
        for integrand in [|u: &[f64]| u[0] - 0.5, |u: &[f64]| u[2] - 0.5] {
            let (variance, tails) = errors(count, integrand);
            let ratio = variance * 12.0 * (count as f64).powi(3);
            assert!((ratio - 1.0).abs() < 0.09 && (tails - 1.0).abs() < 0.15, "{count}: {ratio}, {tails}");
        }
    }
    let smooth = |u: &[f64]| math::exp(u[0] + u[1]) - (std::f64::consts::E - 1.0).powi(2);
    let ((few, _), (many, tails)) = (errors(64, smooth), errors(4096, smooth));
    let rate = (few / many).log2() / 12.0;
    assert!((1.38..1.5).contains(&rate) && (tails - 1.0).abs() < 0.15, "{rate}, {tails}");

    // A random linear scramble and shift of the same points has the same variance, and fails.
    let mut rng = Generator::new(5);
    let linear = |_| {
        let (columns, shift): ([u64; 8], u64) = (
            std::array::from_fn(|k| (rng.draw::<u64, _>(&Bits::new()) | 1 << 63) >> k),
            rng.draw(&Bits::new()),
        );
        (0..256)
            .map(|i| (0..8).fold(shift, |x, k| x ^ (columns[k] * (i >> k & 1))) as f64 / 2f64.powi(64) - 0.5)
            .sum::<f64>()
    };
    assert!(spread((0..6000).map(linear)).1 > 5.0);
}

#[test]
fn a_bridge_has_the_covariance_of_brownian_motion_and_the_largest_variances_first() {
    for times in [
        (1..=7).map(f64::from).collect(),
        (1..=250).map(f64::from).collect(),
        vec![0.0, 0.01, 0.5, 0.5, 0.6, 9.0, 100.0],
    ] {
        let (dim, path) = (times.len(), PointLaw::new(&Brownian::new(&times).unwrap()).unwrap());
        let (z, w) = (
            rows::<f64>(&sobol(dim, 1), &of("normal"), 1 << 13),
            rows::<f64>(&sobol(dim, 1), &path, 1 << 13),
        );
        assert!(z.chunks(dim).zip(w.chunks(dim)).all(|(z, w)| w[dim - 1] == z[0] * times[dim - 1].sqrt()));
        for (i, j) in (0..dim).step_by(dim / 7).flat_map(|i| [(i, i), (i, dim - 1), (i / 2, i)]) {
            let covariance = w.chunks(dim).map(|w| w[i] * w[j]).sum::<f64>() / 8192.0;
            assert!(
                (covariance - times[i]).abs() <= 0.02 * (times[i] * times[j]).sqrt(),
                "{i}, {j}: {covariance}"
            );
        }
        // A simulation's steps are that path's increments.
        let times: Vec<f64> = times.iter().zip(1..).map(|(t, i)| t + f64::from(i)).collect();
        let (mut points, mut ends) = (sobol(dim, 1), vec![0.0; 1000]);
        let length = |k: usize| times[k] - if k == 0 { 0.0 } else { times[k - 1] };
        let paths = points.paths(1000, dim).starting_at(3).times(&times).draws(Normal::default());
        paths
            .run([0.0; 2], |[w, sum], z, k| [w + z * length(k).sqrt(), sum + w])
            .fill(&mut ends, |[w, sum]| w + sum)
            .unwrap();
        let w = rows::<f64>(&sobol(dim, 1), &PointLaw::new(&Brownian::new(&times).unwrap()).unwrap(), 1003);
        assert!(
            ends.iter().zip(w.chunks(dim).skip(3)).all(|(end, w)| (end - w.iter().sum::<f64>()).abs() < 1e-9)
        );
    }
}

#[test]
fn laws_of_rows_take_points() {
    let given = of("multivariate-normal([1, 2], factor=[[0, 2, 0], [3, 0, 1]])");
    let (z, x) = (rows::<f64>(&sobol(3, 1), &of("normal"), 64), rows::<f64>(&sobol(3, 1), &given, 64));
    assert!(
        z.chunks(3)
            .zip(x.chunks(2))
            .all(|(z, x)| (x[0] - 1.0 - 2.0 * z[1]).abs() + (x[1] - 2.0 - 3.0 * z[0] - z[2]).abs() < 1e-14)
    );
    let x = rows::<f64>(&sobol(3, 1), &of("copula([[1, 0.6], [0.6, 1]], [uniform, uniform], 4)"), 1 << 20);
    assert!(has_mean(x.chunks(2).map(|u| f64::from(u[0].min(u[1]) > 0.99)), 0.003_501_6));
    assert_eq!(of("poisson(3)").kind(), ValueKind::Integer);
}

#[test]
fn intervals_cover_the_truth_95_times_in_100() {
    let run = |points: &mut Points| {
        let draws = (Normal::new(0.0, 0.3).unwrap(), draw_as::<f32, _>(Uniform::default()));
        points
            .paths(128, 4)
            .draws(draws)
            .run(0.0, |x, (z, u), _| x + z + f64::from(u) - 0.5)
            .moments(math::exp)
            .unwrap()
    };
    let truth = (0.045f64.exp() * 2.0 * 0.5f64.sinh()).powi(4);
    for (points, quantile) in [
        (sobol(8, 1), 2.131),
        (Points::latin_hypercube(8, 128, 1).unwrap(), 2.131),
        (Points::antithetic(8, 1).unwrap(), 1.998),
    ] {
        let results = (0..600).map(|stream| run(&mut points.clone().with_stream(stream)));
        let covered = results
            .filter(|result| (result.mean() - truth).abs() < quantile * result.standard_error())
            .count();
        assert!((535..=592).contains(&covered), "{points:?}: {covered} of 600");
    }
}

#[test]
fn a_simulation_has_the_same_bits_everywhere() {
    for points in &sets(30, 4)[..3] {
        let run = |backend, threads| {
            let (mut points, pair) =
                (points.clone(), law("copula([[1, 0.5], [0.5, 1]], [gamma(2), normal], 5)"));
            let draws = (Normal::default(), Poisson::new(2.0).unwrap(), draw_as::<[f64; 2], _>(pair));
            points.set_backend(backend).unwrap();
            let paths = points.paths(3000, 6).starting_at(10).replicates(2).draws(draws);
            on_threads(threads, || {
                paths.run(0.0, |x, (z, n, [g, y]), _| x + z * n as f64 + g * y).moments(|x| x).unwrap()
            })
        };
        assert!(backends().into_iter().all(|backend| run(backend, 3) == run(Backend::Scalar, 1)));
    }
}

#[test]
fn mistakes_name_their_cause_and_move_nothing() {
    let (mut points, mut out) = (sobol(2, 1), [7.0_f64; 6]);
    refusal(Points::sobol(21_202, 1), "21201");
    refusal(Points::latin_hypercube(1, 0, 1), "count");
    refusal(PointLaw::new(&law("dirichlet([1, 2])")), "laws of rows");
    refusal(PointLaw::each(&[of("normal"), PointLaw::each(&[of("normal")]).unwrap()]), "index 1");
    refusal(Brownian::new(&[1.0, 0.5]), "in order");
    refusal(points.fill(&of("brownian([1, 2, 3])"), &mut out), "dimension 3");
    refusal(points.fill(&of("normal"), &mut [0_i64; 2]), "cannot fill i64");
    let walk = |points: &mut Points, count, steps| {
        points.paths(count, steps).draws(Uniform::default()).run(0.0, |x, u, _| x + u).moments(|x| x)
    };
    refusal(walk(&mut points, 8, 3), "dimension 3");
    refusal(walk(&mut Points::unscrambled_sobol(2).unwrap(), 8, 2), "no standard error");
    refusal(walk(&mut Points::antithetic(2, 1).unwrap(), 7, 2), "whole pairs");
    points.skip((1 << 52) - 2).unwrap();
    refusal(points.fill(&of("normal"), &mut out), "last point");
    refusal(walk(&mut points, 3, 2), "last point");
    assert!(
        out == [7.0; 6] && points.fill(&of("normal"), &mut out[..4]).is_ok() && points.position() == 1 << 52
    );
}
