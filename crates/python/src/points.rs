//! The native half of the point sets, which never changes. Python keeps the position.

use lanefill::points::PointElement;
use lanefill::{Generator, PointLaw, Points, ValueKind};
use pyo3::prelude::*;

use crate::error::{Refusal, exception};
use crate::law::LawBase;
use crate::request::{Answer, Given, Request, counts, guarded, reals};
use crate::shared::Shared;
use crate::source::Source;

/// A point set. The generator is only there for a request to claim nothing of.
#[pyclass(frozen, module = "lanefill._native")]
pub struct PointsBase(Points, Shared);

/// The points from a set's position on.
struct Rows(Points, PointLaw);

impl<T: PointElement> Source<T> for Rows {
    fn fill(&self, _: &mut Generator, first: usize, out: &mut [T]) -> Result<(), Refusal> {
        let mut points = self.0.clone();
        Ok(points.skip(first as u64).and_then(|()| points.fill(&self.1, out))?)
    }

    fn skip(&self, _: &mut Generator, _: u64) {}
}

/// One law, or one for each coordinate.
#[derive(FromPyObject)]
enum Laws<'py> {
    One(Bound<'py, LawBase>),
    Each(Vec<Bound<'py, LawBase>>),
}

impl Laws<'_> {
    fn joined(&self, py: Python<'_>) -> PyResult<PointLaw> {
        match self {
            Self::One(law) => law.get().for_points(py).cloned(),
            Self::Each(laws) => {
                PointLaw::each(laws.iter().map(|law| law.get().for_points(py)).collect::<PyResult<Vec<_>>>()?)
                    .map_err(exception)
            }
        }
    }
}

#[pymethods]
impl PointsBase {
    #[new]
    fn new(kind: &str, dim: usize, count: u64, seed: u64, stream: u64) -> PyResult<Self> {
        let points = match kind {
            "sobol" => Points::sobol(dim, seed),
            "unscrambled" => Points::unscrambled_sobol(dim),
            "latin" => Points::latin_hypercube(dim, count, seed),
            _ => Points::antithetic(dim, seed),
        };
        Ok(Self(points.map_err(exception)?.with_stream(stream), Shared::new(Generator::new(0), Vec::new())))
    }

    /// Requires the set to have `count` points from `start` on.
    fn require(&self, start: u64, count: u64) -> PyResult<()> {
        let mut points = self.0.clone();
        points.skip(start).and_then(|()| points.skip(count)).map_err(exception)
    }

    /// The rows from `start` on, which must be there.
    fn rows<'py>(
        &self,
        laws: Laws<'py>,
        start: u64,
        count: &Bound<'py, PyAny>,
        dtype: Given<'_, 'py>,
        out: Given<'_, 'py>,
        #[pyo3(from_py_with = guarded)] threads: Option<isize>,
    ) -> Answer<'py> {
        let (mut points, law) = (self.0.clone(), laws.joined(count.py())?);
        let row = points.skip(start).and_then(|()| points.row_len(&law)).map_err(exception)?;
        let request = Request::new(count.py(), &self.1, [Some(count), dtype, out], threads)?.rows(row);
        if law.kind() == ValueKind::Integer {
            counts(request, Rows(points, law))
        } else {
            reals(request, Rows(points, law))
        }
    }
}
