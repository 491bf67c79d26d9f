"""The keywords of a problem, for editors and type checkers. docs/api.md says what each means."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypedDict

Scalar = Any
"""A number of Python, NumPy or SymPy, or a formula such as "pi/2"."""
Coefficient = Any
"""A scalar, a formula in the variable, anything that makes a Table, or {"breaks": ..., "pieces": ...}."""


class Fields(TypedDict, total=False):
    variable: Any
    eigenvalue: Any
    unknowns: Any
    parameters: Mapping[Any, Scalar]
    functions: Mapping[Any, Coefficient]
    p: Coefficient
    q: Coefficient
    r: Coefficient
    w: Coefficient
    form: Literal["standard", "spps"]
    left: Any
    right: Any
    coupling: str | Mapping[str, Any]
    interfaces: list[dict[str, Any]]
    count: Scalar
    start: Scalar
    near: Scalar
    range: Any
    region: Mapping[str, Any]
    order: Literal["ascending", "modulus", "mode"]
    tolerance: Scalar
    eigenfunctions: Any
    norm_weight: Coefficient
    columns: Mapping[str, Any]
    matrices: Mapping[str, Any]
