"""Formulas about the table itself."""

from types import SimpleNamespace

from xlfisat.formulas import values
from xlfisat.formulas.declaration import TABLE, Formula, Parameter
from xlfisat.formulas.plot_paths import histogram_path
from xlfisat.science.frequency import LengthFrequency


def _summary(table: LengthFrequency) -> SimpleNamespace:
    return SimpleNamespace(
        animals=table.counts.sum(),
        samples=table.counts.shape[1],
        classes=len(table.mid_lengths),
        width=table.width,
        first_date=str(table.dates[0]) if table.dates else "",
        last_date=str(table.dates[-1]) if table.dates else "",
        notes=table.notes,
    )


FORMULAS = (
    Formula(
        name="LF_SUMMARY",
        summary="The table as it is understood: its size, class width and period.",
        arguments=(TABLE,),
        items={
            "animals": "The sum of all counts.",
            "samples": "Samples that hold animals.",
            "classes": "Length classes.",
            "width": "Class width.",
            "first_date": "Date of the first sample, as text; blank without dates.",
            "last_date": "The same for the last.",
        },
        compute=_summary,
        example='=LF_SUMMARY(A1:H24,"animals")',
    ),
    Formula(
        name="LF_HISTOGRAM_POINTS",
        summary="One line that outlines each sample's histogram at its date, for a scatter chart.",
        arguments=(TABLE,),
        options=(
            Parameter(
                "rows",
                "Give exactly this many rows, repeating the last point. If the outline needs more, "
                "neighbouring classes share a bar.",
                values.size,
            ),
        ),
        columns={
            "date": "Spreadsheet date number. Every sample's tallest bar is equally long.",
            "length": "Length.",
        },
        compute=histogram_path,
        example="=LF_HISTOGRAM_POINTS(A1:H24)",
    ),
)
