"""How well a set of headings fits one kind of record."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from pipelines.readers.sheets.derivations import FROM_PERCENT_RETAINED, Derivation, derivations_for
from pipelines.readers.sheets.headings import LOOSE, Meaning
from pipelines.readers.sheets.table import Heading
from pipelines.readers.sheets.words import words_of
from pipelines.readers.sheets.working import READABLE
from schemas.declarations import IDENTITY, Kind, Need
from schemas.kinds import KINDS

IDENTITY_NAMES = frozenset(column.name for column in IDENTITY)
_GROSS = {"wet_and_tare_g", "dry_and_tare_g"}
_SIEVE_READINGS = {"retained_g", "cumulative_retained_g", "passing_pct"}


@dataclass(frozen=True, eq=False)
class Fit:
    kind: Kind
    # For each column, the place of its heading and what that heading says of it.
    columns: dict[str, tuple[int, Meaning]]
    derivations: tuple[Derivation, ...]
    # Pairs of headings with an equal claim to one column.
    rivals: tuple[tuple[int, int, str], ...]

    @cached_property
    def names(self) -> set[str]:
        return {*self.columns, *(derivation.gives for derivation in self.derivations)}

    @cached_property
    def places(self) -> frozenset[int]:
        """The headings that it explains, apart from those that any kind would."""
        return frozenset(place for name, (place, _) in self.columns.items() if name not in IDENTITY_NAMES)

    @cached_property
    def missing(self) -> list[Need]:
        return [need for need in self.kind.needs if not self.meets(need)]

    @cached_property
    def has_readings(self) -> bool:
        return bool(self.kind.needs) and not self.missing

    @cached_property
    def has_answers(self) -> bool:
        return self.meets(self.kind.answers)

    @cached_property
    def sureness(self) -> int:
        return sum(
            2 * (LOOSE - meaning.rank) + (meaning.unit == READABLE[self.kind.name][name].unit)
            for name, (_, meaning) in self.columns.items()
            if name not in IDENTITY_NAMES
        )

    def meets(self, need: Need) -> bool:
        return any(self.names.issuperset(alternative) for alternative in need)


@lru_cache(maxsize=4096)
def fit(kind_name: str, headings: tuple[Heading, ...], blank: frozenset[int]) -> Fit:
    kind = KINDS[kind_name]
    claims = _claims(headings, blank)
    columns = _assigned([claim for claim in claims if claim[1].name in kind.columns], {})
    working = [claim for claim in claims if claim[1].name in READABLE[kind_name] and claim[1].name not in kind.columns]
    with_working = _assigned(working, columns)
    if "end_time" not in with_working:
        # One column can give both the date of a logged test and the time of each reading.
        with_working |= {m.name: (place, m) for place, m in working if m.name == "end_time"}
    filled = {name for name, (place, _) in with_working.items() if place not in blank or name not in columns}
    derivations = []
    for derivation in (*derivations_for(kind_name), *FROM_PERCENT_RETAINED * (kind_name == "sieve")):
        superfluous = derivation in FROM_PERCENT_RETAINED and filled & _SIEVE_READINGS
        weighed = derivation.gives == "water_content_pct" and filled & {"tare_g", "tin", *_GROSS}
        if derivation.applies(filled) and not superfluous and not weighed:
            derivations.append(derivation)
            columns |= {name: with_working[name] for name in sorted(derivation.uses(filled) & with_working.keys())}
            filled.add(derivation.gives)
    _drop_worked_out(columns, headings, blank)
    taken = {place for place, _ in columns.values()}
    rivals = tuple(
        (columns[meaning.name][0], place, meaning.name)
        for place, meaning in claims
        if place not in taken | blank and meaning.name in columns and not headings[place].is_label
        if meaning.rank == columns[meaning.name][1].rank
    )
    return Fit(kind, columns, tuple(derivations), rivals)


def _claims(headings: tuple[Heading, ...], blank: frozenset[int]) -> list[tuple[int, Meaning]]:
    """List what each heading may mean, strongest claim first."""
    claims = [(place, meaning) for place, heading in enumerate(headings) for meaning in heading.meanings]
    names = {meaning.name for _, meaning in claims}
    if not (names >= _GROSS and names & {"tare_g", "tin"}):
        # `Wet mass` includes the tin only on a sheet that has tins.
        claims = [(place, meaning) for place, meaning in claims if meaning.name not in _GROSS or meaning.rank < LOOSE]
    return sorted(
        claims, key=lambda c: (c[0] in blank, headings[c[0]].is_label, c[1].rank, c[1].name not in _GROSS, c[0])
    )


def _assigned(
    claims: list[tuple[int, Meaning]], before: dict[str, tuple[int, Meaning]]
) -> dict[str, tuple[int, Meaning]]:
    columns = dict(before)
    taken = {place for place, _ in columns.values()}
    for place, meaning in claims:
        if place not in taken and meaning.name not in columns:
            columns[meaning.name] = (place, meaning)
            taken.add(place)
    return columns


def _drop_worked_out(
    columns: dict[str, tuple[int, Meaning]], headings: tuple[Heading, ...], blank: frozenset[int]
) -> None:
    """Leave out a heading that the form itself works out from others, where it might mean something else."""

    def has(*names: str) -> bool:
        return all(name in columns and columns[name][0] not in blank for name in names)

    # Beside the mould's two weighings, `Mass of wet soil` may be the soil in the tin.
    if has("soil_g", "mold_g", "mold_and_soil_g") and "wet" in words_of(headings[columns["soil_g"][0]].text):
        del columns["soil_g"]
    # A water content on a label line is the sample's or an average, not each trial's.
    if has("water_content_pct", *_GROSS) and headings[columns["water_content_pct"][0]].is_label:
        del columns["water_content_pct"]
