//! Subscripts: reading and setting `a[i]`, `a[i, j]` and `a[i:j]`.

use super::arrays::shape_of;
use super::facts::Facts;
use super::lowerer::{Lowered, Lowerer};
use super::operations::{ZERO, equal, less};
use super::value::{Class, Id, Number, Value, View};
use crate::source::Kind;

/// The indices that a slice picks.
struct Picked {
    first: isize,
    step: isize,
    count: usize,
}

impl Picked {
    fn indices(&self) -> impl Iterator<Item = Number> {
        (0..self.count as isize).map(|turn| Number::integer((self.first + turn * self.step) as f64))
    }
}

/// What a subscript is taken of.
pub enum Container {
    One(Value),
    /// One of the rows of a list, by an index that differs by path. As a value it would be a copy.
    Row(Vec<Value>, Number),
}

impl Lowerer<'_> {
    /// `outer[index]`, of which a subscript is about to be taken.
    pub fn inner_container(&mut self, outer: &Value, index: &Value) -> Lowered<Container> {
        if let (Value::Object(id), Some(Class::List), Value::Number(number)) =
            (outer, self.class_of(outer), index)
            && number.constant().is_none()
            && !self.constants.contains_key(id)
        {
            let rows = self.all_items(outer)?;
            let index = self.in_range(index, Number::count(rows.len()))?;
            return Ok(Container::Row(rows, index));
        }
        self.subscript(outer, index).map(Container::One)
    }

    /// Does something with a container: with each row, for the paths that have picked it.
    pub fn with_container(
        &mut self,
        container: &Container,
        action: impl Fn(&mut Self, &Value) -> Lowered<Value>,
    ) -> Lowered<Value> {
        match container {
            Container::One(value) => action(self, value),
            Container::Row(rows, index) => self.block_of_value(|this, end| {
                for (position, row) in rows.iter().enumerate().skip(1) {
                    this.branch(equal(*index, Number::count(position)), |this| {
                        action(this, row).and_then(|value| this.jump(end, Some(value)))
                    })?;
                }
                action(this, &rows[0])
            }),
        }
    }

    /// `container[index] = value`.
    pub fn set_in(&mut self, container: &Container, index: &Value, value: &Value) -> Lowered<()> {
        let set = |this: &mut Self, row: &Value| {
            this.set_subscript(row, index, value.clone()).map(|()| Value::None)
        };
        self.with_container(container, set).map(drop)
    }

    /// An index from the start, for one that may count from the end. Paths on which it is out of range fail.
    fn in_range(&mut self, index: &Value, len: Number) -> Lowered<Number> {
        let index = self.whole(index)?;
        let problem = "the index {} is out of range for a length of {}";
        self.check(less(index, len), problem, &[index, len])?;
        let mut wrapped = index;
        if index.facts.low < 0.0 {
            let from_end = self.add(index, len);
            self.check(!less(from_end, ZERO), problem, &[index, len])?;
            wrapped = self.select(less(index, ZERO), from_end, index);
        }
        if len.is(0.0) {
            return self.fail(problem, &[index, len]);
        }
        Ok(wrapped.knowing(Facts::between(0.0, len.facts.high - 1.0)))
    }

    /// What a value picks from a length, if it is a slice.
    fn picked(&mut self, index: &Value, len: usize) -> Lowered<Option<Picked>> {
        let (Value::Object(id), Some(Class::Slice)) = (index, self.class_of(index)) else { return Ok(None) };
        let parts = self.items(*id)?;
        let mut bounds = [None; 3];
        for (bound, part) in bounds.iter_mut().zip(parts.iter()).filter(|(_, part)| !part.is_none()) {
            *bound = Some(self.fixed(part, "a slice's bound")?.clamp(-1e9, 1e9) as isize);
        }
        let step = bounds[2].unwrap_or(1);
        if step == 0 {
            return self.fail("the step of a slice is 0", &[]);
        }
        let len = len as isize;
        let (least, most) = if step > 0 { (0, len) } else { (-1, len - 1) };
        let clamped = |bound: isize| (if bound < 0 { bound + len } else { bound }).clamp(least, most);
        let first = bounds[0].map_or(if step > 0 { least } else { most }, clamped);
        let end = bounds[1].map_or(if step > 0 { most } else { least }, clamped);
        let count = (((end - first) * step.signum()).max(0) as usize).div_ceil(step.unsigned_abs());
        Ok(Some(Picked { first: first.max(0), step: if count > 1 { step } else { 1 }, count }))
    }

    /// The row of an array, or the element if it has one axis, at an index that is in range.
    pub fn row(&mut self, view: &View, index: Number) -> Lowered<Value> {
        let first_axis = View { shape: vec![view.shape[0]], strides: vec![view.strides[0]], ..*view };
        let offset = self.position(&first_axis, &[index]);
        self.settled(View {
            offset,
            shape: view.shape[1..].to_vec(),
            strides: view.strides[1..].to_vec(),
            ..*view
        })
    }

    /// An array, or its element if it has no axes.
    pub fn settled(&mut self, view: View) -> Lowered<Value> {
        if view.shape.is_empty() { self.element(&view, &[]).map(Value::Number) } else { Ok(view.into()) }
    }

    /// The part of an array that numbers, slices and `None` pick.
    fn part(&mut self, view: &View, index: &Value) -> Lowered<View> {
        let indices = if self.class_of(index) == Some(&Class::Tuple) {
            self.all_items(index)?
        } else {
            vec![index.clone()]
        };
        let mut part = View { shape: Vec::new(), strides: Vec::new(), ..*view };
        let mut axes = view.shape.iter().copied().zip(view.strides.iter().copied());
        for index in &indices {
            if index.is_none() {
                part.shape.push(1);
                part.strides.push(0);
                continue;
            }
            let Some((len, stride)) = axes.next() else {
                return self
                    .refuse("this has more indices than the array has axes", "Use one index for each axis.");
            };
            let first = match self.picked(index, len)? {
                Some(picked) => {
                    part.shape.push(picked.count);
                    part.strides.push(stride * picked.step);
                    Number::integer(picked.first as f64)
                }
                None if matches!(index, Value::Number(own) if own.kind == Kind::Bool) => {
                    return self.refuse(
                        "NumPy takes a truth value as a mask, and not as an index",
                        "Write `int(x)`.",
                    );
                }
                None if matches!(index, Value::Array(_)) => {
                    return self
                        .refuse("an array of indices must be the only index", "Index one axis at a time.");
                }
                None => self.in_range(index, Number::count(len))?,
            };
            let step = self.multiply(first, Number::integer(stride as f64));
            part.offset = self.add(part.offset, step).with_numpy(false);
        }
        for (len, stride) in axes {
            part.shape.push(len);
            part.strides.push(stride);
        }
        if part.shape.len() > view.shape.len() {
            self.check_size(&part.shape)?;
        }
        Ok(part)
    }

    /// An index as an array, if it is an array or a list.
    fn index_array(&mut self, index: &Value) -> Lowered<Option<View>> {
        let is_array = matches!(index, Value::Array(_)) || self.class_of(index) == Some(&Class::List);
        is_array.then(|| self.array(index)).transpose()
    }

    /// Whether an index is a mask that differs by path.
    pub fn is_varying_mask(&self, index: &Value) -> bool {
        matches!(index, Value::Array(view) if view.kind == Kind::Bool) && !self.is_known(index)
    }

    /// The indices in an array of them, or those at which a fixed mask along an axis of some length is true.
    fn listed(&mut self, index: View, len: usize) -> Lowered<Value> {
        if index.kind != Kind::Bool {
            return Ok(index.into());
        }
        let is_fitting = index.shape == [len];
        let mask = Value::from(index);
        if !self.is_known(&mask) || !is_fitting {
            let advice = "Keep the size, as in `np.where(mask, a, 0.0).sum()`.";
            return self.refuse("the size of what this mask picks is not fixed by the parameters", advice);
        }
        let flags = self.elements(&mask)?;
        let indices: Vec<f64> = (0..len).filter(|&own| flags[own].is(1.0)).map(|own| own as f64).collect();
        Ok(self.known_array(&[indices.len()], Kind::Integer, indices))
    }

    /// `container[index]`.
    pub fn subscript(&mut self, container: &Value, index: &Value) -> Lowered<Value> {
        let container = self.present(container.clone())?;
        let id = match &container {
            Value::Array(view) => return self.array_subscript(view, index),
            Value::Object(id) => *id,
            other => return self.wrong_type(other, "an array, a list, a tuple or a dictionary"),
        };
        match self.object(id).class.clone() {
            Class::Dictionary(keys) => {
                let (is_found, position) = self.find_key(&keys, index)?;
                self.check(is_found, "the dictionary has no such key", &[])?;
                self.get_item(id, position)
            }
            class @ (Class::Tuple | Class::List | Class::Record(_) | Class::Range) => {
                let len = self.length(&container)?;
                let Some(picked) = self.picked(index, len.constant().unwrap_or(0.0) as usize)? else {
                    let position = self.in_range(index, len)?;
                    return self.item(&container, position);
                };
                if class == Class::Range {
                    return self.refuse("a model cannot slice a range", "Write the range that you want.");
                }
                let items = picked
                    .indices()
                    .map(|position| self.item(&container, position))
                    .collect::<Lowered<_>>()?;
                Ok(self.new_object(if class == Class::List { class } else { Class::Tuple }, items))
            }
            _ => self.wrong_type(&container, "an array, a list, a tuple or a dictionary"),
        }
    }

    fn array_subscript(&mut self, view: &View, index: &Value) -> Lowered<Value> {
        let Some(indices) = self.index_array(index)? else {
            let part = self.part(view, index)?;
            return self.settled(part);
        };
        let indices = self.listed(indices, view.shape[0])?;
        let axes = shape_of(&indices).len();
        let shape = [shape_of(&indices), &view.shape[1..]].concat();
        let is_known = self.is_known(&indices) && self.is_known(&view.clone().into());
        self.build(&shape, is_known, &mut |this, at| {
            let row = this.element_of(&indices, &at[..axes])?;
            let row = this.in_range(&row.into(), Number::count(view.shape[0]))?;
            this.element(view, &[&[row], &at[axes..]].concat())
        })
    }

    /// `container[index] = value`.
    pub fn set_subscript(&mut self, container: &Value, index: &Value, value: Value) -> Lowered<()> {
        let container = self.present(container.clone())?;
        match (&container, self.class_of(&container).cloned()) {
            (Value::Array(view), _) => self.set_array_subscript(view, index, value),
            (Value::Object(id), Some(Class::Dictionary(keys))) => self.put_entry(*id, &keys, index, value),
            (Value::Object(id), Some(Class::List)) => self.set_list_subscript(*id, index, value),
            _ => self.wrong_type(&container, "an array, a list or a dictionary"),
        }
    }

    fn set_list_subscript(&mut self, id: Id, index: &Value, value: Value) -> Lowered<()> {
        let len = self.object(id).len;
        let Some(picked) = self.picked(index, len)? else {
            let position = self.in_range(index, Number::count(len))?;
            return self.put_item(id, position, value);
        };
        let items = self.all_items(&value)?;
        if items.len() != picked.count {
            return self.refuse(
                "a list cannot grow or shrink in a model",
                "Give the slice as many items as it has.",
            );
        }
        picked.indices().zip(items).try_for_each(|(position, item)| self.put_item(id, position, item))
    }

    fn set_array_subscript(&mut self, view: &View, index: &Value, value: Value) -> Lowered<()> {
        let Some(indices) = self.index_array(index)? else {
            let part = self.part(view, index)?;
            if !part.shape.is_empty() {
                return self.assign_elements(&part, &value);
            }
            let number = self.number(&value)?;
            let number = self.convert(number, view.kind)?;
            return self.store(view.buffer, part.offset, number);
        };
        if let (Value::Number(number), Kind::Bool, true) = (&value, indices.kind, indices.shape == view.shape)
        {
            let number = self.convert(*number, view.kind)?;
            return self.set_where(view, indices.into(), number.into());
        }
        let indices = self.listed(indices, view.shape[0])?;
        self.call_prelude("scatter", [view.clone().into(), indices, value]).map(drop)
    }

    /// Sets the elements of an array where a mask is true to those of a value.
    pub fn set_where(&mut self, view: &View, mask: Value, value: Value) -> Lowered<()> {
        let inputs = [mask, value, view.clone().into()];
        let mixed = self.map(&inputs, &mut |this, x| Ok(this.select(this.is_true(x[0]), x[1], x[2])))?;
        self.assign_elements(view, &mixed)
    }
}
