//! NumPy's arrays: making them, and working on each element.

use super::heap::UNROLLED_TURNS;
use super::lowerer::{Lowered, Lowerer};
use super::value::{Class, Contents, Number, Value, View, show_shape};
use crate::program::Statement;
use crate::source::Kind;

/// The most elements for which work on each is written out in full, if no axis is too long.
const UNROLLED_ELEMENTS: usize = 256;

/// Lowers something for some numbers: the indices of an element, or the elements of some arrays.
pub type Each<'e, 'a, T> = &'e mut dyn FnMut(&mut Lowerer<'a>, &[Number]) -> Lowered<T>;

/// The shape of a number or an array.
pub fn shape_of(value: &Value) -> &[usize] {
    if let Value::Array(view) = value { &view.shape } else { &[] }
}

/// The kind of a number or an array.
pub fn kind_of_numeric(value: &Value) -> Kind {
    match value {
        Value::Array(view) => view.kind,
        Value::Number(number) => number.kind,
        _ => Kind::Float,
    }
}

impl<'a> Lowerer<'a> {
    /// Whether a number, or every element of an array, is the same on every path.
    pub fn is_known(&self, value: &Value) -> bool {
        match value {
            Value::Number(number) => number.constant().is_some(),
            Value::Array(view) => {
                view.offset.constant().is_some()
                    && matches!(self.object(view.buffer).contents, Contents::Known(_))
            }
            _ => false,
        }
    }

    /// Lowers something for each element of a shape, in row-major order. Unless `is_unrolled`, it must not change the
    /// state.
    pub fn each_index(&mut self, shape: &[usize], is_unrolled: bool, each: Each<'_, 'a, ()>) -> Lowered<()> {
        self.each_index_after(&mut Vec::new(), shape, is_unrolled, each)
    }

    fn each_index_after(
        &mut self,
        indices: &mut Vec<Number>,
        shape: &[usize],
        is_unrolled: bool,
        each: Each<'_, 'a, ()>,
    ) -> Lowered<()> {
        let Some((&len, rest)) = shape.split_first() else { return each(self, indices) };
        let is_small = len <= UNROLLED_TURNS && shape.iter().product::<usize>() <= UNROLLED_ELEMENTS;
        self.repeat(len, is_unrolled || is_small, &mut |this, index| {
            indices.push(index);
            let outcome = this.each_index_after(indices, rest, is_unrolled, each);
            indices.pop();
            outcome
        })
    }

    /// The index in its buffer of an array's element. The array is broadcast against the last of the indices.
    pub fn position(&mut self, view: &View, indices: &[Number]) -> Number {
        let axes = view.shape.iter().zip(&view.strides).zip(&indices[indices.len() - view.shape.len()..]);
        axes.filter(|((len, _), _)| **len != 1).fold(view.offset, |position, ((_, &stride), &index)| {
            let step = self.multiply(index, Number::integer(stride as f64));
            self.add(position, step)
        })
    }

    /// An array's element at indices that are in range.
    pub fn element(&mut self, view: &View, indices: &[Number]) -> Lowered<Number> {
        let position = self.position(view, indices);
        Ok(self.load(view.buffer, position, view.kind)?.with_numpy(true))
    }

    /// The element of a number or an array that is broadcast.
    pub fn element_of(&mut self, value: &Value, indices: &[Number]) -> Lowered<Number> {
        match value {
            Value::Array(view) => self.element(view, indices),
            other => self.number(other),
        }
    }

    /// All the elements of a number or an array, in row-major order.
    pub fn elements(&mut self, value: &Value) -> Lowered<Vec<Number>> {
        let mut numbers = Vec::new();
        self.each_index(shape_of(value), true, &mut |this, indices| {
            numbers.push(this.element_of(value, indices)?);
            Ok(())
        })?;
        Ok(numbers)
    }

    /// A new array of constants, or a number if the shape has no axes.
    pub fn known_array(&mut self, shape: &[usize], kind: Kind, values: Vec<f64>) -> Value {
        if shape.is_empty() {
            return Number::of(values[0], kind).with_numpy(true).into();
        }
        self.work += values.len() / 64;
        View::whole(self.allocate(Class::Buffer, values.len(), Contents::Known(values.into())), shape, kind)
            .into()
    }

    /// A new array whose elements have yet to be stored.
    pub fn stored_array(&mut self, shape: &[usize], kind: Kind) -> Lowered<View> {
        let len = self.check_size(shape)?;
        Ok(View::whole(self.allocate(Class::Buffer, len, Contents::Stored(Kind::Float)), shape, kind))
    }

    /// A new array of some numbers.
    pub fn array_of(&mut self, shape: &[usize], kind: Kind, numbers: &[Number]) -> Lowered<Value> {
        if let Some(values) = numbers.iter().map(|number| number.constant()).collect() {
            return Ok(self.known_array(shape, kind, values));
        }
        if shape.is_empty() {
            return Ok(numbers[0].with_kind(kind).with_numpy(true).into());
        }
        let view = self.stored_array(shape, kind)?;
        for (index, &number) in numbers.iter().enumerate() {
            self.store(view.buffer, Number::count(index), number)?;
        }
        Ok(view.into())
    }

    /// A new array that is full of one number.
    pub fn filled(&mut self, shape: &[usize], number: Number) -> Lowered<Value> {
        let len = self.check_size(shape)?;
        if let Some(value) = number.constant() {
            return Ok(self.known_array(shape, number.kind, vec![value; len]));
        }
        if shape.is_empty() {
            return Ok(number.with_numpy(true).into());
        }
        let view = self.stored_array(shape, number.kind)?;
        let array = self.home(view.buffer, len);
        self.code.emit(Statement::Fill(array, number.operand));
        Ok(view.into())
    }

    /// A new array, from the element at each of its indices. `is_known` says that they will all be constant.
    pub fn build(
        &mut self,
        shape: &[usize],
        is_known: bool,
        element: Each<'_, 'a, Number>,
    ) -> Lowered<Value> {
        let len = self.check_size(shape)?;
        let mut kind = if len == 0 { Kind::Float } else { Kind::Bool };
        if is_known || len <= UNROLLED_TURNS {
            let mut numbers = Vec::with_capacity(len);
            self.each_index(shape, true, &mut |this, indices| {
                element(this, indices).map(|own| numbers.push(own))
            })?;
            return self.array_of(shape, numbers.iter().fold(kind, |kind, own| kind.max(own.kind)), &numbers);
        }
        let view = self.stored_array(shape, kind)?;
        self.each_index(shape, false, &mut |this, indices| {
            let number = element(this, indices)?;
            kind = kind.max(number.kind);
            let position = this.position(&view, indices);
            this.store(view.buffer, position, number)
        })?;
        Ok(View { kind, ..view }.into())
    }

    /// The shape to which NumPy broadcasts some shapes.
    pub fn broadcast<'s>(&self, shapes: impl IntoIterator<Item = &'s [usize]>) -> Lowered<Vec<usize>> {
        let mut joint: Vec<usize> = Vec::new();
        for shape in shapes {
            let mut pairs = joint.iter().rev().zip(shape.iter().rev());
            if pairs.any(|(&a, &b)| a != b && a != 1 && b != 1) {
                let problem =
                    format!("the shapes {} and {} do not match", show_shape(&joint), show_shape(shape));
                return self
                    .refuse(&problem, "Give both the same length, or 1, along each of their last axes.");
            }
            joint.splice(0..0, shape[..shape.len().saturating_sub(joint.len())].iter().copied());
            joint
                .iter_mut()
                .rev()
                .zip(shape.iter().rev())
                .filter(|(own, _)| **own == 1)
                .for_each(|(own, &len)| *own = len);
        }
        Ok(joint)
    }

    /// A function of the elements of some numbers or arrays, which are broadcast, as NumPy's numbers.
    pub fn map(&mut self, inputs: &[Value], function: Each<'_, 'a, Number>) -> Lowered<Value> {
        let inputs = inputs.iter().map(|input| self.numeric(input)).collect::<Lowered<Vec<_>>>()?;
        let shape = self.broadcast(inputs.iter().map(shape_of))?;
        let is_known = inputs.iter().all(|input| self.is_known(input));
        let mut numbers = Vec::new();
        self.build(&shape, is_known, &mut |this, indices| {
            numbers.clear();
            for input in &inputs {
                numbers.push(this.element_of(input, indices)?.with_numpy(true));
            }
            function(this, &numbers)
        })
    }

    /// A new array with the elements of a number or an array, converted to a kind.
    pub fn converted(&mut self, value: &Value, kind: Kind) -> Lowered<Value> {
        let copy = self.map(std::slice::from_ref(value), &mut |this, x| this.convert(x[0], kind))?;
        Ok(if let Value::Array(view) = &copy { View { kind, ..View::clone(view) }.into() } else { copy })
    }

    /// A number or an array as it is, or a new array of the numbers in a sequence.
    pub fn numeric(&mut self, value: &Value) -> Lowered<Value> {
        let value = self.present(value.clone())?;
        let id = match value {
            Value::Number(_) | Value::Array(_) => return Ok(value),
            Value::Object(id)
                if matches!(self.object(id).class, Class::List | Class::Tuple | Class::Range) =>
            {
                id
            }
            other => return self.wrong_type(&other, "a number or an array"),
        };
        if let (Contents::Stored(_), len) = (&self.object(id).contents, self.object(id).len) {
            return self.build(&[len], false, &mut |this, index| this.load(id, index[0], Kind::Bool));
        }
        let rows = self.all_items(&value)?;
        let rows =
            rows.iter().map(|row| self.nested(|this| this.numeric(row))).collect::<Lowered<Vec<_>>>()?;
        let row_shape = rows.first().map_or(&[][..], shape_of);
        if rows.iter().any(|row| shape_of(row) != row_shape) {
            return self.refuse("the rows of this array differ in shape", "Give every row the same length.");
        }
        let shape = [&[rows.len()], row_shape].concat();
        let kind = rows.iter().map(kind_of_numeric).max().unwrap_or(Kind::Float);
        self.check_size(&shape)?;
        let mut numbers = Vec::new();
        for row in &rows {
            numbers.extend(self.elements(row)?);
        }
        self.array_of(&shape, kind, &numbers)
    }

    /// An array as it is, or a new one of the numbers in a sequence.
    pub fn array(&mut self, value: &Value) -> Lowered<View> {
        match self.numeric(value)? {
            Value::Array(view) => Ok(View::clone(&view)),
            other => self.wrong_type(&other, "an array"),
        }
    }

    /// Sets the elements of an array to those of a value, which is broadcast.
    pub fn assign_elements(&mut self, to: &View, value: &Value) -> Lowered<()> {
        let mut value = self.numeric(value)?;
        if self.broadcast([&to.shape[..], shape_of(&value)])? != to.shape {
            let problem = format!(
                "a shape of {} does not fit into {}",
                show_shape(shape_of(&value)),
                show_shape(&to.shape)
            );
            return self.refuse(&problem, "Give both sides the same shape.");
        }
        let is_shared = |view: &View| self.object(view.buffer).is_shared;
        if matches!(&value, Value::Array(from) if from.buffer == to.buffer || is_shared(from) && is_shared(to))
        {
            value = self.converted(&value, kind_of_numeric(&value))?;
        }
        let len = self.writable(to.buffer)?.len;
        let is_known = self.is_known(&value) && self.is_known(&to.clone().into());
        if let (Value::Number(number), false, true) = (&value, is_known, to.size() == len) {
            let number = self.convert(*number, to.kind)?;
            self.writable(to.buffer)?.contents = Contents::Stored(Kind::Float);
            let array = self.home(to.buffer, len);
            self.code.emit(Statement::Fill(array, number.operand));
            return Ok(());
        }
        if !is_known {
            self.make_stored(to.buffer, Kind::Float)?;
        }
        self.each_index(&to.shape, is_known, &mut |this, indices| {
            let number = this.element_of(&value, indices)?;
            let number = this.convert(number, to.kind)?;
            let position = this.position(to, indices);
            this.store(to.buffer, position, number)
        })
    }
}
