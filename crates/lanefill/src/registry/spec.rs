//! A law's text, once read.

use std::fmt;
use std::str::FromStr;

use lanefill_core_scalar::quantile::table;

use super::names::choose;
use super::{LawInfo, MethodInfo, bind};
use crate::laws::CATALOGUE;
use crate::{AnyLaw, Error, ErrorKind, Tabulate};

/// The value of a parameter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A real number.
    Real(f64),
    /// A whole number.
    Integer(i64),
    /// A list of real numbers.
    Reals(Vec<f64>),
    /// A list of whole numbers.
    Integers(Vec<i64>),
    /// A list of rows.
    Matrix(Vec<Vec<f64>>),
    /// A list of laws.
    Laws(Vec<LawSpec>),
    /// A whole number above `i64::MAX`. Any smaller one is an [`Integer`](Self::Integer).
    Unsigned(u64),
    /// A law.
    Law(Box<LawSpec>),
}

impl Value {
    /// The laws that it holds, if any.
    pub fn laws(&self) -> &[LawSpec] {
        match self {
            Self::Law(law) => std::slice::from_ref(law),
            Self::Laws(list) => list,
            _ => &[],
        }
    }
}

/// A law's name, parameters and method. Parse one from text; [`build`](Self::build) checks the parameters.
///
/// It displays as a text that names every parameter, and parses back to the same law.
#[derive(Clone)]
pub struct LawSpec {
    pub(super) info: &'static LawInfo,
    /// One for each of the law's parameters.
    pub(super) values: Vec<Option<Value>>,
    pub(super) method: Option<&'static MethodInfo>,
}

impl LawSpec {
    /// Which law it is.
    pub fn info(&self) -> &'static LawInfo {
        self.info
    }

    /// The value of a parameter, given or by default.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.parameters().find(|&(own, _)| own == name).map(|(_, value)| value)
    }

    /// The parameters that have values, in order.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, &Value)> {
        let pairs = self.info.parameters.iter().zip(&self.values);
        pairs.filter_map(|(parameter, value)| Some((parameter.name, value.as_ref()?)))
    }

    /// The method, if the text names one.
    pub fn method(&self) -> Option<&'static MethodInfo> {
        self.method
    }

    /// Chooses a method by name.
    ///
    /// # Errors
    /// If the law has no such method.
    pub fn set_method(&mut self, name: &str) -> Result<(), Error> {
        let what = format!("{} method", self.info.name);
        self.method = Some(choose(&what, name, self.info.methods, MethodInfo::name)?);
        Ok(())
    }

    /// Whether its method is exact, and those of any laws inside it.
    pub fn is_exact(&self) -> bool {
        let mut parts = self.parameters().flat_map(|(_, value)| value.laws());
        self.method.is_none_or(MethodInfo::is_exact) && parts.all(Self::is_exact)
    }

    /// Whether its own method is `table`.
    pub(super) fn is_by_table(&self) -> bool {
        self.method.or(self.info.methods.first()).is_some_and(|method| method.name == table::METHOD)
    }

    /// The law, ready to sample.
    ///
    /// # Errors
    /// If a parameter is out of range.
    // An inline function is compiled only in a crate that calls it, and this one brings in every kernel.
    #[cfg_attr(not(feature = "prebuilt-laws"), inline)]
    pub fn build(&self) -> Result<AnyLaw, Error> {
        let law = (CATALOGUE[self.info.place].build)(self);
        let law = if self.is_by_table() { law.and_then(|law| law.table()).map(AnyLaw::from) } else { law };
        law.map_err(|error| error.within(self.info.name))
    }
}

/// Parsing never reads a file, so it is safe on text from anywhere: `@file` is an error.
impl FromStr for LawSpec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        bind::parse(text, |files| {
            let name = files[0].0.name;
            Err(Error::new(ErrorKind::File, format!("{name}=@file needs `LawSpec::parse_with_files`")))
        })
    }
}

/// The law of a text: see [`registry`](crate::registry).
impl FromStr for AnyLaw {
    type Err = Error;

    #[inline]
    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse::<LawSpec>()?.build()
    }
}

impl PartialEq for LawSpec {
    fn eq(&self, other: &Self) -> bool {
        let names = |spec: &Self| (spec.info.name, spec.method.map(MethodInfo::name));
        names(self) == names(other) && self.values == other.values
    }
}

impl fmt::Display for LawSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.info.name)?;
        let mut before = "(";
        for (name, value) in self.parameters() {
            write!(f, "{}{name}={value}", std::mem::replace(&mut before, ", "))?;
        }
        match self.method {
            Some(method) => write!(f, "{before}method={})", method.name),
            None if before == "(" => Ok(()),
            None => f.write_str(")"),
        }
    }
}

impl fmt::Debug for LawSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// As a law's text would have it.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Real(x) => {
                let text = format!("{x:?}");
                f.write_str(text.strip_suffix(".0").unwrap_or(&text))
            }
            Self::Integer(n) => write!(f, "{n}"),
            Self::Unsigned(n) => write!(f, "{n}"),
            Self::Reals(list) => write!(f, "{list:?}"),
            Self::Integers(list) => write!(f, "{list:?}"),
            Self::Matrix(rows) => write!(f, "{rows:?}"),
            Self::Law(law) => law.fmt(f),
            Self::Laws(list) => write!(f, "{list:?}"),
        }
    }
}
