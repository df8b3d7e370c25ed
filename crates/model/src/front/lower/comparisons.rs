//! Python's comparisons, and what counts as true.

use ruff_python_ast::CmpOp;

use super::lowerer::{Lowered, Lowerer};
use super::operations::{ZERO, at_most, equal, less};
use super::value::{Class, Number, Truth, Value};
use crate::source::Kind;

fn compare_numbers(operator: CmpOp, a: Number, b: Number) -> Truth {
    match operator {
        CmpOp::Lt => less(a, b),
        CmpOp::LtE => at_most(a, b),
        CmpOp::Gt => less(b, a),
        CmpOp::GtE => at_most(b, a),
        CmpOp::NotEq => !equal(a, b),
        _ => equal(a, b),
    }
}

impl Lowerer<'_> {
    /// Whether a value is true.
    pub fn truth(&mut self, value: &Value) -> Lowered<Truth> {
        Ok(match value {
            Value::None => Truth::Known(false),
            Value::Number(number) => self.is_true(*number),
            Value::Text(index) => !equal(*index, Number::count(self.text_index(""))),
            Value::Maybe(maybe) => {
                let inner = self.truth(&maybe.value)?;
                self.both(self.is_true(maybe.is_there), inner)
            }
            Value::Array(view) if view.size() == 1 => {
                let only = self.elements(value)?[0];
                self.is_true(only)
            }
            Value::Array(_) => {
                return self.refuse("an array is neither true nor false", "Use `a.any()` or `a.all()`.");
            }
            Value::Object(id) => match self.object(*id).class {
                Class::Tuple | Class::List | Class::Dictionary(_) | Class::Range => {
                    less(ZERO, self.length(value)?)
                }
                _ => Truth::Known(true),
            },
            Value::Other(_) | Value::Conflict => return self.wrong_type(value, "a truth value"),
            _ => Truth::Known(true),
        })
    }

    /// One comparison.
    pub fn comparison(&mut self, operator: CmpOp, a: &Value, b: &Value) -> Lowered<Value> {
        let has_array = matches!(a, Value::Array(_)) || matches!(b, Value::Array(_));
        let holds = match operator {
            CmpOp::Is => self.is_identical(a, b)?,
            CmpOp::IsNot => !self.is_identical(a, b)?,
            CmpOp::In => self.contains(b, a)?,
            CmpOp::NotIn => !self.contains(b, a)?,
            _ if has_array => {
                let inputs = [a.clone(), b.clone()];
                return self
                    .map(&inputs, &mut |this, x| Ok(this.flag(compare_numbers(operator, x[0], x[1]))));
            }
            CmpOp::Eq => self.is_equal(a, b)?,
            CmpOp::NotEq => !self.is_equal(a, b)?,
            _ => compare_numbers(operator, self.number(a)?, self.number(b)?),
        };
        let is_numpy = a.as_number().zip(b.as_number()).is_some_and(|(a, b)| a.is_numpy || b.is_numpy);
        Ok(self.flag(holds).with_numpy(is_numpy).into())
    }

    fn is_identical(&mut self, a: &Value, b: &Value) -> Lowered<Truth> {
        match (a, b) {
            (Value::None, Value::Maybe(maybe)) | (Value::Maybe(maybe), Value::None) => {
                Ok(!self.is_true(maybe.is_there))
            }
            (Value::None, other) | (other, Value::None) => Ok(Truth::Known(other.is_none())),
            (Value::Import(a), Value::Import(b)) => Ok(Truth::Known(a == b)),
            (Value::Number(a), Value::Number(b))
                if [a, b]
                    .iter()
                    .all(|own| own.kind == Kind::Bool && !own.is_numpy && own.constant().is_some()) =>
            {
                Ok(equal(*a, *b))
            }
            _ => self.refuse("in a model, `is` compares only with None", "Use `==`."),
        }
    }

    /// Whether two values that are no arrays are equal.
    pub fn is_equal(&mut self, a: &Value, b: &Value) -> Lowered<Truth> {
        let is_sequence = |value| matches!(self.class_of(value), Some(Class::List | Class::Tuple));
        match (a, b) {
            (Value::Number(a), Value::Number(b)) | (Value::Text(a), Value::Text(b)) => Ok(equal(*a, *b)),
            (Value::None, _) | (_, Value::None) => self.is_identical(a, b),
            (Value::Maybe(maybe), other) | (other, Value::Maybe(maybe)) => {
                let if_there = self.is_equal(&maybe.value, other)?;
                let if_there = self.flag(if_there);
                let otherwise = self.is_identical(&Value::None, other)?;
                let otherwise = self.flag(otherwise);
                let flag = self.select(self.is_true(maybe.is_there), if_there, otherwise);
                Ok(self.is_true(flag))
            }
            _ if is_sequence(a) && is_sequence(b) => {
                let left = self.all_items(a)?;
                let right = self.all_items(b)?;
                let mut holds =
                    Truth::Known(self.class_of(a) == self.class_of(b) && left.len() == right.len());
                for (a, b) in left.iter().zip(&right) {
                    let own = self.nested(|this| this.is_equal(a, b))?;
                    holds = self.both(holds, own);
                }
                Ok(holds)
            }
            (Value::Number(_), Value::Text(_)) | (Value::Text(_), Value::Number(_)) => {
                Ok(Truth::Known(false))
            }
            _ => {
                let problem =
                    format!("a model cannot compare {} with {}", self.describe(a), self.describe(b));
                self.refuse(&problem, "Compare numbers, strings, or tuples of those.")
            }
        }
    }

    fn contains(&mut self, container: &Value, item: &Value) -> Lowered<Truth> {
        if let Value::Array(_) = container {
            let matches = self.comparison(CmpOp::Eq, container, item)?;
            let any = self.call_prelude("numpy.any", [matches])?;
            return self.truth(&any);
        }
        let mut holds = Truth::Known(false);
        for own in self.all_items(container)? {
            let is_equal = self.is_equal(item, &own)?;
            holds = self.either(holds, is_equal);
        }
        Ok(holds)
    }
}
