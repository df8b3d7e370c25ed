//! What a model returns.

use ruff_text_size::TextRange;

use super::arrays::shape_of;
use super::lowerer::{Lowered, Lowerer};
use super::operations::is_nan;
use super::value::{Class, Id, Key, Number, Value, View, show_shape};
use crate::program::{Array, Results, Statement};
use crate::source::Kind;

/// The deepest that tuples and dictionaries may nest in the results.
const DEPTH: usize = 16;

fn show(results: &Results) -> String {
    match results {
        Results::Array(shape) if shape.is_empty() => "a number".to_owned(),
        Results::Array(shape) => format!("an array of shape {}", show_shape(shape)),
        Results::Tuple(items) => format!("({})", items.iter().map(show).collect::<Vec<_>>().join(", ")),
        Results::Dictionary(items) => {
            let items: Vec<String> =
                items.iter().map(|(key, item)| format!("{key}: {}", show(item))).collect();
            format!("{{{}}}", items.join(", "))
        }
    }
}

impl Lowerer<'_> {
    /// Ends a function that has got past its last statement, which is at some range.
    pub fn fall_off(&mut self, last: Option<TextRange>) -> Lowered<()> {
        if !self.activation.is_model {
            return self.return_value(Value::None);
        }
        self.at = last.map_or(self.at, |range| self.span(range));
        if self.results.is_none() && self.certain_failure.is_none() {
            return self.refuse(
                "the model ends without a `return`",
                "Return a number, an array, or a tuple or dict of those.",
            );
        }
        self.fail("it gets to the end of the function without a `return`", &[])
    }

    /// Writes the row of results.
    pub fn write_results(&mut self, value: Value) -> Lowered<()> {
        let earlier = self.results.clone();
        let mut parts = Vec::new();
        let results = self.structure(value, earlier.as_ref().map(|(results, _)| results), &mut parts, 0)?;
        if self.check_size(&[results.columns()])? == 0 {
            return self.refuse(
                "the model returns no numbers",
                "Return a number, an array, or a tuple or dict of those.",
            );
        }
        match earlier {
            Some((earlier, span)) if earlier != results => {
                let line = self.project.place(span).line;
                let problem =
                    format!("this returns {}, but line {line} returns {}", show(&results), show(&earlier));
                return self.refuse(&problem, "Return the same shape on every path.");
            }
            Some(_) => {}
            None => self.results = Some((results, self.at)),
        }
        let mut start = 0;
        for part in &parts {
            let columns =
                View { offset: Number::count(start), ..View::whole(Id(0), shape_of(part), Kind::Float) };
            self.each_index(&columns.shape, false, &mut |this, indices| {
                let value = this.element_of(part, indices)?;
                if !this.names_nan {
                    this.check(!is_nan(value), "a result is NaN", &[])?;
                }
                let index = this.position(&columns, indices).operand;
                this.code.emit(Statement::Store { array: Array::RESULTS, index, value: value.operand });
                Ok(())
            })?;
            start += columns.size();
        }
        Ok(())
    }

    /// The structure of a value, whose numbers and arrays are added to `parts`. Its keys take the earlier order.
    fn structure(
        &mut self,
        value: Value,
        earlier: Option<&Results>,
        parts: &mut Vec<Value>,
        depth: usize,
    ) -> Lowered<Results> {
        self.spend(1)?;
        if depth > DEPTH {
            return self.refuse(
                &format!("the results nest deeper than the limit of {DEPTH}"),
                "Return one flat dictionary.",
            );
        }
        let value = self.present(value)?;
        match (&value, self.class_of(&value).cloned()) {
            (Value::None, _) => self.fail("it returns None", &[]),
            (_, Some(Class::Tuple)) => {
                let earlier = if let Some(Results::Tuple(items)) = earlier { &items[..] } else { &[] };
                let items = self.all_items(&value)?.into_iter().enumerate();
                let items =
                    items.map(|(index, item)| self.structure(item, earlier.get(index), parts, depth + 1));
                items.collect::<Lowered<_>>().map(Results::Tuple)
            }
            (Value::Object(id), Some(Class::Dictionary(keys) | Class::Record(keys))) => {
                let earlier = if let Some(Results::Dictionary(items)) = earlier { &items[..] } else { &[] };
                let mut entries = Vec::new();
                for (key, item) in keys.iter().zip(self.items(*id)?.iter()) {
                    let Key::Text(key) = key else {
                        return self.refuse(
                            "the keys of the results must be strings",
                            "Return an array, or name each result.",
                        );
                    };
                    let key = self.texts[*key].to_string();
                    self.spend(earlier.len() / 16)?;
                    entries.push((earlier.iter().position(|(own, _)| *own == key), key, item.clone()));
                }
                entries.sort_by_key(|&(index, ..)| index);
                let entries = entries.into_iter().map(|(index, key, item)| {
                    Ok((key, self.structure(item, index.map(|index| &earlier[index].1), parts, depth + 1)?))
                });
                entries.collect::<Lowered<_>>().map(Results::Dictionary)
            }
            _ => {
                let part = self.usable(value).and_then(|value| self.numeric(&value))?;
                let results = Results::Array(shape_of(&part).to_vec());
                parts.push(part);
                Ok(results)
            }
        }
    }
}
