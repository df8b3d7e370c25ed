//! The text of a unit, and places in it.

use ruff_text_size::TextRange;

use crate::source::Place;

/// A stretch of a source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The index of the unit.
    pub unit: usize,
    /// The bytes in its [text](Text::as_str).
    pub range: TextRange,
}

/// The text of a unit, as the parser reads it.
pub struct Text {
    file: String,
    text: String,
    line_starts: Vec<usize>,
    lines_before: u32,
    /// Whether the unit is indented as a whole. It then stands under an added line, `if 1:`.
    pub is_indented: bool,
}

impl Text {
    /// The text of a unit that follows some lines of a file.
    pub fn new(file: &str, text: &str, lines_before: u32) -> Self {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let is_code = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with('#');
        let is_indented = text.lines().find(is_code).is_some_and(|line| line.starts_with([' ', '\t']));
        let text = if is_indented { format!("if 1:\n{text}") } else { text };
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self { file: file.to_owned(), text, line_starts, lines_before, is_indented }
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The text itself.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The place of some bytes, or of as many as are on their first line.
    pub fn place(&self, range: TextRange) -> Place {
        let start = range.start().to_usize().min(self.text.trim_end().len());
        let index = self.line_starts.partition_point(|&own| own <= start) - 1;
        let line_start = self.line_starts[index];
        let line = self.text[line_start..].lines().next().unwrap_or_default();
        let characters_before =
            |end: usize| line.char_indices().take_while(|(at, _)| line_start + at < end).count();
        let column = characters_before(start);
        Place {
            file: self.file.as_str().into(),
            line: self.lines_before.saturating_add(index as u32 + u32::from(!self.is_indented)),
            text: line.into(),
            column,
            width: characters_before(range.end().to_usize()).saturating_sub(column),
        }
    }

    /// The start of the first line such that the text up to its end is wanted. Any longer text must be wanted too.
    pub fn first_line_where(&self, is_wanted: impl Fn(&str) -> bool) -> Place {
        let index = self.line_starts.partition_point(|&start| !is_wanted(&self.text[..start])).max(1) - 1;
        let rest = self.text[self.line_starts[index]..].trim_start();
        self.place(TextRange::empty(((self.text.len() - rest.len()) as u32).into()))
    }
}
