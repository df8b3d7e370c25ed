//! A law given by a table of weights.

use super::prelude::*;
use crate::numeric::weights::{AliasTable, GuideTable, check_weights};
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

/// A way to sample [`Discrete`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiscreteMethod {
    /// Walker's alias table: one look-up a value. The default.
    Alias,
    /// A search of the cumulative sums from a guide table, so indices rise with their words.
    InverseCdf,
    /// A bisection of the cumulative sums, with no table beside them. It has the values of [`Self::InverseCdf`].
    Direct,
}

law! {
    /// An index from 0, with P(i) = weights\[i\]/Σ weights. Fills `usize`, `u32`, `u64`, `i64` and `f64`, with the
    /// same indices.
    ///
    /// The default method is from Walker, "An efficient method for generating discrete random variables with
    /// general distributions" (1977). Set-up is linear in time and memory, and clones share the table.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let index: usize = Generator::new(1).draw(&Discrete::new(&[1.0, 2.0, 7.0])?);
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    Discrete(DiscretePlan) -> usize, Infallible
}

law! {
    /// One of some given values, by weight: see [`Discrete::values`] and [`Discrete::integer_values`].
    DiscreteValues<T>(ValuesPlan<T>) -> T, Infallible
}

impl Discrete {
    /// The weights need not sum to 1.
    ///
    /// # Errors
    /// Unless there are 1 to 2^31 weights, all finite, none negative and not all zero.
    pub fn new(weights: &[f64]) -> Result<Self, Error> {
        Self::with_method(weights, DiscreteMethod::Alias)
    }

    /// [`Self::new`] by a given method, which decides the table to build.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn with_method(weights: &[f64], method: DiscreteMethod) -> Result<Self, Error> {
        check_weights("weights", weights)?;
        let table = match method {
            DiscreteMethod::Alias => Lookup::Alias(AliasTable::new(weights)),
            DiscreteMethod::InverseCdf => Lookup::Guide(GuideTable::new(weights)),
            DiscreteMethod::Direct => Lookup::Guide(GuideTable::unguided(weights)),
        };
        Ok(Self(DiscretePlan { table, weights: weights.into() }))
    }

    /// The law that yields `values[i]` in place of `i`. It fills `f64` and `f32`.
    ///
    /// # Errors
    /// Unless there is one finite value for each weight.
    pub fn values(&self, values: &[f64]) -> Result<DiscreteValues<f64>, Error> {
        FINITE.check_all("values", values)?;
        self.with_bits(bytemuck::cast_slice(values), false)
    }

    /// The law that yields `values[i]` in place of `i`. It fills `i64` and `f64`.
    ///
    /// # Errors
    /// Unless there is one value for each weight.
    pub fn integer_values(&self, values: &[i64]) -> Result<DiscreteValues<i64>, Error> {
        self.with_bits(bytemuck::cast_slice(values), true)
    }

    fn with_bits<T>(&self, values: &[u64], is_whole: bool) -> Result<DiscreteValues<T>, Error> {
        let (len, got) = (self.0.weights.len(), values.len());
        if got != len {
            return Err(Error::parameter(format!(
                "values must have one entry for each of {len} weights, got {got}"
            )));
        }
        let bits = (0..len.next_power_of_two()).map(|i| values.get(i).copied().unwrap_or(0)).collect();
        Ok(DiscreteValues(ValuesPlan { indices: self.0.clone(), bits, is_whole, element: PhantomData }))
    }
}

/// The entry of [`Discrete`], whose type depends on its values.
pub const ENTRY: &Entry = &Entry {
    example: "discrete([1, 2, 3, 4])",
    summary: "an index from 0, or one of values, by weight",
    parameters: &[parameter("weights", Shape::Reals)],
    options: &[parameter("values", Shape::Values)],
    limits: "there are 1 to 2^31 weights, all finite, none negative and not all 0",
    algorithm: "an alias table",
    methods: &["alias", "inverse-cdf", "direct"],
    ..Entry::BLANK
};

/// The table of a method.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Lookup {
    Alias(AliasTable),
    Guide(GuideTable),
}

/// The plan of [`Discrete`].
#[derive(Clone)]
pub struct DiscretePlan {
    /// The table.
    pub table: Lookup,
    weights: Arc<[f64]>,
}

impl fmt::Debug for DiscretePlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.table.fmt(f)
    }
}

impl DiscretePlan {
    fn atoms(&self, values: Arc<[f64]>, whole: bool) -> Described {
        Ok(Distribution::Atoms { weights: self.weights.clone(), values, whole })
    }

    #[inline]
    fn index(&self, word: u64) -> u64 {
        match &self.table {
            Lookup::Alias(table) => table.view().index(word),
            Lookup::Guide(table) => table.index(word),
        }
    }
}

impl Reference<u64> for DiscretePlan {
    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [u64]) -> Result<(), Error> {
        each(call, words, out, |_, word| self.index(word))
    }
}

impl Describe for DiscretePlan {
    fn distribution(&self) -> Described {
        self.atoms([].into(), true)
    }
}

impl Reference<usize> for DiscretePlan {
    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [usize]) -> Result<(), Error> {
        each(call, words, out, |_, word| self.index(word) as usize)
    }
}

impl Reference<u32> for DiscretePlan {
    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [u32]) -> Result<(), Error> {
        each(call, words, out, |_, word| self.index(word) as u32)
    }
}

impl Counts for DiscretePlan {}

/// The plan of [`DiscreteValues`].
#[derive(Clone)]
pub struct ValuesPlan<T> {
    /// The law of the index.
    pub indices: DiscretePlan,
    /// The values' representations, padded to a power of two.
    pub bits: Arc<[u64]>,
    is_whole: bool,
    element: PhantomData<T>,
}

impl<T> fmt::Debug for ValuesPlan<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.indices.fmt(f)
    }
}

impl<T: bytemuck::Pod + Send + Sync> Reference<T> for ValuesPlan<T> {
    #[inline]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [T]) -> Result<(), Error> {
        each(call, words, out, |_, word| bytemuck::cast(self.bits[self.indices.index(word) as usize]))
    }
}

impl<T: bytemuck::Pod + Send + Sync> Describe for ValuesPlan<T> {
    fn distribution(&self) -> Described {
        let value = |&bits: &u64| if self.is_whole { bits as i64 as f64 } else { f64::from_bits(bits) };
        let values: Arc<[f64]> = self.bits.iter().map(value).collect();
        if self.is_whole {
            Limits(-EXACT_MEAN, EXACT_MEAN).check_all("for a quantile, values", &values)?;
        }
        self.indices.atoms(values, self.is_whole)
    }
}

impl Reals for ValuesPlan<f64> {}

impl Wholes for ValuesPlan<i64> {
    type Own = i64;
}
