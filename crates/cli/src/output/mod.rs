//! Where results and messages go.

mod interrupt;
mod replace;

use std::fmt::Display;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Stdout, Write};
use std::path::Path;

use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result, ensure};

use self::replace::Replacement;

pub const STRONG: Style = Style::new().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

/// Writes to standard output, without the colours unless it is a terminal that wants them.
pub fn print(text: &str) -> Result<()> {
    let mut out = anstream::stdout().lock();
    forgive_closed_pipe(out.write_all(text.as_bytes()).and_then(|()| out.flush()))
        .context("cannot write to standard output")
}

/// Writes a line to standard error.
pub fn note(message: impl Display) {
    // If that fails, there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{message}");
}

/// A reader that leaves early, as `head` does, has had all that it wants.
fn forgive_closed_pipe(result: io::Result<()>) -> io::Result<()> {
    result.or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

/// The destination that `-o` names. A file changes only when [`Output::write_with`] succeeds.
pub struct Output {
    name: String,
    sink: Sink,
}

enum Sink {
    Stdout(Stdout),
    /// A device, a FIFO or an open descriptor, which renaming would destroy or miss.
    InPlace(File),
    Replacement(Replacement),
}

impl Output {
    /// Opens a path, or standard output for none or `-`.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
            return Ok(Self { name: "standard output".to_owned(), sink: Sink::Stdout(io::stdout()) });
        };
        let name = path.display().to_string();
        let sink = replace::target(path).and_then(|target| match target {
            Some(target) => Replacement::new(target).map(Sink::Replacement),
            // A descriptor may come from the shell's `>>`.
            None => File::options().write(true).append(path.is_file()).open(path).map(Sink::InPlace),
        });
        Ok(Self { sink: sink.with_context(|| format!("cannot write to {name}"))?, name })
    }

    /// As [`open`](Self::open), but refuses a name that promises another kind of picture.
    pub fn open_svg(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_other = ["png", "jpg", "jpeg", "gif", "webp", "pdf", "eps"].contains(&extension.as_str());
        ensure!(!is_other, "pictures are SVG only, so {} should end in .svg", path.display());
        Self::open(Some(path))
    }

    pub fn is_terminal(&self) -> bool {
        match &self.sink {
            Sink::Stdout(stdout) => stdout.is_terminal(),
            Sink::InPlace(file) => file.is_terminal(),
            Sink::Replacement(_) => false,
        }
    }

    /// Lets a job write the whole content. An [`io::Error`] from it counts as a failure to write.
    pub fn write_with(mut self, job: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let writer: &mut dyn Write = match &mut self.sink {
            Sink::Stdout(stdout) => stdout,
            Sink::InPlace(file) => file,
            Sink::Replacement(replacement) => replacement.file(),
        };
        let written = match job(writer) {
            Ok(()) => writer.flush(),
            Err(error) => Err(error.downcast::<io::Error>()?),
        };
        let finished = match self.sink {
            Sink::Replacement(replacement) => written.and_then(|()| replacement.commit()),
            _ => forgive_closed_pipe(written),
        };
        finished.with_context(|| format!("cannot write to {}", self.name))
    }

    /// Writes the whole content.
    pub fn write(self, content: &str) -> Result<()> {
        self.write_with(|writer| Ok(writer.write_all(content.as_bytes())?))
    }
}
