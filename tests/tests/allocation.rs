//! A fill allocates nothing, and a reduction's memory does not grow with its length.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use lanefill::ValueKind;
use lanefill::prelude::*;
use lanefill_tests::{backends, generator, grid, law, typed};

thread_local! {
    /// This thread's live bytes, and their peak.
    static BYTES: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

struct Counting;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (live, peak) = BYTES.get();
        BYTES.set((live + layout.size() as isize, peak.max(live + layout.size() as isize)));
        // SAFETY: as the caller vouches.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        let (live, peak) = BYTES.get();
        BYTES.set((live - layout.size() as isize, peak));
        // SAFETY: as the caller vouches.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn peak(job: impl FnOnce()) -> isize {
    BYTES.set((0, 0));
    job();
    BYTES.get().1
}

#[test]
fn a_fill_allocates_nothing() {
    assert!(peak(|| drop(std::hint::black_box(vec![1; 10]))) > 0);
    let own = typed::general().unwrap().into_iter().map(|(name, law, _)| (name, law));
    for (name, law) in grid().into_iter().map(|text| (text, law(text))).chain(own) {
        let (mut doubles, mut singles) = (vec![0.0_f64; 5001 * law.dim()], vec![0.0_f32; 5001 * law.dim()]);
        for backend in backends() {
            let mut rng = generator(1, backend);
            assert_eq!(peak(|| rng.fill(&law, &mut doubles).unwrap()), 0, "{name} on {backend}");
            if law.kind() == ValueKind::Real {
                assert_eq!(peak(|| rng.par_fill(&law, &mut singles).unwrap()), 0, "{name} on {backend}");
            }
        }
    }
}

#[test]
fn a_reduction_needs_constant_memory() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let used = |count| {
        let len = |batch: &mut [f64]| batch.len() as u64;
        let run =
            || assert_eq!(Generator::new(1).reduce(&Uniform::default(), count, len, |a, b| a + b), Ok(count));
        pool.install(|| peak(run))
    };
    assert!(used(1_000_000) >= used(1_000_000_000));
}

#[test]
fn a_table_needs_memory_in_proportion_to_its_weights() {
    for (len, method) in [(1_000_000, DiscreteMethod::Alias), (10_000_000, DiscreteMethod::InverseCdf)] {
        let weights: Vec<f64> = (0..len).map(|i| (i % 100) as f64).collect();
        assert!(peak(|| drop(Discrete::with_method(&weights, method).unwrap())) <= 32 * len);
    }
}

#[test]
fn an_ordinary_quantile_table_fits_in_256_kib() {
    for text in
        lanefill::registry::laws().iter().filter(|info| info.name() != "mixture").map(|info| info.example())
    {
        let (law, mut table) = (law(text), None);
        peak(|| table = law.table().ok());
        assert!(BYTES.get().0 <= 256 << 10, "{text}: {:?}", BYTES.get());
    }
}
