"""The calls whose answers are pinned, as text: every method, by every route that its arguments can choose."""

from itertools import product
from math import inf
from typing import NamedTuple


class Parameters(NamedTuple):
    """Arguments for a law of single values."""

    # Two ordinary sets. Anything between them, and any mix of them, is valid too.
    first: tuple
    second: tuple
    # A set for each algorithm that the law switches to, and for the ends of its range.
    regimes: tuple = ()
    # Sets that can send a whole array by another route.
    degenerate: tuple = ()
    methods: tuple = ()


def singles(*values):
    return tuple((value,) for value in values)


NORMAL_METHODS = ("ziggurat", "box-muller", "polar", "inverse-cdf", "ratio-of-uniforms", "clt")
EXPONENTIAL_METHODS = ("ziggurat", "inverse-cdf", "zig", "inv")
SHAPES = singles(1e-300, 1e-3, 0.3, 0.5, 1.0, 1.5, 2.0, 1e3, 1e20)
SCALES = singles(1e-300, 1e-40, 1.0, 1e38, 1e300)
LOCATION_SCALE = Parameters(
    (1.0, 2.0),
    (-4.5, 0.3),
    ((0.0, 1.0), (1e9, 1e-3), (0.0, 1e-40), (0.0, 3e38), (-1e300, 1e300)),
    ((3.0, 0.0),),
)

# fmt: off
REALS = {
    "uniform": Parameters(
        (-3.0, 7.5), (0.1, 0.7),
        ((0.0, 1.0), (1.0, 1 + 2**-51), (1.0, 1 + 2**-22), (0.0, 1e-40), (-2e38, 3e38), (-1e300, 1e300)),
        ((2.5, 2.5), (-1.5e308, 1.5e308)),
    ),
    "normal": LOCATION_SCALE._replace(methods=NORMAL_METHODS),
    "truncated_normal": Parameters(
        (1.0, 2.0, 0.0, 3.0), (-0.5, 0.7, -2.0, 6.0),
        tuple((0.0, 1.0, *ends) for ends in [
            (-inf, inf), (-0.1, 0.2), (-3.0, 3.0), (0.0, inf), (-1.0, inf), (0.3, 0.6), (0.5, inf), (2.0, 4.0),
            (9.0, inf), (9.0, 9.01), (-inf, -5.0), (-5.01, -5.0), (-inf, 0.5), (1e6, inf),
        ]),
    ),
    "lognormal": Parameters((0.5, 0.3), (-1.0, 2.0), ((0.0, 1.0), (0.0, 60.0), (700.0, 9.0)), ((1.0, 0.0),)),
    "exponential": Parameters((4.0,), (0.3,), singles(1e-299, 1e-40, 1.0, 1e38, 1e299), singles(0.0),
                              EXPONENTIAL_METHODS),
    "standard_gamma": Parameters((0.7,), (4.0,), SHAPES, singles(0.0)),
    "gamma": Parameters(
        (2.5, 3.0), (0.4, 0.7), (*((shape, 1.5) for (shape,) in SHAPES), (0.01, 1e300), (3.0, 1e-40)),
        ((0.0, 2.0), (2.0, 0.0)),
    ),
    "chisquare": Parameters((4.0,), (0.9,), SHAPES[1:], SHAPES[:1]),
    "noncentral_chisquare": Parameters(
        (4.0, 2.0), (0.5, 7.0), ((1.0, 3.0), (3.0, 0.0), (0.5, 0.0), (0.5, 1e4), (1e-3, 0.1), (0.3, 4e15), (1e6, 1e9))
    ),
    "beta": Parameters(
        (2.0, 5.0), (7.5, 1.2),
        ((0.8, 0.6), (1.0, 1.0), (0.3, 4.0), (4.0, 0.3), (1.0, 3.0), (1e-3, 1e-3), (1e-300, 1e-300), (1e9, 1e20)),
        methods=("gamma-ratio", "rejection"),
    ),
    "standard_t": Parameters((5.0,), (0.8,), SHAPES),
    "f": Parameters((5.0, 10.0), (12.0, 1.5), ((0.5, 0.5), (2.0, 2.0), (1e-3, 9.0), (1e-100, 1e-100), (1e9, 1e100))),
    "laplace": LOCATION_SCALE,
    "logistic": LOCATION_SCALE,
    "gumbel": LOCATION_SCALE,
    "rayleigh": Parameters((2.0,), (0.3,), SCALES, singles(0.0)),
    "weibull": Parameters((1.5,), (0.6,), SHAPES, singles(0.0)),
    "pareto": Parameters((3.0,), (0.7,), SHAPES),
    "triangular": Parameters(
        (0.0, 1.0, 3.0), (-2.0, 2.5, 5.0), ((0.0, 0.0, 1.0), (0.0, 1.0, 1.0), (-1e300, 0.0, 1e300))
    ),
    "noncentral_f": Parameters((5.0, 10.0, 2.0), (0.8, 3.0, 9.0), ((3.0, 1.0, 0.0), (0.5, 0.5, 1e4))),
    "power": Parameters((2.5,), (0.4,), SHAPES),
    "vonmises": Parameters((1.0, 4.0), (-3.0, 0.2), ((0.0, 0.0), (100.0, 1e15))),
    "wald": Parameters((2.0, 3.0), (0.5, 9.0), ((1.0, 1e-9), (1.0, 1e9), (1e-100, 1e100), (1e100, 1e-100))),
}
COUNTS = {
    "logseries": Parameters((0.6,), (0.99,), singles(0.0, 1 - 2**-53)),
    "zipf": Parameters((2.0,), (1.4,), singles(1.01, 1e4)),
    "bernoulli": Parameters((0.3,), (0.9,), singles(1e-30, 0.5), singles(0.0, 1.0)),
    "binomial": Parameters(
        (100, 0.3), (7, 0.8),
        ((1, 0.5), (19, 0.5), (21, 0.5), (70, 0.5), (1000, 0.999), (9999, 0.5), (10_001, 0.5), (10**6, 0.9),
         (10**12, 2e-12), (8 * 10**15, 0.5), (2**63 - 1, 1e-9)),
        ((0, 0.4), (9, 0.0), (9, 1.0)),
    ),
    "poisson": Parameters(
        (0.5,), (60.0,), singles(1e-300, 1e-3, 3.0, 9.99, 10.0, 16.0, 33.0, 700.0, 2500.0, 2501.0, 1e7, 4e15),
        singles(0.0),
    ),
    "geometric": Parameters((0.2,), (0.7,), singles(1e-13, 1e-4, 0.5, 0.999), singles(1.0)),
    "negative_binomial": Parameters(
        (3.5, 0.4), (9.0, 0.8), ((1e-3, 0.5), (0.5, 0.01), (1.0, 0.3), (5.0, 1e-4), (1e6, 0.5), (1e12, 0.999)),
        ((3.0, 1.0),),
    ),
    "hypergeometric": Parameters(
        (60, 140, 50), (30, 25, 6),
        ((9, 4, 12), (500, 3, 100), (3, 10**9, 10**8), (10**4, 10**4, 10**4), (10**6, 10**7, 10**6),
         (10**15, 2 * 10**15, 2 * 10**15)),
        ((0, 5, 3), (5, 0, 3), (5, 4, 0), (5, 4, 9)),
    ),
}
ROWS = {
    "dirichlet": singles(
        [2, 3, 4], [0.5, 9, 1], [0.01, 0.02, 0.03], [1e-300, 1e-300, 1e-300], [1e9, 1, 1e20]
    ),
    "multinomial": (
        (20, [0.2, 0.3, 0.5]), (5, [0.6, 0.3, 0.1]), (0, [0.2, 0.3, 0.5]), (1, [0.5, 0, 0.5]), (40, [0, 1, 0]),
        (10**6, [0.9, 0.05, 0.05]), (4 * 10**15, [0.25, 0.5, 0.25]), (50, [0.2, 0.3, 0.1]), (50, [0.2, 0.3, 0]),
        (50, [0.2, 0.3, 0.9]),
    ),
    "multivariate_hypergeometric": (([16, 8, 4], 6), ([3, 90, 40], 20), ([0, 28, 0], 28), ([10**12, 10**9, 7], 25)),
    "multivariate_normal": (
        ([1, -1], [[2, 0.6], [0.6, 1]]), ([5, 0], [[1, 0], [0, 1]]), ([0, 0], [[1, 1], [1, 1]]),
        ([0, 3], [[0, 0], [0, 2]]), ([1, 2], [[0, 0], [0, 0]]), ([0, 1e9], [[4e12, 1e3], [1e3, 1e-6]]),
    ),
}
# fmt: on
INTEGER_TYPES = {
    "bool": (0, 1),
    **{f"int{bits}": (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for bits in (8, 16, 32, 64)},
    **{f"uint{bits}": (0, 2**bits - 1) for bits in (8, 16, 32, 64)},
}


def call(name, *arguments, **options):
    words = [*map(str, arguments), *(f"{key}={value}" for key, value in options.items())]
    return f"rng.{name}({', '.join(words)})"


def cycles(sets, shape):
    """An array for each parameter, which goes through the sets again and again."""
    return [f"cycle({list(values)}, {shape})" for values in zip(*sets, strict=True)]


def routes(law):
    """Arguments and options that show a law's parameters in every layout."""
    first, second = law.first, law.second

    def ramps(shape):
        return [f"ramp({a}, {b}, {shape})" for a, b in zip(first, second, strict=True)]

    yield first, {}
    yield [[value] for value in first], {}
    yield [[value] for value in first], {"size": 37}
    yield [f"np.array({value})" for value in first], {"size": 37}
    yield ramps(0), {}
    yield ramps(3), {}
    yield ramps(67), {}
    yield ramps(2051), {}
    yield ramps(7), {"size": (5, 7)}
    yield ramps((7, 1)), {"size": (7, 5)}
    yield ramps((3, 1)), {"size": (3, 3001)}
    yield ramps((3, 1, 5)), {"size": (2, 3, 3, 5)}
    yield ramps((3, 1)), {"size": (3, 50_001), "threads": 2}
    yield [f"{array}.T" for array in ramps((3, 5))], {}
    if len(first) > 1:
        for i in range(len(first)):
            yield [*first[:i], ramps(37)[i], *first[i + 1 :]], {}
        yield [ramps((5, 1))[0], *ramps(7)[1:]], {}
    for own in (first, *law.regimes, *law.degenerate):
        yield own, {"size": 37}
        yield cycles([own], 37), {}
    if law.regimes:
        yield cycles(law.regimes, 67), {}
        yield cycles(law.regimes, (len(law.regimes), 1)), {"size": (len(law.regimes), 9)}
    for own in law.degenerate:
        yield cycles([first, own, second], 37), {}
        yield cycles([first, own, second], (3, 1)), {"size": (3, 37)}
    # One element, far from the start, chooses the route of all.
    for own in law.degenerate[:1]:
        yield [f"np.append({array}, {last})" for array, last in zip(ramps(8200), own, strict=True)], {}
    for method in law.methods:
        option = {"method": repr(method)}
        yield first, {"size": 37, **option}
        yield ramps(37), option
        yield ramps((3, 1)), {"size": (3, 37), **option}


def laws_of_values():
    for laws, types in [(REALS, ("float64", "float32")), (COUNTS, ("int64", "float64"))]:
        for (name, law), dtype in product(laws.items(), types):
            for arguments, options in routes(law):
                yield call(name, *arguments, **options, dtype=repr(dtype))
            arrays = cycles([law.first, law.second], 7)
            yield call(name, *arrays, out=f"np.empty((7, 3), {dtype!r}).T")
            yield call(name, *(f"{array}.astype('float32')" for array in arrays), dtype=repr(dtype))


def without_tables():
    laws = REALS | COUNTS
    for name in ("poisson", "binomial", "negative_binomial", "hypergeometric", "noncentral_chisquare"):
        yield call(name, *laws[name].first, size=37, method="'direct'")
        yield call(name, *cycles(laws[name].regimes, 67), method="'direct'")
    yield call("sample", "'pert'", low=0, mode="ramp(0, 1, 67)", high=1)


def laws_without_parameters():
    methods = {"standard_normal": NORMAL_METHODS, "standard_exponential": EXPONENTIAL_METHODS}
    for name in ("random", "standard_cauchy", *methods):
        for size, dtype in product((None, 1, 37, (3, 3001)), ("float64", "float32")):
            for method in (None, *methods.get(name, ())):
                yield call(name, size=size, dtype=repr(dtype), **({"method": repr(method)} if method else {}))
    for name in (
        "uniform",
        "normal",
        "lognormal",
        "exponential",
        "laplace",
        "logistic",
        "gumbel",
        "rayleigh",
    ):
        yield call(name, size=5)
    yield call("poisson", size=5)


def integers():
    for dtype, (least, most) in INTEGER_TYPES.items():
        wide = ((least, most), (least, most // 4 * 3), (most - 1, most))
        law = Parameters((0, 1), (0, 1)) if dtype == "bool" else Parameters((1, 7), (5, 100), wide, ((3, 3),))
        for arguments, options in routes(law):
            yield call("integers", *arguments, **options, dtype=repr(dtype), endpoint=True)
        yield call("integers", most + 1, size=37, dtype=repr(dtype))
        yield call("integers", [1, 2, most], size=(5, 3), dtype=repr(dtype))
        yield call("integers", [[least], [0]], [1, most + 1], dtype=repr(dtype))
    yield from (call("integers", 10), call("integers", -5, 5, 9), call("integers", 0, size=0))
    yield from (call("integers", 10, dtype="int"), call("integers", 2, dtype="bool"))


def laws_of_rows():
    for name, sets in ROWS.items():
        for dtype in (
            ("int64", "float64") if name.endswith(("nomial", "geometric")) else ("float64", "float32")
        ):
            option = {"dtype": repr(dtype)}
            for own in sets:
                yield call(name, *own, **option)
                yield call(name, *own, size=37, **option)
            stacks = [list(values) for values in zip(*sets, strict=True)]
            columns = [f"np.array({stack})[:, None]" for stack in stacks]
            yield call(name, *stacks, **option)
            yield call(name, *stacks, size=(701, len(sets)), threads=2, **option)
            yield call(name, *columns, size=(len(sets), 37), **option)
            yield call(name, *([value] for value in sets[0]), size=37, **option)
            yield call(name, *sets[0], size=(3, 3001), **option)
            if len(stacks) > 1:
                yield call(name, stacks[0], sets[0][1], **option)
                yield call(name, sets[0][0], stacks[1], **option)
                yield call(name, columns[0], stacks[1], **option)
            for dim, size in product((1, 5, 17, 70), (1, 9)):
                arguments = {
                    "dirichlet": [f"ramp(0.2, 5.0, (9, {dim}))[:{size}]"],
                    "multinomial": [f"ramp(3, 900, {size})", f"np.full({dim}, 1 / {dim})"],
                    "multivariate_hypergeometric": [f"np.full({dim}, 900)", f"ramp(3, 900, {size})"],
                    "multivariate_normal": [f"ramp(0.0, 5.0, ({size}, {dim}))", f"np.eye({dim}) + 0.5"],
                }
                yield call(name, *arguments[name], **option)


def choices():
    weights = [0.125, 0, 0.25, 0.125, 0.5]
    for replace, p in product((True, False), (None, weights)):
        for size in (None, (), 0, 1, 4, (2, 2)):
            yield call("choice", 5, size, replace, p)
            yield call("choice", "ramp(0.0, 1.0, 5)", size, replace, p)
            yield call("choice", "table(2, 5, 3)", size, replace, p, axis=1)
        yield call("choice", list("abcde"), 3, replace, p)
        yield call("choice", "table(5, 2)", 3, replace, p, shuffle=False)
    for replace in (True, False):
        for n, k in [(1, 1), (9, 9), (100, 3), (100, 99), (20_001, 9), (20_001, 9001), (20_001, 20_001)]:
            yield call("choice", n, k, replace)
            yield call("choice", n, k, replace, f"np.arange(1, {n + 1}) / {n * (n + 1) // 2}")
        for n in (2**32 - 1, 2**32 + 1, 2**63 - 1):
            yield call("choice", n, 37, replace)
        yield call("choice", 3, 3, replace, "np.float32([0.1, 0.2, 0.7])")
        yield call("choice", 3, 3, replace, [5e-324, 1e-300, 1.0])


def shuffles():
    for n in (0, 1, 2, 9, 67, 20_001):
        yield call("permutation", n)
        yield call("permutation", f"table({n})")
        yield call("permuted", f"table({n})")
        for kind in ("table({})", "list(range({}))", "deque(range({}))"):
            yield f"shuffled(rng, {kind.format(n)})"
    for items, axis in product(("table(3, 4, 5)", "table(3, 4, 5).T", "table(3, 1, 0)"), (0, 1, -1)):
        yield call("permutation", items, axis)
        yield call("permuted", items, axis=axis)
        yield f"shuffled(rng, {items}, {axis})"
    for axis in (None, 0, 1):
        yield call("permuted", "table(3001, 7).T", axis=axis)
        yield call("permuted", "table(4, 5)", axis=axis, out="np.empty((5, 4)).T")
    for length in (0, 1, 7, 8, 9, 70_001):
        yield call("bytes", length)


def all_calls():
    groups = (
        laws_without_parameters,
        laws_of_values,
        integers,
        laws_of_rows,
        choices,
        shuffles,
        without_tables,
    )
    return list(dict.fromkeys(text for group in groups for text in group()))
