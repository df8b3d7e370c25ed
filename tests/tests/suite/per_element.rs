//! A parameter for each element.

use std::ops::Range;

use lanefill::prelude::*;
use lanefill::registry::{self, AnyParam, LawSpec};
use lanefill::{ErrorKind, ValueKind};
use lanefill_compare::Oracle;
use lanefill_tests::case::{Number, raw};
use lanefill_tests::elements::{Elements, listed, pinned};
use lanefill_tests::{backends, generator};
use rand::RngExt;

use crate::support::{assert_passed, choices, of_words, on_threads, refusal, report, values};

fn every<T: Copy>(all: &[T], first: usize, step: usize) -> Vec<T> {
    all[first..].iter().step_by(step).copied().collect()
}

#[test]
fn every_law_of_one_dimension_has_the_form() {
    for law in registry::laws().iter().filter(|law| !law.is_vector()) {
        assert_eq!(
            law.has_per_element(),
            !["bits", "discrete", "mixture", "compound", "truncated"].contains(&law.name()),
            "{law}"
        );
    }
}

#[test]
fn each_element_follows_its_own_law() {
    for laws in pinned() {
        let len = 1_000_000 * laws.len();
        let all = values::<f64>(&Elements::new(&laws, 0..len).law().unwrap(), len);
        for (i, spec) in laws.iter().enumerate() {
            assert_passed(&spec.to_string(), &report(&every(&all, i, laws.len()), Oracle::of(spec).unwrap()));
        }
    }
}

#[test]
fn each_element_is_the_plain_laws_value_at_its_place() {
    const LEN: usize = 20_000;
    for laws in listed() {
        let elements = Elements::new(&laws, 0..LEN);
        let law = elements.law().unwrap();
        let doubles = raw(&values::<f64>(&law, LEN));
        for (i, spec) in laws.iter().enumerate() {
            let plain = spec.build().unwrap();
            assert!(
                every(&doubles, i, laws.len()) == every(&raw(&values::<f64>(&plain, LEN)), i, laws.len()),
                "{spec}"
            );
            if law.kind() == ValueKind::Integer {
                let [got, want] =
                    [values::<i64>(&law, LEN), values(&plain, LEN)].map(|all| every(&all, i, laws.len()));
                assert!(got == want, "{spec}");
                continue;
            }
            // These scale a standard value that is already rounded.
            let is_rescaled = ["laplace", "logistic", "gumbel", "rayleigh"].contains(&spec.info().name());
            let [got, want] =
                [values::<f32>(&law, LEN), values(&plain, LEN)].map(|all| every(&all, i, laws.len()));
            for (got, want) in got.into_iter().zip(want) {
                let is_near = is_rescaled && (got - want).abs() <= 2.0 * f32::EPSILON * (want.abs() + 1.0);
                assert!(got == want || is_near, "{spec} in f32: {got} for {want}");
            }
        }
    }
}

/// The next values in one element type or the other, filled in parallel if there are enough.
fn next(rng: &mut Generator, laws: &[LawSpec], elements: Range<usize>, double: bool) -> Vec<u64> {
    fn fill<T: Number>(rng: &mut Generator, law: &impl Sample<T>, len: usize) -> Vec<u64> {
        let mut out = vec![T::default(); len];
        match &mut out[..] {
            [only] => *only = rng.try_draw(law).unwrap(),
            out => rng.try_par_fill(law, out).unwrap(),
        }
        raw(&out)
    }
    let (len, elements) = (elements.len(), Elements::new(laws, elements));
    match elements.law().unwrap() {
        law if double => fill::<f64>(rng, &law, len),
        law if law.kind() == ValueKind::Real => fill::<f32>(rng, &law, len),
        law => fill::<i64>(rng, &law, len),
    }
}

#[test]
fn splits_backends_and_threads_change_nothing() {
    let (mut choose, total) = (choices(), 100_001);
    for (laws, double) in listed().iter().flat_map(|laws| [(laws, true), (laws, false)]) {
        let mut reference = generator(1, Backend::Scalar);
        let want = on_threads(1, || next(&mut reference, laws, 0..total, double));
        for backend in backends() {
            let (mut rng, mut got) = (generator(1, backend), Vec::new());
            while got.len() < total {
                let most = if got.len() > 20_000 { total } else { [2, 50, 3000][choose.random_range(0..3)] };
                let elements = got.len()..(got.len() + choose.random_range(most / 2..=most)).min(total);
                got.extend(on_threads(choose.random_range(1..=8), || next(&mut rng, laws, elements, double)));
            }
            assert!(got == want && rng == reference, "{} on {backend}", laws[0].info());
        }
    }
}

#[test]
fn narrow_integers_are_the_plain_laws_too() {
    const LEN: usize = 5001;
    let ranges = [(1, 6), (7, 8_000_000), (0, 2_863_311_530), (0, u32::MAX), (9, 9)];
    let (min, max): (Vec<u32>, Vec<u32>) = ranges.into_iter().cycle().take(LEN).unzip();
    let (law, words) = (Integers::per_element(&min, &max).unwrap(), values::<u64>(&Bits::new(), LEN));
    let all = values::<u32>(&law, LEN);
    for (i, (min, max)) in ranges.into_iter().enumerate() {
        assert_eq!(every(&all, i, 5), every(&values::<u32>(&Integers::new(min, max).unwrap(), LEN), i, 5));
    }
    assert_eq!(of_words::<u32>(&law, &words, LEN - 1), all[..LEN - 1]);
    assert_eq!(
        values::<i32>(&Integers::per_element(-9, &[9; 99]).unwrap(), 99),
        values::<i32>(&Integers::new(-9, 9).unwrap(), 99)
    );
    assert_eq!(refusal(Integers::per_element(3_u64, &[4, 2]), "min must be at most max").index(), Some(1));
}

/// Requires each row of a per-element law to be the one that its own law has at that place.
fn assert_rows<L: Sample<f64>>(
    law: &(impl Sample<f64> + Sync),
    [rows, dim]: [usize; 2],
    own: impl Fn(usize) -> L,
) {
    let (mut rng, mut want) = (Generator::new(1), vec![0.0; rows * dim]);
    want.chunks_mut(dim).enumerate().for_each(|(i, row)| rng.try_fill(&own(i), row).unwrap());
    for backend in backends() {
        let mut got = vec![0.0; rows * dim];
        on_threads(3, || generator(1, backend).try_par_fill(law, &mut got).unwrap());
        assert!(got == want, "{dim} coordinates on {backend}");
    }
    refusal(rng.try_fill(law, &mut want[dim..]), &format!("for {rows} rows"));
}

#[test]
fn rows_take_their_own_totals_and_means() {
    const ROWS: usize = 40_003;
    let (p, totals) = ([0.2, 0.0, 0.7, 0.1], (0..ROWS as u64).map(|i| i * i % 301).collect::<Vec<_>>());
    assert_rows(&Multinomial::per_element(&totals, &p).unwrap(), [ROWS, 4], |i| {
        Multinomial::new(totals[i], &p).unwrap()
    });
    for dim in [1, 2, 3, 9] {
        let factor: Vec<[f64; 2]> = (0..dim).map(|i| [1.0, i as f64]).collect();
        let (means, plain) = (values::<f64>(&Uniform::default(), ROWS * dim), |mean: &[f64]| {
            MultivariateNormal::with_factor(mean, &factor).unwrap()
        });
        assert_rows(&plain(&vec![5.0; dim]).with_means(&means).unwrap(), [ROWS, dim], |i| {
            plain(&means[i * dim..][..dim])
        });
    }
    let plane = MultivariateNormal::new(&[0.0; 2], &[[1.0, 0.0], [0.0, 1.0]]).unwrap();
    refusal(plane.with_means(&[0.0; 3]), "rows of 2");
    refusal(plane.with_means(&[0.0, f64::NAN]), "index 1");
}

#[test]
fn a_bad_element_is_reported_with_its_index() {
    for laws in listed() {
        for k in 0..laws[0].parameters().count() {
            let mut elements = Elements::new(&laws[..1], 0..1000);
            match &mut elements.columns[k] {
                (wholes, reals) if wholes.is_empty() => reals[777] = f64::NAN,
                (wholes, _) => {
                    wholes[777] = if laws[0].info().name() == "integers" && k == 0 { 99 } else { -1 }
                }
            }
            assert_eq!(refusal(elements.law(), "index 777").index(), Some(777));
        }
    }
    refusal(Binomial::per_element(&[5, u64::MAX], 0.5), "index 1");
}

#[test]
fn parameters_by_name_must_fit_the_law() {
    let (real, whole) = (AnyParam::Reals(Param::Same(0.5)), AnyParam::Integers(Param::Same(-2)));
    for (name, given, cause) in [
        ("dirichlet", &[real][..], "no parameter for each element"),
        ("beta", &[real], "b needs a value"),
        ("gamma", &[real; 3], "takes 2 parameters"),
        ("gamma", &[whole], "shape must be real numbers"),
        ("binomial", &[real, real], "n must be integers"),
        ("binomial", &[whole, real], "binomial: n must be at least 0, got -2"),
    ] {
        refusal(registry::find(name).unwrap().per_element(given), cause);
    }
}

#[test]
fn a_wrong_length_changes_nothing() {
    refusal(Normal::per_element(&[0.0; 3], &[1.0; 4]), "sd has 4 elements");
    let (mut rng, mut out) = (Generator::new(1), [7.0_f64; 4]);
    let error = refusal(rng.fill(&Normal::per_element(&[0.0; 3], 1.0).unwrap(), &mut out), "3 elements");
    refusal(rng.fill(&Sphere::new(3).unwrap(), &mut out), "rows of 3");
    assert_eq!((error.kind(), out, rng), (ErrorKind::Length, [7.0; 4], Generator::new(1)));
}
