//! Sums whose rounding errors do not build up.

use crate::base::interrupt;

/// A sum with Neumaier's compensation.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sum(f64, f64);

impl Sum {
    pub(crate) fn add(&mut self, term: f64) {
        let sum = self.0 + term;
        self.1 += if self.0.abs() >= term.abs() { (self.0 - sum) + term } else { (term - sum) + self.0 };
        self.0 = sum;
    }

    pub(crate) fn value(self) -> f64 {
        self.0 + self.1
    }

    /// Whether the sum is so nearly half-way between two doubles that another order of the terms might round it the other way.
    pub(crate) fn is_near_tie(self) -> bool {
        let slack = self.0 * 1e-26;
        self.0 + (self.1 - slack) != self.0 + (self.1 + slack)
    }

    pub(crate) fn of(terms: impl IntoIterator<Item = f64>) -> f64 {
        let mut sum = Self::default();
        terms.into_iter().for_each(|term| sum.add(term));
        sum.value()
    }
}

/// The sum up to each term, without a build-up of rounding.
pub(crate) fn running_sums(terms: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sum = Sum::default();
    let add = |(step, term)| {
        interrupt::poll_at_step(step);
        sum.add(term);
        sum.value()
    };
    terms.enumerate().map(add).collect()
}
