"""Tells which kinds of record a table holds: by its columns, and where they leave it open, by what it is called."""

from dataclasses import dataclass
from functools import lru_cache

from pipelines.readers.sheets.fit import IDENTITY_NAMES, Fit, fit
from pipelines.readers.sheets.headings import EXACT, LOOSE
from pipelines.readers.sheets.shortfalls import lacking, no_kind
from pipelines.readers.sheets.table import Heading, UnreadableError
from pipelines.readers.sheets.words import words_of
from pipelines.readers.sheets.working import READABLE
from schemas.kinds import KINDS

_WATER = {"water_content_pct", "wet_and_tare_g", "dry_and_tare_g"}
_LIMITS = {"liquid_limit_pct", "plastic_limit_pct", "plasticity_index_pct"}
_OTHER_RESULTS = set(KINDS["index"].columns) - IDENTITY_NAMES - {"water_content_pct", "non_plastic"}
_PROCTOR_ANSWERS = {"max_dry_density_g_cm3", "optimum_water_content_pct", "effort", *IDENTITY_NAMES}
# With one of these beside them, weighings in tins are part of another test, even if that test lacks a column.
_TELLING = {
    *("blows", "penetration_mm", "effort", "mold_g", "mold_and_soil_g", "mold_volume_cm3", "cone_sand_g"),
    *("jar_before_g", "jar_after_g", "sand_density_g_cm3", "volume_before_cm3", "volume_after_cm3"),
    *("flask_water_g", "flask_water_soil_g", "wet_volume_cm3", "dry_volume_cm3", "wet_and_tare_g", "dry_and_tare_g"),
}
_USUAL_FIRST = ("water_content", "sieve", "compaction", "density", "nuclear_gauge", "reported_field_density")
_TAKE_WHAT_IS_LEFT = ("index", "samples")


@dataclass(frozen=True)
class Signs:
    """What is known of a table besides its headings."""

    blank: frozenset[int]
    # The kinds that its titles, sheet and file name, nearest first.
    named: tuple[frozenset[str], ...] = ()
    # Those that its folder names, which may break a tie but no more.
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
    return _Choice(headings, signs).made()


class _Choice:
    def __init__(self, headings: tuple[Heading, ...], signs: Signs) -> None:
        self.headings, self.signs = headings, signs
        self.fits = {name: fit(name, headings, signs.blank) for name in KINDS}
        self.chosen: list[Fit] = []
        # The columns of the table itself, as opposed to its labels.
        self.names = {name for heading in headings if not heading.is_label for name in heading.names}
        self.is_summary = bool(self.names & _LIMITS) and not signs.several_rows_per_sample

    def made(self) -> tuple[Fit, ...]:
        if self.signs.given:
            main = self.fits[self.signs.given]
            if not (main.has_readings or main.has_answers):
                raise UnreadableError(lacking(main, self.headings))
            self.chosen = [main]
        else:
            for candidate in sorted(self._possible(), key=self._merit, reverse=True):
                if not self.chosen or self._is_another_test(candidate):
                    self.chosen.append(candidate)
            self._check_not_part_of_another_test()
        self._add_results()
        self._add_register()
        if not self.chosen:
            nearest = max((one for one in self.fits.values() if one.kind.needs), key=self._closeness)
            raise UnreadableError(
                lacking(nearest, self.headings) if nearest.places and nearest.missing else no_kind(self.headings)
            )
        return tuple(self.chosen)

    @property
    def used(self) -> set[int]:
        return {place for candidate in self.chosen for place in candidate.places}

    def _without(self, name: str, places: set[int]) -> Fit:
        left = tuple(Heading("") if place in places else heading for place, heading in enumerate(self.headings))
        return fit(name, left, self.signs.blank)

    def _merit(self, candidate: Fit) -> tuple[int, ...]:
        name = candidate.kind.name
        usual = -_USUAL_FIRST.index(name) if name in _USUAL_FIRST else -len(_USUAL_FIRST)
        explained = len(candidate.places - self.signs.blank)
        return explained, len(candidate.places), self.signs.nearness(name), candidate.sureness, usual

    def _closeness(self, candidate: Fit) -> tuple[int, ...]:
        name = candidate.kind.name
        return len(candidate.places), self.signs.nearness(name), -len(candidate.missing), name == "water_content"

    def _possible(self) -> list[Fit]:
        found = [candidate for candidate in self.fits.values() if self._is_possible(candidate)]
        if self.fits["compaction"] not in found and self.fits["compaction"].has_answers:
            points = {place for place, heading in enumerate(self.headings) if not heading.names & _PROCTOR_ANSWERS}
            found.append(self._without("compaction", points))
        return found

    def _is_possible(self, candidate: Fit) -> bool:
        name, several = candidate.kind.name, self.signs.several_rows_per_sample
        named = self.signs.nearness(name) > 0
        weighed = "wet_and_tare_g" in candidate.columns
        if not candidate.has_readings:
            if name in ("liquid_limit", "plastic_limit"):
                return named and candidate.has_answers and not self.names & _LIMITS
            return name not in ("laser", "compaction", *_TAKE_WHAT_IS_LEFT) and candidate.has_answers
        match name:
            case "sieve" if all(self.headings[place].is_label for place in candidate.places):
                # `Oversize sieve` and `% retained` above another test's table are no grading.
                return False
            case "compaction" if not candidate.names & {"effort", "mold_volume_cm3"} or self.is_summary:
                # A water content and a density, once per sample, are not a Proctor curve.
                return named or several
            case "nuclear_gauge" | "reported_field_density" if self.is_summary:
                return named or bool(candidate.names & {"reference_sample", "required_compaction_pct", "lot"})
            case "liquid_limit" if "blows" in candidate.columns and not several:
                # On a summary of boreholes, the blows are the standard penetration test's.
                place, meaning = candidate.columns["blows"]
                doubtful = self.is_summary or (words_of(self.headings[place].text) == {"n"} and meaning.rank > EXACT)
                return weighed or not doubtful or (named and not self.is_summary)
            case "plastic_limit":
                marked = "non_plastic" in candidate.columns and not self.names & _OTHER_RESULTS
                return (named or marked) and (weighed or not self.is_summary)
            case "water_content" if set(candidate.columns) - IDENTITY_NAMES == {"water_content_pct"}:
                # Beside other finished results it is one of them.
                return not self.names & _OTHER_RESULTS or (several and named)
        return True

    def _is_another_test(self, candidate: Fit) -> bool:
        """Tell a second test on the sheet from another way to read the columns of the first."""
        kind, used = candidate.kind, self.used
        needed = {name for need in (*kind.needs, kind.answers) for way in need for name in way}
        own = needed & {name for name, (place, _) in candidate.columns.items() if place not in used | self.signs.blank}
        if not candidate.has_readings and "max_dry_density_g_cm3" in own:
            return True
        if _has_densities(candidate) and any(_has_densities(one) and one.has_readings for one in self.chosen):
            return False
        if not candidate.has_readings:
            return any(own.issuperset(way) for way in kind.answers)
        return bool(own - _WATER - {"tin", "tare_g"} if candidate.places & used else own)

    def _check_not_part_of_another_test(self) -> None:
        """A Proctor sheet that lacks a column must not pass for a list of natural water contents."""
        main = self.chosen[0].kind.name if self.chosen else "index"
        blank = self.signs.blank
        has_water = any(heading.names & _WATER for place, heading in enumerate(self.headings) if place not in blank)
        if main not in ("water_content", "tins", "index", "plastic_limit") or not (has_water or main == "tins"):
            return
        if main == "index" and not self.signs.several_rows_per_sample:
            return
        explained = self.used | self.fits["index"].places | blank
        called = next((kinds for kinds in self.signs.named if kinds), frozenset())
        by_name = sorted(self.fits.values(), key=lambda f: (self.signs.nearness(f.kind.name), self._closeness(f)))
        for candidate in reversed(by_name):
            name = candidate.kind.name
            unexplained = {
                n for n, (at, meaning) in candidate.columns.items() if at not in explained and meaning.rank < LOOSE
            }
            air_dry = "air_dry_mass_g" in self.names and "air_dry_mass_g" in READABLE[name]
            is_called = name in called and name != "density" and _WATER & set(candidate.kind.columns)
            is_called_that_alone = is_called and main != "tins" and not called & {main, "index"}
            if candidate.missing and (unexplained & _TELLING or air_dry or is_called_that_alone):
                raise UnreadableError(lacking(candidate, self.headings))

    def _add_results(self) -> None:
        """Give `index` the finished results that no test has taken or works out."""
        taken, worked_out = self.used, set()
        for candidate in self.chosen:
            name = candidate.kind.name
            if name == "index":
                return
            if name == "density" and self.is_summary:
                # A specimen's water content and specific gravity are the sample's own.
                taken -= {place for n, (place, _) in candidate.columns.items() if n in KINDS["index"].columns}
            elif candidate.names & _WATER:
                worked_out.add("water_content_pct")
            if name == "water_content" and "washed_and_tare_g" in self.names:
                # The dried specimen is the one that was then washed.
                taken -= {place for n, (place, _) in candidate.columns.items() if n in ("dry_and_tare_g", "tare_g")}
            if name == "specific_gravity":
                worked_out.add(name)
        taken |= {place for place, heading in enumerate(self.headings) if heading.names & worked_out}
        results = self._without("index", taken)
        if not self.chosen and results.places:
            self._check_no_readings_are_lost(results)
        if results.places - self.signs.blank if self.chosen else results.places:
            self.chosen.append(results)

    def _check_no_readings_are_lost(self, results: Fit) -> None:
        """A hydrometer sheet that lacks a column must not pass for a list of specific gravities."""
        for other in sorted(self.fits.values(), key=self._closeness, reverse=True):
            beyond = other.places - results.places - self.signs.blank
            if other.missing and other.places >= results.places and len(beyond) >= 2:
                raise UnreadableError(lacking(other, self.headings))

    def _add_register(self) -> None:
        register = self._without("samples", self.used)
        if self.chosen:
            wanted = bool(register.places - self.signs.blank) and self.chosen[0].kind.name != "samples"
        elif self.signs.nearness("samples"):
            wanted = "sample" in register.columns
        else:
            rest = [h for place, h in enumerate(self.headings) if place not in register.places and not h.is_label]
            is_bare_list = "sample" in register.columns and all(heading.names & IDENTITY_NAMES for heading in rest)
            wanted = is_bare_list or (bool(register.places) and not any(heading.is_measured for heading in rest))
        if wanted:
            self.chosen.append(register)


def _has_densities(candidate: Fit) -> bool:
    return any(name.endswith("density_g_cm3") for name in candidate.kind.columns)
