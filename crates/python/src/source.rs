//! What a fill takes its values from.

use std::marker::PhantomData;

use lanefill::math::in_place::exp_m1;
use lanefill::{Element, Fallible, Generator, Infallible, Sample};
use lanefill_core_scalar::law::Reference;

use crate::error::Refusal;

/// The draws of one call, any stretch of which can be made apart from the rest.
pub trait Source<T>: Send + Sync + 'static {
    /// Makes the draws from number `first` on. The generator is at that draw.
    fn fill(&self, rng: &mut Generator, first: usize, out: &mut [T]) -> Result<(), Refusal>;

    /// Moves a generator past some draws. Every draw must use the stream alike.
    fn skip(&self, rng: &mut Generator, draws: u64);

    /// Roughly how many times slower a value is than one of a vector kernel.
    fn cost(&self) -> usize {
        1
    }
}

/// A step from one of the library's laws to one of NumPy's.
#[derive(Clone, Copy)]
pub enum Map {
    Identity,
    /// A law without spread, which NumPy allows in more places than the library does.
    Constant(f64),
    /// From an exponential to a Lomax. Subtracting 1 from a Pareto would lose the digits of small values.
    ExpM1,
}

/// An element of an array that a law can fill.
pub trait Value: Element + Sync + 'static {
    /// Changes the values in place. Only real laws have maps.
    fn map(_values: &mut [Self], _map: Map) {}
}

impl Value for i64 {}
impl Value for u64 {}
impl Value for i32 {}
impl Value for u32 {}

impl Value for f64 {
    #[inline]
    fn map(values: &mut [f64], map: Map) {
        match map {
            Map::Identity => {}
            Map::Constant(value) => values.fill(value),
            Map::ExpM1 => exp_m1(values),
        }
    }
}

/// Maps are computed in `f64`.
impl Value for f32 {
    #[inline]
    fn map(values: &mut [f32], map: Map) {
        if !matches!(map, Map::Identity) {
            for part in values.chunks_mut(128) {
                let wide = &mut [0.0; 128][..part.len()];
                wide.iter_mut().zip(&*part).for_each(|(slot, &x)| *slot = x.into());
                f64::map(wide, map);
                part.iter_mut().zip(wide).for_each(|(slot, x)| *slot = *x as f32);
            }
        }
    }
}

/// One law for every draw.
pub struct Fixed<L>(pub L, pub Map);

/// A law as it is.
pub fn plain<L>(law: L) -> Fixed<L> {
    Fixed(law, Map::Identity)
}

/// Single draws, which cost much less than a vector kernel does for one value.
pub trait Single: Sized {
    /// The next value, unless a fill has to make it.
    fn draw<T: Element>(_rng: &mut Generator, _law: &impl Sample<T, Failure = Self>) -> Option<T> {
        None
    }
}

impl Single for Fallible {}

impl Single for Infallible {
    #[inline]
    fn draw<T: Element>(rng: &mut Generator, law: &impl Sample<T, Failure = Self>) -> Option<T> {
        Some(rng.draw(law))
    }
}

impl<T: Value, L: Sample<T, Failure: Single> + Send + Sync + 'static> Source<T> for Fixed<L> {
    #[inline]
    fn fill(&self, rng: &mut Generator, _: usize, out: &mut [T]) -> Result<(), Refusal> {
        if let [only] = out
            && let Some(value) = L::Failure::draw(rng, &self.0)
        {
            *only = value;
        } else {
            rng.try_fill(&self.0, out)?;
        }
        T::map(out, self.1);
        Ok(())
    }

    fn skip(&self, rng: &mut Generator, draws: u64) {
        rng.skip_as::<T>(&self.0, draws);
    }

    #[inline]
    fn cost(&self) -> usize {
        self.0.plan().cost()
    }
}

/// A source's values as another type, by way of a small buffer.
pub struct Converted<S, F, W>(S, F, PhantomData<W>);

pub fn converted<T, W, S: Source<W>, F: Fn(W) -> T>(source: S, convert: F) -> Converted<S, F, W> {
    Converted(source, convert, PhantomData)
}

impl<T, W: Value, S: Source<W>, F: Fn(W) -> T + Send + Sync + 'static> Source<T> for Converted<S, F, W> {
    fn fill(&self, rng: &mut Generator, first: usize, out: &mut [T]) -> Result<(), Refusal> {
        let mut buffer = [W::default(); 512];
        for (part, first) in out.chunks_mut(buffer.len()).zip((first..).step_by(buffer.len())) {
            self.0.fill(rng, first, &mut buffer[..part.len()])?;
            part.iter_mut().zip(&buffer).for_each(|(slot, &value)| *slot = self.1(value));
        }
        Ok(())
    }

    fn skip(&self, rng: &mut Generator, draws: u64) {
        self.0.skip(rng, draws);
    }

    fn cost(&self) -> usize {
        self.0.cost()
    }
}
