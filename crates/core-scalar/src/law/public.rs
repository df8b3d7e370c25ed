//! How a law looks to users.
//!
//! A public law is a thin wrapper with constructors. It holds a *plan*: the checked parameters, the
//! regime and the set-up. References and kernels work on plans, which are no part of the public interface.

use crate::Error;

/// Gives the engine a law's plan, and seals [`Law`].
pub trait Planned {
    /// The type of the plan.
    #[doc(hidden)]
    type Plan: Clone;

    /// The plan.
    #[doc(hidden)]
    fn plan(&self) -> &Self::Plan;
    /// The law of a plan.
    #[doc(hidden)]
    fn of_plan(plan: Self::Plan) -> Self;
}

/// A probability law with checked parameters, and a method to sample it. Sealed.
pub trait Law: Planned {
    /// The element type that `skip` counts in: `f64` for real laws.
    type Value;
    /// Whether sampling can fail: [`Infallible`] or [`Fallible`].
    type Failure: Failure;
}

/// What sampling `L` returns: a plain `R`, or `Result<R, Error>` for a law that can fail.
pub type Outcome<L, R> = <<L as Law>::Failure as Failure>::Outcome<R>;

/// Whether sampling a law can fail. Sealed.
pub trait Failure: sealed::Sealed {
    /// `R`, or `Result<R, Error>`.
    type Outcome<R>;
    #[doc(hidden)]
    const POSSIBLE: bool;
    #[doc(hidden)]
    fn outcome<R: Default>(result: Result<R, Error>) -> Self::Outcome<R>;
}

/// Marks a law that its constructor has checked in full, so sampling returns plain values.
#[derive(Debug)]
pub enum Infallible {}

/// Marks a law whose sampling returns a `Result`: it calls your functions, or needs a buffer of a
/// certain length.
#[derive(Debug)]
pub enum Fallible {}

impl Failure for Infallible {
    type Outcome<R> = R;
    const POSSIBLE: bool = false;

    #[inline(always)]
    fn outcome<R: Default>(result: Result<R, Error>) -> R {
        result.unwrap_or_default()
    }
}

impl Failure for Fallible {
    type Outcome<R> = Result<R, Error>;
    const POSSIBLE: bool = true;

    #[inline(always)]
    fn outcome<R: Default>(result: Result<R, Error>) -> Result<R, Error> {
        result
    }
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Infallible {}
    impl Sealed for super::Fallible {}
}

/// Declares a public law around its plan.
#[macro_export]
macro_rules! law {
    ($(#[$meta:meta])* $name:ident $(<$($lifetime:lifetime $(,)?)? $($param:ident)?>)? ($plan:ty) -> $value:ty, $failure:ident) => {
        $(#[$meta])*
        #[derive(Clone, Debug)]
        pub struct $name $(<$($lifetime,)? $($param)?>)? (pub(crate) $plan);

        impl $(<$($lifetime,)? $($param: Clone)?>)? $crate::law::public::Planned for $name $(<$($lifetime,)? $($param)?>)? {
            type Plan = $plan;

            #[inline(always)]
            fn plan(&self) -> &$plan {
                &self.0
            }
            #[inline(always)]
            fn of_plan(plan: $plan) -> Self {
                Self(plan)
            }
        }

        impl $(<$($lifetime,)? $($param: Clone)?>)? $crate::law::public::Law for $name $(<$($lifetime,)? $($param)?>)? {
            type Value = $value;
            type Failure = $crate::law::public::$failure;
        }
    };
}
