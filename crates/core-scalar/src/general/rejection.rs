//! Acceptance–rejection: keep Y ~ g if U · M · g(Y) < f(Y).

use std::fmt;
use std::sync::Arc;

use super::{HEADROOM, MAX_ROUNDS, SLACK, check_acceptance, never_accepted};
use crate::Error;
use crate::base::limits::MODERATE;
use crate::density::function::{SliceFunction, Support, check_density};
use crate::density::scan::Scan;
use crate::law::convert::Reals;
use crate::law::inner::{check_inner, inner_value};
use crate::law::{Call, MethodId, Reference};
use crate::numeric::lanes::Double;
use crate::quantile::own::Own;
use crate::quantile::{Describe, Described, Distribution};
use crate::stream::{Purpose, split_mix};

/// Below this, a density's value may have lost digits to underflow, so it is not held to the bound.
const UNDERFLOWING: f64 = 1e-290;

/// The test of a candidate.
#[derive(Clone, Copy, Debug)]
pub struct Envelope {
    /// M.
    pub bound: f64,
    /// The target's support.
    pub support: Support,
}

impl Envelope {
    /// Where the functions are evaluated: a candidate outside the support is moved to its edge.
    #[inline(always)]
    pub fn clamp<V: Double>(self, candidate: V) -> V {
        candidate.greater(V::of(self.support.low)).lesser(V::of(self.support.high))
    }

    /// Where a candidate is kept, and where the densities there break their contract.
    #[inline(always)]
    pub fn test<V: Double>(self, candidate: V, f: V, g: V, word: V::Bits) -> (V::Mask, V::Mask) {
        let (inside, roof, zero) = (self.clamp(candidate).equals(candidate), g * self.bound, V::of(0.0));
        let sound = zero.at_most(f)
            & zero.at_most(g)
            & f.at_most(roof * SLACK + UNDERFLOWING)
            & f.less(V::of(f64::INFINITY));
        (inside & (V::unit(word) * roof).less(f), inside & !sound)
    }

    /// The error for densities that [`Self::test`] faults.
    pub fn fault(self, x: f64, f: f64, g: f64) -> Error {
        let exceeded = format_args!(
            "the density is {:?} times the proposal's, which exceeds the bound M = {:?}",
            f / g,
            self.bound
        );
        let error = check_density("density", x, f).and_then(|()| check_proposal_density(x, g));
        error.err().unwrap_or_else(|| Error::function(x, exceeded))
    }
}

/// Rejection from a proposal law of type `C`.
pub struct RejectionPlan<C: ?Sized> {
    /// f.
    pub density: SliceFunction,
    /// The law of the candidates.
    pub proposal: Arc<C>,
    /// g.
    pub proposal_density: SliceFunction,
    /// The test.
    pub envelope: Envelope,
    depth: usize,
}

impl<C: Reference<f64> + ?Sized> RejectionPlan<C> {
    /// The plan with a given bound, which is checked, or with the least that holds.
    pub fn new(
        density: SliceFunction,
        support: Support,
        proposal: Arc<C>,
        proposal_density: SliceFunction,
        bound: Option<f64>,
    ) -> Result<Self, Error> {
        let depth = check_inner("the proposal", &*proposal)?;
        let given = bound.map(|bound| MODERATE.check("the bound M", bound)).transpose()?;
        let draws = (0..1 << 12).map(|key| inner_value(&*proposal, &mut Call::default(), split_mix(0, key)));
        let draws: Vec<f64> = draws.collect::<Result<_, _>>()?;
        // The target must be where the proposal is, so a few of its draws guide the search.
        let hints: Vec<f64> = draws.iter().copied().filter(|&x| support.contains(x)).take(2).collect();
        let scan = Scan::new(&density, support, &hints)?;
        let ratios = |x: &[f64], f: &[f64]| {
            let ratio = |((&x, &f), g): ((&f64, &f64), f64)| match f < UNDERFLOWING {
                true => Ok(0.0),
                false => check_proposal_density(x, g).map(|()| f / g),
            };
            x.iter().zip(f).zip(proposal_density.over(x)).map(ratio).collect()
        };
        let ((x, needed), unbounded) = scan.supremum(&density, ratios)?;
        if unbounded {
            return Err(Error::function(
                x,
                "the density's ratio to the proposal's is unbounded, so no bound M holds",
            ));
        }
        let envelope = Envelope { bound: given.unwrap_or(needed * HEADROOM), support };
        if needed > envelope.bound * SLACK {
            return Err(envelope.fault(x, density.at(x), proposal_density.at(x)));
        }
        let plan = Self { density, proposal, proposal_density, envelope, depth };
        let inside: Vec<f64> = draws.iter().copied().filter(|&x| support.contains(x)).collect();
        let acceptance = plan.expected_keeps(&inside)? / draws.len() as f64;
        check_acceptance(acceptance, x)?;
        super::proposal::check(&plan.proposal_density, inside, &scan)?;
        Ok(plan)
    }

    /// How many of these candidates would be kept, on average. It needs neither density to be normalised.
    fn expected_keeps(&self, x: &[f64]) -> Result<f64, Error> {
        let mut sum = 0.0;
        for ((&x, f), g) in x.iter().zip(self.density.over(x)).zip(self.proposal_density.over(x)) {
            match self.envelope.test(x, f, g, 0) {
                (_, true) => return Err(self.envelope.fault(x, f, g)),
                (true, _) => sum += (f / (g * self.envelope.bound)).min(1.0),
                _ => {}
            }
        }
        Ok(sum)
    }

    fn value(&self, call: &mut Call, key: u64) -> Result<f64, Error> {
        let mut candidate = 0.0;
        for round in 0..MAX_ROUNDS {
            let word = call.usage.attempt_word(key, round);
            candidate = inner_value(&*self.proposal, call, word)?;
            let x = self.envelope.clamp(candidate);
            let (f, g) = (self.density.at(x), self.proposal_density.at(x));
            let (accepted, faulty) =
                self.envelope.test(candidate, f, g, call.usage.extra(word, Purpose::Accept, 0));
            if faulty {
                return Err(self.envelope.fault(x, f, g));
            }
            if call.usage.verdict(accepted) {
                return Ok(candidate);
            }
        }
        Err(never_accepted(candidate))
    }
}

/// A proposal's density may have a pole.
fn check_proposal_density(x: f64, g: f64) -> Result<(), Error> {
    if g == f64::INFINITY { Ok(()) } else { check_density("proposal's density", x, g) }
}

impl<C: Reference<f64> + ?Sized> Reference<f64> for RejectionPlan<C> {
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
        self.envelope.support.f32_range()
    }

    fn depth(&self) -> usize {
        self.depth
    }
}

impl<C: Reference<f64> + ?Sized> Describe for RejectionPlan<C> {
    fn distribution(&self) -> Described {
        Ok(Distribution::Own(Own::Density(self.density.clone(), self.envelope.support)))
    }
}

impl<C: Reference<f64> + ?Sized> Reals for RejectionPlan<C> {
    fn id(&self) -> Option<MethodId> {
        Some(MethodId(37))
    }
}

impl<C: ?Sized> Clone for RejectionPlan<C> {
    fn clone(&self) -> Self {
        let (density, proposal_density) = (self.density.clone(), self.proposal_density.clone());
        Self { density, proposal: self.proposal.clone(), proposal_density, ..*self }
    }
}

impl<C: ?Sized> fmt::Debug for RejectionPlan<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.envelope.fmt(f)
    }
}
