"""How far to trust a dryer's figures: whether it was calibrated, and where it lies beyond the paper's measurements.

A process without a drum gets none of this.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rollbed.inputs.gas_log import LOG, with_gas
from rollbed.inputs.scenario import Scenario
from rollbed.inputs.schema import Values
from rollbed.inputs.sizes import size_classes
from rollbed.outputs.dryer import PEAK_GAS_VELOCITY
from rollbed.outputs.sizing import DIAMETER
from rollbed.processes.dryer.media import is_steam
from rollbed.processes.dryer.parameters import stage_gases
from rollbed.processes.process import Outcome
from rollbed.reports.blocks import Paragraph, Section, Table
from rollbed.reports.wording import number
from rollbed.studies.cases import case_changes
from rollbed.studies.store import Store
from rollbed.studies.variations import Grid

# Where the paper has one value, this much either way counts as the same.
SAME_SIZE = 0.1
MOST_NAMES = 20
VELOCITY = "gas velocity"


class Span(NamedTuple):
    low: float
    high: float
    unit: str

    def __str__(self) -> str:
        return f"{' to '.join(dict.fromkeys((number(self.low, 3), number(self.high, 3))))} {self.unit}"

    def holds(self, other: "Span") -> bool:
        slack = SAME_SIZE if self.low == self.high else 1e-9
        return self.low * (1.0 - slack) <= other.low and other.high <= self.high * (1.0 + slack)


# The ten runs of Szufa et al. (2024), Table 1.
MEASURED = {
    "inlet temperature": Span(153.0, 229.0, "degC"),
    VELOCITY: Span(0.12, 0.185, "m/s"),
    "particle size": Span(14.0, 14.0, "mm"),
    "drum diameter": Span(0.8, 0.8, "m"),
}


class Point(NamedTuple):
    """One solved case: its values, its peak gas velocity and its drum's diameter."""

    values: Values
    velocity: float
    diameter: float


def run_trust(outcome: Outcome) -> list[Paragraph]:
    return _lines(outcome.scenario, _points_of_run(outcome))


def grid_trust(scenario: Scenario, grid: Grid, store: Store) -> list[Paragraph]:
    return _lines(scenario, _points_of_grid(scenario, grid, store))


def range_line(outcome: Outcome) -> list[Paragraph]:
    """One line, for a summary."""
    points = _points_of_run(outcome)
    return [Paragraph(_range(points))] if points else []


def range_section(outcome: Outcome) -> list[Section]:
    if not (points := _points_of_run(outcome)):
        return []
    rows = [
        (
            _label(name, points).capitalize(),
            str(span),
            str(MEASURED[name]),
            "within" if MEASURED[name].holds(span) else "beyond",
        )
        for name, span in _spans(points).items()
    ]
    caption = "The model was published with ten pilot runs: batches of pine chips, with the gas passed once through"
    return [Section("Beside what was measured", [Table(("", "This dryer", "Measured", ""), rows, "lrrl", caption)])]


def _lines(scenario: Scenario, points: Sequence[Point]) -> list[Paragraph]:
    if not points:
        return []
    cure = " Confirm it with a trial nearer to these conditions before you buy." if _beyond(points) else ""
    return [Paragraph(_calibration(scenario)), Paragraph(_range(points) + cure)]


def _calibration(scenario: Scenario) -> str:
    if "calibrated" in scenario.values:
        return f"Calibrated: {scenario.values['calibrated']}. That holds best near the conditions of those data."
    is_fitted = any(scenario.source(key).startswith("Calibrated") for key in scenario.entries)
    state = "The material is calibrated, but not the dryer" if is_fitted else "Not calibrated"
    return f"{state}, so take these figures as estimates. Fit the model to a trial of your own with rollbed calibrate."


def _range(points: Sequence[Point]) -> str:
    if beyond := _beyond(points):
        return f"Beyond what the paper measured: {', '.join(beyond)}."
    return "The gas, the particles and the drum are within what the paper measured."


def _beyond(points: Sequence[Point]) -> list[str]:
    beyond = [
        f"{_label(name, points)} {span} (measured: {MEASURED[name]})"
        for name, span in _spans(points).items()
        if not MEASURED[name].holds(span)
    ]
    return ["drying in steam", *beyond] if any(is_steam(point.values) for point in points) else beyond


def _spans(points: Sequence[Point]) -> dict[str, Span]:
    found: dict[str, list[float]] = {name: [] for name in MEASURED}
    for point in itertools.chain(*map(_logged, points)):
        for name, value in _conditions(point):
            found[name].append(value)
    return {name: Span(min(values), max(values), MEASURED[name].unit) for name, values in found.items()}


def _sets_velocity(gas: Values) -> bool:
    """The paper's velocities are those that were set, though its samples narrowed the bed."""
    return gas.unit("flow") == "m/s" and not gas.get("recirculation")


def _label(name: str, points: Sequence[Point]) -> str:
    gases = (gas for point in points for own in _logged(point) for gas in stage_gases(own.values).values())
    return f"peak {name}" if name == VELOCITY and not any(map(_sets_velocity, gases)) else name


def _logged(point: Point) -> list[Point]:
    log = point.values.get(LOG)
    return [point._replace(values=with_gas(point.values, log.row(row))) for row in log.extremes] if log else [point]


def _conditions(point: Point) -> Iterator[tuple[str, float]]:
    values = point.values
    for gas in stage_gases(values).values():
        yield "inlet temperature", gas["temperature"]
        yield VELOCITY, gas["flow"] if _sets_velocity(gas) else point.velocity
    for size in size_classes(values)[0]:
        yield "particle size", 1e3 * size
    yield "drum diameter", point.diameter


def _points_of_run(outcome: Outcome) -> list[Point]:
    values, velocity = outcome.scenario.values, outcome.summary.get(PEAK_GAS_VELOCITY)
    return [] if velocity is None else [Point(values, velocity, values["dryer.diameter"])]


def _points_of_grid(scenario: Scenario, grid: Grid, store: Store) -> list[Point]:
    """The solved cases in which a varied key, the velocity or a sized drum is at its least or its most."""
    if PEAK_GAS_VELOCITY not in store.names or not store.has_answers:
        return []
    figures = {name: store.column(name) for name in (PEAK_GAS_VELOCITY, DIAMETER) if name in store.names}
    solved = np.flatnonzero(np.isfinite(figures[PEAK_GAS_VELOCITY]))
    rows = {end(column) for column in figures.values() for end in (np.nanargmin, np.nanargmax)}
    for axis, index in zip(grid.axes, np.unravel_index(solved, grid.shape), strict=True):
        if axis.unit is None:
            rows.update(solved[np.unique(index, return_index=True)[1][:MOST_NAMES]])
        else:
            rows.update(solved[end(axis.values[index])] for end in (np.argmin, np.argmax))
    points = []
    for row in rows:
        values = scenario.values_with(case_changes(scenario, grid.settings(np.array([row])), 0))
        diameter = figures[DIAMETER][row] if DIAMETER in figures else values["dryer.diameter"]
        points.append(Point(values, figures[PEAK_GAS_VELOCITY][row], diameter))
    return points
