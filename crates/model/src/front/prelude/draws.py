"""The generator's methods that take several draws. All the draws of a call share its site."""

import numpy as np
from lowering import dtype_of, is_number, refuse, require


def vector(a):
    if np.ndim(a) != 1:
        refuse("this needs one row of numbers", "Draw for each row in a loop.")
    return np.asarray(a)


def rng_choice(rng, a, size=None, replace=True, p=None, shuffle=True):
    items = None if is_number(a) else np.asarray(a)
    count = a if items is None else len(items)
    if dtype_of(count) is float:
        refuse("choice needs an array or a whole number, and may have a float", "Convert it with `int(x)`.")
    if p is not None:
        p = vector(p)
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
    mean = vector(mean)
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
    colors = vector(colors)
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
