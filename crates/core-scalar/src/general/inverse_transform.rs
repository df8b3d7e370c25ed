//! Inversion by a user's quantile function.

use crate::Error;
use crate::density::function::SliceFunction;
use crate::law::convert::Reals;
use crate::law::{Call, MethodId, Reference};
use crate::quantile::own::Own;
use crate::quantile::{Describe, Described, Distribution};
use crate::stream::open_unit;

/// The quantile of each word's uniform.
#[derive(Clone, Debug)]
pub struct InverseTransformPlan {
    /// The quantile function.
    pub quantile: SliceFunction,
}

impl InverseTransformPlan {
    /// The plan, if the function is finite wherever it is tried.
    pub fn new(quantile: SliceFunction) -> Result<Self, Error> {
        let bulk: Vec<f64> = (1..1024).map(|i| f64::from(i) / 1024.0).collect();
        let tails: Vec<f64> =
            (0..54).flat_map(|bits| [1 << bits, !(1 << bits)]).map(open_unit::<f64>).collect();
        for u in [bulk, tails] {
            check_quantiles(&u, &quantile.over(&u))?;
        }
        Ok(Self { quantile })
    }
}

/// Requires quantiles that are finite.
#[inline(always)]
pub fn check_quantiles(u: &[f64], x: &[f64]) -> Result<(), Error> {
    match first_not_finite(x) {
        None => Ok(()),
        Some(i) => Err(Error::function(u[i], format_args!("the quantile function is {:?}", x[i]))),
    }
}

/// The index of the first NaN or infinity. Where there is none, it compiles to one vector pass.
#[inline(always)]
pub(crate) fn first_not_finite(values: &[f64]) -> Option<usize> {
    if values.iter().fold(true, |all, x| all & x.is_finite()) {
        None
    } else {
        values.iter().position(|x| !x.is_finite())
    }
}

impl Reference<f64> for InverseTransformPlan {
    fn can_fail(&self) -> bool {
        true
    }

    fn reference(&self, _: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        for (x, &word) in out.iter_mut().zip(words) {
            let u = open_unit(word);
            *x = self.quantile.at(u);
            check_quantiles(&[u], &[*x])?;
        }
        Ok(())
    }
}

impl Describe for InverseTransformPlan {
    fn distribution(&self) -> Described {
        Ok(Distribution::Own(Own::Quantile(self.quantile.clone())))
    }
}

impl Reals for InverseTransformPlan {
    fn id(&self) -> Option<MethodId> {
        Some(MethodId(35))
    }
}
