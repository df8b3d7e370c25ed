//! Reading the form in which a Python model carries its source. `_models/carried.py` describes it.

use std::collections::BTreeMap;

use lanefill::model::site_law;
use lanefill::model::source::{Kind, Outside, Unit};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::law::LawBase;

/// Reads units and values whose functions are numbered from one unit of a source on.
#[derive(Clone, Copy)]
pub struct Reader {
    pub first_unit: usize,
}

impl Reader {
    pub fn unit(self, unit: &Bound<'_, PyAny>) -> PyResult<Unit> {
        Ok(Unit {
            file: unit.get_item("file")?.str()?.to_string_lossy().into_owned(),
            text: unit.get_item("text")?.extract()?,
            lines_before: unit.get_item("lines_before")?.extract()?,
            outside: BTreeMap::from_iter(self.named(&unit.get_item("outside")?)?),
            defaults: BTreeMap::from_iter(self.named(&unit.get_item("defaults")?)?),
        })
    }

    pub fn value(self, value: &Bound<'_, PyAny>) -> PyResult<Outside> {
        let tag: String = value.get_item(0)?.extract()?;
        if tag == "none" {
            return Ok(Outside::None);
        }
        let first = value.get_item(1)?;
        Ok(match tag.as_str() {
            "text" => Outside::Text(first.extract()?),
            "array" => array(&first, &value.get_item(2)?, &value.get_item(3)?)?,
            "list" => Outside::List(self.items(&first)?),
            "tuple" => Outside::Tuple(self.items(&first)?),
            "dict" => Outside::Dictionary(self.named(&first)?),
            "named tuple" => Outside::Record(self.named(&first)?),
            "object" => Outside::Object(self.named(&first)?),
            "import" => Outside::Import(first.extract()?),
            "function" => Outside::Function(self.first_unit + first.extract::<usize>()?),
            "law" => {
                let law = first.cast::<LawBase>()?.get();
                Outside::Law(site_law(law.law()?.clone()), law.axes()?)
            }
            "other" => Outside::Other(first.extract()?),
            number => Outside::Number(first.extract()?, kind_of(number)?),
        })
    }

    fn items(self, items: &Bound<'_, PyAny>) -> PyResult<Vec<Outside>> {
        items.try_iter()?.map(|item| self.value(&item?)).collect()
    }

    fn named(self, items: &Bound<'_, PyAny>) -> PyResult<Vec<(String, Outside)>> {
        items.cast::<PyDict>()?.iter().map(|(name, item)| Ok((name.extract()?, self.value(&item)?))).collect()
    }
}

const KINDS: [(&str, Kind); 3] = [("bool", Kind::Bool), ("int", Kind::Integer), ("float", Kind::Float)];

fn kind_of(tag: &str) -> PyResult<Kind> {
    let found = KINDS.iter().find(|(own, _)| *own == tag);
    found.map(|&(_, kind)| kind).ok_or_else(|| damaged(&format!("a value has the tag {tag:?}")))
}

/// The tag of a kind of number.
pub fn tag_of(kind: Kind) -> &'static str {
    KINDS[kind as usize].0
}

fn array(tag: &Bound<'_, PyAny>, shape: &Bound<'_, PyAny>, elements: &Bound<'_, PyAny>) -> PyResult<Outside> {
    let shape: Vec<usize> = shape.extract()?;
    let (elements, _) = elements.extract::<&[u8]>()?.as_chunks::<8>();
    if shape.iter().copied().fold(1, usize::saturating_mul) != elements.len() {
        return Err(damaged("an array does not fit its shape"));
    }
    let values = elements.iter().copied().map(f64::from_le_bytes).collect();
    Ok(Outside::Array { shape, values, kind: kind_of(&tag.extract::<String>()?)? })
}

fn damaged(problem: &str) -> PyErr {
    PyValueError::new_err(format!("the model's pickle is damaged: {problem}"))
}
