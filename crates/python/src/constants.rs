//! Array parameters of which some make the law a constant, such as a scale of 0.
//!
//! NumPy takes these, and some of the library's per-element laws do not. So such an element is drawn with ordinary
//! parameters, which uses the same word, and is then overwritten.

use lanefill::{Error, Generator};
use lanefill_core_scalar::law::Layout;

use crate::column::{Column, Window};
use crate::error::Refusal;
use crate::per_element::{BLOCK, Family};
use crate::source::Sampler;

/// Which parameters make a method's law a constant.
#[derive(Clone, Copy)]
pub enum Constants {
    /// The only parameter is 0, and so is the value.
    AtZero,
    /// The two parameters are equal and finite, and the value is the first.
    AtEqualBounds,
}

impl Constants {
    /// Calls `visit` with the index and the value of each constant among `len` draws.
    fn for_each(self, windows: &[Window<f64>], len: usize, mut visit: impl FnMut(usize, f64)) {
        let first = &windows[0].0[..len];
        match self {
            Self::AtZero => (0..len).filter(|&i| first[i] == 0.0).for_each(|i| visit(i, 0.0)),
            Self::AtEqualBounds => {
                let second = &windows[1].0[..len];
                (0..len)
                    .filter(|&i| first[i] == second[i] && first[i].is_finite())
                    .for_each(|i| visit(i, first[i]));
            }
        }
    }

    fn ordinary_parameters(self) -> &'static [f64] {
        match self {
            Self::AtZero => &[1.0],
            Self::AtEqualBounds => &[0.0, 1.0],
        }
    }
}

/// Gives each window `len` values, also one that holds a single value for all draws.
fn widen(windows: &mut [Window<f64>], len: usize) {
    for Window(values) in windows {
        values.resize(len, values[0]);
    }
}

/// A family that gets ordinary parameters in place of those of a constant.
pub struct Ordinary<F>(pub F, pub Constants);

impl<F: Family<Number = f64>> Family for Ordinary<F> {
    type Number = f64;
    type Law<'a> = F::Law<'a>;

    fn law<'a>(&self, windows: &'a mut [Window<f64>]) -> Result<Self::Law<'a>, Error> {
        let Self(family, constants) = self;
        let len = windows.iter().map(|window| window.0.len()).fold(1, usize::max);
        widen(windows, len);
        let mut places = Vec::new();
        constants.for_each(windows, len, |place, _| places.push(place));
        for (window, &ordinary) in windows.iter_mut().zip(constants.ordinary_parameters()) {
            places.iter().for_each(|&place| window.0[place] = ordinary);
        }
        family.law(windows)
    }
}

/// An element type that can hold a constant.
pub trait FromConstant {
    fn from_constant(value: f64) -> Self;
}

impl FromConstant for f64 {
    fn from_constant(value: f64) -> Self {
        value
    }
}

impl FromConstant for f32 {
    fn from_constant(value: f64) -> Self {
        value as f32
    }
}

impl FromConstant for i64 {
    fn from_constant(value: f64) -> Self {
        value as i64
    }
}

/// The draws of an [`Ordinary`] family, with the constants put in.
pub struct WithConstants<'a, S> {
    pub source: &'a S,
    pub columns: &'a [Column<'a, f64>],
    pub constants: Constants,
}

impl<T: FromConstant, S: Sampler<T>> Sampler<T> for WithConstants<'_, S> {
    fn fill(&self, rng: &mut Generator, first: usize, out: &mut [T]) -> Result<(), Refusal> {
        self.source.fill(rng, first, out)?;
        let mut windows = vec![Window::default(); self.columns.len()];
        for (part, first) in out.chunks_mut(BLOCK).zip((first..).step_by(BLOCK)) {
            for (column, window) in self.columns.iter().zip(&mut windows) {
                column.copy_window(first, part.len(), window);
            }
            widen(&mut windows, part.len());
            self.constants
                .for_each(&windows, part.len(), |place, value| part[place] = T::from_constant(value));
        }
        Ok(())
    }

    fn layout(&self) -> Layout {
        self.source.layout()
    }
}
