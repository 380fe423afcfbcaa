"""The entry to the fast solver, which runs as plain Python or is handed to numba."""

import functools
from collections.abc import Callable
from typing import Any

from rollbed.processes.dryer.model.solids import solid_model_of
from rollbed.processes.dryer.model.state import Dryer
from rollbed.processes.dryer.operation.batch import run_batch
from rollbed.processes.dryer.operation.cells import run_cells
from rollbed.processes.dryer.solvers.layers import pass_column
from rollbed.processes.dryer.solvers.newton import settle
from rollbed.processes.dryer.solvers.stepper import advance
from rollbed.properties.lookup import Table


@functools.cache
def fast_solver(solid_name: str, is_continuous: bool) -> Callable[..., None]:
    """One for each kind of dryer, so that only what a study uses is compiled."""
    solid_model = solid_model_of(solid_name)
    operate: Any = run_cells if is_continuous else run_batch
    solver = settle if is_continuous else advance

    def solve(
        cases: Any, stages: Any, knots: Any, table: Table, runs: Any, particles: Any, work: Any, times: Any, rows: Any
    ) -> None:
        """Each of `cases`, with its lines of `stages` and `knots`, into its record of `runs` and its line of `rows`."""
        for index in range(len(cases)):
            case, run = cases[index], runs[index]
            dryer = Dryer(case, table, solid_model, run.inlet, run.shape, run.bed, particles[0], pass_column, work[0])
            start_afresh(dryer)
            operate(solver, dryer, run, stages[index], knots[index], times, rows[index])

    return solve


def start_afresh(dryer: Dryer) -> None:
    """Nothing is left of an earlier case, so a result does not depend on what was solved before it."""
    work, particles = dryer.workspace, dryer.particles
    work.layers, work.steps, work.next_check, work.heat_exchanged, work.unbalanced_heat = 1, 0, 0, 0.0, 0.0
    particles.holds_uptake, particles.usual_approach = 0, 0.0
    for index in range(dryer.case.solid.classes):
        particles.classes[index].usual_conductance = work.blocks[index].usual_unit_factor = 0.0
