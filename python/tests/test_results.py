import pickle
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal

import spps

N = np.array([1, 2, 3])


def string(**fields: object) -> spps.Modes:
    problem = {"equation": "y'' + k^2*y = 0", "interval": (0, np.pi), "eigenvalue": "k", "count": 3}
    return spps.solve(problem | fields)


def test_values_columns_and_table() -> None:
    modes = string(columns={"f": "k/2", "root": "sqrt(-k^2)", "none": "1/y(0)"}, matrices={"one": "y"})
    assert_allclose(modes.values, N, rtol=1e-13)
    assert (np.abs(modes.values - N) <= modes.errors).all()
    assert_allclose(modes["f"], N / 2)
    assert_allclose(modes["root"] ** 2, -(N**2))
    assert np.isnan(modes["none"]).all()
    assert_allclose(modes["one"], np.eye(3), atol=1e-12)
    assert list(modes.table) == ["k", "error", "multiplicity", "f", "root", "none"]
    assert list(string(start=4).table.index) == [4, 5, 6]
    assert (modes.complete, modes.continuum, len(modes), modes[-1]) == (True, None, 3, modes.values[2])
    with pytest.raises(KeyError, match="is none of index, k, error"):
        modes["g"]


@pytest.mark.parametrize(("sampling", "points"), [(None, 201), (True, 201), (7, 7), (np.array([2, 0.5]), 2)])
def test_eigenfunctions(sampling: object, points: int) -> None:
    modes = string(eigenfunctions=sampling)
    phase, scale = np.outer(N, modes.x), np.sqrt(2 / np.pi)
    assert phase.shape == (3, points)
    assert_allclose(modes["y"], scale * np.sin(phase), atol=1e-12)
    assert_allclose(modes.eigenfunctions["y'"], scale * N[:, None] * np.cos(phase), atol=1e-12)


def test_a_bloch_wave_is_complex() -> None:
    modes = spps.solve((0, 1), coupling={"phase": 1}, count=1)
    assert_allclose(modes["u"], [np.exp(1j * modes.x)], atol=1e-12)
    assert_allclose(modes["pdu"], 1j * modes["u"], atol=1e-12)


def test_no_rows_and_no_indices() -> None:
    empty = spps.solve((0, 1), range=(1, 2), columns={"a": "u(0.5)"}, matrices={"m": "u"})
    assert (empty.values.shape, empty["a"].shape, empty["m"].shape) == ((0,), (0,), (0, 0))
    assert (empty["u"].shape, len(empty.table)) == ((0, 201), 0)
    assert spps.solve((0, 1), q="20i*x", near=100).indices is None


def test_text_has_the_digits_that_the_error_supports() -> None:
    modes = spps.solve((0, np.pi), q=1j, count=1)
    modes.answer["eigenvalues"][0] |= {"re": 1.23456789, "im": -2.5, "error": 2e-4}
    assert repr(modes).split()[4:] == ["1.2346", "-", "2.5j", "0.0002"]
    modes.answer["eigenvalues"][0]["im"] = 1e-5
    assert repr(modes).split()[4:] == ["1.2346", "0.0002"]
    assert len(repr(string(count=1000)).splitlines()) == 22


def test_html_has_a_table_and_a_picture_and_text_stays_text() -> None:
    modes = string()
    modes.answer["warnings"].append({"code": "c", "detail": "<script>"})
    page = modes._repr_html_()
    assert "<td>2</td><td>3</td>" in page
    assert 'src="data:image/png;base64,iVBOR' in page
    assert "c: &lt;script&gt;" in page
    modes.answer["timing"]["solve_ms"] = 1e4
    assert "<img" not in modes._repr_html_()


def test_pictures(tmp_path: Path) -> None:
    modes = pickle.loads(pickle.dumps(string(columns={"pitch": "k/2"})))
    modes.plot().save(tmp_path / "a.svg")
    shapes, values, pitches = (
        (tmp_path / "a.svg").read_text("utf-8"),
        modes.plot("k").svg,
        modes.plot("pitch").svg,
    )
    assert ["y(x)" in svg for svg in (shapes, values, pitches)] == [True, False, False]
    assert ["pitch" in svg for svg in (shapes, values, pitches)] == [False, False, True]
    modes.plot().save(tmp_path / "a.PNG")
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(ValueError, match="no column or matrix"):
        modes.plot("ptich")


def test_a_slow_result_is_drawn_without_a_second_solve(monkeypatch: pytest.MonkeyPatch) -> None:
    modes = string(columns={"pitch": "k/2"}, eigenfunctions=True)
    sweep = spps.sweep(interval=(0, "L"), count=2, over={"L": [1, 2, 3]})
    for answer in (modes.answer, sweep[0].answer):
        answer["timing"]["solve_ms"] = 1e4
    sweep[0].answer["complete"] = False
    monkeypatch.delattr("spps._transport.Call.content")
    pictures = [modes.plot(), modes.plot("k"), modes.plot("pitch"), sweep.plot()]
    assert all(picture.png.startswith(b"\x89PNG") for picture in pictures)
    assert ["pitch" in picture.svg for picture in pictures] == [False, False, True, False]
    assert ["may be missing" in picture.svg for picture in pictures] == [False, False, False, True]
    assert pickle.loads(pickle.dumps(modes)).plot().png == pictures[0].png


def test_axes() -> None:
    modes = string()
    ax = modes.plot(ax=Figure().add_subplot())
    assert_array_equal([line.get_ydata() for line in ax.lines], modes["y"])
    (points,) = modes.plot("k", ax=Figure().add_subplot()).lines
    assert_allclose(np.array(points.get_xydata()), [[0, 1], [1, 2], [2, 3]])


def test_characteristic_function() -> None:
    """Φ is sin(√λ)/√λ."""
    series = spps.characteristic(interval=(0, 1), series={"terms": 3})
    assert_allclose(series.coefficients, [1, -1 / 6, 1 / 120], rtol=1e-13)
    grid = spps.characteristic(interval=(0, 1), grid={"re": (1, 5), "im": (1, 2), "points": (3, 2)})
    root = np.sqrt(grid.re + 1j * grid.im[:, None])
    assert_allclose(np.exp(grid.log_abs + 1j * grid.arg), np.sin(root) / root, rtol=1e-12)
    assert grid.plot().png.startswith(b"\x89PNG")
    with pytest.warns(spps.AnswerWarning, match="rows_skipped"):
        spps.characteristic(interval=(0, 1), q=([0, 0.5, 1], [1, np.nan, 1]), series={})


def test_a_refusal_shows_the_place_in_the_formula() -> None:
    with pytest.raises(spps.Refusal) as caught:
        spps.solve((0, 1), q="V", functions={"V": "π*cos(2x)"}, count=0)
    refusal = pickle.loads(pickle.dumps(caught.value))
    assert refusal.code == "invalid_request"
    assert str(refusal).splitlines() == [
        """functions['V']: an operator is missing before "x"; for a product write 2*x""",
        "    π*cos(2x)",
        "           ^",
        "count: this is 0; give a whole number from 1 to 100000",
    ]
    with pytest.raises(spps.Refusal) as caught:
        spps.solve((0, 1), q="x +\n" * 100 + "oops" + " + x" * 100)
    _, formula, caret = str(caught.value).splitlines()
    assert formula[caret.index("^") :].startswith("oops")
    assert len(formula) < 110


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("0,1\n0.5,1\n", 'spps.Table(..., extend="constant")'),
        ("0,1\n0.5,-999\n1,1\n", "spps.Table(..., missing=[-999]) to leave such rows out, or missing=[]"),
        ("0;1,234\n1;1,234\n", 'spps.Table(..., decimal=".")'),
        (",x,q\n0,0,1\n1,1,1\n", "spps.Table(..., x=1, y=2)"),
        ("a,0,1\nb,1,1\n", "spps.Table(..., x=..., y=...)"),
    ],
)
def test_remedies_are_worded_for_python(tmp_path: Path, text: str, remedy: str) -> None:
    (tmp_path / "q.csv").write_text(text)
    with pytest.raises(spps.Refusal) as caught:
        spps.solve((0, 1), q=tmp_path / "q.csv")
    assert remedy in str(caught.value)
