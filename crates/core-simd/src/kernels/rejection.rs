//! Kernels of rejection with a user's density.
//!
//! A user's function takes slices, so each round works on all the values that are still waiting.

use lanefill_core_scalar::general::ratio_of_uniforms::RatioOfUniformsPlan;
use lanefill_core_scalar::general::rejection::RejectionPlan;
use lanefill_core_scalar::general::{MAX_ROUNDS, never_accepted};

use super::adapt::Reals;
use super::nested::inner_values;
use super::prelude::*;

/// One round: for each word, writes a candidate, and queues the indices of those that are rejected.
type Round<'a> = dyn Fn(&[u64], &mut [f64], &mut Queue<'_>) -> Result<(), Error> + 'a;

fn rounds(cpu: Cpu, feed: Feed<'_>, out: &mut [f64], attempt: &Round<'_>) -> Result<(), Error> {
    let (mut key_scratch, mut word_scratch, mut candidate_scratch) =
        (Scratch::new(), Scratch::new(), Scratch::new());
    let (mut waiting_scratch, mut queue_scratch) = (Scratch::new(), Scratch::new());
    let keys = feed.words(cpu, out.len(), &mut key_scratch);
    let mut queue = Queue::new(&mut queue_scratch, out.len());
    attempt(keys, out, &mut queue)?;
    let rejected = cpu.accelerate(
        #[inline(always)]
        || queue.below(out.len()),
    );
    let mut waiting = waiting_scratch.zeroed(rejected.len());
    waiting.copy_from_slice(rejected);
    for round in 1..MAX_ROUNDS {
        if waiting.is_empty() {
            return Ok(());
        }
        let (words, candidates) =
            (word_scratch.zeroed(waiting.len()), candidate_scratch.zeroed(waiting.len()));
        words.iter_mut().zip(&*waiting).for_each(|(word, &i)| *word = keys[usize::from(i)]);
        map!(cpu, [W], words, |_, key| extra(key, Purpose::Retry, round));
        let mut queue = Queue::new(&mut queue_scratch, waiting.len());
        attempt(words, candidates, &mut queue)?;
        waiting.iter().zip(&*candidates).for_each(|(&i, &x)| out[usize::from(i)] = x);
        let rejected = cpu.accelerate(
            #[inline(always)]
            || queue.below(waiting.len()),
        );
        for (kept, &index) in rejected.iter().enumerate() {
            waiting[kept] = waiting[usize::from(index)];
        }
        waiting = &mut waiting[..rejected.len()];
    }
    waiting.first().map_or(Ok(()), |&i| Err(never_accepted(out[usize::from(i)])))
}

/// Queues the rejected among `len` candidates, unless one is faulty: then it returns that one's index.
#[inline(always)]
fn sift<M: Mask>(len: usize, queue: &mut Queue<'_>, test: impl Fn(usize) -> (M, M)) -> Option<usize> {
    for step in 0..len.div_ceil(M::LANES) {
        let first = step * M::LANES;
        let (accepted, faulty) = test(first);
        if faulty.any() && first + (faulty.bitmask().trailing_zeros() as usize) < len {
            return Some(first + faulty.bitmask().trailing_zeros() as usize);
        }
        queue.push(!accepted);
    }
    None
}

impl Kernel<f64> for RejectionPlan<dyn Kernel<f64>> {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let envelope = self.envelope;
        rounds(cpu, feed, out, &|words, candidates, queue| {
            inner_values(&*self.proposal, cpu, words, candidates)?;
            let mut scratch = [Scratch::new(), Scratch::new(), Scratch::new()];
            let [x, f, g] = scratch.each_mut().map(|scratch| scratch.zeroed(words.len()));
            let candidates = &*candidates;
            map!(cpu, [F], x, |i, _| envelope.clamp(F::load(&candidates[i..])));
            self.density.apply(x, f);
            self.proposal_density.apply(x, g);
            let (f, g) = (&*f, &*g);
            let faulty = simd!(
                cpu,
                [F, W],
                sift(
                    words.len(),
                    queue,
                    #[inline(always)]
                    move |i| {
                        let test = extra(W::load(&words[i..]), Purpose::Accept, 0);
                        envelope.test(F::load(&candidates[i..]), F::load(&f[i..]), F::load(&g[i..]), test)
                    }
                )
            );
            faulty.map_or(Ok(()), |i| Err(envelope.fault(x[i], f[i], g[i])))
        })
    }
}

impl Kernel<f64> for RatioOfUniformsPlan {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let region = self.region;
        rounds(cpu, feed, out, &|words, candidates, queue| {
            let mut scratch = [Scratch::new(), Scratch::new()];
            let [x, h] = scratch.each_mut().map(|scratch| scratch.zeroed(words.len()));
            simd!(cpu, [F, W], {
                for i in steps::<F>(words.len()) {
                    let word = W::load(&words[i..]);
                    let candidate = region.candidate::<F>(word, extra(word, Purpose::Accept, 0));
                    candidate.store(&mut candidates[i..]);
                    region.clamp(candidate).store(&mut x[i..]);
                }
            });
            self.density.apply(x, h);
            let (candidates, h) = (&*candidates, &*h);
            let faulty = simd!(
                cpu,
                [F, W],
                sift(
                    words.len(),
                    queue,
                    #[inline(always)]
                    move |i| {
                        region.test(F::load(&candidates[i..]), F::load(&h[i..]), W::load(&words[i..]))
                    }
                )
            );
            faulty.map_or(Ok(()), |i| Err(region.fault(x[i], h[i])))
        })
    }
}

impl Reals for RejectionPlan<dyn Kernel<f64>> {}
impl Reals for RatioOfUniformsPlan {}
