"""Each function asserts what it means in CPython, on every path."""

import math

import numpy as np

MOVES = [(0, 1), (1, 0), (0, -1), (-1, 0)]
RATES: dict = {"low": 0.5, "high": 2.0}
LOW, HIGH = 1, 2 * 3
UNUSED = input() if __name__ == "never" else None


def _squares(count):
    table = np.zeros(count)
    for i in range(count):
        table[i] = i * i
    return table


SQUARES = _squares(300)


def swaps(rng):
    a, b = 1, 2
    turns = rng.integers(6)
    for _ in range(turns):
        a, b = b, a
    assert (a, b) == ((2, 1) if turns % 2 else (1, 2))
    first, *rest = a, b, 7
    assert first == a and rest == [b, 7]
    return a


def loop_variables(rng):
    n = start = rng.integers(1, 40)
    turns = 0
    for i in range(n):  # noqa: B007
        n += 1
        turns += 1
    assert turns == start and i == start - 1
    for i in range(0):  # noqa: B007
        pass
    assert i == start - 1
    total = 0
    for j in range(9, 0, -2):
        total = total * 10 + j
        j = 100
    assert total == 97531 and j == 100
    return total


def jumps(rng):
    stop = rng.integers(60)
    evens = 0
    for i in range(40):
        if i == stop:
            found = True
            break
        if i % 2:
            continue
        evens += 1
    else:
        found = False
    assert found == (stop < 40) and evens == (min(stop, 40) + 1) // 2
    while stop > 10:
        stop -= 7
        if stop == 20:
            break
    else:
        assert stop <= 10
    return stop


def else_of_an_inner_loop_leaves_the_outer(rng):
    limit = rng.integers(1, 30)
    for i in range(50):
        for j in range(i + 1):
            if j == i < limit:
                break
        else:
            break
    assert i == limit
    return i


def _first_above(values, level):
    for index, value in enumerate(values):
        if value > level:
            return index, value
    return -1, 0.0


def early_returns(rng):
    level = rng.integers(300)
    index, value = _first_above(SQUARES, level)
    assert index == int(math.sqrt(level)) + 1 and value == index**2
    return index


def only_paths_that_get_there_count(rng):
    x = rng.integers(-2, 3)
    inverse = 1 / x if x else 0
    if x > 0:
        inverse += rng.poisson(x)
    if x <= 0:
        return inverse
    if x > 9:
        return 1 / 0
    return math.log(x)


def aliases(rng):
    a = np.zeros(3)
    b = a
    b[0] = x = rng.random()
    assert a[0] == x
    m = np.zeros((3, 20))
    i = rng.integers(3)
    row = m[i]
    row += 2
    m[:, 1][i] = 5
    assert m.sum() == 43 and row[1] == 5
    before = a
    a = a + 1
    assert before[0] == x
    a[1:] = a[:-1]
    assert a[1] == x + 1 and a[2] == 1
    return x


def _bump(values, index, by=1):
    values[index] += by


def helpers_change_arrays_and_lists(rng):
    counts = np.zeros(4, dtype=int)
    short = [0] * 4
    long = [0] * 30
    for _ in range(25):
        index = rng.integers(4)
        _bump(counts, index)
        _bump(short, index)
        _bump(long, by=0.5, index=index)
    assert counts.sum() == 25 and all(counts[i] == short[i] == 2 * long[i] for i in range(4))
    counts[0] = 2.7
    assert counts[0] == 2
    return counts


def arrays_that_are_replaced(rng):
    old, new = np.zeros(20), np.ones(20)
    turns = rng.integers(5)
    for _ in range(turns):
        old, new = new, old
        new[:] = old + 1
    assert new[7] == turns + 1 and old[7] == turns
    state = np.array([1, 2])
    for _ in range(turns):
        previous = state
        state = state * 0.5
    if turns:
        assert previous[1] == 2 * state[1] == 4 * 0.5**turns
    total = 0
    for _ in range(30):
        total = total + rng.random(2) // 1 + 1
    assert total[1] == 30
    return state


def lists_of_lists(rng):
    grid = [[0] * 3 for _ in range(3)]
    same = [[0] * 2] * 2
    for _ in range(20):
        i, j = rng.integers(3, size=2)
        before = grid[i][j]
        grid[i][j] += 1
        assert grid[i][j] == before + 1
        same[i % 2][0] += 1
    assert sum(sum(row) for row in grid) == same[1][0] == 20
    return grid


def masks(rng):
    a = rng.normal(size=6)
    b = a.copy()
    a[a < 0] = 0
    b[b < 0] *= 0
    assert (a == b).all() and a.min() >= 0
    a[[0, 2]] = 7, 8
    assert a[2] == 8
    return a


def none_and_strings(rng, mode="up", cap=None):
    hit = None
    best = None
    state = "well"
    level = rng.integers(50)
    for day in range(30):
        if hit is None and day >= level:
            hit = day
            state = "ill"
            best = np.full(2, day)
    assert (hit is None) == (level >= 30) == (state == "well")
    if hit is not None:
        assert hit == level == best[1]
    assert mode == "up" and cap is None and mode in ("up", "down")
    return RATES["low" if state == "well" else "high"]


def closures(rng, scale=3):
    calls = 0

    def scaled(x, shift=scale):
        nonlocal calls
        calls += 1
        return x * scale + shift

    def adder(amount):
        return lambda x: x + amount

    turns = rng.integers(5)
    add = adder(turns)
    scale = 10
    for _ in range(turns):
        assert scaled(add(1)) == 10 * (turns + 1) + 3
    assert calls == turns
    return calls


def dictionaries(rng):
    state = {"x": 0, "y": 0}
    for _ in range(40):
        dx, dy = MOVES[rng.integers(4)]
        state["x"] += dx
        state["y"] += dy
    state["far"] = abs(state["x"]) + abs(state["y"])
    assert state["far"] % 2 == 0 and (LOW, HIGH) == (1, 6)
    return state


def slices_that_grow(rng):
    prices = rng.random(30)
    for t in range(1, 30):
        assert prices[:t].max() >= prices[t - 1]
    return prices[0]


def choices(rng):
    assert rng.choice([5, 6, 7], p=[0, 1, 0]) == 6
    p = np.zeros(4)
    p[index := rng.integers(4)] = 1
    assert rng.choice(4, p=p) == index and (rng.choice(4, size=20, p=p) == index).all()
    assert (np.sort(rng.permutation(20)) == np.arange(20)).all()
    assert (np.diff(np.sort(rng.choice(7, 5, replace=False))) > 0).all()
    assert rng.choice(3, 2, replace=False, p=[0.5, 0, 0.5]).sum() == 2
    cards = np.arange(5)
    rng.shuffle(cards)
    assert cards.sum() == 10 and 1 <= rng.integers(1, 2, endpoint=True) <= 2
    return cards


def rows_of_draws(rng):
    assert rng.normal([0, 100], 1, size=(3, 2))[:, 1].min() > 50
    assert rng.binomial(np.array([0, 4]), [0.5, 1.0]).tolist() == [0, 4]
    assert rng.multinomial(9, [0.2, 0.8], size=3).sum() == 27 and abs(rng.dirichlet([1, 2]).sum() - 1) < 1e-9
    assert rng.multivariate_hypergeometric([3, 0, 5], 4).sum() == 4 and rng.random(0).size == 0
    twins = rng.multivariate_normal([0, 1], [[4, 4], [4, 4]], size=2)
    assert abs(twins[1, 1] - twins[1, 0] - 1) < 1e-9
    return twins
