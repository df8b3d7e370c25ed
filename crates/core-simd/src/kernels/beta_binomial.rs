//! The kernel of the beta-binomial without a table: a pass for each gamma, and then the binomial's kernel.

use lanefill_core_scalar::laws::beta_binomial::{BetaBinomial, ByBetaBinomial};
use lanefill_core_scalar::laws::binomial::Binomial;

use super::family::Fill;
use super::gamma;
use super::prelude::*;

/// Fills `out` with the signed chance of each word's rarer outcome.
fn signed_chances(cpu: Cpu, [a, b]: [Param<'_>; 2], words: &[u64], out: &mut [f64]) {
    let mut first_boost_scratch = Scratch::new();
    gamma::factors(cpu, a, Param::Same(1.0), words, out);
    let first_boosts = &*gamma::boosts(cpu, a, words, &mut first_boost_scratch);

    let mut key_scratch = Scratch::new();
    let mut second_scratch = Scratch::new();
    let mut second_boost_scratch = Scratch::new();
    let keys = extra_words(cpu, words, (Purpose::Second, 0), &mut key_scratch);
    let seconds = second_scratch.zeroed(out.len());
    gamma::factors(cpu, b, Param::Same(1.0), keys, seconds);
    let seconds = &*seconds;
    let second_boosts = &*gamma::boosts(cpu, b, keys, &mut second_boost_scratch);

    let is_boosted = !(first_boosts.is_empty() && second_boosts.is_empty());
    map!(cpu, [F], out, |i, first| {
        let boost = gamma::boost_at::<F>(first_boosts, i) - gamma::boost_at::<F>(second_boosts, i);
        let boost = if is_boosted { Some(boost) } else { None };
        ByBetaBinomial::signed_chance([first, F::load(&seconds[i..])], boost)
    });
}

impl Fill<BetaBinomial> for ByBetaBinomial {
    fn fill<const EACH: bool>(cpu: Cpu, [n, a, b, _]: Numbers<Param<'_>>, feed: Feed<'_>, out: &mut [f64]) {
        let mut word_scratch = Scratch::new();
        let words = feed.words(cpu, out.len(), &mut word_scratch);

        let mut signed_scratch = Scratch::new();
        let signed = signed_scratch.zeroed(out.len());
        signed_chances(cpu, [a, b], words, signed);
        let signed = &*signed;

        let mut chance_scratch = Scratch::new();
        let chances = chance_scratch.zeroed(out.len());
        map!(cpu, [F], &mut *chances, |i, _| F::load(&signed[i..]).magnitude());

        let mut key_scratch = Scratch::new();
        let keys = extra_words(cpu, words, (Purpose::Second, 1), &mut key_scratch);
        let binomial = [n, Param::Each(chances), Param::Same(0.0), Param::Same(0.0)];
        <<Binomial as Family>::Steps as Fill<Binomial>>::fill::<true>(cpu, binomial, Feed::Words(keys), out);

        map!(cpu, [F], out, |i, rarer| {
            let trials = At::Run(i).param::<F>(n).bits();
            F::with_bits(Self::successes(trials, F::load(&signed[i..]), rarer.bits()))
        });
    }
}
