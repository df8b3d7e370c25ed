//! From a model's source to its program.

use lanefill_core_scalar::Error;

use crate::program::Program;
use crate::source::{Library, Outside, Source};

/// The most steps that a path may take, unless the user says otherwise.
pub const DEFAULT_MAX_STEPS: u64 = 100_000_000;

/// A parameter of a model's function, after `rng`.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// Whether it has a default.
    pub has_default: bool,
}

/// A model's source, parsed, and checked as far as it can be without the values of its parameters.
pub struct Parsed {
    parameters: Vec<Parameter>,
}

impl Parsed {
    /// Parses a source.
    pub fn new(_source: Source) -> Result<Self, Error> {
        unimplemented!()
    }

    /// The name of the model's function.
    pub fn name(&self) -> &str {
        unimplemented!()
    }

    /// The function's parameters, in order.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// Requires names that are all those of parameters. The error lists the parameters.
    pub fn check_names<'a>(&self, _names: impl IntoIterator<Item = &'a str>) -> Result<(), Error> {
        unimplemented!()
    }

    /// The program for some parameters' values. The others have their defaults.
    pub fn lower(
        &self,
        _given: &[(String, Outside)],
        _max_steps: u64,
        _library: &dyn Library,
    ) -> Result<Program, Error> {
        unimplemented!()
    }
}
