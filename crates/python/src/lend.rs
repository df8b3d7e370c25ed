//! Lending the generator's native methods to a class that has another native base.
//!
//! A class cannot have two, and a wrapper in Python would double the time of a short call. So the class gets a true
//! method descriptor for each name, whose function swaps the instance for its `_core` and goes on to the original.

use std::ffi::CString;
use std::sync::OnceLock;

use pyo3::exceptions::PyTypeError;
use pyo3::ffi::{self, Py_ssize_t, PyCFunctionFastWithKeywords, PyObject};
use pyo3::prelude::*;
use pyo3::types::PyType;
use pyo3::{Borrowed, intern};

use crate::generator::GeneratorBase;

/// The most methods.
const MOST: usize = 64;

static ORIGINALS: [OnceLock<PyCFunctionFastWithKeywords>; MOST] = [const { OnceLock::new() }; MOST];

/// Method number `HIGH * 8 + LOW`. A method's function has no other way to know which it is.
unsafe extern "C" fn forward<const HIGH: usize, const LOW: usize>(
    this: *mut PyObject,
    arguments: *const *mut PyObject,
    count: Py_ssize_t,
    names: *mut PyObject,
) -> *mut PyObject {
    // SAFETY: Python calls a method while attached, with a live instance. The original gets an instance of its own
    // class, and the arguments as they came.
    unsafe {
        let py = Python::assume_attached();
        let core = Borrowed::from_ptr(py, this).getattr(intern!(py, "_core"));
        match (core.and_then(|core| Ok(core.cast_into::<GeneratorBase>()?)), ORIGINALS[HIGH * 8 + LOW].get())
        {
            (Ok(core), Some(original)) => original(core.as_ptr(), arguments, count, names),
            (core, _) => {
                core.err().unwrap_or_else(|| PyTypeError::new_err("the method is missing")).restore(py);
                std::ptr::null_mut()
            }
        }
    }
}

const fn eight<const H: usize>() -> [PyCFunctionFastWithKeywords; 8] {
    [
        forward::<H, 0>,
        forward::<H, 1>,
        forward::<H, 2>,
        forward::<H, 3>,
        forward::<H, 4>,
        forward::<H, 5>,
        forward::<H, 6>,
        forward::<H, 7>,
    ]
}

static FORWARDS: [[PyCFunctionFastWithKeywords; 8]; MOST / 8] = [
    eight::<0>(),
    eight::<1>(),
    eight::<2>(),
    eight::<3>(),
    eight::<4>(),
    eight::<5>(),
    eight::<6>(),
    eight::<7>(),
];

/// Gives a class the methods of a core that have these names. They must take arguments, and come in one order in
/// every call.
#[pyfunction]
pub fn lend_methods(
    borrower: &Bound<'_, PyType>,
    core: &Bound<'_, GeneratorBase>,
    names: Vec<String>,
) -> PyResult<()> {
    const FLAGS: i32 = ffi::METH_FASTCALL | ffi::METH_KEYWORDS;
    assert!(names.len() <= MOST, "there are more methods than functions to forward them");
    for ((name, slot), &function) in names.iter().zip(&ORIGINALS).zip(FORWARDS.as_flattened()) {
        let method = core.getattr(name)?;
        let signature: String = method.getattr("__text_signature__")?.extract()?;
        let doc = method.getattr("__doc__")?.extract::<Option<String>>()?.unwrap_or_default();
        let [name_text, doc] = [name.clone(), format!("{name}{signature}\n--\n\n{doc}")].map(CString::new);
        // SAFETY: the flags say what type the original's function has. The new definition lives for ever.
        let descriptor = unsafe {
            if ffi::PyCFunction_GetFlags(method.as_ptr()) != FLAGS {
                return Err(PyTypeError::new_err(format!("{name} cannot be lent")));
            }
            slot.get_or_init(|| {
                std::mem::transmute::<Option<ffi::PyCFunction>, PyCFunctionFastWithKeywords>(
                    ffi::PyCFunction_GetFunction(method.as_ptr()),
                )
            });
            let definition = Box::leak(Box::new(ffi::PyMethodDef {
                ml_name: name_text?.into_raw(),
                ml_meth: ffi::PyMethodDefPointer { PyCFunctionFastWithKeywords: function },
                ml_flags: FLAGS,
                ml_doc: doc?.into_raw(),
            }));
            Bound::from_owned_ptr_or_err(
                core.py(),
                ffi::PyDescr_NewMethod(borrower.as_type_ptr(), definition),
            )?
        };
        borrower.setattr(name, descriptor)?;
    }
    Ok(())
}
