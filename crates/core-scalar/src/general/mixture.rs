//! Composition: an alias table picks a component, which draws the value. A row's first word picks.

use std::fmt;
use std::sync::Arc;

use crate::Error;
use crate::law::convert;
use crate::law::entry::{Entry, Shape, parameter};
use crate::law::inner::{check_part, inner_row, inner_value};
use crate::law::widen::{narrow, widen_one};
use crate::law::{Call, Layout, Reference};
use crate::numeric::weights::{AliasTable, check_weights};
use crate::quantile::{Describe, Described, Distribution};

/// The entry of a mixture. Its ids go on to those of the other general methods, which have no entry.
pub const ENTRY: &Entry = &Entry {
    example: "mixture([0.7, 0.3], [normal, normal(4, 0.5)])",
    summary: "one of some laws, by weight",
    parameters: &[parameter("weights", Shape::Reals), parameter("laws", Shape::Laws)],
    limits: "the weights are as for `discrete`, and the laws have equal dimensions and nest at most 16 deep",
    algorithm: "composition",
    ids: &[34, 35, 36, 37, 38, 39],
    ..Entry::BLANK
};

/// Requires weights that suit this many laws.
pub fn check_weights_of(weights: &[f64], laws: usize) -> Result<(), Error> {
    check_weights("weights", weights)?;
    if laws != weights.len() {
        let weights = weights.len();
        return Err(Error::parameter(format!(
            "laws must have one entry for each of {weights} weights, got {laws}"
        )));
    }
    Ok(())
}

/// A mixture of laws of type `C`.
#[derive(Clone)]
pub struct MixturePlan<C> {
    /// The law of the component's index.
    pub table: AliasTable,
    /// The components.
    pub parts: Arc<[C]>,
    /// The number of values in a draw.
    pub dim: usize,
    weights: Arc<[f64]>,
    depth: usize,
    cost: usize,
}

impl<C: Reference<f64>> MixturePlan<C> {
    /// The plan for one weight a component.
    pub fn new(weights: &[f64], parts: Vec<C>) -> Result<Self, Error> {
        check_weights_of(weights, parts.len())?;
        let (dim, mut depth) = (parts[0].layout().dim(), 0);
        for (i, part) in parts.iter().enumerate() {
            let own = part.layout().dim();
            if own != dim {
                return Err(Error::parameter(format!(
                    "the laws must have equal dimensions, but the first has {dim}, and one has {own}"
                ))
                .at_index(i));
            }
            depth = depth.max(check_part("a mixture's law", part).map_err(|error| error.at_index(i))?);
        }
        let cost = parts.iter().map(C::cost).fold(1, usize::max);
        Ok(Self {
            table: AliasTable::new(weights),
            parts: parts.into(),
            dim,
            weights: weights.into(),
            depth,
            cost,
        })
    }
}

impl<C> MixturePlan<C> {
    fn part(&self, word: u64) -> &C {
        &self.parts[self.table.view().index(word) as usize]
    }
}

/// An element type whose values own a whole word each: all but `f32`.
pub trait WholeWord: Copy + Default {}

impl WholeWord for f64 {}
impl WholeWord for i64 {}

impl<T: WholeWord, C: Reference<T>> Reference<T> for MixturePlan<C> {
    fn layout(&self) -> Layout {
        Layout::Words(self.dim)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [T]) -> Result<(), Error> {
        let mut rows = words.chunks_exact(self.dim).zip(out.chunks_exact_mut(self.dim));
        rows.try_for_each(|(keys, row)| inner_row(self.part(keys[0]), call, keys, row))
    }

    fn f32_range(&self) -> [f32; 2] {
        let ranges = self.parts.iter().map(C::f32_range);
        ranges.fold([f32::INFINITY, f32::NEG_INFINITY], |all, one| [all[0].min(one[0]), all[1].max(one[1])])
    }

    fn can_fail(&self) -> bool {
        true
    }

    fn cost(&self) -> usize {
        self.cost
    }

    fn terms(&self) -> u64 {
        self.parts.iter().map(C::terms).max().unwrap_or(1)
    }

    fn depth(&self) -> usize {
        self.depth
    }
}

impl<C: Describe> Describe for MixturePlan<C> {
    fn distribution(&self) -> Described {
        let parts =
            self.weights.iter().zip(&*self.parts).map(|(&weight, part)| Ok((weight, part.distribution()?)));
        parts.collect::<Result<_, _>>().map(Distribution::Mixture)
    }

    fn count_reach(&self) -> Option<f64> {
        self.parts.iter().try_fold(0.0, |most: f64, part| Some(most.max(part.count_reach()?)))
    }
}

/// As for any widened law, except that each value is rounded within its own component's range. Rows are only
/// rounded.
impl<C: Reference<f64>> Reference<f32> for MixturePlan<C> {
    fn can_fail(&self) -> bool {
        true
    }

    fn layout(&self) -> Layout {
        if self.dim == 1 { Layout::Halves(ENTRY.id(0)) } else { Layout::Words(self.dim) }
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f32]) -> Result<(), Error> {
        if self.dim > 1 {
            return convert::reference(self, call, words, out, |x: f64| x as f32);
        }
        for (i, (x, &half)) in out.iter_mut().zip(bytemuck::cast_slice::<u64, u32>(words)).enumerate() {
            let word = widen_one(&mut call.usage, half, (call.word << 1).wrapping_add(i as u64));
            *x = narrow(inner_value(self.part(word), call, word)?, self.part(word).f32_range());
        }
        Ok(())
    }
}

impl<C> fmt::Debug for MixturePlan<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} components", self.parts.len())
    }
}
