//! Finding the masked entries that `numpy.asarray` would turn into ordinary values.

use numpy::PyUntypedArray;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PySequence};

use crate::exit::guard_thread;

/// Whether an array has a masked entry, or any array does in sequences that are nested up to `depth` deep.
#[pyfunction]
pub fn has_masked(object: &Bound<'_, PyAny>, depth: usize) -> PyResult<bool> {
    guard_thread();
    search(object, depth)
}

fn search(object: &Bound<'_, PyAny>, depth: usize) -> PyResult<bool> {
    if object.is_exact_instance_of::<PyFloat>()
        || object.is_exact_instance_of::<PyInt>()
        || object.is_exact_instance_of::<PyUntypedArray>()
    {
        return Ok(false);
    }
    let py = object.py();
    if object.is_instance_of::<PyUntypedArray>() {
        // This is what `numpy.ma.getmask` reads. Counting also works on the mask of a structured array.
        let Some(mask) = object.getattr_opt(intern!(py, "_mask"))? else { return Ok(false) };
        return py.import("numpy")?.call_method1("count_nonzero", (mask,))?.is_truthy();
    }
    if depth > 0 && is_nested(object) {
        for item in object.try_iter()? {
            if search(&item?, depth - 1)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Whether NumPy makes an array of this by reading its items, and not its memory.
fn is_nested(object: &Bound<'_, PyAny>) -> bool {
    // SAFETY: the pointer is that of a live object.
    let has_buffer = unsafe { pyo3::ffi::PyObject_CheckBuffer(object.as_ptr()) } != 0;
    !has_buffer && object.is_instance_of::<PySequence>()
}
