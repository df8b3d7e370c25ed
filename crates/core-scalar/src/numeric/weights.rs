//! Tables of weights, as whole numbers that sum to 2^63.
//!
//! In integers, building a table cannot fail by rounding, and a zero weight is never drawn. Each
//! probability is right to a relative 1e-15 or an absolute 2^-63, whichever is larger.

use std::fmt;
use std::sync::Arc;

use super::sum::Sum;
use crate::Error;
use crate::base::interrupt::{poll, poll_at_step};
use crate::base::limits::SPREAD;
use crate::numeric::lanes::{Mask, Word};

const TOTAL: u64 = 1 << 63;
/// The most weights in a table.
pub const MAX_WEIGHTS: usize = 1 << 31;

/// Requires weights that make a law.
pub fn check_weights(name: &str, weights: &[f64]) -> Result<(), Error> {
    if weights.is_empty() || weights.len() > MAX_WEIGHTS {
        let count = weights.len();
        return Err(Error::parameter(format!("{name} must have 1 to {MAX_WEIGHTS} entries, got {count}")));
    }
    SPREAD.check_all(name, weights)?;
    if weights.iter().all(|&weight| weight == 0.0) {
        return Err(Error::parameter(format!("{name} must have an entry above 0, but all are 0")));
    }
    Ok(())
}

/// Requires the logarithms of weights that make a law.
pub fn check_log_weights(name: &str, logs: &[f64]) -> Result<(), Error> {
    if let Some(index) = logs.iter().position(|log| !(*log < f64::INFINITY)) {
        let message =
            format!("the logarithms of {name} must be finite or minus infinity, got {:?}", logs[index]);
        return Err(Error::parameter(message).at_index(index));
    }
    if !logs.iter().any(|log| log.is_finite()) {
        return Err(Error::parameter(format!(
            "the logarithms of {name} must have a finite entry, but have none"
        )));
    }
    Ok(())
}

/// Each of some checked weights' share of 2^63, in the weights' own memory.
pub fn masses(mut weights: Vec<f64>) -> Vec<u64> {
    let (mut heaviest, mut largest) = (0, 0.0);
    for (i, &weight) in weights.iter().enumerate() {
        if weight > largest {
            (heaviest, largest) = (i, weight);
        }
    }
    if largest != 1.0 {
        weights.iter_mut().for_each(|weight| *weight /= largest);
    }
    poll();
    let scale = TOTAL as f64 / Sum::of(weights.iter().copied());
    // Fractions carry forward, so that many tiny weights keep their joint probability.
    let (mut carry, mut sum) = (0u64, 0u64);
    let mass = |weight: f64| {
        // Signed conversions are the quick ones. Only the heaviest can reach 2^63, and it is set below.
        let exact = weight * scale;
        let whole = exact as i64;
        carry += u64::from(((exact - whole as f64) * 4_294_967_296.0) as u32);
        let mass = whole as u64 + (carry >> 32);
        carry &= 0xffff_ffff;
        sum += mass;
        mass
    };
    poll();
    let mut masses: Vec<u64> = weights.into_iter().map(mass).collect();
    masses[heaviest] = masses[heaviest].wrapping_add(TOTAL.wrapping_sub(sum));
    masses
}

/// The [`masses`], padded with zeros to a power of two.
fn padded_masses(weights: &[f64]) -> Vec<u64> {
    let mut masses = masses(weights.to_vec());
    masses.resize(weights.len().next_power_of_two(), 0);
    masses
}

/// Walker's alias table, with each column's threshold and alias in one word: one load a value.
#[derive(Clone)]
pub struct AliasTable(Arc<[u64]>);

impl AliasTable {
    /// The table for checked weights.
    pub fn new(weights: &[f64]) -> Self {
        Self::consuming(weights.to_vec())
    }

    /// [`Self::new`], with the weights' memory as its working space.
    ///
    /// The columns that are short of a full share are topped up in order, by those above it in order. A donor that
    /// falls short by giving is topped up at once, by the next.
    pub(crate) fn consuming(weights: Vec<f64>) -> Self {
        let masses = masses(weights);
        let columns = masses.len().next_power_of_two();
        let bits = columns.trailing_zeros();
        let full = TOTAL >> bits;
        // A column that is its own alias needs no threshold.
        let mut table: Arc<[u64]> = (0..columns as u64).collect();
        let entries = Arc::make_mut(&mut table);
        let mut donors = masses.iter().copied().enumerate().filter(|&(_, mass)| mass > full);
        let Some((mut donor, mut left)) = donors.next() else { return Self(table) };
        for column in 0..columns {
            poll_at_step(column);
            let (mut short, mut mass) = (column, masses.get(column).copied().unwrap_or(0));
            while mass < full {
                entries[short] = mass << 1 << bits | donor as u64;
                left -= full - mass;
                if left > full {
                    break;
                }
                (short, mass) = (donor, left);
                // The masses sum to the total, so the last donor ends with a full share, and no column is short.
                (donor, left) = donors.next().unwrap_or((donor, left));
            }
        }
        Self(table)
    }

    /// The table as a plain slice, which a kernel can keep in registers.
    #[inline(always)]
    pub fn view(&self) -> AliasView<'_> {
        AliasView(&self.0)
    }
}

/// A borrowed [`AliasTable`].
#[derive(Clone, Copy)]
pub struct AliasView<'a>(&'a [u64]);

impl AliasView<'_> {
    /// The index that each word draws: its low bits pick the column, and its high bits the side.
    #[inline(always)]
    pub fn index<W: Word>(self, word: W) -> W {
        let columns = self.0.len() as u64;
        let entry = word.gather(self.0);
        let own = (word | W::of(2 * columns - 1)).below(entry);
        W::select(own, word, entry) & W::of(columns - 1)
    }
}

/// Cumulative sums with a guide table (Chen and Asau, 1974), so that a search takes a step or two.
#[derive(Clone)]
pub struct GuideTable {
    ends: Arc<[u64]>,
    guide: Arc<[u64]>,
}

impl GuideTable {
    /// The sums alone, for checked weights. A search then bisects them.
    pub fn unguided(weights: &[f64]) -> Self {
        let mut sum = 0;
        let accumulate = |mass| {
            sum += mass;
            sum
        };
        Self { ends: padded_masses(weights).into_iter().map(accumulate).collect(), guide: Arc::default() }
    }

    /// The table for checked weights.
    pub fn new(weights: &[f64]) -> Self {
        let ends = Self::unguided(weights).ends;
        // Small tables can afford a guide so fine that most vectors need no step.
        // Huge ones save memory.
        let cells = (ends.len() * 16).min(2048).max(ends.len().min(1 << 16)).max(ends.len() / 2) as u64;
        let mut index = 0;
        let first_in_cell = |cell| {
            poll_at_step(cell as usize);
            while ends[index] <= cell * (TOTAL / cells) {
                index += 1;
            }
            index as u64
        };
        let guide = (0..cells).map(first_in_cell).collect();
        Self { ends, guide }
    }

    /// The first index whose cumulative sum is above each word's top 63 bits.
    #[inline(always)]
    pub fn index<W: Word>(&self, word: W) -> W {
        if self.guide.is_empty() {
            let (mut index, mut step) = (W::of(0), self.ends.len() as u64 / 2);
            while step > 0 {
                let is_before = word.shr(1).below(index.plus(W::of(step - 1)).gather(&self.ends));
                (index, step) = (W::select(is_before, index, index.plus(W::of(step))), step / 2);
            }
            return index;
        }
        let mut index = word.shr(64 - self.guide.len().trailing_zeros()).gather(&self.guide);
        loop {
            let further = !word.shr(1).below(index.gather(&self.ends));
            if !further.any() {
                return index;
            }
            index = index.plus(W::select(further, W::of(1), W::of(0)));
        }
    }
}

impl fmt::Debug for AliasTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "AliasTable({} columns)", self.0.len())
    }
}

impl fmt::Debug for GuideTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GuideTable({} cells)", self.guide.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn alias_columns_add_up_to_each_mass_exactly() {
        let ramp: Vec<f64> = (0..1000).map(|i| f64::from(i * 7919 % 101)).collect();
        for weights in [&[1.0][..], &[0.0, 1.0, 0.0], &[1.0; 1533], &[f64::MAX, 5e-324, f64::MAX], &ramp] {
            let expected = padded_masses(weights);
            let bits = expected.len().trailing_zeros();
            let mut got = vec![0; expected.len()];
            for (column, &entry) in AliasTable::new(weights).0.iter().enumerate() {
                let own = entry >> 1 >> bits;
                got[column] += own;
                got[entry as usize % expected.len()] += (TOTAL >> bits) - own;
            }
            assert_eq!(got, expected);
            assert!(weights.iter().zip(&got).all(|(&weight, &mass)| weight > 0.0 || mass == 0));
        }
    }
}
