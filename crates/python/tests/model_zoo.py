"""Models from several fields, written as their users would write them, and a comparison with CPython."""

import math
from dataclasses import dataclass
from math import exp, sqrt
from typing import NamedTuple

import lanefill
import numpy as np
from laws import ROOT

EXAMPLES = ROOT / "examples" / "models"


def flat(results):
    """One path's results as a row."""
    if isinstance(results, dict):
        results = tuple(results.values())
    if isinstance(results, tuple):
        return np.concatenate([flat(item) for item in results])
    return np.ravel(np.asarray(results, float))


def rows_of(results):
    """The results of `sample(model, n)` as a row for each path."""
    if isinstance(results, dict):
        results = tuple(results.values())
    if isinstance(results, tuple):
        return np.hstack([rows_of(item) for item in results])
    return results.reshape(len(results), -1)


def assert_replays(model, paths=20, tolerance=0.0):
    """Requires that CPython gets the model's results from the same draws. It returns those results."""
    rng = lanefill.Generator(7)
    replayed = [flat(model.replay(rng, index)) for index in range(paths)]
    results = rng.sample(model, paths)
    np.testing.assert_allclose(rows_of(results), replayed, rtol=tolerance, atol=tolerance)
    return results


def assert_mean(values, expected):
    """A test that the right law fails about once in two million."""
    assert abs(values.mean() - expected) < 5 * values.std() / math.sqrt(len(values))


# Finance and insurance


@dataclass(frozen=True)
class Market:
    spot: float = 100.0
    rate: float = 0.02
    sigma: float = 0.2

    @property
    def drift(self):
        return self.rate - 0.5 * self.sigma**2


MARKET = Market()


def merton(rng, market=MARKET, intensity=0.8, jump_mean=-0.1, jump_sd=0.15, years=1.0):
    """The discounted price of an asset with jumps."""
    compensation = intensity * (exp(jump_mean + jump_sd**2 / 2) - 1)
    x = (market.drift - compensation) * years + market.sigma * sqrt(years) * rng.standard_normal()
    for _ in range(rng.poisson(intensity * years)):
        x += rng.normal(loc=jump_mean, scale=jump_sd)
    return market.spot * np.exp(x - market.rate * years)


EXPOSURES = np.array([5.0, 12.0, 3.0, 8.0, 20.0, 1.5])
THRESHOLDS = np.array([-1.6, -2.0, -1.2, -1.8, -2.3, -1.0])


def credit_losses(rng, correlation=0.3):
    """Defaults in a portfolio with one common factor."""
    economy = rng.standard_normal()
    own = rng.standard_normal(len(EXPOSURES))
    assets = sqrt(correlation) * economy + sqrt(1 - correlation) * own
    defaulted = assets < THRESHOLDS
    severity = rng.beta(2, 3, size=len(EXPOSURES))
    return np.sum(np.where(defaulted, EXPOSURES * severity, 0.0)), defaulted.sum()


COUPON_DATES = [0.5, 1.0, 1.5, 2.0]
TRIGGERS = (1.05, 1.0, 0.95, 0.9)
CHOLESKY = np.linalg.cholesky([[1.0, 0.6, 0.4], [0.6, 1.0, 0.5], [0.4, 0.5, 1.0]])


def autocallable(rng, vols=(0.2, 0.25, 0.3), coupon=0.04):
    """A note on the worst of three assets that repays early."""
    sigma = np.array(vols)
    prices = np.ones(3)
    before = 0.0
    for number, (date, trigger) in enumerate(zip(COUPON_DATES, TRIGGERS, strict=True), start=1):
        dt = date - before
        z = CHOLESKY @ rng.standard_normal(3)
        prices *= np.exp(-0.5 * sigma**2 * dt + sigma * np.sqrt(dt) * z)
        if prices.min() >= trigger:
            return 1 + number * coupon, date
        before = date
    return (1.0 if min(prices) > 0.6 else prices.min()), COUPON_DATES[-1]


CLAIMS = lanefill.Law("exponential")


def ruin(rng, capital=2.0, premium=1.5, safe=40.0):
    """Whether an insurer with one claim a year on average is ever ruined."""
    while 0 <= capital < safe:
        capital += premium * rng.exponential() - rng.sample(CLAIMS)
    return capital < 0


# Epidemics


def chain_size(rng, r0=0.7, dispersion=0.4, cap=100_000):
    """The cases in a chain of transmission with superspreaders."""
    active = total = 1
    while active and total < cap:
        active = rng.negative_binomial(dispersion * active, dispersion / (dispersion + r0))
        total += active
    return total


CONTACTS = np.array([[6.0, 2.0], [2.0, 3.0]])


def two_ages(rng, beta=0.06, days=15, sizes=(400, 600)):
    """The new cases of each day in two age groups."""
    people = np.array(sizes)
    ill = np.array([3, 1])
    well = people - ill
    cases = np.zeros((days, 2))
    for day in range(days):
        force = beta * (CONTACTS @ (ill / people))
        new = rng.binomial(well, 1 - np.exp(-force))
        recovered = rng.binomial(ill, 0.2)
        well -= new
        ill += new - recovered
        cases[day] = new
    return {"cases": cases, "attack_rate": 1 - well / people}


# Queues and stocks


def single_server(rng, arrivals=0.5, service=1.0, customers=100):
    """The wait of the last customer, by Lindley's recursion."""
    wait = 0
    for _ in range(customers):
        wait = max(0, wait + rng.exponential(1 / service) - rng.exponential(1 / arrivals))
    return wait


class Policy(NamedTuple):
    reorder_at: int
    fill_to: int


POLICY = Policy(10, 40)


def inventory(rng, policy=POLICY, lead_time=3, days=30):
    """The lost sales and the mean stock of a shop whose orders take some days."""
    stock, lost, held = policy.fill_to, 0, 0
    arriving = np.zeros(lead_time)
    for day in range(days):
        slot = day % lead_time
        stock += arriving[slot]
        arriving[slot] = 0
        demand = rng.poisson(6 if day % 7 in (5, 6) else 4)
        sold = min(stock, demand)
        stock, lost = stock - sold, lost + demand - sold
        position = stock + sum(arriving)
        if position <= policy.reorder_at:
            arriving[slot] = policy.fill_to - position
        held += stock
    return lost, held / days


# Genetics


def coalescent(rng, samples=10, theta=2.0):
    """The time to the common ancestor of a sample, and the mutations on its tree."""
    height = length = 0.0
    for k in range(samples, 1, -1):
        time = rng.exponential(2 / (k * (k - 1)))
        height += time
        length += k * time
    return {"height": height, "mutations": rng.poisson(theta / 2 * length)}


SUBSTITUTION = np.full((4, 4), 0.05) + 0.8 * np.eye(4)


def substitutions(rng, generations=6):
    """Whether a base is the same after some generations."""
    first = base = rng.integers(4)
    for _ in range(generations):
        base = rng.choice(4, p=SUBSTITUTION[base])
    return base == first


def three_alleles(rng, copies=60, generations=5):
    frequencies = rng.dirichlet([2.0, 1.0, 1.0])
    for _ in range(generations):
        frequencies = rng.multinomial(copies, frequencies) / copies
    return frequencies


# Transport


def scatter(rng, g):
    """The cosine of an angle from the Henyey-Greenstein law."""
    if g == 0:
        return rng.uniform(-1, 1)
    ratio = (1 - g * g) / (1 - g + 2 * g * rng.random())
    return (1 + g * g - ratio * ratio) / (2 * g)


def photon(rng, depth=2.0, albedo=0.9, g=0.7):
    """The shares of a photon's weight that a slab reflects, absorbs and transmits."""
    z, mu, weight = 0.0, 1.0, 1.0
    tally = [0.0, 0.0, 0.0]
    while weight > 1e-3:
        z += -mu * math.log(1 - rng.random())
        if not 0 <= z <= depth:
            tally[0 if z < 0 else 2] += weight
            break
        tally[1] += weight * (1 - albedo)
        weight *= albedo
        cosine = scatter(rng, g)
        turn = math.cos(2 * math.pi * rng.random())
        mu = mu * cosine + sqrt(max(0.0, (1 - mu**2) * (1 - cosine**2))) * turn
    else:
        tally[1] += weight
    reflected, absorbed, transmitted = tally
    return reflected, absorbed, transmitted


ROUTE = {"minutes": [4.0, 6.5, 3.0, 5.0], "boarding": 0.05}
HOURS = np.array([6.0, 8.0, 10.0])
RIDERS = np.array([0.5, 3.0, 1.0])


def bus(rng, headway=10.0):
    """How late a bus is at each stop. A late one meets more riders, and so gets later still."""
    hour = rng.uniform(6, 10)
    late = np.zeros(len(ROUTE["minutes"]))
    delay = 0.0
    for stop, minutes in enumerate(ROUTE["minutes"]):
        delay += minutes * (rng.lognormal(0, 0.15) - 1)
        rate = np.interp(hour, HOURS, RIDERS)
        delay += ROUTE["boarding"] * (rng.poisson(rate * max(headway + delay, 0)) - rate * headway)
        late[stop] = np.clip(delay, -2, 30)
    return late, late[1:].max()


FUNCTIONS = [
    *(merton, credit_losses, autocallable, ruin, chain_size, two_ages, single_server, inventory),
    *(coalescent, substitutions, three_alleles, photon, bus),
]
