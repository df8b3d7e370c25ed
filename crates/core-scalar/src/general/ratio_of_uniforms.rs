//! The ratio of uniforms (Kinderman and Monahan, 1977): for (U, V) uniform on (0, a] × [b, c], keep
//! x = shift + V/U if U² ≤ h(x). The box must hold √h(x) and (x - shift) √h(x) for every x.

use super::{HEADROOM, MAX_ROUNDS, SLACK, check_acceptance, never_accepted};
use crate::Error;
use crate::base::limits::{BOUND, Limits, MODERATE};
use crate::density::function::{SliceFunction, Support, check_density};
use crate::density::scan::Scan;
use crate::law::convert::Reals;
use crate::law::{Call, MethodId, Reference};
use crate::numeric::lanes::Double;
use crate::quantile::own::Own;
use crate::quantile::{Describe, Described, Distribution};
use crate::stream::{Purpose, fine_unit};

/// The box, and the test of a point in it.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Region {
    pub shift: f64,
    pub a: f64,
    pub b: f64,
    pub c: f64,
    support: Support,
}

impl Region {
    /// The candidate for two words.
    #[inline(always)]
    pub fn candidate<V: Double>(self, word: V::Bits, second: V::Bits) -> V {
        (V::unit(second) * (self.c - self.b) + self.b) / (fine_unit::<V>(word) * self.a) + self.shift
    }

    /// Where the density is evaluated: a candidate outside the support is moved to its edge.
    #[inline(always)]
    pub fn clamp<V: Double>(self, candidate: V) -> V {
        candidate.greater(V::of(self.support.low)).lesser(V::of(self.support.high))
    }

    /// Where a candidate is kept, and where the density there breaks its contract.
    #[inline(always)]
    pub fn test<V: Double>(self, candidate: V, h: V, word: V::Bits) -> (V::Mask, V::Mask) {
        let (inside, root) = (self.clamp(candidate).equals(candidate), h.root());
        let v = (candidate - self.shift) * root;
        let boxed = root.at_most(V::of(self.a * SLACK))
            & V::of(self.b * SLACK).at_most(v)
            & v.at_most(V::of(self.c * SLACK));
        (inside & (fine_unit::<V>(word) * self.a).at_most(root), inside & !boxed)
    }

    /// The error for a density that [`Self::test`] faults.
    pub fn fault(self, x: f64, h: f64) -> Error {
        let Self { a, b, c, .. } = self;
        let (u, v) = (h.sqrt(), (x - self.shift) * h.sqrt());
        let problem = format_args!(
            "the density exceeds the box: (u, v) = ({u:?}, {v:?}) is outside (0, {a:?}] x [{b:?}, {c:?}]"
        );
        check_density("density", x, h).err().unwrap_or_else(|| Error::function(x, problem))
    }
}

/// How the box is chosen.
#[derive(Clone, Copy)]
pub enum BoxChoice {
    /// The least box about 0.
    Found,
    /// The least box about the mode.
    AtMode,
    /// The shift, a, b and c.
    Given([f64; 4]),
}

/// The ratio of uniforms for a user's density.
#[derive(Clone, Debug)]
pub struct RatioOfUniformsPlan {
    /// h.
    pub density: SliceFunction,
    /// The box.
    pub region: Region,
}

impl RatioOfUniformsPlan {
    /// The plan, if the density fits a box in which enough points are kept.
    pub fn new(density: SliceFunction, support: Support, choice: BoxChoice) -> Result<Self, Error> {
        let given = match choice {
            BoxChoice::Given([shift, a, b, c]) => Some(Region {
                shift: BOUND.check("shift", shift)?,
                a: MODERATE.check("the box's a", a)?,
                b: Limits(BOUND.0, 0.0).check("the box's b", b)?,
                c: Limits(0.0, BOUND.1).check("the box's c", c)?,
                support,
            }),
            _ => None,
        };
        let hint = given.map(|region| region.shift).filter(|&shift| shift != 0.0);
        let scan = Scan::new(&density, support, hint.as_slice())?;
        if let Some(x) = scan.pole {
            return Err(Error::function(x, "the density is infinite, so the box is unbounded"));
        }
        let (mode, height) = scan.peak();
        let shift = if matches!(choice, BoxChoice::AtMode) { mode } else { hint.unwrap_or(0.0) };
        let side = |sign: f64| {
            let reach = |x: &[f64], h: &[f64]| {
                Ok(x.iter().zip(h).map(|(x, h)| (sign * (x - shift) * h.sqrt()).max(0.0)).collect())
            };
            match scan.supremum(&density, reach)? {
                ((x, _), true) => Err(Error::function(
                    x,
                    "the density still falls more slowly than 1/x^2, so the box is unbounded",
                )),
                (point, false) => Ok(point),
            }
        };
        let ((left, b), (right, c)) = (side(-1.0)?, side(1.0)?);
        let region = given.unwrap_or(Region {
            shift,
            a: height.sqrt() * HEADROOM,
            b: -b * HEADROOM,
            c: c * HEADROOM,
            support,
        });
        for x in [mode, left, right] {
            let h = density.at(x);
            if region.test(x, h, 0).1 {
                return Err(region.fault(x, h));
            }
        }
        let box_area = region.a * (region.c - region.b);
        check_acceptance(if box_area > 0.0 { scan.area() / 2.0 / box_area } else { 0.0 }, mode)?;
        Ok(Self { density, region })
    }

    fn value(&self, call: &mut Call, key: u64) -> Result<f64, Error> {
        let mut candidate = 0.0;
        for round in 0..MAX_ROUNDS {
            let word = call.usage.attempt_word(key, round);
            candidate = self.region.candidate(word, call.usage.extra(word, Purpose::Accept, 0));
            let h = self.density.at(self.region.clamp(candidate));
            let (accepted, faulty) = self.region.test(candidate, h, word);
            if faulty {
                return Err(self.region.fault(candidate, h));
            }
            if call.usage.verdict(accepted) {
                return Ok(candidate);
            }
        }
        Err(never_accepted(candidate))
    }
}

impl Reference<f64> for RatioOfUniformsPlan {
    fn can_fail(&self) -> bool {
        true
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        for (x, &key) in out.iter_mut().zip(words) {
            *x = self.value(call, key)?;
        }
        Ok(())
    }

    fn f32_range(&self) -> [f32; 2] {
        self.region.support.f32_range()
    }
}

impl Describe for RatioOfUniformsPlan {
    fn distribution(&self) -> Described {
        Ok(Distribution::Own(Own::Density(self.density.clone(), self.region.support)))
    }
}

impl Reals for RatioOfUniformsPlan {
    fn id(&self) -> Option<MethodId> {
        Some(MethodId(38))
    }
}
