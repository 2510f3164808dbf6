"""The files inside a zip, unpacked in memory and within bounds."""

import io
import lzma
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from pipelines.readers import limits
from pipelines.readers.contract import RefusedError

_IGNORED_NAMES = {"__macosx", "thumbs.db", "ehthumbs.db", "desktop.ini", "$recycle.bin", "system volume information"}
_IGNORED_ENDINGS = ("~", ".lock", ".lck", ".tmp", ".swp", ".part", ".partial", ".crdownload", ":zone.identifier")
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error, EOFError, OSError, ValueError, OverflowError)
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
_CHUNK_BYTES = 1 << 20


def is_ignored(relative_path: str) -> bool:
    """Tell hidden files, lock files, unfinished downloads and the litter of file managers."""
    parts = [part for part in re.split(r"[/\\]", relative_path.casefold()) if part not in ("", ".", "..")]
    return any(part.startswith((".", "~$")) or part in _IGNORED_NAMES for part in parts) or (
        relative_path.casefold().endswith(_IGNORED_ENDINGS)
    )


def members(content: bytes) -> Iterator[tuple[str, bytes]]:
    """Give each file of a zip with a safe relative name; a zip inside it becomes a folder.

    The whole zip is checked first, so a refusal comes before any member.
    """
    found = _listed(content, "", 1, _Allowance())
    if not found:
        raise RefusedError("the zip holds no files")
    return _unpacked(found)


@contextmanager
def opened(content: bytes, what: str = "zip") -> Iterator[zipfile.ZipFile]:
    """Open a zip, turning any damage met inside the block into a refusal."""
    try:
        yield zipfile.ZipFile(io.BytesIO(content))
    except NotImplementedError as error:
        raise RefusedError(f"the {what} is packed in a way that cannot be read ({error}); save it again") from None
    except _DAMAGE as error:
        raise RefusedError(f"the {what} is damaged or cut short ({error}); copy it again") from None


def chunks(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> Iterator[bytes]:
    """Unpack piece by piece, so that an entry which understates its size cannot fill the memory."""
    if entry.flag_bits & _ENCRYPTED:
        raise RefusedError("it is protected by a password; save it without one")
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # The other methods give no control over how much one read unpacks.
        raise NotImplementedError("only the usual method, Deflate, is supported")
    with archive.open(entry) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            yield chunk


@dataclass
class _Allowance:
    size: int = 0
    count: int = 0

    def spend(self, name: str, size: int) -> None:
        self.size += size
        self.count += 1
        if size > limits.MAX_FILE_BYTES:
            raise RefusedError(
                f"{name} unpacks to {limits.megabytes(size)}; the limit is {limits.megabytes(limits.MAX_FILE_BYTES)}"
            )
        if self.size > limits.MAX_ZIP_UNPACKED_BYTES:
            raise RefusedError(
                f"the zip unpacks to more than the limit of {limits.megabytes(limits.MAX_ZIP_UNPACKED_BYTES)}; split it"
            )
        if self.count > limits.MAX_ZIP_MEMBERS:
            raise RefusedError(f"the zip holds more than the limit of {limits.MAX_ZIP_MEMBERS:,} files; split it")


_Member = tuple[str, zipfile.ZipFile, zipfile.ZipInfo]


def _listed(content: bytes, folder: str, depth: int, allowance: _Allowance) -> list[_Member]:
    if depth > limits.MAX_ZIP_DEPTH:
        raise RefusedError(f"zips are nested deeper than the limit of {limits.MAX_ZIP_DEPTH}; unpack it first")
    found: list[_Member] = []
    with opened(content) as archive:
        named = [(_safe_name(entry), entry) for entry in archive.infolist() if not entry.filename.endswith(("/", "\\"))]
        named = [(folder + name, entry) for name, entry in named if name and not is_ignored(name)]
        for name, entry in named:
            allowance.spend(name, entry.file_size)
        for name, entry in named:
            if name.casefold().endswith(".zip"):
                found += _listed(b"".join(chunks(archive, entry)), f"{name}/", depth + 1, allowance)
            else:
                for _ in chunks(archive, entry):
                    pass  # Reading to the end verifies the checksum.
                found.append((name, archive, entry))
    return found


def _unpacked(found: list[_Member]) -> Iterator[tuple[str, bytes]]:
    taken: set[str] = set()
    for name, archive, entry in found:
        unique, copy = name, 1
        while unique in taken:
            copy += 1
            unique = re.sub(r"(\.[^./]*)?$", rf" ({copy})\1", name, count=1)
        taken.add(unique)
        yield unique, b"".join(chunks(archive, entry))


def _safe_name(entry: zipfile.ZipInfo) -> str:
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAME:
        # macOS and Linux write UTF-8 names without saying so.
        try:
            name = name.encode("cp437").decode("utf-8")
        except UnicodeError:
            name = entry.filename
    name = re.sub(r"^[A-Za-z]:|[\x00-\x1f]", "", name)
    return "/".join(part for part in re.split(r"[/\\]", name) if part.strip(". "))
