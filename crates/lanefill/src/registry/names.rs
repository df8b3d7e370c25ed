//! Matching the names that people type.

use lanefill_core_scalar::base::text::excerpt;

use super::text_error;
use crate::Error;

/// The most names that an error lists.
const MOST_LISTED: usize = 30;

/// What other libraries call some of our laws and parameters. These only steer a suggestion.
const ELSEWHERE: &[(&str, &str)] = &[
    ("gaussian", "normal"),
    ("gauss", "normal"),
    ("t", "student-t"),
    ("standard-t", "student-t"),
    ("chi2", "chi-square"),
    ("wald", "inverse-gaussian"),
    ("categorical", "discrete"),
    ("choice", "discrete"),
    ("randint", "integers"),
    ("mvn", "multivariate-normal"),
    ("loc", "mean"),
    ("mu", "mean"),
    ("lam", "mean"),
    ("lambda", "mean"),
    ("lambda", "rate"),
    ("scale", "sd"),
    ("sigma", "sd"),
    ("std", "sd"),
    ("sd", "sigma"),
];

/// The option that a typed name means. `what` says what the options are, for the error.
pub fn choose<'a, T>(
    what: &str,
    typed: &str,
    options: &'a [T],
    name: impl Fn(&T) -> &'static str,
) -> Result<&'a T, Error> {
    let typed = excerpt(typed.trim());
    let plain = typed.to_ascii_lowercase().replace('_', "-");
    if let Some(found) = options.iter().find(|option| name(option) == plain) {
        return Ok(found);
    }
    let names: Vec<&str> = options.iter().map(name).collect();
    let advice = match nearest(&plain, &names) {
        Some(name) => format!("did you mean `{name}`?"),
        None if names.is_empty() => "there are none".to_owned(),
        None if names.len() > MOST_LISTED => {
            format!("choose from {}, and {} more", names[..MOST_LISTED].join(", "), names.len() - MOST_LISTED)
        }
        None => format!("choose from {}", names.join(", ")),
    };
    Err(text_error(format!("unknown {what} `{typed}`; {advice}")))
}

fn nearest<'a>(typed: &str, names: &[&'a str]) -> Option<&'a str> {
    let names = || names.iter().copied();
    let distance = |name: &&str| strsim::osa_distance(typed, name);
    names()
        .find(|&name| ELSEWHERE.contains(&(typed, name)))
        .or_else(|| names().min_by_key(distance).filter(|name| distance(name) <= (typed.len() + 1) / 3))
        .or_else(|| names().find(|name| typed.len() >= 3 && name.starts_with(typed)))
}
