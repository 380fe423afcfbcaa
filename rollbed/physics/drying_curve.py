"""The characteristic drying curve: the drying rate as a share f of a wet surface's rate (Szufa et al., Eqs. 5 to 7).

    filonenko   f = s / (a − b s),  s = (X − X_floor)^n     (Szufa et al. 2024, Eq. 6, simplified)
    power       f = Φ^n,  Φ = (X − X_floor) / (X_critical − X_floor)

In both, f is at most 1, and is 1 above the critical moisture.
"""

import math
from typing import NamedTuple

FILONENKO, POWER = range(2)
# Each model's name and the constants that it needs, in the order of the codes above.
DRYING_CURVES = {"filonenko": ("a", "b", "n"), "power": ("n", "critical_moisture")}


class DryingCurve(NamedTuple):
    model: int
    n: float
    a: float = 0.0
    b: float = 0.0
    critical_moisture: float = math.inf


def relative_drying_rate(curve: DryingCurve, moisture: float, floor: float) -> float:
    """f for a solid that cannot dry below the moisture `floor`."""
    if moisture <= floor:
        return 0.0
    if moisture >= curve.critical_moisture:
        return 1.0
    if curve.model == POWER:
        return ((moisture - floor) / (curve.critical_moisture - floor)) ** curve.n
    s = (moisture - floor) ** curve.n
    resistance = curve.a - curve.b * s
    return s / resistance if s < resistance else 1.0
