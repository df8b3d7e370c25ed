//! From a model's source to its program.
//!
//! 1. `syntax` parses the source, and finds all that does not depend on the values of the parameters.
//! 2. `lower` runs the function on those values. It works out whatever is the same for all paths, and emits
//!    statements for the rest. It inlines the functions of `prelude` as it does the model's own.

mod limits;
mod lower;
mod prelude;
mod syntax;

use lanefill_core_scalar::{Error, ErrorKind};

use self::syntax::Project;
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
    project: Project,
    parameters: Vec<Parameter>,
}

impl Parsed {
    /// Parses a source.
    pub fn new(source: Source) -> Result<Self, Error> {
        let project = stacker::grow(limits::STACK_BYTES, || Project::new(source))?;
        let model = project.model();
        let parameters = model.named_parameters().skip(1).map(|own| {
            let name = own.name().to_string();
            let has_default = own.default.is_some() || project.default_of(model, &name).is_some();
            Parameter { name, has_default }
        });
        let parameters = parameters.collect();
        Ok(Self { project, parameters })
    }

    /// The name of the model's function.
    pub fn name(&self) -> &str {
        self.project.model().name
    }

    /// The function's parameters, in order.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// Requires names that are all those of parameters. The error lists the parameters.
    pub fn check_names<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Result<(), Error> {
        let own_names = || self.parameters.iter().map(|own| own.name.as_str());
        let Some(unknown) = names.into_iter().find(|&name| own_names().all(|own| own != name)) else {
            return Ok(());
        };
        let hint = syntax::nearest(unknown, own_names()).map(|own| format!(" (did you mean {own}?)"));
        Err(self.about_parameters(&format!("has no parameter {unknown}{}", hint.unwrap_or_default())))
    }

    /// The program for some parameters' values. The others have their defaults.
    pub fn lower(
        &self,
        given: &[(String, Outside)],
        max_steps: u64,
        library: &dyn Library,
    ) -> Result<Program, Error> {
        self.check_names(given.iter().map(|(name, _)| name.as_str()))?;
        let lacks_value =
            |own: &&Parameter| !own.has_default && given.iter().all(|(name, _)| *name != own.name);
        let missing: Vec<&str> = self.parameters.iter().filter(lacks_value).map(|own| &*own.name).collect();
        if !missing.is_empty() {
            return Err(self.about_parameters(&format!("needs a value for {}", missing.join(", "))));
        }
        stacker::grow(limits::STACK_BYTES, || lower::lower(&self.project, given, max_steps, library))
    }

    fn about_parameters(&self, problem: &str) -> Error {
        let names: Vec<&str> = self.parameters.iter().map(|own| own.name.as_str()).collect();
        let list = match names.is_empty() {
            true => "it has no parameters".to_owned(),
            false => format!("its parameters are {}", names.join(", ")),
        };
        Error::new(ErrorKind::Parameter, format!("the model {} {problem}; {list}", self.name()))
    }
}
