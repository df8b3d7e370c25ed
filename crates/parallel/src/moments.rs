//! A mean and a variance that can be merged.

use lanefill_core_simd::backend::Cpu;

/// The count, mean and variance of some values, in a form that merges without loss of precision.
///
/// A slice takes two passes, and summaries merge by the formula of Chan, Golub and LeVeque. So a
/// small spread about a huge mean keeps its digits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Moments {
    count: u64,
    mean: f64,
    /// The sum of squared distances from the mean.
    squares: f64,
}

/// The sum of a term of each value, in 32 running sums. Their order is fixed, so that vectors of any
/// width give the same bits.
#[inline(always)]
fn sum<T: Copy + Into<f64>>(values: &[T], term: impl Fn(f64) -> f64) -> f64 {
    let mut sums = [0.0; 32];
    let (chunks, rest) = values.as_chunks::<32>();
    for chunk in chunks {
        for lane in 0..32 {
            sums[lane] += term(chunk[lane].into());
        }
    }
    sums.into_iter().chain(rest.iter().map(|&x| term(x.into()))).sum()
}

impl Moments {
    /// The summary of a slice of `f64` or `f32`.
    pub fn of<T: Copy + Into<f64>>(values: &[T]) -> Self {
        let Some(&first) = values.first() else { return Self::default() };
        Cpu::chosen().accelerate(
            #[inline(always)]
            || {
                let first: f64 = first.into();
                let mean = first + sum(values, |x| x - first) / values.len() as f64;
                Self { count: values.len() as u64, mean, squares: sum(values, |x| (x - mean) * (x - mean)) }
            },
        )
    }

    /// The summary of both sets of values together.
    #[must_use]
    pub fn merge(self, other: Self) -> Self {
        if self.count == 0 || other.count == 0 {
            return if self.count == 0 { other } else { self };
        }
        let count = self.count + other.count;
        let (gap, share) = (other.mean - self.mean, other.count as f64 / count as f64);
        let squares = self.squares + other.squares + gap * gap * (self.count as f64 * share);
        Self { count, mean: self.mean + gap * share, squares }
    }

    /// The number of values.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The mean. NaN if there are no values.
    pub fn mean(&self) -> f64 {
        if self.count == 0 { f64::NAN } else { self.mean }
    }

    /// The sample variance, with divisor count − 1. NaN if there are fewer than two values.
    pub fn variance(&self) -> f64 {
        if self.count < 2 { f64::NAN } else { self.squares / (self.count - 1) as f64 }
    }

    /// The standard error of the mean. NaN if there are fewer than two values.
    pub fn standard_error(&self) -> f64 {
        (self.variance() / self.count as f64).sqrt()
    }
}
