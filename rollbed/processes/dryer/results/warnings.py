"""Warnings for a solved case that lies where the model should be trusted less."""

import functools
from collections.abc import Iterator
from typing import Any

import numpy as np

from rollbed.inputs.diagnostics import Diagnostic
from rollbed.inputs.material_laws import isotherm_range_warning
from rollbed.inputs.schema import Values
from rollbed.inputs.sizes import size_classes
from rollbed.outputs.common import ENERGY_BALANCE_ERROR, WATER_BALANCE_ERROR
from rollbed.outputs.dryer import CARRY_OVER, FILL, PEAK_GAS_VELOCITY
from rollbed.physics.constants import STANDARD_PRESSURE
from rollbed.physics.moisture import Number, vapour_pressure
from rollbed.physics.transfer import CORRELATIONS
from rollbed.processes.costs import cost_warnings
from rollbed.processes.dryer.heat_source import HOT_WATER, source_of
from rollbed.processes.dryer.media import is_steam
from rollbed.processes.dryer.model.case import THIN_LAYER, Setup, Stage
from rollbed.processes.dryer.operation.extremes import WET_MARGIN
from rollbed.processes.dryer.parameters import has_drying_curve
from rollbed.processes.process import (
    DEEPEST_BED,
    HOTTEST_SAFE_SOLID,
    NEAR_FLUIDIZATION,
    WIDEST_DRUM,
    Columns,
    balance_warning,
)
from rollbed.properties.lookup import ENTHALPY, LIQUID_ENTHALPY, VAPOUR
from rollbed.properties.tables import saturation_temperature, tabulated

HIGHEST_USUAL_FILL = 40.0
FEWEST_TRANSFER_UNITS = 3.0
FEWEST_PARTICLES_ACROSS = 10.0
LARGEST_RELATIVE_DROP = 0.1
NEARLY_SATURATED = 0.9
IGNITION_MARGIN = 75.0
LEAST_OXYGEN_FOR_FIRE = 0.08
HOTTEST_STORED_PRODUCT = 100.0
SIZE_FACTOR = 1.5
DEW_POINT_ABOVE_AMBIENT = 10.0
MOST_CARRIED = 1.0


def dryer_warnings(values: Values, setup: Setup, runs: Any, figures: Columns) -> Iterator[Diagnostic]:
    yield from _about_the_solid(values, setup, runs)
    if setup.case.layout != THIN_LAYER:
        yield from _about_the_bed(values, runs, figures)
        yield from _about_the_gas(values, setup, runs)
        yield from _about_the_equipment(values, runs, figures)
        yield from cost_warnings(values)
    yield balance_warning(np.maximum(figures[WATER_BALANCE_ERROR], figures[ENERGY_BALANCE_ERROR]))


def _about_the_solid(values: Values, setup: Setup, runs: Any) -> Iterator[Diagnostic]:
    case = setup.case
    yield Diagnostic(
        "overheated",
        runs.extremes.peak_temperature > HOTTEST_SAFE_SOLID,
        f"The bed reaches {{peak:.0f}} degC. Above {HOTTEST_SAFE_SOLID:g} degC biomass starts to decompose and may "
        "ignite, which this model leaves out. Stop sooner, or use cooler gas.",
        peak=runs.extremes.peak_temperature,
    )
    yield Diagnostic(
        "freezing",
        runs.extremes.lowest_temperature < -0.1,
        "Evaporation cools the bed to {lowest:.1f} degC. The model keeps its water liquid.",
        lowest=runs.extremes.lowest_temperature,
    )
    boiling = saturation_temperature(setup.stages[0].pressure)
    yield Diagnostic(
        "starts above boiling",
        (case.temperature > boiling) & (case.moisture > 0.05),
        "The load is moist and starts above the boiling point, {boiling:.1f} degC. It would flash; "
        "the model only approximates that.",
        boiling=boiling,
    )
    yield Diagnostic(
        "curve in steam",
        is_steam(values) and has_drying_curve(values),
        "In steam the drying curve hardly acts, since vapour meets no resistance in the gas: the chips dry as fast as "
        'heat reaches them, which is too fast towards the end. Use model.solid = "diffusion".',
    )
    if "feed.rate" in values and not is_steam(values):
        yield Diagnostic(
            "hot product",
            runs.bed.temperature > HOTTEST_STORED_PRODUCT,
            f"The product leaves at {{t:.0f}} degC. Above {HOTTEST_STORED_PRODUCT:g} degC, dry chips may heat "
            "themselves in store. Cool them, feed more, or use cooler gas.",
            t=runs.bed.temperature,
        )
    if not has_drying_curve(values):
        yield Diagnostic(
            "boils inside",
            runs.extremes.core_pressure > 1.0,
            "A wet core passes boiling: its vapour reaches {ratio:.2f} times the gas's pressure. That drives water out "
            "faster than diffusion does, so the chips will dry sooner than this says.",
            ratio=runs.extremes.core_pressure,
        )
    if "material.drying_curve.diameter" in values and has_drying_curve(values):
        sizes, fitted = size_classes(values)[0], values["material.drying_curve.diameter"]
        smallest, largest = functools.reduce(np.minimum, sizes), functools.reduce(np.maximum, sizes)
        size = np.where(largest / fitted > fitted / smallest, largest, smallest)
        yield Diagnostic(
            "particle size",
            np.maximum(size / fitted, fitted / size) > SIZE_FACTOR * (1.0 + 1e-9),
            "The drying curve holds for particles of {fitted:.3g} mm, and {which} are {size:.3g} mm. It ignores size, "
            "so larger ones dry more slowly than this says, and smaller ones faster. Fit a curve for this size, or "
            'set model.solid = "diffusion".',
            which="some of these" if len(sizes) > 1 else "these",
            size=1e3 * size,
            fitted=1e3 * fitted,
        )
    yield from isotherm_range_warning(values, "inlet", runs.extremes.relative_humidity)
    if "material.isotherm.coldest" in values or "material.isotherm.hottest" in values:
        law = case.solid.isotherm
        hottest = np.maximum(runs.extremes.peak_temperature, _highest(setup, "temperature"))
        yield Diagnostic(
            "isotherm out of range",
            (runs.extremes.lowest_temperature < law.coldest) | (hottest > law.hottest),
            "The isotherm holds from {coldest:.4g} to {hottest:.4g} degC, but bed and gas span {low:.0f} to "
            "{high:.0f} degC. Outside its range it is evaluated at the nearer end.",
            coldest=law.coldest,
            hottest=law.hottest,
            low=runs.extremes.lowest_temperature,
            high=hottest,
        )
    if (floor := values.under("material.pseudo_equilibrium")) and has_drying_curve(values):
        coldest, hottest = floor.get("coldest", -np.inf), floor.get("hottest", np.inf)
        yield Diagnostic(
            "pseudo-equilibrium out of range",
            (_lowest(setup, "temperature") < coldest) | (_highest(setup, "temperature") > hottest),
            "The gas is outside the range of the pseudo-equilibrium law, {coldest:.4g} to {hottest:.4g} degC. "
            "The law is evaluated at the nearer end.",
            coldest=coldest,
            hottest=hottest,
        )


def _about_the_bed(values: Values, runs: Any, figures: Columns) -> Iterator[Diagnostic]:
    yield Diagnostic(
        "fluidized",
        runs.extremes.fluidization_ratio > 1.0,
        "The gas reaches {ratio:.2f} times the minimum fluidization velocity. "
        "The bed would lift, which this model leaves out. Lower the flow.",
        ratio=runs.extremes.fluidization_ratio,
    )
    yield Diagnostic(
        "near fluidization",
        (runs.extremes.fluidization_ratio > NEAR_FLUIDIZATION) & (runs.extremes.fluidization_ratio <= 1.0),
        "The gas reaches {share:.1f} % of the velocity that lifts the bed. Its thin edges and its fines lift sooner. "
        f"Lower the flow, to stay below {100 * NEAR_FLUIDIZATION:g} %.",
        share=100.0 * runs.extremes.fluidization_ratio,
    )
    yield Diagnostic(
        "large drum",
        (values["dryer.diameter"] > WIDEST_DRUM * (1.0 + 1e-9)) | (runs["shape"].loaded_depth > DEEPEST_BED),
        f"The drum is {{diameter:.4g}} m across, with a bed {{depth:.4g}} m deep. Beyond {WIDEST_DRUM:g} m and "
        f"{DEEPEST_BED:g} m it is hard to transport, and its paddles may not mix it. Use several smaller drums.",
        diameter=values["dryer.diameter"],
        depth=runs["shape"].loaded_depth,
    )
    yield Diagnostic(
        "overfilled",
        (figures[FILL] > HIGHEST_USUAL_FILL * (1.0 + 1e-9)) & (values["dryer.shape"] == "drum"),
        f"The bed fills {{fill:.3g}} % of the drum. Above {HIGHEST_USUAL_FILL:g} % the paddles may not mix it.",
        fill=figures[FILL],
    )
    across = values["dryer.diameter"] / values["material.particle_diameter"]
    yield Diagnostic(
        "narrow drum",
        across < FEWEST_PARTICLES_ACROSS,
        "The drum is only {across:.2g} particles wide, which is too few to form a bed. Check both diameters.",
        across=across,
    )
    yield Diagnostic(
        "shallow bed",
        runs.extremes.transfer_units < FEWEST_TRANSFER_UNITS,
        f"The bed has only {{units:.2g}} transfer units. Below {FEWEST_TRANSFER_UNITS:g} the result hangs on the "
        "Nusselt correlation, and those differ by a factor of two or more: compare the choices of model.nusselt.",
        units=runs.extremes.transfer_units,
    )
    name = values["model.nusselt"]
    fitted = CORRELATIONS[name]
    too_low = runs.extremes.lowest_reynolds < fitted.lowest
    yield Diagnostic(
        "correlation out of range",
        too_low | (runs.extremes.highest_reynolds > fitted.highest),
        f"The {name} correlation is used outside its range: {fitted.reynolds} is {{reynolds:.3g}} at the inlet, "
        f"and should be {fitted.lowest:g} to {fitted.highest:g}.",
        reynolds=np.where(too_low, runs.extremes.lowest_reynolds, runs.extremes.highest_reynolds),
    )


def _about_the_gas(values: Values, setup: Setup, runs: Any) -> Iterator[Diagnostic]:
    hottest, ignition = _highest(setup, "temperature"), values["material.ignition_temperature"]
    medium = setup.case.medium
    oxygen = medium.o2 * (1.0 - vapour_pressure(_lowest(setup, "humidity"), 1.0, medium.mass_ratio))
    yield Diagnostic(
        "fire risk",
        (hottest > ignition - IGNITION_MARGIN + 1e-9) & (oxygen >= LEAST_OXYGEN_FOR_FIRE - 1e-12),
        "The gas enters at {hottest:.4g} degC, and dust on the screen may ignite at {ignition:.4g} degC. "
        f"Keep it {IGNITION_MARGIN:g} K below that, at {{safe:.4g}} degC or less.",
        hottest=hottest,
        ignition=ignition,
        safe=ignition - IGNITION_MARGIN,
    )
    yield Diagnostic(
        "fog",
        runs.extremes.fog > 0,
        "The gas leaves below its dew point, so fog would form, which this model leaves out. "
        "Use drier gas, or a warmer load.",
    )
    yield Diagnostic(
        "wet exhaust",
        runs.extremes.wet_exhaust > 0,
        f"The flue gas leaves within {WET_MARGIN:g} K of its dew point, and its condensate corrodes. Lag the ducts "
        "and the stack and build them for it, or let some hot gas pass the dryer.",
    )
    yield Diagnostic(
        "recovery unused",
        bool(setup.case.is_waste_gas) & (_highest(setup, "heat_recovery") > 0.0),
        "Waste gas arrives hot, so gas.heat_recovery has nothing to preheat, and no effect.",
    )
    # Outdoor air is compressed only after it is drawn in.
    partial_pressures = (
        vapour_pressure(stage.humidity, np.minimum(stage.pressure, STANDARD_PRESSURE), medium.mass_ratio)
        for stage in setup.gases
    )
    is_from_outdoors = not (is_steam(values) or setup.case.is_waste_gas)
    dew_point = saturation_temperature(functools.reduce(np.maximum, partial_pressures))
    yield Diagnostic(
        "humid supply",
        is_from_outdoors & (dew_point > setup.case.ambient_temperature + DEW_POINT_ABOVE_AMBIENT),
        "The fresh gas has a dew point of {dew_point:.3g} degC, so it cannot be outdoor air at {ambient:.3g} degC, "
        "and the heater duty means little. Check gas.humidity and ambient.temperature; for a loop, give the fresh "
        "gas's humidity and gas.recirculation.",
        dew_point=dew_point,
        ambient=setup.case.ambient_temperature,
    )
    relative_drop = runs.extremes.pressure_drop / _lowest(setup, "pressure")
    yield Diagnostic(
        "high pressure drop",
        relative_drop > LARGEST_RELATIVE_DROP,
        "The pressure drop is {share:.0f} % of the pressure, but the model takes the gas as incompressible. "
        "Lower the flow, or raise dryer.open_area.",
        share=100.0 * relative_drop,
    )
    yield Diagnostic(
        "gas below ambient",
        _lowest(setup, "temperature") < setup.case.ambient_temperature,
        "The gas is colder than the ambient air. Its heater duty is taken as zero, and cooling is not counted.",
    )
    yield Diagnostic(
        "loop nearly saturated",
        (_highest(setup, "recirculation") > 0.0) & (runs.extremes.saturation > NEARLY_SATURATED),
        "The gas loop is nearly saturated: the inlet holds {share:.0f} % of the most humidity that the model allows "
        "there. Water would condense in the ducts. Lower gas.recirculation.",
        share=100.0 * runs.extremes.saturation,
    )
    if "feed.rate" in values and np.any(share := setup.stages[0].recirculation):
        highest = _highest_stable_recirculation(setup.stages[0])
        yield Diagnostic(
            "unstable loop",
            share > highest,
            "The vapour that returns brings the heat to evaporate more than replaces it, so the dryer may have two "
            "steady states, one dry and one wet. This is one of them. Keep gas.recirculation below {highest:.1f} %.",
            highest=100.0 * highest,
        )


def _about_the_equipment(values: Values, runs: Any, figures: Columns) -> Iterator[Diagnostic]:
    if source_of(values) == HOT_WATER:
        yield Diagnostic(
            "warm return",
            runs.extremes.warmest_heated > values["heat.return_temperature"],
            "Away from the peak duty, the gas enters the coil at up to {entering:.3g} degC, so the water then "
            "returns warmer than {returned:.3g} degC, and more of it may be needed. Raise heat.return_temperature.",
            entering=runs.extremes.warmest_heated,
            returned=values["heat.return_temperature"],
        )
    if CARRY_OVER in figures:
        yield Diagnostic(
            "carry-over",
            figures[CARRY_OVER] > MOST_CARRIED + 1e-9,
            "At {velocity:.3g} m/s the gas would carry off {share:.3g} % of the mass, once that is dry. The model "
            "keeps it in the bed. Lower the flow, screen out the fines, or provide a cyclone.",
            velocity=figures[PEAK_GAS_VELOCITY],
            share=figures[CARRY_OVER],
        )


def _highest_stable_recirculation(gas: Stage) -> Number:
    """Where r / (1 − r) kg of vapour, cooled from the inlet to the boiling point, evaporate one more."""
    boiling = saturation_temperature(gas.pressure)
    hot, cooled = (tabulated(VAPOUR + ENTHALPY, t) for t in (np.maximum(gas.temperature, boiling), boiling))
    liquid = tabulated(LIQUID_ENTHALPY, boiling)
    return (cooled - liquid) / (hot - liquid)


def _lowest(setup: Setup, setting: str) -> Number:
    return functools.reduce(np.minimum, (getattr(stage, setting) for stage in setup.gases))


def _highest(setup: Setup, setting: str) -> Number:
    return functools.reduce(np.maximum, (getattr(stage, setting) for stage in setup.gases))
