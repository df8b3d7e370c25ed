//! Figures as SVG, and the look that every chart shares.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::prelude::*;

use super::{Axis, Bar, Draws, Figure, Truth};

pub const BLUE: RGBColor = RGBColor(0x3b, 0x75, 0xaf);
pub const PALE_BLUE: RGBColor = RGBColor(0x9d, 0xc1, 0xe4);
pub const GREY: RGBColor = RGBColor(0x99, 0x9f, 0xa6);
pub const INK: RGBColor = RGBColor(0x24, 0x29, 0x2f);
pub const GRID: RGBColor = RGBColor(0xe8, 0xea, 0xed);
const RED: RGBColor = RGBColor(0xc8, 0x37, 0x2d);

/// plotters rounds to whole units, which makes curves jagged. So a pixel is this many of its units.
pub const PX: i32 = 8;
/// The pixels above a chart, for its title and caption.
pub const HEADING: i32 = 68;

/// Text that is some pixels high.
pub fn font(pixels: i32) -> TextStyle<'static> {
    // plotters' sizes are line heights, 1.24 times the font's.
    ("sans-serif", f64::from(pixels * PX) * 1.24).into_font().color(&INK)
}

/// A line that is some pixels wide.
pub fn stroke(colour: RGBColor, pixels: f64) -> ShapeStyle {
    colour.stroke_width((pixels * f64::from(PX)) as u32)
}

/// A page of some pixels, with a title and a caption in its top [`HEADING`], and what `draw` adds.
pub fn page(
    (width, height): (i32, i32),
    [title, caption]: [&str; 2],
    draw: impl FnOnce(&DrawingArea<SVGBackend<'_>, Shift>) -> Result<()>,
) -> Result<String> {
    let (mut svg, units) = (String::new(), ((width * PX) as u32, (height * PX) as u32));
    {
        let root = SVGBackend::with_string(&mut svg, units).into_drawing_area();
        root.fill(&WHITE)?;
        root.draw_text(title, &font(17), (20 * PX, 16 * PX))?;
        root.draw_text(caption, &font(12), (20 * PX, 41 * PX))?;
        draw(&root.margin(0, 8 * PX, 8 * PX, 28 * PX))?;
        root.present()?;
    }
    let size = |width, height| format!(r#"width="{width}" height="{height}""#);
    let svg = svg.replacen(&size(width * PX, height * PX), &size(width, height), 1);
    // Smoothing would leave hairlines between bars that touch.
    Ok(svg.replace("<rect ", r#"<rect shape-rendering="crispEdges" "#))
}

/// An axis with its ticks chosen, as plotters needs it.
pub struct Ruler {
    axis: Axis,
    ticks: Vec<(f64, String)>,
}

impl Ruler {
    /// One with about `most` ticks, or fewer if their labels are long.
    pub fn new(axis: &Axis, most: usize) -> Self {
        let ruler = Self::with_ticks(axis, axis.ticks(most));
        if ruler.label_width() > 80 { Self::with_ticks(axis, axis.ticks(most / 2)) } else { ruler }
    }

    pub fn with_ticks(axis: &Axis, ticks: Vec<(f64, String)>) -> Self {
        Self { axis: axis.clone(), ticks }
    }

    /// The pixels that the longest label needs.
    pub fn label_width(&self) -> i32 {
        self.ticks.iter().map(|(_, label)| 15 * label.len() as i32 / 2).max().unwrap_or(0)
    }
}

impl Ranged for Ruler {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (f64::from(to - from) * self.axis.share(*value)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let is_minor = hint.weight().allow_light_points();
        self.ticks.iter().filter(|_| !is_minor).map(|&(value, _)| value).collect()
    }

    fn range(&self) -> Range<f64> {
        self.axis.low()..self.axis.high()
    }
}

impl ValueFormatter<f64> for Ruler {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|(tick, _)| tick == value).map_or_else(String::new, |(_, label)| label.clone())
    }
}

pub fn render(figure: &Figure) -> Result<String> {
    let size = if matches!(figure.draws, Draws::Dots(_)) { (680, 700) } else { (800, 460) };
    page(size, [&figure.title, &figure.caption], |area| {
        let (x, y) = (Ruler::new(&figure.x, 10), Ruler::new(&figure.y, 8));
        let mut chart = ChartBuilder::on(area)
            .margin_top(HEADING * PX)
            .x_label_area_size(46 * PX)
            .y_label_area_size((y.label_width() + 40) * PX)
            .build_cartesian_2d(x, y)?;
        (chart.configure_mesh().x_desc(&figure.x.name).y_desc(&figure.y.name))
            .label_style(font(12))
            .axis_desc_style(font(13))
            .axis_style(stroke(GREY, 1.0))
            .bold_line_style(stroke(GRID, 1.0))
            .set_all_tick_mark_size(4 * PX)
            .draw()?;
        let rectangle = |bar: &Bar, inset: f64| {
            let gap = inset * bar.right - inset * bar.left;
            let corners = [(bar.left + gap, figure.y.low()), (bar.right - gap, bar.height)];
            (bar.height > 0.0).then(|| Rectangle::new(corners, PALE_BLUE.filled()))
        };
        match &figure.draws {
            Draws::Bars(bars) => chart.draw_series(bars.iter().filter_map(|bar| rectangle(bar, 0.0))),
            Draws::SpacedBars(bars) => chart.draw_series(bars.iter().filter_map(|bar| rectangle(bar, 0.1))),
            Draws::Line(points) => chart.draw_series([PathElement::new(points.clone(), stroke(BLUE, 1.0))]),
            Draws::Dots(points) => {
                let style = BLUE.mix((2000.0 / points.len() as f64).clamp(0.08, 0.7)).filled();
                chart.draw_series(points.iter().map(|&point| Circle::new(point, 7 * PX / 4, style)))
            }
        }?;
        let Some(truth) = &figure.truth else { return Ok(()) };
        // The key is above the chart, where it can cover nothing.
        let right = area.dim_in_pixel().0 as i32;
        let at = |from_right: i32, up: i32| (right - from_right * PX, (HEADING - up) * PX);
        match truth {
            Truth::Density(points) => {
                chart.draw_series([PathElement::new(points.clone(), stroke(RED, 1.75))])?;
                area.draw(&PathElement::new([at(118, 21), at(102, 21)], stroke(RED, 1.75)))?;
            }
            Truth::Pmf(points) => {
                let shown = points.iter().filter(|point| point.1 > figure.y.low());
                chart.draw_series(shown.map(|&point| Circle::new(point, 3 * PX, RED.filled())))?;
                area.draw(&Circle::new(at(106, 21), 3 * PX, RED.filled()))?;
            }
        }
        area.draw(&Rectangle::new([at(188, 26), at(174, 16)], PALE_BLUE.filled()))?;
        area.draw_text("draws", &font(12), at(168, 27))?;
        Ok(area.draw_text(truth.name(), &font(12), at(96, 27))?)
    })
}
