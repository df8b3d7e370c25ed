//! Simulations: your model in plain scalar Rust, run across paths in vectors and on all cores.
//!
//! ```
//! use lanefill::math::exp;
//! use lanefill::prelude::*;
//!
//! // The mean of a geometric Brownian motion over 64 steps.
//! let average = Generator::new(1)
//!     .paths(100_000, 64)
//!     .draws(Normal::new(-0.0003125, 0.025)?)
//!     .run([0.0, 0.0], |[x, sum], z, _step| [x + z, sum + exp(x + z)])
//!     .moments(|[_, sum]| sum / 64.0)?;
//! assert!((average.mean() - 1.0).abs() < 5.0 * average.standard_error());
//! # Ok::<(), lanefill::Error>(())
//! ```
//!
//! Each variable of the state is kept as an array over a block of paths, and your step becomes the body of a loop
//! over those, compiled as by [`accelerate`](crate::accelerate). Arithmetic, comparisons, `if`, `sqrt`, `max` and
//! [`math`](crate::math) then run in vectors. The standard library's `exp` or `powf`, or an inner loop, runs a path
//! at a time. Your closures must be pure: they are called in no fixed order, from any thread.

mod bridge;
mod column;
mod draws;
mod points;
mod simulation;
mod source;
mod state;

pub use column::{DrawAs, Drawn, draw_as};
pub use draws::Draws;
pub use points::OnPoints;
pub use simulation::Simulation;
pub use source::Source;
pub use state::State;

use std::marker::PhantomData;

use crate::Generator;

/// The paths in a block. It fixes which words each path gets, so it must not change.
const BLOCK: usize = 512;

/// Some paths of some steps, as [`Generator::paths`] makes them. `G` is where their randomness comes from.
#[must_use = "paths do nothing until a result is asked of them"]
#[derive(Debug)]
pub struct Paths<G> {
    source: G,
    first: u64,
    count: u64,
    steps: usize,
}

/// [`Paths`] with the laws that each step draws.
#[must_use = "paths do nothing until a result is asked of them"]
#[derive(Debug)]
pub struct PathsWithDraws<G, D, K> {
    paths: Paths<G>,
    draws: D,
    kind: PhantomData<fn() -> K>,
}

impl Generator {
    /// Starts a [simulation](self) of `count` paths, each of `steps` steps.
    ///
    /// A path's draws depend on its number and on `steps`, but not on `count`. Once there is a result, the generator has moved past
    /// the last path, so the next simulation is independent of this one. After an error it has not moved.
    pub fn paths(&mut self, count: u64, steps: usize) -> Paths<&mut Self> {
        Paths { source: self, first: 0, count, steps }
    }
}

impl<G> Paths<G> {
    /// Numbers the paths from `first`, and not from 0. They are then a shard of a larger simulation: those same
    /// paths, given a generator in the same state.
    pub fn starting_at(self, first: u64) -> Self {
        Self { first, ..self }
    }

    /// Names what each step draws afresh: a law, or a tuple of up to eight. A real law gives `f64`, and a law of
    /// counts `u64`. For another type, or for a law of rows, use [`draw_as`].
    pub fn draws<K, D: Draws<K>>(self, draws: D) -> PathsWithDraws<G, D, K> {
        PathsWithDraws { paths: self, draws, kind: PhantomData }
    }
}

impl<G, K, D: Draws<K>> PathsWithDraws<G, D, K> {
    /// Gives the model: each path's first state, and the next for a state, the step's draws and its index from 0.
    pub fn run<S: State, F>(self, start: S, step: F) -> Simulation<G, D, K, S, F>
    where
        F: Fn(S, D::Item, usize) -> S + Sync,
    {
        Simulation::new(self, start, step)
    }
}
