//! A path's variables. A block of paths stores each variable as a *line*: an array with one value for each path.

use super::BLOCK;
use crate::Element;

/// A path's state, or its result: an `f64`, an `f32`, or an array of either. Sealed.
pub trait State: Copy + Send + Sync {
    /// One `X` for each variable: an `X`, or an array of them.
    type Each<X: Send>: Send;

    #[doc(hidden)]
    type Number: Element + Into<f64>;

    #[doc(hidden)]
    const LEN: usize;

    #[doc(hidden)]
    fn get(lines: &[[Self::Number; BLOCK]], path: usize) -> Self;

    #[doc(hidden)]
    fn put(self, lines: &mut [[Self::Number; BLOCK]], path: usize);

    #[doc(hidden)]
    fn each<X: Send>(make: impl FnMut(usize) -> X) -> Self::Each<X>;

    #[doc(hidden)]
    fn parts<X: Send>(each: &Self::Each<X>) -> &[X];
}

/// The type of one variable of a state: `f64` or `f32`.
pub trait Variable: Element + Into<f64> + Sync {}

impl Variable for f64 {}
impl Variable for f32 {}

impl<T: Variable> State for T {
    type Each<X: Send> = X;
    type Number = Self;
    const LEN: usize = 1;

    #[inline(always)]
    fn get(lines: &[[Self; BLOCK]], path: usize) -> Self {
        lines[0][path]
    }

    #[inline(always)]
    fn put(self, lines: &mut [[Self; BLOCK]], path: usize) {
        lines[0][path] = self;
    }

    fn each<X: Send>(mut make: impl FnMut(usize) -> X) -> X {
        make(0)
    }

    fn parts<X: Send>(each: &X) -> &[X] {
        std::slice::from_ref(each)
    }
}

impl<T: Variable, const N: usize> State for [T; N] {
    type Each<X: Send> = [X; N];
    type Number = T;
    const LEN: usize = N;

    #[inline(always)]
    fn get(lines: &[[T; BLOCK]], path: usize) -> Self {
        let mut state = [T::default(); N];
        for k in 0..N {
            state[k] = lines[k][path];
        }
        state
    }

    #[inline(always)]
    fn put(self, lines: &mut [[T; BLOCK]], path: usize) {
        for k in 0..N {
            lines[k][path] = self[k];
        }
    }

    fn each<X: Send>(make: impl FnMut(usize) -> X) -> [X; N] {
        std::array::from_fn(make)
    }

    fn parts<X: Send>(each: &[X; N]) -> &[X] {
        each
    }
}

/// The first of `len` paths with a variable that is `bad`, and that variable's value.
#[inline(always)]
pub fn first_bad<T: Copy + Into<f64>>(
    lines: &[[T; BLOCK]],
    len: usize,
    bad: impl Fn(f64) -> bool,
) -> Option<(usize, f64)> {
    let mut any = false;
    for line in lines {
        for &x in &line[..len] {
            any |= bad(x.into());
        }
    }
    let in_path = |path: usize| lines.iter().map(|line| (path, line[path].into())).find(|&(_, x)| bad(x));
    if any { (0..len).find_map(in_path) } else { None }
}
