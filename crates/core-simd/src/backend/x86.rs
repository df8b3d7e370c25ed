//! What the two x86 backends share.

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
                self()
            }
        }

        impl<R, J: FnOnce() -> R> Job<R> for J {}

        impl $token {
            pub(super) fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&*).then_some(Self(()))
            }

            #[inline(always)]
            pub(crate) fn run<R>(self, job: impl FnOnce() -> R) -> R {
                // SAFETY: only `detect` makes a token, and it found every feature.
                unsafe { job.with_features() }
            }
        }
    };
}

/// Defines methods whose bodies are intrinsics of the backend.
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:tt)*) -> $result:ty { $($body:tt)* })*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name($($argument)*) -> $result {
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

/// Four table entries, by scalar loads: on AMD processors, and on Intel's since the Downfall
/// microcode, they are faster than the gather instructions.
///
/// # Safety
/// The processor must have AVX2.
#[inline(always)]
pub(super) unsafe fn gather4(table: &[u64], indices: &[u64]) -> std::arch::x86_64::__m256i {
    assert!(table.len().is_power_of_two() && indices.len() >= 4);
    macro_rules! entry {
        ($lane:literal) => {
            // A volatile read makes the index come by way of memory, which is cheaper than extracting it.
            *table.get_unchecked(std::ptr::read_volatile(&indices[$lane]) as usize & (table.len() - 1)) as i64
        };
    }
    // SAFETY: the caller vouches for AVX2, and the mask keeps each index below the table's length.
    unsafe { std::arch::x86_64::_mm256_setr_epi64x(entry!(0), entry!(1), entry!(2), entry!(3)) }
}
