//! Lowering: running a model's function on the values of its parameters, with registers for what differs by path.
//!
//! | Files | Job |
//! |---|---|
//! | `facts`, `value`, `code`, `lowerer` | What is known of values, and the statements so far |
//! | `operations`, `heap`, `arrays` | Numbers, objects and arrays, folded where they are constant |
//! | `join`, `transfer`, `flow`, `loops` | Control flow |
//! | `names`, `statements`, `expressions`, `comprehensions`, `calls` | Python's syntax |
//! | `arithmetic`, `comparisons`, `sequences`, `indexing` | Python's operators |
//! | `imports`, `builtins`, `maths`, `numpy`, `methods`, `draws` | The functions that a model may call |
//! | `results` | What it returns |

mod arguments;
mod arithmetic;
mod arrays;
mod builtins;
mod calls;
mod code;
mod comparisons;
mod comprehensions;
mod draws;
mod expressions;
mod facts;
mod flow;
mod heap;
mod imports;
mod indexing;
mod join;
mod loops;
mod lowerer;
mod maths;
mod methods;
mod names;
mod numpy;
mod operations;
mod results;
mod sequences;
mod statements;
mod transfer;
mod value;

use lanefill_core_scalar::Error;

use self::lowerer::{Lowerer, Stop};
use super::limits;
use super::syntax::Project;
use crate::program::{Array, Program, Results};
use crate::source::{Library, Outside};

/// The program of a model, for a value of each parameter that has no default.
pub fn lower(
    project: &Project,
    given: &[(String, Outside)],
    max_steps: u64,
    library: &dyn Library,
) -> Result<Program, Error> {
    let mut lowerer = Lowerer::new(project, library);
    if let Err(Stop::Refused(error) | Stop::Hopeless(error)) = lowerer.model(given) {
        return Err(*error);
    }
    // Where no path can return, each fails or loops until its last step.
    let results = lowerer.results.map_or(Results::Array(Vec::new()), |(results, _)| results);
    let mut code = lowerer.code;
    code.arrays[Array::RESULTS.0] = results.columns();
    let body = code.finish();
    let refusal =
        |problem: String, advice| Err(project.place(project.model().heading).refusal(&problem, advice));
    if code::nesting(&body) > limits::NESTING {
        let problem =
            format!("branches and loops nest deeper than the limit of {}, after inlining", limits::NESTING);
        return refusal(problem, "Use `elif` or an early `return` in place of one branch inside another.");
    }
    if code.arrays.iter().sum::<usize>() > limits::ELEMENTS_OF_PATH {
        let problem =
            format!("a path's arrays have more elements than the limit of {}", limits::ELEMENTS_OF_PATH);
        return refusal(problem, "Keep running totals in place of every value.");
    }
    Ok(Program {
        body,
        registers: code.registers,
        arrays: code.arrays,
        inputs: None,
        tables: code.tables,
        sites: lowerer.sites,
        results,
        max_steps,
    })
}
