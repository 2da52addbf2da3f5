"""Help on the formulas, as plain text and as the reference page."""

import textwrap
from collections.abc import Mapping

from xlfisat.formulas import CATEGORIES
from xlfisat.formulas.declaration import Formula

_PAGE_INTRODUCTION = """\
# Formula reference

Generated from the declarations by `python tools/rebuild.py`. `xlfisat functions NAME` prints the
same help. [Formula conventions](conventions.md) explains `table`, `item`, `options` and errors.
In the examples, A1:H24 holds the bundled *longirostris* table.
"""


def _sections(formula: Formula) -> dict[str, Mapping[str, str]]:
    notes = {"notes": "Warnings and assumptions; blank if there are none."}
    sections: dict[str, Mapping[str, str]] = {
        "Argument": {argument.name: argument.help for argument in formula.arguments},
        "Item": {**formula.items, **notes} if formula.items else {},
        "Column": formula.columns,
        "Option": {option.name: option.help for option in formula.all_options},
    }
    return {title: entries for title, entries in sections.items() if entries}


def overview() -> str:
    lines = []
    for category, formulas in CATEGORIES.items():
        lines.append(category)
        lines += [f"  {formula.usage}\n      {formula.summary}" for formula in formulas]
        lines.append("")
    return "\n".join([*lines, "xlfisat functions NAME shows one formula's options and results."])


def help_text(formula: Formula) -> str:
    lines = [formula.usage, "", formula.summary]
    for title, entries in _sections(formula).items():
        lines += ["", f"{title}s"]
        lines += [
            textwrap.fill(text, 80, initial_indent=f"  {name:<12}", subsequent_indent=" " * 14)
            for name, text in entries.items()
        ]
    return "\n".join([*lines, "", "Example", f"  {formula.example}"])


def reference_page() -> str:
    lines = [_PAGE_INTRODUCTION, "| Topic | Formulas |", "| --- | --- |"]
    for category, formulas in CATEGORIES.items():
        links = ", ".join(f"[{formula.name}](#{formula.name.lower()})" for formula in formulas)
        lines.append(f"| {category} | {links} |")
    for category, formulas in CATEGORIES.items():
        lines += ["", f"## {category}"]
        for formula in formulas:
            lines += ["", f"### {formula.name}", "", f"`{formula.usage}`", "", formula.summary]
            lines += ["", f"Example: `{formula.example}`"]
            for title, entries in _sections(formula).items():
                lines += ["", f"| {title} | Meaning |", "| --- | --- |"]
                lines += [f"| `{name}` | {text} |" for name, text in entries.items()]
    return "\n".join(lines) + "\n"
