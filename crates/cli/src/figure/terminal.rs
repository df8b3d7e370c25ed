//! Figures in characters: blocks for bars, and Braille dots for lines and points.

use anstyle::{AnsiColor, Style};

use super::{Bar, Draws, Figure, Point, Truth};
use crate::output::STRONG;

const DRAWS: Style = AnsiColor::Blue.on_default();
const TRUTH: Style = AnsiColor::Red.on_default().bold();
const EIGHTHS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
/// The Braille character with no dots, and the bit of each dot, by row from the bottom and by column.
const BRAILLE: u32 = 0x2800;
const DOTS: [[u32; 2]; 4] = [[0x40, 0x80], [0x04, 0x20], [0x02, 0x10], [0x01, 0x08]];
/// The columns that are usually enough for the y axis and its labels.
const MARGIN: usize = 12;

/// The columns and rows inside the axes.
#[derive(Clone, Copy)]
pub struct Size {
    pub columns: usize,
    pub rows: usize,
}

impl Size {
    /// What fits standard output's terminal, or one of 80 by 24 if it has none.
    pub fn of_stdout() -> Self {
        let size = terminal_size::terminal_size_of(std::io::stdout());
        let (width, height) = size.map_or((80, 24), |(width, height)| (width.0.into(), height.0.into()));
        Self { columns: usize::clamp(width, 32, 120) - MARGIN, rows: usize::clamp(height, 14, 30) - 8 }
    }
}

struct Canvas<'a> {
    figure: &'a Figure,
    size: Size,
    /// By row from the bottom, then by column.
    cells: Vec<Vec<(char, Style)>>,
}

pub fn render(figure: &Figure, size: Size) -> String {
    let mut canvas = Canvas { figure, size, cells: vec![vec![(' ', Style::new()); size.columns]; size.rows] };
    match &figure.draws {
        Draws::Bars(bars) => bars.iter().for_each(|bar| canvas.bar(bar, false)),
        Draws::SpacedBars(bars) => bars.iter().for_each(|bar| canvas.bar(bar, true)),
        Draws::Line(points) => canvas.line(points, DRAWS),
        Draws::Dots(points) => points.iter().for_each(|&point| canvas.dot(canvas.place(point), DRAWS)),
    }
    let mut heading = figure.y.name.clone();
    if let Some(truth) = &figure.truth {
        match truth {
            Truth::Density(points) => canvas.line(points, TRUTH),
            Truth::Pmf(points) => points.iter().for_each(|&point| canvas.mark(point)),
        }
        let sign = if matches!(truth, Truth::Pmf(_)) { "●" } else { "⠒⠒" };
        heading += &format!("    {DRAWS}█{DRAWS:#} draws   {TRUTH}{sign}{TRUTH:#} {}", truth.name());
    }
    format!("{STRONG}{}{STRONG:#}\n{}\n\n{heading}\n{}", figure.title, figure.caption, canvas.framed())
}

/// Which of `count` equal parts a share falls in.
fn part(share: f64, count: usize) -> usize {
    ((share * count as f64) as usize).min(count - 1)
}

impl Canvas<'_> {
    fn place(&self, (x, y): Point) -> Point {
        (self.figure.x.share(x), self.figure.y.share(y))
    }

    fn bar(&mut self, bar: &Bar, is_spaced: bool) {
        let column = |x| self.figure.x.share(x) * self.size.columns as f64;
        let (mut left, mut right) = (column(bar.left), column(bar.right));
        if is_spaced && right - left >= 2.0 {
            // A whole number of columns is the same number wherever it starts.
            let width = (0.85 * (right - left)).min(right - left - 1.0).floor();
            left = (left.midpoint(right) - width / 2.0).round();
            right = left + width;
        }
        let first = (left.round() as usize).min(self.size.columns - 1);
        let end = (right.round() as usize).clamp(first + 1, self.size.columns);
        let eighths = (self.figure.y.share(bar.height) * (8 * self.size.rows) as f64).round() as usize;
        for (row, cells) in self.cells.iter_mut().enumerate().take(eighths.div_ceil(8)) {
            // Where bars share a column, the tallest shows.
            let block = EIGHTHS[(eighths - 8 * row).min(8)];
            cells[first..end].iter_mut().for_each(|cell| *cell = (cell.0.max(block), DRAWS));
        }
    }

    fn mark(&mut self, point: Point) {
        let (x, y) = self.place(point);
        if point.1 > self.figure.y.low() {
            self.cells[part(y, self.size.rows)][part(x, self.size.columns)] = ('●', TRUTH);
        }
    }

    fn dot(&mut self, (x, y): Point, style: Style) {
        let (column, row) = (part(x, 2 * self.size.columns), part(y, 4 * self.size.rows));
        let cell = &mut self.cells[row / 4][column / 2];
        let old = if cell.1 == style { u32::from(cell.0) } else { BRAILLE };
        *cell = (char::from_u32(old | DOTS[row % 4][column % 2]).unwrap_or(' '), style);
    }

    fn line(&mut self, points: &[Point], style: Style) {
        for (index, &point) in points.iter().enumerate() {
            let (from, to) = (self.place(points[index.saturating_sub(1)]), self.place(point));
            let (across, up) = (to.0 - from.0, to.1 - from.1);
            let dots =
                (across.abs() * 2.0 * self.size.columns as f64).max(up.abs() * 4.0 * self.size.rows as f64);
            for step in 0..=dots as usize {
                let back = step as f64 / dots.max(1.0);
                self.dot((to.0 - back * across, to.1 - back * up), style);
            }
        }
    }

    /// The cells, with the axes to their left and under them.
    fn framed(&self) -> String {
        let Self { figure: Figure { x, y, .. }, size, .. } = self;
        let mut labels = vec![String::new(); size.rows];
        for (value, label) in y.ticks(size.rows / 2) {
            labels[part(y.share(value), size.rows)] = label;
        }
        let margin = labels.iter().map(String::len).max().unwrap_or(0);
        let mut text = String::new();
        for (cells, label) in self.cells.iter().zip(&labels).rev() {
            text += &format!("{label:>margin$} {}", if label.is_empty() { '│' } else { '┤' });
            let used = cells.iter().rposition(|cell| cell.0 != ' ').map_or(0, |last| last + 1);
            for run in cells[..used].chunk_by(|a, b| a.1 == b.1) {
                let (style, signs) = (run[0].1, run.iter().map(|cell| cell.0).collect::<String>());
                text += &format!("{style}{signs}{style:#}");
            }
            text.push('\n');
        }
        let (mut rule, mut under) = (vec!['─'; size.columns], String::new());
        for (value, label) in x.ticks(size.columns / 7) {
            let column = part(x.share(value), size.columns);
            let start = (margin + 2 + column).saturating_sub(label.len() / 2);
            if under.is_empty() || start > under.len() {
                rule[column] = '┬';
                under = format!("{under:start$}{label}");
            }
        }
        let (rule, centre) = (String::from_iter(rule), margin + 2 + (size.columns + x.name.len()) / 2);
        text + &format!("{:margin$} └{rule}\n{under}\n{:>centre$}\n", "", x.name)
    }
}
