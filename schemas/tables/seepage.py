"""Tables of the seepage sections."""

from schemas.declarations import Column, Table, boolean, integer, text
from schemas.tables.common import FILE_ID, NOTE, PROJECT, SOURCE

_SECTION = (text("section", "Name of the section"), PROJECT)
_X = Column("x_m", "Distance along the section")
_Z = Column("z_m", "Elevation")

SEEPAGE_SECTIONS = Table(
    "seepage_sections",
    "A section solved for steady confined flow",
    (
        *_SECTION,
        SOURCE[0],
        FILE_ID,
        Column("head_loss_m", "Upstream less downstream water level"),
        Column("flow_m3_s_m", "Flow under the structure"),
        Column("shape_factor", "Flow over k and head loss: a flow net's channels over its drops"),
        Column("exit_gradient", "Greatest upward gradient at the downstream ground"),
        Column("exit_x_m", "Where that gradient is"),
        Column("exit_depth_m", "Depth over which it is averaged; 0 where it is taken at the ground"),
        boolean("exit_unbounded", "The floor has no cutoff at its toe, where the gradient is unbounded"),
        Column("critical_gradient", "Gradient at which the soil there boils"),
        Column("piping_safety_factor", "Critical gradient over exit gradient"),
        Column("heave_safety_factor", "Buoyant weight of a less permeable cover over the excess pressure under it"),
        Column("uplift_kn_m", "Resultant of the water pressure under the floor"),
        Column("uplift_x_m", "Where that resultant acts"),
        Column("flow_error_pct", "Estimated error of the flow, from a second mesh"),
        Column("flow_balance_pct", "Difference between inflow and outflow"),
        integer("drops", "Equal drops of head in the drawn flow net"),
        Column("channels", "Flow channels in that net"),
        NOTE,
    ),
)

SEEPAGE_POINTS = Table(
    "seepage_points",
    "A named point of a section",
    (
        *_SECTION,
        text("point", "Name of the point"),
        _X,
        _Z,
        Column("total_head_m", "Level to which water would rise in a standpipe there"),
        Column("pore_pressure_kpa", "Water pressure there"),
    ),
)

SEEPAGE_UPLIFT = Table(
    "seepage_uplift",
    "A point of the uplift diagram under a section's floor",
    (*_SECTION, integer("vertex", "Order along the floor"), _X, Column("pressure_kpa", "Water pressure on the floor")),
)

SEEPAGE_LINES = Table(
    "seepage_lines",
    "A vertex of a line in a section's flow net",
    (
        *_SECTION,
        text("kind", "`equipotential`, `flow`, `ground`, `layer`, `pile`, `floor`, `water` or `base`"),
        integer("line", "Number of the line"),
        Column("level", "Head of an equipotential in metres, or share of the flow at a flow line"),
        integer("vertex", "Order along the line"),
        _X,
        _Z,
    ),
)
