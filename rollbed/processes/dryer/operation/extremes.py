"""Takes note of the extremes of a run, at the states that the bed really reaches."""

from rollbed.physics.sorption import activity_and_heat
from rollbed.processes.dryer.model.balances import Rates
from rollbed.processes.dryer.model.case import THIN_LAYER
from rollbed.processes.dryer.model.geometry import shape_slab
from rollbed.processes.dryer.model.heater import Exhaust, gas_at_fan, heated_from, heating, is_once_through
from rollbed.processes.dryer.model.hydraulics import lifting, pressure_drops
from rollbed.processes.dryer.model.medium import humid_gas, humid_volume, partial_pressure
from rollbed.processes.dryer.model.state import Dryer, Vector, class_temperature, nodes_of
from rollbed.processes.dryer.operation.run import BEYOND, LOOP_SATURATED, Run
from rollbed.properties.gases import FLUE_GAS
from rollbed.properties.lookup import water_state

# Kelvins by which the outlet may lie below its dew point before that counts as fog.
FOG_MARGIN = 1.0
# Kelvins above its dew point, within which exhaust wets the walls of its ducts.
WET_MARGIN = 10.0
# A core boils if it holds this many kg/kg, and is this many kelvins above the boiling point of its water.
WET_CORE, BOILING_MARGIN = 0.1, 1.0
# In m/s. A logged fan may stand still, and then no correlation is in use.
STANDSTILL = 1e-5


def observe(dryer: Dryer, run: Run, rates: Rates) -> None:
    """`rates` must be the last that were found."""
    seen, inlet, passage = run.extremes, dryer.inlet, rates.passage
    humidity = passage.inlet_humidity
    exhaust = Exhaust(passage.outlet_temperature, humidity + passage.picked_up, inlet.recirculation)
    if dryer.bed.time == 0.0:
        _note_start(dryer, run, humidity)
    seen.stage_humidity = humidity if inlet.ramp.moves else max(seen.stage_humidity, humidity)
    seen.saturation = max(seen.saturation, humidity / inlet.most_humid)
    seen.relative_humidity = max(seen.relative_humidity, partial_pressure(dryer, humidity) / inlet.saturation_pressure)
    if inlet.recirculation > 0.0 and humidity > inlet.most_humid:
        run.course.stop = LOOP_SATURATED
    seen.fog |= _condenses(dryer, exhaust, FOG_MARGIN)
    # The exhaust of cells mixes before it leaves.
    if not dryer.case.cells:
        note_exhaust(dryer, run, exhaust)
    is_known = has_steady_supply(dryer) and dryer.bed.time > inlet.ramp.start
    if not (is_known or dryer.case.cells or dryer.case.layout == THIN_LAYER):
        note_equipment(dryer, run, humidity, exhaust)


def has_steady_supply(dryer: Dryer) -> bool:
    """Whether the heater and the fan work as they did when this gas began."""
    return is_once_through(dryer, dryer.inlet.recirculation) and not dryer.inlet.ramp.moves


def note_exhaust(dryer: Dryer, run: Run, exhaust: Exhaust) -> None:
    if dryer.case.medium.kind == FLUE_GAS:
        run.extremes.wet_exhaust |= _condenses(dryer, exhaust, -WET_MARGIN)


def note_equipment(dryer: Dryer, run: Run, inlet_humidity: float, exhaust: Exhaust) -> None:
    seen, (at_fan, humidity) = run.extremes, gas_at_fan(dryer, exhaust)
    flow = dryer.inlet.gas_flow * humid_volume(dryer, at_fan, humidity, dryer.inlet.pressure)
    drop, screen_drop = pressure_drops(dryer, inlet_humidity)
    duty = dryer.inlet.gas_flow * heating(dryer, exhaust).heater
    if dryer.bed.time == 0.0:
        seen.first_heater_duty = duty
    if drop > seen.pressure_drop:
        seen.pressure_drop, seen.screen_pressure_drop = drop, screen_drop
    entering = heated_from(dryer, at_fan)
    if duty > seen.heater_duty:
        seen.heater_duty, seen.heated_from, seen.heated_to = duty, entering, dryer.inlet.temperature
    if duty > 0.0 and run.course.period != BEYOND:
        seen.warmest_heated = max(seen.warmest_heated, entering)
    seen.fan_flow = max(seen.fan_flow, flow)
    seen.fan_power = max(seen.fan_power, drop * flow / dryer.case.drum.fan_efficiency)


def note_lifting(dryer: Dryer, run: Run) -> None:
    """The stage's most humid gas on the driest bed. Call this before the bed's mass or the gas changes."""
    if dryer.case.layout == THIN_LAYER:
        return
    seen = run.extremes
    if dryer.case.solid.shrinkage.at_dryness > 0.0:
        for size in dryer.particles.classes:
            size.moisture = seen.lowest_moisture
        shape_slab(dryer)
    velocity, fluidization_velocity, reynolds = lifting(dryer, seen.stage_humidity, seen.lowest_moisture)
    if velocity > seen.velocity:
        inlet, humidity = dryer.inlet, seen.stage_humidity
        seen.velocity = velocity
        seen.gas_density = (1.0 + humidity) / humid_volume(dryer, inlet.temperature, humidity, inlet.pressure)
        seen.gas_viscosity = humid_gas(dryer, inlet.temperature, humidity).viscosity
    seen.fluidization_velocity = min(seen.fluidization_velocity, fluidization_velocity)
    seen.fluidization_ratio = max(seen.fluidization_ratio, velocity / fluidization_velocity)
    if velocity > STANDSTILL:
        seen.lowest_reynolds = min(seen.lowest_reynolds, reynolds)
    seen.highest_reynolds = max(seen.highest_reynolds, reynolds)


def note_temperatures(dryer: Dryer, run: Run, state: Vector) -> None:
    for size in dryer.particles.classes:
        temperature = class_temperature(state, size)
        run.extremes.peak_temperature = max(run.extremes.peak_temperature, temperature)
        run.extremes.lowest_temperature = min(run.extremes.lowest_temperature, temperature)
        core = state[size.first]
        if nodes_of(dryer) > 1 and core > WET_CORE:
            activity = activity_and_heat(dryer.case.solid.isotherm, core, temperature)[0]
            pressure = activity * water_state(dryer.table, temperature - BOILING_MARGIN).saturation_pressure
            run.extremes.core_pressure = max(run.extremes.core_pressure, pressure / dryer.inlet.pressure)


def _condenses(dryer: Dryer, exhaust: Exhaust, warmer: float) -> int:
    saturation_pressure = water_state(dryer.table, exhaust.temperature + warmer).saturation_pressure
    return int(partial_pressure(dryer, exhaust.humidity) > saturation_pressure)


def _note_start(dryer: Dryer, run: Run, humidity: float) -> None:
    conductance = area = 0.0
    for size in dryer.particles.classes:
        conductance, area = conductance + size.conductance, area + size.area
    seen, inlet = run.extremes, dryer.inlet
    seen.first_gas_flow = inlet.gas_flow
    seen.transfer_units = conductance / (inlet.gas_flow + 1e-300)
    seen.heat_transfer = conductance * humid_gas(dryer, inlet.temperature, humidity).humid_heat / area
