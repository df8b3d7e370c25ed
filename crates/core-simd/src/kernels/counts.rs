//! Kernels of the counting laws.

use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::laws::binomial::{BinomialColumns, BinomialPlan, Trials};
use lanefill_core_scalar::laws::counts::{CountTable, Hat, Mirror, REJECTION_MEAN, Search, in_far_tail};
use lanefill_core_scalar::laws::geometric::GeometricPlan;
use lanefill_core_scalar::laws::hypergeometric::{CellMethod, HypergeometricPlan};
use lanefill_core_scalar::laws::negative_binomial::NegativeBinomialPlan;
use lanefill_core_scalar::laws::poisson::{self, PoissonColumns, PoissonPlan};
use lanefill_core_scalar::limits::EXACT_MEAN;
use lanefill_core_scalar::per_element::Column;
use lanefill_core_scalar::ziggurat::EXPONENTIAL;

use super::prelude::*;
use super::ziggurat;

fn from_table(isa: Isa, table: &CountTable, mirror: Mirror, feed: Feed<'_>, out: &mut [u64]) {
    let (mirror, table) = (Mirror { base: mirror.apply(table.first), ..mirror }, table.table.view());
    simd!(
        isa,
        sweep::<S, _, 1, 1>(
            feed,
            out,
            #[inline(always)]
            move |[word], _, part| mirror.apply(table.index(word)).store(part)
        )
    );
}

/// The first attempt at a key, as far as the squeeze settles it.
#[inline(always)]
fn squeezed<V: Double>(hat: Hat<V>, key: V::Bits) -> (V::Bits, V::Mask) {
    hat.squeezed(key, extra(key, Slot::Accept, 0))
}

/// The first pass over elements of mixed means: it searches for the small ones, and squeezes the large ones.
#[inline(always)]
fn first_pass<V: Double>(
    mean: V,
    word: V::Bits,
    hat: impl Fn() -> Hat<V>,
    search: impl Fn() -> Search<V>,
    reference: impl Fn(usize, u64) -> u64,
) -> (V::Bits, V::Mask) {
    let (small, huge) = (mean.less(V::of(REJECTION_MEAN)), V::of(EXACT_MEAN).less(mean));
    let (mut count, sure) = if (!small).any() { squeezed(hat(), word) } else { (word, small) };
    let far = small & in_far_tail(word);
    if small.any() {
        let found = search().count(V::select(small & !far, V::unit(word), V::of(-1.0)));
        count = Lanes::select(small, found.to_count(), count);
    }
    (mend(count, far | huge, word, reference), small | huge | sure)
}

/// Poisson counts without a table.
fn poisson(isa: Isa, mean: Column<'_>, words: &[u64], out: &mut [u64]) {
    simd!(
        isa,
        retry::<W>(
            words,
            out,
            #[inline(always)]
            move |at, word| {
                let reference =
                    move |lane, word| poisson::untabled(mean.at(at.index(lane)), &mut Tally::default(), word);
                let mean = at.param::<F>(mean);
                first_pass(
                    mean,
                    word,
                    #[inline(always)]
                    || poisson::hat(mean),
                    #[inline(always)]
                    || poisson::search(mean),
                    reference,
                )
            },
            0,
            #[inline(always)]
            move |at, word, test| poisson::attempt(poisson::hat(at.param::<F>(mean)), word, test),
        )
    );
}

/// Counts of the rarer outcome without a table.
pub(super) fn rarer_counts(isa: Isa, n: Column<'_, u64>, p: Column<'_>, words: &[u64], out: &mut [u64]) {
    #[inline(always)]
    fn trials<V: Double>(at: At<'_>, n: Column<'_, u64>, p: Column<'_>) -> Trials<V> {
        Trials::new(V::from_word(at.param(n)), at.param(p))
    }
    simd!(
        isa,
        retry::<W>(
            words,
            out,
            #[inline(always)]
            move |at, word| {
                let reference = move |lane, word| {
                    trials::<f64>(At::Run(at.index(lane)), n, p).untabled(&mut Tally::default(), word)
                };
                let trials = trials::<F>(at, n, p);
                first_pass(
                    trials.mean(),
                    word,
                    #[inline(always)]
                    || trials.hat(),
                    #[inline(always)]
                    || trials.search(),
                    reference,
                )
            },
            0,
            #[inline(always)]
            move |at, word, test| {
                let trials = trials::<F>(at, n, p);
                trials.attempt(trials.hat(), word, test)
            },
        )
    );
}

impl Kernel<u64> for PoissonPlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        match *self {
            Self::Table(ref table) => from_table(isa, table, Mirror::IDENTITY, feed, out),
            Self::Rejection(mean) if mean > EXACT_MEAN => {
                poisson(isa, Column::Same(mean), feed.words(isa, out.len(), &mut Scratch::new()), out);
            }
            Self::Rejection(mean) => {
                let mut scratch = Scratch::new();
                let words = feed.words(isa, out.len(), &mut scratch);
                simd!(isa, {
                    let hat = poisson::hat(F::of(mean));
                    retry::<W>(
                        words,
                        out,
                        #[inline(always)]
                        move |_, key| squeezed(hat, key),
                        0,
                        #[inline(always)]
                        move |_, word, test| poisson::attempt(hat, word, test),
                    );
                });
            }
        }
        Ok(())
    }

    fn block(&self) -> usize {
        if matches!(self, Self::Table(_)) { LONG_BLOCK } else { BLOCK }
    }
}

impl Kernel<u64> for PoissonColumns<'_> {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        poisson(isa, self.mean.window(call), feed.words(isa, out.len(), &mut Scratch::new()), out);
        Ok(())
    }
}

impl Kernel<u64> for BinomialPlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        if let Some(table) = &self.table {
            from_table(isa, table, self.mirror, feed, out);
            return Ok(());
        }
        let (mirror, mut scratch) = (self.mirror, Scratch::new());
        let words = feed.words(isa, out.len(), &mut scratch);
        if self.trials.mean() > EXACT_MEAN {
            rarer_counts(isa, Column::Same(self.trials.n as u64), Column::Same(self.trials.p), words, out);
            out.iter_mut().for_each(|count| *count = mirror.apply(*count));
            return Ok(());
        }
        simd!(isa, {
            let trials = Trials { n: F::of(self.trials.n), p: F::of(self.trials.p) };
            let hat = trials.hat();
            retry::<W>(
                words,
                out,
                #[inline(always)]
                move |_, key| {
                    let (count, sure) = squeezed(hat, key);
                    (mirror.apply(count), sure)
                },
                0,
                #[inline(always)]
                move |_, word, test| {
                    let (count, accepted) = trials.attempt(hat, word, test);
                    (mirror.apply(count), accepted)
                },
            );
        });
        Ok(())
    }

    fn block(&self) -> usize {
        if self.table.is_some() { LONG_BLOCK } else { BLOCK }
    }
}

impl Kernel<u64> for BinomialColumns<'_> {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        let (n, p) = (self.n.window(call), self.p.window(call));
        rarer_counts(isa, n, p, feed.words(isa, out.len(), &mut Scratch::new()), out);
        simd!(
            isa,
            map_in_place::<W>(
                out,
                #[inline(always)]
                move |i, rarer| {
                    W::select(
                        F::of(0.5).less(At::Run(i).param(p)),
                        At::Run(i).param::<W>(n).minus(rarer),
                        rarer,
                    )
                }
            )
        );
        Ok(())
    }
}

impl Kernel<u64> for HypergeometricPlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        let (mirror, mut scratch) = (self.mirror, Scratch::new());
        match self.method {
            CellMethod::Table(ref table) => from_table(isa, table, mirror, feed, out),
            CellMethod::Rejection(cells) => {
                let words = feed.words(isa, out.len(), &mut scratch);
                simd!(
                    isa,
                    until_accepted::<W>(
                        words,
                        out,
                        #[inline(always)]
                        move |_, word, test| {
                            let (count, accepted) = cells.attempt::<F>(word, test);
                            (mirror.apply(count), accepted)
                        }
                    )
                );
            }
        }
        Ok(())
    }
}

impl Kernel<u64> for NegativeBinomialPlan {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        match self {
            Self::Table(table) => from_table(isa, table, Mirror::IDENTITY, feed, out),
            Self::Mixed(gamma) => {
                let (mut word_scratch, mut mean_scratch) = (Scratch::new(), Scratch::<f64>::new());
                let (words, means) =
                    (feed.words(isa, out.len(), &mut word_scratch), mean_scratch.zeroed(out.len()));
                gamma.kernel(isa, call, Feed::Words(words), means)?;
                poisson(
                    isa,
                    Column::Each(means),
                    extra_words(isa, words, Slot::Second, &mut Scratch::new()),
                    out,
                );
            }
        }
        Ok(())
    }
}

impl Kernel<u64> for GeometricPlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        let (law, mut scratch) = (*self, Scratch::new());
        let words = feed.words(isa, out.len(), &mut scratch);
        ziggurat::standard(isa, &EXPONENTIAL, Feed::Words(words), cast_slice_mut(out));
        simd!(
            isa,
            map_in_place::<W>(
                out,
                #[inline(always)]
                move |i, e| law.count(F::with_bits(e), W::load(&words[i..]))
            )
        );
        Ok(())
    }
}

counts!(PoissonPlan, PoissonColumns<'_>, BinomialPlan, BinomialColumns<'_>);
counts!(HypergeometricPlan, NegativeBinomialPlan, GeometricPlan);
