"""What the heater and the fan do to the gas, on its way from the outlet and from its source to the inlet."""

from typing import NamedTuple

from rollbed.processes.dryer.model.medium import enthalpies, enthalpy_at, inlet_enthalpy, temperature_at
from rollbed.processes.dryer.model.state import Dryer
from rollbed.properties.gases import STEAM
from rollbed.properties.lookup import boiling_point, water_state


class Exhaust(NamedTuple):
    """The gas that leaves the bed. The share `recirculation` of it returns."""

    temperature: float
    humidity: float
    recirculation: float


class Heating(NamedTuple):
    """Per kg of dry gas. In J: what the heater gives, what it is spared, and what waste gas brings.

    A loop of steam vents a `surplus`, whose heat is `recoverable`, or else raises `make_up` water. Those are in kg.
    """

    heater: float
    recovered: float
    recirculated: float
    from_gas: float
    recoverable: float
    surplus: float
    make_up: float


def is_once_through(dryer: Dryer, recirculation: float) -> bool:
    """Then the exhaust makes no difference to the heater or the fan."""
    return recirculation == 0.0 and dryer.inlet.heat_recovery == 0.0 and dryer.case.medium.kind != STEAM


def heating(dryer: Dryer, exhaust: Exhaust) -> Heating:
    """The heater starts from the enthalpy of the mixture of fresh and returned gas."""
    if dryer.case.medium.kind == STEAM:
        return _heating_of_steam(dryer, exhaust)
    inlet, (temperature, humidity, share) = dryer.inlet, exhaust
    plain = inlet_enthalpy(dryer, inlet.fresh_humidity) - inlet.ambient_enthalpy
    recovered = reheating = 0.0
    if not is_once_through(dryer, share):
        reheating = inlet_enthalpy(dryer, humidity) - enthalpy_at(dryer, temperature, humidity)
        recovered = (1.0 - share) * (_fresh_enthalpy(dryer, temperature) - inlet.ambient_enthalpy)
    recirculated = share * (plain - reheating)
    if dryer.case.is_waste_gas:
        return Heating(max(share * reheating, 0.0), 0.0, recirculated, max((1.0 - share) * plain, 0.0), 0.0, 0.0, 0.0)
    return Heating(max(plain - recovered - recirculated, 0.0), recovered, recirculated, 0.0, 0.0, 0.0, 0.0)


def gas_at_fan(dryer: Dryer, exhaust: Exhaust) -> tuple[float, float]:
    """The temperature and the humidity of that mixture, before it is heated. In steam, it is the exhaust."""
    inlet, (temperature, humidity, share) = dryer.inlet, exhaust
    if dryer.case.medium.kind == STEAM:
        return temperature, humidity
    enthalpy = (1.0 - share) * _fresh_enthalpy(dryer, temperature) + share * enthalpy_at(dryer, temperature, humidity)
    mixed_humidity = inlet.fresh_humidity + share * (humidity - inlet.fresh_humidity)
    return temperature_at(dryer, enthalpy, mixed_humidity, temperature), mixed_humidity


def heated_from(dryer: Dryer, at_fan: float) -> float:
    """The temperature that a coil works against. In steam it also boils what has condensed."""
    return max(at_fan, boiling_point(dryer.table, dryer.inlet.pressure)) if dryer.case.medium.kind == STEAM else at_fan


def _fresh_enthalpy(dryer: Dryer, exhaust_temperature: float) -> float:
    """Waste gas arrives hot. Outdoor gas may be preheated by the exhaust."""
    if dryer.case.is_waste_gas:
        return inlet_enthalpy(dryer, dryer.inlet.fresh_humidity)
    ambient = dryer.case.ambient_temperature
    preheated = ambient + dryer.inlet.heat_recovery * (exhaust_temperature - ambient)
    return enthalpy_at(dryer, preheated, dryer.inlet.fresh_humidity)


def _heating_of_steam(dryer: Dryer, exhaust: Exhaust) -> Heating:
    """The loop is closed: it reheats what returns, and raises what the bed condensed from water at ambient."""
    inlet, table = dryer.inlet, dryer.table
    surplus = max(exhaust.humidity - inlet.fresh_humidity, 0.0)
    make_up = max(inlet.fresh_humidity - exhaust.humidity, 0.0)
    dry, vapour = enthalpies(dryer, exhaust.temperature)
    water = water_state(table, max(dryer.case.ambient_temperature, 0.0)).enthalpy
    duty = inlet_enthalpy(dryer, inlet.fresh_humidity) - dry - (exhaust.humidity - surplus) * vapour - make_up * water
    recoverable = surplus * (vapour - water_state(table, boiling_point(table, inlet.pressure)).enthalpy)
    return Heating(max(duty, 0.0), 0.0, 0.0, 0.0, recoverable, surplus, make_up)
