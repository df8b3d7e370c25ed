//! The attributes and the methods of arrays, lists, dictionaries and records.

use super::arguments::Arguments;
use super::lowerer::{Lowered, Lowerer};
use super::numpy::{dtype_of, transposed};
use super::value::{Class, Key, Number, Value};
use crate::front::syntax::{self, ARRAY_METHODS, nearest};

impl Lowerer<'_> {
    /// `value.name`, where that is not called as a method.
    pub fn attribute(&mut self, value: Value, name: &str) -> Lowered<Value> {
        let value = self.present(value)?;
        match (&value, name) {
            (Value::Import(module), _) => self.import(&format!("{module}.{name}")),
            (Value::Rng, _) => Ok(Value::Method(name.into())),
            (Value::Array(view), "shape") => {
                Ok(self.tuple(view.shape.iter().map(|&len| Number::count(len).into()).collect()))
            }
            (Value::Array(view), "size") => Ok(Number::count(view.size()).into()),
            (Value::Array(view), "ndim") => Ok(Number::count(view.shape.len()).into()),
            (Value::Array(view), "dtype") => Ok(dtype_of(view.kind)),
            (Value::Array(view), "T") => Ok(transposed(view)),
            (Value::Number(number), "dtype") => Ok(dtype_of(number.kind)),
            (Value::Number(_), "shape") => Ok(self.tuple(Vec::new())),
            (Value::Number(_), "size" | "ndim") => Ok(Number::count(usize::from(name == "size")).into()),
            (Value::Other(kind), _) if kind.ends_with("Generator") || kind.ends_with("RandomState") => self
                .refuse(
                    "a model cannot draw from a generator outside it",
                    "Draw from the model's first parameter, and pass that to the functions that draw.",
                ),
            (Value::Other(_) | Value::None, _) => self.wrong_type(&value, "a number or an array"),
            _ => {
                let key = Key::Text(self.text_index(name));
                if let (Value::Object(id), Some(Class::Record(keys) | Class::Attributes(keys))) =
                    (&value, self.class_of(&value))
                    && let Some(index) = keys.iter().position(|own| *own == key)
                {
                    return self.get_item(*id, Number::count(index));
                }
                self.no_attribute(&value, name)
            }
        }
    }

    fn no_attribute(&self, value: &Value, name: &str) -> Lowered<Value> {
        let advice =
            match nearest(name, ARRAY_METHODS.iter().copied()).filter(|_| matches!(value, Value::Array(_))) {
                Some(near) => format!("Did you mean `.{near}()`?"),
                None => "Write it with a loop or with NumPy's functions.".to_owned(),
            };
        self.refuse(&format!("in a model, {} has no `{name}`", self.describe(value)), &advice)
    }

    /// Whether a call of a value's attribute is one of a method.
    pub fn has_methods(&self, value: &Value) -> bool {
        matches!(value, Value::Array(_) | Value::Number(_))
            || matches!(self.class_of(value), Some(Class::List | Class::Tuple | Class::Dictionary(_)))
    }

    pub fn call_method(&mut self, receiver: Value, name: &str, mut arguments: Arguments) -> Lowered<Value> {
        self.refuse_if(syntax::of_method(name))?;
        let class = self.class_of(&receiver).cloned();
        if name == "reshape" && arguments.positional.len() > 1 {
            arguments.positional = vec![self.tuple(arguments.positional)];
        }
        arguments.positional.insert(0, receiver.clone());
        match (class, name) {
            (None, "fill" | "flatten" | "item" | "sort" | "tolist") => {
                self.call_prelude_with(&format!("array.{name}"), arguments)
            }
            (None, _) if ARRAY_METHODS.contains(&name) => {
                self.call_import(&format!("numpy.{name}"), arguments)
            }
            (Some(Class::List), "copy") => self.call_import("builtins.list", arguments),
            (Some(Class::List), "reverse" | "sort")
            | (Some(Class::List | Class::Tuple), "count" | "index") => {
                self.call_prelude_with(&format!("list.{name}"), arguments)
            }
            (Some(Class::Dictionary(_)), "copy") => self.call_import("builtins.dict", arguments),
            (Some(Class::Dictionary(_)), "get") => self.call_prelude_with("dict.get", arguments),
            (Some(Class::Dictionary(_)), "keys" | "values" | "items") => {
                self.bind(arguments, ["self"], 1)?;
                let entries = self.entries(&receiver)?.into_iter();
                let items = entries.map(|(key, value)| match name {
                    "keys" => key,
                    "values" => value,
                    _ => self.tuple(vec![key, value]),
                });
                let items = items.collect();
                Ok(self.tuple(items))
            }
            _ => self.no_attribute(&receiver, name),
        }
    }

    /// The keys and the values of a dictionary.
    pub fn entries(&mut self, dictionary: &Value) -> Lowered<Vec<(Value, Value)>> {
        let (Value::Object(id), Some(Class::Dictionary(keys))) =
            (dictionary, self.class_of(dictionary).cloned())
        else {
            return self.wrong_type(dictionary, "a dictionary");
        };
        let values = self.items(*id)?;
        keys.iter()
            .zip(values.iter())
            .map(|(key, value)| Ok((self.value_of_key(key), self.usable(value.clone())?)))
            .collect()
    }
}
