//! Array parameters: checking every element, and the route that suits any law, which builds one an element.

use std::borrow::Cow;
use std::ops::Range;

use lanefill::Generator;
use lanefill_core_scalar::base::interrupt;
use lanefill_core_scalar::law::Layout;
use pyo3::prelude::*;

use crate::column::Column;
use crate::error::{Refusal, tuple};
use crate::long::{self, SHORT};
use crate::parameter::{Parameter, copy_of};
use crate::request::Request;
use crate::source::Sampler;

/// Building a law can mean building a table.
const BUILD_COST: usize = 64;

/// How the parameters vary over the draws of a call.
pub struct Grid<'py> {
    pub py: Python<'py>,
    shape: Vec<usize>,
    /// The values in a draw.
    pub dim: usize,
    /// Whether no parameter has an axis that broadcasts.
    is_fixed: bool,
    /// How many draws in a row have the same parameters.
    run: usize,
    /// The draws after which the parameters repeat; 0 if there are no draws.
    period: usize,
    /// The work of building one draw's law.
    build_cost: usize,
    /// The addresses of the caller's own array, if the values go into one.
    out: Option<Range<usize>>,
}

impl<'py> Grid<'py> {
    /// The grid of a request's draws, for parameters whose entries have these shapes.
    pub fn new(request: &mut Request<'_, 'py>, shapes: &[&[usize]]) -> PyResult<Self> {
        let (shape, is_fixed) = (request.broadcast(shapes)?, shapes.iter().all(|own| own.is_empty()));
        let draws: usize = shape.iter().product();
        Ok(Self {
            py: request.py,
            shape,
            dim: request.dim(),
            is_fixed,
            run: draws.max(1),
            period: draws.min(1),
            build_cost: BUILD_COST,
            out: request.out_addresses(),
        })
    }

    /// Spreads a parameter over the draws. Its last `inner` axes make up one entry.
    pub fn column<'a, P: Copy + Send + Sync>(
        &mut self,
        parameter: &'a Parameter<P>,
        inner: usize,
    ) -> PyResult<Column<'a, P>> {
        let (own, entry) = parameter.shape().split_at(parameter.shape().len() - inner);
        let width = entry.iter().product();
        self.build_cost += width;
        let addresses = parameter.values().as_ptr_range();
        let overlaps =
            |out: &Range<usize>| addresses.start.addr() < out.end && out.start < addresses.end.addr();
        let values = match self.out.as_ref().is_some_and(overlaps) {
            true => Cow::Owned(copy_of(self.py, parameter.values(), |x| x)?),
            false => Cow::Borrowed(parameter.values()),
        };
        let column = Column::new(values, width, own, &self.shape);
        if let Some((run, period)) = column.rhythm().filter(|_| self.period > 0) {
            self.run = self.run.min(run);
            self.period = self.period.max(period);
        }
        Ok(column)
    }

    /// Whether the values go into an array of the caller's, which a refused call must leave as it is.
    pub fn fills_callers_array(&self) -> bool {
        self.out.is_some()
    }

    /// Whether there are no draws.
    pub fn is_empty(&self) -> bool {
        self.period == 0
    }

    /// How many draws in a row have the same parameters.
    pub fn run(&self) -> usize {
        self.run
    }

    /// Whether there are draws, and their parameters may differ.
    pub fn varies(&self) -> bool {
        self.period > 1
    }

    /// The first of the draws `0, step, 2 * step…` in a period that a test refuses.
    fn first_refused(
        &self,
        step: usize,
        cost: usize,
        test: &(dyn Fn(usize) -> Result<(), Refusal> + Sync),
    ) -> PyResult<Option<(usize, Refusal)>> {
        let (period, batch) = (self.period, (SHORT / cost).max(1).saturating_mul(step));
        let within = |start: usize| {
            let mut draws = (start..period.min(start.saturating_add(batch))).step_by(step);
            draws.find_map(|draw| Some((draw, test(draw).err()?)))
        };
        let work = period.div_ceil(step).saturating_mul(cost);
        long::run_if_long(self.py, work, || {
            (0..period).step_by(batch).inspect(|_| interrupt::poll()).find_map(within)
        })
    }

    /// Whether a test passes on every stretch of draws, given by its start and its length.
    pub fn accepts(&self, test: impl Fn(usize, usize) -> bool + Sync) -> PyResult<bool> {
        let period = self.period;
        let stretch =
            |first| test(first, SHORT.min(period - first)).then_some(()).ok_or(Refusal(String::new()));
        Ok(self.first_refused(SHORT, SHORT, &stretch)?.is_none())
    }

    /// The source that asks `build` for each draw's law, once every law has been built without an error.
    pub fn each<S: Send, F: Fn(usize) -> Result<S, Refusal> + Sync>(
        &self,
        build: F,
    ) -> PyResult<EachLaw<S, F>> {
        let has_one = self.is_fixed || self.period == 1;
        let only = has_one.then(|| self.set_up(|| build(0))).transpose()?;
        let only = only.transpose().map_err(|refusal| self.locate(0, refusal))?;
        if !has_one {
            self.require(&|draw| build(draw).map(drop))?;
        }
        Ok(EachLaw { build, only, run: self.run, dim: self.dim, build_cost: self.build_cost })
    }

    /// Builds the law of one draw.
    pub fn set_up<R: Send>(&self, build: impl FnOnce() -> R + Send) -> PyResult<R> {
        long::run_if_long(self.py, self.build_cost, build)
    }

    /// Fails with the first refusal of a draw's parameters, and the draw's index.
    pub fn require(&self, test: &(dyn Fn(usize) -> Result<(), Refusal> + Sync)) -> PyResult<()> {
        let refused = self.first_refused(self.run, self.build_cost, test)?;
        refused.map_or(Ok(()), |(draw, refusal)| Err(self.locate(draw, refusal).into()))
    }

    fn locate(&self, mut draw: usize, refusal: Refusal) -> Refusal {
        if self.is_fixed {
            return refusal;
        }
        let mut index = self.shape.clone();
        for place in index.iter_mut().rev() {
            (*place, draw) = (draw % *place, draw / *place);
        }
        let index = if let [only] = index[..] { only.to_string() } else { tuple(&index) };
        Refusal(format!("at index {index}: {}", refusal.0))
    }
}

/// A law of its own for each run of draws.
pub struct EachLaw<S, F> {
    build: F,
    /// The law of all draws, if they share one.
    only: Option<S>,
    run: usize,
    dim: usize,
    build_cost: usize,
}

impl<T, S, F> Sampler<T> for EachLaw<S, F>
where
    S: Sampler<T>,
    F: Fn(usize) -> Result<S, Refusal> + Sync,
{
    fn fill(&self, rng: &mut Generator, mut first: usize, mut out: &mut [T]) -> Result<(), Refusal> {
        if let Some(law) = &self.only {
            return law.fill(rng, first, out);
        }
        let mut draws = self.run - first % self.run;
        while !out.is_empty() {
            interrupt::poll();
            let (part, rest) = out.split_at_mut(out.len().min(draws * self.dim));
            (self.build)(first)?.fill(rng, first, part)?;
            (first, draws, out) = (first + draws, self.run, rest);
        }
        Ok(())
    }

    fn layout(&self) -> Layout {
        match &self.only {
            Some(law) => law.layout(),
            // A row takes one word a value, and building its law may take long.
            None if self.dim > 1 => Layout::Words(self.dim),
            None => (self.build)(0).map_or(Layout::WORD, |law| law.layout()),
        }
    }

    fn cost(&self) -> usize {
        self.only.as_ref().map_or(self.build_cost.div_ceil(self.run * self.dim.max(1)).max(8), S::cost)
    }
}
