//! The text of a model, as in `model(@epidemic.py, beta=0.3)`.
//!
//! Its source comes first, from a file or in quotes. Then come `function`, `max_steps` and the function's own
//! parameters, all by name. It displays with its source and its tables written out, so that it needs no file.

use std::fmt;
use std::path::Path;

use lanefill_core_scalar::base::interrupt;
use lanefill_core_scalar::base::text::{Number, excerpt};
use lanefill_model::source::Outside;
use lanefill_table_files::Numbers;

use super::syntax::{Scanner, quoted};
use super::{LawSpec, needs_files, text_error};
use crate::model::{Argument, Model, file};
use crate::{AnyLaw, Error};

/// Reads a law that is a parameter's value.
pub type ReadLaw<'a> = dyn FnMut(&mut Scanner<'_>) -> Result<LawSpec, Error> + 'a;

/// All that the brackets of `model` hold.
#[derive(Clone, Debug, Default)]
pub struct ModelText {
    /// What messages call the source.
    file: String,
    source: String,
    function: Option<String>,
    max_steps: Option<u64>,
    parameters: Vec<(String, Given)>,
    /// The laws among the parameters.
    pub(super) laws: Vec<LawSpec>,
}

/// The value of one of the function's parameters.
#[derive(Clone, Debug, PartialEq)]
enum Given {
    None,
    Truth(bool),
    Integer(i64),
    Real(f64),
    Text(String),
    Integers(Vec<i64>),
    Reals(Vec<f64>),
    IntegerRows(Vec<Vec<i64>>),
    RealRows(Vec<Vec<f64>>),
    /// The one at this index of [`ModelText::laws`].
    Law(usize),
}

/// The state of reading one model's text.
struct Reader<'a, 'b> {
    text: ModelText,
    may_open_files: bool,
    read_law: &'a mut ReadLaw<'b>,
}

impl ModelText {
    /// Reads from just after the name `model` to past its closing bracket.
    pub(super) fn read(
        scanner: &mut Scanner<'_>,
        may_open_files: bool,
        read_law: &mut ReadLaw<'_>,
    ) -> Result<Self, Error> {
        let mut reader = Reader { text: Self::default(), may_open_files, read_law };
        let mut has_source = false;
        if scanner.eat('(') {
            scanner.items(')', |scanner| match std::mem::replace(&mut has_source, true) {
                false => reader.source(scanner),
                true => reader.named(scanner),
            })?;
        }
        if !has_source {
            return Err(text_error("model needs its source, as in `model(@epidemic.py)`"));
        }
        Ok(reader.text)
    }

    /// The law, ready to sample.
    pub(super) fn build(&self) -> Result<AnyLaw, Error> {
        let mut model = Model::of_text(&self.file, &self.source, self.function.as_deref())?;
        if let Some(limit) = self.max_steps {
            model = model.max_steps(limit)?;
        }
        for (name, value) in &self.parameters {
            model = model.given(name, self.argument(value).map_err(|error| error.within(name))?)?;
        }
        model.try_into()
    }

    fn argument(&self, value: &Given) -> Result<Argument, Error> {
        Ok(match value {
            Given::None => Outside::None.into(),
            &Given::Truth(truth) => truth.into(),
            &Given::Integer(number) => number.into(),
            &Given::Real(number) => number.into(),
            Given::Text(text) => text.as_str().into(),
            Given::Integers(list) => list.as_slice().into(),
            Given::Reals(list) => list.as_slice().into(),
            Given::IntegerRows(rows) => rows.as_slice().into(),
            Given::RealRows(rows) => rows.as_slice().into(),
            &Given::Law(index) => {
                let spec = &self.laws[index];
                Argument::of_law(spec.build()?, spec.info.is_vector(), spec.info.is_matrix())
            }
        })
    }
}

impl Reader<'_, '_> {
    /// The path after `@`, if that comes next.
    fn path<'a>(&self, scanner: &mut Scanner<'a>, name: &str) -> Result<Option<&'a str>, Error> {
        if !scanner.eat('@') {
            return Ok(None);
        }
        if !self.may_open_files {
            return Err(needs_files(name));
        }
        scanner.path().map(Some)
    }

    fn source(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Error> {
        let start = *scanner;
        let refusal = || start.expected("the model's source first, as in `model(@epidemic.py)`");
        if scanner.keyword().is_some_and(|name| name != "source") {
            return Err(refusal());
        }
        if let Some(path) = self.path(scanner, "source")?.map(Path::new) {
            self.text.file = file::shown(path);
            self.text.source = file::read(path)?;
        } else {
            self.text.file = file::NO_FILE.to_owned();
            self.text.source = scanner.string()?.ok_or_else(refusal)?;
        }
        Ok(())
    }

    fn named(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Error> {
        const MAX_PARAMETERS: usize = 10_000;
        let start = *scanner;
        let name = scanner.keyword().ok_or_else(|| start.expected("`name=value` after a model's source"))?;
        let is_repeated = match name {
            "function" => self.text.function.replace(function_name(scanner)?).is_some(),
            "max_steps" => self.text.max_steps.replace(step_limit(scanner)?).is_some(),
            _ => {
                let is_repeated = self.text.parameters.iter().any(|(other, _)| other == name);
                let value = self.value(scanner, name)?;
                self.text.parameters.push((name.to_owned(), value));
                is_repeated
            }
        };
        if is_repeated {
            return Err(start.error(format_args!("{} is given twice", excerpt(name))));
        }
        if self.text.parameters.len() > MAX_PARAMETERS {
            return Err(start.error(format_args!("a model may be given at most {MAX_PARAMETERS} parameters")));
        }
        Ok(())
    }

    fn value(&mut self, scanner: &mut Scanner<'_>, name: &str) -> Result<Given, Error> {
        let shown = &excerpt(name);
        if let Some(path) = self.path(scanner, shown)? {
            return Ok(match lanefill_table_files::read_array(name, path)? {
                Numbers::Reals(list) => Given::Reals(list),
                Numbers::Integers(list) => Given::Integers(list),
                Numbers::Matrix(rows) => Given::RealRows(rows),
            });
        }
        if let Some(text) = scanner.string()? {
            return Ok(Given::Text(text));
        }
        let start = *scanner;
        if scanner.eat('[') {
            return array(scanner, shown);
        }
        let word = scanner.word();
        Ok(match word {
            "None" | "none" => Given::None,
            "True" | "true" => Given::Truth(true),
            "False" | "false" => Given::Truth(false),
            _ if Number::parse(word).is_some() => {
                *scanner = start;
                let (real, integer) = number(scanner, shown)?;
                integer.map_or(Given::Real(real), Given::Integer)
            }
            _ if !word.is_empty() && (scanner.eat('(') || super::find(word).is_ok()) => {
                *scanner = start;
                self.text.laws.push((self.read_law)(scanner).map_err(|error| error.within(shown))?);
                Given::Law(self.text.laws.len() - 1)
            }
            _ => {
                let kinds = "a number, true, false, a list, a law, @file or a string in quotes";
                return Err(start.expected(format_args!("{kinds} for {shown}")));
            }
        })
    }
}

fn function_name(scanner: &mut Scanner<'_>) -> Result<String, Error> {
    let start = *scanner;
    let name = scanner.string()?.unwrap_or_else(|| scanner.word().to_owned());
    if name.is_empty() { Err(start.expected("a function's name")) } else { Ok(name) }
}

fn step_limit(scanner: &mut Scanner<'_>) -> Result<u64, Error> {
    let start = *scanner;
    let limit = Number::parse(scanner.word()).and_then(Number::integer);
    limit.ok_or_else(|| start.expected("a whole number from 1 to 2^64 - 1 for max_steps"))
}

/// A number, and the same as an integer if Python would read it as one: `2`, but not `2.0` or `2e0`.
fn number(scanner: &mut Scanner<'_>, name: &str) -> Result<(f64, Option<i64>), Error> {
    let start = *scanner;
    let word = scanner.word();
    let number = Number::parse(word).ok_or_else(|| start.expected(format_args!("a number for {name}")))?;
    let is_integer = number.real.is_finite() && number.real.fract() == 0.0 && !word.contains(['.', 'e', 'E']);
    // One beyond an `i64` is refused later, with all that are beyond 2^53.
    Ok((number.real, is_integer.then(|| number.integer().unwrap_or(i64::MAX))))
}

/// A list or a list of rows, from just inside its opening bracket. It has integers if all its numbers are.
fn array(scanner: &mut Scanner<'_>, name: &str) -> Result<Given, Error> {
    let list = |scanner: &mut Scanner<'_>| {
        let mut items = Vec::new();
        let mut read = |scanner: &mut Scanner<'_>| {
            interrupt::poll_at_step(items.len());
            number(scanner, name).map(|item| items.push(item))
        };
        scanner.items(']', &mut read).map(|()| items)
    };
    let reals = |row: &Vec<(f64, Option<i64>)>| row.iter().map(|item| item.0).collect();
    let integers = |row: &Vec<(f64, Option<i64>)>| -> Option<Vec<i64>> {
        row.iter().map(|item| item.1).collect::<Option<_>>().filter(|_| !row.is_empty())
    };
    if !{ *scanner }.eat('[') {
        let items = list(scanner)?;
        return Ok(integers(&items).map_or_else(|| Given::Reals(reals(&items)), Given::Integers));
    }
    let mut rows = Vec::new();
    scanner.items(']', |scanner| match scanner.eat('[') {
        true => list(scanner).map(|row| rows.push(row)),
        false => Err(scanner.expected(format_args!("a row in square brackets for {name}"))),
    })?;
    let integer_rows: Option<_> = rows.iter().map(integers).collect();
    Ok(integer_rows.map_or_else(|| Given::RealRows(rows.iter().map(reals).collect()), Given::IntegerRows))
}

/// Two texts are equal if they give the same law, wherever their sources came from.
impl PartialEq for ModelText {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
            && self.function == other.function
            && self.max_steps == other.max_steps
            && self.parameters == other.parameters
            && self.laws == other.laws
    }
}

impl fmt::Display for ModelText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&quoted(&self.source))?;
        if let Some(function) = &self.function {
            write!(f, ", function={}", quoted(function))?;
        }
        if let Some(limit) = self.max_steps {
            write!(f, ", max_steps={limit}")?;
        }
        for (name, value) in &self.parameters {
            write!(f, ", {name}=")?;
            // The debug form of a real number has a point or an exponent, so it reads back as one.
            match value {
                Given::None => f.write_str("none"),
                Given::Truth(truth) => write!(f, "{truth}"),
                Given::Integer(number) => write!(f, "{number}"),
                Given::Real(number) => write!(f, "{number:?}"),
                Given::Text(text) => f.write_str(&quoted(text)),
                Given::Integers(list) => write!(f, "{list:?}"),
                Given::Reals(list) => write!(f, "{list:?}"),
                Given::IntegerRows(rows) => write!(f, "{rows:?}"),
                Given::RealRows(rows) => write!(f, "{rows:?}"),
                &Given::Law(index) => write!(f, "{}", self.laws[index]),
            }?;
        }
        Ok(())
    }
}
