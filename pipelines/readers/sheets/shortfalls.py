"""Says why a table is of no kind."""

from pipelines.readers.sheets.fit import Fit
from pipelines.readers.sheets.headings import nearest_name
from pipelines.readers.sheets.table import Heading
from schemas.declarations import Need

_MOST_LISTED = 6


def lacking(candidate: Fit, headings: tuple[Heading, ...]) -> str:
    if {"wet_mass_g", "dry_mass_g", "tare_g"} <= {name for heading in headings for name in heading.names} and not (
        candidate.names & {"wet_and_tare_g", "wet_volume_cm3", "dry_volume_cm3"}
    ):
        return (
            "it is not said whether the wet and dry masses include the tare; head them `Wet + tare` and `Dry + tare` "
            "if they do, or name them under `columns` in a layout"
        )
    needs = "; ".join(_described(need, candidate) for need in candidate.missing or [candidate.kind.answers[:3]])
    if "dry_mass_g" in needs and any("air_dry_mass_g" in heading.names for heading in headings):
        needs += ". An air-dry mass gives the dry mass only with its water content, or its tin's weighings and tare_g"
    return f"it looks like {candidate.kind.name} but lacks {needs}{_not_understood(headings, candidate)}"


def no_kind(headings: tuple[Heading, ...]) -> str:
    return f"no kind of test is recognised{_not_understood(headings, None)}"


def _described(need: Need, candidate: Fit) -> str:
    """Name what is missing from the ways to meet a need that the table has come furthest along."""
    begun = max(len(candidate.names.intersection(way)) for way in need)
    ways = [way for way in need if len(candidate.names.intersection(way)) == begun]
    return " or ".join(
        dict.fromkeys(" with ".join(name for name in way if name not in candidate.names) for way in ways)
    )


def _not_understood(headings: tuple[Heading, ...], candidate: Fit | None) -> str:
    unknown = [heading.text[:60] for heading in headings if not heading.is_known and not heading.is_label]
    among = tuple(candidate.kind.columns) if candidate else None
    listed = ", ".join(f"'{text}' (nearest: {nearest_name(text, among)})" for text in unknown[:_MOST_LISTED])
    more = f" and {len(unknown) - _MOST_LISTED} more" if len(unknown) > _MOST_LISTED else ""
    cure = ". `soilcore check` prints a layout to start from"
    return f". Not understood: {listed}{more}{cure}" if unknown else cure
