"""Python's own functions, and those of `math`."""

import math

import numpy as np
from lowering import dtype_of, refuse, require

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
