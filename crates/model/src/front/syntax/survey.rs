//! Refuses what the text alone shows to be outside the language, in the model and in the functions that it names.

use std::collections::HashSet;

use lanefill_core_scalar::Error;
use ruff_python_ast::visitor::{Visitor, walk_expr, walk_stmt};
use ruff_python_ast::{Expr, Stmt};
use ruff_text_size::{Ranged, TextRange};

use super::function::{Body, Function};
use super::refusals::{self, Refusal};
use super::scope::Scope;
use super::text::Span;
use super::units::{Global, Units};
use crate::front::limits;

/// Checks the model's function and those that it names.
pub fn check(units: &Units) -> Result<(), Error> {
    let model = units.model();
    if model.positional() == 0 {
        let advice = "Write `def name(rng, …):`.";
        return Err(units
            .place(model.heading)
            .refusal("a model takes the generator as its first parameter", advice));
    }
    let mut survey =
        Survey { units, unit: 0, scopes: Vec::new(), active: Vec::new(), seen: HashSet::new(), error: None };
    survey.named_function(model, model.heading.range);
    survey.error.map_or(Ok(()), Err)
}

struct Survey<'a> {
    units: &'a Units,
    unit: usize,
    /// The scopes around the code that is being read.
    scopes: Vec<&'a Scope>,
    /// The functions that have led here.
    active: Vec<Span>,
    seen: HashSet<Span>,
    error: Option<Error>,
}

impl<'a> Survey<'a> {
    fn refuse(&mut self, range: TextRange, refusal: Option<Refusal>) {
        if let (Some((problem, advice)), None) = (refusal, &self.error) {
            self.error = Some(self.units.place(Span { unit: self.unit, range }).refusal(&problem, advice));
        }
    }

    /// Reads a global function that is named at some range.
    fn named_function(&mut self, function: Function<'a>, range: TextRange) {
        if self.active.contains(&function.span) {
            let problem = format!("a model cannot use recursion, and {} leads back to itself", function.name);
            return self.refuse(range, Some((problem, "Write a loop.")));
        }
        if self.active.len() >= limits::CALLS {
            let problem = format!("calls nest deeper than the limit of {}", limits::CALLS);
            return self.refuse(range, Some((problem, "Use fewer levels of functions.")));
        }
        if self.seen.insert(function.span) {
            let unit = std::mem::replace(&mut self.unit, function.span.unit);
            let scopes = std::mem::take(&mut self.scopes);
            self.active.push(function.span);
            // The bodies of all the functions that have led here are on the stack, each nested to its own limit.
            stacker::maybe_grow(limits::STACK_BYTES / 8, limits::STACK_BYTES, || self.function(function));
            self.active.pop();
            self.scopes = scopes;
            self.unit = unit;
        }
    }

    fn function(&mut self, function: Function<'a>) {
        let refusal = || ("a model cannot use `async`".to_owned(), "Write a plain function.");
        self.refuse(function.heading.range, function.is_async.then(refusal));
        self.scopes.push(self.units.scope(function.span));
        match function.body {
            Body::Statements(body) => self.visit_body(body),
            Body::Expression(body) => self.visit_expr(body),
        }
        self.scopes.pop();
    }

    fn global(&self, name: &str) -> Option<Global<'a>> {
        let is_local = self.scopes.iter().any(|scope| scope.slots.contains_key(name));
        (!is_local).then(|| self.units.global(self.unit, name))
    }

    /// The full name of something in a module.
    fn import(&self, expression: &Expr) -> Option<String> {
        match expression {
            Expr::Name(name) => match self.global(&name.id)? {
                Global::Import(name) => Some(name),
                _ => None,
            },
            Expr::Attribute(own) => Some(format!("{}.{}", self.import(&own.value)?, own.attr)),
            _ => None,
        }
    }
}

impl<'a> Visitor<'a> for Survey<'a> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        self.refuse(statement.range(), refusals::of_statement(statement));
        match statement {
            _ if self.error.is_some() => {}
            Stmt::FunctionDef(def) => self.function(Function::of_def(self.unit, def)),
            // The exception and the message are never evaluated.
            Stmt::Raise(_) => {}
            Stmt::Assert(own) => self.visit_expr(&own.test),
            _ => walk_stmt(self, statement),
        }
    }

    fn visit_annotation(&mut self, _: &'a Expr) {}

    fn visit_expr(&mut self, expression: &'a Expr) {
        self.refuse(expression.range(), refusals::of_expression(expression));
        if let Some(name) = self.import(expression) {
            return self.refuse(expression.range(), refusals::of_import(&name));
        }
        match expression {
            _ if self.error.is_some() => {}
            Expr::Name(name) => match self.global(&name.id) {
                Some(Global::Function(function)) => self.named_function(function, name.range),
                Some(Global::Refused(error)) => self.error = Some(error),
                _ => {}
            },
            Expr::Lambda(lambda) => self.function(Function::of_lambda(self.unit, lambda)),
            Expr::ListComp(_) | Expr::Generator(_) | Expr::DictComp(_) => {
                self.scopes.push(self.units.scope(Span { unit: self.unit, range: expression.range() }));
                walk_expr(self, expression);
                self.scopes.pop();
            }
            Expr::Call(call) => {
                if let Some(method) =
                    call.func.as_attribute_expr().filter(|own| self.import(&own.value).is_none())
                {
                    self.refuse(method.range, refusals::of_method(&method.attr));
                }
                walk_expr(self, expression);
            }
            _ => walk_expr(self, expression),
        }
    }
}
