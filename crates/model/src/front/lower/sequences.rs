//! Tuples, lists, dictionaries, ranges and whatever else has items.

use std::rc::Rc;

use super::facts::Facts;
use super::heap::kind_of;
use super::lowerer::{Lowered, Lowerer};
use super::operations::{ONE, ZERO, equal, less};
use super::value::{Class, Contents, Id, Key, Number, Truth, Value};
use crate::program::{Binary, Unary};
use crate::source::Kind;

/// The longest list whose items stay in registers when its index differs by path.
const LIST_IN_REGISTERS: usize = 8;

impl Lowerer<'_> {
    /// `range(start, stop, step)`.
    pub fn range(&mut self, start: Number, stop: Number, step: Number) -> Lowered<Value> {
        self.check(!equal(step, ZERO), "the step of a range is 0", &[])?;
        let mut count = self.subtract(stop, start);
        if !step.is(1.0) {
            let turns = self.binary(Binary::Divide, count, step);
            count = self.unary(Unary::Ceil, turns);
        }
        if count.facts.low < 0.0 || !step.is(1.0) {
            count = self.binary(Binary::Max, ZERO, count);
        }
        let items =
            [start, stop, step, count].map(|own| own.with_kind(Kind::Integer).with_numpy(false).into());
        Ok(self.new_object(Class::Range, items.into()))
    }

    /// The number of items that a loop over a value takes.
    pub fn length(&mut self, value: &Value) -> Lowered<Number> {
        let id = match value {
            Value::Array(view) => return Ok(Number::count(view.shape[0])),
            Value::Object(id) => *id,
            other => return self.wrong_type(other, "a range, an array, a list or a tuple"),
        };
        match self.object(id).class {
            Class::Tuple | Class::List | Class::Dictionary(_) | Class::Record(_) => {
                Ok(Number::count(self.object(id).len))
            }
            Class::Range => self.items(id).and_then(|parts| self.number(&parts[3])),
            Class::Enumerate | Class::Reversed => {
                self.items(id).and_then(|parts| self.nested(|this| this.length(&parts[0])))
            }
            Class::Zip => {
                let parts = self.items(id)?;
                let lengths = parts
                    .iter()
                    .map(|part| self.nested(|this| this.length(part)))
                    .collect::<Lowered<Vec<_>>>()?;
                Ok(lengths.into_iter().reduce(|a, b| self.binary(Binary::Min, a, b)).unwrap_or(ZERO))
            }
            _ => self.wrong_type(value, "a range, an array, a list or a tuple"),
        }
    }

    /// The item that a loop over a value takes at an index that is in range.
    pub fn item(&mut self, value: &Value, index: Number) -> Lowered<Value> {
        let id = match value {
            Value::Array(view) => return self.row(view, index),
            Value::Object(id) => *id,
            other => return self.wrong_type(other, "a sequence"),
        };
        match self.object(id).class.clone() {
            Class::Dictionary(keys) => {
                let keys: Vec<Value> = keys.iter().map(|key| self.value_of_key(key)).collect();
                self.choose(index, &keys)
            }
            Class::Range => {
                let parts = self.items(id)?;
                let [start, stop, step] = [0, 1, 2].map(|part| parts[part].as_number().unwrap_or(ZERO));
                let offset = self.multiply(index, step);
                let item = self.binary(
                    Binary::Add,
                    start,
                    if step.facts.low > 0.0 { offset } else { offset.with_kind(Kind::Float) },
                );
                let bounds = match step.facts {
                    Facts { low, .. } if low > 0.0 => Facts::between(start.facts.low, stop.facts.high - 1.0),
                    Facts { high, .. } if high < 0.0 => {
                        Facts::between(stop.facts.low + 1.0, start.facts.high)
                    }
                    _ => Facts::UNKNOWN,
                };
                Ok(item.knowing(bounds).with_kind(Kind::Integer).into())
            }
            Class::Zip => {
                let parts = self.items(id)?;
                let items = parts
                    .iter()
                    .map(|part| self.nested(|this| this.item(part, index)))
                    .collect::<Lowered<_>>()?;
                Ok(self.tuple(items))
            }
            Class::Enumerate => {
                let parts = self.items(id)?;
                let first = self.number(&parts[1])?;
                let items =
                    vec![self.add(first, index).into(), self.nested(|this| this.item(&parts[0], index))?];
                Ok(self.tuple(items))
            }
            Class::Reversed => {
                let parts = self.items(id)?;
                let count = self.length(&parts[0])?;
                let last = self.subtract(count, ONE);
                let index = self.subtract(last, index).knowing(Facts::between(0.0, last.facts.high.max(0.0)));
                self.nested(|this| this.item(&parts[0], index))
            }
            _ => self.get_item(id, index),
        }
    }

    /// The number of items that a loop over a value takes, which must be the same on every path.
    pub fn fixed_length(&mut self, value: &Value) -> Lowered<usize> {
        let count = self.length(value)?;
        let count = self.size(&count.into())?;
        self.check_size(&[count])
    }

    /// All the items that a loop over a value takes. Their number must be fixed.
    pub fn all_items(&mut self, value: &Value) -> Lowered<Vec<Value>> {
        let value = self.present(value.clone())?;
        let count = self.fixed_length(&value)?;
        self.spend(count)?;
        (0..count).map(|index| self.item(&value, Number::count(index))).collect()
    }

    /// An object's item at an index that is in range.
    pub fn get_item(&mut self, id: Id, index: Number) -> Lowered<Value> {
        let object = self.readable(id)?;
        let Contents::Items(items) = object.contents.clone() else {
            return self.load(id, index, Kind::Bool).map(Value::Number);
        };
        let varies = |item: &Value| item.as_number().is_some_and(|own| own.constant().is_none());
        if index.constant().is_none() && self.is_long_list_of_numbers(id) && items.iter().any(varies) {
            self.make_stored(id, Kind::Bool)?;
            return self.get_item(id, index);
        }
        self.choose(index, &items)
    }

    fn is_long_list_of_numbers(&self, id: Id) -> bool {
        let object = self.object(id);
        object.class == Class::List && object.len > LIST_IN_REGISTERS && kind_of(&object.contents).is_some()
    }

    /// Sets the item of a list or a dictionary at an index that is in range.
    pub fn put_item(&mut self, id: Id, index: Number, value: Value) -> Lowered<()> {
        let Contents::Items(items) = self.writable(id)?.contents.clone() else {
            let number = self.number(&value)?;
            return self.store(id, index, number);
        };
        if let Some(index) = index.constant() {
            drop(items);
            return self.set_item(id, index as usize, value);
        }
        if let (Value::Number(number), true) = (&value, self.is_long_list_of_numbers(id)) {
            return self.store(id, index, *number);
        }
        for (position, old) in items.iter().enumerate() {
            let is_here = self.flag(equal(index, Number::count(position)));
            let new = self.choose(is_here, &[old.clone(), value.clone()])?;
            self.set_item(id, position, new)?;
        }
        Ok(())
    }

    /// One of some values, by an index that is in range.
    pub fn choose(&mut self, index: Number, values: &[Value]) -> Lowered<Value> {
        if let Some(index) = index.constant() {
            return self.usable(values[index as usize].clone());
        }
        self.spend(values.len() / 4)?;
        if let Some(numbers) = values.iter().map(Value::as_number).collect::<Option<Vec<_>>>() {
            return Ok(self.choose_number(index, &numbers).into());
        }
        let text = |value: &Value| if let Value::Text(index) = value { Some(*index) } else { None };
        if let Some(indices) = values.iter().map(text).collect::<Option<Vec<_>>>() {
            return Ok(Value::Text(self.choose_number(index, &indices)));
        }
        if let Some(chosen) = self.nested(|this| this.choose_by_column(index, values))? {
            return Ok(chosen);
        }
        self.block_of_value(|this, end| {
            for (position, value) in values.iter().enumerate().skip(1) {
                this.branch(equal(index, Number::count(position)), |this| {
                    this.jump(end, Some(value.clone()))
                })?;
            }
            Ok(values[0].clone())
        })
    }

    fn choose_number(&mut self, index: Number, numbers: &[Number]) -> Number {
        let bits: Option<Vec<u64>> = numbers.iter().map(|own| own.constant().map(f64::to_bits)).collect();
        if let Some(bits) = bits.filter(|bits| bits.len() > 2) {
            let column = self
                .columns
                .entry(bits)
                .or_insert_with_key(|bits| bits.iter().map(|&own| f64::from_bits(own)).collect());
            let column = column.clone();
            let kind = numbers.iter().map(|own| own.kind).max().unwrap_or(Kind::Float);
            return self.look_up(&column, index, kind).with_numpy(numbers.iter().all(|own| own.is_numpy));
        }
        let choices = numbers.iter().enumerate().skip(1);
        choices.fold(numbers.first().copied().unwrap_or(ZERO), |chosen, (position, &number)| {
            let is_here =
                if numbers.len() == 2 { self.is_true(index) } else { equal(index, Number::count(position)) };
            self.select(is_here, number, chosen)
        })
    }

    /// One of some objects that are alike and cannot change, item by item.
    fn choose_by_column(&mut self, index: Number, values: &[Value]) -> Lowered<Option<Value>> {
        let Value::Object(first) = values[0] else { return Ok(None) };
        let first = self.object(first).clone();
        let mut rows = Vec::new();
        for value in values {
            let &Value::Object(id) = value else { return Ok(None) };
            let row = self.object(id);
            let is_settled = row.class == Class::Tuple || self.constants.contains_key(&id);
            if !is_settled
                || row.class != first.class
                || row.len != first.len
                || matches!(row.class, Class::Function(_))
            {
                return Ok(None);
            }
            rows.push(self.items(id)?);
        }
        let column = |position: usize| rows.iter().map(|row| row[position].clone()).collect::<Vec<_>>();
        let items =
            (0..first.len).map(|position| self.choose(index, &column(position))).collect::<Lowered<_>>()?;
        let chosen = self.new_object(first.class, items);
        if let Value::Object(id) = chosen {
            self.state.heap.entry(id).and_modify(|object| object.access = first.access);
        }
        Ok(Some(chosen))
    }

    /// The key that a value is, if it is the same on every path.
    pub fn key(&mut self, value: &Value) -> Lowered<Option<Key>> {
        Ok(match value {
            Value::Text(index) => index.constant().map(|index| Key::Text(index as usize)),
            Value::Number(number) => number.constant().map(|own| Key::Number(own, number.kind)),
            _ if self.class_of(value) == Some(&Class::Tuple) => {
                let items = self.all_items(value)?;
                let keys = items
                    .iter()
                    .map(|item| self.nested(|this| this.key(item)))
                    .collect::<Lowered<Option<_>>>()?;
                keys.map(Key::Tuple)
            }
            _ => None,
        })
    }

    pub fn value_of_key(&mut self, key: &Key) -> Value {
        self.work += 1;
        match key {
            Key::Text(index) => Value::Text(Number::count(*index)),
            Key::Number(value, kind) => Number::of(*value, *kind).into(),
            Key::Tuple(keys) => {
                let items = keys.iter().map(|key| self.value_of_key(key)).collect();
                self.tuple(items)
            }
        }
    }

    /// Whether a value is among some keys, and its index there.
    pub fn find_key(&mut self, keys: &[Key], value: &Value) -> Lowered<(Truth, Number)> {
        let missing = Number::integer(-1.0);
        let mut index = missing;
        for (position, key) in keys.iter().enumerate() {
            let key = self.value_of_key(key);
            let is_here = self.is_equal(&key, value)?;
            index = self.select(is_here, Number::count(position), index);
        }
        self.spend(0)?;
        Ok((less(missing, index), index.knowing(Facts::between(0.0, keys.len() as f64))))
    }

    /// `dictionary[key] = value`.
    pub fn put_entry(&mut self, id: Id, keys: &[Key], key: &Value, value: Value) -> Lowered<()> {
        let (is_found, index) = self.find_key(keys, key)?;
        let Truth::Known(false) = is_found else {
            self.check(
                is_found,
                "a model cannot add a key that differs by path; put it in the dictionary first",
                &[],
            )?;
            return self.put_item(id, index, value);
        };
        let Some(key) = self.key(key)? else {
            let advice = "Use a fixed string or number, or an array in place of the dictionary.";
            return self.refuse("a new key of a dictionary must be the same on every path", advice);
        };
        let object = self.writable(id)?;
        object.class = Class::Dictionary(Rc::new([keys, &[key]].concat()));
        object.len += 1;
        if let Contents::Items(items) = &mut object.contents {
            Rc::make_mut(items).push(value);
        }
        Ok(())
    }

    /// A new dictionary. Of equal keys, the last has its way.
    pub fn dictionary(&mut self, entries: Vec<(Value, Value)>) -> Lowered<Value> {
        let dictionary = self.new_object(Class::Dictionary(Rc::default()), Vec::new());
        for (key, value) in entries {
            self.set_subscript(&dictionary, &key, value)?;
        }
        Ok(dictionary)
    }
}
