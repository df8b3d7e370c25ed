//! The words, seeds, skips and `rand_core`. The first tests follow `docs/stream.md` alone.

use std::collections::HashSet;
use std::f64::consts::TAU;

use approx::assert_abs_diff_eq;
use lanefill::prelude::*;
use lanefill::rand_core::{Rng, SeedableRng};
use lanefill_tests::typed::oracle;
use lanefill_tests::{backends, generator};
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::{assert_passed, report, values};

fn specified_words(seed: u64, stream: u64, len: usize) -> Vec<u64> {
    let mut lane = Xoshiro256PlusPlus::seed_from_u64(seed);
    (0..stream).for_each(|_| lane.long_jump());
    let mut lanes = [(); 8].map(|()| {
        let own = lane.clone();
        lane.jump();
        own
    });
    (0..len).map(|p| lanes[p % 8].next_u64()).collect()
}

#[test]
fn words_are_the_lanes_of_rand_xoshiro() {
    for (seed, stream) in [(0, 0), (42, 0), (42, 1), (u64::MAX, 5)] {
        for backend in backends() {
            let (mut rng, mut words) = (Generator::with_stream(seed, stream), vec![0_u64; 5001]);
            rng.set_backend(backend).unwrap();
            rng.fill(&Bits::new(), &mut words);
            words.push(rng.next_u64());
            assert_eq!(words, specified_words(seed, stream, 5002));
        }
    }
}

#[test]
fn uniforms_are_the_top_bits() {
    let words = specified_words(1, 0, 1000);
    let doubles: Vec<f64> = words.iter().map(|word| (word >> 11) as f64 / 2f64.powi(53)).collect();
    assert_eq!(values::<f64>(&Uniform::default(), 1000), doubles);
    let halves = words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]);
    let singles: Vec<f32> = halves.map(|half| (half >> 8) as f32 / 2f32.powi(24)).collect();
    assert_eq!(values::<f32>(&Uniform::default(), 2000), singles);
}

#[test]
fn box_muller_is_the_textbook_formula() {
    let (law, words) = (Normal::default().method(NormalMethod::BoxMuller), specified_words(1, 0, 100_000));
    let textbook =
        |u1: f64, u2: f64| [(TAU * u2).cos(), (TAU * u2).sin()].map(|x| x * (-2.0 * u1.ln()).sqrt());
    for (pair, words) in values::<f64>(&law, words.len()).chunks(2).zip(words.chunks(2)) {
        let want = textbook((words[0] | 1) as f64 / 2f64.powi(64), (words[1] >> 11) as f64 / 2f64.powi(53));
        assert_abs_diff_eq!(pair, &want[..], epsilon = 1e-14);
    }
    for (pair, word) in
        values::<f32>(&law, 2 * words.len()).chunks(2).zip(words).filter(|(_, w)| *w as u32 >= 4096)
    {
        let u1 = ((word as u32 >> 1) | 1) as f32 / 2f32.powi(31);
        let want = textbook(u1.into(), ((word >> 32) as f64 + 0.5) / 2f64.powi(32));
        assert_abs_diff_eq!(pair, &want.map(|z| z as f32)[..], epsilon = 1.5e-6);
    }
}

#[test]
fn box_muller_has_the_specified_bits() {
    let doc = include_str!("../../../docs/stream.md");
    let polynomial = |name: &str, z: f64| {
        let list = doc.split_once(&format!("{name} = [")).unwrap().1.split_once(']').unwrap().0;
        list.rsplit(',').map(|c| c.trim().parse().unwrap()).reduce(|sum: f64, c| sum.mul_add(z, c)).unwrap()
    };
    let (law, words) = (Normal::default().method(NormalMethod::BoxMuller), specified_words(1, 0, 2000));
    for (pair, words) in values::<f64>(&law, words.len()).chunks(2).zip(words.chunks(2)) {
        let (mut m, mut e) = ((words[0] | 1) as f64 / 2f64.powi(64), 0.0_f64);
        while m < std::f64::consts::FRAC_1_SQRT_2 {
            (m, e) = (2.0 * m, e - 1.0);
        }
        let f = m - 1.0;
        let s = f / (f + 2.0);
        let ln = e.mul_add(std::f64::consts::LN_2, s.mul_add((s * s).mul_add(polynomial("L", s * s), -f), f));
        let quarters = 4.0 * ((words[1] >> 11) as f64 / 2f64.powi(53));
        let (q, r) = (quarters.round_ties_even(), quarters - quarters.round_ties_even());
        let sin = r.mul_add(std::f64::consts::FRAC_PI_2, r * (r * r) * polynomial("S", r * r));
        let cos = polynomial("C", r * r);
        let turned = [[cos, sin], [-sin, cos], [-cos, -sin], [sin, -cos]][q as usize % 4];
        assert_eq!(pair, turned.map(|x| (-2.0 * ln).sqrt() * x));
    }
}

#[test]
fn far_jumps_add_up_on_every_backend() {
    let mut want = Xoshiro256PlusPlus::seed_from_u64(3);
    want.jump_n(&[12_345, 1 << 60, 0, 0]);
    let want = want.next_u64();
    for backend in backends() {
        let mut rng = generator(3, backend);
        [1 << 126, 3, 1 << 126, 8 * 12_345 - 3].into_iter().for_each(|words| rng.jump(words));
        assert_eq!(rng.next_u64(), want);
    }
}

#[test]
fn a_stream_starts_over_at_its_end() {
    let want = values::<u64>(&Bits::new(), 5000);
    for backend in backends() {
        for (back, part) in [(1, 9000), (8, 1), (1003, 9000), (1024, 9000), (1003, 7), (3000, 500)] {
            let (mut rng, mut got) = (generator(1, backend), vec![0_u64; back + want.len()]);
            [u128::MAX; 8].into_iter().for_each(|words| rng.jump(words - (back as u128).div_ceil(8)));
            rng.jump((8 + back.next_multiple_of(8) - back) as u128);
            got.chunks_mut(part).for_each(|part| rng.fill(&Bits::new(), part));
            assert!(got[back..] == want, "from {back} words before, in fills of {part}, on {backend}");
        }
    }
}

#[test]
fn draws_and_skips_commute() {
    let law = Normal::default().method(NormalMethod::BoxMuller);
    for (drawn, skipped) in [(1, 1), (1, 2), (3, 0), (2, 1_000_000_000_001), (1, u64::MAX)] {
        let (mut first, mut second) = (Generator::new(1), Generator::new(1));
        first.fill(&law, &mut vec![0.0_f64; drawn]);
        first.skip(&law, skipped);
        second.skip(&law, skipped);
        second.fill(&law, &mut vec![0.0_f64; drawn]);
        assert_eq!(first, second);
        assert_eq!(first.draw::<f64, _>(&law), second.draw::<f64, _>(&law));
    }
}

#[test]
fn parameters_may_change_in_mid_pair() {
    let (polar, mut rng) =
        (|sd| Normal::new(0.0, sd).unwrap().method(NormalMethod::Polar), Generator::new(1));
    let got: [f64; 2] = [rng.draw(&polar(1.0)), rng.draw(&polar(2.0))];
    assert_eq!(got, [values::<f64>(&polar(1.0), 2)[0], values::<f64>(&polar(2.0), 2)[1]]);
}

#[test]
fn another_method_starts_at_the_next_unused_word() {
    let words = specified_words(1, 0, 3);
    let (mut halves, mut pairs) = (Generator::new(1), Generator::new(1));
    let _: f32 = halves.draw(&Uniform::default());
    let _: f64 = pairs.draw(&Normal::default().method(NormalMethod::BoxMuller));
    assert_eq!([halves.next_u64(), pairs.next_u64()], words[1..]);
}

/// The rank over GF(2) of some rows of 256 bits.
fn rank(mut rows: Vec<[u64; 4]>) -> usize {
    let has_pivot = |&bit: &usize| {
        let has = |row: &[u64; 4]| row[bit / 64] >> (bit % 64) & 1 == 1;
        let Some(pivot) = rows.iter().copied().find(has) else { return false };
        rows.iter_mut()
            .filter(|row| has(row))
            .for_each(|row| *row = std::array::from_fn(|i| row[i] ^ pivot[i]));
        true
    };
    (0..256).filter(has_pivot).count()
}

#[test]
fn neighbouring_seeds_streams_and_descendants_are_unrelated() {
    let mut family = vec![Generator::new(0)];
    for parent in 0..4000 {
        let children = [(); 3].map(|()| family[parent].spawn());
        family.extend(children);
    }
    let seeds = (0..12_000).map(Generator::new).collect();
    let streams = (0..12_000).map(|id| Generator::with_stream(0, id)).collect();
    for (name, mut generators) in [("family", family), ("seeds", seeds), ("streams", streams)] {
        let first: Vec<[u64; 4]> =
            generators.iter_mut().map(|rng| [(); 4].map(|()| rng.next_u64())).collect();
        assert_eq!(first.as_flattened().iter().collect::<HashSet<_>>().len(), 4 * first.len(), "{name}");
        assert_eq!(rank(first[..220].to_vec()), 220, "{name}");
        let leading: Vec<f64> = first.iter().map(|words| words[0] as f64).collect();
        assert_passed(name, &report(&leading, oracle("bits")));
    }
    assert_eq!(rank(vec![[1, 0, 0, 2], [0, 4, 0, 0], [1, 4, 0, 2]]), 2);
}

#[test]
fn spawning_leaves_the_parent_s_values_alone() {
    let mut rng = Generator::new(1);
    assert_ne!(rng.spawn(), rng.spawn());
    assert_eq!(rng.next_u64(), Generator::new(1).next_u64());
}

#[test]
fn entropy_gives_a_seed_that_repeats_the_run() {
    let [first, second] = [(); 2].map(|()| Generator::from_entropy().unwrap());
    assert_ne!(first, second);
    assert_eq!(first, Generator::new(first.seed()));
}

#[test]
fn rand_distr_runs_on_the_generator() {
    let mut rng = Generator::seed_from_u64(1);
    let z: Vec<f64> = (0..100_000).map(|_| rng.sample(rand_distr::StandardNormal)).collect();
    assert_passed("rand_distr's normal", &report(&z, oracle("normal")));
}
