"""The results that are collections."""

from __future__ import annotations

import operator
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from typing import SupportsIndex

from . import _native

_UNKNOWN = 255
_SHOWN = 10
_PRIME_BYTES = 8


class Frontier(list[_native.Solution]):
    """A list with one Solution for each depth limit, which is its ``max_depth``."""

    def svg(self) -> str:
        """A picture of cost against depth."""
        return _native.draw_frontier(self)

    _repr_svg_ = svg

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self))


@dataclass(frozen=True, repr=False)
class Table:
    """The lengths of shortest chains for a range, or for its primes; ``table[n]`` is l(n).

    A length is None if the time limit came first. Iterating gives the lengths in order, and
    ``numpy.asarray(table)`` shares their bytes, with 255 for None.
    """

    first: int
    """Where the range starts."""
    lengths: bytes
    """One byte for each target."""
    stop: str
    """Is "proved" if every length is known, and otherwise says why not."""
    ops: str
    """The steps that were allowed."""
    primes: bytes | None = None
    """In a table of primes, each of them in eight bytes, the lowest first."""

    @property
    def last(self) -> int:
        """The last target."""
        return self._target(len(self) - 1) if self else self.first - 1

    def _target(self, index: int) -> int:
        if self.primes is None:
            return self.first + index
        start = index * _PRIME_BYTES
        return int.from_bytes(self.primes[start : start + _PRIME_BYTES], "little")

    def _index(self, target: int) -> int | None:
        if self.primes is None:
            index = target - self.first
        else:
            index = bisect_left(range(len(self)), target, key=self._target)
        return index if 0 <= index < len(self) and self._target(index) == target else None

    def __contains__(self, target: object) -> bool:
        return isinstance(target, SupportsIndex) and self._index(operator.index(target)) is not None

    def __len__(self) -> int:
        return len(self.lengths)

    def __getitem__(self, target: SupportsIndex) -> int | None:
        index = self._index(operator.index(target))
        if index is None:
            held = "targets" if self.primes is None else "primes from"
            raise IndexError(f"the table holds the {held} {self.first} to {self.last}")
        return _known(self.lengths[index])

    def __iter__(self) -> Iterator[int | None]:
        return map(_known, self.lengths)

    def __reversed__(self) -> Iterator[int | None]:
        return map(_known, reversed(self.lengths))

    def items(self) -> Iterator[tuple[int, int | None]]:
        """Each target with its length."""
        if self.primes is None:
            return enumerate(self, self.first)
        return zip(map(self._target, range(len(self))), self, strict=True)

    def summary(self) -> dict[str, list[dict[str, int]]]:
        """What ``--summary`` prints: c(r) and d(r) as "lengths", and the "small_steps"."""
        return _native.summarize(self)

    def svg(self) -> str:
        """A picture of the lengths and the small steps against n."""
        return _native.draw_table(self)

    _repr_svg_ = svg

    def __bytes__(self) -> bytes:
        return self.lengths

    def __buffer__(self, flags: int) -> memoryview:
        return memoryview(self.lengths)

    @property
    def __array_interface__(self) -> dict[str, object]:
        return {"version": 3, "shape": (len(self),), "typestr": "|u1", "data": self.lengths}

    def __repr__(self) -> str:
        start = ", ".join(str(_known(length)) for length in self.lengths[:_SHOWN])
        more = ", ..." if len(self) > _SHOWN else ""
        return f"<Table {self.first}..{self.last}, {self.stop}: {start}{more}>"


def _known(length: int) -> int | None:
    return None if length == _UNKNOWN else length
