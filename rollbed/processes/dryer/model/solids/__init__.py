"""How water moves inside a particle. A solid model is a module here, named in SOLID_MODELS, that has:

VOLUMES                                   the share of the particle that each of its moistures stands for,
                                          from the core to the surface
relative_rate(solid, moisture, floor)     f of Eq. 17 while it dries, from the moisture at the surface
fill_fluxes(solid, diameter, state, first, temperature, fluxes)
                                          the water that passes outwards from each moisture to the next,
                                          in kg per kg of the dry particle and second
"""

from importlib import import_module
from types import ModuleType

SOLID_MODELS = ("drying-curve", "diffusion")


def solid_model_of(name: str) -> ModuleType:
    return import_module(f"{__name__}.{name.replace('-', '_')}")
