import json
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

import pytest

for name in ("SPPS_URL", "SPPS_TOKEN"):
    os.environ.pop(name, None)
os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(scope="session")
def server() -> Iterator[str]:
    """The address of a service on loopback, whose routes are under /lab/spps too."""
    flags = ["-addr=127.0.0.1:0", "-path-prefix=/lab/spps"]
    with subprocess.Popen([sys.executable, "-m", "spps", *flags], stderr=subprocess.PIPE) as process:
        try:
            assert process.stderr is not None
            address = json.loads(process.stderr.readline())["addr"]
            threading.Thread(target=process.stderr.read, daemon=True).start()
            yield f"http://{address}"
        finally:
            process.kill()


@pytest.fixture
def kernel(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> str:
    """The name of a Jupyter kernel that is this Python, and not one that the machine has installed."""
    folder = tmp_path / "jupyter" / "kernels" / "own"
    folder.mkdir(parents=True)
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (folder / "kernel.json").write_text(json.dumps({"argv": command, "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.delenv("MPLBACKEND")
    return folder.name
