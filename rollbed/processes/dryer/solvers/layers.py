"""The fast solver over the height: a few layers, in each of which `model.gas.gas_slopes` has an exact solution.

Counted in transfer units n, the gap in humidity to the surface decays as exp(−f n), and the gas's sensible
heat above the bed as exp(−n), however deep the bed. Several classes act as one surface, with their means.
What is left to integrate is how the gas's properties change a layer's transfer units. Taking them at the layer's
mean state, rather than its midpoint, is exact for a linear dependence even where nearly all the change lies in the
first millimetres.

A sweep's time goes into one long chain of operations here, each waiting for the last. So, here and in what this
calls, brackets divide by what is known early, and multiply by what comes late.
"""

import math
from typing import NamedTuple

from rollbed.physics.constants import ZERO_CELSIUS
from rollbed.processes.dryer.model.balances import Rates, bed_rates
from rollbed.processes.dryer.model.case import THIN_LAYER
from rollbed.processes.dryer.model.gas import Column, Passage, heat_transfer
from rollbed.processes.dryer.model.medium import enthalpies, enthalpy_at, humid_gas, inlet_enthalpy
from rollbed.processes.dryer.model.state import Dryer, Vector

# A relative error δ in the heat shifts the end of drying, where the bed's temperature climbs steeply,
# by as much as 1800 K × δ × the initial moisture. An error in the evaporation, or in how the classes share the heat,
# mostly corrects itself: a particle warms a little until it evaporates what the heat allows.
HEAT_TOLERANCE = 6e-5
FLOW_TOLERANCE = 1e-3
# In kelvins. Where steam condenses, its superheat is too small a share of the heat to show there.
OUTLET_TOLERANCE = 0.2
MOST_LAYERS = 64
# The layers are checked less often while their error is below this share of its tolerance.
STEPS_BETWEEN_CHECKS, STEPS_WHILE_QUIET, QUIET = 4, 16, 0.3
# The last layer is thicker than the first by this much for each of the column's transfer units.
GRADING = 0.5
# A bed above boiling has a surface humidity this far above the gas's. It cools in an instant, however that is resolved.
FLASHING, MOST_LAYERS_IN_A_FLASH = 5.0, 8
# A layer is solved again if the error in its guessed units, times how much the gas changes in it, is above this.
GUESS_TOLERANCE = 1e-3
# c_B / c_A and d ln μ / d ln T, near enough for estimating a layer's mean state.
AIR_TO_VAPOUR_HEAT, VISCOSITY_EXPONENT = 0.53, 0.75


class Layer(NamedTuple):
    """Its classes as one surface. `wet_units` is f n, a decay is exp(−units), and its mean is over the layer."""

    units: float
    wet_units: float
    temperature: float
    humidity: float
    decay: float
    wet_decay: float
    mean_decay: float
    mean_wet_decay: float


def pass_column(dryer: Dryer, column: Column) -> Passage:
    """See `Dryer.pass_column`."""
    classes, blocks = dryer.particles.classes, dryer.workspace.blocks
    layers, root_flux, guessed_units = dryer.workspace.layers, math.sqrt(column.dry_flux), 0.0
    # A layer's mean state depends on its transfer units, so they are first guessed: as its neighbour's.
    for block in blocks:
        block.units = column.height / root_flux * (block.unit_factor if column.number else block.usual_unit_factor)
        guessed_units += block.units
    # In a deep bed the gas changes within the first millimetres, so there the layers are thinnest.
    growth, scale = 1.0, 1.0 / layers
    if layers > 1 and guessed_units > 1e-3:
        growth = (1.0 + GRADING * guessed_units) ** scale
        scale = (growth - 1.0) / (GRADING * guessed_units)
    thickness = column.height
    temperature, picked_up, wet_decay, decay = dryer.inlet.temperature, 0.0, 1.0, 1.0
    heat = vapour_enthalpy = 0.0
    for number in range(layers):
        for block in blocks:
            block.units *= growth if number else scale
        thickness *= growth if number else scale
        layer, area_per_flow = _as_one_surface(dryer), thickness / (dryer.shape.volume * column.dry_flux)
        humidity = column.humidity + picked_up
        for _ in range(12):
            guessed, gap, excess = layer.units, layer.humidity - humidity, temperature - layer.temperature
            mean_humidity = layer.humidity - gap * layer.mean_wet_decay
            # The vapour picked up dilutes the gas's heat.
            diluted = (AIR_TO_VAPOUR_HEAT + humidity) / (AIR_TO_VAPOUR_HEAT + mean_humidity)
            mean_excess = excess * layer.mean_decay * diluted
            if abs(mean_excess) > abs(excess):
                mean_excess = excess
            mean_temperature = layer.temperature + mean_excess
            gas = humid_gas(dryer, mean_temperature, mean_humidity)
            cooled = excess * (1.0 - layer.decay) / (ZERO_CELSIUS + temperature)
            humidified = gap * (1.0 - layer.wet_decay) / (1.0 + mean_humidity)
            spread = 0.5 * abs(humidified + VISCOSITY_EXPONENT * cooled)
            for index, size in enumerate(classes):
                alpha = heat_transfer(dryer, size, gas, column.dry_flux * (1.0 + mean_humidity), spread)
                blocks[index].units = alpha * (size.area * area_per_flow / gas.humid_heat)
            layer = _as_one_surface(dryer)
            change = abs(layer.units - guessed) * (abs(humidified) + 0.3 * abs(cooled))
            if guessed > 0.0 and not change > GUESS_TOLERANCE * layer.units * max(layer.wet_units, 1.0):
                break
            if layer.units == 0.0:
                break

        gap, excess = layer.humidity - humidity, temperature - layer.temperature
        mean_gap, mean_decay = gap * layer.mean_wet_decay, layer.mean_decay
        water = carried = 0.0
        at_surface = classes[0].vapour_enthalpy if len(classes) == 1 else enthalpies(dryer, layer.temperature)[1]
        for index, size in enumerate(classes):
            block = blocks[index]
            its_water = block.units * size.relative_rate * (size.humidity - layer.humidity + mean_gap)
            its_heat = block.units * gas.humid_heat * (layer.temperature - size.temperature + excess * mean_decay)
            size.conductance += column.gas_flow * block.units
            size.evaporation += column.gas_flow * its_water
            size.heat += column.gas_flow * its_heat
            water, heat = water + its_water, heat + its_heat
            carried += its_water * (size.vapour_enthalpy - at_surface)
            vapour_enthalpy += its_water * size.vapour_enthalpy
            if number == 0:
                block.unit_factor = block.units * root_flux / (thickness + 1e-300)
                block.last_unit_factor = block.last_unit_factor if column.number else block.unit_factor

        # The sensible heat decays. What is left of it, and what the vapour of other classes brings, warms more gas.
        superheat_capacity = gas.vapour_heat_capacity
        if abs(mean_temperature - layer.temperature) > 1e-3:
            superheat_capacity = (gas.vapour_enthalpy - at_surface) / (mean_temperature - layer.temperature)
        midway = gas.humid_heat + gas.vapour_heat_capacity * (humidity + 0.5 * water - mean_humidity)
        dilution = 0.5 * water * superheat_capacity
        sensible = excess * layer.decay * (midway - dilution) + carried * mean_decay
        temperature = layer.temperature + sensible / (midway + dilution)
        picked_up += water
        decay, wet_decay = decay * layer.decay, wet_decay * layer.wet_decay

    # What the bed gets is what the gas's own balance leaves, however roughly the layers shared it out.
    enthalpy = enthalpy_at(dryer, temperature, column.humidity + picked_up)
    missed = column.gas_flow * (inlet_enthalpy(dryer, column.humidity) - enthalpy + vapour_enthalpy - heat)
    for index, size in enumerate(classes):
        size.heat += missed * (blocks[index].units / (layer.units + 1e-300))
    return Passage(column.humidity, picked_up, temperature, enthalpy, 1.0 - wet_decay, 1.0 - decay)


def remember(dryer: Dryer, passage: Passage) -> None:
    """Start later passages from the last. Never within a step, whose stages must all see the same function."""
    dryer.particles.usual_approach = passage.approach
    for index, size in enumerate(dryer.particles.classes):
        block = dryer.workspace.blocks[index]
        size.usual_conductance, block.usual_unit_factor = size.conductance, block.last_unit_factor


def choose_layers(dryer: Dryer, slopes: Vector, rates: Rates) -> Rates:
    """Take as many layers as the error allows, given the `rates` at the bed's state. Returns those with them."""
    work, inlet = dryer.workspace, dryer.inlet
    if work.layers == 0 or dryer.case.layout == THIN_LAYER:
        return rates
    flashes = rates.passage.picked_up > FLASHING * (1.0 + inlet.feed_humidity)
    given = work.layers
    while True:
        for index, size in enumerate(dryer.particles.classes):
            work.blocks[index].other_evaporation, work.blocks[index].other_heat_flow = size.evaporation, size.heat
        work.layers *= 2
        outlet, rates = rates.passage.outlet_temperature, bed_rates(dryer, dryer.particles.state, slopes)
        error = max(_doubling_error(dryer), abs(rates.passage.outlet_temperature - outlet) / OUTLET_TOLERANCE)
        if not error > 1.0 or work.layers > (MOST_LAYERS_IN_A_FLASH if flashes else MOST_LAYERS):
            break
    work.next_check = work.steps + (STEPS_BETWEEN_CHECKS if error > QUIET else STEPS_WHILE_QUIET)
    work.layers //= 4 if error < 0.15 and work.layers == 2 * given > 2 else 2
    return bed_rates(dryer, dryer.particles.state, slopes)


def _as_one_surface(dryer: Dryer) -> Layer:
    # As differences from the first class, so that one class stays exactly itself.
    first = dryer.particles.classes[0]
    units = wet_units = warmer = more_humid = 0.0
    for index, size in enumerate(dryer.particles.classes):
        its_units = dryer.workspace.blocks[index].units
        units, wet_units = units + its_units, wet_units + its_units * size.relative_rate
        warmer += its_units * (size.temperature - first.temperature)
        more_humid += its_units * size.relative_rate * (size.humidity - first.humidity)
    temperature = first.temperature + (warmer / units if warmer else 0.0)
    humidity = first.humidity + (more_humid / wet_units if more_humid else 0.0)
    decay, wet_decay = math.exp(-units), math.exp(-wet_units)
    mean_decays = _mean_decay(units, decay), _mean_decay(wet_units, wet_decay)
    return Layer(units, wet_units, temperature, humidity, decay, wet_decay, *mean_decays)


def _doubling_error(dryer: Dryer) -> float:
    """The coarse solution's error over its tolerance. The method is of second order, hence 4/3."""
    total_heat = shared_heat = water = 0.0
    heat_flow, water_flow = 1e-2 * dryer.inlet.gas_flow, 1e-8 * dryer.inlet.gas_flow
    for index, size in enumerate(dryer.particles.classes):
        block = dryer.workspace.blocks[index]
        total_heat += size.heat - block.other_heat_flow
        shared_heat += abs(size.heat - block.other_heat_flow)
        water += abs(size.evaporation - block.other_evaporation)
        heat_flow += abs(size.heat) + max(-size.evaporation, 0.0) * size.latent_heat
        water_flow += abs(size.evaporation)
    in_heat = abs(total_heat) / heat_flow * max(dryer.case.moisture, 0.3) / HEAT_TOLERANCE
    return 4.0 / 3.0 * max(in_heat, max(shared_heat / heat_flow, water / water_flow) / FLOW_TOLERANCE)


def _mean_decay(units: float, decay: float) -> float:
    """The mean of exp(−n) from 0 to `units`, where it has fallen to `decay`."""
    return (1.0 - decay) * (1.0 / units) if units > 1e-5 else 1.0 - 0.5 * units
