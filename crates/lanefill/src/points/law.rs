//! Laws that are set up for points.

use std::fmt;
use std::sync::Arc;

use lanefill_core_scalar::law::Layout;
use lanefill_core_scalar::points::law::Mapping;
use lanefill_core_simd::kernel::Kernel;
use lanefill_core_simd::kernel::points::PointModel;

use super::element::{Buffer, PointElement};
use super::model::PATH_COST;
use crate::any_law::for_each_distinct;
use crate::{AnyLaw, Error, ErrorKind, Law, Sample, ValueKind};

/// What to make of each point: one law for every coordinate, a law for each, a law of rows, or a model. It holds their
/// quantile tables, which take a millisecond or two each, so keep it for many fills. Clones share them.
#[derive(Clone)]
pub struct PointLaw(pub(super) Form);

/// The two ways from a point to a row.
#[derive(Clone)]
pub(super) enum Form {
    Quantiles(Mapping),
    Model(Arc<dyn PointModel>),
}

fn model_in_list(index: usize) -> Error {
    let message =
        "a model takes a whole point, so it cannot be in a list of laws; draw the others in the model";
    Error::new(ErrorKind::Parameter, message).in_item("laws", index)
}

impl PointLaw {
    /// One law for every coordinate, by its quantile, whatever its method. Or a law of rows: a
    /// [`MultivariateNormal`](crate::MultivariateNormal), a [`MultivariateT`](crate::MultivariateT), a
    /// [`Copula`](crate::Copula) or a [`Brownian`](crate::Brownian). Or a model, which takes points of any dimension.
    ///
    /// # Errors
    /// For any other law of rows, or as [`Tabulate::table`](crate::Tabulate::table).
    pub fn new<L: Sample<<L as Law>::Value>>(law: &L) -> Result<Self, Error> {
        let Some(model) = law.plan().point_model().transpose()? else {
            return Mapping::new::<L::Value>(law.plan(), law.plan().of_normals())
                .map(Form::Quantiles)
                .map(Self);
        };
        // Its tables are built now, as any other law's are.
        model.coordinates()?;
        Ok(Self(Form::Model(model)))
    }

    /// Several laws, whose values follow one another in each row. A law of single values takes one coordinate, and a
    /// law of rows as many as it would alone. The bridges of [`Brownian`](crate::Brownian) paths take the first
    /// coordinates in turns, and the other laws take the rest in order.
    ///
    /// # Errors
    /// If there are none, or one is a model or itself such a list.
    pub fn each<'a>(laws: impl IntoIterator<Item = &'a Self>) -> Result<Self, Error> {
        let mappings = laws.into_iter().enumerate().map(|(i, law)| match &law.0 {
            Form::Quantiles(mapping) => Ok(mapping),
            Form::Model(_) => Err(model_in_list(i)),
        });
        Mapping::list(&mappings.collect::<Result<Vec<_>, _>>()?).map(Form::Quantiles).map(Self)
    }

    /// [`Self::each`] for laws that are not set up yet. Clones of one law share its table.
    #[doc(hidden)]
    pub fn of_list(laws: &[AnyLaw]) -> Result<Self, Error> {
        Self::each(&for_each_distinct(laws, |i, law| {
            Self::new(law).map_err(|error| error.in_item("laws", i))
        })?)
    }

    /// The number of coordinates that a point must have, unless any will do.
    pub fn coordinates(&self) -> Option<usize> {
        self.outline().coordinates()
    }

    /// Roughly how many times longer a value can take than one of a simple kernel.
    #[doc(hidden)]
    pub fn cost(&self) -> usize {
        match &self.0 {
            Form::Quantiles(mapping) => mapping.cost(),
            Form::Model(model) => PATH_COST.div_ceil(model.columns()),
        }
    }

    /// Whether it is a model's.
    #[doc(hidden)]
    pub fn is_model(&self) -> bool {
        matches!(self.0, Form::Model(_))
    }

    pub(super) fn outline(&self) -> Outline {
        match &self.0 {
            Form::Quantiles(mapping) => Outline { shape: Shape::of(mapping.shape), kind: self.kind() },
            Form::Model(model) => Outline::of_model(&**model),
        }
    }

    /// What the values are. They are integers only if all are.
    pub fn kind(&self) -> ValueKind {
        match &self.0 {
            Form::Quantiles(mapping) if mapping.is_whole() => ValueKind::Integer,
            _ => ValueKind::Real,
        }
    }
}

/// What the [`PointLaw`] of some laws will take and give. A front end checks its arguments by this, before any table is
/// built.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Outline {
    shape: Shape,
    pub kind: ValueKind,
}

/// What a point must have, and what its row has.
#[derive(Clone, Copy)]
enum Shape {
    /// Any number of coordinates, and a value for each.
    Open,
    /// This many coordinates, and this many values.
    Fixed([usize; 2]),
    /// Any number of coordinates, and this many values.
    Path(usize),
}

impl Shape {
    /// That of a [`Mapping`] with this shape.
    fn of(shape: Option<[usize; 2]>) -> Self {
        shape.map_or(Self::Open, Self::Fixed)
    }
}

impl Outline {
    /// That of a list of this many real laws of single values.
    pub fn of_singles(len: usize) -> Self {
        Self { shape: Shape::Fixed([len; 2]), kind: ValueKind::Real }
    }

    fn of_model(model: &dyn PointModel) -> Self {
        Self { shape: Shape::Path(model.columns()), kind: ValueKind::Real }
    }

    /// That of a list of laws, or else of the first alone.
    pub fn of(laws: &[&AnyLaw], is_list: bool) -> Result<Self, Error> {
        let is_whole = laws.iter().all(|law| law.kind() != ValueKind::Real);
        let kind = if is_whole { ValueKind::Integer } else { ValueKind::Real };
        if let ([law], false) = (laws, is_list) {
            return Ok(match Kernel::<f64>::point_model(&law.0) {
                Some(model) => Self::of_model(&*model?),
                None => Self { shape: Shape::of(shape_of(law)?), kind },
            });
        }
        if laws.is_empty() {
            return Err(Error::new(ErrorKind::Parameter, "a list of laws needs at least one"));
        }
        let mut total = [0, 0];
        for (i, law) in laws.iter().enumerate() {
            if Kernel::<f64>::point_model(&law.0).is_some() {
                return Err(model_in_list(i));
            }
            let shape = shape_of(law).map_err(|error| error.in_item("laws", i))?;
            let [inputs, outputs] = shape.unwrap_or([1, 1]);
            total = [total[0] + inputs, total[1] + outputs];
        }
        Ok(Self { shape: Shape::Fixed(total), kind })
    }

    /// The number of coordinates that a point must have, unless any will do.
    pub fn coordinates(self) -> Option<usize> {
        if let Shape::Fixed([inputs, _]) = self.shape { Some(inputs) } else { None }
    }

    /// The number of values for each point of a dimension, if the laws take that dimension.
    pub fn row_len(self, dim: usize) -> Result<usize, Error> {
        let [inputs, outputs] = match self.shape {
            Shape::Open => [dim; 2],
            Shape::Fixed(shape) => shape,
            Shape::Path(columns) => [dim, columns],
        };
        let message = || format!("the law takes points of dimension {inputs}, but these have {dim}");
        if inputs == dim { Ok(outputs) } else { Err(Error::new(ErrorKind::Length, message())) }
    }

    /// Requires a buffer of whole rows, of a type that the laws yield.
    pub fn check_buffer<T: PointElement>(self, dim: usize, out: &mut [T]) -> Result<(), Error> {
        Layout::Words(self.row_len(dim)?).check_rows(out.len())?;
        let problem = match (T::buffer(out), self.kind) {
            (Buffer::Singles(_), ValueKind::Integer) => "integers (i64 or f64), so it cannot fill f32",
            (Buffer::Integers(_), ValueKind::Real) => "real numbers (f64 or f32), so it cannot fill i64",
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::ElementType, format!("the law yields {problem}")))
    }
}

fn shape_of(law: &AnyLaw) -> Result<Option<[usize; 2]>, Error> {
    Mapping::shape_of::<f64>(&law.0, Kernel::<f64>::of_normals(&law.0).as_ref())
}

impl fmt::Debug for PointLaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PointLaw").field("coordinates", &self.coordinates()).finish_non_exhaustive()
    }
}
