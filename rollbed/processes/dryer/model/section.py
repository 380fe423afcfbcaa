"""The true cross-section, as vertical columns that share one pressure drop.

The columns are the nodes of a quadrature over the angle from the drum's lowest point; each stands for a
strip and its mirror image. They crowd towards the bed's edge, where it is thin and takes the most gas.
"""

import math
from typing import NamedTuple

from rollbed.physics.geometry import wall_angle
from rollbed.physics.hydraulics import Resistance, ergun_resistance, plate_resistance, pressure_drop, velocity_at
from rollbed.physics.transfer import Packing
from rollbed.processes.dryer.model.case import Case, Drum
from rollbed.processes.dryer.model.medium import humid_gas, humid_volume
from rollbed.processes.dryer.model.state import Dryer, Shape
from rollbed.roots import narrowed, start_search

# Gauss and Legendre's three-point rule on 0 to 1.
COLUMNS_PER_PANEL = 3
NODES = (0.5 - math.sqrt(0.15), 0.5, 0.5 + math.sqrt(0.15))
WEIGHTS = (5.0 / 18.0, 8.0 / 18.0, 5.0 / 18.0)


class Section(NamedTuple):
    """Angles are from the drum's lowest point. All columns share the pressure `drop`."""

    depth: float
    covered_angle: float
    bare_angle: float
    grading: float
    drop: float
    viscous: float  # these two of a metre of bed
    inertial: float
    plate: float


class Strip(NamedTuple):
    angle: float
    depth: float
    plan_area: float
    velocity: float


def resistances(dryer: Dryer, packing: Packing, humidity: float) -> tuple[Resistance, float]:
    """Of a metre of bed and of the plate, to the inlet's gas at `humidity`."""
    inlet, drum = dryer.inlet, dryer.case.drum
    density = (1.0 + humidity) / humid_volume(dryer, inlet.temperature, humidity, inlet.pressure)
    return (
        ergun_resistance(packing, density, humid_gas(dryer, inlet.temperature, humidity).viscosity),
        plate_resistance(density, drum.open_area, drum.discharge_coefficient),
    )


def covered_area(drum: Drum, depth: float, screen_height: float) -> float:
    return drum.length * drum.diameter * math.sin(_covered_angle(drum, depth, screen_height))


def strip_at(case: Case, section: Section | Shape, index: int) -> Strip:
    panels = case.columns // COLUMNS_PER_PANEL
    from_edge = 1.0 - (index // COLUMNS_PER_PANEL + NODES[index % COLUMNS_PER_PANEL]) / panels
    # Even steps in the logarithm of the distance from a point just beyond the edge.
    stretch = math.exp(section.grading * from_edge)
    scale = section.covered_angle / (math.exp(section.grading) - 1.0)
    angle = section.covered_angle - scale * (stretch - 1.0)
    arc = scale * section.grading * stretch * WEIGHTS[index % COLUMNS_PER_PANEL] / panels
    cosine = math.cos(angle)
    depth = _depth_at(case.drum, section.depth, cosine)
    # A sloping plate has more holes than its plan, so the gas passes them more slowly.
    resistance = Resistance(section.viscous * depth, section.inertial * depth + section.plate * cosine * cosine)
    plan_area = case.drum.diameter * case.drum.length * arc * cosine
    return Strip(angle, depth, plan_area, velocity_at(resistance, section.drop))


def bypass_flow(drum: Drum, section: Section) -> float:
    """m³/s through the screen that the bed leaves bare."""
    return drum.diameter * drum.length * section.bare_angle * math.sqrt(section.drop / section.plate)


def divide_gas(dryer: Dryer, depth: float, per_metre: Resistance, plate: float, volume_flow: float) -> Section:
    """Lay out the columns, and find the drop at which they and the bare screen pass all the gas."""
    drum, screen_height = dryer.case.drum, dryer.shape.screen_height
    covered = _covered_angle(drum, depth, screen_height)
    bare = max(wall_angle(screen_height, drum.diameter) - wall_angle(depth, drum.diameter), 0.0)
    mean_velocity = volume_flow / covered_area(drum, depth, screen_height)
    drop = 0.5 * depth * pressure_drop(per_metre, mean_velocity) + plate * mean_velocity**2
    # The flow changes fastest where a column's bed resists about as much as its plate.
    matching_depth = drop / pressure_drop(per_metre, math.sqrt(drop / plate))
    edge_depth = _depth_at(drum, depth, math.cos(covered))
    grading = math.log(1.0 + depth / (edge_depth + min(matching_depth, 0.1 * depth)))

    # In logarithms, the flow is nearly linear in the drop.
    search = start_search(math.log(drop), 0.55)
    for _ in range(30):
        section = Section(
            depth, covered, bare, grading, math.exp(search.x), per_metre.viscous, per_metre.inertial, plate
        )
        flow = bypass_flow(drum, section)
        for index in range(dryer.case.columns):
            strip = strip_at(dryer.case, section, index)
            flow += strip.plan_area * strip.velocity
        if abs(flow - volume_flow) < 1e-8 * volume_flow:
            break
        search = narrowed(search, search.x, math.log(flow / volume_flow))
    return section


def _covered_angle(drum: Drum, depth: float, screen_height: float) -> float:
    """As far as there is both screen and bed, below the drum's widest point."""
    return wall_angle(min(depth, screen_height, 0.5 * drum.diameter), drum.diameter)


def _depth_at(drum: Drum, depth: float, cosine: float) -> float:
    radius = 0.5 * drum.diameter
    return max(min(depth - radius * (1.0 - cosine), 2.0 * radius * cosine), 0.0)
