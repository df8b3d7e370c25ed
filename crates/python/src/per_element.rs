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
