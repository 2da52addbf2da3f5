"""Every formula as an xlwings user-defined function. Give xlwings this module's name."""

from collections.abc import Callable
from typing import Any

import xlwings

from xlfisat.formulas import CATEGORIES
from xlfisat.formulas.declaration import Formula


def _udf(formula: Formula, category: str) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        return formula(*arguments)

    call.__name__ = call.__qualname__ = formula.name
    call.__doc__ = formula.summary
    call.__signature__ = formula.__signature__  # type: ignore[attr-defined]
    # xlwings would take the annotations for converters.
    call.__annotations__ = {}
    udf: Callable[..., Any] = call
    for parameter in formula.parameters:
        # Otherwise a column arrives flattened, and an error cell as a blank that counts as zero.
        udf = xlwings.arg(parameter.name, ndim=2, err_to_str=True, doc=parameter.help)(udf)
    # Last, because each xlwings.arg resets the category and the wizard setting.
    udf = xlwings.func(category=f"xlfisat {category}", call_in_wizard=False)(udf)
    return udf


globals().update(
    {
        formula.name: _udf(formula, category)
        for category, formulas in CATEGORIES.items()
        for formula in formulas
    }
)
