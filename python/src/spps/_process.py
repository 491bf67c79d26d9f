"""A private spps: a child process that speaks HTTP on its standard input and output.

It opens no port. It ends when its input does, which the system sees to however Python ends.
"""

from __future__ import annotations

import http.client
import io
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from ._errors import ServiceError

# No one else waits for this process, and Ctrl-C stops it. So a sweep may be long, and its reader slow.
_SETTINGS = {
    "SPPS_BATCH_TIMEOUT": "1000h",
    "SPPS_STALL_TIMEOUT": "1000h",
    "SPPS_TRANSFER_TIMEOUT": "1000h",
    "SPPS_LOG_LEVEL": "error",
}

# How much of what a failed process wrote is repeated: the cause comes first.
_LOG_BYTES = 2000


def find_binary() -> str:
    binary = Path(__file__).with_name("bin") / ("spps.exe" if sys.platform == "win32" else "spps")
    if chosen := os.environ.get("SPPS_BINARY"):
        return chosen
    if not binary.is_file():
        raise ServiceError(
            "this copy of the package holds no program; install its wheel, "
            "or name a program by SPPS_BINARY or a service by SPPS_URL"
        )
    return str(binary)


class Process:
    """A running `spps pipe`, with the methods of a socket that http.client uses."""

    def __init__(self) -> None:
        binary = find_binary()
        # A pipe would fill up, since no one reads it until the end.
        self._log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        flags = 0
        if sys.platform == "win32" and sys.__stdout__ is None:
            flags = subprocess.CREATE_NO_WINDOW
        try:
            # In a session of its own it gets no Ctrl-C, which is meant for the main thread's call alone.
            self._child = subprocess.Popen(
                [binary, "pipe"],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                env=_SETTINGS | dict(os.environ),
                start_new_session=True,
                creationflags=flags,
            )
        except OSError as error:
            self._log.close()
            raise ServiceError(f"{binary} cannot be started: {error.strerror}") from None
        assert self._child.stdin is not None
        assert self._child.stdout is not None
        self._input, self._output = self._child.stdin, self._child.stdout

    def sendall(self, data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            rest = rest[self._input.write(rest) :]

    def makefile(self, mode: str) -> io.BufferedReader:
        return io.BufferedReader(io.FileIO(self._output.fileno(), closefd=False))

    def close(self) -> None:
        """Does nothing: http.client calls it before it has read the last answer."""

    def last_words(self) -> str:
        """Says how a process ended that has stopped answering."""
        try:
            status = self._child.wait(timeout=1)
        except subprocess.TimeoutExpired:
            return "its answer cannot be read"
        self._log.seek(0)
        cause = f"it was ended by signal {-status}" if status < 0 else f"it ended with status {status}"
        return f"{cause}\n{self._log.read(_LOG_BYTES).decode(errors='replace')}".strip()

    def end(self) -> None:
        """Ends the process, which has no state to save."""
        self._child.kill()
        self._child.wait()
        self._close_files()

    def disown(self) -> None:
        """Leaves the process to the parent of this fork. A pipe left open here would keep it alive."""
        self._child.returncode = 0
        self._close_files()

    def _close_files(self) -> None:
        for file in (self._input, self._output, self._log):
            file.close()


class PipeConnection(http.client.HTTPConnection):
    """The one connection to a new private process."""

    auto_open = 0

    def __init__(self) -> None:
        super().__init__("spps")
        self.process = Process()
        self.sock = self.process
