//! What the two x86 backends share.

use std::arch::x86_64::__m256i;

use bytemuck::Pod;

/// Defines a token that proves the processor has some features, and runs closures compiled for them.
macro_rules! token {
    ($(#[$doc:meta])* $token:ident: $($feature:tt),*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $token(());

        // As a method of the closure, each job is compiled along with the module that wrote it. A free
        // function would put all kernels into one codegen unit, and so on one core.
        trait Job<R>: FnOnce() -> R + Sized {
            $(#[target_feature(enable = $feature)])*
            unsafe fn with_features(self) -> R {
                let result = self();
                // The compiler leaves this out after some instructions that need it, such as a conversion
                // from memory. The caller's SSE code would then run many times slower.
                std::arch::x86_64::_mm256_zeroupper();
                result
            }
        }

        impl<R, J: FnOnce() -> R> Job<R> for J {}

        trait JobOn<T: ?Sized, R>: FnOnce(&mut T) -> R + Sized {
            $(#[target_feature(enable = $feature)])*
            unsafe fn with_features_on(self, target: &mut T) -> R {
                if !super::fused::x86::has_fma() {
                    return super::closures::plainly(target, self);
                }
                let mut entry = None;
                super::closures::reveal(&mut entry);
                let result = entry.expect("it has been revealed")(target, self);
                std::arch::x86_64::_mm256_zeroupper();
                result
            }
        }

        impl<T: ?Sized, R, J: FnOnce(&mut T) -> R> JobOn<T, R> for J {}

        impl $token {
            pub(super) fn detect() -> Option<Self> {
                super::gathers::detect();
                ($(is_x86_feature_detected!($feature))&&*).then_some(Self(()))
            }

            #[inline(always)]
            pub(crate) fn run<R>(self, job: impl FnOnce() -> R) -> R {
                // SAFETY: only `detect` makes a token, and it found every feature.
                unsafe { job.with_features() }
            }

            #[inline(always)]
            pub(super) fn run_on<T: ?Sized, R>(self, target: &mut T, job: impl FnOnce(&mut T) -> R) -> R {
                // SAFETY: as above.
                unsafe { job.with_features_on(target) }
            }
        }
    };
}

/// Defines methods whose bodies are intrinsics of the backend.
macro_rules! intrinsics {
    ($(fn $name:ident $(<$lifetime:lifetime>)? ($($argument:tt)*) -> $result:ty { $($body:tt)* })*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name $(<$lifetime>)? ($($argument)*) -> $result {
            // SAFETY: only `simd!` names a backend's types, in code that the backend's token runs.
            // A body that reads or writes memory gives its own reason.
            unsafe { $($body)* }
        }
    )*};
}

/// Implements binary operators by intrinsics.
macro_rules! operators {
    ($vector:ident: $($operator:ident::$name:ident = $intrinsic:ident),*) => {$(
        impl std::ops::$operator for $vector {
            type Output = Self;
            intrinsics! { fn $name(self, other: Self) -> Self { Self($intrinsic(self.0, other.0)) } }
        }
    )*};
}

/// Implements `Lanes::load` and `Lanes::store`, given a way to make the mask of the first `len` lanes.
macro_rules! memory {
    ($load:ident, $store:ident, |$len:ident, $pointer:ident, $value:ident| $masked_load:expr, $masked_store:expr) => {
        intrinsics! {
            fn load(from: &[Self::Elem]) -> Self {
                let ($len, $pointer) = (from.len(), from.as_ptr().cast());
                // The slice holds a whole vector, or the mask keeps to its elements.
                Self(if $len >= Self::LANES { $load(from.as_ptr().cast()) } else { $masked_load })
            }
            fn store(self, to: &mut [Self::Elem]) -> () {
                let ($len, $pointer, $value) = (to.len(), to.as_mut_ptr().cast(), self.0);
                // As above.
                if $len >= Self::LANES { $store(to.as_mut_ptr().cast(), $value) } else { $masked_store }
            }
        }
    };
}

/// Transposes the 4 × 4 `f32` in each 128 bits of four registers, by two perfect shuffles.
macro_rules! transposed {
    ($rows:ident, $low:ident, $high:ident) => {{
        let [a, b, c, d] = $rows;
        let [a, b, c, d] = [$low(a, c), $high(a, c), $low(b, d), $high(b, d)];
        [Self($low(a, c)), Self($high(a, c)), Self($low(b, d)), Self($high(b, d))]
    }};
}

/// Implements `Word::reversed` by a byte shuffle.
macro_rules! reversal {
    ($shuffle:ident) => {
        intrinsics! {
            fn reversed(self) -> Self {
                // Each 128 bits of a shuffle's operand are the same two words.
                const fn repeated(low: u64, high: u64) -> [u64; 8] {
                    [low, high, low, high, low, high, low, high]
                }
                let order = Self::load(&const { repeated(0x0001_0203_0405_0607, 0x0809_0a0b_0c0d_0e0f) });
                let nibbles = Self::load(&const { repeated(0x0e06_0a02_0c04_0800, 0x0f07_0b03_0d05_0901) });
                let (bytes, low) = (Self($shuffle(self.0, order.0)), Self::of(u64::MAX / 17));
                Self($shuffle(nibbles.shl(4).0, (bytes & low).0)) | Self($shuffle(nibbles.0, (bytes.shr(4) & low).0))
            }
        }
    };
}

/// 256 bits of table entries, by scalar loads.
///
/// # Safety
/// The processor must have AVX2, and the table's length must be a power of two.
#[inline(always)]
pub(super) unsafe fn load_each<T: Pod + Into<u64>>(table: &[T], indices: __m256i) -> __m256i {
    let mut entries = indices;
    let indices: &[T] = bytemuck::cast_slice(std::slice::from_ref(&indices));
    for (entry, index) in bytemuck::cast_slice_mut(std::slice::from_mut(&mut entries)).iter_mut().zip(indices)
    {
        // SAFETY: the mask keeps the index below the table's length. A volatile read makes it come by way
        // of memory, which is cheaper than extracting it.
        *entry = unsafe {
            *table.get_unchecked(std::ptr::read_volatile(index).into() as usize & (table.len() - 1))
        };
    }
    entries
}

/// The mask that keeps an index inside a table.
#[inline(always)]
pub(super) fn index_mask<T>(table: &[T]) -> u64 {
    // The instructions read an index as signed.
    assert!(table.len().is_power_of_two() && table.len() as u64 <= 1 << (8 * size_of::<T>() - 1));
    table.len() as u64 - 1
}
