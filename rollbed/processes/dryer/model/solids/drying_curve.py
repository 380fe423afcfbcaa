"""The paper's solid: one moisture, and a characteristic drying curve in place of what happens inside."""

from rollbed.physics.drying_curve import relative_drying_rate
from rollbed.processes.dryer.model.case import Solid
from rollbed.processes.dryer.model.state import Vector

VOLUMES = (1.0,)


def relative_rate(solid: Solid, moisture: float, floor: float) -> float:
    return relative_drying_rate(solid.drying_curve, moisture, floor)


def fill_fluxes(solid: Solid, diameter: float, state: Vector, first: int, temperature: float, fluxes: Vector) -> None:
    """With one moisture, there are none."""
