"""Edition 2's default methods, how a generator keeps its edition, and the warning of edition 1."""

import copy
import pickle
import subprocess
import sys

import lanefill
import lanefill.dask
import numpy as np
import pytest
from lanefill import Generator, default_rng
from laws import assert_same
from lazy_calls import in_dask

WEIGHTS = np.arange(50) / np.arange(50).sum()
# A call of each method that can build an alias table: its name, arguments and keywords.
TABLED = [
    ("poisson", (30,), {}),
    ("binomial", (100, 0.3), {}),
    ("negative_binomial", (3.5, 0.4), {}),
    ("negative_binomial", (np.linspace(1, 9, 10), 0.4), {}),
    ("hypergeometric", (60, 140, 50), {}),
    ("hypergeometric", (np.arange(60, 70), 140, 50), {}),
    ("noncentral_chisquare", (0.7, 5), {}),
    ("noncentral_chisquare", (0.7, np.linspace(1, 9, 10)), {}),
    ("choice", (50,), {"p": WEIGHTS}),
]
each_tabled = pytest.mark.parametrize(("name", "arguments", "keywords"), TABLED)


@each_tabled
def test_an_edition_only_picks_the_default_method(name, arguments, keywords):
    def draw(edition, **options):
        return getattr(Generator(1, edition=edition), name)(*arguments, size=(20, 10), **keywords, **options)

    assert_same(draw(2), draw(1, method="direct"))
    assert_same(draw(1), draw(2, method="alias"))
    assert_same(draw(None), draw(1))
    assert not np.array_equal(draw(1), draw(2))


@each_tabled
def test_values_do_not_depend_on_how_a_fill_is_split(name, arguments, keywords):
    whole = getattr(Generator(1, edition=2), name)(*arguments, size=(300, 10), **keywords)
    draw = getattr(Generator(1, edition=2), name)
    assert_same(np.array([draw(*arguments, size=10, **keywords) for _ in range(300)]), whole)


@each_tabled
def test_dask_tasks_have_the_edition(name, arguments, keywords):
    plain = Generator(1, edition=2)
    lazy = lanefill.dask.default_rng(1, edition=2)
    array = getattr(lazy, name)(*arguments, size=(20, 10), chunks=(7, 4), **keywords)
    assert_same(array.compute(), getattr(plain, name)(*arguments, size=(20, 10), **keywords))
    assert lazy.rng.save() == plain.save()
    assert (
        array.name
        != getattr(lanefill.dask.default_rng(1), name)(
            *arguments, size=(20, 10), chunks=(7, 4), **keywords
        ).name
    )


def test_a_lazy_choice_by_lazy_weights_has_the_edition():
    lazy = lanefill.dask.default_rng(1, edition=2).choice(50, 99, p=in_dask(WEIGHTS, 20), chunks=40)
    assert_same(lazy.compute(), Generator(1, edition=2).choice(50, 99, p=WEIGHTS))


def test_other_methods_have_the_same_values_in_both_editions(call):
    if call.name not in {name for name, _, _ in TABLED}:
        assert_same(call(Generator(1, edition=2), size=50), call(Generator(1), size=50))


@pytest.mark.parametrize("edition", [1, 2])
@pytest.mark.parametrize(
    "derive",
    [
        copy.copy,
        copy.deepcopy,
        lambda rng: pickle.loads(pickle.dumps(rng)),
        lambda rng: rng.spawn(1)[0].spawn(1)[0],
        Generator,
        lambda rng: Generator(rng, 3),
        default_rng,
        lambda rng: Generator.restore(rng.save(), edition=rng.edition),
        lanefill.dask.default_rng,
        lambda rng: lanefill.dask.Generator(rng, 3),
        lambda rng: lanefill.dask.Generator(rng).spawn(1)[0],
        lambda rng: pickle.loads(pickle.dumps(lanefill.dask.Generator(rng))),
    ],
)
def test_the_edition_is_kept(derive, edition):
    assert derive(Generator(1, edition=edition)).edition == edition


def test_a_saved_state_has_no_edition():
    saved = Generator(1, edition=2).save()
    assert saved == Generator(1).save()
    assert Generator.restore(saved).edition == 1
    assert b"edition" not in pickle.dumps(Generator(1))


def test_two_editions_can_share_a_place():
    first = Generator(1)
    second = default_rng(first, edition=2)
    assert (first.edition, second.edition) == (1, 2)
    assert default_rng(second, edition=2) is second
    values = [first.random(), second.random(), np.random.RandomState(second.bit_generator).random_sample()]
    assert [*values, second.random()] == Generator(1).random(4).tolist()
    lazy = lanefill.dask.default_rng(second)
    assert lanefill.dask.default_rng(lazy) is lazy
    assert lanefill.dask.default_rng(lazy, edition=1).edition == 1


class Plain(Generator):
    pass


class Passing(Generator):
    def __init__(self, seed, edition):
        super().__init__(seed, edition=edition)


class Silent(Generator):
    def __init__(self, seed, *, edition):
        super().__init__()


class OnlyEdition(Generator):
    def __init__(self, seed):
        super().__init__(edition=2)


class Named(Generator):
    def __init__(self, name):
        super().__init__(len(name), edition=2)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Plain(5, edition=2),
        lambda: Passing(5, 2),
        lambda: Passing(5, edition=2),
        lambda: Silent(5, edition=2),
        lambda: OnlyEdition(5),
        lambda: Named("seven"),
    ],
)
def test_a_subclass_has_an_edition(make):
    rng = make()
    for twin in (copy.copy(rng), pickle.loads(pickle.dumps(rng)), rng):
        assert type(twin) is type(rng)
        assert_same(twin.poisson(30, 20), Generator(5, edition=2).poisson(30, 20))
    assert rng.spawn(1)[0].edition == 2


@pytest.mark.parametrize("make", [Generator, default_rng, Plain, lanefill.dask.default_rng])
@pytest.mark.parametrize(
    ("edition", "error"), [(0, ValueError), (3, ValueError), (2**70, ValueError), ("2", TypeError)]
)
def test_a_bad_edition_is_refused(make, edition, error):
    with pytest.raises(error, match="edition must be"):
        make(1, edition=edition)


def warnings_of(code):
    """The number of warnings that some code brings in a new process. Each must name the fix."""
    script = f"""
import warnings, lanefill, numpy as np
first, second = lanefill.default_rng(1), lanefill.default_rng(1, edition=2)
means = np.linspace(5, 50, 200)
with warnings.catch_warnings(record=True, action="always") as caught:
    {code}
assert all(w.category is lanefill.PerformanceWarning and "edition=2" in str(w.message) for w in caught)
print(len(caught))
"""
    return int(subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout)


@pytest.mark.parametrize(
    "code",
    [
        "first.negative_binomial(means, 0.5); first.noncentral_chisquare(0.7, means)",
        "[first.poisson(mean) for mean in means]",
    ],
)
def test_edition_1_warns_once_of_wasted_tables(code):
    assert warnings_of(code) == 1


def test_there_is_no_warning_without_cause():
    calls = [
        "second.negative_binomial(means, 0.5)",
        "[second.poisson(mean) for mean in means]",
        "first.negative_binomial(means, 0.5, method='alias')",
        "first.negative_binomial(means, 0.5, method='direct')",
        "first.poisson(means)",
        "[first.poisson(7) for _ in means]",
        "[first.poisson(mean, 1000) for mean in means]",
    ]
    assert warnings_of("; ".join(calls)) == 0
