//! Counting what a method uses.

use lanefill_core_scalar::law::{BLOCK, Reference, Usage};
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::kernel::whole_groups;

use crate::{Element, Error, ErrorKind, Generator, Law, Sample};

/// What some draws used, counted in the scalar reference.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// 64-bit words for each draw: the stream's, and the extra ones for retries and further uniforms. Of a
    /// model's words, only the stream's count.
    pub words_per_draw: f64,
    /// The share of candidates that were kept; 1 for a method that tests none. For a ziggurat, it is the
    /// share of draws that one look-up settles.
    pub acceptance_rate: f64,
}

impl Generator {
    /// Counts the words and the rejections of the next `count` draws. The generator does not move.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let polar = Normal::default().method(NormalMethod::Polar);
    /// let cost = Generator::new(1).measure(&polar, 100_000)?;
    /// assert!((cost.acceptance_rate - std::f64::consts::FRAC_PI_4).abs() < 0.01);
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `count` is 0, or as [`try_fill`](Self::try_fill).
    pub fn measure<T: Element, L: Law<Value = T> + Sample<T>>(
        &self,
        law: &L,
        count: usize,
    ) -> Result<Cost, Error> {
        self.measure_as::<T>(law, count)
    }

    /// [`measure`](Self::measure) for draws of a given element type.
    ///
    /// # Errors
    /// As [`measure`](Self::measure).
    pub fn measure_as<T: Element>(&self, law: &impl Sample<T>, count: usize) -> Result<Cost, Error> {
        let (plan, layout) = (law.plan(), law.plan().layout());
        let len = count.checked_mul(layout.dim()).filter(|&len| len > 0);
        let len =
            len.ok_or_else(|| Error::new(ErrorKind::Length, format!("cannot measure {count} draws")))?;
        plan.check_len(len)?;
        let mut cursor = self.0.clone();
        cursor.set_cpu(Cpu::Scalar);
        let (mut buffer, mut total) = (vec![T::default(); whole_groups(layout, BLOCK)], Usage::default());
        for done in (0..len).step_by(buffer.len()) {
            let part = buffer.len().min(len - done);
            let usage = cursor.fill(plan, done, &mut buffer[..part])?;
            total.extra_words += usage.extra_words;
            total.accepted += usage.accepted;
            total.rejected += usage.rejected;
        }
        let words = cursor.position().wrapping_sub(self.0.position()) + total.extra_words;
        let rejected = total.rejected as f64 / (total.accepted + total.rejected).max(1) as f64;
        Ok(Cost { words_per_draw: words as f64 / count as f64, acceptance_rate: 1.0 - rejected })
    }
}
