//! The tokens of a law's text, and messages that point into it.

use std::fmt::Display;

use lanefill_core_scalar::base::text::excerpt;

use super::{MAX_NESTING, text_error};
use crate::Error;

/// A string as [`Scanner::string`] reads it.
#[cfg(feature = "models")]
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// A place in a law's text.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    text: &'a str,
    rest: &'a str,
    depth: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text.trim_start(), depth: 0 }
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    fn take(&mut self, len: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(len);
        self.rest = rest.trim_start();
        taken
    }

    /// Passes a sign, if it comes next.
    pub fn eat(&mut self, sign: char) -> bool {
        self.rest.starts_with(sign) && !self.take(1).is_empty()
    }

    /// The name or number that comes next. It is empty if neither does.
    pub fn word(&mut self) -> &'a str {
        let ends = |c: char| c.is_whitespace() || matches!(c, '(' | ')' | '[' | ']' | ',' | '=' | '@');
        self.take(self.rest.find(ends).unwrap_or(self.rest.len()))
    }

    /// The name in `name=`, if that comes next.
    pub fn keyword(&mut self) -> Option<&'a str> {
        let mut ahead = *self;
        let name = ahead.word();
        (!name.is_empty() && ahead.eat('=')).then(|| {
            *self = ahead;
            name
        })
    }

    /// A file's path: in quotes, or up to the next comma or closing bracket.
    pub fn path(&mut self) -> Result<&'a str, Error> {
        let path = match self.rest.chars().next() {
            Some(quote @ ('"' | '\'')) => {
                let len =
                    self.rest[1..].find(quote).ok_or_else(|| self.error("this quote is never closed"))?;
                &self.take(len + 2)[1..=len]
            }
            _ => self.take(self.rest.find([',', ')', ']']).unwrap_or(self.rest.len())).trim_end(),
        };
        if path.is_empty() { Err(self.expected("a file's path after `@`")) } else { Ok(path) }
    }

    /// The string that comes next, if one does. It is in single or double quotes, and has its own kind of quote
    /// written twice.
    #[cfg(feature = "models")]
    pub fn string(&mut self) -> Result<Option<String>, Error> {
        let Some(quote) = self.rest.get(..1).filter(|&first| first == "\"" || first == "'") else {
            return Ok(None);
        };
        let mut end = 0;
        while self.rest[end..].starts_with(quote) {
            end += 2 + self.rest[end + 1..]
                .find(quote)
                .ok_or_else(|| self.error("this quote is never closed"))?;
        }
        Ok(Some(self.take(end)[1..end - 1].replace(&quote.repeat(2), quote)))
    }

    /// Reads items with commas between them, from just inside an opening bracket to past `close`.
    pub fn items(
        &mut self,
        close: char,
        mut item: impl FnMut(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self.error(format_args!("brackets must not nest more than {MAX_NESTING} deep")));
        }
        while !self.eat(close) {
            item(self)?;
            if !self.eat(',') && !self.rest.starts_with(close) {
                return Err(self.expected(format_args!("`,` or `{close}`")));
            }
        }
        self.depth -= 1;
        Ok(())
    }

    /// The error for finding something else here.
    pub fn expected(&self, what: impl Display) -> Error {
        if self.is_done() {
            return text_error(format!("expected {what}, but the text ends"));
        }
        self.error(format_args!("expected {what}, but found `{}`", excerpt(self.rest)))
    }

    /// An error at this place.
    pub fn error(&self, problem: impl Display) -> Error {
        let column = self.text[..self.text.len() - self.rest.len()].chars().count() + 1;
        text_error(format!("{problem} (at character {column})"))
    }
}
