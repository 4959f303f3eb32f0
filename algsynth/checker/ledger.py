"""Keeps account of the leaves of a result that were examined. It knows no kind of result.

Tests see the result only through `Ledger.root`, where to fetch a leaf is to examine it. A test that
reaches no conclusion gives its leaves back. All that is left lists itself, by path.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TypeVar, cast

from algsynth.aliases import Json
from algsynth.checker.shown import is_list, shown
from algsynth.errors import UndecidedError

T = TypeVar("T")
Path = tuple[Hashable, ...]


class Ledger:
    """A leaf is a number, a text, a truth value, a null, or an empty list or table."""

    def __init__(self, saved: Mapping[str, object]) -> None:
        self._saved = saved
        self._fetched: list[Path] = []
        # A view reads as the JSON object does. It is no dict, since dict's methods would bypass it.
        self.root = cast(Json, _Table(self, saved, ()))

    def fetch(self, value: object, path: Path) -> object:
        if isinstance(value, Mapping) and value:
            return _Table(self, value, path)
        if is_list(value) and value:
            return _List(self, value, path)
        self._fetched.append(path)
        return value

    @contextmanager
    def trial(self) -> Iterator[None]:
        """What is fetched within counts only if a conclusion is reached."""
        before = len(self._fetched)
        try:
            yield
        except (UndecidedError, RecursionError):
            del self._fetched[before:]
            raise

    def give_back(self, *path: Hashable) -> None:
        """The same for all that has been fetched below a path."""
        self._fetched[:] = [() if leaf[: len(path)] == path else leaf for leaf in self._fetched]

    def not_examined(self) -> list[str]:
        """The shortest paths that cover the rest. One without indices stands for every entry."""
        touched = {leaf[:n] for leaf in self._fetched for n in range(len(leaf) + 1)} | {()}
        keys_touched: set[str] = set()
        left: list[tuple[str, str]] = []

        def visit(value: object, path: Path, keys: str, place: str) -> None:
            if path not in touched:
                left.append((keys, place))
                return
            keys_touched.add(keys)
            if is_list(value):
                for n, child in enumerate(value):
                    visit(child, (*path, n), keys, f"{place}[{n}]")
            elif isinstance(value, Mapping):
                for key, child in value.items():
                    name = "." * bool(path) + _name(key)
                    visit(child, (*path, key), keys + name, place + name)

        visit(self._saved, (), "", "")
        return list(dict.fromkeys(place if keys in keys_touched else keys for keys, place in left))


def unrecorded(value: T) -> T:
    """The plain table or list, for a look that examines nothing."""
    return cast(T, value.plain) if isinstance(value, _Table | _List) else value


class _Table(Mapping[str, object]):
    def __init__(self, ledger: Ledger, plain: Mapping[str, object], path: Path) -> None:
        self._ledger, self.plain, self._path = ledger, plain, path

    def __getitem__(self, key: str) -> object:
        return self._ledger.fetch(self.plain[key], (*self._path, key))

    def __len__(self) -> int:
        return len(self.plain)

    def __iter__(self) -> Iterator[str]:
        return iter(self.plain)

    def __contains__(self, key: object) -> bool:
        return key in self.plain


class _List(Sequence[object]):
    def __init__(self, ledger: Ledger, plain: Sequence[object], path: Path) -> None:
        self._ledger, self.plain, self._path = ledger, plain, path

    def __getitem__(self, index: int) -> object:  # type: ignore[override]  # a slice has no path
        return self._ledger.fetch(self.plain[index], (*self._path, index))

    def __len__(self) -> int:
        return len(self.plain)


def _name(key: object) -> str:
    """Quoted, unless it cannot be taken for another path."""
    return key if isinstance(key, str) and re.fullmatch(r"\w{1,40}", key, re.ASCII) else shown(key)
