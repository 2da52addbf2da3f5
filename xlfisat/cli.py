"""The xlfisat command."""

import dataclasses
import datetime as dt
import io
import json
import shutil
import sys
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import xlfisat
from xlfisat.errors import FisatError, listed
from xlfisat.examples import EXAMPLES, example_table
from xlfisat.formulas import FORMULAS, reference
from xlfisat.formulas.options import match_name
from xlfisat.science.assessment import Settings, assess_as_far_as_possible
from xlfisat.science.frequency import LengthFrequency
from xlfisat.science.units import Unit
from xlfisat.workbook.saving import check_target
from xlfisat.workbook.study import Study, read_study

_FILE = click.Path(dir_okay=False, path_type=Path)
_UNIT = click.Choice(["cm", "mm"], case_sensitive=False)
_force = click.option("--force", is_flag=True, help="Replace the output file if it exists.")


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except FisatError as error:
            raise click.ClickException(str(error)) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="xlfisat")
def main() -> None:
    """Length-based fish stock assessment, in spreadsheets."""
    # A species or file name must not stop the output where the console cannot spell it.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def _number(flag: str, name: str, help: str) -> Callable[[Any], Any]:
    return click.option(flag, name, type=float, metavar="NUMBER", help=help)


@main.command()
@click.argument("output", type=_FILE, metavar="OUT.xlsx")
@click.option(
    "--first-month",
    type=click.DateTime(["%Y-%m"]),
    metavar="YYYY-MM",
    help="Fill in monthly dates from this month.",
)
@click.option("--months", type=click.IntRange(1, 1000), default=12, help="How many. Default: 12.")
@_number("--first-length", "first_length", "Mid-length of the smallest class.")
@_number("--last-length", "last_length", "Mid-length of the largest class.")
@_number("--class-width", "class_width", "Width of a class.")
@click.option("--unit", type=_UNIT, default="cm", help="Unit of length. Default: cm.")
@_force
def template(
    output: Path,
    first_month: dt.datetime | None,
    months: int,
    first_length: float | None,
    last_length: float | None,
    class_width: float | None,
    unit: Unit,
    force: bool,
) -> None:
    """Write a blank workbook to enter a table in."""
    # Imported here, like xlfisat.write_workbook, so that other commands start without openpyxl.
    from xlfisat.workbook.template import blank_entries, write_template

    entries = blank_entries(first_month, months, first_length, last_length, class_width)
    write_template(output, Study(Settings(unit=unit)), entries, force)
    click.echo(f"Wrote {output}. Fill in its Settings and Data sheets.")


@main.command()
@click.argument("data", type=_FILE, required=False)
@click.option("--example", type=click.Choice(list(EXAMPLES)), help="Use a bundled table as DATA.")
@_number("--temperature", "temperature", "Mean water temperature, in degrees Celsius.")
@click.option("--unit", type=_UNIT, help="Unit of length. Default: cm.")
@click.option("--year", type=int, help="Year of the first sample, for month names without one.")
@click.option("--seasonal/--no-seasonal", default=None, help="Fit seasonal growth.")
@_number("--linf", "Linf", "Set Linf. Alone, K is fitted to suit it.")
@_number("--k", "K", "Set K. Alone, Linf is fitted to suit it.")
@_number("--z", "Z", "Set Z.")
@_number("--m", "M", "Set M.")
@_number("--lc", "Lc", "Set the length at first capture.")
@_number("--first", "first", "Mid-length of the catch curve's first point.")
@_number("--last", "last", "Mid-length of its last point.")
@click.option("--ma", type=int, help="Classes in ELEFAN's moving average.")
@_number("--linf-min", "linf_min", "Lowest Linf to try.")
@_number("--linf-max", "linf_max", "Highest Linf to try.")
@_number("--k-min", "k_min", "Lowest K to try.")
@_number("--k-max", "k_max", "Highest K to try.")
@click.option("--species", help="Name for the Summary.")
@click.option("--place", help="Place for the Summary.")
@click.option("-o", "--output", type=_FILE, metavar="OUT.xlsx", help="Write the filled workbook.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON instead of text.")
@_force
def assess(
    data: Path | None,
    example: str | None,
    year: int | None,
    species: str | None,
    place: str | None,
    output: Path | None,
    as_json: bool,
    force: bool,
    **options: Any,
) -> None:
    """Assess the table in DATA (.csv or .xlsx), from growth to Emax.

    A filled template brings its own settings and overrides; options given here replace them.
    """
    if output is not None:
        if data is not None and data.exists() and output.exists() and output.samefile(data):
            raise FisatError(f"{output} is the input. Choose another name, or use xlfisat calc.")
        check_target(output, force)
    table, found = _load(data, example, year)
    study = found or Study()
    given = {name: value for name, value in options.items() if value is not None}
    settings = dataclasses.replace(study.settings, **given)
    if settings.temperature is None and settings.M is None:
        raise FisatError(
            "Natural mortality needs the mean water temperature. Give --temperature in degrees "
            "Celsius, or enter it on a template's Settings sheet."
        )
    result = assess_as_far_as_possible(table, settings)
    if found is None and "unit" not in given:
        assumed = "Lengths are taken to be in cm. If they are in mm, M is wrong: add --unit mm."
        result = dataclasses.replace(result, notes=(*result.notes, assumed))
    species, place = species or study.species, place or study.place
    if output is not None:
        xlfisat.write_workbook(
            result, output, species=species, place=place, remarks=study.remarks, overwrite=force
        )

    if as_json:
        click.echo(json.dumps({**result.to_dict(), "species": species, "place": place}, indent=2))
    else:
        title = ", ".join(filter(None, (species, place)))
        click.echo(_wrapped(f"{title}\n{result}".lstrip()))
        click.echo(
            f"\nWrote {output}." if output else "\nAdd -o NAME.xlsx for a workbook with charts."
        )
    if result.problems:
        raise FisatError("The assessment is incomplete. " + " ".join(result.problems))


def _load(
    data: Path | None, example: str | None, year: int | None
) -> tuple[LengthFrequency, Study | None]:
    if data is not None and example is None:
        return read_study(data, year)
    if example is not None and data is None:
        about = EXAMPLES[example]
        return example_table(example), Study(
            about.settings, about.species, about.place, about.credit
        )
    raise click.UsageError("Give either a DATA file or --example.")


def _wrapped(text: str) -> str:
    width = min(shutil.get_terminal_size((100, 24)).columns, 100)
    return "\n".join(
        textwrap.fill(line, width, subsequent_indent="  " * line.startswith("-"))
        for line in text.splitlines()
    )


@main.command()
@click.argument("book", type=_FILE, metavar="BOOK.xlsx")
@click.option(
    "-o", "--output", type=_FILE, metavar="OUT.xlsx", help="Write here, and leave BOOK as it is."
)
@_force
def calc(book: Path, output: Path | None, force: bool) -> None:
    """Recalculate a workbook without Excel.

    Only the results stored beside the formulas change. They are saved into BOOK unless -o is given.
    """
    result = xlfisat.recalculate(book, output, overwrite=force)
    if result.written:
        click.echo(f"Recalculated {result.formulas:,} formulas into {output or book}.")
    cells_by_error: dict[str, list[str]] = {}
    for cell, error in result.failures.items():
        cells_by_error.setdefault(error, []).append(cell)
    for error, cells in cells_by_error.items():
        click.echo(f"{listed(cells, 100)}\n    {error}", err=True)
    if not result.written:
        raise FisatError(
            f"{book} is unchanged, so that the saved results of these cells are not lost. "
            "Add -o to write a copy with errors in their place."
        )
    if result.failures:
        raise FisatError(f"Formulas that give no result: {len(result.failures)}.")


@main.command()
@click.argument("name", required=False)
def functions(name: str | None) -> None:
    """List the formulas, or explain the one named."""
    if name is None:
        click.echo(reference.overview())
    else:
        click.echo(reference.help_text(FORMULAS[match_name(name, FORMULAS, "formula")]))
