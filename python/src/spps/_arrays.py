"""The numbers of an answer as NumPy arrays, and columns of them as a table."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def joined(re: Any, im: Any = None) -> Array:
    """Returns re + i im, which is real if im is 0 throughout. None becomes NaN."""
    real = np.array(re, dtype=float)
    if im is None:
        return real
    imaginary = np.array(im, dtype=float)
    if not (np.abs(imaginary) > 0).any():
        return real
    values = real.astype(complex)
    values.imag = imaginary
    return values


def number(value: Any) -> float | complex:
    """Reads a scalar: a number, "inf", or {"re": ..., "im": ...}."""
    if isinstance(value, dict):
        return complex(float(value.get("re", 0)), float(value.get("im", 0)))
    return float(value)


def as_table(columns: dict[str, Array], index: str | None = None) -> Any:
    """Returns a DataFrame or, without pandas, the columns as they are."""
    try:
        import pandas as pd
    except ImportError:
        return columns
    frame = pd.DataFrame(columns)
    return frame.set_index(index) if index in columns else frame
