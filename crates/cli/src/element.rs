//! The type of a law's values.

use anyhow::{Result, bail};
use clap::ValueEnum;
use lanefill::ValueKind;

/// What `--dtype` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Dtype {
    F64,
    F32,
}

/// The type of a buffer of draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ElementType {
    F64,
    F32,
    I64,
    U64,
}

impl ElementType {
    /// The type for values of some kind. Only real ones have a choice.
    pub fn of(kind: ValueKind, dtype: Option<Dtype>) -> Self {
        match (kind, dtype) {
            (ValueKind::Integer, _) => Self::I64,
            (ValueKind::Bits, _) => Self::U64,
            (_, Some(Dtype::F32)) => Self::F32,
            _ => Self::F64,
        }
    }

    /// As [`of`](Self::of), but a `--dtype` that would have no effect is an error.
    pub fn strictly(law: &str, kind: ValueKind, dtype: Option<Dtype>) -> Result<Self> {
        let element = Self::of(kind, dtype);
        if dtype.is_some() && kind != ValueKind::Real {
            bail!("--dtype is for laws of real numbers, and {law} yields integers ({})", element.name());
        }
        Ok(element)
    }

    /// How the outside references should treat it.
    pub fn precision(self) -> lanefill_compare::Dtype {
        if self == Self::F32 { lanefill_compare::Dtype::F32 } else { lanefill_compare::Dtype::F64 }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::F64 => "f64",
            Self::F32 => "f32",
            Self::I64 => "i64",
            Self::U64 => "u64",
        }
    }
}

/// Evaluates an expression with a name standing for the Rust type of an [`ElementType`].
macro_rules! with_type {
    ($element:expr, $name:ident => $body:expr) => {
        $crate::element::with_type!(@cases $element, $name, $body, F64 f64, F32 f32, I64 i64, U64 u64)
    };
    (@cases $element:expr, $name:ident, $body:expr, $($case:ident $type:ty),*) => {
        match $element {
            $($crate::element::ElementType::$case => {
                type $name = $type;
                $body
            })*
        }
    };
}

pub(crate) use with_type;
