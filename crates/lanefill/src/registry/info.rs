//! What the registry knows about each law.

use std::fmt;

pub(super) use lanefill_core_scalar::law::entry::Shape;
use lanefill_core_scalar::law::entry::{Entry, Parameter};
use lanefill_core_scalar::quantile::plan;

use super::Value;

/// A law that has a text form.
#[derive(Debug)]
pub struct LawInfo {
    pub(super) name: &'static str,
    pub(super) parameters: &'static [ParameterInfo],
    pub(super) methods: &'static [MethodInfo],
    pub(super) entry: &'static Entry,
    /// Its place in the catalogue.
    pub(super) place: usize,
}

impl LawInfo {
    pub(super) fn new((place, entry): (usize, &'static Entry)) -> Self {
        let parameter = |needed: bool| {
            move |&Parameter { name, shape, default, .. }: &Parameter| ParameterInfo {
                name,
                shape,
                default,
                required: needed && default.is_none(),
            }
        };
        let method =
            |(i, &name)| MethodInfo { name, exact: !entry.approximate.contains(&name), default: i == 0 };
        let mut methods = entry.methods.to_vec();
        if entry.quantile && !entry.rows && !methods.contains(&plan::METHOD) {
            methods.extend(methods.is_empty().then_some("default"));
            methods.push(plan::METHOD);
        }
        let parameters =
            entry.parameters.iter().map(parameter(true)).chain(entry.options.iter().map(parameter(false)));
        Self {
            name: entry.name(),
            parameters: Vec::leak(parameters.collect()),
            methods: Vec::leak(methods.iter().enumerate().map(method).collect()),
            entry,
            place,
        }
    }

    /// The name, in lower case with hyphens.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// One line on what it is.
    pub fn summary(&self) -> &'static str {
        self.entry.summary
    }

    /// What the parameters must be, as a clause in Markdown. It is empty if there are none.
    pub fn limits(&self) -> &'static str {
        self.entry.limits
    }

    /// The default method, in a few words.
    pub fn algorithm(&self) -> &'static str {
        self.entry.algorithm
    }

    /// A text with ordinary values for the parameters that have no default.
    pub fn example(&self) -> &'static str {
        self.entry.example
    }

    /// The parameters, in order.
    pub fn parameters(&self) -> &'static [ParameterInfo] {
        self.parameters
    }

    /// Whether a draw is a row, even where that has one value.
    pub fn is_vector(&self) -> bool {
        self.entry.rows
    }

    /// Whether a draw is a square matrix: d·d values, row by row. Such a law is also [a vector](Self::is_vector).
    pub fn is_matrix(&self) -> bool {
        self.entry.is_matrix
    }

    /// Whether it is `model`, whose text gives a Python function and the values of that function's own parameters.
    pub fn is_model(&self) -> bool {
        self.parameters.first().is_some_and(|first| first.shape == Shape::Source)
    }

    /// What `method=` can name, the default first. It is empty for a law with no quantile and one method, which is exact.
    pub fn methods(&self) -> &'static [MethodInfo] {
        self.methods
    }
}

/// The name and the parameters, as in `gamma(shape, scale=1)`. A `?` marks an optional one with no default.
impl fmt::Display for LawInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parameter = |parameter: &ParameterInfo| match parameter.default() {
            Some(value) => format!("{}={value}", parameter.name),
            None => format!("{}{}", parameter.name, if parameter.required { "" } else { "?" }),
        };
        let parameters = self.parameters.iter().map(parameter).collect::<Vec<_>>().join(", ");
        if parameters.is_empty() { f.write_str(self.name) } else { write!(f, "{}({parameters})", self.name) }
    }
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

    /// Whether it is one whole number.
    pub fn is_integer(&self) -> bool {
        self.shape == Shape::Integer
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
