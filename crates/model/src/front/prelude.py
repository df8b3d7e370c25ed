"""The functions of Python and NumPy that are written in the language of models, and inlined where they are called.

No interpreter runs this file. `numpy_sum` stands for `numpy.sum`, `rng_choice` for the generator's `choice`, and so on.
A refusal or a failure in here points at the user's call. Lowering provides the module `lowering`:

- `require(holds, problem, *values)` fails the paths on which something does not hold;
- `refuse(problem, advice)` refuses the model;
- `is_number(x)` tells a number from all else, and `is_fixed(a)` whether an array is the same on every path;
- `dtype_of(x)` is the type of a number or an array;
- `fixed_sum(a)` is the sum of a fixed array, and `fixed_order(a)` has the indices that sort it.
"""

import math

import numpy as np
from lowering import dtype_of, fixed_order, fixed_sum, is_fixed, is_number, refuse, require

# Python's own functions


def builtins_sum(items, start=0):
    for item in items:
        start = start + item
    return start


def builtins_any(items):
    found = False
    for item in items:
        found = found | bool(item)
    return found


def builtins_all(items):
    holds = True
    for item in items:
        holds = holds & bool(item)
    return holds


def builtins_divmod(a, b):
    return a // b, a % b


def builtins_pow(base, exp):
    return base**exp


def builtins_sorted(items, key=None, reverse=False):
    items = list(items)
    keys = np.array(items if key is None else [key(item) for item in items])
    if keys.ndim != 1:
        refuse("a model sorts only by numbers", "Give a `key` that returns one number.")
    if key is None and not reverse:
        return np.sort(keys).tolist()
    return [items[i] for i in np.argsort(-1.0 * keys if reverse else keys)]


def extreme(items, key, is_least):
    require(len(items) > 0, "there is no least or greatest of no values")
    if key is None:
        return min(item for item in items) if is_least else max(item for item in items)
    items = list(items)
    best = items[0]
    best_key = key(best)
    for item in items[1:]:
        own = key(item)
        if own < best_key if is_least else own > best_key:
            best = item
            best_key = own
    return best


def halves(x):
    """Two numbers of 26 bits whose sum is x."""
    spread = 134217729.0 * x
    high = spread - (spread - x)
    return high, x - high


def round_to_digits(x, digits):
    """Python rounds the exact decimal value, so a product that has rounded to a tie is not one."""
    if dtype_of(x) is not float:
        return x if digits >= 0 else round(x / 10**-digits) * 10**-digits
    if digits < 0 or digits > 22:
        refuse("a model rounds a float to between 0 and 22 digits", "Write `round(x / 100) * 100`.")
    scale = float(10**digits)
    product = x * scale
    x_high, x_low = halves(x)
    scale_high, scale_low = halves(scale)
    error = x_high * scale_high - product + x_high * scale_low + x_low * scale_high + x_low * scale_low
    is_false_tie = (product - np.floor(product) == 0.5) & (error != 0)
    whole = np.rint(np.where(is_false_tie, product + 0.25 * np.sign(error), product))
    return float(np.where(abs(product) < 2.0**52, whole / scale, x))


def list_count(items, value):
    return sum(item == value for item in items)


def list_index(items, value):
    found = -1
    for i in range(len(items) - 1, -1, -1):
        found = i if items[i] == value else found
    require(found >= 0, "the value is not among the items")
    return found


def list_reverse(items):
    items[:] = items[::-1]


def list_sort(items, key=None, reverse=False):
    items[:] = sorted(items, key=key, reverse=reverse)


def dict_get(entries, key, default=None):
    return entries[key] if key in entries else default  # noqa: SIM401


# math


def log_to_base(x, base):
    return math.log(x) / math.log(base)


def hypot_of_many(first, *others):
    for other in others:
        first = math.hypot(first, other)
    return first


def math_copysign(x, y):
    return float(np.copysign(x, y))


def math_fmod(x, y):
    return math.copysign(math.fabs(x) % math.fabs(y), x)


def math_asin(x):
    require(not abs(x) > 1, "{} has no arcsine", x)
    return float(np.asin(x))


def math_acos(x):
    require(not abs(x) > 1, "{} has no arccosine", x)
    return float(np.acos(x))


def math_atanh(x):
    require(not abs(x) >= 1, "atanh({}) is not defined", x)
    return float(np.atanh(x))


def math_sinh(x):
    return math.copysign(0.5 * (math.expm1(abs(x)) - math.expm1(-abs(x))), x)


def math_cosh(x):
    return 0.5 * (math.exp(x) + math.exp(-x))


def math_gamma(x):
    size = math.exp(math.lgamma(x))
    if 0 < x <= 23 and x == math.floor(x):
        return float(math.factorial(int(x) - 1))
    return -size if x < 0 and np.floor(x) % 2 == 1 else size


def math_factorial(n):
    require(n >= 0, "{} has no factorial", n)
    require(n <= 170, "the factorial of {} overflows", n)
    return math.prod(range(2, n + 1))


def math_comb(n, k):
    require(min(n, k) >= 0, "comb({}, {}) is not defined", n, k)
    ways = 1.0 if k <= n else 0.0
    for i in range(min(k, n - k)):
        ways = ways * (n - i) / (i + 1)
        require(ways < 1e308, "comb({}, {}) overflows", n, k)
    return round(ways)


def math_prod(items, start=1):
    for item in items:
        start = start * item
    return start


def math_fsum(items):
    total = 0.0
    lost = 0.0
    for item in items:
        new = total + item
        lost += total - new + item if abs(total) >= abs(item) else item - new + total
        total = new
    return float(total + lost if math.isfinite(total) else total)


def math_isclose(a, b, rel_tol=1e-9, abs_tol=0.0):
    gap = abs(a - b)
    return bool(a == b or (math.isfinite(gap) and gap <= max(rel_tol * max(abs(a), abs(b)), abs_tol)))


def math_radians(x):
    return x * (math.pi / 180)


def math_degrees(x):
    return x * (180 / math.pi)


def math_dist(p, q):
    return math.sqrt(sum((a - b) ** 2 for a, b in zip(p, q, strict=True)))


# NumPy's functions of each element


def numpy_float64(x):
    return np.array(x, float)


def numpy_int64(x):
    return np.array(x, int)


def numpy_astype(a, dtype):
    return np.array(a, dtype)


def numpy_square(x):
    x = np.asarray(x)
    return x * x


def numpy_sign(x):
    x = np.asarray(x)
    return np.where(x > 0, 1, np.where(x < 0, -1, np.abs(x)))


def numpy_copysign(x, y):
    is_negative = np.where(np.asarray(y) == 0, 1.0 / np.asarray(y), y) < 0
    return np.where(is_negative, -np.fabs(x), np.fabs(x))


def numpy_clip(a, a_min=None, a_max=None, min=None, max=None):
    low = min if a_min is None else a_min
    high = max if a_max is None else a_max
    a = np.array(a) if low is None else np.maximum(a, low)
    return a if high is None else np.minimum(a, high)


def numpy_round(a, decimals=0):
    a = np.asarray(a)
    if a.dtype is not float and decimals >= 0:
        return a.copy()
    scale = float(10 ** abs(decimals))
    return np.rint(a * scale) / scale if decimals >= 0 else (np.rint(a / scale) * scale).astype(a.dtype)


def numpy_add(a, b):
    return np.asarray(a) + np.asarray(b)


def numpy_subtract(a, b):
    return np.asarray(a) - np.asarray(b)


def numpy_multiply(a, b):
    return np.asarray(a) * np.asarray(b)


def numpy_divide(a, b):
    return np.asarray(a) / np.asarray(b)


def numpy_mod(a, b):
    return np.asarray(a) % np.asarray(b)


def numpy_logical_and(a, b):
    return np.asarray(a, bool) & np.asarray(b, bool)


def numpy_logical_or(a, b):
    return np.asarray(a, bool) | np.asarray(b, bool)


def numpy_logical_not(a):
    return ~np.asarray(a, bool)


def numpy_isclose(a, b, rtol=1e-5, atol=1e-8):
    return (np.abs(np.subtract(a, b)) <= atol + rtol * np.abs(b)) & np.isfinite(b) | (np.asarray(a) == b)


def numpy_allclose(a, b, rtol=1e-5, atol=1e-8):
    return bool(np.all(np.isclose(a, b, rtol, atol)))


def numpy_logaddexp(a, b):
    gap = np.where(np.asarray(a) == b, 0.0, np.abs(np.subtract(a, b)))
    return np.maximum(a, b) + np.log1p(np.exp(-gap))


def numpy_asin(x):
    return np.atan2(x, np.sqrt(np.subtract(1, x) * np.add(1, x)))


def numpy_acos(x):
    return np.atan2(np.sqrt(np.subtract(1, x) * np.add(1, x)), x)


def numpy_atanh(x):
    return 0.5 * (np.log1p(x) - np.log1p(-np.asarray(x)))


def numpy_sinh(x):
    return 0.5 * (np.expm1(x) - np.expm1(-np.asarray(x)))


def numpy_cosh(x):
    return 0.5 * (np.exp(x) + np.exp(-np.asarray(x)))


def numpy_radians(x):
    return np.multiply(x, math.pi / 180)


def numpy_deg2rad(x):
    return np.radians(x)


def numpy_degrees(x):
    return np.multiply(x, 180 / math.pi)


def scipy_special_expit(x):
    return 1 / (1 + np.exp(-np.asarray(x)))


def scipy_special_ndtr(x):
    return 0.5 * np.erfc(np.multiply(x, -math.sqrt(0.5)))


# Making and rearranging arrays


def numpy_zeros_like(a, dtype=None):
    return np.full_like(a, 0, dtype)


def numpy_ones_like(a, dtype=None):
    return np.full_like(a, 1, dtype)


def numpy_full_like(a, fill_value, dtype=None):
    a = np.asarray(a)
    return np.full(a.shape, fill_value, a.dtype if dtype is None else dtype)


def numpy_eye(n, dtype=float):
    return (np.arange(n)[:, None] == np.arange(n)).astype(dtype)


def numpy_linspace(start, stop, num=50, endpoint=True):
    step = (float(stop) - start) / max(num - 1 if endpoint else num, 1)
    points = np.arange(num) * step + start
    if endpoint and num > 1:
        points[-1] = stop
    return points


def numpy_shape(a):
    return np.asarray(a).shape


def numpy_size(a):
    return np.asarray(a).size


def numpy_ndim(a):
    return np.asarray(a).ndim


def numpy_ravel(a):
    return np.reshape(a, -1)


def numpy_diagonal(a):
    return np.array([a[i, i] for i in range(min(a.shape))])


def numpy_diag(v):
    v = np.asarray(v)
    return v.diagonal() if v.ndim == 2 else np.where(np.eye(len(v), bool), v, np.zeros_like(v))


def numpy_fill_diagonal(a, val):
    values = np.ravel(val)
    for i in range(min(a.shape)):
        a[i, i] = values[i % len(values)]


def numpy_trace(a):
    return np.asarray(a).diagonal().sum()


def numpy_outer(a, b):
    return np.ravel(a)[:, None] * np.ravel(b)


def numpy_concatenate(arrays):
    arrays = [np.asarray(array) for array in arrays]
    shape = (sum(len(array) for array in arrays), *arrays[0].shape[1:])
    joined = np.zeros(shape, np.array([np.zeros((), array.dtype) for array in arrays]).dtype)
    start = 0
    for array in arrays:
        if array.shape[1:] != shape[1:]:
            refuse("the rows of these arrays differ in shape", "Give every row the same length.")
        joined[start : start + len(array)] = array
        start += len(array)
    return joined


def numpy_stack(arrays):
    return np.array(arrays)


def numpy_hstack(arrays):
    return np.concatenate([np.ravel(a) if np.ndim(a) < 2 else np.transpose(a) for a in arrays]).T


def numpy_vstack(arrays):
    return np.concatenate([np.reshape(a, (1, -1)) if np.ndim(a) < 2 else a for a in arrays])


def numpy_column_stack(arrays):
    return np.vstack([np.transpose(a) for a in arrays]).T


def numpy_repeat(a, repeats):
    return np.full((repeats, np.size(a)), np.ravel(a)).T.ravel()


def numpy_flip(a):
    return np.ravel(a)[::-1].reshape(np.shape(a))


def numpy_roll(a, shift):
    flat = np.ravel(a)
    return flat[(np.arange(len(flat)) - shift) % len(flat)].reshape(np.shape(a))


def numpy_diff(a):
    a = np.asarray(a).T
    return (a[1:] - a[:-1]).T


def scatter(a, indices, values):
    values = np.full(indices.shape + a.shape[1:], values, a.dtype)
    for i, index in enumerate(indices.copy()):
        a[index] = values[i]


def array_fill(a, value):
    a[:] = value


def array_flatten(a):
    return np.ravel(a).copy()


def array_item(a):
    if a.size != 1:
        refuse("this array has more than one element", "Index it.")
    return dtype_of(a)(np.ravel(a)[0])


def array_sort(a):
    a[:] = np.sort(a)


def array_tolist(a):
    return [row.item() if a.ndim == 1 else row.tolist() for row in a]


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
        is_better = (best == best) & ~(own >= best)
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
    return (a < b) | ((b != b) & (a == a))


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


# The generator's methods that take several draws. All the draws of a call share its site.


def rng_choice(rng, a, size=None, replace=True, p=None, shuffle=True):
    items = None if is_number(a) else np.asarray(a)
    count = a if items is None else len(items)
    if dtype_of(count) is float:
        refuse("choice needs an array or a whole number, and may have a float", "Convert it with `int(x)`.")
    if p is not None:
        p = one_line(p)
        require(len(p) == count, "p has {} entries for {} items", len(p), count)
        mass = p.sum()
        require(abs(mass - 1) <= 1.5e-8, "the probabilities sum to {}, and not to 1", mass)
    if replace or size is None:
        indices = rng.integers(count, size=size) if p is None else rng.categorical(p, size=size)
    else:
        indices = np.zeros(size, int)
        require(indices.size <= count, "{} different items cannot be chosen from {}", indices.size, count)
        choose_different(rng, count, p, np.ravel(indices))
    return indices if items is None else items[indices]


def choose_different(rng, count, p, chosen):
    if p is not None:
        weights = p.astype(float)
        for i in range(len(chosen)):
            chosen[i] = rng.categorical(weights)
            weights[chosen[i]] = 0.0
        return
    # Floyd's method picks the set, and needs no array of all the items.
    for i in range(len(chosen)):
        last = count - len(chosen) + i
        index = rng.integers(last + 1)
        chosen[i] = last if sum(chosen[j] == index for j in range(i)) else index
    rng_shuffle(rng, chosen)


def rng_shuffle(rng, x):
    for i in range(len(x) - 1, 0, -1):
        j = rng.integers(i + 1)
        kept = x[i] if is_number(x[i]) else x[i].copy()
        x[i] = x[j]
        x[j] = kept
    return x


def rng_permutation(rng, x):
    return rng_shuffle(rng, np.arange(x) if is_number(x) else np.array(x))


def rng_categorical(rng, p, log):
    rows = p.reshape(-1, p.shape[-1])
    indices = np.zeros(len(rows), int)
    for i in range(len(rows)):
        indices[i] = rng.categorical(rows[i], log=log)
    return indices.reshape(p.shape[:-1])


def rng_multivariate_normal(rng, mean, cov, size=None, check_valid=None, tol=None, method=None):
    mean = one_line(mean)
    cov = np.asarray(cov)
    if cov.shape != (len(mean), len(mean)):
        refuse("the covariance does not have a row and a column for each mean", "Give it the shape (n, n).")
    is_symmetric = np.square(cov - cov.T) <= 1e-16 * np.outer(cov.diagonal(), cov.diagonal())
    require(is_symmetric.all(), "the covariance is not symmetric and positive semidefinite")
    factor = np.linalg.cholesky(cov, True)
    values = np.zeros((*(() if size is None else (size,) if is_number(size) else size), len(mean)))
    for row in values.reshape(-1, len(mean)):
        row[:] = mean + factor @ rng.standard_normal(len(mean))
    return values


def rng_multivariate_hypergeometric(rng, colors, nsample, size=None, method=None):
    colors = one_line(colors)
    require(colors.min() >= 0, "a color has a negative count")
    require(0 <= nsample <= colors.sum(), "{} items cannot be drawn from {}", nsample, colors.sum())
    counts = np.zeros((*(() if size is None else (size,) if is_number(size) else size), len(colors)), int)
    for row in counts.reshape(-1, len(colors)):
        wanted = nsample
        others = colors.sum()
        for i in range(len(colors)):
            others -= colors[i]
            row[i] = rng.hypergeometric(colors[i], others, wanted) if wanted > 0 else 0
            wanted -= row[i]
    return counts
