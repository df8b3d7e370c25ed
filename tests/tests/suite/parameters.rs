//! Parameters from the whole float range: each law refuses them, or samples inside its support.

use lanefill::ValueKind;
use lanefill::prelude::*;
use lanefill::registry::{self, LawInfo};
use lanefill_tests::case::Case;
use lanefill_tests::elements::{Elements, as_element};
use lanefill_tests::{backends, generator, grid, law, spec};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::{choices, of_words, values};

fn real(choose: &mut Xoshiro256PlusPlus) -> f64 {
    let edges = [
        0.0,
        1.0,
        2.0,
        0.5,
        10.0,
        5e-324,
        1e-300,
        1e300,
        1e-100,
        1e100,
        4e15,
        f64::MAX,
        f64::INFINITY,
        f64::NAN,
    ];
    let size = match choose.random_range(0..5) {
        0 => f64::from_bits(choose.random::<u64>() >> 1),
        1 => *edges.choose(choose).unwrap(),
        2 => 1.0 - 10f64.powf(choose.random_range(-17.0..0.0)),
        3 => 10f64.powf(choose.random_range(-20.0..20.0)),
        _ => choose.random_range(0.0..30.0),
    };
    if choose.random_ratio(1, 6) { -size } else { size }
}

fn whole(choose: &mut Xoshiro256PlusPlus) -> i64 {
    (choose.random::<i64>() >> choose.random_range(0..64)).saturating_abs() - choose.random_range(0..2)
}

/// A text with random parameters.
fn text(info: &LawInfo, choose: &mut Xoshiro256PlusPlus) -> String {
    let [a, b, c, d] = [(); 4].map(|()| real(choose));
    let [i, j, k] = [(); 3].map(|()| whole(choose));
    let mut arguments = match info.name() {
        "integers" => format!("{}, {j}", if k % 2 == 0 { i } else { -i }),
        "binomial" | "zipf" => format!("{i}, {a:e}"),
        "beta-binomial" => format!("{i}, {a:e}, {b:e}"),
        "polya-gamma" => format!("{}, {a:e}", i % 12),
        "hypergeometric" => format!("{i}, {j}, {k}"),
        "discrete" => format!("[{a:e}, {b:e}, {c:e}]"),
        "dirichlet" | "brownian" => format!("[{a:e}, {b:e}, {c:e}]"),
        "mixture" => format!("[{a:e}, {b:e}], [gamma({c:e}), exponential({d:e})]"),
        "compound" => format!("binomial({}, {a:e}), exponential({b:e})", i % 40),
        "truncated" => format!(
            "{}, {b:e}, {c:e}",
            [format!("normal(0, {a:e})"), format!("gamma({a:e}, {d:e})"), format!("poisson({a:e})")]
                [i as usize % 3]
        ),
        "copula" => format!("[[1, {0:e}], [{0:e}, 1]], [gamma({b:e}), exponential], {c:e}", a % 1.1),
        "multivariate-normal" => format!("[{a:e}, 0], [[{b:e}, {c:e}], [{c:e}, {d:e}]]"),
        "multivariate-t" => format!("{:e}, [{a:e}, 0], [[{b:e}, {c:e}], [{c:e}, {d:e}]]", real(choose)),
        "wishart" | "inverse-wishart" => format!("{a:e}, [[{b:e}, {c:e}], [{c:e}, {d:e}]]"),
        "lkj" => format!("{}, {a:e}", i % 12),
        "multinomial" => format!("{i}, [{a:e}, 0, {:e}]", 1.0 - a),
        "multivariate-hypergeometric" => format!("[{i}, 0, {j}, 7], {k}"),
        "stable" => format!("{:e}, {:e}, {c:e}, {d:e}", a % 2.5, b % 1.1),
        "sphere" | "ball" => format!("{}", i % 40),
        _ => {
            let count = info.parameters().iter().filter(|p| p.is_required() || p.default().is_some()).count();
            [a, b, c, d].map(|x| format!("{x:e}"))[..count].join(", ")
        }
    };
    // A table takes a thousand times as long to build as the rest.
    let weight = |method: &registry::MethodInfo| if method.name() == "table" { 1 } else { 8 };
    if let Ok(method) = info.methods().choose_weighted(choose, weight) {
        arguments += &format!(", method={}", method.name());
    }
    format!("{}({arguments})", info.name())
}

/// The support of a generalized extreme value law. Its finite end has room for the rounding of this formula.
fn ends_by_shape(shape: f64, loc: f64, scale: f64) -> [f64; 2] {
    let can_overflow = scale.ln() + 50.0 * shape.abs() > 700.0;
    let far = if can_overflow { f64::INFINITY } else { f64::MAX };
    let reach = (scale / shape).abs();
    let room = reach + 4.0 * f64::EPSILON * (reach + loc.abs());
    if shape < 0.0 { [-far, (loc + room).min(f64::MAX)] } else { [(loc - room).max(f64::MIN), far] }
}

/// The closed interval that a law's values must lie in. It is infinite only where a variate can overflow.
fn support(text: &str) -> [f64; 2] {
    let spec = spec(text);
    let p: Vec<f64> = spec.parameters().filter_map(|(_, value)| value.to_string().parse().ok()).collect();
    let (inf, max) = (f64::INFINITY, f64::MAX);
    let top = |can_overflow: bool| if can_overflow { inf } else { max };
    match spec.info().name() {
        "uniform" => [p[0], p[1].next_down()],
        "integers" => [p[0], p[1]],
        "triangular" | "pert" => [p[0], p[2]],
        "truncated-normal" => [p[2].max(-max), p[3].min(max)],
        "multivariate-normal" | "discrete" | "brownian" => [-max, max],
        "normal" | "laplace" | "logistic" | "gumbel" => [-top(p[1] > 1e290), top(p[1] > 1e290)],
        "cauchy" => [-top(p[1] > 1e270), top(p[1] > 1e270)],
        "half-normal" | "rayleigh" => [0.0, top(p[0] > 1e306)],
        "inverse-gaussian" => [0.0, top(p[0] * (1.0 + p[0] / p[1]) > 1e305)],
        "chi-square" | "noncentral-chi-square" => [0.0, top(p.iter().sum::<f64>() > 1e308)],
        "student-t" => [-top(p[0] < 0.1), top(p[0] < 0.1)],
        "mixture" | "compound" => [-inf, inf],
        "truncated" => [p[0], p[1]],
        "copula" | "multivariate-t" | "wishart" | "inverse-wishart" => [-inf, inf],
        "stable" => [-top(p[0] < 0.5 || p[3] > 1e200), top(p[0] < 0.5 || p[3] > 1e200)],
        "skew-normal" => [-top(p[1] > 1e290), top(p[1] > 1e290)],
        "normal-inverse-gaussian" => [-max, max],
        "von-mises" => [-std::f64::consts::PI, std::f64::consts::PI],
        "noncentral-f" => [0.0, top(p[1] < 0.3)],
        "frechet" => [0.0, top(p[1].ln() + 45.0 / p[0] > 709.0)],
        "generalized-pareto" => [p[1], ends_by_shape(p[0], p[1], p[2])[1]],
        "gev" => ends_by_shape(p[0], p[1], p[2]),
        "inverse-gamma" => [0.0, top(p[1].ln() + 50.0 / p[0] > 700.0)],
        "zipf" => [1.0, p[0]],
        "multivariate-hypergeometric" => [0.0, p[0]],
        "sphere" | "ball" | "lkj" => [-1.0, 1.0],
        "beta" | "dirichlet" | "bernoulli" | "power" => [0.0, 1.0],
        "binomial" | "beta-binomial" | "multinomial" => [0.0, p[0]],
        "hypergeometric" => [(p[2] - p[1]).max(0.0), p[0].min(p[2])],
        "geometric" | "log-series" | "zeta" => [1.0, i64::MAX as f64],
        "exponential" => [if p[0] > 1e300 { 0.0 } else { 5e-324 }, top(p[0] < 1e-306)],
        "gamma" => [0.0, top(p[0].max(1.0) * p[1] > 1e306)],
        "f" => [0.0, top(p[1] < 0.2)],
        "lognormal" => [0.0, top(p[0] + 10.0 * p[1] > 709.0)],
        "weibull" => [0.0, top(p[1].ln() + 4.0 / p[0] > 709.0)],
        "pareto" => [p[1], top(p[1].ln() + 50.0 / p[0] > 709.0)],
        _ => [0.0, max],
    }
}

#[track_caller]
fn assert_inside(text: &str, doubles: &[f64], singles: &[f32]) {
    let [low, high] = support(text);
    assert_eq!(doubles.iter().find(|x| !(low..=high).contains(*x)), None, "{text}");
    // A support that holds no `f32` has a neighbour stand in.
    let holds_one = |x: f32| (low..=high).contains(&x.into());
    let (bottom, top) = ((low as f32).next_down(), (high as f32).next_up());
    let strict =
        [low as f32, (low as f32).next_up()].into_iter().any(holds_one) && low.abs().max(high.abs()) < 3e38;
    assert_eq!(
        singles.iter().find(|&&x| if strict { !holds_one(x) } else { !(bottom..=top).contains(&x) }),
        None,
        "{text}"
    );
}

#[test]
fn any_parameters_are_refused_or_sampled_inside_the_support() {
    let (mut choose, backends) = (choices(), backends());
    for info in registry::laws() {
        let mut accepted = 0;
        for _ in 0..1500 {
            let text = text(info, &mut choose);
            let Ok(law) = spec(&text).build() else { continue };
            let len = 200 * law.dim();
            let singles = if law.kind() == ValueKind::Real { values::<f32>(&law, len) } else { Vec::new() };
            assert_inside(&text, &values::<f64>(&law, len), &singles);
            for case in Case::of(&text, &law) {
                let want = case.fill(&mut generator(1, Backend::Scalar), 40);
                backends
                    .iter()
                    .for_each(|&b| assert_eq!(case.fill(&mut generator(1, b), 40), want, "{case} on {b}"));
            }
            accepted += 1;
        }
        assert!(accepted >= 50, "{} accepted only {accepted}", info.name());
    }
}

#[test]
fn so_are_any_per_element_parameters() {
    let mut choose = choices();
    for info in registry::laws().iter().filter(|info| info.has_per_element() && !info.is_vector()) {
        let mut kept: Vec<_> = (0..3000).filter_map(|_| as_element(spec(&text(info, &mut choose)))).collect();
        kept.retain(|spec| {
            let accepted = Elements::new(std::slice::from_ref(spec), 0..1).law().is_ok();
            assert_eq!(accepted, spec.build().is_ok(), "{spec}");
            accepted
        });
        let len = 20 * kept.len();
        let (elements, words) = (Elements::new(&kept, 0..len), values::<u64>(&Bits::new(), len));
        let law = elements.law().unwrap();
        let doubles = of_words::<f64>(&law, &words, len);
        let singles =
            if law.kind() == ValueKind::Real { of_words::<f32>(&law, &words, len) } else { Vec::new() };
        for (i, spec) in kept.iter().enumerate() {
            let doubles: Vec<f64> = doubles.iter().skip(i).step_by(kept.len()).copied().collect();
            let singles: Vec<f32> = singles.iter().skip(i).step_by(kept.len()).copied().collect();
            assert_inside(&spec.to_string(), &doubles, &singles);
        }
    }
}

#[test]
fn extreme_words_give_finite_values_inside_the_support() {
    for text in grid() {
        let (law, len) = (law(text), 34 * law(text).dim());
        for words in [&[0][..], &[u64::MAX], &[0, u64::MAX, u64::MAX, 0, 1 << 63, 1023, !0 >> 1]] {
            let doubles = of_words::<f64>(&law, words, len);
            let singles =
                if law.kind() == ValueKind::Real { of_words::<f32>(&law, words, len) } else { Vec::new() };
            assert!(doubles.iter().all(|x| x.is_finite()) && singles.iter().all(|x| x.is_finite()), "{text}");
            assert_inside(text, &doubles, &singles);
        }
    }
}
