"""One step of the fast solver, by a Rosenbrock method, since the bed is stiff near dryness.

The method is a W-method (Hairer and Wanner, section IV.7): of third order with any Jacobian, stiffly accurate and
L-stable, with an error estimate of second order. Its coefficients solve those conditions for γ = 1/4, with the second
and third stage at the same state. So a step needs the rates only three times, at 0, 1/3 and 1 of its length.
"""

import math
from typing import NamedTuple

import numpy as np

from rollbed.processes.dryer.model.balances import Flows, Rates, bed_rates
from rollbed.processes.dryer.model.inlet import follow_ramp
from rollbed.processes.dryer.model.state import Dryer, Vector, nodes_of, unknowns_of
from rollbed.processes.dryer.model.surface import uptake_share
from rollbed.processes.dryer.operation.accounts import NO_FLOWS, Stored, stored_up_to, unbalanced_heat, weighted
from rollbed.processes.dryer.solvers.boiling import follow_boiling
from rollbed.processes.dryer.solvers.jacobian import factorize, flow_changes, solve

# The error allowed in one step. Near dryness, the surface humidity hangs on the moisture's ratio.
MOISTURE_TOLERANCE = 1e-4
RELATIVE_MOISTURE_TOLERANCE = 3e-2
TEMPERATURE_TOLERANCE = 0.2
BALANCE_TOLERANCE = 3e-4

GAMMA = 1 / 4
WEIGHTS = (0.0, 0.0, 3 / 4, GAMMA)
EMBEDDED = (-2 / 12, 1 / 12, 11 / 12, 2 / 12)
ALPHAS = ((0, 0, 0, 0), (1 / 3, 0, 0, 0), (1 / 3, 0, 0, 0), (-1, 0, 2, 0))
GAMMAS = ((GAMMA, 0, 0, 0), (1 / 4, GAMMA, 0, 0), (-1 / 6, -1 / 12, GAMMA, 0), (1, 0, -5 / 4, GAMMA))
# Since it tolerates any Jacobian, it needs none by time. The last stage leaves the inlet at the step's end.
STAGE_TIMES = tuple(float(sum(row)) for row in ALPHAS)
# The same method in the variables that need no product with the Jacobian.
_INVERSE = np.linalg.inv(GAMMAS)
TO_TRIAL = tuple(map(tuple, (ALPHAS @ _INVERSE).tolist()))
TO_SLOPE = tuple(map(tuple, (-GAMMA * _INVERSE).tolist()))
TO_RESULT = tuple((WEIGHTS @ _INVERSE).tolist())
TO_ERROR = tuple((np.subtract(WEIGHTS, EMBEDDED) @ _INVERSE).tolist())


class Step(NamedTuple):
    """Its error is over the tolerance, and `integrals` are those of the flows along it."""

    length: float
    error: float
    integrals: Flows
    stored: Stored


def try_step(dryer: Dryer, origin: Rates, h: float, result: Vector) -> Step:
    """`take_step`, with its accounts. What these fail to balance counts as an error too."""
    error, integrals = take_step(dryer, origin, h, result)
    for place in range(unknowns_of(dryer)):
        dryer.workspace.trial[place] = _combined(dryer, WEIGHTS, place)
    # The flows are integrated as further equations of the same system.
    integrals = weighted(integrals, h, flow_changes(dryer, dryer.workspace.trial))
    stored = stored_up_to(dryer, result)
    imbalance = abs(unbalanced_heat(integrals, stored)) / _allowed_imbalance(dryer, h, integrals)
    return Step(h, max(error, imbalance), integrals, stored)


def take_step(dryer: Dryer, origin: Rates, h: float, result: Vector) -> tuple[float, Flows]:
    """From the bed's state, whose rates are `origin`, to `result`. The workspace has its slopes and its Jacobian."""
    work, particles, count = dryer.workspace, dryer.particles, unknowns_of(dryer)
    factorize(dryer, GAMMA * h)
    # The stages overshoot. Past equilibrium they would meet uptake, of which the Jacobian knows nothing.
    particles.holds_uptake = 1
    for index, size in enumerate(particles.classes):
        size.uptake = work.blocks[index].uptake
    integrals, rates = NO_FLOWS, origin
    for stage in range(4):
        increments = work.stages[stage]
        for place in range(count):
            trial, carried = particles.state[place], 0.0
            for earlier in range(stage):
                trial += TO_TRIAL[stage][earlier] * work.stages[earlier][place]
                carried += TO_SLOPE[stage][earlier] * work.stages[earlier][place]
            work.trial[place], increments[place] = trial, carried
        if stage % 2:  # the first has the origin's rates, and the third the second's
            follow_boiling(dryer, GAMMA * h, particles.state, work.trial)
            follow_ramp(dryer, dryer.bed.time + STAGE_TIMES[stage] * h)
            rates = bed_rates(dryer, work.trial, work.slopes)
        for place in range(count):
            increments[place] += GAMMA * h * (work.slopes[place] if stage else work.first_slopes[place])
        solve(dryer, GAMMA * h, increments)
        integrals = weighted(integrals, h * WEIGHTS[stage], rates.flows)
    particles.holds_uptake = 0
    missed = _missed_switch(dryer, h, rates.passage.inlet_humidity)

    for place in range(count):
        result[place] = particles.state[place] + _combined(dryer, TO_RESULT, place)
    integrals = weighted(integrals, 1.0, follow_boiling(dryer, GAMMA * h, particles.state, result))
    return _error(dryer, result, missed), integrals


def _combined(dryer: Dryer, weights: tuple[float, ...], place: int) -> float:
    total = 0.0
    for stage in range(4):
        total += weights[stage] * dryer.workspace.stages[stage][place]
    return total


def _error(dryer: Dryer, result: Vector, missed: float) -> float:
    """That of the worst class. A moisture that undershoots zero, as a dry core may by a trace, is set to zero."""
    nodes, worst = nodes_of(dryer), 0.0
    for size in dryer.particles.classes:
        moisture = water = undershoot = 0.0
        for node in range(nodes):
            volume, place = dryer.solid_model.VOLUMES[node], size.first + node
            moisture += volume * max(dryer.particles.state[place], result[place])
            water += volume * abs(_combined(dryer, TO_ERROR, place))
            if result[place] < 0.0:
                undershoot, result[place] = undershoot - volume * result[place], 0.0
        tolerance = min(MOISTURE_TOLERANCE, RELATIVE_MOISTURE_TOLERANCE * moisture + 1e-9)
        heat = _combined(dryer, TO_ERROR, size.last) / TEMPERATURE_TOLERANCE
        error = math.sqrt((water / tolerance) ** 2 + heat * heat)
        switch, made_up = missed / (0.2 * tolerance), min(undershoot / (1e-3 * tolerance), 8.0)
        worst = max(worst, error, switch, made_up) if error < math.inf else math.inf
    return worst


def _missed_switch(dryer: Dryer, h: float, inlet_humidity: float) -> float:
    """The moisture by which a step may be wrong, if its last stage lies across the switch to uptake."""
    work, crosses = dryer.workspace, False
    for index, size in enumerate(dryer.particles.classes):
        work.blocks[index].other_evaporation = size.evaporation
        uptake = uptake_share(dryer, size.activity, size.humidity, inlet_humidity)
        crosses |= abs(uptake - size.uptake) * (1.0 - size.drying_rate) > 0.0
    if not crosses:
        return 0.0
    bed_rates(dryer, work.trial, work.slopes)
    worst = 0.0
    for index, size in enumerate(dryer.particles.classes):
        block = work.blocks[index]
        missed, gap = 0.5 * h * abs(size.evaporation - block.other_evaporation), abs(size.humidity - inlet_humidity)
        missed /= block.dry_mass
        if size.uptake != block.uptake:
            is_near = block.humidity.x > 0.0 and gap < 0.01 * inlet_humidity
            worst = max(worst, min(missed, gap / block.humidity.x) if is_near else missed)
    return worst


def _allowed_imbalance(dryer: Dryer, h: float, integrals: Flows) -> float:
    """Where little heat moves, the other tolerances are too coarse. A step may use what earlier ones left over."""
    rounding = 1e-5 * dryer.bed.dry_mass + 1e-7 * dryer.inlet.gas_flow * h
    left_over = max(BALANCE_TOLERANCE * dryer.workspace.heat_exchanged - abs(dryer.workspace.unbalanced_heat), 0.0)
    return BALANCE_TOLERANCE * abs(integrals.heat) + left_over + rounding
