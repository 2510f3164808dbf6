"""The ledger and the read records as one frame of file versions."""

from collections.abc import Mapping

import polars as pl

from warehouse.cache import FileRecord
from warehouse.ledger import Ledger

_MOMENT = pl.Datetime("us")
COUNTS = ("rows_read", "rows_loaded", "rows_rejected", "rows_skipped")
_OF_RECORD = ("format", "recognised", "refusal", "context", "issued_on", *COUNTS)


def file_versions(ledger: Ledger, records: Mapping[int, FileRecord]) -> pl.DataFrame:
    """Give a row for each delivery. A greater `rank` is a later version; equal `content` marks copies."""
    withdrawals = {file_id: one for one in reversed(ledger.withdrawals) for file_id in one.file_ids}
    rows = [
        (
            *(one.file_id, one.entry, one.run_id, one.at),
            *(one.content.path, one.content.sha256, one.content.size, one.content.modified_ns),
            *((gone.at, gone.last_file_id) if (gone := withdrawals.get(one.file_id)) else (None, None)),
            *(getattr(records[one.file_id], name) for name in _OF_RECORD),
        )
        for one in ledger.deliveries
    ]
    schema = {
        **{"file_id": pl.UInt32, "entry": pl.UInt32, "run_id": pl.Int64, "received_at": _MOMENT},
        **{"source_file": pl.String, "sha256": pl.String, "size_bytes": pl.Int64, "modified_ns": pl.Int64},
        **{"withdrawn_at": _MOMENT, "withdrawn_through": pl.UInt32},
        **{name: pl.Int64 if name in COUNTS else pl.String for name in _OF_RECORD},
    }
    return (
        pl.DataFrame(rows, schema=schema, orient="row")  # type: ignore[arg-type]
        .sort("entry", "issued_on", "modified_ns", "source_file")
        .with_row_index("rank")
        .with_columns(
            content=pl.col("rank").min().over("sha256", "context"),
            same_bytes=pl.col("rank").min().over("sha256"),
            overwrites=~pl.col("source_file").is_first_distinct(),
            latest=pl.col("source_file").is_last_distinct(),
            modified_at=(pl.col("modified_ns") // 1000).cast(_MOMENT),
        )
    )
