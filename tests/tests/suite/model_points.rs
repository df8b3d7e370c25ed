//! Models on point sets: which draws take coordinates, the gain, no bias, and the same bits by any route.

use lanefill::model::Model;
use lanefill::points::PointElement;
use lanefill::prelude::*;
use lanefill::{ErrorKind, numpy};
use lanefill_tests::{backends, law};

use crate::support::{has_mean, on_threads, refusal};

const SOURCE: &str = "
import math
import numpy as np

def asian(rng, steps=64):
    log, total = 0.0, 0.0
    for _ in range(steps):
        log += rng.normal(0.01 / steps, 0.2 / math.sqrt(steps))
        total += log
    return max(math.exp(total / steps) - 1, 0.0)

def walk(rng, steps=16):
    x = 0.0
    for _ in range(steps):
        x += rng.standard_normal()
    return x

def two_walks(rng):
    x, y = 0.0, 0.0
    for _ in range(8):
        x += rng.standard_normal()
        y += rng.standard_normal()
    return x, y

def walk_in_a_plane(rng):
    x = np.zeros(2)
    for _ in range(8):
        x = x + rng.standard_normal(2)
    return x

def claims(rng):
    total = 0.0
    for _ in range(rng.poisson(3.0)):
        total += rng.standard_exponential()
    return total

def mixed(rng):
    size = rng.gamma(2.5)
    x, jumps = 0.0, 0.0
    for _ in range(6):
        x += rng.standard_normal()
        if rng.random() < 0.25:
            jumps += rng.standard_exponential()
    tries = 1
    while rng.random() < 0.5:
        tries += 1
    count = rng.poisson(size)
    return size, x * x, jumps, tries, count * size, x * x * size * tries

def knocked_out(rng):
    start = rng.random()
    for _ in range(4):
        if rng.standard_normal() > 0:
            return 0.0
    return start + rng.random()

def skipping(rng):
    total = 0.0
    for _ in range(5):
        if rng.random() < 0.5:
            continue
        total += rng.standard_exponential()
    return total + rng.standard_normal()

def every_other(rng):
    total = 0.0
    for step in range(100):
        if step % 2 == 0:
            total += rng.poisson(step % 4 + 1)
    return total

def many_tables(rng):
    total = 0.0
    for step in range(140):
        total += rng.bernoulli((step + 1) / 141)
    return total

def singles(rng):
    return rng.random(), rng.standard_normal(), rng.standard_exponential(), rng.poisson(4.0), rng.gamma(2.5)

def root(rng):
    return math.sqrt(rng.random() - 0.001)

def negative_rate(rng):
    rate = 3.0
    for _ in range(100):
        rate -= 1
    return rng.poisson(rate)
";

fn model(function: &str) -> Model {
    Model::new(SOURCE, Some(function)).unwrap()
}

fn rows<T: PointElement>(points: &Points, law: &PointLaw, count: usize) -> Vec<T> {
    let mut out = vec![T::default(); count * points.row_len(law).unwrap()];
    points.clone().fill(law, &mut out).unwrap();
    out
}

fn paths(points: &Points, model: &Model, count: usize) -> Vec<f64> {
    rows(points, &PointLaw::new(model).unwrap(), count)
}

fn sobol(dim: usize, seed: u64) -> Points {
    Points::sobol(dim, seed).unwrap()
}

fn random_sets(dim: usize, count: u64, seed: u64) -> [Points; 3] {
    [Points::sobol(dim, seed), Points::latin_hypercube(dim, count, seed), Points::antithetic(dim, seed)]
        .map(Result::unwrap)
}

/// Requires the mean of each column, over independent replicates of a set, to agree with the truth.
#[track_caller]
fn assert_unbiased(points: &Points, model: &Model, count: usize, truths: &[f64]) {
    let replicates: Vec<_> =
        (0..40).map(|stream| paths(&points.clone().with_stream(stream), model, count)).collect();
    for (column, &truth) in truths.iter().enumerate() {
        let mean = |rows: &Vec<f64>| rows[column..].iter().step_by(truths.len()).sum::<f64>() / count as f64;
        let what = format!("{} in {} dimensions, column {column}", model.name(), points.dim());
        assert!(has_mean(replicates.iter().map(mean), truth), "{what}");
    }
}

#[test]
fn only_the_draws_that_every_path_makes_alike_take_coordinates() {
    let expected = [
        ("asian", 64),
        ("two_walks", 16),
        ("walk_in_a_plane", 16),
        ("claims", 1),
        ("mixed", 13),
        ("knocked_out", 1),
        ("skipping", 6),
        ("every_other", 50),
        ("many_tables", 128),
        ("singles", 5),
    ];
    for (function, coordinates) in expected {
        assert_eq!(model(function).coordinates().unwrap(), coordinates, "{function}");
    }
}

#[test]
fn a_single_draw_is_the_quantile_of_its_coordinate() {
    let texts = ["uniform", "normal", "exponential", "poisson(4)", "gamma(2.5)"];
    let list = PointLaw::of_list(&texts.map(law)).unwrap();
    for points in random_sets(5, 100, 3).into_iter().chain(Points::unscrambled_sobol(5)) {
        assert_eq!(paths(&points, &model("singles"), 100), rows::<f64>(&points, &list, 100));
    }
}

#[test]
fn each_of_numpys_methods_keeps_its_law() {
    for method in numpy::methods::ALL {
        let arguments = match method.name {
            "truncated_normal" => "1.0, 2.0, 0.0, 3.0",
            "triangular" => "1.0, 2.0, 5.0",
            "hypergeometric" => "7, 9, 5",
            "binomial" | "negative_binomial" => "7, 0.3",
            "bernoulli" | "geometric" | "logseries" => "0.3",
            _ => &["2.5", "3.5", "1.5"][..method.parameters.len()].join(", "),
        };
        let source = format!("def one(rng):\n    return rng.{}({arguments})\n", method.name);
        let one = Model::new(&source, None).unwrap();
        assert_eq!(one.coordinates().unwrap(), 1, "{}", method.name);
        let on_points = paths(&sobol(1, 1), &one, 4096);
        let mut drawn = vec![0.0_f64; 4096];
        Generator::new(1).try_fill(&one, &mut drawn).unwrap();
        for &x in &on_points[..16] {
            let share = |values: &[f64]| values.iter().filter(|&&value| value <= x).count() as f64 / 4096.0;
            // Five standard errors of a share of 4,096 random draws are at most 0.04.
            assert!((share(&on_points) - share(&drawn)).abs() < 0.04, "{} at {x}", method.name);
        }
    }
}

#[test]
fn the_first_coordinates_settle_the_ends_of_the_walks() {
    let normals: Vec<f64> = rows(&sobol(2, 5), &PointLaw::new(&law("normal")).unwrap(), 64);
    for function in ["two_walks", "walk_in_a_plane"] {
        for dim in [2, 16, 40] {
            let ends = paths(&sobol(dim, 5), &model(function), 64);
            let are_close = ends.iter().zip(&normals).all(|(end, z)| (end - 8_f64.sqrt() * z).abs() < 1e-12);
            assert!(are_close, "{function} in {dim} dimensions");
        }
    }
}

#[test]
fn a_geometric_asian_option_gains_on_random_draws() {
    let steps = 64.0_f64;
    let mean = 0.01 * (steps + 1.0) / (2.0 * steps);
    let variance = 0.04 * (steps + 1.0) * (2.0 * steps + 1.0) / (6.0 * steps * steps);
    let below = |x: f64| libm::erfc(-x / (2.0 * variance).sqrt()) / 2.0;
    let price = (mean + variance / 2.0).exp() * below(mean + variance) - below(mean);
    let asian = model("asian");
    for seed in 0..4 {
        let payoffs = Moments::of(&paths(&sobol(64, seed), &asian, 4096));
        // That standard error is the one of as many random paths.
        assert!((payoffs.mean() - price).abs() < payoffs.standard_error() / 10.0, "seed {seed}");
    }
    assert_unbiased(&sobol(3, 1), &asian, 128, &[price]);
}

#[test]
fn estimates_are_unbiased_in_any_dimension() {
    let cases: [(Model, &[f64]); 4] = [
        (model("mixed"), &[2.5, 6.0, 1.5, 2.0, 8.75, 30.0]),
        (model("claims"), &[3.0]),
        (model("knocked_out"), &[1.0 / 16.0]),
        (model("skipping"), &[2.5]),
    ];
    for (model, truths) in &cases {
        for points in [1, 4, 50].into_iter().flat_map(|dim| random_sets(dim, 128, 7)) {
            assert_unbiased(&points, model, 128, truths);
        }
    }
    assert_unbiased(&sobol(20, 7), &model("every_other"), 16, &[100.0]);
    assert_unbiased(&sobol(200, 7), &model("many_tables"), 16, &[70.0]);
}

#[test]
fn draws_past_the_most_coordinates_take_random_words() {
    let walk = model("walk").given("steps", 8192_i64).unwrap();
    assert_eq!(walk.coordinates().unwrap(), 4096);
    let ends = paths(&sobol(8, 1), &walk, 512);
    assert!(has_mean(ends.iter().map(|end| end * end), 8192.0));
    // Counting all of these steps would take days.
    assert_eq!(model("walk").given("steps", 1_i64 << 45).unwrap().coordinates().unwrap(), 4096);
}

#[test]
fn a_path_depends_on_the_number_of_its_point_alone() {
    let mixed = model("mixed");
    let typed = PointLaw::new(&mixed).unwrap();
    let any = PointLaw::new(&AnyLaw::try_from(mixed).unwrap()).unwrap();
    for points in random_sets(9, 1 << 33, 2).into_iter().chain(Points::unscrambled_sobol(9)) {
        let whole: Vec<f64> = rows(&points, &typed, 1100);
        assert_eq!(whole.len(), 6 * 1100);
        for backend in backends() {
            let mut points = points.clone();
            points.set_backend(backend).unwrap();
            let mut out = vec![0.0_f64; whole.len()];
            let (head, tail) = out.split_at_mut(6 * 37);
            points.fill(&any, head).unwrap();
            on_threads(3, || points.par_fill(&any, tail)).unwrap();
            assert!(out == whole && points.position() == 1100, "{backend:?}");
        }
        let mut shard = points.clone();
        shard.skip(1001).unwrap();
        let rounded: Vec<f32> = whole[6 * 1001..].iter().map(|&x| x as f32).collect();
        assert_eq!(rows::<f32>(&shard, &typed, 99), rounded);
    }
}

#[test]
fn an_error_names_the_least_point_that_fails() {
    let uniforms: Vec<f64> = rows(&sobol(1, 4), &PointLaw::new(&law("uniform")).unwrap(), 8192);
    let least = (1500..).find(|&point| uniforms[point] < 0.001).unwrap();
    let root = PointLaw::new(&model("root")).unwrap();
    for threads in [1, 3] {
        let mut points = sobol(1, 4);
        points.skip(1500).unwrap();
        let outcome = on_threads(threads, || points.par_fill(&root, &mut vec![0.0_f64; 6000]));
        assert_eq!(refusal(outcome, "math.sqrt(rng.random() - 0.001)").index(), Some(least));
        assert_eq!(points.position(), 1500);
    }
}

#[test]
fn a_bad_parameter_fails_on_points_too() {
    let outcome = Model::new(SOURCE, Some("negative_rate"))
        .and_then(|model| sobol(1, 1).fill(&PointLaw::new(&model)?, &mut [0.0_f64; 4]));
    refusal(outcome, "rng.poisson(rate)");
}

#[test]
fn misuse_is_refused() {
    let pair = PointLaw::new(&model("two_walks")).unwrap();
    assert_eq!(pair.coordinates(), None);
    assert_eq!(sobol(3, 1).fill(&pair, &mut [0.0_f64; 3]).unwrap_err().kind(), ErrorKind::Length);
    assert_eq!(sobol(3, 1).fill(&pair, &mut [0_i64; 2]).unwrap_err().kind(), ErrorKind::ElementType);
    refusal(PointLaw::each([&PointLaw::new(&law("normal")).unwrap(), &pair]), "laws[1]");
    let unset = Model::new("def f(rng, scale):\n    return scale * rng.random()\n", None).unwrap();
    refusal(PointLaw::new(&unset), "scale");
}
