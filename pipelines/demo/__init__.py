"""A simulated laboratory: seeded soils, the raw files of their tests, and faults planted at known places.

The readings come from forward models that share nothing with `soilcore`, so a run on them checks the reductions.
"""

from pipelines.demo.corrections import write_corrections
from pipelines.demo.lab import write_lab
from pipelines.demo.simulation import Simulation

__all__ = ["Simulation", "write_corrections", "write_lab"]
