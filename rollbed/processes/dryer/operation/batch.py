"""The course of a batch: thawing, stages, a log's knots, samples, the target and the end. A solver does the rest."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from rollbed.inputs.quantities import LONGEST_RUN
from rollbed.physics.constants import HOUR, MINUTE
from rollbed.processes.dryer.model.case import AFTER_TIME, AT_MOISTURE, AT_TEMPERATURE, NEVER, Knot, Stage
from rollbed.processes.dryer.model.geometry import shape_bed
from rollbed.processes.dryer.model.inlet import start_ramp
from rollbed.processes.dryer.model.state import Dryer, Vector, means
from rollbed.processes.dryer.operation.accounts import note_product, record_sample
from rollbed.processes.dryer.operation.extremes import note_lifting
from rollbed.processes.dryer.operation.loading import load_bed, start_gas
from rollbed.processes.dryer.operation.run import (
    BED_RAN_OUT,
    BEYOND,
    DRYING,
    FINISHED,
    FINISHING,
    RUNNING,
    SETTLED,
    TOO_MANY_SAMPLES,
    TOO_SLOW,
    Course,
    Run,
)

MOST_SAMPLES = 10_000
# Kelvins that count as much as a moisture of 1, where the two must be compared.
KELVIN_PER_MOISTURE = 1000.0

# A stage with no time to end at is reviewed after this long, and then each time that its length has doubled.
FIRST_REVIEW = 15.0 * MINUTE
LONGEST_HOPELESS_REVIEW = 8.0 * HOUR
SETTLED_MOISTURE = 1e-3
SETTLED_TEMPERATURE = 0.5

# advance(dryer, run, end, times, rows) integrates to `end`, or until `margin` is used up, and fills the rows
# whose times it passes.
Advance = Callable[[Dryer, Run, float, Any, Any], None]


def run_batch(
    advance: Advance, dryer: Dryer, run: Run, stages: Sequence[Stage], knots: Sequence[Knot], times: Any, rows: Any
) -> None:
    load_bed(dryer, run)
    for number in range(len(stages)):
        run.course.stage = number
        start_gas(dryer, run, stages[number])
        _run_stage(advance, dryer, run, stages, knots, times, rows)
        if run.course.stop != RUNNING:
            return


def is_due(time: float, now: float) -> bool:
    """Whether `time` has come, allowing for the rounding in multiples of an interval."""
    return time <= now * (1.0 + 1e-12)


def margin(dryer: Dryer, run: Run, state: Vector) -> float:
    """How far a state lies inside the bounds at which a solver must stop, as a moisture. Thawing through is one."""
    moisture, temperature = means(dryer, state)
    least = _within_bounds(run.course, moisture, temperature)
    for size in dryer.particles.classes:
        if size.thawing:
            least = min(least, -state[size.last] / KELVIN_PER_MOISTURE)
    return least


def _within_bounds(course: Course, moisture: float, temperature: float) -> float:
    return min(moisture - course.driest, _short_of_end(course, moisture, temperature))


def _short_of_end(course: Course, moisture: float, temperature: float) -> float:
    if course.until_form == AT_TEMPERATURE:
        return course.direction * (course.until - temperature) / KELVIN_PER_MOISTURE
    return course.direction * (course.until - moisture) if course.until_form == AT_MOISTURE else math.inf


def _run_stage(
    advance: Advance, dryer: Dryer, run: Run, stages: Sequence[Stage], knots: Sequence[Knot], times: Any, rows: Any
) -> None:
    """Returns when the stage is over, with the run still RUNNING, or when the whole run is."""
    case, bed, course, stage = dryer.case, dryer.bed, run.course, stages[run.course.stage]
    ends_at_target = math.isinf(case.duration) and stages[len(stages) - 1].until_form == NEVER
    last = min(case.duration, LONGEST_RUN)
    end = min(last, bed.time + stage.until) if stage.until_form == AFTER_TIME else last
    review = bed.time + FIRST_REVIEW if math.isinf(case.duration) and stage.until_form != AFTER_TIME else math.inf
    if len(knots):
        review += max(knots[len(knots) - 1].time, 0.0)  # while the log goes on, the gas may yet do it
        _follow_log(dryer, run, stage, knots)
    reviewed_time, reviewed_moisture, reviewed_warmth = bed.time, bed.moisture, _warmth(dryer)
    course.until_form, course.until = stage.until_form, stage.until
    course.direction = 1.0 if _awaits_a_rise(dryer, stages, course.stage) else -1.0
    if _is_over(dryer, course):
        course.skipped_stage = course.stage + 1

    while course.stop == RUNNING and not course.stage_ended:
        sample = (course.samples + 1) * case.sampling_interval if case.sample_mass > 0.0 else math.inf
        course.driest = case.target if _awaits_target(dryer, course) else -math.inf
        course.period = DRYING if course.drying_time < 0.0 else BEYOND if stage.until_form == NEVER else FINISHING
        stands_still = _is_over(dryer, course) or _is_newly_dry(dryer, course)
        advance(dryer, run, bed.time if stands_still else min(end, sample, review, dryer.inlet.ramp.end), times, rows)
        if course.stop != RUNNING:
            return
        note_lifting(dryer, run)
        _end_thawing(dryer)
        if course.drying_time <= 0.0:
            note_product(dryer, course)
        course.stage_ended = int(_is_over(dryer, course))
        if _is_newly_dry(dryer, course):
            course.drying_time = bed.time
        all_over = course.stage_ended and course.stage == len(stages) - 1
        if all_over or (ends_at_target and course.drying_time >= 0.0):
            course.stop = FINISHED
        elif is_due(last, bed.time):
            course.stop = TOO_SLOW if math.isinf(case.duration) else FINISHED
        elif is_due(review, bed.time) and not course.stage_ended:
            dried, warmed = reviewed_moisture - bed.moisture, _warmth(dryer) - reviewed_warmth
            course.stop = _review(dryer, course, bed.time - reviewed_time, dried, warmed)
            reviewed_time, reviewed_moisture, reviewed_warmth = bed.time, bed.moisture, _warmth(dryer)
            review += review - course.stage_start
        if course.stop == RUNNING and is_due(sample, bed.time):
            _draw_sample(dryer, run)
        if course.stop == RUNNING and bed.time >= dryer.inlet.ramp.end:
            _follow_log(dryer, run, stage, knots)


def _follow_log(dryer: Dryer, run: Run, stage: Stage, knots: Sequence[Knot]) -> None:
    start_ramp(dryer, stage, knots)
    run.extremes.stage_humidity = dryer.inlet.fresh_humidity
    note_lifting(dryer, run)


def _warmth(dryer: Dryer) -> float:
    """The mean temperature, but below zero by the heat that a frozen bed lacks."""
    warmth = 0.0
    for size in dryer.particles.classes:
        warmth += size.share * dryer.particles.state[size.last]
    return warmth


def _end_thawing(dryer: Dryer) -> None:
    for size in dryer.particles.classes:
        if dryer.particles.state[size.last] >= 0.0:
            size.thawing = 0


def _awaits_a_rise(dryer: Dryer, stages: Sequence[Stage], number: int) -> bool:
    """Which way the bed must cross the stage's end. One that is past it already ends the stage at once."""
    stage, bed = stages[number], dryer.bed
    if stage.until_form == AT_MOISTURE:
        return bed.moisture < stage.until < dryer.inlet.equilibrium_moisture
    if number == 0:
        return bed.temperature <= stage.until
    earlier_gas = stages[number - 1].temperature
    if bed.temperature > stage.until:
        return stage.temperature >= max(bed.temperature, earlier_gas)
    return not stage.temperature <= stage.until < earlier_gas


def _is_over(dryer: Dryer, course: Course) -> bool:
    if course.until_form == AFTER_TIME:
        return is_due(course.stage_start + course.until, dryer.bed.time)
    return _short_of_end(course, dryer.bed.moisture, dryer.bed.temperature) <= 0.0


def _awaits_target(dryer: Dryer, course: Course) -> bool:
    # A target at a steady floor is approached for ever, and only a solver's error could cross it.
    return course.drying_time < 0.0 and (dryer.case.target > dryer.inlet.moisture_floor or dryer.inlet.ramp.moves > 0)


def _is_newly_dry(dryer: Dryer, course: Course) -> bool:
    starts = dryer.bed.time == 0.0 and course.drying_time < 0.0
    return dryer.bed.moisture <= dryer.case.target and (starts or _awaits_target(dryer, course))


def _is_hopeless(dryer: Dryer, course: Course) -> bool:
    """Whether what the stage waits for lies beyond where this gas can take the bed."""
    if course.until_form == AT_TEMPERATURE:
        return course.direction > 0.0 and dryer.inlet.temperature <= course.until
    awaited = dryer.case.target if course.until_form == NEVER else course.until
    return course.until_form != AFTER_TIME and awaited <= min(dryer.inlet.moisture_floor, dryer.bed.moisture)


def _review(dryer: Dryer, course: Course, interval: float, dried: float, warmed: float) -> int:
    """Give up on an end that cannot come, judging by what changed over the last interval."""
    if _is_hopeless(dryer, course):
        is_steady = abs(dried) < SETTLED_MOISTURE and abs(warmed) < SETTLED_TEMPERATURE
        return SETTLED if is_steady or interval >= LONGEST_HOPELESS_REVIEW else RUNNING
    # Once the temperature is steady, drying only slows: the present pace is the best that can be hoped for.
    # But a wet bed is steady too, and warms again when it has dried.
    bed = dryer.bed
    intervals_left = (LONGEST_RUN - bed.time) / interval
    dried, warmed = dried * intervals_left, warmed * intervals_left
    steady = abs(warmed) < 10.0 * SETTLED_TEMPERATURE
    if course.until_form == AT_TEMPERATURE:
        steady = steady and abs(dried) < 10.0 * SETTLED_MOISTURE
    stays_within = _within_bounds(course, bed.moisture - dried, bed.temperature + warmed) > 0.0
    return TOO_SLOW if steady and stays_within else RUNNING


def _draw_sample(dryer: Dryer, run: Run) -> None:
    case, bed, course = dryer.case, dryer.bed, run.course
    dry_sample = case.sample_mass / (1.0 + bed.moisture)
    if dry_sample >= bed.dry_mass * (1.0 - 1e-9):
        course.stop = SETTLED if math.isinf(case.duration) and _is_hopeless(dryer, course) else BED_RAN_OUT
    elif course.samples == MOST_SAMPLES:
        course.stop = TOO_MANY_SAMPLES
    else:
        course.samples += 1
        record_sample(dryer, run.totals[course.period], dry_sample)
        bed.dry_mass -= dry_sample
        shape_bed(dryer)
