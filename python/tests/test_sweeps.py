import io

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal

import spps


def test_a_sweep_has_an_axis_for_each_parameter() -> None:
    lengths, shifts = np.array([1, 2, 2, 4]), np.array([0, 1, 2])
    result = spps.sweep(
        interval=(0, "L*pi"),
        q="a",
        count=2,
        columns={"twice": "2*lambda"},
        over={"L": lengths, "a": {"from": 0, "to": 2, "points": "1 + 2"}},
    )
    want = (np.array([1, 2]) / lengths[:, None, None]) ** 2 + shifts[:, None]
    assert_allclose(result.values, want, rtol=1e-13)
    assert_allclose(result["twice"], 2 * want, rtol=1e-13)
    assert_array_equal(result["L"], lengths)
    assert_array_equal(result["a"], shifts)
    table = result.table
    assert list(table) == ["L", "a", "index", "lambda", "error", "multiplicity", "twice"]
    assert_allclose(table["lambda"], ((table["index"] + 1) / table["L"]) ** 2 + table["a"], rtol=1e-13)
    assert result[-1, 0].x[-1] == 4 * np.pi
    assert "<img" in result._repr_html_()
    assert ">twice<" in result.plot("twice").svg
    lines = result.plot(ax=Figure().add_subplot()).lines
    assert_allclose(np.array([line.get_ydata() for line in lines]), want.T.reshape(6, 4), rtol=1e-13)


def test_a_column_is_one_mode_as_others_leave_the_range() -> None:
    result = spps.sweep(interval=(0, np.pi), q="a", range=(3, 10), over={"a": [0, 3, 20]})
    want = np.array([[np.nan, 4, 9], [4, 7, np.nan], [np.nan, np.nan, np.nan]])
    assert_allclose(result.values, want, rtol=1e-13)
    assert_array_equal(result.indices, [0, 1, 2])


def test_failed_items() -> None:
    problem = {"interval": (0, "L*pi"), "count": 1}
    with pytest.warns(spps.AnswerWarning, match="items_failed: 2 of 3 items, the first at L = -1: interval"):
        result = spps.sweep(problem, over={"L": [1, -1, 0]})
    assert_allclose(result.values, [[1.0], [np.nan], [np.nan]])
    assert (list(result.failures), result.complete) == ([1, 2], False)
    with pytest.raises(spps.Refusal, match="falling order"):
        result[1]
    with pytest.raises(spps.Refusal, match="falling order"):
        spps.sweep(problem, over={"L": [1, -1]}, on_failure="raise")
    with pytest.raises(spps.Refusal, match=r"^q: .*\n    2x\n     \^$"):
        spps.sweep(problem, q="2x", over={"L": [1, 2]})
    with pytest.raises(spps.Refusal, match=r"^over\['l'\]: "):
        spps.sweep(problem, over={"l": [1, 2]})


def test_one_warning_stands_for_all_items() -> None:
    with pytest.warns(spps.AnswerWarning, match="fewer_eigenvalues: 2 of 3") as caught:
        result = spps.sweep(
            interval=(-np.inf, np.inf), q="-n*(n + 1)*sech(x)^2", count=3, over={"n": [0.5, 1.5, 2.5]}
        )
    assert len(caught) == 1
    assert_allclose(result.values[1], [-2.25, -0.25, np.nan], rtol=1e-11)


def test_a_batch_shares_its_files() -> None:
    table = spps.Table(io.StringIO("0,4\n9,4\n"))
    result = spps.batch({"interval": (0, n * np.pi), "r": table, "count": n} for n in (1, 2))
    assert_allclose(result.values, [[1 / 4, np.nan], [1 / 16, 1 / 4]], rtol=1e-13)
    assert list(result.table["item"]) == [0, 1, 1]
    assert result[1]["u"].shape == (2, 201)


def test_a_stream_yields_before_its_end_and_allows_calls_meanwhile() -> None:
    hours = {"a": {"from": 0, "to": 1, "points": 100_000}}
    for item in spps.stream(interval=(0, np.pi), q="a", count=5000, over=hours):
        assert item.modes is not None
        assert item.total == 100_000
        assert_allclose(item.modes[0], 1 + item.parameters["a"], rtol=1e-13)
        assert_allclose(spps.solve((0, np.pi), count=1), [1])
        break
    assert_allclose(spps.solve((0, np.pi), count=2), [1, 4])


def test_progress(capsys: pytest.CaptureFixture[str]) -> None:
    spps.sweep(interval=(0, "L"), over={"L": [1, 2, 3]})
    assert capsys.readouterr().err == ""
    spps.sweep(interval=(0, "L"), over={"L": [1, 2, 3]}, progress=True)
    assert "3/3" in capsys.readouterr().err
