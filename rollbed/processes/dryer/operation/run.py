"""The record of a run: its course, its totals, its extremes and its rows."""

from typing import Annotated

from rollbed.processes.dryer.model.state import Bed, Inlet, Shape

# Why a run stopped, or RUNNING.
RUNNING, FINISHED, SETTLED, TOO_SLOW, BED_RAN_OUT, TOO_MANY_SAMPLES, LOOP_SATURATED, SOLVER_FAILED = range(8)
# The totals are kept apart: up to the target, for the stages after it, and for whatever time is simulated beyond.
DRYING, FINISHING, BEYOND = range(3)


class Course:
    """Written by `batch` or `cells`, but for a solver's `stop` and `next_row`."""

    stop: int
    period: int
    stage: int
    stage_start: float
    stage_ended: int
    skipped_stage: int  # the number, from 1, of one that was over before it began
    samples: int
    drying_time: float  # negative until the target is reached
    # The bed at the target, or at the end of a run that starts there or never gets there. Written by `accounts`.
    product_moisture: float
    product_temperature: float
    product_enthalpy: float
    next_row: int
    # A solver stops early where the bed dries to `driest`, or crosses the stage's `until`: upwards if `direction` is 1.
    driest: float
    until_form: int
    until: float
    direction: float


class Totals:
    """In s, kg and J, written by `accounts`."""

    duration: float
    gas_used: float
    # The integrals of the Flows, and of the Heating
    vented_water: float
    heat: float
    heat_exchanged: float
    gas_enthalpy_drop: float
    sorption_heat: float
    lost_heat: float
    heater: float
    recovered: float
    recirculated: float
    from_gas: float
    recoverable: float
    # The bed's side, from the path that its state took
    warming_heat: float
    shell_heat: float
    thawing_heat: float
    liquid_enthalpy: float
    # The streams. The gas is fresh as it is drawn in, and hot as it enters the bed.
    fresh_gas: float
    fresh_water: float
    fresh_enthalpy: float
    hot_water: float
    hot_enthalpy: float
    vented_enthalpy: float
    unused_heat: float
    sampled_solid: float
    sampled_water: float
    sampled_enthalpy: float
    sampled_warmth: float  # dry mass times temperature


class Extremes:
    """What equipment is bought by, and what the warnings go by. Written by `extremes`."""

    transfer_units: float  # these four at the start
    heat_transfer: float
    first_heater_duty: float
    first_gas_flow: float
    heater_duty: float
    heated_from: float  # these two at that duty
    heated_to: float
    warmest_heated: float  # the warmest gas that the heater takes in before the cycle is over
    pressure_drop: float
    screen_pressure_drop: float
    fan_flow: float
    fan_power: float
    velocity: float
    gas_density: float  # these two at that velocity
    gas_viscosity: float
    fluidization_velocity: float
    fluidization_ratio: float
    lowest_reynolds: float
    highest_reynolds: float
    peak_temperature: float
    lowest_temperature: float
    lowest_moisture: float
    stage_humidity: float  # of the inlet, in the present stage
    saturation: float  # the inlet's humidity over `Inlet.most_humid`
    relative_humidity: float
    fog: int
    wet_exhaust: int
    core_pressure: float  # of the vapour in a wet core, over the gas's


class Run:
    course: Course
    totals: Annotated[list[Totals], 3]
    extremes: Extremes
    inlet: Inlet
    shape: Shape
    bed: Bed


class Row:
    """One class of particles at one time of the output, or in one cell. From `dry_mass` on, it is the whole bed's."""

    moisture: float
    surface_moisture: float
    temperature: float
    evaporation: float
    dry_mass: float
    evaporated: float
    time: float
    stage: int
    inlet_humidity: float
    outlet_temperature: float
    outlet_humidity: float
