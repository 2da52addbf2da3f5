"""Numerical searches. They spare a cell the wait for scipy.optimize to be imported."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlfisat.science.units import Floats

_SCATTER_PER_DIMENSION = 12_000
_PARENTS = 400
_CHILDREN = 20
_RADII = np.geomspace(0.12, 0.004, 14)


def bisect(
    too_low: Callable[[Floats], NDArray[np.bool_]], low: ArrayLike, high: ArrayLike
) -> Floats:
    """Where `too_low` turns false between `low` and `high`, for each element."""
    below, above = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    for _ in range(55):
        middle = (below + above) / 2
        rise = too_low(middle)
        below, above = np.where(rise, middle, below), np.where(rise, above, middle)
    return above


def best_points(score: Callable[[Floats], Floats], dimensions: int, effort: int = 1) -> Floats:
    """The points tied for the top of a rugged function of the unit cube; they may lie outside it.

    Scatter points, then look ever closer around the best, each of which climbs by itself so that
    one early leader does not draw the others off their own hills.
    """
    # RandomState's stream is frozen, so the result holds across numpy releases.
    random = np.random.RandomState(0)
    points = random.random_sample((_SCATTER_PER_DIMENSION * dimensions * effort, dimensions))
    scores = score(points)
    for step, radius in enumerate(_RADII):
        keep = round(_PARENTS * effort * (1 - 0.8 * step / len(_RADII)))
        parents = np.argsort(-scores, kind="stable")[:keep]
        steps = random.normal(0, radius, (keep, _CHILDREN, dimensions))
        steps *= random.random_sample((keep, _CHILDREN, 1))
        children = points[parents, None] + steps
        family = np.concatenate([children, points[parents, None]], axis=1)
        child_scores = score(children.reshape(-1, dimensions)).reshape(keep, _CHILDREN)
        family_scores = np.column_stack([child_scores, scores[parents]])
        heirs = np.arange(keep), family_scores.argmax(axis=1)
        points, scores = family[heirs], family_scores[heirs]
    return np.asarray(family[family_scores >= scores.max() - 1e-9])
