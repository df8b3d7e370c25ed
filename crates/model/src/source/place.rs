//! Quoting a model's source in an error.

use std::sync::Arc;

use lanefill_core_scalar::{Error, ErrorKind};

/// A stretch of one line of a model's source, ready to be quoted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The file's name.
    pub file: Arc<str>,
    /// The line's number in the file, from 1.
    pub line: u32,
    /// The line's text.
    pub text: Arc<str>,
    /// The number of characters before the stretch.
    pub column: usize,
    /// The number of characters in it.
    pub width: usize,
}

impl Place {
    /// The most characters that are quoted on each side of the stretch's start.
    const CONTEXT: usize = 100;

    /// The file and the line's number, and then the line with carets under the stretch.
    pub fn quote(&self) -> String {
        let indent = self.text.chars().take_while(|c| c.is_whitespace()).count();
        let first = indent.min(self.column).max(self.column.saturating_sub(Self::CONTEXT));
        let margin = self.column - first;
        let shown = self.text.trim_end().chars().skip(first).take(margin + Self::CONTEXT);
        let shown: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
        let carets = "^".repeat(self.width.clamp(1, Self::CONTEXT));
        format!("  {}, line {}:\n    {shown}\n    {}{carets}", self.file, self.line, " ".repeat(margin))
    }

    /// The refusal of what stands here, with what to write instead.
    pub fn refusal(&self, problem: &str, advice: &str) -> Error {
        Error::new(ErrorKind::Text, format!("{problem}\n{}\n  {advice}", self.quote()))
    }
}
