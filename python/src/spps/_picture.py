"""Pictures: those that the service draws, and those that Matplotlib draws in their place."""

from __future__ import annotations

import base64
import io
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ._transport import Call


class _Figure:
    """A figure of Matplotlib, which gives its bytes as a Call does."""

    def __init__(self, figure: Any) -> None:
        self._figure = figure

    def content(self, format: str, plot: str | None = None) -> bytes:
        out = io.BytesIO()
        self._figure.savefig(out, format=format, dpi="figure")
        return out.getvalue()


class Picture:
    """A drawing of an answer. A notebook shows it, and `save` writes it to a file."""

    def __init__(self, call: Call | _Figure, plot: str | None = None) -> None:
        self._call, self._plot = call, plot
        self._shown_in: int | None = None
        self.png = call.content("png", plot)

    @property
    def svg(self) -> str:
        """The same as SVG, for which the service solves the problem again."""
        return self._call.content("svg", self._plot).decode()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a .png or an .svg file."""
        suffix = Path(path).suffix.lower()
        if suffix not in (".png", ".svg"):
            raise ValueError(
                "a picture is saved as .png or .svg; for another format, draw it with plot(ax=ax)"
            )
        Path(path).expanduser().write_bytes(self.png if suffix == ".png" else self.svg.encode())

    def show(self) -> Picture:
        """Shows the picture below the running cell. Outside a notebook it does nothing."""
        if (shell := _notebook()) is not None:
            from IPython.display import display

            display({"image/png": self._base64(), "text/plain": repr(self)}, raw=True)
            self._shown_in = shell.execution_count
        return self

    def _ipython_display_(self) -> None:
        """Shows the picture as the value of a cell, unless that cell has shown it already."""
        if (shell := _notebook()) is None:
            print(repr(self))
        elif shell.execution_count != self._shown_in:
            self.show()

    def _repr_png_(self) -> bytes:
        return self.png

    def _base64(self) -> str:
        return base64.b64encode(self.png).decode()

    def __repr__(self) -> str:
        return "<spps.Picture: save('figure.png') writes it>"


def from_arrays(draw: Callable[[Any], object], complete: bool) -> Picture | None:
    """Returns what `draw` puts on new axes, as large as the service draws, or None without Matplotlib."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        return None
    figure = Figure(figsize=(7, 4.5), dpi=144, layout="constrained")
    ax = figure.add_subplot()
    draw(ax)
    if not complete:
        ax.set_title("Eigenvalues may be missing.", loc="left", fontsize="small")
    return Picture(_Figure(figure))


def _notebook() -> Any:
    """Returns the shell of a Jupyter kernel, or None."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return shell if hasattr(shell, "kernel") else None
