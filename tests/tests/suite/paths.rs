//! Simulations.

use lanefill::math::exp;
use lanefill::prelude::*;
use lanefill::{Error, ErrorKind};
use lanefill_tests::{backends, generator, law};

use crate::support::{on_threads, refusal};

/// A model with laws of every layout.
fn mixed(rng: &mut Generator, first: u64, count: usize) -> Result<Vec<[f64; 2]>, Error> {
    let draws = (
        Normal::default().method(NormalMethod::Polar),
        draw_as::<f32, _>(Gamma::new(0.5, 1.0)?),
        Poisson::new(3.0)?,
        draw_as::<[f64; 3], _>(Sphere::new(3)?),
    );
    let mut out = vec![[0.0; 2]; count];
    rng.paths(count as u64, 7)
        .starting_at(first)
        .draws(draws)
        .run([0.0, 1.0], |[x, y], (z, g, n, row), step| {
            [x + exp(z) * f64::from(g), y * row[step % 3] + n as f64]
        })
        .fill(&mut out, |state| state)?;
    Ok(out)
}

#[test]
fn the_layout_is_a_fill_for_each_block_step_and_law() {
    let (mut rng, mut plain) = (Generator::new(1), Generator::new(1));
    let _: f32 = rng.draw(&Normal::default());
    plain.jump(8);
    let mut want = vec![[0.0, 1.0]; 3 * 512];
    for block in want.chunks_mut(512) {
        for step in 0..7 {
            let (mut z, mut g, mut n, mut rows) = ([0.0; 512], [0.0_f32; 512], [0_u64; 512], [[0.0; 3]; 512]);
            plain.fill(&Normal::default().method(NormalMethod::Polar), &mut z);
            plain.fill(&Gamma::new(0.5, 1.0).unwrap(), &mut g);
            plain.fill(&Poisson::new(3.0).unwrap(), &mut n);
            plain.fill(&Sphere::new(3).unwrap(), rows.as_flattened_mut()).unwrap();
            for (i, [x, y]) in block.iter_mut().enumerate() {
                (*x, *y) = (*x + exp::<f64>(z[i]) * f64::from(g[i]), *y * rows[i][step % 3] + n[i] as f64);
            }
        }
    }
    assert_eq!(mixed(&mut rng, 0, 1100).unwrap(), want[..1100]);
    assert_eq!(rng, plain);
}

#[test]
fn a_path_is_the_same_in_any_shard_on_any_threads_and_backend() {
    let whole = mixed(&mut generator(1, Backend::Scalar), 0, 30_000).unwrap();
    let shards = [(0, 1), (1, 2), (511, 2), (3, 509), (512, 1024), (777, 29_223), (0, 30_000)];
    for backend in backends() {
        for (threads, (first, count)) in (1..).zip(shards) {
            let shard =
                on_threads(threads, || mixed(&mut generator(1, backend), first as u64, count)).unwrap();
            assert!(shard == whole[first..][..count], "{count} from {first} on {backend}");
        }
    }
    let far = |first, count| mixed(&mut Generator::new(1), first, count).unwrap();
    assert_eq!(far(u64::MAX - 600, 600)[599], far(u64::MAX - 1, 1)[0]);
}

fn walk(rng: &mut Generator, first: u64, count: u64) -> [Moments; 2] {
    let paths = rng.paths(count, 16).starting_at(first).draws(draw_as::<f32, _>(Normal::default()));
    paths.run(0.0_f32, |x, z, _| x + z).moments(|x| [x, x * x]).unwrap()
}

#[test]
fn moments_have_the_same_bits_everywhere_and_shards_add_up() {
    let want = walk(&mut generator(1, Backend::Scalar), 0, 300_001);
    for (threads, backend) in (1..=8).zip(backends().into_iter().cycle()) {
        assert_eq!(on_threads(threads, || walk(&mut generator(1, backend), 0, 300_001)), want);
    }
    assert!((want[1].mean() - 16.0).abs() < 5.0 * want[1].standard_error());
    let shard =
        |first, count| Moments::restore(&walk(&mut Generator::new(1), first, count)[1].save()).unwrap();
    let merged = shard(0, 1001).merge(shard(1001, 299_000));
    assert_eq!(merged.count(), 300_001);
    approx::assert_relative_eq!(merged.mean(), want[1].mean(), max_relative = 1e-14);
    approx::assert_relative_eq!(merged.variance(), want[1].variance(), max_relative = 1e-14);
}

#[test]
fn a_reduction_gets_the_final_states_in_order() {
    fn model(rng: &mut Generator) -> lanefill::paths::Paths<&mut Generator> {
        rng.paths(70_000, 5).starting_at(9)
    }
    let (mut want, step) = (vec![0.0; 70_000], |x: f64, u: f64, _| x + u);
    model(&mut Generator::new(1)).draws(Uniform::default()).run(0.0, step).fill(&mut want, |x| x).unwrap();
    let all = || {
        model(&mut Generator::new(1))
            .draws(Uniform::default())
            .run(0.0, step)
            .reduce(<[f64]>::to_vec, |a, b| [a, b].concat())
    };
    assert!(on_threads(3, all).unwrap() == want);
}

#[test]
fn a_nan_is_reported_with_its_first_path() {
    let mut rng = Generator::new(1);
    let (mut z, step) = (vec![0.0; 900_000], |_: f64, z: f64, _| z);
    rng.clone().paths(900_000, 1).draws(Normal::default()).run(0.0, step).fill(&mut z, |z| z).unwrap();
    let first = z.iter().position(|&z| z > 4.0);
    on_threads(4, || {
        let spoiled = rng
            .paths(900_000, 1)
            .draws(Normal::default())
            .run([0.0; 2], |_, z: f64, _| [z, (4.0 - z).sqrt()]);
        assert_eq!(refusal(spoiled.moments(|[z, _]| z), "the final state is NaN in path").index(), first);
        let model = rng.paths(900_000, 1).draws(Normal::default()).run(0.0, step);
        assert_eq!(refusal(model.fill(&mut z, |z| (4.0 - z).sqrt()), "a result is NaN").index(), first);
        let model = rng.paths(900_000, 1).draws(Normal::default()).run(0.0, step);
        assert_eq!(refusal(model.moments(|z| 1.0 / (4.0 - z).max(0.0)), "a result is inf").index(), first);
    });
    assert_eq!(rng, Generator::new(1));
}

#[test]
fn bad_sizes_and_types_are_refused() {
    let mut rng = Generator::new(1);
    let mut mean = |first, count, steps, text| {
        rng.paths(count, steps)
            .starting_at(first)
            .draws(law(text))
            .run(0.0, |x, z, _| x + z)
            .moments(|x: f64| x)
    };
    refusal(mean(0, 0, 1, "normal"), "at least 1 path");
    refusal(mean(0, 1, 0, "normal"), "1 step");
    refusal(mean(2, u64::MAX, 1, "normal"), "numbered below");
    refusal(mean(0, 9, 1, "sphere(3)"), "draw_as::<[f64; 3], _>");
    let wide = (Normal::default(), Normal::default());
    refusal(
        rng.paths(u64::MAX, usize::MAX).draws(wide).run(0.0, |x, _, _| x).moments(|x: f64| x),
        "2^128 words",
    );
    refusal(
        rng.paths(9, 1).draws(wide).run(0.0, |x, _, _| x).fill(&mut [0.0; 8], |x: f64| x),
        "the buffer has 8",
    );
    let each = Normal::per_element(&[0.0; 512], 1.0).unwrap();
    refusal(rng.paths(512, 1).draws(each).run(0.0, |_, z, _| z).moments(|x| x), "512 elements");
    assert_eq!(rng, Generator::new(1));
}

#[test]
fn moments_are_saved_and_rebuilt() {
    let summary = Moments::of(&[1.0, 2.0, 6.0]);
    assert_eq!(Moments::restore(include_bytes!("../../fixtures/moments-v1.bin")), Ok(summary));
    assert_eq!(Moments::from_parts(3, 3.0, 14.0), Ok(summary));
    assert_eq!(summary.sum_of_squares(), 14.0);
    assert_eq!(serde_json::from_str::<Moments>(&serde_json::to_string(&summary).unwrap()).unwrap(), summary);
    refusal(Moments::from_parts(3, 3.0, -1.0), "sum_of_squares");
    for i in 0..summary.save().len() {
        let mut bytes = summary.save();
        bytes[i] ^= 4;
        assert_eq!(Moments::restore(&bytes).unwrap_err().kind(), ErrorKind::State);
        assert!(Moments::restore(&summary.save()[..i]).is_err());
    }
}

#[test]
fn a_compound_law_keeps_to_its_limits() {
    for (text, cause) in [
        ("compound(poisson(1e9), normal)", "0 to 16777216 terms"),
        ("compound(integers(-1, 5), normal)", "has yielded -1"),
        ("compound(normal, normal)", "whole numbers"),
        ("compound(poisson(2), sphere(2))", "one dimension"),
        ("compound(poisson(1e4), compound(poisson(1e4), normal))", "nested counts"),
    ] {
        refusal(text.parse::<AnyLaw>(), cause);
    }
    for backend in backends() {
        let mut rng = generator(1, backend);
        let rarely_huge = law("compound(discrete([1e4, 1], [1, 99999999]), normal)");
        refusal(rng.fill(&rarely_huge, &mut [0.0; 200_000]), "has yielded 99999999");
        refusal(rng.fill(&law("compound(poisson(9), integers(0, 2^62))"), &mut [0_i64; 99]), "overflows");
        assert_eq!(rng, Generator::new(1));
    }
    let many = law("compound(integers(3000, 9000), bernoulli(1))");
    assert!(crate::support::values::<i64>(&many, 70).iter().all(|n| (3000..=9000).contains(n)));
}
