//! Where results and messages go.

mod descriptor;
mod inherit;
mod interrupt;
mod replace;
pub mod suffix;
mod target;

use std::fmt::Display;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result, ensure};

pub use self::descriptor::report_size_limit;
use self::descriptor::{Patient, STDOUT};
use self::replace::Replacement;
use self::target::Target;

pub const STRONG: Style = Style::new().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

/// Writes to standard output, without the colours unless it is a terminal that wants them.
pub fn print(text: &str) -> Result<()> {
    let output = Output::open(None)?;
    if cfg!(windows) && output.is_terminal() {
        // A console takes neither UTF-8 nor colours as plain bytes.
        output.write_with(|_| {
            let mut console = anstream::stdout();
            Ok(console.write_all(text.as_bytes()).and_then(|()| console.flush())?)
        })
    } else if AutoStream::choice(&io::stdout()) == ColorChoice::Never {
        output.write(&anstream::adapter::strip_str(text).to_string())
    } else {
        output.write(text)
    }
}

/// Writes a line to standard error. Closing that is a way to ask for silence, and no failure.
pub fn note(message: impl Display) -> Result<()> {
    forgive_closed_pipe(writeln!(anstream::stderr(), "{message}")).context("cannot write to standard error")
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
    /// A device, a FIFO or an open descriptor, which renaming would destroy or miss.
    InPlace(File),
    Replacement(Replacement),
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        match Target::of(path)? {
            Target::Descriptor(number) => descriptor::duplicate(number).map(Self::InPlace),
            // Another process's descriptor may come from the shell's `>>`.
            Target::Special => {
                File::options().write(true).append(path.is_file()).open(path).map(Self::InPlace)
            }
            Target::File(target) => Replacement::new(target).map(Self::Replacement),
        }
    }

    fn file(&self) -> &File {
        match self {
            Self::InPlace(file) => file,
            Self::Replacement(replacement) => replacement.file(),
        }
    }
}

impl Output {
    /// Opens a path, or standard output for none or `-`.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let path = path.filter(|path| path.as_os_str() != "-");
        let name = path.map_or_else(|| "standard output".to_owned(), |path| path.display().to_string());
        let sink = path.map_or_else(|| descriptor::duplicate(STDOUT).map(Sink::InPlace), Sink::open);
        Ok(Self { sink: sink.with_context(|| format!("cannot write to {name}"))?, name })
    }

    /// As [`open`](Self::open), but refuses a name that promises something other than SVG.
    pub fn open_svg(path: &Path) -> Result<Self> {
        let suffix = suffix::of(path);
        let fits =
            ["svg", "xml", "htm", "html"].contains(&suffix.as_str()) || suffix::promise(&suffix).is_none();
        ensure!(fits, "pictures are SVG only, so {} should end in .svg", path.display());
        Self::open(Some(path))
    }

    pub fn is_terminal(&self) -> bool {
        self.sink.file().is_terminal()
    }

    /// Lets a job write the whole content. An [`io::Error`] from it counts as a failure to write.
    pub fn write_with(self, job: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let written = match job(&mut Patient(self.sink.file())) {
            Ok(()) => Ok(()),
            Err(error) => Err(error.downcast::<io::Error>()?),
        };
        let finished = match self.sink {
            Sink::Replacement(replacement) => written.and_then(|()| replacement.commit()),
            Sink::InPlace(file) => forgive_closed_pipe(written).and_then(|()| descriptor::close(file)),
        };
        finished.with_context(|| format!("cannot write to {}", self.name))
    }

    /// Writes the whole content.
    pub fn write(self, content: &str) -> Result<()> {
        self.write_with(|writer| Ok(writer.write_all(content.as_bytes())?))
    }
}
