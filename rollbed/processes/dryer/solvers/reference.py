"""The reference solver: the model's differential equations, handed to SciPy as they stand."""

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import ODEintWarning, odeint, solve_ivp

from rollbed.processes.dryer.model.balances import Flows, Rates, bed_rates
from rollbed.processes.dryer.model.gas import Column, Passage, gas_slopes
from rollbed.processes.dryer.model.inlet import follow_ramp
from rollbed.processes.dryer.model.medium import enthalpy_at
from rollbed.processes.dryer.model.state import Dryer, nodes_of, unknowns_of
from rollbed.processes.dryer.operation.accounts import fill_rows, record_step, stored_up_to
from rollbed.processes.dryer.operation.batch import is_due, margin
from rollbed.processes.dryer.operation.extremes import observe
from rollbed.processes.dryer.operation.run import RUNNING, Run
from rollbed.processes.dryer.solvers.jacobian import flow_changes, linearize, slope_changes
from rollbed.processes.dryer.solvers.layers import remember

# The height is solved more tightly, because its error is noise to the solver in time.
HEIGHT_TOLERANCE = 1e-7
TIME_TOLERANCE = 2e-6
MOST_EVALUATIONS = 100_000
MOST_STARTS = 20
# The operator must find the bed past its bound, whichever way the event's time was rounded.
JUST_BEYOND = 1e-10


def pass_column(dryer: Dryer, column: Column) -> Passage:
    """`gas_slopes` over the height. The humidity is solved as what the gas has picked up, which may be very little."""
    classes = dryer.particles.classes
    exchange = [0.0] * (3 * len(classes))

    def slopes(state: np.ndarray, height: float) -> list[float]:
        humidity = max(column.humidity + float(state[0]), 0.0)
        return [*gas_slopes(dryer, column.dry_flux, humidity, float(state[1]), exchange), *exchange]

    water = 1e-2 * max(abs(size.humidity - column.humidity) for size in classes) + 1e-9 * column.humidity + 1e-30
    scales = [water, 1.0, *[water, 1e3, 1.0] * len(classes)]
    picked_up, temperature, *integrals = _at_top(
        slopes, [0.0, dryer.inlet.temperature, *exchange], column.height, scales
    )
    units = wet_units = 0.0
    for index, size in enumerate(classes):
        its_water, its_heat, its_units = integrals[3 * index : 3 * index + 3]
        size.evaporation += column.gas_flow * its_water
        size.heat += column.gas_flow * its_heat
        size.conductance += column.gas_flow * its_units
        units, wet_units = units + its_units, wet_units + its_units * size.relative_rate
    enthalpy = enthalpy_at(dryer, temperature, column.humidity + picked_up)
    return Passage(column.humidity, picked_up, temperature, enthalpy, -math.expm1(-wet_units), -math.expm1(-units))


def _at_top(slopes: Callable[..., list[float]], state: Any, top: float, scales: list[float]) -> list[float]:
    """LSODA may crawl for ever after a sharp bend, as in steam's heat capacity. A fresh start cures that."""
    height, tolerances = 0.0, {"rtol": HEIGHT_TOLERANCE, "atol": HEIGHT_TOLERANCE * np.array(scales)}
    for _ in range(MOST_STARTS):
        with warnings.catch_warnings(action="ignore", category=ODEintWarning):
            (_, state), course = odeint(slopes, state, (height, top), mxstep=500, full_output=True, **tolerances)
        if course["message"] == "Integration successful.":
            return state.tolist()
        height = course["tcur"][0]
    raise ArithmeticError(course["message"])


def advance(dryer: Dryer, run: Run, end: float, times: Any, rows: Any) -> None:
    """`bed_rates` in time, followed by the integral of each flow. See `batch.Advance`."""
    count, course, began, evaluations = unknowns_of(dryer), run.course, dryer.bed.time, 0
    bed_slopes = [0.0] * count

    def rates(time: float, state: np.ndarray) -> Rates:
        follow_ramp(dryer, began + time)
        return bed_rates(dryer, state[:count].tolist(), bed_slopes)

    def slopes(time: float, state: np.ndarray) -> list[float]:
        nonlocal evaluations
        evaluations += 1
        if evaluations > MOST_EVALUATIONS:
            raise ArithmeticError("too many evaluations")
        flows = rates(time, state).flows
        return [*bed_slopes, *flows]

    def jacobian(time: float, state: np.ndarray) -> np.ndarray:
        # SciPy's own differences are too fine to rise above the noise of the inner solver.
        linearize(dryer, state[:count].tolist(), rates(time, state).passage)
        columns = [[*slope_changes(dryer, unit), *flow_changes(dryer, unit)] for unit in np.eye(count).tolist()]
        return np.hstack([np.transpose(columns), np.zeros((state.size, state.size - count))])

    def inside_bounds(time: float, state: np.ndarray) -> float:
        return min(margin(dryer, run, state.tolist()), 1.0) + JUST_BEYOND

    def unsaturated(time: float, state: np.ndarray) -> float:
        humidity = rates(time, state).passage.inlet_humidity
        return dryer.inlet.most_humid * (1.0 + 1e-3) - humidity

    def fill_rows_until(until: float, state_at: Callable[[float], np.ndarray]) -> None:
        while course.next_row < len(rows) and is_due(times[course.next_row], until):
            state = state_at(time := times[course.next_row] - began)
            fill_rows(dryer, run, rows[course.next_row], state.tolist(), rates(time, state))
            course.next_row += 1

    start = np.array([*dryer.particles.state[:count], *[0.0] * len(Flows._fields)])
    first = rates(0.0, start)
    observe(dryer, run, first)
    remember(dryer, first.passage)
    fill_rows_until(began, lambda time: start)
    if began >= end or course.stop != RUNNING:
        return

    inside_bounds.terminal = unsaturated.terminal = True  # type: ignore[attr-defined]
    is_moisture = np.arange(count) % (nodes_of(dryer) + 1) < nodes_of(dryer)
    solution = solve_ivp(
        slopes,
        (0.0, end - began),
        start,
        method="BDF",
        jac=jacobian,
        events=[inside_bounds, unsaturated] if dryer.inlet.recirculation else inside_bounds,
        dense_output=True,
        rtol=TIME_TOLERANCE,
        # The flows' integrals follow the bed's steps, and do not steer them.
        atol=[*np.where(is_moisture, 1e-10, 1e-4), *[np.inf] * len(Flows._fields)],
    )
    if not solution.success:
        raise ArithmeticError(solution.message)
    for index in range(1, solution.t.size):
        state, is_last = solution.y[:, index], index == solution.t.size - 1
        time = end if is_last and solution.status == 0 else began + float(solution.t[index])
        fill_rows_until(time, solution.sol)
        reached = np.where(is_moisture, np.maximum(state[:count], 0.0), state[:count]).tolist()
        integrals = Flows(*(state[count:] - solution.y[count:, index - 1]).tolist())
        record_step(dryer, run, time, reached, integrals, stored_up_to(dryer, reached))
        observe(dryer, run, rates(time - began, state))
