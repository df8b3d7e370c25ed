//! What a model may use of `math`, `numpy` and the built-in names.

use std::f64::consts;

use super::arguments::Arguments;
use super::arrays::kind_of_numeric;
use super::lowerer::{Lowered, Lowerer};
use super::value::{Number, Value};
use super::{builtins, maths, numpy};
use crate::front::prelude::PRELUDE_TEXT;
use crate::front::syntax;

/// NumPy's second names for its functions.
const ALIASES: &[(&str, &str)] = &[
    ("numpy.absolute", "numpy.abs"),
    ("numpy.amax", "numpy.max"),
    ("numpy.amin", "numpy.min"),
    ("numpy.arccos", "numpy.acos"),
    ("numpy.arcsin", "numpy.asin"),
    ("numpy.arctan", "numpy.atan"),
    ("numpy.arctan2", "numpy.atan2"),
    ("numpy.arctanh", "numpy.atanh"),
    ("numpy.around", "numpy.round"),
    ("numpy.empty", "numpy.zeros"),
    ("numpy.empty_like", "numpy.zeros_like"),
    ("numpy.identity", "numpy.eye"),
    ("numpy.power", "numpy.pow"),
    ("numpy.remainder", "numpy.mod"),
    ("numpy.ascontiguousarray", "numpy.asarray"),
    ("numba.prange", "builtins.range"),
    ("scipy.special.erf", "numpy.erf"),
    ("scipy.special.erfc", "numpy.erfc"),
    ("scipy.special.gammaln", "numpy.lgamma"),
];

fn constant(name: &str) -> Option<f64> {
    match name.strip_prefix("math.").or(name.strip_prefix("numpy."))? {
        "pi" => Some(consts::PI),
        "tau" => Some(consts::TAU),
        "e" => Some(consts::E),
        "euler_gamma" => Some(0.577_215_664_901_532_9),
        "inf" => Some(f64::INFINITY),
        "nan" => Some(f64::NAN),
        _ => None,
    }
}

fn usual_name(name: &str) -> &str {
    ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, usual)| usual)
}

impl Lowerer<'_> {
    /// The value of a module, or of something in one.
    pub fn import(&mut self, name: &str) -> Lowered<Value> {
        self.refuse_if(syntax::of_import(name))?;
        self.spend(name.len() / 64)?;
        Ok(match constant(name) {
            // The prelude's own infinities and NaNs are not the model's.
            Some(value) if self.is_in_prelude() => Number::float(value).into(),
            Some(value) => self.named_number(Number::float(value)),
            None if name == "numpy.newaxis" => Value::None,
            None => Value::Import(name.into()),
        })
    }

    /// Whether a model can use something of a full name.
    pub fn is_provided(&self, name: &str) -> bool {
        let name = usual_name(name);
        constant(name).is_some()
            || builtins::find(name).or(numpy::find(name)).is_some()
            || maths::find(name).is_some()
            || self.is_in_python(name)
    }

    /// Whether the prelude has the function of a full name.
    fn is_in_python(&self, name: &str) -> bool {
        let modules = ["builtins.", "math.", "numpy.", "scipy."];
        modules.iter().any(|module| name.starts_with(module)) && self.project.prelude_function(name).is_some()
    }

    /// Calls the function of a full name.
    pub fn call_import(&mut self, name: &str, arguments: Arguments) -> Lowered<Value> {
        let name = usual_name(name);
        if let Some(function) = builtins::find(name).or(numpy::find(name)) {
            return function(self, arguments);
        }
        if let Some(function) = maths::find(name) {
            return self.call_maths(function, name.starts_with("numpy."), arguments);
        }
        if self.is_in_python(name) {
            return self.call_prelude_with(name, arguments);
        }
        if let (Some(name), true) = (name.strip_prefix("lowering."), self.is_in_prelude()) {
            return self.call_from_prelude(name, &arguments.positional);
        }
        self.refuse(
            &format!("a model cannot use {}", name.strip_prefix("builtins.").unwrap_or(name)),
            "Write it as a plain function, or work it out beforehand and pass it as a parameter.",
        )
    }

    /// Calls one of the functions that only the prelude has.
    fn call_from_prelude(&mut self, name: &str, arguments: &[Value]) -> Lowered<Value> {
        let text =
            |index: usize| arguments.get(index).and_then(|value| self.as_text(value)).unwrap_or_default();
        match name {
            "require" => {
                let problem = text(1);
                let problem =
                    PRELUDE_TEXT.find(&*problem).map_or("", |start| &PRELUDE_TEXT[start..][..problem.len()]);
                let values: Vec<Number> = arguments[2..].iter().filter_map(Value::as_number).collect();
                let holds = self.truth(&arguments[0])?;
                self.check(holds, problem, &values).map(|()| Value::None)
            }
            "refuse" => self.refuse(&text(0), &text(1)),
            "is_number" => Ok(Number::flag(matches!(arguments[0], Value::Number(_))).into()),
            "is_fixed" => Ok(Number::flag(self.is_known(&arguments[0])).into()),
            "dtype_of" => Ok(numpy::dtype_of(kind_of_numeric(&arguments[0]))),
            "fixed_sum" => self.fixed_sum(&arguments[0]),
            _ => self.fixed_order(&arguments[0]),
        }
    }
}
