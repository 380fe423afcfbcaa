"""The drying gas's properties, at the dryer's pressure."""

from rollbed.physics.moisture import per_dry_gas, vapour_pressure
from rollbed.physics.sorption import surface_humidity
from rollbed.processes.dryer.model.state import Dryer
from rollbed.properties.gases import HumidGas, gas_enthalpies, gas_volume, humid_state
from rollbed.properties.states import COLDEST, HOTTEST


def humid_gas(dryer: Dryer, temperature: float, humidity: float) -> HumidGas:
    return humid_state(dryer.table, dryer.case.medium, temperature, dryer.inlet.pressure, humidity)


def enthalpies(dryer: Dryer, temperature: float) -> tuple[float, float]:
    """Of the dry gas and of the vapour."""
    return gas_enthalpies(dryer.table, dryer.case.medium, temperature, dryer.inlet.pressure)


def enthalpy_at(dryer: Dryer, temperature: float, humidity: float) -> float:
    dry, vapour = enthalpies(dryer, temperature)
    return per_dry_gas(dry, vapour, humidity)


def temperature_at(dryer: Dryer, enthalpy: float, humidity: float, guess: float) -> float:
    """The inverse of `enthalpy_at`, by Newton's method."""
    temperature = guess
    for _ in range(8):
        lacking = enthalpy - enthalpy_at(dryer, temperature, humidity)
        step = lacking / humid_gas(dryer, temperature, humidity).humid_heat
        temperature = min(max(temperature + step, COLDEST), HOTTEST)
        if abs(step) < 1e-3:
            break
    return temperature


def humid_volume(dryer: Dryer, temperature: float, humidity: float, pressure: float) -> float:
    """m³ per kg of dry gas."""
    return gas_volume(dryer.table, dryer.case.medium, temperature, pressure, humidity)


def partial_pressure(dryer: Dryer, humidity: float) -> float:
    return vapour_pressure(humidity, dryer.inlet.pressure, dryer.case.medium.mass_ratio)


def humidity_at(dryer: Dryer, activity: float, saturation_pressure: float) -> float:
    """Of gas in equilibrium with water at that activity."""
    return surface_humidity(activity, saturation_pressure, dryer.inlet.pressure, dryer.case.medium.mass_ratio)


def inlet_enthalpy(dryer: Dryer, humidity: float) -> float:
    return per_dry_gas(dryer.inlet.dry_enthalpy, dryer.inlet.vapour_enthalpy, humidity)


def inlet_volume_flow(dryer: Dryer, humidity: float) -> float:
    return dryer.inlet.gas_flow * humid_volume(dryer, dryer.inlet.temperature, humidity, dryer.inlet.pressure)
