"""The gas that is supplied, from a stage's settings or along a straight ramp from one knot of a log to the next."""

import math
from collections.abc import Sequence

from rollbed.inputs.quantities import MOST_HUMID_GAS
from rollbed.physics.constants import STANDARD_PRESSURE
from rollbed.physics.moisture import humidity_ratio
from rollbed.physics.sorption import equilibrium_moisture
from rollbed.processes.dryer.model.case import (
    ACTUAL_FLOW,
    CROSS_SECTION,
    NORMAL_FLOW,
    NOT_LOGGED,
    VELOCITY,
    Knot,
    Stage,
)
from rollbed.processes.dryer.model.geometry import shape_bed
from rollbed.processes.dryer.model.medium import enthalpies, enthalpy_at, humid_volume, humidity_at, partial_pressure
from rollbed.processes.dryer.model.state import Dryer, RampEnd
from rollbed.properties.gases import STEAM
from rollbed.properties.lookup import water_state

# A straight line between two possible states of a gas can pass beyond saturation, and is held just short of it.
MOST_SATURATED = 1.0 - 1e-9


def set_inlet(dryer: Dryer, stage: Stage) -> None:
    inlet = dryer.inlet
    inlet.pressure, inlet.recirculation, inlet.heat_recovery = stage.pressure, stage.recirculation, stage.heat_recovery
    inlet.gas_flow = _dry_gas_flow(dryer, stage.flow, stage.flow_form, stage.temperature, stage.humidity)
    _set_gas_state(dryer, stage.temperature, stage.humidity, stage.pseudo_equilibrium)


def _set_gas_state(dryer: Dryer, temperature: float, humidity: float, pseudo_equilibrium: float) -> None:
    """All that follows the inlet as a log moves it, but for its flow."""
    inlet = dryer.inlet
    inlet.temperature = temperature
    inlet.fresh_humidity = inlet.feed_humidity = humidity
    inlet.dry_enthalpy, inlet.vapour_enthalpy = enthalpies(dryer, temperature)
    inlet.ambient_enthalpy = enthalpy_at(dryer, dryer.case.ambient_temperature, humidity)
    inlet.saturation_pressure = water_state(dryer.table, temperature).saturation_pressure
    inlet.most_humid = min(humidity_at(dryer, 1.0, inlet.saturation_pressure), MOST_HUMID_GAS)
    activity = partial_pressure(dryer, humidity) / inlet.saturation_pressure
    inlet.equilibrium_moisture = equilibrium_moisture(dryer.case.solid.isotherm, activity, temperature)
    inlet.moisture_floor = max(inlet.equilibrium_moisture, pseudo_equilibrium)


def _dry_gas_flow(dryer: Dryer, flow: float, form: int, temperature: float, humidity: float) -> float:
    """W. A velocity is superficial, over the plan area of the full bed. A mass of steam is the whole gas."""
    if form == NORMAL_FLOW:
        return flow / humid_volume(dryer, 0.0, humidity, STANDARD_PRESSURE)
    if form in (VELOCITY, ACTUAL_FLOW):
        area = dryer.shape.loaded_plan_area if form == VELOCITY else 1.0
        return flow * area / humid_volume(dryer, temperature, humidity, dryer.inlet.pressure)
    return flow / (1.0 + humidity) if dryer.case.medium.kind == STEAM else flow


def start_ramp(dryer: Dryer, stage: Stage, knots: Sequence[Knot]) -> None:
    """The one that holds the bed's time. Before the first knot and after the last, the inlet stands still."""
    ramp, count = dryer.inlet.ramp, len(knots)
    while ramp.next_knot < count and knots[ramp.next_knot].time <= dryer.bed.time:
        ramp.next_knot += 1
    before, after = knots[max(ramp.next_knot - 1, 0)], knots[min(ramp.next_knot, count - 1)]
    ramp.start, ramp.time = before.time if ramp.next_knot else 0.0, dryer.bed.time
    ramp.end = after.time if ramp.next_knot < count else math.inf
    _set_end(dryer, ramp.before, stage, before)
    _set_end(dryer, ramp.after, stage, after)
    ramp.moves = int(
        before.temperature != after.temperature or before.humidity != after.humidity or before.flow != after.flow
    )
    _move_inlet(dryer)


def follow_ramp(dryer: Dryer, time: float) -> None:
    """Set the inlet to what it is at `time`. A solver calls this before it asks for the rates."""
    dryer.inlet.ramp.time = time
    if dryer.inlet.ramp.moves:
        _move_inlet(dryer)


def _move_inlet(dryer: Dryer) -> None:
    ramp = dryer.inlet.ramp
    share = min(max((ramp.time - ramp.start) / (ramp.end - ramp.start), 0.0), 1.0)
    before, after = ramp.before, ramp.after
    temperature = _between(before.temperature, after.temperature, share)
    humidity = _between(before.humidity, after.humidity, share)
    highest = MOST_SATURATED * water_state(dryer.table, temperature).saturation_pressure
    if partial_pressure(dryer, humidity) > highest:
        humidity = humidity_ratio(highest, dryer.inlet.pressure, dryer.case.medium.mass_ratio)
    _set_gas_state(dryer, temperature, humidity, _between(before.pseudo_equilibrium, after.pseudo_equilibrium, share))
    dryer.inlet.gas_flow = _between(before.gas_flow, after.gas_flow, share)
    if dryer.case.layout == CROSS_SECTION:
        shape_bed(dryer)


def _set_end(dryer: Dryer, end: RampEnd, stage: Stage, knot: Knot) -> None:
    """A logged flow holds at its own row's state, and the stage's at the first row's."""
    end.temperature, end.humidity, end.pseudo_equilibrium = knot.temperature, knot.humidity, knot.pseudo_equilibrium
    if knot.flow == NOT_LOGGED:
        end.gas_flow = _dry_gas_flow(dryer, stage.flow, stage.flow_form, stage.temperature, stage.humidity)
    else:
        end.gas_flow = _dry_gas_flow(dryer, knot.flow, stage.flow_form, knot.temperature, knot.humidity)


def _between(before: float, after: float, share: float) -> float:
    return before + share * (after - before)
