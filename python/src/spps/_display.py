"""Results as text and as HTML."""

from __future__ import annotations

import html
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ._arrays import Array
from ._errors import Error
from ._picture import Picture

# The rows shown at either end of a long table.
_END_ROWS = 10
# The digits of an eigenvalue, unless its error allows fewer, and those of any other column.
_DIGITS, _COLUMN_DIGITS = 12, 8
# The service solves again to draw. So only a result that took less than these milliseconds shows a picture
# unasked, and a slower one is drawn from its arrays if it can be.
QUICK_MS = 2000


def _cell(value: Any, digits: int) -> str:
    return "" if value != value else f"{value:.{digits}g}"


def _eigenvalue(value: Any, error: float) -> str:
    """Writes the digits that the error supports. A part below the error is 0."""
    if value != value:
        return ""
    unit = max(error, abs(value) * 10.0 ** (1 - _DIGITS))

    def part(x: float) -> str:
        if abs(x) <= error:
            return "0"
        return f"{x:.{max(1, math.floor(math.log10(abs(x))) - math.floor(math.log10(unit)) + 1)}g}"

    if abs(value.imag) <= error:
        return part(value.real)
    return f"{part(value.real)} {'-' if value.imag < 0 else '+'} {part(abs(value.imag))}j"


def _rows(columns: Mapping[str, Array], eigenvalue: str) -> list[list[str]]:
    """Returns the header and the cells."""
    count = len(columns[eigenvalue])

    def row(k: int) -> list[str]:
        return [
            _eigenvalue(values[k], columns["error"][k])
            if name == eigenvalue
            else _cell(values[k], 2 if name == "error" else _DIGITS if name == "index" else _COLUMN_DIGITS)
            for name, values in columns.items()
        ]

    if count <= 2 * _END_ROWS + 1:
        return [list(columns), *map(row, range(count))]
    first, last = range(_END_ROWS), range(count - _END_ROWS, count)
    return [list(columns), *map(row, first), ["…"] * len(columns), *map(row, last)]


def _without_ones(columns: Mapping[str, Array]) -> Mapping[str, Array]:
    if np.any(columns["multiplicity"] > 1):
        return columns
    return {name: values for name, values in columns.items() if name != "multiplicity"}


def as_text(columns: Mapping[str, Array], eigenvalue: str, notes: Sequence[str]) -> str:
    rows = _rows(_without_ones(columns), eigenvalue)
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
    return "\n".join([*lines, *notes])


def as_html(
    columns: Mapping[str, Array], eigenvalue: str, notes: Sequence[str], draw: Callable[[], Picture] | None
) -> str:
    header, *rows = _rows(_without_ones(columns), eigenvalue)

    def line(tag: str, cells: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    image = ""
    if draw is None:
        notes = [*notes, "plot() draws it."]
    else:
        try:
            source = f"data:image/png;base64,{draw()._base64()}"
            image = f'<img src="{source}" alt="A plot of the result" width="560" style="max-width:100%">'
        except Error as error:
            notes = [*notes, f"There is no picture: {error}"]
    body = "".join(line("td", row) for row in rows)
    table = f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"
    remarks = "".join(f"<p>{html.escape(note)}</p>" for note in notes)
    style = "display:flex;flex-wrap:wrap;gap:1em;align-items:flex-start"
    return f'<div style="{style}"><div style="max-width:100%">{table}</div>{image}</div>{remarks}'
