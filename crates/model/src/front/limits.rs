//! The limits on a model. They bound the time, the memory and the stack that any source can take.

/// The most bytes in a source.
pub const SOURCE_BYTES: usize = 1_000_000;
/// The most brackets that may be open at once, and the most levels of indentation.
pub const BRACKETS: usize = 100;
/// The most operators that may be applied, one to the result of another, in an expression.
pub const CHAIN: usize = 500;
/// The most variables in a function.
pub const VARIABLES: usize = 1000;
/// The most calls that may be under way at once.
pub const CALLS: usize = 64;
/// The deepest that expressions, statements and values may nest, after inlining.
pub const DEPTH: usize = 1000;
/// The deepest that the statements of a program may nest.
pub const NESTING: usize = 200;
/// The most statements in a program.
pub const STATEMENTS: usize = 200_000;
/// The most work that lowering may do. Evaluating one node of the source is one unit.
pub const WORK: usize = 4_000_000;
/// The most elements in an array that a model makes.
pub const ELEMENTS: usize = 1_000_000;
/// The most elements in all the arrays of a path.
pub const ELEMENTS_OF_PATH: usize = 4_000_000;
/// The most axes in an array.
pub const AXES: usize = 4;
/// The bytes of stack on which a source is parsed and lowered. Only the pages that are touched take memory.
pub const STACK_BYTES: usize = 64 << 20;
