"""Where a request goes: to a service at an address, or to a private process."""

from __future__ import annotations

import base64
import os
import ssl
import urllib.parse
from collections.abc import Hashable, Mapping
from http.client import HTTPConnection, HTTPSConnection

from ._process import PipeConnection


class Private:
    """The program inside the package."""

    name = "the private spps process"
    key: Hashable = None
    retry_for = 0.0

    def connect(self) -> HTTPConnection:
        return PipeConnection()

    def address(self, route: str, query: str) -> tuple[str, dict[str, str]]:
        return f"{route}?{query}", {}


class Service:
    """A service that needs more than its address. Pass it as `url=`.

    Args:
        url: Its address, with any prefix of a gateway. A user and a password in it are sent by Basic
            authentication.
        token: A bearer token.
        auth: A user and a password for Basic authentication.
        headers: Further headers, such as the key of an API.
        timeout: The seconds for which the service may be silent.
        retry_for: The seconds for which a busy service is asked again, as its Retry-After says.
        ssl_context: The authorities to trust, and the client's certificate; by default those of the system.
    """

    def __init__(
        self,
        url: str,
        *,
        token: str | None = None,
        auth: tuple[str, str] | None = None,
        headers: Mapping[str, str] | None = None,
        timeout: float | None = 600,
        retry_for: float = 120,
        ssl_context: ssl.SSLContext | None = None,
    ) -> None:
        url = url.strip()
        parts = urllib.parse.urlsplit(url if "://" in url else f"http://{url}")
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise ValueError("url must be an address such as http://localhost:8080, or https://HOST/PREFIX")
        self._secure, self._host = parts.scheme == "https", parts.hostname
        self._port = parts.port or (443 if self._secure else 80)
        self._origin = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}"
        self._prefix = urllib.parse.quote(parts.path.rstrip("/").removesuffix("/eigenvalues"), safe="/%:@+")
        self._query, self._timeout, self._ssl_context = parts.query, timeout, ssl_context
        self._proxy = _proxy_for(parts.scheme, self._host)
        self._headers = {}
        if token:
            self._headers["Authorization"] = f"Bearer {token.strip()}"
        elif auth := auth or _user_of(parts):
            self._headers["Authorization"] = _basic(auth)
        self._headers |= {name.title(): value for name, value in (headers or {}).items()}
        self.retry_for = retry_for
        self.name = self._origin + self._prefix
        """The address without its secrets."""
        self.key: Hashable = (self._origin, timeout, ssl_context, self._proxy)

    def __repr__(self) -> str:
        return f"spps.Service({self.name!r})"

    def connect(self) -> HTTPConnection:
        """Returns a connection that opens at its first request."""
        host, port = self._host, self._port
        if self._proxy:
            host, port = self._proxy.hostname or "", self._proxy.port or 80
        if not self._secure:
            return HTTPConnection(host, port, timeout=self._timeout)
        connection = HTTPSConnection(host, port, timeout=self._timeout, context=self._ssl_context)
        if self._proxy:
            connection.set_tunnel(self._host, self._port, self._proxy_headers())
        return connection

    def address(self, route: str, query: str) -> tuple[str, dict[str, str]]:
        """Returns the target and the headers of a request."""
        target = f"{self._prefix}{route}?{'&'.join(filter(None, [query, self._query]))}"
        if self._proxy and not self._secure:
            return self._origin + target, self._headers | self._proxy_headers()
        return target, self._headers

    def _proxy_headers(self) -> dict[str, str]:
        user = _user_of(self._proxy) if self._proxy else None
        return {"Proxy-Authorization": _basic(user)} if user else {}


def _user_of(parts: urllib.parse.SplitResult) -> tuple[str, str] | None:
    if parts.username is None:
        return None
    return urllib.parse.unquote(parts.username), urllib.parse.unquote(parts.password or "")


def _basic(user: tuple[str, str]) -> str:
    return "Basic " + base64.b64encode(":".join(user).encode()).decode()


def _proxy_for(scheme: str, host: str) -> urllib.parse.SplitResult | None:
    """Returns the proxy that the system's settings name. This machine is reached without one."""
    if host in ("localhost", "127.0.0.1", "::1"):
        return None
    from urllib.request import getproxies, proxy_bypass

    proxy = getproxies().get(scheme)
    if not proxy or proxy_bypass(host):
        return None
    return urllib.parse.urlsplit(proxy if "://" in proxy else f"http://{proxy}")


def choose(url: str | Service | None) -> Service | Private:
    """Returns what `url=` stands for. The token of the environment goes only to the environment's address."""
    if isinstance(url, Service):
        return url
    ambient = os.environ.get("SPPS_URL", "").strip()
    url = ambient if url is None else url
    if not url:
        return Private()
    return Service(url, token=os.environ.get("SPPS_TOKEN") if url == ambient else None)
