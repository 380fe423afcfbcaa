"""What the gas's flow asks of the fan, and how near it comes to lifting the bed.

The slab widens as its screen narrows, so its figures are never taken to be below the true section's.
"""

from typing import NamedTuple

from rollbed.physics.geometry import slab_height
from rollbed.physics.hydraulics import minimum_fluidization_velocity, pressure_drop
from rollbed.physics.transfer import bed_reynolds
from rollbed.processes.dryer.model.case import CROSS_SECTION
from rollbed.processes.dryer.model.geometry import packing_of
from rollbed.processes.dryer.model.medium import humid_gas, inlet_volume_flow
from rollbed.processes.dryer.model.section import bypass_flow, covered_area, divide_gas, resistances, strip_at
from rollbed.processes.dryer.model.state import Dryer


class Lifting(NamedTuple):
    velocity: float
    fluidization_velocity: float
    reynolds: float


def pressure_drops(dryer: Dryer, humidity: float) -> tuple[float, float]:
    """Through the screen and the full bed, and the screen's part of that, for the inlet's gas at `humidity`."""
    case, shape, depth = dryer.case, dryer.shape, dryer.shape.loaded_depth
    per_metre, plate = resistances(dryer, packing_of(dryer, shape.loaded_diameter), humidity)
    flow = inlet_volume_flow(dryer, humidity)
    velocity = 0.0 if case.layout == CROSS_SECTION else flow / shape.loaded_plan_area
    screen = plate * velocity**2
    height = depth if case.drum.is_upright else slab_height(depth, shape.screen_height)
    drop = height * pressure_drop(per_metre, velocity) + screen
    if case.drum.is_upright:
        return drop, screen
    # No column of the section is deeper than its middle, so mostly there is no need to solve it.
    mean = flow / covered_area(case.drum, depth, shape.screen_height)
    if depth * pressure_drop(per_metre, mean) + plate * mean**2 <= drop:
        return drop, screen
    section, in_bed = divide_gas(dryer, depth, per_metre, plate, flow), 0.0
    for index in range(case.columns):
        strip = strip_at(case, section, index)
        in_bed += strip.plan_area * strip.velocity / flow * strip.depth * pressure_drop(per_metre, strip.velocity)
    return (section.drop, section.drop - in_bed) if section.drop > drop else (drop, screen)


def lifting(dryer: Dryer, humidity: float, moisture: float) -> Lifting:
    """For the bed in its present shape, as heavy as it is at `moisture`."""
    case, shape = dryer.case, dryer.shape
    packing = packing_of(dryer, shape.particle_diameter)
    per_metre, plate = resistances(dryer, packing, humidity)
    flow = inlet_volume_flow(dryer, humidity)
    velocity = 0.0 if case.layout == CROSS_SECTION else flow / shape.plan_area
    if not case.drum.is_upright:
        area, through_bed = covered_area(case.drum, shape.depth, shape.screen_height), flow
        if flow / area > velocity and shape.screen_height > shape.depth:
            through_bed -= bypass_flow(case.drum, divide_gas(dryer, shape.depth, per_metre, plate, flow))
        velocity = max(velocity, through_bed / area)
    mass_flux = dryer.inlet.gas_flow * (1.0 + humidity) * velocity / flow
    return Lifting(
        velocity,
        minimum_fluidization_velocity(per_metre, dryer.bed.dry_mass * (1.0 + moisture) / shape.volume),
        bed_reynolds(packing, mass_flux, humid_gas(dryer, dryer.inlet.temperature, humidity).viscosity),
    )
