//! Laws by their text, such as `gamma(2.5)` or `normal(mean=1, sd=2, method=polar)`.
//!
//! The command line, the C library and Python all take this text. In Rust, parse it straight to an
//! [`AnyLaw`](crate::AnyLaw), or to a [`LawSpec`] to look at its parameters first.
//!
//! ```
//! use lanefill::prelude::*;
//!
//! let law: AnyLaw = "gamma(2.5, scale=2)".parse()?;
//! let mut out = [0.0_f64; 100];
//! Generator::new(1).fill(&law, &mut out)?;
//! # Ok::<(), lanefill::Error>(())
//! ```
//!
//! Parameters come in the order of [`LawInfo::parameters`] or by name. Names take any letter case, and `_`
//! for `-`. Numbers may be written `1e9`, `1_000`, `2^61` or `inf`. A text has at most [`MAX_TEXT_BYTES`],
//! and its brackets nest at most [`MAX_NESTING`] deep.
//!
//! With the `files` feature, `LawSpec::parse_with_files` also takes a list or a matrix from a table file, as in
//! `discrete(weights=@table.csv)`. Plain parsing never reads a file.
//!
//! With the `models` feature, a law may be a Python function of one path: `model(@epidemic.py, beta=0.3)`.
//!
//! With the `any-per-element` feature, `LawInfo::per_element` gives a law of any name a parameter for each element.
//!
//! A program that builds laws from text compiles and links every law; one that names its laws by type, only those. The
//! `prebuilt-laws` feature compiles them once, in this crate, and not in each build of yours. `files` and
//! `any-per-element` turn it on.

mod bind;
pub(crate) mod catalogue;
#[cfg(feature = "files")]
mod files;
mod info;
mod listing;
#[cfg(feature = "models")]
mod model;
mod names;
#[cfg(feature = "any-per-element")]
mod per_element;
mod spec;
mod syntax;
mod values;

#[cfg(feature = "files")]
pub use files::{MAX_FILE_BYTES, MAX_FILE_CELLS, table_from_bytes};
pub use info::{LawInfo, MethodInfo, ParameterInfo};
#[cfg(feature = "any-per-element")]
pub use per_element::{AnyParam, AnyPerElement};
pub use spec::{LawSpec, Value};

use lanefill_core_scalar::base::kept::Kept;

use self::catalogue::ENTRIES;
use crate::{Error, ErrorKind};

/// The longest law text: 256 MiB, which holds ten million weights at full precision.
pub const MAX_TEXT_BYTES: usize = 1 << 28;

/// How deep round and square brackets may nest in a law's text.
pub const MAX_NESTING: usize = 40;

/// The whole catalogue. The laws that are not listed come last.
fn all_laws() -> &'static [LawInfo] {
    static LAWS: Kept<Vec<LawInfo>> = Kept::new();
    LAWS.get_or_make(|| ENTRIES.into_iter().enumerate().map(LawInfo::new).collect())
}

/// Every law that has a text form, except `model`, which is whatever its source says, and `saved-inversion`, whose
/// text only a program would write.
pub fn laws() -> &'static [LawInfo] {
    &all_laws()[..all_laws().partition_point(|law| law.entry.listed)]
}

/// The law of this name.
///
/// # Errors
/// If there is none. The message suggests the nearest name.
pub fn find(name: &str) -> Result<&'static LawInfo, Error> {
    let unlisted = &all_laws()[laws().len()..];
    names::choose("law", name, laws(), LawInfo::name)
        .or_else(|refusal| names::choose("law", name, unlisted, LawInfo::name).map_err(|_| refusal))
}

/// The refusal of `@file` for a parameter, where no file may be opened.
fn needs_files(name: &str) -> Error {
    Error::new(ErrorKind::File, format!("{name}=@file needs `LawSpec::parse_with_files`"))
}

fn text_error(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Text, message)
}
