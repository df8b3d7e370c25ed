//! What a cell of text suggests.

use lanefill_core_scalar::base::text::Number;
use unicode_normalization::UnicodeNormalization;

use crate::numeral::Kind;

/// Headings of a column that numbers the rows.
const INDEX_HEADINGS: &[&str] = &["#", "i", "idx", "index", "no", "nr", "row", "unnamed: 0"];
/// Headings of a column that names the rows, be it with numbers.
const NAME_HEADINGS: &[&str] = &["id", "name", "label", "item", "category"];
/// Headings, in the singular, of text that does not say which row is which.
const NOTE_HEADINGS: &[&str] = &["note", "comment", "remark", "unit", "source"];
/// What programs and people write where a number is missing.
const PLACEHOLDERS: &[&str] =
    &["na", "n/a", "n.a", "nan", "null", "none", "nil", "missing", "inf", "infinity"];
const NUMBERED_TITLES: &[&str] =
    &["table", "sheet", "column", "series", "figure", "version", "weights", "values"];
const TOTALS: &[&str] = &["total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "totale"];

/// A heading in lower case, without a unit in brackets or punctuation around it.
fn plain(cell: &str) -> String {
    let name = cell.split(['(', '[']).next().unwrap_or(cell);
    name.trim_matches([' ', '"', '\'', ':', '=', '.', '*', '-', '+']).to_lowercase()
}

/// Whether a heading or label is a parameter's name, in the singular or the plural.
pub fn names(cell: &str, parameter: &str) -> bool {
    plain(cell).trim_end_matches('s') == parameter.trim_end_matches('s')
}

pub fn heads_rows(cell: &str) -> bool {
    INDEX_HEADINGS.contains(&plain(cell).as_str()) || heads_names(cell)
}

pub fn heads_names(cell: &str) -> bool {
    NAME_HEADINGS.contains(&plain(cell).as_str())
}

pub fn heads_notes(cell: &str) -> bool {
    NOTE_HEADINGS.contains(&plain(cell).trim_end_matches('s'))
}

/// A label without letter case, spacing or quotes, or the signs that programs write for a space. A number or
/// an accent is spelled in one way.
pub fn folded(label: &str) -> String {
    if let Some(whole) = Number::parse(label).and_then(|number| number.whole) {
        return whole.to_string();
    }
    let has_letters = label.contains(char::is_alphabetic);
    let is_filler = |c: char| {
        c.is_whitespace() || matches!(c, '"' | '\'' | ':') || (has_letters && matches!(c, '_' | '.' | '-'))
    };
    // Through upper case, `ß` meets `ss`.
    label
        .nfkd()
        .filter(|&c| !is_filler(c))
        .flat_map(char::to_uppercase)
        .flat_map(char::to_lowercase)
        .collect()
}

/// A folded label, without a unit in brackets after it.
pub fn stem(label: &str) -> String {
    folded(label.split(['(', '[']).next().filter(|stem| !stem.is_empty()).unwrap_or(label))
}

pub fn is_total(cell: &str) -> bool {
    TOTALS.contains(&plain(cell).as_str())
}

/// Whether text that is no number may have been meant as one: `1.2.3`, `O.5`, `5 kg`, `about 5`, `n/a` or
/// `#DIV/0!`, but not `x1`, `Table 1` or `2024 weights`.
pub fn resembles_number(cell: &str) -> bool {
    let letters = || cell.chars().filter(|c| c.is_alphabetic());
    if !cell.contains(char::is_numeric) {
        let is_error_code = cell.starts_with('#') && (cell.ends_with(['!', '?']) || cell == "#N/A");
        let is_dash = !matches!(cell, "" | "#" | "%") && letters().next().is_none();
        return is_error_code || is_dash || PLACEHOLDERS.contains(&plain(cell).as_str());
    }
    if let Some((word, number)) = cell.split_once(' ').filter(|(_, number)| Kind::of(number).is_number()) {
        let is_year = number.parse().is_ok_and(|year: u32| (1900..2200).contains(&year));
        return !is_year && !NUMBERED_TITLES.contains(&plain(word).as_str());
    }
    let few_letters = letters().count() < 4;
    letters().all(|c| matches!(c, 'O' | 'o' | 'l' | 'I'))
        || (few_letters && (!cell.starts_with(char::is_alphabetic) || cell.contains(['.', ','])))
}
