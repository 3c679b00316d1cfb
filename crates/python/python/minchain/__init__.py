"""Shortest addition chains: the fewest multiplications that compute x^n.

>>> import minchain
>>> best = minchain.find(12509)
>>> best.length, best.optimal
(17, True)

A target is an int, anything with ``__index__``, or text such as ``"2^255 - 21"`` or
``"p256_field_inv"``. Keyword arguments are the command line's flags; ``Settings`` lists them. Bad
input raises ValueError. A search lets other threads run, and Ctrl-C stops it. The
KeyboardInterrupt then has the result so far as its ``best``.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from . import _native
from ._collections import Frontier, Table
from ._native import Bounds, Chains, Count, Progress, Solution, __version__
from ._settings import ChainSource, Settings, Target

if sys.version_info >= (3, 11):
    from typing import Unpack
else:
    from typing_extensions import Unpack

__all__ = [
    "Bounds",
    "ChainSource",
    "Chains",
    "Count",
    "Frontier",
    "Progress",
    "Settings",
    "Solution",
    "Table",
    "Target",
    "__version__",
    "all_chains",
    "bounds",
    "count",
    "find",
    "frontier",
    "sequence",
    "table",
    "verify",
]


def find(target: Target, **settings: Unpack[Settings]) -> Solution:
    """A shortest chain for ``target``, or a short one if it is too large to prove.

    >>> find(15).length
    5
    >>> find(62, modulo=66).exponent
    128
    """
    return _native.find(target, settings)


def sequence(targets: Target | Iterable[Target], **settings: Unpack[Settings]) -> Solution:
    """One cheapest chain through all of ``targets``.

    >>> sequence([23, 41, 67], max_depth=7).length
    10
    """
    return _native.sequence(targets, settings)


def frontier(targets: Target | Iterable[Target], **settings: Unpack[Settings]) -> Frontier:
    """The best chain for each depth limit, from the least to the first with the least cost.

    >>> [(row.max_depth, row.length) for row in frontier(15)]
    [(4, 6), (5, 5)]
    """
    with _best_as(Frontier):
        return Frontier(_native.frontier(targets, settings))


def count(target: Target, **settings: Unpack[Settings]) -> Count:
    """How many shortest chains ``target`` has, each taken as an ascending list of values.

    >>> count(29).count
    132
    """
    return _native.count(target, settings)


def all_chains(target: Target, **settings: Unpack[Settings]) -> Chains:
    """Every shortest chain, lazily and in bounded memory. Dropping the iterator stops its search.

    If ``time_limit`` passes before the last chain, the iterator raises TimeoutError.

    >>> sorted(each.chain for each in all_chains(5))
    [[1, 2, 3, 5], [1, 2, 4, 5]]
    """
    return _native.all_chains(target, settings)


def table(first: Target, last: Target | None = None, **settings: Unpack[Settings]) -> Table:
    """The lengths l(n) from ``first`` to ``last`` inclusive, or for a range such as ``"1..2^10"``.

    >>> table(1, 1000)[191]
    11
    """
    with _best_as(lambda fields: Table(*fields)):
        return Table(*_native.table(first, last, settings))


def bounds(target: Target, *, length: int | None = None, **settings: Unpack[Settings]) -> Bounds:
    """Proved bounds on l(n), without a search; with ``length``, the bounding sequences too.

    >>> bounds(15).upper_bound
    5
    """
    return _native.bounds(target, length, settings)


def verify(
    chain: ChainSource,
    *,
    target: Target | Iterable[Target] | None = None,
    **settings: Unpack[Settings],
) -> Solution:
    """Checks a chain, and that it computes ``target``. Raises ValueError at the first bad step.

    Several targets become the chain's outputs. With ``modulo``, a congruent exponent will do.
    ``chain`` is a list of values, a result, the text of a script or a result, or a path to one. A
    claim to be optimal is never trusted, only proved again where that is quick.

    >>> verify([1, 2, 3, 6]).optimal
    True
    """
    return _native.verify(chain, target, settings)


@contextmanager
def _best_as(wrap: Callable[[Any], object]) -> Iterator[None]:
    """Gives the ``best`` of an interrupted search the type that the function returns."""
    try:
        yield
    except BaseException as error:
        if vars(error).get("best") is not None:
            vars(error)["best"] = wrap(vars(error)["best"])
        raise
