"""Tells which kinds of record a table holds: by its columns, and where they leave it open, by what it is called."""

from dataclasses import dataclass
from functools import lru_cache

from pipelines.readers.sheets.fit import IDENTITY_NAMES, Fit, fit
from pipelines.readers.sheets.headings import EXACT, LOOSE, nearest_name
from pipelines.readers.sheets.table import Heading, UnreadableError
from pipelines.readers.sheets.words import words_of
from pipelines.readers.sheets.working import READABLE
from schemas.declarations import Need
from schemas.kinds import KINDS

_WATER = {"water_content_pct", "wet_and_tare_g", "dry_and_tare_g"}
_LIMITS = {"liquid_limit_pct", "plastic_limit_pct", "plasticity_index_pct"}
# With one of these beside them, weighings in tins are part of another test, even if that test lacks a column.
_TELLING = {
    *("blows", "penetration_mm", "effort", "mold_g", "mold_and_soil_g", "mold_volume_cm3", "cone_sand_g"),
    *("jar_before_g", "jar_after_g", "sand_density_g_cm3", "volume_before_cm3", "volume_after_cm3"),
    *("flask_water_g", "flask_water_soil_g", "wet_volume_cm3", "dry_volume_cm3", "wet_and_tare_g", "dry_and_tare_g"),
}
_USUAL_FIRST = ("water_content", "sieve", "compaction", "density", "nuclear_gauge", "reported_field_density")
_NOT_BY_READINGS = ("index", "samples")
_NOT_BY_ANSWERS = ("laser", "liquid_limit", "plastic_limit", *_NOT_BY_READINGS)


@dataclass(frozen=True)
class Signs:
    """What is known of a table besides its headings."""

    blank: frozenset[int]
    # The kinds that its titles, sheet, file and folder name, nearest first.
    named: tuple[frozenset[str], ...] = ()
    # Only the folder names them, which may break a tie but no more.
    named_by_folder: frozenset[str] = frozenset()
    several_rows_per_sample: bool = False
    # The kind that a layout, a `test` column or the table's shape lays down.
    given: str | None = None

    def nearness(self, kind: str) -> int:
        levels = (*self.named, self.named_by_folder)
        return next((len(levels) - place for place, kinds in enumerate(levels) if kind in kinds), 0)


@lru_cache(maxsize=1024)
def kinds_in(headings: tuple[Heading, ...], signs: Signs) -> tuple[Fit, ...]:
    """Give the fit of each kind in the table, the main one first. No reading is given to two kinds."""
    fits = {name: fit(name, headings, signs.blank) for name in KINDS}
    if signs.given:
        main = fits[signs.given]
        if not (main.has_readings or main.has_answers):
            raise UnreadableError(_lacks(main, headings))
        chosen = [main]
    else:
        chosen = _by_readings(fits, headings, signs)
        _check_not_part_of_another_test(chosen, fits, headings, signs)
    chosen += _beside(chosen, headings, signs)
    if not chosen:
        raise UnreadableError(_why_no_kind(fits, headings, signs))
    return tuple(chosen)


def _by_readings(fits: dict[str, Fit], headings: tuple[Heading, ...], signs: Signs) -> list[Fit]:
    def merit(candidate: Fit) -> tuple[int, ...]:
        name = candidate.kind.name
        usual = -_USUAL_FIRST.index(name) if name in _USUAL_FIRST else -len(_USUAL_FIRST)
        explained = len(candidate.places - signs.blank)
        return explained, len(candidate.places), signs.nearness(name), candidate.sureness, usual

    chosen: list[Fit] = []
    used: set[int] = set()
    candidates = [candidate for candidate in fits.values() if _is_possible(candidate, headings, signs)]
    for candidate in sorted(candidates, key=merit, reverse=True):
        needed = {name for need in (*candidate.kind.needs, candidate.kind.answers) for way in need for name in way}
        own = {name for name, (place, _) in candidate.columns.items() if place not in used | signs.blank} & needed
        if not chosen or _stands_alone(candidate, own, chosen):
            chosen.append(candidate)
            used |= candidate.places
    return chosen


def _stands_alone(candidate: Fit, own: set[str], chosen: list[Fit]) -> bool:
    """Tell a second test on the sheet from another way to read the columns of the first."""
    if candidate.has_readings:
        rereads = any(candidate.kind.name == "water_content" or _both_weigh(candidate, other) for other in chosen)
        return bool(own - _WATER - {"tin", "tare_g"} if rereads and candidate.places & chosen[0].places else own) and (
            not any(_both_weigh(candidate, other) for other in chosen)
        )
    return any(own.issuperset(way) for way in candidate.kind.answers) and not any(
        _both_weigh(candidate, c) for c in chosen if c.has_readings and "max_dry_density_g_cm3" not in own
    )


def _both_weigh(first: Fit, second: Fit) -> bool:
    return all(any(name.endswith("density_g_cm3") for name in one.kind.columns) for one in (first, second))


def _is_possible(candidate: Fit, headings: tuple[Heading, ...], signs: Signs) -> bool:
    name = candidate.kind.name
    named = signs.nearness(name) > 0
    if name in _NOT_BY_READINGS:
        return False
    if not candidate.has_readings:
        if name in ("liquid_limit", "plastic_limit"):
            return named and candidate.has_answers and not any(heading.names & _LIMITS for heading in headings)
        return name not in _NOT_BY_ANSWERS and candidate.has_answers
    is_summary = any(heading.names & _LIMITS and not heading.is_label for heading in headings)
    if name == "compaction" and not candidate.names & {"effort", "mold_volume_cm3"}:
        # A water content and a density, once per sample, are not a Proctor curve.
        return named or signs.several_rows_per_sample
    if name == "liquid_limit" and "blows" in candidate.columns and not signs.several_rows_per_sample:
        # On a summary of boreholes, the blows are the standard penetration test's.
        place, meaning = candidate.columns["blows"]
        doubtful = is_summary or words_of(headings[place].text) == {"n"}
        return (
            named or not doubtful or "wet_and_tare_g" in candidate.columns or (meaning.rank <= EXACT and not is_summary)
        )
    if name == "plastic_limit":
        is_finished = is_summary and not signs.several_rows_per_sample and "wet_and_tare_g" not in candidate.columns
        return not is_finished and (named or ("non_plastic" in candidate.columns and not _has_other_results(headings)))
    if name == "water_content" and set(candidate.columns) - IDENTITY_NAMES == {"water_content_pct"}:
        # Beside other finished results it is one of them.
        return not _has_other_results(headings) or (signs.several_rows_per_sample and named)
    return True


def _has_other_results(headings: tuple[Heading, ...]) -> bool:
    results = set(KINDS["index"].columns) - IDENTITY_NAMES - {"water_content_pct", "non_plastic"}
    return any(heading.names & results and not heading.is_label for heading in headings)


def _check_not_part_of_another_test(
    chosen: list[Fit], fits: dict[str, Fit], headings: tuple[Heading, ...], signs: Signs
) -> None:
    """A Proctor sheet that lacks a column must not pass for a list of natural water contents."""
    main = chosen[0].kind.name if chosen else "index"
    if main not in ("water_content", "tins", "index", "plastic_limit"):
        return
    explained = frozenset().union(*(candidate.places for candidate in chosen), fits["index"].places) | signs.blank
    has_water = any(heading.names & _WATER for place, heading in enumerate(headings) if place not in signs.blank)
    called = next((kinds for kinds in signs.named if kinds), frozenset())
    is_summary = main == "index" and not signs.several_rows_per_sample
    for candidate in sorted(
        fits.values(), key=lambda f: (signs.nearness(f.kind.name), len(f.places), -len(f.missing)), reverse=True
    ):
        if not candidate.missing or not (has_water or main == "tins") or is_summary:
            continue
        telling = any(
            name in _TELLING and place not in explained and meaning.rank < LOOSE
            for name, (place, meaning) in candidate.columns.items()
        )
        air_dry = any("air_dry_mass_g" in heading.names for heading in headings)
        telling |= air_dry and "air_dry_mass_g" in READABLE[candidate.kind.name]
        takes_water = bool(_WATER & set(candidate.kind.columns)) and candidate.kind.name != "density"
        if telling or (
            candidate.kind.name in called and takes_water and not called & {main, "index"} and main != "tins"
        ):
            raise UnreadableError(_lacks(candidate, headings))


def _beside(chosen: list[Fit], headings: tuple[Heading, ...], signs: Signs) -> list[Fit]:
    """Give the finished results and the register's columns that no test has taken."""
    kinds = {candidate.kind.name for candidate in chosen}
    used = set().union(*(candidate.places for candidate in chosen))
    is_summary = _has_other_results(headings) and not signs.several_rows_per_sample
    for candidate in chosen:
        if "water_content_pct" in candidate.columns and (
            (candidate.kind.name == "density" and is_summary)
            or not candidate.has_readings
            and candidate.kind.name == "compaction"
        ):
            used.discard(candidate.columns["water_content_pct"][0])
        if "specific_gravity" in candidate.columns and is_summary and not candidate.has_readings:
            used.discard(candidate.columns["specific_gravity"][0])
    worked_out = {"specific_gravity"} if "specific_gravity" in kinds else set()
    if any(
        candidate.has_readings and candidate.names & _WATER and candidate.kind.name != "density" for candidate in chosen
    ):
        worked_out.add("water_content_pct")
    left = tuple(
        Heading("") if place in used or heading.names & worked_out else heading
        for place, heading in enumerate(headings)
    )
    found = []
    for name in _NOT_BY_READINGS:
        candidate = fit(name, left, signs.blank)
        own = candidate.places - signs.blank if chosen or found else candidate.places
        is_bare_list = (
            name == "samples"
            and not chosen
            and not found
            and "sample" in candidate.columns
            and (signs.nearness(name) > 0 or all(h.names & IDENTITY_NAMES for h in headings))
        )
        hides_readings = (
            name == "samples"
            and not chosen
            and not found
            and not signs.nearness(name)
            and any(h.names & _TELLING | h.names & {"retained_g", "passing_pct", "reading"} for h in headings)
        )
        if name not in kinds and (own or is_bare_list) and not hides_readings:
            found.append(candidate)
    if not chosen and found and found[0].kind.name == "index":
        _check_no_readings_are_lost(found[0], headings, signs)
    return found


def _check_no_readings_are_lost(index: Fit, headings: tuple[Heading, ...], signs: Signs) -> None:
    """A hydrometer sheet that lacks a column must not pass for a list of specific gravities."""
    for name in sorted(KINDS, key=signs.nearness, reverse=True):
        other = fit(name, headings, signs.blank)
        if (
            name not in _NOT_BY_READINGS
            and other.places >= index.places
            and len(other.places - index.places - signs.blank) >= 2
        ):
            raise UnreadableError(_lacks(other, headings))


def _why_no_kind(fits: dict[str, Fit], headings: tuple[Heading, ...], signs: Signs) -> str:
    nearest = max(fits.values(), key=lambda f: (len(f.places), signs.nearness(f.kind.name), -len(f.missing)))
    if nearest.places and nearest.missing:
        return _lacks(nearest, headings)
    return f"no kind of test is recognised{_not_understood(headings, None)}"


def _lacks(candidate: Fit, headings: tuple[Heading, ...]) -> str:
    needs = candidate.missing or [candidate.kind.answers[:3]]
    lacking = "; ".join(_described(need, candidate) for need in needs)
    hint = ""
    if "dry_mass_g" in lacking and any("air_dry_mass_g" in heading.names for heading in headings):
        hint = (
            ". An air-dry mass gives the dry mass only with its water content, or with its tin's weighings and tare_g"
        )
    return f"it looks like {candidate.kind.name} but lacks {lacking}{hint}{_not_understood(headings, candidate)}"


def _described(need: Need, candidate: Fit) -> str:
    return " or ".join(dict.fromkeys(" with ".join(n for n in way if n not in candidate.names) for way in need))


def _not_understood(headings: tuple[Heading, ...], candidate: Fit | None) -> str:
    unknown = [heading.text[:60] for heading in headings if not heading.is_known and not heading.is_label]
    among = (tuple(candidate.kind.columns),) if candidate else ()
    listed = ", ".join(f"'{text}' (nearest: {nearest_name(text, *among)})" for text in unknown[:6])
    more = f" and {len(unknown) - 6} more" if len(unknown) > 6 else ""
    cure = ". `soilcore check` prints a layout to start from"
    return f". Not understood: {listed}{more}{cure}" if unknown else cure
