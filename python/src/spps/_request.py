"""Python's values as the JSON of a request. Fields are checked by the service, not here."""

from __future__ import annotations

import json
import math
import numbers
import os
import secrets
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ._table import Table, is_a, is_by_position, is_file_name

_COEFFICIENTS = ("p", "q", "r", "w", "norm_weight")


@dataclass(frozen=True)
class Request:
    """The body of a request, and the files that its tables name."""

    body: dict[str, Any]
    files: dict[str, bytes] = field(default_factory=dict)

    def with_fields(self, **fields: Any) -> Request:
        return replace(self, body=self.body | fields)

    def encoded(self) -> tuple[bytes, str]:
        """Returns the bytes and their media type."""
        text = json.dumps(self.body, separators=(",", ":"), allow_nan=False).encode()
        if not self.files:
            return text, "application/json"
        boundary = secrets.token_hex(16)
        parts = []
        for name, content in {"request": text, **self.files}.items():
            head = f'--{boundary}\r\nContent-Disposition: form-data; name="{name}"\r\n\r\n'
            parts += [head.encode(), content, b"\r\n"]
        parts.append(f"--{boundary}--\r\n".encode())
        return b"".join(parts), f"multipart/form-data; boundary={boundary}"


class Encoder:
    """Converts the problems of one request, and gathers their files. `place` names a value in errors."""

    def __init__(self) -> None:
        self._names: dict[bytes, str] = {}

    def request(self, body: dict[str, Any]) -> Request:
        return Request(body, {name: content for content, name in self._names.items()})

    def problem(self, fields: Mapping[str, Any], within: str = "") -> dict[str, Any]:
        body = {}
        for name, value in fields.items():
            place = f"{within}[{name!r}]" if within else name
            if value is None:
                continue
            if name in _COEFFICIENTS:
                body[name] = self._coefficient(value, place)
            elif name == "functions" and isinstance(value, Mapping):
                body[name] = {_key(k): self._coefficient(v, f"{place}[{k!r}]") for k, v in value.items()}
            elif name == "eigenfunctions":
                body[name] = _sampling(plain(value, place))
            elif name == "unknowns":
                body[name] = [_key(u) for u in (value if _is_collection(value) else [value])]
            elif name == "parameters" and is_a(value, "pandas", "Series"):
                body[name] = plain(value.to_dict(), place)
            else:
                body[name] = plain(value, place)
        return body

    def _coefficient(self, value: Any, place: str) -> Any:
        if isinstance(value, Mapping) and not is_by_position(value):
            return self._mapping(dict(value), place)
        if isinstance(value, str):
            if not is_file_name(value):
                return value
        elif not (isinstance(value, (Table, os.PathLike)) or _is_collection(value)):
            return plain(value, place)
        _refuse_units(value, place)
        try:
            table = value if isinstance(value, Table) else Table(value)
        except (TypeError, ValueError) as error:
            raise (TypeError if isinstance(error, TypeError) else ValueError)(f"{place}: {error}") from None
        if table.content is None:
            return self._mapping(table.fields, place)
        return {"file": self._attach(table.content), **plain(table.fields, place)}

    def _mapping(self, value: dict[str, Any], place: str) -> Any:
        """Converts a coefficient that is written as in JSON."""
        special: dict[str, Any] = {}
        if value.get("file") is not None:
            special["file"] = self._attach(Table(value["file"]).content or b"")
        elif _is_collection(value.get("pieces")):
            pieces = enumerate(value["pieces"])
            special["pieces"] = [self._coefficient(piece, f"{place}['pieces'][{k}]") for k, piece in pieces]
        else:
            for name in ("x", "y"):
                if _is_collection(value.get(name)):
                    special[name] = _column(value[name], f"{place}[{name!r}]")
        return special | plain({k: v for k, v in value.items() if k not in special}, place)

    def _attach(self, content: bytes) -> str:
        return self._names.setdefault(content, f"file{len(self._names)}")


def plain(value: Any, place: str, gaps: bool = False) -> Any:
    """Returns a value as JSON's own types. With `gaps`, NaN and its like become None."""
    if value is None or isinstance(value, (str, bool)):
        return value
    if isinstance(value, float):
        return _real(float(value), place, gaps)
    if isinstance(value, (list, tuple)):
        return [plain(entry, f"{place}[{k}]", gaps) for k, entry in enumerate(value)]
    if isinstance(value, Mapping):
        return {_key(key): plain(entry, f"{place}[{key!r}]", gaps) for key, entry in value.items()}
    if isinstance(value, (int, np.integer)) and not isinstance(value, np.timedelta64):
        return int(value)
    return _foreign(value, place, gaps)


def _foreign(value: Any, place: str, gaps: bool) -> Any:
    """Converts the types of other libraries."""
    _refuse_units(value, place)
    if is_a(value, "sympy", "MatrixBase"):
        return plain(list(value) if 1 in value.shape else value.tolist(), place)
    if is_a(value, "sympy", "Interval"):
        return plain([value.start, value.end], place)
    if is_a(value, "sympy", "Basic"):
        from ._symbolic import text_of

        return text_of(value)
    if value is np.ma.masked or type(value).__name__ == "NAType":
        return _real(math.nan, place, gaps)
    if isinstance(value, np.bool_):
        return bool(value)
    if isinstance(value, (np.number, numbers.Number)) and not isinstance(value, np.timedelta64):
        z = complex(value)  # type: ignore[arg-type]
        re, im = _real(z.real, place, gaps), _real(z.imag, place, gaps)
        return None if re is None or im is None else re if im == 0 else {"re": re, "im": im}
    if hasattr(value, "__array__"):
        return plain(_array(value, place).tolist(), place, gaps)
    if isinstance(value, Iterable) and not isinstance(value, (bytes, set, frozenset)):
        return plain(list(value), place, gaps)
    if callable(value):
        raise TypeError(
            f"{place}: a Python function cannot be sent; give its formula as text or in SymPy, "
            "or its values as the pair (x, f(x))"
        )
    raise TypeError(f"{place}: {type(value).__name__} has no meaning here; give a number, a text or a list")


def _real(x: float, place: str, gaps: bool) -> float | str | None:
    if math.isfinite(x):
        return x
    if not math.isnan(x):
        return "inf" if x > 0 else "-inf"
    if gaps:
        return None
    raise ValueError(f"{place}: this is NaN, which only a table may hold; give a number")


def _array(value: Any, place: str) -> Any:
    array = np.asanyarray(value)
    if array.dtype.kind in "mM":
        raise TypeError(f"{place}: these are times; give numbers, such as the seconds from the first")
    return array


def _column(value: Any, place: str) -> Any:
    _refuse_units(value, place)
    if hasattr(value, "__array__"):
        array = _array(value, place)
        if array.ndim == 2 and 1 in array.shape:
            array = np.ravel(array)
        value = array.tolist()
        if array.dtype.kind in "iuf" and array.dtype.itemsize <= 8 and np.isfinite(array).all():
            return value  # which spares a long table the walk below
    return plain(value, place, gaps=True)


def _refuse_units(value: Any, place: str) -> None:
    """NumPy would drop the units of pint or Astropy, and leave a wrong number."""
    if any(kind.__name__ == "Quantity" for kind in type(value).__mro__):
        raise TypeError(f"{place}: this has units; give plain numbers, all in one system of units")


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str) and getattr(value, "ndim", 1) > 0


def _key(name: Any) -> str:
    """Returns a name, which may be a SymPy symbol or a function such as u(x)."""
    return str(getattr(name, "name", name))


def _sampling(value: Any) -> Any:
    """Lets a number stand for so many points, and a list for those points."""
    if isinstance(value, list):
        return {"x": value}
    return {"points": value} if isinstance(value, (int, float)) and not isinstance(value, bool) else value
