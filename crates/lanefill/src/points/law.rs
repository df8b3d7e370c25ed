//! Laws that are set up for points.

use std::fmt;

use lanefill_core_scalar::points::law::Mapping;

use crate::{Error, ErrorKind, Law, Sample, ValueKind};

/// What to make of each point: one law for every coordinate, a law for each, or a law of rows. It holds their quantile
/// tables, which take a millisecond or two each, so keep it for many fills. Clones share them.
#[derive(Clone)]
pub struct PointLaw(pub(crate) Mapping);

impl PointLaw {
    /// One law for every coordinate, by its quantile, whatever its method. Or a law of rows: a
    /// [`MultivariateNormal`](crate::MultivariateNormal), a [`Copula`](crate::Copula) or a [`Brownian`](crate::Brownian).
    ///
    /// # Errors
    /// For any other law of rows, or as [`Tabulate::table`](crate::Tabulate::table).
    pub fn new<L: Sample<<L as Law>::Value>>(law: &L) -> Result<Self, Error> {
        Mapping::new::<L::Value>(law.plan()).map(Self)
    }

    /// A law for each coordinate.
    ///
    /// # Errors
    /// If there are none, or one is a law of rows or such a list.
    pub fn each<'a>(laws: impl IntoIterator<Item = &'a Self>) -> Result<Self, Error> {
        let refusal = || {
            Error::new(
                ErrorKind::Parameter,
                "a list of laws needs one law of one dimension for each coordinate",
            )
        };
        let marginal = |(i, law): (usize, &Self)| match law.0.shape {
            None => Ok(law.0.marginals[0].clone()),
            Some(_) => Err(refusal().at_index(i)),
        };
        let marginals: Vec<_> = laws.into_iter().enumerate().map(marginal).collect::<Result<_, _>>()?;
        let shape = Some([marginals.len(); 2]);
        (!marginals.is_empty())
            .then(|| Self(Mapping { marginals: marginals.into(), shape, joint: None }))
            .ok_or_else(refusal)
    }

    /// The number of coordinates that a point must have, unless any will do.
    pub fn coordinates(&self) -> Option<usize> {
        self.0.shape.map(|[inputs, _]| inputs)
    }

    /// What the values are. They are integers only if all are.
    pub fn kind(&self) -> ValueKind {
        if self.0.is_whole() { ValueKind::Integer } else { ValueKind::Real }
    }
}

impl fmt::Debug for PointLaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PointLaw").field("coordinates", &self.coordinates()).finish_non_exhaustive()
    }
}
