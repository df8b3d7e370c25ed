//! The law's handle.

use std::ffi::{CString, c_char};

use lanefill::registry::LawSpec;
use lanefill::{AnyLaw, Error, PointLaw, QuantileTable, Tabulate, ValueKind};
use lanefill_core_scalar::base::kept::Kept;
use lanefill_core_scalar::law::public::Planned;
use lanefill_core_scalar::quantile::Describe;

use crate::narrow;
use crate::pointer::{create, destroy, shared, store, string};
use crate::status::{Failure, Status, guard};

/// A law with its parameters, checked and ready to sample. It never changes.
pub struct LawHandle {
    pub(crate) law: AnyLaw,
    table: Kept<Result<QuantileTable, Error>>,
    for_points: Kept<Result<PointLaw, Error>>,
    reach: Kept<Option<f64>>,
    columns: Kept<Vec<CString>>,
}

impl LawHandle {
    /// Requires that an integer law's counts fit in 32 bits.
    pub(crate) fn check_narrow(&self) -> Result<(), Failure> {
        let fits = || narrow::fits(*self.reach.get_or_make(|| self.law.plan().count_reach()));
        if self.law.kind() != ValueKind::Integer || fits() { Ok(()) } else { Err(narrow::may_not_fit()) }
    }

    /// The names of a model's columns. Any other law has none.
    fn columns(&self) -> &[CString] {
        let c_string = |name: &String| CString::new(name.replace('\0', " ")).unwrap_or_default();
        self.columns.get_or_make(|| self.law.columns().iter().flatten().map(c_string).collect())
    }

    pub(crate) fn has_table(&self) -> bool {
        self.table.get().is_some()
    }

    /// Its table, which is built when it is first needed.
    pub(crate) fn table(&self) -> Result<&QuantileTable, Error> {
        self.table.get_or_make(|| self.law.table()).as_ref().map_err(Error::clone)
    }

    pub(crate) fn is_ready_for_points(&self) -> bool {
        matches!(self.for_points.get(), Some(Ok(_)))
    }

    /// Its form for points, likewise.
    pub(crate) fn for_points(&self) -> Result<&PointLaw, Error> {
        self.for_points.get_or_make(|| PointLaw::new(&self.law)).as_ref().map_err(Error::clone)
    }
}

/// What a law's values are.
#[repr(C)]
#[allow(clippy::enum_variant_names)]
pub enum Kind {
    /// Real numbers: it fills f64 and f32.
    LanefillKindReal = 0,
    /// Whole numbers: it fills i64, and f64 with the same numbers.
    LanefillKindInteger = 1,
    /// The stream's words: it fills u64, and f64 with the same numbers rounded.
    LanefillKindBits = 2,
}

/// Makes a law from its text, such as "gamma(2.5)" or "normal(mean=1, sd=2, method=polar)".
/// A text such as "discrete(weights=@table.csv)" or "model(@epidemic.py, beta=0.3)" reads that file, so refuse `@` in
/// text that you do not trust.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_law_new(text: *const c_char, out: *mut *mut LawHandle) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        create(out, || {
            let text = string(text, "text", Status::LanefillErrorText)?;
            let law = LawSpec::parse_with_files(text)?.build()?;
            Ok(LawHandle {
                law,
                table: Kept::new(),
                for_points: Kept::new(),
                reach: Kept::new(),
                columns: Kept::new(),
            })
        })
    }
}

/// Frees a law. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_law_free(law: *mut LawHandle) {
    // SAFETY: the header's contract.
    unsafe { destroy(law) }
}

/// Tells what the values are, and so which element types the law fills.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_law_kind(law: *const LawHandle, kind: *mut Kind) -> Status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        let own = match shared(law, "law")?.law.kind() {
            ValueKind::Real => Kind::LanefillKindReal,
            ValueKind::Integer => Kind::LanefillKindInteger,
            ValueKind::Bits => Kind::LanefillKindBits,
            other => {
                return Err(Failure(Status::LanefillErrorInternal, format!("C has no name for {other:?}")));
            }
        };
        store(kind, "kind", own)
    })
}

/// Tells the number of values in a draw: 1, or the length of a law of rows' rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_law_dim(law: *const LawHandle, dim: *mut usize) -> Status {
    // SAFETY: the header's contract.
    guard(|| unsafe { store(dim, "dim", shared(law, "law")?.law.dim()) })
}

/// Tells the name of the value at an index of a model's row, such as "size" or "path[3]". It is in UTF-8, and lasts as
/// long as the law. For any other law it is "". The index must be below `lanefill_law_dim`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_law_column(
    law: *const LawHandle,
    index: usize,
    name: *mut *const c_char,
) -> Status {
    guard(|| {
        // SAFETY: the header's contract.
        let handle = unsafe { shared(law, "law")? };
        let dim = handle.law.dim();
        if index >= dim {
            return Err(Failure(
                Status::LanefillErrorLength,
                format!("there is no such column: the law has {dim}"),
            ));
        }
        let own = handle.columns().get(index).map_or(c"", CString::as_c_str);
        // SAFETY: the header's contract.
        unsafe { store(name, "name", own.as_ptr()) }
    })
}
