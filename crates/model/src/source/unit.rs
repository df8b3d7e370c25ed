//! A model's text, and the values that it names from outside.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::law::SiteLaw;

/// All that a model is made from, apart from the values of its parameters.
#[derive(Clone, Default)]
pub struct Source {
    /// The first holds the model's function. There is at least one.
    pub units: Vec<Unit>,
    /// The function's name. Without one, the first unit must have just one function whose first parameter is `rng`.
    pub function: Option<String>,
}

/// A piece of Python: a whole file, or one function that a running interpreter has handed over.
#[derive(Clone, Default)]
pub struct Unit {
    /// The file's name, for messages.
    pub file: String,
    /// The text. One that was cut out of a file may be indented as a whole.
    pub text: String,
    /// The number of lines in the file before the text.
    pub lines_before: u32,
    /// Names from outside. They hide those that the text's own top level defines, and Python's built-in ones.
    pub outside: BTreeMap<String, Outside>,
    /// The defaults of the text's first function, as an interpreter evaluated them. They replace those in the text.
    pub defaults: BTreeMap<String, Outside>,
}

/// What kind of number something is. Every number is held in an `f64`, but Python treats the kinds apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Kind {
    Bool,
    Integer,
    Float,
}

/// A value from outside a model: that of a parameter, or of a name that the function uses.
#[derive(Clone)]
pub enum Outside {
    /// Python's `None`.
    None,
    /// A number of Python's own.
    Number(f64, Kind),
    /// A string.
    Text(String),
    /// A NumPy array in row-major order. With no axes, it is a NumPy scalar.
    Array {
        /// The length of each axis.
        shape: Vec<usize>,
        /// The elements.
        values: Arc<[f64]>,
        /// Their kind.
        kind: Kind,
    },
    /// A list.
    List(Vec<Self>),
    /// A tuple.
    Tuple(Vec<Self>),
    /// A dictionary whose keys are strings.
    Dictionary(Vec<(String, Self)>),
    /// A named tuple.
    Record(Vec<(String, Self)>),
    /// Any other object whose attributes are plain values, such as a data class. It is no sequence.
    Object(Vec<(String, Self)>),
    /// A module, or something in one, by its full name: `math`, `numpy.exp`, `builtins.max`.
    Import(String),
    /// The first function, or lambda, in the unit at this index.
    Function(usize),
    /// A law with fixed parameters, and the shape of one draw.
    Law(Arc<dyn SiteLaw>, Vec<usize>),
    /// Anything else, by the name of its type. It is refused if the model uses it.
    Other(String),
}
