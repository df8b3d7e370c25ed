//! A few laws, drawn in the plainest way, in place of the catalogue of the crate above.

use std::sync::Arc;

use lanefill_core_scalar::methods::family::Param;
use lanefill_core_scalar::{Error, ErrorKind};
use lanefill_core_simd::backend::Cpu;
use lanefill_model::source::{DrawShape, Library, MethodParameter, SiteLaw, Wanted};

/// The library of the tests.
pub struct Plain;

/// Gives the values of a draw from its parameters and a uniform, or none if it refuses the parameters.
type Quantile = Box<dyn Fn(&[f64], f64) -> Option<Vec<f64>> + Send + Sync>;

struct Law(DrawShape, Quantile);

impl SiteLaw for Law {
    fn shape(&self) -> DrawShape {
        self.0
    }

    fn draw(&self, _: Cpu, parameters: &[Param<'_>], words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        for (index, (&word, row)) in words.iter().zip(out.chunks_mut(self.0.values)).enumerate() {
            let own: Vec<f64> = parameters.iter().map(|parameter| parameter.at(index)).collect();
            let values = self.1(&own, (word >> 11) as f64 / (1_u64 << 53) as f64);
            row.copy_from_slice(&values.ok_or_else(|| refused(format!("bad parameters {own:?}")))?);
        }
        Ok(())
    }
}

fn refused(message: String) -> Error {
    Error::new(ErrorKind::Parameter, message)
}

/// The index at which the running sum of some chances passes a uniform, or else the last.
fn search(chances: impl Iterator<Item = f64>, mut uniform: f64) -> f64 {
    let mut last = 0;
    for (index, chance) in chances.enumerate().filter(|&(_, chance)| chance > 0.0) {
        last = index;
        uniform -= chance;
        if uniform < 0.0 {
            break;
        }
    }
    last as f64
}

fn by_weights(weights: &[f64], uniform: f64) -> Option<Vec<f64>> {
    let total: f64 = weights.iter().sum();
    (total > 0.0).then(|| vec![search(weights.iter().copied(), uniform * total)])
}

fn binomial(n: f64, p: f64, uniform: f64) -> f64 {
    if p == 0.0 || p == 1.0 {
        return n * p;
    }
    let ln_choose = |k: f64| libm::lgamma(n + 1.0) - libm::lgamma(k + 1.0) - libm::lgamma(n - k + 1.0);
    let chance = |k: f64| (ln_choose(k) + k * p.ln() + (n - k) * (-p).ln_1p()).exp();
    search((0..=n as u32).map(|k| chance(k.into())), uniform)
}

fn poisson(mean: f64, uniform: f64) -> f64 {
    let chance = |k: f64| (k * mean.ln() - mean - libm::lgamma(k + 1.0)).exp();
    if mean == 0.0 { 0.0 } else { search((0..100_000).map(|k| chance(k.into())), uniform) }
}

const METHODS: &[(&str, &[&str])] = &[
    ("binomial", &["n", "p"]),
    ("hypergeometric", &["ngood", "nbad", "nsample"]),
    ("noncentral_chisquare", &["df", "nonc"]),
    ("poisson", &["lam"]),
    ("weibull", &["a"]),
];

impl Library for Plain {
    fn method(&self, name: &str) -> Option<Vec<MethodParameter>> {
        let (_, names) = METHODS.iter().find(|(own, _)| *own == name)?;
        Some(names.iter().map(|&name| MethodParameter { name, default: None }).collect())
    }

    fn method_names(&self) -> Vec<&'static str> {
        METHODS.iter().map(|&(name, _)| name).collect()
    }

    fn named(&self, name: &str) -> Result<Vec<MethodParameter>, Error> {
        self.method(name).ok_or_else(|| refused(format!("there is no law {name}")))
    }

    fn law(&self, wanted: Wanted<'_>) -> Result<Arc<dyn SiteLaw>, Error> {
        let (values, is_whole, quantile): (usize, bool, Quantile) = match wanted {
            Wanted::Named(name) => return self.law(Wanted::Method(name)),
            Wanted::Method("binomial") => {
                (1, true, Box::new(|x, u| (0.0..=1.0).contains(&x[1]).then(|| vec![binomial(x[0], x[1], u)])))
            }
            Wanted::Method("poisson") => {
                (1, true, Box::new(|x, u| (x[0] >= 0.0).then(|| vec![poisson(x[0], u)])))
            }
            Wanted::Method("weibull") => {
                (1, false, Box::new(|x, u| Some(vec![(-(-u).ln_1p()).powf(1.0 / x[0])])))
            }
            Wanted::Integers => {
                (1, true, Box::new(|x, u| Some(vec![x[0] + (u * (x[1] - x[0] + 1.0)).floor()])))
            }
            Wanted::Categorical { .. } => (1, true, Box::new(by_weights)),
            Wanted::ByWeights { weights, .. } => {
                let weights = weights.to_vec();
                (1, true, Box::new(move |_, u| by_weights(&weights, u)))
            }
            // The rest have the supports of their laws, and no more than that.
            Wanted::Method("noncentral_chisquare") => {
                (1, false, Box::new(|x, u| Some(vec![(x[0] + x[1]) * (0.5 + u)])))
            }
            Wanted::Method("hypergeometric") => {
                (1, true, Box::new(|x, u| Some(vec![(u * x[2]).round().min(x[0]).max(x[2] - x[1])])))
            }
            Wanted::Dirichlet(dim) => {
                (dim, false, Box::new(|x, _| Some(x.iter().map(|own| own / x.iter().sum::<f64>()).collect())))
            }
            Wanted::Multinomial(dim) => {
                let all_in_one = move |x: &[f64], u| {
                    let chosen = by_weights(&x[1..], u)?[0] as usize;
                    Some((0..dim).map(|index| if index == chosen { x[0] } else { 0.0 }).collect())
                };
                (dim, true, Box::new(all_in_one))
            }
            other => return Err(refused(format!("there is no law {other:?}"))),
        };
        Ok(Arc::new(Law(DrawShape { words: 1, values, is_whole }, quantile)))
    }
}
