"""Runs a solver on one case or on many, and returns their runs and rows as numpy records."""

import functools
import math
import threading
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np

from rollbed.processes.cores import core_count
from rollbed.processes.dryer.model.case import Case, Knot, Setup, Stage
from rollbed.processes.dryer.model.solids import solid_model_of
from rollbed.processes.dryer.model.state import Dryer, Particles
from rollbed.processes.dryer.operation.batch import run_batch
from rollbed.processes.dryer.operation.cells import run_cells
from rollbed.processes.dryer.operation.run import SOLVER_FAILED, Row, Run
from rollbed.processes.dryer.solvers import stepper
from rollbed.processes.dryer.solvers.layers import pass_column
from rollbed.processes.dryer.solvers.newton import settle
from rollbed.processes.dryer.solvers.workspace import Workspace
from rollbed.processes.records import as_records, blank, fill, plain_floats, record_type
from rollbed.properties.lookup import Table
from rollbed.properties.tables import property_list, property_table

NO_TIMES = np.empty(0)
# Plain Python gives the same numbers, and solves this many of the paper's batches before compiled code is loaded.
PLAIN_ALLOWANCE = 100.0
# A row or a knot needs a step of its own.
STEPS_IN_A_BATCH = 30
ROWS_WORTH_COMPILING = 20_000
FEWEST_PER_TASK, MOST_PER_TASK = 16, 128


class Variant(NamedTuple):
    """What a kernel is compiled for, so that it holds only the models that a study uses."""

    solid_model: str
    is_continuous: bool
    layout: int
    medium: int
    classes: int


_choosing = threading.Lock()
_asked_of: dict[Variant, float] = defaultdict(float)


class Solved(NamedTuple):
    """`runs` has a Run for each case, and `rows` a Row for each case, time and class."""

    setup: Setup
    runs: Any
    rows: Any


def solve_one(setup: Setup, solver: str, times: np.ndarray = NO_TIMES) -> Solved:
    """The same as `solve_many` gives for one case."""
    if solver == "fast" and len(times) >= ROWS_WORTH_COMPILING:
        return solve_many(setup, 1, times)
    run, classes = blank(Run), setup.case.solid.classes
    dryer, stages, knots = plain_dryer(setup, run), plain_floats(setup.stages), plain_knots(setup)
    rows = [[blank(Row) for _ in range(classes)] for _ in times]
    advance = stepper.advance
    if solver == "scipy":
        from rollbed.processes.dryer.solvers import reference

        dryer, advance = dryer._replace(pass_column=reference.pass_column), reference.advance
        dryer.workspace.layers = 0
    try:
        if dryer.case.cells:
            run_cells(settle, dryer, run, stages, knots, times, rows)
        else:
            run_batch(advance, dryer, run, stages, knots, times.tolist(), rows)
    except (ArithmeticError, ValueError):  # SciPy gave up, or compiled code would have found an infinite error or NaN
        run.course.stop = SOLVER_FAILED
    records = as_records([row for of_time in rows for row in of_time], Row)
    return Solved(setup, as_records([run], Run), records.reshape(1, len(times), classes))


def solve_many(setup: Setup, count: int, times: np.ndarray = NO_TIMES) -> Solved:
    """A continuous dryer's rows are its feed and its cells: only the number of `times` matters.

    The first few cases are solved in plain Python, so that a small study never waits for the compiler.
    """
    case = setup.case
    variant = Variant(setup.solid_model, bool(np.any(case.cells)), case.layout, case.medium.kind, case.solid.classes)
    with _choosing:
        _asked_of[variant] += count * _effort(setup, len(times))
        kernel = _kernel(variant) if _asked_of[variant] > PLAIN_ALLOWANCE else None
    if kernel is None:
        each = [solve_one(_one_of(setup, index, count), "fast", times) for index in range(count)]
        _, *records = zip(*each, strict=True)
        return Solved(setup, *(np.concatenate(parts).view(np.recarray) for parts in records))
    cases, stages, runs, rows = _records(count, len(setup.stages), len(times), setup.case.solid.classes)
    fill(cases, setup.case)
    fill(stages, setup.stages)
    cores, times = core_count(), np.array(times, dtype=float)
    size = min(max(count // (4 * cores), FEWEST_PER_TASK), MOST_PER_TASK)

    def solve(start: int) -> None:
        part = slice(start, start + size)
        knots, scratch = _knots(setup.knots, count, part), _scratch(variant.classes)
        kernel(cases[part], stages[part], knots, property_table(), runs[part], *scratch, times, rows[part])

    if count <= size:
        solve(0)
    else:
        pool = ThreadPoolExecutor(cores)
        try:
            list(pool.map(solve, range(0, count, size)))
        finally:
            pool.shutdown(cancel_futures=True)
    return Solved(setup, runs.view(np.recarray), rows.view(np.recarray))


def plain_dryer(setup: Setup, run: Run) -> Dryer:
    """Of one case, for plain Python."""
    classes = setup.case.solid.classes
    parts = run.inlet, run.shape, run.bed, blank(Particles, classes), pass_column, blank(Workspace, classes)
    dryer = Dryer(plain_floats(setup.case), property_list(), solid_model_of(setup.solid_model), *parts)
    _start_afresh(dryer)
    return dryer


def plain_knots(setup: Setup) -> list[Knot]:
    return [Knot(*knot) for knot in _knots(setup.knots, 1)[0].tolist()]


def _effort(setup: Setup, rows: int) -> float:
    """Roughly, in cases of the paper's dryer."""
    unknowns = setup.case.solid.classes * (len(solid_model_of(setup.solid_model).VOLUMES) + 1)
    steps = rows + (np.size(setup.knots.time) if setup.knots else 0)
    return math.sqrt(unknowns / 2) * max(np.max(setup.case.columns) / 2, 1.0) * (1.0 + steps / STEPS_IN_A_BATCH)


def _one_of(setup: Setup, index: int, count: int) -> Setup:
    knots = _knots(setup.knots, count, slice(index, index + 1)).T
    return setup._replace(
        case=plain_floats(setup.case, index),
        stages=plain_floats(setup.stages, index),
        knots=setup.knots and Knot._make(knots[name] for name in Knot._fields),
    )


def _knots(knots: Knot | None, count: int, part: slice = slice(None)) -> np.ndarray:
    """A line for each case of that `part`. Those of all `count` cases at once could fill the memory."""
    length = np.size(knots.time) if knots else 0
    records = np.zeros((len(range(count)[part]), length), record_type(Knot))
    for name, field in zip(Knot._fields, knots or (), strict=False):
        records[name] = np.broadcast_to(field, (length, count)).T[part]
    return records


def _start_afresh(dryer: Dryer) -> None:
    """Nothing is left of an earlier case, so a result does not depend on what was solved before it."""
    work, particles = dryer.workspace, dryer.particles
    work.layers, work.steps, work.next_check, work.heat_exchanged, work.unbalanced_heat = 1, 0, 0, 0.0, 0.0
    particles.holds_uptake, particles.usual_approach = 0, 0.0
    for index, size in enumerate(particles.classes):
        size.usual_conductance = work.blocks[index].usual_unit_factor = 0.0


@functools.cache
def _kernel(variant: Variant) -> Callable[..., None]:
    from rollbed.processes.compiling import compile_kernel

    name, is_continuous, layout, medium, classes = variant
    solid_model = solid_model_of(name)
    operate: Any = run_cells if is_continuous else run_batch
    solver = settle if is_continuous else stepper.advance

    def solve(
        cases: Any, stages: Any, knots: Any, table: Table, runs: Any, particles: Any, work: Any, times: Any, rows: Any
    ) -> None:
        """Each of `cases`, with its lines of `stages` and `knots`, into its record of `runs` and its line of `rows`."""
        for index in range(len(cases)):
            case, run = cases[index], runs[index]
            dryer = Dryer(case, table, solid_model, run.inlet, run.shape, run.bed, particles[0], pass_column, work[0])
            _start_afresh(dryer)
            operate(solver, dryer, run, stages[index], knots[index], times, rows[index])

    cases, stages, runs, rows = _records(1, 1, 0, 1)
    fixed = {"case.layout": layout, "medium.kind": medium, "gas.kind": medium, "solid.classes": classes}
    example = cases, stages, _knots(None, 1), property_table(), runs, *_scratch(classes), NO_TIMES, rows
    return compile_kernel(solve, fixed, *example)


def _records(count: int, stages: int, times: int, classes: int) -> list[np.ndarray]:
    shapes = {Case: (count,), Stage: (count, stages), Run: (count,), Row: (count, times, classes)}
    return [np.zeros(shape, record_type(kind)) for kind, shape in shapes.items()]


def _scratch(classes: int) -> list[np.ndarray]:
    return [np.zeros(1, record_type(kind, classes)) for kind in (Particles, Workspace)]
