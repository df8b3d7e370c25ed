//! What a law makes of a point's words.

use std::sync::Arc;

use crate::Error;
use crate::general::copula::CopulaPlan;
use crate::law::Reference;
use crate::laws::brownian::Bridge;
use crate::laws::multivariate_normal::Factor;
use crate::laws::normal::Affine;
use crate::laws::uniform::UniformPlan;
use crate::quantile::table::Table;
use crate::quantile::{Known, densities};
use crate::widen::f32_within;

/// A law of rows that is a function of independent standard normals.
#[derive(Clone)]
pub enum OfNormals {
    /// A multivariate normal.
    Linear(Factor),
    /// A copula. With a finite df, it takes a word after the normals.
    Copula(CopulaPlan),
    /// A Brownian path.
    Brownian(Bridge),
}

/// The quantile of one coordinate.
#[derive(Clone)]
pub enum Marginal {
    /// The word itself, as the bits of a number.
    Word,
    /// A uniform, which needs no table.
    Uniform(UniformPlan),
    /// A standard normal, which a bridge may reorder, and then its map.
    Normal(Arc<Table>, Affine),
    /// Any other.
    Table(Arc<Table>),
}

impl Marginal {
    fn normal(affine: Affine) -> Result<Self, Error> {
        Ok(Self::Normal(Table::of(densities::normal(0.0, 1.0).done()?)?, affine))
    }

    /// Whether the values are integers.
    pub fn is_whole(&self) -> bool {
        matches!(self, Self::Table(table) if table.facts.is_whole)
    }

    /// The least and the greatest `f32` value.
    pub fn f32_range(&self) -> [f32; 2] {
        match self {
            Self::Uniform(plan) => Reference::<f64>::f32_range(plan),
            Self::Table(table) => table.f32_range(),
            _ => f32_within(f64::NEG_INFINITY, f64::INFINITY),
        }
    }
}

/// The steps from a point's words to its values.
#[derive(Clone)]
pub struct Mapping {
    /// The quantile of each coordinate, or one for any number.
    pub marginals: Arc<[Marginal]>,
    /// The number of coordinates that it takes and of values that it gives, unless any will do.
    pub shape: Option<[usize; 2]>,
    /// The last step of a law of rows.
    pub joint: Option<OfNormals>,
}

impl Mapping {
    /// That of a law.
    pub fn new<T>(law: &(impl Reference<T> + ?Sized)) -> Result<Self, Error> {
        let Some(joint) = law.of_normals() else {
            if law.layout().dim() > 1 {
                return Err(Error::parameter(
                    "of the laws of rows, only multivariate-normal, copula and brownian take points",
                ));
            }
            let source = law.distribution()?;
            let marginal = match source.known() {
                Some((Known::Uniform, density)) if density.spread.is_finite() => {
                    Marginal::Uniform([density.support[0], density.support[1], 0.0, 0.0].into())
                }
                Some((Known::Normal, density)) => {
                    Marginal::normal(Affine { shift: density.centre, scale: density.spread })?
                }
                _ => Marginal::Table(Table::of(source)?),
            };
            return Ok(Self { marginals: [marginal].into(), shape: None, joint: None });
        };
        let (normal, dim) = (Marginal::normal(Affine::IDENTITY)?, law.layout().dim());
        let (marginals, inputs) = match &joint {
            OfNormals::Copula(plan) if plan.mixer.is_some() => {
                (std::iter::repeat_n(normal, dim).chain([Marginal::Word]).collect(), dim + 1)
            }
            OfNormals::Linear(factor) => ([normal].into(), factor.inputs),
            _ => ([normal].into(), dim),
        };
        Ok(Self { marginals, shape: Some([inputs, dim]), joint: Some(joint) })
    }

    /// The quantile of a coordinate.
    pub fn marginal(&self, coordinate: usize) -> &Marginal {
        &self.marginals[coordinate % self.marginals.len()]
    }

    /// Whether all the values are integers.
    pub fn is_whole(&self) -> bool {
        match &self.joint {
            Some(OfNormals::Copula(plan)) => plan.is_whole(),
            _ => self.marginals.iter().all(Marginal::is_whole),
        }
    }

    /// The least and the greatest `f32` of each value of a row, or one range for all.
    pub fn f32_ranges(&self) -> Vec<[f32; 2]> {
        match &self.joint {
            Some(OfNormals::Copula(plan)) => plan.laws.iter().map(|law| law.f32_range()).collect(),
            _ => self.marginals.iter().map(Marginal::f32_range).collect(),
        }
    }
}
