"""How large an input may be. Each limit lies well above real use; past one, a file is refused before it is read."""

MEGABYTE = 1_000_000

MAX_FILE_BYTES = 1_000 * MEGABYTE
MAX_ZIP_UNPACKED_BYTES = 2_000 * MEGABYTE
MAX_ZIP_MEMBERS = 20_000
MAX_ZIP_DEPTH = 3
MAX_WORKBOOK_UNPACKED_BYTES = 500 * MEGABYTE
MAX_COLUMNS = 2_000
MAX_CELL_CHARACTERS = 32_767
# Rows times columns, blanks included: a sheet is held as a full rectangle.
MAX_SHEET_CELLS = 200_000_000
MAX_WORKBOOK_SHEET_CELLS = 30_000_000
# Forms or tables, one below the other, that differ in their headings.
MAX_TABLES_PER_SHEET = 2_000


def megabytes(size: int) -> str:
    return f"{size / MEGABYTE:,.0f} MB"
