//! Point sets: a word for each coordinate of each point, which depends on nothing but a key and those two numbers.
//! `docs/stream.md` specifies them.

pub mod latin;
pub mod law;
pub mod sobol;

use std::sync::Arc;

use crate::numeric::lanes::Word;
use crate::stream::{Purpose, extra, mix_each, split_mix};

/// The most points in a Sobol set or a Latin hypercube: as many as a double tells apart.
pub const MAX_POINTS: u64 = 1 << 52;

/// A kind of point set.
#[derive(Clone, Debug)]
pub enum Design {
    /// Sobol's sequence.
    Sobol(Arc<sobol::Directions>),
    /// A Latin hypercube.
    Latin(latin::Strata),
    /// Independent points, each followed by its mirror image.
    Antithetic,
}

impl Design {
    /// The reference: a coordinate's word.
    pub fn word(&self, key: u64, point: u64, coordinate: usize) -> u64 {
        match self {
            Self::Sobol(directions) if directions.is_scrambled => {
                sobol::scramble(directions.plain(point, coordinate), sobol::keys(key, coordinate))
            }
            Self::Sobol(directions) => directions.plain(point, coordinate) | sobol::MIDDLE,
            Self::Latin(strata) => strata.word(key, point, coordinate as u64),
            Self::Antithetic => antithetic(key, point, coordinate as u64),
        }
    }

    /// Whether it is Sobol's sequence as it stands.
    pub fn is_unscrambled(&self) -> bool {
        matches!(self, Self::Sobol(directions) if !directions.is_scrambled)
    }
}

/// The word of a model's path at a point, for the draws that take no coordinate.
#[inline(always)]
pub fn path_word(key: u64, point: u64) -> u64 {
    // No design reaches this output of its key.
    split_mix(split_mix(key, 1 << 63), point)
}

/// The word that stands in for a coordinate that a set lacks, in the path that has this word.
#[inline(always)]
pub fn missing_word(path_word: u64, coordinate: u32) -> u64 {
    extra(path_word, Purpose::Inner, coordinate)
}

/// The words of antithetic points.
#[inline(always)]
pub fn antithetic<W: Word>(key: u64, point: W, coordinate: W) -> W {
    let word = mix_each(mix_each(W::of(key), point.shr(1)), coordinate);
    word ^ W::of(0).minus(point & W::of(1))
}
