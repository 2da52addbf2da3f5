"""The Mortality, Selection and Yield sheets."""

from functools import partial

from openpyxl import Workbook

from xlfisat.science.assessment import LARGER_LINF, SEASONAL_Z_NOTE, Settings
from xlfisat.workbook import charts
from xlfisat.workbook.input_sheets import DataEntries
from xlfisat.workbook.step_page import (
    LENGTH,
    PER_YEAR,
    StepPage,
    given,
    own_notes,
    problem_in,
    when,
)
from xlfisat.workbook.workings import Workings

CATCH_CAPTION = "Length-converted catch curve"
_CAPTURE_CAPTION = '="Probability of capture (length in "&Length_unit&")"'
YIELD_CAPTION = "Yield and biomass per recruit"

_CURVE = "Length_table,Used_Linf,Used_K"
_STOCK = "Used_Linf,Used_K,Used_M,Used_Lc"
_CHART = "I4:P26"


def _notes_or(notes: str, *hints: tuple[str, str]) -> str:
    """Show the notes, then the first hint whose condition holds."""
    hint = f'IF({notes}="","No warnings.","")'
    for condition, text in reversed(hints):
        hint = f'IF({condition},"{text}",{hint})'
    return f'=TRIM({notes}&" "&{hint})'


def add_mortality_sheet(
    book: Workbook, workings: Workings, settings: Settings, entries: DataEntries
) -> charts.Figure:
    def curve(item: str) -> str:
        return f'CATCH_CURVE({_CURVE},"{item}",Catch_options)'

    page = StepPage(
        book,
        "Mortality",
        "Z from the length-converted catch curve; M from Pauly's equation.",
        settings,
    )
    seasonal = 'AND(Catch_fitted,N(Used_C)>0,Your_Z="")'
    workings.define(
        {
            "Catch_options": '="first="&Your_first&"; last="&Your_last',
            "Catch_wanted": "=AND(Table_ready,Growth_known)",
            "Catch_fitted": "=ISNUMBER(Estimate_Z)",
            "Mortality_notes": f'=TRIM(IF(Catch_wanted,{own_notes(curve("notes"))},"")'
            f'&IF({seasonal}," {SEASONAL_Z_NOTE}","")'
            f"&{problem_in('Estimate_M')}&{problem_in('Used_F')})",
        }
    )
    page.section("Rates")
    page.estimate("Z", when("Catch_wanted", f"CATCH_CURVE_Z({_CURVE},Catch_options)"), PER_YEAR)
    pauly = "PAULY_M(Used_Linf,Used_K,Temperature,Unit_option)"
    page.estimate("M", when('AND(Growth_known,Temperature<>"")', pauly), PER_YEAR)
    page.result("F", when(given("Used_Z", "Used_M"), "FISHING_F(Used_Z,Used_M)"), PER_YEAR)
    page.result("E", when("ISNUMBER(Used_F)", "EXPLOITATION_E(Used_Z,Used_M)"))
    page.result("U", when("ISNUMBER(Used_F)", "EXPLOITATION_U(Used_Z,Used_M)"))
    _add_sensitivity(page, workings)
    page.section("Regression", ("", "Your value", "Used"))
    for end in ("first", "last"):
        page.choice(end, when("Catch_fitted", curve(end)), LENGTH, f"Mid-length of the {end} point")
    for item, meaning in (
        ("Z_low", "95% interval of Z, if Linf and K are exact"),
        ("Z_high", "Upper end of that interval"),
        ("r2", "Share of the variance explained"),
    ):
        page.result(item, when("Catch_fitted", curve(item)), meaning=meaning)
    page.notes(
        _notes_or(
            "Mortality_notes",
            ("NOT(Growth_known)", "This sheet needs Linf and K from the Growth sheet."),
            (
                'AND(Temperature="",Your_M="")',
                "Enter the temperature on the Settings sheet, or type M.",
            ),
            ('AND(NOT(Table_ready),Your_Z="")', "Fill in the Data sheet, or type Z."),
        ),
        rows=8,
    )
    rows = entries.room_for_classes
    # Without a line the points are still shown, since they are what first and last are chosen from.
    points = (
        f'CATCH_CURVE_POINTS({_CURVE},Catch_options&"; header=FALSE; rows={rows}; line="'
        '&IF(Catch_fitted,"TRUE","FALSE"))'
    )
    workings.define(
        {"Catch_points_exist": f"=IF(Catch_wanted,ISNUMBER(INDEX({points},1,1)),FALSE)"}
    )
    formats = {"Mid-length": "General", "N": "#,##0.0", "Relative age": "0.000", "dt": "0.000"}
    formats |= {"ln(N/dt)": "0.000", "Used": '"yes";;', "Line": "0.000"}
    columns = workings.array("Catch curve", rows, list(formats), when("Catch_points_exist", points))
    page.points(columns, formats, len(entries.mid_lengths))
    _, _, age, _, height, used, fitted = columns
    plot = workings.regression_plot("Catch curve chart", age, height, used, fitted)
    figure = partial(charts.regression_chart, plot, "Relative age (years)", "ln(N/dt)", "Slope -Z")
    charts.place(page, figure, _CHART, CATCH_CAPTION)
    page.print_down_to(page.row)
    return figure


def _add_sensitivity(page: StepPage, workings: Workings) -> None:
    larger = f"{LARGER_LINF}*Used_Linf,Used_K"
    Z = f'CATCH_CURVE_Z(Length_table,{larger},"first="&Used_first&"; last="&Used_last)'
    M = f'IF(Your_M="",PAULY_M({larger},Temperature,Unit_option),Your_M)'
    workings.define({"Z_if_larger": when('AND(Your_Z="",ISNUMBER(Used_E))', Z)})
    workings.define({"M_if_larger": when("ISNUMBER(Z_if_larger)", M)})
    formula = when(
        "AND(ISNUMBER(Z_if_larger),Z_if_larger>=M_if_larger)",
        "EXPLOITATION_E(Z_if_larger,M_if_larger)",
    )
    page.result("E_check", formula, meaning="E if Linf were 10% larger at the same K")


def add_selection_sheet(
    book: Workbook, workings: Workings, settings: Settings, entries: DataEntries
) -> None:
    def capture(item: str) -> str:
        return f'CAPTURE_FIT({_CURVE},"{item}",Catch_options)'

    page = StepPage(
        book,
        "Selection",
        "The share of each length that is caught, from the left side of the catch curve.",
        settings,
    )
    workings.define(
        {
            "Capture_fitted": "=ISNUMBER(Estimate_Lc)",
            "Selection_notes": when("Catch_fitted", f"TRIM({own_notes(capture('notes'))})"),
        }
    )
    page.section("Capture")
    page.estimate("Lc", when("Catch_fitted", capture("L50")), LENGTH)
    for share in (25, 50, 75, 95):
        formula = when("Capture_fitted", capture(f"L{share}"))
        page.result(f"L{share}", formula, LENGTH, f"Length at which {share}% are caught")
    hint = "This sheet needs the catch curve on the Mortality sheet. Without it, type Lc."
    page.notes(_notes_or("Selection_notes", ('AND(NOT(Catch_fitted),Your_Lc="")', hint)), rows=4)
    rows = entries.room_for_classes
    points = f'CAPTURE_POINTS({_CURVE},Catch_options&"; header=FALSE; rows={rows}")'
    formats = {"Mid-length": "General", "Observed": "0.000", "Used": '"yes";;', "Ogive": "0.000"}
    columns = workings.array("Capture", rows, list(formats), when("Capture_fitted", points))
    page.points(columns, formats, len(entries.mid_lengths))
    length, observed, used, fitted = columns
    plot = workings.regression_plot("Capture chart", length, observed, used, fitted, straight=False)
    figure = partial(charts.regression_chart, plot, "Length", "Share caught", "Ogive")
    charts.place(page, figure, _CHART, _CAPTURE_CAPTION)
    page.print_down_to(page.row)


def add_yield_sheet(book: Workbook, workings: Workings, settings: Settings) -> charts.Figure:
    page = StepPage(
        book,
        "Yield",
        "Beverton and Holt's relative yield per recruit, with knife-edge capture at Lc.",
        settings,
    )
    found, compared = "ISNUMBER(Used_Emax)", "COUNT(Used_E,Used_Emax)=2"
    workings.define(
        {
            "Yield_notes": f"=TRIM({problem_in('Used_Emax')})",
            "Status": when(compared, "EXPLOITATION_STATUS(Used_E,Used_E10,Used_Emax)"),
        }
    )
    page.section("Levels of E", ("", "", "Value"))
    page.result("E50", when(found, f"YPR_E50({_STOCK})"))
    page.result("E10", when(found, f"YPR_E10({_STOCK})"))
    page.result("Emax", when(given(*_STOCK.split(",")), f"YPR_EMAX({_STOCK})"))
    page.result("E_now", "=Used_E", meaning="Present exploitation rate")
    page.section("Inputs", ("", "", "Value"))
    page.result(
        "Lc_over_Linf", when(found, "Used_Lc/Used_Linf"), meaning="Relative size at first capture"
    )
    page.result(
        "M_over_K", when(found, "Used_M/Used_K"), meaning="Natural mortality against growth"
    )
    hint = "This sheet needs Linf and K from Growth, M from Mortality and Lc from Selection."
    page.notes(f'=IF(Used_Emax="","{hint}",TRIM(Yield_notes&" "&Status))', rows=5)
    page.print_down_to(26)

    headings = ["E", "yield", "biomass"]
    points = when(found, f'YPR_CURVE({_STOCK},"header=FALSE")')
    columns = workings.array("Yield curve", 101, headings, points)
    curve = workings.copies("Yield chart", dict(zip(headings, columns, strict=True)))
    marks = {
        label: workings.columns(label, {"E": [f"=N({name})"] * 2, "height": [0, f"=COUNT({name})"]})
        for label, name in (
            ("E50", "Used_E50"),
            ("E10", "Used_E10"),
            ("Emax", "Used_Emax"),
            ("E now", "Used_E"),
        )
    }
    figure = partial(charts.yield_chart, curve, marks)
    charts.place(page, figure, _CHART, YIELD_CAPTION)
    return figure
