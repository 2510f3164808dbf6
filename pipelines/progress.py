"""Progress bars, drawn only on a terminal."""

import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

from rich.console import Console
from rich.progress import track

_Item = TypeVar("_Item")


class Progress:
    def __init__(self) -> None:
        # Dagster redirects the stream while a step runs, so the terminal is the process's own.
        terminal = sys.__stderr__
        self._console = Console(file=terminal) if terminal and terminal.isatty() else None

    def track(self, description: str, items: Iterable[_Item], total: int) -> Iterator[_Item]:
        if self._console is None or not total:
            return iter(items)
        return iter(track(items, description, total, console=self._console, transient=True))
