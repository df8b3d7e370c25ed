//! From a text's values to a law.

use lanefill_core_scalar::density::saved;
use lanefill_core_scalar::general::{compound, copula, mixture};
use lanefill_core_scalar::law::entry::{Arguments, Entry, Named, Shape, parameter};
use lanefill_core_scalar::laws::discrete::{self, Discrete, DiscreteMethod};
use lanefill_core_scalar::laws::integers::{self, Integers};
use lanefill_core_scalar::laws::multinomial::Multinomial;
use lanefill_core_scalar::quantile::plan;

use super::{LawSpec, Value};
use crate::{AnyLaw, Compound, Copula, Error, ErrorKind, Mixture, NumericalInversion, QuantileTable};

/// A line of the catalogue.
pub struct Listing {
    pub entry: &'static Entry,
    pub build: fn(&LawSpec) -> Result<AnyLaw, Error>,
    #[cfg(feature = "any-per-element")]
    pub per_element: Option<super::per_element::Builder>,
}

impl Listing {
    pub const fn new(entry: &'static Entry, build: fn(&LawSpec) -> Result<AnyLaw, Error>) -> Self {
        Self {
            entry,
            build,
            #[cfg(feature = "any-per-element")]
            per_element: None,
        }
    }
}

/// Without the feature, the registry compiles no per-element kernel.
#[cfg(not(feature = "any-per-element"))]
impl Listing {
    pub const fn reals<L>(self) -> Self {
        self
    }

    pub const fn counts<L>(self) -> Self {
        self
    }

    const fn bounds(self) -> Self {
        self
    }

    const fn totals(self) -> Self {
        self
    }
}

/// Bounds past those of an `i64` make a law of `u64`.
pub const INTEGERS: Listing = Listing::new(integers::ENTRY, |spec| {
    let given = Given(spec);
    Ok(match (i64::try_from(given.integer(0)), i64::try_from(given.integer(1))) {
        (Ok(min), Ok(max)) => Integers::new(min, max)?.into(),
        _ => Integers::new(given.count(0)?, given.count(1)?)?.into(),
    })
})
.bounds();

pub const DISCRETE: Listing = Listing::new(discrete::ENTRY, |spec| {
    let given = Given(spec);
    let method = [DiscreteMethod::Alias, DiscreteMethod::InverseCdf, DiscreteMethod::Direct][given.method()];
    let law = Discrete::with_method(given.reals(0), method)?;
    Ok(match &spec.values[1] {
        None => law.into(),
        Some(Value::Integers(values)) => law.integer_values(values)?.into(),
        Some(_) => law.values(given.reals(1))?.into(),
    })
});

pub const MIXTURE: Listing = Listing::new(mixture::ENTRY, |spec| {
    let given = Given(spec);
    mixture::check_weights_of(given.reals(0), given.specs(1).len())?;
    Mixture::new(given.reals(0), given.laws(1)?).map(AnyLaw::from)
});

pub const COMPOUND: Listing = Listing::new(compound::ENTRY, |spec| {
    Compound::new(Given(spec).law(0)?, Given(spec).law(1)?).map(AnyLaw::from)
});

pub const TRUNCATED: Listing = Listing::new(plan::ENTRY, |spec| {
    let given = Given(spec);
    QuantileTable::truncated(given.law(0)?, given.real(1)..=given.real(2)).map(AnyLaw::from)
});

pub const COPULA: Listing = Listing::new(copula::ENTRY, |spec| {
    let given = Given(spec);
    let tol = given.is_given(3).then(|| given.real(3));
    Copula::deferring(given.matrix(0), given.specs(1).len(), given.real(2), tol, || given.laws(1))
        .map(AnyLaw::from)
});

pub const SAVED_INVERSION: Listing = Listing::new(saved::ENTRY, |spec| {
    let table = if let Some(Value::Bytes(table)) = &spec.values[0] { &table[..] } else { &[] };
    NumericalInversion::restore(table).map(AnyLaw::from)
});

const MODEL_ENTRY: &Entry = &Entry {
    example: "model(\"def lead(rng): return rng.poisson(2) - rng.poisson(1)\")",
    summary: "the results of a Python function of one path",
    parameters: &[parameter("source", Shape::Source)],
    limits: "`source` is `@FILE` or a text in quotes. `function`, `max_steps` and the function's parameters follow by name",
    algorithm: "an instruction at a time, across paths",
    quantile: false,
    listed: false,
    ..Entry::BLANK
};

pub const MODEL: Listing = Listing::new(MODEL_ENTRY, |spec| match &spec.values[0] {
    #[cfg(feature = "models")]
    Some(Value::Model(text)) => text.build(),
    _ => Err(Error::new(ErrorKind::Text, "the source is missing")),
});

pub const MULTINOMIAL: Listing =
    Listing::new(Multinomial::ENTRY, |spec| Multinomial::read(&Given(spec)).map(AnyLaw::from)).totals();

/// A text's values. Parsing has given each its shape, so the fallbacks are never used.
pub struct Given<'a>(pub &'a LawSpec);

impl Given<'_> {
    fn specs(&self, index: usize) -> &[LawSpec] {
        self.0.values[index].as_ref().map_or(&[], Value::laws)
    }

    #[inline]
    fn laws(&self, index: usize) -> Result<Vec<AnyLaw>, Error> {
        LawSpec::build_list(self.specs(index))
    }

    #[inline]
    fn law(&self, index: usize) -> Result<AnyLaw, Error> {
        self.specs(index).first().ok_or_else(|| Error::new(ErrorKind::Text, "a law is missing"))?.build()
    }

    fn integer(&self, index: usize) -> i128 {
        match self.0.values[index] {
            Some(Value::Integer(n)) => n.into(),
            Some(Value::Unsigned(n)) => n.into(),
            _ => 0,
        }
    }
}

impl Arguments for Given<'_> {
    fn is_given(&self, index: usize) -> bool {
        self.0.values[index].is_some()
    }

    fn real(&self, index: usize) -> f64 {
        if let Some(Value::Real(x)) = self.0.values[index] { x } else { f64::NAN }
    }

    fn count(&self, index: usize) -> Result<u64, Error> {
        let (name, n) = (self.0.info.parameters[index].name, self.integer(index));
        n.try_into()
            .map_err(|_| Error::new(ErrorKind::Parameter, format!("{name} must be at least 0, got {n}")))
    }

    fn counts(&self, index: usize) -> Result<Vec<u64>, Error> {
        let name = self.0.info.parameters[index].name;
        let count = |(i, x): (usize, f64)| {
            let refusal = || format!("{name} must be whole numbers from 0 to 2^53, got {x} at index {i}");
            let is_count = x.fract() == 0.0 && (0.0..=(1u64 << 53) as f64).contains(&x);
            is_count.then_some(x as u64).ok_or_else(|| Error::new(ErrorKind::Parameter, refusal()))
        };
        match &self.0.values[index] {
            Some(Value::Integers(list)) => list.iter().map(|&n| n as f64).enumerate().map(count).collect(),
            _ => self.reals(index).iter().copied().enumerate().map(count).collect(),
        }
    }

    fn reals(&self, index: usize) -> &[f64] {
        if let Some(Value::Reals(list)) = &self.0.values[index] { list } else { &[] }
    }

    fn matrix(&self, index: usize) -> &[Vec<f64>] {
        if let Some(Value::Matrix(rows)) = &self.0.values[index] { rows } else { &[] }
    }

    fn method(&self) -> usize {
        let place =
            |chosen: &super::MethodInfo| self.0.info.entry.methods.iter().position(|&own| own == chosen.name);
        self.0.method.and_then(place).unwrap_or(0)
    }
}
