//! The one error type.

use std::fmt;

/// What kind of input an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A parameter is outside its valid range.
    Parameter,
    /// A density, quantile function or CDF of yours broke its contract.
    Function,
    /// A buffer's length does not fit the law.
    Length,
    /// The law cannot yield the element type asked for.
    ElementType,
    /// A law's text cannot be read.
    Text,
    /// A table file cannot be read.
    File,
    /// A saved state or table is damaged or of a newer format.
    State,
    /// A backend is unknown, or this processor lacks it.
    Backend,
    /// The operating system supplied no entropy.
    Entropy,
}

/// Why lanefill refused something. Its `Display` text names the cause.
#[derive(Clone, PartialEq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
struct Details {
    kind: ErrorKind,
    message: String,
    index: Option<usize>,
    x: Option<f64>,
}

impl Error {
    #[doc(hidden)]
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), index: None, x: None }))
    }

    pub(crate) fn parameter(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Parameter, message)
    }

    /// A user's function misbehaves at `x`.
    pub(crate) fn function(x: f64, problem: impl fmt::Display) -> Self {
        let mut error = Self::new(ErrorKind::Function, format!("at x = {x:?}, {problem}"));
        error.0.x = Some(x);
        error
    }

    #[doc(hidden)]
    #[must_use]
    pub fn at_index(mut self, index: usize) -> Self {
        self.0.message += &format!(" at index {index}");
        self.0.index = Some(index);
        self
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_index(mut self, index: usize) -> Self {
        self.0.index = Some(index);
        self
    }

    /// The same error, for a slice that starts at `first` in a longer one.
    #[doc(hidden)]
    #[must_use]
    pub fn shifted(mut self, first: usize) -> Self {
        let Some((rest, index)) = self.0.message.rfind(" at index ").zip(self.0.index) else { return self };
        self.0.message.truncate(rest);
        self.at_index(first + index)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn in_path(mut self, path: u64) -> Self {
        self.0.message += &format!(" in path {path}");
        self.0.index = path.try_into().ok();
        self
    }

    #[doc(hidden)]
    #[must_use]
    pub fn in_row(mut self, row: usize) -> Self {
        self.0.message += &format!(" in row {row}");
        self.0.index = Some(row);
        self
    }

    /// Says which law or file the message is about.
    #[doc(hidden)]
    #[must_use]
    pub fn within(mut self, context: &str) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    /// Says which item of a list the message is about.
    #[doc(hidden)]
    #[must_use]
    pub fn in_item(mut self, list: &str, index: usize) -> Self {
        self.0.message += &format!(", in {list}[{index}]");
        self
    }

    /// What kind of input was wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The index of the offending element, where a parameter is a slice; of its row, where it is rows; or of the path of a simulation.
    pub fn index(&self) -> Option<usize> {
        self.0.index
    }

    /// The argument at which one of your functions misbehaved.
    pub fn x(&self) -> Option<f64> {
        self.0.x
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} error: {}", self.0.kind, self.0.message)
    }
}

impl std::error::Error for Error {}
