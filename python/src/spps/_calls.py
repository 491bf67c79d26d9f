"""The functions of the package."""

from __future__ import annotations

import contextlib
import numbers
import sys
from collections.abc import Generator, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, overload

from ._characteristic import Grid, Series
from ._errors import AnswerWarning, warn
from ._modes import Modes
from ._request import Encoder, plain
from ._service import Service, choose
from ._sweep import Item, Sweep, item_from
from ._transport import Call

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._fields import Fields

OnFailure = Literal["warn", "raise"]

# The seconds after which a bar appears unasked, so that quick work leaves no trace.
_QUIET_START = 0.5


def solve(
    equation: Any = None, interval: Any = None, *, url: str | Service | None = None, **fields: Unpack[Fields]
) -> Modes:
    """Finds the eigenvalues of one problem.

        solve("R'' + R'/r + k^2*R = 0", (0, 1), variable="r", eigenvalue="k", count=5)
        solve(interval=(-np.inf, np.inf), q="x^2")

    Args:
        equation: Text or SymPy, or a list for a system. A dict is a whole request, as in JSON. Without an
            equation, the problem is -(p u')' + q u = λ r u.
        interval: Its two ends, which may be infinite.
        url: A service; by default that of SPPS_URL. With none, or "", the package's own program solves.
        **fields: The other fields of a request:
            variable, eigenvalue: their names; "x" and "lambda" by default.
            parameters, functions: named numbers, and named formulas or tables.
            left, right: conditions such as "u' = 0", "neumann" or "outgoing"; u = 0 by default.
            coupling: "periodic", or {"phase": k}, in their place.
            count, start, near, range, region: which eigenvalues; the first ten by default.
            eigenfunctions: True, a number of points, or the points.
            columns, matrices: named formulas, to be computed from each mode.

    Raises:
        Refusal: The problem is at fault, or beyond the solver.
        ServiceError: There was no answer.
    """
    encoder = Encoder()
    body = encoder.problem(_gather(equation, interval, fields))
    call = Call(choose(url), "/eigenvalues", encoder.request(body))
    modes = Modes(call.json(), call)
    for warning in modes.warnings:
        warn(warning)
    return modes


def sweep(
    equation: Any = None,
    interval: Any = None,
    *,
    over: Mapping[Any, Any],
    url: str | Service | None = None,
    progress: bool | None = None,
    on_failure: OnFailure = "warn",
    **fields: Unpack[Fields],
) -> Sweep:
    """Solves a problem for every combination of the values of some parameters, on all cores.

        sweep("T*y'' + omega^2*y = 0", (0, 1), eigenvalue="omega", over={"T": np.linspace(1, 4, 31)})

    Args:
        equation: As for `solve`, like interval, url and the fields.
        over: The values of each parameter, as an array or as {"from": 0, "to": 1, "points": 51}.
        progress: Whether tqdm shows a bar. By default it does if it is installed, the work takes a while, and
            there is a terminal or a notebook.
        on_failure: With "warn", an item that is refused has NaN for its values, and the first refusal is
            raised only if all are refused. With "raise", it is raised at once.
    """
    return _collect(_sweep_call(equation, interval, over, url, fields), progress, on_failure)


def stream(
    equation: Any = None,
    interval: Any = None,
    *,
    over: Mapping[Any, Any],
    url: str | Service | None = None,
    **fields: Unpack[Fields],
) -> Generator[Item, None, None]:
    """Is `sweep`, but yields each item as it ends, in any order. Leaving the loop stops the work."""
    return _items_with_warnings(_sweep_call(equation, interval, over, url, fields))


def batch(
    problems: Iterable[Mapping[str, Any]],
    *,
    url: str | Service | None = None,
    progress: bool | None = None,
    on_failure: OnFailure = "warn",
) -> Sweep:
    """Is `sweep` for a list of problems, each a dict of the arguments of `solve`."""
    encoder, bodies = Encoder(), []
    for k, problem in enumerate(problems):
        if not isinstance(problem, Mapping):
            raise TypeError(f"problems[{k}]: give a dict of the arguments of spps.solve")
        bodies.append(encoder.problem(problem, f"problems[{k}]"))
    call = Call(choose(url), "/eigenvalues/batch", encoder.request({"problems": bodies}))
    return _collect(call, progress, on_failure)


@overload
def characteristic(
    equation: Any = None,
    interval: Any = None,
    *,
    series: Mapping[str, Any],
    url: str | Service | None = None,
    **fields: Unpack[Fields],
) -> Series: ...
@overload
def characteristic(
    equation: Any = None,
    interval: Any = None,
    *,
    grid: Mapping[str, Any],
    url: str | Service | None = None,
    **fields: Unpack[Fields],
) -> Grid: ...
def characteristic(
    equation: Any = None, interval: Any = None, *, url: str | Service | None = None, **fields: Any
) -> Series | Grid:
    """Evaluates the function whose zeros are the eigenvalues.

    Give `series={"center": 0, "terms": 20}` for its Taylor coefficients, or
    `grid={"re": (0, 100), "im": (-10, 10)}` for its values in a box. The rest is as for `solve`.
    """
    encoder = Encoder()
    body = encoder.problem(_gather(equation, interval, fields))
    call = Call(choose(url), "/characteristic", encoder.request(body))
    answer = call.json()
    for warning in answer.get("warnings", ()):
        warn(AnswerWarning(warning["code"], warning["detail"]))
    return Series(answer, call) if "coefficients" in answer else Grid(answer, call)


def _gather(equation: Any, interval: Any, fields: Mapping[str, Any]) -> dict[str, Any]:
    if interval is None and isinstance(equation, (tuple, list)):
        # A system has no number among its equations, so this is the interval.
        has_number = any(
            isinstance(end, numbers.Real) or getattr(end, "is_number", False) for end in equation
        )
        equation, interval = (None, equation) if has_number else (equation, None)
    problem = dict(equation) if isinstance(equation, Mapping) else {"equation": equation}
    if interval is not None:
        problem["interval"] = interval
    problem |= fields
    if problem.keys() & {"sweep", "over", "problems"}:
        raise TypeError("for many problems call spps.sweep(..., over={'a': values}), or spps.batch(problems)")
    return problem


def _sweep_call(
    equation: Any,
    interval: Any,
    over: Mapping[Any, Any],
    url: str | Service | None,
    fields: Mapping[str, Any],
) -> Call:
    encoder = Encoder()
    body = {"problem": encoder.problem(_gather(equation, interval, fields)), "sweep": plain(over, "over")}
    return Call(choose(url), "/eigenvalues/batch", encoder.request(body))


def _items_with_warnings(call: Call) -> Generator[Item, None, None]:
    """Yields the items of a batch, and issues the first warning of each code."""
    seen = set()
    with contextlib.closing(call.lines()) as lines:
        for line in lines:
            item = item_from(line, call)
            for warning in item.modes.warnings if item.modes is not None else ():
                if warning.code not in seen:
                    seen.add(warning.code)
                    warn(warning)
            yield item


def _collect(call: Call, progress: bool | None, on_failure: OnFailure) -> Sweep:
    if on_failure not in ("warn", "raise"):
        raise ValueError('on_failure must be "warn" or "raise"')
    items = []
    with _bar(progress) as bar, contextlib.closing(call.lines()) as lines:
        for line in lines:
            item = item_from(line, call)
            if item.refusal is not None and on_failure == "raise":
                raise item.refusal
            items.append(item)
            if bar is not None:
                bar.total = item.total
                bar.update()
    result = Sweep(sorted(items, key=lambda item: item.number), call)
    if len(result.failures) == len(result):
        raise result.failures[0]
    for warning in result.warnings:
        warn(warning)
    return result


def _bar(progress: bool | None) -> contextlib.AbstractContextManager[Any]:
    watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    if not (watched if progress is None else progress):
        return contextlib.nullcontext()
    try:
        # The plain bar works in a notebook too, and needs no widgets.
        from tqdm import tqdm
    except ImportError:
        if progress:
            raise
        return contextlib.nullcontext()
    delay = 0 if progress else _QUIET_START
    bar: contextlib.AbstractContextManager[Any] = tqdm(unit=" problems", delay=delay, leave=bool(progress))
    return bar
