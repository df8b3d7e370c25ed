//! Internal to [lanefill](https://docs.rs/lanefill), with no stable interface of its own.
//!
//! A *model* is one path of a simulation, written as a plain Python function. The folders are its stages, in order:
//!
//! 1. [`source`]: the function's text, and the values that it names from outside.
//! 2. [`program`]: a small program of operations on numbers, with branches and loops. It is the model's meaning.
//! 3. [`reference`](mod@reference): runs a program a path at a time. It defines the values, and words every failure.
//! 4. [`front`]: parses the source and lowers it to a program, or refuses it. It works out all that is constant.
//! 5. [`kernel`]: runs a program an instruction at a time over a line of paths, with the reference's bits.
//! 6. [`plan`]: a program as a law, for the generator to fill from.
//! 7. [`points`]: the same for point sets.

#![forbid(unsafe_code)]

pub mod front;
pub mod kernel;
pub mod plan;
pub mod points;
pub mod program;
pub mod reference;
pub mod source;
