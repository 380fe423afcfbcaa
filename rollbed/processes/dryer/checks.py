"""What is wrong with a combination of the dryer's keys. Every check takes floats or arrays."""

import functools
from collections.abc import Iterator

import numpy as np

from rollbed.inputs.common_keys import check_end, too_many_rows
from rollbed.inputs.diagnostics import Diagnostic
from rollbed.inputs.material_laws import (
    check_composition,
    check_diffusivity,
    check_drying_curve,
    check_heat_capacity,
    check_isotherm,
    check_pseudo_equilibrium,
)
from rollbed.inputs.quantities import LONGEST_RUN
from rollbed.inputs.schema import Values
from rollbed.inputs.sizes import check_sizes
from rollbed.physics.constants import HOUR
from rollbed.physics.geometry import drum_volume
from rollbed.processes.costs import check_costs
from rollbed.processes.dryer.heat_source import check_coil, check_source
from rollbed.processes.dryer.media import check_composition_of_gas, check_gas
from rollbed.processes.dryer.parameters import (
    has_drying_curve,
    loaded_bulk_density,
    stage_gases,
    stage_numbers,
    wet_load,
)

MOST_STAGES = 100


def check_batch(values: Values) -> Iterator[Diagnostic]:
    yield from _check_course(values)
    yield from _check_screen(values)
    yield from check_costs(values)
    load = wet_load(values, "batch")
    volume = drum_volume(values["dryer.diameter"], values["dryer.length"])
    capacity = volume * loaded_bulk_density(values, values["batch.moisture"])
    yield Diagnostic(
        "batch.load",
        load > capacity * (1.0 + 1e-12),
        "{load:.6g} kg is {excess:.4g} kg more than the {shape} holds ({fill:.1f} % of its {capacity:.6g} kg). "
        "Load less, or use a larger {shape}.",
        shape=values["dryer.shape"],
        load=load,
        excess=load - capacity,
        fill=100.0 * load / capacity,
        capacity=capacity,
    )
    if "sampling.every" not in values:
        sampled = np.greater(values.get("sampling.mass", 0.0), 0.0)
        yield Diagnostic("sampling.mass", sampled, 'samples need an interval: add sampling.every = "10 min".')
    elif "sampling.mass" not in values:
        yield Diagnostic("sampling.every", True, 'samples need a mass: add sampling.mass = "1.1 kg".')


def check_continuous(values: Values) -> Iterator[Diagnostic]:
    yield from _check_material(values, "feed")
    yield from _check_gases(values)
    yield from _check_screen(values)
    yield from check_costs(values)
    residence = wet_load(values, "feed") / values["feed.rate"]
    yield Diagnostic(
        "feed.rate",
        residence > LONGEST_RUN,
        f"the feed would stay {{hours:.4g}} h in the drum, and the limit is {LONGEST_RUN / HOUR:g} h. "
        "Feed more, or use a smaller drum.",
        hours=residence / HOUR,
    )


def check_thin_layer(values: Values) -> Iterator[Diagnostic]:
    yield Diagnostic(
        "gas.flow",
        "gas.flow" not in values and "gas.heat_transfer" not in values,
        'it is missing. Give the velocity, flow = "1 m/s", or else heat_transfer = "25 W/(m2 K)".',
    )
    yield Diagnostic(
        "model.nusselt",
        "gas.heat_transfer" in values and values["model.nusselt"] != "xia",
        "gas.heat_transfer takes the correlation's place: remove one of the two.",
    )
    yield from _check_course(values)


def _check_course(values: Values) -> Iterator[Diagnostic]:
    """What a batch and a thin layer have in common."""
    numbers = stage_numbers(values)
    yield from _check_stages(values, numbers)
    if f"stage.{len(numbers)}.until" not in values:
        yield from check_end(values)
    yield from _check_material(values, "batch")
    yield from _check_gases(values)
    yield too_many_rows(values.get("run.duration", 0.0), values["run.step"])


def _check_stages(values: Values, numbers: list[int]) -> Iterator[Diagnostic]:
    yield Diagnostic(
        "stage", len(numbers) > MOST_STAGES, f"there are {len(numbers)} stages: the limit is {MOST_STAGES}."
    )
    for expected, number in enumerate(numbers, 1):
        first_key = f"stage.{number}.{next(iter(values.under(f'stage.{number}')))}"
        yield Diagnostic(first_key, number != expected, f"there is no stage {expected}: number the stages from 1.")
        yield Diagnostic(
            first_key,
            number != numbers[-1] and f"stage.{number}.until" not in values,
            f'stage {number} has no end, so the next would never start. Add until = "20 min", "25 % wb" or "60 degC".',
        )


def _check_material(values: Values, table: str) -> Iterator[Diagnostic]:
    yield from check_isotherm(values)
    yield from _check_particles(values, table)
    yield from check_heat_capacity(values)
    yield from check_pseudo_equilibrium(values)
    yield from check_composition(values)
    bulk, particle = values["material.bulk_density"], values["material.particle_density"]
    yield Diagnostic(
        "material.bulk_density",
        bulk >= particle,
        "{bulk:g} kg/m3 leaves no voids for the gas: it must be below the particle density, {particle:g} kg/m3.",
        bulk=bulk,
        particle=particle,
    )
    if "material.fibre_saturation" not in values:
        cure = 'add material.fibre_saturation, which is about "0.30 kg/kg" for wood.'
        shrinks, frozen = np.greater(values.get("material.shrinkage", 0.0), 0.0), values[f"{table}.temperature"] < 0.0
        yield Diagnostic("material.shrinkage", shrinks, f"a particle shrinks only below fibre saturation: {cure}")
        yield Diagnostic(f"{table}.temperature", frozen, f"only the water above fibre saturation freezes: {cure}")


def _check_particles(values: Values, table: str) -> Iterator[Diagnostic]:
    missing = 'it is missing. Give it or sizes under [material], or name a material that has it: base = "pine-chips".'
    yield Diagnostic("material.particle_diameter", "material.particle_diameter" not in values, missing)
    yield from check_sizes(values)
    if has_drying_curve(values):
        cure = 'it is missing. Give the material a drying curve, or a diffusivity and model.solid = "diffusion".'
        yield Diagnostic("material.drying_curve.model", "material.drying_curve.model" not in values, cure)
        yield from check_drying_curve(values)
        return
    yield Diagnostic(
        "model.solid",
        "material.diffusivity" not in values and "material.diffusivity_law.factor" not in values,
        'diffusion needs a diffusivity, and the material has none. Under [material], add diffusivity = "1e-9 m2/s" or '
        'a diffusivity_law; `rollbed fit drying` finds one. Or use a drying curve: model.solid = "drying-curve".',
    )
    hottest = functools.reduce(np.maximum, (gas["temperature"] for gas in stage_gases(values).values()))
    yield from check_diffusivity(values, values[f"{table}.moisture"], (values[f"{table}.temperature"], hottest))


def _check_gases(values: Values) -> Iterator[Diagnostic]:
    yield from check_composition_of_gas(values)
    yield from check_source(values)
    for table, gas in stage_gases(values).items():
        yield from check_coil(values, table, gas)
        yield from check_gas(values, table, gas)


def _check_screen(values: Values) -> Iterator[Diagnostic]:
    if values["dryer.shape"] == "column":
        for key, is_wrong, cause in (
            ("dryer.shape", "feed.rate" in values, 'nothing travels along a column: use a "drum", or a batch.'),
            ("dryer.screen_height", "dryer.screen_height" in values, "a column's screen is its floor: remove this."),
            ("model.bed", values["model.bed"] != "slab", 'a column\'s bed is evenly deep: use "slab".'),
        ):
            yield Diagnostic(key, is_wrong, cause)
    yield Diagnostic(
        "dryer.screen_height",
        values.get("dryer.screen_height", 0.0) > values["dryer.diameter"],
        "the screen reaches above the drum: keep it within the diameter, {diameter:g} m.",
        diameter=values["dryer.diameter"],
    )
