"""Functions of one patient, trip or other key, whose results the fold keeps for all of them.

The *source* is a family of topics, whose keys the function is given, or a `per_key` function, whose
values it is given. A record then costs work for the keys that it touches, and for whatever read the
groups that those are in. Any further arguments make a table of their own, so they must be few.
"""

import functools
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, Generic, TypeVar, cast

from shared_models.log.fold import Fold
from shared_models.log.tables import WHOLE, PlainValues, Ranking, Sums, Table, Values

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)
Kept = TypeVar("Kept", bound=Table)

Counted = Iterable[tuple[Hashable, K, int]]
"""Of each entry: its group, what it counts, and how many."""
Ranked = Iterable[tuple[Hashable, Any, T]]
"""Of each entry: its group, its sort key, and its value."""


class _Index(Generic[Kept]):
    shape: type[Kept]

    def __init__(self, source: "str | PerKey[Any] | None", function: Callable[..., Any]) -> None:
        self._source, self._function = source, function
        self.__doc__ = function.__doc__

    def table(self, fold: Fold, more: tuple[Hashable, ...] = ()) -> Kept:
        if (table := fold.indexes.get((self, more))) is None:
            function, source = self._function, self._source

            def work(fold: Fold, given: Any) -> Any:
                return function(fold, given, *more)

            origin = source.table(fold) if isinstance(source, PerKey) else source
            each = work if more else function
            table = fold.indexes[self, more] = fold.new_table(self.shape, each, origin)
        return cast(Kept, table)

    def _read(self, fold: Fold, part: Hashable, more: tuple[Hashable, ...]) -> Kept:
        table = self.table(fold, more)
        fold.read(table, part)
        return table


class PerKey(_Index[Values], Generic[T]):
    shape = Values

    def __call__(self, fold: Fold, *more: Hashable) -> Mapping[str, T]:
        """It changes in place, and is in no order, so nothing may keep it or depend on that."""
        return self._read(fold, WHOLE, more).values

    def get(self, fold: Fold, key: str) -> T | None:
        return self._read(fold, key, ()).values.get(key)


class Summed(_Index[Sums], Generic[K]):
    shape = Sums

    def __call__(self, fold: Fold, group: Hashable = None) -> dict[K, int]:
        """How many there are of each thing of which there are any, in no order."""
        return dict(self._read(fold, group, ()).groups.get(group, ()))


class Listed(_Index[Ranking], Generic[T]):
    shape = Ranking

    def __call__(self, fold: Fold, group: Hashable = None, *more: Hashable) -> tuple[T, ...]:
        found = self._read(fold, group, more).groups.get(group)
        return tuple(found[1]) if found else ()

    def groups(self, fold: Fold) -> list[Any]:
        """Those that have anything, in no order."""
        return list(self._read(fold, WHOLE, ()).groups)


class _Steady(_Index[PlainValues]):
    shape = PlainValues


def per_key(source: str | PerKey[Any]) -> Callable[[Callable[..., T | None]], PerKey[T]]:
    """Its values by key, leaving out None."""
    return lambda function: PerKey(source, function)


def summed(source: str | PerKey[Any]) -> Callable[[Callable[..., Counted[K]]], Summed[K]]:
    """The sums of its entries in a group. What they count must hold no event."""
    return lambda function: Summed(source, function)


def listed(source: str | PerKey[Any]) -> Callable[[Callable[..., Ranked[T]]], Listed[T]]:
    """The values of its entries in a group, by their sort keys and then by the source's keys."""
    return lambda function: Listed(source, function)


def steady(function: Callable[[Fold], T]) -> Callable[[Fold], T]:
    """As `derived`, for what many keys read: they are left alone while the result stays equal.

    It must hold no event, and equal results must be in the same order.
    """
    index = _Steady(None, lambda fold, _: function(fold))

    @functools.wraps(function)
    def read(fold: Fold) -> T:
        table = index.table(fold)
        fold.read(table, WHOLE)
        return cast(T, next(iter(table.values.values()), None))

    return read
