//! The normal's methods that are one long formula, in `f64`.
//!
//! A processor cannot look far enough ahead to overlap two turns of such a loop. So each is cut into short passes over
//! a block, of which those with a polynomial work on [`Wide`](crate::backend::Vectors::Wide) vectors.

use lanefill_core_scalar::laws::normal::Affine;
use lanefill_core_scalar::laws::normal_methods::{box_muller_pair, box_muller_radius};
use lanefill_core_scalar::numeric::math::{quantile_argument, upper_quantile_by};
use lanefill_core_scalar::stream::{fine_unit, folded_unit};

use super::pairs::store_pairs;
use super::prelude::*;
use crate::backend::MAX_LANES;

pub(super) fn box_muller(cpu: Cpu, affine: Affine, feed: Feed<'_>, out: &mut [f64]) {
    let (pairs, mut radius_scratch, mut angle_scratch) =
        ((out.len() / 2).next_multiple_of(MAX_LANES), Scratch::new(), Scratch::new());
    simd!(cpu, [S, F, Wide, W], {
        let (affine, radii, angles) = (affine, radius_scratch.zeroed(pairs), angle_scratch.zeroed(pairs));
        sweep::<S, _, 2, 1>(
            feed,
            out,
            #[inline(always)]
            |[a, b], first, _| {
                let [radius, angle] = W::unzip(a, b);
                fine_unit::<F>(radius).store(&mut radii[first / 2..][..F::LANES]);
                angle.store(&mut angles[first / 2..][..F::LANES]);
            },
        );
        for part in radii.chunks_exact_mut(Wide::LANES) {
            box_muller_radius(Wide::load(part)).store(part);
        }
        // The sines take the place of the angles, and the cosines that of the radii.
        for (radius, angle) in radii.chunks_exact_mut(Wide::LANES).zip(angles.chunks_exact_mut(Wide::LANES)) {
            let [x, y] = box_muller_pair(Wide::load(radius), Lanes::load(angle));
            x.store(radius);
            y.bits().store(angle);
        }
        let inputs = radii.chunks_exact(F::LANES).zip(angles.chunks_exact(F::LANES));
        for ((x, y), part) in inputs.zip(out.chunks_mut(2 * F::LANES)) {
            store_pairs(affine, [F::load(x), F::with_bits(W::load(y))], part);
        }
    });
}

pub(super) fn inverse_cdf(cpu: Cpu, affine: Affine, feed: Feed<'_>, out: &mut [f64]) {
    let (len, mut tail_scratch, mut argument_scratch) =
        (out.len().next_multiple_of(MAX_LANES), Scratch::new(), Scratch::new());
    simd!(cpu, [S, F, Wide], {
        let (affine, tails, arguments) = (affine, tail_scratch.zeroed(len), argument_scratch.zeroed(len));
        tails[out.len()..].fill(0.5);
        // A tail probability carries the sign of its value.
        sweep::<S, _, 1, 1>(
            feed,
            &mut tails[..out.len()],
            #[inline(always)]
            |[word], _, part| (-folded_unit::<F>(word)).flip(word).store(part),
        );
        for (tail, argument) in tails.chunks_exact(Wide::LANES).zip(arguments.chunks_exact_mut(Wide::LANES)) {
            quantile_argument(Wide::load(tail).magnitude()).store(argument);
        }
        let inputs = tails.chunks_exact(Wide::LANES).zip(arguments.chunks_exact(Wide::LANES));
        for ((tail, argument), part) in inputs.zip(out.chunks_mut(Wide::LANES)) {
            let z = upper_quantile_by(Wide::load(tail).magnitude(), Wide::load(argument));
            affine.apply(z.flip(Wide::load(tail).bits())).store(part);
        }
    });
}
