//! Quantile tables, and the truncated laws that they make.

use std::ops::RangeBounds;

use lanefill_core_scalar::base::limits::{NUMBER, PROBABILITY};
use lanefill_core_scalar::density::function::Support;
use lanefill_core_scalar::law;
use lanefill_core_scalar::quantile::Describe;
use lanefill_core_scalar::quantile::key::Probability;
use lanefill_core_scalar::quantile::plan::TablePlan;
use lanefill_core_scalar::quantile::table::Quantiles;
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::kernel::quantiles;

use crate::any_law::AnyPlan;
use crate::{AnyLaw, Error, ErrorKind, Law, Sample};

/// Gives a law its [`QuantileTable`].
pub trait Tabulate: Sample<<Self as Law>::Value> {
    /// The law's CDF and quantiles, which is also the law by the method `table`. It takes a millisecond or two.
    ///
    /// # Errors
    /// If the law has rows or a parameter for each element, is or holds a `bits`, `stable` or `compound` law, or has
    /// parameters that are too extreme for the table's accuracy. The message then names their range.
    fn table(&self) -> Result<QuantileTable, Error> {
        TablePlan::new::<Self::Value>(self.plan()).map(QuantileTable::of)
    }
}

impl<L: Sample<<L as Law>::Value>> Tabulate for L {}

/// The side that a probability is measured from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tail {
    /// P(X ≤ x).
    Lower,
    /// P(X > x), which keeps its digits where the other rounds to 1.
    Upper,
}

law! {
    /// A law's CDF and quantiles, as [`Tabulate::table`] makes them. Clones share the table.
    ///
    /// It is also that law by the method `table`: each value is the quantile of one word, so values rise with their
    /// words. It fills `f64`; also `i64` if the law yields integers, and otherwise `f32`.
    ///
    /// For a named law, a quantile is within 4 ulp of the truth, or its own tail probability is within 1e-12 of the one
    /// given, relatively. That holds on both sides, from 1/2 down to 2^-64.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let table = Gamma::new(2.5, 1.0)?.table()?;
    /// let mut x = [0.0; 2];
    /// table.quantile(&[0.5, 1e-15], Tail::Upper, &mut x)?;
    /// assert!((x[0] - 2.1757300955477637).abs() < 1e-12);
    /// Generator::new(1).fill(&table, &mut [0.0_f64; 100])?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    QuantileTable(AnyPlan<'static>) -> f64, Fallible
}

fn check_lengths(input: &[f64], out: &[f64]) -> Result<(), Error> {
    let message = || format!("there are {} arguments, but the buffer has {}", input.len(), out.len());
    if input.len() == out.len() { Ok(()) } else { Err(Error::new(ErrorKind::Length, message())) }
}

impl QuantileTable {
    #[inline]
    fn of(plan: TablePlan) -> Self {
        Self(if plan.table().facts.is_whole { AnyPlan::integer(plan) } else { AnyPlan::real(plan) })
    }

    fn shared(&self) -> Result<std::sync::Arc<Quantiles>, Error> {
        self.0.distribution()?.table()
    }

    /// Writes the quantile of each probability: the least x with P(X ≤ x) ≥ p, or for the upper tail, with
    /// P(X > x) ≤ p. A probability of 0 or 1 gives an end of the support.
    ///
    /// # Errors
    /// If a probability is NaN or outside [0, 1], with its index; or if the slices differ in length. `out` is then
    /// as it was. Also if a function of yours breaks its contract.
    #[inline]
    pub fn quantile(&self, p: &[f64], tail: Tail, out: &mut [f64]) -> Result<(), Error> {
        let (cpu, table) = (Cpu::chosen(), self.shared()?);
        check_lengths(p, out)?;
        cpu.accelerate(
            #[inline(always)]
            || PROBABILITY.check_all("p", p),
        )?;
        // Each part is still in the first-level cache when it is read again.
        p.chunks(2048).zip(out.chunks_mut(2048)).try_for_each(|(p, out)| {
            out.copy_from_slice(p);
            quantiles(cpu, &table, Probability { upper: tail == Tail::Upper }, out)
        })
    }

    /// Writes the probability of a tail at each x.
    ///
    /// # Errors
    /// If an x is NaN, and otherwise as [`Self::quantile`].
    #[inline]
    pub fn cdf(&self, x: &[f64], tail: Tail, out: &mut [f64]) -> Result<(), Error> {
        let table = self.shared()?;
        check_lengths(x, out).and_then(|()| NUMBER.check_all("x", x))?;
        out.iter_mut().zip(x).for_each(|(p, &x)| *p = table.probability(x, tail == Tail::Upper));
        table.check(out)
    }

    /// The law restricted to an interval, such as `1.0..` or `0.0..=5.0`. A far tail costs no more than the middle.
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let at_least_one = QuantileTable::truncated(Poisson::new(0.1)?, 1.0..)?;
    /// assert!(Generator::new(1).draw::<i64, _>(&at_least_one)? >= 1);
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a bound is NaN, or the interval holds none of the law's mass; or as [`Tabulate::table`].
    pub fn truncated(law: impl Into<AnyLaw>, interval: impl RangeBounds<f64>) -> Result<Self, Error> {
        let Support { low, high } = Support::unchecked(interval);
        TablePlan::truncated(&law.into().0, low, high).map(Self::of)
    }
}

impl From<QuantileTable> for AnyLaw {
    fn from(law: QuantileTable) -> Self {
        Self(law.0)
    }
}
