"""Slow answers, written down as they come, so that an interrupted calculation need not find them again."""

import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from threading import Lock
from typing import Any

from .version import VERSION

_current: ContextVar["Journal | None"] = ContextVar("journal", default=None)


class Journal:
    """Without a path, or where that cannot be written, nothing is kept."""

    def __init__(self, path: Path | None = None) -> None:
        self.path, self._lock = path, Lock()
        self.answers = {entry["key"]: entry["answer"] for entry in entries(path) if {"key", "answer"} <= entry.keys()}

    def answer(self, question: object, work: Callable[[], Any]) -> Any:
        """The `question` must hold all that the answer depends on, and the answer be fit for JSON."""
        if not self.path:
            return work()
        if (key := fingerprint(VERSION, question)) not in self.answers:
            self.answers[key] = work()
            with self._lock, suppress(OSError):
                append(self.path, {"key": key, "answer": self.answers[key]})
        return self.answers[key]


def fingerprint(*things: object) -> str:
    """Of things whose `repr` says all about them."""
    return hashlib.sha256(ascii(things).encode()).hexdigest()


def current_journal() -> Journal:
    return _current.get() or Journal()


@contextmanager
def journalled(path: Path) -> Iterator[None]:
    """The file stays only if the block is interrupted, or the process killed."""
    token, interrupted = _current.set(Journal(path)), False
    try:
        yield
    except KeyboardInterrupt:
        interrupted = True
        raise
    finally:
        _current.reset(token)
        if not interrupted:
            with suppress(OSError):
                path.unlink()


def entries(path: Path | None) -> Iterator[dict[str, Any]]:
    """Those that are whole."""
    with suppress(OSError):
        for line in path.read_bytes().splitlines() if path else ():
            with suppress(ValueError):  # a line that was cut short
                if isinstance(entry := json.loads(line), dict):
                    yield entry


def append(path: Path, entry: dict[str, Any]) -> None:
    with path.open("a", encoding="utf-8") as file:
        file.write("\n" + json.dumps(entry))  # the line end first, in case the last line was cut short
