//! Making and running the models of the tests.

use lanefill_core_scalar::Error;
use lanefill_model::front::Parsed;
use lanefill_model::program::Program;
use lanefill_model::reference::{Fault, Path};
use lanefill_model::source::{Outside, Source, Unit};

use crate::library::Plain;

pub const MAX_STEPS: u64 = 10_000;

pub fn unit(text: &str) -> Unit {
    Unit { file: "m.py".to_owned(), text: text.to_owned(), ..Unit::default() }
}

pub fn source(text: &str) -> Source {
    Source { units: vec![unit(text)], function: None }
}

/// A file whose function `f` has a body, which starts on line 4.
pub fn with_body(body: &str) -> Source {
    let text = format!(
        "import math, random\nimport numpy as np\ndef f(rng):\n    {}\n",
        body.replace('\n', "\n    ")
    );
    source(&text)
}

pub fn lower(source: Source, given: &[(&str, Outside)]) -> Result<Program, Error> {
    let given: Vec<_> = given.iter().map(|(name, value)| (name.to_string(), value.clone())).collect();
    Parsed::new(source)?.lower(&given, MAX_STEPS, &Plain)
}

pub fn program(source: Source, given: &[(&str, Outside)]) -> Program {
    lower(source, given).unwrap_or_else(|error| panic!("{error}"))
}

pub fn refusal(source: Source) -> String {
    let text: String = source.units[0].text.chars().take(300).collect();
    lower(source, &[]).err().unwrap_or_else(|| panic!("not refused:\n{text}")).to_string()
}

/// The results of a path. It starts with NaN everywhere, so that reading what it has not written shows.
pub fn path(program: &Program, word: u64) -> Result<Vec<f64>, Fault> {
    let mut path = Path::new(program);
    path.registers.fill(f64::NAN);
    path.arrays.iter_mut().for_each(|array| array.fill(f64::NAN));
    path.run(word).map(<[f64]>::to_vec)
}

pub fn results(program: &Program, word: u64) -> Vec<f64> {
    path(program, word).unwrap_or_else(|fault| panic!("{}\n{}", fault.problem, fault.place.quote()))
}

#[track_caller]
pub fn assert_says(message: &str, expected: &str) {
    assert!(message.contains(expected), "{expected:?} is not in:\n{message}");
}
