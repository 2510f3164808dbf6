"""Writes that a kill or a power cut leaves either whole or not begun, and memos that may be lost."""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from uuid import uuid4

_PARTIAL = ".partial-"


def flush(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


@contextmanager
def replacing(path: Path, *, durable: bool = True) -> Iterator[Path]:
    """Give a path to write, which then takes the place of `path` at once."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"{_PARTIAL}{uuid4().hex}")
    try:
        yield partial
        if durable:
            flush(partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_whole(path: Path, content: bytes | str, *, durable: bool = True) -> None:
    with replacing(path, durable=durable) as partial:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)


def sweep_partials(folder: Path) -> None:
    """Remove what a killed run left half written."""
    for partial in folder.rglob(f"{_PARTIAL}*"):
        partial.unlink(missing_ok=True)


def stamp(path: Path) -> list[int] | None:
    """Give what changes whenever the file does; None if there is no file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns]


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()[:24]


def write_memo(path: Path, value: object) -> None:
    body = json.dumps(value).encode()
    write_whole(path, hashlib.sha256(body).hexdigest().encode() + body, durable=False)


def read_memo(path: Path) -> dict[str, Any]:
    """Read what `write_memo` wrote. A missing or damaged memo is an empty one."""
    try:
        content = path.read_bytes()
    except OSError:
        return {}
    body = content[64:]
    return json.loads(body) if hashlib.sha256(body).hexdigest().encode() == content[:64] else {}
