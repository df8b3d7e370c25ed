//! The generator: making one, fills, draws and skips.

use std::fmt;

use lanefill_core_scalar::law::{Layout, Reference};
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::generator::Cursor;

use crate::{Backend, Error, ErrorKind, Failure, Law, Outcome, Sample};

/// A place in a stream of random words: eight lanes of xoshiro256++. **Not for cryptography.**
///
/// Every method of every law uses a fixed number of words a value, and a value depends on its own words
/// alone. So a fill of `a` values and then `b` equals one of `a + b`, [`par_fill`](Self::par_fill) equals
/// [`fill`](Self::fill), and [`skip`](Self::skip) takes logarithmic time.
///
/// Two generators are equal if they will give the same values, whatever their backends.
#[derive(Clone)]
pub struct Generator(pub(crate) Cursor);

/// A type that buffers can hold. Which ones a law yields is up to [`Sample`].
pub trait Element: Copy + Default + Send + sealed::Sealed {}

pub(crate) mod sealed {
    pub trait Sealed {
        /// A value that a law of this type has given as an `f64`.
        fn of_double(value: f64) -> Self;
    }
}

macro_rules! elements {
    ($($element:ty),*) => {$(
        impl sealed::Sealed for $element {
            #[inline(always)]
            fn of_double(value: f64) -> Self {
                value as Self
            }
        }
        impl Element for $element {}
    )*};
}

elements!(f64, f32, u64, i64, u32, i32, usize);

impl sealed::Sealed for bool {
    #[inline(always)]
    fn of_double(value: f64) -> Self {
        value != 0.0
    }
}
impl Element for bool {}

impl Generator {
    /// The start of stream 0 of a seed. Any seed will do, 0 too, and neighbouring seeds are unrelated.
    pub fn new(seed: u64) -> Self {
        Self::with_stream(seed, 0)
    }

    /// The start of one of a seed's 2^64 streams. No two of them overlap.
    pub fn with_stream(seed: u64, stream: u64) -> Self {
        Self(Cursor::new(seed, stream, Cpu::chosen()))
    }

    /// Stream 0 of a seed from the operating system. [`seed`](Self::seed) tells which, to repeat a run.
    ///
    /// # Errors
    /// If the operating system supplies no entropy.
    pub fn from_entropy() -> Result<Self, Error> {
        let failure =
            |cause| Error::new(ErrorKind::Entropy, format!("the operating system gave no seed: {cause}"));
        #[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
        let seed = getrandom::u64();
        #[cfg(all(target_family = "wasm", target_os = "unknown"))]
        let seed = Err("this target has none");
        seed.map(Self::new).map_err(failure)
    }

    /// A new, unrelated generator on the same backend. Each call gives another, and the children of a
    /// seed are the same in every run. This generator's own values are not affected.
    pub fn spawn(&mut self) -> Self {
        Self(self.0.spawn())
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.0.identity().0
    }

    /// The stream id.
    pub fn stream(&self) -> u64 {
        self.0.identity().1
    }

    /// The backend that computes this generator's values.
    pub fn backend(&self) -> Backend {
        self.0.cpu().backend()
    }

    /// Changes the backend, which changes speed and no value.
    ///
    /// # Errors
    /// If this processor cannot run it.
    pub fn set_backend(&mut self, backend: Backend) -> Result<(), Error> {
        Cpu::new(backend).map(|cpu| self.0.set_cpu(cpu))
    }

    /// Fills a buffer with the law's next values. A law of rows fills it row by row.
    ///
    /// It returns nothing, unless the law is [`Fallible`](crate::Fallible): then it returns what
    /// [`try_fill`](Self::try_fill) does.
    #[inline]
    pub fn fill<T: Element, L: Sample<T>>(&mut self, law: &L, out: &mut [T]) -> Outcome<L, ()> {
        L::Failure::outcome(self.try_fill(law, out))
    }

    /// [`fill`](Self::fill) with a `Result` for every law, which suits generic code.
    ///
    /// # Errors
    /// If the buffer does not fit the law: then nothing has changed. Or if one of your functions breaks its
    /// contract: then the generator has not moved, and the buffer holds no meaningful values.
    #[inline]
    pub fn try_fill<T: Element, L: Sample<T>>(&mut self, law: &L, out: &mut [T]) -> Result<(), Error> {
        self.guarded(law, out.len(), |cursor| {
            cursor.fill_short(law.plan(), out).unwrap_or_else(|| cursor.fill(law.plan(), 0, out).map(drop))
        })
    }

    /// The law's next value, the same as a fill of one gives. Fills are several times faster a value.
    #[inline(always)]
    pub fn draw<T: Element, L: Sample<T>>(&mut self, law: &L) -> Outcome<L, T> {
        L::Failure::outcome(self.try_draw(law))
    }

    /// [`draw`](Self::draw) with a `Result` for every law, which suits generic code.
    ///
    /// # Errors
    /// As [`try_fill`](Self::try_fill). A law of rows needs a fill.
    #[inline(always)]
    pub fn try_draw<T: Element, L: Sample<T>>(&mut self, law: &L) -> Result<T, Error> {
        self.guarded(
            law,
            1,
            #[inline(always)]
            |cursor| cursor.draw(law.plan()),
        )
    }

    /// Runs a job that yields `len` values of a law, and moves the generator only if it succeeds.
    #[inline(always)]
    pub(crate) fn guarded<T, L: Sample<T>, R>(
        &mut self,
        law: &L,
        len: usize,
        job: impl FnOnce(&mut Cursor) -> Result<R, Error>,
    ) -> Result<R, Error> {
        if !L::Failure::POSSIBLE {
            return job(&mut self.0);
        }
        law.plan().check_len(len)?;
        if !law.plan().can_fail() {
            return job(&mut self.0);
        }
        let before = self.0.clone();
        job(&mut self.0).inspect_err(|_| self.0 = before)
    }

    /// Moves on as if `count` draws had been made, in logarithmic time. A draw of a law of rows is a row.
    ///
    /// For a real law these are `f64` draws. **`f32` draws use fewer words**: skip those with
    /// [`skip_as`](Self::skip_as).
    pub fn skip<L: Sample<<L as Law>::Value>>(&mut self, law: &L, count: u64) {
        self.skip_as::<L::Value>(law, count);
    }

    /// [`skip`](Self::skip) for draws of a given element type: `rng.skip_as::<f32>(&law, count)`.
    pub fn skip_as<T>(&mut self, law: &impl Sample<T>, count: u64) {
        self.skip_layout(law.plan().layout(), count);
    }

    /// [`skip`](Self::skip) for any law that uses words in this way.
    #[doc(hidden)]
    pub fn skip_layout(&mut self, layout: Layout, count: u64) {
        self.0.skip(layout, u128::from(count) * layout.dim() as u128);
    }

    /// Moves on by some words of the stream, in logarithmic time. A stream has 2^131.
    pub fn jump(&mut self, words: u128) {
        self.0.jump(words);
    }
}

impl PartialEq for Generator {
    fn eq(&self, other: &Self) -> bool {
        self.0.save() == other.0.save()
    }
}

impl Eq for Generator {}

impl fmt::Debug for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Generator");
        fields.field("seed", &self.seed()).field("stream", &self.stream()).field("word", &self.0.position());
        fields.field("backend", &self.backend()).finish_non_exhaustive()
    }
}
