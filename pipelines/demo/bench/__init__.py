"""Forward models: from a soil's true properties to what each apparatus would read."""

from pipelines.demo.bench import compaction, consistency, field, particle_size, permeability, phases, records

MODELS = (
    records.register,
    records.index,
    phases.water_content,
    phases.density,
    phases.specific_gravity,
    phases.relative_density,
    particle_size.sieve_masses,
    particle_size.sieve_passing,
    particle_size.hydrometer,
    particle_size.laser,
    consistency.cup,
    consistency.cone,
    consistency.plastic_limit,
    consistency.shrinkage_limit,
    consistency.unconfined_strength,
    compaction.proctor,
    field.sand_cone,
    field.balloon,
    field.nuclear_gauge,
    permeability.constant_head,
    permeability.falling_head,
    permeability.logged_falling_head,
    permeability.pumping,
    permeability.cased_borehole,
    permeability.lefranc,
)
