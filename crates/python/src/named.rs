//! Array parameters for a law of any name.

use lanefill::numpy::methods::per_element_of_bits;
use lanefill::registry::LawInfo;
use lanefill::{Param, registry};
use lanefill_core_scalar::law::Reference;
use lanefill_core_scalar::law::public::Planned;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::{Refusal, exception};
use crate::parameter::{Counts, Reals};
use crate::per_element::{OfRegistry, in_blocks};
use crate::request::{Answer, Request, counts, reals};
use crate::sample::spread;
use crate::source::Fixed;

/// What the slowest element costs. Only a whole parameter, such as a number of terms, can make a draw much slower.
fn greatest_cost(info: &LawInfo, parameters: &[Reals]) -> usize {
    let slowest = parameters.iter().zip(info.parameters()).map(|(given, own)| {
        let mut values = given.values().iter().copied();
        let value = if own.is_integer() { values.max_by_key(|bits| bits.to_bits()) } else { values.next() };
        Param::Same(value.unwrap_or(f64::NAN))
    });
    per_element_of_bits(info, slowest).map_or(1, |law| Reference::<f64>::cost(law.plan()))
}

/// Answers from a law's name and its parameters, by theirs.
pub fn sample<'py>(mut request: Request<'_, 'py>, name: &str, given: &Bound<'py, PyDict>) -> Answer<'py> {
    let info = registry::find(name).map_err(exception)?;
    if !info.has_per_element() || info.is_vector() {
        return Err(PyTypeError::new_err(format!("{} takes its parameters only in its text", info.name())));
    }
    let (mut parameters, mut used) = (Vec::new(), 0);
    for own in info.parameters().iter().filter(|own| own.is_required() || own.default().is_some()) {
        let value = given.get_item(own.name())?.inspect(|_| used += 1);
        parameters.push(match (value, own.default()) {
            (Some(value), _) if own.is_integer() => value.extract::<Counts>()?.named(own.name())?,
            (Some(value), _) => value.extract()?,
            (None, Some(registry::Value::Real(default))) => Reals::One(default),
            _ => return Err(PyTypeError::new_err(format!("{info} needs a value for {}", own.name()))),
        });
    }
    if used < given.len() {
        return Err(PyTypeError::new_err(format!("{info} does not take all of {}", given.keys())));
    }
    let (grid, columns) = spread(&mut request, &parameters)?;
    let is_real = !info.has_whole_elements();
    if grid.is_empty() {
        // With no draws, only the element type matters.
        let example = info.example().parse::<lanefill::AnyLaw>().map_err(exception)?;
        return if is_real { reals(&request, &Fixed(example)) } else { counts(&request, &Fixed(example)) };
    }
    let answer =
        in_blocks(&grid, OfRegistry { info, cost: greatest_cost(info, &parameters) }, &columns, |source| {
            match is_real {
                true => reals(&request, source),
                false => counts(&request, source),
            }
        })?;
    if let Some(answer) = answer {
        return Ok(answer);
    }
    let law_at = |draw| per_element_of_bits(info, columns.iter().map(|column| Param::Same(column.at(draw))));
    grid.require(&|draw| Ok(law_at(draw).map(drop)?))?;
    Err(Refusal(format!("the parameters make no {name}")).into())
}
