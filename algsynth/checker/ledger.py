"""Keeps account of the leaves of a result that were examined. It knows no kind of result.

Tests see the result only through `Ledger.root`, where to fetch a leaf is to examine it. A test that
reaches no conclusion gives its leaves back. All that is left lists itself, by path.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from algsynth.checker.shown import is_list, shown
from algsynth.errors import UndecidedError

Path = tuple[Hashable, ...]


class Ledger:
    """A leaf is a number, a text, a truth value, a null, or an empty list or table."""

    def __init__(self, saved: Mapping[str, Any]) -> None:
        self._saved = saved
        self._fetched: list[Path] = []
        self.root: Mapping[str, Any] = _Table(self, saved, ())

    def fetch(self, value: Any, path: Path) -> Any:
        if not _children(value):
            self._fetched.append(path)
            return value
        return (_List if is_list(value) else _Table)(self, value, path)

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

        def visit(value: Any, path: Path, keys: str, place: str) -> None:
            if path not in touched:
                left.append((keys, place))
                return
            keys_touched.add(keys)
            for key in _children(value):
                if is_list(value):
                    visit(value[key], (*path, key), keys, f"{place}[{key}]")
                else:
                    name = "." * bool(path) + _name(key)
                    visit(value[key], (*path, key), keys + name, place + name)

        visit(self._saved, (), "", "")
        return list(dict.fromkeys(place if keys in keys_touched else keys for keys, place in left))


def unrecorded(value: Any) -> Any:
    """The plain table or list, for a look that examines nothing."""
    return value.plain if isinstance(value, _View) else value


class _View:
    def __init__(self, ledger: Ledger, plain: Any, path: Path) -> None:
        self._ledger, self.plain, self._path = ledger, plain, path

    def __getitem__(self, key: Any) -> Any:
        return self._ledger.fetch(self.plain[key], (*self._path, key))

    def __len__(self) -> int:
        return len(self.plain)


class _Table(_View, Mapping[str, Any]):
    def __iter__(self) -> Iterator[str]:
        yield from self.plain

    def __contains__(self, key: object) -> bool:
        return key in self.plain


class _List(_View, Sequence[Any]):
    def __iter__(self) -> Iterator[Any]:
        return (self[n] for n in range(len(self)))


def _children(value: Any) -> Any:
    return value if isinstance(value, Mapping) else range(len(value)) if is_list(value) else ()


def _name(key: object) -> str:
    """Quoted, unless it cannot be taken for another path."""
    return key if isinstance(key, str) and re.fullmatch(r"\w{1,40}", key, re.ASCII) else shown(key)
