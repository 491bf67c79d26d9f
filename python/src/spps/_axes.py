"""Draws arrays on axes of Matplotlib, which the caller has imported."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ._arrays import Array

# Matplotlib has so many colours, and a longer legend would hide the curves.
_MAX_LEGEND = 10


def draw_points(ax: Any, indices: Array, values: Array, name: str) -> None:
    """Draws real values against their index, and complex ones in their plane."""
    if np.iscomplexobj(values):
        ax.plot(values.real, values.imag, "o")
        ax.set(xlabel=f"Re {name}", ylabel=f"Im {name}")
    else:
        ax.plot(indices, values, "o")
        ax.set(xlabel="index", ylabel=name)


def draw_curves(
    ax: Any, x: Array, curves: Array, labels: Sequence[Any], names: tuple[str, str], joined: bool = True
) -> None:
    """Draws curves[k], which may hold several, in one colour. An imaginary part is dashed, or has crosses."""
    for curve, label in zip(curves, labels, strict=True):
        colour = None
        for values in np.reshape(curve, (-1, len(x))):
            style = ("-" if np.isfinite(values).sum() > 1 else ".-") if joined else "."
            (line,) = ax.plot(x, values.real, style, color=colour)
            if colour is None:
                colour = line.get_color()
                line.set_label(str(label))
            if np.iscomplexobj(values):
                ax.plot(x, values.imag, "--" if joined else "x", color=colour)
    ax.set(xlabel=names[0], ylabel=f"Re and Im {names[1]}" if np.iscomplexobj(curves) else names[1])
    if 1 < len(labels) <= _MAX_LEGEND:
        ax.legend(title="index")
