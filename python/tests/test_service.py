"""Calls to a real service, and to a stand-in for a gateway in front of it."""

import contextlib
import email.utils
import http.client
import http.server
import io
import json
import socket
import threading
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import spps

PROBLEM = {"interval": (0, np.pi), "count": 2}
Reply = tuple[int, dict[str, str], bytes]


def post(server: str, target: str, body: bytes) -> Reply:
    with contextlib.closing(http.client.HTTPConnection(server.removeprefix("http://"))) as connection:
        connection.request("POST", target, body)
        response = connection.getresponse()
        return response.status, {"Content-Type": response.headers["Content-Type"]}, response.read()


class Gateway(http.server.ThreadingHTTPServer):
    """Gives its `replies` in turn, and then those of the service. As a proxy, it too asks only that."""

    def __init__(self, upstream: str) -> None:
        super().__init__(("127.0.0.1", 0), Relay)
        self.upstream, self.address = upstream, f"127.0.0.1:{self.server_port}"
        self.url = f"http://{self.address}"
        self.replies: list[Reply] = []
        self.seen: list[tuple[str, dict[str, str], int]] = []
        self.hangs_up = False


class Relay(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: Gateway

    def do_POST(self) -> None:
        gateway, body = self.server, self.rfile.read(int(self.headers["Content-Length"]))
        gateway.seen.append((self.path, dict(self.headers), self.client_address[1]))
        reply = gateway.replies.pop(0) if gateway.replies else post(gateway.upstream, self.path, body)
        self.close_connection = gateway.hangs_up
        self.send_response(reply[0])
        for name, value in (reply[1] | {"Content-Length": str(len(reply[2]))}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(reply[2])

    def log_message(self, format: str, *args: Any) -> None:
        pass


@pytest.fixture
def gateway(server: str) -> Iterator[Gateway]:
    with Gateway(server) as gateway:
        threading.Thread(target=gateway.serve_forever, args=(0.01,)).start()
        yield gateway
        spps.close()
        gateway.shutdown()


@pytest.fixture
def pauses(monkeypatch: pytest.MonkeyPatch) -> list[float]:
    """Makes time pass only by sleeping, which is recorded."""
    pauses: list[float] = []
    monkeypatch.setattr(time, "sleep", pauses.append)
    monkeypatch.setattr(time, "monotonic", lambda: sum(pauses))
    return pauses


def test_a_service_answers_as_the_private_process_does(server: str, monkeypatch: pytest.MonkeyPatch) -> None:
    problem = {"interval": (0, 1), "q": "a*c", "functions": {"c": spps.Table(io.StringIO("0,1\n1,2\n"))}}
    private = spps.sweep(problem, over={"a": [1, 2j]})
    monkeypatch.setenv("SPPS_URL", f"{server}/lab/spps/")
    remote = spps.sweep(problem, over={"a": [1, 2j]})
    assert_array_equal(remote.values, private.values)
    assert remote.plot().png == private.plot().png
    with pytest.raises(spps.ServiceError, match=r"404.*check the prefix"):
        spps.solve(PROBLEM, url=f"{server}/other")


def test_prefix_authentication_and_reuse(gateway: Gateway, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("SPPS_URL", f"{gateway.url}/lab/spps?key=1")
    monkeypatch.setenv("SPPS_TOKEN", "ambient")
    for url in (
        None,
        gateway.address,
        f"http://ann:p%40ss@{gateway.address}/eigenvalues",
        spps.Service(gateway.url, auth=("ann", "p@ss")),
        spps.Service(gateway.url, token="own", headers={"x-api-key": "k"}),
        "",
    ):
        assert_allclose(spps.solve(PROBLEM, url=url), [1, 4])
    targets, headers, ports = zip(*gateway.seen, strict=True)
    assert targets == ("/lab/spps/eigenvalues?format=json&key=1", *["/eigenvalues?format=json"] * 4)
    basic = "Basic YW5uOnBAc3M="
    assert [h.get("Authorization") for h in headers] == ["Bearer ambient", None, basic, basic, "Bearer own"]
    assert headers[-1]["X-Api-Key"] == "k"
    assert len(set(ports)) == 1


def test_a_proxy_is_used(gateway: Gateway, server: str, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("http_proxy", f"http://ann:p%40ss@{gateway.address}")
    monkeypatch.setenv("no_proxy", "other.invalid")
    # This spelling of the service's own address is not among those that skip the proxy.
    url = server.replace("127.0.0.1", "127.1")
    assert_allclose(spps.solve(PROBLEM, url=url), [1, 4])
    assert gateway.seen[0][0] == f"{url}/eigenvalues?format=json"
    assert gateway.seen[0][1]["Proxy-Authorization"] == "Basic YW5uOnBAc3M="


def test_a_connection_that_was_closed_is_replaced(gateway: Gateway) -> None:
    gateway.hangs_up = True
    for _ in range(3):
        assert_allclose(spps.solve(PROBLEM, url=gateway.url), [1, 4])
    assert len(gateway.seen) == 3


def test_a_busy_service_is_asked_again_when_it_says(gateway: Gateway, pauses: list[float]) -> None:
    later = email.utils.formatdate(time.time() + 60, usegmt=True)
    gateway.replies = [(429, {"Retry-After": after}, b"") for after in ("7", later, "soon")]
    assert_allclose(spps.sweep(PROBLEM, q="a", over={"a": [1]}, url=gateway.url), [[2, 5]])
    assert len(pauses) == 3
    assert 7 <= pauses[0] <= 9
    assert 30 <= pauses[1] <= 75
    assert 0 < pauses[2] < 1


def test_retries_end(gateway: Gateway, pauses: list[float]) -> None:
    gateway.replies = [(429, {"Retry-After": "4"}, b"")] * 9
    with pytest.raises(spps.Busy, match="retry_for") as caught:
        spps.solve(PROBLEM, url=spps.Service(gateway.url, retry_for=10))
    assert (caught.value.status, len(pauses)) == (429, 2)


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        ((401, {}, b""), "401 Unauthorized; give a token"),
        ((302, {"Location": "/login?state=secret"}, b""), "points to /login;"),
        ((200, {"Content-Type": "text/html"}, b"<html>"), "with text/html"),
        ((502, {}, b"<html>"), "502 Bad Gateway"),
        (
            (200, {"Content-Type": "application/x-ndjson"}, b'{"item":0,"total":2,"eigenvalues":[]}\n{"it'),
            "broke off",
        ),
    ],
)
def test_a_gateways_failure_is_explained_without_the_password(
    gateway: Gateway, reply: Reply, message: str
) -> None:
    gateway.replies = [reply]
    with pytest.raises(spps.ServiceError, match=message) as caught:
        spps.sweep(PROBLEM, q="a", over={"a": [1, 2]}, url=f"http://ann:secret@{gateway.address}?key=secret")
    assert "secret" not in str(caught.value)


def test_a_service_that_is_down_or_silent() -> None:
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        service = spps.Service(f"127.0.0.1:{own.getsockname()[1]}", timeout=0.2)
        with pytest.raises(spps.ServiceError, match="no answer from"):
            spps.solve(PROBLEM, url=service)
        own.listen()
        with pytest.raises(spps.ServiceError, match="timed out"):
            spps.solve(PROBLEM, url=service)


@pytest.mark.parametrize(
    "problem",
    [
        {"interval": [0, 1e-8], "p": 6.1e-39, "count": 50},
        {"interval": [0, 1e-9], "count": 50},
        {"interval": [0, 1], "q": "x < 0.5 ? 20i : 0", "count": 50},
        {"interval": [0, 3000], "count": 200},
    ],
)
def test_pandas_reads_the_services_csv(server: str, problem: dict[str, Any]) -> None:
    text = post(server, "/eigenvalues?format=csv", json.dumps(problem).encode())[2]
    want = pd.DataFrame(spps.solve(problem).answer["eigenvalues"])
    assert_array_equal(pd.read_csv(io.BytesIO(text), float_precision="round_trip")[want.columns], want)
    # The default parser rounds more than once.
    assert_allclose(pd.read_csv(io.BytesIO(text))[want.columns], want, rtol=4 * np.finfo(float).eps)
