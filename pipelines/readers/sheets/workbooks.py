"""Reads each sheet of a workbook into a grid of what its cells show."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

import fastexcel
import polars as pl

from pipelines.readers import limits, zips
from pipelines.readers.contract import RefusedError
from pipelines.readers.sheets import ods, xls, xlsx
from pipelines.readers.sheets.grid import (
    Grid,
    check_cell_lengths,
    counting,
    trimmed,
    with_blanks_null,
    without_blank_rows,
)

ZIP_SIGNATURE = b"PK\x03\x04"
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
# A time with no date is stored as a moment of the day before the calendar starts.
_NO_DATE = r"^(?:1899-12-3[01]|1904-01-01) (\d\d:\d\d:\d\d)"


def read_workbook(content: bytes) -> tuple[str, list[Grid]]:
    """Give a workbook's format and its sheets."""
    if content.startswith(OLE_SIGNATURE):
        with _damage_refused():
            return "xls", [_grid(name, cells) for name, cells in xls.sheets(content)]
    parts = _parts(content)
    if "xl/workbook.xml" in parts:
        form, mended = "xlsx", xlsx.as_shown(parts)
    elif "content.xml" in parts and b"spreadsheet" in parts.get("mimetype", b""):
        form, mended = "ods", ods.as_shown(parts)
    else:
        raise RefusedError("it is no workbook that soilcore reads; save it as .xlsx, .ods or CSV")
    with _damage_refused():
        reader = fastexcel.read_excel(_packed(parts | mended) if mended else content)
        return form, [_grid(name, _cells(reader, name)) for name in reader.sheet_names]


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except (RefusedError, KeyboardInterrupt, SystemExit):
        raise
    # The parsers raise all sorts on a damaged file, and a panic in Rust is not an Exception.
    except BaseException as error:
        cause = str(error).partition("\n")[0][:200] or type(error).__name__
        raise RefusedError(f"the workbook is damaged or protected by a password ({cause}); save it again") from None


def _parts(content: bytes) -> dict[str, bytes]:
    with zips.opened(content, "workbook") as archive:
        size = sum(entry.file_size for entry in archive.infolist())
        if size > limits.MAX_WORKBOOK_UNPACKED_BYTES:
            raise RefusedError(
                f"the workbook unpacks to {limits.megabytes(size)}; "
                f"the limit is {limits.megabytes(limits.MAX_WORKBOOK_UNPACKED_BYTES)}. Save its sheets as CSV"
            )
        return {entry.filename: b"".join(zips.chunks(archive, entry)) for entry in archive.infolist()}


def _packed(parts: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, part in parts.items():
            if name:
                archive.writestr(name, part)
    return packed.getvalue()


def _cells(reader: fastexcel.ExcelReader, name: str) -> pl.DataFrame:
    texts = reader.load_sheet(name, header_row=None, skip_rows=0, dtypes="string").to_polars()
    if texts.is_empty():
        return texts
    # As text, fastexcel rounds to nine decimals, which would turn a clay's permeability into 0.
    numbers = reader.load_sheet(name, header_row=None, skip_rows=0, dtypes="float").to_polars()
    return pl.DataFrame([_exact(text, number) for text, number in zip(texts, numbers, strict=True)])


def _exact(text: pl.Series, number: pl.Series) -> pl.Series:
    rounded = (text.cast(pl.Float64, strict=False) - number).abs() > number.abs() * 1e-15
    if rounded.any():
        text = number.cast(pl.String).zip_with(rounded.fill_null(False), text).alias(text.name)
    return text


def _grid(name: str, cells: pl.DataFrame) -> Grid:
    if cells.is_empty():
        cells = pl.DataFrame(schema={"empty": pl.String})
    shown = pl.all().str.replace(_NO_DATE, "$1").str.replace(r"^(\d{4}-\d\d-\d\d) 00:00:00$", "$1")
    cells = with_blanks_null(trimmed(cells.select(shown.str.normalize("NFC"))))
    raw = cells.select(pl.concat_str(pl.all().fill_null(""), separator=",").str.strip_chars_end(",")).to_series()
    grid = Grid(cells, counting(cells.height) + 1, raw, sheet=name)
    check_cell_lengths(grid)
    return without_blank_rows(grid)
