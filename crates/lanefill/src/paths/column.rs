//! One law of a step, and the type that the step gets from it.

use std::marker::PhantomData;

use lanefill_core_scalar::law::Reference;
use lanefill_core_scalar::law::inner::check_no_model;
use lanefill_core_simd::kernel::Kernel;

use super::BLOCK;
use crate::{Element, Error, ErrorKind, Law, Sample};

/// What a step can get from one law: an [`Element`], or an array of them for a row. Sealed.
pub trait Drawn: Copy + 'static {
    #[doc(hidden)]
    type Element: Element + 'static;

    #[doc(hidden)]
    const DIM: usize;

    #[doc(hidden)]
    fn rows(values: &[Self::Element]) -> &[Self];
}

impl<T: Element + 'static> Drawn for T {
    type Element = T;
    const DIM: usize = 1;

    #[inline(always)]
    fn rows(values: &[T]) -> &[T] {
        values
    }
}

impl<T: Element + 'static, const N: usize> Drawn for [T; N] {
    type Element = T;
    const DIM: usize = N;

    #[inline(always)]
    fn rows(values: &[T]) -> &[Self] {
        values.as_chunks().0
    }
}

/// A law with the type that a step gets from it, as [`draw_as`] makes it.
#[derive(Clone, Copy, Debug)]
pub struct DrawAs<T, L>(L, PhantomData<fn() -> T>);

/// Has a step get a law's draws as `T`: `draw_as::<f32, _>(normal)`, or `draw_as::<[f64; 3], _>(sphere)` for rows.
pub fn draw_as<T: Drawn, L: Sample<T::Element>>(law: L) -> DrawAs<T, L> {
    DrawAs(law, PhantomData)
}

/// A law, or a [`DrawAs`].
pub trait Column: Sync {
    type Item: Drawn;
    type Law: Sample<Number<Self>>;

    fn law(&self) -> &Self::Law;

    fn kernel(&self) -> &dyn Kernel<Number<Self>> {
        lanefill_core_scalar::law::public::Planned::plan(self.law())
    }

    /// The words that a block of paths uses at each step, if the law suits the type.
    fn words(&self) -> Result<usize, Error> {
        let (law, wanted) = (self.kernel(), Self::Item::DIM);
        check_no_model("a simulation's law", law.layout())?;
        let dim = law.layout().dim();
        if dim != wanted {
            let message = format!(
                "the law yields rows of {dim}, but the step takes {wanted}: use `draw_as::<[f64; {dim}], _>(law)`"
            );
            return Err(Error::new(ErrorKind::Length, message));
        }
        // A law with a parameter for each element fails one of these.
        law.check_len(dim).and(Reference::check_len(law, 2 * dim))?;
        Ok(lanefill_core_simd::kernel::words_for(law.layout(), BLOCK * dim))
    }
}

/// The type of a column's values.
pub type Number<C> = <<C as Column>::Item as Drawn>::Element;

impl<L: Law<Value: Element + 'static> + Sample<<L as Law>::Value> + Sync> Column for L {
    type Item = L::Value;
    type Law = L;

    fn law(&self) -> &L {
        self
    }
}

impl<T: Drawn, L: Sample<T::Element> + Sync> Column for DrawAs<T, L> {
    type Item = T;
    type Law = L;

    fn law(&self) -> &L {
        &self.0
    }
}
