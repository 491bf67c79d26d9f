"""Lints, type-checks and runs tour.ipynb against the server at SPPS_URL.

With --update it also saves the notebook with the outputs of this run.
"""

import argparse
import io
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd
import requests
from nbclient import NotebookClient

NOTEBOOK = Path(__file__).with_name("tour.ipynb")
FIGURES = 4

# pandas' default parser reads 17 digits and rounds more than once, which costs it up to a few
# units in the last place.
PARSER_ERROR = 4 * sys.float_info.epsilon

# Small and large numbers, complex ones, and small ones with zeros after the point.
CSV_PROBLEMS: list[dict[str, Any]] = [
    {"interval": [0, 1e-8], "p": 6.1e-39, "count": 50},
    {"interval": [0, 1e-9], "count": 50},
    {"interval": [0, 1], "q": "x < 0.5 ? 20i : 0", "count": 50},
    {"interval": [0, 3000], "count": 200},
]


def lint(notebook: nbformat.NotebookNode) -> None:
    """Runs flake8 and mypy on the notebook's code and on this file."""
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "tour.py")
        cells = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
        script.write_text("\n\n\n".join(cells) + "\n", encoding="utf-8")
        flake8 = ["flake8", "--max-line-length=100"]
        mypy = ["mypy", f"--config-file={NOTEBOOK.with_name('mypy.ini')}"]
        for command in (flake8, mypy):
            subprocess.run([sys.executable, "-m", *command, script, __file__], check=True)


def run(notebook: nbformat.NotebookNode) -> None:
    """Runs every cell in a Jupyter kernel. The notebook's own assertions check its numbers."""
    client = NotebookClient(notebook, timeout=120, startup_timeout=120, record_timing=False)
    client.execute(cwd=NOTEBOOK.parent)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    figures = sum("image/png" in output.get("data", {}) for output in outputs)
    assert figures == FIGURES, f"the notebook drew {figures} figures, not {FIGURES}"
    warnings = [output.text for output in outputs if "Warning: " in output.get("text", "")]
    assert not warnings, f"the notebook raised warnings: {warnings}"


def post(route: str, body: dict[str, Any]) -> requests.Response:
    response = requests.post(f"{os.environ['SPPS_URL']}/{route}", json=body, timeout=60)
    assert response.ok, response.text
    return response


def compare_csv(route: str, body: dict[str, Any], rows: list[dict[str, Any]]) -> None:
    """Checks that the CSV holds the rows exactly, and that pandas reads it with no options."""
    text = post(f"{route}?format=csv", body).text
    want = pd.DataFrame(rows)
    exact = pd.read_csv(io.StringIO(text), float_precision="round_trip")
    plain = pd.read_csv(io.StringIO(text))
    assert len(want) > 0 and len(want) == len(exact) == len(plain), "the rows differ in number"
    for column in want.columns:
        assert (exact[column] == want[column]).all(), f"{column} lost digits in the CSV"
        within = (plain[column] - want[column]).abs() <= PARSER_ERROR * want[column].abs()
        assert within.all(), f"{column} lost digits in pandas.read_csv"


def check_csv() -> None:
    for problem in CSV_PROBLEMS:
        compare_csv("eigenvalues", problem, post("eigenvalues", problem).json()["eigenvalues"])
    sweep = {
        "problem": {"interval": [0, 1], "q": "a*x", "count": 3},
        "sweep": {"a": {"from": 1e-6, "to": 1e3, "points": 40, "spacing": "log"}},
    }
    results = post("eigenvalues/batch", sweep).json()["results"]
    rows = [result["parameters"] | row for result in results for row in result["eigenvalues"]]
    compare_csv("eigenvalues/batch", sweep, rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--update", action="store_true", help="save the notebook's new outputs")
    update = parser.parse_args().update
    os.environ.setdefault("SPPS_URL", "http://127.0.0.1:8080")
    # Silences a note from the kernel's debugger.
    os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"

    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbformat.validate(notebook)
    run(notebook)
    print(f"{NOTEBOOK.name} ran to its end")
    check_csv()
    print("pandas reads the CSV of single problems and of a sweep")
    lint(notebook)
    print("flake8 and mypy found nothing")
    if update:
        nbformat.write(notebook, NOTEBOOK)


if __name__ == "__main__":
    main()
