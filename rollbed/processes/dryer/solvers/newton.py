"""The steady state of one mixed cell, by Newton's method with its steps kept within reason."""

import math

from rollbed.physics.constants import ZERO_CELSIUS
from rollbed.processes.dryer.model.balances import THAWING_CAPACITY, Rates, bed_rates
from rollbed.processes.dryer.model.state import Dryer, class_moisture, copy_state, nodes_of
from rollbed.processes.dryer.operation.cells import heat_taken_up
from rollbed.processes.dryer.operation.run import RUNNING, SOLVER_FAILED, Run
from rollbed.processes.dryer.solvers.boiling import follow_boiling
from rollbed.processes.dryer.solvers.jacobian import factorize, linearize, solve
from rollbed.processes.dryer.solvers.layers import choose_layers, remember

# Relative to what the cell exchanges, so that the balances close however little that is.
TOLERANCE = 1e-5
ROUNDING = 1e-11
# Near equilibrium, the error over the height may keep a cell astir. After so many steps, this counts as at rest.
PATIENCE, NOISE = 15, 1e-7
LARGEST_WARMING = 15.0
MOST_ITERATIONS = 60
MOST_FAILURES = 200


def settle(dryer: Dryer, run: Run, stay: float) -> Rates:
    """See `cells.Settle`. Where that fails from afar, the cell is led there through shorter stays."""
    state, reached_state = dryer.particles.state, dryer.workspace.ahead
    reached, stride, failures = 0.0, 1.0, 0
    while True:
        copy_state(dryer, state, reached_state)
        share = min(reached + stride, 1.0)
        settled, rates = _iterate(dryer, share * stay, share)
        if settled:
            reached, stride = share, 2.0 * stride
        else:
            copy_state(dryer, reached_state, state)
            stride, failures = 0.25 * stride, failures + 1
            if stride < 1e-12 + 1e-4 * reached or failures > MOST_FAILURES:
                run.course.stop = SOLVER_FAILED
        if reached == 1.0 or run.course.stop != RUNNING:
            return rates


def _iterate(dryer: Dryer, stay: float, thawed: float) -> tuple[bool, Rates]:
    work, state = dryer.workspace, dryer.particles.state
    has_its_layers, moved, last_cooling, share = False, 1.0, 0.0, 1.0
    for iteration in range(MOST_ITERATIONS):
        rates = bed_rates(dryer, state, work.slopes)
        # In a stiff cell, rounding alone may keep the imbalances above the tolerance.
        is_steady = _fill_imbalances(dryer, stay, thawed) or moved < (ROUNDING if iteration < PATIENCE else NOISE)
        if not has_its_layers:
            remember(dryer, rates.passage)
        if is_steady and not has_its_layers:
            # Only now, or the equations would change under the iteration for ever.
            rates, has_its_layers = choose_layers(dryer, work.slopes, rates), True
            is_steady = _fill_imbalances(dryer, stay, thawed)
        if is_steady:
            return True, rates
        linearize(dryer, state, rates.passage)
        factorize(dryer, stay)
        solve(dryer, stay, work.aside)
        copy_state(dryer, state, work.trial)
        # Where steam condenses, the Jacobian may be half the truth, and full steps would swing for ever.
        cooling = work.aside[dryer.particles.classes[0].last]
        swings = cooling * last_cooling < -0.5 * last_cooling * last_cooling
        share, last_cooling = 0.5 * share if swings else min(1.5 * share, 1.0), cooling
        moved = _take_step(dryer, share)
        if not moved < math.inf:
            break
        follow_boiling(dryer, stay, work.trial, state)
    return False, rates


def _fill_imbalances(dryer: Dryer, stay: float, thawed: float) -> bool:
    """What leaves the cell beyond what enters and changes in it, as a state. Returns whether that is negligible."""
    particles, work, nodes, is_steady = dryer.particles, dryer.workspace, nodes_of(dryer), True
    for size in particles.classes:
        water = 0.0
        for node in range(nodes):
            place = size.first + node
            work.aside[place] = particles.state[place] - particles.inflow[place] - stay * work.slopes[place]
            water += dryer.solid_model.VOLUMES[node] * abs(work.aside[place])
        mass, temperature = size.share * dryer.bed.dry_mass, particles.state[size.last]
        to_thaw, to_warm = heat_taken_up(dryer, size, temperature)
        heat = (to_thaw if size.thawing else thawed * to_thaw) + to_warm
        heat -= stay * work.slopes[size.last] * size.heat_capacity / mass
        if not size.thawing:
            # It is what enters that is warmed, with all its water.
            size.heat_capacity = mass * (heat_taken_up(dryer, size, temperature + 1.0)[1] - to_warm)
        work.aside[size.last] = heat * mass / size.heat_capacity
        dried = abs(size.moisture - class_moisture(dryer, particles.inflow, size))
        exchanged = stay * abs(size.heat) / mass
        is_steady &= water <= TOLERANCE * (dried + 1e-4 * size.moisture + 1e-7)
        is_steady &= abs(heat) <= TOLERANCE * (exchanged + 1e-2 * THAWING_CAPACITY)
    return is_steady


def _take_step(dryer: Dryer, share: float) -> float:
    """At most that `share` of it. Returns the largest relative change that Newton's method asked for."""
    particles, step, nodes, floor = dryer.particles, dryer.workspace.aside, nodes_of(dryer), dryer.inlet.moisture_floor
    moved = 0.0
    for size in particles.classes:
        cooling = abs(step[size.last])
        if not cooling < 1e300:
            return math.inf
        moved = max(moved, cooling / ZERO_CELSIUS)
        if not size.thawing:
            share = min(share, LARGEST_WARMING / max(cooling, LARGEST_WARMING))
    for size in particles.classes:
        particles.state[size.last] -= share * step[size.last]
        for node in range(nodes):
            place = size.first + node
            x = particles.state[place]
            moved = max(moved, abs(step[place]) / (x + 1e-15))
            # A drying curve stops at the floor, so a step must not leap past it, unless the solid is at rest there.
            at_rest = size.relative_rate == 1.0 and (nodes > 1 or x < 1.001 * floor)
            driest = floor if min(x, particles.inflow[place]) >= floor and not at_rest else 0.0
            particles.state[place] = max(x - share * step[place], driest + 0.02 * (x - driest))
    return moved
