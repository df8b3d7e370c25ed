//! Any text is refused, or displays as a text of the same law. A law that builds fills without a NaN, and with
//! the scalar reference's bits. No file is read.

#![no_main]

use std::time::Instant;

use lanefill::registry::LawSpec;
use lanefill::{AnyLaw, Backend, Element, Generator, Sample, ValueKind};

/// Longer rows only slow the fuzzer down.
const MAX_DIM: usize = 1000;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(spec) = text.parse::<LawSpec>() else { return };
    let shown = spec.to_string();
    let again: LawSpec = shown.parse().expect("a displayed law parses");
    // As text, since a NaN parameter does not equal itself.
    assert_eq!(again.to_string(), shown);

    let Some(law) = spec.build().ok().filter(|law| law.dim() <= MAX_DIM) else { return };
    // A model may fail or give NaN, and has a target of its own.
    if spec.info().is_model() {
        return;
    }
    assert_eq!(again, spec);
    // So does a compound law of millions of terms, each of which has to be drawn.
    let start = Instant::now();
    Generator::new(1).fill(&law, &mut vec![0.0_f64; law.dim()]).expect("a law that builds fills");
    if shown.contains("compound") && start.elapsed().as_millis() > 20 {
        return;
    }
    assert!(!fill(&law, f64::to_bits).into_iter().any(f64::is_nan), "{shown} gave NaN");
    match law.kind() {
        ValueKind::Real => {
            assert!(!fill(&law, f32::to_bits).into_iter().any(f32::is_nan), "{shown} gave NaN")
        }
        ValueKind::Integer => drop(fill(&law, |n: i64| n)),
        _ => drop(fill(&law, |word: u64| word)),
    }
});

fn fill<T: Element, B: Eq>(law: &AnyLaw, bits: fn(T) -> B) -> Vec<T>
where
    AnyLaw: Sample<T>,
{
    let [reference, best] = [Backend::Scalar, Backend::best()].map(|backend| {
        let (mut rng, mut out) = (Generator::new(1), vec![T::default(); 19 * law.dim()]);
        rng.set_backend(backend).expect("these backends are available");
        rng.try_fill(law, &mut out).expect("a law that builds fills");
        out
    });
    assert!(reference.into_iter().map(bits).eq(best.iter().copied().map(bits)), "the backends disagree");
    best
}
