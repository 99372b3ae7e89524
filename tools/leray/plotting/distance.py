"""The distance between the flows of one datum against time, beside what lambda predicts."""
from collections.abc import Iterator, Sequence
from typing import Any

import numpy
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..evolution import Evolution
from ..fields import Table
from .family import is_mirrored, origin
from .marks import COLOURS, RED, add_grid, signed_number
from .sheet import Panel, Row, Sheet

# A label, the times tau, the logarithm of the distance in self-similar variables, and a style.
Curve = tuple[str, Table, Table, dict[str, Any]]


def warning(runs: Sequence[Evolution]) -> str:
    return "" if all(run.resolved for run in runs) else "The flow outgrew its resolution"


def measured(runs: Sequence[Evolution]) -> Iterator[Curve]:
    for index, run in enumerate(runs):
        apart = run.distance > 0
        label = f"the flow {origin(run.perturb)}, and $U${'' if apart.any() else ': zero'}"
        yield label, run.times[apart], numpy.log(run.distance[apart]), dict(
            color=COLOURS[index % len(COLOURS)], linewidth=2, marker="o" * int(apart.sum() == 1),
            linestyle="-" if index == 0 else (0, (1, index)))
    run = runs[0]
    if is_mirrored(run):
        apart = run.odd_norm > 0
        yield (f"the flow {origin(run.perturb)}, and its mirror image", run.times[apart],
               numpy.log(2 * run.odd_norm[apart]), dict(color=COLOURS[5], linewidth=0.9))


def predicted(runs: Sequence[Evolution]) -> Iterator[Curve]:
    predictions = {(abs(run.perturb), round(run.eigenvalue.real, 6)): run.times for run in runs
                   if run.perturb and run.eigenvalue is not None}
    for (size, real), times in predictions.items():
        label = rf"predicted: as $e^{{{-real:.4f}\,\tau}}$, or physically $t^{{{0.25 - real:.4f}}}$"
        yield label, times, numpy.log(size) - real * times, dict(color="black", linewidth=0.8,
                                                                 linestyle="--")


def distance_panel(runs: Sequence[Evolution], physical: bool, now: float | None = None) -> Panel:
    """The physical distance is t^(1/4) times the self-similar one, and t = exp(tau)."""
    def in_variables(tau: Table, logarithm: Table) -> tuple[Table, Table]:
        # Both are logarithms, since t soon passes the largest number.
        if physical:
            return tau / numpy.log(10), (logarithm + tau / 4) / numpy.log(10)
        return tau, logarithm / numpy.log(10)

    def draw(axes: Axes) -> None:
        heights = []
        for label, tau, logarithm, style in measured(runs):
            times, distances = in_variables(tau, logarithm)
            axes.plot(times, distances, label=label, **style)
            heights += list(distances)
        for label, tau, logarithm, style in predicted(runs):
            axes.plot(*in_variables(tau, logarithm), label=label, **style)
        if now is not None:
            axes.axvline(now, color=RED, linewidth=1)
        low, high = min(heights, default=0), max(heights, default=0)
        axes.set(ylim=(low - 0.05 * (high - low) - 0.05, high + 0.15 * (high - low) + 0.05),
                 xlabel="$t$" if physical else r"$\tau = \log t$", ylabel="distance in $L^2$")
        powers = FuncFormatter(lambda power, _: f"$10^{{{signed_number(round(power, 3) + 0)}}}$")
        for axis in (axes.xaxis, axes.yaxis) if physical else (axes.yaxis,):
            axis.set(major_locator=MaxNLocator(5, integer=True), major_formatter=powers)
        axes.margins(x=0)
        add_grid(axes)

    def rows() -> Iterator[Row]:
        for label, tau, logarithm, _ in [*measured(runs), *predicted(runs)]:
            series = label.partition(":")[0].replace("$", "").replace("\\,", " ")
            for time, distance in zip(tau, in_variables(tau, logarithm)[1]):
                yield dict(series=series, tau=time, log10_distance=distance)

    return Panel("physical variables" if physical else "self-similar variables", draw, rows)


def distance(runs: Sequence[Evolution]) -> Sheet:
    return Sheet([distance_panel(runs, False), distance_panel(runs, True)], 2, warning(runs))
