//! The results as an SVG chart of bars.

use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::report::{self, Group, Row, Setting, rounded};
use crate::figure::svg::{BLUE, GREY, GRID, HEADING, PALE_BLUE, PX, Ruler, font, page, stroke};
use crate::figure::{Axis, Scale};

/// The pixels of a line, of the bars' area, and of the x axis.
const LINE: i32 = 22;
const WIDTH: i32 = 620;
const FOOT: i32 = 46;

/// A line of the chart: a heading, or a bar with its nanoseconds a draw.
struct Line {
    label: String,
    bar: Option<(f64, RGBColor)>,
}

fn lines(group: &Group, varied: &[&Setting]) -> Vec<Line> {
    let (within, _) = report::settings(group.rows.iter());
    let between: Vec<&Setting> = varied
        .iter()
        .copied()
        .filter(|&setting| !within.iter().any(|&own| std::ptr::eq(own, setting)))
        .collect();
    let label = |name: Option<String>, settings: &[&Setting], row: &Row| {
        name.into_iter()
            .chain(settings.iter().map(|setting| (setting.phrase)(row)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let first = &group.rows[0];
    let mut lines = vec![Line { label: label(Some(first.law_label()), &between, first), bar: None }];
    for row in &group.rows {
        let name = if row.method.is_some() { row.method_label() } else { "lanefill".to_owned() };
        let name = if row.exact { name } else { name + " (inexact)" };
        let colour = if row.default { BLUE } else { PALE_BLUE };
        lines.push(Line { label: label(Some(name), &within, row), bar: Some((row.ns_per_draw, colour)) });
    }
    let rival = |ratio| Line { label: "rand_distr".to_owned(), bar: Some((ratio * first.ns_per_draw, GREY)) };
    lines.extend(first.vs_rand_distr.map(rival));
    lines
}

pub fn render(groups: &[Group]) -> Result<String> {
    let (varied, mut shared) = report::settings(report::rows(groups));
    let lines: Vec<Line> = groups.iter().flat_map(|group| lines(group, &varied)).collect();
    let speed = |nanoseconds: f64| 1e3 / nanoseconds;
    let fastest = lines.iter().filter_map(|line| line.bar).map(|(time, _)| speed(time)).fold(0.0, f64::max);
    let x = Axis::new("million draws a second", Scale::Linear, 0.0, 1.14 * fastest);
    // Line k is centred on -k.
    let y = Axis::new("", Scale::Linear, 0.3 - lines.len() as f64, 0.5);
    let margin = lines.iter().map(|line| 8 * line.label.chars().count() as i32).max().unwrap_or(0) + 30;
    let size = (margin + WIDTH, HEADING + LINE * lines.len() as i32 + FOOT + 12);
    shared.push("* marks a default method".to_owned());
    page(size, ["Speed of each method (longer is faster)", &shared.join(", ")], |area| {
        let mut chart = ChartBuilder::on(area)
            .margin_top(HEADING * PX)
            .x_label_area_size(FOOT * PX)
            .margin_left(margin * PX)
            .build_cartesian_2d(Ruler::new(&x, 8), Ruler::with_ticks(&y, Vec::new()))?;
        (chart.configure_mesh().x_desc(&x.name).label_style(font(12)).axis_desc_style(font(13)))
            .axis_style(stroke(GREY, 1.0))
            .bold_line_style(stroke(GRID, 1.0))
            .set_all_tick_mark_size(4 * PX)
            .draw()?;
        let (plot, left) = (chart.plotting_area(), Pos::new(HPos::Left, VPos::Center));
        for (index, Line { label, bar }) in lines.iter().enumerate() {
            let level = -(index as f64);
            let text = |x: f64, shift: i32, text: String, style: TextStyle<'static>| {
                EmptyElement::at((x, level)) + Text::new(text, (shift * PX, 0), style.pos(left))
            };
            let Some((time, colour)) = *bar else {
                let bold = TextStyle { font: font(13).font.style(FontStyle::Bold), ..font(13) };
                plot.draw(&text(0.0, 12 - margin, label.clone(), bold))?;
                continue;
            };
            plot.draw(&text(0.0, 24 - margin, label.clone(), font(12)))?;
            plot.draw(&Rectangle::new([(0.0, level - 0.36), (speed(time), level + 0.36)], colour.filled()))?;
            plot.draw(&text(speed(time), 6, format!("{} ns", rounded(time)), font(12)))?;
        }
        Ok(())
    })
}
