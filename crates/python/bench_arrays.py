"""The models of `bench_paths.py` that array code can express, for NumPy and for JAX.

Each of those with a fixed number of steps is written once, over a library's array functions, draws and loop.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from bench_paths import ASSETS, MIXING

# Takes the draws of one step and the state, and gives the next state.
Step = Callable[[Any, Any], Any]


class OnNumpy:
    xp = np

    def __init__(self, rng: np.random.Generator) -> None:
        self.rng = rng

    def normal(self, shape: tuple[int, ...]) -> Any:
        return self.rng.standard_normal(shape)

    def noncentral_chisquare(self, degrees: float, noncentrality: Any) -> Any:
        return self.rng.noncentral_chisquare(degrees, noncentrality)

    def repeat(self, count: int, step: Step, state: Any) -> Any:
        for _ in range(count):
            state = step(self, state)
        return state


class OnJax:
    """A step may make one call for draws, since it has one key."""

    def __init__(self, jax: Any, key: Any) -> None:
        self.jax = jax
        self.xp = jax.numpy
        self.key = key

    def normal(self, shape: tuple[int, ...]) -> Any:
        return self.jax.random.normal(self.key, shape)

    def noncentral_chisquare(self, degrees: float, noncentrality: Any) -> Any:
        random = self.jax.random
        first, second = random.split(self.key)
        shifted = random.normal(first, noncentrality.shape) + self.xp.sqrt(noncentrality)
        return shifted**2 + random.chisquare(second, degrees - 1, noncentrality.shape)

    def repeat(self, count: int, step: Step, state: Any) -> Any:
        keys = self.jax.random.split(self.key, count)
        return self.jax.lax.scan(lambda state, key: (step(OnJax(self.jax, key), state), None), state, keys)[0]


def asian(library: Any, paths: int) -> Any:
    xp = library.xp

    def step(draws: Any, state: Any) -> Any:
        log_price = state[0] + 0.01 / 64 + 0.2 / 8 * draws.normal((paths,))
        return log_price, state[1] + xp.exp(log_price)

    _, price_sum = library.repeat(64, step, (xp.zeros(paths), xp.zeros(paths)))
    return xp.maximum(price_sum / 64 - 1, 0)


def heston(library: Any, paths: int) -> Any:
    xp = library.xp
    dt = 1 / 64

    def step(draws: Any, state: Any) -> Any:
        log_price, variance = state
        variance_shock, own_shock = draws.normal((2, paths))
        floored = xp.maximum(variance, 0)
        spread = xp.sqrt(floored * dt)
        return (
            log_price - 0.5 * dt * floored + spread * (-0.7 * variance_shock + math.sqrt(0.51) * own_shock),
            variance + 1.5 * dt * (0.04 - floored) + 0.3 * spread * variance_shock,
        )

    log_price, _ = library.repeat(64, step, (xp.zeros(paths), xp.zeros(paths) + 0.04))
    return xp.maximum(xp.exp(log_price) - 1, 0)


def bond(library: Any, paths: int) -> Any:
    xp = library.xp
    memory = math.exp(-0.5 / 12)
    unit = 0.15**2 * (1 - memory) / 2

    def step(draws: Any, state: Any) -> Any:
        rate, integral = state
        next_rate = unit * draws.noncentral_chisquare(0.08 / 0.15**2, rate * (memory / unit))
        return next_rate, integral + (rate + next_rate) / 24

    _, integral = library.repeat(60, step, (xp.zeros(paths) + 0.03, xp.zeros(paths)))
    return xp.exp(-integral)


def basket(library: Any, paths: int) -> Any:
    xp = library.xp

    def step(draws: Any, log_prices: Any) -> Any:
        return log_prices + (0.06 * MIXING) @ draws.normal((ASSETS, paths))

    log_prices = library.repeat(12, step, xp.zeros((ASSETS, paths)))
    return xp.maximum(1 - xp.exp(log_prices.min(0)), 0)


def layer(library: OnNumpy, paths: int) -> Any:
    """The claims of all paths are one array, whose length JAX would need to know in advance."""
    owners = np.repeat(np.arange(paths), library.rng.poisson(20.0, paths))
    payments = np.clip(library.rng.lognormal(0.0, 1.2, len(owners)) - 1, 0, 25)
    return np.bincount(owners, payments, paths)


FIXED_STEPS = {model.__name__: model for model in (asian, heston, bond, basket)}


def on_numpy(name: str, paths: int) -> Callable[[], Any] | None:
    """A run of some paths as NumPy code, if there is such code."""
    model = {**FIXED_STEPS, "layer": layer}.get(name)
    return model and partial(model, OnNumpy(np.random.Generator(np.random.SFC64(1))), paths)


def on_jax(name: str, paths: int) -> Callable[[], Any] | None:
    """The same, compiled by JAX in `float64`, if that is installed."""
    try:
        import jax
    except ImportError:
        return None
    if name not in FIXED_STEPS:
        return None
    jax.config.update("jax_enable_x64", True)
    compiled = jax.jit(lambda key: FIXED_STEPS[name](OnJax(jax, key), paths))
    return lambda: np.asarray(compiled(jax.random.key(1)))
