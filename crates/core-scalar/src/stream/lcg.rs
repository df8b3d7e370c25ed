//! Linear congruential generators.

use std::convert::Infallible;

use rand_core::{TryRng, utils};

use crate::Error;

/// A linear congruential generator, x ← (a·x + c) mod m. **For study only**: its period is short and
/// its successive outputs lie on a lattice.
///
/// As a `rand_core` generator it builds each word from the leading bits of several outputs, half of
/// each, so that the words fill their range whatever `m` is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lcg {
    a: u128,
    c: u128,
    m: u128,
    x: u128,
}

impl Lcg {
    /// The generator with these constants, starting from `seed`.
    ///
    /// # Errors
    /// Unless 2 ≤ `m` ≤ 2^64, 0 < `a` < `m`, `c` < `m` and `seed` < `m`; or if `seed` and `c` are both 0.
    pub fn new(a: u64, c: u64, m: u128, seed: u64) -> Result<Self, Error> {
        if !(2..=1 << 64).contains(&m) {
            return Err(Error::parameter(format!("m must be between 2 and 2^64, got {m}")));
        }
        let check = |name, value, low| {
            crate::base::limits::check_count(name, value, low, (m - 1) as u64).map(u128::from)
        };
        Ok(Self { a: check("a", a, 1)?, c: check("c", c, 0)?, m, x: check("seed", seed, u64::from(c == 0))? })
    }

    /// Park and Miller's minimal standard: a = 16807, c = 0, m = 2^31 − 1.
    ///
    /// # Errors
    /// Unless 0 < `seed` < 2^31 − 1.
    pub fn minstd(seed: u64) -> Result<Self, Error> {
        Self::new(16807, 0, (1 << 31) - 1, seed)
    }

    /// The next x.
    pub fn next_integer(&mut self) -> u64 {
        self.x = (self.a * self.x + self.c) % self.m;
        self.x as u64
    }

    /// The next x/m, in [0, 1).
    pub fn next_fraction(&mut self) -> f64 {
        (self.next_integer() as f64 / self.m as f64).min(1f64.next_down())
    }

    /// Moves on by `steps` outputs, in logarithmic time.
    pub fn jump(&mut self, mut steps: u128) {
        let (mut a, mut c) = (self.a, self.c);
        while steps > 0 {
            if steps & 1 == 1 {
                self.x = (a * self.x + c) % self.m;
            }
            (a, c) = (a * a % self.m, (a * c + c) % self.m);
            steps >>= 1;
        }
    }

    fn next_bits(&mut self, count: u32) -> u64 {
        let each = (self.m.ilog2() + 1).div_ceil(2).min(32).min(self.m.ilog2());
        let steps = count.div_ceil(each);
        let bits =
            (0..steps).fold(0, |bits, _| bits << each | ((u128::from(self.next_integer()) << each) / self.m));
        (bits >> (steps * each - count)) as u64
    }
}

impl TryRng for Lcg {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.next_bits(32) as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.next_bits(64))
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(out, || self.try_next_u64())
    }
}
