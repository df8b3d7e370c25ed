//! Points on the unit sphere: an angle for the circle, a height and an angle in three dimensions
//! (Archimedes' projection), and otherwise normals over their length.

use super::check_dim;
use super::prelude::*;

law! {
    /// The law with a constant density on the surface of the unit sphere: a row of `dim` coordinates a draw. Fills
    /// `f64` and `f32`.
    ///
    /// Past three dimensions, the method is from Muller, "A note on a method for generating points uniformly on
    /// n-dimensional spheres" (1959).
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let mut directions = [[0.0_f64; 3]; 100];
    /// Generator::new(1).fill(&Sphere::new(3)?, directions.as_flattened_mut())?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    #[derive(Copy)]
    Sphere(SpherePlan) -> f64, Fallible
}

impl Sphere {
    /// # Errors
    /// Unless 1 ≤ `dim` ≤ 2^24.
    pub fn new(dim: usize) -> Result<Self, Error> {
        Ok(Self(SpherePlan { dim: check_dim("dim", dim)? }))
    }

    /// The number of values in a row.
    pub fn dim(&self) -> usize {
        self.0.dim
    }
}

impl Named for Sphere {
    const ENTRY: &Entry = &Entry {
        example: "sphere(3)",
        summary: "uniform on the unit sphere's surface",
        parameters: &[parameter("dim", Shape::Integer)],
        algorithm: "an angle, an angle and a height, or normals",
        rows: true,
        limits: "1 ≤ `dim` ≤ 2^24",
        ..Entry::BLANK
    };

    fn read(arguments: &dyn Arguments) -> Result<Self, Error> {
        Self::new(arguments.count(0)?.try_into().unwrap_or(usize::MAX))
    }
}

/// The plan of [`Sphere`].
#[derive(Clone, Copy, Debug)]
pub struct SpherePlan {
    /// The number of coordinates.
    pub dim: usize,
}

/// A point on the circle.
#[inline(always)]
pub fn on_circle<V: Double>(word: V::Bits) -> [V; 2] {
    let (sin, cos) = sin_cos_turn(V::unit(word));
    [cos, sin]
}

/// A point on the sphere in three dimensions.
#[inline(always)]
pub fn on_globe<V: Double>(first: V::Bits, second: V::Bits) -> [V; 3] {
    let [x, y] = on_circle::<V>(first);
    let z = V::unit(second | V::Bits::of(1 << 11)) * 2.0 - 1.0;
    let radius = z.fma(-z, V::of(1.0)).root();
    [x * radius, y * radius, z]
}

/// Divides a row by its length. The ziggurat never yields 0, so neither is the length.
#[inline(always)]
pub fn to_unit_length(row: &mut [f64]) {
    let length = row.iter().map(|x| x * x).sum::<f64>().sqrt();
    row.iter_mut().for_each(|x| *x /= length);
}

impl Reference<f64> for SpherePlan {
    fn layout(&self) -> Layout {
        Layout::Words(self.dim)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        for (words, row) in words.chunks_exact(self.dim).zip(out.chunks_exact_mut(self.dim)) {
            match *words {
                [angle, _] => row.copy_from_slice(&on_circle(angle)),
                [angle, height, _] => row.copy_from_slice(&on_globe(angle, height)),
                _ => {
                    each(call, words, row, |usage, word| NORMAL.sample(usage, word))?;
                    to_unit_length(row);
                }
            }
        }
        Ok(())
    }
}

impl Reals for SpherePlan {}
