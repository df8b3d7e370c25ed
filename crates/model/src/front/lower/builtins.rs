//! Python's built-in functions, apart from those in the prelude.

use super::arguments::Arguments;
use super::lowerer::{Lowered, Lowerer};
use super::operations::{ONE, ZERO, equal};
use super::value::{Class, Number, Value};
use crate::program::{Binary, Unary};
use crate::source::Kind;

/// Lowers a call of a function.
pub type Native = fn(&mut Lowerer<'_>, Arguments) -> Lowered<Value>;

/// The function of a full name.
pub fn find(name: &str) -> Option<Native> {
    Some(match name.strip_prefix("builtins.")? {
        "abs" => abs,
        "bool" => bool,
        "dict" => dict,
        "enumerate" => enumerate,
        "float" => float,
        "int" => int,
        "len" => len,
        "list" => |this, arguments| collect(this, arguments, Class::List),
        "max" => |this, arguments| extreme(this, arguments, Binary::Max),
        "min" => |this, arguments| extreme(this, arguments, Binary::Min),
        "range" => range,
        "reversed" => reversed,
        "round" => round,
        "tuple" => |this, arguments| collect(this, arguments, Class::Tuple),
        "zip" => zip,
        _ => return None,
    })
}

impl Lowerer<'_> {
    /// Python's `min` or `max` of two numbers.
    pub fn extreme(&mut self, function: Binary, a: Number, b: Number) -> Number {
        // An infinite bound is never chosen, and so leaves a whole number whole.
        if b.is(if function == Binary::Min { f64::INFINITY } else { f64::NEG_INFINITY }) {
            return a;
        }
        match (a.constant(), b.constant()) {
            (Some(x), Some(y)) => {
                if function.apply(x, y).to_bits() == x.to_bits() {
                    a
                } else {
                    b
                }
            }
            _ => self.binary(function, a, b).with_numpy(a.is_numpy && b.is_numpy),
        }
    }
}

fn abs(this: &mut Lowerer<'_>, arguments: Arguments) -> Lowered<Value> {
    let [x] = this.bind(arguments, ["x"], 1)?;
    if let Value::Array(_) = x {
        return this.map(&[x], &mut |this, x| Ok(this.magnitude(x[0])));
    }
    let x = this.number(&x)?;
    Ok(this.magnitude(x).with_kind(x.kind.max(Kind::Integer)).into())
}

fn bool(this: &mut Lowerer<'_>, arguments: Arguments) -> Lowered<Value> {
    let [x] = this.bind(arguments, ["x"], 1)?;
    let holds = this.truth(&x)?;
    Ok(this.flag(holds).into())
}

fn float(this: &mut Lowerer<'_>, arguments: Arguments) -> Lowered<Value> {
    let [x] = this.bind(arguments, ["x"], 1)?;
    if let Some(value) = this.as_text(&x).and_then(|text| text.trim().parse().ok()) {
        return Ok(this.named_number(Number::float(value)));
    }
    Ok(this.number(&x)?.with_kind(Kind::Float).with_numpy(false).into())
}

fn int(this: &mut Lowerer<'_>, arguments: Arguments) -> Lowered<Value> {
    let [x] = this.bind(arguments, ["x"], 1)?;
    let x = this.number(&x)?;
    this.rounded(Unary::Truncate, x).map(Value::Number)
}

fn round(this: &mut Lowerer<'_>, arguments: Arguments) -> Lowered<Value> {
    let [number, digits] = this.bind(arguments, ["number", "ndigits"], 1)?;
    let x = this.number(&number)?;
    if digits.is_none() {
        return this.rounded(Unary::Round, x).map(Value::Number);
    }
    this.fixed(&digits, "the number of digits")?;
    this.call_prelude(if x.is_numpy { "numpy.round" } else { "round_to_digits" }, [x.into(), digits])
}

fn len(this: &mut Lowerer<'_>, arguments: Arguments) -> Lowered<Value> {
    let [items] = this.bind(arguments, ["items"], 1)?;
    let items = this.present(items)?;
    this.length(&items).map(Value::Number)
}

fn collect(this: &mut Lowerer<'_>, arguments: Arguments, class: Class) -> Lowered<Value> {
    let [items] = this.bind(arguments, ["items"], 0)?;
    let items = if items.is_none() { Vec::new() } else { this.all_items(&items)? };
    Ok(this.new_object(class, items))
}

fn dict(this: &mut Lowerer<'_>, mut arguments: Arguments) -> Lowered<Value> {
    let keywords = std::mem::take(&mut arguments.keywords);
    let [items] = this.bind(arguments, ["items"], 0)?;
    let mut entries = Vec::new();
    if let Some(Class::Dictionary(_)) = this.class_of(&items) {
        entries = this.entries(&items)?;
    } else if !items.is_none() {
        for pair in this.all_items(&items)? {
            let pair = Arguments::of(this.all_items(&pair)?);
            entries.push(this.bind(pair, ["key", "value"], 2)?.into());
        }
    }
    entries.extend(keywords.into_iter().map(|(name, value)| (this.text(&name), value)));
    this.dictionary(entries)
}

fn extreme(this: &mut Lowerer<'_>, mut arguments: Arguments, function: Binary) -> Lowered<Value> {
    if arguments.positional.len() > 1 && arguments.keywords.is_empty() {
        let numbers = arguments.positional.iter().map(|own| this.number(own)).collect::<Lowered<Vec<_>>>()?;
        return Ok(numbers[1..].iter().fold(numbers[0], |a, &b| this.extreme(function, a, b)).into());
    }
    if arguments.positional.len() > 1 {
        arguments.positional = vec![this.tuple(arguments.positional)];
    }
    let default = arguments.take("default");
    let [items, key] = this.bind(arguments, ["items", "key"], 1)?;
    let items = this.present(items)?;
    match default {
        Some(default) if this.fixed_length(&items)? == 0 => Ok(default),
        _ => this.call_prelude("extreme", [items, key, Number::flag(function == Binary::Min).into()]),
    }
}

fn range(this: &mut Lowerer<'_>, arguments: Arguments) -> Lowered<Value> {
    let [first, second, step] = this.bind(arguments, ["start", "stop", "step"], 1)?;
    let first = this.whole(&first)?;
    let step = if step.is_none() { ONE } else { this.whole(&step)? };
    if second.is_none() {
        return this.range(ZERO, first, step);
    }
    let stop = this.whole(&second)?;
    this.range(first, stop, step)
}

fn enumerate(this: &mut Lowerer<'_>, arguments: Arguments) -> Lowered<Value> {
    let [items, start] = this.bind(arguments, ["iterable", "start"], 1)?;
    let start = if start.is_none() { ZERO } else { this.whole(&start)? };
    let parts = vec![this.present(items)?, start.into()];
    Ok(this.new_object(Class::Enumerate, parts))
}

fn reversed(this: &mut Lowerer<'_>, arguments: Arguments) -> Lowered<Value> {
    let [items] = this.bind(arguments, ["sequence"], 1)?;
    let parts = vec![this.present(items)?];
    Ok(this.new_object(Class::Reversed, parts))
}

fn zip(this: &mut Lowerer<'_>, mut arguments: Arguments) -> Lowered<Value> {
    let parts = std::mem::take(&mut arguments.positional).into_iter().map(|part| this.present(part));
    let parts = parts.collect::<Lowered<Vec<_>>>()?;
    let [strict] = this.bind(arguments, ["strict"], 0)?;
    if this.option(&strict)? {
        for pair in parts.windows(2) {
            let lengths = [this.length(&pair[0])?, this.length(&pair[1])?];
            this.check(equal(lengths[0], lengths[1]), "zip has lengths of {} and {}", &lengths)?;
        }
    }
    Ok(this.new_object(Class::Zip, parts))
}
