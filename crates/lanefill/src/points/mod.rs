//! Sobol points, Latin hypercubes and antithetic pairs, for any law that has a quantile.
//!
//! ```
//! use lanefill::prelude::*;
//!
//! let mut points = Points::sobol(8, 42)?;
//! let mut rows = vec![0.0_f64; 1024 * 8];
//! points.fill(&PointLaw::new(&Gamma::new(2.5, 1.0)?)?, &mut rows)?;
//! assert!((Moments::of(&rows).mean() - 2.5).abs() < 0.002);
//! # Ok::<(), lanefill::Error>(())
//! ```
//!
//! [`Points::paths`] runs a [simulation](crate::paths) on them. A model is a law like any other, and takes a point of
//! any dimension for each path.

mod element;
mod fill;
mod law;
mod model;

use std::sync::Arc;

pub use element::PointElement;
use lanefill_core_scalar::base::limits::check_count;
use lanefill_core_scalar::points::latin::Strata;
use lanefill_core_scalar::points::sobol::{self, Directions};
use lanefill_core_scalar::points::{Design, MAX_POINTS};
use lanefill_core_scalar::stream::split_mix;
use lanefill_core_simd::backend::Cpu;
pub use law::{Outline, PointLaw};

use crate::{Backend, Error, ErrorKind};

/// The most coordinates of the sets that store nothing for each.
const MAX_DIM: u64 = 1 << 24;

/// A place in a set of points.
///
/// A coordinate of a point depends only on the seed, the stream and their two numbers, and in a Latin hypercube on the
/// count. So it has the same bits on every backend, number of threads and split, and [`skip`](Self::skip) shards a set.
#[derive(Clone, Debug)]
pub struct Points {
    pub(crate) design: Design,
    dim: usize,
    seed: u64,
    stream: u64,
    position: u64,
    pub(crate) cpu: Cpu,
}

impl Points {
    fn new(design: Design, dim: usize, seed: u64) -> Self {
        Self { design, dim, seed, stream: 0, position: 0, cpu: Cpu::chosen() }
    }

    fn of_directions(dim: usize, is_scrambled: bool, seed: u64) -> Result<Self, Error> {
        check_count("the dimension of Sobol points", dim as u64, 1, sobol::MAX_DIM)?;
        Ok(Self::new(Design::Sobol(Arc::new(Directions::new(dim, is_scrambled))), dim, seed))
    }

    /// Sobol's 2^52 points, with Owen's scrambling. They are best balanced in runs of a power of two.
    ///
    /// # Errors
    /// Unless 1 ≤ `dim` ≤ 21,201.
    pub fn sobol(dim: usize, seed: u64) -> Result<Self, Error> {
        Self::of_directions(dim, true, seed)
    }

    /// Sobol's points as they stand, from the origin on. A uniform law gets those very points, and any other the middle
    /// of their finest cell.
    ///
    /// # Errors
    /// As [`Self::sobol`].
    pub fn unscrambled_sobol(dim: usize) -> Result<Self, Error> {
        Self::of_directions(dim, false, 0)
    }

    /// `count` points, of which each coordinate has one in each of `count` equally likely intervals.
    ///
    /// # Errors
    /// Unless 1 ≤ `dim` ≤ 2^24 and 1 ≤ `count` ≤ 2^52.
    pub fn latin_hypercube(dim: usize, count: u64, seed: u64) -> Result<Self, Error> {
        check_count("dim", dim as u64, 1, MAX_DIM)?;
        Ok(Self::new(Design::Latin(Strata::new(check_count("count", count, 1, MAX_POINTS)?)), dim, seed))
    }

    /// Independent pairs of points: number 2i comes from uniforms u, and number 2i + 1 from 1 − u.
    ///
    /// # Errors
    /// Unless 1 ≤ `dim` ≤ 2^24.
    pub fn antithetic(dim: usize, seed: u64) -> Result<Self, Error> {
        check_count("dim", dim as u64, 1, MAX_DIM).map(|_| Self::new(Design::Antithetic, dim, seed))
    }

    /// The same place in another of the seed's streams, which is an independent replicate. The first is 0.
    #[must_use]
    pub fn with_stream(self, stream: u64) -> Self {
        Self { stream, ..self }
    }

    /// The number of coordinates.
    pub fn dim(&self) -> usize {
        self.dim
    }

    /// The number of the next point.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// Changes the backend, which changes speed and no value.
    ///
    /// # Errors
    /// If this processor cannot run it.
    pub fn set_backend(&mut self, backend: Backend) -> Result<(), Error> {
        Cpu::new(backend).map(|cpu| self.cpu = cpu)
    }

    /// Moves past some points, in constant time.
    ///
    /// # Errors
    /// If fewer are left. The set then has not moved.
    pub fn skip(&mut self, count: u64) -> Result<(), Error> {
        self.after(count).map(|end| self.position = end)
    }

    /// The position after some more points, if the set has them.
    pub(crate) fn after(&self, count: u64) -> Result<u64, Error> {
        let (start, total) = match self.design {
            Design::Sobol(_) => (self.position, MAX_POINTS),
            Design::Latin(strata) => (self.position, strata.count),
            Design::Antithetic => (self.position, u64::MAX),
        };
        let message =
            || format!("the set has {total} points, so {count} from number {start} on pass its last point");
        start
            .checked_add(count)
            .filter(|&end| end <= total)
            .ok_or_else(|| Error::new(ErrorKind::Length, message()))
    }

    /// The key of a replicate. Number 0 is the set itself.
    pub(crate) fn key(&self, replicate: u64) -> u64 {
        let kind = match self.design {
            Design::Sobol(_) => 0,
            Design::Latin(_) => 1,
            Design::Antithetic => 2,
        };
        // The stream's lanes start from the seed's outputs 0 to 3.
        split_mix(split_mix(split_mix(self.seed, 4 + kind), self.stream), replicate)
    }
}
