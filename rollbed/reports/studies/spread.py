"""The summary and the report of an uncertainty study."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from rollbed.inputs.specs import Range
from rollbed.outputs.costs import COST, priced
from rollbed.processes.registry import find_process
from rollbed.reports.blocks import Block, Chart, Page, Paragraph, Section, Table
from rollbed.reports.charts import BLUE, INK, SKY, plot_column
from rollbed.reports.figures import yield_note
from rollbed.reports.inputs import inputs_section
from rollbed.reports.runs.dryer_trust import run_trust
from rollbed.reports.wording import axis_label, label_and_unit, number
from rollbed.studies.uncertainty import Input, Spread

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FIGURES_DRAWN = 3


def spread_digest(spread: Spread) -> list[Block]:
    return [_sentence(spread), _percentiles(spread, _headline(spread)[:5])]


def band_chart(spread: Spread) -> Chart:
    curve = find_process(spread.nominal.scenario.process).curve
    along, low, middle, high = spread.band.values()

    def draw(figure: "Figure") -> None:
        axes = figure.subplots()
        axes.fill_between(along, low, high, color=SKY, alpha=0.4, linewidth=0, label="5 to 95 %")
        axes.plot(along, middle, color=BLUE, label="Median")
        plot_column(
            axes, spread.nominal.series, curve, color=INK, linewidth=1, linestyle="--", label="The scenario itself"
        )
        axes.legend()

    return Chart(draw, "Nine in ten of the simulated samples lie within the band at each point.", 3.3)


def spread_page(spread: Spread, seed: int, warnings: Sequence[str]) -> Page:
    scenario = spread.nominal.scenario
    varied = {key: _described(item) for key, item in spread.inputs.items()}
    scope = Paragraph(
        f"The inputs are taken as independent, and sampled with seed {seed}. The spread covers these inputs only: "
        "it says nothing of the model's own error."
    )
    if trust := run_trust(spread.nominal):
        trust[-1] = Paragraph(f"{trust[-1].text} That is of the scenario itself: its samples may lie further out.")
    sections = [Section("The curve", [band_chart(spread)])]
    if drawn := _headline(spread)[:FIGURES_DRAWN]:
        sections.append(Section("What drives the spread", [_drivers(spread, drawn)]))
    sections.append(Section("All figures", [_percentiles(spread, list(spread.percentiles))]))
    return Page(
        "Uncertainty",
        scenario.title,
        [*spread_digest(spread), scope, *trust, *yield_note(spread.percentiles)],
        warnings,
        [*sections, inputs_section(scenario, varied=varied)],
    )


def _described(item: Input) -> str:
    spec = item.spec
    if isinstance(spec, Range):
        return f"{spec.low:g} to {spec.high:g} {spec.unit}".strip() + ", uniform"
    return f"{spec.mean:g} +- {spec.deviation:g} {spec.unit}".strip() + ", normal"


def _sentence(spread: Spread) -> Paragraph:
    inputs = "; ".join(f"{key} {_described(item)}" for key, item in spread.inputs.items())
    return Paragraph(f"{spread.samples:,} samples ({spread.store.rows:,} cases) of {inputs}.")


def _varies(spread: Spread, name: str) -> bool:
    return any(indices["total"] for indices in spread.sobol[name].values())


def _headline(spread: Spread) -> list[str]:
    headline = (*priced(spread.percentiles, COST), *find_process(spread.nominal.scenario.process).headline)
    return [name for name in headline if name in spread.percentiles and _varies(spread, name)]


def _percentiles(spread: Spread, names: Sequence[str]) -> Block:
    rows = []
    for name in names:
        label, unit = label_and_unit(name)
        key, indices = max(spread.sobol[name].items(), key=lambda item: item[1]["total"])
        driver = f"{key} ({indices['total']:.2f})" if _varies(spread, name) else ""
        rows.append((label, *map(number, spread.percentiles[name].values()), unit, driver))
    if not rows:
        return Paragraph("None of the main figures both varies and has a value in every sample.")
    return Table(("Figure", "5 %", "50 %", "95 %", "", "Largest total Sobol index"), rows, "lrrrll")


def _drivers(spread: Spread, names: Sequence[str]) -> Chart:
    places = np.arange(len(spread.inputs))

    def draw(figure: "Figure") -> None:
        top, bottom = figure.subplots(2, len(names), squeeze=False, height_ratios=(1.6, 0.4 + 0.3 * len(places)))
        for name, histogram, bars in zip(names, top, bottom, strict=True):
            histogram.hist(spread.store.column(name)[: 2 * spread.samples], bins=24, color=SKY)
            histogram.set(title=axis_label(name), yticks=[])
            histogram.spines["left"].set_visible(False)
            for which, colour, height in (("total", SKY, 0.7), ("first", BLUE, 0.35)):
                indices = [found[which] for found in spread.sobol[name].values()]
                bars.barh(places, indices, height, color=colour, label="Total" if which == "total" else "First order")
            bars.set_yticks(places, list(spread.inputs) if name == names[0] else [""] * len(places))
            bars.set(xlim=(0, 1), ylim=(len(places) - 0.4, -0.6), xlabel="Share of the variance")
            bars.grid(axis="y", visible=False)
        figure.legend(*bars.get_legend_handles_labels(), loc="outside lower center", ncols=2)

    caption = (
        "Above, how each figure is spread. Below, Sobol indices: the share of its variance that a key causes alone "
        "(first order), and together with the other keys (total)."
    )
    return Chart(draw, caption, 3.2 + 0.3 * len(places))
