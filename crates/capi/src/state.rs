//! Saving and restoring a generator.

use lanefill::Generator;

use crate::generator::GeneratorHandle;
use crate::pointer::{create, input, output, shared, store};
use crate::status::{Failure, Status, guard};

/// A capacity that holds a saved state, in this release and every later one.
pub const LANEFILL_STATE_CAPACITY: usize = 256;

/// Writes the state to `bytes`, and its length to `*len`. Every language and every later release can restore
/// it, on any machine. If `capacity` is too small, only `*len` is written, and the call fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_generator_save(
    rng: *const GeneratorHandle,
    bytes: *mut u8,
    capacity: usize,
    len: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        let state = shared(rng, "rng")?.rng.save();
        store(len, "len", state.len())?;
        if capacity < state.len() {
            let message = format!("the state needs {} bytes, but the capacity is {capacity}", state.len());
            return Err(Failure(Status::LanefillErrorLength, message));
        }
        output(bytes, state.len(), "bytes")?.copy_from_slice(&state);
        Ok(())
    })
}

/// Makes a generator that continues from a saved state. The backend and the threads are not part of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_generator_restore(
    bytes: *const u8,
    len: usize,
    out: *mut *mut GeneratorHandle,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        create(out, || {
            let bytes = input(bytes, len, "bytes")?;
            GeneratorHandle::new(|| Generator::restore(bytes))
        })
    }
}
