"""The results that are collections."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from typing import SupportsIndex

from . import _native

_UNKNOWN = 255
_SHOWN = 10


class Frontier(list[_native.Solution]):
    """A list with one Solution for each depth limit, which is its ``max_depth``."""

    def svg(self) -> str:
        """A picture of cost against depth."""
        return _native.draw_frontier(self)

    _repr_svg_ = svg


@dataclass(frozen=True, repr=False)
class Table:
    """The lengths of shortest chains for consecutive targets; ``table[n]`` is l(n).

    A length is None if the time limit came first. Iterating gives the lengths in order, and
    ``numpy.asarray(table)`` shares their bytes, with 255 for None.
    """

    first: int
    """The first target."""
    lengths: bytes
    """One byte for each target."""
    stop: str
    """Is "proved" if every length is known, and otherwise says why not."""
    ops: str
    """The steps that were allowed."""

    @property
    def last(self) -> int:
        """The last target."""
        return self.first + len(self) - 1

    def __len__(self) -> int:
        return len(self.lengths)

    def __getitem__(self, target: SupportsIndex) -> int | None:
        n = operator.index(target)
        if not self.first <= n <= self.last:
            raise IndexError(f"the table holds the targets {self.first} to {self.last}")
        return _known(self.lengths[n - self.first])

    def __iter__(self) -> Iterator[int | None]:
        return map(_known, self.lengths)

    def __reversed__(self) -> Iterator[int | None]:
        return map(_known, reversed(self.lengths))

    def items(self) -> Iterator[tuple[int, int | None]]:
        """Each target with its length."""
        return enumerate(self, self.first)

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
