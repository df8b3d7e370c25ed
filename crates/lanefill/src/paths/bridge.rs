//! A Brownian bridge that hands out its steps in order.
//!
//! It keeps only the values that lie ahead and are already settled, which for even steps is a logarithm of their number.

use lanefill_core_scalar::laws::brownian::Bridge;
use lanefill_core_simd::backend::Cpu;

use super::BLOCK;
use crate::{Error, ErrorKind};

/// A bridge, arranged for walking along it.
pub struct Route {
    bridge: Bridge,
    /// The knots' places, in the order in which a walk needs them.
    order: Vec<usize>,
    /// For each step, 1 over the root of its length.
    scales: Vec<f64>,
}

impl Route {
    /// The route over the times at which the steps end.
    pub fn new(times: &[f64]) -> Result<Self, Error> {
        let bridge = Bridge::new(times)?;
        let scales: Vec<f64> = times
            .iter()
            .zip([0.0].iter().chain(times))
            .map(|(end, start)| 1.0 / (end - start).sqrt())
            .collect();
        // A shorter step would be lost in the rounding of the path.
        if let Some(i) = (0..times.len()).find(|&i| !(scales[i] * scales[i] * times[i] < 1e12)) {
            let message =
                "each time must be above the one before, from 0 on, by at least 1e-12 of itself; one is not";
            return Err(Error::new(ErrorKind::Parameter, message).at_index(i));
        }
        let mut order: Vec<usize> = (0..times.len()).collect();
        order.sort_by_key(|&place| bridge.knots[place].times[0]);
        Ok(Self { bridge, order, scales })
    }
}

/// A block of paths on their way along a [`Route`].
#[derive(Default)]
pub struct Walk {
    /// The values at the time reached, and then those ahead of it, the furthest first. Lines past `depth` are spare.
    lines: Vec<[f64; BLOCK]>,
    depth: usize,
    /// The number of knots that are settled.
    settled: usize,
}

impl Walk {
    /// Writes a step's standard normals. `normals` writes those of the knot at a place.
    pub fn step(
        &mut self,
        cpu: Cpu,
        (route, step): (&Route, usize),
        normals: impl Fn(usize, &mut [f64]) -> Result<(), Error>,
        out: &mut [f64],
    ) -> Result<(), Error> {
        if step == 0 {
            self.lines.resize(self.lines.len().max(1), [0.0; BLOCK]);
            (self.lines[0], self.depth, self.settled) = ([0.0; BLOCK], 1, 0);
        }
        let (knots, len) = (&route.bridge.knots, out.len());
        while let Some(&place) = route.order.get(self.settled).filter(|&&place| knots[place].times[0] == step)
        {
            self.lines.resize(self.lines.len().max(self.depth + 1), [0.0; BLOCK]);
            let (known, fresh) = self.lines.split_at_mut(self.depth);
            let (line, knot) = (&mut fresh[0][..len], knots[place]);
            normals(place, line)?;
            let ends = known[0].iter().zip(&known[self.depth - 1]);
            cpu.accelerate(
                #[inline(always)]
                || {
                    line.iter_mut().zip(ends).for_each(
                        #[inline(always)]
                        |(z, (&before, &after))| *z = knot.value([before, after], *z),
                    )
                },
            );
            (self.depth, self.settled) = (self.depth + 1, self.settled + 1);
        }
        self.depth -= 1;
        let ((reached, ahead), scale) = (self.lines.split_at_mut(self.depth), route.scales[step]);
        let pairs = reached[0].iter_mut().zip(&ahead[0]);
        cpu.accelerate(
            #[inline(always)]
            || {
                out.iter_mut().zip(pairs).for_each(
                    #[inline(always)]
                    |(z, (now, &next))| (*z, *now) = ((next - *now) * scale, next),
                )
            },
        );
        Ok(())
    }
}
