//! The laws that models draw from.

use std::sync::Arc;

use lanefill_core_scalar::law::public::Planned;
use lanefill_core_scalar::law::{Call, Layout, Reference};
use lanefill_core_scalar::quantile::{Describe, Distribution};
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::kernel::Kernel;
use lanefill_model::source::{DrawShape, Library, MethodParameter, SiteLaw, Wanted};

use super::points::{of_method, of_running_sums, of_single_values};
use crate::numpy::complete_probabilities;
use crate::numpy::methods::{self, Method, per_element_of_bits};
use crate::registry::{self, LawInfo, Value};
use crate::{AnyLaw, Categorical, Dirichlet, Error, ErrorKind, Multinomial, Param, ValueKind};

/// The registry's laws, and NumPy's names for them.
pub struct Catalogue;

fn find_method(name: &str) -> Option<&'static Method> {
    methods::ALL.iter().copied().find(|method| method.name == name)
}

fn find_per_element(name: &str) -> Result<&'static LawInfo, Error> {
    let law = registry::find(name)?;
    if law.has_per_element() && !law.is_vector() {
        return Ok(law);
    }
    Err(Error::new(ErrorKind::Parameter, format!("{} takes its parameters only in its text", law.name())))
}

impl Library for Catalogue {
    fn method(&self, name: &str) -> Option<Vec<MethodParameter>> {
        let parameters = find_method(name)?.parameters.iter();
        Some(parameters.map(|own| MethodParameter { name: own.name, default: own.default }).collect())
    }

    fn method_names(&self) -> Vec<&'static str> {
        methods::ALL.iter().map(|method| method.name).collect()
    }

    fn named(&self, name: &str) -> Result<Vec<MethodParameter>, Error> {
        let parameters = find_per_element(name)?.parameters().iter().filter_map(|own| match own.default() {
            Some(Value::Real(default)) => Some(MethodParameter { name: own.name(), default: Some(default) }),
            _ => own.is_required().then_some(MethodParameter { name: own.name(), default: None }),
        });
        Ok(parameters.collect())
    }

    fn law(&self, wanted: Wanted<'_>) -> Result<Arc<dyn SiteLaw>, Error> {
        Ok(match wanted {
            Wanted::Method(name) => {
                let unknown = || Error::new(ErrorKind::Text, format!("the generator has no method {name}"));
                let method = find_method(name).ok_or_else(unknown)?;
                Arc::new(Singles { law: method.law()?, method: Some(method) })
            }
            Wanted::Named(name) => Arc::new(Singles { law: find_per_element(name)?, method: None }),
            Wanted::Integers => Arc::new(Singles { law: registry::find("integers")?, method: None }),
            Wanted::Text(text) => site_law(text.parse()?),
            Wanted::ByWeights { weights, are_logs } => {
                Arc::new(ByWeights(categorical(weights, weights.len(), are_logs)?.of_only_row()))
            }
            Wanted::Categorical { categories, are_logs } => {
                Arc::new(Rows::Categorical { categories, are_logs })
            }
            Wanted::Dirichlet(dim) => Arc::new(Rows::Dirichlet(dim)),
            Wanted::Multinomial(dim) => Arc::new(Rows::Multinomial(dim)),
        })
    }
}

/// Maps words to values by a law's reference or kernel.
fn run(cpu: Cpu, law: &dyn Kernel<f64>, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
    cpu.map(law, &mut Call::default(), words, out)
}

/// Turns numbers, in place, into the bits of their whole parts as `i64`. NaN becomes a number that no law takes.
fn to_whole_bits(cpu: Cpu, values: &mut [f64]) {
    const TWO_52: f64 = (1_u64 << 52) as f64;
    cpu.accelerate(
        #[inline(always)]
        || {
            let are_counts = values.iter().fold(true, |all, x| all & (0.0..TWO_52).contains(x));
            for x in values.iter_mut().filter(|_| !are_counts) {
                *x = f64::from_bits(if x.is_nan() { i64::MIN } else { *x as i64 } as u64);
            }
            if are_counts {
                values
                    .iter_mut()
                    .for_each(|x| *x = f64::from_bits((x.floor() + TWO_52).to_bits() ^ TWO_52.to_bits()));
            }
        },
    );
}

/// A law of single values with a parameter for each draw.
struct Singles {
    law: &'static LawInfo,
    /// The method of NumPy's whose parameters it takes, if it does not take its own.
    method: Option<&'static Method>,
}

impl SiteLaw for Singles {
    fn shape(&self) -> DrawShape {
        DrawShape { words: 1, values: 1, is_whole: self.law.has_whole_elements() }
    }

    fn draw(&self, cpu: Cpu, parameters: &[Param<'_>], words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        let mut copies: [Vec<f64>; 4] = Default::default();
        let mut given = [Param::Same(0.0); 4];
        for (index, (copy, &parameter)) in copies.iter_mut().zip(parameters).enumerate() {
            let is_integer = self.law.parameters()[index].is_integer();
            let converter = self.method.filter(|method| method.converts(index));
            let convert = |values: &mut [f64]| match converter {
                Some(method) => method.convert(index, values),
                None => to_whole_bits(cpu, values),
            };
            given[index] = match parameter {
                _ if !is_integer && converter.is_none() => parameter,
                Param::Each(values) => {
                    copy.extend_from_slice(values);
                    convert(copy);
                    Param::Each(copy)
                }
                same => {
                    let mut value = [same.at(0)];
                    convert(&mut value);
                    Param::Same(value[0])
                }
            };
        }
        let given = &given[..parameters.len()];
        match self.method {
            Some(method) => run(cpu, method.per_element(self.law, given)?.plan(), words, out),
            None => run(cpu, per_element_of_bits(self.law, given.iter().copied())?.plan(), words, out),
        }
    }

    fn distribution(&self, parameters: &[f64]) -> Option<Distribution> {
        // Parameters that a draw refuses must fail on points too.
        let same: Vec<_> = parameters.iter().map(|&value| Param::Same(value)).collect();
        self.draw(Cpu::Scalar, &same, &[0], &mut [0.0]).ok()?;
        match self.method {
            Some(method) => of_method(method, parameters),
            None => of_single_values(self.law, parameters),
        }
    }
}

/// A law with fixed parameters, as a model draws from it.
pub fn site_law(law: AnyLaw) -> Arc<dyn SiteLaw> {
    Arc::new(Fixed(law))
}

struct Fixed(AnyLaw);

impl SiteLaw for Fixed {
    fn shape(&self) -> DrawShape {
        let words = Reference::<f64>::layout(self.0.plan()).group().0;
        DrawShape { words, values: self.0.dim(), is_whole: self.0.kind() != ValueKind::Real }
    }

    fn draw(&self, cpu: Cpu, _: &[Param<'_>], words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        match Reference::<f64>::layout(self.0.plan()) {
            Layout::Words(_) => return run(cpu, self.0.plan(), words, out),
            Layout::Row(_) => return run(cpu, self.0.plan(), words, out).map_err(in_inner_model),
            Layout::Halves(_) | Layout::Pairs(_) => {}
        }
        // Of a method's pair of values, a draw keeps the first.
        let mut pairs = vec![0.0; 2 * out.len()];
        run(cpu, self.0.plan(), words, &mut pairs)?;
        out.iter_mut().zip(pairs.iter().step_by(2)).for_each(|(slot, &first)| *slot = first);
        Ok(())
    }

    fn distribution(&self, _: &[f64]) -> Option<Distribution> {
        self.0.plan().distribution().ok().filter(|_| self.0.dim() == 1)
    }
}

/// The failure of a model that another draws from. Only the outer one's path has a number.
fn in_inner_model(error: Error) -> Error {
    let message = error.to_string();
    let problem = message.split_once(" fails: ").map_or(&*message, |(_, problem)| problem);
    Error::new(error.kind(), problem)
}

fn categorical(weights: &[f64], categories: usize, are_logs: bool) -> Result<Categorical<'_>, Error> {
    if are_logs { Categorical::from_logs(weights, categories) } else { Categorical::new(weights, categories) }
}

/// An index by constant weights.
struct ByWeights(Categorical<'static>);

impl SiteLaw for ByWeights {
    fn shape(&self) -> DrawShape {
        DrawShape { words: 1, values: 1, is_whole: true }
    }

    fn draw(&self, cpu: Cpu, _: &[Param<'_>], words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        run(cpu, self.0.plan(), words, out)
    }

    fn distribution(&self, _: &[f64]) -> Option<Distribution> {
        self.0.plan().only_row.as_deref().map(of_running_sums)
    }
}

/// A law with a row of parameters for each draw.
enum Rows {
    Categorical { categories: usize, are_logs: bool },
    Dirichlet(usize),
    Multinomial(usize),
}

/// The parameters of some draws, draw by draw.
fn rows_of(parameters: &[Param<'_>], draws: usize) -> Vec<f64> {
    let mut rows = vec![0.0; draws * parameters.len()];
    for (j, parameter) in parameters.iter().enumerate() {
        let column = rows[j..].iter_mut().step_by(parameters.len());
        column.enumerate().for_each(|(draw, slot)| *slot = parameter.at(draw));
    }
    rows
}

impl SiteLaw for Rows {
    fn shape(&self) -> DrawShape {
        match *self {
            Self::Categorical { .. } => DrawShape { words: 1, values: 1, is_whole: true },
            Self::Dirichlet(dim) => DrawShape { words: dim, values: dim, is_whole: false },
            Self::Multinomial(dim) => DrawShape { words: dim, values: dim, is_whole: true },
        }
    }

    fn draw(&self, cpu: Cpu, parameters: &[Param<'_>], words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        let draws = words.len() / self.shape().words;
        match *self {
            Self::Categorical { categories, are_logs } => {
                run(cpu, categorical(&rows_of(parameters, draws), categories, are_logs)?.plan(), words, out)
            }
            Self::Dirichlet(dim) => {
                run(cpu, Dirichlet::per_row(&rows_of(parameters, draws), dim)?.plan(), words, out)
            }
            Self::Multinomial(dim) => {
                let mut trials = rows_of(&parameters[..1], draws);
                to_whole_bits(cpu, &mut trials);
                let mut p = rows_of(&parameters[1..], draws);
                p.chunks_mut(dim).for_each(complete_probabilities);
                run(cpu, Multinomial::per_row(Param::Each(&trials).cast(), &p, dim)?.plan(), words, out)
            }
        }
    }

    fn distribution(&self, parameters: &[f64]) -> Option<Distribution> {
        let Self::Categorical { categories, are_logs } = *self else { return None };
        categorical(parameters, categories, are_logs).ok()?.plan().only_row.as_deref().map(of_running_sums)
    }
}
