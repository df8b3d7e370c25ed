//! What one cell says as a number, under either decimal mark.

use lanefill_core_scalar::base::text::Number;

/// The sign between a number's units and its fraction. The other of the two may group thousands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

/// What a cell holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Empty,
    Text,
    /// A number with neither mark, such as `12`.
    Bare,
    /// A number under this mark alone, such as `0.5`.
    Only(Mark),
    /// A different number under each mark, such as `1.234`.
    Either,
}

impl Kind {
    pub fn of(cell: &str) -> Self {
        if cell.is_empty() {
            return Self::Empty;
        }
        let reads = |mark| parse(cell, mark).is_some();
        if !cell.bytes().any(|byte| matches!(byte, b'.' | b',')) {
            return if reads(Mark::Point) { Self::Bare } else { Self::Text };
        }
        match (reads(Mark::Point), reads(Mark::Comma)) {
            (true, true) => Self::Either,
            (true, false) => Self::Only(Mark::Point),
            (false, true) => Self::Only(Mark::Comma),
            (false, false) => Self::Text,
        }
    }

    pub fn is_number(self) -> bool {
        !matches!(self, Self::Empty | Self::Text)
    }
}

/// A finite number as a law's text has it, or with grouped thousands, a typeset minus or a percent sign.
pub fn parse(cell: &str, mark: Mark) -> Option<Number> {
    let is_plain =
        |byte: u8| byte.is_ascii_digit() || matches!(byte, b'e' | b'E' | b'-' | b'+' | b'_' | b'^');
    let number = if cell.bytes().all(|byte| is_plain(byte) || (byte, mark) == (b'.', Mark::Point)) {
        Number::parse(cell)
    } else {
        Number::parse(&plain(cell, mark)?)
    };
    number.filter(|number| number.real.is_finite())
}

/// The cell as a law's text would have it.
fn plain(cell: &str, mark: Mark) -> Option<String> {
    let (decimal, thousands) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    let (cell, percent) = cell.strip_suffix('%').map_or((cell, false), |rest| (rest.trim_end(), true));
    let (sign, size) = match cell.strip_prefix(['-', '\u{2212}', '\u{2013}']) {
        Some(size) => ("-", size),
        None => ("", cell.strip_prefix('+').unwrap_or(cell)),
    };
    if !size.starts_with(|c: char| c.is_ascii_digit() || (c, mark) == ('.', Mark::Point)) {
        return None;
    }
    let (units, fraction) = size.split_once(decimal).map_or((size, None), |(a, b)| (a, Some(b)));
    let groups =
        |c| c == thousands || matches!(c, ' ' | '\'' | '\u{2019}' | '\u{a0}' | '\u{2009}' | '\u{202f}');
    let mut text = sign.to_owned();
    match units.chars().find(|&c| groups(c)) {
        Some(between) if is_grouped(units, between) => text.extend(units.split(between)),
        Some(_) => return None,
        None => text += units,
    }
    if let Some(fraction) = fraction {
        // A comma with nothing after it is punctuation.
        if fraction.is_empty() && mark == Mark::Comma {
            return None;
        }
        text.extend([".", fraction]);
    }
    // An exponent, unlike a division, rounds once: 0.7% is exactly what 0.007 is.
    Some(if percent { text + "e-2" } else { text })
}

/// Whether digits are grouped in threes, or in twos before the last three, as in India.
fn is_grouped(units: &str, between: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = units.split(between);
    let (Some(first), Some(last)) = (groups.next(), groups.next_back()) else { return false };
    let fits = |len| (1..=len).contains(&first.len()) && groups.clone().all(|group| group.len() == len);
    last.len() == 3 && !first.starts_with('0') && (fits(3) || fits(2)) && units.split(between).all(is_digits)
}
