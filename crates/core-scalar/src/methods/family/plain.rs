//! The plan of a family with one set of parameters.

use std::fmt;
use std::marker::PhantomData;

use bytemuck::Pod;

use super::definition::{Family, Numbers, Setup, Steps};
use super::param::Param;
use crate::Error;
use crate::law::convert::{Counts, Reals};
use crate::law::entry::Shape;
use crate::law::widen::f32_within;
use crate::law::{Call, MethodId, Reference, each};
use crate::quantile::{Describe, Described};

/// The plan of a family that needs none of its own. `T` is the type of its values.
pub struct Plain<L: Family, T = f64> {
    /// The parameters.
    pub parameters: Numbers,
    /// Their set-up.
    pub setup: Setup<L>,
    value: PhantomData<T>,
}

impl<L: Family, T> From<Numbers> for Plain<L, T> {
    #[inline]
    fn from(parameters: Numbers) -> Self {
        Self { parameters, setup: L::Steps::setup(parameters), value: PhantomData }
    }
}

impl<L: Family, T> Clone for Plain<L, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Family, T> Copy for Plain<L, T> {}

impl<L: Family, T> fmt::Debug for Plain<L, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_map();
        for (parameter, number) in L::ENTRY.parameters.iter().zip(self.parameters) {
            match parameter.shape {
                Shape::Real => fields.entry(&parameter.name, &number),
                _ => fields.entry(&parameter.name, &number.to_bits()),
            };
        }
        fields.finish()
    }
}

impl<L: Family, T: Pod + Send + Sync> Reference<T> for Plain<L, T> {
    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [T]) -> Result<(), Error> {
        each(
            call,
            words,
            out,
            #[inline(always)]
            |usage, word| bytemuck::cast(L::Steps::value(&self.setup, usage, word)),
        )
    }

    #[inline]
    fn f32_range(&self) -> [f32; 2] {
        let [low, high] = L::support(self.parameters);
        f32_within(low, high)
    }

    #[inline]
    fn cost(&self) -> usize {
        L::cost(self.parameters.map(Param::Same))
    }
}

impl<L: Family, T> Describe for Plain<L, T> {
    fn distribution(&self) -> Described {
        L::distribution(self.parameters)
    }
}

impl<L: Family> Reals for Plain<L> {
    #[inline(always)]
    fn id(&self) -> Option<MethodId> {
        Some(L::ENTRY.id(0))
    }
}

impl<L: Family> Counts for Plain<L, u64> {}
