//! Times the contests, and prints a row for each side, as `docs/figures/README.md` describes. Arguments keep only
//! the contests whose section or name has one.
//!
//! The sides of a contest take turns, so that a change of load or clock speed falls on all of them.

use std::time::Instant;

use lanefill_benches::{Contest, Job, Section, sections};

const ROUNDS: usize = 101;
const SLICE_SECONDS: f64 = 0.002;

fn seconds(job: &mut Job, repeats: usize) -> f64 {
    let start = Instant::now();
    (0..repeats).for_each(|_| job());
    start.elapsed().as_secs_f64() / repeats as f64
}

/// Each job's median time.
fn race(jobs: &mut [Job]) -> Vec<f64> {
    let warmed =
        |job: &mut Job| (0..3).fold(1, |repeats, _| (SLICE_SECONDS / seconds(job, repeats)).ceil() as usize);
    let repeats: Vec<usize> = jobs.iter_mut().map(warmed).collect();
    let (mut times, start) = (vec![Vec::new(); jobs.len()], Instant::now());
    for _ in (0..ROUNDS).take_while(|_| start.elapsed().as_secs() < 4) {
        jobs.iter_mut()
            .zip(&repeats)
            .zip(&mut times)
            .for_each(|((job, &repeats), times)| times.push(seconds(job, repeats)));
    }
    let median = |mut times: Vec<f64>| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    };
    times.into_iter().map(median).collect()
}

fn three_figures(x: f64) -> String {
    format!("{x:.*}", if x < 10.0 { 2 } else { usize::from(x < 100.0) })
}

fn main() {
    let filters: Vec<String> = std::env::args().skip(1).collect();
    for Section { name: section, backends, contests } in sections() {
        let is_wanted = |contest: &&Contest| {
            filters.is_empty()
                || filters.iter().any(|filter| filter == section || contest.name.contains(filter))
        };
        for contest in contests.iter().filter(is_wanted) {
            let mut jobs: Vec<Job> = backends.iter().map(|&backend| (contest.ours)(backend)).collect();
            jobs.extend((contest.baseline)());
            let ours = backends.iter().map(|backend| format!("lanefill {backend}"));
            let contestants = ours.chain([contest.baseline_name.to_owned()]);
            for (seconds, contestant) in race(&mut jobs).into_iter().zip(contestants) {
                let ns = three_figures(seconds * 1e9 / contest.units as f64);
                println!("{section}\t{}\t{contestant}\t{ns}\tns/{}", contest.name, contest.unit);
            }
        }
    }
}
