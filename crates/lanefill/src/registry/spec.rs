//! A law's text, once read.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;

use lanefill_core_scalar::base::interrupt;
use lanefill_core_scalar::quantile::plan;

use super::catalogue::CATALOGUE;
use super::names::choose;
use super::{LawInfo, MethodInfo, bind};
use crate::{AnyLaw, Error, Tabulate};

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
    /// Bytes, which a text has in hexadecimal.
    Bytes(Vec<u8>),
    /// A model's source, with the values of its function's parameters.
    #[doc(hidden)]
    #[cfg(feature = "models")]
    Model(Box<super::model::ModelText>),
}

impl Value {
    /// The laws that it holds, if any.
    pub fn laws(&self) -> &[LawSpec] {
        match self {
            Self::Law(law) => std::slice::from_ref(law),
            Self::Laws(list) => list,
            #[cfg(feature = "models")]
            Self::Model(text) => &text.laws,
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
        self.method.is_none_or(MethodInfo::is_exact) && self.parts().all(Self::is_exact)
    }

    /// Whether its own method is `table`.
    pub(super) fn is_by_table(&self) -> bool {
        self.method.or(self.info.methods.first()).is_some_and(|method| method.name == plan::METHOD)
    }

    /// The number of quantile tables that it needs for itself, apart from those of the laws inside it.
    pub(super) fn own_tables(&self) -> usize {
        let margins = self.get("laws").filter(|_| self.info.is_vector()).map_or(0, |laws| laws.laws().len());
        usize::from(self.is_by_table()) + margins
    }

    /// The laws directly inside it.
    pub(super) fn parts(&self) -> impl Iterator<Item = &Self> {
        self.parameters().flat_map(|(_, value)| value.laws())
    }

    fn needs_tables(&self) -> bool {
        self.own_tables() > 0 || self.parts().any(Self::needs_tables)
    }

    /// The laws of a list. Equal items share one law, an error names its item, and the items that need no table are
    /// checked first.
    #[doc(hidden)]
    #[cfg_attr(not(feature = "prebuilt-laws"), inline)]
    pub fn build_list(specs: &[Self]) -> Result<Vec<AnyLaw>, Error> {
        let texts: Vec<String> = specs.iter().map(Self::to_string).collect();
        let mut order: Vec<usize> = (0..specs.len()).collect();
        order.sort_by_cached_key(|&i| specs[i].needs_tables());
        let mut built = HashMap::new();
        for i in order {
            if !built.contains_key(&texts[i]) {
                built.insert(&texts[i], specs[i].build().map_err(|error| error.in_item("laws", i))?);
            }
        }
        Ok(texts.iter().map(|text| built[text].clone()).collect())
    }

    /// The law, ready to sample.
    ///
    /// # Errors
    /// If a parameter is out of range.
    // An inline function is compiled only in a crate that calls it, and this one brings in every kernel.
    #[cfg_attr(not(feature = "prebuilt-laws"), inline)]
    pub fn build(&self) -> Result<AnyLaw, Error> {
        interrupt::poll();
        let law = (CATALOGUE[self.info.place].build)(self);
        let law = if self.is_by_table() { law.and_then(|law| law.table()).map(AnyLaw::from) } else { law };
        law.map_err(|error| error.within(self.info.name))
    }
}

/// Parsing never reads a file, so it is safe on text from anywhere: `@file` is an error. Mind that a model in such a
/// text may take any time to sample.
impl FromStr for LawSpec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        bind::parse(text, None)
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
            Self::Reals(list) => write_list(f, list),
            Self::Integers(list) => write_list(f, list),
            Self::Matrix(rows) => f.debug_list().entries(rows.iter().inspect(|_| interrupt::poll())).finish(),
            Self::Bytes(bytes) => bytes.iter().try_for_each(|byte| write!(f, "{byte:02x}")),
            Self::Law(law) => law.fmt(f),
            #[cfg(feature = "models")]
            Self::Model(text) => text.fmt(f),
            Self::Laws(list) => write!(f, "{list:?}"),
        }
    }
}

fn write_list(f: &mut fmt::Formatter<'_>, list: &[impl fmt::Debug]) -> fmt::Result {
    let items = list.iter().enumerate().inspect(|&(i, _)| interrupt::poll_at_step(i));
    f.debug_list().entries(items.map(|(_, item)| item)).finish()
}
