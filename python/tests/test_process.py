"""The private process: it outlives nothing, and no call gets another's answer."""

import contextlib
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from jupyter_client.manager import start_new_kernel
from numpy.testing import assert_allclose

import spps

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")

HOURS = (
    "spps.sweep(interval=(0, 1), q='a*x', near=1e9, count=1, over={'a': np.arange(1e5)}, p='2 + sin(3000*x)')"
)


def status(pid: int) -> list[str]:
    """Returns the fields of a process after its name: its state, its parent and so on."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return ["X", "0"]


def private_processes(parent: int) -> list[int]:
    found = []
    for pid in map(int, filter(str.isdigit, (path.name for path in Path("/proc").iterdir()))):
        with contextlib.suppress(OSError):
            if status(pid)[1] == str(parent) and Path(f"/proc/{pid}/cmdline").read_bytes().endswith(
                b"\0pipe\0"
            ):
                found.append(pid)
    return found


def wait_for(condition: Callable[[], object]) -> None:
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_ended(pid: int) -> bool:
    return status(pid)[0] in "XZ"


def is_solving(pid: int) -> bool:
    """It has used 30 ticks of the processor, which is far more than it takes to start."""
    return int(status(pid)[11]) > 30


@contextlib.contextmanager
def program(code: str) -> Iterator[tuple["subprocess.Popen[str]", int]]:
    """Gives a Python process that has solved once and goes on with the code, and its private process."""
    start = "import ctypes, os, spps, numpy as np; spps.solve((0, 1)); print(flush=True); input()\n"
    pipe = subprocess.PIPE
    command = [sys.executable, "-W", "error::ResourceWarning", "-c", start + code]
    with subprocess.Popen(
        command, stdin=pipe, stdout=pipe, stderr=pipe, text=True, start_new_session=True
    ) as p:
        try:
            assert p.stdin is not None
            assert p.stdout is not None
            p.stdout.readline()
            (private,) = private_processes(p.pid)
            print(file=p.stdin, flush=True)
            yield p, private
        finally:
            p.kill()


def shifted(shift: int) -> float:
    return float(spps.solve((0, np.pi), q=shift, count=1)[0])


@pytest.mark.parametrize(
    "code", ["pass", "os._exit(1)", "s = spps.stream((0, 'a'), over={'a': [1, 2]}); next(s)"]
)
def test_it_ends_with_python(code: str) -> None:
    with program(code) as (python, private):
        assert python.communicate(timeout=60)[1] == ""
        wait_for(lambda: has_ended(private))


@pytest.mark.parametrize("fork", ["", "os.fork()", "ctypes.PyDLL(None).fork()"])
def test_it_ends_amid_a_solve_when_python_is_killed_and_a_fork_lives_on(fork: str) -> None:
    # The fork waits for the end of its input, which comes when the test is over.
    waiting = f"if {fork} == 0: os.read(0, 1); os._exit(0)\n" if fork else ""
    with program(waiting + HOURS) as (python, private):
        wait_for(lambda: is_solving(private))
        python.kill()
        wait_for(lambda: has_ended(private))


def test_ctrl_c_stops_the_work_and_the_next_call_is_right() -> None:
    code = (
        f"try: {HOURS}\nexcept KeyboardInterrupt: print(spps.solve((0, np.pi), count=2).values, flush=True)"
    )
    with program(code + "\ninput()") as (python, private):
        wait_for(lambda: is_solving(private))
        os.killpg(python.pid, signal.SIGINT)
        assert python.stdout is not None
        assert python.stdout.readline() == "[1. 4.]\n"
        assert status(private)[0] == "X"


def test_it_ends_when_a_kernel_restarts(kernel: str) -> None:
    manager, client = start_new_kernel(kernel_name=kernel, startup_timeout=60)
    try:
        client.execute(f"import spps, numpy as np; {HOURS}")
        wait_for(lambda: private_processes(manager.provisioner.pid))
        (private,) = private_processes(manager.provisioner.pid)
        manager.restart_kernel(now=True)
        wait_for(lambda: has_ended(private))
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_one_that_dies_is_replaced() -> None:
    spps.close()
    shifted(0)
    (first,) = private_processes(os.getpid())
    shifted(1)
    assert private_processes(os.getpid()) == [first]
    os.kill(first, signal.SIGKILL)
    assert_allclose(shifted(2), 3)
    spps.close()
    assert private_processes(os.getpid()) == []


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_threads_and_forks_get_their_own_answers() -> None:
    spps.close()
    with ThreadPoolExecutor(16) as threads:
        by_threads = threads.map(shifted, range(400))
        with ProcessPoolExecutor(3, mp_context=multiprocessing.get_context("fork")) as forks:
            assert_allclose(list(forks.map(shifted, range(1000, 1060), timeout=60)), np.arange(1001, 1061))
        assert_allclose(list(by_threads), np.arange(1, 401))
    assert len(private_processes(os.getpid())) <= len(os.sched_getaffinity(0))


def test_settings_come_from_the_environment(monkeypatch: pytest.MonkeyPatch) -> None:
    spps.close()
    long = (np.linspace(0, 4, 20_000), np.ones(20_000))
    monkeypatch.setenv("SPPS_MAX_BODY", "many")
    with pytest.raises(spps.ServiceError, match='status 2\nspps: SPPS_MAX_BODY is "many"'):
        shifted(0)
    monkeypatch.setenv("SPPS_MAX_BODY", "1000")
    with pytest.raises(spps.Refusal, match="raise SPPS_MAX_BODY"):
        spps.solve((0, np.pi), q=long)
    monkeypatch.delenv("SPPS_MAX_BODY")
    assert_allclose(spps.solve((0, np.pi), q=long, count=1), [2])
    spps.close()
    monkeypatch.setenv("SPPS_BINARY", str(Path(__file__).with_name("absent")))
    with pytest.raises(spps.ServiceError, match="absent cannot be started"):
        shifted(0)
