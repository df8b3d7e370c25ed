//! The public law of a model.

use std::path::Path;
use std::sync::Arc;

use lanefill_core_scalar::law;
use lanefill_core_simd::backend::UsualFloatMode;
use lanefill_model::front::{DEFAULT_MAX_STEPS, Parsed};
use lanefill_model::plan::{ModelPlan, failure};
use lanefill_model::program::Results;
use lanefill_model::reference::{self, Record};
use lanefill_model::source::{Source, Unit};

use super::argument::Argument;
use super::definition::Definition;
use super::file;
use crate::any_law::AnyPlan;
use crate::{AnyLaw, Error, ErrorKind, Generator};

law! {
    /// A law whose draw is one path of a Python function: a row of `f64` or `f32`, with a value for each of its
    /// [columns](Self::columns). A path takes one word of the stream.
    ///
    /// A fill fails where Python would raise. The error quotes the line, and its [`index`](Error::index) is the least
    /// such path. Clones share their program.
    Model(Definition) -> f64, Fallible
}

impl Model {
    /// The model of a source text. `function` names the model's function. Without a name, the text must have just one
    /// function whose first parameter is `rng`.
    ///
    /// # Errors
    /// If the text is not in the language of models. The message quotes the line, and says what to write instead. If
    /// a parameter has no default, some of these errors wait until the model is used.
    pub fn new(source: &str, function: Option<&str>) -> Result<Self, Error> {
        Self::of_text(file::NO_FILE, source, function)?.checked_if_complete()
    }

    /// [`Self::new`] for the text of a file in UTF-8.
    ///
    /// # Errors
    /// As that, or if the file cannot be read.
    pub fn from_file(path: impl AsRef<Path>, function: Option<&str>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::of_text(&file::shown(path), &file::read(path)?, function)?.checked_if_complete()
    }

    /// The model of a source, which is parsed but not yet lowered.
    #[doc(hidden)]
    pub fn of_source(source: Source) -> Result<Self, Error> {
        Ok(Self(Definition::new(Arc::new(Parsed::new(source)?), Vec::new(), DEFAULT_MAX_STEPS)))
    }

    /// [`Self::of_source`] for one text, which messages call `file`.
    #[doc(hidden)]
    pub fn of_text(file: &str, text: &str, function: Option<&str>) -> Result<Self, Error> {
        let unit = Unit { file: file.to_owned(), text: text.to_owned(), ..Unit::default() };
        Self::of_source(Source { units: vec![unit], function: function.map(str::to_owned) })
    }

    fn checked_if_complete(self) -> Result<Self, Error> {
        if self.0.parsed.parameters().iter().all(|parameter| parameter.has_default) {
            self.lowered()?;
        }
        Ok(self)
    }

    /// The same model with a value for one of its parameters. The source is not read again.
    ///
    /// The values are checked together when the model is first used, so they may be given in any order.
    ///
    /// # Errors
    /// If the function has no such parameter, or no model can hold the value.
    pub fn given(&self, name: &str, value: impl Into<Argument>) -> Result<Self, Error> {
        self.0.parsed.check_names([name])?;
        let mut given = self.0.given.clone();
        given.retain(|(other, _)| other != name);
        given.push((name.to_owned(), value.into().checked(name)?));
        Ok(Self(Definition::new(self.0.parsed.clone(), given, self.0.max_steps)))
    }

    /// The same model with another limit on the turns of a path's loops. A path that takes more fails. The default is
    /// 100,000,000.
    ///
    /// # Errors
    /// If the limit is 0.
    pub fn max_steps(&self, limit: u64) -> Result<Self, Error> {
        if limit == 0 {
            return Err(Error::new(ErrorKind::Parameter, "max_steps must be at least 1, but is 0"));
        }
        Ok(Self(Definition::new(self.0.parsed.clone(), self.0.given.clone(), limit)))
    }

    /// The name of the function.
    pub fn name(&self) -> &str {
        self.0.parsed.name()
    }

    /// The names of the function's parameters after `rng`.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        self.0.parsed.parameters().iter().map(|parameter| parameter.name.as_str())
    }

    /// The name of each value in a row, such as `size`, `path[3]` or `result`.
    ///
    /// # Errors
    /// If a parameter has no value, or the function cannot run with those that it has.
    pub fn columns(&self) -> Result<Vec<String>, Error> {
        self.results().map(Results::names)
    }

    /// How the function groups the values of a row.
    ///
    /// # Errors
    /// As [`Self::columns`].
    pub fn results(&self) -> Result<&Results, Error> {
        Ok(&self.lowered()?.program().results)
    }

    /// The number of a point's coordinates that the model can use, from 0 to 4,096. It runs on [`Points`](crate::Points)
    /// of any dimension, through a [`PointLaw`](crate::PointLaw), and takes random words for all other draws.
    ///
    /// ```
    /// use lanefill::model::Model;
    /// use lanefill::prelude::*;
    ///
    /// let source = "
    /// def square(rng):
    ///     x = 0.0
    ///     for _ in range(32):
    ///         x += rng.normal()
    ///     return x * x
    /// ";
    /// let square = Model::new(source, None)?;
    /// assert_eq!(square.coordinates()?, 32);
    /// let mut values = vec![0.0_f64; 4096];
    /// Points::sobol(32, 1)?.fill(&PointLaw::new(&square)?, &mut values)?;
    /// assert!((Moments::of(&values).mean() - 32.0).abs() < 0.2);
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::columns`].
    pub fn coordinates(&self) -> Result<usize, Error> {
        self.0.on_points()?.coordinates()
    }

    /// The parsed source.
    #[doc(hidden)]
    pub fn parsed(&self) -> &Parsed {
        &self.0.parsed
    }

    /// The plan, which the first call makes.
    #[doc(hidden)]
    pub fn lowered(&self) -> Result<&ModelPlan, Error> {
        self.0.lowered()
    }

    /// Runs the path at an index, counted from where the generator is, by the reference.
    #[doc(hidden)]
    pub fn replay(&self, rng: &Generator, index: u64) -> Result<Replay, Error> {
        let _mode = UsualFloatMode::enter();
        let mut cursor = rng.0.clone();
        cursor.jump(index.into());
        let mut path = reference::Path::new(self.lowered()?.program());
        path.record = Some(Record::default());
        let row = path.run(cursor.next_word()).map(<[f64]>::to_vec);
        let row = row.map_err(|fault| failure(&fault, index as usize));
        Ok(Replay { record: path.record.unwrap_or_default(), row })
    }
}

/// What happened in one path.
pub struct Replay {
    /// What its calls of `rng` returned, up to its end or its failure.
    pub record: Record,
    /// Its results, or why it has none.
    pub row: Result<Vec<f64>, Error>,
}

/// It fails as [`Model::columns`] does.
impl TryFrom<Model> for AnyLaw {
    type Error = Error;

    fn try_from(model: Model) -> Result<Self, Error> {
        let lowered = model.lowered()?.clone();
        Ok(Self(AnyPlan::model(model.0, lowered)))
    }
}
