"""The bed's shape: the slab that stands for it, and how its true section divides the gas."""

from rollbed.physics.geometry import drum_volume, segment_depth, slab_height
from rollbed.physics.solid import relative_volume
from rollbed.physics.transfer import Packing, contact_area
from rollbed.processes.dryer.model.case import CROSS_SECTION, THIN_LAYER
from rollbed.processes.dryer.model.medium import inlet_volume_flow
from rollbed.processes.dryer.model.section import divide_gas, resistances
from rollbed.processes.dryer.model.state import Dryer


def packing_of(dryer: Dryer, diameter: float) -> Packing:
    case = dryer.case
    return Packing(case.correlation, diameter, case.solid.sphericity, case.solid.voidage)


def shape_slab(dryer: Dryer) -> None:
    """For the bed's dry mass, with each class at its own moisture. The particle diameter is the Sauter mean."""
    case, shape, solid = dryer.case, dryer.shape, dryer.case.solid
    as_loaded = dryer.bed.dry_mass * (1.0 + case.moisture) / solid.bulk_density
    shape.volume = per_diameter = 0.0
    for index, size in enumerate(dryer.particles.classes):
        size.diameter, swelling = solid.sizes[index], 1.0
        if solid.shrinkage.at_dryness > 0.0:
            swelling = relative_volume(solid.shrinkage, size.moisture) / relative_volume(solid.shrinkage, case.moisture)
            size.diameter *= swelling ** (1.0 / 3.0)
        volume = size.share * as_loaded * swelling
        size.area = volume * contact_area(packing_of(dryer, size.diameter))
        shape.volume += volume
        per_diameter += volume / size.diameter
    shape.particle_diameter = shape.volume / per_diameter
    if case.layout == THIN_LAYER:
        # It has no drum: the area only turns the gas's velocity into a flux and back.
        shape.plan_area = 1.0
        return
    drum = case.drum
    fill = shape.volume / drum_volume(drum.diameter, drum.length)
    shape.depth = fill * drum.length if drum.is_upright else segment_depth(fill, drum.diameter)
    if shape.screen_height == 0.0 or drum.is_upright:
        shape.screen_height = shape.depth
    shape.height = slab_height(shape.depth, shape.screen_height)
    shape.plan_area = shape.volume / shape.height


def shape_bed(dryer: Dryer) -> None:
    """The fresh gas decides how a cross-section divides it."""
    shape_slab(dryer)
    shape, humidity = dryer.shape, dryer.inlet.fresh_humidity
    if dryer.case.layout == CROSS_SECTION:
        per_metre, plate = resistances(dryer, packing_of(dryer, shape.particle_diameter), humidity)
        section = divide_gas(dryer, shape.depth, per_metre, plate, inlet_volume_flow(dryer, humidity))
        shape.covered_angle, shape.grading, shape.drop = section.covered_angle, section.grading, section.drop
        shape.viscous, shape.inertial, shape.plate = section.viscous, section.inertial, section.plate
