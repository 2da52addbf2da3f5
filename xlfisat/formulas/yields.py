"""Formulas for yield per recruit."""

from dataclasses import astuple

from xlfisat.formulas.declaration import Formula, Parameter
from xlfisat.formulas.parameters import LINF, K, M
from xlfisat.science.status import exploitation_status
from xlfisat.science.yield_per_recruit import ypr_curve, ypr_e10, ypr_e50, ypr_emax

_STOCK = (LINF, K, M, Parameter("Lc", "Length at first capture (knife edge), in Linf's unit."))

FORMULAS = (
    Formula(
        name="YPR_EMAX",
        summary="The exploitation rate of the highest yield per recruit; 1 if yield has no peak.",
        arguments=_STOCK,
        compute=ypr_emax,
        example="=YPR_EMAX(14.2,1,2.2,3.07)",
    ),
    Formula(
        name="YPR_E10",
        summary="The exploitation rate where yield rises a tenth as fast as at E = 0; at most 1.",
        arguments=_STOCK,
        compute=ypr_e10,
        example="=YPR_E10(14.2,1,2.2,3.07)",
    ),
    Formula(
        name="YPR_E50",
        summary="The exploitation rate that halves the biomass per recruit.",
        arguments=_STOCK,
        compute=ypr_e50,
        example="=YPR_E50(14.2,1,2.2,3.07)",
    ),
    Formula(
        name="YPR_CURVE",
        summary="Relative yield and biomass per recruit, for E from 0 to 1 in steps of 0.01.",
        arguments=_STOCK,
        columns={
            "E": "Exploitation rate.",
            "yield": "Relative yield per recruit, Y'/R.",
            "biomass": "Biomass per recruit as a share of the unfished.",
        },
        compute=lambda *stock: astuple(ypr_curve(*stock)),
        example="=YPR_CURVE(14.2,1,2.2,3.07)",
    ),
    Formula(
        name="EXPLOITATION_STATUS",
        summary="Says in words where E stands against 0.5, E10 and Emax.",
        arguments=(
            Parameter("E", "The present exploitation rate."),
            Parameter("E10", "From YPR_E10."),
            Parameter("Emax", "From YPR_EMAX."),
        ),
        compute=exploitation_status,
        example="=EXPLOITATION_STATUS(0.59,0.41,0.46)",
    ),
)
