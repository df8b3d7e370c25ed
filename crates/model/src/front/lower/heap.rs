//! Objects, and where their items are.

use std::rc::Rc;
use std::sync::Arc;

use super::code::Node;
use super::facts::Facts;
use super::lowerer::{Lowered, Lowerer, Stop, reached};
use super::operations::{ONE, ZERO, less};
use super::value::{Access, Class, Contents, Id, Number, Object, Truth, Value, is_same};
use crate::front::limits;
use crate::program::{Array, Binary, Expression, Operand, Statement};
use crate::source::Kind;

/// The most turns of a loop that is unrolled so that its indices are constant.
pub const UNROLLED_TURNS: usize = 16;

impl Lowerer<'_> {
    pub fn new_id(&mut self) -> Id {
        self.next_id.0 += 1;
        Id(self.next_id.0 - 1)
    }

    pub fn allocate(&mut self, class: Class, len: usize, contents: Contents) -> Id {
        let id = self.new_id();
        self.work += 2;
        self.state.heap.insert(id, Object::new(class, len, contents));
        id
    }

    pub fn new_object(&mut self, class: Class, items: Vec<Value>) -> Value {
        self.work += items.len();
        Value::Object(self.allocate(class, items.len(), Contents::Items(Rc::new(items))))
    }

    pub fn tuple(&mut self, items: Vec<Value>) -> Value {
        self.new_object(Class::Tuple, items)
    }

    pub fn object(&self, id: Id) -> &Object {
        self.state.heap.get(&id).unwrap_or_else(|| &self.constants[&id])
    }

    /// The class of a value, if it is an object.
    pub fn class_of(&self, value: &Value) -> Option<&Class> {
        if let Value::Object(id) = value { Some(&self.object(*id).class) } else { None }
    }

    /// An object whose items are about to be read.
    pub fn readable(&self, id: Id) -> Lowered<&Object> {
        let object = self.object(id);
        if object.is_stale {
            return self.refuse(
                "on some paths only, this array or list may have been changed under another name",
                "Give each name its own with `.copy()`, or keep the rows in one NumPy array and index that.",
            );
        }
        Ok(object)
    }

    /// An object whose items are about to be changed.
    pub fn writable(&mut self, id: Id) -> Lowered<&mut Object> {
        let object = self.readable(id)?;
        match object.access {
            Access::Own => {}
            Access::Outside => {
                let problem =
                    "this comes from outside the function, so a change to it would reach other paths";
                return self.refuse(problem, "Change a copy, as in `a = a.copy()`.");
            }
            Access::MixedKinds => {
                let problem = "this array holds whole numbers on some paths or turns, and floats on others";
                return self.refuse(problem, "Make it with `dtype=float`.");
            }
        }
        if object.is_shared {
            self.work += self.state.heap.len();
            let others = self.state.heap.iter_mut().filter(|(other, _)| **other != id);
            others.for_each(|(_, other)| other.is_stale |= other.is_shared);
        }
        Ok(self.state.heap.get_mut(&id).expect("an object that may be changed is in the state"))
    }

    /// The items of an object that is no buffer.
    pub fn items(&mut self, id: Id) -> Lowered<Rc<Vec<Value>>> {
        let object = self.readable(id)?;
        if let Contents::Items(items) = &object.contents {
            return Ok(items.clone());
        }
        let len = object.len;
        self.spend(len)?;
        (0..len)
            .map(|index| self.load(id, Number::count(index), Kind::Bool).map(Value::Number))
            .collect::<Lowered<_>>()
            .map(Rc::new)
    }

    /// Sets an item of an object that holds its items as values.
    pub fn set_item(&mut self, id: Id, index: usize, value: Value) -> Lowered<()> {
        let mut work = 0;
        if let Contents::Items(items) = &mut self.writable(id)?.contents {
            work = if Rc::strong_count(items) > 1 { items.len() / 8 } else { 0 };
            Rc::make_mut(items)[index] = value;
        }
        self.spend(work)
    }

    /// The array of the program that holds an object's items when they are stored.
    pub fn home(&mut self, id: Id, len: usize) -> Array {
        *self.homes.entry(id).or_insert_with(|| self.code.array(len))
    }

    /// The element of a buffer of some kind, or of a stored list, at an index that is in range.
    pub fn load(&mut self, id: Id, index: Number, kind: Kind) -> Lowered<Number> {
        let object = self.readable(id)?;
        let len = object.len;
        let (values, kind) = match (&object.contents, &object.class) {
            (Contents::Known(values), _) => (Some(values.clone()), kind),
            (&Contents::Stored(own), Class::List) => (None, own),
            _ => (None, kind),
        };
        if let Some(values) = values {
            return Ok(self.look_up(&values, index, kind));
        }
        let array = self.home(id, len);
        let facts = if kind == Kind::Bool { Facts::FLAG } else { Facts::UNKNOWN };
        Ok(self.compute(Expression::Load(array, index.operand), kind, facts))
    }

    /// Sets the element of a buffer, or of a list of numbers, at an index that is in range.
    pub fn store(&mut self, id: Id, index: Number, value: Number) -> Lowered<()> {
        let object = self.writable(id)?;
        if let (Contents::Known(values), Some(index), Some(value)) =
            (&mut object.contents, index.constant(), value.constant())
        {
            let work = if Arc::strong_count(values) > 1 { values.len() / 64 } else { 0 };
            Arc::make_mut(values)[index as usize] = value;
            return self.spend(work);
        }
        let array = self.make_stored(id, value.kind)?;
        self.code.emit(Statement::Store { array, index: index.operand, value: value.operand });
        Ok(())
    }

    /// Moves the numbers of an object in the state to its array, where some of another kind may join them.
    pub fn make_stored(&mut self, id: Id, kind: Kind) -> Lowered<Array> {
        let Object { len, contents, .. } = self.object(id).clone();
        let array = self.home(id, len);
        self.write_out(&contents, array)?;
        let kind = kind.max(kind_of(&contents).unwrap_or(kind));
        self.state.heap.entry(id).and_modify(|object| object.contents = Contents::Stored(kind));
        Ok(array)
    }

    /// Writes numbers that are not yet stored to an array.
    pub fn write_out(&mut self, contents: &Contents, array: Array) -> Lowered<()> {
        let operands: Vec<Operand> = match contents {
            Contents::Stored(_) => return Ok(()),
            Contents::Known(values) => values.iter().map(|&value| Operand::Constant(value)).collect(),
            Contents::Items(items) => {
                items.iter().filter_map(Value::as_number).map(|own| own.operand).collect()
            }
        };
        self.spend(operands.len() / 64)?;
        let Some(&last) = operands.last() else { return Ok(()) };
        let differs = |(_, own): &(usize, &Operand)| !is_same(**own, last);
        let different = operands.iter().enumerate().filter(differs).count();
        if let (Contents::Known(values), true) = (contents, different > UNROLLED_TURNS) {
            return self.repeat(values.len(), false, &mut |this, index| {
                let value = this.look_up(values, index, Kind::Float).operand;
                this.code.emit(Statement::Store { array, index: index.operand, value });
                Ok(())
            });
        }
        let is_filled = 2 * different < operands.len();
        if is_filled {
            self.code.emit(Statement::Fill(array, last));
        }
        for (index, &value) in operands.iter().enumerate().filter(|own| !is_filled || differs(own)) {
            self.code.emit(Statement::Store { array, index: Operand::Constant(index as f64), value });
        }
        Ok(())
    }

    /// Lowers something for each index below a count. Unless it is unrolled, it must not change the state.
    pub fn repeat(
        &mut self,
        count: usize,
        is_unrolled: bool,
        turn: &mut dyn FnMut(&mut Self, Number) -> Lowered<()>,
    ) -> Lowered<()> {
        if is_unrolled || count < 2 {
            return (0..count)
                .try_for_each(|index| self.spend(1).and_then(|()| turn(self, Number::count(index))));
        }
        let counter =
            self.compute(Expression::Copy(ZERO.operand), Kind::Integer, Facts::between(0.0, count as f64));
        let label = self.code.label();
        let outer = self.code.enter(|body| Node::Block(label, body));
        self.code.enter(Node::Loop);
        if let Truth::Test(test) = !less(counter, Number::count(count)) {
            let body = self.code.enter_if(test);
            self.code.push(Node::Exit(label));
            self.code.current = body;
        }
        let outcome = reached(turn(self, counter.knowing(Facts::between(0.0, count as f64 - 1.0))));
        self.increment(counter);
        self.code.current = outer;
        outcome?.ok_or(Stop::Left)
    }

    /// Adds 1 to the register of a loop's counter.
    pub fn increment(&mut self, counter: Number) {
        if let Operand::Register(register) = counter.operand {
            self.code.emit(Statement::Assign(
                register,
                Expression::Binary(Binary::Add, counter.operand, ONE.operand),
            ));
        }
    }

    /// The number of elements in an array or a list of some shape, which must be within the limits.
    pub fn check_size(&self, shape: &[usize]) -> Lowered<usize> {
        if shape.len() > limits::AXES {
            return self
                .refuse(&format!("an array has more axes than the limit of {}", limits::AXES), "Use fewer.");
        }
        if shape.iter().fold(1_usize, |size, &len| size.saturating_mul(len.max(1))) > limits::ELEMENTS {
            let problem = format!("this has more elements than the limit of {}", limits::ELEMENTS);
            return self.refuse(&problem, "Keep running totals in place of every value.");
        }
        Ok(shape.iter().product())
    }

    /// The value of a string.
    pub fn text(&mut self, text: &str) -> Value {
        Value::Text(Number::count(self.text_index(text)))
    }

    pub fn text_index(&mut self, text: &str) -> usize {
        self.work += text.len() / 64;
        if let Some(&index) = self.text_indices.get(text) {
            return index;
        }
        self.texts.push(text.into());
        self.text_indices.insert(text.into(), self.texts.len() - 1);
        self.texts.len() - 1
    }

    /// The string of a value, if it is the same one on every path.
    pub fn as_text(&self, value: &Value) -> Option<Rc<str>> {
        let Value::Text(index) = value else { return None };
        Some(self.texts[index.constant()? as usize].clone())
    }

    /// What a value is, for a message.
    pub fn describe(&self, value: &Value) -> String {
        let name = match value {
            Value::Unbound | Value::None => "None",
            Value::Number(number) if number.kind == Kind::Float => "a float",
            Value::Number(_) => "a whole number",
            Value::Text(_) => "a string",
            Value::Array(_) => "an array",
            Value::Maybe(maybe) => return self.describe(&maybe.value),
            Value::Import(name) => name.strip_prefix("builtins.").unwrap_or(name),
            Value::Rng => "the generator",
            Value::Method(_) => "a method of the generator",
            Value::Law(_) => "a law",
            Value::Other(name) => return format!("an object of type {name}"),
            Value::Conflict => "something whose type or shape differs by path",
            Value::Object(id) => match self.object(*id).class {
                Class::Tuple => "a tuple",
                Class::List => "a list",
                Class::Dictionary(_) => "a dictionary",
                Class::Range => "a range",
                Class::Slice => "a slice",
                Class::Zip | Class::Enumerate | Class::Reversed => "an iterator",
                Class::Function(_) => "a function",
                Class::Record(_) | Class::Attributes(_) | Class::Buffer | Class::Frame(_) => "an object",
            },
        };
        name.to_owned()
    }

    /// Refuses a value that is not of the type that is needed. Where it is `None`, only paths that get here fail.
    pub fn wrong_type<T>(&mut self, value: &Value, needed: &str) -> Lowered<T> {
        if value.is_none() {
            return self.fail("a value that is needed here is None", &[]);
        }
        let advice = match value {
            Value::Other(_) => "Pass the numbers or the arrays that it holds as parameters.".to_owned(),
            _ => format!("Use {needed} here."),
        };
        self.refuse(&format!("this needs {needed}, and has {}", self.describe(value)), &advice)
    }
}

/// The widest kind of the items of a list, if they are all numbers.
pub fn kind_of(contents: &Contents) -> Option<Kind> {
    match contents {
        Contents::Items(items) => {
            items.iter().try_fold(Kind::Bool, |kind, own| Some(kind.max(own.as_number()?.kind)))
        }
        Contents::Known(_) => Some(Kind::Bool),
        Contents::Stored(kind) => Some(*kind),
    }
}
