//! The quick routes for array parameters: the library's per-element laws, and shifts and scalings.
//!
//! Each declines parameters that it cannot take. Building a law an element then samples them, or says
//! which is wrong.

use lanefill::Error;
use lanefill::prelude::*;
use pyo3::PyResult;

use crate::broadcast::Grid;
use crate::column::Column;
use crate::error::Refusal;
use crate::source::Source;

/// The draws whose parameters are gathered at a time. They stay in the cache.
const BLOCK: usize = 2048;

macro_rules! per_element {
    ($($source:ident = $law:ident($($name:ident: $type:ty),*) -> $element:ty;)*) => {$(
        #[doc = concat!("[`", stringify!($law), "::per_element`] over columns.")]
        pub struct $source {
            $($name: Column<$type>),*
        }

        impl $source {
            pub fn new(grid: &Grid<'_>, $($name: &Column<$type>),*) -> PyResult<Option<Self>> {
                let test = |first, len| $law::per_element($($name.window(first, len).param()),*).is_ok();
                Ok(grid.accepts(test)?.then(|| Self { $($name: $name.clone()),* }))
            }
        }

        per_element!(@source $source, $law($($name),*), f64);
        per_element!(@source $source, $law($($name),*), $element);
    )*};
    (@source $source:ident, $law:ident($($name:ident),*), $element:ty) => {
        impl Source<$element> for $source {
            fn fill(&self, rng: &mut Generator, first: usize, out: &mut [$element]) -> Result<(), Refusal> {
                for (part, first) in out.chunks_mut(BLOCK).zip((first..).step_by(BLOCK)) {
                    $(let $name = self.$name.window(first, part.len());)*
                    rng.try_fill(&$law::per_element($($name.param()),*)?, part)?;
                }
                Ok(())
            }

            fn skip(&self, rng: &mut Generator, draws: u64) {
                // `new` has accepted these parameters.
                if let Ok(law) = $law::per_element($(self.$name.at(0)),*) {
                    rng.skip_as::<$element>(&law, draws);
                }
            }
        }
    };
}

per_element! {
    Normals = Normal(mean: f64, sd: f64) -> f32;
    TruncatedNormals = TruncatedNormal(mean: f64, sd: f64, low: f64, high: f64) -> f32;
    Exponentials = Exponential(rate: f64) -> f32;
    Gammas = Gamma(shape: f64, scale: f64) -> f32;
    Betas = Beta(a: f64, b: f64) -> f32;
    Bernoullis = Bernoulli(p: f64) -> i64;
    Binomials = Binomial(n: u64, p: f64) -> i64;
    Poissons = Poisson(mean: f64) -> i64;
}

/// The standard law of a location-scale family, moved and scaled for each draw.
pub struct Rescaled<L> {
    standard: L,
    loc: Column<f64>,
    scale: Column<f64>,
}

impl<L> Rescaled<L> {
    /// `family` is the law's constructor, which has the say on what is valid.
    pub fn new(
        grid: &Grid<'_>,
        loc: &Column<f64>,
        scale: &Column<f64>,
        family: impl Fn(f64, f64) -> Result<L, Error> + Sync,
    ) -> PyResult<Option<Self>> {
        let valid = grid.accepts(|first, len| {
            let (loc, scale) = (loc.window(first, len), scale.window(first, len));
            (0..len).all(|i| family(loc.at(i), scale.at(i)).is_ok())
        })?;
        let standard = family(0.0, 1.0).ok().filter(|_| valid);
        Ok(standard.map(|standard| Self { standard, loc: loc.clone(), scale: scale.clone() }))
    }
}

macro_rules! rescaled {
    ($($real:ty),*) => {$(
        impl<L: Sample<$real> + Send + Sync + 'static> Source<$real> for Rescaled<L> {
            fn fill(&self, rng: &mut Generator, first: usize, out: &mut [$real]) -> Result<(), Refusal> {
                for (part, first) in out.chunks_mut(BLOCK).zip((first..).step_by(BLOCK)) {
                    rng.try_fill(&self.standard, part)?;
                    let (loc, scale) = (self.loc.window(first, part.len()), self.scale.window(first, part.len()));
                    for (i, x) in part.iter_mut().enumerate() {
                        *x = (f64::from(*x) * scale.at(i) + loc.at(i)) as $real;
                    }
                }
                Ok(())
            }

            fn skip(&self, rng: &mut Generator, draws: u64) {
                rng.skip_as::<$real>(&self.standard, draws);
            }
        }
    )*};
}
rescaled!(f64, f32);

/// A uniform on an interval of its own for each draw.
pub struct Intervals {
    low: Column<f64>,
    high: Column<f64>,
}

impl Intervals {
    pub fn new(grid: &Grid<'_>, low: &Column<f64>, high: &Column<f64>) -> PyResult<Option<Self>> {
        let valid = grid.accepts(|first, len| {
            let (low, high) = (low.window(first, len), high.window(first, len));
            (0..len).map(|i| high.at(i) - low.at(i)).all(|width| width > 0.0 && width.is_finite())
        })?;
        Ok(valid.then(|| Self { low: low.clone(), high: high.clone() }))
    }
}

impl Source<f64> for Intervals {
    fn fill(&self, rng: &mut Generator, first: usize, out: &mut [f64]) -> Result<(), Refusal> {
        for (part, first) in out.chunks_mut(BLOCK).zip((first..).step_by(BLOCK)) {
            rng.fill(&Uniform::default(), part);
            let (low, high) = (self.low.window(first, part.len()), self.high.window(first, part.len()));
            for (i, u) in part.iter_mut().enumerate() {
                let (low, high) = (low.at(i), high.at(i));
                let x = *u * (high - low) + low;
                *u = if x < high { x } else { high.next_down() };
            }
        }
        Ok(())
    }

    fn skip(&self, rng: &mut Generator, draws: u64) {
        rng.skip(&Uniform::default(), draws);
    }
}

/// The bounds are rarely `f32` values themselves, and the library knows how to stay between them.
impl Source<f32> for Intervals {
    fn fill(&self, rng: &mut Generator, first: usize, out: &mut [f32]) -> Result<(), Refusal> {
        for (slot, draw) in out.iter_mut().zip(first..) {
            *slot = rng.draw(&Uniform::new(self.low.at(draw), self.high.at(draw))?);
        }
        Ok(())
    }

    fn skip(&self, rng: &mut Generator, draws: u64) {
        rng.skip_as::<f32>(&Uniform::default(), draws);
    }
}
