//! A law from its name and its parameters' values, with no text between.

use super::bind::{MAX_LAWS, MAX_TABLES, complete};
use super::info::Shape;
use super::names::choose;
use super::{LawSpec, MAX_NESTING, ParameterInfo, Value, find, text_error};
use crate::Error;

impl LawSpec {
    /// The law of a name, with its parameters by theirs. It equals the one that their text would give.
    ///
    /// ```
    /// use lanefill::registry::{LawSpec, Value};
    ///
    /// let times = Value::Reals((1..=250).map(|day| f64::from(day) / 250.0).collect());
    /// assert_eq!(LawSpec::new("brownian", [("times", times)])?.build()?.dim(), 250);
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a name is unknown; if a parameter is missing, given twice or of the wrong kind; or if the law has more laws
    /// inside it than a text may.
    pub fn new<'a>(
        name: &str,
        parameters: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Result<Self, Error> {
        let info = find(name)?;
        let mut spec = Self { info, values: vec![None; info.parameters.len()], method: None };
        let numbered: Vec<_> = info.parameters.iter().enumerate().collect();
        for (name, value) in parameters {
            let &(index, parameter) =
                choose(&format!("{} parameter", info.name), name, &numbered, |own| own.1.name)?;
            if spec.values[index].replace(fitted(parameter, value)?).is_some() {
                return Err(text_error(format!("{} is given twice", parameter.name)));
            }
        }
        complete(&mut spec)?;
        let size = Size::of(&spec);
        if size.laws > MAX_LAWS || size.tables > MAX_TABLES || size.depth > MAX_NESTING / 2 {
            let depth = MAX_NESTING / 2;
            return Err(text_error(format!(
                "a law may hold at most {MAX_LAWS} laws, {depth} deep, and need at most {MAX_TABLES} quantile tables"
            )));
        }
        Ok(spec)
    }
}

/// What a law holds, itself included.
struct Size {
    laws: usize,
    tables: usize,
    depth: usize,
}

impl Size {
    fn of(spec: &LawSpec) -> Self {
        let mut size = Self { laws: 1, tables: spec.own_tables(), depth: 1 };
        for part in spec.parts().map(Self::of) {
            size.laws += part.laws;
            size.tables += part.tables;
            size.depth = size.depth.max(part.depth + 1);
        }
        size
    }
}

/// A value in the form that its parameter has in a parsed text.
fn fitted(parameter: &ParameterInfo, value: Value) -> Result<Value, Error> {
    const TWO_63: f64 = -(i64::MIN as f64);
    Ok(match (parameter.shape, value) {
        (Shape::Real, Value::Integer(n)) => Value::Real(n as f64),
        (Shape::Real, Value::Unsigned(n)) => Value::Real(n as f64),
        (Shape::Integer, Value::Unsigned(n)) => n.try_into().map_or(Value::Unsigned(n), Value::Integer),
        (Shape::Integer, Value::Real(x)) if x.fract() == 0.0 && (-TWO_63..2.0 * TWO_63).contains(&x) => {
            if x < TWO_63 { Value::Integer(x as i64) } else { Value::Unsigned(x as u64) }
        }
        (Shape::Reals, Value::Integers(list)) => Value::Reals(list.into_iter().map(|n| n as f64).collect()),
        (Shape::Real, value @ Value::Real(_))
        | (Shape::Integer, value @ Value::Integer(_))
        | (Shape::Reals | Shape::Values, value @ Value::Reals(_))
        | (Shape::Values, value @ Value::Integers(_))
        | (Shape::Matrix, value @ Value::Matrix(_))
        | (Shape::Law, value @ Value::Law(_))
        | (Shape::Laws, value @ Value::Laws(_))
        | (Shape::Bytes, value @ Value::Bytes(_)) => value,
        #[cfg(feature = "models")]
        (Shape::Source, value @ Value::Model(_)) => value,
        (shape, _) => return Err(text_error(format!("{} must be {}", parameter.name, described(shape)))),
    })
}

fn described(shape: Shape) -> &'static str {
    match shape {
        Shape::Real => "one number",
        Shape::Integer => "one whole number from -2^63 to 2^64 - 1",
        Shape::Reals | Shape::Values => "a list of numbers",
        Shape::Matrix => "a matrix",
        Shape::Law => "a law",
        Shape::Laws => "a list of laws",
        Shape::Bytes => "bytes",
        Shape::Source => "in a law's text, as in `model(@epidemic.py)`",
    }
}
