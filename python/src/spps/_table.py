"""Tables: what counts as one, and its two columns."""

from __future__ import annotations

import numbers
import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

import numpy as np

# No formula ends so.
_FILE_NAME = re.compile(r".+\.(csv|tsv|txt|dat|asc|cnv|xlsx?)(\.gz)?", re.IGNORECASE)


def is_a(value: object, module: str, name: str) -> bool:
    """Tests for a class of an optional library without importing that: a value's library is loaded."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_file_name(text: str) -> bool:
    return _FILE_NAME.fullmatch(text) is not None


def is_by_position(value: object) -> bool:
    """Recognises a dict from x to y."""
    return isinstance(value, Mapping) and bool(value) and all(isinstance(x, numbers.Real) for x in value)


class Table:
    """A function given by its values, for `functions`, `p`, `q` or `r`.

    The data may also be passed as they are. This class adds the choice of columns and the options.

        Table(depths, values, interpolation="pchip")
        Table(cast["N2"], extend="constant")
        Table("cast.csv", x="depth", y="N2")

    Args:
        data: The x, if `values` follows. Or a pair (x, y), a pandas Series or DataFrame, a DataArray of one
            dimension, an array with columns, a dict from x to y, a path, or an open file.
        values: The y.
        x: The column of x, by its header or its number from 0.
        y: The column of y.
        interpolation: What the function is between the rows; "linear" by default.
        extend: "constant" holds the first and the last value beyond the rows.
        decimal: The decimal mark, for a file that does not show it.
        missing: Numbers that stand for no value in a file, such as -999.
    """

    def __init__(
        self,
        data: Any = None,
        values: Any = None,
        /,
        *,
        x: Any = None,
        y: Any = None,
        interpolation: Literal["linear", "cubic", "pchip", "step"] | None = None,
        extend: Literal["none", "constant"] | None = None,
        decimal: Literal[".", ","] | None = None,
        missing: float | Sequence[float] | None = None,
    ) -> None:
        self.content: bytes | None = None
        """The bytes of a file, as they were when the table was made. The service reads them."""
        if values is not None:
            x, y = data, values
        elif isinstance(data, (str, os.PathLike)):
            self.content = Path(data).expanduser().read_bytes()
        elif hasattr(data, "read") and callable(data.read):
            content = data.read()
            self.content = content.encode() if isinstance(content, str) else content
        elif data is not None:
            x, y = _columns(data, x, y)
        fields = {"x": x, "y": y, "interpolation": interpolation, "extend": extend}
        fields |= {"decimal": decimal, "missing": missing}
        self.fields = {name: value for name, value in fields.items() if value is not None}


def _columns(data: Any, x: Any, y: Any) -> tuple[Any, Any]:
    if is_a(data, "pandas", "DataFrame"):
        return _of_frame(data, x, y)
    if is_by_position(data):
        return list(data), list(data.values())
    if isinstance(data, Mapping) or getattr(getattr(data, "dtype", None), "names", None):
        if x is None or y is None:
            raise TypeError("choose the columns by their names, as in spps.Table(data, x='depth', y='N2')")
        return data[x], data[y]
    if x is not None or y is not None:
        array = np.asanyarray(data)
        if array.ndim != 2 or not all(isinstance(column, (int, np.integer)) for column in (x, y)):
            raise TypeError("x and y choose two columns of a file, a DataFrame or an array; give both")
        return array[:, x], array[:, y]
    if is_a(data, "pandas", "Series"):
        return _positions(data.index), data
    if is_a(data, "xarray", "DataArray"):
        if data.ndim != 1 or data.dims[0] not in data.coords:
            raise TypeError("a DataArray must have one dimension, with a coordinate; select a profile first")
        return data[data.dims[0]], data
    return _of_array(data)


def _of_frame(frame: Any, x: Any, y: Any) -> tuple[Any, Any]:
    def column(key: Any) -> Any:
        if key in frame.columns:
            return frame[key]
        if key == frame.index.name:
            return frame.index
        if isinstance(key, int):
            return frame.iloc[:, key]
        raise ValueError(f"there is no column {key!r}; the columns are {list(frame.columns)}")

    if y is not None:
        return _positions(frame.index) if x is None else column(x), column(y)
    if x is None and frame.shape[1] == 1:
        return _positions(frame.index), frame.iloc[:, 0]
    if x is None and frame.shape[1] == 2 and frame.index.name is None and frame.index.dtype.kind in "iu":
        return frame.iloc[:, 0], frame.iloc[:, 1]
    raise TypeError(f"choose two of {list(frame.columns)}, as in spps.Table(frame, x=..., y=...)")


def _positions(index: Any) -> Any:
    """Returns an index as x, unless it only numbers the rows, of which some may have been dropped."""
    if index.nlevels > 1:
        raise TypeError("the index has several levels; select one profile, or give the pair (x, y)")
    unnamed_integers = index.name is None and index.dtype.kind in "iu" and len(index) > 1
    if unnamed_integers and np.diff(np.sort(np.asarray(index))).min() == 1:
        raise ValueError(
            "the index seems to number the rows, and would be taken for x; use set_index or index_col, "
            "or give the pair (x, y)"
        )
    return index


def _of_array(data: Any) -> tuple[Any, Any]:
    """Reads a pair of columns, or rows of two numbers."""
    data = list(data) if isinstance(data, Iterator) else data
    try:
        lengths = {len(part) for part in data if not isinstance(part, str)}
    except TypeError:
        lengths = set()
    if lengths and len(data) == 2 and (isinstance(data, tuple) or lengths != {2}):
        return data[0], data[1]
    if lengths == {2} and len(data) > 2:
        return [row[0] for row in data], [row[1] for row in data]
    if lengths:
        raise TypeError("it is not clear which are x and y; give the pair (x, y), or spps.Table(a, x=0, y=1)")
    raise TypeError("values alone make no table; give the pair (x, y)")
