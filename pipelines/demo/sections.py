"""The seepage sections of the simulated lab's first project."""

from pathlib import Path

PIPING_SECTION = "cofferdam"

_SHEET_PILE = """\
# A simulated section. Levels are elevations in metres.
name = "{name}"
from_m = -90
to_m = 90
base_m = 0
upstream_level_m = 25
downstream_level_m = 19

[[layer]]
top_m = 18
{permeability}
saturated_unit_weight_kn_m3 = 19.8

[[sheet_pile]]
x_m = 0
tip_m = {tip_m}

[[point]]
name = "under the tip"
x_m = 0
z_m = 4
"""

_WEIR = """\
# A simulated section. Levels are elevations in metres.
name = "weir"
from_m = -70
to_m = 70
base_m = 0
upstream_level_m = 15.5
downstream_level_m = 12.5

[[layer]]
top_m = 12
kx_m_s = 4e-5
kz_m_s = 2e-5
saturated_unit_weight_kn_m3 = 20

[[layer]]
top_m = 4
k_m_s = 6e-6
saturated_unit_weight_kn_m3 = 20.5

[floor]
from_m = -10
to_m = 10
underside_m = 11

[[sheet_pile]]
x_m = 10
tip_m = 7

[[point]]
name = "mid floor"
x_m = 0
z_m = 11
"""


def write_sections(folder: Path, measured_sample: str | None, *, with_piping: bool) -> None:
    """Write a weir and a sheet-pile wall, the wall in the soil of a sample whose k was measured."""
    assumed = "k_m_s = 2e-6"
    measured = f'sample = "{measured_sample}"' if measured_sample else assumed
    sections = {"weir": _WEIR, "river-wall": _SHEET_PILE.format(name="river-wall", permeability=measured, tip_m=9)}
    if with_piping:
        sections[PIPING_SECTION] = _SHEET_PILE.format(name=PIPING_SECTION, permeability=assumed, tip_m=15)
    for name, text in sections.items():
        (folder / f"{name}.seepage.toml").write_bytes(text.encode())
