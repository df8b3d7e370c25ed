//! Array parameters: checking every element, and the route that suits any law, which builds one an element.

use lanefill::Generator;
use pyo3::prelude::*;

use crate::error::{Refusal, tuple};
use crate::fill::{SHORT, Watch};
use crate::source::Source;

/// Building a law can mean building a table.
const BUILD_COST: usize = 64;

/// How the parameters vary over the draws of a call.
pub struct Grid<'py> {
    py: Python<'py>,
    shape: Vec<usize>,
    /// How many draws in a row have the same parameters.
    run: usize,
    /// The draws after which the parameters repeat; 0 if there are no draws.
    period: usize,
}

impl<'py> Grid<'py> {
    /// The grid of draws of some shape, from each column's rhythm.
    pub fn new(py: Python<'py>, shape: Vec<usize>, rhythms: &[Option<(usize, usize)>]) -> Self {
        let draws: usize = shape.iter().product();
        let run = rhythms.iter().flatten().map(|&(run, _)| run).min().unwrap_or(draws).max(1);
        let period = rhythms.iter().flatten().map(|&(_, period)| period).max().unwrap_or(1).min(draws);
        Self { py, shape, run, period }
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
        if period <= batch {
            return Ok(within(0));
        }
        self.py.detach(|| {
            let mut watch = Watch::start();
            let mut starts = (0..period).step_by(batch);
            starts.find_map(|start| watch.check().map(|()| within(start)).transpose()).transpose()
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
    pub fn each<S, F: Fn(usize) -> Result<S, Refusal> + Sync>(&self, build: F) -> PyResult<EachLaw<F>> {
        match self.first_refused(self.run, BUILD_COST, &|draw| build(draw).map(drop))? {
            None => Ok(EachLaw { build, run: self.run, dim: 1 }),
            Some((_, refusal)) if self.shape.is_empty() => Err(refusal.into()),
            Some((draw, refusal)) => {
                Err(Refusal(format!("at index {}: {}", self.index(draw), refusal.0)).into())
            }
        }
    }

    fn index(&self, mut draw: usize) -> String {
        let mut index = self.shape.clone();
        for place in index.iter_mut().rev() {
            (*place, draw) = (draw % *place, draw / *place);
        }
        if let [only] = index[..] { only.to_string() } else { tuple(&index) }
    }
}

/// A law of its own for each run of draws.
pub struct EachLaw<F> {
    build: F,
    run: usize,
    dim: usize,
}

impl<F> EachLaw<F> {
    /// For laws whose draws are rows.
    pub fn rows(self, dim: usize) -> Self {
        Self { dim, ..self }
    }
}

impl<T, S, F> Source<T> for EachLaw<F>
where
    S: Source<T>,
    F: Fn(usize) -> Result<S, Refusal> + Send + Sync + 'static,
{
    fn fill(&self, rng: &mut Generator, mut first: usize, mut out: &mut [T]) -> Result<(), Refusal> {
        let mut draws = self.run - first % self.run;
        while !out.is_empty() {
            let (part, rest) = out.split_at_mut(out.len().min(draws * self.dim));
            (self.build)(first)?.fill(rng, first, part)?;
            (first, draws, out) = (first + draws, self.run, rest);
        }
        Ok(())
    }

    fn skip(&self, rng: &mut Generator, draws: u64) {
        // `Grid::each` has built this law before.
        if let Ok(law) = (self.build)(0) {
            law.skip(rng, draws);
        }
    }

    fn cost(&self) -> usize {
        BUILD_COST.div_ceil(self.run)
    }
}

/// Answers a request from a law of some parameters, each a number or an array.
///
/// `$finish` takes the request and a source. In `$law` the parameters are numbers. In `$quick` they are
/// columns; it gives a source that is quicker than a law an element, or `None`.
macro_rules! sample {
    ($request:expr, $finish:expr, ($($name:ident),*) => $law:expr $(, |$grid:ident| $quick:expr)?) => {{
        use $crate::{broadcast::Grid, error::Refusal, parameter::Parameter};

        let mut request = $request;
        let build = move |$($name),*| {
            let attempt = || -> Result<_, Refusal> { Ok($law) };
            attempt().map_err(|refusal| refusal.of(&[$((stringify!($name), &$name)),*]))
        };
        if let ($(&Parameter::One($name),)*) = ($(&$name,)*) {
            $finish(request, build($($name),*)?)
        } else {
            let shape = request.broadcast(&[$($name.shape()),*])?;
            $(let $name = {
                let own = $name.shape().to_vec();
                $crate::column::Column::new($name.into_values(), &own, &shape)
            };)*
            let grid = Grid::new(request.py, shape, &[$($name.rhythm()),*]);
            $(let $grid = &grid;
            if let Some(source) = $quick {
                return $finish(request, source);
            })?
            $finish(request, grid.each(move |draw| build($($name.at(draw)),*))?)
        }
    }};
}
pub(crate) use sample;
