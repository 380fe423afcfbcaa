"""Runs as named figures."""

import functools
from types import SimpleNamespace
from typing import Any

import numpy as np

from rollbed.inputs.material_laws import dry_density_of, has_heating_value, net_heating_value_of
from rollbed.inputs.schema import Values
from rollbed.inputs.sizes import SIZES, size_classes
from rollbed.outputs import common, from_si
from rollbed.outputs import dryer as out
from rollbed.physics.geometry import drum_volume
from rollbed.physics.hydraulics import is_carried
from rollbed.physics.moisture import Number, wet_basis
from rollbed.physics.solid import relative_volume
from rollbed.processes.costs import Usage, cost_figures, currencies
from rollbed.processes.dryer.heat_source import COILS, HOT_WATER, WASTE_GAS, coil_temperatures, source_of
from rollbed.processes.dryer.media import STEAM_HUMIDITY, is_steam
from rollbed.processes.dryer.model.case import THIN_LAYER, Case, Setup, dry_load
from rollbed.processes.dryer.operation.accounts import unbalanced_heat
from rollbed.processes.dryer.operation.run import BEYOND, DRYING, FINISHING
from rollbed.processes.dryer.results.stops import product_is_dry
from rollbed.processes.process import Columns
from rollbed.properties.lookup import LIQUID_ENTHALPY, SATURATED_ENTHALPY
from rollbed.properties.tables import tabulated

# Below these, per kg of dry solid, nothing has happened that a balance could be relative to.
LEAST_WATER = 1e-9
LEAST_HEAT = 1.0


def totals_through(runs: Any, period: int) -> Any:
    """The Totals from the start to the end of `period`."""
    totals = np.asarray(runs.totals).T[: period + 1]
    return SimpleNamespace(**{name: functools.reduce(np.add, totals[name]) for name in totals.dtype.names or ()})


def dryer_figures(values: Values, setup: Setup, runs: Any) -> Columns:
    case, whole, drying_time = setup.case, totals_through(runs, BEYOND), runs.course.drying_time
    is_continuous = "feed.rate" in values
    figures: dict[str, Any] = (
        {out.RESIDENCE_TIME: case.duration}
        if is_continuous
        else {common.DRYING_TIME: np.where(drying_time >= 0.0, drying_time, np.nan)}
    )
    figures[common.FINAL_MOISTURE] = wet_basis(runs.bed.moisture)
    figures |= (
        {out.EVAPORATION: whole.vented_water / case.duration} if is_continuous else {out.EVAPORATED: whole.vented_water}
    )
    figures[out.PEAK_BED_TEMPERATURE] = runs.extremes.peak_temperature
    if case.layout == THIN_LAYER:
        figures[common.HEAT_TRANSFER] = runs.extremes.heat_transfer
    elif is_continuous:
        figures[out.DISCHARGE_TEMPERATURE] = runs.bed.temperature
        figures |= _drum_figures(values, case, runs, values["feed.rate"])
    else:
        cycle = totals_through(runs, FINISHING).duration + values["batch.turnaround"]
        figures[out.CYCLE_TIME] = np.where(drying_time > 0.0, cycle, np.nan)
        figures |= _drum_figures(values, case, runs, case.load / figures[out.CYCLE_TIME])
    if SIZES in values and case.layout != THIN_LAYER:
        figures[out.CARRY_OVER] = _carry_over(values, case, runs)
    if has_heating_value(values):
        figures[out.NET_HEATING_VALUE] = net_heating_value_of(values, runs.bed.moisture)

    loaded, left = dry_load(case) * case.moisture, runs.bed.dry_mass * runs.bed.moisture + whole.sampled_water
    in_play = np.maximum(np.maximum(loaded, left), LEAST_WATER * dry_load(case))
    figures[common.WATER_BALANCE_ERROR] = np.abs(whole.vented_water - (loaded - left)) / in_play
    exchanged = np.maximum(whole.heat_exchanged, LEAST_HEAT * dry_load(case))
    figures[common.ENERGY_BALANCE_ERROR] = np.abs(unbalanced_heat(whole, whole)) / exchanged
    costs = _costs(values, case, runs, figures) if currencies(values) else {}
    return {name: np.broadcast_to(column, len(runs)) for name, column in (from_si(figures) | costs).items()}


def _costs(values: Values, case: Case, runs: Any, figures: Columns) -> Columns:
    """A load uses heat and power only while it runs, but takes up the drum all through its cycle."""
    running, dry_rate = totals_through(runs, FINISHING), figures[out.DRY_THROUGHPUT]
    loads_per_second = dry_rate / dry_load(case)
    usage = Usage(
        heat=loads_per_second * running.heater,
        electricity=loads_per_second * running.duration * figures[out.ELECTRIC_POWER],
        dry_rate=dry_rate,
        evaporation=loads_per_second * running.vented_water,
        volumes=[drum_volume(case.drum.diameter, case.drum.length)],
    )
    if "feed.rate" not in values:
        return cost_figures(values, usage, np.isfinite(dry_rate))
    return cost_figures(values, usage, "run.target" not in values or product_is_dry(case, runs))


def _drum_figures(values: Values, case: Case, runs: Any, throughput: Number) -> Columns:
    """Means and rates cover the time up to the target, if it was reached."""
    totals, seen = totals_through(runs, DRYING), runs.extremes
    volume, bed_volume = drum_volume(case.drum.diameter, case.drum.length), case.load / case.solid.bulk_density
    has_run, has_dried = totals.duration > 0.0, totals.vented_water > LEAST_WATER * dry_load(case)
    evaporation = _ratio(totals.vented_water, totals.duration, has_run)
    gas_flow = _ratio(totals.gas_used, totals.duration, has_run, otherwise=seen.first_gas_flow)
    supply = _coil_figures(values, runs) if source_of(values) in COILS else {}
    if source_of(values) == WASTE_GAS:
        supply[out.HEAT_FROM_GAS] = _ratio(totals.from_gas, totals.duration, has_run)
    if is_steam(values):
        supply[out.CIRCULATING_STEAM] = gas_flow * (1.0 + STEAM_HUMIDITY)
        supply[out.RECOVERABLE_HEAT] = _ratio(totals.recoverable, totals.duration, has_run)
        supply[out.NET_HEAT_PER_WATER] = _ratio(totals.heater - totals.recoverable, totals.vented_water, has_dried)
    return {
        out.FILL: bed_volume / volume,
        out.DRY_GAS_FLOW: gas_flow,
        out.HEATER_DUTY: _ratio(totals.heater, totals.duration, has_run, otherwise=seen.first_heater_duty),
        out.PEAK_HEATER_DUTY: seen.heater_duty,
        out.HEAT_PER_WATER: _ratio(totals.heater + totals.from_gas, totals.vented_water, has_dried),
        **supply,
        out.THROUGHPUT: throughput,
        out.DRY_THROUGHPUT: throughput / (1.0 + case.moisture),
        out.EVAPORATION_PER_DRUM_VOLUME: evaporation / volume,
        out.EVAPORATION_PER_BED_VOLUME: evaporation / bed_volume,
        out.PRESSURE_DROP: seen.pressure_drop,
        out.SCREEN_PRESSURE_DROP: seen.screen_pressure_drop,
        out.FAN_FLOW: seen.fan_flow,
        out.FAN_POWER: seen.fan_power,
        out.ELECTRIC_POWER: seen.fan_power + values["dryer.paddle_power"] * case.load,
        out.PEAK_GAS_VELOCITY: seen.velocity,
        out.MINIMUM_FLUIDIZATION_VELOCITY: seen.fluidization_velocity,
        out.FLUIDIZATION_RATIO: seen.fluidization_ratio,
        out.TRANSFER_UNITS: seen.transfer_units,
    }


def _coil_figures(values: Values, runs: Any) -> Columns:
    """For the peak duty, in counterflow."""
    (supply, returned), duty = coil_temperatures(values), runs.extremes.heater_duty
    is_water = source_of(values) == HOT_WATER
    brought = tabulated(LIQUID_ENTHALPY if is_water else SATURATED_ENTHALPY, supply)
    difference = _log_mean(supply - runs.extremes.heated_to, returned - runs.extremes.heated_from)
    return {
        out.HEATING_WATER if is_water else out.HEATING_STEAM: duty / (brought - tabulated(LIQUID_ENTHALPY, returned)),
        out.COIL_CONDUCTANCE: np.where(duty > 0.0, duty / difference, 0.0),
    }


# A run that failed has seen no gas.
@np.errstate(divide="ignore", invalid="ignore")
def _carry_over(values: Values, case: Case, runs: Any) -> Number:
    """The share of the mass that the gas would carry off when dry. These fines are reported, and not removed.

    A particle is the sphere with its surface per volume.
    """
    seen, law = runs.extremes, case.solid.shrinkage
    held = values.get("material.density_moisture", case.moisture)
    shrunk = relative_volume(law, 0.0) / relative_volume(law, held)
    density = dry_density_of(values, case.moisture) / shrunk
    scale = case.solid.sphericity * shrunk ** (1.0 / 3.0)
    return sum(
        share * is_carried(scale * size, density, seen.velocity, seen.gas_density, seen.gas_viscosity)
        for size, share in zip(*size_classes(values), strict=True)
    )


def _log_mean(one: Number, other: Number) -> Number:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(np.abs(one - other) < 1e-6, one, (one - other) / np.log(one / other))


def _ratio(top: Number, bottom: Number, meaningful: Number, otherwise: Number = np.nan) -> np.ndarray:
    return np.where(meaningful, top / np.where(meaningful, bottom, 1.0), otherwise)
