//! Comprehensions. One that makes a list is unrolled, and one that is only summed or searched may stay a loop.

use ruff_python_ast::{Comprehension, Expr, ExprDictComp, Operator};
use ruff_text_size::TextRange;

use super::arithmetic::Exponent;
use super::join::split;
use super::loops::Loop;
use super::lowerer::{Lowered, Lowerer};
use super::operations::ZERO;
use super::value::{Absence, Class, Number, Truth, Value};
use crate::front::syntax::is_indexed;
use crate::program::Binary;

/// What is made of the elements of a generator expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reduction {
    Sum,
    Min,
    Max,
    Any,
    All,
}

impl Reduction {
    /// That of a built-in function, by its full name.
    pub fn of(name: &str) -> Option<Self> {
        match name.strip_prefix("builtins.")? {
            "sum" => Some(Self::Sum),
            "min" => Some(Self::Min),
            "max" => Some(Self::Max),
            "any" => Some(Self::Any),
            "all" => Some(Self::All),
            _ => None,
        }
    }
}

/// Lowers what a comprehension does with each set of values of its variables.
type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Lowerer<'a>) -> Lowered<()>;

impl<'a> Lowerer<'a> {
    /// Lowers a comprehension in a frame of its own, given the items of its first loop.
    fn in_own_frame<T>(
        &mut self,
        range: TextRange,
        generators: &'a [Comprehension],
        lower: impl FnOnce(&mut Self, Value) -> Lowered<T>,
    ) -> Lowered<T> {
        let first = self.expression(&generators[0].iter)?;
        let outer = self.activation.frame;
        self.activation.frame = Some(self.new_frame(self.span(range), outer)?);
        let outcome = lower(self, first);
        self.activation.frame = outer;
        outcome.inspect(|_| self.drop_frame(self.span(range)))
    }

    fn visit_each(
        &mut self,
        items: Value,
        generators: &'a [Comprehension],
        visit: Visit<'_, 'a>,
    ) -> Lowered<()> {
        let items = self.present(items)?;
        'items: for index in 0..self.fixed_length(&items)? {
            let item = self.item(&items, Number::count(index))?;
            self.assign(&generators[0].target, item)?;
            for test in &generators[0].ifs {
                match self.condition(test)? {
                    Truth::Known(true) => {}
                    Truth::Known(false) => continue 'items,
                    Truth::Test(_) => {
                        let advice =
                            "Keep every item, as in `x if c else 0`, or count with `sum(1 for … if …)`.";
                        return self.refuse("the length of this list would differ by path", advice);
                    }
                }
            }
            match generators.get(1) {
                None => visit(self)?,
                Some(next) => self
                    .expression(&next.iter)
                    .and_then(|items| self.visit_each(items, &generators[1..], visit))?,
            }
        }
        Ok(())
    }

    pub fn list_comprehension(
        &mut self,
        range: TextRange,
        element: &'a Expr,
        generators: &'a [Comprehension],
    ) -> Lowered<Value> {
        let mut values = Vec::new();
        self.in_own_frame(range, generators, |this, items| {
            this.visit_each(items, generators, &mut |this| {
                this.expression(element).map(|value| values.push(value))
            })
        })?;
        Ok(self.new_object(Class::List, values))
    }

    pub fn dictionary_comprehension(&mut self, own: &'a ExprDictComp) -> Lowered<Value> {
        let Some(key) = &own.key else {
            return self.refuse("this comprehension has no key", "Write `key: value`.");
        };
        let mut entries = Vec::new();
        self.in_own_frame(own.range, &own.generators, |this, items| {
            this.visit_each(items, &own.generators, &mut |this| {
                entries.push((this.expression(key)?, this.expression(&own.value)?));
                Ok(())
            })
        })?;
        self.dictionary(entries)
    }

    fn loop_over_each(
        &mut self,
        items: Value,
        generators: &'a [Comprehension],
        element: &'a Expr,
        visit: Visit<'_, 'a>,
    ) -> Lowered<()> {
        let own = &generators[0];
        let plan = Loop { is_indexed: is_indexed(&own.target, element), ..Loop::default() };
        self.for_loop(items, plan, &mut |this, item| {
            this.assign(&own.target, item)?;
            this.block(None, |this, skip| {
                for test in &own.ifs {
                    let holds = this.condition(test)?;
                    this.branch(!holds, |this| this.jump(skip, None))?;
                }
                let Some(next) = generators.get(1) else { return visit(this) };
                let items = this.expression(&next.iter)?;
                this.loop_over_each(items, &generators[1..], element, visit)
            })
        })
    }

    /// A built-in function of a generator expression, whose length may differ by path.
    pub fn reduce(
        &mut self,
        reduction: Reduction,
        range: TextRange,
        element: &'a Expr,
        generators: &'a [Comprehension],
    ) -> Lowered<Value> {
        let result = self.in_own_frame(range, generators, |this, items| {
            this.block_of_value(|this, end| {
                let slot = this.state.stack.len();
                this.state.stack.push(match reduction {
                    Reduction::Sum => ZERO.into(),
                    Reduction::Min | Reduction::Max => Value::Unbound,
                    Reduction::Any | Reduction::All => Number::flag(reduction == Reduction::All).into(),
                });
                this.loop_over_each(items, generators, element, &mut |this| {
                    if let Reduction::Any | Reduction::All = reduction {
                        let holds = this.condition(element)?;
                        let ends_if = reduction == Reduction::Any;
                        let result = Some(Number::flag(ends_if).into());
                        return this
                            .branch(if ends_if { holds } else { !holds }, |this| this.jump(end, result));
                    }
                    let value = this.expression(element)?;
                    let so_far = this.usable(this.state.stack[slot].clone())?;
                    this.state.stack[slot] = this.accumulate(reduction, so_far, value)?;
                    Ok(())
                })?;
                Ok(this.state.stack[slot].clone())
            })
        })?;
        let problem = "there is no least or greatest of no values";
        match result {
            Value::Unbound => self.fail(problem, &[]),
            Value::Maybe(maybe) if maybe.otherwise == Absence::Unbound => {
                self.check(self.is_true(maybe.is_there), problem, &[]).map(|()| maybe.value.clone())
            }
            result => Ok(result),
        }
    }

    fn accumulate(&mut self, reduction: Reduction, so_far: Value, value: Value) -> Lowered<Value> {
        if reduction == Reduction::Sum {
            return self.operate(Operator::Add, so_far, value, Exponent::Any);
        }
        let value = self.number(&value)?;
        let (is_there, so_far) = split(&so_far, Absence::Unbound);
        let Some(so_far) = so_far.and_then(Value::as_number) else { return Ok(value.into()) };
        let extreme =
            self.extreme(if reduction == Reduction::Min { Binary::Min } else { Binary::Max }, so_far, value);
        Ok(self.select(self.is_true(is_there), extreme, value).into())
    }
}
