//! The kernel of a [`Formula`]: a pass for each variate, and one for the formula.

use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::methods::steps::formula::{ByFormula, Constants, Draw, Formula, Variate};
use lanefill_core_scalar::methods::ziggurat::{EXPONENTIAL, NORMAL};

use super::family::{Fill, Setups};
use super::prelude::*;
use super::{counts, gamma, ziggurat};

/// Fills `out` with a variate that is no gamma.
#[inline(always)]
fn standard(cpu: Cpu, variate: Variate, feed: Feed<'_>, out: &mut [f64]) {
    match variate {
        Variate::Normal => ziggurat::standard(cpu, &NORMAL, feed, out),
        _ => ziggurat::standard(cpu, &EXPONENTIAL, feed, out),
    }
}

/// Fills `out` with a variate of each key, and returns its boosts, if any.
#[inline(always)]
fn variates<'a>(
    cpu: Cpu,
    variate: Variate,
    [shape, mean]: [Param<'_>; 2],
    keys: &[u64],
    out: &mut [f64],
    scratch: &'a mut Scratch<f64>,
) -> &'a [f64] {
    if matches!(variate, Variate::Normal | Variate::Exponential) {
        standard(cpu, variate, Feed::Words(keys), out);
        return &[];
    }
    let mut shape_scratch = Scratch::new();
    let is_mixed = variate == Variate::MixedGamma && gamma::any(cpu, mean, keys.len(), |mean| mean > 0.0);
    let shape = if is_mixed {
        let counts = shape_scratch.zeroed(keys.len());
        counts::second_poisson(cpu, mean, keys, counts);
        gamma::raised(cpu, shape, counts)
    } else {
        shape
    };
    gamma::factors(cpu, shape, Param::Same(1.0), keys, out);
    gamma::boosts(cpu, shape, keys, scratch)
}

const fn has_gamma(variates: &[Variate]) -> bool {
    match variates {
        [] => false,
        [first, rest @ ..] => matches!(first, Variate::Gamma | Variate::MixedGamma) || has_gamma(rest),
    }
}

/// Whether a formula needs no more than its output's space.
const fn works_in_place<L: Formula>() -> bool {
    L::VARIATES.is_empty() || L::VARIATES.len() == 1 && !L::READS_WORD && !has_gamma(L::VARIATES)
}

impl<L: Formula + Family<Steps = Self>> Fill<L> for ByFormula {
    // Two passes over a longer one would leave the first-level cache.
    const BLOCK: usize = if works_in_place::<L>() { 2 * BLOCK } else { BLOCK };

    fn fill<const EACH: bool>(cpu: Cpu, parameters: Numbers<Param<'_>>, feed: Feed<'_>, out: &mut [f64]) {
        if const { L::VARIATES.is_empty() } {
            return simd!(cpu, [S, F], {
                let setups = Setups::<L, F, EACH>::new(parameters);
                sweep::<S, _, 1, 1>(
                    feed,
                    out,
                    #[inline(always)]
                    |[word], i, part| {
                        L::value(
                            setups.at(At::Run(i)),
                            Draw { word, variates: [F::of(0.0); 3], boost: None },
                        )
                        .store(part);
                    },
                );
            });
        }
        if const { works_in_place::<L>() } {
            standard(cpu, L::VARIATES[0], feed, out);
            return finish::<L, EACH>(cpu, parameters, &[], [&[]; 4], out);
        }
        let (len, mut word_scratch, mut key_scratch) = (out.len(), Scratch::new(), Scratch::new());
        let words = feed.words(cpu, len, &mut word_scratch);
        let mut setup_scratch = [Scratch::new(), Scratch::new(), Scratch::new()];
        let [first, second, mean] = match const { has_gamma(L::VARIATES) } {
            true => gamma::numbers::<L, Self, EACH, 3>(cpu, parameters, len, &mut setup_scratch),
            false => [Param::Same(0.0); 3],
        };
        let [mut a, mut b, mut c, mut d] = [Scratch::new(), Scratch::new(), Scratch::new(), Scratch::new()];
        let mut columns: [&[f64]; 4] = [&[]; 4];
        columns[2] = variates(cpu, L::VARIATES[0], [first, mean], words, out, &mut a);
        if const { matches!(L::VARIATES, [_, second, ..] if !matches!(second, Variate::Word)) } {
            let (keys, values) =
                (extra_words(cpu, words, (Purpose::Second, 0), &mut key_scratch), b.zeroed(len));
            columns[3] = variates(cpu, L::VARIATES[1], [second, mean], keys, values, &mut c);
            columns[0] = values;
        }
        if const { matches!(L::VARIATES, [_, _, third] if !matches!(third, Variate::Word)) } {
            let (keys, values) =
                (extra_words(cpu, words, (Purpose::Second, 1), &mut key_scratch), d.zeroed(len));
            standard(cpu, L::VARIATES[2], Feed::Words(keys), values);
            columns[1] = values;
        }
        finish::<L, EACH>(cpu, parameters, words, columns, out);
    }
}

impl<L: Formula> gamma::Numbered<L> for ByFormula {
    #[inline(always)]
    fn number<V: Double>(setup: &Constants<V>, k: usize) -> V {
        setup[k]
    }
}

/// Turns the first variates, in `out`, into values. The columns are the other two, and the first two's boosts.
fn finish<L: Formula + Family<Steps = ByFormula>, const EACH: bool>(
    cpu: Cpu,
    parameters: Numbers<Param<'_>>,
    words: &[u64],
    [second, third, plus, minus]: [&[f64]; 4],
    out: &mut [f64],
) {
    let is_boosted = const { has_gamma(L::VARIATES) } && !(plus.is_empty() && minus.is_empty());
    simd!(cpu, [F, W], {
        let (setups, zero) = (Setups::<L, F, EACH>::new(parameters), F::of(0.0));
        map_in_place::<F>(
            out,
            #[inline(always)]
            |i, first| {
                let word = if const { works_in_place::<L>() } { W::of(0) } else { W::load(&words[i..]) };
                let further = inlined(
                    #[inline(always)]
                    |n: usize, column: &[f64]| match L::VARIATES.get(n) {
                        None => zero,
                        Some(Variate::Word) => F::with_bits(extra(word, Purpose::Second, n as u32 - 1)),
                        Some(_) => F::load(&column[i..]),
                    },
                );
                let boost = if is_boosted {
                    Some(gamma::boost_at::<F>(plus, i) - gamma::boost_at::<F>(minus, i))
                } else {
                    None
                };
                L::value(
                    setups.at(At::Run(i)),
                    Draw { word, variates: [first, further(1, second), further(2, third)], boost },
                )
            },
        );
    });
}
