"""What changes as a dryer runs, in a record for each part. Each says who writes it.

Units are SI, with temperatures in °C and moistures on a dry basis. `processes.records` makes blank ones.
"""

from typing import Annotated, Any, NamedTuple

from rollbed.inputs.sizes import MOST_CLASSES
from rollbed.processes.dryer.model.case import Case
from rollbed.processes.records import Place
from rollbed.properties.lookup import Table

MOST_NODES = 16
# The unknowns, class after class: its moistures from the core to the surface, then its temperature.
Vector = Annotated[list[float], MOST_CLASSES * (MOST_NODES + 1)]


class RampEnd:
    temperature: float
    humidity: float
    gas_flow: float
    pseudo_equilibrium: float


class Ramp:
    """The inlet's straight course from `start` to `end`. It is set for `time`."""

    start: float
    end: float
    time: float
    moves: int
    next_knot: int
    before: RampEnd
    after: RampEnd


class Inlet:
    """The gas that is supplied, written by `inlet`. `cells` opens its loop."""

    temperature: float
    pressure: float
    gas_flow: float
    fresh_humidity: float
    # What the bed gets but for its own loop: the fresh gas, or for one cell the gas of the whole drum's loop.
    feed_humidity: float
    recirculation: float
    heat_recovery: float
    dry_enthalpy: float
    vapour_enthalpy: float
    ambient_enthalpy: float
    saturation_pressure: float
    most_humid: float
    equilibrium_moisture: float
    moisture_floor: float
    ramp: Ramp


class Shape:
    """The bed's size, written by `geometry`, and as loaded by `loading`. From `depth` on, it is what a strip needs."""

    particle_diameter: float
    volume: float
    height: float
    plan_area: float
    screen_height: float
    loaded_diameter: float
    loaded_depth: float
    loaded_plan_area: float
    depth: float
    covered_angle: float
    grading: float
    drop: float
    viscous: float
    inertial: float
    plate: float


class Bed:
    """Where the run has got to, written by `operation`. Moisture and temperature are means by dry mass."""

    time: float
    dry_mass: float
    moisture: float
    temperature: float


class SizeClass:
    """The particles of one size, at the state for which `balances` last found the rates."""

    # Written by `operation`
    share: float
    # Its places in a Vector: of its core's moisture, and of its temperature. Its surface's moisture is at `last` − 1.
    first: Place
    last: Place
    # While it thaws it is at 0 °C, and the negative temperature in the state counts the heat that it still lacks.
    thawing: int
    enters_frozen: int  # a cell
    # By `geometry`
    diameter: float
    area: float
    # By `balances` and `surface`
    moisture: float
    temperature: float
    activity: float
    humidity: float  # Y_e
    drying_rate: float  # f while it dries
    vapour_enthalpy: float
    sorption_heat: float
    latent_heat: float  # with that of sorption
    liquid_capacity: float  # c_l
    heat_capacity: float  # J/K, with its part of the shell
    # By `loop` and the solvers: what the gas does to it, in kg/s and W. The conductance is ∫ k_Y dA.
    uptake: float  # from 0 while it dries to 1 while it takes up water
    relative_rate: float  # f
    conductance: float
    evaporation: float
    heat: float
    usual_conductance: float  # a guess, from an earlier state


class Particles:
    """`state` is the bed's, and `inflow` what enters a cell. A solver may have each class's `uptake` held."""

    classes: list[SizeClass]
    state: Vector
    inflow: Vector
    fluxes: Vector
    holds_uptake: int
    usual_approach: float


class Dryer(NamedTuple):
    """All that the equations need. `solid_model` is a module of `solids`.

    `pass_column(dryer, column)` is the solver of the gas's equations, and `workspace` is the solver's own.
    """

    case: Case
    table: Table
    solid_model: Any
    inlet: Inlet
    shape: Shape
    bed: Bed
    particles: Particles
    pass_column: Any
    workspace: Any


def nodes_of(dryer: Dryer) -> int:
    return len(dryer.solid_model.VOLUMES)


def unknowns_of(dryer: Dryer) -> int:
    return dryer.case.solid.classes * (nodes_of(dryer) + 1)


def copy_state(dryer: Dryer, source: Vector, target: Vector) -> None:
    for place in range(unknowns_of(dryer)):
        target[place] = source[place]


def class_moisture(dryer: Dryer, state: Vector, size: SizeClass) -> float:
    moisture = 0.0
    for node in range(nodes_of(dryer)):
        moisture += dryer.solid_model.VOLUMES[node] * state[size.first + node]
    return moisture


def class_temperature(state: Vector, size: SizeClass) -> float:
    return 0.0 if size.thawing else state[size.last]


def means(dryer: Dryer, state: Vector) -> tuple[float, float]:
    """The bed's moisture and temperature."""
    moisture = temperature = 0.0
    for size in dryer.particles.classes:
        moisture += size.share * class_moisture(dryer, state, size)
        temperature += size.share * class_temperature(state, size)
    return moisture, temperature
