//! The variables of each function and comprehension, and where their values may still be read.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;
use ruff_python_ast::visitor::{Visitor, walk_expr, walk_stmt};
use ruff_python_ast::{Comprehension, Expr, ExprCall, Stmt};
use ruff_text_size::{Ranged, TextRange};

use super::function::{Body, Function};
use super::top_level::imports;
use crate::front::limits;

/// A set of a scope's variables.
pub type Slots = FixedBitSet;

/// What a call names.
pub enum Callee {
    /// `name(…)`.
    Name(String),
    /// `receiver.method(…)`.
    Method {
        receiver: String,
        method: String,
    },
    Other,
}

/// What is known of an `if`, a `while` or a `for`.
#[derive(Default)]
pub struct Flow {
    /// The variables that may be read after it before they are set.
    pub live_after: Slots,
    /// The same for the start of each turn of a loop.
    pub live_in_turn: Slots,
    /// Whether a loop's variable may serve as an index.
    pub is_indexed: bool,
    /// Whether a loop names `rng`.
    pub draws: bool,
}

/// The variables of a function or a comprehension.
#[derive(Default)]
pub struct Scope {
    /// The index of each variable. The parameters come first, in order.
    pub slots: HashMap<String, usize>,
    /// The number of parameters.
    pub parameters: usize,
    /// The function that this one is inside.
    pub parent: Option<TextRange>,
    /// The variables that are set just once, to a function.
    pub functions: HashMap<String, TextRange>,
    /// Whether any function is made inside.
    pub has_closures: bool,
    /// A function's calls, in the order of their opening brackets.
    pub calls: Vec<(TextRange, Callee)>,
    /// Its branches and loops.
    pub flows: HashMap<TextRange, Flow>,
}

impl Scope {
    fn declare(&mut self, name: &str) {
        let next = self.slots.len();
        self.slots.entry(name.to_owned()).or_insert(next);
    }
}

/// The scope of every function and comprehension in some statements.
pub fn scopes(statements: &[Stmt]) -> HashMap<TextRange, Scope> {
    let mut scopes = HashMap::new();
    let mut top = Contents::default();
    top.visit_body(statements);
    add_inner_scopes(&top, None, &mut scopes);
    scopes
}

fn add_inner_scopes(
    contents: &Contents<'_>,
    parent: Option<TextRange>,
    scopes: &mut HashMap<TextRange, Scope>,
) {
    for &(range, generators) in &contents.comprehensions {
        let mut scope = Scope { has_closures: !contents.functions.is_empty(), ..Scope::default() };
        generators.iter().flat_map(|own| names_in(&own.target)).for_each(|name| scope.declare(name));
        scopes.insert(range, scope);
    }
    for &function in &contents.functions {
        let mut inner = Contents::default();
        match function.body {
            Body::Statements(body) => inner.visit_body(body),
            Body::Expression(body) => inner.visit_expr(body),
        }
        scopes.insert(function.span.range, Scope { parent, ..scope_of(function, &inner) });
        add_inner_scopes(&inner, Some(function.span.range), scopes);
    }
}

fn scope_of(function: Function<'_>, contents: &Contents<'_>) -> Scope {
    let mut scope = Scope { has_closures: !contents.functions.is_empty(), ..Scope::default() };
    function.parameters.into_iter().flatten().for_each(|own| scope.declare(own.name()));
    scope.parameters = scope.slots.len();
    let mut times_bound: HashMap<&str, usize> = HashMap::new();
    contents.bound.iter().for_each(|name| *times_bound.entry(name).or_default() += 1);
    contents.shared.iter().for_each(|name| _ = times_bound.remove(name));
    contents.bound.iter().filter(|name| times_bound.contains_key(*name)).for_each(|name| scope.declare(name));
    for &(name, range) in &contents.named_functions {
        if times_bound.get(name) == Some(&1) && scope.slots[name] >= scope.parameters {
            scope.functions.insert(name.to_owned(), range);
        }
    }
    let mut calls = contents.calls.clone();
    calls.sort_by_key(|call| call.arguments.start());
    scope.calls = calls.into_iter().map(|call| (call.range(), callee(call))).collect();
    if let (Body::Statements(body), true) = (function.body, scope.slots.len() <= limits::VARIABLES) {
        let mut liveness = Liveness { scope: &scope, captured: Slots::new(), flows: HashMap::new() };
        let mut captured = Mentions::default();
        for inner in &contents.functions {
            match inner.body {
                Body::Statements(body) => captured.visit_body(body),
                Body::Expression(body) => captured.visit_expr(body),
            }
        }
        liveness.captured = liveness.slots(captured.names);
        let nothing = liveness.slots([]);
        liveness.before_all(
            body,
            nothing.clone(),
            &Jumps { on_break: &nothing, on_continue: &nothing },
            true,
        );
        scope.flows = liveness.flows;
    }
    scope
}

fn callee(call: &ExprCall) -> Callee {
    match &*call.func {
        Expr::Name(name) => Callee::Name(name.id.to_string()),
        Expr::Attribute(attribute) => match attribute.value.as_name_expr() {
            Some(name) => {
                Callee::Method { receiver: name.id.to_string(), method: attribute.attr.to_string() }
            }
            None => Callee::Other,
        },
        _ => Callee::Other,
    }
}

/// What stands directly in a function, and not in one inside it.
#[derive(Default)]
struct Contents<'a> {
    bound: Vec<&'a str>,
    /// The names that are declared `nonlocal`.
    shared: Vec<&'a str>,
    functions: Vec<Function<'a>>,
    named_functions: Vec<(&'a str, TextRange)>,
    comprehensions: Vec<(TextRange, &'a [Comprehension])>,
    calls: Vec<&'a ExprCall>,
}

impl<'a> Contents<'a> {
    fn add_function(&mut self, function: Function<'a>) {
        self.functions.push(function);
        function.named_parameters().filter_map(|own| own.default()).for_each(|own| self.visit_expr(own));
    }
}

impl<'a> Visitor<'a> for Contents<'a> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        match statement {
            Stmt::FunctionDef(def) => {
                self.bound.push(&def.name);
                self.named_functions.push((&def.name, def.range));
                return self.add_function(Function::of_def(0, def));
            }
            Stmt::Assign(assign) => {
                if let ([Expr::Name(name)], Expr::Lambda(lambda)) = (&assign.targets[..], &*assign.value) {
                    self.named_functions.push((&name.id, lambda.range));
                }
            }
            Stmt::Nonlocal(nonlocal) => self.shared.extend(nonlocal.names.iter().map(|name| name.as_str())),
            _ => self.bound.extend(imports(statement).into_iter().map(|(name, _)| name)),
        }
        walk_stmt(self, statement);
    }

    fn visit_expr(&mut self, expression: &'a Expr) {
        match expression {
            Expr::Name(name) if !name.ctx.is_load() => self.bound.push(&name.id),
            Expr::Lambda(lambda) => return self.add_function(Function::of_lambda(0, lambda)),
            Expr::ListComp(own) => self.comprehensions.push((own.range, &own.generators)),
            Expr::Generator(own) => self.comprehensions.push((own.range, &own.generators)),
            Expr::DictComp(own) => self.comprehensions.push((own.range, &own.generators)),
            Expr::Call(call) => self.calls.push(call),
            _ => {}
        }
        walk_expr(self, expression);
    }

    fn visit_comprehension(&mut self, comprehension: &'a Comprehension) {
        // The names in the target are the comprehension's own.
        let bound = self.bound.len();
        self.visit_expr(&comprehension.target);
        self.bound.truncate(bound);
        self.visit_expr(&comprehension.iter);
        comprehension.ifs.iter().for_each(|test| self.visit_expr(test));
    }
}

/// The names that occur in some code.
#[derive(Default)]
struct Mentions<'a> {
    names: Vec<&'a str>,
    /// Those that are read.
    read: Vec<&'a str>,
    /// Those that stand in an index, or alone as an argument of a plain function.
    indices: Vec<&'a str>,
    is_in_index: bool,
}

impl<'a> Visitor<'a> for Mentions<'a> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        if let Stmt::AugAssign(assign) = statement {
            self.read.extend(assign.target.as_name_expr().map(|name| name.id.as_str()));
        }
        walk_stmt(self, statement);
    }

    fn visit_expr(&mut self, expression: &'a Expr) {
        match expression {
            Expr::Name(name) => {
                self.names.push(&name.id);
                self.read.extend(name.ctx.is_load().then_some(name.id.as_str()));
                self.indices.extend(self.is_in_index.then_some(name.id.as_str()));
            }
            Expr::Subscript(subscript) => {
                self.visit_expr(&subscript.value);
                let was_in_index = std::mem::replace(&mut self.is_in_index, true);
                self.visit_expr(&subscript.slice);
                self.is_in_index = was_in_index;
            }
            Expr::Call(call) if call.func.is_name_expr() => {
                let names = call.arguments.args.iter().filter_map(Expr::as_name_expr);
                self.indices.extend(names.map(|name| name.id.as_str()));
                walk_expr(self, expression);
            }
            _ => walk_expr(self, expression),
        }
    }
}

fn mentions(expression: &Expr) -> Mentions<'_> {
    let mut mentions = Mentions::default();
    mentions.visit_expr(expression);
    mentions
}

fn names_in(expression: &Expr) -> Vec<&str> {
    mentions(expression).names
}

/// Whether a comprehension's variables may serve as indices in its element.
pub fn is_indexed(target: &Expr, element: &Expr) -> bool {
    let indices = mentions(element).indices;
    names_in(target).iter().any(|name| indices.contains(name))
}

/// The variables that are live where `break` and `continue` lead.
struct Jumps<'a> {
    on_break: &'a Slots,
    on_continue: &'a Slots,
}

/// Finds the live variables, backwards from a function's end.
struct Liveness<'a> {
    scope: &'a Scope,
    /// The variables that inner functions name. They are live everywhere.
    captured: Slots,
    flows: HashMap<TextRange, Flow>,
}

impl Liveness<'_> {
    fn slots<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> Slots {
        let mut slots = Slots::with_capacity(self.scope.slots.len());
        slots.extend(names.into_iter().filter_map(|name| self.scope.slots.get(name).copied()));
        slots
    }

    fn read_by(&self, expression: &Expr) -> Slots {
        self.slots(mentions(expression).read)
    }

    fn remove_target(&self, target: &Expr, live: &mut Slots) {
        match target {
            Expr::Name(name) => live.difference_with(&self.slots([name.id.as_str()])),
            Expr::Tuple(tuple) => tuple.elts.iter().for_each(|own| self.remove_target(own, live)),
            _ => {}
        }
    }

    fn before_all(&mut self, statements: &[Stmt], after: Slots, jumps: &Jumps<'_>, records: bool) -> Slots {
        statements.iter().rev().fold(after, |live, statement| self.before(statement, live, jumps, records))
    }

    /// The variables that are live before a statement. If it `records`, `after` is complete.
    fn before(&mut self, statement: &Stmt, after: Slots, jumps: &Jumps<'_>, records: bool) -> Slots {
        let mut live = match statement {
            Stmt::If(own) => {
                let mut live =
                    &self.read_by(&own.test) | &self.before_all(&own.body, after.clone(), jumps, records);
                for clause in &own.elif_else_clauses {
                    live |= self.before_all(&clause.body, after.clone(), jumps, records);
                    clause.test.iter().for_each(|test| live |= self.read_by(test));
                }
                if own.elif_else_clauses.last().is_none_or(|clause| clause.test.is_some()) {
                    live |= &after;
                }
                if records {
                    self.flows
                        .insert(own.range, Flow { live_after: &after | &self.captured, ..Flow::default() });
                }
                return live;
            }
            Stmt::While(own) => {
                let at_end =
                    &self.read_by(&own.test) | &self.before_all(&own.orelse, after.clone(), jumps, records);
                return self.before_loop(records.then_some(own.range), None, &own.body, at_end, &after);
            }
            Stmt::For(own) => {
                let at_end =
                    &self.read_by(&own.target) | &self.before_all(&own.orelse, after.clone(), jumps, records);
                let range = records.then_some(own.range);
                return &self.before_loop(range, Some(&own.target), &own.body, at_end, &after)
                    | &self.read_by(&own.iter);
            }
            Stmt::Break(_) => jumps.on_break.clone(),
            Stmt::Continue(_) => jumps.on_continue.clone(),
            Stmt::Return(_) | Stmt::Raise(_) => self.slots([]),
            _ => after,
        };
        if let Stmt::Assign(assign) = statement {
            assign.targets.iter().for_each(|target| self.remove_target(target, &mut live));
        }
        let mut mentions = Mentions::default();
        mentions.visit_stmt(statement);
        &live | &self.slots(mentions.read)
    }

    /// The variables that are live at the start of a loop's turns. With its range, they are recorded.
    fn before_loop(
        &mut self,
        range: Option<TextRange>,
        target: Option<&Expr>,
        body: &[Stmt],
        at_end: Slots,
        after: &Slots,
    ) -> Slots {
        let mut live =
            self.before_all(body, at_end.clone(), &Jumps { on_break: after, on_continue: &at_end }, false);
        target.iter().for_each(|target| self.remove_target(target, &mut live));
        live |= at_end;
        if let Some(range) = range {
            self.before_all(body, live.clone(), &Jumps { on_break: after, on_continue: &live }, true);
            let mut mentions = Mentions::default();
            mentions.visit_body(body);
            let flow = Flow {
                live_after: after | &self.captured,
                live_in_turn: &live | &self.captured,
                is_indexed: target
                    .into_iter()
                    .flat_map(names_in)
                    .any(|name| mentions.indices.contains(&name)),
                draws: mentions.names.contains(&"rng"),
            };
            self.flows.insert(range, flow);
        }
        live
    }
}
