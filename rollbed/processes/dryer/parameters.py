"""From a scenario's values to the solvers' numbers. Every function takes floats or arrays."""

import math
from typing import Any

import numpy as np

from rollbed.inputs.forms import Amount
from rollbed.inputs.gas_log import LOG, with_gas
from rollbed.inputs.material_laws import (
    diffusivity_of,
    drying_curve_of,
    heat_capacity_of,
    isotherm_of,
    pseudo_equilibrium_of,
    shrinkage_of,
    swelling_of,
)
from rollbed.inputs.schema import Values
from rollbed.inputs.sizes import size_classes
from rollbed.physics.diffusivity import Diffusivity
from rollbed.physics.drying_curve import DryingCurve
from rollbed.physics.geometry import drum_surface, drum_volume
from rollbed.physics.moisture import Number
from rollbed.physics.solid import STEEL_DENSITY, STEEL_HEAT_CAPACITY
from rollbed.physics.transfer import CORRELATIONS, PARTICLE_CORRELATIONS
from rollbed.processes.dryer.heat_source import WASTE_GAS, source_of
from rollbed.processes.dryer.media import humidity_of, medium_of
from rollbed.processes.dryer.model.case import (
    FLOW_UNITS,
    LAYOUTS,
    NO_TARGET,
    NOT_LOGGED,
    THIN_LAYER,
    UNTIL_UNITS,
    Case,
    Drum,
    Knot,
    Setup,
    Solid,
    Stage,
)
from rollbed.processes.dryer.model.section import COLUMNS_PER_PANEL


def setup_of(values: Values) -> Setup:
    case = _case(values)
    setup = Setup(case, _stages(values, case), values["model.solid"])
    return _with_log(values, setup) if LOG in values else setup


def usual_solid_model(values: Values, default: Amount | None) -> Amount | None:
    return default if values.under("material.drying_curve") else Amount("diffusion", "")


def has_drying_curve(values: Values) -> bool:
    """Whether the run goes by it. If not, a pseudo-equilibrium law is set aside too."""
    return values["model.solid"] == "drying-curve"


def wet_load(values: Values, table: str) -> Number:
    """Of the "batch"; or of the "feed", the continuous dryer's hold-up."""
    load, unit = values.amounts["batch.load" if table == "batch" else "dryer.fill"]
    if unit == "kg":
        return load
    share = load / 100.0 if unit == "%" else load
    volume = load if unit == "m3" else share * drum_volume(values["dryer.diameter"], values["dryer.length"])
    return volume * loaded_bulk_density(values, values[f"{table}.moisture"])


def loaded_bulk_density(values: Values, moisture: Number) -> Number:
    measured_at = values.get("material.density_moisture", moisture)
    return values["material.bulk_density"] * ((1.0 + moisture) / (1.0 + measured_at)) / swelling_of(values, moisture)


def stage_numbers(values: Values) -> list[int]:
    return sorted({int(key.partition(".")[0]) for key in values.under("stage")})


def stage_gases(values: Values) -> dict[str, Values]:
    """Each stage's settings, laid over those of [gas], by the name of its table."""

    def own(table: str) -> dict[str, Any]:
        return {name: values.amounts[f"{table}.{name}"] for name in values.under(table)}

    tables = [f"stage.{number}" for number in stage_numbers(values)] or ["gas"]
    return {table: Values(own("gas") | own(table)) for table in tables}


def _case(values: Values) -> Case:
    """Without a drum, it is a thin layer."""
    table = "feed" if "feed.rate" in values else "batch"
    load, has_drum = wet_load(values, table), "dryer.diameter" in values
    return Case(
        solid=_solid(values, values[f"{table}.moisture"]),
        load=load,
        moisture=values[f"{table}.moisture"],
        temperature=values[f"{table}.temperature"],
        duration=load / values["feed.rate"] if "feed.rate" in values else values.get("run.duration", math.inf),
        target=values.get("run.target", NO_TARGET),
        layout=LAYOUTS.index(values["model.bed"]) if has_drum else THIN_LAYER,
        medium=medium_of(values),
        drum=_drum(values) if has_drum else Drum(),
        correlation=list(CORRELATIONS if has_drum else PARTICLE_CORRELATIONS).index(values["model.nusselt"]),
        columns=COLUMNS_PER_PANEL * _whole(np.ceil(values.get("model.columns", 0) / COLUMNS_PER_PANEL)),
        heat_transfer=values.get("gas.heat_transfer", 0.0),
        ambient_temperature=values.get("ambient.temperature", 0.0),
        is_waste_gas=int(source_of(values) == WASTE_GAS),
        sampling_interval=values.get("sampling.every", math.inf),
        sample_mass=values.get("sampling.mass", 0.0),
        cells=_whole(values.get("dryer.cells", 0)),
    )


def _solid(values: Values, moisture: Number) -> Solid:
    sizes, shares = size_classes(values)
    return Solid(
        classes=len(sizes),
        sizes=tuple(size * swelling_of(values, moisture) ** (1.0 / 3.0) for size in sizes),
        shares=shares,
        sphericity=values["material.sphericity"],
        voidage=1.0 - values["material.bulk_density"] / values["material.particle_density"],
        bulk_density=loaded_bulk_density(values, moisture),
        isotherm=isotherm_of(values),
        drying_curve=drying_curve_of(values) if has_drying_curve(values) else DryingCurve(0, 0.0),
        diffusivity=Diffusivity(0.0) if has_drying_curve(values) else _mean_diffusivity(values),
        heat_capacity=heat_capacity_of(values),
        shrinkage=shrinkage_of(values),
    )


def _mean_diffusivity(values: Values) -> Diffusivity:
    """The harmonic mean over the directions suits chips that are longest along the grain."""
    law, ratios = diffusivity_of(values), values.get("material.diffusivity_ratio", (1.0,))
    return law._replace(factor=law.factor * len(ratios) / sum(1.0 / ratio for ratio in ratios))


def _drum(values: Values) -> Drum:
    surface = drum_surface(values["dryer.diameter"], values["dryer.length"])
    thickness = 0.0 if "feed.rate" in values else values["dryer.wall_thickness"]  # a steady shell stores no heat
    return Drum(
        diameter=values["dryer.diameter"],
        length=values["dryer.length"],
        screen_height=values.get("dryer.screen_height", 0.0),
        open_area=values["dryer.open_area"],
        discharge_coefficient=values["dryer.discharge_coefficient"],
        fan_efficiency=values["dryer.fan_efficiency"],
        shell_heat_capacity=surface * thickness * STEEL_DENSITY * STEEL_HEAT_CAPACITY,
        loss_conductance=surface * values["dryer.heat_loss"],
        is_upright=int(values["dryer.shape"] == "column"),
    )


def _stages(values: Values, case: Case) -> tuple[Stage, ...]:
    return tuple(
        Stage(
            temperature=gas["temperature"],
            humidity=humidity_of(values, gas),
            pressure=gas["pressure"],
            flow=gas.get("flow", 0.0),
            flow_form=FLOW_UNITS.index(gas.unit("flow")) if "flow" in gas else 0,
            recirculation=gas.get("recirculation", 0.0),
            heat_recovery=gas.get("heat_recovery", 0.0),
            pseudo_equilibrium=case.moisture
            * pseudo_equilibrium_of(values, gas["temperature"])
            * has_drying_curve(values),
            until_form=UNTIL_UNITS.index(gas.unit("until") if "until" in gas else ""),
            until=gas.get("until", 0.0),
        )
        for gas in stage_gases(values).values()
    )


def _with_log(values: Values, setup: Setup) -> Setup:
    log, case = values[LOG], setup.case
    columns = {key: amount._replace(value=amount.value[:, np.newaxis]) for key, amount in log.knots.items()}
    (gas,) = _stages(with_gas(values, columns), case)
    flow = gas.flow if "gas.flow" in columns else NOT_LOGGED
    return setup._replace(
        knots=Knot(log.knot_times[:, np.newaxis], gas.temperature, gas.humidity, flow, gas.pseudo_equilibrium),
        extremes=tuple(_stages(with_gas(values, log.row(row)), case)[0] for row in log.extremes),
    )


def _whole(count: Number) -> Any:
    return count.astype(int) if np.ndim(count) else int(count)
