//! Timing jobs against each other.
//!
//! The jobs take turns, a short slice each, so that a change of clock speed or load falls on all alike.
//! A job's time is the median of its slices.

use std::time::{Duration, Instant};

use anyhow::Result;

use crate::progress::Progress;

/// The slices of each job. With one more than a multiple of four, the quartiles are slices too.
pub const ROUNDS: usize = 21;

/// Does its work some number of times, and says how long that took.
pub type Job<'a> = Box<dyn FnMut(u64) -> Result<Duration> + 'a>;

/// The nanoseconds that a job's work takes.
#[derive(Clone, Copy)]
pub struct Timing {
    pub median: f64,
    /// Half the interquartile range.
    pub spread: f64,
}

/// Times some repeats of `work`.
pub fn clock(repeats: u64, mut work: impl FnMut() -> Result<()>) -> Result<Duration> {
    let start = Instant::now();
    (0..repeats).try_for_each(|_| work())?;
    // A coarse clock may not have moved, and ratios of times must stay finite.
    Ok(start.elapsed().max(Duration::from_nanos(1)))
}

/// Gives each job about `each` in all, or longer if its work takes more than a slice.
pub fn race(jobs: &mut [Job<'_>], each: Duration, progress: &Progress) -> Result<Vec<Timing>> {
    let slice = each / (ROUNDS as u32 + 1);
    let repeats = jobs.iter_mut().map(|job| calibrate(job, slice)).collect::<Result<Vec<_>>>()?;
    let mut times = vec![[0.0; ROUNDS]; jobs.len()];
    for round in 0..ROUNDS {
        for ((job, &repeats), times) in jobs.iter_mut().zip(&repeats).zip(&mut times) {
            times[round] = job(repeats)?.as_nanos() as f64 / repeats as f64;
        }
        progress.advance(1);
    }
    Ok(times.into_iter().map(summarise).collect())
}

/// The repeats that fill a slice. Finding them warms the job up.
fn calibrate(job: &mut Job<'_>, slice: Duration) -> Result<u64> {
    // The first run pays for page faults and lazy tables.
    job(1)?;
    let mut repeats = 1;
    loop {
        let share = job(repeats)?.div_duration_f64(slice);
        if share >= 0.25 {
            return Ok(((repeats as f64 / share) as u64).max(1));
        }
        repeats *= 2;
    }
}

fn summarise(mut times: [f64; ROUNDS]) -> Timing {
    times.sort_by(f64::total_cmp);
    Timing { median: times[ROUNDS / 2], spread: (times[ROUNDS * 3 / 4] - times[ROUNDS / 4]) / 2.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stall_moves_neither_the_median_nor_the_spread() {
        let mut calls = 0;
        let stalling: Job<'_> = Box::new(|repeats| {
            calls += 1;
            Ok(Duration::from_nanos(700 * repeats) + Duration::from_secs((calls % 20 == 0).into()))
        });
        let timing = race(&mut [stalling], Duration::from_millis(100), &Progress::hidden()).unwrap()[0];
        assert_eq!((timing.median, timing.spread), (700.0, 0.0));
    }
}
