//! Two vectors as one of twice the length.

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Sub};

use lanefill_core_scalar::numeric::lanes::{Double, Lanes, Mask, OfHalves, Real, Single, Unsigned, Word};

use super::{Records, ShortRecords, Zip, rest, rest_mut};

/// The low lanes and the high lanes.
#[derive(Clone, Copy)]
pub(crate) struct Pair<V>(V, V);

/// Methods that apply to each half: `name(paired arguments; shared arguments) -> result`.
macro_rules! by_halves {
    ($(fn $name:ident(self $(, $paired:ident)* $(; $shared:ident: $type:ty)?) -> $result:ty;)*) => {$(
        #[inline(always)]
        fn $name(self $(, $paired: Self)* $(, $shared: $type)?) -> $result {
            Pair(self.0.$name($($paired.0,)* $($shared)?), self.1.$name($($paired.1,)* $($shared)?))
        }
    )*};
}

macro_rules! paired_operators {
    ($($operator:ident::$name:ident($($other:ident)?)),*) => {$(
        impl<V: $operator<Output = V>> $operator for Pair<V> {
            type Output = Self;
            by_halves! { fn $name(self $(, $other)?) -> Self; }
        }
    )*};
}

paired_operators!(Add::add(b), Sub::sub(b), Mul::mul(b), Div::div(b), Neg::neg());
paired_operators!(BitAnd::bitand(b), BitOr::bitor(b), BitXor::bitxor(b), Not::not());

macro_rules! shared_operators {
    ($($operator:ident::$name:ident),*) => {$(
        impl<V: Double> $operator<f64> for Pair<V> {
            type Output = Self;
            by_halves! { fn $name(self; constant: f64) -> Self; }
        }
    )*};
}

shared_operators!(Add::add, Sub::sub, Mul::mul);

impl<M: Mask> Mask for Pair<M> {
    const LANES: usize = 2 * M::LANES;

    #[inline(always)]
    fn bitmask(self) -> u32 {
        self.0.bitmask() | self.1.bitmask() << M::LANES
    }

    #[inline(always)]
    fn store_bits(self, to: &mut [u8]) {
        if M::LANES < 8 {
            return to.fill(self.bitmask() as u8);
        }
        let (low, high) = to.split_at_mut(M::LANES / 8);
        self.0.store_bits(low);
        self.1.store_bits(high);
    }

    #[inline(always)]
    fn any(self) -> bool {
        (self.0 | self.1).any()
    }
}

impl<V: Lanes> Lanes for Pair<V> {
    type Elem = V::Elem;
    type Mask = Pair<V::Mask>;

    #[inline(always)]
    fn splat(value: V::Elem) -> Self {
        Pair(V::splat(value), V::splat(value))
    }

    #[inline(always)]
    fn load(from: &[V::Elem]) -> Self {
        if from.len() >= Self::LANES {
            return Pair(V::load(&from[..V::LANES]), V::load(&from[V::LANES..Self::LANES]));
        }
        Pair(V::load(from), V::load(rest(from, V::LANES)))
    }

    #[inline(always)]
    fn store(self, to: &mut [V::Elem]) {
        if to.len() >= Self::LANES {
            self.0.store(&mut to[..V::LANES]);
            self.1.store(&mut to[V::LANES..Self::LANES]);
        } else {
            self.0.store(to);
            self.1.store(rest_mut(to, V::LANES));
        }
    }

    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Pair(V::select(mask.0, yes.0, no.0), V::select(mask.1, yes.1, no.1))
    }
}

impl<V: Unsigned> Unsigned for Pair<V> {
    #[inline(always)]
    fn of(value: u64) -> Self {
        Pair(V::of(value), V::of(value))
    }

    by_halves! {
        fn plus(self, other) -> Self;
        fn minus(self, other) -> Self;
        fn shl(self; count: u32) -> Self;
        fn shr(self; count: u32) -> Self;
        fn rotate(self; count: u32) -> Self;
        fn below(self, other) -> Self::Mask;
        fn top_bit(self) -> Self::Mask;
        fn gather(self; table: &[V::Elem]) -> Self;
    }
}

impl<V: Word> Word for Pair<V> {
    by_halves! {
        fn mul32(self, other) -> Self;
        fn mul_low(self, other) -> Self;
        fn reversed(self) -> Self;

    }
}

impl<V: Zip> Zip for Pair<V> {
    #[inline(always)]
    fn zip(a: Self, b: Self) -> [Self; 2] {
        let ([p, q], [r, s]) = (V::zip(a.0, b.0), V::zip(a.1, b.1));
        [Pair(p, q), Pair(r, s)]
    }

    #[inline(always)]
    fn unzip(first: Self, second: Self) -> [Self; 2] {
        let ([p, q], [r, s]) = (V::unzip(first.0, first.1), V::unzip(second.0, second.1));
        [Pair(p, r), Pair(q, s)]
    }
}

impl<V: Real> Real for Pair<V> {
    type Bits = Pair<V::Bits>;
    const PERMUTES: bool = V::PERMUTES;

    #[inline(always)]
    fn of(value: f64) -> Self {
        Pair(V::of(value), V::of(value))
    }

    #[inline(always)]
    fn with_bits(bits: Self::Bits) -> Self {
        Pair(V::with_bits(bits.0), V::with_bits(bits.1))
    }

    #[inline(always)]
    fn lookup16(table: &[V::Elem; 16], index: Self::Bits) -> Self {
        Pair(V::lookup16(table, index.0), V::lookup16(table, index.1))
    }

    by_halves! {
        fn bits(self) -> Self::Bits;
        fn fma(self, factor, term) -> Self;
        fn root(self) -> Self;
        fn in_turn(self) -> Self;
        fn round_down(self) -> Self;
        fn less(self, other) -> Self::Mask;
        fn at_most(self, other) -> Self::Mask;
        fn equals(self, other) -> Self::Mask;
        fn lesser(self, other) -> Self;
        fn greater(self, other) -> Self;
        fn scale(self, n) -> Self;
    }
}

impl<V: Double> Double for Pair<V> {
    #[inline(always)]
    fn from_word(word: Self::Bits) -> Self {
        Pair(V::from_word(word.0), V::from_word(word.1))
    }

    #[inline(always)]
    fn from_signed(word: Self::Bits) -> Self {
        Pair(V::from_signed(word.0), V::from_signed(word.1))
    }

    #[inline(always)]
    fn of_halves(formula: impl OfHalves, word: Self::Bits) -> Option<(Self, Self::Mask)> {
        let [low, high] = V::of_halves_of_two(formula, [word.0, word.1])?;
        Some((Pair(low.0, high.0), Pair(low.1, high.1)))
    }

    #[inline(always)]
    fn from_count(count: Self::Bits) -> Self {
        Pair(V::from_count(count.0), V::from_count(count.1))
    }

    #[inline(always)]
    fn unit(word: Self::Bits) -> Self {
        Pair(V::unit(word.0), V::unit(word.1))
    }
}

impl<V: Single> Single for Pair<V> {
    #[inline(always)]
    fn from_signed(bits: Self::Bits) -> Self {
        Pair(V::from_signed(bits.0), V::from_signed(bits.1))
    }
}

impl<V: Records> Records for Pair<V> {
    #[inline(always)]
    fn records<'a>(record: impl Fn(usize) -> &'a [f64; 8] + Copy) -> [Self; 8] {
        let (low, high) = (
            V::records(record),
            V::records(
                #[inline(always)]
                move |lane| record(V::LANES + lane),
            ),
        );
        let mut fields = [Pair(low[0], high[0]); 8];
        for field in 1..8 {
            fields[field] = Pair(low[field], high[field]);
        }
        fields
    }

    #[inline(always)]
    fn folded<'a>(record: impl Fn(usize) -> &'a [f64; 8] + Copy, fourths: &[f64]) -> [Self; 4] {
        let [a, b, c, d] = V::folded(record, fourths);
        let high = V::folded(
            #[inline(always)]
            move |lane| record(V::LANES + lane),
            &fourths[V::LANES..],
        );
        [Pair(a, high[0]), Pair(b, high[1]), Pair(c, high[2]), Pair(d, high[3])]
    }
}

impl<V: ShortRecords> ShortRecords for Pair<V> {
    #[inline(always)]
    fn records<'a>(record: impl Fn(usize) -> &'a [f32; 4] + Copy) -> [Self; 4] {
        let ([a, b, c, d], high) = (
            V::records(record),
            V::records(
                #[inline(always)]
                move |lane| record(V::LANES + lane),
            ),
        );
        [Pair(a, high[0]), Pair(b, high[1]), Pair(c, high[2]), Pair(d, high[3])]
    }
}
