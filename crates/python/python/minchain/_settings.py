"""The types of the arguments."""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from typing import Any, Literal, SupportsIndex, TypeAlias, TypedDict

from ._native import Progress, Solution

Target: TypeAlias = SupportsIndex | str
ChainSource: TypeAlias = Solution | Iterable[SupportsIndex] | str | bytes | PathLike[str]


class Settings(TypedDict, total=False):
    """The keyword arguments of every function: the flags, with ``_`` for ``-``.

    None stands for a flag that is not given. One that does not apply raises ValueError.

    ops: The steps allowed.
    star: Only chains compete in which each step uses the element just before it.
    mul_cost, square_cost: The costs of the two kinds of step, 1 by default. A float or a Fraction
        is rounded to nine decimal places. A squaring may cost 0.
    max_depth: The most steps on any path from 1, or "min" for the least possible.
    modulo: M, where x^M = 1: any exponent n + kM will do.
    max_temporaries: The most temporaries that generated code may need.
    start: A chain to improve on, in any form that ``verify`` takes.
    given: Powers that are at hand: a dict of their depths, or any iterable of values.
    continued_fraction: Of the Lucas chains, only continued-fraction chains compete.
    primes: A table holds only the primes of its range.
    effort: 1 to 9; each level is about three times the work of the one below.
    exact: Search until the answer is proved.
    time_limit: Seconds, after which the best so far is returned.
    threads: All cores by default. The chain does not depend on it.
    seed: Seeds the heuristics.
    engine, alpha, vertical, slant, solver, model: The algorithm, and its own settings.
    checkpoint: A folder that keeps finished work. The command line can resume it, too.
    progress: Is called with a ``Progress``, on the caller's thread. An exception stops the search.
    """

    ops: Literal["add", "add-sub", "add-mul", "lucas"] | None
    star: bool | None
    mul_cost: float | Fraction | Decimal | str | None
    square_cost: float | Fraction | Decimal | str | None
    max_depth: SupportsIndex | Literal["min"] | None
    modulo: Target | None
    max_temporaries: SupportsIndex | None
    start: ChainSource | None
    given: Mapping[Any, SupportsIndex] | Iterable[Target] | Target | None
    continued_fraction: bool | None
    primes: bool | None
    effort: SupportsIndex | None
    exact: bool | None
    time_limit: float | None
    threads: SupportsIndex | None
    seed: SupportsIndex | None
    engine: str | None
    alpha: SupportsIndex | None
    vertical: str | None
    slant: str | None
    solver: str | None
    model: str | None
    checkpoint: str | PathLike[str] | None
    progress: Callable[[Progress], object] | None
