"""NumPy's functions of each element, and those that make or rearrange arrays."""

import math

import numpy as np
from lowering import dtype_of, refuse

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
