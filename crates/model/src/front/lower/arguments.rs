//! The arguments of a call, and their conversion to what a function needs.

use std::rc::Rc;

use super::lowerer::{Lowered, Lowerer};
use super::operations::less;
use super::value::{Absence, Number, Value};
use crate::source::Kind;

/// The arguments of a call.
#[derive(Clone, Default)]
pub struct Arguments {
    pub positional: Vec<Value>,
    pub keywords: Vec<(Rc<str>, Value)>,
}

impl Arguments {
    pub fn of(positional: impl Into<Vec<Value>>) -> Self {
        Self { positional: positional.into(), keywords: Vec::new() }
    }

    /// Removes the argument of a keyword.
    pub fn take(&mut self, name: &str) -> Option<Value> {
        let index = self.keywords.iter().position(|(own, _)| &**own == name)?;
        Some(self.keywords.remove(index).1)
    }
}

impl Lowerer<'_> {
    /// The argument for each of some names, of which the first few are required. One that is left out is `None`.
    pub fn bind<const N: usize>(
        &mut self,
        arguments: Arguments,
        names: [&str; N],
        required: usize,
    ) -> Lowered<[Value; N]> {
        let mut values = self.bind_all(arguments, &names, required)?.into_iter();
        Ok(names.map(|_| values.next().unwrap_or(Value::None)))
    }

    /// As [`Self::bind`], for any number of names.
    pub fn bind_all(
        &mut self,
        mut arguments: Arguments,
        names: &[&str],
        required: usize,
    ) -> Lowered<Vec<Value>> {
        let mut values = std::mem::take(&mut arguments.positional);
        let mut problem = (values.len() > names.len()).then(|| "this call has too many arguments".to_owned());
        for (index, name) in names.iter().enumerate().skip(values.len()) {
            let value = arguments.take(name);
            if value.is_none() && index < required {
                problem = problem.or(Some(format!("this call lacks the argument `{name}`")));
            }
            values.push(value.unwrap_or(Value::None));
        }
        let unknown = arguments.keywords.first().map(|(name, _)| format!("this call cannot take `{name}`"));
        match unknown.or(problem) {
            Some(problem) => self.refuse(&problem, &format!("In a model, it takes ({}).", names.join(", "))),
            None => Ok(values),
        }
    }

    /// A value on the paths on which it is not `None`. The others fail.
    pub fn present(&mut self, value: Value) -> Lowered<Value> {
        let Value::Maybe(maybe) = value else { return Ok(value) };
        let problem = match maybe.otherwise {
            Absence::None => "a value that is needed here is None",
            Absence::Unbound => "this variable has not been set",
        };
        self.check(self.is_true(maybe.is_there), problem, &[])?;
        self.present(maybe.value.clone())
    }

    pub fn number(&mut self, value: &Value) -> Lowered<Number> {
        match self.present(value.clone())? {
            Value::Number(number) => Ok(number),
            Value::Array(_) => self.refuse(
                "this needs a number, and has an array",
                "Take one element, or use NumPy's function, which works on each.",
            ),
            other => self.wrong_type(&other, "a number"),
        }
    }

    /// A number that Python takes as an index or a count.
    pub fn whole(&mut self, value: &Value) -> Lowered<Number> {
        let number = self.number(value)?;
        if number.kind == Kind::Float {
            return self.refuse(
                "this needs a whole number, and may have a float",
                "Convert it with `int(x)`, or divide with `//`.",
            );
        }
        Ok(number.with_kind(Kind::Integer))
    }

    /// A whole number that must be the same on every path. `what` names it.
    pub fn fixed(&mut self, value: &Value, what: &str) -> Lowered<f64> {
        self.whole(value)?.constant().ok_or_else(|| {
            self.refusal(
                &format!("{what} must be fixed by the parameters, and this one may change as the model runs"),
                "Write a loop, as in `for i in range(n):`, over an array of the greatest size if you need one.",
            )
        })
    }

    /// A size, which must be the same on every path.
    pub fn size(&mut self, value: &Value) -> Lowered<usize> {
        let size = self.fixed(value, "a size")?;
        let number = Number::integer(size);
        self.check(!less(number, Number::count(0)), "a size of {} is negative", &[number])?;
        Ok(size as usize)
    }

    /// The shape that a size, or a sequence of sizes, stands for.
    pub fn shape(&mut self, value: &Value) -> Lowered<Vec<usize>> {
        let sizes = if let Value::Object(_) = value { self.all_items(value)? } else { vec![value.clone()] };
        let shape = sizes.iter().map(|size| self.size(size)).collect::<Lowered<Vec<_>>>()?;
        self.check_size(&shape)?;
        Ok(shape)
    }

    /// An option that is true or false on every path. `None` is false.
    pub fn option(&mut self, value: &Value) -> Lowered<bool> {
        Ok(!value.is_none() && self.fixed(value, "an option")? != 0.0)
    }

    /// The kind that a `dtype` names, unless it is `None`.
    pub fn dtype(&mut self, value: &Value) -> Lowered<Option<Kind>> {
        let name = match value {
            Value::None => return Ok(None),
            Value::Import(name) => Some(name.clone()),
            other => self.as_text(other),
        };
        match name.as_deref().and_then(|name| name.rsplit('.').next()) {
            Some("float" | "float64" | "double") => Ok(Some(Kind::Float)),
            Some("int" | "int64" | "int_" | "intp") => Ok(Some(Kind::Integer)),
            Some("bool" | "bool_") => Ok(Some(Kind::Bool)),
            _ => self.refuse("a model has no arrays of this type", "Use `dtype=float`, `int` or `bool`."),
        }
    }
}
