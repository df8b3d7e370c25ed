//! Pictures, described once and drawn in the terminal or as SVG.

mod axis;
pub mod svg;
pub mod terminal;

pub use axis::{Axis, Scale};

/// An x and a y, in the units of the axes.
pub type Point = (f64, f64);

/// A picture with two axes.
pub struct Figure {
    pub title: String,
    /// A line under the title, on how the picture was made.
    pub caption: String,
    pub x: Axis,
    pub y: Axis,
    pub draws: Draws,
    /// What the law says that the draws should look like.
    pub truth: Option<Truth>,
}

/// How the draws are shown.
pub enum Draws {
    /// Bars that touch.
    Bars(Vec<Bar>),
    /// Bars of equal width, each drawn a little narrower to stand apart.
    SpacedBars(Vec<Bar>),
    Line(Vec<Point>),
    Dots(Vec<Point>),
}

pub struct Bar {
    pub left: f64,
    pub right: f64,
    pub height: f64,
}

pub enum Truth {
    Density(Vec<Point>),
    /// A point for each bar.
    Pmf(Vec<Point>),
}

impl Truth {
    fn name(&self) -> &'static str {
        match self {
            Self::Density(_) => "true density",
            Self::Pmf(_) => "true probability",
        }
    }
}
