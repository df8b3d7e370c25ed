//! One seed, one answer: every backend, split, skip and thread count against the scalar reference.

use lanefill::prelude::*;

use lanefill_tests::case::{Case, Way};
use lanefill_tests::{answers, backends, generator, law};
use rand::RngExt;

use crate::support::{choices, on_threads};

#[track_caller]
fn assert_same(got: &[u64], want: &[u64], what: std::fmt::Arguments<'_>) {
    let first = got.iter().zip(want).position(|(got, want)| got != want);
    assert!(got.len() == want.len() && first.is_none(), "{what}: differs at {first:?}");
}

/// A run of fills, single draws and skips of random sizes equals one fill of the reference.
#[test]
fn any_sequence_of_calls_equals_one_reference_fill() {
    let (mut choose, backends) = (choices(), backends());
    for case in Case::all() {
        let (seed, total) = (choose.random(), 12_000 / case.dim);
        let mut reference = generator(seed, Backend::Scalar);
        let want = case.fill(&mut reference, total);
        for &backend in backends.iter().cycle().take(3 * backends.len()) {
            let (mut rng, mut done) = (generator(seed, backend), 0);
            while done < total {
                let most = [3, 40, 300, 3000, 10_000][choose.random_range(0..5)];
                let count = choose.random_range(0..=most).min(total - done);
                let way = match choose.random_range(0..6) {
                    0 => None,
                    1 if count <= 300 => Some(Way::Singly),
                    _ => Some(Way::Fill(choose.random_range(0..16))),
                };
                match way {
                    None => (case.skip)(&mut rng, count as u64),
                    Some(way) => assert_same(
                        &(case.draws)(&mut rng, count, way),
                        &want[done * case.dim..][..count * case.dim],
                        format_args!("{case} on {backend}, {count} from {done}"),
                    ),
                }
                done += count;
            }
            assert_eq!(rng, reference, "{case} on {backend}");
        }
    }
}

#[test]
fn every_length_is_a_prefix_of_the_long_fill() {
    let texts = ["uniform", "normal", "normal(method=polar)", "exponential", "gamma(0.5)", "poisson(3000)"];
    for case in texts.into_iter().flat_map(|text| Case::of(text, &law(text))) {
        let want = case.fill(&mut generator(1, Backend::Scalar), 8300);
        for backend in backends().into_iter().skip(1) {
            let start = generator(1, backend);
            let lengths = if backend == Backend::Portable { 0..300 } else { 0..2200 };
            for len in lengths.chain(4060..4140).chain(8180..8260) {
                let got = (case.draws)(&mut start.clone(), len, Way::Fill(len / 32 % 16));
                assert_same(&got, &want[..len], format_args!("{case} on {backend}, {len} values"));
            }
        }
    }
}

#[test]
fn parallel_fills_equal_serial_ones() {
    let mut choose = choices();
    for (i, case) in Case::all().iter().enumerate() {
        let (mut serial, count) =
            (Generator::new(choose.random()), choose.random_range(66_000..200_000) / case.dim);
        case.fill(&mut serial, choose.random_range(0..4));
        let mut parallel = serial.clone();
        let got = on_threads(1 + i / 2 % 8, || (case.draws)(&mut parallel, count, Way::Parallel));
        assert_same(&got, &case.fill(&mut serial, count), format_args!("{case}"));
        assert_eq!(parallel, serial, "{case}");
    }
}

#[test]
fn another_generator_with_the_same_words_gives_the_same_values() {
    for case in Case::all() {
        let got = (case.draws)(&mut Generator::new(0), 2501, Way::From(&mut Generator::new(5)));
        assert_same(&got, &case.fill(&mut Generator::new(5), 2501), format_args!("{case}"));
    }
}

#[test]
fn rows_wider_than_a_block_equal_the_reference() {
    let wide = Dirichlet::new(&[0.7; 5003]).unwrap().into();
    let trials = Multinomial::new(100_000, &[1.0 / 1500.0; 1500]).unwrap().into();
    let identity: Vec<Vec<f64>> = (0..1030).map(|i| vec![f64::from(i % 7), 1.0]).collect();
    let normal = MultivariateNormal::with_factor(&[0.0; 1030], &identity).unwrap().into();
    for case in
        [wide, trials, normal, law("sphere(70001)")].iter().flat_map(|law| Case::of("a wide law", law))
    {
        let want = case.fill(&mut generator(1, Backend::Scalar), 3);
        for backend in backends() {
            assert_same(
                &case.fill(&mut generator(1, backend), 3),
                &want,
                format_args!("{case} on {backend}"),
            );
        }
    }
}

#[test]
fn every_backend_gives_the_known_answers() {
    backends().into_iter().for_each(|backend| assert!(answers::check(backend) > 0));
}
