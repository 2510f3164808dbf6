import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import soilcore as sc


def uscs(*values, **marks):
    return tuple(pl.select(sc.classify_uscs(*values, **marks)).item().values())


def aashto(*values, **marks):
    return tuple(pl.select(sc.classify_aashto(*values, **marks)).item().values())


@pytest.mark.parametrize(
    ("values", "marks", "expected"),
    [
        ((), {"peat": True}, ("PT", "peat")),
        ((60, 32, 8, 30, 28, 3, 1), {"cobbles": True}, ("GP-GM", "poorly graded gravel with silt, sand and cobbles")),
        ((0, 5, 95, 40, 20), {"cobbles": True}, ("CL", "lean clay with cobbles")),
        ((12, 8, 80, 60, 40), {}, ("MH", "elastic silt with gravel")),
        ((0, 50.05, 49.95, 35, 15), {}, ("CL", "sandy lean clay")),
        ((0, 50.1, 0.1 + 49.8, 35, 15), {}, ("SC", "clayey sand")),
        ((0, 10, 90, 49.5, 20), {}, ("CH", "fat clay")),
        ((0, 97, 3, None, None, 5.995, 3.004), {}, ("SW", "well-graded sand")),
        ((0, 97, 3, None, None, 2, None), {}, ("SP", "poorly graded sand")),
        ((0, 97, 3, None, None, 8, None), {}, (None, None)),
        ((None, None, 60, 40, 20), {}, ("CL", None)),
        ((0, 10, 90, 40, 0), {}, (None, None)),
        ((0, 10, float("nan"), 40, 20), {}, (None, None)),
    ],
)
def test_uscs(values, marks, expected):
    assert uscs(*values, **marks) == expected


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ((0, 10, 90, 48, 20), "CL/CH"),
        ((0, 10, 90, 47, 20), None),
        ((0, 10, 90, 51, 20), "CH/CL"),
        ((0, 10, 90, 52, 20), None),
        ((0, 52, 48, 35, 15), "SC/CL"),
        ((41, 39, 20, 30, 28), "GM/SM"),
        ((43, 37, 20, 30, 28), None),
    ],
)
def test_borderline(values, expected):
    assert pl.select(sc.uscs_borderline(*values)).item() == expected


def test_aashto_gives_no_group_on_a_missing_value_that_matters():
    assert aashto(None, None, 20, 25, 20) == (None, None)
    assert aashto(None, None, 30, 25, 20) == ("A-2-4", 0)
    assert aashto(peat=True) == ("A-8", None)


def test_aashto_descriptions():
    described = pl.DataFrame({"group": ["A-2-6", "A-7-5", None]}).select(
        a=sc.aashto_subgrade_rating("group"), b=sc.aashto_material("group")
    )
    assert described.rows() == [
        ("excellent to good", "silty or clayey gravel and sand"),
        ("fair to poor", "clayey soils"),
        (None, None),
    ]


@given(st.floats(0, 100), st.floats(0, 1), st.floats(10, 200), st.floats(5, 100), st.floats(1, 99), st.floats(0.1, 9))
def test_a_fully_tested_soil_always_has_both_classes(fines, gravel_share, liquid, plastic, cu, cc):
    gravel = (100 - fines) * gravel_share
    assert None not in uscs(gravel, 100 - fines - gravel, fines, liquid, plastic, cu, cc)
    group, index = aashto(100 - gravel, (100 - gravel + fines) / 2, fines, liquid, plastic)
    assert group.startswith("A-")
    assert index >= 0
