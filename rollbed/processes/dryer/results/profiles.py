"""The gas inside the bed of one run: over the slab's height, or over the true cross-section."""

import math
from typing import NamedTuple

import numpy as np

from rollbed.outputs import dryer as out
from rollbed.outputs.common import DRYING_TIME, TIME
from rollbed.processes.dryer.model.balances import bed_rates
from rollbed.processes.dryer.model.gas import Column
from rollbed.processes.dryer.model.inlet import start_ramp
from rollbed.processes.dryer.model.loop import section_column
from rollbed.processes.dryer.model.medium import humid_volume
from rollbed.processes.dryer.model.section import strip_at
from rollbed.processes.dryer.model.state import Dryer, nodes_of
from rollbed.processes.dryer.operation.loading import load_bed, start_gas
from rollbed.processes.dryer.operation.run import Run
from rollbed.processes.dryer.solvers.layers import choose_layers, pass_column
from rollbed.processes.dryer.solvers.running import Solved, plain_dryer, plain_knots
from rollbed.processes.process import Columns, Outcome
from rollbed.processes.records import blank, plain_floats

# Closer together near the screen, where the gas changes fastest.
PROFILE_HEIGHTS = np.linspace(0.0, 1.0, 25) ** 2
# The rows that pictures of the gas are drawn for, as shares of the way to the target.
PICTURED = np.array([0.0, 0.2, 0.7, 1.0])


class Profile(NamedTuple):
    """The gas along one column. `velocity` is superficial, at the gas's local state."""

    height: np.ndarray
    temperature: np.ndarray
    humidity: np.ndarray
    velocity: np.ndarray


def pictured_rows(outcome: Outcome) -> np.ndarray:
    times = outcome.series[TIME]
    end = outcome.summary.get(DRYING_TIME) or times[-1]
    return np.unique(np.minimum(np.searchsorted(times, end * PICTURED), len(times) - 1))


def dryer_at(solved: Solved, row: int) -> Dryer:
    """The dryer as it was at one row, fed with the gas that it then got."""
    run, classes = blank(Run), solved.rows[0, row]
    dryer, gas = plain_dryer(solved.setup, run), classes[0]
    load_bed(dryer, run)
    dryer.bed.dry_mass = float(gas.dry_mass)
    stage, dryer.bed.time = plain_floats(solved.setup.stages[gas.stage]), float(gas.time)
    start_gas(dryer, run, stage)
    if knots := plain_knots(solved.setup):
        start_ramp(dryer, stage, knots)
    dryer.inlet.feed_humidity, dryer.inlet.recirculation = float(gas.inlet_humidity), 0.0
    state, slopes = dryer.particles.state, dryer.workspace.slopes
    # The gas meets only the surface. What lies below it counts by its mean.
    parts = ((*[its.moisture] * (nodes_of(dryer) - 1), its.surface_moisture, its.temperature) for its in classes)
    state[:] = [float(value) for part in parts for value in part]
    for size in dryer.particles.classes:
        size.thawing = 0
    choose_layers(dryer, slopes, bed_rates(dryer, state, slopes))
    return dryer


def slab_profile(solved: Solved, row: int) -> Profile:
    dryer = dryer_at(solved, row)
    dry_flux = dryer.inlet.gas_flow / dryer.shape.plan_area
    return _profile(dryer, Column(dryer.shape.height, dry_flux, dryer.inlet.feed_humidity, 0.0, 0))


def section_fields(outcome: Outcome) -> Columns:
    """The gas in one half of the section, by pictured row, then by column from the middle, then upwards."""
    along = next(iter(outcome.series))
    parts = []
    for row in pictured_rows(outcome):
        dryer = dryer_at(outcome.details, row)
        radius = 0.5 * dryer.case.drum.diameter
        for number in range(dryer.case.columns):
            angle = strip_at(dryer.case, dryer.shape, number).angle
            profile = _profile(dryer, section_column(dryer, number, dryer.inlet.feed_humidity))
            parts.append(
                {
                    along: np.full_like(profile.height, outcome.series[along][row]),
                    out.ACROSS: np.full_like(profile.height, radius * math.sin(angle)),
                    out.HEIGHT: radius * (1.0 - math.cos(angle)) + profile.height,
                    out.GAS_TEMPERATURE: profile.temperature,
                    out.GAS_HUMIDITY: profile.humidity,
                    out.GAS_VELOCITY: profile.velocity,
                }
            )
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _profile(dryer: Dryer, column: Column) -> Profile:
    """Each point is the outlet of the column cut off there."""
    points = []
    for height in (column.height * PROFILE_HEIGHTS).tolist():
        passage = pass_column(dryer, column._replace(height=height))
        state = passage.outlet_temperature, column.humidity + passage.picked_up
        points.append((height, *state, column.dry_flux * humid_volume(dryer, *state, dryer.inlet.pressure)))
    return Profile(*np.transpose(points))
