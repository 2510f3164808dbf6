import polars as pl
import pytest

from soilcore import _earthworks as earthworks

WORKED = [
    (earthworks.borrow_volume_from_densities, (8000, 1.8, 1.5), 9600),
    (earthworks.borrow_volume_from_void_ratios, (8000, 0.7, 1.1), 9882.353),
    (earthworks.relative_compaction_from_relative_density, (0, 1.44, 1.8), 80),
    (earthworks.relative_compaction_from_relative_density, (70, 1.44, 1.8), 93.023),
    (earthworks.relative_compaction_from_relative_density, (100, 1.44, 1.8), 100),
    (earthworks.lee_singh_relative_compaction, (70,), 94),
    (earthworks.dynamic_compaction_depth, (15, 12), 6.708),
    (earthworks.blast_densification_radius, (5,), 20.244),
]


@pytest.mark.parametrize(("method", "arguments", "expected"), WORKED)
def test_worked_values(method, arguments, expected):
    assert pl.select(method(*arguments)).item() == pytest.approx(expected, abs=5e-4)


@pytest.mark.parametrize(("method", "arguments"), [case[:2] for case in WORKED])
def test_any_argument_that_is_negative_or_no_number_gives_null(method, arguments):
    frame = pl.DataFrame({"bad": [None, float("nan"), float("inf"), -1.0]})
    for place in range(len(arguments)):
        result = frame.select(method(*arguments[:place], "bad", *arguments[place + 1 :]))
        assert result.to_series().to_list() == [None] * 4


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        (earthworks.borrow_volume_from_densities, (8000, 1.8, 0)),
        (earthworks.relative_compaction_from_relative_density, (101, 1.44, 1.8)),
        (earthworks.relative_compaction_from_relative_density, (70, 1.8, 1.44)),
        (earthworks.lee_singh_relative_compaction, (101,)),
    ],
)
def test_null_outside_the_range(method, arguments):
    assert pl.select(method(*arguments)).item() is None


def test_pits_are_ranked_by_cost_with_the_unpriced_last():
    pits = pl.DataFrame({"pit": list("XABCD"), "e": [0.5, 0.82, 1.1, 0.9, 0.78], "price": [None, 8, 5, 9, 12]})
    ranked = earthworks.rank_borrow_pits(pits, earthworks.borrow_volume_from_void_ratios(8000, 0.7, "e"), "price")
    assert ranked["pit"].to_list() == list("BACDX")
    assert ranked["cost"][:4].to_list() == pytest.approx([49_412, 68_518, 80_471, 100_518], abs=0.5)
    assert ranked["cheapest"].to_list() == [True, False, False, False, None]


def test_pits_of_equal_cost_are_both_cheapest():
    pits = pl.DataFrame({"volume": [3.0, 1.0], "price": [0.1, 0.3]})
    assert earthworks.rank_borrow_pits(pits, "volume", "price")["cheapest"].to_list() == [True, True]
