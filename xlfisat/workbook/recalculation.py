"""Recalculate a workbook and store the results beside its formulas."""

import os
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from xlfisat.formulas.values import ERROR_PREFIX
from xlfisat.tables.files import read_bytes, unreadable_workbook
from xlfisat.workbook.engine import Engine
from xlfisat.workbook.package import ErrorValue, Package, address
from xlfisat.workbook.saving import check_target, write_atomically

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    etree.XMLSyntaxError,
    KeyError,
    StopIteration,
    ValueError,
)


@dataclass(frozen=True)
class Recalculation:
    """`failures` maps a cell, such as "Growth!B5", to its error. An array is listed once."""

    formulas: int
    failures: dict[str, str]
    written: bool


def recalculate(
    path: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    overwrite: bool = False,
) -> Recalculation:
    """Compute every formula and save the results to `output`, or into the workbook itself.

    The workbook itself is left alone if it holds a formula that only a spreadsheet program can
    compute, since that formula's saved result would be lost.
    """
    path = Path(path)
    data = read_bytes(path)
    if output is not None:
        check_target(Path(output), overwrite, path.suffix.lower())
    try:
        package = Package(data)
    except _DAMAGE as error:
        raise unreadable_workbook(path) from error
    failures, all_supported = store_results(package, data)
    written = all_supported or output is not None
    if written:
        write_atomically(Path(output or path), package.to_bytes())
    formulas = sum(len(sheet.formulas) for sheet in package.sheets.values())
    return Recalculation(formulas, failures, written)


def store_results(package: Package, data: bytes) -> tuple[dict[str, str], bool]:
    """Fill `package`, read from `data`. Returns the failures, and whether the engine ran it all."""
    engine = Engine(Package(data))
    failures: dict[str, str] = {}
    for name, sheet in package.sheets.items():
        for formula in sheet.formulas:
            errors: dict[str, str] = {}
            anchor = name, formula.positions[0][0]
            for position in (position for row in formula.positions for position in row):
                value = engine.value(name, position)
                if anchor in engine.unsupported:
                    value = value if isinstance(value, ErrorValue) else ErrorValue("#VALUE!")
                    errors = {formula.address: f"cannot be computed: {engine.unsupported[anchor]}"}
                elif isinstance(value, ErrorValue):
                    errors[address(position)] = value.code
                elif isinstance(value, str) and value.startswith(ERROR_PREFIX):
                    errors[address(position)] = value
                sheet.store(position, value)
            failures.update((f"{name}!{cell}", error) for cell, error in list(errors.items())[:1])
    package.set_recalculate_on_opening(bool(engine.unsupported))
    return failures, not engine.unsupported
