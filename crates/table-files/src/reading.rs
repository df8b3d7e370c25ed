//! One parameter as a file gives it: its numbers, and the labels of its items.

use std::io::Read;

use lanefill_core_scalar::Error;
use lanefill_core_scalar::base::text::excerpt;

use crate::decoding::DecodedText;
use crate::grid::Grid;
use crate::labels::{self, Labels};
use crate::layout::Layout;
use crate::{Form, Numbers, decimal, matching, refusal_at, select, separator};

pub struct Reading {
    pub numbers: Numbers,
    /// Each set labels a list's entries, or a matrix's rows.
    pub labels: Vec<Labels>,
    /// The labels of a matrix's columns, where those need not be the items.
    headings: Vec<Labels>,
    /// Whether the columns are the items too, and move with the rows.
    is_square: bool,
}

impl Reading {
    /// Reads a parameter, with a square matrix's columns in the order of its rows. A list's labels take
    /// memory, and are kept only if it `has_peers`.
    pub fn new(input: &mut dyn Read, name: &str, form: Form, has_peers: bool) -> Result<Self, Error> {
        let is_matrix = matches!(form, Form::Rows | Form::Square);
        let decoded = DecodedText::open(input)?;
        let separator = separator::detect(decoded.sample(), name, is_matrix)?;
        let grid = Grid::read(decoded, separator)?;
        let layout = Layout::find(&grid, name)?;
        let block = if is_matrix {
            select::matrix(&layout, name, form == Form::Square)?
        } else {
            select::vector(&layout, name)?
        };

        let mut reals = Vec::new();
        let mut integers = (form == Form::Values).then(Vec::new);
        decimal::read(&grid, &block, |number| {
            reals.push(number.real);
            match (&mut integers, number.integer()) {
                (Some(integers), Some(whole)) => integers.push(whole),
                _ => integers = None,
            }
        })?;
        let (height, width) = (block.rows.len(), block.columns.len());
        let numbers = match integers {
            Some(integers) => Numbers::Integers(integers),
            None if is_matrix => Numbers::Matrix(reals.chunks(width).map(<[f64]>::to_vec).collect()),
            None => Numbers::Reals(reals),
        };

        let is_square = form == Form::Square && height == width;
        let mut reading = Self { numbers, labels: Vec::new(), headings: Vec::new(), is_square };
        if has_peers || is_square {
            let is_across = !is_matrix && width > 1;
            reading.labels = if is_across { labels::of_columns } else { labels::of_rows }(&layout, &block);
            if is_matrix && height == width {
                reading.headings = labels::of_columns(&layout, &block);
            }
        }
        if is_square {
            reading.match_columns()?;
        }
        Ok(reading)
    }

    /// Puts the columns in the order of the rows, after which the labels of either stand for both.
    fn match_columns(&mut self) -> Result<(), Error> {
        if let Some(order) = matching::order(&self.labels, &self.headings, "the rows")? {
            self.reorder_columns(&order);
            self.headings.iter_mut().for_each(|labels| *labels = labels.reordered(&order));
        }
        self.labels.append(&mut self.headings);
        Ok(())
    }

    /// Puts the items in the order that they have in `model`, the labels of the parameters `whose`.
    pub fn follow(&mut self, model: &[Labels], whose: &str) -> Result<(), Error> {
        let Some(order) = matching::order(model, &self.labels, whose)? else {
            return self.check_headings(model, whose);
        };
        match &mut self.numbers {
            Numbers::Reals(list) => reorder(list, &order),
            Numbers::Integers(list) => reorder(list, &order),
            Numbers::Matrix(rows) => reorder(rows, &order),
        }
        if self.is_square {
            self.reorder_columns(&order);
        }
        self.labels.iter_mut().for_each(|labels| *labels = labels.reordered(&order));
        Ok(())
    }

    /// Refuses a factor whose columns alone are named after the items, in another order. Its rows may have
    /// either order.
    fn check_headings(&self, model: &[Labels], whose: &str) -> Result<(), Error> {
        let Some(headings) = self.headings.first().filter(|labels| labels.role == labels::Role::Names) else {
            return Ok(());
        };
        if matching::share_names(model, &self.labels) {
            return Ok(());
        }
        let order = matching::order(model, &self.headings[..1], whose)?.unwrap_or_default();
        let Some(column) = (0..order.len()).find(|&column| order[column] != column) else { return Ok(()) };
        let label = excerpt(headings.get(column));
        let problem = format_args!(
            "the label `{label}` has another place in {whose}, but heads a column, and only the rows of this \
             matrix are matched; label the rows"
        );
        Err(refusal_at(headings.line(column), problem))
    }

    fn reorder_columns(&mut self, order: &[usize]) {
        if let Numbers::Matrix(rows) = &mut self.numbers {
            rows.iter_mut().for_each(|row| reorder(row, order));
        }
    }
}

fn reorder<T: Default>(items: &mut Vec<T>, order: &[usize]) {
    *items = order.iter().map(|&item| std::mem::take(&mut items[item])).collect();
}
