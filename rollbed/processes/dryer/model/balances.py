"""The bed's balances of water and heat: Szufa et al., Eqs. 13 and 14.

    dX/dτ = −E / m                                     Eq. 13, in `water_balance`
    dt_m/dτ = (Q − E Δh − loss) / (m (c_s + c_l X))    Eq. 14, in `heat_balance`

E and Q are the water that the gas takes from the particles and the heat that it gives them: Eqs. 11 and 12, in `gas`.
"""

from typing import NamedTuple

from rollbed.physics.solid import solid_enthalpy, solid_heat_capacity
from rollbed.processes.dryer.model.case import THIN_LAYER
from rollbed.processes.dryer.model.gas import Passage
from rollbed.processes.dryer.model.geometry import shape_bed
from rollbed.processes.dryer.model.loop import pass_gas
from rollbed.processes.dryer.model.medium import inlet_enthalpy
from rollbed.processes.dryer.model.state import Dryer, SizeClass, Vector, class_moisture, class_temperature, nodes_of
from rollbed.processes.dryer.model.surface import set_surface
from rollbed.properties.lookup import water_state

# Turns the heat that a thawing particle lacks into a number that the solvers can treat as a temperature.
# Its value has no effect on the result.
THAWING_CAPACITY = 3000.0


class Flows(NamedTuple):
    """In kg/s and W; or integrated, in kg and J. `vented_water` is the evaporation as the exhaust shows it."""

    vented_water: float
    heat: float
    gas_enthalpy_drop: float
    sorption_heat: float
    lost_heat: float


class Rates(NamedTuple):
    flows: Flows
    passage: Passage


def water_balance(dryer: Dryer, size: SizeClass, state: Vector, slopes: Vector) -> None:
    """Eq. 13. The paper's particle has one moisture. One with several passes its water outwards, to the surface."""
    nodes, first, fluxes = nodes_of(dryer), size.first, dryer.particles.fluxes
    dryer.solid_model.fill_fluxes(dryer.case.solid, size.diameter, state, first, size.temperature, fluxes)
    fluxes[nodes - 1], arriving = size.evaporation / (size.share * dryer.bed.dry_mass), 0.0
    for node in range(nodes):
        slopes[first + node], arriving = (arriving - fluxes[node]) / dryer.solid_model.VOLUMES[node], fluxes[node]


def heat_balance(size: SizeClass, lost: float) -> float:
    """Eq. 14, with the liquid's heat capacity where the paper has the vapour's, and with the shell."""
    return (size.heat - size.evaporation * size.latent_heat - lost) / size.heat_capacity


def bed_rates(dryer: Dryer, state: Vector, slopes: Vector) -> Rates:
    """Fill `slopes` with the change of `state` in time. Each class of particles has both balances."""
    case, inlet = dryer.case, dryer.inlet
    _meet_state(dryer, state)
    passage = pass_gas(dryer)
    water = heat = vapour_enthalpy = sorption_heat = lost_heat = 0.0
    for size in dryer.particles.classes:
        lost = size.share * case.drum.loss_conductance * (size.temperature - case.ambient_temperature)
        water_balance(dryer, size, state, slopes)
        slopes[size.last] = heat_balance(size, lost)
        water, heat, lost_heat = water + size.evaporation, heat + size.heat, lost_heat + lost
        vapour_enthalpy += size.evaporation * size.vapour_enthalpy
        sorption_heat += size.evaporation * size.sorption_heat
    if case.layout == THIN_LAYER:
        return Rates(Flows(water, heat, heat - vapour_enthalpy, sorption_heat, lost_heat), passage)
    vented = (1.0 - inlet.recirculation) * (passage.inlet_humidity - inlet.feed_humidity + passage.picked_up)
    drop = inlet_enthalpy(dryer, passage.inlet_humidity) - passage.outlet_enthalpy
    return Rates(Flows(inlet.gas_flow * vented, heat, inlet.gas_flow * drop, sorption_heat, lost_heat), passage)


def warming_heat(dryer: Dryer, moisture: float, before: float, after: float) -> float:
    """J per kg of dry solid that take it, with its water, from one temperature to another."""
    liquid_capacity = (
        water_state(dryer.table, before).heat_capacity
        + 4.0 * water_state(dryer.table, 0.5 * (before + after)).heat_capacity
        + water_state(dryer.table, after).heat_capacity
    ) / 6.0
    law = dryer.case.solid.heat_capacity
    return solid_enthalpy(law, after) - solid_enthalpy(law, before) + moisture * liquid_capacity * (after - before)


def _meet_state(dryer: Dryer, state: Vector) -> None:
    case = dryer.case
    for size in dryer.particles.classes:
        size.moisture = max(class_moisture(dryer, state, size), 0.0)
        set_surface(dryer, size, max(state[size.last - 1], 0.0), class_temperature(state, size))
        water = size.liquid_capacity * size.moisture
        per_kg = solid_heat_capacity(case.solid.heat_capacity, size.temperature) + water  # Eq. 3
        capacity = dryer.bed.dry_mass * per_kg + case.drum.shell_heat_capacity
        size.heat_capacity = size.share * (dryer.bed.dry_mass * THAWING_CAPACITY if size.thawing else capacity)
    if case.solid.shrinkage.at_dryness > 0.0:
        shape_bed(dryer)
