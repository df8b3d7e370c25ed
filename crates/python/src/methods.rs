//! Declaring the generator's sampling methods, and reading `method=`.

use lanefill::registry::LawSpec;
use lanefill::{BetaMethod, ExponentialMethod, NormalMethod};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::edition::Edition;
use crate::error::exception;

/// Declares methods that take a law's parameters, then `size`, and by keyword `dtype`, `out`, `threads` and
/// any options of their own. The body gets those four as a request.
///
/// A method with a default that is no literal spells out its signature, for `help` to show.
macro_rules! law_methods {
    ($(
        $(#[$($meta:tt)*])*
        fn $method:ident($request:ident $(, $name:ident: $type:ty $(= $default:expr)?)* $(; $option:ident)?) $body:block
    )*) => {
        #[pymethods]
        #[allow(clippy::too_many_arguments)]
        impl $crate::generator::GeneratorBase {$(
            $(#[$($meta)*])*
            #[pyo3(signature = ($($name $(= $default)?,)* size=None, *, dtype=None, out=None, threads=1 $(, $option=None)?))]
            fn $method<'py>(
                &self,
                py: Python<'py>,
                $($name: $type,)*
                size: Option<&Bound<'py, PyAny>>,
                dtype: Option<&Bound<'py, PyAny>>,
                out: Option<&Bound<'py, PyAny>>,
                #[pyo3(from_py_with = $crate::request::guarded)] threads: Option<isize>,
                $($option: Option<&str>,)?
            ) -> PyResult<Bound<'py, PyAny>> {
                let $request = $crate::request::Request::new(py, &self.0, [size, dtype, out], threads)?;
                $body
            }
        )*}
    };
}
pub(crate) use law_methods;

/// The method of a name. The registry forgives other spellings, and words the refusal.
fn choose<M: Copy>(law: &str, name: Option<&str>, methods: &[(&str, M)]) -> PyResult<Option<M>> {
    let Some(name) = name else { return Ok(None) };
    let find = |name: &str| methods.iter().find(|&&(own, _)| own == name).map(|&(_, method)| method);
    if let Some(method) = find(name) {
        return Ok(Some(method));
    }
    let mut spec: LawSpec = law.parse().map_err(exception)?;
    spec.set_method(name).map_err(exception)?;
    let refusal = || PyValueError::new_err(format!("the method {name} is only available in a law's text"));
    spec.method().and_then(|method| find(method.name())).map(Some).ok_or_else(refusal)
}

pub fn normal_method(name: Option<&str>) -> PyResult<Option<NormalMethod>> {
    use NormalMethod::*;
    let methods = [
        ("ziggurat", Ziggurat),
        ("box-muller", BoxMuller),
        ("polar", Polar),
        ("inverse-cdf", InverseCdf),
        ("ratio-of-uniforms", RatioOfUniforms),
        ("clt", Clt),
    ];
    choose("normal", name, &methods)
}

/// NumPy's names for the two methods work too.
pub fn exponential_method(name: Option<&str>) -> PyResult<Option<ExponentialMethod>> {
    use ExponentialMethod::*;
    let methods =
        [("ziggurat", Ziggurat), ("zig", Ziggurat), ("inverse-cdf", InverseCdf), ("inv", InverseCdf)];
    choose("exponential", name, &methods)
}

pub fn beta_method(name: Option<&str>) -> PyResult<Option<BetaMethod>> {
    choose(
        "beta(1, 1)",
        name,
        &[("gamma-ratio", BetaMethod::GammaRatio), ("rejection", BetaMethod::Rejection)],
    )
}

/// How a call samples a law that can have an alias table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tables {
    /// It builds none.
    Never,
    /// It builds them, because the caller has named that method.
    Asked,
    /// It builds them, because that is the default of edition 1.
    ByDefault,
}

impl Tables {
    pub fn of(method: Option<&str>, edition: Edition) -> PyResult<Self> {
        let named = choose("poisson(1)", method, &[("alias", Self::Asked), ("direct", Self::Never)])?;
        Ok(named.unwrap_or(if edition == Edition::First { Self::ByDefault } else { Self::Never }))
    }
}
