//! Long work looks for an interruption often. These tests count the looks, and time nothing.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use lanefill::prelude::*;
use lanefill_core_scalar::base::interrupt::{Watch, interruptible};
use lanefill_tests::law;

use crate::support::values;

/// Stops a job at a certain look.
struct Countdown(AtomicUsize);

impl Watch for Countdown {
    fn should_stop(&self) -> bool {
        self.0.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).is_err()
    }
}

fn looks_more_than<R>(looks: usize, job: impl FnOnce() -> R) -> bool {
    interruptible(Some(Arc::new(Countdown(looks.into()))), job).is_err()
}

#[test]
fn set_ups_and_costly_values_can_be_stopped() {
    let many: Vec<f64> = (1..=1 << 20).map(f64::from).collect();
    let cov: Vec<Vec<f64>> = (0..200).map(|i| (0..200).map(|j| f64::from(i.min(j) + 1)).collect()).collect();
    let compound = law("compound(poisson(1e6), lognormal)");
    assert!(looks_more_than(100, || values::<f64>(&compound, 1)));
    assert!(looks_more_than(100, || law("gamma(2)").table()));
    assert!(looks_more_than(100, || MultivariateNormal::new(&[0.0; 200], &cov)));
    let wishart = Wishart::new(200.0, &cov).unwrap();
    assert!(looks_more_than(50, || values::<f64>(&wishart, wishart.dim())));
    assert!(looks_more_than(50, || Discrete::new(&many)));
    assert!(looks_more_than(50, || Brownian::new(&many)));
    assert!(looks_more_than(50, || Generator::new(1).choose_weighted_indices(&many, 9)));
    assert!(looks_more_than(50, || format!("discrete({many:?})").parse::<lanefill::registry::LawSpec>()));
    assert!(!looks_more_than(1, || values::<f64>(&law("normal"), 100)));
}

#[test]
fn equal_margins_share_one_table() {
    let corr: Vec<Vec<f64>> = (0..40).map(|i| (0..40).map(|j| f64::from(i == j)).collect()).collect();
    let copula = |margins: Vec<String>| law(&format!("copula({corr:?}, [{}])", margins.join(", ")));
    // A table looks about once for each of its pieces.
    assert!(looks_more_than(10_000, || copula((1..=40).map(|shape| format!("gamma({shape})")).collect())));
    assert!(!looks_more_than(10_000, || copula(vec!["gamma(2)".into(); 40])));
}
