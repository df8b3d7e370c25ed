//! The lines of `known-answers.txt`, whose header gives the format.

use lanefill::prelude::*;

use crate::case::{Case, Number, raw};
use crate::elements::{Elements, pinned};
use crate::generator;

/// Where the file is.
pub const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/known-answers.txt");

const COUNT: usize = 100_000;

/// The last two fields of a line.
pub fn answer<T: Number>(values: &[u64]) -> String {
    // A `usize` counts as eight bytes on every platform.
    let size = if std::any::type_name::<T>() == "usize" { 8 } else { size_of::<T>() };
    let bytes: Vec<u8> = values.iter().flat_map(|x| x.to_le_bytes().into_iter().take(size)).collect();
    let first: Vec<String> = values.iter().take(4).map(|&x| format!("{:?}", T::cooked(x))).collect();
    format!("{:08x} | {}", crc32fast::hash(&bytes), first.join(" "))
}

/// What a line is about: all but its answer.
pub fn question(line: &str) -> &str {
    line.rsplitn(3, " | ").last().unwrap_or(line)
}

/// The line for some values from the start of seed 42.
fn line<T: Number>(name: &str, values: &[T]) -> String {
    let element = std::any::type_name::<T>();
    format!("rust:{name} | {element} | 42 | 0 | 0 | {} | {}", values.len(), answer::<T>(&raw(values)))
}

fn filled<T: Number>(backend: Backend, law: &impl Sample<T>) -> Vec<T> {
    let mut values = vec![T::default(); COUNT];
    generator(42, backend).try_fill(law, &mut values).unwrap();
    values
}

/// Requires that a backend give every line of the file, and returns their number.
pub fn check(backend: Backend) -> usize {
    let (mut known, mut got): (Vec<&str>, _) =
        (crate::data_lines(include_str!("../known-answers.txt")).collect(), lines(backend));
    known.sort_unstable();
    got.sort_unstable();
    got.iter().zip(&known).for_each(|(got, known)| assert_eq!(got, known, "on {backend}"));
    assert_eq!(got.len(), known.len(), "run `cargo xtask answers`");
    got.len()
}

/// Every line, as a backend computes it.
pub fn lines(backend: Backend) -> Vec<String> {
    let mut lines = Vec::new();
    for case in Case::all() {
        let Case { name, element, .. } = &case;
        // Long enough to reach the ziggurats' tails and the refined `f32` tails, as one draw in a million does.
        let far =
            ["bits", "uniform", "normal", "exponential"].contains(&&**name) || name.contains("al(method");
        let places = [(42, 0, 0, COUNT), (u64::MAX, 7, 1_000_000_000_001, 4_000_001)];
        for (seed, stream, start, count) in places.into_iter().take(1 + usize::from(far)) {
            let mut rng = Generator::with_stream(seed, stream);
            rng.set_backend(backend).unwrap();
            (case.skip)(&mut rng, start);
            let answer = (case.answer)(&case.fill(&mut rng, count));
            lines.push(format!("{name} | {element} | {seed} | {stream} | {start} | {count} | {answer}"));
        }
    }
    for laws in pinned() {
        let (name, elements) = (laws[0].info().name(), Elements::new(&laws, 0..COUNT));
        let (label, law, first) =
            (format!("{name}-per-element"), elements.law().unwrap(), &elements.columns[0].1);
        lines.push(line::<f64>(&label, &filled(backend, &law)));
        lines.push(match name {
            "bernoulli" => line::<bool>(&label, &filled(backend, &Bernoulli::per_element(first).unwrap())),
            "poisson" => line::<u64>(&label, &filled(backend, &Poisson::per_element(first).unwrap())),
            "binomial" => line::<i64>(&label, &filled(backend, &law)),
            _ => line::<f32>(&label, &filled(backend, &law)),
        });
    }
    lines.extend(points(backend));
    lines.extend(models(backend));
    let rng = || generator(42, backend);
    let mut order: Vec<u32> = (0..COUNT as u32).collect();
    rng().shuffle(&mut order);
    let mut parent = rng();
    let children: Vec<u64> = (0..100).map(|_| parent.spawn().draw(&Bits::new())).collect();
    let summary =
        rng().reduce::<f64, _>(&Normal::default(), 1_000_003, |z| Moments::of(z), Moments::merge).unwrap();
    let mut from_minstd = [0_u64; 100];
    lanefill::fill_from(&mut lanefill::Lcg::minstd(42).unwrap(), &Bits::new(), &mut from_minstd);
    lines.extend([
        line("shuffle", &order),
        line("choose-of-1e9", &rng().choose_indices(1_000_000_000, 1000).unwrap()),
        line(
            "choose-weighted",
            &rng().choose_weighted_indices(&(0..5000).map(f64::from).collect::<Vec<_>>(), 1000).unwrap(),
        ),
        line("spawn", &children),
        line("paths", &walks(&mut rng())),
        line("moments-of-1000003-normals", &[summary.mean(), summary.variance()]),
        line("minstd-words", &from_minstd),
    ]);
    lines
}

/// The lines of models: of two texts, which every language checks, and of each file in `models`, on points too.
fn models(backend: Backend) -> Vec<String> {
    const PATHS: usize = 5000;
    let texts = [
        "model('def f(rng, rate): return rng.gamma(rng.poisson(rate) + 0.5) if rng.random() < 0.7 else rng.normal()', rate=3)",
        "model('def f(rng, means): return rng.normal(means, rng.exponential()) * rng.binomial(9, rng.random())', means=[1.0, -2.5, 4.0])",
    ];
    let mut lines = Vec::new();
    for case in texts.into_iter().flat_map(|text| Case::of(text, &crate::law(text))) {
        let answer = (case.answer)(&case.fill(&mut generator(42, backend), PATHS));
        lines.push(format!("{} | {} | 42 | 0 | 0 | {PATHS} | {answer}", case.name, case.element));
    }
    for (name, _) in crate::MODELS {
        let model = crate::model(name);
        let mut rows = vec![0.0_f64; PATHS * model.columns().unwrap().len()];
        generator(42, backend).fill(&model, &mut rows).unwrap();
        lines.push(line(&format!("model {name}"), &rows));
        let mut points = Points::sobol(12, 42).unwrap();
        points.set_backend(backend).unwrap();
        points.fill(&PointLaw::new(&model).unwrap(), &mut rows).unwrap();
        lines.push(line(&format!("model {name} on sobol"), &rows));
    }
    lines
}

/// The lines of each point set, in five dimensions.
fn points(backend: Backend) -> Vec<String> {
    let sets = [
        ("sobol", Points::sobol(5, 42)),
        ("unscrambled-sobol", Points::unscrambled_sobol(5)),
        ("latin", Points::latin_hypercube(5, 20_000, 42)),
        ("antithetic", Points::antithetic(5, 42)),
    ];
    let laws = ["uniform", "gamma(2.5)", "brownian([1, 2, 3, 5, 8])"]
        .map(|text| (text, PointLaw::new(&crate::law(text)).unwrap()));
    let mut lines = Vec::new();
    for (name, points) in sets {
        let mut points = points.unwrap();
        points.set_backend(backend).unwrap();
        for (text, law) in &laws {
            let (name, mut doubles, mut singles) =
                (format!("{name} of {text}"), vec![0.0_f64; COUNT], vec![0.0_f32; COUNT]);
            points.clone().fill(law, &mut doubles).and(points.clone().fill(law, &mut singles)).unwrap();
            lines.extend([line(&name, &doubles), line(&name, &singles)]);
        }
        let walks = points
            .paths(1000, 5)
            .draws(Normal::default())
            .run([0.0; 2], |[x, sum], z, _| [x + z, sum + x * z]);
        lines.extend(
            walks
                .moments(|[_, sum]| sum)
                .map(|sum| line(&format!("{name} paths"), &[sum.mean(), sum.variance()])),
        );
    }
    lines
}

/// The moments of a simulation that starts and ends inside a block.
fn walks(rng: &mut Generator) -> [f64; 2] {
    let draws = (Normal::default(), draw_as::<f32, _>(Uniform::default()));
    let paths = rng.paths(100_003, 9).starting_at(77).draws(draws);
    let summary = paths.run(0.0, |x, (z, u), _| x * f64::from(u) + z).moments(|x| x).unwrap();
    [summary.mean(), summary.variance()]
}
