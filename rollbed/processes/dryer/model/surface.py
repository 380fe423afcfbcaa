"""A particle's surface, as the gas meets it."""

from rollbed.physics.sorption import activity_and_heat
from rollbed.processes.dryer.model.medium import enthalpies, humidity_at
from rollbed.processes.dryer.model.state import Dryer, SizeClass
from rollbed.properties.lookup import water_state
from rollbed.properties.states import COLDEST, HOTTEST

# While a particle takes up water, f = 1. One that came to rest on a step in f would have no steady state, so f
# changes over a narrow band, which starts just above equilibrium. Both are shares of the moisture.
UPTAKE_MARGIN, UPTAKE_BAND = 3e-4, 1e-3


def set_surface(dryer: Dryer, size: SizeClass, moisture: float, temperature: float) -> None:
    """`moisture` is that at the surface. The heat of sorption goes by the mean, which `size` has."""
    solid = dryer.case.solid
    # A solver's trial states may stray where the real bed never goes.
    size.temperature = t = min(max(temperature, COLDEST), HOTTEST)
    water = water_state(dryer.table, t)
    size.activity, size.sorption_heat = activity_and_heat(solid.isotherm, moisture, t)  # Eq. 4
    if size.moisture != moisture:
        size.sorption_heat = activity_and_heat(solid.isotherm, size.moisture, t)[1]
    size.humidity = humidity_at(dryer, size.activity, water.saturation_pressure)
    size.drying_rate = dryer.solid_model.relative_rate(solid, moisture, dryer.inlet.moisture_floor)
    size.vapour_enthalpy = enthalpies(dryer, t)[1]
    size.latent_heat = size.vapour_enthalpy - water.enthalpy + size.sorption_heat
    size.liquid_capacity = water.heat_capacity


def uptake_share(dryer: Dryer, activity: float, humidity: float, inlet_humidity: float) -> float:
    """1 for a surface that is drier than the inlet's gas, and 0 for one that is more humid."""
    # Towards saturation, and in a loop, a share of the moisture is a smaller share of the humidity.
    scale = inlet_humidity * (1.0 - activity) * (1.0 - dryer.inlet.recirculation)
    beyond = humidity - inlet_humidity - UPTAKE_MARGIN * scale
    if beyond >= UPTAKE_BAND * scale:
        return 0.0
    return 1.0 if beyond <= 0.0 else 1.0 - beyond / (UPTAKE_BAND * scale)


def relative_rate(drying_rate: float, uptake: float) -> float:
    """f of Eq. 17."""
    return drying_rate + uptake * (1.0 - drying_rate)
