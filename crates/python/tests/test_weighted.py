"""Parameters for each row: `categorical`, `multinomial` and `dirichlet`; and `resample`."""

import numpy as np
import pytest
from lanefill import Generator
from laws import assert_same
from lazy_calls import check_call, in_dask
from scipy import stats

WEIGHTS = np.array([0, 1, 2.5, 0, 4, 0.5, 0])
SHARES = WEIGHTS / WEIGHTS.sum()
METHODS = ["systematic", "stratified", "residual", "multinomial"]


def rows_of(count, categories):
    """Rows of probabilities, of which some are 0."""
    rng = np.random.default_rng(categories)
    rows = rng.random((count, categories)) * (rng.random((count, categories)) < 0.7)
    rows[np.arange(count), rng.integers(categories, size=count)] += 0.1
    return rows / rows.sum(axis=1, keepdims=True)


def given(weights, log):
    """The weights, or logarithms of theirs that are far too small for `exp`."""
    with np.errstate(divide="ignore"):
        return np.log(weights) - 1e4 if log else weights


def assert_follows_shares(indices):
    counts = np.bincount(indices, minlength=len(SHARES))
    assert counts[SHARES == 0].sum() == 0
    assert stats.chisquare(counts[SHARES > 0], SHARES[SHARES > 0] * len(indices)).pvalue > 1e-6


@pytest.mark.parametrize("log", [False, True])
def test_categorical_follows_its_weights(log):
    one_row = Generator(1).categorical(given(WEIGHTS, log), 50_000, log=log)
    assert_follows_shares(one_row)
    assert_same(
        Generator(1).categorical(np.tile(given(WEIGHTS, log), (50_000, 1)), log=log, threads=2), one_row
    )


@pytest.mark.parametrize("categories", [1, 2, 5, 40])
@pytest.mark.parametrize(
    "draw",
    [
        lambda rng, p, n: rng.categorical(p),
        lambda rng, p, n: rng.categorical(given(p, True), log=True),
        lambda rng, p, n: rng.multinomial(1, p),
        lambda rng, p, n: rng.multinomial(n, p),
        lambda rng, p, n: rng.dirichlet(9 * p + 0.01),
        lambda rng, p, n: rng.dirichlet(9 * p + 0.01, dtype=np.float32),
        lambda rng, p, n: rng.dirichlet(p / 100 + 1e-5),
        lambda rng, p, n: rng.dirichlet(9 * p),
    ],
)
def test_rows_have_the_values_of_a_call_for_each(draw, categories):
    rows = rows_of(1100, categories)
    trials = np.arange(1100) ** 2 % 977
    together = Generator(1)
    apart = Generator(1)
    assert_same(
        draw(together, rows, trials), np.array([draw(apart, p, n) for p, n in zip(rows, trials, strict=True)])
    )
    assert together.save() == apart.save()


@pytest.mark.parametrize("repeats", [3, 100])
def test_categorical_broadcasts(repeats):
    rows = rows_of(6, 4)[:, None]
    expected = Generator(1).categorical(np.repeat(rows, repeats, axis=1))
    assert_same(Generator(1).categorical(rows, (6, repeats)), expected)
    assert_same(Generator(1).categorical(rows, out=np.empty((6, repeats))), expected.astype(float))


def test_categorical_shapes():
    assert type(Generator(1).categorical([1, 2])) is int
    assert Generator(1).categorical([[1, 2]]).shape == (1,)
    assert Generator(1).categorical(np.ones((0, 3))).shape == (0,)


@pytest.mark.parametrize("log", [False, True])
def test_lazy_categorical(log):
    rows = given(rows_of(30, 5), log)
    check_call("categorical", rows, log=log, chunks=7)
    check_call("categorical", in_dask(rows, (4, 2)), (3, 30), log=log, chunks=(2, 7))
    check_call("categorical", rows[0], 20, log=log, chunks=7)


BAD_WEIGHTS = [
    ([0, 0], False),
    ([1, -1], False),
    ([1, np.nan], False),
    ([1, np.inf], False),
    ([-np.inf, -np.inf], True),
    ([0, np.inf], True),
    ([0, np.nan], True),
]


@pytest.mark.parametrize(("bad", "log"), BAD_WEIGHTS)
def test_bad_weights_change_nothing(bad, log):
    rng = Generator(1)
    rows = np.ones((3000, 2))
    rows[2500] = bad
    out = np.full(3000, -1)
    for options in ({}, {"out": out}):
        with pytest.raises(ValueError, match="at index 2500"):
            rng.categorical(rows, log=log, **options)
    for n in (0, 5, 100_000):
        with pytest.raises(ValueError, match="weights"):
            rng.resample(bad, n, log=log)
    assert (out == -1).all()
    assert rng.save() == Generator(1).save()


@pytest.mark.parametrize("arguments", [([],), (1.0,), ([[1, 2]],), ([1, 2], -1), ([1, 2], 2, "sorted")])
def test_resample_refuses_bad_arguments(arguments):
    with pytest.raises(ValueError):
        Generator(1).resample(*arguments)


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("method", METHODS)
def test_resample_follows_its_weights(method, log):
    rng = Generator(1)
    weights = given(WEIGHTS, log)
    assert_follows_shares(rng.resample(weights, 50_001, method, log=log))
    assert_follows_shares(np.concatenate([rng.resample(weights, 3, method, log=log) for _ in range(3000)]))
    assert rng.resample(weights, method=method, log=log).shape == WEIGHTS.shape
    assert_same(rng.resample(weights, 0, method, log=log), np.empty(0, np.int64))


@pytest.mark.parametrize(
    ("method", "fewer", "more"), [("systematic", 1, 1), ("stratified", 2, 2), ("residual", 1, 999)]
)
def test_resampled_counts_are_near_their_means(method, fewer, more):
    shares = rows_of(1, 300)[0]
    excess = np.bincount(Generator(1).resample(shares, 999, method), minlength=300) - 999 * shares
    assert -fewer < excess.min() and excess.max() < more
    assert_same(Generator(1).resample(np.full(49, 0.1), method=method), np.arange(49))


@pytest.mark.parametrize("n", [1, 10, 100_000])
@pytest.mark.parametrize("method", METHODS)
def test_resample_uses_a_fixed_number_of_words(method, n):
    rng = Generator(1)
    rng.resample(WEIGHTS, n, method)
    skipped = Generator(1)
    skipped.skip("bits", 1 if method == "systematic" else n)
    assert rng.random() == skipped.random()
