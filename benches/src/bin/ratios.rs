//! Prints each section's Markdown table. Arguments keep only the contests whose section or name has one.
//!
//! The sides of a contest take turns, so that a change of load or clock speed falls on all of them.

use std::time::Instant;

use lanefill_benches::{Job, sections};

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
    for mut section in sections() {
        let name = section.name;
        section
            .contests
            .retain(|c| filters.is_empty() || filters.iter().any(|f| f == name || c.name.contains(f)));
        if section.contests.is_empty() {
            continue;
        }
        let columns: String =
            section.backends.iter().map(|backend| format!(" {backend} ns | ratio |")).collect();
        println!(
            "<!-- {name} -->\n| | baseline ns |{columns}\n|---|--:|{}",
            "--:|--:|".repeat(section.backends.len())
        );
        for contest in section.contests {
            let mut jobs: Vec<Job> =
                section.backends.iter().map(|&backend| (contest.ours)(backend)).collect();
            jobs.extend((contest.baseline)());
            let ns: Vec<f64> = race(&mut jobs).iter().map(|time| time * 1e9 / contest.units as f64).collect();
            let (ours, baseline) = ns.split_at(section.backends.len());
            let ratio =
                |time: f64| baseline.first().map_or(String::new(), |base| three_figures(base / time) + "×");
            let cells: String =
                ours.iter().map(|&time| format!(" {} | {} |", three_figures(time), ratio(time))).collect();
            println!(
                "| {} | {} |{cells}",
                contest.name,
                baseline.first().map_or(String::new(), |&ns| three_figures(ns))
            );
        }
        println!("<!-- /{name} -->");
    }
}
