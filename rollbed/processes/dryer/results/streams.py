"""One run's streams. Each comes from its own states and flows, and none is what the others leave over."""

from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any, NamedTuple

from rollbed.numerics import bisect
from rollbed.physics.constants import MINUTE
from rollbed.physics.solid import heat_to_thaw
from rollbed.processes.dryer.model.case import THIN_LAYER, dry_load
from rollbed.processes.dryer.model.medium import enthalpies, humidity_at, temperature_at
from rollbed.processes.dryer.model.state import Dryer
from rollbed.processes.dryer.operation.accounts import thawed_enthalpy
from rollbed.processes.dryer.operation.run import BEYOND, DRYING, Run
from rollbed.processes.dryer.results.summary import totals_through
from rollbed.processes.dryer.solvers.running import Solved, plain_dryer
from rollbed.processes.records import blank
from rollbed.processes.streams import BELOW, LEFT, RIGHT, Flowsheet, Place, Stream
from rollbed.properties.gases import STEAM
from rollbed.properties.lookup import water_state

DRUM, HEATER, FAN, DAMPER, RECOVERY = "drum", "heater", "fan", "damper", "heat recovery"
PLACES = {DRUM: (3.0, 1.0), HEATER: (2.0, 2.0), FAN: (1.0, 2.0), DAMPER: (1.0, 0.0), RECOVERY: (0.0, 1.0)}
# A heat that is less than this share of the hot gas's enthalpy is rounding.
NEGLIGIBLE = 1e-9


class Gas(NamedTuple):
    """In kg and J over the period."""

    dry: float
    water: float
    enthalpy: float

    def plus(self, other: "Gas", sign: float = 1.0) -> "Gas":
        return Gas(*(own + sign * its for own, its in zip(self, other, strict=True)))


def dryer_flowsheet(solved: Solved) -> Flowsheet | None:
    """None for a thin layer, whose gas has no end, and for a run that took no time."""
    setup, course = solved.setup, solved.runs[0].course
    period = DRYING if course.drying_time > 0.0 else BEYOND
    totals = SimpleNamespace(**{name: sums.item() for name, sums in vars(totals_through(solved.runs, period)).items()})
    if setup.case.layout == THIN_LAYER or totals.duration <= 0.0:
        return None
    dryer = plain_dryer(setup, blank(Run))
    dryer.inlet.pressure = float(setup.stages[0].pressure)
    amounts = [*_solids(dryer, totals, course), *_gases(dryer, totals), *_heats(dryer, totals)]
    streams = [_per_second(stream, totals.duration) for stream in amounts]
    ends = {end for stream in streams for end in (stream.source, stream.destination)}
    span = f"the {totals.duration / MINUTE:.4g} min {'to the target' if period == DRYING else 'of the run'}"
    basis = "Steady flows." if setup.case.cells else f"Means over {span}."
    basis += " Enthalpy counts from dry gas, dry solid and liquid water at 0 degC."
    return Flowsheet({name: place for name, place in PLACES.items() if name in ends}, streams, basis)


def _solids(dryer: Dryer, totals: Any, course: Any) -> Iterator[Stream]:
    case, solid = dryer.case, dryer.case.solid
    dry = dry_load(case)
    if case.temperature < 0.0:
        fed = -heat_to_thaw(solid.heat_capacity, solid.shrinkage.fibre_saturation, case.moisture, case.temperature)
    else:
        fed = thawed_enthalpy(dryer, case.moisture, case.temperature)
    yield Stream("wet feed", LEFT, DRUM, dry * fed, case.load, dry * case.moisture, case.temperature, True)
    dry -= totals.sampled_solid
    water, enthalpy = dry * course.product_moisture, dry * course.product_enthalpy
    yield Stream("product", DRUM, RIGHT, enthalpy, dry + water, water, course.product_temperature, True)
    if taken := totals.sampled_solid + totals.sampled_water:
        mean = totals.sampled_warmth / totals.sampled_solid
        yield Stream("samples", DRUM, (-0.8, -1.0), totals.sampled_enthalpy, taken, totals.sampled_water, mean, True)


def _gases(dryer: Dryer, totals: Any) -> Iterator[Stream]:
    def stream(name: str, source: str | Place, destination: str | Place, gas: Gas, at: float | None = None) -> Stream:
        temperature = _temperature(dryer, gas) if at is None else at
        enthalpy = gas.enthalpy - gas.dry * enthalpies(dryer, 0.0)[0]
        return Stream(name, source, destination, enthalpy, gas.dry + gas.water, gas.water, temperature)

    case = dryer.case
    fresh = Gas(totals.fresh_gas, totals.fresh_water, totals.fresh_enthalpy)
    hot = Gas(totals.gas_used, totals.hot_water, totals.hot_enthalpy)
    outlet = hot.plus(Gas(0.0, totals.vented_water, -totals.gas_enthalpy_drop))
    vented = Gas(fresh.dry, fresh.water + totals.vented_water, totals.vented_enthalpy)
    returned, recovered = outlet.plus(vented, -1.0), Gas(0.0, 0.0, totals.recovered)
    if case.medium.kind == STEAM:
        if fresh.water:
            yield stream("make-up water", (-0.8, 1.0), HEATER, fresh, max(case.ambient_temperature, 0.0))
        yield stream("steam", FAN, HEATER, returned)
        yield stream("hot steam", HEATER, DRUM, hot)
        yield stream("outlet steam", DRUM, DAMPER, outlet)
        yield stream("returned steam", DAMPER, FAN, returned)
        if vented.enthalpy:
            yield stream("surplus steam", DAMPER, LEFT, vented)
        return

    has_loop = returned.dry > NEGLIGIBLE * hot.dry
    if case.is_waste_gas:
        yield stream("waste gas", LEFT, FAN, fresh)
    else:
        yield stream("fresh gas", LEFT, RECOVERY if totals.recovered else FAN, fresh, case.ambient_temperature)
    if totals.recovered:
        yield stream("preheated gas", RECOVERY, FAN, fresh.plus(recovered))
    if case.is_waste_gas and not has_loop:
        yield stream("hot gas", FAN, DRUM, hot)
    else:
        yield stream("mixed gas" if has_loop else "blown gas", FAN, HEATER, fresh.plus(recovered).plus(returned))
        yield stream("hot gas", HEATER, DRUM, hot)
    last = DAMPER if has_loop else DRUM
    if has_loop:
        yield stream("outlet gas", DRUM, DAMPER, outlet)
        yield stream("returned gas", DAMPER, FAN, returned)
    if totals.recovered:
        yield stream("vented gas", last, RECOVERY, vented)._replace(via=() if has_loop else ((3.0, 0.0), (0.0, 0.0)))
        cooled = vented.plus(recovered, -1.0)
        yield stream("exhaust", RECOVERY, (-1.0, -1.0), cooled, _condensing_temperature(dryer, cooled))
    else:
        yield stream("exhaust", last, LEFT if has_loop else (0.0, -1.5), vented)


def _heats(dryer: Dryer, totals: Any) -> Iterator[Stream]:
    case = dryer.case
    if not case.is_waste_gas or totals.gas_used - totals.fresh_gas > NEGLIGIBLE * totals.gas_used:
        yield Stream("heat", BELOW, HEATER, totals.heater)
    # The shell of a frozen load thaws with it.
    shell = totals.shell_heat + case.drum.shell_heat_capacity * max(-case.temperature, 0.0)
    for stream in (
        Stream("heat of sorption", DRUM, (0.8, -1.0), totals.sorption_heat),
        Stream("warming the shell", DRUM, (0.8, 0.9), shell),
        Stream("shell loss", DRUM, (0.5, 1.7), totals.lost_heat),
        Stream("unused heat", HEATER, (0.8, 1.0), totals.unused_heat),
    ):
        if abs(stream.enthalpy_flow) > NEGLIGIBLE * abs(totals.hot_enthalpy):
            yield stream


def _temperature(dryer: Dryer, gas: Gas) -> float:
    """That of all the period's gas, were it mixed. Steam without dry gas counts as having a trace."""
    dry = max(gas.dry, NEGLIGIBLE * gas.water)
    return temperature_at(dryer, gas.enthalpy / dry, gas.water / dry, 100.0)


def _condensing_temperature(dryer: Dryer, gas: Gas) -> float:
    """Exhaust that is cooled below its dew point leaves with its condensate, and is the warmer for it."""

    def is_too_cold(temperature: float) -> bool:
        water, (dry, vapour) = water_state(dryer.table, temperature), enthalpies(dryer, temperature)
        condensate = max(gas.water - gas.dry * humidity_at(dryer, 1.0, water.saturation_pressure), 0.0)
        return gas.dry * dry + (gas.water - condensate) * vapour + condensate * water.enthalpy < gas.enthalpy

    uncondensed = _temperature(dryer, gas)
    return float(bisect(is_too_cold, uncondensed, max(uncondensed, 200.0), 1e-5))


def _per_second(stream: Stream, duration: float) -> Stream:
    mass, water = (None if amount is None else amount / duration for amount in (stream.mass_flow, stream.water))
    return stream._replace(enthalpy_flow=stream.enthalpy_flow / duration, mass_flow=mass, water=water)
