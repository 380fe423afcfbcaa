"""Why a solved case ended as it did: a missed target, a stage cut short, or no answer at all."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from rollbed.inputs.diagnostics import Diagnostic
from rollbed.inputs.quantities import LONGEST_RUN
from rollbed.inputs.schema import Values
from rollbed.physics.constants import HOUR, MINUTE
from rollbed.physics.moisture import wet_basis
from rollbed.processes.dryer.heat_source import HOT_WATER, source_of
from rollbed.processes.dryer.media import is_steam
from rollbed.processes.dryer.model.case import AFTER_TIME, AT_MOISTURE, NEVER, Case, Setup
from rollbed.processes.dryer.operation.batch import MOST_SAMPLES
from rollbed.processes.dryer.operation.run import (
    BED_RAN_OUT,
    LOOP_SATURATED,
    SETTLED,
    SOLVER_FAILED,
    TOO_MANY_SAMPLES,
    TOO_SLOW,
)
from rollbed.processes.dryer.results.series import of_stage
from rollbed.processes.process import NOT_REACHED

# A share of the run.
LATEST_START = 0.5
_LIMIT = f"{LONGEST_RUN / HOUR:g} h"


def refusals(values: Values, runs: Any) -> Iterator[Diagnostic]:
    yield Diagnostic(
        "sampling.mass",
        runs.course.stop == BED_RAN_OUT,
        "the bed ran out at {time:.6g} min: sample {number} would take all of the {left:.3g} kg left. "
        "Take smaller or fewer samples, or end the run sooner.",
        time=runs.bed.time / MINUTE,
        number=runs.course.samples + 1,
        left=runs.bed.dry_mass * (1.0 + runs.bed.moisture),
    )
    yield Diagnostic(
        "sampling.every",
        runs.course.stop == TOO_MANY_SAMPLES,
        f"the run needs more than {MOST_SAMPLES:,} samples, which is the limit. Sample less often.",
    )
    # Only the run tells how warm a loop leaves the gas that enters the coil.
    if source_of(values) == HOT_WATER:
        entering, returned = runs.extremes.heated_from, values["heat.return_temperature"]
        yield Diagnostic(
            "heat.return_temperature",
            (returned <= entering) & (runs.extremes.heater_duty > 0.0),
            "the water cannot leave at {returned:.4g} degC, since the gas that cools it enters the coil at "
            "{entering:.4g} degC. Let it return warmer than that"
            + ("." if is_steam(values) else ", or lower gas.recirculation and gas.heat_recovery."),
            returned=returned,
            entering=entering,
        )


def failures(setup: Setup, runs: Any) -> Iterator[Diagnostic]:
    figures = _figures(setup.case, runs)
    yield Diagnostic(
        "solver",
        runs.course.stop == SOLVER_FAILED,
        "The solver could not get past {time:.4g} min, with the bed at {final:.4g} % wb and {t:.4g} degC. "
        "Check that the sizes and flows are in the units that you meant, or try the other solver.",
        **figures,
    )
    yield Diagnostic(
        "saturated loop",
        runs.course.stop == LOOP_SATURATED,
        f"The gas loop saturates{' in stage {stage}' * (len(setup.stages) > 1)}: "
        "with {share:.4g} % recirculation, the inlet gas would hold more than the "
        "{most:.3g} kg/kg that the model allows at {inlet:.4g} degC. Lower the recirculation.",
        share=100.0 * of_stage(setup, "recirculation", runs.course.stage),
        stage=runs.course.stage + 1,
        most=runs.inlet.most_humid,
        inlet=runs.inlet.temperature,
    )
    if setup.stages[0].until_form != NEVER:
        yield Diagnostic(
            "endless stage",
            _is_given_up(runs) & _is_within_a_stage(setup, runs),
            f"Stage {{stage}} would not end within {_LIMIT}: it lasts until {{until:.4g}} {{unit}}, but after "
            "{time:.6g} min the bed is at {final:.3g} % wb and {t:.4g} degC. "
            "Change stage.{stage}.until or that stage's gas, or give run.duration.",
            **figures,
            **_awaited(setup, runs),
        )


def batch_warnings(setup: Setup, runs: Any) -> Iterator[Diagnostic]:
    case = setup.case
    missed = (case.target >= 0.0) & (runs.course.drying_time < 0.0)
    # The floor is that of the last gas; an earlier one's may have been lower.
    below_floor = (case.target <= runs.inlet.moisture_floor) & ((len(setup.gases) == 1) | _is_given_up(runs))
    figures = _figures(case, runs)
    yield from _floor_warnings(case, runs, missed & below_floor)
    yield Diagnostic(
        NOT_REACHED,
        missed & ~below_floor & _is_given_up(runs),
        f"The target of {{target:.4g}} % wb would not be reached within {_LIMIT}: after {{time:.6g}} min the bed "
        "holds {final:.4g} % wb. Use more, hotter or drier gas, or a higher target.",
        **figures,
    )
    is_staged = setup.stages[0].until_form != NEVER
    cure = "Lengthen run.duration, or leave it out to run until the target."
    yield Diagnostic(
        NOT_REACHED,
        missed & ~below_floor & ~_is_given_up(runs),
        "The target of {target:.4g} % wb was not reached: the run ends at {time:.6g} min with {final:.4g} % wb. "
        + ("Let the stages, and run.duration if it is set, last longer." if is_staged else cure),
        **figures,
    )
    yield Diagnostic(
        "starts dry",
        runs.course.drying_time == 0.0,
        "The load starts at or below the target of {target:.4g} % wb, so it has no throughput.",
        **figures,
    )
    yield Diagnostic(
        "wet again",
        (runs.course.drying_time >= 0.0) & (runs.bed.moisture > 1.001 * case.target + 1e-6),
        "The bed takes up water again: it ends at {final:.4g} % wb, above the target of {target:.4g} % wb.",
        **figures,
    )
    if setup.knots:
        start = np.min(setup.knots.time)
        yield Diagnostic(
            "log starts late",
            (start > LATEST_START * runs.bed.time) & (runs.bed.time > 0.0),
            "The log starts at {start:.4g} min, of a run of {time:.4g} min, and its first row is held until then. "
            "Count its times from when the gas was turned on.",
            start=start / MINUTE,
            **figures,
        )
    if is_staged:
        yield Diagnostic(
            "stage cut short",
            _is_within_a_stage(setup, runs),
            "Stage {stage} lasts until {until:.4g} {unit}, and had not ended when the run did, at {time:.6g} min. "
            "The cycle and the throughput count it only so far.",
            **figures,
            **_awaited(setup, runs),
        )
        yield Diagnostic(
            "stage skipped",
            runs.course.skipped_stage > 0,
            "Stage {stage} took no time: the bed was past stage.{stage}.until when it began.",
            stage=runs.course.skipped_stage,
        )


def product_is_dry(case: Case, runs: Any) -> np.ndarray:
    return (runs.bed.moisture <= case.target) & (
        (case.target > runs.inlet.moisture_floor) | (case.moisture <= case.target)
    )


def continuous_warnings(case: Case, runs: Any) -> Iterator[Diagnostic]:
    missed = (case.target >= 0.0) & ~product_is_dry(case, runs)
    below_floor = case.target <= runs.inlet.moisture_floor
    yield from _floor_warnings(case, runs, missed & below_floor)
    yield Diagnostic(
        NOT_REACHED,
        missed & ~below_floor,
        "The target of {target:.4g} % wb is not reached: the product leaves after {time:.4g} min with "
        "{final:.4g} % wb. Lower feed.rate, or use more or hotter gas; `rollbed size` finds the drum for this feed.",
        **_figures(case, runs),
    )


def _floor_warnings(case: Case, runs: Any, where: np.ndarray) -> Iterator[Diagnostic]:
    is_pseudo = runs.inlet.moisture_floor > runs.inlet.equilibrium_moisture
    for which, cause in (
        (~is_pseudo, "the solid is at equilibrium at {floor:.4g} % wb. Use hotter or drier gas"),
        (is_pseudo, "drying ends at the material's pseudo-equilibrium, {floor:.4g} % wb. Use hotter gas"),
    ):
        yield Diagnostic(
            NOT_REACHED,
            where & which,
            f"The target of {{target:.4g}} % wb cannot be reached: in this gas {cause}, or a higher target.",
            floor=100.0 * wet_basis(runs.inlet.moisture_floor),
            **_figures(case, runs),
        )


def _is_given_up(runs: Any) -> np.ndarray:
    return (runs.course.stop == SETTLED) | (runs.course.stop == TOO_SLOW)


def _is_within_a_stage(setup: Setup, runs: Any) -> np.ndarray:
    return (of_stage(setup, "until_form", runs.course.stage) != NEVER) & (runs.course.stage_ended == 0)


def _figures(case: Case, runs: Any) -> dict[str, Any]:
    """What the messages here may name."""
    return {
        "time": runs.bed.time / MINUTE,
        "final": 100.0 * wet_basis(runs.bed.moisture),
        "t": runs.bed.temperature,
        "target": 100.0 * wet_basis(np.maximum(case.target, 0.0)),
    }


def _awaited(setup: Setup, runs: Any) -> dict[str, Any]:
    form, until = of_stage(setup, "until_form", runs.course.stage), of_stage(setup, "until", runs.course.stage)
    forms = [form == AFTER_TIME, form == AT_MOISTURE]
    return {
        "stage": runs.course.stage + 1,
        "until": np.select(forms, [until / MINUTE, 100.0 * wet_basis(until)], until),
        "unit": np.select(forms, ["min have passed", "% wb"], "degC"),
    }
