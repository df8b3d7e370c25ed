//! One side of a pole, at an end of the support, at 0 or at a point that the user names.
//!
//! The doubles beside a pole are too far apart to integrate over, and much of the mass may lie within one step
//! of them. So the stretch beside it is inverted in the distance d from it, where doubles are plentiful. Up to
//! some distance the density is taken to be the power c·d^(α − 1) that it tends to. Beyond, it is the user's
//! value at the nearest double, moved along that power.

use std::sync::Arc;

use super::audit::audited;
use super::pieces::{Goal, Piece};
use crate::Error;
use crate::density::function::{SliceFunction, Support};
use crate::density::scan::{Scan, around};

/// The octaves of distance in which the power may take over.
const OCTAVES: usize = 36;

/// The steps of an octave's quadrature, and so the fewest doubles that it must hold.
const STEPS: usize = 32;

/// The distance below which values count as the pole itself, where doubles are closer still.
const NEAREST: f64 = 1e-300;

#[derive(Clone, Copy)]
pub struct Pole {
    pub at: f64,
    /// 1 for the side above it, and −1 for that below.
    side: f64,
    /// How far from the pole the stretch runs.
    reach: f64,
    /// The distance up to which the density is the power.
    joint: f64,
    /// The density at the joint.
    height: f64,
    alpha: f64,
}

impl Pole {
    /// The sides of all poles, from left to right.
    pub fn find_all(
        density: &SliceFunction,
        support: Support,
        hints: &[f64],
        goal: Goal,
    ) -> Result<Vec<Self>, Error> {
        let mut places: Vec<f64> =
            [support.low, 0.0, support.high].iter().chain(hints).map(|x| x + 0.0).collect();
        places.retain(|&x| support.contains(x));
        places.sort_by(f64::total_cmp);
        places.dedup();
        let mut poles = Vec::new();
        for pair in places.windows(2) {
            for (at, side) in [(pair[0], 1.0), (pair[1], -1.0)].into_iter().filter(|(at, _)| at.is_finite()) {
                let room =
                    (pair[1] / 4.0 - pair[0] / 4.0).min(if at == 0.0 { 1e-280 } else { at.abs() / 4.0 });
                poles.extend(Self::find(density, at, side, room, goal)?);
            }
        }
        Ok(poles)
    }

    /// The pole on one side of a point, if the density grows without bound there.
    fn find(
        density: &SliceFunction,
        at: f64,
        side: f64,
        room: f64,
        goal: Goal,
    ) -> Result<Option<Self>, Error> {
        let spacing = (at.abs().next_up() - at.abs()).max(libm::scalbn(1.0, libm::ilogb(NEAREST)));
        let starts = (0..OCTAVES).map(|k| libm::scalbn(2.0 * STEPS as f64 * spacing, k as i32));
        let starts: Vec<f64> = starts.take_while(|&d| 2.0 * d <= room).collect();
        let distances =
            starts.iter().flat_map(|&d| (0..=STEPS).map(move |k| d + d * (k as f64 / STEPS as f64)));
        let y = density.over(&distances.map(|d| at + side * d).collect::<Vec<_>>());
        let octaves = y.as_chunks::<{ STEPS + 1 }>().0;
        let alpha = |y: &[f64; STEPS + 1]| libm::log2(2.0 * y[STEPS] / y[0]);
        // A steep slope looks like a pole from afar, but levels off.
        let grows = |k: usize| octaves.get(k).is_some_and(|y| alpha(y) < 0.99);
        if !(grows(0) && grows(3)) {
            return Ok(None);
        }
        if !(alpha(&octaves[3]) > 1e-4) {
            return Err(Error::function(at, "the density has a pole whose integral is infinite"));
        }

        // The power fitted in an octave predicts all the mass nearer to the pole. Rounding spoils that prediction
        // close to the pole, and the density's higher terms spoil it further out. So take the octave whose prediction
        // agrees best with its neighbours'.
        let below = |k: usize| octaves[k][0] * starts[k] / alpha(&octaves[k]);
        let misfit = |k: usize| (below(k) + starts[k] * mean(&octaves[k]) - below(k + 1)).abs();
        let doubt = |k: usize| misfit(k) + misfit(k + 1);
        let sound = (0..octaves.len() - 2).filter(|&k| doubt(k).is_finite() && below(k) > 0.0);
        match sound.min_by(|&a, &b| doubt(a).total_cmp(&doubt(b))) {
            Some(k) if doubt(k) <= 0.25 * goal.u_error * goal.total.max(below(k)) => {
                let joint = starts[k];
                let height = octaves[k][0];
                let alpha = alpha(&octaves[k]);
                Ok(Some(Self { at, side, reach: ((at + side * room) - at).abs(), joint, height, alpha }))
            }
            best => {
                let needed = best.map_or(1.0, |k| 8.0 * doubt(k) / goal.total.max(below(k)));
                let problem = format_args!(
                    "the mass beside the density's pole is uncertain: pass a u-error of {needed:.0e}, or move the pole to 0"
                );
                Err(Error::function(at, problem))
            }
        }
    }

    pub fn far_end(&self) -> f64 {
        self.at + self.side * self.reach
    }

    /// The stretch beside the pole.
    pub fn zone(&self) -> Support {
        Support { low: self.at.min(self.far_end()), high: self.at.max(self.far_end()) }
    }

    fn power(&self, distance: f64) -> f64 {
        self.height * libm::pow(distance / self.joint, self.alpha - 1.0)
    }

    /// The pieces of the stretch, from left to right.
    pub fn pieces(&self, density: &SliceFunction, scan: &Scan, goal: Goal) -> Result<Vec<Piece>, Error> {
        let pole = *self;
        let density = density.clone();
        let shifted = SliceFunction(Arc::new(move |offsets, out| {
            let x: Vec<f64> = offsets.iter().map(|offset| pole.at + offset).collect();
            density.apply(&x, out);
            for ((y, x), offset) in out.iter_mut().zip(x).zip(offsets) {
                *y = match offset.abs() {
                    distance if distance <= pole.joint => pole.power(distance),
                    distance => *y * libm::pow(distance / (x - pole.at).abs(), pole.alpha - 1.0),
                };
            }
        }));
        let nearest = ((self.at.abs().next_up() - self.at.abs()) / 8.0).max(NEAREST);
        let mut offsets = vec![self.side * nearest, self.side * self.reach];
        around(&mut offsets, 0.0, libm::ilogb(nearest)..=libm::ilogb(self.reach), 8);
        offsets.extend(scan.x.iter().map(|x| x - self.at));
        offsets.retain(|offset| (nearest..=self.reach).contains(&(self.side * offset)));
        let mut near = Scan::default();
        near.add(offsets.iter().copied().zip(shifted.density_over(&offsets)?).collect());

        let core = self.power(nearest) * nearest / self.alpha;
        // Formulas lose digits beside a pole, as 1 - x² does, which is no reason to split a piece.
        let goal = Goal { total: goal.total.max(core), noise: goal.noise.max(goal.u_error / 16.0), ..goal };
        let mut pieces = audited(&shifted, near, goal)?;
        for piece in &mut pieces {
            piece.coefficients[0] += self.at;
            piece.end += self.at;
        }
        pieces.insert(if self.side > 0.0 { 0 } else { pieces.len() }, Piece::line(core, self.at, self.at));
        Ok(pieces)
    }
}

/// The mean of a smooth function from its evenly spaced values, by Romberg's method.
fn mean(y: &[f64; STEPS + 1]) -> f64 {
    let trapezoids = |count: usize| {
        (y.iter().step_by(STEPS / count).sum::<f64>() - y[0].midpoint(y[STEPS])) / count as f64
    };
    let mut means = [2, 4, 8, 16, 32].map(trapezoids);
    for order in 1..means.len() {
        for k in (order..means.len()).rev() {
            means[k] += (means[k] - means[k - 1]) / f64::from((1 << (2 * order)) - 1);
        }
    }
    means[means.len() - 1]
}
