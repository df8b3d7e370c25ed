//! Laws of one dimension whose parameters are a few numbers.
//!
//! Such a law declares itself with `family!`, and writes its set-up and its method over the lane traits, in one
//! of the forms of [`crate::steps`]. Its checks, its text, its reference, its kernel and its per-element form
//! all follow from those. Throughout, a whole number travels in an `f64` as its bits.

use std::fmt;
use std::marker::PhantomData;

use bytemuck::Pod;

use crate::Error;
use crate::convert::{Counts, Reals};
use crate::entry::{Arguments, Named, Shape};
use crate::lanes::Double;
use crate::law::{Call, MethodId, Reference, Usage, each};
use crate::limits::Judge;
use crate::public::Law;
use crate::quantile::Described;
use crate::widen::f32_within;

/// A law's parameters in order, then zeros.
pub type Numbers<V = f64> = [V; 4];

/// A law whose parameters are at most four numbers.
pub trait Family: Named + Law<Value: Pod + Send + Sync, Plan: From<Numbers>> + Send + Sync + 'static {
    /// The form of its method.
    type Steps: Steps<Self>;

    /// Where the per-element form gets its `f32` values.
    const SINGLES: Singles = Singles::Widened;

    /// Its distribution, for its quantiles.
    fn distribution(parameters: Numbers) -> Described;

    /// States the rules that its parameters' own limits leave out.
    #[inline(always)]
    fn check(_parameters: Numbers, _judge: &mut impl Judge) {}

    /// The ends of the support, where rounding to `f32` could pass them.
    #[inline(always)]
    fn support(_parameters: Numbers) -> [f64; 2] {
        [f64::NEG_INFINITY, f64::INFINITY]
    }

    /// An element's value for the standard one of [`Self::SINGLES`]; NaN if it needs the `f64` method.
    #[inline(always)]
    fn rescale(standard: f32, _parameters: Numbers) -> f32 {
        standard
    }

    /// The law by the method that a text names.
    fn by_method(parameters: Numbers, _arguments: &dyn Arguments) -> Result<Self, Error> {
        Ok(Self::of_plan(parameters.into()))
    }
}

/// Where a per-element law gets its `f32` values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Singles {
    /// From its `f64` method.
    Widened,
    /// From standard normals, by [`Family::rescale`].
    OfNormal,
    /// From the same law at its default parameters, by [`Family::rescale`].
    OfDefault,
}

/// A form of method, for the law `L`.
pub trait Steps<L>: 'static {
    /// What the method needs to know of the parameters.
    type Setup<V: Double>: Copy + Send + Sync;

    /// The set-up for checked parameters.
    fn setup<V: Double>(parameters: Numbers<V>) -> Self::Setup<V>;

    /// The reference: the value for a word.
    fn value(setup: &Self::Setup<f64>, usage: &mut Usage, word: u64) -> f64;
}

/// A law's set-up in some lanes.
pub type Setup<L, V = f64> = <<L as Family>::Steps as Steps<L>>::Setup<V>;

/// The value for a word, with no set-up kept.
#[inline(always)]
pub fn value_at<L: Family>(parameters: Numbers, usage: &mut Usage, word: u64) -> f64 {
    L::Steps::value(&L::Steps::setup(parameters), usage, word)
}

/// Some items, then copies of a filler.
#[inline(always)]
pub fn padded<T: Copy, const N: usize, const M: usize>(items: [T; N], filler: T) -> [T; M] {
    let mut all = [filler; M];
    all[..N].copy_from_slice(&items);
    all
}

/// The parameters, if they make a law.
#[inline(always)]
pub fn checked<L: Family, const N: usize>(given: [f64; N]) -> Result<Numbers, Error> {
    let mut numbers = padded(given, 0.0);
    for (number, parameter) in numbers.iter_mut().zip(L::ENTRY.parameters) {
        if parameter.shape == Shape::Real {
            *number = parameter.limits.check(parameter.name, *number)?;
        }
    }
    let mut verdict = Ok(());
    L::check(numbers, &mut verdict);
    verdict.map(|()| numbers)
}

/// [`Named::read`] for a family.
pub fn read<L: Family>(arguments: &dyn Arguments) -> Result<L, Error> {
    let mut numbers = [0.0; 4];
    for (i, parameter) in L::ENTRY.parameters.iter().enumerate() {
        numbers[i] = match parameter.shape {
            Shape::Real => arguments.real(i),
            _ => f64::from_bits(arguments.count(i)?),
        };
    }
    L::by_method(checked::<L, 4>(numbers)?, arguments)
}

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

/// Declares a family: its public type around a plan, `new`, `per_element`, its docs and its
/// [`Entry`](crate::entry::Entry). A parameter is `name: type in LIMITS = default`.
macro_rules! family {
    (
        $(#[$meta:meta])* $law:ident($plan:ty) -> $value:ident;
        new($($name:ident: $type:ident $(in $range:ident)? $(= $default:literal)?),+) as in $sample:tt;
        limits: $limits:literal,
        $($field:ident: $entry:expr,)*
    ) => {
        $crate::law! {
            $(#[$meta])*
            #[doc = concat!("\nIts limits: ", $limits, ". It fills ", $crate::family::family!(@fills $value), ".")]
            #[doc = "```\nuse lanefill::prelude::*;\n"]
            #[doc = concat!("let law = ", stringify!($law), "::new", stringify!($sample), "?;")]
            #[doc = concat!("let mut out = [0_", stringify!($value), "; 100];")]
            #[doc = "Generator::new(1).fill(&law, &mut out);\n# Ok::<(), lanefill::Error>(())\n```"]
            $law($plan) -> $value, Infallible
        }

        impl $law {
            #[doc = concat!("# Errors\nUnless ", $limits, ".")]
            #[inline]
            pub fn new($($name: $type),+) -> Result<Self, $crate::Error> {
                Ok(Self($crate::family::checked::<Self, _>([$(bytemuck::cast($name)),+])?.into()))
            }

            /// The law with parameters for each element of a fill. Each is a number or a slice.
            ///
            /// # Errors
            /// As [`Self::new`], with the index of the bad element; or if slices differ in length.
            pub fn per_element<'a>(
                $($name: impl Into<$crate::per_element::Param<'a, $type>>),+
            ) -> Result<$crate::per_element::PerElement<'a, Self>, $crate::Error> {
                $crate::per_element::PerElement::new(&[$($name.into().cast()),+])
            }
        }

        impl $crate::entry::Named for $law {
            const ENTRY: &$crate::entry::Entry = &$crate::entry::Entry {
                parameters: &[$($crate::entry::Parameter {
                    $(limits: $range,)?
                    $(default: Some($default),)?
                    ..$crate::entry::parameter(stringify!($name), $crate::family::family!(@shape $type))
                }),+],
                limits: $limits,
                $($field: $entry,)*
                ..$crate::entry::Entry::BLANK
            };

            #[inline]
            fn read(arguments: &dyn $crate::entry::Arguments) -> Result<Self, $crate::Error> {
                $crate::family::read(arguments)
            }
        }
    };
    (@fills f64) => { "`f64` and `f32`" };
    (@fills u64) => { "`u64`, `i64` and `f64`, with the same counts" };
    (@shape f64) => { $crate::entry::Shape::Real };
    (@shape u64) => { $crate::entry::Shape::Integer };
}
pub(crate) use family;
