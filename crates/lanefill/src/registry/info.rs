//! What the registry knows about each law.

use super::{LawSpec, Value};
use crate::{AnyLaw, Error};

/// A law that has a text form.
#[derive(Debug)]
pub struct LawInfo {
    pub(super) name: &'static str,
    pub(super) summary: &'static str,
    pub(super) example: &'static str,
    pub(super) parameters: &'static [ParameterInfo],
    pub(super) methods: &'static [MethodInfo],
    pub(super) vector: bool,
    pub(super) build: fn(&LawSpec) -> Result<AnyLaw, Error>,
}

impl LawInfo {
    /// The name, in lower case with hyphens.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// One line on what it is.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// A text with ordinary values for the parameters that have no default.
    pub fn example(&self) -> &'static str {
        self.example
    }

    /// The parameters, in order.
    pub fn parameters(&self) -> &'static [ParameterInfo] {
        self.parameters
    }

    /// Whether a draw is a row, even where that has one value.
    pub fn is_vector(&self) -> bool {
        self.vector
    }

    /// What `method=` can name. It is empty for a law with one method, which is exact.
    pub fn methods(&self) -> &'static [MethodInfo] {
        self.methods
    }
}

/// What a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Real,
    Integer,
    Reals,
    /// A list of integers if all are written as such, and otherwise of reals.
    Values,
    Matrix,
    Laws,
}

/// A parameter of a law.
#[derive(Debug)]
pub struct ParameterInfo {
    pub(super) name: &'static str,
    pub(super) shape: Shape,
    pub(super) default: Option<f64>,
    pub(super) required: bool,
}

impl ParameterInfo {
    /// The name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The value that it has when it is left out, if any.
    pub fn default(&self) -> Option<Value> {
        self.default.map(Value::Real)
    }

    /// Whether a text must give it.
    pub fn is_required(&self) -> bool {
        self.required
    }
}

/// A method of a law.
#[derive(Debug)]
pub struct MethodInfo {
    pub(super) name: &'static str,
    pub(super) exact: bool,
    pub(super) default: bool,
}

impl MethodInfo {
    /// The name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether it samples the law itself, up to rounding, and not an approximation of it.
    pub fn is_exact(&self) -> bool {
        self.exact
    }

    /// Whether it is the default.
    pub fn is_default(&self) -> bool {
        self.default
    }
}
