//! The kernel of counts without a table.
//!
//! A small mean takes a search and a large one takes rejection, and a vector that held both would pay for both. So the
//! elements are sorted by regime, and each regime's parameters are packed together before it runs.

use lanefill_core_scalar::base::limits::EXACT_MEAN;
use lanefill_core_scalar::methods::steps::counting::{
    ByCounting, Counter, Counting, RECIPROCALS, REJECTION_MEAN, Reduced, in_far_tail,
};

use super::family::Fill;
use super::prelude::*;

/// Some elements of a law of counts.
#[derive(Clone, Copy)]
struct Elements<'a> {
    parameters: Numbers<Param<'a>>,
    words: &'a [u64],
}

impl Elements<'_> {
    /// The parameters of some lanes. Unless `EACH`, all elements have the same.
    #[inline(always)]
    fn lanes<C: Counting, V: Double, const EACH: bool>(&self, at: At<'_>) -> Numbers<V> {
        let load = inlined(
            #[inline(always)]
            |k: usize| match k < C::PARAMETERS {
                false => V::of(0.0),
                true if EACH => at.param(self.parameters[k]),
                true => V::of(self.parameters[k].at(0)),
            },
        );
        [load(0), load(1), load(2), load(3)]
    }

    /// One element's count, by the reference.
    #[inline(never)]
    fn reference<C: Counting>(&self, index: usize) -> u64 {
        let counter = Counter::new::<C>(self.parameters.map(|parameter| parameter.at(index)));
        counter.count::<C>(&mut Usage::default(), self.words[index])
    }
}

/// The steps of a search between two looks at whether it has ended.
const STEPS_A_LOOK: usize = 4;

/// The reduced count for each uniform: the number of steps that leave some of it.
#[inline(always)]
fn search<C: Counting, V: Double>(law: &Reduced<V>, first: V, uniform: V) -> V::Bits {
    let mut rest = uniform;
    let mut probability = first;
    let mut left = law.own[0];
    // Once the rest is negative it stays so, and its sign bit counts the steps from there on.
    let mut spare_steps = V::Bits::of(0);
    let mut steps = 0;
    for reciprocals in RECIPROCALS.as_chunks::<STEPS_A_LOOK>().0 {
        for &reciprocal in reciprocals {
            rest = rest - probability;
            spare_steps = spare_steps.plus(rest.bits().shr(63));
            probability = probability * C::ratio(law, steps as f64, left, reciprocal);
            left = left - 1.0;
            steps += 1;
        }
        if !(!rest.bits().top_bit()).any() {
            break;
        }
    }
    V::Bits::of(steps).minus(spare_steps)
}

/// Counts whose means are all small.
fn by_search<C: Counting, const EACH: bool>(cpu: Cpu, elements: Elements<'_>, out: &mut [u64]) {
    simd!(cpu, [F, W, Wide], {
        if EACH {
            each_part::<Wide>(
                cast_slice_mut(out),
                #[inline(always)]
                |i, part| C::first(&C::reduce(elements.lanes::<C, Wide, EACH>(At::Run(i)))).store(part),
            );
        }
        let shared_first =
            if EACH { 0.0 } else { C::first(&C::reduce(elements.lanes::<C, f64, EACH>(At::Run(0)))) };
        for (step, part) in out.chunks_mut(W::LANES).enumerate() {
            let i = step * W::LANES;
            let law = C::reduce(elements.lanes::<C, F, EACH>(At::Run(i)));
            let first = if EACH { F::with_bits(W::load(part)) } else { F::of(shared_first) };
            let word = W::load(&elements.words[i..]);
            let is_far = in_far_tail(word);
            // A lane past the end has a first probability of 0, and must not hold the others up.
            let is_left_out = is_far | first.equals(F::of(0.0));
            let count = search::<C, F>(&law, first, F::select(is_left_out, F::of(-1.0), F::unit(word)));
            mend(law.mirror.apply(count), is_far, word, |lane, _| elements.reference::<C>(i + lane))
                .store(part);
        }
    });
}

/// Counts whose means are all large, but not huge.
fn by_rejection<C: Counting, const EACH: bool>(cpu: Cpu, elements: Elements<'_>, out: &mut [u64]) {
    simd!(cpu, [Wide], {
        type Words = <Wide as Real>::Bits;
        let shared = (!EACH).then(
            #[inline(always)]
            || Counter::of_large_means::<C>(elements.lanes::<C, Wide, EACH>(At::Run(0))),
        );
        let counter_at = inlined(
            #[inline(always)]
            |at: At<'_>| match shared {
                Some(counter) if !EACH => counter,
                _ => Counter::of_large_means::<C>(elements.lanes::<C, Wide, EACH>(at)),
            },
        );
        let mut scratch = Scratch::new();
        let mut queue = Queue::new(&mut scratch, out.len());
        each_part::<Words>(
            out,
            #[inline(always)]
            |i, part| extra(Words::load(&elements.words[i..][..part.len()]), Purpose::Accept, 0).store(part),
        );
        for (step, (words, part)) in
            elements.words.chunks(Words::LANES).zip(out.chunks_mut(Words::LANES)).enumerate()
        {
            let counter = counter_at(At::Run(step * Words::LANES));
            let (count, is_kept) = match C::SQUEEZES {
                true => counter.hat.squeezed(Words::load(words), Words::load(part)),
                false => counter.attempt::<C>(Words::load(words), Words::load(part)),
            };
            counter.law.mirror.apply(count).store(part);
            queue.push(!is_kept);
        }
        queue.drain::<Words>(
            elements.words,
            out,
            if C::SQUEEZES { 0 } else { 1 },
            #[inline(always)]
            |at, word, test| {
                let counter = counter_at(at);
                let (count, is_kept) = counter.attempt::<C>(word, test);
                (counter.law.mirror.apply(count), is_kept)
            },
        );
    });
}

/// Runs a regime's kernel on the elements at some indices, packed together.
fn packed(
    elements: Elements<'_>,
    indices: &[u16],
    out: &mut [u64],
    kernel: &dyn Fn(Elements<'_>, &mut [u64]),
) {
    fn gather<'a, T: Copy + Default>(values: &[T], indices: &[u16], scratch: &'a mut Scratch<T>) -> &'a [T] {
        scratch.collect(indices.iter().map(|&index| values[usize::from(index)]))
    }
    if indices.is_empty() {
        return;
    }
    let mut parameter_scratch = [Scratch::new(), Scratch::new(), Scratch::new(), Scratch::new()];
    let mut parameters = elements.parameters;
    for (parameter, scratch) in parameters.iter_mut().zip(&mut parameter_scratch) {
        if let Param::Each(values) = *parameter {
            *parameter = Param::Each(gather(values, indices, scratch));
        }
    }
    let mut word_scratch = Scratch::new();
    let words = gather(elements.words, indices, &mut word_scratch);
    let mut count_scratch = Scratch::new();
    let counts = count_scratch.zeroed(indices.len());
    kernel(Elements { parameters, words }, counts);
    indices.iter().zip(counts).for_each(|(&index, count)| out[usize::from(index)] = *count);
}

/// Counts of any means.
fn by_regime<C: Counting>(cpu: Cpu, elements: Elements<'_>, out: &mut [u64]) {
    let len = out.len();
    let mut small_scratch = Scratch::new();
    let mut large_scratch = Scratch::new();
    let (small, large, has_huge) = simd!(cpu, [F, W], {
        let mut small = Queue::new(&mut small_scratch, len);
        let mut large = Queue::new(&mut large_scratch, len);
        let mut greatest = F::of(0.0);
        for (step, part) in out.chunks_mut(W::LANES).enumerate() {
            let law = C::reduce(elements.lanes::<C, F, true>(At::Run(step * W::LANES)));
            // This is the count wherever the mean is 0.
            law.mirror.base.store(part);
            let is_small = law.mean.less(F::of(REJECTION_MEAN));
            small.push(is_small & F::of(0.0).less(law.mean));
            large.push(!is_small & law.mean.at_most(F::of(EXACT_MEAN)));
            greatest = greatest.greater(law.mean);
        }
        (small.below(len), large.below(len), F::of(EXACT_MEAN).less(greatest).any())
    });
    // A few means of 0 cost less to search than to leave out.
    if large.is_empty() && !has_huge && small.len() > len / 4 * 3 {
        return by_search::<C, true>(cpu, elements, out);
    }
    if large.len() == len {
        return by_rejection::<C, true>(cpu, elements, out);
    }
    packed(elements, small, out, &|elements, out| by_search::<C, true>(cpu, elements, out));
    packed(elements, large, out, &|elements, out| by_rejection::<C, true>(cpu, elements, out));
    for (i, count) in out.iter_mut().enumerate().filter(|_| has_huge) {
        if C::reduce(elements.parameters.map(|parameter| parameter.at(i))).mean > EXACT_MEAN {
            *count = elements.reference::<C>(i);
        }
    }
}

impl<L, C: Counting> Fill<L> for ByCounting<C> {
    fn fill<const EACH: bool>(cpu: Cpu, given: Numbers<Param<'_>>, feed: Feed<'_>, out: &mut [f64]) {
        let mut scratch = Scratch::new();
        let words = feed.words(cpu, out.len(), &mut scratch);
        let mut parameters = [Param::Same(0.0); 4];
        for k in 0..C::PARAMETERS {
            parameters[k] =
                if let Param::Each(values) = given[k] { Param::Each(&values[..out.len()]) } else { given[k] };
        }
        let elements = Elements { parameters, words };
        let out = cast_slice_mut(out);
        if EACH {
            return by_regime::<C>(cpu, elements, out);
        }
        match C::reduce(parameters.map(|parameter| parameter.at(0))).mean {
            ..REJECTION_MEAN => by_search::<C, false>(cpu, elements, out),
            ..=EXACT_MEAN => by_rejection::<C, false>(cpu, elements, out),
            _ => out.iter_mut().enumerate().for_each(|(i, count)| *count = elements.reference::<C>(i)),
        }
    }
}
