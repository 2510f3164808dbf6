import polars as pl
import pytest

from soilcore import _flow as flow

WORKED = [
    (flow.total_head, (4, 49.05), 9),
    (flow.pore_pressure, (15, 10), 49.05),
    (flow.pore_pressure, (9, 10), -9.81),
    (flow.hydraulic_gradient, (1.5, 6), 0.25),
    (flow.darcy_velocity, (2e-5, 0.25), 5e-6),
    (flow.seepage_velocity, (5e-6, 40), 1.25e-5),
    (flow.seepage_force, (0.5,), 4.905),
    (flow.effective_stress, (100, 39.24), 60.76),
    (flow.flow_net_discharge, (5e-9, 7.8, 4, 13), 1.2e-8),
    (flow.flow_net_pore_pressure, (27, 7.5, 10, 5, 4), 188.8425),
    (flow.flow_net_pore_pressure, (27, 7.5, 10, 10, 18), 14.715),
    (flow.piping_safety_factor, (1, 0.25), 4),
]


@pytest.mark.parametrize(("method", "arguments", "expected"), WORKED)
def test_worked_values(method, arguments, expected):
    assert pl.select(method(*arguments)).item() == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize(("method", "arguments"), [case[:2] for case in WORKED])
def test_any_argument_that_is_no_number_gives_null(method, arguments):
    frame = pl.DataFrame({"bad": [None, float("nan"), float("inf"), float("-inf")]})
    for place in range(len(arguments)):
        result = frame.select(method(*arguments[:place], "bad", *arguments[place + 1 :]))
        assert result.to_series().to_list() == [None] * 4


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        (flow.hydraulic_gradient, (1, 0)),
        (flow.darcy_velocity, (-1e-5, 1)),
        (flow.seepage_velocity, (1e-5, 0)),
        (flow.seepage_velocity, (1e-5, 100)),
        (flow.flow_net_discharge, (1e-5, -1, 4, 10)),
        (flow.flow_net_discharge, (1e-5, 1, 4, 0)),
        (flow.flow_net_pore_pressure, (27, 7.5, 10, 11, 4)),
        (flow.flow_net_pore_pressure, (27, 7.5, 10, -1, 4)),
        (flow.piping_safety_factor, (1, 0)),
    ],
)
def test_null_outside_the_range(method, arguments):
    assert pl.select(method(*arguments)).item() is None
