"""Keeps a linear step on the narrow, curved valley in which a surface near boiling lives.

There Y_e goes from the gas's humidity to infinity within a fifth of a kelvin, and any excess evaporates at once. A
straight step leaves that valley. So it is followed by as much more evaporation, or less, as gives the surface the
humidity that the Jacobian foresaw.
"""

import math

from rollbed.physics.sorption import activity_and_heat
from rollbed.processes.dryer.model.balances import Flows
from rollbed.processes.dryer.model.medium import partial_pressure
from rollbed.processes.dryer.model.state import Dryer, Vector, nodes_of
from rollbed.properties.lookup import water_state
from rollbed.properties.states import COLDEST, HOTTEST
from rollbed.roots import narrowed, start_search

# The surface humidities, in kg/kg, between which this holds. Above them, Y_e is capped.
NEAR_BOILING, AT_THE_CAP = 2.0, 400.0
# The step over the time in which an excess evaporates, above which that counts as at once.
STIFF = 50.0


def follow_boiling(dryer: Dryer, s: float, start: Vector, end: Vector) -> Flows:
    """Mend the `end` of a step from the `start` that was linearized, and factorized with `s`.

    Returns what that adds to the flows' integrals.
    """
    nodes, water, vapour_enthalpy, sorption_heat = nodes_of(dryer), 0.0, 0.0, 0.0
    for index, size in enumerate(dryer.particles.classes):
        block, last = dryer.workspace.blocks[index], size.last
        if not NEAR_BOILING < block.surface_humidity < AT_THE_CAP:
            continue
        # For each kg/kg that the surface loses: the water that evaporates, and the kelvins by which that cools it.
        drawn, share = dryer.solid_model.VOLUMES[nodes - 1], 1.0
        for node in range(nodes - 2, -1, -1):
            share *= block.faces[node].of_outer
            drawn += dryer.solid_model.VOLUMES[node] * share
        drawn *= block.dry_mass
        cooling, slopes = drawn * block.latent_heat / block.heat_capacity, block.humidity
        # In a deep bed, the gas answers and takes back most of what the surface would give.
        answer = block.water_share * (block.more_water.x + block.more_water.t * cooling)
        if not s * (block.evaporation.x + block.evaporation.t * cooling + answer) > STIFF * drawn:
            continue
        foreseen = slopes.x * (end[last - 1] - start[last - 1]) + slopes.t * (end[last] - start[last])
        humidity = min(max(block.surface_humidity + foreseen, 0.2 * block.surface_humidity), 0.9 * AT_THE_CAP)
        ratio = dryer.case.medium.mass_ratio
        slope = (slopes.x + slopes.t * cooling) * ratio / (block.surface_humidity * (ratio + block.surface_humidity))
        lost = _further_loss(dryer, end[last - 1], end[last], cooling, partial_pressure(dryer, humidity), slope)
        water += lost * drawn
        vapour_enthalpy += lost * drawn * block.vapour_enthalpy
        sorption_heat += lost * drawn * block.sorption_heat
        end[last] -= lost * cooling
        for node in range(nodes - 1, -1, -1):
            lost *= block.faces[node].of_outer if node < nodes - 1 else 1.0
            end[size.first + node] -= lost
    return Flows(water, 0.0, -vapour_enthalpy, sorption_heat, 0.0)


def _further_loss(dryer: Dryer, x: float, t: float, cooling: float, wanted: float, slope: float) -> float:
    """Of the surface's moisture, for the `wanted` vapour pressure; none if that is not found. `slope` is of ln p."""
    if not slope > 0.0:
        return 0.0
    search = start_search(min(2.0 * x, 0.0), slope, -math.inf, x)
    for _ in range(12):
        temperature = min(max(t - search.x * cooling, COLDEST), HOTTEST)
        activity = activity_and_heat(dryer.case.solid.isotherm, x - search.x, temperature)[0]
        lacking = 1.0 - activity * water_state(dryer.table, temperature).saturation_pressure / wanted
        if abs(lacking) < 1e-6:
            return search.x
        search = narrowed(search, search.x, lacking)
    return 0.0
