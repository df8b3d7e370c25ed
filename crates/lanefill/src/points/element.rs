//! The types that points fill.

use crate::Element;

/// A type that points fill: `f64`, and `f32` for real laws or `i64` for laws of integers. Sealed.
pub trait PointElement: Element + Sealed {}

impl PointElement for f64 {}
impl PointElement for f32 {}
impl PointElement for i64 {}

/// A buffer of any of those types.
pub enum Buffer<'a> {
    Doubles(&'a mut [f64]),
    Singles(&'a mut [f32]),
    Integers(&'a mut [i64]),
}

pub trait Sealed: Sized {
    fn buffer(out: &mut [Self]) -> Buffer<'_>;
}

impl Sealed for f64 {
    fn buffer(out: &mut [Self]) -> Buffer<'_> {
        Buffer::Doubles(out)
    }
}

impl Sealed for f32 {
    fn buffer(out: &mut [Self]) -> Buffer<'_> {
        Buffer::Singles(out)
    }
}

impl Sealed for i64 {
    fn buffer(out: &mut [Self]) -> Buffer<'_> {
        Buffer::Integers(out)
    }
}
