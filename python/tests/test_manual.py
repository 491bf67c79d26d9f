"""Runs the manual's examples and the notebook, and checks their numbers by other methods."""

import contextlib
import io
import re
import shutil
import subprocess
import warnings
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from numpy.testing import assert_allclose

import spps

REPOSITORY = Path(__file__).resolve().parents[2]


def blocks(page: str) -> list[tuple[str, str, str | None]]:
    """Returns the language and the code of each block, and the output quoted after it."""
    text = (REPOSITORY / page).read_text("utf-8")
    found = re.finditer(
        r"^```(python|sh)\n(.*?)^```\n(?:\n```\n(.*?)^```\n)?", text, re.DOTALL | re.MULTILINE
    )
    return [(block[1], block[2], block[3]) for block in found]


def run_page(page: str, server: str) -> dict[str, Any]:
    """Runs a page's Python and curl, and returns the variables. In quoted output, … stands for any text."""
    names: dict[str, Any] = {}
    for language, code, quoted in blocks(page):
        if language == "python":
            with contextlib.redirect_stdout(io.StringIO()) as stdout, warnings.catch_warnings():
                warnings.filterwarnings("ignore", "rows_skipped|FigureCanvasAgg")
                exec(code, names)
            output = stdout.getvalue()
        elif code.startswith("curl"):
            command = code.replace("curl", "curl -sS --fail --noproxy '*'", 1)
            command = re.sub("(http://)?localhost:8080", server, command)
            output = subprocess.check_output(["bash", "-ec", command], text=True)
        else:
            continue
        if quoted is not None:
            pattern = ".*?".join(map(re.escape, " ".join(quoted.split()).split("…")))
            assert re.fullmatch(pattern, " ".join(output.split())), f"{code}printed\n{output}"
    plt.close("all")
    return names


@pytest.fixture(autouse=True)
def _among_the_examples(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(shutil.copytree(REPOSITORY / "examples", tmp_path / "examples"))


def wave_speeds(depths: Any, n2: Any) -> Any:
    """Returns the first three c of w'' + N² w / c² = 0 on (0, 4000), by Galerkin's method on sines."""
    z = np.arange(0.5, 4000)
    k = np.arange(1, 301)[:, None] * np.pi / 4000
    basis = np.sqrt(2 / 4000) * np.sin(k * z) / k
    return np.sqrt(np.linalg.eigvalsh(basis * np.interp(z, depths, n2) @ basis.T)[:-4:-1])


def test_the_readme(server: str) -> None:
    assert_allclose(run_page("README.md", server)["modes"][0], 2.404825557695773, rtol=1e-13)


def test_the_page_on_python(server: str) -> None:
    names = run_page("docs/python.md", server)
    assert_allclose(names["modes"][:3], wave_speeds(names["cast"].index, names["cast"]["N2"]), rtol=1e-4)


def test_the_page_on_tables(server: str) -> None:
    run_page("docs/tables.md", server)
    rows = Path("cast.csv").read_text("cp1252").replace(",", ".").splitlines()[4:]
    depths, n2 = np.loadtxt([row for row in rows if not row.endswith(";")], delimiter=";", usecols=(0, 2)).T
    with pytest.warns(spps.AnswerWarning, match="line 18"):
        modes = spps.solve((0, 4000), r=spps.Table("cast.csv", x=0, y=2, extend="constant"), count=3)
    assert_allclose(modes.values**-0.5, wave_speeds(depths, n2), rtol=1e-4)


def test_the_three_tasks(server: str) -> None:
    names = run_page("docs/notebook.md", server)
    assert Path("ng.png").read_bytes().startswith(b"\x89PNG")

    # Mode m of a film turns by m π across it, besides its two reflections.
    guide = names["guide"]
    k0 = 2 * np.pi / guide["wl"][:, None]

    def half_turns(neff: Any) -> Any:
        inside = np.sqrt(2.2**2 - neff**2)
        return (k0 * inside - sum(np.arctan(np.sqrt(neff**2 - n**2) / inside) for n in (1.45, 1))) / np.pi

    guided = guide.indices < half_turns(1.451)
    assert_allclose(half_turns(guide.values), np.where(guided, guide.indices, np.nan), atol=1e-11)

    # The wall by finite volumes of 1 mm.
    x = np.arange(0.0005, 0.25, 0.001)
    resistance, capacity = 0.0005 / np.where(x < 0.2, 0.8, 0.04), 0.001 * np.where(x < 0.2, 1.5e6, 5e4)
    conductance = 1 / (resistance + np.append(resistance[1:], 1 / 25))
    difference = (np.eye(len(x)) - np.eye(len(x), k=1)) / np.sqrt(capacity)
    rates, shapes = np.linalg.eigh(difference.T * conductance @ difference)
    start = shapes.T @ (np.sqrt(capacity) * np.interp(x, [0.2, 0.25], [20, 0]))
    inner_face = start * np.exp(-np.outer(3600 * names["hours"], rates)) @ shapes[0] / np.sqrt(capacity[0])
    assert_allclose(names["temperature"][:, 0], inner_face, rtol=1e-5)


def test_the_notebook_runs_the_same_code_and_shows_each_result_once(kernel: str) -> None:
    notebook = nbformat.read("tour.ipynb", as_version=4)
    nbformat.validate(notebook)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    code = "\n".join(cell.source for cell in cells)
    for language, block, _ in blocks("docs/notebook.md"):
        assert language != "python" or re.sub(r"print\(.*\)", "", block).strip() in code

    lines = [
        *(block for _, block, _ in blocks("docs/python.md")[:2]),
        "modes.plot()",
        "picture = modes.plot('c')",
        "picture",
        "modes",
    ]
    extra = [nbformat.v4.new_code_cell(line) for line in lines]
    notebook.cells += extra
    NotebookClient(notebook, kernel_name=kernel, timeout=120, startup_timeout=120).execute()

    def pictures(cell: Any) -> int:
        shown = [output.get("data", {}) for output in cell.outputs]
        return sum("image/png" in data or "<img" in data.get("text/html", "") for data in shown)

    assert [pictures(cell) for cell in extra] == [0, 1, 1, 1, 1, 1]
    assert sum(map(pictures, cells)) == 4
    said = "".join(output.get("text", "") for cell in cells for output in cell.outputs)
    assert re.findall(r"Warning: (\w+)", said) == ["rows_skipped"]
