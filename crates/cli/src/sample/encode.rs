//! The output formats.

use std::path::Path;

use anyhow::{Result, bail};
use bytemuck::Pod;
use clap::ValueEnum;
use lanefill::Element;

use crate::element::ElementType;
use crate::output::suffix;
use crate::points::PointSource;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A draw on each line, with spaces within a row
    Text,
    /// A draw on each line, with commas within a row; only a model's has a header
    Csv,
    /// The same with tabs
    Tsv,
    /// Little-endian values, row by row
    Raw,
    /// A NumPy array
    Npy,
}

impl Format {
    /// The format that a file's name stands for, given the length of a row. Refuses one that is not among these.
    pub fn of_path(path: &Path, dim: usize) -> Result<Self> {
        let suffix = suffix::of(path);
        match (suffix.as_str(), Self::from_str(&suffix, false), suffix::promise(&suffix)) {
            (_, Ok(format), _) => Ok(format),
            ("bin", ..) => Ok(Self::Raw),
            // One number on each line is JSON Lines already.
            ("jsonl" | "ndjson", ..) if dim == 1 => Ok(Self::Text),
            (.., None) => Ok(Self::Text),
            (.., Some(kind)) => bail!(
                "{} ends in .{suffix}, which stands for {kind} in a format that lanefill does not write; use \
                 .txt, .csv, .tsv, .raw or .npy, pipe to another program, or give --format to keep this name",
                path.display()
            ),
        }
    }

    /// What stands between the values of a row. A binary format has nothing.
    pub fn separator(self) -> Option<u8> {
        match self {
            Self::Text => Some(b' '),
            Self::Csv => Some(b','),
            Self::Tsv => Some(b'\t'),
            Self::Raw | Self::Npy => None,
        }
    }

    /// The line that names the columns, in a format that has one.
    pub fn header(self, names: &[String]) -> Result<Vec<u8>> {
        let mut line = Vec::new();
        if let (Self::Csv | Self::Tsv, Some(separator)) = (self, self.separator()) {
            csv::WriterBuilder::new().delimiter(separator).from_writer(&mut line).write_record(names)?;
        }
        Ok(line)
    }

    /// The most bytes that a value takes. The longest text is like `-2.2250738585072014e-308,`.
    pub fn max_width(self) -> usize {
        if self.separator().is_some() { 25 } else { 8 }
    }

    /// Appends some values, of which the first is in column `column` of rows that are `dim` long.
    pub fn encode<T: Value>(self, values: &[T], mut column: usize, dim: usize, out: &mut Vec<u8>) {
        let Some(separator) = self.separator() else {
            let start = out.len();
            out.extend_from_slice(bytemuck::cast_slice(values));
            if cfg!(target_endian = "big") {
                out[start..].chunks_mut(size_of::<T>()).for_each(<[u8]>::reverse);
            }
            return;
        };
        for value in values {
            value.push_text(out);
            column = if column + 1 == dim { 0 } else { column + 1 };
            out.push(if column == 0 { b'\n' } else { separator });
        }
    }
}

/// A value that can be written.
pub trait Value: Element + Pod {
    /// Appends the shortest decimal that reads back as this value.
    fn push_text(self, out: &mut Vec<u8>);

    /// [`PointSource::fill`].
    fn fill_points(points: &PointSource, first: u64, out: &mut [Self]) -> Result<(), lanefill::Error>;
}

macro_rules! values {
    ($($value:ty: $buffer:ty, $point:ty);*) => {$(
        impl Value for $value {
            #[inline]
            fn push_text(self, out: &mut Vec<u8>) {
                out.extend_from_slice(<$buffer>::new().format(self).as_bytes());
            }

            fn fill_points(points: &PointSource, first: u64, out: &mut [Self]) -> Result<(), lanefill::Error> {
                points.fill::<$point>(first, bytemuck::cast_slice_mut(out))
            }
        }
    )*};
}

values!(f64: zmij::Buffer, f64; f32: zmij::Buffer, f32; i64: itoa::Buffer, i64; u64: itoa::Buffer, i64);

/// The start of a version 1.0 `.npy` file of `count` values, or of `count` rows of some length.
pub fn npy_header(element: ElementType, count: u64, row: Option<usize>) -> Vec<u8> {
    const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
    /// The whole header: a multiple of 64 bytes, with room for the largest shape.
    const LEN: usize = 128;
    const REST: usize = LEN - MAGIC.len() - 2;
    let code = match element {
        ElementType::F64 => "f8",
        ElementType::F32 => "f4",
        ElementType::I64 => "i8",
        ElementType::U64 => "u8",
    };
    let shape = row.map_or_else(|| format!("({count},)"), |dim| format!("({count}, {dim})"));
    let fields = format!("{{'descr': '<{code}', 'fortran_order': False, 'shape': {shape}}}");
    [MAGIC, &(REST as u16).to_le_bytes(), format!("{fields:0$}\n", REST - 1).as_bytes()].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extreme_values_fit_their_width_and_read_back() {
        let values = [-f64::MIN_POSITIVE, f64::MIN, 5e-324, -0.0, f64::INFINITY, -1.234_567_890_123_456_7e-5];
        for value in values {
            let mut text = Vec::new();
            Format::Text.encode(&[value], 0, 1, &mut text);
            assert!(text.len() <= Format::Text.max_width(), "{value}");
            let back: f64 = str::from_utf8(&text).unwrap().trim_end().parse().unwrap();
            assert_eq!(back.to_bits(), value.to_bits());
        }
    }

    #[test]
    fn the_largest_shape_fits_the_npy_header() {
        assert_eq!(npy_header(ElementType::F64, u64::MAX, Some(usize::MAX)).len(), 128);
    }
}
