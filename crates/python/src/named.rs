//! Array parameters for a law of any name.

use lanefill::Param;
use lanefill::ValueKind;
use lanefill::registry::{self, AnyParam};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::broadcast::Grid;
use crate::error::{Refusal, exception};
use crate::parameter::{Parameter, Reals, Wholes};
use crate::per_element::named;
use crate::request::{Answer, Request, counts, reals};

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
            (Some(value), _) if own.is_integer() => bits(own.name(), value.extract()?)?,
            (Some(value), _) => value.extract()?,
            (None, Some(registry::Value::Real(default))) => Reals::One(default),
            _ => return Err(PyTypeError::new_err(format!("{info} needs a value for {}", own.name()))),
        });
    }
    if used < given.len() {
        return Err(PyTypeError::new_err(format!("{info} does not take all of {}", given.keys())));
    }
    let mut grid = Grid::new(&mut request, &parameters.iter().map(Parameter::shape).collect::<Vec<_>>())?;
    let columns: Vec<_> = parameters.into_iter().map(|parameter| grid.column(parameter, 0)).collect();
    let law_at = |number: &dyn Fn(usize) -> f64| {
        let typed =
            info.parameters().iter().take(columns.len()).enumerate().map(|(i, own)| match own.is_integer() {
                true => AnyParam::Integers(Param::Same(number(i).to_bits() as i64)),
                false => AnyParam::Reals(Param::Same(number(i))),
            });
        info.per_element(&typed.collect::<Vec<_>>())
    };
    let Some(source) = named(&grid, name, columns.iter().cloned().map(Some))? else {
        grid.require(&|draw| Ok(law_at(&|i| columns[i].at(draw)).map(drop)?))?;
        return Err(Refusal(format!("the parameters make no {name}")).into());
    };
    match info.example().parse::<lanefill::AnyLaw>().map_err(exception)?.kind() {
        ValueKind::Real => reals(request, source),
        _ => counts(request, source),
    }
}

/// Whole numbers as a law of the registry takes them: the bits of an `i64`.
fn bits(name: &str, numbers: Wholes) -> Result<Reals, Refusal> {
    let bits = |&n: &i128| {
        let fits = i64::try_from(n).map_err(|_| Refusal(format!("{name} must fit an int64, got {n}")))?;
        Ok(f64::from_bits(fits as u64))
    };
    Ok(match numbers {
        Wholes::One(n) => Reals::One(bits(&n)?),
        Wholes::Many { shape, values } => {
            Reals::Many { shape, values: values.iter().map(bits).collect::<Result<_, Refusal>>()? }
        }
    })
}
