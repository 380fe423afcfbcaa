"""The accounts of water and heat: what the flows brought, what the bed took up, and the rows of the output."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from rollbed.physics.moisture import Number
from rollbed.processes.dryer.model.balances import THAWING_CAPACITY, Flows, Rates, warming_heat
from rollbed.processes.dryer.model.heater import Exhaust, heating, is_once_through
from rollbed.processes.dryer.model.inlet import inlet_enthalpy
from rollbed.processes.dryer.model.medium import temperature_at
from rollbed.processes.dryer.model.ramp import follow_ramp
from rollbed.processes.dryer.model.state import (
    Dryer,
    Vector,
    class_moisture,
    class_temperature,
    copy_state,
    means,
    temperature_place,
)
from rollbed.processes.dryer.operation.conveyed import record_gas
from rollbed.processes.dryer.operation.extremes import note_temperatures
from rollbed.processes.dryer.operation.run import Row, Run, Totals
from rollbed.properties.lookup import water_state


class Stored(NamedTuple):
    """In J: what a step stored in the bed and its shell, and what its evaporated water held as a liquid."""

    warming_heat: float
    shell_heat: float
    thawing_heat: float
    liquid_enthalpy: float


def weighted(total: Flows, weight: float, flows: Flows) -> Flows:
    """total + weight × flows."""
    return Flows(
        total.vented_water + weight * flows.vented_water,
        total.heat + weight * flows.heat,
        total.gas_enthalpy_drop + weight * flows.gas_enthalpy_drop,
        total.sorption_heat + weight * flows.sorption_heat,
        total.lost_heat + weight * flows.lost_heat,
    )


def no_flows() -> Flows:
    return Flows(0.0, 0.0, 0.0, 0.0, 0.0)


def stored_up_to(dryer: Dryer, state: Vector) -> Stored:
    """The bed's side of the energy balance for a step to `state`, from its two states alone."""
    present = dryer.particles.state
    warming = shell = thawing = liquid = 0.0
    for index in range(dryer.case.solid.classes):
        size, place = dryer.particles.classes[index], temperature_place(dryer, index)
        before, after = class_temperature(dryer, present, index), class_temperature(dryer, state, index)
        wetter, drier = class_moisture(dryer, present, index), class_moisture(dryer, state, index)
        enthalpy = 0.5 * (water_state(dryer.table, before).enthalpy + water_state(dryer.table, after).enthalpy)
        warming += size.share * warming_heat(dryer, 0.5 * (wetter + drier), before, after)
        shell += size.share * dryer.case.drum.shell_heat_capacity * (after - before)
        thawing += size.share * size.thawing * THAWING_CAPACITY * (state[place] - present[place])
        liquid += size.share * (wetter - drier) * enthalpy
    return Stored(dryer.bed.dry_mass * warming, shell, dryer.bed.dry_mass * thawing, dryer.bed.dry_mass * liquid)


def unbalanced_heat(flows: Any, stored: Any) -> Number:
    """What the gas gave less what the bed took: for one step's Flows and Stored, or for Totals as both."""
    taken = stored.warming_heat + stored.shell_heat + stored.thawing_heat - stored.liquid_enthalpy
    return flows.gas_enthalpy_drop - flows.sorption_heat - flows.lost_heat - taken


def record_step(dryer: Dryer, run: Run, time: float, state: Vector, integrals: Flows, stored: Stored) -> None:
    """Add a step to the totals, and move the bed to its end."""
    totals, bed = run.totals[run.course.period], dryer.bed
    follow_ramp(dryer, 0.5 * (bed.time + time))  # the heater is evaluated once a step
    gas_used = dryer.inlet.gas_flow * (time - bed.time)
    totals.duration += time - bed.time
    totals.gas_used += gas_used
    totals.vented_water += integrals.vented_water
    totals.heat += integrals.heat
    totals.heat_exchanged += abs(integrals.heat)
    totals.gas_enthalpy_drop += integrals.gas_enthalpy_drop
    totals.sorption_heat += integrals.sorption_heat
    totals.lost_heat += integrals.lost_heat
    totals.warming_heat += stored.warming_heat
    totals.shell_heat += stored.shell_heat
    totals.thawing_heat += stored.thawing_heat
    totals.liquid_enthalpy += stored.liquid_enthalpy
    if gas_used > 0.0 and not dryer.case.cells:
        exhaust = mean_exhaust(dryer, integrals, gas_used, dryer.inlet.recirculation)
        record_heating(dryer, totals, gas_used, integrals.gas_enthalpy_drop, exhaust)
    copy_state(dryer, state, dryer.particles.state)
    bed.time = time
    follow_ramp(dryer, time)
    bed.moisture, bed.temperature = means(dryer, state)
    run.extremes.lowest_moisture = min(run.extremes.lowest_moisture, bed.moisture)
    note_temperatures(dryer, run, state)


def mean_exhaust(dryer: Dryer, integrals: Any, gas_used: float, recirculation: float) -> Exhaust:
    """From the water and the enthalpy that it carried off, as Flows or Totals."""
    fresh, temperature = dryer.inlet.fresh_humidity, dryer.bed.temperature
    humidity = max(fresh + integrals.vented_water / (gas_used * (1.0 - recirculation)), 0.0)
    if dryer.case.cells or not is_once_through(dryer, recirculation):
        entering = inlet_enthalpy(dryer, fresh + recirculation * (humidity - fresh))
        temperature = temperature_at(dryer, entering - integrals.gas_enthalpy_drop / gas_used, humidity, temperature)
    return Exhaust(temperature, humidity, recirculation)


def record_heating(dryer: Dryer, totals: Totals, gas_used: float, drop: float, exhaust: Exhaust) -> None:
    supply = heating(dryer, exhaust)
    record_gas(dryer, totals, gas_used, drop, exhaust, supply)
    totals.heater += gas_used * supply.heater
    totals.recovered += gas_used * supply.recovered
    totals.recirculated += gas_used * supply.recirculated
    totals.from_gas += gas_used * supply.from_gas
    totals.recoverable += gas_used * supply.recoverable


def fill_rows(dryer: Dryer, run: Run, rows: Sequence[Row], state: Vector, rates: Rates) -> None:
    """A row for each class, at a state between the bed's present one and its next. `rates` must be the last found."""
    evaporated = dryer.bed.dry_mass * (dryer.bed.moisture - means(dryer, state)[0])
    for period in range(len(run.totals)):
        evaporated += run.totals[period].vented_water
    for index in range(dryer.case.solid.classes):
        row, size = rows[index], dryer.particles.classes[index]
        row.moisture, row.temperature, row.evaporation = size.moisture, size.temperature, size.evaporation
        row.surface_moisture = state[temperature_place(dryer, index) - 1]
        row.dry_mass, row.evaporated = dryer.bed.dry_mass, evaporated
        row.time, row.stage = dryer.inlet.ramp.time, run.course.stage
        row.inlet_humidity, row.outlet_temperature = rates.passage.inlet_humidity, rates.passage.outlet_temperature
        row.outlet_humidity = rates.passage.inlet_humidity + rates.passage.picked_up
