//! All the laws of a step.

use super::BLOCK;
use super::column::{Column, Drawn, Number};
use crate::Error;
use lanefill_core_scalar::base::aligned::Aligned;

/// Does something with each law of a step in turn, and with its draws for a block of paths.
pub trait Visit {
    fn column<C: Column>(&mut self, column: &C, draws: &mut [Number<C>]) -> Result<(), Error>;
}

/// What [`Paths::draws`](super::Paths::draws) takes: a law, a [`DrawAs`](super::DrawAs), or a tuple of up to eight
/// of those. `K` tells which, and is inferred. Sealed.
pub trait Draws<K>: Sync {
    /// What the step gets: a draw, or a tuple of them.
    type Item;

    #[doc(hidden)]
    type Buffers;

    #[doc(hidden)]
    type View<'a>: Copy;

    #[doc(hidden)]
    fn words(&self) -> Result<usize, Error>;

    #[doc(hidden)]
    fn buffers() -> Self::Buffers;

    #[doc(hidden)]
    fn visit(&self, buffers: &mut Self::Buffers, visit: &mut impl Visit) -> Result<(), Error>;

    #[doc(hidden)]
    fn view(buffers: &Self::Buffers) -> Self::View<'_>;

    #[doc(hidden)]
    fn at(view: Self::View<'_>, path: usize) -> Self::Item;
}

/// Marks a single law.
pub enum One {}

/// Marks a tuple of laws.
pub enum Several {}

impl<C: Column> Draws<One> for C {
    type Item = C::Item;
    type Buffers = Aligned<Number<C>>;
    type View<'a> = &'a [C::Item; BLOCK];

    fn words(&self) -> Result<usize, Error> {
        Column::words(self)
    }

    fn buffers() -> Self::Buffers {
        Aligned::new(BLOCK * C::Item::DIM)
    }

    fn visit(&self, buffer: &mut Self::Buffers, visit: &mut impl Visit) -> Result<(), Error> {
        visit.column(self, buffer)
    }

    #[inline(always)]
    fn view(buffer: &Self::Buffers) -> Self::View<'_> {
        &C::Item::rows(buffer).as_chunks().0[0]
    }

    #[inline(always)]
    fn at(view: Self::View<'_>, path: usize) -> C::Item {
        view[path]
    }
}

/// Implements [`Draws`] for the tuple of each prefix of a list.
macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $next:ident $place:tt $($rest:tt)*) => {
        tuples!(@impl $($done)* $next $place);
        tuples!([$($done)* $next $place] $($rest)*);
    };
    (@impl $($column:ident $i:tt)*) => {
        impl<$($column: Draws<One>),*> Draws<Several> for ($($column,)*) {
            type Item = ($($column::Item,)*);
            type Buffers = ($($column::Buffers,)*);
            type View<'a> = ($($column::View<'a>,)*);

            fn words(&self) -> Result<usize, Error> {
                Ok(0 $(+ self.$i.words()?)*)
            }

            fn buffers() -> Self::Buffers {
                ($($column::buffers(),)*)
            }

            fn visit(&self, buffers: &mut Self::Buffers, visit: &mut impl Visit) -> Result<(), Error> {
                $(self.$i.visit(&mut buffers.$i, visit)?;)*
                Ok(())
            }

            #[inline(always)]
            fn view(buffers: &Self::Buffers) -> Self::View<'_> {
                ($($column::view(&buffers.$i),)*)
            }

            #[inline(always)]
            fn at(view: Self::View<'_>, path: usize) -> Self::Item {
                ($($column::at(view.$i, path),)*)
            }
        }
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7);
