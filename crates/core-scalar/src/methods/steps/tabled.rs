//! An alias table of a law's whole pmf, where its variance is small: one look-up a value.

use super::counting::Mirror;
use crate::Error;
use crate::law::convert::Counts;
use crate::law::entry::Arguments;
use crate::law::{Call, Reference, each};
use crate::methods::family::{Family, Numbers, Plain, Setup, checked};
use crate::numeric::weights::AliasTable;
use crate::quantile::{Describe, Described};

/// The largest variance that gets a table. The table then has at most 1,024 columns.
pub const TABLE_VARIANCE: f64 = 2500.0;
/// The methods of a law that has a table.
pub const TABLE_METHODS: &[&str] = &["alias", "direct"];

/// A law that builds a table where that pays.
pub trait BuildsTable: Family {
    /// The table, if these parameters get one.
    fn table(parameters: Numbers, setup: &Setup<Self>) -> Option<CountTable>;
}

/// The plan of a [`BuildsTable`].
#[derive(Clone, Debug)]
pub struct Tabled<L: Family, T = u64> {
    /// The table, if it has one.
    pub table: Option<CountTable>,
    /// The method without.
    pub direct: Plain<L, T>,
}

impl<L: BuildsTable, T> From<Numbers> for Tabled<L, T> {
    fn from(parameters: Numbers) -> Self {
        let direct = Plain::from(parameters);
        Self { table: L::table(parameters, &direct.setup), direct }
    }
}

impl<L: BuildsTable, T> Tabled<L, T> {
    /// The plan with no table, if the parameters make a law.
    #[inline]
    pub(crate) fn direct<const N: usize>(given: [f64; N]) -> Result<Self, Error> {
        Ok(Self { table: None, direct: checked::<L, N>(given)?.into() })
    }

    /// The plan by the method that a text names.
    pub(crate) fn by_method(parameters: Numbers, arguments: &dyn Arguments) -> Result<Self, Error> {
        if arguments.method() == 0 { Ok(parameters.into()) } else { Self::direct(parameters) }
    }
}

impl<L: Family> Reference<u64> for Tabled<L> {
    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [u64]) -> Result<(), Error> {
        match &self.table {
            Some(table) => each(call, words, out, |_, word| table.count(word)),
            None => self.direct.reference(call, words, out),
        }
    }
}

impl<L: Family> Describe for Tabled<L> {
    fn distribution(&self) -> Described {
        L::distribution(self.direct.parameters)
    }
}

impl<L: Family> Counts for Tabled<L> {}

/// An alias table of counts.
#[derive(Clone, Debug)]
pub struct CountTable {
    /// The table.
    pub table: AliasTable,
    /// From its indices to the counts.
    pub mirror: Mirror,
}

impl CountTable {
    /// The table of a unimodal pmf, given a count at its mode and `ratio(k)` = P(k + 1)/P(k).
    /// It runs until less than 1e-19 is left in each tail.
    pub fn new(mode: u64, last: u64, mirror: Mirror, ratio: impl Fn(f64) -> f64) -> Self {
        const NEGLIGIBLE: f64 = 1e-20;
        // Most tables fit, and allocators keep blocks of up to a kilobyte at hand.
        let mut weights = Vec::with_capacity(128);
        let (mut first, mut weight) = (mode, 1.0);
        while first > 0 && weight > NEGLIGIBLE {
            first -= 1;
            weight *= 1.0 / ratio(first as f64);
            weights.push(weight);
        }
        weights.reverse();
        weights.push(1.0);
        let (mut count, mut weight) = (mode, 1.0);
        while count < last && weight > NEGLIGIBLE {
            weight *= ratio(count as f64);
            weights.push(weight);
            count += 1;
        }
        Self { table: AliasTable::consuming(weights), mirror: Mirror { base: mirror.apply(first), ..mirror } }
    }

    /// The count that a word draws.
    #[inline(always)]
    pub fn count(&self, word: u64) -> u64 {
        self.mirror.apply(self.table.view().index(word))
    }
}
