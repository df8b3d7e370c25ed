//! Kernels of the general methods that invert a CDF.

use lanefill_core_scalar::density::inversion::NumericalInversionPlan;
use lanefill_core_scalar::general::cdf_inversion::CdfInversionPlan;
use lanefill_core_scalar::general::inverse_transform::{InverseTransformPlan, check_quantiles};
use lanefill_core_scalar::numeric::rank::{Bracket, at_rank};
use lanefill_core_scalar::quantile::user_cdf::{check_probability, is_probability};
use lanefill_core_scalar::stream::open_unit;

use super::adapt::Reals;
use super::prelude::*;
use crate::backend::Records;

fn uniforms<'a>(cpu: Cpu, feed: Feed<'_>, len: usize, scratch: &'a mut Scratch<f64>) -> &'a [f64] {
    let out = scratch.zeroed(len);
    sweep!(cpu, [S, F], feed, out, 1, |[word], _, part| open_unit::<F>(word).store(part));
    out
}

impl Kernel<f64> for InverseTransformPlan {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let mut scratch = Scratch::new();
        let u = uniforms(cpu, feed, out.len(), &mut scratch);
        self.quantile.apply(u, out);
        simd!(cpu, [], check_quantiles(u, out))
    }
}

/// All of a block bisect in step, so the CDF is called on whole slices.
impl Kernel<f64> for CdfInversionPlan {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let (mut word_scratch, mut low_scratch, mut high_scratch) =
            (Scratch::new(), Scratch::new(), Scratch::new());
        let (len, mut cdf_scratch) = (out.len(), Scratch::new());
        let words = feed.words(cpu, len, &mut word_scratch);
        let (lows, highs, cdf) = (low_scratch.zeroed(len), high_scratch.zeroed(len), cdf_scratch.zeroed(len));
        for round in 0.. {
            let (open, sound) = simd!(cpu, [F, W], {
                let (mut open, mut sound) = (false, true);
                for i in steps::<F>(len) {
                    let (word, p) = (W::load(&words[i..]), F::load(&cdf[i..]));
                    let bracket = if round == 0 {
                        self.bracket::<F>(word)
                    } else {
                        Bracket { low: W::load(&lows[i..]), high: W::load(&highs[i..]) }
                            .halved(open_unit::<F>(word).at_most(p))
                    };
                    if (!is_probability(p)).any() {
                        sound = false;
                        break;
                    }
                    bracket.low.store(&mut lows[i..]);
                    bracket.high.store(&mut highs[i..]);
                    at_rank::<F>(bracket.middle()).store(&mut out[i..]);
                    open |= bracket.is_open().any();
                }
                (open, sound)
            });
            if !sound {
                out.iter().zip(&*cdf).try_for_each(|(&x, &p)| check_probability(x, p).map(drop))?;
            }
            if !open {
                break;
            }
            self.cdf.apply(out, cdf);
        }
        Ok(())
    }
}

/// The values for at most a block of keys. `uniform` gives a key's, and `word` one that it is about the uniform of.
#[inline(always)]
pub(super) fn invert<V: Records>(
    law: &NumericalInversionPlan,
    keys: &[u64],
    out: &mut [f64],
    uniform: impl Fn(V::Bits) -> V,
    word: impl Fn(u64) -> u64,
    value: impl Fn(u64) -> f64,
) {
    let (records, domain, mut scratch) = (&*law.records, law.domain, Scratch::new());
    let mut queue = Queue::new(&mut scratch, out.len());
    let whole = keys.len() - keys.len() % V::LANES;
    for (keys, part) in keys.chunks_exact(V::LANES).zip(out.chunks_exact_mut(V::LANES)) {
        let record = V::records(
            #[inline(always)]
            |lane| &records[law.guess(word(keys[lane]))],
        );
        let (x, doubtful) = NumericalInversionPlan::evaluate(domain, record, uniform(Lanes::load(keys)));
        x.store(part);
        queue.push(doubtful);
    }
    for i in queue.below(whole).iter().map(|&i| usize::from(i)).chain(whole..keys.len()) {
        out[i] = value(keys[i]);
    }
}

impl Kernel<f64> for NumericalInversionPlan {
    // Only a closure can demand to be inlined.
    #[allow(clippy::redundant_closure)]
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let mut scratch = Scratch::new();
        let words = feed.words(cpu, out.len(), &mut scratch);
        simd!(
            cpu,
            [F],
            invert::<F>(
                self,
                words,
                out,
                #[inline(always)]
                |word| open_unit(word),
                |word| word,
                #[inline(always)]
                |word| self.value(word)
            )
        );
        Ok(())
    }
}

impl Reals for InverseTransformPlan {}
impl Reals for CdfInversionPlan {}
impl Reals for NumericalInversionPlan {}
