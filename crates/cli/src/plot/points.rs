//! Traces and scatter plots, which show each draw.

use anyhow::Result;

use super::window::{Quantiles, Reach};
use super::{axis_name, caption, draws};
use crate::figure::{Axis, Draws, Figure, Point, Scale};
use crate::options::Sampler;

/// An axis for some values. It covers them all, unless a few lie very far from the rest.
fn axis(sampler: &Sampler, name: String, values: impl Iterator<Item = f64>) -> Result<Axis> {
    let quantiles = Quantiles::of_draws(values)?;
    let is_whole = sampler.is_whole() || sampler.is_model() && quantiles.are_whole();
    Ok(quantiles.window(is_whole, Reach { tail: 0.0, fence: 8.0 }).axis(name))
}

/// One coordinate of the draws, in order. The line runs to the picture's edge for a draw beyond it.
pub fn trace(sampler: &Sampler, coordinate: usize, count: u64) -> Result<Figure> {
    let values = draws::collect(sampler, count, &[coordinate])?;
    let y = axis(sampler, axis_name(sampler, coordinate), values.iter().copied())?;
    let outside = values.iter().filter(|&&value| !y.contains(value)).count();
    Ok(Figure {
        title: sampler.title.clone(),
        caption: caption(sampler, count, outside as u64),
        x: Axis::new("draw", Scale::Whole, 0.0, (count - 1) as f64),
        y,
        draws: Draws::Line((0..).map(f64::from).zip(values).filter(|point| !point.1.is_nan()).collect()),
        truth: None,
    })
}

/// Two coordinates against each other. Given only one, it pairs each even draw with the next.
pub fn scatter(sampler: &Sampler, coordinates: &[usize], count: u64) -> Result<Figure> {
    let values = draws::collect(sampler, count, coordinates)?;
    let mut points: Vec<Point> = values.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect();
    let [x_name, y_name] = match *coordinates {
        [x, y] => [axis_name(sampler, x), axis_name(sampler, y)],
        _ => ["draw 2k", "draw 2k + 1"].map(str::to_owned),
    };
    let x = axis(sampler, x_name, points.iter().map(|point| point.0))?;
    let y = axis(sampler, y_name, points.iter().map(|point| point.1))?;
    points.retain(|point| x.contains(point.0) && y.contains(point.1));
    let caption = caption(sampler, count, (values.len() / 2 - points.len()) as u64);
    Ok(Figure { title: sampler.title.clone(), caption, x, y, draws: Draws::Dots(points), truth: None })
}
