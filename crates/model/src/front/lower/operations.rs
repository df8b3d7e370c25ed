//! The program's operations on numbers. Each is folded if its operands are constant, and none checks anything.

use std::sync::Arc;

use super::facts::Facts;
use super::lowerer::Lowerer;
use super::value::{Number, Truth, is_same};
use crate::program::{Binary, Comparison, Expression, Operand, Statement, Test, Unary};
use crate::source::Kind;

/// Whether a comparison holds.
pub fn compare(left: Number, comparison: Comparison, right: Number) -> Truth {
    let known = match (left.constant(), right.constant()) {
        (Some(left), Some(right)) => Some(comparison.apply(left, right)),
        _ => left.facts.decide(comparison, right.facts),
    };
    let test = Test { left: left.operand, comparison, right: right.operand, is_negated: false };
    known.map_or(Truth::Test(test), Truth::Known)
}

pub fn less(left: Number, right: Number) -> Truth {
    compare(left, Comparison::Less, right)
}

pub fn at_most(left: Number, right: Number) -> Truth {
    compare(left, Comparison::AtMost, right)
}

pub fn equal(left: Number, right: Number) -> Truth {
    compare(left, Comparison::Equal, right)
}

pub fn is_nan(x: Number) -> Truth {
    if x.facts.may_be_nan { !equal(x, x) } else { Truth::Known(false) }
}

/// The number 0.
pub const ZERO: Number = Number {
    operand: Operand::Constant(0.0),
    kind: Kind::Integer,
    is_numpy: false,
    facts: Facts::between(0.0, 0.0),
};

/// The number 1.
pub const ONE: Number = Number { operand: Operand::Constant(1.0), facts: Facts::between(1.0, 1.0), ..ZERO };

impl Lowerer<'_> {
    /// Emits an expression into a new register.
    pub fn compute(&mut self, expression: Expression, kind: Kind, facts: Facts) -> Number {
        let register = self.code.register();
        self.code.emit(Statement::Assign(register, expression));
        Number { operand: Operand::Register(register), kind, is_numpy: false, facts }
    }

    /// A function of a number, as a float.
    pub fn unary(&mut self, function: Unary, x: Number) -> Number {
        let result = match x.constant() {
            Some(value) => Number::float(function.apply(value)),
            None => {
                self.compute(Expression::Unary(function, x.operand), Kind::Float, x.facts.after(function))
            }
        };
        result.with_numpy(x.is_numpy)
    }

    /// A function of two numbers, with the wider of their kinds.
    pub fn binary(&mut self, function: Binary, a: Number, b: Number) -> Number {
        let kind = a.kind.max(b.kind);
        // Adding 0 changes -0.0, which no whole number is.
        let result = match (function, a.constant(), b.constant()) {
            (_, Some(a), Some(b)) => Number::of(function.apply(a, b), kind),
            (Binary::Multiply | Binary::Divide, _, Some(1.0)) => a,
            (Binary::Multiply, Some(1.0), _) => b,
            (Binary::Add | Binary::Subtract, _, Some(0.0)) if a.kind != Kind::Float => a,
            (Binary::Add, Some(0.0), _) if b.kind != Kind::Float => b,
            _ => {
                let mut facts = a.facts.with(function, b.facts);
                if function == Binary::Multiply && a.operand == b.operand {
                    facts.low = facts.low.max(0.0);
                }
                self.compute(Expression::Binary(function, a.operand, b.operand), kind, facts)
            }
        };
        Number { kind, is_numpy: a.is_numpy || b.is_numpy, ..result }
    }

    pub fn add(&mut self, a: Number, b: Number) -> Number {
        self.binary(Binary::Add, a, b)
    }

    pub fn subtract(&mut self, a: Number, b: Number) -> Number {
        self.binary(Binary::Subtract, a, b)
    }

    pub fn multiply(&mut self, a: Number, b: Number) -> Number {
        self.binary(Binary::Multiply, a, b)
    }

    pub fn magnitude(&mut self, x: Number) -> Number {
        if x.kind != Kind::Float && x.facts.low >= 0.0 {
            x
        } else {
            self.unary(Unary::Abs, x).with_kind(x.kind)
        }
    }

    /// A whole number as an integer, of which there is no -0.
    pub fn as_integer(&mut self, x: Number, may_be_minus_zero: bool) -> Number {
        let x = if may_be_minus_zero && x.facts.may_be(0.0) {
            self.add(x.with_kind(Kind::Float), ZERO)
        } else {
            x
        };
        x.with_kind(Kind::Integer)
    }

    /// One number where something holds, and another elsewhere.
    pub fn select(&mut self, holds: Truth, yes: Number, no: Number) -> Number {
        let test = match holds {
            Truth::Known(holds) => return if holds { yes } else { no },
            Truth::Test(test) => test,
        };
        let kind = yes.kind.max(no.kind);
        let result = match is_same(yes.operand, no.operand) {
            true => yes.with_kind(kind),
            false => {
                self.compute(Expression::Select(test, yes.operand, no.operand), kind, yes.facts.or(no.facts))
            }
        };
        result.with_numpy(yes.is_numpy && no.is_numpy)
    }

    /// `True` or `False`.
    pub fn flag(&mut self, holds: Truth) -> Number {
        let flag = self.select(holds, Number::flag(true), Number::flag(false));
        if let (Operand::Register(register), Truth::Test(test)) = (flag.operand, holds) {
            self.tests.insert(register, test);
        }
        flag
    }

    /// Whether a number is true.
    pub fn is_true(&self, x: Number) -> Truth {
        match x.operand {
            Operand::Register(register) if self.tests.contains_key(&register) => {
                Truth::Test(self.tests[&register])
            }
            _ => !equal(x, ZERO),
        }
    }

    pub fn both(&mut self, a: Truth, b: Truth) -> Truth {
        match (a, b) {
            (Truth::Known(true), other) | (other, Truth::Known(true)) => other,
            (Truth::Known(false), _) | (_, Truth::Known(false)) => Truth::Known(false),
            _ => {
                let second = self.flag(b);
                !equal(self.select(a, second, ZERO), ZERO)
            }
        }
    }

    pub fn either(&mut self, a: Truth, b: Truth) -> Truth {
        !self.both(!a, !b)
    }

    /// The element of some constants at an index that is in range.
    pub fn look_up(&mut self, values: &Arc<[f64]>, index: Number, kind: Kind) -> Number {
        if let Some(index) = index.constant() {
            return Number::of(values[index as usize], kind);
        }
        let &mut (table, facts) = self.tables.entry(values.as_ptr()).or_insert_with(|| {
            self.code.tables.push(values.clone());
            (self.code.tables.len() - 1, Facts::of_all(values))
        });
        self.compute(Expression::LookUp(table, index.operand), kind, facts)
    }
}
