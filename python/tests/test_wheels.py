import base64
import csv
import hashlib
import zipfile
from pathlib import Path

import pytest
from packaging.utils import parse_wheel_filename
from packaging.version import Version

import wheels


@pytest.mark.parametrize(
    ("described", "version"),
    [
        ("v1.2.3", "1.2.3"),
        ("v1.2.3-rc1", "1.2.3rc1"),
        ("v1.2.3-4-g0a1b2c3-dirty", "1.2.3+4.g0a1b2c3.dirty"),
        ("0123456", "0+123456"),
        ("release/Spring", "0+release.spring"),
    ],
)
def test_versions(described: str, version: str) -> None:
    assert wheels.python_version(described) == version == str(Version(version))


@pytest.mark.parametrize("platform", wheels.TAGS)
def test_a_wheel_agrees_with_its_name_and_its_record(tmp_path: Path, platform: str) -> None:
    binary, licences = tmp_path / "spps", tmp_path / "licences"
    binary.write_bytes(b"program")
    licences.mkdir()
    (licences / "NOTICE").write_text("terms")
    wheel = wheels.pack("v1.0.0", platform, binary, licences, tmp_path)
    with zipfile.ZipFile(wheel) as archive:
        info = zipfile.Path(archive, "spps-1.0.0.dist-info/")
        tags = {line[5:] for line in (info / "WHEEL").read_text().splitlines() if line.startswith("Tag: ")}
        assert tags == set(map(str, parse_wheel_filename(wheel.name)[3]))
        assert (info / "licenses" / "NOTICE").read_text() == "terms"
        assert archive.getinfo("spps/bin/spps").external_attr >> 16 & 0o111 == 0o111
        record = list(csv.reader((info / "RECORD").read_text().splitlines()))
        assert [row[0] for row in record] == [entry.filename for entry in archive.infolist()]
        for name, digest, size in record[:-1]:
            content = archive.read(name)
            assert base64.urlsafe_b64decode(digest[7:] + "=") == hashlib.sha256(content).digest()
            assert int(size) == len(content)
