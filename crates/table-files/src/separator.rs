//! Which character separates the cells.

use lanefill_core_scalar::Error;
use lanefill_core_scalar::base::text::excerpt;

use crate::numeral::Kind;
use crate::{refusal_at, words};

/// In order of preference. A file of one column has none of them, and gets the first.
const SIGNS: [u8; 4] = *b"\t;|,";

/// The separator that a spreadsheet's `sep=;` line declares.
pub fn declared(line: &str) -> Option<u8> {
    match line.trim_matches('"').strip_prefix("sep=")?.as_bytes() {
        &[sign] if SIGNS.contains(&sign) || sign == b' ' => Some(sign),
        _ => None,
    }
}

/// The separator under which the start of a file has the most numbers.
pub fn detect(sample: &str, name: &str, is_matrix: bool) -> Result<u8, Error> {
    let sample = sample.replace("\r\n", "\n");
    let lines: Vec<(usize, &str)> = (1..)
        .zip(sample.split(['\n', '\r']))
        .filter(|(_, line)| !line.trim().is_empty() && !line.trim_start().starts_with("# "))
        .collect();
    if let Some(sign) = lines.first().and_then(|(_, line)| declared(line)) {
        return Ok(sign);
    }
    let numbers = |sign| lines.iter().map(|(_, line)| Split::of(line, sign).numbers).sum::<usize>();
    let sign = SIGNS.into_iter().rev().max_by_key(|&sign| numbers(sign)).unwrap_or(b'\t');

    // Titles and labels have spaces too, so spaces must do better on most lines.
    let scores = lines.iter().map(|(_, line)| [b' ', sign].map(|sign| Split::of(line, sign).score()));
    let votes =
        scores.filter(|scores| scores != &[None; 2]).map(|[spaces, own]| if spaces > own { 1 } else { -1 });
    let sign = if votes.sum::<i64>() > 0 { b' ' } else { sign };

    if is_matrix || !matches!(sign, b',' | b' ') { Ok(sign) } else { confirm(&lines, sign, name) }
}

/// Commas and spaces also stand inside numbers: lines such as `1,5` may be two columns or one.
fn confirm(lines: &[(usize, &str)], sign: u8, name: &str) -> Result<u8, Error> {
    let start = lines.iter().take_while(|(_, line)| Split::of(line, sign).numbers == 0).count();
    let (header, body) = (lines[..start].last().map(|&(_, line)| line.trim()), &lines[start..]);
    let splits = |line: &str| cells(line, sign).count() > 1;
    let Some(&(number, example)) = body.iter().find(|(_, line)| splits(line)) else { return Ok(sign) };
    if body.len() < 2 || header.is_some_and(|line| splits(line) && !words::names(line, name)) {
        return Ok(sign);
    }
    let all = |test: &dyn Fn(&str) -> bool| body.iter().all(|(_, line)| test(line.trim()));
    if all(&|line| Kind::of(line).is_number()) {
        let is_one_column = header.is_some_and(|line| words::names(line, name))
            || !all(&splits)
            || all(&|line| line.starts_with("0,"));
        if is_one_column {
            return Ok(b'\t');
        }
    } else if sign == b' ' || !all(&|line| line.rsplit_once(' ').is_some_and(|(_, end)| is_one_number(end))) {
        return Ok(sign);
    }
    let (example, sign) = (excerpt(example.trim()), if sign == b',' { "comma" } else { "space" });
    Err(refusal_at(
        number,
        format_args!(
            "the {sign} in `{example}` may separate two cells or be part of a number; \
             add a header line that names each column, one of them `{name}`"
        ),
    ))
}

fn is_one_number(text: &str) -> bool {
    text.contains(',') && Kind::of(text).is_number()
}

/// A line's cells, roughly: enough to compare separators.
fn cells(line: &str, sign: u8) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let ends = move |c| {
        quoted ^= c == '"';
        !quoted && (c == char::from(sign) || (c, sign) == ('\t', b' '))
    };
    line.split(ends)
        .map(|cell| cell.trim().trim_matches('"').trim())
        .filter(move |cell| sign != b' ' || !cell.is_empty())
}

/// What a separator makes of a line.
struct Split {
    numbers: usize,
    texts: usize,
}

impl Split {
    fn of(line: &str, sign: u8) -> Self {
        let mut split = Self { numbers: 0, texts: 0 };
        for cell in cells(line, sign) {
            match Kind::of(cell) {
                Kind::Empty => {}
                Kind::Text => split.texts += 1,
                // Whether a whole line such as `1 234` is one number is for `confirm` to say.
                _ if cell == line.trim() && cell.contains([' ', ',']) && !cell.ends_with('%') => {
                    split.texts += 1
                }
                _ => split.numbers += 1,
            }
        }
        split
    }

    fn score(self) -> Option<isize> {
        (self.numbers > 0).then(|| self.numbers as isize - self.texts as isize)
    }
}
