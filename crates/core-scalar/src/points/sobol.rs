//! Sobol's sequence in Gray-code order, and Owen's nested scrambling by a hash.
//!
//! The direction numbers are from Joe and Kuo, "Constructing Sobol sequences with better two-dimensional projections"
//! (2008), under the licence in `LICENSE-SOBOL`. `xtask/scripts/sobol.py` packs them, and gives the format.
//!
//! The hash follows Laine and Karras (2011) and Burley (2020): with a word's bits reversed, sums and products change
//! each digit by a function of the digits before it, which is a nested scramble. Here all its constants are random. The
//! last step, an odd factor and a term, gives any two points the joint law that Owen's scramble would, down to 32
//! digits past the one at which they part, and so the same variance. The other steps make the error normal.

use std::fmt;

use crate::numeric::lanes::{MAX_LANES, Word};
use crate::stream::split_mix;

/// The most coordinates.
pub const MAX_DIM: u64 = 21_201;
/// The digits of an unscrambled coordinate.
const DIGITS: usize = super::MAX_POINTS.ilog2() as usize;
/// Half of the last digit, which puts an unscrambled word in the middle of its cell.
pub const MIDDLE: u64 = 1 << (63 - DIGITS);

/// The direction numbers of some coordinates, laid out for *tiles*: so many points that their words fill some vectors.
/// A scrambled set has the bits of each number reversed.
pub struct Directions {
    /// Whether the set is scrambled.
    pub is_scrambled: bool,
    /// The number of coordinates.
    pub dim: usize,
    /// The number of points in a tile: a power of two.
    pub tile: usize,
    /// The first tile, then what each bit of a tile's Gray code changes, and then room for a vector.
    numbers: Vec<u64>,
}

/// Each coordinate's direction numbers.
fn unpacked() -> impl Iterator<Item = [u64; DIGITS]> {
    let (packed, mut place) = (include_bytes!("directions.bin"), 0);
    let mut take = move |width: usize| {
        let window =
            packed[place / 8..].iter().take(4).rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
        let field = window >> (place % 8) & ((1 << width) - 1);
        place += width;
        field
    };
    let next = move || {
        let degree = take(5) as usize;
        let (inner, mut v) = (take(degree - 1), [0; DIGITS]);
        (0..degree).for_each(|k| v[k] = (take(k) << 1 | 1) << (63 - k));
        for k in degree..DIGITS {
            let term = |i: usize| v[k - i] & (inner >> (degree - 1 - i) & 1).wrapping_neg();
            v[k] =
                (1..degree).map(term).fold(v[k - degree] ^ v[k - degree] >> degree, |sum, term| sum ^ term);
        }
        v
    };
    std::iter::once(std::array::from_fn(|k| 1 << (63 - k))).chain(std::iter::repeat_with(next))
}

/// The bits that are set in a number's Gray code.
#[inline(always)]
pub fn gray_bits(number: u64) -> impl Iterator<Item = usize> {
    let rest = std::iter::successors(Some(number ^ number >> 1), |&code| Some(code & code.wrapping_sub(1)));
    rest.take_while(|&code| code != 0).map(|code| code.trailing_zeros() as usize)
}

impl Directions {
    /// Those of 1 to [`MAX_DIM`] coordinates.
    pub fn new(dim: usize, is_scrambled: bool) -> Self {
        let tile = 32_usize.div_ceil(dim).next_power_of_two();
        let (low, width) = (tile.ilog2() as usize, tile * dim);
        let mut numbers = vec![0; (1 + DIGITS) * width + MAX_LANES];
        for (j, v) in unpacked().take(dim).enumerate() {
            let v = if is_scrambled { v.map(u64::reverse_bits) } else { v };
            for i in 0..tile {
                numbers[i * dim + j] = gray_bits(i as u64).fold(0, |sum, bit| sum ^ v[bit]);
                for bit in low..DIGITS {
                    numbers[(1 + bit - low) * width + i * dim + j] = v[bit] ^ v[..low].last().unwrap_or(&0);
                }
            }
        }
        Self { is_scrambled, dim, tile, numbers }
    }

    /// The first tile, and whatever follows it.
    #[inline(always)]
    pub fn first(&self) -> &[u64] {
        &self.numbers
    }

    /// What a bit of a tile's Gray code changes, and whatever follows it.
    #[inline(always)]
    pub fn change(&self, bit: usize) -> &[u64] {
        &self.numbers[(1 + bit) * self.tile * self.dim..]
    }

    /// A coordinate before scrambling. It is linear in the bits of the point's number.
    #[inline]
    pub fn plain(&self, point: u64, coordinate: usize) -> u64 {
        let first = self.numbers[(point as usize & (self.tile - 1)) * self.dim + coordinate];
        gray_bits(point >> self.tile.ilog2()).fold(first, |sum, bit| sum ^ self.change(bit)[coordinate])
    }
}

impl fmt::Debug for Directions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_scrambled { "scrambled" } else { "unscrambled" })
    }
}

/// The number of constants in a scramble.
pub const KEYS: usize = 8;

/// The constants of a coordinate's scramble.
pub fn keys(key: u64, coordinate: usize) -> [u64; KEYS] {
    let mut keys: [u64; KEYS] = std::array::from_fn(|n| split_mix(key, (KEYS * coordinate + n) as u64));
    // An even factor with more twos would leave the first digits unmixed.
    [1, 3, 5].into_iter().for_each(|n| keys[n] = keys[n] & !1 | 2);
    keys[6] |= 1;
    keys
}

/// The word for a reversed coordinate.
#[inline(always)]
pub fn scramble<W: Word>(mut x: W, keys: [W; KEYS]) -> W {
    // Only the low half of a factor counts.
    #[inline(always)]
    fn times<W: Word>(x: W, factor: W) -> W {
        x.mul32(factor).plus(x.shr(32).mul32(factor).shl(32))
    }
    for round in 0..3 {
        x = x.plus(keys[2 * round]);
        x = x ^ times(x, keys[2 * round + 1]);
    }
    times(x, keys[6]).plus(keys[7]).reversed()
}
