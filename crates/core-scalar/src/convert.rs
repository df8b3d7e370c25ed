//! Further element types for a law, by converting each value. They use the same words.

use crate::Error;
use crate::law::{Call, Reference};

/// Room for one row of a vector law, on the stack unless the row is long.
#[derive(Default)]
pub struct RowSpace<T: Default>([[T; 32]; 2], Vec<T>);

impl<T: Copy + Default> RowSpace<T> {
    /// `len` values.
    pub fn get(&mut self, len: usize) -> &mut [T] {
        self.0.as_flattened_mut().get_mut(..len).unwrap_or_else(|| {
            self.1.resize(len, T::default());
            &mut self.1
        })
    }
}

/// The reference for `B` of a law that yields `A`, with one word a value.
pub fn reference<A: Copy + Default, B>(
    law: &dyn Reference<A>,
    call: &mut Call,
    words: &[u64],
    out: &mut [B],
    convert: impl Fn(A) -> B,
) -> Result<(), Error> {
    let dim = law.layout().dim();
    let mut space = RowSpace::default();
    let row = space.get(dim);
    for (words, out) in words.chunks_exact(dim).zip(out.chunks_exact_mut(dim)) {
        law.reference(call, words, row)?;
        out.iter_mut().zip(&*row).for_each(|(slot, &value)| *slot = convert(value));
        call.advance(dim, dim);
    }
    Ok(())
}

/// Gives a plan references for more element types, by `as` from one that it has.
macro_rules! converted {
    ($plan:ty: $from:ty => $($to:ty),+) => {$(
        impl $crate::law::Reference<$to> for $plan {
            #[inline]
            fn layout(&self) -> $crate::law::Layout {
                $crate::law::Reference::<$from>::layout(self)
            }

            fn reference(&self, call: &mut $crate::law::Call, words: &[u64], out: &mut [$to]) -> Result<(), $crate::Error> {
                $crate::convert::reference(self, call, words, out, |value: $from| value as $to)
            }

            #[inline]
            fn check_len(&self, len: usize) -> Result<(), $crate::Error> {
                $crate::law::Reference::<$from>::check_len(self, len)
            }

            fn depth(&self) -> usize {
                $crate::law::Reference::<$from>::depth(self)
            }
        }
    )+};
}
pub(crate) use converted;
