//! Python's expressions.

use ruff_python_ast::{self as ast, BoolOp, Expr, ExprBoolOp, ExprCompare, ExprDict, ExprIf, UnaryOp};

use super::arithmetic::Exponent;
use super::indexing::Container;
use super::lowerer::{Lowered, Lowerer};
use super::value::{Class, Number, Truth, Value};
use crate::front::syntax::{self, Function};
use crate::source::Kind;

/// What the right side of `**` spells out.
pub fn exponent_of(expression: &Expr) -> Exponent {
    match expression.as_number_literal_expr().map(|literal| &literal.value) {
        Some(ast::Number::Int(value)) if value.as_u8() == Some(2) => Exponent::Two,
        Some(ast::Number::Float(2.0)) => Exponent::Two,
        Some(ast::Number::Float(0.5)) => Exponent::Half,
        _ => Exponent::Any,
    }
}

impl<'a> Lowerer<'a> {
    pub fn expression(&mut self, expression: &'a Expr) -> Lowered<Value> {
        self.at_node(expression, |this| this.evaluate(expression))
    }

    /// Whether an expression is true.
    pub fn condition(&mut self, expression: &'a Expr) -> Lowered<Truth> {
        self.at_node(expression, |this| {
            let value = match expression {
                Expr::BoolOp(own) => this.bool_operator(own, true)?,
                _ => this.evaluate(expression)?,
            };
            this.truth(&value)
        })
    }

    fn evaluate(&mut self, expression: &'a Expr) -> Lowered<Value> {
        self.refuse_if(syntax::of_expression(expression))?;
        match expression {
            Expr::Name(name) => self.name(&name.id),
            Expr::NumberLiteral(literal) => self.literal(&literal.value),
            Expr::BooleanLiteral(literal) => Ok(Number::flag(literal.value).into()),
            Expr::NoneLiteral(_) => Ok(Value::None),
            Expr::StringLiteral(literal) => Ok(self.text(literal.value.to_str())),
            Expr::BinOp(own) => {
                let left = self.expression(&own.left)?;
                let right = self.expression(&own.right)?;
                self.operate(own.op, left, right, exponent_of(&own.right))
            }
            Expr::UnaryOp(own) if own.op == UnaryOp::Not => {
                let holds = self.condition(&own.operand)?;
                Ok(self.flag(!holds).into())
            }
            Expr::UnaryOp(own) => self.expression(&own.operand).and_then(|value| self.sign_operator(own.op, value)),
            Expr::BoolOp(own) => self.bool_operator(own, false),
            Expr::Compare(own) => self.comparisons(own),
            Expr::If(own) => self.conditional(own),
            Expr::Named(own) => {
                let value = self.expression(&own.value)?;
                self.assign(&own.target, value.clone())?;
                Ok(value)
            }
            Expr::Tuple(own) => self.listed_values(&own.elts).map(|items| self.tuple(items)),
            Expr::List(own) => self.listed_values(&own.elts).map(|items| self.new_object(Class::List, items)),
            Expr::Dict(own) => self.dictionary_display(own),
            Expr::Slice(own) => {
                let parts = [&own.lower, &own.upper, &own.step].into_iter();
                let parts = parts.map(|part| part.as_ref().map_or(Ok(Value::None), |part| self.expression(part)));
                parts.collect::<Lowered<_>>().map(|parts| self.new_object(Class::Slice, parts))
            }
            Expr::Subscript(own) => {
                let container = self.container(&own.value)?;
                let index = self.expression(&own.slice)?;
                self.with_container(&container, |this, row| this.subscript(row, &index))
            }
            Expr::Attribute(own) => self.expression(&own.value).and_then(|value| self.attribute(value, &own.attr)),
            Expr::Call(call) => self.call_expression(call),
            Expr::Lambda(lambda) => self.closure(Function::of_lambda(self.activation.unit, lambda)),
            Expr::ListComp(own) => self.list_comprehension(own.range, &own.elt, &own.generators),
            Expr::DictComp(own) => self.dictionary_comprehension(own),
            Expr::Generator(_) => self.refuse(
                "a generator expression can only be the argument of sum, min, max, any, all, list or the like",
                "Write a list, in square brackets.",
            ),
            Expr::Set(_) => self.refuse("a model cannot use a set", "Use a tuple, or an array of flags."),
            _ => self.refuse("a model cannot use this kind of expression", "Write it with numbers, tuples and arrays."),
        }
    }

    /// The value of an expression of which a subscript is about to be taken.
    pub fn container(&mut self, expression: &'a Expr) -> Lowered<Container> {
        let Expr::Subscript(own) = expression else { return self.expression(expression).map(Container::One) };
        self.at_node(expression, |this| {
            let outer = this.expression(&own.value)?;
            let index = this.expression(&own.slice)?;
            this.inner_container(&outer, &index)
        })
    }

    fn literal(&mut self, literal: &ast::Number) -> Lowered<Value> {
        let number = match literal {
            ast::Number::Float(value) => Some(Number::float(*value)),
            ast::Number::Int(value) => value.to_string().replace('_', "").parse().ok().map(Number::integer),
            ast::Number::Complex { .. } => None,
        };
        match number {
            Some(number) => Ok(self.named_number(number)),
            None => self.refuse("a model cannot hold this number", "Write it as a float."),
        }
    }

    /// The values of some expressions, with those that are starred spread out.
    pub fn listed_values(&mut self, expressions: &'a [Expr]) -> Lowered<Vec<Value>> {
        let mut values = Vec::with_capacity(expressions.len());
        for expression in expressions {
            match expression {
                Expr::Starred(starred) => {
                    let sequence = self.expression(&starred.value)?;
                    values.extend(self.all_items(&sequence)?);
                }
                _ => values.push(self.expression(expression)?),
            }
        }
        Ok(values)
    }

    fn dictionary_display(&mut self, display: &'a ExprDict) -> Lowered<Value> {
        let mut entries = Vec::new();
        for item in &display.items {
            match &item.key {
                Some(key) => entries.push((self.expression(key)?, self.expression(&item.value)?)),
                None => {
                    let other = self.expression(&item.value)?;
                    entries.extend(self.entries(&other)?);
                }
            }
        }
        self.dictionary(entries)
    }

    /// `and` or `or`. If only the truth of its value matters, that is all that it gives.
    fn bool_operator(&mut self, operator: &'a ExprBoolOp, is_condition: bool) -> Lowered<Value> {
        let ends_if = operator.op == BoolOp::Or;
        self.block_of_value(|this, end| {
            let mut value = Value::None;
            for (index, operand) in operator.values.iter().enumerate() {
                value = match is_condition {
                    true => this.condition(operand).map(|holds| this.flag(holds).into())?,
                    false => this.expression(operand)?,
                };
                if index + 1 < operator.values.len() {
                    let holds = this.at_node(operand, |this| this.truth(&value))?;
                    let result = match &value {
                        Value::Number(own) if own.kind == Kind::Bool => {
                            Number::flag(ends_if).with_numpy(own.is_numpy).into()
                        }
                        other => other.clone(),
                    };
                    this.branch(if ends_if { holds } else { !holds }, |this| this.jump(end, Some(result)))?;
                }
            }
            Ok(value)
        })
    }

    fn comparisons(&mut self, chain: &'a ExprCompare) -> Lowered<Value> {
        let mut left = self.expression(&chain.left)?;
        self.block_of_value(|this, end| {
            let mut value = Value::None;
            for (index, (&operator, operand)) in chain.ops.iter().zip(&chain.comparators).enumerate() {
                if index > 0 {
                    let holds = this.truth(&value)?;
                    this.branch(!holds, |this| this.jump(end, Some(Number::flag(false).into())))?;
                }
                let right = match operand {
                    Expr::Set(set) if operator.is_in() || operator.is_not_in() => {
                        this.listed_values(&set.elts).map(|items| this.tuple(items))?
                    }
                    _ => this.expression(operand)?,
                };
                value = this.comparison(operator, &left, &right)?;
                left = right;
            }
            Ok(value)
        })
    }

    fn conditional(&mut self, mut choice: &'a ExprIf) -> Lowered<Value> {
        self.block_of_value(|this, end| {
            loop {
                let holds = this.condition(&choice.test)?;
                this.branch(holds, |this| {
                    this.expression(&choice.body).and_then(|value| this.jump(end, Some(value)))
                })?;
                match &*choice.orelse {
                    Expr::If(next) => choice = next,
                    last => return this.expression(last),
                }
            }
        })
    }
}
