//! Reading a law's text into its parameters.

use std::collections::BTreeMap;

use lanefill_core_scalar::base::interrupt;
use lanefill_core_scalar::base::text::Number;

use super::info::Shape;
#[cfg(feature = "models")]
use super::model::ModelText;
use super::names::choose;
use super::syntax::Scanner;
use super::{LawSpec, MAX_TEXT_BYTES, ParameterInfo, Value, find, needs_files, text_error};
use crate::Error;

/// The most laws in one text. Each may build a table, so their number bounds the memory that a short text
/// can ask for.
pub const MAX_LAWS: usize = 100_000;

/// The most of those that may be quantile tables, which are larger and slower to build.
pub const MAX_TABLES: usize = 20_000;

/// Turns the paths after each `@` of one law into their parameters' values. It gets at least one, and gets them
/// together and in the law's order, since their labels must agree.
pub type Loader = fn(&[(&ParameterInfo, &str)]) -> Result<Vec<Value>, Error>;

struct Reader {
    /// Without one, the text may name no file.
    load: Option<Loader>,
    laws: usize,
    tables: usize,
}

pub fn parse(text: &str, load: Option<Loader>) -> Result<LawSpec, Error> {
    whole(text, load, Reader::law)
}

#[cfg(feature = "files")]
pub fn parse_list(text: &str, load: Loader) -> Result<Vec<LawSpec>, Error> {
    whole(text, Some(load), |reader, scanner| reader.laws(scanner, "the laws"))
}

fn whole<T>(
    text: &str,
    load: Option<Loader>,
    read: impl FnOnce(&mut Reader, &mut Scanner<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    if text.len() > MAX_TEXT_BYTES {
        let len = text.len();
        return Err(text_error(format!(
            "a law's text may have at most {MAX_TEXT_BYTES} bytes, but has {len}"
        )));
    }
    let mut scanner = Scanner::new(text);
    let spec = read(&mut Reader { load, laws: 0, tables: 0 }, &mut scanner)?;
    if scanner.is_done() { Ok(spec) } else { Err(scanner.expected("the end of the law")) }
}

impl Reader {
    fn law(&mut self, scanner: &mut Scanner<'_>) -> Result<LawSpec, Error> {
        self.laws += 1;
        if self.laws > MAX_LAWS {
            return Err(scanner.error(format_args!("a text may name at most {MAX_LAWS} laws")));
        }
        let info = match scanner.word() {
            "" => return Err(scanner.expected("a law, such as `normal` or `gamma(2.5)`")),
            name => find(name)?,
        };
        let mut spec = LawSpec { info, values: vec![None; info.parameters.len()], method: None };
        let (mut position, mut paths) = (Some(0), BTreeMap::new());
        if info.is_model() {
            spec.values[0] = Some(self.value(scanner, &info.parameters[0])?);
        } else if scanner.eat('(') {
            scanner.items(')', |scanner| self.argument(scanner, &mut spec, &mut paths, &mut position))?;
        }
        if !paths.is_empty() {
            let files: Vec<_> = paths.iter().map(|(&index, &path)| (&info.parameters[index], path)).collect();
            let load = self.load.ok_or_else(|| needs_files(files[0].0.name))?;
            for (index, value) in paths.into_keys().zip(load(&files)?) {
                spec.values[index] = Some(value);
            }
        }
        complete(&mut spec)?;
        self.tables += spec.own_tables();
        if self.tables > MAX_TABLES {
            return Err(scanner.error(format_args!("a text may need at most {MAX_TABLES} quantile tables")));
        }
        Ok(spec)
    }

    fn laws(&mut self, scanner: &mut Scanner<'_>, name: &str) -> Result<Vec<LawSpec>, Error> {
        let mut count = 0;
        list(scanner, name, |scanner| {
            count += 1;
            self.law(scanner).map_err(|error| error.in_item("laws", count - 1))
        })
    }

    /// One argument. `position` is the parameter that an unnamed one sets, until a named one has come. A
    /// file's path goes into `paths`, under its parameter's position.
    fn argument<'a>(
        &mut self,
        scanner: &mut Scanner<'a>,
        spec: &mut LawSpec,
        paths: &mut BTreeMap<usize, &'a str>,
        position: &mut Option<usize>,
    ) -> Result<(), Error> {
        let (law, parameters) = (spec.info.name, spec.info.parameters);
        let mut names: Vec<&'static str> = parameters.iter().map(|parameter| parameter.name).collect();
        let index = match (scanner.keyword(), *position) {
            (Some(typed), _) => {
                *position = None;
                names.push("method");
                let name = choose(&format!("{law} parameter"), typed, &names, |name| name)?;
                names.iter().take_while(|&other| other != name).count()
            }
            (None, Some(index)) if index < names.len() => {
                *position = Some(index + 1);
                index
            }
            (None, Some(_)) => {
                let takes = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
                return Err(scanner.error(format_args!("too many parameters: {law} takes {takes}")));
            }
            (None, None) => return Err(scanner.expected("`name=value`, since a named parameter came before")),
        };
        if spec.values.get(index).map_or(spec.method.is_some(), Option::is_some) || paths.contains_key(&index)
        {
            return Err(scanner.error(format_args!("{} is given twice", names[index])));
        }
        match parameters.get(index) {
            Some(ParameterInfo { shape: Shape::Reals | Shape::Values | Shape::Matrix, .. })
                if scanner.eat('@') =>
            {
                paths.insert(index, scanner.path()?);
            }
            Some(parameter) => spec.values[index] = Some(self.value(scanner, parameter)?),
            None => spec.set_method(scanner.word())?,
        }
        Ok(())
    }

    fn value(&mut self, scanner: &mut Scanner<'_>, parameter: &ParameterInfo) -> Result<Value, Error> {
        let name = parameter.name;
        let reals =
            |scanner: &mut Scanner<'_>| list(scanner, name, |scanner| Ok(number(scanner, name)?.real));
        Ok(match parameter.shape {
            Shape::Real => Value::Real(number(scanner, name)?.real),
            Shape::Integer => {
                let start = *scanner;
                let number = number(scanner, name)?;
                let value = number.integer().map(Value::Integer).or(number.integer().map(Value::Unsigned));
                value.ok_or_else(|| {
                    start.expected(format_args!("a whole number from -2^63 to 2^64 - 1 for {name}"))
                })?
            }
            Shape::Reals => Value::Reals(reals(scanner)?),
            Shape::Values => {
                let mut ahead = *scanner;
                let integer = |scanner: &mut Scanner<'_>| {
                    let word = Some(scanner.word()).filter(|word| !word.contains(['.', 'e', 'E']));
                    word.and_then(|word| Number::parse(word)?.integer()).ok_or_else(|| text_error(""))
                };
                match list(&mut ahead, name, integer) {
                    Ok(integers) => {
                        *scanner = ahead;
                        Value::Integers(integers)
                    }
                    Err(_) => Value::Reals(reals(scanner)?),
                }
            }
            Shape::Matrix => Value::Matrix(list(scanner, name, reals)?),
            Shape::Law => Value::Law(Box::new(self.law(scanner)?)),
            Shape::Laws => Value::Laws(self.laws(scanner, name)?),
            #[cfg(feature = "models")]
            Shape::Source => {
                let text = ModelText::read(scanner, self.load.is_some(), &mut |scanner| self.law(scanner))?;
                Value::Model(Box::new(text))
            }
            #[cfg(not(feature = "models"))]
            Shape::Source => {
                return Err(text_error("a model needs lanefill's `models` feature, which is off"));
            }
            Shape::Bytes => {
                let start = *scanner;
                let bytes = hexadecimal(scanner.word());
                Value::Bytes(
                    bytes.ok_or_else(|| start.expected(format_args!("hexadecimal digits for {name}")))?,
                )
            }
        })
    }
}

fn number(scanner: &mut Scanner<'_>, name: &str) -> Result<Number, Error> {
    let start = *scanner;
    Number::parse(scanner.word()).ok_or_else(|| start.expected(format_args!("a number for {name}")))
}

fn hexadecimal(text: &str) -> Option<Vec<u8>> {
    let digit = |ascii: u8| char::from(ascii).to_digit(16).map(|digit| digit as u8);
    let (pairs, []) = text.as_bytes().as_chunks() else { return None };
    pairs.iter().map(|&[high, low]| Some(digit(high)? << 4 | digit(low)?)).collect()
}

/// Gives each parameter that has no value its default, and requires those that have none.
pub fn complete(spec: &mut LawSpec) -> Result<(), Error> {
    for (value, parameter) in spec.values.iter_mut().zip(spec.info.parameters) {
        *value = value.take().or_else(|| parameter.default());
        if value.is_none() && parameter.required {
            let (law, name, example) = (spec.info.name, parameter.name, spec.info.example());
            return Err(text_error(format!("{law} needs a value for {name}, as in `{example}`")));
        }
    }
    Ok(())
}

fn list<'a, T>(
    scanner: &mut Scanner<'a>,
    name: &str,
    mut item: impl FnMut(&mut Scanner<'a>) -> Result<T, Error>,
) -> Result<Vec<T>, Error> {
    if !scanner.eat('[') {
        return Err(scanner.expected(format_args!("a list in square brackets for {name}")));
    }
    let mut items = Vec::new();
    scanner.items(']', |scanner| {
        interrupt::poll_at_step(items.len());
        item(scanner).map(|item| items.push(item))
    })?;
    interrupt::poll();
    Ok(items)
}
