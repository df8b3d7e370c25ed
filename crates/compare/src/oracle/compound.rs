//! The CDF of a sum of a random number of terms.
//!
//! No term and one term are exact. For more, the terms are rounded to a fine grid, and the count's generating
//! function is applied to their Fourier transform.

use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

use super::Oracle;

const CELLS: usize = 1 << 18;

/// The probability that may be left out.
const NEGLIGIBLE: f64 = 1e-12;

/// The law, unless the counts are too many, or the terms too spread out for the grid. `whole` terms are integers.
pub fn of(count: &Oracle, term: Oracle, whole: bool) -> Option<Oracle> {
    let last = count.quantile(1.0 - NEGLIGIBLE).max(1.0);
    let [low, high] = reach(&term, last);
    let width = if whole { 1.0 } else { (high - low) / CELLS as f64 };
    let is_fine = if whole {
        high - low < CELLS as f64
    } else {
        !term.discrete && 100.0 * width < term.quantile(0.75) - term.quantile(0.25)
    };
    if !is_fine || last > 5000.0 {
        return None;
    }
    let first = (low / width).floor();
    let place = |cell: usize| (first + cell as f64).rem_euclid(CELLS as f64) as usize;
    let (mut waves, mut below) = (vec![Complex64::ZERO; CELLS], 0.0);
    for cell in 0..CELLS {
        let through = term.cdf((first + cell as f64 + 0.5) * width);
        (waves[place(cell)].re, below) = (through - below, through);
    }
    let (masses, mut planner) =
        ((0..=last as u32).map(|k| count.mass(k.into())).collect::<Vec<_>>(), FftPlanner::new());
    planner.plan_fft_forward(CELLS).process(&mut waves);
    for wave in &mut waves {
        *wave =
            masses[2..].iter().rev().fold(Complex64::ZERO, |sum, mass| sum * *wave + mass) * *wave * *wave;
    }
    planner.plan_fft_inverse(CELLS).process(&mut waves);
    let mut sums = vec![0.0];
    (0..CELLS).for_each(|cell| sums.push(sums[cell] + waves[place(cell)].re / CELLS as f64));
    let cdf = move |x: f64| {
        let edge = (x / width - first + if whole { 1.0 } else { 0.5 }).clamp(0.0, CELLS as f64);
        let cell = (edge as usize).min(CELLS - 1);
        let several = sums[cell] + (sums[cell + 1] - sums[cell]) * (edge - cell as f64);
        masses[0] * f64::from(x >= 0.0) + masses[1] * term.cdf(x) + several
    };
    Some(if whole { Oracle::whole(cdf) } else { Oracle::new(cdf) })
}

/// An interval that holds 0 and all but a negligible part of the sums of up to `count` terms.
fn reach(term: &Oracle, count: f64) -> [f64; 2] {
    let values: Vec<f64> = (0..500).map(|i| term.quantile((f64::from(i) + 0.5) / 500.0)).collect();
    let mean = values.iter().sum::<f64>() / 500.0;
    let spread =
        10.0 * (values.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / 500.0 * count).sqrt() + mean.abs();
    let [least, greatest] = [NEGLIGIBLE, 1.0 - NEGLIGIBLE].map(|p| term.quantile(p));
    [least.min(0.0) + count * mean.min(0.0) - spread, greatest.max(0.0) + count * mean.max(0.0) + spread]
}
