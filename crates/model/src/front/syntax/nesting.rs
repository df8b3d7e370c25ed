//! Bounds the depth of a text's syntax tree from its tokens, before the tree is built.

use lanefill_core_scalar::Error;
use ruff_python_ast::token::TokenKind;
use ruff_python_parser::Mode;
use ruff_python_parser::lexer::lex;

use super::text::Text;
use crate::front::limits::{BRACKETS, CHAIN};

/// What has been read of a line, or of the inside of a bracket.
#[derive(Default)]
struct Level {
    /// The keywords whose reach a comma does not end.
    keywords: usize,
    /// The operators since the last comma.
    operators: usize,
    /// The depth of the deepest bracket since the last comma.
    inner: usize,
    /// The greatest depth so far.
    deepest: usize,
}

/// Refuses a text that nests too deeply.
pub fn check(text: &Text) -> Result<(), Error> {
    let Some(problem) = excess(text.as_str()) else { return Ok(()) };
    let place = text.first_line_where(|start| excess(start).is_some());
    Err(place.refusal(&problem, "Split it into several statements, or use a loop."))
}

/// The limit that a text passes, if any.
fn excess(text: &str) -> Option<String> {
    use TokenKind as T;
    let mut lexer = lex(text, Mode::Module);
    let mut outer: Vec<Level> = Vec::new();
    let mut level = Level::default();
    let mut indents = 0_usize;
    loop {
        match lexer.next_token() {
            T::EndOfFile => return None,
            T::Indent => indents += 1,
            T::Dedent => indents = indents.saturating_sub(1),
            T::Lpar | T::Lsqb | T::Lbrace => {
                level.operators += 1;
                outer.push(std::mem::take(&mut level));
            }
            T::Rpar | T::Rsqb | T::Rbrace => {
                let inner = level.deepest;
                level = outer.pop().unwrap_or(level);
                level.inner = level.inner.max(inner);
            }
            T::Newline => level = Level::default(),
            T::Comma | T::Semi => level = Level { operators: 0, inner: 0, ..level },
            T::Lambda | T::For | T::With | T::While | T::Class | T::Def | T::Yield => level.keywords += 1,
            T::Name | T::Int | T::Float | T::String | T::Comment | T::NonLogicalNewline => {}
            _ => level.operators += 1,
        }
        level.deepest = level.deepest.max(level.keywords + level.operators + level.inner);
        if outer.len() > BRACKETS {
            return Some(format!("brackets nest deeper than the limit of {BRACKETS}"));
        }
        if indents > BRACKETS {
            return Some(format!("blocks nest deeper than the limit of {BRACKETS}"));
        }
        if level.deepest > CHAIN {
            return Some(format!("an expression has more operators than the limit of {CHAIN}"));
        }
    }
}
