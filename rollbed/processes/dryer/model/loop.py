"""The gas's way through the whole bed, and round the loop that returns some of it."""

import math

from rollbed.processes.dryer.model.case import CROSS_SECTION, THIN_LAYER
from rollbed.processes.dryer.model.gas import Column, Passage, surface_fluxes, thin_layer_transfer
from rollbed.processes.dryer.model.medium import humid_gas, inlet_enthalpy, inlet_volume_flow, temperature_at
from rollbed.processes.dryer.model.section import strip_at
from rollbed.processes.dryer.model.state import Dryer
from rollbed.processes.dryer.model.surface import relative_rate, uptake_share
from rollbed.roots import narrowed, start_search

# The loop's humidity is iterated until the water that it lacks is this share of what is vented.
LOOP_TOLERANCE = 1e-4


def loop_excess(recirculation: float, fresh: float, inlet: float, picked_up: float) -> float:
    """How far the `inlet` humidity lies above Y_in = (1 − r) Y_fresh + r Y_out."""
    return (1.0 - recirculation) * (inlet - fresh) - recirculation * picked_up


def pass_gas(dryer: Dryer) -> Passage:
    """Through the bed, at the humidity that the loop settles to. It leaves each class with its flows."""
    share, feed = dryer.inlet.recirculation, dryer.inlet.feed_humidity
    returned = share * dryer.particles.usual_approach
    search = start_search(feed, 1.0 - share + returned, 0.0, math.inf)
    humidity = feed + (_usual_surface_humidity(dryer) - feed) * returned / search.slope if share else feed
    for _ in range(60):
        passage = pass_bed(dryer, humidity)
        excess = loop_excess(share, feed, humidity, passage.picked_up)
        if not abs(excess) > LOOP_TOLERANCE * (1.0 - share) * abs(passage.picked_up + humidity - feed) + 1e-14:
            break
        search = narrowed(search, humidity, excess)
        humidity = search.x
    return passage


def pass_bed(dryer: Dryer, humidity: float) -> Passage:
    for size in dryer.particles.classes:
        if not dryer.particles.holds_uptake:
            size.uptake = uptake_share(dryer, size.activity, size.humidity, humidity)
        size.relative_rate = relative_rate(size.drying_rate, size.uptake)
        size.conductance = size.evaporation = size.heat = 0.0
    if dryer.case.layout == THIN_LAYER:
        return _pass_thin_layer(dryer, humidity)
    if dryer.case.layout == CROSS_SECTION:
        return _pass_section(dryer, humidity)
    flow = dryer.inlet.gas_flow
    return dryer.pass_column(dryer, Column(dryer.shape.height, flow / dryer.shape.plan_area, humidity, flow, 0))


def section_column(dryer: Dryer, number: int, humidity: float) -> Column:
    strip = strip_at(dryer.case, dryer.shape, number)
    dry_flux = dryer.inlet.gas_flow * strip.velocity / inlet_volume_flow(dryer, dryer.inlet.fresh_humidity)
    return Column(strip.depth, dry_flux, humidity, dry_flux * strip.plan_area, number)


def _usual_surface_humidity(dryer: Dryer) -> float:
    total, weighted = 1e-300, 0.0
    for size in dryer.particles.classes:
        weight = size.usual_conductance * (size.drying_rate + 1e-9)
        total, weighted = total + weight, weighted + weight * size.humidity
    return weighted / total


def _pass_section(dryer: Dryer, humidity: float) -> Passage:
    """Every column's gas, mixed with that from the bare screen."""
    entering = leaving = inlet_enthalpy(dryer, humidity)
    picked_up = approach = effectiveness = 0.0
    for number in range(dryer.case.columns):
        column = section_column(dryer, number, humidity)
        passage, share = dryer.pass_column(dryer, column), column.gas_flow / dryer.inlet.gas_flow
        picked_up += share * passage.picked_up
        leaving -= share * (entering - passage.outlet_enthalpy)
        approach += share * passage.approach
        effectiveness += share * passage.effectiveness
    temperature = temperature_at(dryer, leaving, humidity + picked_up, passage.outlet_temperature)
    return Passage(humidity, picked_up, temperature, leaving, approach, effectiveness)


def _pass_thin_layer(dryer: Dryer, humidity: float) -> Passage:
    """Every particle meets the inlet's gas, which is too much to change."""
    temperature = dryer.inlet.temperature
    gas = humid_gas(dryer, temperature, humidity)
    for size in dryer.particles.classes:
        alpha = thin_layer_transfer(dryer, size, gas)
        heat, water = surface_fluxes(size, alpha, gas.humid_heat, temperature, humidity)
        size.conductance, size.evaporation = size.area * alpha / gas.humid_heat, size.area * water
        size.heat = size.area * heat
    return Passage(humidity, 0.0, temperature, inlet_enthalpy(dryer, humidity), 0.0, 0.0)
