"""A scenario as the named numbers that the solvers take: SI units, temperatures in °C, moistures on a dry basis.

In a study, any of them may be an array.
"""

from typing import Annotated, NamedTuple

from rollbed.inputs.sizes import MOST_CLASSES
from rollbed.physics.diffusivity import Diffusivity
from rollbed.physics.drying_curve import DryingCurve
from rollbed.physics.solid import HeatCapacity, Shrinkage
from rollbed.physics.sorption import Isotherm
from rollbed.properties.gases import Medium

# How the gas meets the solid.
SLAB, CROSS_SECTION, THIN_LAYER = range(3)
LAYOUTS = ("slab", "cross-section")

VELOCITY, DRY_MASS_FLOW, ACTUAL_FLOW, NORMAL_FLOW = range(4)
FLOW_UNITS = ("m/s", "kg/s", "m3/s", "Nm3/s")

NEVER, AFTER_TIME, AT_MOISTURE, AT_TEMPERATURE = range(4)
UNTIL_UNITS = ("", "s", "kg/kg", "degC")

NO_TARGET = NOT_LOGGED = -1.0


class Solid(NamedTuple):
    """The particles and their bed, as loaded. Each of its `classes` has a size and a share of the dry mass."""

    classes: int
    sizes: Annotated[tuple[float, ...], MOST_CLASSES]
    shares: Annotated[tuple[float, ...], MOST_CLASSES]
    sphericity: float
    voidage: float
    bulk_density: float
    isotherm: Isotherm
    drying_curve: DryingCurve
    diffusivity: Diffusivity
    heat_capacity: HeatCapacity
    shrinkage: Shrinkage


class Drum(NamedTuple):
    diameter: float = 0.0
    length: float = 0.0
    screen_height: float = 0.0  # 0: up to the bed's surface
    open_area: float = 0.0
    discharge_coefficient: float = 0.0
    fan_efficiency: float = 0.0
    shell_heat_capacity: float = 0.0  # J/K
    loss_conductance: float = 0.0  # W/K
    is_upright: int = 0  # a column, whose height is `length`


class Stage(NamedTuple):
    """The gas for one part of a run. `humidity` is that of the fresh gas."""

    temperature: float
    humidity: float
    pressure: float
    flow: float
    flow_form: int
    recirculation: float
    heat_recovery: float
    pseudo_equilibrium: float
    until_form: int
    until: float


class Knot(NamedTuple):
    """The gas at one time of a log. Its `flow` is in the stage's form, or NOT_LOGGED."""

    time: float
    temperature: float
    humidity: float
    flow: float
    pseudo_equilibrium: float


class Case(NamedTuple):
    """In a continuous dryer, `load` is the hold-up as wet feed, and `duration` the residence time."""

    solid: Solid
    load: float
    moisture: float
    temperature: float
    duration: float  # infinite: until the last stage ends, or else the target is reached
    target: float
    layout: int
    medium: Medium
    drum: Drum
    correlation: int
    columns: int
    heat_transfer: float  # of a thin layer; 0: from the velocity
    ambient_temperature: float
    is_waste_gas: int
    sampling_interval: float
    sample_mass: float
    cells: int  # 0: a batch


def dry_load(case: Case) -> float:
    return case.load / (1.0 + case.moisture)


class Setup(NamedTuple):
    """A case, and its stages in order. A run without [[stage]] has one, which never ends.

    With a log, that stage is its first row, and `extremes` are the rows that warnings go by. Each field of `knots`
    has a row for each knot, and a column for all cases or for each.
    """

    case: Case
    stages: tuple[Stage, ...]
    solid_model: str
    knots: Knot | None = None
    extremes: tuple[Stage, ...] = ()

    @property
    def gases(self) -> tuple[Stage, ...]:
        return self.stages + self.extremes
