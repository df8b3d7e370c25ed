//! Kernels of the laws that are built of gammas.

use lanefill_core_scalar::laws::beta::{BetaColumns, BetaPlan, boosted_share};
use lanefill_core_scalar::laws::fisher_f::FisherFPlan;
use lanefill_core_scalar::laws::noncentral_chi_square::{NoncentralPlan, shifted_sum};
use lanefill_core_scalar::laws::student_t::StudentTPlan;
use lanefill_core_scalar::per_element::Column::{self, Same};
use lanefill_core_scalar::ziggurat::NORMAL;

use super::gamma::{self, boost_at, boosts, factors};
use super::prelude::*;
use super::ziggurat;

type Combine<'a> = dyn Fn(&mut [f64], &[f64], [&[f64]; 2]) + 'a;

/// Leaves the factors of a first gamma in `out`. `combine` gets those, the factors of a second gamma, and
/// the boosts of both.
fn two_gammas(isa: Isa, [a, b]: [Column<'_>; 2], feed: Feed<'_>, out: &mut [f64], combine: &Combine<'_>) {
    let (mut first_scratch, mut second_scratch, mut factor_scratch) =
        (Scratch::new(), Scratch::new(), Scratch::new());
    let first = feed.words(isa, out.len(), &mut first_scratch);
    let second = extra_words(isa, first, Slot::Second, &mut second_scratch);
    let others = factor_scratch.zeroed(out.len());
    factors(isa, a, Same(1.0), first, out);
    factors(isa, b, Same(1.0), second, others);
    combine(
        out,
        others,
        [boosts(isa, a, first, &mut Scratch::new()), boosts(isa, b, second, &mut Scratch::new())],
    );
}

fn beta(isa: Isa, shapes: [Column<'_>; 2], feed: Feed<'_>, out: &mut [f64]) {
    two_gammas(isa, shapes, feed, out, &|out, others, [x_boosts, y_boosts]| {
        if x_boosts.is_empty() && y_boosts.is_empty() {
            return simd!(
                isa,
                map_in_place::<F>(
                    out,
                    #[inline(always)]
                    move |i, x| x / (x + F::load(&others[i..]))
                )
            );
        }
        simd!(
            isa,
            map_in_place::<F>(
                out,
                #[inline(always)]
                move |i, x| {
                    boosted_share(
                        x,
                        F::load(&others[i..]),
                        boost_at::<F>(x_boosts, i) - boost_at::<F>(y_boosts, i),
                    )
                }
            )
        );
    });
}

impl Kernel<f64> for BetaPlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let Some(method) = self.rejection else {
            beta(isa, [Same(self.a), Same(self.b)], feed, out);
            return Ok(());
        };
        let mut scratch = Scratch::new();
        let words = feed.words(isa, out.len(), &mut scratch);
        simd!(
            isa,
            until_accepted::<W>(
                words,
                cast_slice_mut(out),
                #[inline(always)]
                move |_, word, test| {
                    let (x, accepted) = method.attempt::<F>(word, test);
                    (x.bits(), accepted)
                }
            )
        );
        Ok(())
    }
}

impl Kernel<f64> for BetaColumns<'_> {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        beta(isa, [self.a.window(call), self.b.window(call)], feed, out);
        Ok(())
    }
}

impl Kernel<f64> for FisherFPlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let law = *self;
        two_gammas(isa, law.shapes.map(Same), feed, out, &|out, others, [x_boosts, y_boosts]| {
            simd!(
                isa,
                map_in_place::<F>(
                    out,
                    #[inline(always)]
                    move |i, x| {
                        law.combine(
                            x,
                            F::load(&others[i..]),
                            boost_at::<F>(x_boosts, i) - boost_at::<F>(y_boosts, i),
                        )
                    }
                )
            );
        });
        Ok(())
    }
}

/// The standard normal of each word's second variate.
fn second_normals<'a>(isa: Isa, words: &[u64], scratch: &'a mut Scratch<f64>) -> &'a [f64] {
    let (normals, mut word_scratch) = (scratch.zeroed(words.len()), Scratch::new());
    let second = extra_words(isa, words, Slot::Second, &mut word_scratch);
    ziggurat::standard(isa, &NORMAL, Feed::Words(second), normals);
    normals
}

impl Kernel<f64> for StudentTPlan {
    fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let (mut word_scratch, mut boost_scratch, mut normal_scratch) =
            (Scratch::new(), Scratch::new(), Scratch::new());
        let (law, words) = (*self, feed.words(isa, out.len(), &mut word_scratch));
        factors(isa, Same(law.shape), Same(1.0), words, out);
        let boosts = &*boosts(isa, Same(law.shape), words, &mut boost_scratch);
        let normals = second_normals(isa, words, &mut normal_scratch);
        simd!(
            isa,
            map_in_place::<F>(
                out,
                #[inline(always)]
                move |i, factor| law.combine(F::load(&normals[i..]), factor, boost_at(boosts, i))
            )
        );
        Ok(())
    }
}

impl Kernel<f64> for NoncentralPlan {
    fn kernel(&self, isa: Isa, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let (mut word_scratch, mut scratch) = (Scratch::new(), Scratch::new());
        let words = feed.words(isa, out.len(), &mut word_scratch);
        match *self {
            Self::Shifted { rest, shift } => {
                rest.kernel(isa, call, Feed::Words(words), out)?;
                let normals = second_normals(isa, words, &mut scratch);
                simd!(
                    isa,
                    map_in_place::<F>(
                        out,
                        #[inline(always)]
                        move |i, rest| shifted_sum(F::load(&normals[i..]), shift, rest)
                    )
                );
            }
            Self::Mixed { shape, ref count } => {
                let shapes = scratch.zeroed(out.len());
                count.kernel(
                    isa,
                    call,
                    Feed::Words(extra_words(isa, words, Slot::Second, &mut Scratch::new())),
                    shapes,
                )?;
                simd!(
                    isa,
                    map_in_place::<F>(
                        shapes,
                        #[inline(always)]
                        move |_, count| count + shape
                    )
                );
                gamma::fill(isa, Column::Each(shapes), Same(2.0), words, out);
            }
        }
        Ok(())
    }
}

widened!(BetaPlan, BetaColumns<'_>, FisherFPlan, StudentTPlan, NoncentralPlan);
