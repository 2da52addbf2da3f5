"""Length-based fish stock assessment.

    import xlfisat

    table = xlfisat.read_table("samples.csv")
    print(xlfisat.assess(table, temperature=27))

The names in `__all__`, and the formulas in `xlfisat.formulas`, are the public interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from xlfisat import formulas
from xlfisat.errors import FisatError
from xlfisat.examples import example_table
from xlfisat.science.assessment import Assessment, assess
from xlfisat.science.capture import CaptureFit, capture_fit
from xlfisat.science.catch_curves import CatchCurve, catch_curve
from xlfisat.science.elefan import GrowthFit, vbgf_fit
from xlfisat.science.frequency import LengthFrequency
from xlfisat.science.growth import longevity, pauly_t0, phi_prime, vbgf_age, vbgf_length
from xlfisat.science.mortality import (
    exploitation_e,
    exploitation_u,
    fishing_f,
    mean_length_z,
    pauly_m,
)
from xlfisat.science.restructure import Restructured, elefan_restructure
from xlfisat.science.scoring import elefan_rn
from xlfisat.science.status import exploitation_status
from xlfisat.science.wetherall import PowellWetherall, powell_wetherall
from xlfisat.science.yield_per_recruit import YieldCurve, ypr_curve, ypr_e10, ypr_e50, ypr_emax
from xlfisat.tables.files import read_table

if TYPE_CHECKING:
    from xlfisat.workbook.recalculation import Recalculation, recalculate
    from xlfisat.workbook.template import write_workbook
else:
    # Imported on first use, so that a formula in a cell does not wait for openpyxl.
    _LAZY = {
        "Recalculation": "recalculation",
        "recalculate": "recalculation",
        "write_workbook": "template",
    }

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module 'xlfisat' has no attribute '{name}'")
        return getattr(import_module(f"xlfisat.workbook.{_LAZY[name]}"), name)


__all__ = [
    "Assessment",
    "CaptureFit",
    "CatchCurve",
    "FisatError",
    "GrowthFit",
    "LengthFrequency",
    "PowellWetherall",
    "Recalculation",
    "Restructured",
    "YieldCurve",
    "assess",
    "capture_fit",
    "catch_curve",
    "elefan_restructure",
    "elefan_rn",
    "example_table",
    "exploitation_e",
    "exploitation_status",
    "exploitation_u",
    "fishing_f",
    "formulas",
    "longevity",
    "mean_length_z",
    "pauly_m",
    "pauly_t0",
    "phi_prime",
    "powell_wetherall",
    "read_table",
    "recalculate",
    "vbgf_age",
    "vbgf_fit",
    "vbgf_length",
    "write_workbook",
    "ypr_curve",
    "ypr_e10",
    "ypr_e50",
    "ypr_emax",
]
