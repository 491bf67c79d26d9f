"""The answer to one problem."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar, overload

import numpy as np

from ._arrays import Array, as_table, joined
from ._axes import draw_curves, draw_points
from ._display import QUICK_MS, as_html, as_text
from ._errors import AnswerWarning, Refusal, warn
from ._picture import Picture, from_arrays
from ._transport import Call

Axes = TypeVar("Axes")

# Pictures show no more eigenfunctions than this.
_DRAWN_MODES = 12


class Modes:
    """Eigenvalues, and what was computed from their modes. Arrays are complex only if a value is.

    `modes[k]` is an eigenvalue, and `modes["name"]` a column, a matrix or an eigenfunction.
    """

    def __init__(self, answer: dict[str, Any], call: Call) -> None:
        self.answer = answer
        """The JSON as the service sent it."""
        self._call = call
        self._rows: list[dict[str, Any]] = answer["eigenvalues"]
        self._samples: dict[str, Any] | None = answer.get("eigenfunctions")
        self._pictures: dict[str | None, Picture] = {}

    @property
    def request(self) -> dict[str, Any]:
        """The JSON of the problem."""
        return self._call.request.body

    @property
    def values(self) -> Array:
        """The eigenvalues."""
        return joined(self._column("re"), self._column("im"))

    @property
    def errors(self) -> Array:
        """Estimates of their absolute errors."""
        return joined(self._column("error"))

    @property
    def indices(self) -> Array | None:
        """Their places in the whole spectrum, from 0, or None where those were not counted."""
        indices = self._column("index")
        return None if None in indices else np.array(indices, dtype=int)

    @property
    def multiplicities(self) -> Array:
        return np.array(self._column("multiplicity"), dtype=int)

    @property
    def complete(self) -> bool:
        """Whether a count shows that no eigenvalue was skipped."""
        return bool(self.answer["complete"])

    @property
    def order(self) -> str:
        return str(self.answer["order"])

    @property
    def continuum(self) -> float | complex | None:
        """Where the continuous spectrum starts, if there is one."""
        start, loss = self.answer.get("continuum"), self.answer.get("continuum_im")
        return None if start is None else complex(start, loss) if loss else float(start)

    @property
    def warnings(self) -> list[AnswerWarning]:
        return [AnswerWarning(warning["code"], warning["detail"]) for warning in self.answer["warnings"]]

    @property
    def columns(self) -> dict[str, Array]:
        """The columns that were asked for. NaN stands for no value."""
        names = [name for name, formula in self.request.get("columns", {}).items() if formula is not None]
        return {
            name: joined(self._column(name), None if f"{name}_im" in names else self._column(f"{name}_im"))
            for name in names
        }

    @property
    def matrices(self) -> dict[str, Array]:
        matrices = self.answer.get("matrices", {})
        return {name: self._by_mode(m["re"], m.get("im"), len(self)) for name, m in matrices.items()}

    @property
    def x(self) -> Array:
        """The points at which the eigenfunctions are sampled."""
        return joined(self._sampled()["x"])

    @property
    def eigenfunctions(self) -> dict[str, Array]:
        """Each unknown and its derivatives by name, with a row for each mode and a column for each `x`.

        If they were not asked for, the first use solves the problem again, for 201 points.
        """
        samples = self._sampled()
        re = samples.get("re", {name: samples.get(name) for name in ("u", "pdu")})
        im = samples.get("im", {name: samples.get(f"{name}_im") for name in ("u", "pdu")})
        return {name: self._by_mode(re[name], im.get(name), len(samples["x"])) for name in re}

    @property
    def table(self) -> Any:
        """A DataFrame with a row for each eigenvalue. Without pandas, a dict of its columns."""
        return as_table(self._table(), "index")

    @overload
    def plot(self, name: str | None = None) -> Picture: ...
    @overload
    def plot(self, name: str | None = None, *, ax: Axes) -> Axes: ...
    def plot(self, name: str | None = None, *, ax: Any = None) -> Any:
        """Draws the modes or, if the eigenvalues are complex and no modes were asked for, their plane.

        Args:
            name: "eigenvalues", "eigenfunctions", or the name of a column or a matrix.
            ax: Axes of Matplotlib to draw on, which are returned. Without them the result is a Picture,
                which a notebook shows at once.
        """
        name = "eigenvalues" if name == self._eigenvalue else name
        if ax is None:
            return self._picture(name).show()
        name = name or self._subject()
        indices = np.arange(len(self)) if self.indices is None else self.indices
        if name == "eigenvalues":
            draw_points(ax, indices, self.values, self._eigenvalue)
        elif name in self.columns:
            draw_points(ax, indices, self[name], name)
        elif name in self.matrices:
            ax.imshow(np.abs(self[name]) if np.iscomplexobj(self[name]) else self[name])
        else:
            name = next(iter(self.eigenfunctions)) if name == "eigenfunctions" else name
            draw_curves(ax, self.x, self[name], indices.tolist(), (self.request.get("variable", "x"), name))
        return ax

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.values)

    def __getitem__(self, key: Any) -> Any:
        if not isinstance(key, str):
            return self.values[key]
        known = self._table() | self.matrices
        if key not in known:
            known |= self.eigenfunctions
        if key not in known:
            raise KeyError(f"{key!r} is none of {', '.join(known)}")
        return known[key]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.asarray(self.values, dtype=dtype)

    def __repr__(self) -> str:
        return as_text(self._table(), self._eigenvalue, self._notes())

    def _repr_html_(self) -> str:
        return as_html(self._table(), self._eigenvalue, self._notes(), self._picture if self._quick else None)

    @property
    def _quick(self) -> bool:
        return bool(self.answer["timing"]["solve_ms"] < QUICK_MS)

    @property
    def _eigenvalue(self) -> str:
        """The header of the eigenvalues: their own name, unless another column has it."""
        name = str(self.request.get("eigenvalue", "lambda"))
        taken = name in ("index", "error", "multiplicity") or name in self.request.get("columns", {})
        return "eigenvalue" if taken else name

    def _column(self, key: str) -> list[Any]:
        return [row.get(key) for row in self._rows]

    def _by_mode(self, re: Any, im: Any, width: int) -> Array:
        """Keeps both dimensions where there is no mode."""
        return joined(re, im).reshape(len(self), width)

    def _table(self) -> dict[str, Array]:
        index = {} if (indices := self.indices) is None else {"index": indices}
        own = {self._eigenvalue: self.values, "error": self.errors, "multiplicity": self.multiplicities}
        return index | own | self.columns

    def _notes(self) -> list[str]:
        notes = [] if self.complete else ["No count shows that none was skipped."]
        if self.continuum is not None:
            notes.append(f"The continuum starts at {self.continuum:.10g}.")
        return notes + [str(warning) for warning in self.warnings]

    def _with(self, **fields: Any) -> Call:
        return replace(self._call, request=self._call.request.with_fields(**fields))

    def _sampled(self) -> dict[str, Any]:
        if self._samples is None:
            again = self._with(eigenfunctions=True, columns=None, matrices=None)
            modes = Modes(again.json(), again)
            for warning in modes.warnings:
                if warning.code not in [known.code for known in self.warnings]:
                    warn(warning)
            self._samples = modes.answer["eigenfunctions"]
        return self._samples

    def _subject(self) -> str:
        is_real = bool((np.abs(self.values.imag) <= self.errors).all())
        suits = bool(self.request.get("eigenfunctions")) or (is_real and len(self) <= _DRAWN_MODES)
        return "eigenfunctions" if suits and len(self) else "eigenvalues"

    def _picture(self, name: str | None = None) -> Picture:
        if name not in self._pictures:
            self._pictures[name] = self._draw(name)
        return self._pictures[name]

    def _draw(self, name: str | None) -> Picture:
        subject = name or self._subject()
        is_quantity = subject in self.columns or subject in self.matrices
        if not is_quantity and subject not in ("eigenvalues", "eigenfunctions"):
            raise ValueError(
                f'{name!r} is no column or matrix; give "eigenvalues" or "eigenfunctions", '
                "or draw one function by its name with plot(name, ax=ax)"
            )
        at_hand = len(self) > 0 and (subject != "eigenfunctions" or self._samples is not None)
        if at_hand and not self._quick:
            picture = from_arrays(lambda ax: self.plot(subject, ax=ax), self.complete)
            if picture is not None:
                return picture
        if is_quantity:
            return Picture(self._call, subject)
        if subject == "eigenfunctions":
            try:
                return Picture(self._with(eigenfunctions=self.request.get("eigenfunctions") or True))
            except Refusal:
                if name is not None:
                    raise
        return Picture(self._with(eigenfunctions=False))
