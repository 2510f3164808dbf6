"""Gives locations, samples and tests the keys that AGS4 knows them by."""

import polars as pl

from warehouse.exports.ags.labels import ascii_label, kept_apart, words

SAMPLE_KEY = ("LOCA_ID", "SAMP_REF", "SAMP_TYPE", "SAMP_ID")
SPECIMEN_KEY = ("SPEC_REF", "SPEC_DPTH", "repeat")
IN_SITU_GROUPS = "IDEN|IPRM|IPRG|FGHG"

_SHORTEST = pl.col("depth_m").round(6).cast(pl.String)
# A depth as it stands in the label of a sample that was read from AGS.
_DEPTH = pl.when(_SHORTEST.str.contains(r"\.\d$")).then(_SHORTEST + "0").otherwise(_SHORTEST)
# How the number of a test that was read from AGS is made up.
_TEST_NO = r"^(?<SPEC_REF>.+?)??(?:(?:^| )at (?<SPEC_DPTH>\d+\.\d{2,6}))?(?:(?:^| )test (?<repeat>[^1 ]|\S.+))?$"


def _after_depth(label: pl.Expr) -> pl.Expr:
    return pl.when(label.ne_missing(_DEPTH)).then(label.str.strip_prefix((_DEPTH + " ").fill_null("")))


def _in_ascii(rows: pl.DataFrame, *names: str) -> pl.DataFrame:
    """Transliterate columns, and mark as `altered` the rows that this changes."""
    written = [ascii_label(rows[name]) for name in names]
    altered = pl.any_horizontal(pl.col(one.name).ne_missing(one) for one in written)
    return rows.with_columns(*written, altered=altered)


def with_locations(samples: pl.DataFrame) -> pl.DataFrame:
    locations = _in_ascii(
        samples.select(pl.col("location").unique().sort()).with_columns(LOCA_ID="location"), "LOCA_ID"
    )
    locations = kept_apart(locations, "LOCA_ID", ["LOCA_ID"], altered=pl.col("altered")).drop("altered")
    return samples.join(locations, on="location", how="left", nulls_equal=True, maintain_order="left")


def with_sample_keys(samples: pl.DataFrame) -> pl.DataFrame:
    """Give a sample from AGS the key that it came with; any other has its label as SAMP_REF."""
    label, read = pl.col("sample"), (_DEPTH, "ags_sample_ref", "ags_sample_type")
    # AGS3 files often fill SAMP_ID in one group only, so there it is no part of the key.
    with_id = label == words(*read, "ags_sample_id")
    from_ags = with_id | (label == words(*read))
    keyed = samples.with_columns(
        SAMP_REF=pl.when(from_ags).then("ags_sample_ref").otherwise(_after_depth(label)),
        SAMP_TYPE=pl.when(from_ags).then("ags_sample_type"),
        SAMP_ID=pl.when(with_id).then("ags_sample_id"),
    )
    written = words(*SAMPLE_KEY[1:])
    keyed = _in_ascii(keyed.with_columns(own=written), *SAMPLE_KEY[1:])
    keyed = kept_apart(keyed, "SAMP_REF", ["LOCA_ID", words(_DEPTH, written)], altered=pl.col("altered"))
    return keyed.with_columns(renamed=pl.when(pl.col("own") != written).then(written)).drop("own", "altered")


def with_specimen_keys(tests: pl.DataFrame, *, numbered: bool) -> pl.DataFrame:
    """Tell a sample's tests apart by SPEC_REF. `numbered` is for a group whose key has a test number too."""
    parts = pl.col("test_no").str.extract_groups(_TEST_NO)
    depth = parts.struct["SPEC_DPTH"].cast(pl.Float64)
    below_top = depth.is_null() | ((depth != pl.col("depth_m")) & (depth > 0))
    splits = below_top & (parts.struct["repeat"].is_null() | numbered)
    keyed = tests.with_columns(
        SPEC_REF=pl.when(splits).then(parts.struct["SPEC_REF"]).otherwise("test_no"),
        SPEC_DPTH=pl.when(splits).then(depth),
        repeat=pl.when(splits).then(parts.struct["repeat"]),
    )
    written = words("SPEC_REF", "repeat")
    keyed = _in_ascii(keyed.with_columns(own=written), "SPEC_REF", "repeat")
    keyed = kept_apart(keyed, "SPEC_REF", ["sample_id", *SPECIMEN_KEY], altered=pl.col("altered"))
    return keyed.with_columns(renamed=pl.when(pl.col("own").ne_missing(written)).then(written)).drop("own", "altered")


def with_in_situ_keys(tests: pl.DataFrame) -> pl.DataFrame:
    """A test in the ground has no sample: its label becomes its `reference`, with its number if it was repeated."""
    label = pl.col("sample")
    bare = label.str.replace(f"^(?:{IN_SITU_GROUPS})(?: |$)", "")
    own = pl.when("in_situ_from_ags").then(words(_after_depth(bare))).otherwise(label)
    keyed = tests.with_columns(own=own, reference=words(own, pl.when(pl.len().over("sample_id") > 1).then("test_no")))
    keyed = _in_ascii(keyed, "reference")
    keyed = kept_apart(keyed, "reference", ["LOCA_ID", _DEPTH, "reference"], altered=pl.col("altered"))
    return keyed.with_columns(renamed=pl.when(pl.col("own").ne_missing(pl.col("reference"))).then("reference")).drop(
        "own", "altered"
    )
