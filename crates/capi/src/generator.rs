//! The generator's handle: making one, and its settings.

use std::ffi::{CString, c_char};

use lanefill::{Backend, Element, Generator, Sample};
use lanefill_core_scalar::base::kept::Kept;
use lanefill_core_scalar::law::{Layout, Reference};
use lanefill_parallel::Threads;

use crate::narrow::Parts;
use crate::pointer::{create, destroy, shared, store, string, unique};
use crate::status::{Failure, Status, guard};
use crate::threads;

/// A place in a stream of random words.
pub struct GeneratorHandle {
    pub(crate) rng: Generator,
    threads: Option<Threads>,
}

impl GeneratorHandle {
    /// Unlike Rust's constructors, ours can report a bad `LANEFILL_BACKEND`, so they look at it first.
    pub(crate) fn new(make: impl FnOnce() -> Result<Generator, lanefill::Error>) -> Result<Self, Failure> {
        Backend::from_env()?;
        Ok(Self { rng: make()?, threads: None })
    }

    #[inline(always)]
    pub(crate) fn fill<T: Element>(
        &mut self,
        law: &(impl Sample<T> + Sync),
        out: &mut [T],
    ) -> Result<(), Failure> {
        let is_model = || matches!(law.plan().layout(), Layout::Row(_));
        Ok(match threads::for_fill(&mut self.threads, out.len(), is_model) {
            Some(threads) => threads.run(|| self.rng.try_par_fill(law, out))?,
            None => self.rng.try_fill(law, out),
        }?)
    }

    /// Fills 32-bit counts. Unless they are `sure_to_fit`, they are made twice: first only to see that they do.
    pub(crate) fn fill_narrow(
        &mut self,
        law: &(impl Sample<i64> + Sync),
        sure_to_fit: bool,
        out: &mut [i32],
    ) -> Result<(), Failure> {
        law.plan().check_len(out.len())?;
        let parts =
            Parts { len: out.len(), dim: law.plan().layout().dim(), has_threads: self.threads.is_some() };
        let mut run = |out| {
            let mut rng = self.rng.clone();
            let make = |first, counts: &mut [i64]| {
                Ok(match threads::for_fill(&mut self.threads, counts.len(), || false) {
                    Some(threads) => threads.run(|| rng.fill_part(law, first, counts, true))?,
                    None => rng.fill_part(law, first, counts, false),
                }?)
            };
            parts.run(out, make).map(|()| rng)
        };
        if !sure_to_fit {
            run(None)?;
        }
        self.rng = run(Some(out))?;
        Ok(())
    }
}

/// Makes a generator at the start of one of a seed's 2^64 streams. Stream 0 is the other languages' default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_generator_new(
    seed: u64,
    stream: u64,
    out: *mut *mut GeneratorHandle,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { create(out, || GeneratorHandle::new(|| Ok(Generator::with_stream(seed, stream)))) }
}

/// Makes a generator on stream 0 of a seed from the operating system.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_generator_from_entropy(out: *mut *mut GeneratorHandle) -> Status {
    // SAFETY: the header's contract.
    unsafe { create(out, || GeneratorHandle::new(Generator::from_entropy)) }
}

/// Makes a generator that will give the same values as `rng`, on the same backend and on one thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_generator_clone(
    rng: *const GeneratorHandle,
    out: *mut *mut GeneratorHandle,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { create(out, || Ok(GeneratorHandle { rng: shared(rng, "rng")?.rng.clone(), threads: None })) }
}

/// Makes an unrelated generator, on the same backend and on one thread. Each call gives another, and a seed
/// has the same children in every run. The values of `rng` are not affected.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_generator_spawn(
    rng: *mut GeneratorHandle,
    out: *mut *mut GeneratorHandle,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { create(out, || Ok(GeneratorHandle { rng: unique(rng, "rng")?.rng.spawn(), threads: None })) }
}

/// Frees a generator and ends its threads. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_generator_free(rng: *mut GeneratorHandle) {
    // SAFETY: the header's contract.
    unsafe { destroy(rng) }
}

/// Tells the seed and the stream, from which `lanefill_generator_new` repeats a run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_generator_seed(
    rng: *const GeneratorHandle,
    seed: *mut u64,
    stream: *mut u64,
) -> Status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        let rng = &shared(rng, "rng")?.rng;
        store(seed, "seed", rng.seed())?;
        store(stream, "stream", rng.stream())
    })
}

/// Tells the name of the backend. The string is static.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_generator_backend(
    rng: *const GeneratorHandle,
    name: *mut *const c_char,
) -> Status {
    static NAMES: Kept<Vec<CString>> = Kept::new();
    let names = NAMES.get_or_make(|| {
        Backend::ALL.iter().map(|backend| CString::new(backend.name()).unwrap_or_default()).collect()
    });
    // SAFETY: the header's contract.
    guard(|| unsafe {
        let own = shared(rng, "rng")?.rng.backend();
        let index = Backend::ALL.iter().take_while(|&&backend| backend != own).count();
        store(name, "name", names[index].as_ptr())
    })
}

/// Chooses the backend: "scalar", "portable", "avx2" or "avx512". This changes speed and no value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_generator_set_backend(
    rng: *mut GeneratorHandle,
    name: *const c_char,
) -> Status {
    guard(|| {
        // SAFETY: the header's contract.
        let (handle, name) =
            unsafe { (unique(rng, "rng")?, string(name, "name", Status::LanefillErrorBackend)?) };
        Ok(handle.rng.set_backend(name.parse()?)?)
    })
}

/// Makes every later fill of 65,536 values or more parallel, on this many threads; 0 means one for each
/// core. This changes speed and no value. A generator starts with 1: the caller's thread alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_generator_set_threads(rng: *mut GeneratorHandle, threads: usize) -> Status {
    guard(|| {
        // SAFETY: the header's contract.
        let handle = unsafe { unique(rng, "rng")? };
        handle.threads = threads::start(threads)?;
        Ok(())
    })
}
