//! A law whose type is chosen at run time.

use std::fmt;
use std::sync::Arc;

use lanefill_core_scalar::law;
use lanefill_core_scalar::law::{Call, Layout, Reference};
use lanefill_core_scalar::public::Planned;
use lanefill_core_simd::backend::Isa;
use lanefill_core_simd::kernel::{Feed, Kernel};

use crate::{Error, ErrorKind, general, laws};

/// What a law's values are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueKind {
    /// Real numbers: it fills `f64` and `f32`.
    Real,
    /// Whole numbers: it fills `i64`, and `f64` with the same numbers.
    Integer,
    /// The stream's words, or integers too large for an `i64`: it fills `u64`, and `f64` with the same numbers rounded.
    Bits,
}

law! {
    /// Any law with fixed parameters, behind one type. Make one with `from` or `into`.
    ///
    /// It gives the same values as the law inside it. Its [`kind`](Self::kind) says which element types
    /// it fills; another is an error. Clones share their tables.
    AnyLaw(AnyPlan) -> f64, Fallible
}

impl AnyLaw {
    /// What the values are.
    pub fn kind(&self) -> ValueKind {
        match self.0.own {
            Own::Real(_) => ValueKind::Real,
            Own::Integer(_) => ValueKind::Integer,
            Own::Bits(_) => ValueKind::Bits,
        }
    }

    /// The number of values in a draw: 1, or the length of a vector law's rows.
    pub fn dim(&self) -> usize {
        self.0.double.layout().dim()
    }
}

/// A law's kernels: one for `f64`, and one for the other type of its kind.
#[derive(Clone)]
pub struct AnyPlan {
    double: Arc<dyn Kernel<f64>>,
    own: Own,
}

#[derive(Clone)]
enum Own {
    Real(Arc<dyn Kernel<f32>>),
    Integer(Arc<dyn Kernel<i64>>),
    Bits(Arc<dyn Kernel<u64>>),
}

impl AnyPlan {
    pub(crate) fn real(plan: impl Kernel<f64> + Kernel<f32> + 'static) -> Self {
        let shared = Arc::new(plan);
        Self { double: shared.clone(), own: Own::Real(shared) }
    }

    pub(crate) fn integer(plan: impl Kernel<f64> + Kernel<i64> + 'static) -> Self {
        let shared = Arc::new(plan);
        Self { double: shared.clone(), own: Own::Integer(shared) }
    }

    fn bits(plan: impl Kernel<f64> + Kernel<u64> + 'static) -> Self {
        let shared = Arc::new(plan);
        Self { double: shared.clone(), own: Own::Bits(shared) }
    }

    #[cold]
    fn wrong_type(&self, asked: &str) -> Error {
        let yields = match self.own {
            Own::Real(_) => "real numbers (f64 or f32)",
            Own::Integer(_) => "integers (i64 or f64)",
            Own::Bits(_) => "words (u64 or f64)",
        };
        Error::new(ErrorKind::ElementType, format!("the law yields {yields}, so it cannot fill {asked}"))
    }
}

impl fmt::Debug for AnyPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// Passes every call on to the kernel for an element type, if the law has one.
macro_rules! delegate {
    ($element:ty: $pattern:pat => $kernel:ident) => {
        const _: () = {
            #[inline(always)]
            fn kernel(plan: &AnyPlan) -> Option<&dyn Kernel<$element>> {
                #[allow(unreachable_patterns)]
                match plan {
                    $pattern => Some(&**$kernel),
                    _ => None,
                }
            }

            #[inline(always)]
            fn required(plan: &AnyPlan) -> Result<&dyn Kernel<$element>, Error> {
                kernel(plan).ok_or_else(|| plan.wrong_type(stringify!($element)))
            }

            impl Reference<$element> for AnyPlan {
                fn layout(&self) -> Layout {
                    kernel(self).map_or_else(|| self.double.layout(), |kernel| kernel.layout())
                }

                fn reference(
                    &self,
                    call: &mut Call,
                    words: &[u64],
                    out: &mut [$element],
                ) -> Result<(), Error> {
                    required(self)?.reference(call, words, out)
                }

                fn check_len(&self, len: usize) -> Result<(), Error> {
                    required(self)?.check_len(len)
                }

                fn f32_range(&self) -> [f32; 2] {
                    self.double.f32_range()
                }

                fn can_fail(&self) -> bool {
                    self.double.can_fail()
                }

                fn depth(&self) -> usize {
                    self.double.depth()
                }
            }

            impl Kernel<$element> for AnyPlan {
                fn kernel(
                    &self,
                    isa: Isa,
                    call: &Call,
                    feed: Feed<'_>,
                    out: &mut [$element],
                ) -> Result<(), Error> {
                    required(self)?.kernel(isa, call, feed, out)
                }

                fn block(&self) -> usize {
                    kernel(self).map_or(law::BLOCK, |kernel| kernel.block())
                }
            }
        };
    };
}

delegate!(f64: AnyPlan { double, .. } => double);
delegate!(f32: AnyPlan { own: Own::Real(own), .. } => own);
delegate!(i64: AnyPlan { own: Own::Integer(own), .. } => own);
delegate!(u64: AnyPlan { own: Own::Bits(own), .. } => own);

macro_rules! conversions {
    ($kind:ident: $($law:ty),* $(,)?) => {$(
        impl From<$law> for AnyLaw {
            fn from(law: $law) -> Self {
                Self(AnyPlan::$kind(law.plan().clone()))
            }
        }
    )*};
}

conversions!(bits: laws::Bits, laws::Integers<u64>);
conversions!(
    real: laws::Uniform, laws::Normal, laws::Exponential, laws::HalfNormal, laws::TruncatedNormal, laws::LogNormal,
    laws::Gamma, laws::ChiSquare, laws::NoncentralChiSquare, laws::Beta, laws::StudentT, laws::FisherF, laws::Cauchy,
    laws::Laplace, laws::Logistic, laws::Gumbel, laws::Weibull, laws::Pareto, laws::Rayleigh, laws::Triangular,
    laws::InverseGaussian, laws::DiscreteValues<f64>, laws::MultivariateNormal, laws::Dirichlet, laws::Sphere,
    general::InverseTransform, general::CdfInversion, general::NumericalInversion, general::Rejection,
    general::RatioOfUniforms, general::Conditionals,
);
conversions!(
    integer: laws::Integers<i64>, laws::Bernoulli, laws::Binomial, laws::Poisson, laws::Geometric,
    laws::NegativeBinomial, laws::Hypergeometric, laws::Discrete, laws::DiscreteValues<i64>, laws::Multinomial,
);

impl From<general::Mixture> for AnyLaw {
    fn from(law: general::Mixture) -> Self {
        Self(law.0)
    }
}
