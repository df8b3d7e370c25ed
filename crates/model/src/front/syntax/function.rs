//! A `def` or a `lambda`.

use ruff_python_ast::{Decorator, Expr, ExprLambda, ParameterWithDefault, Parameters, Stmt, StmtFunctionDef};

use super::text::Span;

/// What a function runs.
#[derive(Clone, Copy)]
pub enum Body<'a> {
    Statements(&'a [Stmt]),
    Expression(&'a Expr),
}

/// A `def` or a `lambda`.
#[derive(Clone, Copy)]
pub struct Function<'a> {
    /// All of it. This tells it from every other function.
    pub span: Span,
    /// Its name, or the whole of a lambda.
    pub heading: Span,
    pub name: &'a str,
    pub parameters: Option<&'a Parameters>,
    pub decorators: &'a [Decorator],
    pub is_async: bool,
    pub body: Body<'a>,
}

impl<'a> Function<'a> {
    /// The function of a `def` in a unit.
    pub fn of_def(unit: usize, def: &'a StmtFunctionDef) -> Self {
        Self {
            span: Span { unit, range: def.range },
            heading: Span { unit, range: def.name.range },
            name: def.name.as_str(),
            parameters: Some(&def.parameters),
            decorators: &def.decorator_list,
            is_async: def.is_async,
            body: Body::Statements(&def.body),
        }
    }

    /// The function of a `lambda` in a unit.
    pub fn of_lambda(unit: usize, lambda: &'a ExprLambda) -> Self {
        let span = Span { unit, range: lambda.range };
        Self {
            span,
            heading: span,
            name: "lambda",
            parameters: lambda.parameters.as_deref(),
            decorators: &[],
            is_async: false,
            body: Body::Expression(&lambda.body),
        }
    }

    /// Its parameters in order, apart from `*args` and `**keywords`.
    pub fn named_parameters(self) -> impl Iterator<Item = &'a ParameterWithDefault> {
        self.parameters.into_iter().flat_map(Parameters::iter_non_variadic_params)
    }

    /// The number of those that an argument without a name can go to.
    pub fn positional(self) -> usize {
        self.parameters.map_or(0, |own| own.posonlyargs.len() + own.args.len())
    }

    /// The first decorator that may change what the function means.
    pub fn unknown_decorator(self) -> Option<&'a Decorator> {
        self.decorators.iter().find(|decorator| {
            let named = decorator.expression.as_call_expr().map_or(&decorator.expression, |call| &call.func);
            let name = match named {
                Expr::Name(name) => name.id.as_str(),
                Expr::Attribute(attribute) => attribute.attr.as_str(),
                _ => "",
            };
            !matches!(name, "njit" | "jit" | "register_jitable" | "model")
        })
    }
}
