//! Places in a table, computed in vectors and read a lane at a time with no check.

use bytemuck::Pod;
use lanefill_core_scalar::numeric::lanes::Unsigned;

/// The number of places.
pub(crate) const STAGE: usize = 128;

/// Some records of a table, as offsets in bytes of type `I`. Every offset is that of a whole record.
#[repr(C, align(64))]
pub(crate) struct Places<'a, R, I> {
    offsets: [I; STAGE],
    table: &'a [R],
}

impl<'a, R, I: Pod + Into<u64>> Places<'a, R, I> {
    /// The table's size, and a record's, must be powers of two.
    #[inline(always)]
    pub fn new(table: &'a [R]) -> Self {
        assert!(size_of_val(table).is_power_of_two());
        Self { offsets: [I::zeroed(); STAGE], table }
    }

    /// Sets a vector of places, from `first` on. The offsets wrap around the table.
    #[inline(always)]
    pub fn set<W: Unsigned<Elem = I>>(&mut self, first: usize, offsets: W) {
        let inside = W::of((size_of_val(self.table) - size_of::<R>()) as u64);
        (offsets & inside).store(&mut self.offsets[first % STAGE..][..W::LANES]);
    }

    /// The record at each of `len` places, from `first` on.
    #[inline(always)]
    pub fn records(&self, first: usize, len: usize) -> impl Fn(usize) -> &'a R + Copy {
        let (offsets, table) = (&self.offsets[first % STAGE..][..len], self.table);
        // SAFETY: an offset is 0, or `set` has masked it to a multiple of a record's size that is inside the table.
        lanefill_core_scalar::numeric::lanes::inlined(
            #[inline(always)]
            move |lane: usize| unsafe { &*table.as_ptr().byte_add(offsets[lane].into() as usize) },
        )
    }
}
