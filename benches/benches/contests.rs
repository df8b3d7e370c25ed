//! Every contest under criterion: `cargo bench -p lanefill-benches -- FILTER`.

use std::time::Duration;

use criterion::{Criterion, Throughput};
use lanefill_benches::sections;

fn main() {
    let quick = Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    let mut criterion = quick.sample_size(20).configure_from_args();
    for section in sections() {
        for contest in &section.contests {
            let mut group = criterion.benchmark_group(format!("{}/{}", section.name, contest.name));
            group.throughput(Throughput::Elements(contest.units as u64));
            for &backend in &section.backends {
                let mut job = None;
                group.bench_function(backend.name(), |bencher| {
                    bencher.iter(job.get_or_insert_with(|| (contest.ours)(backend)))
                });
            }
            if let Some(mut job) = (contest.baseline)() {
                group.bench_function("baseline", |bencher| bencher.iter(&mut job));
            }
        }
    }
    criterion.final_summary();
}
