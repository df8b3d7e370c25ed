//! A user's function, and the interval that it lives on.

use std::fmt;
use std::ops::{Bound, RangeBounds};
use std::sync::Arc;

use crate::Error;
use crate::base::limits::check_order;
use crate::law::widen::f32_within;

type OnSlices = dyn Fn(&[f64], &mut [f64]) + Send + Sync;

/// A function of one number, evaluated a slice at a time.
#[derive(Clone)]
pub struct SliceFunction(pub Arc<OnSlices>);

impl SliceFunction {
    /// Writes the value at each `x`.
    #[inline]
    pub fn apply(&self, x: &[f64], out: &mut [f64]) {
        (self.0)(x, out);
    }

    /// The value at one point.
    pub fn at(&self, x: f64) -> f64 {
        let mut y = [0.0];
        self.apply(&[x], &mut y);
        y[0]
    }

    pub(crate) fn over(&self, x: &[f64]) -> Vec<f64> {
        let mut y = vec![0.0; x.len()];
        self.apply(x, &mut y);
        y
    }

    /// The values of a density, checked.
    pub(crate) fn density_over(&self, x: &[f64]) -> Result<Vec<f64>, Error> {
        let y = self.over(x);
        x.iter().zip(&y).try_for_each(|(&x, &y)| check_density("density", x, y))?;
        Ok(y)
    }
}

impl fmt::Debug for SliceFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<function>")
    }
}

/// Requires a value that a density can have.
pub(crate) fn check_density(name: &str, x: f64, y: f64) -> Result<(), Error> {
    if (0.0..f64::INFINITY).contains(&y) {
        Ok(())
    } else if y < 0.0 {
        Err(Error::function(x, format_args!("the {name} is negative: {y:?}")))
    } else {
        Err(Error::function(x, format_args!("the {name} is {}", if y.is_nan() { "NaN" } else { "infinite" })))
    }
}

/// A closed interval, whose ends may be infinite.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Support {
    pub low: f64,
    pub high: f64,
}

impl Support {
    /// The doubles in a range, which must hold more than one.
    pub fn new(range: impl RangeBounds<f64>) -> Result<Self, Error> {
        let Self { low, high } = Self::unchecked(range);
        check_order(low, high).map_err(|error| Error::parameter(format!("the support's {error}")))?;
        Ok(Self { low, high })
    }

    /// The doubles in any range.
    pub fn unchecked(range: impl RangeBounds<f64>) -> Self {
        let end = |bound: Bound<&f64>, unbounded: f64, inwards: fn(f64) -> f64| match bound {
            Bound::Included(&x) => x,
            Bound::Excluded(&x) if x != unbounded => inwards(x),
            _ => unbounded,
        };
        let low = end(range.start_bound(), f64::NEG_INFINITY, f64::next_up);
        let high = end(range.end_bound(), f64::INFINITY, f64::next_down);
        Self { low, high }
    }

    pub(crate) fn contains(self, x: f64) -> bool {
        self.low <= x && x <= self.high
    }

    pub(crate) fn f32_range(self) -> [f32; 2] {
        f32_within(self.low, self.high)
    }
}
