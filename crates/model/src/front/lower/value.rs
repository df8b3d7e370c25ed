//! The values of Python, as far as they are known while a model is lowered.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use super::facts::Facts;
use crate::front::syntax::Span;
use crate::program::{Operand, Test};
use crate::source::{Kind, SiteLaw};

/// A number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    pub operand: Operand,
    /// Where the kind differs by path, it is the widest.
    pub kind: Kind,
    /// Whether it is one of NumPy's on every path. Those give an infinity or NaN where Python's own raise.
    pub is_numpy: bool,
    pub facts: Facts,
}

impl Number {
    pub fn of(value: f64, kind: Kind) -> Self {
        Self { operand: Operand::Constant(value), kind, is_numpy: false, facts: Facts::of(value) }
    }

    pub fn float(value: f64) -> Self {
        Self::of(value, Kind::Float)
    }

    pub fn integer(value: f64) -> Self {
        Self::of(value, Kind::Integer)
    }

    pub fn count(value: usize) -> Self {
        Self::integer(value as f64)
    }

    pub fn flag(value: bool) -> Self {
        Self::of(f64::from(value), Kind::Bool)
    }

    /// Its value, if that is the same on every path.
    pub fn constant(self) -> Option<f64> {
        match self.operand {
            Operand::Constant(value) => Some(value),
            Operand::Register(_) => None,
        }
    }

    /// Whether it has this value on every path.
    pub fn is(self, value: f64) -> bool {
        self.constant() == Some(value)
    }

    pub fn with_kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    pub fn with_numpy(self, is_numpy: bool) -> Self {
        Self { is_numpy, ..self }
    }

    /// The same number, of which more is known.
    pub fn knowing(self, facts: Facts) -> Self {
        if self.constant().is_some() { self } else { Self { facts: self.facts.and(facts), ..self } }
    }
}

/// Whether two operands are the same register, or constants with the same bits.
pub fn is_same(a: Operand, b: Operand) -> bool {
    match (a, b) {
        (Operand::Constant(a), Operand::Constant(b)) => a.to_bits() == b.to_bits(),
        _ => a == b,
    }
}

/// Something that is true or false.
#[derive(Clone, Copy, Debug)]
pub enum Truth {
    Known(bool),
    Test(Test),
}

impl std::ops::Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Known(holds) => Self::Known(!holds),
            Self::Test(test) => Self::Test(test.negated()),
        }
    }
}

/// Names an [`Object`]. Later objects have greater ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub usize);

/// A NumPy array: some of the elements of a [buffer](Class::Buffer).
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub buffer: Id,
    pub offset: Number,
    /// There is at least one axis, except in the view of a number that is broadcast.
    pub shape: Vec<usize>,
    pub strides: Vec<isize>,
    pub kind: Kind,
}

impl View {
    /// All of a buffer, in row-major order.
    pub fn whole(buffer: Id, shape: &[usize], kind: Kind) -> Self {
        Self { buffer, offset: Number::count(0), shape: shape.to_vec(), strides: strides_of(shape), kind }
    }

    pub fn size(&self) -> usize {
        self.shape.iter().product()
    }

    /// Whether its elements follow each other in row-major order.
    pub fn is_contiguous(&self) -> bool {
        let steps = self.strides.iter().zip(strides_of(&self.shape));
        steps.zip(&self.shape).all(|((&own, packed), &len)| len <= 1 || own == packed)
    }
}

/// The strides of an array in row-major order.
pub fn strides_of(shape: &[usize]) -> Vec<isize> {
    (0..shape.len()).map(|axis| shape[axis + 1..].iter().product::<usize>() as isize).collect()
}

/// A shape as Python prints it.
pub fn show_shape(shape: &[usize]) -> String {
    let lengths: Vec<String> = shape.iter().map(usize::to_string).collect();
    format!("({}{})", lengths.join(", "), if shape.len() == 1 { "," } else { "" })
}

/// What stands where a value is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absence {
    Unbound,
    None,
}

/// A value that only some paths have.
#[derive(Clone)]
pub struct Maybe {
    /// It is 1 on those paths, and 0 on the others.
    pub is_there: Number,
    pub value: Value,
    pub otherwise: Absence,
}

/// A law from outside.
pub struct Law {
    pub law: Arc<dyn SiteLaw>,
    /// The shape of one draw.
    pub shape: Vec<usize>,
}

/// A value of Python's.
#[derive(Clone)]
pub enum Value {
    /// What a variable holds before it is set.
    Unbound,
    None,
    Number(Number),
    /// A string, by its index among those that the model has used. So it may differ by path.
    Text(Number),
    Array(Rc<View>),
    Object(Id),
    Maybe(Rc<Maybe>),
    /// A module, or something in one, by its full name.
    Import(Rc<str>),
    /// The generator.
    Rng,
    /// One of its methods.
    Method(Rc<str>),
    Law(Rc<Law>),
    /// Something from outside that a model cannot use, by the name of its type.
    Other(Rc<str>),
    /// Things of different types or shapes on different paths.
    Conflict,
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

impl From<View> for Value {
    fn from(view: View) -> Self {
        Self::Array(Rc::new(view))
    }
}

impl Value {
    pub fn as_number(&self) -> Option<Number> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// Whether it is `None` on every path.
    pub fn is_none(&self) -> bool {
        matches!(self, Self::None)
    }
}

/// A key of a dictionary.
#[derive(Clone, Debug, PartialEq)]
pub enum Key {
    /// The index of a string.
    Text(usize),
    Number(f64, Kind),
    Tuple(Vec<Key>),
}

/// The type of an object, which says what its items are.
#[derive(Clone, Debug, PartialEq)]
pub enum Class {
    Tuple,
    List,
    /// The items are the values of these keys.
    Dictionary(Rc<Vec<Key>>),
    /// A named tuple. The items are the attributes of these names.
    Record(Rc<Vec<Key>>),
    /// The same, for an object that is no sequence.
    Attributes(Rc<Vec<Key>>),
    /// The elements of one or more arrays.
    Buffer,
    /// The items are the first number, the bound, the step and the length.
    Range,
    /// The items are the bounds and the step.
    Slice,
    /// The items are what is zipped.
    Zip,
    /// The items are what is enumerated, and the first number.
    Enumerate,
    /// The item is what is reversed.
    Reversed,
    /// The items are the default of each parameter, and then the frame in which the function was made, or `None`.
    Function(Span),
    /// The items are the variables of a scope, and then the frame around it, or `None`.
    Frame(Span),
}

impl Class {
    /// Whether a model can set its items by index.
    pub fn is_mutable(&self) -> bool {
        matches!(self, Self::List | Self::Dictionary(_) | Self::Buffer)
    }
}

/// Where the items of an object are.
#[derive(Clone)]
pub enum Contents {
    /// Each is a value of its own.
    Items(Rc<Vec<Value>>),
    /// They are these numbers on every path. Only a buffer's are.
    Known(Arc<[f64]>),
    /// They are numbers in the object's array of the program. For a list, this is their widest kind.
    Stored(Kind),
}

/// Whether an object may be changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Own,
    /// It is an array of whole numbers on some paths only, so what a store does would differ by path.
    MixedKinds,
    /// It comes from outside the function, so in Python a change would reach the next path.
    Outside,
}

/// Something that has items.
#[derive(Clone)]
pub struct Object {
    pub class: Class,
    pub len: usize,
    pub contents: Contents,
    pub access: Access,
    /// Whether, on some paths, Python has one object for this one and another that is shared.
    pub is_shared: bool,
    /// Whether it is shared, and another such object has been changed. It cannot be used any more.
    pub is_stale: bool,
}

impl Object {
    pub fn new(class: Class, len: usize, contents: Contents) -> Self {
        Self { class, len, contents, access: Access::Own, is_shared: false, is_stale: false }
    }
}

/// All that can change along a path.
#[derive(Clone, Default)]
pub struct State {
    pub heap: BTreeMap<Id, Object>,
    /// The frames of the calls that are under way, and the values that loops and branches carry.
    pub stack: Vec<Value>,
}
