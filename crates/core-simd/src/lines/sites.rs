//! The words and the commonest draws of a site, over lines. A site's state is a line like any other.

use bytemuck::cast_slice;
use lanefill_core_scalar::methods::ziggurat::Ziggurat;
use lanefill_core_scalar::numeric::lanes::{Double, Unsigned};
use lanefill_core_scalar::stream::{Site, key_ahead};

use super::formulas::Formula;
use super::memory::Lines;
use crate::drive::Feed;
use crate::kernels::ziggurat;

/// A site's first state, from the path's word and the site's [offset](Self::offset).
pub struct SiteStart;

impl SiteStart {
    /// What stands for the site of this number.
    #[inline]
    pub fn offset(number: u32) -> f64 {
        f64::from_bits(key_ahead(0, number.into()))
    }
}

impl Formula<2> for SiteStart {
    #[inline(always)]
    fn at<V: Double>([word, offset]: [V; 2]) -> V {
        V::with_bits(Site::new(word.bits().plus(offset.bits()), 0).0)
    }
}

/// The next word of a site, from its state.
pub struct SiteWord;

impl Formula<1> for SiteWord {
    #[inline(always)]
    fn at<V: Double>([state]: [V; 1]) -> V {
        V::with_bits(Site(state.bits()).next_word())
    }
}

/// The uniform of that word.
pub struct SiteUniform;

impl Formula<1> for SiteUniform {
    #[inline(always)]
    fn at<V: Double>([state]: [V; 1]) -> V {
        V::unit(Site(state.bits()).next_word())
    }
}

/// The state after that word.
pub struct NextState;

impl Formula<1> for NextState {
    #[inline(always)]
    fn at<V: Double>([state]: [V; 1]) -> V {
        let mut site = Site(state.bits());
        site.next_word();
        V::with_bits(site.0)
    }
}

impl Lines {
    /// Sets the first lanes of a line to a ziggurat's values for another line, of words.
    pub fn ziggurat<const SYMMETRIC: bool>(
        &mut self,
        law: &Ziggurat<SYMMETRIC>,
        words: usize,
        to: usize,
        lanes: usize,
    ) {
        let cpu = self.cpu;
        let [words, out] = self.two_lines([words, to], lanes);
        ziggurat::standard(cpu, law, Feed::Words(cast_slice(words)), out);
    }
}
