//! The quick route for array parameters: the library's per-element laws, on a block of draws at a time.
//!
//! It declines parameters that the library refuses. Building a law an element then samples them, or says
//! which is wrong.

use std::marker::PhantomData;

use lanefill::prelude::*;
use lanefill::registry::{self, AnyParam, AnyPerElement, LawInfo};
use lanefill::{Error, Integer};
use pyo3::PyResult;

use crate::broadcast::Grid;
use crate::column::{Column, Window};
use crate::error::Refusal;
use crate::source::{Map, Source, Value};

/// The draws whose parameters are gathered at a time. They stay in the cache.
const BLOCK: usize = 2048;

/// One of the library's per-element constructors.
pub trait Family: Send + Sync + 'static {
    type Number: Copy + Send + Sync;
    type Law<'a>;

    fn law<'a>(&self, parameters: &'a [Window<'_, Self::Number>]) -> Result<Self::Law<'a>, Error>;
}

/// A whole number travels as its bits: see [`Column::numbers`].
impl Family for &'static LawInfo {
    type Number = f64;
    type Law<'a> = AnyPerElement<'a>;

    fn law<'a>(&self, parameters: &'a [Window<'_, f64>]) -> Result<Self::Law<'a>, Error> {
        let typed = parameters.iter().zip(self.parameters()).map(|(values, own)| match own.is_integer() {
            true => AnyParam::Integers(values.param().cast()),
            false => AnyParam::Reals(values.param()),
        });
        self.per_element(&typed.collect::<Vec<_>>())
    }
}

/// Integers of type `W`, between bounds that are included.
pub struct Bounds<W>(pub PhantomData<W>);

impl<W: Integer + 'static> Family for Bounds<W> {
    type Number = W;
    type Law<'a> = IntegersPerElement<'a, W>;

    fn law<'a>(&self, bounds: &'a [Window<'_, W>]) -> Result<Self::Law<'a>, Error> {
        Integers::per_element(bounds[0].param(), bounds[1].param())
    }
}

/// Multinomials with these probabilities.
pub struct Trials(pub Vec<f64>);

impl Family for Trials {
    type Number = u64;
    type Law<'a> = MultinomialPerElement<'a>;

    fn law<'a>(&self, n: &'a [Window<'_, u64>]) -> Result<Self::Law<'a>, Error> {
        Multinomial::per_element(n[0].param(), &self.0)
    }
}

/// Normals with this covariance, about means that vary.
impl Family for MultivariateNormal {
    type Number = f64;
    type Law<'a> = MultivariateNormalPerElement<'a>;

    fn law<'a>(&self, means: &'a [Window<'_, f64>]) -> Result<Self::Law<'a>, Error> {
        self.with_means(means[0].values())
    }
}

/// A family over columns that it accepts.
pub struct InBlocks<F: Family> {
    family: F,
    columns: Vec<Column<F::Number>>,
    dim: usize,
    map: Map,
}

/// The source of a family, unless a column is missing or it refuses an element.
pub fn in_blocks<F: Family>(
    grid: &Grid<'_>,
    family: F,
    columns: impl IntoIterator<Item = Option<Column<F::Number>>>,
) -> PyResult<Option<InBlocks<F>>> {
    let Some(columns) = columns.into_iter().collect() else { return Ok(None) };
    let source = InBlocks { family, columns, dim: grid.dim, map: Map::Identity };
    Ok(grid.accepts(|first, len| source.family.law(&source.windows(first, len)).is_ok())?.then_some(source))
}

/// [`in_blocks`] for the law of a name.
pub fn named(
    grid: &Grid<'_>,
    name: &str,
    columns: impl IntoIterator<Item = Option<Column<f64>>>,
) -> PyResult<Option<InBlocks<&'static LawInfo>>> {
    in_blocks(grid, registry::find(name).map_err(Refusal::from)?, columns)
}

impl<F: Family> InBlocks<F> {
    pub fn mapped(self, map: Map) -> Self {
        Self { map, ..self }
    }

    fn windows(&self, first: usize, len: usize) -> Vec<Window<'_, F::Number>> {
        self.columns.iter().map(|column| column.window(first, len)).collect()
    }
}

impl<T: Value, F: for<'a> Family<Law<'a>: Sample<T>>> Source<T> for InBlocks<F> {
    fn fill(&self, rng: &mut Generator, first: usize, out: &mut [T]) -> Result<(), Refusal> {
        for (part, first) in out.chunks_mut(BLOCK * self.dim).zip((first..).step_by(BLOCK)) {
            rng.try_fill(&self.family.law(&self.windows(first, part.len() / self.dim))?, part)?;
            T::map(part, self.map);
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        self.dim.div_ceil(8)
    }

    fn skip(&self, rng: &mut Generator, draws: u64) {
        // `in_blocks` has accepted these parameters.
        if let Ok(law) = self.family.law(&self.windows(0, 1)) {
            rng.skip_as::<T>(&law, draws);
        }
    }
}
