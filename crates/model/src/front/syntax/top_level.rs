//! The names that the top level of a unit defines. Nothing there is run unless the model needs it.

use std::collections::HashMap;

use ruff_python_ast::visitor::{Visitor, walk_expr, walk_stmt};
use ruff_python_ast::{Expr, Stmt};
use ruff_text_size::{Ranged, TextRange};

/// How a name gets its value.
#[derive(Clone, PartialEq)]
pub enum Binding {
    /// It is a module, or something in one, of this full name.
    Import(String),
    /// By the `def` or the assignment at this index.
    Statement(usize),
    /// It is the class that is defined here.
    Class(TextRange),
    /// It is set here, and that is not its one plain definition.
    Unsettled(TextRange),
}

/// The names of a top level.
#[derive(Default)]
pub struct TopLevel {
    pub bindings: HashMap<String, Binding>,
    /// The names whose elements a statement may change, and where.
    pub changed: HashMap<String, TextRange>,
    /// The modules from which `*` is imported.
    pub starred: Vec<String>,
}

/// The names that a statement imports, each with its full name.
pub fn imports(statement: &Stmt) -> Vec<(&str, String)> {
    let mut found = Vec::new();
    if let Stmt::Import(import) = statement {
        for alias in &import.names {
            let package = alias.name.split('.').next().unwrap_or_default();
            found.push(match &alias.asname {
                Some(name) => (name.as_str(), alias.name.to_string()),
                None => (package, package.to_owned()),
            });
        }
    }
    if let Stmt::ImportFrom(import) = statement {
        let dots = ".".repeat(import.level as usize);
        let module = import.module.as_deref().unwrap_or_default();
        for alias in &import.names {
            found.push((
                alias.asname.as_ref().unwrap_or(&alias.name).as_str(),
                format!("{dots}{module}.{}", alias.name),
            ));
        }
    }
    found
}

/// The name that an expression such as `a`, `a[0]` or `a.T[1]` is a part of.
fn owner(mut expression: &Expr) -> Option<&str> {
    loop {
        expression = match expression {
            Expr::Name(name) => return Some(&name.id),
            Expr::Subscript(subscript) => &subscript.value,
            Expr::Attribute(attribute) => &attribute.value,
            _ => return None,
        };
    }
}

/// Whether a test is `__name__ == …`, under which a script has what an import does not run.
fn is_main_test(test: &Expr) -> bool {
    test.as_compare_expr().is_some_and(|own| own.ops[0].is_eq() && owner(&own.left) == Some("__name__"))
}

impl TopLevel {
    /// The names that some statements define.
    pub fn new(statements: &[Stmt]) -> Self {
        let mut reader = Reader { top: Self::default(), plain: None };
        for (index, statement) in statements.iter().enumerate() {
            let is_plain = matches!(statement, Stmt::FunctionDef(_) | Stmt::Assign(_) | Stmt::AnnAssign(_));
            reader.plain = is_plain.then_some(index);
            reader.visit_stmt(statement);
        }
        let mut top = reader.top;
        // A change through another name for an array changes the array.
        for assign in statements.iter().rev().filter_map(Stmt::as_assign_stmt) {
            let names: Vec<&str> =
                assign.targets.iter().filter_map(Expr::as_name_expr).map(|own| &*own.id).collect();
            if let Some(&range) = names.iter().find_map(|&name| top.changed.get(name)) {
                top.changed.extend(
                    names.into_iter().chain(owner(&assign.value)).map(|name| (name.to_owned(), range)),
                );
            }
        }
        top
    }

    fn bind(&mut self, name: &str, binding: Binding, range: TextRange) {
        let is_new = self.bindings.get(name).is_none_or(|old| *old == binding);
        self.bindings.insert(name.to_owned(), if is_new { binding } else { Binding::Unsettled(range) });
    }
}

struct Reader {
    top: TopLevel,
    /// The index of the statement that is being read, if it is a plain definition.
    plain: Option<usize>,
}

impl Reader {
    fn define(&mut self, name: &str, range: TextRange) {
        self.top.bind(name, self.plain.map_or(Binding::Unsettled(range), Binding::Statement), range);
    }

    fn change(&mut self, expression: &Expr) {
        self.top.changed.extend(owner(expression).map(|name| (name.to_owned(), expression.range())));
    }
}

impl<'a> Visitor<'a> for Reader {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        match statement {
            Stmt::FunctionDef(def) => {
                self.define(&def.name, def.name.range);
                return Globals(&mut self.top).visit_body(&def.body);
            }
            Stmt::ClassDef(class) => {
                return self.top.bind(&class.name, Binding::Class(class.name.range), class.name.range);
            }
            Stmt::If(own) if is_main_test(&own.test) && own.elif_else_clauses.is_empty() => return,
            Stmt::AnnAssign(assign) if assign.value.is_none() => return,
            Stmt::Expr(own) => {
                // A call whose result is dropped is there to change something, or to show it.
                if let Some(call) = own.value.as_call_expr().filter(|call| owner(&call.func) != Some("print"))
                {
                    call.arguments.args.iter().chain([&*call.func]).for_each(|own| self.change(own));
                }
            }
            _ => {}
        }
        for (name, full_name) in imports(statement) {
            match full_name.strip_suffix(".*") {
                Some(module) => self.top.starred.push(module.to_owned()),
                None => self.top.bind(name, Binding::Import(full_name), statement.range()),
            }
        }
        walk_stmt(self, statement);
    }

    fn visit_expr(&mut self, expression: &'a Expr) {
        match expression {
            Expr::Name(name) if !name.ctx.is_load() => self.define(&name.id, name.range),
            Expr::Subscript(own) if !own.ctx.is_load() => self.change(expression),
            Expr::Attribute(own) if !own.ctx.is_load() => self.change(expression),
            Expr::Lambda(_)
            | Expr::ListComp(_)
            | Expr::SetComp(_)
            | Expr::DictComp(_)
            | Expr::Generator(_) => {}
            _ => walk_expr(self, expression),
        }
    }
}

/// Marks the names that a function declares `global`.
struct Globals<'t>(&'t mut TopLevel);

impl<'a> Visitor<'a> for Globals<'_> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        for name in statement.as_global_stmt().into_iter().flat_map(|own| &own.names) {
            self.0.bind(name, Binding::Unsettled(name.range), name.range);
        }
        walk_stmt(self, statement);
    }
}
