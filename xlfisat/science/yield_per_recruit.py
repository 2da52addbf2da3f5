"""Beverton and Holt's (1966) relative yield and biomass per recruit, with knife-edge selection."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlfisat.errors import FisatError, require_positive
from xlfisat.science.search import bisect
from xlfisat.science.units import Floats

_CUBIC = np.array([1, -3, 3, -1])
_POWERS = np.arange(4)


@dataclass(frozen=True, eq=False)
class YieldCurve:
    """Y'/R, and biomass per recruit as a share of the unfished, at each exploitation rate."""

    E: Floats
    yield_per_recruit: Floats
    biomass: Floats


class _Model:
    """Y'/R = E U^(M/K) S(E), S(E) = sum of c U^n / (1 + n m), U = 1 - Lc/Linf, m = (1 - E) K/M."""

    def __init__(self, Linf: float, K: float, M: float, Lc: float) -> None:
        require_positive(Linf=Linf, K=K, M=M, Lc=Lc)
        if Lc >= Linf:
            raise FisatError(
                f"Lc ({Lc:g}) is at or above Linf ({Linf:g}), so no animal would ever be caught. "
                "Give an Lc below Linf, in the same unit."
            )
        self.U, self.M_over_K = 1 - Lc / Linf, M / K

    def _terms(self, E: ArrayLike) -> tuple[Floats, Floats]:
        divisors = 1 + np.multiply.outer(1 - np.asarray(E), _POWERS) / self.M_over_K
        return _CUBIC * self.U**_POWERS / divisors, divisors

    def S(self, E: ArrayLike) -> Floats:
        return np.asarray(self._terms(E)[0].sum(axis=-1))

    def biomass(self, E: ArrayLike) -> Floats:
        return np.asarray((1 - np.asarray(E)) * self.S(E) / self.S(0))

    def slope(self, E: float) -> float:
        """dY/dE as a share of its value at E = 0."""
        terms, divisors = self._terms(E)
        return float((terms * (1 + E * _POWERS / self.M_over_K / divisors)).sum() / self.S(0))


def _first_fall(function: Callable[[float], float], level: float) -> float:
    """The lowest E at which `function` falls to `level`, or 1 if it never does."""
    # The slope climbs back towards 0 near E = 1, so the two ends alone may not bracket the fall.
    below = next((step / 100 for step in range(1, 101) if function(step / 100) < level), None)
    if below is None:
        return 1.0
    return float(bisect(lambda E: np.asarray(function(float(E)) >= level), below - 0.01, below))


def ypr_emax(Linf: float, K: float, M: float, Lc: float) -> float:
    """The exploitation rate of the highest yield per recruit; 1 if yield rises all the way.

    >>> round(ypr_emax(14.2, 1.0, 2.20, 3.07), 4)
    0.4617
    """
    return _first_fall(_Model(Linf, K, M, Lc).slope, 0)


def ypr_e10(Linf: float, K: float, M: float, Lc: float) -> float:
    """The exploitation rate at which yield rises a tenth as fast as at E = 0; 1 if it never does.

    >>> round(ypr_e10(14.2, 1.0, 2.20, 3.07), 4)
    0.41
    """
    return _first_fall(_Model(Linf, K, M, Lc).slope, 0.1)


def ypr_e50(Linf: float, K: float, M: float, Lc: float) -> float:
    """The exploitation rate that halves biomass per recruit.

    >>> round(ypr_e50(14.2, 1.0, 2.20, 3.07), 4)
    0.2753
    """
    model = _Model(Linf, K, M, Lc)
    return _first_fall(lambda E: float(model.biomass(E)), 0.5)


def ypr_curve(Linf: float, K: float, M: float, Lc: float, E: ArrayLike | None = None) -> YieldCurve:
    """Relative yield and biomass per recruit at each `E`; by default from 0 to 1 in steps of 0.01.

    >>> ypr_curve(14.2, 1.0, 2.20, 3.07, E=[0, 1]).biomass
    array([1., 0.])
    """
    model = _Model(Linf, K, M, Lc)
    rates = np.arange(101) / 100 if E is None else np.atleast_1d(np.asarray(E, dtype=float))
    for bad in rates[~((rates >= 0) & (rates <= 1))]:
        raise FisatError(f"E is {bad:g}. Give an exploitation rate from 0 to 1.")
    return YieldCurve(rates, rates * model.U**model.M_over_K * model.S(rates), model.biomass(rates))
