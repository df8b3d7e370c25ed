//! A law and an element type behind one interface, with values as their bits.

use std::fmt::Debug;

use lanefill::prelude::*;
use lanefill::rand_core::Rng;
use lanefill::{Element, ValueKind, fill_from};

use crate::{grid, law, typed};

/// An element type.
pub trait Number: Element + Debug + Sync + 'static {
    /// Its representation, in the low bytes.
    fn raw(self) -> u64;

    /// The value with a representation.
    fn cooked(raw: u64) -> Self;
}

macro_rules! numbers {
    ($($element:ident: |$x:ident| $raw:expr, $cooked:expr;)*) => {$(
        impl Number for $element {
            fn raw(self) -> u64 {
                let $x = self;
                $raw as _
            }

            fn cooked($x: u64) -> Self {
                $cooked as _
            }
        }
    )*};
}
numbers! {
    f64: |x| x.to_bits(), f64::from_bits(x);
    f32: |x| x.to_bits(), f32::from_bits(x as u32);
    u64: |x| x, x;
    i64: |x| x, x;
    u32: |x| x, x;
    i32: |x| x, x;
    usize: |x| x, x;
    bool: |x| x, x == 1;
}

/// The representations of some values.
pub fn raw<T: Number>(values: &[T]) -> Vec<u64> {
    values.iter().map(|x| x.raw()).collect()
}

/// How to get some draws.
pub enum Way<'a> {
    /// One fill, this many elements into an allocation.
    Fill(usize),
    /// One parallel fill.
    Parallel,
    /// One at a time, unless the law is a vector.
    Singly,
    /// From another generator's words.
    From(&'a mut dyn Rng),
}

type Draws = dyn Fn(&mut Generator, usize, Way<'_>) -> Vec<u64> + Sync;
type Skip = dyn Fn(&mut Generator, u64) + Sync;

/// A law with fixed parameters, in one element type.
pub struct Case {
    /// Its text, or `rust:` and a name.
    pub name: String,
    /// The element type's name.
    pub element: &'static str,
    /// The number of values in a draw.
    pub dim: usize,
    /// Makes some draws.
    pub draws: Box<Draws>,
    /// Skips some.
    pub skip: Box<Skip>,
    /// The answer that the known-answer file gives for some values.
    pub answer: fn(&[u64]) -> String,
}

impl Case {
    fn new<T: Number, L: Sample<T> + Clone + Sync + 'static>(name: &str, law: L, dim: usize) -> Self {
        let skipped = law.clone();
        let draws = move |rng: &mut Generator, count: usize, way: Way<'_>| {
            let offset = if let Way::Fill(offset) = way { offset } else { 0 };
            let mut buffer = vec![T::default(); offset + count * dim + 1];
            let out = &mut buffer[offset..][..count * dim];
            match way {
                Way::Parallel => rng.try_par_fill(&law, out).unwrap(),
                Way::Singly if dim == 1 => out.fill_with(|| rng.try_draw(&law).unwrap()),
                Way::From(source) => drop(fill_from(source, &law, out)),
                _ => rng.try_fill(&law, out).unwrap(),
            }
            let mut values = raw(&buffer);
            assert!(
                values.pop() == Some(0) && values.drain(..offset).all(|x| x == 0),
                "wrote outside the buffer"
            );
            values
        };
        Self {
            name: name.to_owned(),
            element: std::any::type_name::<T>(),
            dim,
            draws: Box::new(draws),
            skip: Box::new(move |rng, count| rng.skip_as::<T>(&skipped, count)),
            answer: crate::answers::answer::<T>,
        }
    }

    /// One fill of some draws.
    pub fn fill(&self, rng: &mut Generator, count: usize) -> Vec<u64> {
        (self.draws)(rng, count, Way::Fill(0))
    }

    /// A law in each element type of its kind.
    pub fn of(name: &str, law: &AnyLaw) -> [Self; 2] {
        let own = match law.kind() {
            ValueKind::Real => Self::new::<f32, _>,
            ValueKind::Integer => Self::new::<i64, _>,
            _ => Self::new::<u64, _>,
        };
        [Self::new::<f64, _>, own].map(|new| new(name, law.clone(), law.dim()))
    }

    /// Every law of `laws.txt`, then those that have no text.
    pub fn all() -> Vec<Self> {
        let mut cases: Vec<Self> = grid().into_iter().flat_map(|text| Self::of(text, &law(text))).collect();
        let mut named: Vec<_> =
            typed::general().unwrap().into_iter().map(|(name, law, _)| (name, law)).collect();
        named.push(("conditionals", typed::x_plus_y(false).unwrap().into()));
        cases.extend(named.iter().flat_map(|(name, law)| Self::of(&format!("rust:{name}"), law)));

        // Rare, frequent and no rejections, in half a word.
        for (min, max) in [(1, 6), (7, 8_000_000), (0, 2_863_311_530), (0, u32::MAX)] {
            cases.push(Self::new::<u32, _>(
                &format!("rust:integers({min}, {max})"),
                Integers::new(min, max).unwrap(),
                1,
            ));
        }
        let table = Discrete::new(&[1.0, 0.0, 3.0]).unwrap();
        cases.extend([
            Self::new::<i32, _>("rust:integers(-9, 9)", Integers::new(-9, 9).unwrap(), 1),
            Self::new::<u64, _>("rust:integers(5, 2^64 - 1)", Integers::new(5, u64::MAX).unwrap(), 1),
            Self::new::<bool, _>("rust:bernoulli(0.3)", Bernoulli::new(0.3).unwrap(), 1),
            Self::new::<u32, _>("rust:discrete([1, 0, 3])", table.clone(), 1),
            Self::new::<usize, _>("rust:discrete([1, 0, 3])", table, 1),
        ]);
        cases
    }
}

impl std::fmt::Display for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} in {}", self.name, self.element)
    }
}
