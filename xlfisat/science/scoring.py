"""ELEFAN's second step: add up the scores that growth curves cross."""

import math

import numpy as np
from numpy.typing import ArrayLike

from xlfisat.errors import FisatError, require_finite, require_positive
from xlfisat.science.frequency import LengthFrequency
from xlfisat.science.growth import checked_season, growth_time
from xlfisat.science.restructure import SqrtDamping, elefan_restructure, peak_runs
from xlfisat.science.units import Floats

# Time and memory grow with the number of cohorts, which is about 3/K.
SLOWEST_K = 0.01
OLDEST_AGE = 300
# Small enough for the working arrays to stay in the processor's cache.
_CELLS_PER_BATCH = 10_000


def default_max_age(K: ArrayLike) -> Floats:
    """Whole years until 95% of Linf."""
    return np.asarray(np.ceil(-math.log(0.05) / np.asarray(K)))


def check_cohorts(K: float, max_age: float | None, name: str = "K") -> None:
    require_positive(**{name: K})
    if K < SLOWEST_K:
        raise FisatError(f"{name} is {K:g}. Give at least {SLOWEST_K}; K is per year.")
    if max_age is not None and not 0 < max_age <= OLDEST_AGE:
        raise FisatError(f"max_age is {max_age:g}. Give years, above 0 and up to {OLDEST_AGE}.")


class Scorer:
    """Scores many curves at once against one restructured table."""

    def __init__(
        self, table: LengthFrequency, ma: int, sqrt: SqrtDamping, max_age: float | None
    ) -> None:
        self.times = table.times
        restructured = elefan_restructure(table, ma=ma, sqrt=sqrt)
        if restructured.ASP == 0:
            raise FisatError(
                "No sample has a peak for a growth curve to follow. "
                "Measure more animals, or use narrower length classes."
            )
        self.ASP = restructured.ASP
        self._max_age = max_age
        self._bottom, self._width = float(table.lower_limits[0]), table.width
        runs, tops = peak_runs(restructured.scores)
        # A row of zeros at each end takes the lengths that fall outside the table.
        self._scores, self._runs, self._tops = (
            np.pad(values, ((1, 1), (0, 0))).T.ravel()
            for values in (restructured.scores, runs, tops[runs])
        )
        self._rows = len(table.mid_lengths) + 2
        self._sample_starts = np.arange(len(self.times)) * self._rows

    def rn(self, esp: float) -> float:
        return math.pow(10, esp / self.ASP) / 10

    def esp(self, curves: Floats) -> Floats:
        """The explained sum of peaks for each row of Linf, K, t_anchor, C, WP."""
        Linf, K, anchor, C, WP = curves.T[:, :, None]
        youngest_age = (self.times - anchor) % 1
        birth = self.times - youngest_age
        grown = growth_time(self.times, C, WP) - growth_time(birth, C, WP)
        return np.asarray(self.sample_scores(Linf, K, grown, youngest_age).sum(axis=1))

    def sample_scores(self, Linf: Floats, K: Floats, grown: Floats, age: Floats) -> Floats:
        """What each curve (rows) earns in each sample (columns), from its youngest cohort there.

        `age` is that cohort's age, and `grown` the same span on the seasonal clock. All four
        arguments have a row for each curve and broadcast over the samples.
        """
        earned = np.empty((len(K), len(self.times)))
        # Like K together, so that a slow curve's many cohorts are not run for the fast ones.
        order = np.argsort(K[:, 0], kind="stable")
        batches = math.ceil(earned.size / _CELLS_PER_BATCH)
        for rows in np.array_split(order, min(batches, len(order))):
            earned[rows] = self._follow_cohorts(Linf[rows], K[rows], grown[rows], age[rows])
        return earned

    def _follow_cohorts(self, Linf: Floats, K: Floats, grown: Floats, age: Floats) -> Floats:
        max_age = default_max_age(K) if self._max_age is None else np.full_like(K, self._max_age)
        years_left, yearly_decay = max_age - age, np.exp(-K)
        to_grow = Linf / self._width * np.exp(-K * grown)
        row_of_linf = (Linf - self._bottom) / self._width + 1
        total = np.zeros((len(K), len(self.times)))
        counted, previous_run = total.copy(), np.zeros(total.shape, dtype=np.intp)
        for cohort in range(int(max_age.max()) + 1):
            rows = np.clip(row_of_linf - to_grow, 0, self._rows - 1).astype(np.intp)
            cells = rows * (cohort <= years_left) + self._sample_starts
            run = self._runs[cells]
            # A peak crossed again is worth its top score, in place of what it gave before.
            again = (run == previous_run) & (run > 0)
            score = np.where(again, self._tops[cells], self._scores[cells])
            total += score - counted * again
            counted, previous_run, to_grow = score, run, to_grow * yearly_decay
        return total


def elefan_rn(
    table: LengthFrequency,
    Linf: float,
    K: float,
    t_anchor: float,
    *,
    C: float = 0,
    WP: float | None = None,
    ma: int = 5,
    sqrt: SqrtDamping = False,
    max_age: float | None = None,
) -> float:
    """ELEFAN's goodness of fit, Rn = 10^(ESP/ASP)/10 (Pauly and David 1981).

    One cohort starts at length zero each year at `t_anchor`, a fraction of the year, and is
    followed to `max_age`. ESP sums the scores of the classes that the cohorts cross.

    >>> import xlfisat
    >>> round(elefan_rn(xlfisat.example_table("longirostris"), 16.081, 1.642, 0.935), 4)
    0.2487
    """
    require_positive(Linf=Linf)
    require_finite(t_anchor=t_anchor)
    check_cohorts(K, max_age)
    curve = np.array([[Linf, K, t_anchor, *checked_season(C, WP)]])
    scorer = Scorer(table, ma, sqrt, max_age)
    return scorer.rn(float(scorer.esp(curve)[0]))
