//! Reading a law's parameters by name.

use lanefill::registry::{LawSpec, Value};

/// A law's numeric parameters, in order. Lists are left out.
pub fn numbers(spec: &LawSpec) -> Vec<f64> {
    let number = |(_, value): (_, &Value)| match *value {
        Value::Real(x) => Some(x),
        Value::Integer(n) => Some(n as f64),
        Value::Unsigned(n) => Some(n as f64),
        _ => None,
    };
    spec.parameters().filter_map(number).collect()
}

/// A whole parameter; 0 if there is none.
pub fn integer(spec: &LawSpec, name: &str) -> i64 {
    if let Some(&Value::Integer(n)) = spec.get(name) { n } else { 0 }
}

/// A list of numbers; empty if there is none.
pub fn list(spec: &LawSpec, name: &str) -> Vec<f64> {
    match spec.get(name) {
        Some(Value::Reals(list)) => list.clone(),
        Some(Value::Integers(list)) => list.iter().map(|&n| n as f64).collect(),
        _ => Vec::new(),
    }
}

/// A parameter that is a law.
pub fn inner<'a>(spec: &'a LawSpec, name: &str) -> Result<&'a LawSpec, String> {
    spec.get(name).and_then(|value| value.laws().first()).ok_or_else(|| format!("{name} must be a law"))
}
