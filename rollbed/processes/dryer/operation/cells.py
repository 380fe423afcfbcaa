"""The steady continuous dryer, as mixed cells in series.

The cells have equal shares of the hold-up and of the gas. So per kg of solid, each exchanges heat and water
as the whole drum would in that cell's state, for its share of the residence time. The totals are those of one
residence time.
"""

import math
from collections.abc import Callable
from typing import Any

from rollbed.processes.dryer.model.balances import THAWING_CAPACITY, Rates, warming_heat
from rollbed.processes.dryer.model.case import Stage
from rollbed.processes.dryer.model.loop import LOOP_TOLERANCE, loop_excess
from rollbed.processes.dryer.model.state import Dryer, SizeClass, class_moisture, copy_state
from rollbed.processes.dryer.operation.accounts import (
    NO_FLOWS,
    Stored,
    fill_rows,
    mean_exhaust,
    note_product,
    record_gas,
    record_step,
    weighted,
)
from rollbed.processes.dryer.operation.extremes import note_equipment, note_exhaust, note_lifting, observe
from rollbed.processes.dryer.operation.loading import load_bed, start_gas
from rollbed.processes.dryer.operation.run import DRYING, FINISHED, LOOP_SATURATED, RUNNING, SOLVER_FAILED, Run
from rollbed.properties.lookup import water_state
from rollbed.roots import narrowed, start_search

# settle(dryer, run, stay) moves the particles' state to where a cell fed with their `inflow` is steady.
Settle = Callable[[Dryer, Run, float], Rates]


def run_cells(settle: Settle, dryer: Dryer, run: Run, stages: Any, knots: Any, times: Any, rows: Any) -> None:
    """Row 0 is the feed, and row i is cell i. All cells draw on one loop, which returns their mixed exhaust."""
    stage, course, totals = stages[0], run.course, run.totals[DRYING]
    share, fresh = stage.recirculation, stage.humidity
    humidity, search = fresh, start_search(fresh, 1.0 - share, 0.0, math.inf)
    for attempt in range(100):
        _march(settle, dryer, run, stage, rows, humidity)
        if course.stop != RUNNING:
            return
        picked_up = totals.vented_water / totals.gas_used
        excess = loop_excess(share, fresh, humidity, picked_up)
        search = narrowed(search, humidity, excess)
        # In a bracket this narrow, what still misses is the cells' own error.
        is_pinned = search.high - search.low < 1e-3 * LOOP_TOLERANCE * humidity
        if abs(excess) <= LOOP_TOLERANCE * abs(picked_up) + 1e-12 or is_pinned:
            break
        if (excess < 0.0 and humidity >= dryer.inlet.most_humid) or attempt == 99:
            course.stop = SOLVER_FAILED if attempt == 99 else LOOP_SATURATED
            return
        humidity = min(search.x, dryer.inlet.most_humid)

    totals.vented_water = totals.gas_used * (1.0 - share) * (humidity + picked_up - fresh)
    exhaust = mean_exhaust(dryer, totals, totals.gas_used, share)
    record_gas(dryer, totals, totals.gas_used, totals.gas_enthalpy_drop, exhaust)
    note_product(dryer, course)
    note_exhaust(dryer, run, exhaust)
    note_equipment(dryer, run, humidity, exhaust)
    note_lifting(dryer, run)
    course.stop = FINISHED


def heat_taken_up(dryer: Dryer, size: SizeClass, temperature: float) -> tuple[float, float]:
    """J per kg of a class that bring it from the inflow to `temperature`: to thaw it, and to warm it."""
    entering = dryer.particles.inflow[size.last]
    if size.thawing:
        return (temperature - entering) * THAWING_CAPACITY, 0.0
    lacking = -entering * THAWING_CAPACITY if size.enters_frozen else 0.0
    moisture = class_moisture(dryer, dryer.particles.inflow, size)
    return lacking, warming_heat(dryer, moisture, 0.0 if size.enters_frozen else entering, temperature)


def _march(settle: Settle, dryer: Dryer, run: Run, stage: Stage, rows: Any, humidity: float) -> None:
    """Solve the cells in turn, all fed with gas of `humidity`."""
    case, particles, totals, seen = dryer.case, dryer.particles, run.totals[DRYING], run.extremes
    totals.duration = totals.gas_used = totals.vented_water = totals.heat = totals.heat_exchanged = 0.0
    totals.gas_enthalpy_drop = totals.sorption_heat = totals.lost_heat = totals.warming_heat = 0.0
    totals.thawing_heat = totals.liquid_enthalpy = seen.saturation = seen.relative_humidity = 0.0
    seen.fog, seen.core_pressure = 0, 0.0
    load_bed(dryer, run)
    start_gas(dryer, run, stage)
    dryer.inlet.feed_humidity, dryer.inlet.recirculation = humidity, 0.0
    for cell in range(case.cells + 1):
        stay = case.duration / case.cells if cell else 0.0
        copy_state(dryer, particles.state, particles.inflow)
        for size in particles.classes:
            size.enters_frozen = size.thawing
        while True:
            rates = settle(dryer, run, stay)
            if run.course.stop != RUNNING:
                return
            if not _thaws_through(dryer):
                break
        observe(dryer, run, rates)
        integrals = weighted(NO_FLOWS, stay, rates.flows)
        record_step(dryer, run, dryer.bed.time + stay, particles.state, integrals, _stored(dryer))
        if cell < len(rows):
            fill_rows(dryer, run, rows[cell], particles.state, rates)


def _thaws_through(dryer: Dryer) -> bool:
    """Whether a class that was taken as frozen is not. It then starts again from 0 °C."""
    found = False
    for size in dryer.particles.classes:
        if size.thawing and dryer.particles.state[size.last] > 0.0:
            size.thawing, dryer.particles.state[size.last], found = 0, 0.0, True
    return found


def _stored(dryer: Dryer) -> Stored:
    """What enters is brought to the cell's temperature, and gives up its water there."""
    particles, warming, thawing, liquid = dryer.particles, 0.0, 0.0, 0.0
    for size in particles.classes:
        mass, dried = size.share * dryer.bed.dry_mass, class_moisture(dryer, particles.inflow, size) - size.moisture
        to_thaw, to_warm = heat_taken_up(dryer, size, particles.state[size.last])
        warming, thawing = warming + mass * to_warm, thawing + mass * to_thaw
        liquid += mass * dried * water_state(dryer.table, size.temperature).enthalpy
    return Stored(warming, 0.0, thawing, liquid)
