//! Answering a call of a law of single values, whose parameters are each a number or an array.

use lanefill::numpy::methods::Method;
use pyo3::prelude::*;

use crate::broadcast::Grid;
use crate::column::Column;
use crate::constants::{Constants, FromConstant, Ordinary, WithConstants};
use crate::edition::{FEW_DRAWS, warn_of_tables};
use crate::error::Refusal;
use crate::methods::Tables;
use crate::parameter::Reals;
use crate::per_element::{InBlocks, in_blocks};
use crate::request::{Answer, Request, Stored};
use crate::source::{Fixed, Sampler};

/// A call of one of NumPy's methods.
pub struct Call<'a, 'py, const N: usize> {
    request: Request<'a, 'py>,
    method: &'static Method,
    given: [Reals; N],
    has_quick_route: bool,
    /// Whether a law an element means a table an element, which the caller has not asked for.
    warns_of_tables: bool,
    constants: Option<Constants>,
}

/// The call of a method with these values for its parameters.
pub fn call<'a, 'py, const N: usize>(
    request: Request<'a, 'py>,
    method: &'static Method,
    given: [Reals; N],
) -> Call<'a, 'py, N> {
    Call { request, method, given, has_quick_route: true, warns_of_tables: false, constants: None }
}

type MethodFamily = (&'static Method, &'static lanefill::registry::LawInfo);

impl<'py, const N: usize> Call<'_, 'py, N> {
    /// Says whether the method's per-element law gives the values that are wanted. If not, arrays get a law an element.
    pub fn per_element_if(self, has_quick_route: bool) -> Self {
        Self { has_quick_route, ..self }
    }

    /// [`Self::per_element_if`] for a law whose arrays were released with a table for each element.
    pub fn per_element_without(self, tables: Tables) -> Self {
        Self {
            has_quick_route: tables == Tables::Never,
            warns_of_tables: tables == Tables::ByDefault,
            ..self
        }
    }

    /// Names the parameters that make the law a constant, which its per-element form refuses.
    pub fn with_constants(self, constants: Constants) -> Self {
        Self { constants: Some(constants), ..self }
    }

    /// Answers with real numbers. `law` gives the law for one set of parameters.
    #[inline]
    pub fn reals<L: Send, E: Into<Refusal>>(
        self,
        law: impl Fn([f64; N]) -> Result<L, E> + Sync,
    ) -> Answer<'py>
    where
        Fixed<L>: Sampler<f64> + Sampler<f32>,
    {
        self.answer::<f64, f32, L, E>(law)
    }

    /// Answers with whole numbers.
    #[inline]
    pub fn counts<L: Send, E: Into<Refusal>>(
        self,
        law: impl Fn([f64; N]) -> Result<L, E> + Sync,
    ) -> Answer<'py>
    where
        Fixed<L>: Sampler<i64> + Sampler<f64>,
    {
        self.answer::<i64, f64, L, E>(law)
    }

    #[inline]
    fn answer<A: Stored + FromConstant, B: Stored + FromConstant, L: Send, E: Into<Refusal>>(
        self,
        law: impl Fn([f64; N]) -> Result<L, E> + Sync,
    ) -> Answer<'py>
    where
        Fixed<L>: Sampler<A> + Sampler<B>,
        for<'a> InBlocks<'a, MethodFamily>: Sampler<A> + Sampler<B>,
        for<'a> InBlocks<'a, Ordinary<MethodFamily>>: Sampler<A> + Sampler<B>,
    {
        let Self { mut request, method, given, has_quick_route, warns_of_tables, constants } = self;
        let build =
            |numbers| law(numbers).map(Fixed).map_err(|error| with_arguments(error.into(), method, &numbers));
        if given.iter().all(|parameter| matches!(parameter, Reals::One(_))) {
            return request.either::<A, B>(&build(given.each_ref().map(|parameter| parameter.values()[0]))?);
        }
        let (grid, columns) = spread(&mut request, &given)?;
        if has_quick_route {
            let family = (method, method.law().map_err(Refusal::from)?);
            if let Some(answer) = in_blocks(&grid, family, &columns, |source| request.either::<A, B>(source))?
            {
                return Ok(answer);
            }
            if let Some(constants) = constants
                && let Some(answer) = in_blocks(&grid, Ordinary(family, constants), &columns, |source| {
                    request.either::<A, B>(&WithConstants { source, columns: &columns, constants })
                })?
            {
                return Ok(answer);
            }
        }
        let source = grid.each(|draw| build(std::array::from_fn(|i| columns[i].at(draw))))?;
        if warns_of_tables && grid.varies() && grid.run() < FEW_DRAWS {
            warn_of_tables(request.py, method.name)?;
        }
        request.either::<A, B>(&source)
    }
}

/// The grid of a request's draws, and a column of each parameter on it.
pub fn spread<'a, 'py>(
    request: &mut Request<'_, 'py>,
    given: &'a [Reals],
) -> PyResult<(Grid<'py>, Vec<Column<'a, f64>>)> {
    let mut grid = Grid::new(request, &given.iter().map(Reals::shape).collect::<Vec<_>>())?;
    let columns = given.iter().map(|parameter| grid.column(parameter, 0)).collect::<PyResult<_>>()?;
    Ok((grid, columns))
}

#[cold]
fn with_arguments(refusal: Refusal, method: &Method, numbers: &[f64]) -> Refusal {
    refusal.of(method.parameters.iter().zip(numbers).map(|(parameter, number)| match parameter.is_count {
        true => format!("{}={}", parameter.name, number.to_bits() as i64),
        false => format!("{}={number:?}", parameter.name),
    }))
}
