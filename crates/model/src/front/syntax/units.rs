//! All the units of a source, and what their global names mean.

use std::sync::LazyLock;

use lanefill_core_scalar::{Error, ErrorKind};
use ruff_python_ast::{Expr, Stmt};

use super::function::Function;
use super::module::Module;
use super::scope::Scope;
use super::text::Span;
use super::top_level::Binding;
use crate::front::limits;
use crate::front::prelude::PRELUDE_TEXT;
use crate::source::{Outside, Place, Source, Unit};

static PRELUDE: LazyLock<Module> = LazyLock::new(|| {
    let unit = Unit { file: "prelude".to_owned(), text: PRELUDE_TEXT.to_owned(), ..Unit::default() };
    Module::new(unit).expect("the prelude is valid")
});

/// What a name means that is no variable of a function.
pub enum Global<'a> {
    Outside(&'a Outside),
    Function(Function<'a>),
    /// A module, or something in one. A name that is not defined is taken to be in `builtins`.
    Import(String),
    /// It is one of the targets of an assignment.
    Constant {
        targets: &'a [Expr],
        value: &'a Expr,
    },
    /// It cannot be used.
    Refused(Error),
}

/// All the units of a source.
pub struct Units {
    pub modules: Vec<Module>,
    /// The index of the model's `def` in the first unit, or none if the model is a lambda.
    model: Option<usize>,
}

impl Units {
    /// The index of the prelude, as a unit.
    pub const PRELUDE: usize = usize::MAX;

    /// Parses a source, and finds the model's function.
    pub fn new(source: Source) -> Result<Self, Error> {
        let bytes: usize = source.units.iter().map(|unit| unit.text.len()).sum();
        if bytes > limits::SOURCE_BYTES {
            let limit = limits::SOURCE_BYTES;
            let message = format!(
                "the model's source has {bytes} bytes, and the limit is {limit}; pass tables as parameters"
            );
            return Err(Error::new(ErrorKind::Text, message));
        }
        let modules = source.units.into_iter().map(Module::new).collect::<Result<Vec<_>, _>>()?;
        let first = modules.first().ok_or_else(|| Error::new(ErrorKind::Text, "the model has no source"))?;
        let model = find_model(first, source.function.as_deref())?;
        Ok(Self { modules, model })
    }

    /// The unit at an index.
    pub fn module(&self, unit: usize) -> &Module {
        if unit == Self::PRELUDE { &PRELUDE } else { &self.modules[unit] }
    }

    /// The model's function.
    pub fn model(&self) -> Function<'_> {
        let def = self.model.and_then(|index| self.modules[0].statements()[index].as_function_def_stmt());
        def.map(|def| Function::of_def(0, def))
            .or_else(|| self.first_function(0))
            .expect("the model has been found")
    }

    /// The first function of a unit, if there is such a unit.
    pub fn first_function(&self, unit: usize) -> Option<Function<'_>> {
        self.modules.get(unit)?.first_function(unit)
    }

    /// The default of a function's parameter, if an interpreter has evaluated it.
    pub fn default_of(&self, function: Function<'_>, name: &str) -> Option<&Outside> {
        let default = self.module(function.span.unit).defaults.get(name)?;
        (self.first_function(function.span.unit)?.span == function.span).then_some(default)
    }

    /// The scope of a function or a comprehension.
    pub fn scope(&self, span: Span) -> &Scope {
        &self.module(span.unit).scopes[&span.range]
    }

    /// The place of a span.
    pub fn place(&self, span: Span) -> Place {
        self.module(span.unit).text.place(span.range)
    }

    /// The prelude's function for a full name, such as `numpy.sum`.
    pub fn prelude_function(&self, name: &str) -> Option<Function<'_>> {
        match self.global(Self::PRELUDE, &name.replace('.', "_")) {
            Global::Function(function) => Some(function),
            _ => None,
        }
    }

    /// What a global name means in a unit.
    pub fn global(&self, unit: usize, name: &str) -> Global<'_> {
        let module = self.module(unit);
        if let Some(outside) = module.outside.get(name) {
            return match outside {
                Outside::Import(name) => Global::Import(name.clone()),
                &Outside::Function(unit) => {
                    self.first_function(unit).map_or(Global::Outside(outside), Global::Function)
                }
                _ => Global::Outside(outside),
            };
        }
        let refused =
            |range, problem: &str, advice| Global::Refused(module.text.place(range).refusal(problem, advice));
        match module.top.bindings.get(name) {
            None => Global::Import(format!("builtins.{name}")),
            Some(Binding::Import(name)) => Global::Import(name.clone()),
            Some(&Binding::Class(range)) => {
                refused(range, "a model cannot use a class", "Keep the state in variables, tuples or arrays.")
            }
            Some(&Binding::Unsettled(range)) => refused(
                range,
                &format!("the model needs `{name}`, which has no single plain definition"),
                "Set it once, at the top level of the file, or make it a parameter.",
            ),
            Some(&Binding::Statement(index)) => match &module.statements()[index] {
                Stmt::FunctionDef(def) => {
                    let function = Function::of_def(unit, def);
                    match function.unknown_decorator() {
                        None => Global::Function(function),
                        Some(own) => {
                            refused(own.range, "a model cannot use this decorator", "Call a plain function.")
                        }
                    }
                }
                Stmt::Assign(assign) => match (&assign.targets[..], &*assign.value) {
                    ([Expr::Name(_)], Expr::Lambda(lambda)) => {
                        Global::Function(Function::of_lambda(unit, lambda))
                    }
                    (targets, value) => Global::Constant { targets, value },
                },
                Stmt::AnnAssign(assign) => Global::Constant {
                    targets: std::slice::from_ref(&assign.target),
                    value: assign.value.as_deref().unwrap_or(&assign.target),
                },
                _ => unreachable!("only definitions and assignments are plain"),
            },
        }
    }
}

/// The index of the model's `def`, or none if it is a lambda.
fn find_model(module: &Module, name: Option<&str>) -> Result<Option<usize>, Error> {
    let defs = module.statements().iter().enumerate();
    let defs: Vec<_> = defs.filter_map(|(index, own)| Some((index, own.as_function_def_stmt()?))).collect();
    let takes_rng =
        |function: Function<'_>| function.named_parameters().next().is_some_and(|own| own.name() == "rng");
    let models: Vec<_> = defs.iter().filter(|(_, def)| takes_rng(Function::of_def(0, def))).collect();
    let names = || models.iter().map(|(_, def)| def.name.as_str()).collect::<Vec<_>>().join(", ");
    let is_lambda =
        defs.is_empty() && module.first_function(0).is_some_and(|own| name.is_some() || takes_rng(own));
    let problem = match (name, &models[..]) {
        _ if is_lambda => return Ok(None),
        (Some(name), _) => match defs.iter().rfind(|(_, def)| def.name.as_str() == name) {
            Some(&(index, _)) => return Ok(Some(index)),
            None if models.is_empty() => format!("has no function {name}"),
            None => format!("has no function {name}; those that take rng first are {}", names()),
        },
        (None, [(index, _)]) => return Ok(Some(*index)),
        (None, []) => "has no function whose first parameter is rng; write `def name(rng, …):`".to_owned(),
        (None, _) => {
            format!("has several functions that take rng first: {}; choose one with function=NAME", names())
        }
    };
    Err(Error::new(ErrorKind::Text, format!("{} {problem}", module.text.file())))
}
