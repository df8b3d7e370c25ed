//! Points on the unit sphere: an angle for the circle, a height and an angle in three dimensions
//! (Archimedes' projection), and otherwise normals over their length. The ball takes its radius from the
//! row's last word, or else adds an exponential to the squared length.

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
        Ok(Self(SpherePlan { dim: check_dim("dim", dim)?, is_solid: false }))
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

/// The plan of [`Sphere`] and of [`Ball`](super::ball::Ball).
#[derive(Clone, Copy, Debug)]
pub struct SpherePlan {
    /// The number of coordinates.
    pub dim: usize,
    /// Whether the points are inside the sphere, and not on it.
    pub is_solid: bool,
}

/// A point on the circle, or inside it.
#[inline(always)]
pub fn planar<V: Double>([angle, area]: [V::Bits; 2], is_solid: bool) -> [V; 2] {
    let (sin, cos) = sin_cos_turn(V::unit(angle));
    if !is_solid {
        return [cos, sin];
    }
    let radius = V::unit(area).root();
    [cos * radius, sin * radius]
}

/// A point on the sphere in three dimensions, or inside it.
#[inline(always)]
pub fn spatial<V: Double>([angle, height, volume]: [V::Bits; 3], is_solid: bool) -> [V; 3] {
    let [x, y] = planar::<V>([angle; 2], false);
    let z = V::unit(height | V::Bits::of(1 << 11)) * 2.0 - 1.0;
    let girth = z.fma(-z, V::of(1.0)).root();
    if !is_solid {
        return [x * girth, y * girth, z];
    }
    let radius = cube_root(V::unit(volume | V::Bits::of(1 << 11)));
    [x * (girth * radius), y * (girth * radius), z * radius]
}

/// The cube root of a uniform above 0, within 3 ulp.
#[inline(always)]
fn cube_root<V: Double>(u: V) -> V {
    // A third of the bits gives y = u^(−1/3) to 4%. Each step is the series of (1 − e)^(−1/3), for e = 1 − u y³.
    let mut y =
        V::with_bits(V::Bits::of(0x553e_e000 << 32).minus(u.bits().shr(32).mul32(V::Bits::of(0x5555_5555))));
    let e = (u * y).fma(-y * y, V::of(1.0));
    y = (y * e).fma(e.fma(e.fma(V::of(14.0 / 81.0), V::of(2.0 / 9.0)), V::of(1.0 / 3.0)), y);
    let root = u * y * y;
    let e = root.fma(-y, V::of(1.0));
    (root * e).fma(e.fma(e.fma(V::of(40.0 / 81.0), V::of(5.0 / 9.0)), V::of(2.0 / 3.0)), root)
}

/// Divides a row by the root of its squared length plus twice `e`. The ziggurat never yields 0, so neither is that.
#[inline(always)]
pub fn shrink(row: &mut [f64], e: f64) {
    let length = (row.iter().map(|x| x * x).sum::<f64>() + 2.0 * e).sqrt();
    row.iter_mut().for_each(|x| *x /= length);
}

impl Reference<f64> for SpherePlan {
    fn layout(&self) -> Layout {
        Layout::Words(self.dim)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        for (words, row) in words.chunks_exact(self.dim).zip(out.chunks_exact_mut(self.dim)) {
            match *words {
                [a, b] => row.copy_from_slice(&planar([a, b], self.is_solid)),
                [a, b, c] => row.copy_from_slice(&spatial([a, b, c], self.is_solid)),
                _ => {
                    each(call, words, row, |usage, word| NORMAL.sample(usage, word))?;
                    let key = self.is_solid.then(|| call.usage.extra(words[0], Purpose::Second, 0));
                    shrink(row, key.map_or(0.0, |key| EXPONENTIAL.sample(&mut call.usage, key)));
                }
            }
        }
        Ok(())
    }
}

impl Reals for SpherePlan {}

impl Describe for SpherePlan {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cube_root_is_within_its_bound() {
        for u in (0..1_000_000).map(|i| (-f64::from(i) * 53e-6).exp2()) {
            assert!((cube_root(u) / u.cbrt() - 1.0).abs() <= 3.0 * f64::EPSILON, "{u:e}");
        }
    }
}
