"""Tables from .csv and .xlsx files."""

import codecs
import csv
import io
import os
import warnings
import zipfile
from pathlib import Path
from typing import Any

from xlfisat.errors import FisatError
from xlfisat.science.frequency import LengthFrequency
from xlfisat.tables.cells import Grid, is_blank
from xlfisat.tables.grid import table_from_cells

# The named range that holds the table in a template.
TABLE_NAME = "Length_table"
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")


def read_table(path: str | os.PathLike[str], *, year: int | None = None) -> LengthFrequency:
    """Read mid-lengths down the first column and dated samples across, from .csv or .xlsx.

    In a workbook the table is on the sheet named Data, or else the first that is not empty.
    `year` is that of the first sample, for month names without one.
    """
    path = Path(path)
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        return StoredValues(path).table(year)
    if path.suffix.lower() not in _TEXT_SUFFIXES:
        raise FisatError(f"{path} is not a .csv or .xlsx file. Save the table as one of these.")
    rows, separator = _text_rows(path)
    return table_from_cells(
        rows,
        year=year,
        place=lambda row, column: f"{path.name}, cell {_address(row, column)}",
        decimal="." if separator == "," else None,
    )


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise FisatError(f"{path} cannot be read: {error.strerror}. Check the name.") from None


def unreadable_workbook(name: object) -> FisatError:
    return FisatError(
        f"{name} cannot be opened as a workbook: it is damaged, has a password or is in another "
        "format. Open it in a spreadsheet program and save it as .xlsx without a password."
    )


def _address(row: int, column: int) -> str:
    # openpyxl is imported where it is used, so that formulas start without it.
    from openpyxl.utils import get_column_letter

    return f"{get_column_letter(column + 1)}{row + 1}"


def _text_rows(path: Path) -> tuple[Grid, str]:
    data = read_bytes(path)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", errors="replace")
    else:
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            # Only figures and dates are read, and those are the same in every 8-bit code page.
            text = data.decode("cp1252", errors="replace")
    lines = [line for line in text.splitlines() if line.strip()]
    if "\0" in text:
        raise FisatError(f"{path} is not plain text. Save it as CSV UTF-8.")
    common = (mark for mark in "\t;|" if 2 * sum(mark in line for line in lines) > len(lines))
    separator = next(common, ",")
    try:
        rows = csv.reader(
            io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True
        )
        return list(rows), separator
    except csv.Error as error:
        raise FisatError(f"{path} cannot be read as CSV ({error}). Check its quotes.") from None


class StoredValues:
    """The values saved in a workbook. A formula without a saved result is never read as blank."""

    def __init__(self, path: Path) -> None:
        import openpyxl

        self.path = path
        data = read_bytes(path)
        if not zipfile.is_zipfile(io.BytesIO(data)):
            raise unreadable_workbook(path)
        try:
            # openpyxl warns of features that it would drop on saving; nothing is saved here.
            with warnings.catch_warnings(action="ignore"):
                self.book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
                self._formulas = openpyxl.load_workbook(io.BytesIO(data))
        except Exception as error:  # openpyxl raises many types for a damaged file
            raise unreadable_workbook(path) from error

    def place(self, sheet: str, row: int, column: int) -> str:
        return f"{self.path.name}, sheet {sheet}, cell {_address(row, column)}"

    def value(self, sheet: str, row: int, column: int) -> Any:
        """The cell at `row` and `column`, counted from 0."""
        cell = self.book[sheet].cell(row + 1, column + 1)
        unsaved = cell.value is None and cell.data_type == "n"
        if unsaved and self._formulas[sheet].cell(row + 1, column + 1).data_type == "f":
            raise FisatError(
                f"{self.place(sheet, row, column)} is a formula with no saved result. "
                "Run xlfisat calc on the workbook, or save it from a spreadsheet program."
            )
        return cell.value

    def table(self, year: int | None) -> LengthFrequency:
        if TABLE_NAME in self.book.defined_names:
            return self._table_from(*self.corner_of(TABLE_NAME), year)
        filled = [sheet.title for sheet in self._formulas.worksheets if self._extent(sheet.title)]
        if not filled:
            raise FisatError(f"{self.path} is empty. Enter the table first.")
        sheet = next((name for name in filled if name.lower() == "data"), filled[0])
        table = self._table_from(sheet, 0, 0, year)
        if len(filled) == 1 or sheet.lower() == "data":
            return table
        note = f"The table was read from the first sheet, {sheet}. Name another Data to use it."
        notes = [*table.notes, note]
        return LengthFrequency(table.mid_lengths, table.counts, table.dates, notes=notes)

    def corner_of(self, name: str) -> tuple[str, int, int]:
        """The sheet, row and column where a named range starts."""
        from openpyxl.utils import range_boundaries

        named = self.book.defined_names.get(name)
        if named is None or "#REF" in named.value:
            raise FisatError(
                f"{self.path} has lost its cell named {name}. Copy the data into a new template."
            )
        sheet, cells = next(named.destinations)
        left, top, _, _ = range_boundaries(cells)
        return sheet.replace("''", "'"), (top or 1) - 1, (left or 1) - 1

    def _extent(self, sheet: str) -> tuple[int, int] | None:
        # Formatting alone can stretch a sheet to a million rows, so max_row is no guide.
        cells = self._formulas[sheet]._cells
        filled = [position for position, cell in cells.items() if not is_blank(cell.value)]
        return (max(r for r, _ in filled), max(c for _, c in filled)) if filled else None

    def _table_from(self, sheet: str, top: int, left: int, year: int | None) -> LengthFrequency:
        rows, columns = self._extent(sheet) or (0, 0)
        return table_from_cells(
            [[self.value(sheet, r, c) for c in range(left, columns)] for r in range(top, rows)],
            year=year,
            place=lambda row, column: self.place(sheet, top + row, left + column),
        )
