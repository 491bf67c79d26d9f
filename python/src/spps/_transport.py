"""Sends a request, again if need be, and turns every failure into an exception of the package."""

from __future__ import annotations

import contextlib
import email.utils
import json
import random
import time
import urllib.parse
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException, HTTPResponse
from typing import Any

from ._errors import Busy, Error, ServiceError, refusal_from
from ._pool import POOL
from ._process import PipeConnection
from ._request import Request
from ._service import Private, Service

_MEDIA_TYPES = {
    "json": "application/json",
    "ndjson": "application/x-ndjson",
    "png": "image/png",
    "svg": "image/svg+xml",
}

# A service that is full, and one that is restarting behind a gateway.
_RETRIED = (429, 503)
# Without Retry-After the pause starts at the first and doubles up to the second, in seconds.
_LEAST_PAUSE, _LONGEST_PAUSE = 0.05, 5.0
# A pause is longer by up to this share, so that clients that were refused together do not return together.
_JITTER = 0.25

# Their remedy is a setting, which a process reads only as it starts.
_LIMITS = ("limit_exceeded", "time_limit", "body_too_large")


@dataclass(frozen=True)
class Call:
    """A request and where it goes. A result keeps its own, to ask for a picture."""

    to: Service | Private
    route: str
    request: Request

    def json(self) -> dict[str, Any]:
        return self._parse(self.content("json"))

    def content(self, format: str, plot: str | None = None) -> bytes:
        turn = POOL.cores if isinstance(self.to, Private) else contextlib.nullcontext()
        with turn, self._response(format, plot) as response:
            return response.read()

    def lines(self) -> Generator[dict[str, Any], None, None]:
        """Yields the items of a batch as they come. Closing it stops the work."""
        count, total = 0, 1
        with self._response("ndjson", None) as response:
            for line in response:
                if not line.endswith(b"\n"):
                    break
                item = self._parse(line)
                count, total = count + 1, item["total"]
                yield item
            if count < total:
                raise HTTPException(f"the stream broke off after {count} items")
            response.read()  # which frees the connection

    def _parse(self, content: bytes) -> dict[str, Any]:
        try:
            answer: dict[str, Any] = json.loads(content)
        except ValueError:
            raise ServiceError(f"the answer of {self.to.name} is not JSON") from None
        return answer

    @contextlib.contextmanager
    def _response(self, format: str, plot: str | None) -> Iterator[HTTPResponse]:
        """Gives a response with status 200, which must be read to its end."""
        query = urllib.parse.urlencode({"format": format} | ({"plot": plot} if plot else {}))
        give_up, pause = time.monotonic() + self.to.retry_for, _LEAST_PAUSE
        while True:
            with self._exchange(query) as response:
                if response.status == 200 and _media_type(response) == _MEDIA_TYPES[format]:
                    yield response
                    return
                content = response.read()
            if response.status not in _RETRIED:
                raise self._failure(response, content)
            wait = max(_retry_after(response) or pause, _LEAST_PAUSE)
            if time.monotonic() + wait > give_up:
                raise self._failure(response, content)
            time.sleep(wait * random.Random().uniform(1, 1 + _JITTER))
            pause = min(2 * pause, _LONGEST_PAUSE)

    @contextlib.contextmanager
    def _exchange(self, query: str) -> Iterator[HTTPResponse]:
        connection, response, reusable = POOL.take(self.to.key), None, False
        try:
            if connection is not None:
                # It may have been closed while it was idle. A request changes nothing, so it can be repeated.
                try:
                    response = self._send(connection, query)
                except TimeoutError:
                    raise
                except (OSError, HTTPException):
                    POOL.discard(connection)
            if response is None:
                connection = POOL.open(self.to.connect)
                response = self._send(connection, query)
            yield response
            reusable = response.isclosed() and not response.will_close
        except (OSError, HTTPException) as error:
            cause = str(error) or type(error).__name__
            if isinstance(connection, PipeConnection):
                cause = connection.process.last_words()
            raise ServiceError(f"there is no answer from {self.to.name}: {cause}") from None
        finally:
            if connection is not None and reusable:
                POOL.give_back(self.to.key, connection)
            elif connection is not None:
                POOL.discard(connection)
            if response is not None:
                response.close()

    def _send(self, connection: HTTPConnection, query: str) -> HTTPResponse:
        target, headers = self.to.address(self.route, query)
        body, content_type = self.request.encoded()
        # A body that is too large is refused before its end, and the refusal says why.
        with contextlib.suppress(BrokenPipeError, ConnectionResetError):
            connection.request("POST", target, body, {"Content-Type": content_type, **headers})
        return connection.getresponse()

    def _failure(self, response: HTTPResponse, content: bytes) -> Error:
        status, problem = response.status, None
        if _media_type(response) == "application/problem+json":
            problem = self._parse(content)
        said = f"{self.to.name} answered {status} {response.reason}"
        if problem and "code" in problem and "detail" in problem:
            if isinstance(self.to, Private) and problem["code"] in _LIMITS:
                POOL.close_idle()
            if status in (400, 413, 422):
                return refusal_from(problem, self.request.body)
            said += f": {problem['detail']}"
        if status in _RETRIED:
            return Busy(f"{said}; spps.Service(url, retry_for=SECONDS) waits longer", status)
        if status in (401, 403):
            said += "; give a token or a password by SPPS_TOKEN, in the address, or by spps.Service"
        elif status in (404, 405):
            said += "; check the prefix in the address"
        elif 300 <= status < 400:
            # To follow it would take the password elsewhere.
            location = response.headers.get("Location", "").partition("?")[0]
            said += f" and points to {location}; give that address, or a token if it is a page to sign in"
        elif status == 200:
            said += f" with {_media_type(response)}, as spps would not; check the address and the token"
        return ServiceError(said, status)


def _media_type(response: HTTPResponse) -> str:
    return response.headers.get("Content-Type", "").partition(";")[0].strip().lower()


def _retry_after(response: HTTPResponse) -> float | None:
    """Returns the seconds that the header names, as a number or as a date."""
    text = response.headers.get("Retry-After", "").strip()
    if text.isdecimal():
        return float(text)
    try:
        return email.utils.parsedate_to_datetime(text).timestamp() - time.time()
    except ValueError:
        return None
