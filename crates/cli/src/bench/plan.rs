//! Turning the options into a list of things to time, and refusing bad ones before any clock starts.

use anyhow::{Result, ensure};
use lanefill::registry::LawSpec;
use lanefill::{Backend, Generator};

use super::contest::{Contest, Method, Runner};
use super::{MAX_BATCH, Sweep};
use crate::element::ElementType;
use crate::options::{parse_law, title};
use crate::output::note;

/// The default draws in a fill on one thread, which stay in cache.
const SMALL_BATCH: usize = 4096;
/// The default values in a fill that threads share, and the most in any default fill of several rows.
const LARGE_BATCH: usize = 1 << 20;
/// The default paths of a model in a fill that threads share.
const SHARED_PATHS: usize = 1 << 14;
/// The fewest values that the library shares among threads.
const SHARED_FROM: usize = 1 << 16;
/// The fewest paths of a model that it shares.
const SHARED_FROM_PATHS: usize = 256;

pub struct Plan {
    pub contests: Vec<Contest>,
    pub runners: Vec<Runner>,
}

impl Plan {
    pub fn new(laws: &[String], sweep: &Sweep) -> Result<Self> {
        let usual = Backend::from_env()?;
        let mut backends = distinct(sweep.backend.iter().flat_map(|item| item.0.iter().copied()));
        if backends.is_empty() {
            backends.push(usual);
        }
        let mut runners = Vec::new();
        for backend in backends {
            Generator::new(0).set_backend(backend)?;
            runners.extend(
                distinct(sweep.threads.iter().copied())
                    .into_iter()
                    .map(|threads| Runner { backend, threads }),
            );
        }
        let is_parallel = runners.iter().any(|runner| runner.threads > 1);
        let (mut contests, mut notes) = (Vec::new(), Vec::new());
        for text in laws {
            let (spec, title) = (parse_law(text)?, title(text, 40));
            let methods = methods(&spec, &mut notes)?;
            let (kind, dim) = (methods[0].law.kind(), methods[0].law.dim());
            let is_model = spec.info().is_model();
            let mut batches = distinct(sweep.batch.iter().copied());
            if batches.is_empty() {
                let shared = if is_model { SHARED_PATHS } else { LARGE_BATCH };
                batches.push((LARGE_BATCH / dim).clamp(1, if is_parallel { shared } else { SMALL_BATCH }));
            }
            for element in distinct(sweep.dtype.iter().map(|&dtype| ElementType::of(kind, Some(dtype)))) {
                for &batch in &batches {
                    let values = batch as u64 * dim as u64;
                    ensure!(
                        values <= MAX_BATCH,
                        "a batch holds at most {MAX_BATCH} values, but {batch} draws of {title} are {values}"
                    );
                    if is_parallel && is_model && batch < SHARED_FROM_PATHS {
                        notes.push(format!(
                            "a fill of fewer than {SHARED_FROM_PATHS} paths stays on one thread"
                        ));
                    } else if is_parallel && !is_model && values < SHARED_FROM as u64 {
                        notes.push(format!("a fill of fewer than {SHARED_FROM} values stays on one thread"));
                    }
                    contests.push(Contest {
                        text: text.clone(),
                        spec: spec.clone(),
                        methods: methods.clone(),
                        element,
                        batch,
                    });
                }
            }
        }
        distinct(notes).iter().try_for_each(|text| note(format_args!("note: {text}")))?;
        Ok(Self { contests, runners })
    }
}

/// The methods to time, at least one. Any that refuses these parameters is left out, with a note.
fn methods(spec: &LawSpec, notes: &mut Vec<String>) -> Result<Vec<Method>> {
    let mut methods = Vec::new();
    for info in spec.info().methods().iter().filter(|_| spec.method().is_none()) {
        let mut variant = spec.clone();
        // Only a method with a name of its own shows it.
        if info.name() != "default" {
            variant.set_method(info.name())?;
        }
        match Method::new(&variant) {
            Ok(method) => methods.push(method),
            Err(cause) => notes.push(format!("leaving out method {}: {cause}", info.name())),
        }
    }
    if methods.is_empty() {
        methods.push(Method::new(spec)?);
    }
    Ok(methods)
}

/// The first of each item, in order.
fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
