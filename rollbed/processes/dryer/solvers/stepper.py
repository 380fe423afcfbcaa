"""The fast solver in time: it chooses each step's length, and stops at the bounds that the operator sets."""

import math
from typing import Any

from rollbed.processes.dryer.model.balances import Rates, bed_rates
from rollbed.processes.dryer.model.inlet import follow_ramp
from rollbed.processes.dryer.model.state import Dryer, class_moisture
from rollbed.processes.dryer.operation.accounts import fill_rows, record_step, unbalanced_heat
from rollbed.processes.dryer.operation.batch import is_due, margin
from rollbed.processes.dryer.operation.extremes import has_steady_supply, note_temperatures, observe
from rollbed.processes.dryer.operation.run import RUNNING, SOLVER_FAILED, Run
from rollbed.processes.dryer.solvers.jacobian import linearize
from rollbed.processes.dryer.solvers.layers import choose_layers, remember
from rollbed.processes.dryer.solvers.rosenbrock import Step, take_step, try_step
from rollbed.roots import narrowed, start_search

MOST_STEPS, MORE_FOR_A_SAMPLE, MORE_FOR_A_KNOT = 30_000, 20, 200
# In K. A peak that can rise no more than this within a step is not looked for.
LEAST_PEAK = 0.02
# In K: about as much as the first step in a new gas may bring.
FIRST_CHANGE = 10.0


def advance(dryer: Dryer, run: Run, end: float, times: Any, rows: Any) -> None:
    """See `batch.Advance`."""
    work, bed, course, state = dryer.workspace, dryer.bed, run.course, dryer.particles.state
    is_over = False
    while True:
        origin = _origin(dryer, bed.time == course.stage_start)
        observe(dryer, run, origin)
        while course.next_row < len(rows) and is_due(times[course.next_row], bed.time):
            fill_rows(dryer, run, rows[course.next_row], state, origin)
            course.next_row += 1
        if is_over or bed.time >= end or course.stop != RUNNING:
            return

        dryer.particles.holds_uptake = 1
        linearize(dryer, state, origin.passage)
        step = _accepted_step(dryer, run, origin, end - bed.time)
        if course.stop != RUNNING:
            return
        is_over = margin(dryer, run, work.ahead) <= 0.0
        if is_over:
            step = _step_to_bound(dryer, run, origin, step)
        time = end if step.length == end - bed.time else bed.time + step.length
        _note_peak(dryer, run, origin, step.length)
        # Each row is a shorter step from the same origin: as accurate as the solution, and without effect on it.
        while course.next_row < len(rows) and is_due(times[course.next_row], time):
            take_step(dryer, origin, times[course.next_row] - bed.time, work.aside)
            fill_rows(dryer, run, rows[course.next_row], work.aside, bed_rates(dryer, work.aside, work.slopes))
            course.next_row += 1
        record_step(dryer, run, time, work.ahead, step.integrals, step.stored)
        work.heat_exchanged += abs(step.integrals.heat)
        work.unbalanced_heat += unbalanced_heat(step.integrals, step.stored)
        is_over = is_over or time == end
        # Only the gas of a loop or a ramp needs to be observed at the very end.
        if is_over and has_steady_supply(dryer):
            return


def _origin(dryer: Dryer, has_new_gas: bool) -> Rates:
    """The rates at the bed's own state. Every few steps, the layers are chosen anew."""
    work = dryer.workspace
    follow_ramp(dryer, dryer.bed.time)
    rates = bed_rates(dryer, dryer.particles.state, work.first_slopes)
    if dryer.bed.time == dryer.inlet.ramp.start or has_new_gas or work.steps >= work.next_check:
        remember(dryer, rates.passage)
        rates = choose_layers(dryer, work.first_slopes, rates)
    remember(dryer, rates.passage)
    if has_new_gas:
        pace = 1e-9
        for size in dryer.particles.classes:
            warming = work.first_slopes[size.last]
            pace = max(pace, abs(warming), 500.0 * abs(class_moisture(dryer, work.first_slopes, size)))
        work.step = FIRST_CHANGE / pace
    return rates


def _accepted_step(dryer: Dryer, run: Run, origin: Rates, remaining: float) -> Step:
    """Try steps until one is accurate enough, and leave the length to try next in the workspace."""
    work, most_growth = dryer.workspace, 6.0
    while True:
        # Equal steps to the end, rather than full ones and a stub.
        step = try_step(dryer, origin, remaining / math.ceil(min(0.95 * remaining / work.step, 1e15)), work.ahead)
        work.steps += 1
        growth = 0.9 / (step.error + 1e-9) ** (1.0 / 3.0)
        if step.error <= 1.0:
            work.step = min(step.length * growth, most_growth * max(step.length, work.step / 6.0))
            return step
        work.step = step.length * (growth if growth > 0.2 else 0.2)
        most_growth = 1.0
        allowed = MOST_STEPS + MORE_FOR_A_SAMPLE * run.course.samples + MORE_FOR_A_KNOT * dryer.inlet.ramp.next_knot
        if work.steps > allowed or not work.step > 1e-15 * remaining:
            run.course.stop = SOLVER_FAILED
            return step


def _step_to_bound(dryer: Dryer, run: Run, origin: Rates, step: Step) -> Step:
    """Shorten a step that left the bounds until it ends just beyond them."""
    inside, beyond = margin(dryer, run, dryer.particles.state), -margin(dryer, run, dryer.workspace.ahead)
    close_enough = 1e-7 * (inside + beyond) + 1e-15
    search = start_search(step.length, (inside + beyond) / step.length + 1e-300, 0.0, step.length)
    for trial in range(60):
        if abs(beyond - close_enough) <= close_enough:
            break
        search = narrowed(search, step.length, beyond - close_enough)
        step = try_step(dryer, origin, search.x if trial < 59 else search.high, dryer.workspace.ahead)
        beyond = -margin(dryer, run, dryer.workspace.ahead)
    return step


def _note_peak(dryer: Dryer, run: Run, origin: Rates, length: float) -> None:
    """A dry bed that takes up water peaks in temperature inside a step."""
    work = dryer.workspace
    for size in dryer.particles.classes:
        rising, falling = work.first_slopes[size.last], work.slopes[size.last]
        has_peak = rising > 0.0 > falling and 0.5 * length * min(rising, -falling) > LEAST_PEAK
        if has_peak and dryer.particles.state[size.last] >= run.extremes.peak_temperature:
            take_step(dryer, origin, length * rising / (rising - falling), work.aside)
            note_temperatures(dryer, run, work.aside)
            return
