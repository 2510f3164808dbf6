"""Reads the sheets that people and instruments save.

bytes → `opening` → grids → `survey` → tables → `parts` → `kinds` → `blocks`, with `reader` keeping the accounts.
"""

from pipelines.readers.sheets.reader import read_sheets
from pipelines.readers.sheets.suggestion import suggest_layout

__all__ = ["read_sheets", "suggest_layout"]
