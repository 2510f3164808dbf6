"""Progress bars, drawn only on a terminal."""

import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

_Item = TypeVar("_Item")


class Progress:
    def track(self, description: str, items: Iterable[_Item], total: int) -> Iterator[_Item]:
        # Dagster may redirect the stream while a step runs, so the terminal is the process's own.
        terminal = sys.__stderr__
        if not (total and terminal and terminal.isatty()):
            return iter(items)
        from rich.console import Console
        from rich.progress import track

        return iter(track(items, description, total, console=Console(file=terminal), transient=True))
