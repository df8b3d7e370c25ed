//! The generator's class: its state, skips, shuffles, and sampling from a law object.

use lanefill::{Generator, ValueKind};
use lanefill_core_scalar::law::Layout;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyDict};

use crate::edition::Edition;
use crate::error::{Refusal, exception};
use crate::law::LawBase;
use crate::parameter::Reals;
use crate::paths::Paths;
use crate::request::{Answer, Given, Request, counts, guarded, reals};
use crate::shared::Shared;
use crate::source::{Fixed, Sampler};

/// The core of `lanefill.Generator`, which [borrows](crate::lend) its methods, and of its bit generator.
#[pyclass(frozen, subclass, module = "lanefill._native")]
pub struct GeneratorBase(pub Shared);

/// Rows of `k` different indices below `n`.
struct Choices {
    n: usize,
    k: usize,
}

impl Sampler<i64> for Choices {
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

    fn layout(&self) -> Layout {
        Layout::Words(self.k)
    }

    fn cost(&self) -> usize {
        8
    }
}

/// One row of `k` different indices, each drawn by weight from those that remain.
struct WeightedChoices {
    weights: Vec<f64>,
    k: usize,
}

impl Sampler<i64> for WeightedChoices {
    fn fill(&self, rng: &mut Generator, _: usize, out: &mut [i64]) -> Result<(), Refusal> {
        let chosen = rng.choose_weighted_indices(&self.weights, self.k)?;
        out.iter_mut().zip(chosen).for_each(|(slot, i)| *slot = i as i64);
        Ok(())
    }

    fn layout(&self) -> Layout {
        Layout::Words(self.weights.iter().filter(|&&weight| weight > 0.0).count())
    }

    fn cost(&self) -> usize {
        4 * self.weights.len().div_ceil(self.k.max(1))
    }
}

#[pymethods]
impl GeneratorBase {
    #[new]
    fn new(seed: u64, stream: u64) -> Self {
        Self(Shared::new(Generator::with_stream(seed, stream), Vec::new()))
    }

    /// The core of a saved state. With `gaps`, it fills the lines of a lazy array's chunk.
    #[staticmethod]
    #[pyo3(signature = (state, gaps=None))]
    fn restored(state: &[u8], gaps: Option<PyReadonlyArray1<'_, u64>>) -> PyResult<Self> {
        let gaps = gaps.map_or_else(Vec::new, |gaps| gaps.as_array().to_vec());
        Ok(Self(Shared::new(Generator::restore(state).map_err(exception)?, gaps)))
    }

    /// A core at this one's place, which the two go on sharing, with the default methods of an edition.
    fn with_edition(&self, edition: i64) -> PyResult<Self> {
        let mut shared = self.0.clone();
        shared.edition = Edition::numbered(edition)?;
        Ok(Self(shared))
    }

    /// The edition, which decides the default methods.
    #[getter]
    fn edition(&self) -> u8 {
        self.0.edition as u8
    }

    /// Goes to a saved state, unless it is no longer at an `expected` one. Tells whether it did.
    #[pyo3(signature = (state, expected=None))]
    fn replace(&self, py: Python<'_>, state: &[u8], expected: Option<&[u8]>) -> PyResult<bool> {
        let next = Generator::restore(state).map_err(exception)?;
        let Some(expected) = expected else {
            self.0.replace(next);
            return Ok(true);
        };
        Ok(self.0.with(py, |rng| (rng.save() == expected).then(|| *rng = next).is_some()))
    }

    /// Moves on by `rows` times 8 words, and then by `words`.
    fn jump(&self, py: Python<'_>, rows: u128, words: u8) {
        self.0.with(py, |rng| {
            std::iter::repeat_n(rows, 8).chain([words.into()]).for_each(|words| rng.jump(words))
        });
    }

    /// Has a bit generator's capsule draw from this core, which that must keep.
    fn connect(&self, capsule: &Bound<'_, PyCapsule>, lock: Py<PyAny>) -> PyResult<()> {
        self.0.connect(capsule, lock)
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

    /// The next child.
    fn child(&self, py: Python<'_>) -> Self {
        Self(Shared::new(self.0.with(py, |rng| rng.spawn()), Vec::new()))
    }

    /// Skips draws.
    fn _skip(&self, py: Python<'_>, law: &LawBase, count: u64, single: bool) -> PyResult<()> {
        let law = law.law()?;
        self.0.with(py, |rng| if single { rng.skip_as::<f32>(law, count) } else { rng.skip(law, count) });
        Ok(())
    }

    /// An array of shape `size + (k,)`, each row the start of a permutation of `range(n)`.
    fn _choose<'py>(&self, py: Python<'py>, n: usize, k: usize, size: Given<'_, 'py>) -> Answer<'py> {
        Request::new(py, &self.0, [size, None, None], Some(1))?.rows(k).values(&Choices { n, k })
    }

    /// `k` different indices, each drawn by weight from those that remain.
    fn _choose_weighted<'py>(&self, py: Python<'py>, weights: Reals, k: usize) -> Answer<'py> {
        let source = WeightedChoices { weights: weights.into_values(py)?, k };
        Request::new(py, &self.0, [None; 3], Some(1))?.rows(k).values(&source)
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
        let request = Request::new(law.py(), &self.0, [size, dtype, out], threads)?;
        let request = request.shaped(law.get().draw_shape()?);
        let law = law.get().law()?;
        if law.model_plan().is_some() {
            return reals(&request, &Paths(law));
        }
        let source = &Fixed(law.clone());
        match law.kind() {
            ValueKind::Integer => counts(&request, source),
            ValueKind::Bits => request.either::<u64, f64>(source),
            _ => reals(&request, source),
        }
    }
}
