"""Copies what is new in the inbox into the archive, and checks the archive against its hashes."""

import os
import stat
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from pipelines.progress import Progress
from pipelines.readers import limits, zips
from pipelines.readers.contract import RefusedError
from warehouse.archive import Archive, sha256_of
from warehouse.durable import read_memo, stamp, write_memo
from warehouse.lab import Lab
from warehouse.ledger import Content

_THREADS = 4


@dataclass
class Intake:
    arrivals: list[Content] = field(default_factory=list)
    # By path, why a file could not be archived this time.
    turned_away: dict[str, str] = field(default_factory=dict)


def _label(path: str) -> str:
    """Make a name that is not valid Unicode storable."""
    return os.fsencode(path).decode("utf-8", "backslashreplace")


def _walk(
    folder: str, prefix: str, intake: Intake, above: frozenset[str]
) -> Iterator[tuple[str, Path, os.stat_result]]:
    real = os.path.realpath(folder)
    try:
        entries = [] if real in above else sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError as error:
        intake.turned_away[prefix or "."] = f"the folder cannot be opened ({error.strerror})"
        return
    for entry in entries:
        if zips.is_ignored(entry.name):
            continue
        path = prefix + _label(entry.name)
        try:
            status = entry.stat()
        except OSError as error:
            intake.turned_away[path] = f"it cannot be opened ({error.strerror})"
            continue
        if stat.S_ISDIR(status.st_mode):
            yield from _walk(entry.path, f"{path}/", intake, above | {real})
        else:
            yield path, Path(entry.path), status


def read_whole(file: Path, status: os.stat_result) -> bytes:
    """Read a file that is still as it was when `status` was taken."""
    if not stat.S_ISREG(status.st_mode):
        raise RefusedError("it is not a regular file")
    if status.st_size > limits.MAX_FILE_BYTES:
        raise RefusedError(
            f"it is {limits.megabytes(status.st_size)}; the limit is {limits.megabytes(limits.MAX_FILE_BYTES)}"
        )
    try:
        with file.open("rb") as opened:
            content = opened.read(status.st_size + 1)
        after = file.stat()
    except OSError as error:
        raise RefusedError(f"it cannot be opened ({error.strerror}); the next run tries again") from None
    if (len(content), after.st_size, after.st_mtime_ns) != (status.st_size, status.st_size, status.st_mtime_ns):
        raise RefusedError("it is still being written; the next run reads it")
    return content


def _archived(archive: Archive, path: str, content: bytes, modified_ns: int) -> list[Content]:
    """Store a file and, if it is a zip, each of its members as a file of its own."""
    own = (path, archive.store(content), len(content), modified_ns)
    if not path.lower().endswith(".zip"):
        return [Content(*own)]
    try:
        inside = [
            Content(f"{path}/{name}", archive.store(member), len(member), modified_ns)
            for name, member in zips.members(content)
        ]
    except RefusedError as error:
        return [Content(*own, refusal=str(error))]
    return [Content(*own, members=len(inside)), *inside]


def _wait_until_settled(statuses: list[os.stat_result], seconds: float) -> None:
    # A time in the future is a wrong clock, and would make every run wait.
    ages = [time.time() - status.st_mtime for status in statuses]
    time.sleep(max([0, *(seconds - age for age in ages if age > -seconds)]))


def take_in(lab: Lab, archive: Archive, product: str, settle_seconds: float, progress: Progress) -> Intake:
    """Archive each file that differs from the last version at its path. The caller records the arrivals."""
    intake, latest = Intake(), archive.ledger.latest()
    memo = read_memo(lab.cache / "inbox")
    known = memo.get("files", {}) if memo.get("product") == product else {}
    seen, changed = {}, []
    for path, file, status in _walk(str(lab.inbox), "", intake, frozenset([os.path.realpath(lab.folder)])):
        mark = [status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino]
        if path in latest and known.get(path) == [*mark, latest[path].content.sha256]:
            seen[path] = known[path]
        else:
            changed.append((path, file, status, mark))
    _wait_until_settled([status for _, _, status, _ in changed], settle_seconds)

    def take(path: str, file: Path, status: os.stat_result, mark: list[int]) -> list[Content]:
        try:
            contents = _archived(archive, path, read_whole(file, status), status.st_mtime_ns)
        except RefusedError as error:
            intake.turned_away[path] = str(error)
            return []
        seen[path] = [*mark, contents[0].sha256]
        return contents

    with ThreadPoolExecutor(_THREADS) as pool:
        for contents in progress.track("Archiving", pool.map(lambda found: take(*found), changed), len(changed)):
            for content in contents:
                last = latest[content.path].content if content.path in latest else None
                if last is None or (last.sha256, last.members) != (content.sha256, content.members):
                    intake.arrivals.append(content)
    write_memo(lab.cache / "inbox", {"product": product, "files": seen})
    return intake


def damaged_objects(lab: Lab, archive: Archive) -> set[str]:
    """Give the hashes whose archived copy is missing or changed, after mending those that the inbox still holds."""
    verified = read_memo(lab.cache / "objects")
    sound, damaged = {}, set()
    for delivery in reversed(archive.ledger.deliveries):
        content = delivery.content
        if content.sha256 in sound:
            continue
        mark = stamp(archive.path_of(content.sha256))
        if mark is None or (mark != verified.get(content.sha256) and archive.load(content.sha256) is None):
            if not _mend(lab, archive, content):
                damaged.add(content.sha256)
                continue
            mark = stamp(archive.path_of(content.sha256))
        sound[content.sha256] = mark
    if sound != verified:
        write_memo(lab.cache / "objects", sound)
    return damaged - set(sound)


def _mend(lab: Lab, archive: Archive, content: Content) -> bool:
    zip_end = content.path.lower().find(".zip/")
    outer = content.path if zip_end < 0 else content.path[: zip_end + 4]
    try:
        original = read_whole(lab.inbox / outer, (lab.inbox / outer).stat())
    except (OSError, RefusedError):
        return False
    if zip_end >= 0 or sha256_of(original) == content.sha256:
        _archived(archive, outer, original, 0)
    return archive.load(content.sha256) is not None
