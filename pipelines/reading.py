"""Decides which archived files must be read, reads them in batches on threads, and caches the readings."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatchcase
from functools import cache

from pipelines.progress import Progress
from pipelines.readers.contract import Source
from pipelines.readers.layouts import layouts_for, sibling_patterns
from pipelines.settings import Settings
from warehouse.archive import Archive
from warehouse.cache import FileRecord, ReadCache
from warehouse.durable import digest
from warehouse.ledger import Delivery, Ledger

BATCH_BYTES = 12_000_000
THREADS = 2


def _siblings(ledger: Ledger, settings: Settings) -> dict[int, list[Delivery]]:
    """List, newest first, the lookup files that had arrived before each file was itself overwritten."""
    withdrawn = {file_id for withdrawal in ledger.withdrawals for file_id in withdrawal.file_ids}

    @cache
    def matching(patterns: tuple[str, ...]) -> list[Delivery]:
        return [
            one
            for one in reversed(ledger.deliveries)
            if one.file_id not in withdrawn and any(fnmatchcase(one.content.path, pattern) for pattern in patterns)
        ]

    found, overwritten_in = {}, dict[str, int]()
    for delivery in reversed(ledger.deliveries if settings.layout else []):
        path = delivery.content.path
        if patterns := tuple(sibling_patterns(path, settings.layout)):
            before = overwritten_in.get(path, ledger.entries + 1)
            found[delivery.file_id] = [
                one for one in matching(patterns) if one.entry < before and one.content.path != path
            ]
        overwritten_in[path] = delivery.entry
    return found


def _batches(deliveries: Sequence[Delivery]) -> Iterator[list[Delivery]]:
    """Keep a folder's files together, so that a project's readings lie in few batches."""
    batch: list[Delivery] = []
    size = 0
    for delivery in sorted(deliveries, key=lambda one: one.content.path):
        if batch and size + delivery.content.size > BATCH_BYTES:
            yield batch
            batch, size = [], 0
        batch.append(delivery)
        size += delivery.content.size
    if batch:
        yield batch


def _unread(delivery: Delivery, damaged: set[str]) -> FileRecord | None:
    """Give the record of a file that no reader is given."""
    content = delivery.content
    if content.members is not None:
        return FileRecord(delivery.file_id, "zip", recognised=f"{content.members} files, each listed by itself")
    if content.refusal or content.sha256 in damaged:
        lost = "its archived copy is missing or no longer matches its hash; restore archive/objects from a backup"
        return FileRecord(delivery.file_id, refusal=content.refusal or lost)
    return None


def read_archive(
    archive: Archive, cached: ReadCache, settings: Settings, product: str, damaged: set[str], progress: Progress
) -> dict[int, FileRecord]:
    """Give every delivery's record, reading those that the cache lacks."""
    deliveries, siblings = archive.ledger.deliveries, _siblings(archive.ledger, settings)
    common = digest(product, settings.reading.model_dump())
    keys = {
        one.file_id: digest(
            *(common, one.file_id, one.content.path, one.content.sha256),
            [layout.model_dump(exclude_unset=True) for layout in layouts_for(one.content.path, settings.layout)],
            [(sibling.file_id, sibling.content.sha256 in damaged) for sibling in siblings.get(one.file_id, [])],
        )
        for one in deliveries
    }
    held = cached.find(keys.values())
    records = {
        one.file_id: record for one in deliveries if (record := held.get(keys[one.file_id]) or _unread(one, damaged))
    }
    batches = list(_batches([one for one in deliveries if one.file_id not in records]))
    if not batches:
        return records

    # pandera takes over a second to import, which a night with nothing new is spared.
    from pipelines.ingestion import ingest

    def read(batch: list[Delivery]) -> None:
        @cache
        def source(one: Delivery) -> Source:
            return Source(one.content.path, archive.load(one.content.sha256) or b"")

        sources = {
            one.file_id: Source(one.content.path, source(one).content, [*map(source, siblings.get(one.file_id, []))])
            for one in batch
        }
        for ingested in ingest(sources, settings):
            for record in ingested.records.values():
                record.key = keys[record.file_id]
            cached.store(list(ingested.records.values()), ingested.frames)
            records.update(ingested.records)

    with ThreadPoolExecutor(THREADS) as pool:
        for _ in progress.track("Reading", pool.map(read, batches), len(batches)):
            pass
    return dict(sorted(records.items()))
