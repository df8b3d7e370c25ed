//! The stream of words: its lanes, its jumps, and the extra words and uniforms that come of a word.

mod extra;
mod jump;
pub mod lcg;
mod uniforms;
mod xoshiro;

pub use extra::{Purpose, Site, extra, half_key, key_ahead, mix_each, split_mix};
pub use uniforms::{centred_unit, fine_unit, folded_unit, open_unit};
pub use xoshiro::{LANES, LaneState, Stride, step};
