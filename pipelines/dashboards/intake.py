"""The data of the intake page: the files, and each file's rejected rows in pages."""

from collections.abc import Iterator

import polars as pl

from pipelines.dashboards.encoding import columns_json_by, data_script
from pipelines.dashboards.queries import Database
from pipelines.dashboards.site import Site

PAGE_ROWS = 2000
_MOST_FILES = 50_000
_BATCH_ROWS = 500_000
NEEDS_ATTENTION = "(status = 'partial' OR (status = 'refused' AND latest))"


def files_digest(database: Database) -> int | None:
    digest: int | None = database.frame("SELECT bit_xor(hash(files)) FROM files").item()
    return digest


def files(database: Database) -> dict[str, pl.DataFrame]:
    return {
        "files": database.frame(f"""
            SELECT file_id, source_file, status, reason, rows_read, rows_loaded, rows_rejected, rows_skipped,
                   format, recognised, received_at::DATE AS received_on
            FROM files
            ORDER BY {NEEDS_ATTENTION} DESC, run_id DESC, status <> 'refused', source_file, file_id DESC
            LIMIT {_MOST_FILES}
        """),
        "totals": database.frame(f"""
            SELECT count(*) AS files, count(*) FILTER (status = 'refused') AS refused, {PAGE_ROWS} AS page_rows,
                   coalesce(sum(rows_loaded) FILTER (status IN ('loaded', 'partial')), 0)::BIGINT AS rows_loaded,
                   coalesce(sum(rows_rejected) FILTER (status = 'partial'), 0)::BIGINT AS rows_rejected
            FROM files
        """),
    }


def write_rejected_rows(site: Site, database: Database) -> None:
    found = database.frame("""
        SELECT file_id, count(*) AS rows, any_value(sha256) || sum(hash(source_line, rejected_rows.reason)) AS version
        FROM rejected_rows JOIN files USING (file_id) GROUP BY ALL ORDER BY ALL
    """)
    stale = [not site.keep(f"rejected {file_id}", version) for file_id, _, version in found.iter_rows()]
    changed = found.filter(pl.Series(stale, dtype=pl.Boolean)).with_columns(
        batch=pl.col("rows").cum_sum() // _BATCH_ROWS
    )
    for batch in changed.partition_by("batch"):
        pages = _pages(database, batch["file_id"].to_list())
        for file_id, rows, version, _ in batch.iter_rows():
            site.write_part(f"rejected {file_id}", version, _scripts(pages, file_id, rows))


def _pages(database: Database, file_ids: list[int]) -> dict[int, str]:
    rows = database.frame(
        f"SELECT file_id, source_sheet, source_line, reason, raw FROM rejected_rows WHERE file_id IN {file_ids}"
    )
    page = pl.int_range(pl.len()).over("file_id") // PAGE_ROWS
    return columns_json_by(rows.with_columns(page=pl.col("file_id") * 2**32 + page).drop("file_id"), "page")


def _scripts(pages: dict[int, str], file_id: int, rows: int) -> Iterator[tuple[str, str]]:
    for page in range(-(-rows // PAGE_ROWS)):
        name = f"rejected-{file_id}-{page}.js"
        yield name, data_script(name, {"rows": pages.pop(file_id * 2**32 + page)})
