//! The forms that a source takes, and its parameters.

use lanefill_model::front::Parsed;
use lanefill_model::source::{Kind, Library, Outside, Source, Unit, Wanted};

use crate::library::Plain;
use crate::run::{assert_says, lower, program, refusal, results, source, unit};

fn float(value: f64) -> Outside {
    Outside::Number(value, Kind::Float)
}

#[test]
fn a_parsed_source_can_be_shared_by_threads() {
    let parsed = Parsed::new(source("def f(rng): return 1")).unwrap();
    std::thread::scope(|scope| assert_eq!(scope.spawn(|| parsed.name()).join().unwrap(), "f"));
}

#[test]
fn a_unit_may_be_indented_and_have_tabs_crlf_accents_and_decorators() {
    let text = "\t@lanefill.model(max_steps=9)\r\n\tdef é(rng, σ=2):\r\n\t\t\"\"\"Où\r\nça\"\"\"\r\n\t\treturn σ + 1 # é\r\n";
    assert_eq!(results(&program(source(text), &[]), 0), [3.0]);
    let faulty = Unit { lines_before: 10, ..unit(&text.replace("+ 1", "+ çà")) };
    let message = refusal(Source { units: vec![faulty], function: None });
    assert_says(&message, "line 15:\n    return σ + çà # é\n               ^^\n");
}

#[test]
fn a_file_may_hold_anything_that_the_model_does_not_need() {
    let text = "
import sys, numba
from math import *
from numpy import log as ln
class Unused: pass
SCALE = sqrt(4)
@numba.njit(cache=True)
def double(x): return SCALE * x
def f(rng): return double(ln(e)), floor(pi)
print(SCALE, sys.argv)
if __name__ == '__main__':
    SCALE = 5";
    assert_eq!(results(&program(source(text), &[]), 0), [2.0, 3.0]);
}

#[test]
fn values_and_functions_come_from_outside() {
    let mut first = unit(
        "def f(rng, shift=whatever()):\n    return half(TABLE[1, 0]) + shift, town.size, rng.sample(LAW), max(1, 2)",
    );
    let table = Outside::Array { shape: vec![2, 2], values: [1.0, 2.0, 3.0, 4.0].into(), kind: Kind::Float };
    let law = Plain.law(Wanted::ByWeights { weights: &[0.0, 1.0], are_logs: false }).unwrap();
    first.defaults.insert("shift".into(), float(10.0));
    first.outside.extend([
        ("TABLE".into(), table),
        ("half".into(), Outside::Function(1)),
        ("town".into(), Outside::Record(vec![("size".into(), float(7.0))])),
        ("LAW".into(), Outside::Law(law, vec![])),
        ("max".into(), Outside::Import("builtins.min".into())),
    ]);
    let source = Source { units: vec![first, unit("lambda x: x / 2")], function: None };
    assert_eq!(results(&program(source, &[]), 0), [11.5, 7.0, 1.0, 1.0]);
}

#[test]
fn errors_about_parameters_list_them() {
    let text = "def f(rng, people, beta=0.2): return people * beta";
    let unknown = lower(source(text), &[("betta", float(0.3))]).err().unwrap().to_string();
    assert_says(&unknown, "no parameter betta (did you mean beta?); its parameters are people, beta");
    assert_says(&refusal(source(text)), "needs a value for people; its parameters are people, beta");
    assert_eq!(results(&program(source(text), &[("people", float(10.0))]), 0), [2.0]);
}

#[test]
fn the_function_must_be_clear() {
    let text = "def f(rng): return 1\ndef g(rng): return 2";
    assert_says(&refusal(source(text)), "f, g; choose one with function=NAME");
    assert_says(&refusal(Source { function: Some("h".into()), ..source(text) }), "no function h");
    assert_says(&refusal(source("def f(x): return 1")), "first parameter is rng");
    assert_eq!(results(&program(Source { function: Some("g".into()), ..source(text) }, &[]), 0), [2.0]);
}
