//! A parameter for each element.

use lanefill::ErrorKind;
use lanefill::prelude::*;
use lanefill_tests::case::{Number, raw};
use lanefill_tests::typed::{PER_ELEMENT, oracle};
use lanefill_tests::{backends, generator, per_element};
use rand::RngExt;

use crate::support::{assert_passed, choices, on_threads, refusal, report, values};

fn text(name: &str, row: &[f64]) -> String {
    format!("{name}({})", row.iter().map(|x| format!("{x:e}")).collect::<Vec<_>>().join(", "))
}

#[test]
fn each_element_follows_its_own_law() {
    for &(name, rows) in PER_ELEMENT {
        let len = 1_000_000 * rows.len();
        let doubles = per_element!(name, rows, 0..len, |law, Own| values::<f64>(&law, len)).unwrap();
        let own = per_element!(name, rows, 0..len, |law, Own| raw(&values::<Own>(&law, len))).unwrap();
        let is_count = ["bernoulli", "poisson", "binomial"].contains(&name);
        assert!(!is_count || own.iter().zip(&doubles).all(|(&k, &x)| k as f64 == x));
        for (i, row) in rows.iter().enumerate() {
            let text = text(name, row);
            let doubles: Vec<f64> = doubles[i..].iter().step_by(rows.len()).copied().collect();
            assert_passed(&text, &report(&doubles, oracle(&text)));
            if !is_count {
                let singles: Vec<f32> =
                    own[i..].iter().step_by(rows.len()).map(|&x| f32::cooked(x)).collect();
                assert_passed(&text, &report(&singles, oracle(&text)));
            }
        }
    }
}

#[test]
fn each_element_is_the_plain_laws_value_at_its_place() {
    const LEN: usize = 3000;
    for &(name, rows) in PER_ELEMENT.iter().filter(|(name, _)| !["poisson", "binomial"].contains(name)) {
        let doubles = per_element!(name, rows, 0..LEN, |law, Own| raw(&values::<f64>(&law, LEN))).unwrap();
        let own = per_element!(name, rows, 0..LEN, |law, Own| raw(&values::<Own>(&law, LEN))).unwrap();
        for (i, row) in rows.iter().enumerate() {
            let plain = lanefill_tests::law(&text(name, row));
            let pick = |all: &[u64]| all[i..].iter().step_by(rows.len()).copied().collect::<Vec<_>>();
            assert_eq!(pick(&doubles), pick(&raw(&values::<f64>(&plain, LEN))), "{name}{row:?}");
            if name != "bernoulli" {
                assert_eq!(pick(&own), pick(&raw(&values::<f32>(&plain, LEN))), "{name}{row:?} in f32");
            }
        }
    }
}

/// The next values in one element type or the other, filled in parallel if there are enough.
fn next(rng: &mut Generator, index: usize, elements: std::ops::Range<usize>, double: bool) -> Vec<u64> {
    fn fill<T: Number>(rng: &mut Generator, law: &impl Sample<T>, len: usize) -> Vec<u64> {
        let mut out = vec![T::default(); len];
        match &mut out[..] {
            [only] => *only = rng.try_draw(law).unwrap(),
            out => rng.try_par_fill(law, out).unwrap(),
        }
        raw(&out)
    }
    let ((name, rows), len) = (PER_ELEMENT[index], elements.len());
    per_element!(name, rows, elements.clone(), |law, Own| {
        if double { fill::<f64>(rng, &law, len) } else { fill::<Own>(rng, &law, len) }
    })
    .unwrap()
}

#[test]
fn splits_backends_and_threads_change_nothing() {
    let (mut choose, total) = (choices(), 150_001);
    for (index, double) in (0..PER_ELEMENT.len()).flat_map(|index| [(index, true), (index, false)]) {
        let mut reference = generator(1, Backend::Scalar);
        let want = on_threads(1, || next(&mut reference, index, 0..total, double));
        for backend in backends() {
            let (mut rng, mut got) = (generator(1, backend), Vec::new());
            while got.len() < total {
                let most = if got.len() > 20_000 { total } else { [2, 50, 3000][choose.random_range(0..3)] };
                let elements = got.len()..(got.len() + choose.random_range(most / 2..=most)).min(total);
                got.extend(on_threads(choose.random_range(1..=8), || {
                    next(&mut rng, index, elements, double)
                }));
            }
            assert!(got == want && rng == reference, "{} on {backend}", PER_ELEMENT[index].0);
        }
    }
}

#[test]
fn a_bad_element_is_reported_with_its_index() {
    for &(name, rows) in PER_ELEMENT {
        for column in usize::from(name == "binomial")..rows[0].len() {
            let mut rows = vec![rows[0].to_vec(); 1000];
            rows[777][column] = f64::NAN;
            assert_eq!(
                refusal(per_element!(name, rows, 0..1000, |_law, Own| ()), "index 777").index(),
                Some(777)
            );
        }
    }
    refusal(Binomial::per_element(&[5, u64::MAX], 0.5), "index 1");
}

#[test]
fn a_wrong_length_changes_nothing() {
    refusal(Normal::per_element(&[0.0; 3], &[1.0; 4]), "sd has 4 elements");
    let (mut rng, mut out) = (Generator::new(1), [7.0_f64; 4]);
    let error = refusal(rng.fill(&Normal::per_element(&[0.0; 3], 1.0).unwrap(), &mut out), "3 elements");
    refusal(rng.fill(&Sphere::new(3).unwrap(), &mut out), "rows of 3");
    assert_eq!((error.kind(), out, rng), (ErrorKind::Length, [7.0; 4], Generator::new(1)));
}
