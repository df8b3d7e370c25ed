//! What a fill takes its values from.

use std::marker::PhantomData;

use lanefill::{Element, Fallible, Generator, Infallible, Sample};
use lanefill_core_scalar::law::{Layout, Reference};

use crate::error::Refusal;

/// The draws of one call, any stretch of which can be made apart from the rest.
pub trait Sampler<T>: Sync {
    /// Makes the draws from number `first` on. The generator is at that draw.
    fn fill(&self, rng: &mut Generator, first: usize, out: &mut [T]) -> Result<(), Refusal>;

    /// How each draw uses the stream.
    fn layout(&self) -> Layout;

    /// Roughly how many times longer a value takes than one of a simple kernel.
    fn cost(&self) -> usize {
        1
    }

    /// The fewest draws, of `dim` values each, on which its kernel is fast.
    fn efficient_draws(&self, dim: usize) -> usize {
        (1024 / dim).max(64)
    }
}

/// One law for every draw.
pub struct Fixed<L>(pub L);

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

impl<T: Element, L: Sample<T, Failure: Single> + Sync> Sampler<T> for Fixed<L> {
    #[inline]
    fn fill(&self, rng: &mut Generator, _: usize, out: &mut [T]) -> Result<(), Refusal> {
        if let [only] = out
            && let Some(value) = L::Failure::draw(rng, &self.0)
        {
            *only = value;
            return Ok(());
        }
        Ok(rng.try_fill(&self.0, out)?)
    }

    fn layout(&self) -> Layout {
        self.0.plan().layout()
    }

    #[inline]
    fn cost(&self) -> usize {
        self.0.plan().cost()
    }
}

/// A source's values as another type, by way of a small buffer.
pub struct Converted<'a, W, F>(&'a dyn Sampler<W>, F, PhantomData<fn(W)>);

pub fn converted<T, W, F: Fn(W) -> T>(source: &dyn Sampler<W>, convert: F) -> Converted<'_, W, F> {
    Converted(source, convert, PhantomData)
}

impl<T, W: Element, F: Fn(W) -> T + Sync> Sampler<T> for Converted<'_, W, F> {
    fn fill(&self, rng: &mut Generator, first: usize, out: &mut [T]) -> Result<(), Refusal> {
        let mut buffer = [W::default(); 512];
        for (part, first) in out.chunks_mut(buffer.len()).zip((first..).step_by(buffer.len())) {
            self.0.fill(rng, first, &mut buffer[..part.len()])?;
            part.iter_mut().zip(&buffer).for_each(|(slot, &value)| *slot = self.1(value));
        }
        Ok(())
    }

    fn layout(&self) -> Layout {
        self.0.layout()
    }

    fn cost(&self) -> usize {
        self.0.cost()
    }
}
