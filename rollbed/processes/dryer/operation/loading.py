"""Loading the drum, and turning on its gas."""

import math

from rollbed.physics.solid import heat_to_thaw
from rollbed.processes.dryer.model.balances import THAWING_CAPACITY
from rollbed.processes.dryer.model.case import Stage, dry_load
from rollbed.processes.dryer.model.geometry import shape_bed, shape_slab
from rollbed.processes.dryer.model.inlet import set_inlet
from rollbed.processes.dryer.model.state import Dryer, nodes_of
from rollbed.processes.dryer.operation.run import Run


def load_bed(dryer: Dryer, run: Run) -> None:
    """All particles start alike, and evenly moist (Eq. 15)."""
    case, solid, bed, shape, seen = dryer.case, dryer.case.solid, dryer.bed, dryer.shape, run.extremes
    bed.time, bed.dry_mass = 0.0, dry_load(case)
    bed.moisture = seen.lowest_moisture = case.moisture
    bed.temperature = seen.peak_temperature = seen.lowest_temperature = temperature = max(case.temperature, 0.0)
    if case.temperature < 0.0:
        lacking = heat_to_thaw(solid.heat_capacity, solid.shrinkage.fibre_saturation, case.moisture, case.temperature)
        temperature = (case.drum.shell_heat_capacity * case.temperature / bed.dry_mass - lacking) / THAWING_CAPACITY
    nodes = nodes_of(dryer)
    for index, size in enumerate(dryer.particles.classes):
        size.share, size.moisture, size.thawing = solid.shares[index], case.moisture, int(case.temperature < 0.0)
        size.first, size.last = index * (nodes + 1), index * (nodes + 1) + nodes
        for node in range(nodes + 1):
            dryer.particles.state[size.first + node] = case.moisture if node < nodes else temperature
    run.course.drying_time = -1.0
    seen.fluidization_velocity = seen.lowest_reynolds = math.inf
    shape.screen_height = case.drum.screen_height
    shape_slab(dryer)
    shape.loaded_diameter, shape.loaded_depth = shape.particle_diameter, shape.depth
    shape.loaded_plan_area = shape.plan_area


def start_gas(dryer: Dryer, run: Run, stage: Stage) -> None:
    run.course.stage_start, run.course.stage_ended, run.extremes.stage_humidity = dryer.bed.time, 0, 0.0
    dryer.inlet.ramp.start, dryer.inlet.ramp.end = dryer.bed.time, math.inf
    set_inlet(dryer, stage)
    shape_bed(dryer)
