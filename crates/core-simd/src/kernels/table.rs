//! Kernels of quantile tables.
//!
//! One pass finds each value's record and argument, and the next loads the records. By then the places have reached
//! the cache, where scalar loads can read them at once. A miss leaves its key in its slot, to be mended at the end.

use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::quantile::pieces::{Pieces, argument, polynomial};
use lanefill_core_scalar::quantile::single::Cubics;
use lanefill_core_scalar::quantile::table::{Key, OfWord, Table, TablePlan};

use super::adapt::widened;
use super::inversion::invert;
use super::prelude::*;
use crate::backend::{Records, ShortRecords};

/// The values of one turn of the two passes.
const STAGE: usize = 128;

/// Turns keys, in place, into values. `read` gives the probabilities and sides of some keys, `finish` turns their
/// polynomials' values into the results and tells where those miss, and `exact` gives the result of a key that has.
#[inline(always)]
pub(super) fn by_pieces<V: Records>(
    pieces: &Pieces,
    values: &mut [f64],
    read: impl Fn(V::Bits) -> (V, V::Bits),
    finish: impl Fn(V, V::Bits) -> (V, V::Mask),
    exact: impl Fn(u64) -> f64,
) {
    let ((records, bits), mut misses) = (pieces.records(), Misses::<V>::new());
    let (mut places, mut arguments) = ([0; STAGE], [0.0; STAGE]);
    for (stage, values) in values.chunks_mut(STAGE).enumerate() {
        each_part::<V>(
            values,
            #[inline(always)]
            |i, part| {
                let (p, side) = read(V::load(part).bits());
                Pieces::place(p, side, bits).store(&mut places[i % STAGE..][..V::LANES]);
                argument(p, bits).store(&mut arguments[i % STAGE..][..V::LANES]);
            },
        );
        each_part::<V>(
            values,
            #[inline(always)]
            |i, part| {
                let (record, key) =
                    (V::records(records, &places[i % STAGE..][..V::LANES]), V::load(part).bits());
                let (x, miss) = finish(polynomial(record, V::load(&arguments[i % STAGE..][..V::LANES])), key);
                misses.store((x, miss, key), stage * STAGE + i, part);
            },
        );
    }
    misses.mend(
        values,
        #[inline(always)]
        |_, key| exact(key.to_bits()),
    );
}

#[inline(always)]
fn tabulated<V: Records, const WHOLE: bool>(table: &Table, key: impl Key, values: &mut [f64]) {
    let [low, high] = key.range(&table.facts);
    by_pieces::<V>(
        &table.pieces,
        values,
        #[inline(always)]
        |bits| key.read(bits),
        #[inline(always)]
        |y, _| {
            let (x, miss) = Table::settle(y, WHOLE);
            (if WHOLE { x } else { V::of(high).lesser(V::of(low).greater(x)) }, miss)
        },
        #[inline(always)]
        |bits| table.value(key, bits),
    );
}

/// Turns the bits of some keys, in place, into their quantiles.
pub fn quantiles(cpu: Cpu, table: &Table, key: impl Key, values: &mut [f64]) -> Result<(), Error> {
    if matches!(cpu, Cpu::Scalar) {
        values.iter_mut().for_each(|x| *x = table.value(key, x.to_bits()));
    } else if let Some(law) = &table.inverted {
        let mut scratch = Scratch::new();
        for values in values.chunks_mut(BLOCK) {
            let keys = scratch.zeroed(values.len());
            keys.copy_from_slice(cast_slice(values));
            let word = |bits| (key.uniform::<f64>(bits) * 2f64.powi(64)) as u64;
            simd!(
                cpu,
                invert::<F>(
                    law,
                    keys,
                    values,
                    #[inline(always)]
                    |bits| key.uniform(bits),
                    word,
                    #[inline(always)]
                    |bits| table.value(key, bits)
                )
            );
        }
    } else {
        for values in values.chunks_mut(LONG_BLOCK) {
            match table.facts.is_whole {
                true => simd!(cpu, tabulated::<F, true>(table, key, values)),
                false => simd!(cpu, tabulated::<F, false>(table, key, values)),
            }
        }
    }
    table.check(values)
}

/// Turns whole numbers from `f64` into `i64`, in place.
pub fn to_integers(cpu: Cpu, values: &mut [f64]) {
    simd!(
        cpu,
        map_in_place::<F>(
            values,
            #[inline(always)]
            |_, x| {
                let small = F::with_bits((x + F::ROUNDER).bits().minus(F::of(F::ROUNDER).bits()));
                mend(small, F::of(1e15).less(x.magnitude()), x, |_, x| f64::from_bits(x as i64 as u64))
            }
        )
    );
}

impl Kernel<f64> for TablePlan {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        feed.write(cpu, out);
        quantiles(cpu, &self.table, OfWord, out)
    }

    fn block(&self) -> usize {
        2 * BLOCK
    }
}

impl Kernel<i64> for TablePlan {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [i64]) -> Result<(), Error> {
        let counts = cast_slice_mut(out);
        Kernel::<f64>::kernel(self, cpu, call, feed, counts).map(|()| to_integers(cpu, counts))
    }
}

impl Kernel<f32> for TablePlan {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f32]) -> Result<(), Error> {
        let table = &*self.table;
        let Some(cubics) = &table.cubics else { return widened(self, cpu, call, feed, out) };
        feed.write(cpu, out);
        simd!(cpu, {
            let ((records, bits), [low, high], mut misses) =
                (cubics.records(), table.f32_range(), Misses::<H>::new());
            let (mut places, mut arguments) = ([0; STAGE], [0.0; STAGE]);
            for (stage, values) in out.chunks_mut(STAGE).enumerate() {
                each_part::<H>(
                    values,
                    #[inline(always)]
                    |i, part| {
                        let (place, t) = Cubics::locate::<H>(H::load(part).bits(), bits);
                        place.store(&mut places[i % STAGE..][..H::LANES]);
                        t.store(&mut arguments[i % STAGE..][..H::LANES]);
                    },
                );
                each_part::<H>(
                    values,
                    #[inline(always)]
                    |i, part| {
                        let record = <H as ShortRecords>::records(records, &places[i % STAGE..][..H::LANES]);
                        let y = polynomial(record, H::load(&arguments[i % STAGE..][..H::LANES]));
                        let x = H::splat(high).lesser(H::splat(low).greater(y));
                        misses.store((x, !y.equals(y), H::load(part).bits()), stage * STAGE + i, part);
                    },
                );
            }
            misses.mend(
                out,
                #[inline(always)]
                |i, half| {
                    table.widely(
                        &mut Usage::default(),
                        half.to_bits(),
                        (call.word << 1).wrapping_add(i as u64),
                    )
                },
            );
        });
        table.check(out)
    }

    fn block(&self) -> usize {
        if self.table.cubics.is_some() { LONG_BLOCK } else { BLOCK }
    }
}
