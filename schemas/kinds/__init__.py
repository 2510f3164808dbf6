"""Every kind of input record, by name."""

from schemas.declarations import Kind
from schemas.kinds import compaction, consistency, index, particle_size, permeability, phases, register

KINDS: dict[str, Kind] = {
    declared.name: declared
    for module in (register, phases, particle_size, consistency, index, compaction, permeability)
    for declared in vars(module).values()
    if isinstance(declared, Kind)
}
