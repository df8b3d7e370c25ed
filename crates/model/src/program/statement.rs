//! The statements of a program.

use std::sync::Arc;

use super::operation::{Binary, Comparison, Unary};
use crate::source::{Kind, Place, SiteLaw};

/// The index of one of a path's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Register(pub usize);

/// The index of one of a path's arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Array(pub usize);

impl Array {
    /// The array that holds the path's row of results at its end.
    pub const RESULTS: Self = Self(0);
}

/// Names a [`Statement::Block`]. No two blocks of a program have the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub usize);

/// A number that a statement reads.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Operand {
    Constant(f64),
    Register(Register),
}

/// A comparison of two numbers, or its opposite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub struct Test {
    pub left: Operand,
    pub comparison: Comparison,
    pub right: Operand,
    /// Whether the test holds where the comparison does not, as `!=` does. A NaN then passes.
    pub is_negated: bool,
}

impl Test {
    /// Whether a number is true in Python's sense.
    pub fn is_true(number: Operand) -> Self {
        Self { left: number, comparison: Comparison::Equal, right: Operand::Constant(0.0), is_negated: true }
    }

    /// The test that holds wherever this one does not.
    #[must_use]
    pub fn negated(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }
}

/// One operation on operands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expression {
    /// The number itself.
    Copy(Operand),
    /// A function of one number.
    Unary(Unary, Operand),
    /// A function of two.
    Binary(Binary, Operand, Operand),
    /// The first number where the test holds, and otherwise the second.
    Select(Test, Operand, Operand),
    /// The element of an array at an index, which is whole and in range.
    Load(Array, Operand),
    /// The same for the [table](super::Program::tables) of this number.
    LookUp(usize, Operand),
}

/// What a draw is of.
#[derive(Clone)]
pub enum Variate {
    /// A uniform on [0, 1): the top 53 bits of one word.
    Uniform,
    /// A standard normal, by the ziggurat.
    Normal,
    /// A standard exponential, by the ziggurat.
    Exponential,
    /// Any other law, with its parameters. A parameter that it refuses fails the path.
    Law(Arc<dyn SiteLaw>, Vec<Operand>),
}

/// A draw, which takes its site's next words.
#[derive(Clone)]
pub struct Draw {
    /// The index of its [site](super::Program::sites).
    pub site: usize,
    /// What it is of.
    pub variate: Variate,
    /// Where each of its values goes.
    pub to: Vec<Register>,
    /// The call in the source.
    pub place: Arc<Place>,
}

/// What to say of a path that fails a check.
#[derive(Clone, Debug)]
pub struct Failure {
    /// What is wrong, with a `{}` for each of the values.
    pub problem: &'static str,
    /// The numbers to show.
    pub values: Vec<Operand>,
    /// The operation in the source.
    pub place: Arc<Place>,
}

/// All or part of what a call of `rng` has returned. An array may come in several parts, in row-major order.
#[derive(Clone, Debug)]
pub struct Returned {
    /// The call in the source.
    pub call: Arc<CallOfRng>,
    /// The next of its values.
    pub values: Vec<Operand>,
}

/// What one call of `rng` in the source returns each time.
#[derive(Debug)]
pub struct CallOfRng {
    /// The method's name.
    pub method: String,
    /// The shape of the array. With no axes, it is one number. For `shuffle`, it is the array afterwards.
    pub shape: Vec<usize>,
    /// The kind of its numbers.
    pub kind: Kind,
}

/// One step of a program.
#[derive(Clone)]
pub enum Statement {
    /// Sets a register.
    Assign(Register, Expression),
    /// Sets the element of an array at an index, which is whole and in range.
    #[allow(missing_docs)]
    Store { array: Array, index: Operand, value: Operand },
    /// Sets every element of an array.
    Fill(Array, Operand),
    /// Draws one or more values.
    Draw(Draw),
    /// Fails the path unless the test holds.
    Check(Test, Failure),
    /// Notes what a call of `rng` has returned, so that the path can be replayed in Python. It changes nothing.
    Returned(Returned),
    /// Counts one turn of a loop in the source, which is at this place.
    Step(Arc<Place>),
    /// Runs the first statements where the test holds, and otherwise the second.
    If(Test, Vec<Self>, Vec<Self>),
    /// Runs its statements, unless an [`Exit`](Self::Exit) ends them early.
    Block(Label, Vec<Self>),
    /// Repeats its statements until one leaves a block around it.
    Loop(Vec<Self>),
    /// Goes on after the block of this label, which must be around it. So do `break`, `continue` and `return`.
    Exit(Label),
}
