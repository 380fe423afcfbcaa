"""The accounts of water and heat: what the streams carried, what the bed took up, and the rows of the output."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from rollbed.physics.moisture import Number
from rollbed.physics.solid import solid_enthalpy
from rollbed.processes.dryer.model.balances import THAWING_CAPACITY, Flows, Rates, warming_heat
from rollbed.processes.dryer.model.heater import Exhaust, heating, is_once_through
from rollbed.processes.dryer.model.inlet import follow_ramp
from rollbed.processes.dryer.model.medium import enthalpies, inlet_enthalpy, temperature_at
from rollbed.processes.dryer.model.state import Dryer, Vector, class_moisture, class_temperature, copy_state, means
from rollbed.processes.dryer.operation.extremes import note_temperatures
from rollbed.processes.dryer.operation.run import Course, Row, Run, Totals
from rollbed.properties.gases import STEAM
from rollbed.properties.lookup import water_state

NO_FLOWS = Flows(0.0, 0.0, 0.0, 0.0, 0.0)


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


def stored_up_to(dryer: Dryer, state: Vector) -> Stored:
    """The bed's side of the energy balance for a step to `state`, from its two states alone."""
    present = dryer.particles.state
    warming = shell = thawing = liquid = 0.0
    for size in dryer.particles.classes:
        before, after = class_temperature(present, size), class_temperature(state, size)
        wetter, drier = class_moisture(dryer, present, size), class_moisture(dryer, state, size)
        enthalpy = 0.5 * (water_state(dryer.table, before).enthalpy + water_state(dryer.table, after).enthalpy)
        warming += size.share * warming_heat(dryer, 0.5 * (wetter + drier), before, after)
        shell += size.share * dryer.case.drum.shell_heat_capacity * (after - before)
        thawing += size.share * size.thawing * THAWING_CAPACITY * (state[size.last] - present[size.last])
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
        record_gas(dryer, totals, gas_used, integrals.gas_enthalpy_drop, exhaust)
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


def record_gas(dryer: Dryer, totals: Totals, gas_used: float, drop: float, exhaust: Exhaust) -> None:
    """`gas_used` kg of dry gas have been heated, and have lost `drop` J in the bed. Enthalpies are `medium`'s."""
    inlet, share, supply = dryer.inlet, exhaust.recirculation, heating(dryer, exhaust)
    totals.heater += gas_used * supply.heater
    totals.recovered += gas_used * supply.recovered
    totals.recirculated += gas_used * supply.recirculated
    totals.from_gas += gas_used * supply.from_gas
    totals.recoverable += gas_used * supply.recoverable
    humidity = inlet.fresh_humidity + share * (exhaust.humidity - inlet.fresh_humidity)
    hot = gas_used * inlet_enthalpy(dryer, humidity)
    if dryer.case.medium.kind == STEAM:
        gas, water = 0.0, gas_used * supply.make_up
        fresh = water * water_state(dryer.table, max(dryer.case.ambient_temperature, 0.0)).enthalpy
        vented = gas_used * supply.surplus * enthalpies(dryer, exhaust.temperature)[1]
    else:
        gas, vented = gas_used * (1.0 - share), (hot - drop) * (1.0 - share)
        water = gas * inlet.fresh_humidity
        drawn_in = inlet_enthalpy(dryer, inlet.fresh_humidity) if dryer.case.is_waste_gas else inlet.ambient_enthalpy
        fresh = gas * drawn_in
    totals.fresh_gas += gas
    totals.fresh_water += water
    totals.fresh_enthalpy += fresh
    totals.hot_water += gas_used * humidity
    totals.hot_enthalpy += hot
    totals.vented_enthalpy += vented
    if supply.heater == 0.0:
        # The mixture is warmer than the inlet is to be.
        totals.unused_heat += max(fresh + gas_used * supply.recovered - drop - vented, 0.0)


def record_sample(dryer: Dryer, totals: Totals, dry_mass: float) -> None:
    totals.sampled_solid += dry_mass
    totals.sampled_water += dry_mass * dryer.bed.moisture
    totals.sampled_enthalpy += dry_mass * bed_enthalpy(dryer)
    totals.sampled_warmth += dry_mass * dryer.bed.temperature


def note_product(dryer: Dryer, course: Course) -> None:
    course.product_moisture, course.product_temperature = dryer.bed.moisture, dryer.bed.temperature
    course.product_enthalpy = bed_enthalpy(dryer)


def bed_enthalpy(dryer: Dryer) -> float:
    """J per kg of dry solid above 0 °C, as if its water were free. Classes differ in both moisture and temperature."""
    state, enthalpy = dryer.particles.state, 0.0
    for size in dryer.particles.classes:
        if size.thawing:
            enthalpy += size.share * THAWING_CAPACITY * state[size.last]
        else:
            enthalpy += size.share * thawed_enthalpy(dryer, class_moisture(dryer, state, size), state[size.last])
    return enthalpy


def thawed_enthalpy(dryer: Dryer, moisture: float, temperature: float) -> float:
    water = moisture * water_state(dryer.table, temperature).enthalpy
    return solid_enthalpy(dryer.case.solid.heat_capacity, temperature) + water


def fill_rows(dryer: Dryer, run: Run, rows: Sequence[Row], state: Vector, rates: Rates) -> None:
    """A row for each class, at a state between the bed's present one and its next. `rates` must be the last found."""
    evaporated = dryer.bed.dry_mass * (dryer.bed.moisture - means(dryer, state)[0])
    for period in range(len(run.totals)):
        evaporated += run.totals[period].vented_water
    for index, size in enumerate(dryer.particles.classes):
        row = rows[index]
        row.moisture, row.temperature, row.evaporation = size.moisture, size.temperature, size.evaporation
        row.surface_moisture = state[size.last - 1]
        row.dry_mass, row.evaporated = dryer.bed.dry_mass, evaporated
        row.time, row.stage = dryer.inlet.ramp.time, run.course.stage
        row.inlet_humidity, row.outlet_temperature = rates.passage.inlet_humidity, rates.passage.outlet_temperature
        row.outlet_humidity = rates.passage.inlet_humidity + rates.passage.picked_up
