//! Kernels of the words themselves, and of uniform reals.

use lanefill_core_scalar::laws::bits::BitsPlan;
use lanefill_core_scalar::laws::uniform::{UniformPlan, unit_32};

use super::adapt::{Wholes, widened};
use super::prelude::*;
use lanefill_core_scalar::law::BLOCK;

impl Kernel<u64> for BitsPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        true
    }

    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [u64]) -> Result<(), Error> {
        match feed {
            Feed::Words(words) => out.copy_from_slice(words),
            Feed::Lanes(lanes) => fill_rows(cpu, lanes, out),
        }
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

impl Kernel<f64> for UniformPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        true
    }

    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let span = self.span;
        if self.is_unit {
            sweep!(cpu, [S, F], feed, out, 1, |[word], _, part| F::unit(word).store(part));
            return Ok(());
        }
        sweep!(cpu, [S, F], feed, out, 1, |[word], _, part| span.at(F::unit(word)).store(part));
        if self.halved {
            map!(cpu, [F], out, |_, x| x + x);
        }
        Ok(())
    }

    fn block(&self) -> usize {
        LONG_BLOCK
    }
}

impl Kernel<f32> for UniformPlan {
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        true
    }

    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        let Some(span) = self.span_32 else { return widened(self, cpu, call, feed, out) };
        sweep!(cpu, [S, H], feed, out, 2, |[word], _, part| {
            span.at(unit_32::<H>(halves::<S>(word))).store(part);
        });
        Ok(())
    }

    fn block(&self) -> usize {
        if self.span_32.is_some() { LONG_BLOCK } else { BLOCK }
    }
}

impl Wholes for BitsPlan {}
