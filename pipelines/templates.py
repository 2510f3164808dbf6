"""Blank sheets to fill in, one for each kind of record."""

from pathlib import Path

from schemas.declarations import IDENTITY, Kind
from schemas.kinds import KINDS

_LEADING = ("project", "location", "sample", "depth_m", "test_no", "tested_on")


def template_columns(kind: Kind) -> list[str]:
    """List a template's headings: who the sample is, what was measured, then who measured it."""
    own = [column.name for column in kind.own_columns if not column.name.startswith("ags_")]
    if not kind.has_sample:
        return own
    if kind.name == "samples":
        return [*_LEADING[:4], *own, "remarks"]
    return [*_LEADING, *own, *(column.name for column in IDENTITY if column.name not in _LEADING)]


def write_templates(folder: Path) -> None:
    """Write one CSV per kind, named after it. Sheets that are already there are left as they are."""
    folder.mkdir(parents=True, exist_ok=True)
    for kind in KINDS.values():
        path = folder / f"{kind.name.replace('_', '-')}.csv"
        if not path.exists():
            # The byte-order mark makes Excel keep the file in UTF-8.
            path.write_text(",".join(template_columns(kind)) + "\n", encoding="utf-8-sig")
