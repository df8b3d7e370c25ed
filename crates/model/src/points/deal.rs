//! Dealing out a point's coordinates to the draws that every path makes alike.

use std::collections::HashMap;
use std::sync::Arc;

use lanefill_core_scalar::base::interrupt::poll;
use lanefill_core_scalar::points::law::Marginal;
use lanefill_core_scalar::quantile::densities;

use super::survey::{CommonDraw, SiteSurvey, Survey};
use crate::program::Variate;

/// The most laws, each with its parameters, whose quantiles a model looks for. A table takes a millisecond or two.
const MAX_TABLES: usize = 128;

/// The quantiles of a model's draws. Draws of the same law with the same parameters share a table.
#[derive(Default)]
struct Tables {
    /// By the law's address, and the bits of its parameters.
    of_laws: HashMap<(usize, Vec<u64>), Option<Marginal>>,
    exponential: Option<Marginal>,
}

impl Tables {
    /// A draw's quantile, if it can be had.
    fn marginal(&mut self, draw: &CommonDraw<'_>) -> Option<Marginal> {
        let law = match draw.variate {
            Variate::Uniform => return Some(Marginal::Uniform([0.0, 1.0, 0.0, 0.0].into())),
            Variate::Normal => return densities::normal(0.0, 1.0).done().and_then(Marginal::of).ok(),
            Variate::Exponential => {
                if self.exponential.is_none() {
                    self.exponential = densities::exponential(1.0).done().and_then(Marginal::of).ok();
                }
                return self.exponential.clone();
            }
            Variate::Law(law, _) => law,
        };
        let key = (Arc::as_ptr(law).addr(), draw.parameters.iter().map(|own| own.to_bits()).collect());
        if self.of_laws.len() == MAX_TABLES && !self.of_laws.contains_key(&key) {
            return None;
        }
        let build = || {
            poll();
            Marginal::of(law.distribution(&draw.parameters)?).ok()
        };
        self.of_laws.entry(key).or_insert_with(build).clone()
    }
}

/// The number of series that a site's draws go to in turns.
///
/// An array that is drawn again and again is most likely a step of several motions, so each element has its own series.
pub fn width(site: &SiteSurvey<'_>) -> usize {
    let size = site.call_size.max(1);
    if site.count / size >= size { size } else { 1 }
}

/// For each site, the quantile and the coordinate of each of its first draws. The series take turns.
pub fn deal(survey: &Survey<'_>, most: usize) -> Vec<Vec<(Marginal, usize)>> {
    let mut tables = Tables::default();
    let mut dealt = vec![Vec::new(); survey.sites.len()];
    let mut coordinates = 0..most;
    let mut waiting = survey.order.clone();
    while !waiting.is_empty() {
        waiting.retain(|&index| {
            let site = &survey.sites[index];
            let own = &mut dealt[index];
            (0..width(site)).all(|_| {
                let draw = site.draws.get(own.len()).filter(|_| !coordinates.is_empty());
                let Some(marginal) = draw.and_then(|draw| tables.marginal(draw)) else { return false };
                own.extend(coordinates.next().map(|coordinate| (marginal, coordinate)));
                true
            })
        });
    }
    dealt
}
