//! The lines of `known-answers.txt`, whose header gives the format.

use std::fmt::Debug;

use lanefill::{AnyLaw, Element, Generator, Sample, ValueKind};

/// Where the file is.
pub const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/known-answers.txt");

/// An element type, as the file and the comparisons see it.
pub trait Number: Element + Debug + Sync + PartialOrd + 'static {
    /// The type's name.
    const NAME: &str;

    /// Its representation, in the low bytes.
    fn raw(self) -> u64;
}

macro_rules! numbers {
    ($($element:ident: |$x:ident| $raw:expr;)*) => {$(
        impl Number for $element {
            const NAME: &str = stringify!($element);

            fn raw(self) -> u64 {
                let $x = self;
                $raw as _
            }
        }
    )*};
}
numbers! {
    f64: |x| x.to_bits();
    f32: |x| x.to_bits();
    u64: |x| x;
    i64: |x| x;
    u32: |x| x;
    i32: |x| x;
    usize: |x| x;
    bool: |x| x;
}

/// Which draws a line pins.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Place {
    pub seed: u64,
    pub stream: u64,
    pub start: u64,
    pub count: usize,
}

/// The line for some draws of a law with rows of `dim`. `prepare` may change the generator's backend.
pub fn line<T: Number>(
    name: &str,
    law: &impl Sample<T>,
    dim: usize,
    Place { seed, stream, start, count }: Place,
    prepare: &dyn Fn(&mut Generator),
) -> String {
    let (mut rng, mut values) = (Generator::with_stream(seed, stream), vec![T::default(); count * dim]);
    prepare(&mut rng);
    rng.skip_as::<T>(law, start);
    rng.try_fill(law, &mut values).unwrap();
    let bytes: Vec<u8> =
        values.iter().flat_map(|x| x.raw().to_le_bytes().into_iter().take(size_of::<T>())).collect();
    let first: Vec<String> = values.iter().take(4).map(|x| format!("{x:?}")).collect();
    let (element, crc, first) = (T::NAME, crc32fast::hash(&bytes), first.join(" "));
    format!("{name} | {element} | {seed} | {stream} | {start} | {count} | {crc:08x} | {first}")
}

/// The lines of every law in `laws.txt`.
pub fn text_lines(prepare: &dyn Fn(&mut Generator)) -> Vec<String> {
    let near = Place { seed: 42, stream: 0, start: 0, count: 100_000 };
    // Long enough to reach the ziggurats' tails and the refined `f32` tails, which one draw in a million does.
    let far = Place { seed: u64::MAX, stream: 7, start: 1_000_000_000_001, count: 4_000_001 };
    let mut lines = Vec::new();
    for text in crate::grid() {
        let law: AnyLaw = crate::law(text);
        let is_basic = ["bits", "uniform", "normal", "exponential"].contains(&text)
            || ["normal(method", "exponential(method"].iter().any(|start| text.starts_with(start));
        for place in [near, far].into_iter().take(1 + usize::from(is_basic)) {
            match law.kind() {
                ValueKind::Real => lines.extend([
                    line::<f64>(text, &law, law.dim(), place, prepare),
                    line::<f32>(text, &law, law.dim(), place, prepare),
                ]),
                ValueKind::Integer => lines.push(line::<i64>(text, &law, law.dim(), place, prepare)),
                _ => lines.push(line::<u64>(text, &law, law.dim(), place, prepare)),
            }
        }
    }
    lines
}

/// What a line is about: all but its answer.
pub fn question(line: &str) -> &str {
    line.rsplitn(3, " | ").last().unwrap_or(line)
}
