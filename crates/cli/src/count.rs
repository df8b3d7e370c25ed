//! Whole numbers as people write them on a command line.

/// Reads `1000`, `1_000`, `1e3`, `2.5e6` or `2^20`, exactly.
pub fn parse(text: &str) -> Result<u64, String> {
    let value = without_separators(text).and_then(|text| match text.split_once('^') {
        Some((base, exponent)) => digits(base)?.checked_pow(digits(exponent)?.try_into().ok()?),
        None => decimal(&text),
    });
    let value = value.and_then(|value| value.try_into().ok());
    value.ok_or_else(|| "expected a whole number from 0 to 2^64 - 1, such as 1000, 1_000 or 1e3".to_owned())
}

/// A parser like [`parse`] for the numbers from `low` to `high`.
pub fn between<T: TryFrom<u64>>(low: u64, high: u64) -> impl Fn(&str) -> Result<T, String> + Clone {
    move |text| {
        let value = parse(text).ok().filter(|value| (low..=high).contains(value));
        let value = value.and_then(|value| value.try_into().ok());
        value.ok_or_else(|| format!("expected a whole number from {low} to {high}"))
    }
}

/// A number with commas between its thousands.
pub fn grouped(count: u64) -> String {
    indicatif::HumanCount(count).to_string()
}

/// Drops each `_`, which must stand between two digits.
fn without_separators(text: &str) -> Option<String> {
    let is_digit = |i: usize| text.as_bytes().get(i).is_some_and(u8::is_ascii_digit);
    let sound = text.match_indices('_').all(|(i, _)| is_digit(i.wrapping_sub(1)) && is_digit(i + 1));
    sound.then(|| text.replace('_', ""))
}

fn digits(text: &str) -> Option<u128> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

/// Works on the digits, since a double would round them past 2^53.
fn decimal(text: &str) -> Option<u128> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (units, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let shift = exponent.parse::<u32>().ok()?.checked_sub(fraction.len().try_into().ok()?)?;
    digits(&format!("{units}{fraction}"))?.checked_mul(10u128.checked_pow(shift)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_exact() {
        for (text, value) in [
            ("0", 0),
            ("1_000", 1000),
            ("1e9", 1_000_000_000),
            ("1E+06", 1_000_000),
            ("2.50e1", 25),
            ("7.0", 7),
            ("2^20", 1 << 20),
            ("9.007199254740993e15", (1 << 53) + 1),
            ("18446744073709551615", u64::MAX),
        ] {
            assert_eq!(parse(text), Ok(value), "{text}");
        }
    }

    #[test]
    fn anything_else_is_refused() {
        let texts =
            ["", ".", "-1", "1.5", "1e-1", "1e", "e3", "_1", "1__0", "1,000", "2^64", "1e20", "1e999", "nan"];
        for text in texts {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
