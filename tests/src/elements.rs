//! Per-element laws, made from the texts of their elements.

use std::ops::Range;

use lanefill::registry::{self, AnyParam, AnyPerElement, LawSpec, Value};
use lanefill::{Error, Param};

use crate::{grid, spec};

/// The parameters behind the known answers of per-element laws. Those of other laws follow from the plain ones.
const PINNED: &[(&str, &[&[f64]])] = &[
    ("normal", &[&[0.0, 1.0], &[-5.0, 0.1], &[3.0, 0.0]]),
    ("exponential", &[&[1.0], &[1e-3], &[40.0]]),
    ("gamma", &[&[2.5, 1.0], &[0.999, 2.0], &[1.0, 0.5], &[0.1, 1.0], &[300.0, 3.0]]),
    ("beta", &[&[2.0, 2.0], &[0.5, 3.0], &[1.0, 0.999], &[0.01, 0.02], &[50.0, 7.0]]),
    (
        "truncated-normal",
        &[
            &[0.0, 1.0, -1.0, 2.0],
            &[0.0, 1.0, -1.0, 1.0],
            &[1.0, 2.0, 7.1, f64::INFINITY],
            &[0.0, 1.0, -101.0, -100.0],
            &[0.0, 1.0, 1.0, 1.3],
        ],
    ),
    ("bernoulli", &[&[0.3], &[0.0], &[1.0], &[1e-3], &[0.9]]),
    ("poisson", &[&[0.0], &[0.3], &[9.999], &[10.0], &[14.5], &[1000.0], &[1e15]]),
    (
        "binomial",
        &[
            &[100.0, 0.3],
            &[20.0, 0.5],
            &[19.0, 0.5],
            &[100.0, 0.901],
            &[100.0, 0.899],
            &[0.0, 0.5],
            &[2e18, 1e-18],
            &[1e12, 0.7],
            &[10.0, 1.0],
        ],
    ),
];

/// The elements of each law that has known answers.
pub fn pinned() -> Vec<Vec<LawSpec>> {
    let element = |name, row: &[f64]| {
        spec(&format!("{name}({})", row.iter().map(|x| format!("{x:e}")).collect::<Vec<_>>().join(", ")))
    };
    PINNED.iter().map(|(name, rows)| rows.iter().map(|row| element(name, row)).collect()).collect()
}

/// For each law of one dimension with a per-element form, all parameters that the tests list for it.
pub fn listed() -> Vec<Vec<LawSpec>> {
    let all: Vec<LawSpec> =
        grid().into_iter().map(spec).chain(pinned().concat()).filter_map(as_element).collect();
    let laws = registry::laws().iter().filter(|law| law.has_per_element() && !law.is_vector());
    laws.map(|law| all.iter().filter(|spec| spec.info().name() == law.name()).cloned().collect()).collect()
}

/// The law by the method that its per-element form uses, unless it has parameters that the form lacks.
pub fn as_element(mut spec: LawSpec) -> Option<LawSpec> {
    let methods = spec.info().methods();
    if let Some(method) = methods.iter().find(|method| method.name() == "direct").or(methods.first()) {
        spec.set_method(method.name()).unwrap();
    }
    spec.get("terms").is_none().then_some(spec)
}

/// A column of each parameter.
pub struct Elements {
    first: LawSpec,
    /// Whole numbers, or else real ones.
    pub columns: Vec<(Vec<i64>, Vec<f64>)>,
}

impl Elements {
    /// Element `i` has the parameters of law `i`, cyclically.
    pub fn new(laws: &[LawSpec], elements: Range<usize>) -> Self {
        let mut columns = vec![(Vec::new(), Vec::new()); laws[0].parameters().count()];
        for i in elements {
            for (column, (name, value)) in columns.iter_mut().zip(laws[i % laws.len()].parameters()) {
                match *value {
                    Value::Integer(n) => column.0.push(n),
                    Value::Real(x) => column.1.push(x),
                    _ => panic!("{name} is no number"),
                }
            }
        }
        Self { first: laws[0].clone(), columns }
    }

    /// The per-element law.
    pub fn law(&self) -> Result<AnyPerElement<'_>, Error> {
        let info = self.first.info();
        let given =
            self.columns.iter().zip(info.parameters()).map(|((wholes, reals), own)| match own.is_integer() {
                true => AnyParam::Integers(Param::Each(wholes)),
                false => AnyParam::Reals(Param::Each(reals)),
            });
        info.per_element(&given.collect::<Vec<_>>())
    }
}
