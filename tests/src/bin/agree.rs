//! What `cargo xtask platforms` runs on each: every backend against the reference, and then the known answers.

use lanefill::Backend;
use lanefill_tests::case::{Case, Way};
use lanefill_tests::{answers, backends, generator};

fn main() {
    let (backends, cases, mut differences) = (backends(), Case::all(), Vec::new());
    for case in &cases {
        let want = case.fill(&mut generator(1, Backend::Scalar), 1500);
        for &backend in &backends[1..] {
            let mut rng = generator(1, backend);
            let calls = [(3, Way::Singly), (13, Way::Fill(1)), (1200, Way::Fill(0)), (284, Way::Parallel)];
            let got: Vec<u64> =
                calls.into_iter().flat_map(|(count, way)| (case.draws)(&mut rng, count, way)).collect();
            assert_eq!(got.len(), want.len(), "{case} on {backend}");
            if let Some(i) = got.iter().zip(&want).position(|(got, want)| got != want) {
                differences
                    .push(format!("{case} on {backend}: value {i} is {:#x}, not {:#x}", got[i], want[i]));
            }
        }
    }
    assert!(differences.is_empty(), "these differ from the reference:\n{}", differences.join("\n"));
    println!("{} laws and types equal the reference on {:?}", cases.len(), &backends[1..]);
    println!("{} known answers hold on {}", answers::check(Backend::best()), Backend::best());
}
