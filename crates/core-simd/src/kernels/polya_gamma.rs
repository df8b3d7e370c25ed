//! The kernel of the Pólya–gamma law.
//!
//! Every value's first term is drawn in place. The further terms are laid end to end, value after value, and drawn a
//! block at a time. So the vectors are full whatever the values' numbers of terms.

use lanefill_core_scalar::base::interrupt;
use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::laws::polya_gamma::{ByPolyaGamma, PolyaGamma, TermProposal};
use lanefill_core_scalar::stream::key_ahead;

use super::family::Fill;
use super::gamma;
use super::prelude::*;

/// Fills `out` with the term of each key.
fn draw_terms(cpu: Cpu, z: Param<'_>, keys: &[u64], out: &mut [f64]) {
    if let Param::Same(z) = z {
        return simd!(cpu, [F], {
            let proposal = TermProposal::new(F::of(z));
            until_accepted::<F>(
                keys,
                out,
                #[inline(always)]
                move |_, word, test| proposal.attempt(word, test),
            );
        });
    }
    simd!(cpu, [F], {
        until_accepted::<F>(
            keys,
            out,
            #[inline(always)]
            move |at, word, test| TermProposal::<F>::new(at.param(z)).attempt(word, test),
        );
    });
}

/// Adds to each value's first term all its others.
fn add_further_terms(cpu: Cpu, b: Param<'_, u64>, z: Param<'_>, words: &[u64], sums: &mut [f64]) {
    // For each term of a block: the index of its value, its z, and the key whose first extra word is its own key.
    let mut owners = [0_u16; BLOCK];
    let mut term_zs = [0.0; BLOCK];
    let mut seeds = [0; BLOCK];
    let mut terms = [0.0; BLOCK];
    let mut key_scratch = Scratch::new();

    // The next term to lay out is number `n` of the value at `index`.
    let mut index = 0;
    let mut n = 1;
    while index < sums.len() {
        interrupt::poll();
        let mut len = 0;
        while index < sums.len() && len < BLOCK {
            if n == b.at(index) {
                index += 1;
                n = 1;
                continue;
            }
            owners[len] = index as u16;
            term_zs[len] = z.at(index);
            seeds[len] = key_ahead(words[index], n);
            len += 1;
            n += 1;
        }
        let keys = extra_words(cpu, &seeds[..len], (Purpose::Term, 0), &mut key_scratch);
        let term_z = if let Param::Same(_) = z { z } else { Param::Each(&term_zs[..len]) };
        draw_terms(cpu, term_z, keys, &mut terms[..len]);
        for (&owner, &term) in owners.iter().zip(&terms[..len]) {
            sums[usize::from(owner)] += term;
        }
    }
}

impl Fill<PolyaGamma> for ByPolyaGamma {
    fn fill<const EACH: bool>(cpu: Cpu, [b, z, ..]: Numbers<Param<'_>>, feed: Feed<'_>, out: &mut [f64]) {
        let mut scratch = Scratch::new();
        let words = feed.words(cpu, out.len(), &mut scratch);
        draw_terms(cpu, z, words, out);
        if gamma::any(cpu, b, out.len(), |b| b.to_bits() > 1) {
            add_further_terms(cpu, b.cast(), z, words, out);
        }
    }
}
