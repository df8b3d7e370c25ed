"""Prints the polynomial coefficients of the vector maths as Rust source.

Each polynomial interpolates its function at Chebyshev nodes, in 50-digit arithmetic.
"""

from collections.abc import Callable
from typing import Any

import mpmath as mp

mp.mp.dps = 50
Real = Any  # mpmath has no type stubs


def fit(f: Callable[[Real], Real], low: Real, high: Real, terms: int) -> list[Real]:
    """Coefficients from the constant term up."""
    nodes = [mp.cospi(mp.mpf(2 * k + 1) / (2 * terms)) for k in range(terms)]
    xs = [(low + high) / mp.mpf(2) + (high - low) / mp.mpf(2) * t for t in nodes]
    matrix = mp.matrix([[x**k for k in range(terms)] for x in xs])
    return list(mp.lu_solve(matrix, mp.matrix([f(x) for x in xs])))


def literals(values: list[Real], bits: int) -> str:
    with mp.workprec(bits):
        return ", ".join(repr(float(+v)) for v in values)


def emit(name: str, doc: str, values: list[Real], bits: int) -> None:
    print(f"\n/// {doc}\npub const {name}: &[f64] = &[{literals(values, bits)}];")


def quantile(w: Real) -> Real:
    """|normal quantile| at the t < 1/2 for which -ln(4t(1 - t)) = w."""
    t = mp.exp(-w) / (2 * (1 + mp.sqrt(-mp.expm1(-w))))
    return mp.findroot(lambda z: mp.log(mp.ncdf(-z) / t), mp.sqrt(2 * w))


def quantile_tail(bits: int, pieces: list[tuple[float, float, int]]) -> None:
    width = 64 if bits == 53 else 32
    print(
        "\n/// Pieces of the quantile's tail in s = sqrt(w): (first s, centre, coefficients in s - centre)."
    )
    print(f"pub const QUANTILE_TAIL_{width}: &[(f64, f64, &[f64])] = &[")
    for low, high, terms in pieces:
        centre = (low + high) / 2
        values = fit(lambda d, c=centre: quantile((c + d) ** 2), low - centre, high - centre, terms)  # type: ignore[misc]
        print(f"    ({low}, {centre}, &[{literals(values, bits)}]),")
    print("];")


def atanh_rest(z: Real) -> Real:
    return (2 * mp.atanh(mp.sqrt(z)) / mp.sqrt(z) - 2) / z


def sin_rest(z: Real) -> Real:
    return (mp.sinpi(mp.sqrt(z) / 2) / mp.sqrt(z) - mp.pi / 2) / z


def cos_rest(z: Real) -> Real:
    return (mp.cospi(mp.sqrt(z) / 2) - 1) / z


def exp_rest(r: Real) -> Real:
    return mp.hyp1f1(1, 3, r) / 2


def quantile_centre(d: Real) -> Real:
    w = d + mp.mpf("3.125")
    return quantile(w) / mp.sqrt(-mp.expm1(-w))


def stirling_error(x: Real) -> Real:
    return mp.loggamma(x) - (x - mp.mpf("0.5")) * mp.log(x) + x - mp.log(2 * mp.pi) / 2


def emit_parts(name: str, doc: str, value: Real, count: int) -> None:
    """Prints a number as a sum of doubles, each the nearest to what those before it leave."""
    parts: list[Real] = []
    for _ in range(count):
        parts.append(mp.mpf(float(value - sum(parts))))
    print(f"\n/// {doc}\npub const {name}: [f64; {count}] = [{literals(parts, 53)}];")


def of_square(f: Callable[[Real], Real]) -> Callable[[Real], Real]:
    """The same function, of the square of its argument."""
    return lambda z: f(mp.sqrt(z))


def erfc_tail(t: Real) -> Real:
    x = 4 * (1 + t) / (1 - t)
    return (1 + 2 * x) * mp.exp(x * x) * mp.erfc(x) - 1


def special_functions() -> None:
    """Prints what the functions of `math::special` need."""
    emit_parts("LN_2_PARTS", "ln 2.", mp.log(2), 2)
    emit_parts("LOG2_E_PARTS", "1/ln 2.", 1 / mp.log(2), 2)
    emit_parts("LOG10_E_PARTS", "1/ln 10.", 1 / mp.log(10), 2)
    emit_parts("TWO_THIRDS_PARTS", "2/3.", mp.mpf(2) / 3, 2)
    emit_parts("HALF_PI_PARTS", "pi/2.", mp.pi / 2, 3)
    emit_parts("LN_GAMMA_SLOPE_PARTS", "The slope of ln Gamma at 2.", 1 - mp.euler, 2)
    emit_parts("LN_ROOT_2_PI_PARTS", "ln(2 pi)/2.", mp.log(2 * mp.pi) / 2, 2)

    values = fit(lambda z: (atanh_rest(z) - mp.mpf(2) / 3) / z, 0, (3 - 2 * mp.sqrt(2)) ** 2, 8)
    emit("PRECISE_LN", "(2 atanh(s) - 2s - 2s^3/3)/s^5 in z = s^2.", values, 53)
    values = fit(lambda r: mp.hyp1f1(1, 4, r) / 6, -0.347, 0.347, 10)
    emit("PRECISE_EXP", "(exp(r) - 1 - r - r^2/2)/r^3.", values, 53)
    values = fit(of_square(lambda r: (mp.sin(r) - r) / r**3), 0, 0.617, 7)
    emit("SIN_RADIANS", "(sin(r) - r)/r^3 in z = r^2.", values, 53)
    values = fit(of_square(lambda r: (mp.cos(r) - 1 + r**2 / 2) / r**4), 0, 0.617, 6)
    emit("COS_RADIANS", "(cos(r) - 1 + r^2/2)/r^4 in z = r^2.", values, 53)
    values = fit(of_square(lambda t: (mp.atan(t) - t) / t**3), 0, 0.25, 13)
    emit("ATAN", "(atan(t) - t)/t^3 in z = t^2.", values, 53)
    values = fit(of_square(lambda x: mp.erf(x) / x - 1), 0, 0.5625, 11)
    emit("ERF", "erf(x)/x - 1 in z = x^2.", values, 53)
    values = fit(erfc_tail, -0.685, 0.745, 22)
    emit("ERFC", "(1 + 2x) exp(x^2) erfc(x) - 1 in t = (x - 4)/(x + 4).", values, 53)
    values = fit(lambda w: (mp.loggamma(2 + w) / w - (1 - mp.euler)) / w, -0.5, 0.5, 18)
    emit("LN_GAMMA", "(ln Gamma(2 + w)/w less its value at 0)/w.", values, 53)
    values = fit(of_square(lambda r: stirling_error(1 / r) / r), 0, 1 / 4.5**2, 8)
    emit("STIRLING", "x times (ln Gamma(x) less Stirling's formula), in z = 1/x^2.", values, 53)


def main() -> None:
    print("//! Generated by `cargo xtask tables`. Coefficients run from the constant term up.")
    root2 = mp.sqrt(2)
    emit("LN_64", "(2 atanh(s)/s - 2)/z in z = s^2.", fit(atanh_rest, 0, (3 - 2 * root2) ** 2, 7), 53)
    values = fit(lambda f: (mp.log1p(f) - f) / f**2, 1 / root2 - 1, root2 - 1, 9)
    emit("LN_32", "(ln(1 + f) - f)/f^2.", values, 24)
    values = fit(lambda r: mp.log(2) * mp.hyp1f1(1, 2, r * mp.log(2)), -0.5, 0.5, 11)
    emit("EXP2_64", "2^r.", [mp.mpf(1), *values], 53)
    reach = mp.log(2) / 2 * mp.mpf("1.001")
    for width, bits, exp_terms, sin_terms, cos_terms, quantile_terms in (
        (64, 53, 10, 6, 7, 26),
        (32, 24, 5, 3, 4, 12),
    ):
        emit(
            f"EXP_{width}", "exp(r).", [mp.mpf(1), mp.mpf(1), *fit(exp_rest, -reach, reach, exp_terms)], bits
        )
        emit(f"SIN_{width}", "(sin(pi r/2)/r - pi/2)/z in z = r^2.", fit(sin_rest, 0, 0.25, sin_terms), bits)
        emit(f"COS_{width}", "cos(pi r/2) in z = r^2.", [mp.mpf(1), *fit(cos_rest, 0, 0.25, cos_terms)], bits)
        values = fit(quantile_centre, -3.125, 3.125, quantile_terms)
        emit(f"QUANTILE_{width}", "|quantile(t)|/(1 - 2t) in w - 3.125, w = -ln(4t(1 - t)).", values, bits)
    quantile_tail(53, [(2.5, 4.0, 21), (4.0, 7.0, 21), (7.0, 13.0, 22), (13.0, 27.5, 23)])
    quantile_tail(24, [(2.5, 4.5, 9), (4.5, 10.5, 9)])
    values = [mp.mpf(0), *(stirling_error(x) for x in range(1, 16))]
    print("\n/// ln Gamma(x) less Stirling's formula, at x = 1 to 15.")
    print(f"pub const STIRLING_ERROR: [f64; 16] = [{literals(values, 53)}];")
    special_functions()


if __name__ == "__main__":
    main()
