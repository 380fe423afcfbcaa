"""The gas as it rises through the bed: Szufa et al., Eqs. 8 to 12, 16 and 17.

SciPy integrates `gas_slopes` as it stands. The fast solver has its exact solution over a layer, in `solvers/layers.py`:
change the two together.
"""

from typing import NamedTuple

from rollbed.physics.constants import ZERO_CELSIUS
from rollbed.physics.transfer import RANZ_MARSHALL, bed_heat_transfer, blowing_factor, particle_heat_transfer
from rollbed.processes.dryer.model.geometry import packing_of
from rollbed.processes.dryer.model.medium import humid_gas
from rollbed.processes.dryer.model.state import Dryer, SizeClass, Vector
from rollbed.properties.gases import HumidGas


class Column(NamedTuple):
    """Gas of `humidity` that rises through `height` of bed, at `dry_flux` kg/(m² s). It is `gas_flow` kg/s."""

    height: float
    dry_flux: float
    humidity: float
    gas_flow: float
    number: int


class Passage(NamedTuple):
    """What becomes of a kg of dry gas. A solver of a column also adds to each class's conductance and flows.

    `approach` is the share of its gap to the surfaces' humidity that it closes, and `effectiveness` that in heat.
    """

    inlet_humidity: float
    picked_up: float
    outlet_temperature: float
    outlet_enthalpy: float
    approach: float
    effectiveness: float


def heat_transfer(dryer: Dryer, size: SizeClass, gas: HumidGas, mass_flux: float, spread: float) -> float:
    """α (Eqs. 18 and 19). `spread` is the share by which Re varies either way over the height that α stands for."""
    packing = packing_of(dryer, size.diameter)
    return bed_heat_transfer(packing, mass_flux, gas.heat_capacity, gas.viscosity, gas.conductivity, spread)


def surface_fluxes(
    size: SizeClass, alpha: float, humid_heat: float, temperature: float, humidity: float
) -> tuple[float, float]:
    """The heat q that a m² of surface gets and the water w that it gives, with k_Y = α / c_H."""
    heat = alpha * (temperature - size.temperature)  # Eq. 16
    water = alpha / humid_heat * (size.humidity - humidity) * size.relative_rate  # Eq. 17
    return heat, water


def gas_slopes(
    dryer: Dryer, dry_flux: float, humidity: float, temperature: float, exchange: Vector
) -> tuple[float, float]:
    """dY/dh and dt_g/dh, which start from the inlet's state (Eq. 10). The paper's Eq. 9 lacks its minus sign.

    `exchange` gets what Eqs. 11 and 12 integrate: each class's water, heat and transfer units, per metre and kg of gas.
    """
    gas = humid_gas(dryer, temperature, humidity)
    humidity_slope = temperature_slope = 0.0
    for index, size in enumerate(dryer.particles.classes):
        area_per_flow = size.area / (dryer.shape.volume * dry_flux)  # B L a_V / W_B
        alpha = heat_transfer(dryer, size, gas, dry_flux * (1.0 + humidity), 0.0)
        heat, water = surface_fluxes(size, alpha, gas.humid_heat, temperature, humidity)
        superheat = gas.vapour_enthalpy - size.vapour_enthalpy
        humidity_slope += area_per_flow * water  # Eq. 8
        temperature_slope -= area_per_flow * (heat + water * superheat) / gas.humid_heat  # Eq. 9
        exchange[3 * index] = area_per_flow * water  # Eq. 11
        exchange[3 * index + 1] = area_per_flow * heat  # Eq. 12
        exchange[3 * index + 2] = area_per_flow * alpha / gas.humid_heat
    return humidity_slope, temperature_slope


def thin_layer_transfer(dryer: Dryer, size: SizeClass, gas: HumidGas) -> float:
    """α of a particle alone in the inlet's gas."""
    if dryer.case.heat_transfer > 0.0:
        return dryer.case.heat_transfer
    inlet, law, humidity, factor = dryer.inlet, dryer.case.correlation, dryer.inlet.fresh_humidity, 1.0
    mass_flux = inlet.gas_flow * (1.0 + humidity) / dryer.shape.plan_area
    if law == RANZ_MARSHALL:
        film = 0.5 * (inlet.temperature + size.temperature)
        gas = humid_gas(dryer, film, humidity)
        mass_flux *= (inlet.temperature + ZERO_CELSIUS) / (film + ZERO_CELSIUS)
        factor = blowing_factor(gas.vapour_heat_capacity * (inlet.temperature - size.temperature) / size.latent_heat)
    alpha = particle_heat_transfer(size.diameter, mass_flux, gas.heat_capacity, gas.viscosity, gas.conductivity, law)
    return factor * alpha
