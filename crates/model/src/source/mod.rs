//! What a model is made from: its text, the values that it names from outside, and the laws that it may draw from.

mod law;
mod place;
mod unit;

pub use law::{DrawShape, Library, MethodParameter, SiteLaw, Wanted};
pub use place::Place;
pub use unit::{Kind, Outside, Source, Unit};
