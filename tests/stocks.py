"""Individual-based stocks with known growth and mortality, made without the product's methods."""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from xlfisat.science.frequency import LengthFrequency


@dataclass(frozen=True)
class Stock:
    table: LengthFrequency
    Linf: float
    K: float
    Z: float
    L50: float


def simulate(seed, seasonal=False):
    """One pulse a year, uneven cohorts, each animal with its own Linf, K and birthday."""
    rng = np.random.default_rng(seed)
    Linf = rng.uniform(10, 90)
    K = float(np.exp(rng.uniform(np.log(0.3), np.log(1.6))))
    Z = K * rng.uniform(1.5, 6)
    L50 = Linf * rng.uniform(0.2, 0.4)
    C, WP = (rng.uniform(0.4, 0.9), rng.uniform()) if seasonal else (0, 0)
    birthday, spread, cv = rng.uniform(), rng.uniform(0.04, 0.1), rng.uniform(0.04, 0.1)
    width = float(f"{Linf / rng.uniform(20, 45):.1g}")
    months, size = rng.integers(12, 25), rng.integers(150, 401)
    years = np.arange(1990, 2023)
    strength = rng.lognormal(0, 0.3, len(years))
    edges = np.arange(0, 1.6 * Linf, width)

    def season(time):
        return C / (2 * np.pi) * np.sin(2 * np.pi * (time - WP - 0.5))

    dates, columns = [], []
    for month in range(months):
        now, pool = 2020 + (month + 0.5) / 12, 8000
        alive = strength * np.exp(-Z * np.abs(now - years - birthday))
        alive *= years + birthday < now + 0.3
        cohort = rng.choice(len(years), pool, p=alive / alive.sum())
        # Among survivors, late births are more common: a normal tilted by exp(Z x).
        born = years[cohort] + birthday + rng.normal(Z * spread**2, spread, pool)
        span = now - born + season(now) - season(born)
        own_linf, own_k = (value * rng.normal(1, cv, pool) for value in (Linf, K))
        length = own_linf * (1 - np.exp(-own_k * span))
        caught = (born < now) / (1 + np.exp(np.minimum((L50 - length) / (0.08 * L50), 50)))
        columns.append(np.histogram(rng.choice(length, size, p=caught / caught.sum()), edges)[0])
        dates.append(dt.date(2020 + month // 12, month % 12 + 1, 15))
    counts = np.column_stack(columns)
    occupied = np.flatnonzero(counts.any(axis=1))
    rows = slice(occupied[0], occupied[-1] + 1)
    table = LengthFrequency((edges[:-1] + width / 2)[rows], counts[rows], dates)
    return Stock(table, Linf, K, Z, L50)
