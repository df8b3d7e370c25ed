//! The parts of Python that a model may not use, and what to write instead.

use ruff_python_ast::{Expr, Number, Operator, Stmt};

/// A problem, and what to write instead.
pub type Refusal = (String, &'static str);

/// The candidate that a name is most likely a slip for.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let near = candidates.into_iter().filter(|own| name.len() < 100 && own.len().abs_diff(name.len()) <= 2);
    let scored = near.map(|own| (strsim::damerau_levenshtein(name, own), own));
    scored.filter(|&(distance, _)| distance <= 2 && 2 * distance < name.len()).min().map(|(_, own)| own)
}

fn cannot_use(what: &str, advice: &'static str) -> Option<Refusal> {
    Some((format!("a model cannot use {what}"), advice))
}

/// Why a kind of statement is refused, if it is.
pub fn of_statement(statement: &Stmt) -> Option<Refusal> {
    match statement {
        Stmt::ClassDef(_) => cannot_use("a class", "Keep the state in variables, tuples or arrays."),
        Stmt::Try(_) => cannot_use("`try`", "Test for the case with `if` first."),
        Stmt::With(_) => cannot_use("`with`", "Write its statements without it."),
        Stmt::Match(_) => cannot_use("`match`", "Write `if` and `elif`."),
        Stmt::Delete(_) => cannot_use("`del`", "Leave it out. Lists and arrays keep their sizes."),
        Stmt::Global(_) => {
            cannot_use("`global`", "Paths share nothing: pass the value in, and return the new one.")
        }
        Stmt::TypeAlias(_) | Stmt::IpyEscapeCommand(_) => {
            cannot_use("this statement", "Move it out of the function.")
        }
        Stmt::For(own) if own.is_async => cannot_use("`async`", "Write a plain loop."),
        Stmt::FunctionDef(own) if own.is_async => cannot_use("`async`", "Write a plain function."),
        _ => None,
    }
}

/// Why a kind of expression is refused, if it is.
pub fn of_expression(expression: &Expr) -> Option<Refusal> {
    match expression {
        Expr::Yield(_) | Expr::YieldFrom(_) => cannot_use("`yield`", "Fill an array, and return it."),
        Expr::Await(_) => cannot_use("`await`", "Call a plain function."),
        Expr::SetComp(_) => cannot_use("a set", "Use an array of flags, such as np.zeros(n, dtype=bool)."),
        Expr::FString(_) | Expr::TString(_) | Expr::BytesLiteral(_) => cannot_use(
            "this kind of string",
            "Write a plain string, or return numbers and format them outside.",
        ),
        Expr::NumberLiteral(own) if matches!(own.value, Number::Complex { .. }) => {
            cannot_use("complex numbers", "Keep the real and the imaginary part in two variables.")
        }
        Expr::BinOp(own) if matches!(own.op, Operator::LShift | Operator::RShift) => {
            cannot_use("shifts", "Write `x * 2**n` or `x // 2**n`.")
        }
        _ => None,
    }
}

const GROWING: &str =
    "Make an array of the greatest size first, as in `a = np.zeros(n)`, and set `a[i] = x`.";

/// Why a method is refused, if it is.
pub fn of_method(name: &str) -> Option<Refusal> {
    let changes_length =
        matches!(name, "append" | "extend" | "insert" | "pop" | "remove" | "clear" | "popleft");
    changes_length
        .then(|| (format!("a list cannot grow or shrink in a model, so it has no `{name}`"), GROWING))
}

/// Why something in a module is refused, if it is, by its full name.
pub fn of_import(name: &str) -> Option<Refusal> {
    let is_in = |module: &str| name.strip_prefix(module).is_some_and(|rest| rest.starts_with('.'));
    if is_in("numpy.random") || is_in("random") || is_in("secrets") {
        let advice = "Draw from the model's first parameter, as in `rng.normal()` or `rng.random()`.";
        return Some((format!("a model cannot use {name}, which draws from another generator"), advice));
    }
    match name {
        "builtins.print" => {
            cannot_use("`print`", "Return the value, or look at one path with `model.replay`.")
        }
        "numpy.append" | "numpy.insert" | "numpy.delete" => cannot_use(name, GROWING),
        _ if is_in("heapq") || name == "collections.deque" => {
            cannot_use(name, "Keep the items in an array of fixed size, and find the least with np.argmin.")
        }
        "builtins.open" | "builtins.input" | "builtins.eval" | "builtins.exec" | "builtins.__import__" => {
            cannot_use(&format!("`{}`", &name["builtins.".len()..]), "Pass what it needs as a parameter.")
        }
        _ => None,
    }
}
