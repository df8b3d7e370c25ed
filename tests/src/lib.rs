//! What the tests share.

pub mod answers;

use lanefill::registry::LawSpec;

/// The lines of a data file, less comments and blanks.
fn data_lines(file: &str) -> impl Iterator<Item = &str> {
    file.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The texts of `laws.txt`.
pub fn grid() -> Vec<&'static str> {
    data_lines(include_str!("../laws.txt")).collect()
}

/// The parameters of a text that must be sound.
pub fn spec(text: &str) -> LawSpec {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The law of a text that must be sound.
pub fn law(text: &str) -> lanefill::AnyLaw {
    spec(text).build().unwrap_or_else(|error| panic!("{text}: {error}"))
}
