"""Whatever form an argument takes, it gives the closed form."""

import decimal
import fractions
import gzip
import io
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import spps

# With c = 1 + x, (c² u')' + λ u = 0 on (0, 3) is Euler's equation.
X = np.array([0.0, 0.5, 2, 3])
EULER = 0.25 + (np.pi / np.log(4)) ** 2
FRAME = pd.DataFrame({"z": X, "c": 1 + X})
TEXT = "Cast 7\r\nHöhe;T;c\r\nm;°C;m/s\r\n0;9;1\r\n0,5;8;1,5\r\n3;7;4\r\n"


def euler(table: Any) -> Any:
    return spps.solve("(c^2*u')' + lambda*u = 0", (0, 3), functions={"c": table}, count=1).values


TABLES: dict[str, Callable[[], Any]] = {
    "pair": lambda: (X, 1 + X),
    "pair of two rows": lambda: ([0, 3], [1, 4]),
    "list of arrays": lambda: [X, 1 + X],
    "columns": lambda: np.column_stack([X, 1 + X]),
    "column vectors": lambda: (X[:, None], 1 + X[:, None]),
    "chosen columns": lambda: spps.Table(np.column_stack([1 + X, X, X]), x=2, y=0),
    "zip": lambda: zip(X, 1 + X, strict=True),
    "dict": lambda: {0: 1, 3: 4},
    "JSON": lambda: {"x": X.astype(np.float32), "y": FRAME["c"], "interpolation": "cubic"},
    "Series": lambda: FRAME.set_index("z")["c"],
    "Series of integers": lambda: pd.Series([4, 1], index=[3, 0]),
    "DataFrame": lambda: FRAME,
    "indexed DataFrame": lambda: FRAME.set_index("z"),
    "wide DataFrame": lambda: spps.Table(FRAME.assign(note="calm"), x="z", y="c"),
    "records": lambda: spps.Table(FRAME.to_records(), x="z", y="c"),
    "options": lambda: spps.Table(X, 1 + X, interpolation="pchip", extend="constant"),
    "open text": lambda: io.StringIO(FRAME.to_csv(index=False)),
    "open bytes": lambda: spps.Table(io.BytesIO(TEXT.encode("cp1252")), x="Höhe", y="c"),
    "pieces": lambda: {"breaks": np.array([2]), "pieces": [(X, 1 + X), "1 + x"]},
}


@pytest.mark.parametrize("form", TABLES)
def test_tables(form: str) -> None:
    assert_allclose(euler(TABLES[form]()), [EULER], rtol=1e-13)


def test_files(tmp_path: Path) -> None:
    plain, packed = tmp_path / "a cast.csv", tmp_path / "cast.txt.gz"
    FRAME.to_csv(plain, index=False)
    packed.write_bytes(gzip.compress(TEXT.encode("utf-16")))
    for table in (plain, str(plain), {"file": plain, "y": "c"}, spps.Table(packed, x=0, y="c")):
        assert_allclose(euler(table), [EULER], rtol=1e-13)


@pytest.mark.parametrize(
    "values",
    [
        np.array([1, np.nan, 3, 4]),
        np.array([1, complex(np.nan, 1), 3, 4]),
        [1, None, 3, 4],
        np.ma.masked_less([1, -999, 3, 4], 0),
        pd.Series([1, None, 3, 4], dtype="Int64"),
        pd.Series([1, pd.NA, 3, 4], dtype=object),
    ],
)
def test_a_gap_is_left_out_with_a_warning_at_the_callers_line(values: Any) -> None:
    with pytest.warns(spps.AnswerWarning, match=r"^rows_skipped: .*index 1") as caught:
        assert_allclose(euler((X, values)), [EULER], rtol=1e-13)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    "shift",
    [
        np.float32(0.5),
        np.longdouble(0.5),
        np.int8(3),
        np.array(0.25),
        1 + 2j,
        np.complex64(2j),
        fractions.Fraction(1, 3),
        decimal.Decimal("0.1"),
        sp.sqrt(2) + sp.E * sp.I,
    ],
)
def test_scalars(shift: Any) -> None:
    ends = np.array([0, np.pi])
    modes = spps.solve(interval=ends, q=shift, parameters={"E": 0, "I": 0}, count=np.int64(2))
    assert_allclose(modes.values, np.array([1, 4]) + complex(shift), rtol=1e-13)
    assert np.iscomplexobj(modes.values) == (complex(shift).imag != 0)


def test_infinite_ends_and_whole_requests() -> None:
    request = {"interval": ["-inf", "inf"], "q": "x^2", "count": 5}
    assert_allclose(spps.solve(request, count=2).values, [1, 3], rtol=1e-13)
    assert_allclose(spps.solve((-np.inf, np.inf), q="x^2", count=2, near=None).values, [1, 3], rtol=1e-13)


def test_sympy() -> None:
    x, k, stiffness = sp.symbols("x k I")
    u = sp.Function("u")
    delta = sp.Eq(-u(x).diff(x, 2) - 2 * sp.DiracDelta(x) * u(x), k * u(x))
    assert_allclose(spps.solve(delta, sp.Interval(-sp.oo, sp.oo), eigenvalue=k, count=1), [-1], rtol=1e-13)

    # Two layers with equal travel times.
    layers = sp.Piecewise((1, (x > -1) & (x < 2) | (x > 7)), (9, x < -2), (4, True))
    assert_allclose(spps.solve((0, 3), r=layers, count=1), [(np.pi / 4) ** 2], rtol=1e-13)
    with pytest.raises(ValueError, match="end it with"):
        spps.solve((0, 3), r=sp.Piecewise((1, x < 2)))

    # The root of cos k cosh k = -1.
    cantilever = spps.solve(
        stiffness * u(x).diff(x, 4) - k**4 * u(x),
        (0, 1),
        eigenvalue=k,
        unknowns=u,
        parameters={stiffness: sp.Integer(1)},
        right=[u(x).diff(x, 2), sp.Eq(u(x).diff(x, 3).subs(x, 1), 0)],
        count=1,
    )
    assert_allclose(cantilever, [1.8751040687119611], rtol=1e-12)
    assert spps.solve((0, 1), q=x / 3.0 + 0.1).request["q"] == "0.3333333333333333*x + 0.1"


class Quantity(np.ndarray[Any, Any]):
    """An array with units, under the name that pint and Astropy give theirs."""


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (FRAME["c"], "seems to number the rows"),
        (FRAME["c"].drop(1), "seems to number the rows"),
        (FRAME.assign(T=X), "choose two of"),
        (1 + X, "values alone"),
        (np.array([[0, 1], [3, 4]]), "not clear which"),
        (np.exp, "a Python function cannot be sent"),
        ((X.view(Quantity), 1 + X), "has units"),
        (pd.Series(X, pd.date_range("2020", periods=4)), "these are times"),
        (np.nan, "NaN, which only a table may hold"),
        (object(), "object has no meaning"),
    ],
)
def test_what_could_be_misread_is_refused_at_its_place(table: Any, message: str) -> None:
    with pytest.raises((TypeError, ValueError), match=rf"^functions\['c'\].*{message}"):
        euler(table)
