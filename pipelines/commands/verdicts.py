"""Prints what `soilcore check` found in a file."""

from typing import Any

from pipelines.results.files import COUNTS
from pipelines.terminal import say

RESULTS_LISTED = 5
_LISTED, _NUMBERS_SHOWN = 20, 5

Checked = dict[str, Any]


def _result_line(row: dict[str, Any]) -> str:
    numbers = [f"{name} {value:.4g}" for name, value in row.items() if isinstance(value, float)]
    words = [value for name, value in row.items() if name in ("verdict", "effort") and value]
    return f"{row['sample']}: {', '.join([*numbers[:_NUMBERS_SHOWN], *words]) or 'no result'}"


def print_verdict(checked: Checked) -> None:
    if checked["status"] == "refused":
        say(f"{checked['source_file']}: refused: {checked['reason']}")
    else:
        counts = ", ".join(f"{checked[name]:,} {name.removeprefix('rows_')}" for name in COUNTS)
        say(f"{checked['source_file']} ({checked['format']}): rows: {counts}")
    for line in checked.get("recognised", []):
        say(f"  {line}")
    for table, rows in checked.get("results", {}).items():
        say(f"  Results in {table}:")
        for row in rows[:RESULTS_LISTED]:
            say(f"    line {row['source_line']}: {_result_line(row)}")
        if len(rows) > RESULTS_LISTED:
            say("    and more; --json lists them all")
    listed = {
        "Rejected": [(row["source_line"], row["reason"]) for row in checked.get("rejected_rows", [])],
        "Findings": [
            (row["source_line"], ": ".join(filter(None, (row["sample"], row["rule"], row["message"]))))
            for row in checked.get("findings", [])
        ],
    }
    for title, items in listed.items():
        for number, (line, text) in enumerate(items[:_LISTED]):
            say(f"  {title}:\n" * (number == 0) + f"    {f'line {line}: ' if line else ''}{text}")
        if len(items) > _LISTED:
            say(f"    and {len(items) - _LISTED:,} more; --json lists them all")
    if checked.get("layout"):
        say(
            f"\nIf this is not as you meant it, start from this layout in soilcore.toml:\n\n{checked['layout'].strip()}"
        )
    say()
