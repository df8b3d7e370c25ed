//! The quick route for array parameters: the library's per-element laws, on a block of draws at a time.
//!
//! It declines parameters that the library refuses. Building a law an element then samples them, or says which is wrong.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use lanefill::numpy::Adjusted;
use lanefill::numpy::methods::{Method, per_element_of_bits};
use lanefill::registry::{AnyPerElement, LawInfo};
use lanefill::{Element, Error, Generator, Param, Sample};
use lanefill_core_scalar::law::public::Planned;
use lanefill_core_scalar::law::{Layout, Reference};
use pyo3::PyResult;

use crate::broadcast::Grid;
use crate::column::{Column, Window};
use crate::error::Refusal;
use crate::source::Sampler;

/// The draws whose parameters are gathered at a time. They stay in the cache.
pub const BLOCK: usize = 1024;

/// One of the library's per-element constructors.
pub trait Family: Sync {
    type Number: Copy + Default + Send + Sync;
    type Law<'a>;

    /// The law for a copy of each parameter's values. It may change them.
    fn law<'a>(&self, parameters: &'a mut [Window<Self::Number>]) -> Result<Self::Law<'a>, Error>;

    /// Roughly how many times longer a value takes than one of a simple kernel.
    fn cost(&self) -> usize {
        1
    }
}

/// A law of the registry. A whole number travels as its bits.
pub struct OfRegistry {
    pub info: &'static LawInfo,
    /// That of its slowest element.
    pub cost: usize,
}

impl Family for OfRegistry {
    type Number = f64;
    type Law<'a> = AnyPerElement<'a>;

    fn law<'a>(&self, parameters: &'a mut [Window<f64>]) -> Result<Self::Law<'a>, Error> {
        per_element_of_bits(self.info, parameters.iter().map(Window::param))
    }

    fn cost(&self) -> usize {
        self.cost
    }
}

/// One of NumPy's methods, and the law of the registry that it stands for.
impl Family for (&'static Method, &'static LawInfo) {
    type Number = f64;
    type Law<'a> = Adjusted<AnyPerElement<'a>>;

    fn law<'a>(&self, parameters: &'a mut [Window<f64>]) -> Result<Self::Law<'a>, Error> {
        let (method, law) = self;
        let count = parameters.len();
        let mut given = [Param::Same(0.0); 4];
        for (index, window) in parameters.iter_mut().enumerate() {
            method.convert(index, &mut window.0);
            given[index] = window.param();
        }
        method.per_element(law, &given[..count])
    }
}

/// A family over some columns.
pub struct InBlocks<'a, F: Family> {
    family: F,
    columns: &'a [Column<'a, F::Number>],
    dim: usize,
    /// Whether a block has been refused.
    has_declined: AtomicBool,
}

/// What `answer` makes of a family's draws, unless the family refuses an element. The generator and the caller's array
/// are then as they were.
pub fn in_blocks<F: Family, R>(
    grid: &Grid<'_>,
    family: F,
    columns: &[Column<'_, F::Number>],
    answer: impl FnOnce(&InBlocks<'_, F>) -> PyResult<R>,
) -> PyResult<Option<R>> {
    if grid.is_empty() {
        return Ok(None);
    }
    let source = InBlocks { family, columns, dim: grid.dim, has_declined: AtomicBool::new(false) };
    // A new array can be thrown away, so its parameters are checked only as each block is drawn.
    if grid.fills_callers_array() && !grid.accepts(|first, len| source.accepts(first, len))? {
        return Ok(None);
    }
    match answer(&source) {
        Err(error) if source.has_declined.load(Relaxed) && Refusal::is_kind_of(grid.py, &error) => Ok(None),
        outcome => outcome.map(Some),
    }
}

impl<F: Family> InBlocks<'_, F> {
    fn windows(&self) -> Vec<Window<F::Number>> {
        vec![Window::default(); self.columns.len()]
    }

    /// The law of `len` draws from `first` on.
    fn law<'w>(
        &self,
        first: usize,
        len: usize,
        windows: &'w mut [Window<F::Number>],
    ) -> Result<F::Law<'w>, Error> {
        self.columns
            .iter()
            .zip(&mut *windows)
            .for_each(|(column, window)| column.copy_window(first, len, window));
        self.family.law(windows)
    }

    /// The draws in a block. Long rows make fewer.
    fn block(&self) -> usize {
        let widest = self.columns.iter().map(|column| column.row(0).len()).fold(self.dim, usize::max);
        BLOCK.min((1 << 18) / widest).max(1)
    }

    fn accepts(&self, first: usize, len: usize) -> bool {
        let mut windows = self.windows();
        let end = first + len;
        (first..end)
            .step_by(self.block())
            .all(|start| self.law(start, self.block().min(end - start), &mut windows).is_ok())
    }
}

impl<T: Element, F: for<'a> Family<Law<'a>: Sample<T>>> Sampler<T> for InBlocks<'_, F> {
    fn fill(&self, rng: &mut Generator, first: usize, out: &mut [T]) -> Result<(), Refusal> {
        let block = self.block();
        let before = (out.len() > block * self.dim).then(|| rng.clone());
        let mut windows = self.windows();
        for (part, first) in out.chunks_mut(block * self.dim).zip((first..).step_by(block)) {
            let law = self.law(first, part.len() / self.dim, &mut windows);
            if let Err(error) = law.and_then(|law| rng.try_fill(&law, part)) {
                self.has_declined.store(true, Relaxed);
                before.into_iter().for_each(|before| *rng = before);
                return Err(error.into());
            }
        }
        Ok(())
    }

    fn layout(&self) -> Layout {
        // If the first draw is refused, the fill fails and its claim is undone.
        self.law(0, 1, &mut self.windows()).map_or(Layout::Words(self.dim), |law| law.plan().layout())
    }

    fn cost(&self) -> usize {
        self.family.cost()
    }
}
