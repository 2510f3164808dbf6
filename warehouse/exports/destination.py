"""Where an export may go, and how a folder of files gets there whole."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from schemas.tables import TABLES
from schemas.tables.records import DATA_DICTIONARY
from warehouse.durable import flush
from warehouse.lab import Lab, UsageError


def _is_earlier_export(folder: Path) -> bool:
    entries = list(folder.iterdir())
    ours = all(path.is_file() and path.stem in TABLES and path.suffix in (".csv", ".parquet") for path in entries)
    # A lab's own sheets can be named like tables, but none is a data dictionary.
    return ours and (not entries or any(path.stem == DATA_DICTIONARY.name for path in entries))


def _same(one: Path, other: Path) -> bool:
    """Ask the file system too, as it may ignore case."""
    return one == other.resolve() or (one.exists() and other.exists() and one.samefile(other))


def checked_destination(lab: Lab, out: Path, *, folder: bool) -> Path:
    """Give the real path of `out`, or refuse one that would cost the user something."""
    target = out.resolve()
    log = lab.database.with_name(f"{lab.database.name}.wal")
    for kept in (lab.inbox, lab.archive, lab.dashboards, lab.private, lab.database, log, lab.settings):
        if any(_same(path, kept) for path in (target, *target.parents)):
            raise UsageError(f"An export cannot go into or over the lab's own {kept.name}. Name another place.")
    if target.exists() and not (target.is_dir() if folder else target.is_file()):
        raise UsageError(f"This format writes a {'folder' if folder else 'file'}, and {out} is not one.")
    if folder and target.exists() and not _is_earlier_export(target):
        raise UsageError(f"{out} holds other files than an earlier export. Name a new or empty folder.")
    return target


@contextmanager
def replacing_folder(folder: Path) -> Iterator[Path]:
    """Give a folder to fill, which then takes the place of `folder`: files of two exports never stand together."""
    partial, earlier = (folder.with_name(f".{state}-{uuid4().hex}") for state in ("partial", "replaced"))
    partial.mkdir(parents=True)
    try:
        yield partial
        for path in partial.iterdir():
            flush(path)
        if folder.exists():
            folder.rename(earlier)
        partial.rename(folder)
    finally:
        if earlier.exists() and not folder.exists():
            earlier.rename(folder)
        for leftover in (partial, earlier):
            shutil.rmtree(leftover, ignore_errors=True)
