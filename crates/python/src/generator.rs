//! The generator's class: its state, skips, shuffles, and sampling from a law object.

use lanefill::{Generator, ValueKind};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::error::{Refusal, exception};
use crate::law::LawBase;

use crate::request::{Answer, Given, Request, counts, guarded, reals};
use crate::shared::Shared;
use crate::source::{Source, plain};

/// The native base of `lanefill.Generator`.
#[pyclass(frozen, subclass, module = "lanefill._native")]
pub struct GeneratorBase(pub Shared);

/// Where a generator starts.
#[derive(FromPyObject)]
enum Start<'py> {
    Seed(Option<u64>, u64),
    Saved(Bound<'py, PyBytes>),
}

/// Rows of `k` different indices below `n`.
struct Choices {
    n: usize,
    k: usize,
}

impl Source<i64> for Choices {
    fn fill(&self, rng: &mut Generator, _: usize, out: &mut [i64]) -> Result<(), Refusal> {
        for row in out.chunks_mut(self.k) {
            if self.k == self.n {
                row.iter_mut().zip(0..).for_each(|(slot, index)| *slot = index);
                rng.shuffle(row);
            } else {
                row.iter_mut()
                    .zip(rng.choose_indices(self.n, self.k)?)
                    .for_each(|(slot, i)| *slot = i as i64);
            }
        }
        Ok(())
    }

    fn skip(&self, rng: &mut Generator, draws: u64) {
        rng.jump(u128::from(draws) * self.k as u128);
    }
}

#[pymethods]
impl GeneratorBase {
    #[new]
    fn new(start: Start<'_>) -> PyResult<Self> {
        let generator = match start {
            Start::Seed(Some(seed), stream) => Ok(Generator::with_stream(seed, stream)),
            Start::Seed(None, stream) => {
                Generator::from_entropy().map(|fresh| Generator::with_stream(fresh.seed(), stream))
            }
            Start::Saved(state) => Generator::restore(state.as_bytes()),
        };
        Ok(Self(Shared::new(generator.map_err(exception)?)))
    }

    /// The seed, also if it came from the operating system.
    #[getter]
    fn seed(&self, py: Python<'_>) -> u64 {
        self.0.with(py, |rng| rng.seed())
    }

    /// The stream's number.
    #[getter]
    fn stream(&self, py: Python<'_>) -> u64 {
        self.0.with(py, |rng| rng.stream())
    }

    /// The name of the instruction set in use. It changes speed, and no value.
    #[getter]
    fn backend(&self, py: Python<'_>) -> &'static str {
        self.0.with(py, |rng| rng.backend().name())
    }

    /// The state as a few bytes, which `restore` reads in every later release, as do Rust and C.
    fn save(&self, py: Python<'_>) -> Vec<u8> {
        self.0.with(py, |rng| rng.save())
    }

    /// The state of the next child.
    fn _spawn(&self, py: Python<'_>) -> Vec<u8> {
        self.0.with(py, |rng| rng.spawn().save())
    }

    /// Skips draws and, in the same step, returns the state before them.
    fn _skip(&self, py: Python<'_>, law: &LawBase, count: u64, single: bool) -> Vec<u8> {
        self.0.with(py, |rng| {
            let before = rng.save();
            if single {
                rng.skip_as::<f32>(&law.law, count)
            } else {
                rng.skip(&law.law, count)
            }
            before
        })
    }

    /// An array of shape `size + (k,)`, each row the start of a permutation of `range(n)`.
    fn _choose<'py>(&self, py: Python<'py>, n: usize, k: usize, size: Given<'_, 'py>) -> Answer<'py> {
        Request::new(py, &self.0, [size, None, None], Some(1))?.rows(k).values(Choices { n, k })
    }

    /// `k` different indices, each drawn by weight from those that remain.
    fn _choose_weighted<'py>(
        &self,
        py: Python<'py>,
        #[pyo3(from_py_with = guarded)] weights: PyReadonlyArray1<'py, f64>,
        k: usize,
    ) -> Answer<'py> {
        let weights = weights.as_slice()?;
        let chosen = self.0.with(py, |rng| rng.choose_weighted_indices(weights, k)).map_err(exception)?;
        Ok(PyArray1::from_iter(py, chosen.into_iter().map(|i| i as i64)).into_any())
    }

    fn _sample_named<'py>(
        &self,
        name: &str,
        parameters: &Bound<'py, PyDict>,
        size: Given<'_, 'py>,
        dtype: Given<'_, 'py>,
        out: Given<'_, 'py>,
        #[pyo3(from_py_with = guarded)] threads: Option<isize>,
    ) -> Answer<'py> {
        crate::named::sample(
            Request::new(parameters.py(), &self.0, [size, dtype, out], threads)?,
            name,
            parameters,
        )
    }

    fn _sample<'py>(
        &self,
        law: &Bound<'py, LawBase>,
        size: Given<'_, 'py>,
        dtype: Given<'_, 'py>,
        out: Given<'_, 'py>,
        #[pyo3(from_py_with = guarded)] threads: Option<isize>,
    ) -> Answer<'py> {
        let (mut request, law) = (Request::new(law.py(), &self.0, [size, dtype, out], threads)?, law.get());
        if let Some(dim) = law.row() {
            request = request.rows(dim);
        }
        let source = plain(law.law.clone());
        match law.law.kind() {
            ValueKind::Integer => counts(request, source),
            ValueKind::Bits => request.either::<u64, f64>(source),
            _ => reals(request, source),
        }
    }
}
