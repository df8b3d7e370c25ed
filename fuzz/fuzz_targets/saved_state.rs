//! Any bytes are refused, or give a generator that fills, skips, spawns and saves again.

#![no_main]

use lanefill::prelude::*;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise(bytes);
    // With a right checksum, the fields behind it get fuzzed too.
    exercise(&[bytes, &crc32fast::hash(bytes).to_le_bytes()].concat());
});

fn exercise(bytes: &[u8]) {
    let Ok(mut rng) = Generator::restore(bytes) else { return };
    assert_eq!(rng.save(), bytes);
    for method in [NormalMethod::Ziggurat, NormalMethod::BoxMuller, NormalMethod::Polar] {
        let law = Normal::default().method(method);
        continues::<f64>(&rng, &law);
        continues::<f32>(&rng, &law);
    }
    continues::<f32>(&rng, &Uniform::default());
    assert_ne!(rng.spawn(), rng.spawn());
}

/// A fill ends where a skip does, and that place can be saved.
fn continues<T: lanefill::Element + Into<f64>>(start: &Generator, law: &impl Sample<T>) {
    let (mut filled, mut skipped, mut out) = (start.clone(), start.clone(), [T::default(); 21]);
    filled.try_fill(law, &mut out).expect("a named law fills");
    assert!(out.into_iter().all(|x| x.into().is_finite()));
    skipped.skip_as::<T>(law, out.len() as u64);
    assert_eq!(filled, skipped);
    assert_eq!(Generator::restore(&filled.save()).expect("a saved state restores"), filled);
}
