"""The whole chain, from a table to Emax, in the order that the workbook runs it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from typing import Any

from xlfisat.errors import FisatError, require_positive
from xlfisat.science.capture import CaptureFit, capture_fit
from xlfisat.science.catch_curves import CatchCurve, catch_curve
from xlfisat.science.elefan import GrowthFit, vbgf_fit
from xlfisat.science.frequency import LengthFrequency
from xlfisat.science.growth import longevity, pauly_t0, phi_prime
from xlfisat.science.mortality import exploitation_e, exploitation_u, fishing_f, pauly_m
from xlfisat.science.status import exploitation_status
from xlfisat.science.units import Unit
from xlfisat.science.yield_per_recruit import ypr_e10, ypr_e50, ypr_emax

SEASONAL_Z_NOTE = "Growth is seasonal, but Z is from the plain catch curve, which seasons can bias."

# A typical error in Linf moves E more than the catch curve's own interval suggests, and too low
# a Linf makes fishing look lighter than it is.
LARGER_LINF = 1.1
LARGER_LINF_NOTE = "E depends strongly on Linf: were Linf 10% larger at the same K, E would be "

# Each result's name and meaning, shared by the printout and the workbook.
MEANINGS = {
    "Linf": "Asymptotic length",
    "K": "Growth coefficient",
    "C": "Strength of seasonal growth",
    "WP": "Time of year of slowest growth",
    "t_anchor": "Time of year at length zero",
    "Rn": "Goodness of fit",
    "phi_prime": "Growth performance",
    "t0": "Age at length zero",
    "tmax": "Life span",
    "Z": "Total mortality",
    "M": "Natural mortality",
    "F": "Fishing mortality",
    "E": "Exploitation rate, F/Z",
    "U": "Share of the stock caught a year",
    "Lc": "Length at first capture",
    "E50": "E that halves the biomass",
    "E10": "E of the cautious target",
    "Emax": "E of the highest yield",
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What the scientist gives. None means that it is estimated or chosen from the table."""

    temperature: float | None = None
    unit: Unit = "cm"
    seasonal: bool = False
    Linf: float | None = None
    K: float | None = None
    Z: float | None = None
    M: float | None = None
    Lc: float | None = None
    first: float | None = None
    last: float | None = None
    ma: int | None = None
    linf_min: float | None = None
    linf_max: float | None = None
    k_min: float | None = None
    k_max: float | None = None

    @property
    def set_by_hand(self) -> dict[str, float]:
        given = {"Linf": self.Linf, "K": self.K, "Z": self.Z, "M": self.M, "Lc": self.Lc}
        return {name: value for name, value in given.items() if value is not None}


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Assessment:
    """The values used at each step. `growth`, `catch_curve` and `capture` hold the fits.

    A fit is None where values set by hand took its place and it could not be made.
    """

    table: LengthFrequency
    settings: Settings
    Linf: float
    K: float
    phi_prime: float
    t0: float
    tmax: float
    M: float
    Z: float | None = None
    F: float | None = None
    E: float | None = None
    U: float | None = None
    Lc: float | None = None
    Emax: float | None = None
    E10: float | None = None
    E50: float | None = None
    status: str | None = None
    growth: GrowthFit | None = None
    catch_curve: CatchCurve | None = None
    capture: CaptureFit | None = None
    notes: tuple[str, ...] = ()
    problems: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """Plain values, as `xlfisat assess --json` prints them."""
        growth = ("ma", "linf_min", "linf_max", "k_min", "k_max")
        curve = ("first", "last", "se", "Z_low", "Z_high", "r2")
        return {
            **{name: getattr(self, name, getattr(self.growth, name, None)) for name in MEANINGS},
            "unit": self.settings.unit,
            "status": self.status,
            "notes": [*self.problems, *self.notes],
            "growth": _pick(self.growth, growth),
            "catch_curve": _pick(self.catch_curve, curve),
            "capture": _pick(self.capture, ("L25", "L50", "L75", "L95")),
            "settings": asdict(self.settings),
        }

    def __repr__(self) -> str:
        values, unit = self.to_dict(), self.settings.unit
        units = dict.fromkeys(("K", "Z", "M", "F"), "/year")
        units |= {"Linf": unit, "Lc": unit, "t0": "years", "tmax": "years"}
        lines = [str(self.table), ""]
        for name, meaning in MEANINGS.items():
            if name in ("C", "WP") and not self.settings.seasonal:
                continue
            value = "-" if values[name] is None else f"{values[name]:.3f}"
            source = " (set by hand)" if name in self.settings.set_by_hand else ""
            lines.append(f"  {name:<10}{value:>9} {units.get(name, ''):<6} {meaning}{source}")
        lines.append("")
        if fit := self.growth:
            lines.append(
                f"ELEFAN I searched Linf {fit.linf_min:g} to {fit.linf_max:g} and K {fit.k_min:g} "
                f"to {fit.k_max:g}, with a window of {fit.ma} classes."
            )
        if curve := self.catch_curve:
            lines.append(
                f"Catch curve from {curve.first:g} to {curve.last:g} {unit}: r2 {curve.r2:.2f}, "
                f"95% interval of Z {curve.Z_low:.2f} to {curve.Z_high:.2f} "
                "if Linf and K are exact."
            )
        if self.status:
            lines += ["", self.status]
        if values["notes"]:
            lines += ["", "Notes:", *(f"- {note}" for note in values["notes"])]
        return "\n".join(lines)


def _pick(result: object, names: tuple[str, ...]) -> dict[str, float] | None:
    return None if result is None else {name: getattr(result, name) for name in names}


def assess(
    table: LengthFrequency,
    *,
    temperature: float | None = None,
    unit: Unit = "cm",
    seasonal: bool = False,
    Linf: float | None = None,
    K: float | None = None,
    Z: float | None = None,
    M: float | None = None,
    Lc: float | None = None,
    first: float | None = None,
    last: float | None = None,
    ma: int | None = None,
    linf_min: float | None = None,
    linf_max: float | None = None,
    k_min: float | None = None,
    k_max: float | None = None,
) -> Assessment:
    """Growth, mortality, capture and yield in one call. Raises if any step cannot be made.

    `Linf`, `K`, `Z`, `M` and `Lc` replace the estimates; with only one of Linf and K given, the
    other is fitted to suit it. `first` and `last` go to `catch_curve`, the rest to `vbgf_fit`.

    >>> import xlfisat
    >>> table = xlfisat.example_table("equidens")
    >>> round(assess(table, temperature=26.7, unit="mm", Linf=107.12, K=1.25, Z=4.97).E, 2)
    0.46
    """
    given = {name: value for name, value in locals().items() if name != "table"}
    assessment = assess_as_far_as_possible(table, Settings(**given))
    if assessment.problems:
        raise FisatError(assessment.problems[0])
    return assessment


def assess_as_far_as_possible(table: LengthFrequency, settings: Settings) -> Assessment:
    """Raises for bad settings or without growth; a later step that fails goes into `problems`."""
    require_positive(**settings.set_by_hand)
    problems: list[str] = []
    notes = list(table.notes)

    @contextmanager
    def step(needed: bool = True) -> Iterator[None]:
        try:
            yield
        except FisatError as error:
            (problems if needed else notes).append(str(error))

    Linf, K, growth = settings.Linf, settings.K, None
    if Linf is None or K is None:
        growth = _fit_growth(table, settings)
        Linf, K = growth.Linf, growth.K
    elif len(table.dates or ()) > 1:
        with step(needed=False):
            growth = _fit_growth(table, settings)
    notes += growth.notes if growth else ()
    M = _natural_mortality(Linf, K, settings)

    Z, Lc, curve, capture = settings.Z, settings.Lc, None, None
    with step(needed=Z is None or Lc is None):
        curve = catch_curve(table, Linf, K, first=settings.first, last=settings.last)
        notes += curve.notes
        if Z is None:
            Z = curve.Z
            notes += [SEASONAL_Z_NOTE] if growth and growth.C > 0 else []
    if curve:
        with step(needed=Lc is None):
            capture = capture_fit(table, Linf, K, first=settings.first, last=settings.last)
            notes += capture.notes
            Lc = capture.L50 if Lc is None else Lc

    found: dict[str, Any] = {}
    if Z is not None:
        with step():
            found.update(F=fishing_f(Z, M), E=exploitation_e(Z, M), U=exploitation_u(Z, M))
    if "E" in found and curve and settings.Z is None:
        with suppress(FisatError):
            notes.append(_larger_linf_note(table, LARGER_LINF * Linf, K, curve, settings))
    if Lc is not None:
        with step():
            stock = Linf, K, M, Lc
            found.update(Emax=ypr_emax(*stock), E10=ypr_e10(*stock), E50=ypr_e50(*stock))
    if "E" in found and "Emax" in found:
        found["status"] = exploitation_status(found["E"], found["E10"], found["Emax"])
    return Assessment(
        table=table,
        settings=settings,
        Linf=Linf,
        K=K,
        phi_prime=phi_prime(Linf, K, unit=settings.unit),
        t0=pauly_t0(Linf, K, unit=settings.unit),
        tmax=longevity(K),
        Z=Z,
        M=M,
        Lc=Lc,
        growth=growth,
        catch_curve=curve,
        capture=capture,
        notes=tuple(dict.fromkeys(notes)),
        problems=tuple(problems),
        **found,
    )


def _fit_growth(table: LengthFrequency, settings: Settings) -> GrowthFit:
    # Linf and K are strongly correlated, so one set by hand is held while the other is refitted.
    return vbgf_fit(
        table,
        seasonal=settings.seasonal,
        linf_min=settings.Linf or settings.linf_min,
        linf_max=settings.Linf or settings.linf_max,
        k_min=settings.K or settings.k_min,
        k_max=settings.K or settings.k_max,
        ma=settings.ma,
        unit=settings.unit,
    )


def _larger_linf_note(
    table: LengthFrequency, Linf: float, K: float, curve: CatchCurve, settings: Settings
) -> str:
    Z = catch_curve(table, Linf, K, first=curve.first, last=curve.last).Z
    return f"{LARGER_LINF_NOTE}{exploitation_e(Z, _natural_mortality(Linf, K, settings)):.2f}."


def _natural_mortality(Linf: float, K: float, settings: Settings) -> float:
    if settings.M is not None:
        return settings.M
    if settings.temperature is None:
        raise FisatError(
            "Natural mortality needs the mean water temperature. Give it in degrees Celsius, "
            "or set M."
        )
    return pauly_m(Linf, K, settings.temperature, unit=settings.unit)
