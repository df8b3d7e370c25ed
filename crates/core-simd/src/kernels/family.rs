//! The kernels of a [`Family`], for one set of parameters or one for each element.

use bytemuck::Pod;
use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::laws::normal::NormalPlan;
use lanefill_core_scalar::methods::family::{Each, fill_gaps};
use lanefill_core_scalar::methods::family::{Plain, Setup, Singles, Steps};
use lanefill_core_scalar::methods::steps::attempts::{Attempts, ByAttempts};

use super::adapt::{Counts, Reals, widened};
use super::prelude::*;

/// The kernel of a form of method.
pub trait Fill<L> {
    /// The most values in one call.
    const BLOCK: usize = BLOCK;

    /// Fills `out`. Unless `EACH`, all elements have the same parameters.
    fn fill<const EACH: bool>(cpu: Cpu, parameters: Numbers<Param<'_>>, feed: Feed<'_>, out: &mut [f64]);
}

/// A family whose form of method has a kernel.
pub trait Filled: Family<Steps: Fill<Self>> {}

impl<L: Family<Steps: Fill<L>>> Filled for L {}

/// Gives a law's set-up for any lanes: one that is kept, or if `EACH` a new one.
pub(super) struct Setups<'a, L: Family, V: Double, const EACH: bool> {
    parameters: Numbers<Param<'a>>,
    shared: Option<Setup<L, V>>,
}

impl<'a, L: Family, V: Double, const EACH: bool> Setups<'a, L, V, EACH> {
    #[inline(always)]
    pub fn new(parameters: Numbers<Param<'a>>) -> Self {
        let mut setups = Self { parameters, shared: None };
        if !EACH {
            setups.shared = Some(setups.made(At::Run(0)));
        }
        setups
    }

    #[inline(always)]
    fn made(&self, at: At<'_>) -> Setup<L, V> {
        let mut lanes = [V::of(0.0); 4];
        // Without a loop, the compiler knows each parameter's place early enough to keep it in registers.
        let mut load = inlined(
            #[inline(always)]
            |k: usize| {
                if k < L::ENTRY.parameters.len() {
                    lanes[k] =
                        if EACH { at.param(self.parameters[k]) } else { V::of(self.parameters[k].at(0)) };
                }
            },
        );
        let _ = (load(0), load(1), load(2), load(3));
        L::Steps::setup(lanes)
    }

    #[inline(always)]
    pub fn at(&self, at: At<'_>) -> Setup<L, V> {
        match self.shared {
            Some(shared) if !EACH => shared,
            _ => self.made(at),
        }
    }
}

impl<L: Attempts + Family<Steps = Self>> Fill<L> for ByAttempts {
    fn fill<const EACH: bool>(cpu: Cpu, parameters: Numbers<Param<'_>>, feed: Feed<'_>, out: &mut [f64]) {
        let mut scratch = Scratch::new();
        let words = feed.words(cpu, out.len(), &mut scratch);
        simd!(cpu, [F], {
            let setups = Setups::<L, F, EACH>::new(parameters);
            until_accepted::<F>(
                words,
                out,
                #[inline(always)]
                |at, word, test| L::attempt(&setups.at(at), word, test),
            );
        });
    }
}

impl<L: Filled, T: Pod + Send + Sync> Kernel<T> for Plain<L, T> {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [T]) -> Result<(), Error> {
        L::Steps::fill::<false>(cpu, self.parameters.map(Param::Same), feed, cast_slice_mut(out));
        Ok(())
    }

    fn block(&self) -> usize {
        L::Steps::BLOCK
    }
}

impl<L: Filled> Reals for Plain<L> {}
impl<L: Filled> Counts for Plain<L, u64> {}

impl<L: Filled, T: Pod> Kernel<T> for Each<'_, L, T> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [T]) -> Result<(), Error> {
        L::Steps::fill::<true>(cpu, self.window(call), feed, cast_slice_mut(out));
        Ok(())
    }

    fn block(&self) -> usize {
        L::Steps::BLOCK
    }
}

impl<L: Filled> Counts for Each<'_, L, u64> {}

impl<L: Filled<Plan: Kernel<f32>>> Kernel<f32> for Each<'_, L, f64> {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        let widely = |feed: Feed<'_>, out: &mut [f32]| {
            widened(self, cpu, call, feed, out).map(|()| {
                cpu.accelerate(
                    #[inline(always)]
                    || self.keep_inside(call, out),
                )
            })
        };
        if L::SINGLES == Singles::Widened {
            return widely(feed, out);
        }
        let (mut word_scratch, mut scratch) = (Scratch::new(), Scratch::new());
        let words = feed.words(cpu, out.len() / 2, &mut word_scratch);
        match L::SINGLES {
            Singles::OfNormal => NormalPlan::STANDARD.kernel(cpu, call, Feed::Words(words), out)?,
            _ => Self::default_plan().kernel(cpu, call, Feed::Words(words), out)?,
        }
        if cpu.accelerate(
            #[inline(always)]
            || self.rescale(call, out),
        ) {
            let wide = scratch.zeroed(out.len());
            widely(Feed::Words(words), wide)?;
            fill_gaps(out, wide);
        }
        Ok(())
    }
}
