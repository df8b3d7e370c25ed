//! A density from its logarithm.

use std::sync::Arc;

use super::survey::grid;
use crate::Error;
use crate::density::function::{SliceFunction, Support};
use crate::density::scan::{Scan, narrow_peaks, peaks};

/// The density, scaled so that it neither overflows nor underflows, and the points at which it peaks.
///
/// A logarithm slopes towards a peak from afar, so this finds one however narrow it is.
pub fn from_logarithm(
    log_density: &SliceFunction,
    support: Support,
    hints: &[f64],
) -> Result<(SliceFunction, Vec<f64>), Error> {
    // A rising map to the positive numbers, where the search for peaks works.
    let lift = |y: f64| match y {
        ..0.0 => 1.0 / (1.0 - y),
        0.0..f64::INFINITY => 1.0 + y,
        _ => 0.0,
    };
    let lifted =
        |x: &[f64]| x.chunks(1 << 13).flat_map(|x| log_density.over(x)).map(lift).collect::<Vec<_>>();
    let x = grid(support, hints);
    let mut scan = Scan { y: lifted(&x), x, pole: None };
    scan.add(narrow_peaks(&scan.x, &scan.y, |x| Ok(lifted(x)))?);

    let mut tops = peaks(&scan.y);
    tops.sort_by(|&i, &j| scan.y[j].total_cmp(&scan.y[i]));
    let tops: Vec<f64> = tops.iter().take(64).map(|&i| scan.x[i]).collect();
    let heights = log_density.over(&tops);

    let highest = heights.first().copied().unwrap_or(0.0);

    let found = tops.iter().zip(&heights).filter(|(_, height)| **height > highest - 100.0).map(|(&x, _)| x);
    // Only narrow peaks become hints. The grid finds wide ones anyway, and a hint just beside a pole would hide the
    // pole.
    let is_narrow = |&x: &f64| {
        let apart = [x * 0.999, x * 1.001].map(|x| log_density.at(x.clamp(support.low, support.high)));
        apart.iter().all(|&y| y < log_density.at(x) - 1.0)
            && !hints.iter().any(|hint| (hint - x).abs() <= 1e-12 * x.abs())
    };
    let hints = hints.iter().copied().chain(found.filter(is_narrow)).collect();

    let log_density = log_density.clone();
    let density = SliceFunction(Arc::new(move |x, out| {
        log_density.apply(x, out);
        // Beside a pole the density may be e^700 times what it is elsewhere. Scaling the peak to e^200, and not to 1,
        // keeps the rest from underflowing.
        out.iter_mut().for_each(|y| *y = libm::exp(*y - highest + 200.0));
    }));
    Ok((density, hints))
}
