//! The threads that one generator or point set fills on.

use std::num::NonZero;
use std::{io, thread};

use lanefill_parallel::Threads;

use crate::status::{Failure, Status};

/// The most threads that a generator can have.
pub const LANEFILL_MAX_THREADS: usize = 1024;

/// `par_fill` keeps a shorter buffer on one thread, so it is not worth handing to the pool.
const PARALLEL_LEN: usize = 1 << 16;
/// The same for a model, whose paths are slow.
const PARALLEL_MODEL_LEN: usize = 256;

/// The threads that a caller asks for, unless that is the calling thread alone.
pub fn start(asked: usize) -> Result<Option<Threads>, Failure> {
    let count = match asked {
        0 => thread::available_parallelism().map_or(1, NonZero::get).min(LANEFILL_MAX_THREADS),
        1..=LANEFILL_MAX_THREADS => asked,
        _ => {
            let message = format!("threads must be at most {LANEFILL_MAX_THREADS}, got {asked}");
            return Err(Failure(Status::LanefillErrorParameter, message));
        }
    };
    Ok((count > 1).then(|| Threads::start(count)).transpose()?)
}

/// A handle's threads, if a fill of `len` values is worth handing to them. `is_model` tells whether its law is one.
#[inline(always)]
pub fn for_fill(
    threads: &mut Option<Threads>,
    len: usize,
    is_model: impl FnOnce() -> bool,
) -> Option<&mut Threads> {
    threads.as_mut().filter(|_| len >= PARALLEL_LEN || len >= PARALLEL_MODEL_LEN && is_model())
}

impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        Self(Status::LanefillErrorSystem, cause.to_string())
    }
}
