//! Kernels of quantile tables.
//!
//! One pass finds each value's record and argument, and the next loads the records. By then the places have reached
//! the cache, where scalar loads can read them at once.

use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::quantile::key::{Key, OfWord};
use lanefill_core_scalar::quantile::pieces::{Pieces, argument, cubic, fourth, offset};
use lanefill_core_scalar::quantile::plan::TablePlan;
use lanefill_core_scalar::quantile::single::Cubics;
use lanefill_core_scalar::quantile::table::Quantiles;

use super::adapt::widened;
use super::inversion::invert;
use super::prelude::*;
use crate::backend::{Places, Records, STAGE, ShortRecords};

/// Numbers that the first pass leaves for the second.
#[repr(align(64))]
struct Staged<T>([T; STAGE]);

/// Marks a path as one that is seldom taken.
#[cold]
#[inline]
fn rarely() {}

/// Stores some values over their keys. Where one misses, it stores a function of its lane and its key.
#[inline(always)]
fn store_mended<V: Real>(
    (x, miss): (V, V::Mask),
    part: &mut [V::Elem],
    exact: impl Fn(usize, V::Elem) -> V::Elem,
) {
    if !miss.any() {
        return x.store(part);
    }
    rarely();
    let (values, bits) = (to_array(x), miss.bitmask());
    for (lane, slot) in part.iter_mut().enumerate() {
        *slot = if bits >> lane & 1 == 1 { exact(lane, *slot) } else { values[lane] };
    }
}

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
    let (records, bits) = pieces.records();
    let (mut places, mut arguments, mut fourths) = (Places::new(records), Staged([0.0; _]), Staged([0.0; _]));
    for values in values.chunks_mut(STAGE) {
        each_part::<V>(
            values,
            #[inline(always)]
            |i, part| {
                let (p, side) = read(V::load(part).bits());
                places.set(i, offset::<V, 8>(p, side, bits));
                argument(p, bits).store(&mut arguments.0[i % STAGE..][..V::LANES]);
                fourth(argument(p, bits)).store(&mut fourths.0[i % STAGE..][..V::LANES]);
            },
        );
        each_part::<V>(
            values,
            #[inline(always)]
            |i, part| {
                let record = V::folded(places.records(i, V::LANES), &fourths.0[i % STAGE..][..V::LANES]);
                let y = cubic(record, V::load(&arguments.0[i % STAGE..][..V::LANES]));
                store_mended(
                    finish(y, V::load(part).bits()),
                    part,
                    #[inline(always)]
                    |_, key| exact(key.to_bits()),
                );
            },
        );
    }
}

#[inline(always)]
fn tabulated<V: Records, const WHOLE: bool>(table: &Quantiles, key: impl Key, values: &mut [f64]) {
    by_pieces::<V>(
        &table.pieces,
        values,
        #[inline(always)]
        |bits| key.read(bits),
        #[inline(always)]
        |y, _| Quantiles::settle(y, WHOLE),
        #[inline(always)]
        |bits| table.value(key, bits),
    );
}

/// Turns the bits of some keys, in place, into their quantiles.
pub fn quantiles(cpu: Cpu, table: &Quantiles, key: impl Key, values: &mut [f64]) -> Result<(), Error> {
    if matches!(cpu, Cpu::Scalar) {
        values.iter_mut().for_each(|x| *x = table.value(key, x.to_bits()));
    } else if values.len() < 8 {
        cpu.accelerate(
            #[inline(always)]
            || {
                values.iter_mut().for_each(
                    #[inline(always)]
                    |x| *x = table.value(key, x.to_bits()),
                )
            },
        );
    } else if let Some(law) = &table.inverted {
        let mut scratch = Scratch::new();
        for values in values.chunks_mut(BLOCK) {
            let keys = scratch.zeroed(values.len());
            keys.copy_from_slice(cast_slice(values));
            let word = |bits| (key.uniform::<f64>(bits) * 2f64.powi(64)) as u64;
            simd!(
                cpu,
                [F],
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
                true => simd!(cpu, [F], tabulated::<F, true>(table, key, values)),
                false => simd!(cpu, [F], tabulated::<F, false>(table, key, values)),
            }
        }
    }
    table.check(values)
}

/// Turns whole numbers from `f64` into `i64`, in place.
pub fn to_integers(cpu: Cpu, values: &mut [f64]) {
    simd!(
        cpu,
        [F],
        each_part::<F>(
            values,
            #[inline(always)]
            |_, part| {
                let x = F::load(part);
                let small = F::with_bits((x + F::ROUNDER).bits().minus(F::of(F::ROUNDER).bits()));
                store_mended((small, F::of(1e15).less(x.magnitude())), part, |_, x| {
                    f64::from_bits(x as i64 as u64)
                });
            }
        )
    );
}

impl Kernel<f64> for TablePlan {
    fn kernel(&self, cpu: Cpu, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        feed.write(cpu, out);
        quantiles(cpu, self.table(), OfWord::RANDOM, out)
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
        let table = self.table();
        let Some(cubics) = &table.cubics else { return widened(self, cpu, call, feed, out) };
        feed.write(cpu, out);
        simd!(cpu, [H], {
            let ((records, bits), [low, high]) = (cubics.records(), table.f32_range());
            let (mut places, mut arguments) = (Places::new(records), Staged([0.0; _]));
            for (turn, values) in out.chunks_mut(STAGE).enumerate() {
                each_part::<H>(
                    values,
                    #[inline(always)]
                    |i, part| {
                        let half = H::load(part).bits();
                        let p = Cubics::probability::<H>(half);
                        places.set(i, offset::<H, 4>(p, half, bits));
                        argument(p, bits).store(&mut arguments.0[i % STAGE..][..H::LANES]);
                    },
                );
                each_part::<H>(
                    values,
                    #[inline(always)]
                    |i, part| {
                        let record = <H as ShortRecords>::records(places.records(i, H::LANES));
                        let y = cubic(record, H::load(&arguments.0[i % STAGE..][..H::LANES]));
                        let x = H::splat(high).lesser(H::splat(low).greater(y));
                        store_mended(
                            (x, !y.equals(y)),
                            part,
                            #[inline(always)]
                            |lane, half| {
                                let index = (call.word << 1).wrapping_add((turn * STAGE + i + lane) as u64);
                                table.widely(&mut Usage::default(), half.to_bits(), index)
                            },
                        );
                    },
                );
            }
        });
        table.check(out)
    }

    fn block(&self) -> usize {
        if self.table().cubics.is_some() { LONG_BLOCK } else { BLOCK }
    }
}
