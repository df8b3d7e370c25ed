"""Tail probabilities in mpmath, from textbook formulas. A tail is P(X <= x), or P(X > x) if it is upper."""

from collections.abc import Callable
from functools import partial
from typing import Any

import mpmath as mp
from mpmath import exp, inf, log, mpf, pi, sqrt

mp.mp.dps = 60
Tail = Callable[[Any, bool], Any]
Formula = Callable[[Any], Any]


def closed(cdf: Formula, low: float = -inf, high: float = inf) -> Tail:
    def tail(x: Any, upper: bool) -> Any:
        with mp.workdps(120):
            p = mpf(x >= high) if x <= low or x >= high else cdf(x)
            return 1 - p if upper else p

    return tail


def integral(log_density: Formula, centre: Any, width: Any, low: Any = -inf, high: Any = inf) -> Tail:
    """By quadrature away from the centre. The density need not be normalised."""
    masses: list[Any] = []
    peak = log_density(centre)

    def beyond(x: Any, sign: int) -> Any:
        if abs(x - centre) > 2000 * width or not low < x < high or log_density(x) < peak - 150:
            return mpf(0)
        level, points = log_density(x), [x] + [x + sign * width * 2.0**k / 16 for k in range(14)]
        inside = [y for y in points if low < y < high and log_density(y) > level - 150]
        points = [*inside, min(max(points[min(len(inside), 14)], low), high)]
        with mp.workdps(45):
            area = mp.quad(
                lambda y: exp(log_density(y) - level), points, method="gauss-legendre", maxdegree=4
            )
        return abs(area) * exp(level - peak)

    def tail(x: Any, upper: bool) -> Any:
        if not masses:
            masses.append(beyond(centre, -1) + beyond(centre, 1))
        p = beyond(x, 1 if x > centre else -1) / masses[0]
        return p if (x > centre) == upper else 1 - p

    return tail


def normal(mean: Any = 0, sd: Any = 1) -> Tail:
    return lambda x, upper: mp.ncdf(max(min((mean - x if upper else x - mean) / sd, 1e6), -1e6))


def gamma(a: Any, scale: Any = 1) -> Tail:
    if a > 1000:
        return integral(lambda x: (a - 1) * log(x) - x / scale, mpf(a) * scale, sqrt(a) * scale, 0)

    def tail(x: Any, upper: bool) -> Any:
        y = min(max(x / scale, 0), 1e6)
        return mp.gammainc(a, *((y, inf) if upper else (0, y)), regularized=True)

    return tail


def beta(a: Any, b: Any) -> Tail:
    a, b = mpf(a), mpf(b)
    if min(a, b) > 10:
        mean = a / (a + b)
        return integral(
            lambda x: (a - 1) * log(x) + (b - 1) * log(1 - x), mean, sqrt(mean * (1 - mean) / (a + b)), 0, 1
        )

    def tail(x: Any, upper: bool) -> Any:
        x = min(max(x, 0), 1)
        near = mp.betainc(*((a, b, 0, x) if x < 0.5 else (b, a, 0, 1 - x)), regularized=True)
        return near if (x < 0.5) != upper else 1 - near

    return tail


def of(law: Tail, change: Formula, low: float = -inf) -> Tail:
    """The law of X, where a rising change of X has another law."""
    return lambda x, upper: mpf(upper) if x <= low else law(change(x), upper)


def ratio(a: Any, b: Any, odds: Formula) -> Tail:
    """The law of X, where a function of X is the odds of a beta."""

    def tail(x: Any, upper: bool) -> Any:
        y = odds(max(x, 0))
        return beta(a, b)(y / (1 + y), upper) if y < 1 else beta(b, a)(1 / (1 + y), not upper)

    return tail


def student(df: Any) -> Tail:
    size = ratio(0.5, mpf(df) / 2, lambda x: x * x / df)
    return lambda x, upper: size(abs(x), True) / 2 if (x > 0) == upper else 1 - size(abs(x), True) / 2


def mixture(weights: list[Any], laws: list[Tail]) -> Tail:
    return lambda x, upper: (
        sum(w * law(x, upper) for w, law in zip(weights, laws, strict=True)) / sum(weights)
    )


def noncentral(nc: Any, law: Callable[[int], Tail], terms: int = 70) -> Tail:
    return mixture([(mpf(nc) / 2) ** j / mp.factorial(j) for j in range(terms)], list(map(law, range(terms))))


def cut(law: Tail, low: Any, high: Any = 1e308) -> Tail:
    """The law above `low`, up to `high`."""

    def tail(x: Any, upper: bool) -> Any:
        side = law(mpf(low), True) < 0.5
        ends, own = [law(mpf(end), side) for end in (low, high)], law(mpf(min(max(x, low), high)), side)
        return abs((own - ends[upper]) / (ends[1] - ends[0]))

    return tail


def wald(mean: Any, shape: Any) -> Tail:
    def cdf(x: Any) -> Any:
        root = sqrt(shape / x)
        return normal()(root * (x / mean - 1), False) + exp(2 * mpf(shape) / mean) * normal()(
            root * (x / mean + 1), True
        )

    return closed(cdf, 0)


def skew_normal(shape: int) -> Tail:
    def log_density(x: Any) -> Any:
        return log(normal()(shape * x, False)) - x * x / 2

    steep = integral(lambda x: log_density(-abs(x)), mpf(0), 1 / mpf(shape))
    below_zero = mp.atan(1 / mpf(shape)) / pi

    def tail(x: Any, upper: bool) -> Any:
        # By symmetry, the upper tail is twice the normal's less the mirrored lower one.
        mirrored = 2 * below_zero * steep(-abs(x), False)
        p = mirrored if x <= 0 else 2 * normal()(x, True) - mirrored
        return p if (x > 0) == upper else 1 - p

    return tail


def von_mises(mean: Any, kappa: Any) -> Tail:
    return integral(lambda x: kappa * (mp.cos(x - mean) - 1), mpf(mean), 1 / sqrt(kappa), -pi, pi)


def double_exp(z: Any) -> Any:
    return exp(-exp(min(z, 50)))


def by_shape(law: Tail, shape: Any, loc: Any = 0, scale: Any = 1) -> Tail:
    """The law of loc + scale (exp(shape Y) - 1)/shape, given that of Y."""

    def tail(x: Any, upper: bool) -> Any:
        z = (x - loc) / scale
        if shape * z <= -1:
            return mpf((shape < 0) != upper)
        return law(mp.log1p(shape * z) / shape if shape else z, upper)

    return tail


def inverse_gamma(shape: Any, scale: Any) -> Tail:
    divisor = gamma(shape)
    return lambda x, upper: mpf(upper) if x <= 0 else divisor(scale / x, not upper)


def polya_gamma(b: int, z: Any) -> Tail:
    """An alternating sum over the times at which a Brownian motion first reaches b, b + 2 and so on."""
    drift = abs(mpf(z)) / 2

    def cdf(x: Any) -> Any:
        time, total = 4 * x, mpf(0)
        for n in range(10_000):
            level = b + 2 * n
            direct = exp(-level * drift) * mp.ncdf((drift * time - level) / sqrt(time))
            mirrored = exp(level * drift) * mp.ncdf(-(drift * time + level) / sqrt(time))
            term = mp.binomial(n + b - 1, n) * (direct + mirrored)
            total += (-1) ** n * term
            if term < abs(total) * mpf(10) ** -70:
                break
        return (2 * mp.cosh(drift)) ** b * total

    return closed(cdf, 1e-6 / (1 + drift), (b + 20) / (1 + drift))


GUMBEL = closed(lambda x: double_exp(-x), -1e4, 1e4)

REALS: dict[str, Tail] = {
    "normal": normal(),
    "normal(1e6, 0.01)": normal(1e6, 0.01),
    "uniform(-1, 0.3)": closed(lambda x: (x + 1) / (1 + mpf(0.3)), -1, 0.3),
    "exponential(3)": gamma(1, 1 / mpf(3)),
    "half-normal(2)": cut(normal(0, 2), 0),
    "lognormal": of(normal(), log, 0),
    "lognormal(2, 30)": of(normal(2, 30), log, 0),
    "lognormal(500, 1e-9)": of(normal(500, 1e-9), log, 0),
    **{f"gamma({a})": gamma(a) for a in (0.01, 0.02, 0.1, 0.5, 1, 2.5, 100, 1e5, 1e8)},
    "gamma(1e8, 0.3)": gamma(1e8, 0.3),
    "chi-square(4)": gamma(2, 2),
    "noncentral-chi-square(4, 2)": noncentral(2, lambda j: gamma(2 + j, 2)),
    "noncentral-chi-square(0.02, 5)": noncentral(5, lambda j: gamma(mpf(0.01) + j, 2)),
    "noncentral-chi-square(1, 1e8)": of(normal(1e4), sqrt, 0),
    **{
        f"beta({a}, {b})": beta(a, b)
        for a, b in ((2, 2), (0.5, 0.5), (0.01, 0.01), (0.01, 5), (200, 2), (11, 99990), (1e8, 3e7))
    },
    "beta(1e8, 1)": closed(lambda x: exp(max(10**8 * log(x), -1000)), 0, 1),
    **{f"student-t({df})": student(df) for df in (0.01, 0.5, 3, 5, 18)},
    "student-t(1e8)": integral(lambda x: -(mpf(1e8) + 1) / 2 * log(1 + x * x / 1e8), mpf(0), mpf(1)),
    "f(5, 10)": ratio(2.5, 5, lambda x: x / 2),
    "f(0.02, 0.1)": ratio(0.01, 0.05, lambda x: x * 0.02 / 0.1),
    "f(1e8, 1e7)": ratio(5e7, 5e6, lambda x: 10 * x),
    "noncentral-f(5, 10, 2)": noncentral(2, lambda j: ratio(2.5 + j, 5, lambda x: x / 2), 35),
    "cauchy(1, 2)": of(student(1), lambda x: (x - 1) / 2),
    "laplace(1, 2)": closed(lambda x: exp((x - 1) / 2) / 2 if x < 1 else 1 - exp((1 - x) / 2) / 2, -1e4, 1e4),
    "logistic(1, 2)": closed(lambda x: 1 / (1 + exp((1 - x) / 2)), -1e4, 1e4),
    "gumbel(1, 2)": closed(lambda x: double_exp((1 - x) / 2), -1e4, 1e4),
    **{
        f"weibull({k}, 3)": of(gamma(1), partial(lambda k, x: exp(max(min(k * log(x / 3), 99), -999)), k), 0)
        for k in (0.01, 1.5, 1e8)
    },
    "frechet(3, 2)": closed(lambda x: double_exp(-3 * log(x / 2)), 0),
    "pareto(3, 0.7)": closed(lambda x: 1 - (0.7 / x) ** 3, 0.7),
    "power(2.5)": closed(lambda x: x**2.5, 0, 1),
    "rayleigh(2)": of(gamma(1), lambda x: x * x / 8, 0),
    "triangular(0, 1, 3)": closed(lambda x: x * x / 3 if x < 1 else 1 - (3 - x) ** 2 / 6, 0, 3),
    "triangular(-2, 0, 0)": closed(lambda x: (x + 2) ** 2 / 4, -2, 0),
    "pert(1, 2, 5)": of(beta(2, 4), lambda x: (x - 1) / 4),
    **{f"inverse-gaussian(1, {shape})": wald(1, shape) for shape in (0.01, 0.25, 3, 1e8)},
    **{f"skew-normal(0, 1, {shape})": skew_normal(shape) for shape in (5, 500)},
    "normal-inverse-gaussian(2, 1)": mixture(
        # A normal whose variance v is an inverse Gaussian, by the trapezoid rule in ln v.
        [exp(-(1 / v + 3 * v) / 2) / sqrt(v) for v in (exp(mpf(k) / 16) for k in range(-90, 90))],
        [normal(v, sqrt(v)) for v in (exp(mpf(k) / 16) for k in range(-90, 90))],
    ),
    **{f"von-mises({mean}, {kappa})": von_mises(mean, kappa) for mean, kappa in ((0, 4), (2, 1), (0, 1e15))},
    **{f"generalized-pareto({k})": by_shape(gamma(1), k) for k in (0, 1e-12, -1e-12, 0.25, 5, -1)},
    "generalized-pareto(-0.3, -3, 1)": by_shape(gamma(1), -0.3, -3, 1),
    **{f"gev({k})": by_shape(GUMBEL, k) for k in (0, 1e-12, -1e-12, 0.25, 5, -1)},
    "gev(-0.3, 100, 7)": by_shape(GUMBEL, -0.3, 100, 7),
    **{f"inverse-gamma({a}, 2)": inverse_gamma(a, 2) for a in (0.02, 0.7, 3, 1e8)},
    **{f"polya-gamma({b}, {z})": polya_gamma(b, z) for b, z in ((1, 0), (1, 1e4), (2, -3), (3, 40), (40, 1))},
    "truncated-normal(0, 1, 9, 10)": cut(normal(), 9, 10),
    "truncated(normal, 1000)": cut(normal(), 1000),
    "truncated(normal(-1000), 0)": cut(normal(-1000), 0),
    "truncated(normal(1, 2), 0, 1e-6)": cut(normal(1, 2), 0, 1e-6),
    "truncated(gamma(2.5), 2000)": cut(gamma(2.5), 2000),
    "truncated(gamma(0.5), 1e-30, 1)": cut(gamma(0.5), 1e-30, 1),
    "truncated(student-t(3), 1e10)": cut(student(3), 1e10),
    "truncated(lognormal, 5, 50)": cut(of(normal(), log, 0), 5, 50),
    "mixture([0.7, 0.3], [normal, normal(4, 0.5)])": mixture([mpf(0.7), 0.3], [normal(), normal(4, 0.5)]),
    "truncated(mixture([1, 1], [normal, student-t(5)]), 6)": cut(mixture([1, 1], [normal(), student(5)]), 6),
}


def poisson(mean: Any) -> Tail:
    return lambda k, upper: mpf((k > 0) != upper) if not 0 <= k < 1e10 else gamma(k + 1)(mpf(mean), not upper)


def binomial(n: Any, p: Any) -> Tail:
    return lambda k, upper: mpf((k > 0) != upper) if not 0 <= k < n else far(k + 1, n - k, p, not upper)


def far(a: Any, b: Any, x: Any, upper: bool) -> Any:
    """A beta's tail, which is 0 or 1 where x is too far out for mpmath's series."""
    mean = mpf(a) / (a + b)
    is_far = abs(x - mean) > 60 * sqrt(mean * (1 - mean) / (a + b + 1))
    return mpf((x > mean) != upper) if is_far and max(a, b) > 1000 else beta(a, b)(mpf(x), upper)


def listed(first: int, weights: list[Any]) -> Tail:
    def tail(k: Any, upper: bool) -> Any:
        count = int(min(max(k - first + 1, 0), len(weights)))
        return mp.fsum(weights[count:] if upper else weights[:count]) / mp.fsum(weights)

    return tail


def beta_binomial(n: int, a: Any, b: Any) -> Tail:
    return listed(0, [mp.binomial(n, k) * mp.beta(k + mpf(a), n - k + mpf(b)) for k in range(n + 1)])


def ranks(s: Any, last: int) -> Tail:
    return cut(lambda k, upper: abs((not upper) - mp.zeta(s, max(k, 0) + 1) / mp.zeta(s)), 0, last)


COUNTS: dict[str, Tail] = {
    **{f"poisson({mean})": poisson(mean) for mean in (0.001, 10, 2719.13, 1e8)},
    **{f"binomial({n}, {p})": binomial(n, p) for n, p in ((100, 0.3), (1000, 0.999), (400_000_000, 0.25))},
    **{
        f"geometric({p})": closed(partial(lambda p, k: 1 - (1 - mpf(p)) ** k, p), 0, 1e11)
        for p in (0.2, 1e-8)
    },
    "negative-binomial(3.5, 0.4)": listed(
        0, [mp.binomial(k + 2.5, k) * (1 - mpf(0.4)) ** k for k in range(400)]
    ),
    "negative-binomial(2, 2e-8)": closed(
        lambda k: 1 - (1 - mpf(2e-8)) ** (k + 1) * (1 + (k + 1) * 2e-8), -1, 1e11
    ),
    **{
        f"beta-binomial({n}, {a}, {b})": beta_binomial(n, a, b)
        for n, a, b in ((20, 2, 3), (3000, 0.3, 0.01), (3000, 0.5, 40), (3000, 1e9, 3e8))
    },
    "beta-binomial(1000000000, 2, 1)": closed(
        lambda k: (k + 1) * (k + 2) / ((10**9 + 1) * (10**9 + 2)), -1, 10**9
    ),
    "hypergeometric(60, 140, 50)": listed(
        0, [mp.binomial(60, k) * mp.binomial(140, 50 - k) for k in range(51)]
    ),
    "hypergeometric(200000, 100000, 250000)": listed(
        165_000,
        [mp.binomial(200_000, k) * mp.binomial(100_000, 250_000 - k) for k in range(165_000, 168_400)],
    ),
    "log-series(0.99)": listed(1, [mpf(0.99) ** k / k for k in range(1, 9000)]),
    "zeta(3)": ranks(3, 2**63 - 1),
    "zipf(1000000, 1.1)": ranks(mpf(1.1), 10**6),
    "integers(-5, 1000000000)": closed(lambda k: (k + 6) / (10**9 + 6), -6, 10**9),
    "discrete([1, 1e-15, 3, 1e-17])": listed(0, [1, 1e-15, 3, 1e-17]),
    "truncated(poisson(5), 100)": cut(poisson(5), 99, 1e5),
    "mixture([1, 3], [poisson(3), poisson(500)])": mixture([1, 3], [poisson(3), poisson(500)]),
    "bernoulli(0.3)": listed(0, [1 - mpf(0.3), mpf(0.3)]),
}
