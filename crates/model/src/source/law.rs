//! The laws that a model draws from. The crate above this one has the catalogue of laws, and provides them.

use std::sync::Arc;

use lanefill_core_scalar::Error;
use lanefill_core_scalar::methods::family::Param;
use lanefill_core_scalar::quantile::Distribution;
use lanefill_core_simd::backend::Cpu;

/// What one draw of a law takes and gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DrawShape {
    /// The number of words.
    pub words: usize,
    /// The number of values.
    pub values: usize,
    /// Whether the values are whole numbers.
    pub is_whole: bool,
}

/// A law whose parameters may differ from draw to draw.
pub trait SiteLaw: Send + Sync {
    /// What one draw takes and gives.
    fn shape(&self) -> DrawShape;

    /// Makes at most a block of draws. `words` and `out` have a row for each draw, and a parameter has one number for
    /// all draws or one for each. Whole numbers, among the parameters and the values alike, are ordinary `f64`s.
    ///
    /// A draw depends on its own words and parameters alone. The error of a bad parameter names it and its value.
    fn draw(&self, cpu: Cpu, parameters: &[Param<'_>], words: &[u64], out: &mut [f64]) -> Result<(), Error>;

    /// The distribution of a draw with these parameters, if they are valid and it is one value with a quantile.
    fn distribution(&self, _parameters: &[f64]) -> Option<Distribution> {
        None
    }
}

/// A parameter of a law of single values.
#[derive(Clone, Copy, Debug)]
pub struct MethodParameter {
    /// Its name.
    pub name: &'static str,
    /// Its value where a call leaves it out.
    pub default: Option<f64>,
}

/// A law that a model asks for. Each says which parameters its draws take.
#[derive(Clone, Copy, Debug)]
pub enum Wanted<'a> {
    /// That of one of the generator's methods for single values, with [its parameters](Library::method).
    Method(&'a str),
    /// That of a name in the registry, with [its parameters](Library::named).
    Named(&'a str),
    /// That of a text, with no parameter.
    Text(&'a str),
    /// Integers, with the least and the greatest.
    Integers,
    /// An index by this many weights, with those.
    Categorical {
        /// The number of weights.
        categories: usize,
        /// Whether they are given as logarithms.
        are_logs: bool,
    },
    /// An index by these weights, with no parameter. Its values are those of [`Self::Categorical`].
    ByWeights {
        /// The weights.
        weights: &'a [f64],
        /// Whether they are given as logarithms.
        are_logs: bool,
    },
    /// This many shares, with their shapes.
    Dirichlet(usize),
    /// This many counts, with the number of trials and then the probabilities, in NumPy's convention.
    Multinomial(usize),
}

/// Where a model finds its laws.
pub trait Library {
    /// The parameters of one of the generator's methods for single values, under NumPy's names.
    fn method(&self, name: &str) -> Option<Vec<MethodParameter>>;

    /// The names of those methods.
    fn method_names(&self) -> Vec<&'static str>;

    /// The parameters of a law of single values in the registry.
    fn named(&self, name: &str) -> Result<Vec<MethodParameter>, Error>;

    /// A law.
    fn law(&self, wanted: Wanted<'_>) -> Result<Arc<dyn SiteLaw>, Error>;
}
