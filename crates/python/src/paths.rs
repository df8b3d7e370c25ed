//! Sampling a model, whether it came from a Python function or from a law's text.

use lanefill::model::Results;
use lanefill::{AnyLaw, Element, Error, Generator, Sample};
use lanefill_core_scalar::law::public::Planned;
use lanefill_core_scalar::law::{Layout, Reference};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use crate::error::Refusal;
use crate::long::SHORT;
use crate::request::Answer;
use crate::source::Sampler;

/// The paths in a block, where there are enough. A block ends with lanes that wait for its longest path.
const BLOCK_PATHS: usize = 1 << 14;

/// The paths of a model.
pub struct Paths<'a>(pub &'a AnyLaw);

impl<T: Element> Sampler<T> for Paths<'_>
where
    AnyLaw: Sample<T>,
{
    fn fill(&self, rng: &mut Generator, first: usize, out: &mut [T]) -> Result<(), Refusal> {
        rng.try_fill(self.0, out).map_err(|error| counted_from(first, &error))
    }

    fn layout(&self) -> Layout {
        Reference::<f64>::layout(Planned::plan(self.0))
    }

    /// Even one path may take any time, so no fill counts as short.
    fn cost(&self) -> usize {
        2 * SHORT
    }

    fn efficient_draws(&self, _: usize) -> usize {
        BLOCK_PATHS
    }
}

/// The error of a fill that began at path `first` of a request, with the path's number in the whole request.
fn counted_from(first: usize, error: &Error) -> Refusal {
    let message = error.to_string();
    let renumbered = error.index().and_then(|index| {
        let rest = message.strip_prefix(&format!("path {index} "))?;
        Some(format!("path {} {rest}", first + index))
    });
    Refusal(renumbered.unwrap_or(message))
}

/// A model's results as `_results.py` takes them.
pub fn results_in_python<'py>(py: Python<'py>, results: &Results) -> Answer<'py> {
    match results {
        Results::Array(shape) => PyTuple::new(py, shape)?.into_bound_py_any(py),
        Results::Tuple(items) => {
            let items = items.iter().map(|item| results_in_python(py, item));
            items.collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
        }
        Results::Dictionary(items) => {
            let dict = PyDict::new(py);
            for (name, item) in items {
                dict.set_item(name, results_in_python(py, item)?)?;
            }
            Ok(dict.into_any())
        }
    }
}
