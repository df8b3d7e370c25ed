//! Helpers for this suite.

use std::convert::Infallible;
use std::sync::Mutex;

use lanefill::prelude::*;
use lanefill::rand_core::{TryRng, utils};
use lanefill::{Element, Error};
use lanefill_compare::{Oracle, Report, Subject, check_against};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

/// The first values of seed 1.
pub fn values<T: Element>(law: &impl Sample<T>, len: usize) -> Vec<T> {
    let mut out = vec![T::default(); len];
    Generator::new(1).try_fill(law, &mut out).unwrap();
    out
}

/// Where property tests get their choices.
pub fn choices() -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(1)
}

pub fn on_threads<R: Send>(threads: usize, job: impl FnOnce() -> R + Send) -> R {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(job)
}

/// The statistical tests, on values that are already drawn.
pub fn report<T: Element + Into<f64> + Sync>(values: &[T], oracle: Oracle) -> Report
where
    Uniform: Sample<T>,
{
    let rest = Mutex::new(values);
    let on_batch =
        &|batch: &mut [T]| batch.copy_from_slice(rest.lock().unwrap().split_off(..batch.len()).unwrap());
    let subject = Subject { law: &Uniform::default(), draws: values.len() as u64, grain: 0.0, on_batch };
    check_against(&mut Generator::new(0), subject, &oracle.into()).unwrap()
}

#[track_caller]
pub fn assert_passed(what: &str, report: &Report) {
    assert!(report.passed(), "{what}: {:#?}", report.failures().collect::<Vec<_>>());
}

/// Whether the mean of some values is within five standard errors of the truth.
pub fn has_mean(values: impl IntoIterator<Item = f64>, truth: f64) -> bool {
    let summary = Moments::of(&values.into_iter().collect::<Vec<_>>());
    (summary.mean() - truth).abs() <= 5.0 * summary.standard_error()
}

#[track_caller]
pub fn refusal<T>(result: Result<T, Error>, cause: &str) -> Error {
    let error = result.err().unwrap_or_else(|| panic!("expected an error about {cause:?}"));
    assert!(error.to_string().contains(cause), "{error:?} should mention {cause:?}");
    error
}

/// A generator that repeats some words.
pub struct Repeating(pub Vec<u64>);

impl TryRng for Repeating {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.try_next_u64().map(|word| word as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.rotate_left(1);
        Ok(self.0[self.0.len() - 1])
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(out, || self.try_next_u64())
    }
}

/// A law's values for some words, by the scalar reference. Every backend must agree with it.
pub fn of_words<T: lanefill_tests::case::Number>(law: &impl Sample<T>, words: &[u64], len: usize) -> Vec<T> {
    let run = |backend| {
        let mut out = vec![T::default(); len];
        let cpu = lanefill_core_simd::backend::Cpu::new(backend).unwrap();
        let words: Vec<u64> = words.iter().copied().cycle().take(len).collect();
        cpu.map(law.plan(), &mut Default::default(), &words[..needed(law, len)], &mut out).unwrap();
        out
    };
    let reference = run(Backend::Scalar);
    for &backend in Backend::ALL.iter().filter(|backend| backend.is_available()) {
        assert_eq!(format!("{:?}", run(backend)), format!("{reference:?}"), "on {backend}");
    }
    reference
}

fn needed<T>(law: &impl Sample<T>, len: usize) -> usize {
    use lanefill_core_scalar::law::Reference;
    lanefill_core_simd::kernel::words_for(law.plan().layout(), len)
}
