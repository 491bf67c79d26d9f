"""Eigenvalues of differential equations, typed as they stand on paper.

    >>> import spps
    >>> spps.solve("u'' + k^2*u = 0", (0, "pi"), eigenvalue="k", count=3).values
    array([1., 2., 3.])

The package converts arguments and answers. All numbers come from the program spps: the one inside the
package, or a service named by `url=` or SPPS_URL.
"""

from ._calls import batch, characteristic, solve, stream, sweep
from ._characteristic import Grid, Series
from ._errors import AnswerWarning, Busy, Error, Fault, Refusal, ServiceError
from ._modes import Modes
from ._picture import Picture
from ._pool import close
from ._service import Service
from ._sweep import Item, Sweep
from ._table import Table

__all__ = [
    "AnswerWarning",
    "Busy",
    "Error",
    "Fault",
    "Grid",
    "Item",
    "Modes",
    "Picture",
    "Refusal",
    "Series",
    "Service",
    "ServiceError",
    "Sweep",
    "Table",
    "batch",
    "characteristic",
    "close",
    "solve",
    "stream",
    "sweep",
]

# Tracebacks then show the public names.
for _kind in (AnswerWarning, Busy, Error, Refusal, ServiceError):
    _kind.__module__ = __name__


def __getattr__(name: str) -> str:
    if name != "__version__":
        raise AttributeError(f"module 'spps' has no attribute {name!r}")
    from importlib import metadata

    try:
        return metadata.version("spps")
    except metadata.PackageNotFoundError:
        return "0+devel"
