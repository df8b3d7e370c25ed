//! A mean and a variance that can be merged.

use lanefill_core_scalar::Error;
use lanefill_core_scalar::base::envelope::Envelope;
use lanefill_core_scalar::base::limits::{FINITE, Limits};
use lanefill_core_simd::backend::Cpu;

const SAVED: Envelope<33> = Envelope { name: "summary", magic: *b"LNFM", version: 1 };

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
        let count = self.count.saturating_add(other.count);
        let (gap, share) = (other.mean - self.mean, other.count as f64 / count as f64);
        let squares = self.squares + other.squares + gap * gap * (self.count as f64 * share);
        Self { count, mean: self.mean + gap * share, squares }
    }

    /// The summary with this [count](Self::count), [mean](Self::mean) and [sum of squares](Self::sum_of_squares).
    /// With a count of 0 it is empty, whatever the others are.
    ///
    /// # Errors
    /// Unless the mean is finite, and the sum is at least 0.
    pub fn from_parts(count: u64, mean: f64, sum_of_squares: f64) -> Result<Self, Error> {
        if count == 0 {
            return Ok(Self::default());
        }
        FINITE.check("mean", mean)?;
        Ok(Self { count, mean, squares: Limits(0.0, f64::INFINITY).check("sum_of_squares", sum_of_squares)? })
    }

    /// The summary as a few versioned, checksummed bytes, which every later release restores on any machine.
    pub fn save(&self) -> Vec<u8> {
        SAVED
            .seal(&[[self.count, self.mean.to_bits(), self.squares.to_bits()]
                .map(u64::to_le_bytes)
                .as_flattened()])
            .to_vec()
    }

    /// The summary that [`Self::save`] recorded.
    ///
    /// # Errors
    /// If the bytes are cut short, damaged, or of a newer format than this release reads.
    pub fn restore(bytes: &[u8]) -> Result<Self, Error> {
        let field = SAVED.open(bytes)?;
        let [count, mean, squares] = [5, 13, 21].map(|start| field(start, 8) as u64);
        Ok(Self { count, mean: f64::from_bits(mean), squares: f64::from_bits(squares) })
    }

    /// The sum of the values' squared distances from their mean.
    pub fn sum_of_squares(&self) -> f64 {
        self.squares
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

/// The bytes of [`Moments::save`], as a sequence.
#[cfg(feature = "serde")]
impl serde::Serialize for Moments {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.save().serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Moments {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::restore(&Vec::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
