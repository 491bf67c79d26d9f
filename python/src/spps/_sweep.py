"""The answer to many problems."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, overload

import numpy as np

from ._arrays import Array, as_table, number
from ._axes import draw_curves
from ._display import QUICK_MS, as_html, as_text
from ._errors import AnswerWarning, Refusal, refusal_from
from ._modes import Axes, Modes
from ._picture import Picture, from_arrays
from ._transport import Call


@dataclass(frozen=True)
class Item:
    """One problem of a sweep or a batch. It has either `modes` or a `refusal`."""

    number: int
    """Its place from 0. The last parameter of a sweep varies fastest."""
    total: int
    parameters: dict[str, float | complex]
    modes: Modes | None
    refusal: Refusal | None


def item_from(line: dict[str, Any], call: Call) -> Item:
    body, given = call.request.body, line.get("parameters", {})
    parameters = {name: number(value) for name, value in given.items()}
    if "error" in line:
        return Item(line["item"], line["total"], parameters, None, refusal_from(line["error"], body))
    if "problems" in body:
        problem = body["problems"][line["item"]]
    else:
        problem = body["problem"] | {"parameters": body["problem"].get("parameters", {}) | given}
    alone = Call(call.to, "/eigenvalues", replace(call.request, body=problem))
    return Item(line["item"], line["total"], parameters, Modes(line, alone), None)


class Sweep:
    """The modes of many problems.

    Arrays have an axis for each swept parameter, or one for a batch, and a last one for the modes. NaN stands
    where a mode does not exist or an item failed. `sweep[k]` is the Modes of an item, and `sweep["name"]` a
    column or the values of a parameter.
    """

    def __init__(self, items: list[Item], call: Call) -> None:
        self.items = items
        self.failures = {item.number: item.refusal for item in items if item.refusal is not None}
        """The refusal of each item that failed, by its number."""
        self._call = call
        self._solved = {item.number: item.modes for item in items if item.modes is not None}
        self._pictures: dict[str | None, Picture] = {}
        swept = {name: v for name, v in call.request.body.get("sweep", {}).items() if v is not None}
        self._names = list(swept)
        self.shape = tuple(_length(name, values, items) for name, values in swept.items()) or (len(items),)
        """The number of values of each swept parameter."""

    @cached_property
    def parameters(self) -> dict[str, Array]:
        """The values of each swept parameter, along its own axis."""
        values = {}
        for axis, name in enumerate(self._names):
            stride = math.prod(self.shape[axis + 1 :])
            values[name] = np.array(
                [self.items[k * stride].parameters[name] for k in range(self.shape[axis])]
            )
        return values

    @cached_property
    def indices(self) -> Array | None:
        """The index of the mode at each place of the last axis, or None where the rows were not counted."""
        found = [row["index"] for modes in self._solved.values() for row in modes.answer["eigenvalues"]]
        return None if None in found else np.unique(np.array(found, dtype=int))

    @cached_property
    def values(self) -> Array:
        """The eigenvalues."""
        return self._gather(lambda modes: modes.values)

    @cached_property
    def errors(self) -> Array:
        """Estimates of their absolute errors."""
        return self._gather(lambda modes: modes.errors)

    @cached_property
    def columns(self) -> dict[str, Array]:
        """The columns that were asked for."""
        each = {modes: modes.columns for modes in self._solved.values()}
        names = dict.fromkeys(name for columns in each.values() for name in columns)

        def column(name: str) -> Array:
            return self._gather(lambda modes: each[modes].get(name, np.full(len(modes), np.nan)))

        return {name: column(name) for name in names}

    @property
    def complete(self) -> bool:
        """Whether every item was solved, and counts show that no eigenvalue was skipped."""
        return not self.failures and all(modes.complete for modes in self._solved.values())

    @cached_property
    def warnings(self) -> list[AnswerWarning]:
        """One warning for each code, with the first item that has it."""
        found: dict[str, dict[int, str]] = {}
        if self.failures:
            found["items_failed"] = {k: str(refusal) for k, refusal in self.failures.items()}
        for k, modes in self._solved.items():
            for warning in modes.warnings:
                found.setdefault(warning.code, {}).setdefault(k, warning.detail)
        warnings = []
        for code, details in found.items():
            first = min(details)
            where = ", ".join(f"{name} = {self.items[first].parameters[name]:g}" for name in self._names)
            share = f"{len(details)} of {len(self)} items, the first at {where or f'number {first}'}"
            warnings.append(AnswerWarning(code, f"{share}: {details[first]}"))
        return warnings

    @property
    def table(self) -> Any:
        """A DataFrame with a row for each item and eigenvalue. Without pandas, a dict of its columns."""
        return as_table(self._table())

    @overload
    def plot(self, name: str | None = None) -> Picture: ...
    @overload
    def plot(self, name: str | None = None, *, ax: Axes) -> Axes: ...
    def plot(self, name: str | None = None, *, ax: Any = None) -> Any:
        """Draws the eigenvalues, or the column of this name, against the parameter with the most values.

        Args:
            name: The name of a column.
            ax: Axes of Matplotlib to draw on, which are returned. Without them the result is a Picture,
                which a notebook shows at once.
        """
        name = None if name in ("eigenvalues", self._eigenvalue) else name
        if ax is None:
            return self._picture(name).show()
        values = self.values if name is None else self.columns[name]
        axis = int(np.argmax(self.shape))
        across = self._names[axis] if self._names else "item"
        x = self.parameters[across].real if self._names else np.arange(len(self))
        labels = range(values.shape[-1]) if self.indices is None else self.indices.tolist()
        # Complex eigenvalues change places in their order, so lines would join different modes.
        joined = self.indices is not None and not np.iscomplexobj(self.values)
        curves = np.moveaxis(values, (-1, axis), (0, -1))
        draw_curves(ax, x, curves, labels, (across, name or self._eigenvalue), joined)
        return ax

    def __len__(self) -> int:
        return len(self.items)

    def __iter__(self) -> Iterator[Item]:
        return iter(self.items)

    @overload
    def __getitem__(self, key: str) -> Array: ...
    @overload
    def __getitem__(self, key: int | tuple[int, ...]) -> Modes: ...
    def __getitem__(self, key: str | int | tuple[int, ...]) -> Array | Modes:
        """An item is chosen by its number or its place on each axis. One that failed raises its refusal."""
        if isinstance(key, str):
            known = {self._eigenvalue: self.values, "error": self.errors} | self.parameters | self.columns
            if key not in known:
                raise KeyError(f"{key!r} is none of {', '.join(known)}")
            return known[key]
        if isinstance(key, slice):
            raise TypeError("choose one item; for several, slice values or items")
        item = self.items[np.arange(len(self)).reshape(self.shape)[key] if isinstance(key, tuple) else key]
        if item.modes is None:
            raise self.failures[item.number]
        return item.modes

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype)

    def __repr__(self) -> str:
        return as_text(self._table(), self._eigenvalue, self._notes())

    def _repr_html_(self) -> str:
        return as_html(self._table(), self._eigenvalue, self._notes(), self._picture if self._quick else None)

    @property
    def _quick(self) -> bool:
        return bool(sum(modes.answer["timing"]["solve_ms"] for modes in self._solved.values()) < QUICK_MS)

    @property
    def _eigenvalue(self) -> str:
        return next(iter(self._solved.values()))._eigenvalue

    def _gather(self, of: Callable[[Modes], Array]) -> Array:
        """Puts each row at its index, so that a column is one mode even as others come and go."""
        parts = {k: of(modes) for k, modes in self._solved.items()}
        width = max(map(len, parts.values())) if self.indices is None else len(self.indices)
        is_complex = any(map(np.iscomplexobj, parts.values()))
        whole = np.full((len(self), width), complex(np.nan, np.nan) if is_complex else np.nan)
        for k, part in parts.items():
            own = self._solved[k].indices
            if self.indices is None or own is None:
                whole[k, : len(part)] = part
            else:
                whole[k, np.searchsorted(self.indices, own)] = part
        return whole.reshape(*self.shape, width)

    def _table(self) -> dict[str, Array]:
        present = ~np.isnan(self.errors)
        *places, mode = np.nonzero(present)
        own = {} if self.indices is None else {"index": self.indices[mode]}
        own |= {self._eigenvalue: self.values[present], "error": self.errors[present]}
        own["multiplicity"] = self._gather(lambda modes: modes.multiplicities)[present].astype(int)
        own |= {name: values[present] for name, values in self.columns.items()}
        swept = {
            f"parameters.{name}" if name in own else name: values[place]
            for (name, values), place in zip(self.parameters.items(), places, strict=False)
        }
        return (swept or {"item": places[0]}) | own

    def _notes(self) -> list[str]:
        uncounted = sum(not modes.complete for modes in self._solved.values())
        notes = [f"In {uncounted} items, no count shows that none was skipped."] if uncounted else []
        return notes + [str(warning) for warning in self.warnings]

    def _picture(self, name: str | None = None) -> Picture:
        if name not in self._pictures:
            picture = None
            if not self._quick and (name is None or name in self.columns):
                picture = from_arrays(lambda ax: self.plot(name, ax=ax), self.complete)
            self._pictures[name] = picture or Picture(self._call, name)
        return self._pictures[name]


def _length(name: str, values: Any, items: list[Item]) -> int:
    """Returns the number of values of a parameter. That of a range may be a default or a formula."""
    if isinstance(values, list):
        return len(values)
    if isinstance(values.get("points"), int):
        return int(values["points"])
    return len({item.parameters[name] for item in items})
