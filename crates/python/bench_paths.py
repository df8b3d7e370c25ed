"""The eight models of `bench_models.py`. Each is one path, and runs unchanged in CPython, Numba and lanefill."""

import math

import numpy as np
from numpy.random import Generator

ASSETS = 8
# The Cholesky factor of a correlation of 0.5 between any two assets.
MIXING = np.linalg.cholesky((np.eye(ASSETS) + 1) / 2)


def asian(rng: Generator, dates: int = 64, volatility: float = 0.2) -> float:
    """A call on the average of a price."""
    dt = 1 / dates
    log_price = 0.0
    price_sum = 0.0
    for _ in range(dates):
        log_price += rng.normal(0.01 * dt, volatility * math.sqrt(dt))
        price_sum += math.exp(log_price)
    return max(price_sum / dates - 1, 0.0)


def heston(rng: Generator, dates: int = 64, correlation: float = -0.7) -> float:
    """A call under a random variance, by Euler's steps with full truncation."""
    dt = 1 / dates
    log_price = 0.0
    variance = 0.04
    for _ in range(dates):
        variance_shock = rng.standard_normal()
        own_shock = rng.standard_normal()
        price_shock = correlation * variance_shock + math.sqrt(1 - correlation**2) * own_shock
        floored = max(variance, 0.0)
        spread = math.sqrt(floored * dt)
        log_price += -0.5 * dt * floored + spread * price_shock
        variance += 1.5 * dt * (0.04 - floored) + 0.3 * spread * variance_shock
    return max(math.exp(log_price) - 1, 0.0)


def bond(
    rng: Generator, months: int = 60, pull: float = 0.5, level: float = 0.04, sigma: float = 0.15
) -> float:
    """A discount factor under the Cox-Ingersoll-Ross rate. Each draw's law depends on the last draw."""
    dt = 1 / 12
    memory = math.exp(-pull * dt)
    unit = sigma**2 * (1 - memory) / (4 * pull)
    degrees = 4 * pull * level / sigma**2
    rate = 0.03
    integral = 0.0
    for _ in range(months):
        next_rate = unit * rng.noncentral_chisquare(degrees, rate * memory / unit)
        integral += (rate + next_rate) * dt / 2
        rate = next_rate
    return math.exp(-integral)


def epidemic(rng: Generator, contact: float = 0.25, recovery: float = 0.15, town: int = 2000) -> float:
    """The final size of an outbreak, which may last a day or months."""
    infectious = 2
    susceptible = town - infectious
    while infectious > 0:
        cases = rng.binomial(susceptible, -math.expm1(-contact * infectious / town))
        cures = rng.binomial(infectious, -math.expm1(-recovery))
        susceptible -= cases
        infectious += cases - cures
    return town - susceptible


def layer(rng: Generator, claims_a_year: float = 20.0, retention: float = 1.0, cover: float = 25.0) -> float:
    """What a reinsurer pays for a random number of claims."""
    paid = 0.0
    for _ in range(rng.poisson(claims_a_year)):
        excess = max(rng.lognormal(0.0, 1.2) - retention, 0.0)
        paid += min(excess, cover)
    return paid


def reactions(rng: Generator, horizon: float = 10.0) -> float:
    """The transcripts of a gene that turns on and off, reaction by reaction."""
    clock = 0.0
    active = 0
    transcripts = 0
    while True:
        toggling = 0.5 if active else 1.0
        making = 12.0 * active
        total_rate = toggling + making + 1.0 * transcripts
        clock += rng.exponential(1 / total_rate)
        if clock > horizon:
            return transcripts
        pick = total_rate * rng.random()
        if pick < toggling:
            active = 1 - active
        elif pick < toggling + making:
            transcripts += 1
        else:
            transcripts -= 1


def slab(rng: Generator, thickness: float = 4.0, albedo: float = 0.95) -> float:
    """1 if a photon gets through a slab that scatters it, and otherwise 0."""
    position = 0.0
    cosine = 1.0
    while True:
        position += cosine * rng.standard_exponential()
        if position > thickness:
            return 1.0
        if position < 0 or rng.random() > albedo:
            return 0.0
        cosine = rng.uniform(-1.0, 1.0)


def basket(rng: Generator, dates: int = 12) -> float:
    """A put on the worst of several correlated assets."""
    log_prices = np.zeros(ASSETS)
    shocks = np.zeros(ASSETS)
    for _ in range(dates):
        for asset in range(ASSETS):
            shocks[asset] = rng.standard_normal()
        for asset in range(ASSETS):
            for other in range(asset + 1):
                log_prices[asset] += 0.06 * MIXING[asset, other] * shocks[other]
    return max(1 - math.exp(log_prices.min()), 0.0)


PATHS = [asian, heston, bond, epidemic, layer, reactions, slab, basket]
