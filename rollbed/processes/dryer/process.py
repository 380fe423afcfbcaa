"""The dryer as three processes. A thin layer takes a batch's course, without a drum.

A continuous dryer's series runs along the drum, so its `times` are positions in metres.
"""

import dataclasses

import numpy as np

from rollbed.inputs.forms import Amount
from rollbed.inputs.scenario import Scenario
from rollbed.inputs.schema import Values
from rollbed.outputs import dryer as out
from rollbed.outputs.common import DRYING_TIME, FINAL_MOISTURE, HEAT_TRANSFER, MOISTURE_WB, TIME
from rollbed.processes.dryer.keys import BATCH_SCHEMA, CONTINUOUS_SCHEMA, THIN_LAYER_SCHEMA
from rollbed.processes.dryer.model.case import CROSS_SECTION, NEVER, Setup
from rollbed.processes.dryer.operation.run import Run
from rollbed.processes.dryer.parameters import setup_of
from rollbed.processes.dryer.results import stops
from rollbed.processes.dryer.results.profiles import section_fields
from rollbed.processes.dryer.results.series import batch_series, continuous_series
from rollbed.processes.dryer.results.streams import dryer_flowsheet
from rollbed.processes.dryer.results.summary import dryer_figures
from rollbed.processes.dryer.results.warnings import dryer_warnings
from rollbed.processes.dryer.scaling import BATCH_SCALING, CONTINUOUS_SCALING
from rollbed.processes.dryer.solvers.running import NO_TIMES, Solved, solve_many, solve_one
from rollbed.processes.process import DONE, NOT_REACHED, REACHED, Outcome, Outcomes, Process, row_times
from rollbed.processes.records import as_records


def simulate(scenario: Scenario, solver: str, times: np.ndarray | None) -> Outcome:
    values = scenario.values
    setup = _setup(values, times)
    if times is None and not setup.case.cells:
        end = setup.case.duration
        if np.isinf(end) or setup.stages[-1].until_form != NEVER:
            # The rows do not change the solution, so a first pass without them finds where they end.
            end = float(solve_one(setup, solver).runs[0].bed.time)
        times = row_times(scenario, end, values["run.step"])
    solved = solve_one(setup, solver, _row_times(setup, times))
    screen = {"dryer.screen_height": Amount(float(solved.runs["shape"].screen_height[0]), "m")}
    outcome = _outcomes(values, solved, times).only(
        scenario, screen if values.get("dryer.shape") == "drum" else {}, solved
    )
    outcome = dataclasses.replace(outcome, flowsheet=dryer_flowsheet(solved))
    if setup.case.layout == CROSS_SECTION and len(outcome.series[TIME]) == solved.rows.shape[1]:
        return dataclasses.replace(outcome, fields=section_fields(outcome))
    return outcome


def simulate_many(values: Values, count: int, times: np.ndarray | None) -> Outcomes:
    setup = _setup(values, times)
    return _outcomes(values, solve_many(setup, count, NO_TIMES if times is None else _row_times(setup, times)), times)


def figure_names(values: Values) -> list[str]:
    return list(dryer_figures(values, setup_of(values), as_records([], Run)))


def _setup(values: Values, times: np.ndarray | None) -> Setup:
    setup = setup_of(values)
    if times is None or "feed.rate" in values:
        return setup
    # The run must last until the last of the times, so its last stage goes on.
    stages = (*setup.stages[:-1], setup.stages[-1]._replace(until_form=NEVER))
    return setup._replace(case=setup.case._replace(duration=float(times[-1])), stages=stages)


def _row_times(setup: Setup, times: np.ndarray | None) -> np.ndarray:
    return np.zeros(np.max(setup.case.cells) + 1) if times is None or np.any(setup.case.cells) else times


def _outcomes(values: Values, solved: Solved, times: np.ndarray | None) -> Outcomes:
    (setup, runs, rows), series = solved, {}
    if np.any(setup.case.cells):
        reached, stop_warnings = stops.product_is_dry(setup.case, runs), stops.continuous_warnings(setup.case, runs)
        series = continuous_series(solved, times) if rows.size else {}
    else:
        reached, stop_warnings = runs.course.drying_time >= 0.0, stops.batch_warnings(setup, runs)
        series = {} if times is None else batch_series(solved, times)
    figures = dryer_figures(values, setup, runs)
    statuses = np.array([NOT_REACHED, REACHED] if "run.target" in values else [DONE, DONE], dtype=object)
    return Outcomes(
        status=statuses[reached.astype(int)],
        figures=figures,
        warnings=[*stop_warnings, *dryer_warnings(values, setup, runs, figures)],
        refusals=list(stops.refusals(values, runs)),
        failures=list(stops.failures(setup, runs)),
        series=series,
    )


# Each of these is a figure of some sources of heat only.
_SUPPLY = (
    out.CIRCULATING_STEAM,
    out.RECOVERABLE_HEAT,
    out.NET_HEAT_PER_WATER,
    out.HEATING_WATER,
    out.HEATING_STEAM,
    out.COIL_CONDUCTANCE,
)
_FAN = (out.PRESSURE_DROP, out.FAN_POWER)
BATCH = Process(
    BATCH_SCHEMA,
    simulate,
    figure_names,
    headline=(
        *(DRYING_TIME, out.HEAT_PER_WATER, out.THROUGHPUT, FINAL_MOISTURE, out.PEAK_BED_TEMPERATURE, out.EVAPORATED),
        *(out.DRY_GAS_FLOW, out.HEAT_FROM_GAS, out.HEATER_DUTY, out.PEAK_HEATER_DUTY, *_SUPPLY, *_FAN),
    ),
    curve=MOISTURE_WB,
    example="run-01",
    simulate_many=simulate_many,
    trade_off=(DRYING_TIME, out.HEAT_PER_WATER),
    scaling=BATCH_SCALING,
)
CONTINUOUS = dataclasses.replace(
    BATCH,
    schema=CONTINUOUS_SCHEMA,
    headline=(
        *(FINAL_MOISTURE, out.HEAT_PER_WATER, out.RESIDENCE_TIME, out.HEAT_FROM_GAS, out.HEATER_DUTY),
        *(out.THROUGHPUT, out.EVAPORATION, out.PEAK_BED_TEMPERATURE, out.DRY_GAS_FLOW, *_SUPPLY, *_FAN),
    ),
    example="waste-heat-line",
    trade_off=(FINAL_MOISTURE, out.HEAT_PER_WATER),
    scaling=CONTINUOUS_SCALING,
)
THIN = dataclasses.replace(
    BATCH,
    schema=THIN_LAYER_SCHEMA,
    headline=(DRYING_TIME, FINAL_MOISTURE, out.PEAK_BED_TEMPERATURE, HEAT_TRANSFER, out.EVAPORATED),
    example="oven-test",
    trade_off=None,
    scaling=None,
)
