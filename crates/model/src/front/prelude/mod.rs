//! The functions of Python and NumPy that are written in the language of models, and inlined where they are called.
//!
//! No interpreter runs these files. `numpy_sum` stands for `numpy.sum`, `rng_choice` for the generator's `choice`, and
//! so on. A refusal or a failure in one points at the user's call. Lowering provides the module `lowering`:
//!
//! - `require(holds, problem, *values)` fails the paths on which something does not hold;
//! - `refuse(problem, advice)` refuses the model;
//! - `is_number(x)` tells a number from all else, and `is_fixed(a)` whether an array is the same on every path;
//! - `dtype_of(x)` is the type of a number or an array;
//! - `fixed_sum(a)` is the sum of a fixed array, and `fixed_order(a)` has the indices that sort it.

/// The text of the prelude, which is one unit.
pub const PRELUDE_TEXT: &str = concat!(
    include_str!("python.py"),
    include_str!("arrays.py"),
    include_str!("reductions.py"),
    include_str!("draws.py"),
);
