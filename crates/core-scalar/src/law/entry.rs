//! What a law declares of itself for its text form, its docs and its checks.

use crate::Error;
use crate::base::limits::{Limits, NUMBER};
use crate::law::MethodId;

/// A law's entry in the catalogue.
#[derive(Debug)]
pub struct Entry {
    /// The name, and ordinary values for the parameters that have no default.
    pub example: &'static str,
    /// One line on what it is.
    pub summary: &'static str,
    /// The parameters, in order.
    pub parameters: &'static [Parameter],
    /// Further ones, which a text may leave out.
    pub options: &'static [Parameter],
    /// What the parameters must be, as a clause.
    pub limits: &'static str,
    /// The default method, in a few words.
    pub algorithm: &'static str,
    /// What `method=` can name, the default first. The registry adds `table`.
    pub methods: &'static [&'static str],
    /// Those of the methods that are not exact.
    pub approximate: &'static [&'static str],
    /// The [`MethodId`] of each method in `f32`.
    pub ids: &'static [u8],
    /// Whether a draw is a row.
    pub rows: bool,
    /// Whether that row holds a square matrix.
    pub is_matrix: bool,
    /// Whether it has a quantile, if it has no rows.
    pub quantile: bool,
    /// Whether lists of the laws show it. They leave out a law whose text only a program would write.
    pub listed: bool,
}

impl Entry {
    /// The default for each field that an entry does not set.
    pub const BLANK: Self = Self {
        example: "",
        summary: "",
        parameters: &[],
        options: &[],
        limits: "",
        algorithm: "",
        methods: &[],
        approximate: &[],
        ids: &[],
        rows: false,
        is_matrix: false,
        quantile: true,
        listed: true,
    };

    /// The law's name.
    pub fn name(&self) -> &'static str {
        self.example.split_once('(').map_or(self.example, |(name, _)| name)
    }

    /// The id of the method at a place in [`Self::methods`].
    #[inline(always)]
    pub const fn id(&self, method: usize) -> MethodId {
        MethodId(self.ids[method])
    }
}

/// What a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Shape {
    Real,
    Integer,
    Reals,
    /// A list of integers if all are written as such, and otherwise of reals.
    Values,
    Matrix,
    Law,
    Laws,
    /// Bytes, written in hexadecimal.
    Bytes,
    /// A model's source, and after it the values of its function's own parameters.
    Source,
}

/// A parameter of a law.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Parameter {
    pub name: &'static str,
    pub shape: Shape,
    /// The range of a real parameter of a [`Family`](crate::methods::family::Family).
    pub limits: Limits,
    pub default: Option<f64>,
}

/// A parameter with no limits and no default.
pub const fn parameter(name: &'static str, shape: Shape) -> Parameter {
    Parameter { name, shape, limits: NUMBER, default: None }
}

/// The values that a text gave, by their parameters' places. Each has its parameter's shape.
#[allow(missing_docs)]
pub trait Arguments {
    fn is_given(&self, index: usize) -> bool;
    fn real(&self, index: usize) -> f64;
    /// A whole number, unless it is negative.
    fn count(&self, index: usize) -> Result<u64, Error>;
    /// A list of whole numbers, unless one is negative or has a fraction.
    fn counts(&self, index: usize) -> Result<Vec<u64>, Error>;
    fn reals(&self, index: usize) -> &[f64];
    fn matrix(&self, index: usize) -> &[Vec<f64>];
    /// The method's place in [`Entry::methods`].
    fn method(&self) -> usize;
}

/// A law that has a text form.
pub trait Named: Sized {
    /// Its entry.
    const ENTRY: &Entry;

    /// The law for a text's values.
    fn read(arguments: &dyn Arguments) -> Result<Self, Error>;
}
