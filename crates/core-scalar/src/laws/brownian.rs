//! Brownian motion at given times, by a bridge.

use std::collections::BinaryHeap;
use std::fmt;
use std::sync::Arc;

use super::check_dim;
use super::prelude::*;
use crate::base::interrupt;

law! {
    /// Standard Brownian motion at some times: a row a draw, of normals with covariance min(s, t). Fills `f64` and
    /// `f32`.
    ///
    /// The method is a bridge, which settles the end first, and then always the time with the most variance left. So
    /// a point set's first coordinates matter most: see Moskowitz and Caflisch, "Smoothness and dimension reduction in
    /// quasi-Monte Carlo methods" (1996).
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let law = Brownian::new(&[0.25, 0.5, 2.0])?;
    /// Generator::new(1).fill(&law, &mut vec![0.0_f64; 100 * law.dim()])?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    Brownian(Bridge) -> f64, Fallible
}

impl Brownian {
    /// # Errors
    /// Unless there are 1 to 2^24 times, which are finite, at least 0 and in order.
    pub fn new(times: &[f64]) -> Result<Self, Error> {
        Bridge::new(times).map(Self)
    }

    /// The number of values in a row.
    pub fn dim(&self) -> usize {
        self.0.knots.len()
    }
}

impl Named for Brownian {
    const ENTRY: &Entry = &Entry {
        example: "brownian([0.25, 0.5, 0.75, 1])",
        summary: "standard Brownian motion at some times",
        parameters: &[parameter("times", Shape::Reals)],
        limits: "there are 1 to 2^24 times, which are finite, at least 0 and in order",
        algorithm: "a bridge",
        rows: true,
        ..Entry::BLANK
    };

    fn read(arguments: &dyn Arguments) -> Result<Self, Error> {
        Self::new(arguments.reals(0))
    }
}

/// A time whose value follows from two known ones and a normal. Times count from 1, and number 0 is the origin.
#[derive(Clone, Copy)]
pub struct Knot {
    /// The earlier known time, its own, and the later one. The last time has only the origin.
    pub times: [usize; 3],
    /// The weight of the later value.
    pub share: f64,
    /// The standard deviation that those leave.
    pub sd: f64,
}

impl Knot {
    /// Its value.
    #[inline(always)]
    pub fn value<V: Double>(self, [before, after]: [V; 2], z: V) -> V {
        z.fma(V::of(self.sd), (after - before).fma(V::of(self.share), before))
    }
}

/// The plan of [`Brownian`].
#[derive(Clone)]
pub struct Bridge {
    /// The knots, by falling variance. Each takes the normal at its own place.
    pub knots: Arc<[Knot]>,
}

impl Bridge {
    /// The bridge over some times.
    pub fn new(times: &[f64]) -> Result<Self, Error> {
        let last = check_dim("the number of times", times.len())?;
        SPREAD.check_all("times", times)?;
        if let Some(i) = times.windows(2).position(|pair| pair[1] < pair[0]) {
            let message = format!("times must be in order, got {:?} after {:?}", times[i + 1], times[i]);
            return Err(Error::parameter(message).at_index(i + 1));
        }
        let time = |i: usize| if i == 0 { 0.0 } else { times[i - 1] + 0.0 };
        let knot = |[before, own, after]: [usize; 3]| {
            if time(own) == time(after) {
                // A copy of the later value. A share of 1 would round differently.
                return Knot { times: [after, own, after], share: 0.0, sd: 0.0 };
            }
            let share = (time(own) - time(before)) / (time(after) - time(before));
            Knot { times: [before, own, after], share, sd: (share * (time(after) - time(own))).sqrt() }
        };
        // The time nearest the middle of a gap has the most variance. Of equal ones, the earliest comes first.
        let rank = |times: [usize; 3]| (knot(times).sd.to_bits(), std::cmp::Reverse(times));
        let best = |before: usize, after: usize| {
            let next = before
                + 1
                + times[before..after].partition_point(|&t| t < time(before).midpoint(time(after)));
            [next - 1, next]
                .into_iter()
                .filter(|&own| before < own && own < after)
                .map(|own| rank([before, own, after]))
                .max()
        };
        let mut knots = vec![Knot { times: [0, last, 0], share: 0.0, sd: time(last).sqrt() }];
        let mut gaps: BinaryHeap<_> = best(0, last).into_iter().collect();
        while let Some((_, std::cmp::Reverse(times @ [before, own, after]))) = gaps.pop() {
            interrupt::poll_at_step(knots.len());
            knots.push(knot(times));
            gaps.extend(best(before, own).into_iter().chain(best(own, after)));
        }
        Ok(Self { knots: knots.into() })
    }
}

impl fmt::Debug for Bridge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} times", self.knots.len())
    }
}

impl Reference<f64> for Bridge {
    fn layout(&self) -> Layout {
        Layout::Words(self.knots.len())
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        for (words, row) in words.chunks(self.knots.len()).zip(out.chunks_mut(self.knots.len())) {
            for (&word, knot) in words.iter().zip(&*self.knots) {
                let [before, own, after] = knot.times;
                let known = [before, after].map(|i| if i == 0 { 0.0 } else { row[i - 1] });
                row[own - 1] = knot.value(known, NORMAL.sample(&mut call.usage, word));
            }
        }
        Ok(())
    }
}

impl Reals for Bridge {}

impl Describe for Bridge {}
