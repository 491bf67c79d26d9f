"""Builds the wheels of spps: the Python package with the binary of one platform inside.

pip calls this module as its build backend (PEP 517), and then Go compiles the binary. `make dist` calls it as
a program, for a binary that it has built:

    wheels.py VERSION OS/ARCH BINARY LICENCES FOLDER

A wheel is a ZIP file with three files of metadata, and nothing in this one is compiled for Python. So the
standard library will do, and a build needs no index of packages.
"""

from __future__ import annotations

import base64
import hashlib
import os
import re
import shutil
import stat
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

PROJECT = Path(__file__).resolve().parents[1]
REPOSITORY = PROJECT.parent

# The binary is static, so it runs with any C library. Go needs macOS 12.
TAGS = {
    "linux/amd64": "manylinux2014_x86_64.manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}


def python_version(described: str) -> str:
    """Restates what `git describe` says as a version of PEP 440. What is no release goes after a plus."""
    match = re.fullmatch(r"v?(\d+(?:\.\d+)+)(?:-?((?:a|b|rc)\d+))?(?:[-+](.*))?", described)
    release, rest = (match[1] + (match[2] or ""), match[3] or "") if match else ("0", described)
    words = [str(int(word)) if word.isdigit() else word for word in re.findall(r"[a-z0-9]+", rest.lower())]
    return f"{release}+{'.'.join(words)}" if words else release


def _metadata(version: str, platform: str) -> dict[str, str]:
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]
    fields = [
        "Metadata-Version: 2.1",
        f"Name: {project['name']}",
        f"Version: {version}",
        f"Summary: {project['description']}",
        f"Requires-Python: {project['requires-python']}",
        "Description-Content-Type: text/markdown",
        *(f"Requires-Dist: {name}" for name in project["dependencies"]),
    ]
    for extra, names in project["optional-dependencies"].items():
        fields.append(f"Provides-Extra: {extra}")
        fields += [f'Requires-Dist: {name}; extra == "{extra}"' for name in names]
    tags = "".join(f"Tag: py3-none-{tag}\n" for tag in TAGS[platform].split("."))
    scripts = "".join(f"{name} = {target}\n" for name, target in project["scripts"].items())
    return {
        "METADATA": "\n".join(fields) + "\n\n" + (PROJECT / project["readme"]).read_text("utf-8"),
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: spps\nRoot-Is-Purelib: false\n{tags}",
        "entry_points.txt": f"[console_scripts]\n{scripts}",
    }


def pack(described: str, platform: str, binary: Path, licences: Path, folder: Path) -> Path:
    """Writes the wheel of one platform into a folder. The same input gives the same bytes."""
    version = python_version(described)
    info, program = f"spps-{version}.dist-info", f"spps/bin/{binary.name}"
    package = PROJECT / "src" / "spps"
    files = {f"spps/{path.name}": path.read_bytes() for path in sorted(package.glob("*.py"))}
    files |= {"spps/py.typed": b"", program: binary.read_bytes()}
    for path in sorted(licences.rglob("*")):
        if path.is_file():
            files[f"{info}/licenses/{path.relative_to(licences).as_posix()}"] = path.read_bytes()
    files |= {f"{info}/{name}": text.encode() for name, text in _metadata(version, platform).items()}

    record = ""
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        record += f"{name},sha256={digest},{len(content)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel = folder / f"spps-{version}-py3-none-{TAGS[platform]}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, whose modes follow
            entry.external_attr = (stat.S_IFREG | (0o755 if name == program else 0o644)) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel


def _run(*command: str | Path) -> str:
    environment = os.environ | {"CGO_ENABLED": "0"}
    return subprocess.check_output(command, cwd=REPOSITORY, env=environment, text=True).strip()


def _describe() -> str:
    try:
        return _run("git", "describe", "--tags", "--always", "--dirty")
    except (OSError, subprocess.CalledProcessError):
        return "devel"


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None
) -> str:
    """Compiles the binary for this machine and packs it. It returns the name of the wheel."""
    if not (REPOSITORY / "go.mod").is_file():
        raise SystemExit("spps is built from its whole repository, not from the folder python/ alone")
    if shutil.which("go") is None:
        raise SystemExit("building spps from its source needs Go on the PATH; a wheel of make dist does not")
    described, platform = _describe(), "/".join(_run("go", "env", "GOOS", "GOARCH").split())
    if platform not in TAGS:
        raise SystemExit(f"there is no wheel for {platform}, only for {', '.join(TAGS)}")
    with tempfile.TemporaryDirectory() as stage:
        binary = Path(stage, "spps" + _run("go", "env", "GOEXE"))
        licences = Path(stage, "licences")
        flags = f"-s -w -X main.version={described}"
        _run("go", "build", "-trimpath", "-ldflags", flags, "-o", binary, "./cmd/server")
        if shutil.which("sh"):
            _run("sh", "deploy/licences.sh", licences)
        return pack(described, platform, binary, licences, Path(wheel_directory)).name


class UnsupportedOperation(Exception):
    """The exception by which PEP 517 lets a backend decline."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("the source of spps is its repository; build a wheel from that")


if __name__ == "__main__":
    if len(sys.argv) != 6:
        raise SystemExit(f"usage: {sys.argv[0]} VERSION OS/ARCH BINARY LICENCES FOLDER")
    if sys.argv[2] in TAGS:
        print(pack(sys.argv[1], sys.argv[2], *map(Path, sys.argv[3:])))
    else:
        print(f"there is no wheel for {sys.argv[2]}", file=sys.stderr)
