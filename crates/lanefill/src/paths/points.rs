//! Point sets as the source of a simulation.

use std::ops::Range;

use lanefill_core_scalar::base::limits::check_count;
use lanefill_core_scalar::law::widen::narrow;
use lanefill_core_scalar::points::Design;
use lanefill_core_scalar::points::law::{Mapping, Marginal};
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::kernel::points::{Words, invert, join, rescale};

use super::bridge::{Route, Walk};
use super::column::{Column, Drawn, Number};
use super::draws::{Draws, Visit};
use super::source::{Samples, Source, Supply};
use super::{BLOCK, Paths};
use crate::generator::sealed::Sealed;
use crate::{Error, ErrorKind, Points};

/// A point set, with the settings of a simulation on it.
#[derive(Debug)]
pub struct OnPoints<'a> {
    points: &'a mut Points,
    replicates: u64,
    is_bridged: bool,
    times: Option<&'a [f64]>,
}

impl Points {
    /// Starts a [simulation](crate::paths) with a path for each of the next `count` points. They need a coordinate for
    /// each value that each step draws. Every law is drawn by its quantile, as in a [`PointLaw`](crate::PointLaw).
    ///
    /// With Sobol points or a Latin hypercube, the normals of each law come from a Brownian bridge. They are still
    /// independent from step to step, but the first coordinates settle their sums.
    ///
    /// [`moments`](super::Simulation::moments) is of independent estimates, so its standard error is honest and its
    /// count is theirs. They are the means of [replicates](Paths::replicates), or of antithetic pairs. The other
    /// results use the set itself, once. Afterwards the set has moved past the last path.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let mut points = Points::sobol(32, 1)?;
    /// let walks = points.paths(4096, 32).draws(Normal::default());
    /// let square = walks.run(0.0, |x, z, _| x + z).moments(|x| x * x)?;
    /// assert!((square.mean() - 32.0).abs() < 5.0 * square.standard_error() && square.standard_error() < 0.01);
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    pub fn paths(&mut self, count: u64, steps: usize) -> Paths<OnPoints<'_>> {
        let is_bridged = !matches!(self.design, Design::Antithetic);
        Paths {
            source: OnPoints { points: self, replicates: 16, is_bridged, times: None },
            first: 0,
            count,
            steps,
        }
    }
}

impl<'a> Paths<OnPoints<'a>> {
    /// Has `moments` run all the paths under this many independent scrambles, and not 16. It needs at least 2.
    /// Antithetic pairs need none. Results from different streams merge as further replicates.
    pub fn replicates(self, replicates: u64) -> Self {
        Self { source: OnPoints { replicates, ..self.source }, ..self }
    }

    /// Builds the bridge for steps that end at these times, and not for even ones. The normals keep their laws, so the
    /// step must still scale them by the root of its own length.
    pub fn times(self, times: &'a [f64]) -> Self {
        Self { source: OnPoints { is_bridged: true, times: Some(times), ..self.source }, ..self }
    }

    /// Gives the normals their coordinates in order, as other laws have them.
    pub fn without_bridge(self) -> Self {
        Self { source: OnPoints { is_bridged: false, ..self.source }, ..self }
    }
}

/// The laws of a step, each with the coordinates that it takes.
#[derive(Default)]
struct Laws {
    each: Vec<(Mapping, Range<usize>)>,
    width: usize,
}

impl Visit for Laws {
    fn column<C: Column>(&mut self, column: &C, _: &mut [Number<C>]) -> Result<(), Error> {
        let (law, start) = (Mapping::new(column.kernel(), column.kernel().of_normals())?, self.width);
        self.width += law.shape.map_or(1, |[inputs, _]| inputs);
        self.each.push((law, start..self.width));
        Ok(())
    }
}

/// The draws of one simulation. Coordinate c of a step's own is coordinate k · width + c of the point, where k is the
/// step, or for a bridged normal the place of a knot.
pub struct Coordinates {
    points: Points,
    laws: Laws,
    route: Option<Route>,
    replicates: u64,
    paths: Range<u64>,
}

/// What a thread keeps.
pub struct Reader {
    key: u64,
    walks: Vec<Walk>,
    /// Room for a column, for rows of normals, and for rows of values.
    room: [Vec<f64>; 3],
}

impl<D: Draws<K>, K> Source<D, K> for OnPoints<'_> {
    type Supply = Coordinates;

    fn supply(&self, draws: &D, paths: Range<u64>, steps: usize) -> Result<Coordinates, Error> {
        let (mut laws, points) = (Laws::default(), self.points.clone());
        draws.words().and_then(|_| points.after(paths.end))?;
        draws.visit(&mut D::buffers(), &mut laws)?;
        let (needed, dim) = (laws.width as u128 * steps as u128, points.dim());
        if needed > dim as u128 {
            let message = format!(
                "{steps} steps of these laws need points of dimension {needed}, but these have {dim}"
            );
            return Err(Error::new(ErrorKind::Length, message));
        }
        let even: Vec<f64> = (1..=steps).map(|step| step as f64).filter(|_| self.is_bridged).collect();
        let times = self.times.unwrap_or(&even);
        if self.is_bridged && times.len() != steps {
            return Err(Error::new(
                ErrorKind::Length,
                format!("there are {steps} steps, but {} times", times.len()),
            ));
        }
        let route = self.is_bridged.then(|| Route::new(times)).transpose()?;
        Ok(Coordinates { points, laws, route, replicates: self.replicates, paths })
    }

    fn finish(self, supply: Coordinates) {
        // `supply` has checked that these are there.
        let _ = self.points.skip(supply.paths.end);
    }
}

impl<D: Draws<K>, K> Supply<D, K> for Coordinates {
    type Reader = Reader;

    fn cpu(&self) -> Cpu {
        self.points.cpu
    }

    fn samples(&self) -> Result<Samples, Error> {
        let refusal = |message| Err(Error::new(ErrorKind::Parameter, message));
        let is_paired = (self.points.position() | self.paths.start | self.paths.end).is_multiple_of(2);
        match self.points.design {
            Design::Antithetic if is_paired => Ok(Samples::Pairs),
            Design::Antithetic => {
                refusal("the moments of antithetic paths need whole pairs: an even start and an even count")
            }
            ref design if design.is_unscrambled() => {
                refusal("unscrambled points give no standard error: scramble them, or use `fill` or `reduce`")
            }
            _ => check_count("replicates", self.replicates, 2, u64::MAX).map(Samples::Replicates),
        }
    }

    fn reader(&self, replicate: u64, _: u64) -> Reader {
        let walks = std::iter::repeat_with(Walk::default).take(self.laws.width).collect();
        Reader { key: self.points.key(replicate), walks, room: Default::default() }
    }

    fn read(
        &self,
        reader: &mut Reader,
        draws: &D,
        (paths, step): (Range<u64>, usize),
        buffers: &mut D::Buffers,
    ) -> Result<(), Error> {
        draws.visit(buffers, &mut Step { supply: self, reader, laws: self.laws.each.iter(), paths, step })
    }
}

/// Fills each law's buffer for one step of some paths.
struct Step<'a> {
    supply: &'a Coordinates,
    reader: &'a mut Reader,
    laws: std::slice::Iter<'a, (Mapping, Range<usize>)>,
    paths: Range<u64>,
    step: usize,
}

impl Step<'_> {
    /// The values of a law, in rows.
    fn values(&mut self, law: &Mapping, coordinates: Range<usize>, dim: usize) -> Result<&[f64], Error> {
        let Coordinates { points, laws, route, .. } = self.supply;
        let Reader { key, walks, room: [column, normals, values] } = &mut *self.reader;
        let (cpu, words) = (points.cpu, Words::new(points.cpu, &points.design, *key, points.dim()));
        let (first, len) =
            (points.position() + self.paths.start, ((self.paths.end - self.paths.start) as usize).min(BLOCK));
        column.resize(len, 0.0);
        normals.resize(len * coordinates.len(), 0.0);
        for (j, own) in coordinates.clone().enumerate() {
            let marginal = law.marginal(j);
            let quantiles = |k: usize, out: &mut [f64]| {
                words.column(first, k * laws.width + own, out);
                invert(cpu, &points.design, marginal, out)
            };
            match (route, marginal) {
                (Some(route), Marginal::Normal(..)) => {
                    walks[own].step(cpu, (route, self.step), quantiles, column)?
                }
                _ => quantiles(self.step, column)?,
            }
            rescale(cpu, marginal, column);
            if law.joint.is_some() {
                normals.chunks_exact_mut(coordinates.len()).zip(&*column).for_each(|(row, &z)| row[j] = z);
            }
        }
        let Some(joint) = &law.joint else { return Ok(column) };
        values.resize(len * dim, 0.0);
        join(cpu, joint, normals, values).map(|()| &values[..])
    }
}

impl Visit for Step<'_> {
    fn column<C: Column>(&mut self, _: &C, draws: &mut [Number<C>]) -> Result<(), Error> {
        let Some((law, coordinates)) = self.laws.next() else { return Ok(()) };
        let (cpu, is_single) = (self.supply.points.cpu, size_of::<Number<C>>() == 4 && !law.is_whole());
        let pairs = draws.iter_mut().zip(self.values(law, coordinates.clone(), C::Item::DIM)?);
        if is_single {
            let ranges = law.f32_ranges();
            pairs
                .zip(ranges.iter().cycle())
                .for_each(|((slot, &x), &range)| *slot = Sealed::of_double(narrow(x, range).into()));
        } else {
            cpu.accelerate(
                #[inline(always)]
                || {
                    pairs.for_each(
                        #[inline(always)]
                        |(slot, &x)| *slot = Sealed::of_double(x),
                    )
                },
            );
        }
        Ok(())
    }
}
