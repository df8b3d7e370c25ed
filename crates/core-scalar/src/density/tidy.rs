//! The faults that honest formulas have: 0/0 at a point, ∞ · 0 far out, rounding below zero, noise, and an
//! integral that no double holds.

use std::sync::Arc;

use super::pieces::{Goal, least_mass};
use super::survey::Survey;
use crate::Error;
use crate::density::function::{SliceFunction, Support, check_density};
use crate::density::scan::Scan;

/// The relative error of a density's values, where it has its mass.
///
/// Over steps too short for the curve to bend, a fourth difference is nothing but noise. The median over several
/// places is safe from kinks and jumps.
pub fn noise(density: &SliceFunction, survey: &Survey) -> f64 {
    const PLACES: u32 = 31;
    let stencil = |place: u32| {
        let share = (f64::from(place) + 0.6) / f64::from(PLACES + 1);
        let x = survey.quantile(share);
        let next = survey.quantile(share + 1e-3);
        // Whole steps between the doubles there keep the points evenly spaced.
        let spacing = 2.0 * (x.abs().max(next.abs()).next_up() - x.abs().max(next.abs()));
        let step = ((next - x).min(x.abs() / 64.0) / 16.0 / spacing).floor() * spacing;
        [1.0, 2.0, 3.0, 4.0, 5.0].map(|k| (x / spacing).floor() * spacing + k * step)
    };
    let y = density.over(&(0..PLACES).flat_map(stencil).collect::<Vec<_>>());
    let relative = |&[a, b, c, d, e]: &[f64; 5]| ((a / c + e / c) - 4.0 * (b / c + d / c) + 6.0).abs() / 4.0;
    let mut errors: Vec<f64> =
        y.as_chunks().0.iter().map(relative).filter(|error| error.is_finite()).collect();
    errors.sort_by(f64::total_cmp);
    errors.get(errors.len() / 2).copied().filter(|&error| error > 3e-13).unwrap_or(0.0)
}

/// A density with its faults mended, and what its pieces must achieve.
pub struct Tidy {
    pub density: SliceFunction,
    /// The user's density, rescaled but not mended.
    pub scaled: SliceFunction,
    pub scan: Scan,
    pub goal: Goal,
}

impl Tidy {
    /// # Errors
    /// If a fault is not harmless.
    pub fn new(
        raw: &SliceFunction,
        survey: Survey,
        support: Support,
        u_error: f64,
        noise: f64,
    ) -> Result<Self, Error> {
        let alive = alive(&survey, support);
        let spread = survey.spread();
        // The square root leaves both the heights and the integral in range.
        let factor = libm::scalbn(1.0, if survey.exponent.abs() > 800 { -survey.exponent / 2 } else { 0 });
        let rounding = (100.0 * noise).max(1e-10) / survey.share(1.0, spread);
        let raw_copy = raw.clone();
        let density = SliceFunction(Arc::new(move |x, out| {
            raw_copy.apply(x, out);
            for (y, &x) in out.iter_mut().zip(x) {
                if !(0.0..f64::INFINITY).contains(y) {
                    *y = match *y {
                        _ if !alive.contains(x) => 0.0,
                        y if y < 0.0 && y >= -rounding => 0.0,
                        y if y.is_finite() => y,
                        y => beside(&raw_copy, support, x, 1e-12 * spread).unwrap_or(y),
                    };
                }
                *y *= factor;
            }
        }));

        let Survey { mut scan, mut faulty, .. } = survey;
        scan.y.iter_mut().for_each(|y| *y *= factor);
        // Of several bad points, the one nearest the ordinary numbers tells the user most.
        faulty.sort_by_key(|&x| libm::ilogb(x).unsigned_abs());
        for x in faulty.chunks(256) {
            let points: Vec<(f64, f64)> = x.iter().copied().zip(density.over(x)).collect();
            for (x, y) in points {
                check_density("density", x, y / factor)?;
                scan.y[scan.x.partition_point(|&own| own < x)] = y;
            }
        }
        let goal = Goal { total: least_mass(&scan), u_error, noise: 10.0 * noise };
        let raw = raw.clone();
        let scaled = SliceFunction(Arc::new(move |x, out| {
            raw.apply(x, out);
            out.iter_mut().for_each(|y| *y *= factor);
        }));
        Ok(Self { density, scaled, scan, goal })
    }
}

/// The support, less the stretch beyond a far point at which the density has died away and its formula gives out.
fn alive(survey: &Survey, support: Support) -> Support {
    let Scan { x, y, .. } = &survey.scan;
    let median = survey.quantile(0.5);
    let is_dead = |i: usize| {
        let distance = (x[i] - median).abs();
        distance > 4.0 * survey.spread() && survey.share(y[i], distance) <= 1e-20
    };
    let is_sound = |&i: &usize| survey.faulty.binary_search_by(|own| own.total_cmp(&x[i])).is_err();
    let last_alive = |indices: &mut dyn Iterator<Item = usize>, end: f64| {
        let mut sound = indices.filter(is_sound);
        sound.by_ref().take_while(|&i| is_dead(i)).last().map_or(end, |i| x[i])
    };
    Support {
        low: last_alive(&mut (0..x.len()), support.low),
        high: last_alive(&mut (0..x.len()).rev(), support.high),
    }
}

/// The density just beside a point at which it has no value, if it has one to each side.
fn beside(density: &SliceFunction, support: Support, x: f64, step: f64) -> Option<f64> {
    let step = step.max(4.0 * f64::EPSILON * x.abs());
    let sides: Vec<f64> = [x - step, x + step].into_iter().filter(|&x| support.contains(x)).collect();
    let y = density.over(&sides);
    y.iter().all(|y| (0.0..f64::INFINITY).contains(y)).then(|| y.into_iter().reduce(f64::min)).flatten()
}
