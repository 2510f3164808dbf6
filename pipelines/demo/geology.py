"""The kinds of soil that the simulated lab meets, and the sites whose strata they form."""

from dataclasses import dataclass

Range = tuple[float, float]


@dataclass(frozen=True)
class SoilType:
    """A soil is a fine matrix mixed with coarse grains; each sample draws its own values from these ranges."""

    name: str
    matrix_share: Range
    coarse_d50_mm: Range
    # The Rosin-Rammler exponent of the coarse grains: about 1 is well graded, 2 and above uniform.
    sorting: Range
    largest_mm: float
    liquid_limit_pct: Range | None = None
    above_a_line_pct: Range | None = None
    organic_content_pct: Range | None = None


SOIL_TYPES = (
    SoilType("well-graded gravel", (0.005, 0.09), (7, 14), (0.7, 0.95), 75),
    SoilType("uniform gravel", (0.003, 0.02), (9, 18), (1.8, 2.6), 50),
    SoilType("silty gravel", (0.12, 0.24), (8, 15), (0.8, 1.1), 75),
    SoilType("clayey gravel", (0.13, 0.32), (8, 15), (0.8, 1.1), 75, (28, 52), (2, 7)),
    SoilType("well-graded sand", (0.003, 0.06), (0.9, 2), (0.85, 1.1), 19),
    SoilType("fine sand", (0.005, 0.07), (0.2, 0.42), (2.2, 3.2), 2),
    SoilType("silty sand", (0.12, 0.32), (0.25, 0.8), (1.2, 1.8), 9.5),
    SoilType("micaceous sand", (0.18, 0.3), (0.3, 0.7), (1.2, 1.6), 9.5, (41, 48), (-13, -10)),
    SoilType("clayey sand", (0.16, 0.42), (0.35, 1.2), (1, 1.5), 19, (23, 48), (2, 7)),
    SoilType("glacial till", (0.45, 0.62), (0.8, 2.5), (0.55, 0.7), 37.5, (26, 38), (5, 8)),
    SoilType("silt", (0.62, 0.92), (0.1, 0.16), (1.6, 2.2), 2, (27, 38), (-4, -1.5)),
    SoilType("micaceous silt", (0.55, 0.85), (0.12, 0.25), (1.4, 2), 2, (41, 49), (-13, -10)),
    SoilType("silty clay", (0.6, 0.9), (0.12, 0.25), (1.4, 2), 2, (22, 27), (1.5, 3.5)),
    SoilType("lean clay", (0.62, 0.95), (0.15, 0.4), (1, 1.6), 9.5, (30, 49), (2, 8)),
    SoilType("fat clay", (0.85, 0.99), (0.1, 0.2), (1.2, 1.8), 2, (51, 88), (2, 9)),
    SoilType("elastic silt", (0.75, 0.97), (0.1, 0.2), (1.2, 1.8), 2, (52, 75), (-11, -3)),
    SoilType("organic clay", (0.8, 0.98), (0.1, 0.2), (1.2, 1.8), 2, (40, 85), (-8, 1), (4, 8)),
    SoilType("peat", (0.8, 0.98), (0.1, 0.2), (1.2, 1.8), 2, organic_content_pct=(70, 95)),
)
CONTROL_SOIL = "lean clay"


@dataclass(frozen=True)
class Site:
    """The top stratum is fit for fill, and is what the site's earthworks are built of."""

    name: str
    strata: tuple[str, str, str, str, str]


SITES = (
    Site("ring-road", ("glacial till", "lean clay", "clayey sand", "silty gravel", "well-graded gravel")),
    Site("flood-bank", ("lean clay", "organic clay", "peat", "fat clay", "fine sand")),
    Site("earth-dam", ("clayey sand", "elastic silt", "silty sand", "well-graded sand", "clayey gravel")),
    Site("harbour", ("silty sand", "silt", "silty clay", "fat clay", "uniform gravel")),
    Site("rail-cutting", ("lean clay", "micaceous silt", "micaceous sand", "glacial till", "silty gravel")),
)
