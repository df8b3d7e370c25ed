//! Models that fail or are refused.

use lanefill::model::Model;
use lanefill::prelude::*;
use lanefill::{Error, ErrorKind};
use lanefill_tests::{backends, generator, law, model};

use crate::models_laws::of_body;
use crate::support::{on_threads, refusal, values};

fn first_paths(model: Result<Model, Error>) -> Result<(), Error> {
    let model = model?;
    Generator::new(1).fill(&model, &mut vec![0.0_f64; 2000 * model.columns()?.len()])
}

#[test]
fn a_failure_names_the_least_path_by_every_route_and_moves_nothing() {
    const PATHS: usize = 60_000;
    let uniforms: Vec<f64> = values(&of_body("return rng.random()").unwrap(), PATHS);
    let mut sorted = uniforms.clone();
    sorted.sort_by(f64::total_cmp);
    // Four paths fail, and the later ones of those after fewer steps.
    let bound = sorted[4];
    let least = uniforms.iter().position(|&u| u < bound).unwrap();
    let wait = format!(
        "u = rng.random()\nfor _ in range(500 if u == {:?} else 1):\n    x = 2 * u\n",
        uniforms[least]
    );
    let endings = [
        format!("return u, math.sqrt(u - {bound:?})"),
        format!("return u, np.ones(3)[3 if u < {bound:?} else 0]"),
        format!("return u, rng.binomial(9, 1.2 if u < {bound:?} else 0.5)"),
    ];
    for ending in endings {
        let model = of_body(&format!("{wait}{ending}")).unwrap();
        let mut rows = vec![0.0_f64; 2 * PATHS];
        let expected =
            refusal(generator(1, Backend::Scalar).fill(&model, &mut rows), &format!("path {least} fails"));
        assert_eq!((expected.kind(), expected.index()), (ErrorKind::Function, Some(least)));
        assert!(
            ["line 7", &ending, "^"].iter().all(|part| expected.to_string().contains(part)),
            "{expected}"
        );
        for backend in backends() {
            let mut rng = generator(1, backend);
            let errors = [
                on_threads(3, || rng.par_fill(&model, &mut rows)),
                rng.fill(&model, &mut vec![0.0_f32; 2 * PATHS]),
                on_threads(2, || rng.reduce(&model, PATHS as u64, |_: &mut [f64]| (), |(), ()| ())),
            ];
            assert!(errors.iter().all(|error| error.as_ref() == Err(&expected)), "{backend}: {errors:?}");
            assert_eq!(rng, Generator::new(1));
            rng.fill(&model, &mut rows[..2 * least]).unwrap();
        }
    }
}

#[test]
fn a_failure_shows_its_values() {
    refusal(first_paths(of_body("return rng.binomial(9, 1.25 if rng.random() < 0.01 else 0.5)")), "1.25");
    refusal(first_paths(of_body("return math.log(-2.5 if rng.random() < 0.01 else 1.0)")), "-2.5");
    refusal(first_paths(of_body("return np.ones(3)[17 if rng.random() < 0.01 else 0]")), "17");
}

#[test]
fn a_model_that_another_draws_from_fails_in_the_outer_ones_path() {
    let inner = AnyLaw::try_from(of_body("u = rng.random()\nassert u > 0.01\nreturn u, 2").unwrap()).unwrap();
    let outer = Model::new("def g(rng, law): return rng.sample(law)", None).unwrap().given("law", inner);
    let message = refusal(first_paths(outer), "assert u > 0.01").to_string();
    assert!(message.contains("rng.sample(law)") && message.matches("fails:").count() == 1, "{message}");
}

#[test]
fn only_paths_that_reach_a_line_count() {
    let bodies = [
        "x = rng.integers(3)\nreturn 1 / x if x else 0.0",
        "m = rng.normal()\nif m > 0:\n    return rng.poisson(m)\nreturn 0",
        "x = rng.normal()\nif x <= 0:\n    return x\nreturn math.log(x)",
        "i = rng.integers(9)\nreturn i < 3 and np.ones(3)[i] > 0",
        "n = rng.poisson(2.0)\nx = 0.0\nwhile n > 0:\n    x += 1 / n\n    n -= 1\nreturn x",
    ];
    for (body, backend) in
        bodies.into_iter().flat_map(|body| backends().into_iter().map(move |own| (body, own)))
    {
        let mut out = vec![0.0_f64; 2000];
        generator(1, backend).fill(&of_body(body).unwrap(), &mut out).unwrap();
        assert!(out.iter().all(|x| x.is_finite()), "{body} on {backend}");
    }
}

#[test]
fn a_path_may_take_max_steps_and_no_more() {
    let counted = of_body("n = rng.integers(50)\nk = 0\nwhile k < n:\n    k += 1\nreturn k").unwrap();
    let least = values::<f64>(&counted, 2000).iter().position(|&steps| steps == 49.0);
    first_paths(counted.max_steps(50)).unwrap();
    assert!(refusal(first_paths(counted.max_steps(48)), "max_steps = 48").index() == least);
    let endless = of_body("x = rng.random()\nwhile x < 2:\n    pass\nreturn x").unwrap();
    assert_eq!(refusal(first_paths(endless.max_steps(10_000)), "while x < 2:").index(), Some(0));
    refusal(endless.max_steps(0), "at least 1");
}

#[test]
fn what_some_paths_lack_is_an_error_with_a_line() {
    let bodies = [
        "if rng.random() < 0.5:\n    x = 1\nreturn x",
        "if rng.random() < 0.5:\n    return 1",
        "if rng.random() < 0.5:\n    return 1\nreturn 1, 2",
    ];
    for body in bodies {
        refusal(first_paths(of_body(body)), ", line ");
    }
}

#[test]
fn what_is_outside_the_language_is_refused_when_the_model_is_made() {
    let lines = [
        "x = np.random.normal()",
        "print(1)",
        "x = []; x.append(1.0)",
        "class A: pass",
        "x = f(rng)",
        "x = (1 +",
    ];
    for line in lines {
        let error = refusal(of_body(&format!("{line}\nreturn rng.random()")), "^");
        assert_eq!(error.kind(), ErrorKind::Text, "{error}");
        assert!(error.to_string().contains("<model>, line "), "{error}");
    }
    assert!(first_paths(of_body("return np.zeros(0)")).is_err());
}

#[test]
fn huge_models_are_refused() {
    let doubling: String =
        (1..60).map(|i| format!("def g{i}(x): return g{0}(x) + g{0}(x + 1)\n", i - 1)).collect();
    let sources = [
        format!("def f(rng):\n{}    return x\n", "    x = rng.random()\n".repeat(500_000)),
        format!("def f(rng): return {}1{}", "(".repeat(100_000), ")".repeat(100_000)),
        format!("def f(rng): return rng.random(){}", "+1".repeat(1_000_000)),
        format!("def g0(x): return x\n{doubling}def f(rng): return g59(rng.random())"),
        "import numpy as np\ndef f(rng): return np.zeros(10**10)".to_owned(),
    ];
    for source in sources {
        let message = Model::new(&source, None).expect_err(&source[..40]).to_string();
        assert!(message.len() < 2000, "{}", &source[..40]);
    }
}

#[test]
fn parameters_are_checked_by_name_and_together() {
    let source = "def f(rng, weights, index=2, beta=0.5): return weights[index] * beta";
    let open = Model::new(source, None).unwrap();
    let unknown = refusal(open.given("betta", 0.3), "betta").to_string();
    assert!(["weights", "index", "beta"].iter().all(|name| unknown.contains(name)), "{unknown}");
    refusal(open.columns(), "weights");
    refusal(AnyLaw::try_from(open.clone()), "weights");
    let mut rng = Generator::new(1);
    refusal(rng.fill(&open, &mut [0.0_f64; 4]), "weights");
    assert_eq!(rng, Generator::new(1));

    // The short list is wrong only until the index is given too.
    let given = open.given("weights", [3.0]).unwrap().given("index", 0).unwrap();
    assert_eq!(values::<f64>(&given, 1), [1.5]);
    assert_eq!(values::<f64>(&given.given("weights", vec![8_i64]).unwrap(), 1), [4.0]);
    refusal(open.given("index", (1_i64 << 53) + 1), "2^53");
    refusal(open.given("weights", vec![vec![1.0], vec![]]), "rows of one length");
}

#[test]
fn a_buffer_must_hold_whole_rows_of_reals() {
    let mut rng = Generator::new(1);
    refusal(rng.fill(&model("ruin"), &mut [0.0_f64; 3]), "rows of 2");
    refusal(rng.draw::<f64, _>(&model("ruin")), "rows of 2");
    refusal(rng.fill(&AnyLaw::try_from(model("ruin")).unwrap(), &mut [0_i64; 2]), "cannot fill i64");
    assert_eq!(rng, Generator::new(1));
}

#[test]
fn a_model_is_no_part_of_another_law() {
    let one = "model('def f(rng): return rng.random()')";
    let two = "model('def f(rng): return rng.random(), 1')";
    let texts = [
        format!("mixture([1, 1], [normal, {one}])"),
        format!("mixture([1, 1], [{two}, sphere(2)])"),
        format!("compound(poisson(2), {one})"),
        format!("compound({two}, normal)"),
    ];
    for text in texts {
        refusal(text.parse::<AnyLaw>(), "must not be a model");
    }
    for text in [format!("truncated({one}, 0, 1)"), format!("copula([[1, 0], [0, 1]], [{one}, normal])")] {
        assert!(text.parse::<AnyLaw>().is_err(), "{text}");
    }
    refusal(law(one).table(), "quantile");
    let mut rng = Generator::new(1);
    let sums = rng.paths(10, 2).draws(model("branching")).run(0.0, |x, size, _| x + size);
    refusal(sums.moments(|x| x), "must not be a model");
}
