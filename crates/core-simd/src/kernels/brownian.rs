//! The kernel of Brownian paths. Each lane has a row, so a knot is one vector operation.

use lanefill_core_scalar::laws::brownian::Bridge;
use lanefill_core_scalar::methods::ziggurat::NORMAL;
use lanefill_core_scalar::points::law::OfNormals;

use super::adapt::Reals;
use super::correlated::wide_block;
use super::prelude::*;
use super::ziggurat;
use crate::backend::Vectors;

/// Turns rows of normals, in place, into paths.
pub(super) fn bridge(cpu: Cpu, law: &Bridge, rows: &mut [f64]) {
    let (dim, mut scratch) = (law.knots.len(), Scratch::new());
    let lanes = (rows.len() / dim).min(8);
    let known = scratch.zeroed(lanes * (dim + 1) + 8);
    simd!(cpu, [S], {
        type E = <S as Vectors>::Eight;
        for rows in rows.chunks_mut((lanes * dim).max(1)) {
            let last = rows.len() - dim;
            for (k, knot) in law.knots.iter().enumerate() {
                let ([before, own, after], mut z) = (knot.times, [0.0; 8]);
                for (lane, z) in z.iter_mut().enumerate() {
                    *z = rows[(lane * dim).min(last) + k];
                }
                let ends = [E::load(&known[before * lanes..][..8]), E::load(&known[after * lanes..][..8])];
                knot.value(ends, E::load(&z)).store(&mut known[own * lanes..][..lanes]);
            }
            for (lane, row) in rows.chunks_mut(dim).enumerate() {
                row.iter_mut()
                    .zip(known[lanes..].chunks_exact(lanes))
                    .for_each(|(x, values)| *x = values[lane]);
            }
        }
    });
}

impl Kernel<f64> for Bridge {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        ziggurat::standard(cpu, &NORMAL, feed, out);
        bridge(cpu, self, out);
        Ok(())
    }

    fn block(&self) -> usize {
        wide_block(self.knots.len())
    }

    fn of_normals(&self) -> Option<OfNormals> {
        Some(OfNormals::Brownian(self.clone()))
    }
}

impl Reals for Bridge {}
