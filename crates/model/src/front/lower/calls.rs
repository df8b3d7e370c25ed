//! Calls. A function of the source or of the prelude is inlined.

use std::rc::Rc;

use ruff_python_ast::{Expr, ExprCall};
use ruff_text_size::Ranged;

use super::arguments::Arguments;
use super::comprehensions::Reduction;
use super::lowerer::{Activation, Lowered, Lowerer, reached};
use super::value::{Class, Id, Value};
use crate::front::limits;
use crate::front::syntax::{Body, Function, Span, Units};
use crate::source::Outside;

/// The functions that use up a generator expression at once, so that a list serves as well.
const CONSUMERS: &[&str] = &[
    "builtins.list",
    "builtins.tuple",
    "builtins.sorted",
    "builtins.dict",
    "builtins.sum",
    "builtins.min",
    "builtins.max",
    "math.prod",
    "math.fsum",
];

impl<'a> Lowerer<'a> {
    /// Lowers the model's function.
    pub fn model(&mut self, given: &[(String, Outside)]) -> Lowered<()> {
        let function = self.project.model();
        self.top_function(function);
        let mut arguments = Arguments::of([Value::Rng]);
        for (name, outside) in given {
            arguments.take(name);
            arguments.keywords.push((name.as_str().into(), self.outside(outside)?));
        }
        self.inline(function, &[], None, arguments, 0, true).map(drop)
    }

    /// The value of a function that is made here.
    pub fn closure(&mut self, function: Function<'a>) -> Lowered<Value> {
        let Some(frame) = self.activation.frame else { return Ok(self.top_function(function)) };
        let defaults = function
            .named_parameters()
            .map(|own| own.default().map_or(Ok(Value::Unbound), |own| self.expression(own)));
        let mut items = defaults.collect::<Lowered<Vec<_>>>()?;
        items.push(Value::Object(frame));
        self.functions.insert(function.span, function);
        Ok(self.new_object(Class::Function(function.span), items))
    }

    pub fn call_expression(&mut self, call: &'a ExprCall) -> Lowered<Value> {
        let (callee, method) = match &*call.func {
            Expr::Attribute(own) => {
                match self.expression(&own.value).and_then(|value| self.present(value))? {
                    receiver if self.has_methods(&receiver) => (receiver, Some(own.attr.as_str())),
                    other => (self.at_node(own, |this| this.attribute(other, &own.attr))?, None),
                }
            }
            other => (self.expression(other)?, None),
        };
        let name = if let Value::Import(name) = &callee { &**name } else { "" };
        let mut arguments = Arguments::default();
        let is_alone = call.arguments.len() == 1;
        match (&call.arguments.args[..], Reduction::of(name).filter(|_| is_alone)) {
            ([Expr::Generator(own)], Some(reduction)) => {
                return self.reduce(reduction, own.range, &own.elt, &own.generators);
            }
            ([Expr::ListComp(own)], Some(reduction @ (Reduction::Sum | Reduction::Min | Reduction::Max))) => {
                return self.reduce(reduction, own.range, &own.elt, &own.generators);
            }
            ([Expr::Generator(own), rest @ ..], _) if CONSUMERS.contains(&name) => {
                arguments.positional.push(self.list_comprehension(own.range, &own.elt, &own.generators)?);
                arguments.positional.extend(self.listed_values(rest)?);
            }
            (all, _) => arguments.positional = self.listed_values(all)?,
        }
        for keyword in &call.arguments.keywords {
            let value = self.expression(&keyword.value)?;
            match &keyword.arg {
                Some(name) => arguments.keywords.push((name.as_str().into(), value)),
                None => arguments.keywords.extend(self.keywords(&value)?),
            }
        }
        let site = self.project.sites.first_of(self.span(call.range()), self.activation.first_site);
        match method {
            Some(method) => self.call_method(callee, method, arguments),
            None => self.call(callee, arguments, site),
        }
    }

    /// The keywords that `**dictionary` stands for.
    fn keywords(&mut self, dictionary: &Value) -> Lowered<Vec<(Rc<str>, Value)>> {
        let entries = self.entries(dictionary)?.into_iter();
        entries
            .map(|(key, value)| {
                Ok((self.as_text(&key).map_or_else(|| self.wrong_type(&key, "a string"), Ok)?, value))
            })
            .collect()
    }

    /// Calls a value. Its sites are numbered from `site`.
    fn call(&mut self, callee: Value, arguments: Arguments, site: u32) -> Lowered<Value> {
        let callee = self.present(callee)?;
        match (&callee, self.class_of(&callee)) {
            (Value::Import(name), _) => self.call_import(name, arguments),
            (Value::Method(name), _) => self.draw(name, arguments, site),
            (Value::Object(id), Some(&Class::Function(span))) => {
                let items = self.items(*id)?;
                let (outer, defaults) = match items.split_last() {
                    Some((Value::Object(outer), defaults)) => (Some(*outer), defaults),
                    _ => (None, &[][..]),
                };
                self.inline(self.functions[&span], defaults, outer, arguments, site, false)
            }
            _ => self.wrong_type(&callee, "a plain function"),
        }
    }

    /// Calls the prelude's function for a full name, which it must have.
    pub fn call_prelude(&mut self, name: &str, arguments: impl Into<Vec<Value>>) -> Lowered<Value> {
        self.call_prelude_with(name, Arguments::of(arguments))
    }

    pub fn call_prelude_with(&mut self, name: &str, arguments: Arguments) -> Lowered<Value> {
        let function = self.project.prelude_function(name).expect("the prelude has the function");
        self.inline(function, &[], None, arguments, self.activation.first_site, false)
    }

    fn inline(
        &mut self,
        function: Function<'a>,
        defaults: &[Value],
        outer: Option<Id>,
        arguments: Arguments,
        first_site: u32,
        is_model: bool,
    ) -> Lowered<Value> {
        if function.span.unit != Units::PRELUDE && self.calls.contains(&function.span) {
            return self.refuse(
                &format!("a model cannot use recursion, and {} leads back to itself", function.name),
                "Write a loop.",
            );
        }
        if self.calls.len() >= limits::CALLS {
            let problem = format!("calls nest deeper than the limit of {}", limits::CALLS);
            return self.refuse(&problem, "Use fewer levels of functions.");
        }
        let parameters = self.parameters(function, defaults, arguments)?;
        let first_object = self.next_id;
        let frame = self.new_frame(function.span, outer)?;
        let scope = self.project.scope(function.span);
        parameters
            .into_iter()
            .try_for_each(|(name, value)| self.set_item(frame, scope.slots[name], value))?;
        let caller = self.activation;
        let height = self.state.stack.len();
        self.calls.push(function.span);
        let outcome = self.block(None, |this, on_return| {
            let unit = function.span.unit;
            this.activation = Activation {
                unit,
                frame: Some(frame),
                first_object,
                first_site,
                on_return,
                is_model,
                in_loop: None,
            };
            match function.body {
                Body::Expression(body) => this.expression(body).and_then(|value| this.return_value(value)),
                Body::Statements(body) => {
                    this.statements(body).and_then(|()| this.fall_off(body.last().map(Ranged::range)))
                }
            }
        });
        self.calls.pop();
        self.activation = caller;
        if is_model {
            return reached(outcome).map(|_| Value::None);
        }
        outcome?;
        let value = self.state.stack.drain(height..).next().unwrap_or(Value::None);
        self.drop_frame(function.span);
        self.usable(value)
    }

    /// Returns from the call that is being lowered.
    pub fn return_value(&mut self, value: Value) -> Lowered<()> {
        let Activation { on_return, is_model, frame, .. } = self.activation;
        if is_model {
            self.write_results(value)?;
            self.state.heap.clear();
            self.state.stack.fill(Value::None);
            return self.jump(on_return, None);
        }
        // No one can read the variables any more, so they need not be joined.
        if let (Some(frame), Some(&function)) = (frame, self.calls.last())
            && !self.project.scope(function).has_closures
        {
            (0..self.object(frame).len - 1)
                .try_for_each(|slot| self.set_item(frame, slot, Value::Unbound))?;
        }
        self.jump(on_return, Some(value))
    }

    /// The value of each of a function's parameters.
    fn parameters(
        &mut self,
        function: Function<'a>,
        defaults: &[Value],
        mut arguments: Arguments,
    ) -> Lowered<Vec<(&'a str, Value)>> {
        let mut positional = std::mem::take(&mut arguments.positional).into_iter();
        let mut values = Vec::new();
        let mut problem = None;
        for (index, parameter) in function.named_parameters().enumerate() {
            let name = parameter.name().as_str();
            let given = (index < function.positional())
                .then(|| positional.next())
                .flatten()
                .or_else(|| arguments.take(name));
            let value = match (given, self.project.default_of(function, name), parameter.default()) {
                (Some(value), ..) => value,
                (_, Some(outside), _) => self.outside(outside)?,
                (.., Some(_)) if index < defaults.len() => defaults[index].clone(),
                (.., Some(default)) => {
                    self.top_default(Span { range: default.range(), ..function.span }, default)?
                }
                _ => {
                    problem = Some(format!("this call lacks the argument `{name}`"));
                    Value::None
                }
            };
            values.push((name, value));
        }
        match function.parameters.and_then(|own| own.vararg.as_ref()) {
            Some(rest) => values.push((rest.name.as_str(), self.tuple(positional.collect()))),
            None if positional.len() > 0 => problem = Some("this call has too many arguments".to_owned()),
            None => {}
        }
        match (function.parameters.and_then(|own| own.kwarg.as_ref()), arguments.keywords.first()) {
            (Some(rest), _) => {
                let entries =
                    arguments.keywords.into_iter().map(|(name, value)| (self.text(&name), value)).collect();
                values.push((rest.name.as_str(), self.dictionary(entries)?));
            }
            (None, Some((name, _))) => problem = Some(format!("this call cannot take `{name}`")),
            (None, None) => {}
        }
        let Some(problem) = problem else { return Ok(values) };
        let is_method = function.span.unit == Units::PRELUDE && function.name.starts_with("rng_");
        let names: Vec<&str> = values.iter().skip(usize::from(is_method)).map(|&(name, _)| name).collect();
        self.refuse(&problem, &format!("The function takes ({}).", names.join(", ")))
    }

    /// The default of a parameter of a function at a top level.
    fn top_default(&mut self, span: Span, default: &'a Expr) -> Lowered<Value> {
        if let Some(value) = self.top_values.get(&span) {
            return Ok(value.clone());
        }
        let value = self.constant(span, |this| this.expression(default))?;
        self.top_values.insert(span, value.clone());
        Ok(value)
    }
}
