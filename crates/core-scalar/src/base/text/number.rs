//! Numbers as people write them.

use std::borrow::Cow;

/// A number, and the integer that it is exactly, if any.
#[derive(Clone, Copy, Debug)]
pub struct Number {
    /// The nearest double.
    pub real: f64,
    /// The integer, if it is one and fits.
    pub whole: Option<i128>,
}

impl Number {
    /// Reads `-12`, `2.5e-3`, `1_000`, `2^61`, `inf` or `nan`. A number too large for a double is no number.
    pub fn parse(text: &str) -> Option<Self> {
        let text = if text.contains('_') { Cow::Owned(without_separators(text)?) } else { text.into() };
        if let Some((base, exponent)) = text.split_once('^') {
            return Self::power(base, exponent.parse().ok()?);
        }
        let real: f64 = text.parse().ok()?;
        if real.is_infinite() && text.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        Some(Self { real, whole: if real.fract() == 0.0 { exact_integer(&text) } else { None } })
    }

    /// The integer, if it is one that `T` holds.
    pub fn integer<T: TryFrom<i128>>(self) -> Option<T> {
        self.whole?.try_into().ok()
    }

    /// A whole base to a whole power. A leading minus negates the result.
    fn power(base: &str, exponent: i32) -> Option<Self> {
        let (sign, base) = base.strip_prefix('-').map_or((1, base), |base| (-1, base));
        let size = i128::from(base.parse::<u64>().ok()?).checked_pow(exponent.unsigned_abs())?;
        let signed = sign * size;
        if exponent >= 0 {
            return Some(Self { real: signed as f64, whole: Some(signed) });
        }
        (size > 0).then(|| Self { real: 1.0 / signed as f64, whole: None })
    }
}

/// Drops each `_`, which must stand between two digits.
fn without_separators(text: &str) -> Option<String> {
    let is_digit = |i: usize| text.as_bytes().get(i).is_some_and(u8::is_ascii_digit);
    let sound = text.match_indices('_').all(|(i, _)| is_digit(i.wrapping_sub(1)) && is_digit(i + 1));
    sound.then(|| text.replace('_', ""))
}

/// The value of a decimal that is a whole number, from its digits: a double would round it past 2^53.
fn exact_integer(text: &str) -> Option<i128> {
    if let Ok(whole) = text.parse() {
        return Some(whole);
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (units, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let digits: i128 = format!("{units}{fraction}0").parse().ok()?;
    let shift = exponent.parse::<i64>().ok()?.checked_sub(fraction.len() as i64 + 1)?;
    let scale = 10i128.checked_pow(shift.unsigned_abs().try_into().ok()?)?;
    if shift >= 0 { digits.checked_mul(scale) } else { (digits % scale == 0).then_some(digits / scale) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_are_exact_in_every_spelling() {
        let whole = |text| Number::parse(text).unwrap().whole;
        assert_eq!(whole("9007199254740993"), Some(9_007_199_254_740_993));
        assert_eq!(whole("9.007199254740993e15"), Some(9_007_199_254_740_993));
        assert_eq!(whole("-2^63"), Some(i64::MIN.into()));
        assert_eq!(whole("2^63"), Some(1 << 63));
        assert_eq!(whole("18446744073709551615"), Some(u64::MAX.into()));
        assert_eq!(whole("1.8446744073709551615e19"), Some(u64::MAX.into()));
        assert_eq!(whole("1_000"), Some(1000));
        assert_eq!(whole("1500e-2"), Some(15));
        assert_eq!(whole("-.0"), Some(0));
        for text in ["1e39", "9007199254740993.5", "1e-400", "0.5", "inf", "nan", "2^-1"] {
            assert_eq!(whole(text), None, "{text}");
        }
    }

    #[test]
    fn malformed_numbers_are_none() {
        for text in ["", "_1", "1__0", "1_", "1e999", "0^-1", "2^", "2^200", "1.5^2", "0x10", "--1"] {
            assert!(Number::parse(text).is_none(), "{text}");
        }
    }
}
