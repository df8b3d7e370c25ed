//! One unit, parsed.

use std::collections::{BTreeMap, HashMap};

use lanefill_core_scalar::Error;
use ruff_python_ast::visitor::{Visitor, walk_expr};
use ruff_python_ast::{Expr, ExprLambda, ModModule, Stmt};
use ruff_text_size::TextRange;

use super::function::Function;
use super::nesting;
use super::scope::{self, Scope};
use super::text::Text;
use super::top_level::TopLevel;
use crate::source::{Outside, Unit};

/// One unit, parsed.
pub struct Module {
    pub text: Text,
    tree: ModModule,
    pub top: TopLevel,
    pub scopes: HashMap<TextRange, Scope>,
    pub outside: BTreeMap<String, Outside>,
    pub defaults: BTreeMap<String, Outside>,
}

fn statements<'a>(tree: &'a ModModule, text: &Text) -> &'a [Stmt] {
    match &tree.body[..] {
        [Stmt::If(added)] if text.is_indented => &added.body,
        all => all,
    }
}

impl Module {
    /// Parses a unit.
    pub fn new(unit: Unit) -> Result<Self, Error> {
        let text = Text::new(&unit.file, &unit.text, unit.lines_before);
        nesting::check(&text)?;
        let parsed = ruff_python_parser::parse_module(text.as_str()).map_err(|error| {
            text.place(error.location)
                .refusal(&format!("this is not Python: {}", error.error), "Correct the syntax.")
        })?;
        let tree = parsed.into_syntax();
        let top = TopLevel::new(statements(&tree, &text));
        let scopes = scope::scopes(statements(&tree, &text));
        Ok(Self { text, tree, top, scopes, outside: unit.outside, defaults: unit.defaults })
    }

    /// The statements of its top level.
    pub fn statements(&self) -> &[Stmt] {
        statements(&self.tree, &self.text)
    }

    /// Its first `def`, or else its first `lambda`. `unit` is its own index.
    pub fn first_function(&self, unit: usize) -> Option<Function<'_>> {
        if let Some(def) = self.statements().iter().find_map(Stmt::as_function_def_stmt) {
            return Some(Function::of_def(unit, def));
        }
        let mut first = FirstLambda(None);
        first.visit_body(self.statements());
        first
            .0
            .filter(|lambda| self.scopes.contains_key(&lambda.range))
            .map(|lambda| Function::of_lambda(unit, lambda))
    }
}

struct FirstLambda<'a>(Option<&'a ExprLambda>);

impl<'a> Visitor<'a> for FirstLambda<'a> {
    fn visit_expr(&mut self, expression: &'a Expr) {
        self.0 = self.0.or(expression.as_lambda_expr());
        walk_expr(self, expression);
    }
}
