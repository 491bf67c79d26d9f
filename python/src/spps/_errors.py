"""Exceptions and warnings."""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from types import FrameType
from typing import Any

# The characters shown on either side of a fault in a long formula.
_CONTEXT = 50
# More faults than this have one cause, as a rule.
_SHOWN_FAULTS = 8

# Remedies that the service words for JSON, and the same in Python.
_REMEDIES = [
    (re.compile(r'add "extend": "constant" to it'), 'give it as spps.Table(..., extend="constant")'),
    (
        re.compile(r'add "missing": (\[.*?\])(.*)"missing": \[\]'),
        r"give spps.Table(..., missing=\1)\2missing=[]",
    ),
    (re.compile(r'add "decimal": .* to the table'), 'give spps.Table(..., decimal=".") or decimal=","'),
    (re.compile(r'as in "x": (\d+), "y": (\d+)'), r"as in spps.Table(..., x=\1, y=\2)"),
    (re.compile(r'with "x" and "y"'), "with spps.Table(..., x=..., y=...)"),
]


class Error(Exception):
    """The base of the exceptions of spps."""


class ServiceError(Error):
    """There is no answer, through no fault of the problem. `status` is that of HTTP, if there was one."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class Busy(ServiceError):
    """The service still had no room when the time for retries was over."""


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong with one field."""

    pointer: str
    """The JSON pointer into the request."""
    detail: str
    formula: str | None = None
    column: int | None = None
    """The place in the formula, counted in characters from 1."""

    @property
    def field(self) -> str:
        """The argument as it is written in Python, such as `functions['N2']`."""
        keys = _keys(self.pointer)
        if keys[:1] == ["problem"]:
            keys = keys[1:]
        elif keys[:1] == ["sweep"]:
            keys[0] = "over"
        if keys[-1:] == ["file"]:
            keys.pop()
        return "".join(keys[:1] + [f"[{key if key.isdigit() else repr(key)}]" for key in keys[1:]])

    def __str__(self) -> str:
        text = f"{self.field}: {self.detail}" if self.field else self.detail
        if self.formula is None or self.column is None:
            return text
        line, at = re.sub(r"\s", " ", self.formula), self.column - 1
        before = line[:at] if at <= _CONTEXT else "…" + line[at - _CONTEXT : at]
        after = line[at:] if len(line) - at <= _CONTEXT else line[at : at + _CONTEXT] + "…"
        return f"{text}\n    {before}{after}\n    {' ' * len(before)}^"


class Refusal(Error, ValueError):
    """The problem is at fault, or beyond the solver. `code` is stable, and `faults` names the fields."""

    def __init__(self, code: str, detail: str, faults: tuple[Fault, ...] = ()) -> None:
        super().__init__(code, detail, faults)
        self.code, self.detail, self.faults = code, detail, faults

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:_SHOWN_FAULTS]]
        if len(self.faults) > _SHOWN_FAULTS:
            lines.append(f"and {len(self.faults) - _SHOWN_FAULTS} more faults")
        return "\n".join(lines) or self.detail


class AnswerWarning(UserWarning):
    """A caveat on an answer. Its text starts with its `code`."""

    def __init__(self, code: str, detail: str = "") -> None:
        super().__init__(code, detail)
        self.code, self.detail = code, detail

    def __str__(self) -> str:
        return f"{self.code}: {self.detail}"


def refusal_from(problem: Mapping[str, Any], request: Any) -> Refusal:
    """Restates the service's problem details, with the formulas that they point at in the request."""
    faults = []
    for entry in problem.get("errors", ()):
        detail, formula = _in_python(entry["detail"]), _follow(request, entry["pointer"])
        place = re.match(r"column (\d+): ", detail)
        if place and isinstance(formula, str):
            faults.append(Fault(entry["pointer"], detail[place.end() :], formula, int(place[1])))
        else:
            faults.append(Fault(entry["pointer"], detail))
    return Refusal(problem["code"], _in_python(problem["detail"]), tuple(faults))


def _in_python(detail: str) -> str:
    for pattern, remedy in _REMEDIES:
        detail = pattern.sub(remedy, detail)
    return detail


def _keys(pointer: str) -> list[str]:
    return [key.replace("~1", "/").replace("~0", "~") for key in pointer.split("/")[1:]]


def _follow(value: Any, pointer: str) -> Any:
    try:
        for key in _keys(pointer):
            value = value[int(key)] if isinstance(value, list) else value[key]
    except (LookupError, TypeError, ValueError):
        return None
    return value


def warn(warning: AnswerWarning) -> None:
    """Issues a warning at the line of the user's code that called into the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
