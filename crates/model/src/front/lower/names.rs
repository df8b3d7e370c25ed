//! Variables, global names and values from outside.

use std::rc::Rc;

use ruff_python_ast::Expr;
use ruff_text_size::Ranged;

use super::lowerer::{Activation, Lowered, Lowerer, Stop};
use super::value::{Absence, Access, Class, Contents, Id, Key, Law, Number, Object, Value, View};
use crate::front::limits;
use crate::front::syntax::{Function, Global, Span, nearest};
use crate::program::Operand;
use crate::source::Outside;

impl<'a> Lowerer<'a> {
    /// Makes the frame of a scope, with no variable set.
    pub fn new_frame(&mut self, scope: Span, outer: Option<Id>) -> Lowered<Id> {
        let variables = self.project.scope(scope).slots.len();
        if variables > limits::VARIABLES {
            let problem = format!("a function has more variables than the limit of {}", limits::VARIABLES);
            return self.refuse(&problem, "Keep them in an array.");
        }
        self.spend(variables / 8)?;
        let mut items = vec![Value::Unbound; variables];
        items.push(outer.map_or(Value::None, Value::Object));
        let frame = self.allocate(Class::Frame(scope), items.len(), Contents::Items(Rc::new(items)));
        self.state.stack.push(Value::Object(frame));
        Ok(frame)
    }

    /// Drops the frame on top of the stack, unless a function may have kept it.
    pub fn drop_frame(&mut self, scope: Span) {
        if let (Some(Value::Object(frame)), false) =
            (self.state.stack.pop(), self.project.scope(scope).has_closures)
        {
            self.state.heap.remove(&frame);
        }
    }

    /// The frame, the slot and the value of a variable.
    fn variable(&self, name: &str) -> Option<(Id, usize, &Value)> {
        let mut frame = self.activation.frame?;
        loop {
            let Object { class: Class::Frame(scope), contents: Contents::Items(items), .. } =
                self.object(frame)
            else {
                return None;
            };
            if let Some(&slot) = self.project.scope(*scope).slots.get(name) {
                return Some((frame, slot, &items[slot]));
            }
            let Some(&Value::Object(outer)) = items.last() else { return None };
            frame = outer;
        }
    }

    /// The value of a name.
    pub fn name(&mut self, name: &'a str) -> Lowered<Value> {
        let problem = "this variable has not been set";
        match self.variable(name).map(|(_, _, value)| value.clone()) {
            None => self.global(name),
            Some(Value::Unbound) => self.fail(problem, &[]),
            Some(Value::Maybe(maybe)) if maybe.otherwise == Absence::Unbound => {
                self.check(self.is_true(maybe.is_there), problem, &[])?;
                self.usable(maybe.value.clone())
            }
            Some(value) => self.usable(value),
        }
    }

    /// Sets a variable.
    pub fn set_name(&mut self, name: &'a str, value: Value) -> Lowered<()> {
        if let Some(Class::Zip | Class::Enumerate | Class::Reversed) = self.class_of(&value) {
            return self.refuse(
                "a model cannot keep an iterator in a variable",
                "Loop over it at once, or wrap it in `list(…)`.",
            );
        }
        match (self.variable(name), self.activation.frame) {
            (Some((frame, slot, _)), _) => self.set_item(frame, slot, value),
            (None, None) => {
                self.globals.insert((self.activation.unit, name), value);
                Ok(())
            }
            (None, Some(_)) => {
                self.refuse("a model cannot set a variable outside itself", "Return the value.")
            }
        }
    }

    fn global(&mut self, name: &'a str) -> Lowered<Value> {
        let unit = self.activation.unit;
        match self.globals.get(&(unit, name)) {
            Some(Value::Unbound) => {
                return self.refuse(&format!("`{name}` is defined by itself"), "Give it a plain value.");
            }
            Some(value) => return Ok(value.clone()),
            None => {}
        }
        let value = match self.project.global(unit, name) {
            Global::Refused(error) => return Err(Stop::Refused(Box::new(error))),
            Global::Outside(outside) => self.outside(outside)?,
            Global::Function(function) => self.top_function(function),
            Global::Import(full_name) if full_name.strip_prefix("builtins.") == Some(name) => {
                self.undefined(name)?
            }
            Global::Import(full_name) => self.import(&full_name)?,
            Global::Constant { targets, value } => {
                self.globals.insert((unit, name), Value::Unbound);
                let outcome = self.top_level_constant(name, targets, value);
                self.globals.remove(&(unit, name));
                outcome?
            }
        };
        self.globals.insert((unit, name), value.clone());
        Ok(value)
    }

    /// The value of a name that the unit does not define.
    fn undefined(&mut self, name: &str) -> Lowered<Value> {
        let module = self.project.module(self.activation.unit);
        let modules = module.top.starred.iter().rev().map(String::as_str).chain(["builtins"]);
        if let Some(full_name) = modules.map(|own| format!("{own}.{name}")).find(|own| self.is_provided(own))
        {
            return self.import(&full_name);
        }
        let scope = self.calls.last().map(|&function| self.project.scope(function));
        let variables = scope.into_iter().flat_map(|scope| scope.slots.keys());
        let names = variables.chain(module.top.bindings.keys()).chain(module.outside.keys());
        let advice = match (name, nearest(name, names.map(String::as_str))) {
            ("np", _) => "Add `import numpy as np`.".to_owned(),
            ("math", _) => "Add `import math`.".to_owned(),
            (_, Some(near)) => format!("Did you mean `{near}`?"),
            _ => "Define it, import it or make it a parameter.".to_owned(),
        };
        let problem = format!("`{name}` is not defined, or is not one of the functions that a model can use");
        Err(Stop::Hopeless(Box::new(self.project.place(self.at).refusal(&problem, &advice))))
    }

    fn top_level_constant(&mut self, name: &'a str, targets: &'a [Expr], value: &'a Expr) -> Lowered<Value> {
        let unit = self.activation.unit;
        let others = self.globals.clone();
        self.spend(others.len() / 8)?;
        let value = self.constant(Span { unit, range: value.range() }, |this| {
            let value = this.expression(value)?;
            targets.iter().try_for_each(|target| this.assign(target, value.clone()))?;
            Ok(this.globals[&(unit, name)].clone())
        });
        // The assignment's other targets have not been checked.
        let top = &self.project.module(unit).top;
        let is_sound = |name: &str| {
            !top.changed.contains_key(name)
                && matches!(self.project.global(unit, name), Global::Constant { .. })
        };
        self.globals.retain(|key, _| key.0 != unit || others.contains_key(key) || is_sound(key.1));
        self.globals.extend(others);
        match (value?, top.changed.get(name)) {
            (Value::Array(_) | Value::Object(_), Some(&range)) => {
                self.at = Span { unit, range };
                let advice = "Build it in a function, and set it once, as in `TABLE = make_table()`.";
                self.refuse(
                    &format!("the model needs `{name}`, which this may change after its definition"),
                    advice,
                )
            }
            (value, _) => Ok(value),
        }
    }

    /// Evaluates something at the top level of a unit. All the objects that it makes become constants.
    pub fn constant(
        &mut self,
        span: Span,
        evaluate: impl FnOnce(&mut Self) -> Lowered<Value>,
    ) -> Lowered<Value> {
        let state = std::mem::take(&mut self.state);
        let calls = std::mem::take(&mut self.calls);
        let activation = std::mem::replace(&mut self.activation, Activation::top_level(span.unit));
        let was_constant = std::mem::replace(&mut self.is_constant, true);
        let mark = self.code.mark();
        let outcome = self.nested(evaluate);
        let is_constant = self.code.statements == mark.statements;
        self.code.undo(mark);
        self.is_constant = was_constant;
        self.activation = activation;
        self.calls = calls;
        let made = std::mem::replace(&mut self.state, state).heap;
        self.constants
            .extend(made.into_iter().map(|(id, object)| (id, Object { access: Access::Outside, ..object })));
        match (outcome, &self.certain_failure) {
            (Err(Stop::Left), Some(failure)) => {
                let problem =
                    failure.values.iter().fold(failure.problem.to_owned(), |problem, value| match value {
                        Operand::Constant(value) => problem.replacen("{}", &value.to_string(), 1),
                        Operand::Register(_) => problem,
                    });
                Err(Stop::Refused(Box::new(
                    failure.place.refusal(&problem, "Correct this constant, which the model needs."),
                )))
            }
            (Ok(_), _) if !is_constant => {
                self.at = span;
                self.refuse(
                    "this cannot be worked out when the model is made",
                    "Pass its value as a parameter.",
                )
            }
            (outcome, _) => outcome,
        }
    }

    fn new_constant(&mut self, class: Class, len: usize, contents: Contents) -> Id {
        let id = self.new_id();
        self.constants.insert(id, Object { access: Access::Outside, ..Object::new(class, len, contents) });
        id
    }

    fn constant_object(&mut self, class: Class, items: Vec<Value>) -> Value {
        Value::Object(self.new_constant(class, items.len(), Contents::Items(Rc::new(items))))
    }

    /// The value of a function that is defined at a top level.
    pub fn top_function(&mut self, function: Function<'a>) -> Value {
        if let Some(value) = self.top_values.get(&function.span) {
            return value.clone();
        }
        let value = self.constant_object(Class::Function(function.span), vec![Value::None]);
        self.functions.insert(function.span, function);
        self.top_values.insert(function.span, value.clone());
        value
    }

    /// A number that the model names.
    pub fn named_number(&mut self, number: Number) -> Value {
        self.names_nan |= number.constant().is_some_and(f64::is_nan);
        self.names_infinity |= number.constant().is_some_and(f64::is_infinite);
        number.into()
    }

    /// A value from outside.
    pub fn outside(&mut self, outside: &Outside) -> Lowered<Value> {
        Ok(match outside {
            Outside::None => Value::None,
            Outside::Number(value, kind) => self.named_number(Number::of(*value, *kind)),
            Outside::Text(text) => self.text(text),
            Outside::Array { shape, values, .. }
                if shape.iter().try_fold(1_usize, |size, &len| size.checked_mul(len))
                    != Some(values.len()) =>
            {
                return self.refuse(
                    "an array from outside does not have the size of its shape",
                    "Pass a whole array.",
                );
            }
            Outside::Array { shape, values, kind } if shape.is_empty() => {
                self.named_number(Number::of(values[0], *kind).with_numpy(true))
            }
            Outside::Array { shape, values, kind } => {
                let buffer = self.new_constant(Class::Buffer, values.len(), Contents::Known(values.clone()));
                View::whole(buffer, shape, *kind).into()
            }
            Outside::List(items) | Outside::Tuple(items) => {
                let items = items
                    .iter()
                    .map(|item| self.nested(|this| this.outside(item)))
                    .collect::<Lowered<_>>()?;
                self.constant_object(
                    if let Outside::List(_) = outside { Class::List } else { Class::Tuple },
                    items,
                )
            }
            Outside::Dictionary(entries) | Outside::Record(entries) | Outside::Object(entries) => {
                let keys = Rc::new(entries.iter().map(|(key, _)| Key::Text(self.text_index(key))).collect());
                let items = entries
                    .iter()
                    .map(|(_, item)| self.nested(|this| this.outside(item)))
                    .collect::<Lowered<_>>()?;
                let class = match outside {
                    Outside::Record(_) => Class::Record(keys),
                    Outside::Object(_) => Class::Attributes(keys),
                    _ => Class::Dictionary(keys),
                };
                self.constant_object(class, items)
            }
            Outside::Import(name) => self.import(name)?,
            Outside::Function(unit) => match self.project.first_function(*unit) {
                Some(function) => self.top_function(function),
                None => Value::Other("function".into()),
            },
            Outside::Law(law, shape) => Value::Law(Rc::new(Law { law: law.clone(), shape: shape.clone() })),
            Outside::Other(name) => Value::Other(name.as_str().into()),
        })
    }
}
