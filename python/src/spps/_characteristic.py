"""The characteristic function Φ, whose zeros are the eigenvalues."""

from __future__ import annotations

from typing import Any

from ._arrays import joined
from ._picture import Picture
from ._transport import Call


class _Answer:
    def __init__(self, answer: dict[str, Any], call: Call) -> None:
        self.answer = answer
        """The JSON as the service sent it."""
        self._call = call

    def plot(self) -> Picture:
        """Has the service draw it. A notebook shows the picture at once."""
        return Picture(self._call).show()

    def _repr_png_(self) -> bytes:
        return Picture(self._call).png


class Series(_Answer):
    """Φ as a Taylor series: `coefficients[k]` multiplies (λ - center)^k."""

    def __init__(self, answer: dict[str, Any], call: Call) -> None:
        super().__init__(answer, call)
        terms = answer["coefficients"]
        self.center: float | complex = joined(answer["center"]["re"], answer["center"]["im"]).item()
        self.coefficients = joined([term["re"] for term in terms], [term["im"] for term in terms])

    def __repr__(self) -> str:
        return f"<spps.Series of {len(self.coefficients)} coefficients about {self.center:g}>"


class Grid(_Answer):
    """Φ in a box: `log_abs[k, j]` and `arg[k, j]` belong to λ = re[j] + i im[k]."""

    def __init__(self, answer: dict[str, Any], call: Call) -> None:
        super().__init__(answer, call)
        self.re, self.im = joined(answer["re"]), joined(answer["im"])
        self.log_abs, self.arg = joined(answer["log_abs"]), joined(answer["arg"])

    def __repr__(self) -> str:
        return f"<spps.Grid of {len(self.re)} × {len(self.im)} points>"
