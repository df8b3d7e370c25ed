//! Python's arithmetic, with a check wherever it would raise.

use ruff_python_ast::{Operator, UnaryOp};

use super::facts::Facts;
use super::lowerer::{Lowered, Lowerer};
use super::operations::{ONE, ZERO, at_most, equal, less};
use super::value::{Class, Number, Truth, Value};
use crate::program::{Binary, Unary};
use crate::source::Kind;

/// Every whole number up to this one is exact.
pub const EXACT: f64 = (1_u64 << 53) as f64;

/// An exponent that the source spells out, and for which there is a faster function than the general one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exponent {
    Any,
    Two,
    Half,
}

impl Lowerer<'_> {
    /// A binary operator.
    pub fn operate(&mut self, operator: Operator, a: Value, b: Value, exponent: Exponent) -> Lowered<Value> {
        let a = self.present(a)?;
        let b = self.present(b)?;
        let is_sequence = |value| matches!(self.class_of(value), Some(Class::List | Class::Tuple));
        match (operator, &a, &b) {
            (Operator::MatMult, ..) => self.call_prelude("numpy.matmul", [a, b]),
            (_, Value::Number(a), Value::Number(b)) => {
                self.arithmetic(operator, *a, *b, exponent).map(Value::Number)
            }
            (_, Value::Array(_), _) | (_, _, Value::Array(_)) => {
                self.map(&[a, b], &mut |this, x| this.arithmetic(operator, x[0], x[1], exponent))
            }
            (Operator::Add, ..) if is_sequence(&a) && self.class_of(&a) == self.class_of(&b) => {
                let items = [self.all_items(&a)?, self.all_items(&b)?].concat();
                self.check_size(&[items.len()])?;
                Ok(self.new_object(self.class_of(&a).cloned().unwrap_or(Class::List), items))
            }
            (Operator::Mult, sequence, count @ Value::Number(_))
            | (Operator::Mult, count @ Value::Number(_), sequence)
                if is_sequence(sequence) =>
            {
                let count = self.fixed(count, "a size")? as usize;
                let items = self.all_items(sequence)?;
                let len = self.check_size(&[count, items.len()])?;
                let items = items.iter().cycle().take(len).cloned().collect();
                Ok(self.new_object(self.class_of(sequence).cloned().unwrap_or(Class::List), items))
            }
            _ if is_sequence(&a) || is_sequence(&b) => self.refuse(
                "a list or a tuple has no arithmetic by element",
                "Make it an array with `np.array(…)`.",
            ),
            (_, Value::Number(_), other) | (_, other, _) => self.wrong_type(other, "a number or an array"),
        }
    }

    /// A binary operator on numbers.
    pub fn arithmetic(
        &mut self,
        operator: Operator,
        a: Number,
        b: Number,
        exponent: Exponent,
    ) -> Lowered<Number> {
        let is_numpy = a.is_numpy || b.is_numpy;
        let are_flags = a.kind == Kind::Bool && b.kind == Kind::Bool;
        let kind = a.kind.max(b.kind).max(Kind::Integer);
        let may_be_negative = a.facts.low < 0.0 || b.facts.low < 0.0;
        let result = match operator {
            Operator::BitAnd if are_flags => self.binary(Binary::Min, a, b),
            Operator::BitOr if are_flags => self.binary(Binary::Max, a, b),
            Operator::BitXor if are_flags => self.flag(!equal(a, b)),
            Operator::Add if are_flags && is_numpy => self.binary(Binary::Max, a, b),
            Operator::Mult if are_flags && is_numpy => self.binary(Binary::Min, a, b),
            Operator::Sub if are_flags && is_numpy => {
                return self.refuse(
                    "NumPy does not subtract truth values",
                    "Convert one with `int(x)` or `.astype(int)`.",
                );
            }
            Operator::Add => self.add(a, b).with_kind(kind),
            Operator::Sub => self.subtract(a, b).with_kind(kind),
            Operator::Mult => {
                let product = self.multiply(a, b);
                if kind == Kind::Float { product } else { self.as_integer(product, may_be_negative) }
            }
            Operator::Div => {
                let b = if is_numpy { b } else { self.divisor(a, b)? };
                self.binary(Binary::Divide, a, b).with_kind(Kind::Float)
            }
            Operator::FloorDiv | Operator::Mod => {
                let b = if is_numpy && kind == Kind::Float { b } else { self.divisor(a, b)? };
                let function = if operator == Operator::Mod { Binary::Modulo } else { Binary::FloorDivide };
                if kind == Kind::Float {
                    self.binary(function, a, b)
                } else {
                    self.divide_integers(function, a, b)?
                }
            }
            Operator::Pow => self.power(a, b, exponent)?,
            _ => {
                let advice = "Use `%`, `//` and `*` on whole numbers. `&`, `|` and `^` are for truth values.";
                return self.refuse("a model cannot work on the bits of numbers", advice);
            }
        };
        Ok(result.with_numpy(is_numpy))
    }

    /// Fails the paths that divide by 0.
    fn divisor(&mut self, a: Number, b: Number) -> Lowered<Number> {
        self.check(!equal(b, ZERO), "division of {} by zero", &[a])?;
        let least = if b.kind == Kind::Float { f64::from_bits(1) } else { 1.0 };
        Ok(if b.facts.low >= 0.0 { b.knowing(Facts { low: least, ..Facts::UNKNOWN }) } else { b })
    }

    fn divide_integers(&mut self, function: Binary, a: Number, b: Number) -> Lowered<Number> {
        let size = if a.facts.low > -EXACT { a } else { self.magnitude(a) };
        self.check(
            less(size, Number::float(EXACT)),
            "{} is too large: whole numbers are exact only below 2^53",
            &[a],
        )?;
        let result = self.binary(function, a.knowing(Facts::between(-EXACT, EXACT)), b);
        let is_remainder = function == Binary::Modulo && b.facts.low > 0.0;
        let result = if is_remainder {
            result.knowing(Facts { high: b.facts.high - 1.0, ..Facts::UNKNOWN })
        } else {
            result
        };
        Ok(self.as_integer(result, b.facts.low < 0.0))
    }

    /// `a ** b`.
    pub fn power(&mut self, a: Number, b: Number, exponent: Exponent) -> Lowered<Number> {
        let is_numpy = a.is_numpy || b.is_numpy;
        let are_whole = a.kind != Kind::Float && b.kind != Kind::Float;
        if is_numpy && are_whole {
            self.check(
                !less(b, ZERO),
                "NumPy does not raise the whole number {} to the negative power {}",
                &[a, b],
            )?;
        } else if !is_numpy {
            self.check_if(less(b, ZERO), |this| {
                this.check(!equal(a, ZERO), "0 is raised to the negative power {}", &[b])
            })?;
        }
        if !is_numpy && b.kind == Kind::Float {
            let problem = "{} to the power {} is not a real number";
            match b.constant() {
                Some(value) if value.fract() == 0.0 || !value.is_finite() => {}
                Some(_) => self.check(!less(a, ZERO), problem, &[a, b])?,
                None => self.check_if(less(a, ZERO), |this| {
                    let whole = this.unary(Unary::Floor, b);
                    this.check(!less(whole, b), problem, &[a, b])
                })?,
            }
        }
        let result = match exponent {
            Exponent::Two => self.multiply(a, a),
            Exponent::Half => self.unary(Unary::Sqrt, a),
            Exponent::Any => self.binary(Binary::Power, a, b),
        };
        if are_whole && (is_numpy || b.facts.low >= 0.0) {
            let result = if exponent == Exponent::Any { self.unary(Unary::Round, result) } else { result };
            return Ok(result.with_kind(Kind::Integer));
        }
        if !is_numpy && (b.facts.low < 0.0 || b.facts.high > 1.0) {
            let size = if result.facts.low >= 0.0 { result } else { self.magnitude(result) };
            self.check_overflow(
                equal(size, Number::float(f64::INFINITY)),
                "{} to the power {} overflows",
                &[a, b],
            )?;
        }
        Ok(result.with_kind(Kind::Float))
    }

    /// Fails the paths on which a function overflows. An infinite argument is let through if the model names one.
    pub fn check_overflow(
        &mut self,
        overflows: Truth,
        problem: &'static str,
        arguments: &[Number],
    ) -> Lowered<()> {
        if !self.names_infinity {
            return self.check(!overflows, problem, arguments);
        }
        self.check_if(overflows, |this| {
            let mut is_excused = Truth::Known(false);
            for &argument in arguments {
                let is_infinite = this.is_infinite(argument);
                is_excused = this.either(is_excused, is_infinite);
            }
            this.check(is_excused, problem, arguments)
        })
    }

    pub fn is_infinite(&mut self, x: Number) -> Truth {
        if !x.facts.may_be_infinite() {
            return Truth::Known(false);
        }
        equal(self.magnitude(x), Number::float(f64::INFINITY))
    }

    pub fn is_finite(&mut self, x: Number) -> Truth {
        let size = if x.facts.low >= f64::MIN { x } else { self.magnitude(x) };
        at_most(size, Number::float(f64::MAX))
    }

    /// A number rounded to an integer by some function.
    pub fn rounded(&mut self, function: Unary, x: Number) -> Lowered<Number> {
        if x.kind != Kind::Float {
            return Ok(x.with_kind(Kind::Integer).with_numpy(false));
        }
        let is_finite = self.is_finite(x);
        self.check(is_finite, "{} cannot be made a whole number", &[x])?;
        let whole = self.unary(function, x.knowing(Facts::FINITE));
        Ok(self.as_integer(whole, x.facts.low <= 0.0).with_numpy(false))
    }

    /// A number as one of another kind, as NumPy converts it.
    pub fn convert(&mut self, x: Number, kind: Kind) -> Lowered<Number> {
        match kind {
            _ if x.kind <= kind => Ok(x.with_kind(kind)),
            Kind::Bool => Ok(self.flag(self.is_true(x))),
            _ => self.rounded(Unary::Truncate, x),
        }
    }

    /// `-`, `+` or `~`.
    pub fn sign_operator(&mut self, operator: UnaryOp, value: Value) -> Lowered<Value> {
        let mut apply = |this: &mut Self, x: &[Number]| {
            let x = x[0];
            let is_numpy_flag = x.kind == Kind::Bool && x.is_numpy;
            match operator {
                UnaryOp::Invert if is_numpy_flag => Ok(this.subtract(ONE, x).with_kind(Kind::Bool)),
                UnaryOp::Invert => {
                    this.refuse("a model cannot work on the bits of numbers", "Write `not x`.")
                }
                _ if is_numpy_flag => {
                    this.refuse("NumPy gives no sign to a truth value", "Convert it with `int(x)`.")
                }
                UnaryOp::USub if x.kind == Kind::Float => Ok(this.unary(Unary::Negate, x)),
                UnaryOp::USub => Ok(this.subtract(ZERO, x)),
                _ => Ok(x.with_kind(x.kind.max(Kind::Integer))),
            }
        };
        match self.present(value)? {
            array @ Value::Array(_) => self.map(&[array], &mut apply),
            other => {
                let number = self.number(&other)?;
                apply(self, &[number]).map(Value::Number)
            }
        }
    }
}
