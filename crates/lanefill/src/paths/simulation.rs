//! Stepping blocks of paths, and the three forms of result.

use std::ops::Range;

use lanefill_core_simd::backend::Cpu;
use lanefill_parallel::Blocks;

use super::source::{Samples, Source, Supply};
use super::state::first_bad;
use super::{BLOCK, Draws, Paths, PathsWithDraws, State};
use crate::{Error, ErrorKind, Moments};
use lanefill_core_scalar::base::aligned::Aligned;

/// A model on some paths, ready to give a result. It runs on the current rayon pool, in memory that grows with
/// neither the paths nor the steps, and gives the same bits on every backend and number of threads.
///
/// Each result is an error if there are no paths or no steps, or too many; if a law does not suit its type, or
/// fails; or if a final state has a NaN. [`Error::index`] is then the first such path.
#[must_use = "paths do nothing until a result is asked of them"]
#[derive(Debug)]
pub struct Simulation<G, D, K, S, F> {
    paths: PathsWithDraws<G, D, K>,
    start: S,
    step: F,
}

/// The final states of some paths of one block.
struct Ended<'a, S: State> {
    cpu: Cpu,
    samples: Samples,
    paths: Range<u64>,
    lines: &'a [[S::Number; BLOCK]],
}

impl<S: State> Ended<'_, S> {
    #[inline(always)]
    fn len(&self) -> usize {
        ((self.paths.end - self.paths.start) as usize).min(BLOCK)
    }

    /// Requires that no value is `bad`. `what` they are goes into the message.
    fn require(&self, what: &str, bad: impl Fn(f64) -> bool) -> Result<(), Error> {
        let found = self.cpu.accelerate(
            #[inline(always)]
            || first_bad(self.lines, self.len(), bad),
        );
        found.map_or(Ok(()), |(i, x)| {
            Err(Error::new(ErrorKind::Function, format!("{what} is {x}"))
                .in_path(self.paths.start + i as u64))
        })
    }

    /// The paths' results, written to `room`.
    fn map<'r, O: State>(&self, room: &'r mut [O::Number], result: &impl Fn(S) -> O) -> Ended<'r, O> {
        let lines = room.as_chunks_mut().0;
        self.cpu.accelerate_on(
            lines,
            #[inline(always)]
            |lines| {
                let states = &self.lines[..S::LEN];
                let lines = &mut lines[..O::LEN];
                for i in 0..self.len() {
                    result(S::get(states, i)).put(lines, i);
                }
            },
        );
        Ended { cpu: self.cpu, samples: self.samples, paths: self.paths.clone(), lines }
    }
}

impl<G, D, K, S, F> Simulation<G, D, K, S, F> {
    pub(super) fn new(paths: PathsWithDraws<G, D, K>, start: S, step: F) -> Self {
        Self { paths, start, step }
    }
}

impl<G: Source<D, K>, D: Draws<K>, K, S: State, F: Fn(S, D::Item, usize) -> S + Sync>
    Simulation<G, D, K, S, F>
{
    /// The mean of a result of the final state, with its standard error. For an array of results, an array of those.
    ///
    /// # Errors
    /// As for [any result](Self), or if one is NaN or infinite.
    pub fn moments<O: State>(self, result: impl Fn(S) -> O + Sync) -> Result<O::Each<Moments>, Error> {
        let summary = |ended: Ended<'_, S>, room: &mut [O::Number], _: &mut [()]| {
            let results = ended.map(room, &result);
            results.require("a result", |x| !x.is_finite())?;
            Ok(O::each(|k| {
                let values = &results.lines[k][..ended.len()];
                let mean = |pair: &[O::Number]| pair[0].into().midpoint(pair[1].into());
                if ended.samples == Samples::Pairs {
                    Moments::of(&values.chunks(2).map(mean).collect::<Vec<f64>>())
                } else {
                    Moments::of(values)
                }
            }))
        };
        let mean = |all: O::Each<Moments>| O::each(|k| Moments::of(&[O::parts(&all)[k].mean()]));
        self.execute(O::LEN, Some(&mean), &mut [], summary, |a, b| {
            O::each(|k| O::parts(&a)[k].merge(O::parts(&b)[k]))
        })
    }

    /// Writes a result of each path's final state to `out`, in order.
    ///
    /// # Errors
    /// As for [any result](Self), if one is NaN, or unless `out` has a place for each path. It then holds no
    /// meaningful values.
    pub fn fill<O: State>(self, out: &mut [O], result: impl Fn(S) -> O + Sync) -> Result<(), Error> {
        let count = self.paths.paths.count;
        let len = out.len();
        if count != len as u64 {
            return Err(Error::new(
                ErrorKind::Length,
                format!("there are {count} paths, but the buffer has {len}"),
            ));
        }
        let write = |ended: Ended<'_, S>, room: &mut [O::Number], out: &mut [O]| {
            let results = ended.map(room, &result);
            out.iter_mut().zip(0..BLOCK).for_each(|(slot, i)| *slot = O::get(results.lines, i));
            results.require("a result", f64::is_nan)
        };
        self.execute(O::LEN, None, out, write, |(), ()| ())
    }

    /// Runs `map` on the final states of each batch of paths, and joins its results with `merge`, which gets the
    /// earlier paths' first. The batches and the order of the merges depend only on the paths' numbers.
    ///
    /// # Errors
    /// As for [any result](Self).
    pub fn reduce<A: Send>(
        self,
        map: impl Fn(&[S]) -> A + Sync,
        merge: impl Fn(A, A) -> A + Sync,
    ) -> Result<A, Error> {
        let batch = |ended: Ended<'_, S>, _: &mut [f64], _: &mut [()]| {
            let mut states: Vec<S> = (0..ended.len()).map(|i| S::get(ended.lines, i)).collect();
            Ok(ended.cpu.accelerate_on(
                &mut states[..],
                #[inline(always)]
                |states| map(states),
            ))
        };
        self.execute(0, None, &mut [], batch, merge)
    }

    /// Runs the simulation a block of paths at a time, and joins the blocks' results with `merge`.
    ///
    /// `finish` makes a block's result. It gets the final states, scratch room for `result_lines` lines, and the
    /// block's part of `out`.
    ///
    /// A result that has a standard error also gives `estimate`. If the source has several replicates, all the paths
    /// run once for each, and `estimate` reduces each run's result to a single observation.
    fn execute<N: Copy + Default, T: Send, A: Send>(
        self,
        result_lines: usize,
        estimate: Option<&dyn Fn(A) -> A>,
        out: &mut [T],
        finish: impl Fn(Ended<'_, S>, &mut [N], &mut [T]) -> Result<A, Error> + Sync,
        merge: impl Fn(A, A) -> A + Sync,
    ) -> Result<A, Error> {
        let Self { paths, start, step } = self;
        let PathsWithDraws { paths, draws, .. } = paths;
        let Paths { source, first, count, steps } = paths;
        let end = end_of_paths(first, count, steps)?;
        let supply = source.supply(&draws, first..end, steps)?;
        let cpu = supply.cpu();
        let samples = if estimate.is_some() { supply.samples()? } else { Samples::Paths };
        let words = draws.words()? as u128 * steps as u128;

        // Blocks start at multiples of `BLOCK`, so the first and the last may be short.
        let blocks = first / BLOCK as u64..end.div_ceil(BLOCK as u64);
        let first_path_of = |block: u64| block.saturating_mul(BLOCK as u64).clamp(first, end);

        let run_block = |worker: &mut Worker<_, D::Buffers, S, N>, block: u64, out: &mut [T]| {
            let paths = first_path_of(block)..first_path_of(block + 1);
            let len = (paths.end - paths.start) as usize;
            let lines = worker.states.as_chunks_mut().0;
            start_paths(cpu, lines, &start);
            for index in 0..steps {
                supply.read(&mut worker.reader, &draws, (paths.clone(), index), &mut worker.buffers)?;
                step_paths::<D, K, S>(cpu, lines, len, D::view(&worker.buffers), &step, index);
            }
            let ended = Ended { cpu, samples, paths, lines };
            ended.require("the final state", f64::is_nan)?;
            finish(ended, &mut worker.room, out)
        };
        let new_worker = |replicate: u64, block: u64| Worker {
            reader: supply.reader(replicate, block),
            buffers: D::buffers(),
            states: Aligned::new(S::LEN * BLOCK),
            room: Aligned::new(result_lines * BLOCK),
        };
        let mut run_replicate = |replicate: u64| {
            let worker = |block| new_worker(replicate, block);
            let job =
                Blocks { words, offset: &first_path_of, worker: &worker, block: &run_block, merge: &merge };
            job.run(blocks.clone(), out)
        };

        let mut result = run_replicate(0)?;
        if let (Samples::Replicates(replicates), Some(estimate)) = (samples, estimate) {
            result = estimate(result);
            for replicate in 1..replicates {
                let next = run_replicate(replicate)?;
                result = merge(result, estimate(next));
            }
        }
        source.finish(supply);
        Ok(result)
    }
}

/// What a thread keeps from one block to the next.
struct Worker<R, B, S: State, N> {
    /// Its place in the supply of draws.
    reader: R,
    /// One step's draws.
    buffers: B,
    /// The paths' states, a line for each variable.
    states: Aligned<S::Number>,
    /// Scratch room for the paths' results.
    room: Aligned<N>,
}

/// The number just past the last path, if there is anything to simulate.
fn end_of_paths(first: u64, count: u64, steps: usize) -> Result<u64, Error> {
    first.checked_add(count).filter(|_| count > 0 && steps > 0).ok_or_else(|| {
        let rule = "a simulation needs at least 1 path and 1 step, and paths numbered below 2^64 - 1";
        Error::new(ErrorKind::Length, format!("{rule}; got {count} paths from {first}, of {steps} steps"))
    })
}

/// Puts every path of a block in the starting state.
#[inline(always)]
fn start_paths<S: State>(cpu: Cpu, lines: &mut [[S::Number; BLOCK]], start: &S) {
    cpu.accelerate(
        #[inline(always)]
        || {
            let lines = &mut lines[..S::LEN];
            let start = *start;
            (0..BLOCK).for_each(
                #[inline(always)]
                |i| start.put(lines, i),
            );
        },
    );
}

/// Takes the first `len` paths of a block through step number `index`.
///
/// This must stay the only call of the user's `step`: the compiler inlines a large closure only into its sole caller.
#[inline(always)]
fn step_paths<D: Draws<K>, K, S: State>(
    cpu: Cpu,
    lines: &mut [[S::Number; BLOCK]],
    len: usize,
    draws: D::View<'_>,
    step: &impl Fn(S, D::Item, usize) -> S,
    index: usize,
) {
    cpu.accelerate_on(
        lines,
        #[inline(always)]
        move |lines| {
            let lines = &mut lines[..S::LEN];
            // The compiler interleaves several vectors only in a loop with a reduction, and that hides the latency of
            // a long step. So `mixed` is a reduction that serves nothing else.
            let mut mixed = 0;
            for i in 0..len.min(BLOCK) {
                step(S::get(lines, i), D::at(draws, i), index).put(lines, i);
                mixed ^= lines.first().map_or(0, |line| line[i].into().to_bits());
            }
            std::hint::black_box(mixed);
        },
    );
}
