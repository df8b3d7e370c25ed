//! The native half of the point sets, which never changes. Python keeps the position.

use lanefill::points::{Outline, PointElement};
use lanefill::{Generator, PointLaw, Points, ValueKind};
use lanefill_core_scalar::law::Layout;
use pyo3::prelude::*;

use crate::error::{Refusal, exception};
use crate::law::LawBase;
use crate::request::{Answer, DrawShape, Given, Request, counts, guarded, reals};
use crate::shared::Shared;
use crate::source::Sampler;

/// A point set. The generator is only there for a request to claim nothing of.
#[pyclass(frozen, module = "lanefill._native")]
pub struct PointsBase(Points, Shared);

/// The points from a set's position on.
struct Rows(Points, PointLaw);

impl<T: PointElement> Sampler<T> for Rows {
    fn fill(&self, _: &mut Generator, first: usize, out: &mut [T]) -> Result<(), Refusal> {
        let mut points = self.0.clone();
        Ok(points.skip(first as u64).and_then(|()| points.fill(&self.1, out))?)
    }

    fn layout(&self) -> Layout {
        Layout::Words(0)
    }

    fn cost(&self) -> usize {
        self.1.cost()
    }
}

/// One law, or a list.
#[derive(FromPyObject)]
enum Laws<'py> {
    One(Bound<'py, LawBase>),
    Each(Vec<Bound<'py, LawBase>>),
}

impl Laws<'_> {
    fn outline(&self) -> PyResult<Outline> {
        let outline = match self {
            Self::One(law) => Outline::of(&[law.get().law()?], false),
            Self::Each(laws) => {
                Outline::of(&laws.iter().map(|law| law.get().law()).collect::<PyResult<Vec<_>>>()?, true)
            }
        };
        outline.map_err(exception)
    }

    /// The axes of a point's row of this length. A model that returns one number has none.
    fn draw_shape(&self, row_len: usize) -> PyResult<DrawShape> {
        match self {
            Self::One(law) if law.get().results()?.is_some() => law.get().draw_shape(),
            _ => Ok(DrawShape::Row(row_len)),
        }
    }

    fn are_ready(&self) -> bool {
        match self {
            Self::One(law) => law.get().is_ready_for_points(),
            Self::Each(laws) => laws.iter().all(|law| law.get().is_ready_for_points()),
        }
    }

    /// The laws with their tables.
    fn joined(&self, py: Python<'_>) -> PyResult<PointLaw> {
        let laws = match self {
            Self::One(law) => return law.get().for_points(py)?.cloned().map_err(exception),
            Self::Each(laws) => laws,
        };
        let mut each = Vec::new();
        for (i, law) in laws.iter().enumerate() {
            py.check_signals()?;
            each.push(law.get().for_points(py)?.map_err(|error| exception(error.in_item("laws", i)))?);
        }
        PointLaw::each(each).map_err(exception)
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
        let py = count.py();
        let request = || Request::new(py, &self.1, [Some(count), dtype, out], threads);
        if !laws.are_ready() {
            let outline = laws.outline()?;
            let row = outline.row_len(self.0.dim()).map_err(exception)?;
            let mut trial = request()?.shaped(laws.draw_shape(row)?);
            match outline.kind {
                ValueKind::Integer => trial.check::<i64, f64>()?,
                _ => trial.check::<f64, f32>()?,
            }
        }
        let law = laws.joined(py)?;
        let mut points = self.0.clone();
        let row = points.skip(start).and_then(|()| points.row_len(&law)).map_err(exception)?;
        let request = request()?.shaped(laws.draw_shape(row)?);
        match law.kind() {
            ValueKind::Integer => counts(&request, &Rows(points, law)),
            _ => reals(&request, &Rows(points, law)),
        }
    }
}
