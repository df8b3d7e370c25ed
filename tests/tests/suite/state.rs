//! Saved states.

use lanefill::ErrorKind;
use lanefill::prelude::*;
use lanefill_tests::case::Case;

use crate::support::refusal;

/// The generator of `fixtures/state-v1.bin`: far along, with children, and stopped inside a word.
fn used() -> Generator {
    let mut rng = Generator::with_stream(42, 7);
    rng.jump(1 << 100);
    rng.spawn();
    rng.fill(&Normal::default(), &mut [0.0_f32; 5]);
    rng
}

fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    let end = bytes.len() - 4;
    let sum = crc32fast::hash(&bytes[..end]);
    bytes[end..].copy_from_slice(&sum.to_le_bytes());
    bytes
}

#[test]
fn the_fixture_of_format_1_opens() {
    let (mut restored, mut rng) =
        (Generator::restore(include_bytes!("../../fixtures/state-v1.bin")).unwrap(), used());
    assert_eq!(restored.draw::<f32, _>(&Normal::default()), rng.draw::<f32, _>(&Normal::default()));
    assert_eq!((restored.spawn(), restored), (rng.spawn(), rng));
}

#[test]
fn the_fixture_of_format_2_opens_and_keeps_its_last_field() {
    let bytes = include_bytes!("../../fixtures/state-v2.bin");
    let (mut restored, mut rng) = (Generator::restore(bytes).unwrap(), used());
    assert_eq!(restored.save(), bytes);
    assert_eq!(restored.draw::<f32, _>(&Normal::default()), rng.draw::<f32, _>(&Normal::default()));
    assert_eq!(restored.spawn(), rng.spawn());
}

#[test]
fn every_law_continues_exactly_after_an_odd_fill() {
    for (i, case) in Case::all().iter().enumerate() {
        let mut rng = used();
        case.fill(&mut rng, 2 * i + 1);
        let mut restored = Generator::restore(&rng.save()).unwrap();
        assert_eq!(case.fill(&mut restored, 9), case.fill(&mut rng, 9), "{case}");
        assert_eq!(restored.spawn(), rng.spawn());
    }
}

#[test]
fn damaged_states_are_refused() {
    let bytes = used().save();
    assert_eq!(sealed(bytes.clone()), bytes);
    let cut = (0..bytes.len()).map(|len| bytes[..len].to_vec());
    let flipped = (0..8 * bytes.len()).map(|bit| {
        let mut bytes = bytes.clone();
        bytes[bit / 8] ^= 1 << (bit % 8);
        bytes
    });
    for damaged in cut.chain(flipped).chain([[&bytes[..], &[0]].concat()]) {
        assert_eq!(Generator::restore(&damaged).unwrap_err().kind(), ErrorKind::State);
    }
    for (index, value, cause) in
        [(4, 3, "newer"), (4, 0, "out of range"), (5, 200, "newer"), (6, 8, "out of range")]
    {
        let mut bytes = bytes.clone();
        bytes[index] = value;
        refusal(Generator::restore(&sealed(bytes)), cause);
    }
}

#[test]
fn serde_carries_the_same_bytes() {
    let json = serde_json::to_string(&used()).unwrap();
    assert_eq!(json, serde_json::to_string(&used().save()).unwrap());
    assert_eq!(serde_json::from_str::<Generator>(&json).unwrap(), used());
    assert!(serde_json::from_str::<Generator>("[1, 2]").is_err());
}
