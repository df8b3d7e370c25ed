"""NumPy's reductions, products, sorts and searches."""

import math

import numpy as np
from lowering import dtype_of, fixed_order, fixed_sum, is_fixed, is_number, refuse, require

# Reductions


def lines_along(a, axis):
    """A view of a matrix whose rows run along an axis."""
    if a.ndim != 2 or not -2 <= axis < 2:
        refuse("a model takes an axis only of an array with one or two", "Loop over the other axes.")
    return a if axis % 2 == 1 else a.T


def reduced(function, a, axis, keepdims=False):
    """A function of all the elements of an array, or of each line along an axis."""
    a = np.asarray(a)
    if axis is None or (a.ndim == 1 and axis in (0, -1)):
        result = np.asarray(function(np.ravel(a)))
        return result.reshape((1,) * a.ndim) if keepdims else result
    lines = lines_along(a, axis)
    results = np.zeros(len(lines), dtype_of(function(np.ones(2, a.dtype))))
    for i in range(len(lines)):
        results[i] = function(lines[i])
    return results.reshape((-1, 1) if axis % 2 == 1 else (1, -1)) if keepdims else results


def folded(function, line):
    require(len(line) > 0, "there is no least or greatest of no values")
    result = line[0]
    for i in range(1, len(line)):
        result = function(result, line[i])
    return result


def total(line):
    if is_fixed(line):
        return fixed_sum(line)
    return sum(line, 0.0 if line.dtype is float else 0)


def index_of_extreme(line, sign):
    """The index of the first NaN, or else of the first least element of `sign * line`."""
    require(len(line) > 0, "there is no least or greatest of no values")
    best = sign * line[0]
    index = 0
    for i in range(1, len(line)):
        own = sign * line[i]
        is_better = ~np.isnan(best) & ~(own >= best)
        index = np.where(is_better, i, index)
        best = np.where(is_better, own, best)
    return index


def numpy_sum(a, axis=None, keepdims=False):
    return reduced(total, a, axis, keepdims)


def numpy_prod(a, axis=None, keepdims=False):
    return reduced(math.prod, a, axis, keepdims)


def numpy_mean(a, axis=None, keepdims=False):
    return reduced(lambda line: np.divide(total(line), len(line)), a, axis, keepdims)


def numpy_average(a, axis=None, weights=None):
    if weights is None:
        return np.mean(a, axis)
    if axis is not None:
        refuse("a model takes weights only with no axis", "Write `(a * weights).sum(axis) / weights.sum()`.")
    return np.float64(float(np.multiply(a, weights).sum()) / float(np.sum(weights)))


def numpy_var(a, axis=None, ddof=0):
    return reduced(
        lambda line: np.divide(total(np.square(line - line.mean())), max(len(line) - ddof, 0)), a, axis
    )


def numpy_std(a, axis=None, ddof=0):
    return np.sqrt(np.var(a, axis, ddof))


def numpy_min(a, axis=None, keepdims=False):
    return reduced(lambda line: folded(np.minimum, line), a, axis, keepdims)


def numpy_max(a, axis=None, keepdims=False):
    return reduced(lambda line: folded(np.maximum, line), a, axis, keepdims)


def numpy_argmin(a, axis=None):
    return reduced(lambda line: index_of_extreme(line, 1), a, axis)


def numpy_argmax(a, axis=None):
    return reduced(lambda line: index_of_extreme(line, -1), a, axis)


def numpy_any(a, axis=None):
    return reduced(any, a, axis)


def numpy_all(a, axis=None):
    return reduced(all, a, axis)


def numpy_count_nonzero(a, axis=None):
    return np.sum(np.asarray(a, bool), axis)


def numpy_linalg_norm(x, axis=None):
    return np.sqrt(np.sum(np.square(x), axis))


def accumulated(function, a, axis):
    a = np.ravel(a) if axis is None else np.asarray(a)
    result = np.array(a, float if a.dtype is float else int)
    steps = result if a.ndim == 1 else lines_along(result, axis).T
    for i in range(1, len(steps)):
        steps[i] = function(steps[i - 1], steps[i])
    return result


def numpy_cumsum(a, axis=None):
    return accumulated(np.add, a, axis)


def numpy_cumprod(a, axis=None):
    return accumulated(np.multiply, a, axis)


def numpy_maximum_accumulate(a, axis=0):
    return accumulated(np.maximum, a, axis)


def numpy_minimum_accumulate(a, axis=0):
    return accumulated(np.minimum, a, axis)


def numpy_bincount(x, minlength):
    counts = np.zeros(minlength, int)
    for value in x:
        require(
            0 <= value < minlength, "in a model, bincount needs {} to be from 0 to below minlength", value
        )
        counts[value] += 1
    return counts


def inner(a, b):
    if len(a) != len(b):
        refuse(
            "the shapes in this product do not match", "Give the left as many columns as the right has rows."
        )
    if len(a) == 0:
        return np.float64(0.0)
    result = a[0] * b[0]
    for i in range(1, len(a)):
        result += a[i] * b[i]
    return result


def numpy_matmul(a, b):
    a = np.asarray(a)
    b = np.asarray(b)
    if not (1 <= a.ndim <= 2 and 1 <= b.ndim <= 2):
        refuse("`@` takes arrays of one or two axes", "Multiply by a number with `*`.")
    if a.ndim == 1 and b.ndim == 1:
        return inner(a, b)
    rows, other = (b.T, a) if a.ndim == 1 else (a, b)
    product = np.zeros((len(rows), *other.shape[1:]), dtype_of(np.zeros((), a.dtype) * np.zeros((), b.dtype)))
    for i in range(len(rows)):
        product[i] = rows[i] @ other
    return product


def numpy_dot(a, b):
    return np.multiply(a, b) if is_number(a) or is_number(b) else np.matmul(a, b)


# Sorting and searching


def is_before(a, b):
    """NumPy's order, in which NaN comes last."""
    return (a < b) | (np.isnan(b) & ~np.isnan(a))


def one_line(a):
    a = np.asarray(a)
    if a.ndim != 1:
        refuse("this needs an array with one axis", "Loop over the rows.")
    return a


def numpy_argsort(a, kind=None):
    a = one_line(a)
    if is_fixed(a):
        return fixed_order(a)
    order = np.zeros(len(a), int)
    for i in range(len(a)):
        rank = 0
        for j in range(len(a)):
            rank += np.where(j < i, ~is_before(a[i], a[j]), is_before(a[j], a[i]))
        order[rank] = i
    return order


def numpy_sort(a):
    a = one_line(a).copy()
    if is_fixed(a):
        return a[fixed_order(a)]
    for end in range(len(a) - 1, 0, -1):
        for i in range(end):
            is_swapped = is_before(a[i + 1], a[i])
            a[i], a[i + 1] = np.where(is_swapped, a[i + 1], a[i]), np.where(is_swapped, a[i], a[i + 1])
    return a


def numpy_median(a):
    a = np.sort(np.ravel(a))
    middle = (1.0 * a[(len(a) - 1) // 2] + a[len(a) // 2]) / 2
    return np.where(np.isnan(a[-1]), a[-1], middle)


def numpy_quantile(a, q):
    require(np.min(q) >= 0 and np.max(q) <= 1, "a quantile must be between 0 and 1")
    a = np.sort(np.ravel(a))
    between = np.interp(np.multiply(q, len(a) - 1), np.arange(len(a)), a)
    return np.where(np.isnan(a[-1]), a[-1], between)


def numpy_percentile(a, q):
    return np.quantile(a, np.divide(q, 100))


def for_each(function, x, dtype):
    x = np.asarray(x)
    if is_number(x):
        return np.array(function(x), dtype)
    flat = np.ravel(x)
    results = np.zeros(len(flat), dtype)
    for i in range(len(flat)):
        results[i] = function(flat[i])
    return results.reshape(x.shape)


def count_before(a, comes_before):
    """The number of leading elements of which something holds, by a search that takes the same steps on every path."""
    if len(a) == 0:
        return 0
    steps = [0] * math.ceil(math.log2(len(a)) + 0.5)
    left = len(a)
    for i in range(len(steps)):
        steps[i] = left // 2
        left -= steps[i]
    base = 0
    for step in steps:
        if step > 0:
            base = np.where(comes_before(a[base + step]), base + step, base)
    return base + comes_before(a[base])


def numpy_searchsorted(a, v, side="left"):
    a = one_line(a)
    if side == "left":
        return for_each(lambda x: count_before(a, lambda own: is_before(own, x)), v, int)
    require(side == "right", "the side must be 'left' or 'right'")
    return for_each(lambda x: count_before(a, lambda own: ~is_before(x, own)), v, int)


def numpy_interp(x, xp, fp, left=None, right=None):
    xp = np.asarray(one_line(xp), float)
    fp = np.asarray(one_line(fp), float)
    if len(xp) != len(fp) or len(xp) == 0:
        refuse("xp and fp must have the same length, of at least 1", "Give one value for each point.")

    def at(x):
        inside = fp[0]
        if len(xp) > 1:
            i = count_before(xp[1:-1], lambda own: own <= x)
            slope = (fp[i + 1] - fp[i]) / (xp[i + 1] - xp[i])
            inside = np.where(x == xp[-1], fp[-1], slope * (x - xp[i]) + fp[i])
        inside = np.where(x > xp[-1], fp[-1] if right is None else right, inside)
        return np.where(x < xp[0], fp[0] if left is None else left, inside)

    return for_each(at, x, float)
