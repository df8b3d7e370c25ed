//! The functions of C's maths library, and Python's `//` and `%`, in vectors of `f64`.
//!
//! Each takes any input, and gives what C does at zeros, infinities and NaN, and outside its domain. A lane's value
//! never depends on another lane. The few inputs that would need a long or a looping formula go to `libm`, a lane at a
//! time: angles from 2^32, quotients from 2^52, and arguments of [`ln_gamma`] that are not positive and finite.

mod arctangent;
mod circular;
mod division;
mod error_function;
mod exact;
mod gamma;
mod logarithms;
mod powers;

pub use arctangent::{atan, atan2};
pub use circular::{cos, sin, tan};
pub use division::{floor_divide, modulo, round_to_even};
pub use error_function::{erf, erfc};
pub use gamma::ln_gamma;
pub use logarithms::{ln_1p, log2, log10};
pub use powers::{hypot, pow, tanh};
