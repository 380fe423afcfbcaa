"""Nusselt numbers for heat transfer between a gas and particles."""

import math
from typing import NamedTuple

from rollbed.physics import from_ht

BIRD, WAKAO_KAGEI, GNIELINSKI = range(3)


class Correlation(NamedTuple):
    """The range of `bed_reynolds` in which a packed-bed correlation was fitted, and what that number is."""

    lowest: float
    highest: float
    reynolds: str


# In the order of the codes above.
CORRELATIONS = {
    "bird": Correlation(0.01, 1000.0, "Re / (6 (1 - voidage))"),
    "wakao-kagei": Correlation(3.0, 3000.0, "Re"),
    "gnielinski": Correlation(0.1, 1000.0, "Re / voidage"),
}

# For a particle alone.
XIA, RANZ_MARSHALL = range(2)
PARTICLE_CORRELATIONS = ("xia", "ranz-marshall")

# Bird's two branches meet here, with a step of this relative size.
BIRD_SWITCH = 50.0
BIRD_STEP = 1.0 - 1.272 / 2.269 * (6.0 * BIRD_SWITCH) ** 0.1
# The step is spread over this share of Re either side, or a steady state that falls on it would not exist.
BIRD_BRIDGE = 2e-3


class Packing(NamedTuple):
    """A bed of particles, as the gas sees it."""

    correlation: int
    particle_diameter: float
    sphericity: float
    voidage: float


def contact_area(packing: Packing) -> float:
    """The particles' surface per volume of bed, in m²/m³."""
    return 6.0 * (1.0 - packing.voidage) / (packing.particle_diameter * packing.sphericity)


def bed_reynolds(packing: Packing, mass_flux: float, viscosity: float) -> float:
    """The Reynolds number in which the packing's correlation is written. `mass_flux` is superficial."""
    length = packing.particle_diameter
    if packing.correlation == BIRD:
        length /= 6.0 * (1.0 - packing.voidage)
    elif packing.correlation == WAKAO_KAGEI:
        length *= packing.sphericity
    else:
        length *= packing.sphericity / packing.voidage
    return mass_flux * length / viscosity


def bed_heat_transfer(
    packing: Packing, mass_flux: float, heat_capacity: float, viscosity: float, conductivity: float, spread: float = 0.0
) -> float:
    """The gas-to-particle coefficient α in W/(m² K).

    bird: Szufa et al. (2024), Eqs. 18 and 19, doi:10.1016/j.renene.2024.122106, on d_p:

        Nu = 2.269 Re^0.49 Pr^0.33 (1 − ε)^0.51 ψ    for Re / (6 (1 − ε)) ≤ 50
        Nu = 1.272 Re^0.59 Pr^0.33 (1 − ε)^0.41 ψ    above

    wakao-kagei and gnielinski: from the ht library, on d_p ψ.

    Where α stands for gas whose Re varies by the share `spread` either way, Bird's step is averaged over that.
    """
    reynolds = bed_reynolds(packing, mass_flux, viscosity)
    prandtl = heat_capacity * viscosity / conductivity
    if packing.correlation == BIRD:
        factor, exponent = (2.269, 0.49) if reynolds <= BIRD_SWITCH else (1.272, 0.59)
        # The powers of Re and of 1 − ε add up to 1, so one exponential serves all three.
        powers = math.exp(exponent * math.log(6.0 * reynolds) + 0.33 * math.log(prandtl))
        nusselt = factor * (1.0 - packing.voidage) * packing.sphericity * powers
        beyond, width = reynolds / BIRD_SWITCH - 1.0, max(spread, BIRD_BRIDGE)
        if abs(beyond) < width:
            nusselt *= 1.0 + math.copysign(0.5 * BIRD_STEP, beyond) * (1.0 - abs(beyond) / width)
        return nusselt * (conductivity / packing.particle_diameter)
    diameter = packing.particle_diameter * packing.sphericity
    if packing.correlation == WAKAO_KAGEI:
        nusselt = from_ht.Nu_Wakao_Kagei(reynolds, prandtl)
    else:
        # Only the product of velocity and density matters.
        nusselt = from_ht.Nu_packed_bed_Gnielinski(diameter, packing.voidage, mass_flux, 1.0, viscosity, prandtl)
    return nusselt * conductivity / diameter


def particle_heat_transfer(
    diameter: float, mass_flux: float, heat_capacity: float, viscosity: float, conductivity: float, law: int = XIA
) -> float:
    """α of one particle alone in a stream, in W/(m² K).

    xia: Nu = 2 + 0.66 Re^0.52 Pr^0.33 (Xia et al.), with the stream's properties.
    ranz-marshall: Nu = 2 + 0.6 Re^½ Pr^⅓ (Chem. Eng. Prog. 48 (1952) 173), with the film's.
    """
    reynolds = mass_flux * diameter / viscosity
    prandtl = heat_capacity * viscosity / conductivity
    if law == RANZ_MARSHALL:
        return (2.0 + 0.6 * math.sqrt(reynolds) * prandtl ** (1.0 / 3.0)) * conductivity / diameter
    return (2.0 + 0.66 * reynolds**0.52 * prandtl**0.33) * conductivity / diameter


def blowing_factor(transfer_number: float) -> float:
    """ln(1 + B) / B: the share of the heat that gets past the vapour which leaves a wet surface."""
    # A surface far hotter than the gas would take B below −1.
    b = max(transfer_number, -0.9)
    return math.log1p(b) / b if b else 1.0
