"""Keeps connections for reuse, safely across threads, forks and interrupts.

A call has a connection to itself, and returns it only after a whole answer. So one that is interrupted leaves
nothing behind that a later call could take for its own answer.
"""

from __future__ import annotations

import atexit
import os
import threading
from collections.abc import Callable, Hashable
from http.client import HTTPConnection

from ._process import PipeConnection

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

# Room for a private process on each core, and the connections of a thread pool besides.
_MAX_IDLE = CORES + 32


class Pool:
    def __init__(self) -> None:
        # Reentrant, since the collector may close an abandoned stream while its thread holds the lock.
        self.lock = threading.RLock()
        self.cores = threading.BoundedSemaphore(CORES)
        """Bounds the private processes that solve at once."""
        self._idle: list[tuple[Hashable, HTTPConnection]] = []
        self._open: set[HTTPConnection] = set()

    def take(self, key: Hashable) -> HTTPConnection | None:
        """Returns the connection to this address that was used last, if one is idle."""
        with self.lock:
            for place in reversed(range(len(self._idle))):
                if self._idle[place][0] == key:
                    return self._idle.pop(place)[1]
        return None

    def open(self, connect: Callable[[], HTTPConnection]) -> HTTPConnection:
        # A fork waits for the lock, and so knows every pipe that it inherits.
        with self.lock:
            connection = connect()
            self._open.add(connection)
            return connection

    def give_back(self, key: Hashable, connection: HTTPConnection) -> None:
        with self.lock:
            if connection in self._open:
                self._idle.append((key, connection))
            if len(self._idle) > _MAX_IDLE:
                self.discard(self._idle.pop(0)[1])

    def discard(self, connection: HTTPConnection) -> None:
        with self.lock:
            if connection in self._open:
                if isinstance(connection, PipeConnection):
                    connection.process.end()
                connection.close()
                self._open.discard(connection)

    def close_idle(self) -> None:
        with self.lock:
            while self._idle:
                self.discard(self._idle.pop()[1])

    def close_at_exit(self) -> None:
        with self.lock:
            self.close_idle()
            for connection in self._open:
                if isinstance(connection, PipeConnection):
                    connection.process.end()

    def start_anew(self) -> None:
        """Forgets, in a fork, what belongs to its parent. The threads that held locks are gone."""
        for connection in self._open:
            if isinstance(connection, PipeConnection):
                connection.process.disown()
            elif connection.sock is not None:
                connection.sock.close()
        self.lock, self.cores = threading.RLock(), threading.BoundedSemaphore(CORES)
        self._idle, self._open = [], set()


POOL = Pool()
atexit.register(POOL.close_at_exit)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: POOL.lock.acquire(),
        after_in_parent=lambda: POOL.lock.release(),
        after_in_child=POOL.start_anew,
    )


def close() -> None:
    """Ends the private processes and the connections that are idle. The next call starts anew.

    There is no need to call it, except to free memory or to apply new SPPS_ settings.
    """
    POOL.close_idle()
