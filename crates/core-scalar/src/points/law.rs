//! What a law makes of a point's words.

use std::sync::Arc;

use crate::Error;
use crate::base::kept::Kept;
use crate::base::limits::Limits;
use crate::general::copula::CopulaPlan;
use crate::law::Reference;
use crate::law::widen::f32_within;
use crate::laws::brownian::Bridge;
use crate::laws::multivariate_normal::Factor;
use crate::laws::multivariate_t::MultivariateTPlan;
use crate::laws::normal::Affine;
use crate::laws::uniform::UniformPlan;
use crate::quantile::table::Quantiles;
use crate::quantile::{Describe, Distribution, Known, densities};

/// A law of rows that is a function of independent standard normals.
#[derive(Clone)]
pub enum OfNormals {
    /// A multivariate normal.
    Linear(Factor),
    /// A multivariate t. With a finite df, it takes a chi-square over df after the normals.
    Student(MultivariateTPlan),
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
    Normal(Arc<Quantiles>, Affine),
    /// Any other.
    Table(Arc<Quantiles>),
}

impl Marginal {
    /// That of a distribution. It builds a table if it needs one.
    pub fn of(source: Distribution) -> Result<Self, Error> {
        match source.known() {
            Some((Known::Uniform, density)) if density.spread.is_finite() => {
                Ok(Self::Uniform([density.support[0], density.support[1], 0.0, 0.0].into()))
            }
            Some((Known::Normal, density)) => {
                Self::normal(Affine { shift: density.centre, scale: density.spread })
            }
            _ => source.table().map(Self::Table),
        }
    }

    fn normal(affine: Affine) -> Result<Self, Error> {
        static STANDARD: Kept<Arc<Quantiles>> = Kept::new();
        let table = STANDARD.get_or_try(|| densities::normal(0.0, 1.0).done()?.table())?;
        Ok(Self::Normal(table.clone(), affine))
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

/// The step that makes a point's values from all of its inverted coordinates together.
#[derive(Clone)]
pub enum Joint {
    /// That of a law of rows.
    Rows(OfNormals),
    /// That of a list which holds a law of rows. The values of its laws follow one another.
    List(Arc<[ListItem]>),
}

/// A law in a list.
#[derive(Clone)]
pub struct ListItem {
    /// The law by itself.
    pub law: Mapping,
    /// The point's coordinates that it takes, in its own order.
    pub coordinates: Vec<usize>,
}

/// The steps from a point's words to its values.
#[derive(Clone)]
pub struct Mapping {
    /// The quantile of each coordinate, or one for any number.
    pub marginals: Arc<[Marginal]>,
    /// The number of coordinates that it takes and of values that it gives, unless any will do.
    pub shape: Option<[usize; 2]>,
    /// The last step, unless each value is the quantile of one coordinate.
    pub joint: Option<Joint>,
}

impl Mapping {
    /// The [`shape`](Self::shape) that a law's mapping would have, if it can have one. This builds no table.
    pub fn shape_of<T>(
        law: &(impl Reference<T> + Describe + ?Sized),
        joint: Option<&OfNormals>,
    ) -> Result<Option<[usize; 2]>, Error> {
        let dim = law.layout().dim();
        match joint {
            Some(OfNormals::Copula(plan)) if plan.mixer.is_some() => Ok(Some([dim + 1, dim])),
            Some(OfNormals::Student(plan)) if plan.takes_chi_square() => {
                Limits(0.1, f64::INFINITY).check("for points, df", plan.df)?;
                Ok(Some([dim + 1, dim]))
            }
            Some(OfNormals::Linear(factor)) => Ok(Some([factor.inputs, dim])),
            Some(_) => Ok(Some([dim, dim])),
            None if dim == 1 => law.distribution().map(|_| None),
            None => Err(Error::parameter(
                "of the laws of rows, only multivariate-normal, multivariate-t, copula and brownian take points",
            )),
        }
    }

    /// That of a law, given its form as a function of normals if it has one.
    pub fn new<T>(
        law: &(impl Reference<T> + Describe + ?Sized),
        joint: Option<OfNormals>,
    ) -> Result<Self, Error> {
        let shape = Self::shape_of(law, joint.as_ref())?;
        let marginals = match &joint {
            None => [Marginal::of(law.distribution()?)?].into(),
            Some(OfNormals::Copula(plan)) if plan.mixer.is_some() => {
                let normals = std::iter::repeat_n(Marginal::normal(Affine::IDENTITY)?, plan.laws.len());
                normals.chain([Marginal::Word]).collect()
            }
            Some(OfNormals::Student(plan)) if plan.takes_chi_square() => {
                let normals = std::iter::repeat_n(Marginal::normal(Affine::IDENTITY)?, plan.dim());
                let mean_square = densities::gamma(plan.df / 2.0, 2.0 / plan.df)?.table()?;
                normals.chain([Marginal::Table(mean_square)]).collect()
            }
            Some(_) => [Marginal::normal(Affine::IDENTITY)?].into(),
        };
        Ok(Self { marginals, shape, joint: joint.map(Joint::Rows) })
    }

    /// That of a list of laws.
    ///
    /// The Brownian paths take the first coordinates in turns, so that each has its most important ones early. The other
    /// laws take the rest, in the list's order.
    pub fn list(laws: &[&Self]) -> Result<Self, Error> {
        if laws.is_empty() {
            return Err(Error::parameter("a list of laws needs at least one"));
        }
        if let Some(index) = laws.iter().position(|law| law.is_list()) {
            return Err(
                Error::parameter("a list of laws cannot hold another list, but has one").at_index(index)
            );
        }
        let shapes: Vec<[usize; 2]> = laws.iter().map(|law| law.shape.unwrap_or([1, 1])).collect();
        // A law's index, and the number of one of its own coordinates.
        let mut takers: Vec<(usize, usize)> = shapes
            .iter()
            .enumerate()
            .flat_map(|(i, &[inputs, _])| (0..inputs).map(move |j| (i, j)))
            .collect();
        takers.sort_by_key(|&(i, j)| if laws[i].is_brownian() { j } else { usize::MAX });
        let marginals = takers.iter().map(|&(i, j)| laws[i].marginal(j).clone()).collect();
        let shape = Some([takers.len(), shapes.iter().map(|[_, outputs]| outputs).sum()]);
        if laws.iter().all(|law| law.joint.is_none()) {
            return Ok(Self { marginals, shape, joint: None });
        }
        let mut items: Vec<_> =
            laws.iter().map(|&law| ListItem { law: law.clone(), coordinates: Vec::new() }).collect();
        for (coordinate, &(i, _)) in takers.iter().enumerate() {
            items[i].coordinates.push(coordinate);
        }
        Ok(Self { marginals, shape, joint: Some(Joint::List(items.into())) })
    }

    fn is_list(&self) -> bool {
        self.shape.is_some() && !matches!(self.joint, Some(Joint::Rows(_)))
    }

    fn is_brownian(&self) -> bool {
        matches!(self.joint, Some(Joint::Rows(OfNormals::Brownian(_))))
    }

    /// The quantile of a coordinate.
    pub fn marginal(&self, coordinate: usize) -> &Marginal {
        &self.marginals[coordinate % self.marginals.len()]
    }

    /// See [`Reference::cost`].
    pub fn cost(&self) -> usize {
        let of_marginal =
            |marginal: &Marginal| if let Marginal::Table(table) = marginal { table.cost() } else { 1 };
        match &self.joint {
            Some(Joint::Rows(OfNormals::Linear(factor))) => factor.inputs.div_ceil(8),
            Some(Joint::Rows(OfNormals::Student(plan))) => Reference::<f64>::cost(plan),
            Some(Joint::Rows(OfNormals::Copula(plan))) => Reference::<f64>::cost(plan),
            Some(Joint::List(items)) => items.iter().map(|item| item.law.cost()).fold(1, usize::max),
            _ => self.marginals.iter().map(of_marginal).fold(1, usize::max),
        }
    }

    /// Whether all the values are integers.
    pub fn is_whole(&self) -> bool {
        match &self.joint {
            Some(Joint::Rows(OfNormals::Copula(plan))) => plan.is_whole(),
            Some(Joint::List(items)) => items.iter().all(|item| item.law.is_whole()),
            _ => self.marginals.iter().all(Marginal::is_whole),
        }
    }

    /// The least and the greatest `f32` of each value of a row, or one range for all.
    pub fn f32_ranges(&self) -> Vec<[f32; 2]> {
        let of_each_value = |item: &ListItem| {
            let dim = item.law.shape.map_or(1, |[_, dim]| dim);
            item.law.f32_ranges().into_iter().cycle().take(dim)
        };
        match &self.joint {
            Some(Joint::Rows(OfNormals::Copula(plan))) => {
                plan.laws.iter().map(|law| law.f32_range()).collect()
            }
            Some(Joint::Rows(OfNormals::Student(plan))) => vec![Reference::<f64>::f32_range(plan)],
            Some(Joint::List(items)) => items.iter().flat_map(of_each_value).collect(),
            _ => self.marginals.iter().map(Marginal::f32_range).collect(),
        }
    }
}
