"""The Jacobian J of `bed_rates`, kept in its structure, and the solution of (I − s J) k = r.

Inside a class, each moisture touches only its neighbours and the temperature. The classes touch each other only
through the gas, which answers with two numbers: the water and the heat that the whole bed exchanges. So the work
grows in proportion to the unknowns. The gas's properties are taken as fixed, which both solvers tolerate.
"""

from rollbed.processes.dryer.model.balances import Flows
from rollbed.processes.dryer.model.case import THIN_LAYER
from rollbed.processes.dryer.model.gas import Passage
from rollbed.processes.dryer.model.medium import enthalpies, humid_gas
from rollbed.processes.dryer.model.state import Dryer, SizeClass, Vector, nodes_of
from rollbed.processes.dryer.model.surface import relative_rate, set_surface, uptake_share
from rollbed.processes.dryer.solvers.workspace import Block, Pair

TEMPERATURE_INCREMENT = 1e-5


def linearize(dryer: Dryer, state: Vector, passage: Passage) -> None:
    """At the `state` whose rates were the last to be found."""
    inlet, classes, blocks = dryer.inlet, dryer.particles.classes, dryer.workspace.blocks
    conductance = wet_conductance = 1e-300
    surface_humidity = temperature = 0.0
    for size in classes:
        wet = size.conductance * size.relative_rate + 1e-200
        conductance, wet_conductance = conductance + size.conductance, wet_conductance + wet
        surface_humidity += wet * size.humidity
        temperature += size.conductance * size.temperature
    # The gas is on average this share of its first gap away from the surfaces, in humidity and in temperature.
    wet_units, is_thin = wet_conductance / (inlet.gas_flow + 1e-300), dryer.case.layout == THIN_LAYER
    wet_mean = 1.0 if is_thin or wet_units < 1e-6 else passage.approach / wet_units
    heat_mean = 1.0 if is_thin else passage.effectiveness * inlet.gas_flow / conductance
    gap = surface_humidity / wet_conductance - passage.inlet_humidity
    gas_humidity = passage.inlet_humidity + gap * (1.0 - wet_mean)
    gas = humid_gas(dryer, 0.5 * (passage.outlet_temperature + temperature / conductance), gas_humidity)
    # Water that returns round the loop holds the evaporation back, and brings heat.
    returned = inlet.recirculation / (1.0 - inlet.recirculation)
    held_back = 1.0 / (1.0 + passage.approach * returned)
    by_conductance = held_back * gap * (1.0 - passage.approach - wet_mean * wet_mean)
    superheat = inlet.vapour_enthalpy - enthalpies(dryer, temperature / conductance)[1]
    heat_per_water = returned * passage.effectiveness * superheat

    for index, size in enumerate(classes):
        block = blocks[index]
        _linearize_surface(dryer, state, size, block, passage.inlet_humidity, gas_humidity)
        _linearize_inside(dryer, state, size, block)
        block.heat_by_temperature = 0.0 if size.thawing else -size.conductance * gas.humid_heat
        by_x = held_back * wet_mean * block.evaporation.x + by_conductance * block.wet_conductance.x
        by_t = held_back * wet_mean * block.evaporation.t + by_conductance * block.wet_conductance.t
        block.more_water.x, block.more_water.t = by_x - block.evaporation.x, by_t - block.evaporation.t
        block.more_heat.x = heat_per_water * by_x
        block.more_heat.t = heat_per_water * by_t + (heat_mean - 1.0) * block.heat_by_temperature
        block.water_share = (size.conductance * size.relative_rate + 1e-200) / wet_conductance
        block.heat_share = size.conductance / conductance
        block.surface_humidity, block.uptake = size.humidity, size.uptake
        block.dry_mass = size.share * dryer.bed.dry_mass
        block.heat_capacity, block.latent_heat = size.heat_capacity, size.latent_heat
        block.vapour_enthalpy, block.sorption_heat = size.vapour_enthalpy, size.sorption_heat


def factorize(dryer: Dryer, s: float) -> None:
    """Eliminate each class's inner moistures, then its last two unknowns. The gas's two numbers are left."""
    nodes, volumes = nodes_of(dryer), dryer.solid_model.VOLUMES
    water_water = heat_heat = 1.0
    water_heat = heat_water = 0.0
    for block in dryer.workspace.blocks:
        by_outer = by_temperature = 0.0
        for node in range(nodes - 1):
            face = block.faces[node]
            face.pivot = 1.0 / (volumes[node] + s * (face.by_inner - by_outer))
            face.of_outer = -s * face.by_outer * face.pivot
            face.of_temperature = s * (by_temperature - face.by_temperature) * face.pivot
            by_outer = face.by_inner * face.of_outer + face.by_outer
            by_temperature = face.by_inner * face.of_temperature + face.by_temperature
        per_kg, per_joule, evaporation = s / block.dry_mass, s / block.heat_capacity, block.evaporation
        xx = volumes[nodes - 1] - s * by_outer + per_kg * evaporation.x
        xt = per_kg * evaporation.t - s * by_temperature
        tx = per_joule * (block.latent_heat * evaporation.x - block.other_heat.x)
        tt = 1.0 + per_joule * (block.latent_heat * evaporation.t - block.other_heat.t - block.heat_by_temperature)
        scale = 1.0 / (xx * tt - xt * tx)
        water, heat = block.for_water_balance, block.for_heat_balance
        water.x, water.t, heat.x, heat.t = tt * scale, -tx * scale, -xt * scale, xx * scale
        dries, cools = -per_kg * block.water_share, -per_joule * block.latent_heat * block.water_share
        warms, more_water, more_heat = per_joule * block.heat_share, block.for_more_water, block.for_more_heat
        more_water.x, more_water.t = dries * water.x + cools * heat.x, dries * water.t + cools * heat.t
        more_heat.x, more_heat.t = warms * heat.x, warms * heat.t
        water_water -= _times(block.more_water, more_water.x, more_water.t)
        water_heat -= _times(block.more_water, more_heat.x, more_heat.t)
        heat_water -= _times(block.more_heat, more_water.x, more_water.t)
        heat_heat -= _times(block.more_heat, more_heat.x, more_heat.t)
    scale, coupling = 1.0 / (water_water * heat_heat - water_heat * heat_water), dryer.workspace.coupling
    coupling[0], coupling[1] = heat_heat * scale, -water_heat * scale
    coupling[2], coupling[3] = -heat_water * scale, water_water * scale


def solve(dryer: Dryer, s: float, vector: Vector) -> None:
    """Turn r into k, with the `s` that was factorized."""
    nodes, volumes, work = nodes_of(dryer), dryer.solid_model.VOLUMES, dryer.workspace
    for index, size in enumerate(dryer.particles.classes):
        block, first, arriving = work.blocks[index], size.first, 0.0
        for node in range(nodes - 1):
            vector[first + node] = (volumes[node] * vector[first + node] + arriving) * block.faces[node].pivot
            arriving = s * block.faces[node].by_inner * vector[first + node]
        water, heat = volumes[nodes - 1] * vector[size.last - 1] + arriving, vector[size.last]
        vector[size.last - 1] = block.for_water_balance.x * water + block.for_heat_balance.x * heat
        vector[size.last] = block.for_water_balance.t * water + block.for_heat_balance.t * heat
    water, heat = _gas_answer(dryer, vector)
    water, heat = work.coupling[0] * water + work.coupling[1] * heat, work.coupling[2] * water + work.coupling[3] * heat
    for index, size in enumerate(dryer.particles.classes):
        block, first = work.blocks[index], size.first
        vector[size.last - 1] += block.for_more_water.x * water + block.for_more_heat.x * heat
        vector[size.last] += block.for_more_water.t * water + block.for_more_heat.t * heat
        for node in range(nodes - 2, -1, -1):
            face, place = block.faces[node], first + node
            vector[place] += face.of_outer * vector[place + 1] + face.of_temperature * vector[size.last]


def exchange_changes(block: Block, x: float, t: float, answer: tuple[float, float]) -> tuple[float, float]:
    """How a class's evaporation and heat change when its surface's moisture changes by x, its temperature by t."""
    water = _times(block.evaporation, x, t) + block.water_share * answer[0]
    return water, block.heat_by_temperature * t + block.heat_share * answer[1]


def flow_changes(dryer: Dryer, vector: Vector) -> Flows:
    """How the Flows change when the state changes by `vector`, as far as that is steep."""
    answer = _gas_answer(dryer, vector)
    water = heat = vapour_enthalpy = sorption_heat = lost_heat = 0.0
    for index, size in enumerate(dryer.particles.classes):
        block = dryer.workspace.blocks[index]
        its_water, its_heat = exchange_changes(block, vector[size.last - 1], vector[size.last], answer)
        water, heat = water + its_water, heat + its_heat
        vapour_enthalpy += its_water * block.vapour_enthalpy
        sorption_heat += its_water * block.sorption_heat
        if not size.thawing:
            lost_heat += size.share * dryer.case.drum.loss_conductance * vector[size.last]
    return Flows(water, heat, heat - vapour_enthalpy, sorption_heat, lost_heat)


def slope_changes(dryer: Dryer, vector: Vector) -> list[float]:
    """J × `vector`, for a solver that wants the whole matrix."""
    nodes, answer, changes = nodes_of(dryer), _gas_answer(dryer, vector), []
    for index, size in enumerate(dryer.particles.classes):
        block, own = dryer.workspace.blocks[index], vector[size.first : size.last + 1]
        water, heat = exchange_changes(block, vector[size.last - 1], vector[size.last], answer)
        inner = (
            face.by_inner * own[node] + face.by_outer * own[node + 1] + face.by_temperature * own[-1]
            for node, face in enumerate(block.faces[: nodes - 1])
        )
        fluxes = [0.0, *inner, water / block.dry_mass]
        changes += [(fluxes[node] - fluxes[node + 1]) / volume for node, volume in enumerate(dryer.solid_model.VOLUMES)]
        changes += [(heat - block.latent_heat * water + _times(block.other_heat, *own[-2:])) / block.heat_capacity]
    return changes


def _times(slopes: Pair, x: float, t: float) -> float:
    return slopes.x * x + slopes.t * t


def _gas_answer(dryer: Dryer, vector: Vector) -> tuple[float, float]:
    water = heat = 0.0
    for index, size in enumerate(dryer.particles.classes):
        block = dryer.workspace.blocks[index]
        water += _times(block.more_water, vector[size.last - 1], vector[size.last])
        heat += _times(block.more_heat, vector[size.last - 1], vector[size.last])
    return water, heat


def _linearize_surface(
    dryer: Dryer, state: Vector, size: SizeClass, block: Block, inlet_humidity: float, gas_humidity: float
) -> None:
    x, shifted = max(state[size.last - 1], 0.0), dryer.workspace.shifted_class
    # A drying curve is steep just above its floor.
    wetter = 1e-6 * min(x, abs(x - dryer.inlet.moisture_floor)) + 1e-10 * x + 1e-13
    for by_temperature in (False, True):
        dx, dt = (0.0, TEMPERATURE_INCREMENT) if by_temperature else (wetter, 0.0)
        shifted.moisture = x + dx
        set_surface(dryer, shifted, x + dx, size.temperature + dt)
        uptake = size.uptake
        # The switch to uptake can hold a class that gains water. One that loses it only passes through.
        if size.humidity < gas_humidity and not dryer.particles.holds_uptake:
            uptake = uptake_share(dryer, shifted.activity, shifted.humidity, inlet_humidity)
        per_unit = 0.0 if by_temperature and size.thawing else 1.0 / (dx + dt)
        humidity = (shifted.humidity - size.humidity) * per_unit
        wet = size.conductance * (relative_rate(shifted.drying_rate, uptake) - size.relative_rate) * per_unit
        evaporation = size.conductance * size.relative_rate * humidity + wet * (size.humidity - gas_humidity)
        other = -size.evaporation * (shifted.latent_heat - size.latent_heat) * per_unit * (size.moisture == x)
        if by_temperature:
            other -= size.share * dryer.case.drum.loss_conductance * dt * per_unit
            block.humidity.t, block.wet_conductance.t, block.evaporation.t = humidity, wet, evaporation
            block.other_heat.t = other
        else:
            block.humidity.x, block.wet_conductance.x, block.evaporation.x = humidity, wet, evaporation
            block.other_heat.x = other


def _linearize_inside(dryer: Dryer, state: Vector, size: SizeClass, block: Block) -> None:
    """By differences: of every second moisture at once, of the others, and of the temperature."""
    nodes, work = nodes_of(dryer), dryer.workspace
    if nodes == 1:
        return
    solid, first, fluxes, increment = dryer.case.solid, size.first, dryer.particles.fluxes, 1e-7
    dryer.solid_model.fill_fluxes(solid, size.diameter, state, first, size.temperature, fluxes)
    for shifted in range(3):
        for node in range(nodes):
            work.trial[node] = state[first + node] + increment * (node % 2 == shifted)
        temperature = size.temperature + TEMPERATURE_INCREMENT * (shifted == 2 and not size.thawing)
        dryer.solid_model.fill_fluxes(solid, size.diameter, work.trial, 0, temperature, work.shifted_fluxes)
        for node in range(nodes - 1):
            face, change = block.faces[node], work.shifted_fluxes[node] - fluxes[node]
            if shifted == 2:
                face.by_temperature = change / TEMPERATURE_INCREMENT
            elif node % 2 == shifted:
                face.by_inner = change / increment
            else:
                face.by_outer = change / increment
