//! Points inside the unit ball. The formulas are beside the sphere's.

use super::check_dim;
use super::prelude::*;
use super::sphere::{Sphere, SpherePlan};

law! {
    /// The law with a constant density inside the unit ball: a row of `dim` coordinates a draw. Fills `f64` and
    /// `f32`.
    ///
    /// Up to three dimensions, the method is a direction and a radius. Past them it is from Barthe, Guédon,
    /// Mendelson and Naor, "A probabilistic approach to the geometry of the ℓp ball" (2005).
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let law = Ball::new(3)?;
    /// Generator::new(1).fill(&law, &mut vec![0_f64; 100 * law.dim()])?;
    /// # Ok::<(), lanefill::Error>(())
    /// ```
    #[derive(Copy)]
    Ball(SpherePlan) -> f64, Fallible
}

impl Ball {
    /// # Errors
    /// Unless 1 ≤ `dim` ≤ 2^24.
    pub fn new(dim: usize) -> Result<Self, Error> {
        Ok(Self(SpherePlan { dim: check_dim("dim", dim)?, is_solid: true }))
    }

    /// The number of values in a row.
    pub fn dim(&self) -> usize {
        self.0.dim
    }
}

impl Named for Ball {
    const ENTRY: &Entry = &Entry {
        example: "ball(3)",
        summary: "uniform inside the unit sphere",
        algorithm: "a direction and a radius, or normals and an exponential",
        ..*Sphere::ENTRY
    };

    fn read(arguments: &dyn Arguments) -> Result<Self, Error> {
        Self::new(Sphere::read(arguments)?.dim())
    }
}
