"""Formulas for the probability of capture."""

from typing import Any

from xlfisat.formulas.declaration import TABLE, Formula, Parameter
from xlfisat.formulas.parameters import LINF, USED_COLUMN, K
from xlfisat.science.capture import capture_fit

_CATCH_CURVE_POINTS = (
    Parameter("first", "Mid-length where the catch curve's regression starts. Default: chosen."),
    Parameter("last", "Mid-length where it ends. Default: chosen."),
)


def _capture_columns(*arguments: Any, **options: Any) -> tuple[Any, ...]:
    fit = capture_fit(*arguments, **options)
    return fit.points.length, fit.points.observed, fit.used.astype(int), fit.points.fitted


FORMULAS = (
    Formula(
        name="CAPTURE_FIT",
        summary="The capture ogive, from the left side of the catch curve.",
        arguments=(TABLE, LINF, K),
        options=_CATCH_CURVE_POINTS,
        items={
            "L25": "Length at which a quarter are caught.",
            "L50": "Length at which half are caught: the length at first capture, Lc.",
            "L75": "Length at which three quarters are caught.",
            "L95": "Length at which 95% are caught.",
        },
        compute=capture_fit,
        example='=CAPTURE_FIT(A1:H24,17.61,0.784,"L50")',
    ),
    Formula(
        name="CAPTURE_POINTS",
        summary="The points of the capture ogive, up to the catch curve's last class.",
        arguments=(TABLE, LINF, K),
        options=_CATCH_CURVE_POINTS,
        columns={
            "length": "Mid-length of the class.",
            "observed": "N/dt as a share of the catch curve's line. It can exceed 1.",
            **USED_COLUMN,
            "fitted": "The ogive's probability of capture.",
        },
        compute=_capture_columns,
        example="=CAPTURE_POINTS(A1:H24,17.61,0.784)",
    ),
)
