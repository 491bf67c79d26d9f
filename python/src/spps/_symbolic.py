"""SymPy expressions as text. It is imported only once one has been seen."""

from __future__ import annotations

from typing import Any

from sympy import Float, true
from sympy.core.function import AppliedUndef
from sympy.printing.str import StrPrinter


class _Printer(StrPrinter):  # type: ignore[misc]
    """SymPy's own text, except where that loses digits or could mean something else."""

    def _print_Float(self, number: Any) -> str:
        # str keeps 15 digits, and a double needs 17.
        return repr(float(number)) if Float(float(number)) == number else str(number)

    def _print_Exp1(self, _: Any) -> str:
        return "exp(1)"  # a problem may have an E of its own

    def _print_ImaginaryUnit(self, _: Any) -> str:
        return "1i"  # and an I

    def _print_Infinity(self, _: Any) -> str:
        return "inf"

    def _print_NegativeInfinity(self, _: Any) -> str:
        return "-inf"

    def _print_Piecewise(self, piecewise: Any) -> str:
        *pieces, last = piecewise.args
        if last.cond is not true:
            raise ValueError("a Piecewise has no value beyond its conditions; end it with (value, True)")
        choices = [f"{self._print(piece.cond)} ? {self._print(piece.expr)} : " for piece in pieces]
        return f"({''.join(choices)}{self._print(last.expr)})"

    def _print_Equality(self, equation: Any) -> str:
        return f"{self._print(equation.lhs)} == {self._print(equation.rhs)}"

    def _print_Subs(self, value: Any) -> str:
        """Writes the value of a derivative at a point as u'(0)."""
        inner = value.expr
        if inner.is_Derivative and isinstance(inner.expr, AppliedUndef) and len(value.point) == 1:
            primes = "'" * inner.derivative_count
            return f"{inner.expr.func}{primes}({self._print(value.point[0])})"
        return str(super()._print_Subs(value))


def text_of(expression: Any) -> str:
    return str(_Printer().doprint(expression))
