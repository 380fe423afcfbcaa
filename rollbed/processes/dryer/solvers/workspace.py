"""What the solvers keep for themselves."""

from typing import Annotated

from rollbed.processes.dryer.model.state import MOST_NODES, SizeClass, Vector


class Face:
    """The slopes of the flux between two moistures, and what is left of them when the inner one is eliminated."""

    by_inner: float
    by_outer: float
    by_temperature: float
    pivot: float
    of_outer: float
    of_temperature: float


class Pair:
    """Something for a class's surface moisture x, and for its temperature t."""

    x: float
    t: float


class Block:
    """One class's part of the Jacobian. Each Pair holds slopes by x and by t, with the gas unchanged."""

    faces: Annotated[list[Face], MOST_NODES]
    humidity: Pair
    evaporation: Pair
    wet_conductance: Pair
    heat_by_temperature: float
    other_heat: Pair
    # How the gas's answer changes the whole bed's flows, and this class's shares in that
    more_water: Pair
    more_heat: Pair
    water_share: float
    heat_share: float
    # The class where the slopes were taken
    surface_humidity: float
    uptake: float
    dry_mass: float
    heat_capacity: float
    latent_heat: float
    vapour_enthalpy: float
    sorption_heat: float
    # Its x and t, for a unit in each of its two equations, and for a unit more of the bed's water and heat
    for_water_balance: Pair
    for_heat_balance: Pair
    for_more_water: Pair
    for_more_heat: Pair
    # Of `layers`: transfer units in a layer, and their ratio to its thickness over √flux, which changes little
    units: float
    unit_factor: float
    last_unit_factor: float
    usual_unit_factor: float
    # Its flows in an evaluation that another is compared with
    other_evaporation: float
    other_heat_flow: float


class Workspace:
    blocks: list[Block]
    coupling: Annotated[list[float], 4]
    first_slopes: Vector
    slopes: Vector
    trial: Vector
    ahead: Vector
    aside: Vector
    shifted_fluxes: Vector
    shifted_class: SizeClass
    stages: Annotated[list[Vector], 4]
    step: float
    steps: int
    heat_exchanged: float
    unbalanced_heat: float
    # 0 where SciPy chooses its own steps over the height
    layers: int
    next_check: int
