"""The distance between the flows of one datum against time, beside what lambda predicts."""
from collections.abc import Sequence

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..evolution import Evolution
from ..fields import Table
from .family import is_mirrored, origin
from .layout import RED, add_letters, signed_number


def warning(runs: Sequence[Evolution]) -> str:
    return "" if all(run.resolved for run in runs) else "The flow outgrew its resolution"


def draw_distance(axes: Axes, runs: Sequence[Evolution], physical: bool) -> None:
    """The physical distance is t^(1/4) times the self-similar one, and t = exp(tau)."""
    def draw(tau: Table, logarithm: Table, **style: object) -> None:
        # Both axes hold logarithms, since t soon passes the largest number.
        axes.plot(tau / numpy.log(10) if physical else tau,
                  (logarithm + physical * tau / 4) / numpy.log(10), **style)

    for index, run in enumerate(runs):
        apart = run.distance > 0
        label = f"the flow {origin(run.perturb)}, and $U${'' if apart.any() else ': zero'}"
        draw(run.times[apart], numpy.log(run.distance[apart]), label=label,
             color=f"C{index}", linewidth=2.2, linestyle="-" if index == 0 else (0, (1, index)),
             marker="o" if apart.sum() == 1 else "")
    if is_mirrored(runs[0]):
        apart = runs[0].odd_norm > 0
        draw(runs[0].times[apart], numpy.log(2 * runs[0].odd_norm[apart]), color="C0", alpha=0.6,
             linewidth=1, label=f"the flow {origin(runs[0].perturb)}, and its mirror image")
    low, high = axes.get_ylim()
    axes.set_ylim(low - 0.05, high + 0.1 * (high - low) + 0.05)
    predictions = {(abs(run.perturb), round(run.eigenvalue.real, 6)): run.times for run in runs
                   if run.perturb and run.eigenvalue is not None}
    for (size, real), times in predictions.items():
        law = (rf"$t^{{1/4 - \mathrm{{Re}}\,\lambda}} = t^{{{0.25 - real:.4f}}}$" if physical else
               rf"$e^{{-\mathrm{{Re}}\,\lambda\,\tau}} = e^{{{-real:.4f}\,\tau}}$")
        draw(times, numpy.log(size) - real * times, color="black", linewidth=0.9, linestyle="--",
             label=f"predicted: as {law}")
    powers = FuncFormatter(lambda power, _: f"$10^{{{signed_number(round(power, 3) + 0)}}}$")
    for axis in (axes.xaxis, axes.yaxis) if physical else (axes.yaxis,):
        axis.set(major_locator=MaxNLocator(6, integer=True), major_formatter=powers)
    axes.set(xlabel="$t$" if physical else r"$\tau = \log t$",
             ylabel="distance in $L^2$")
    axes.margins(x=0)
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small", loc="best")


def distance(runs: Sequence[Evolution]) -> Figure:
    figure = Figure((10.5, 3.9), layout="constrained")
    for axes, physical in zip(figure.subplots(1, 2), (False, True)):
        draw_distance(axes, runs, physical)
        axes.set_title("physical variables" if physical else "self-similar variables")
    if warning(runs):
        figure.suptitle(warning(runs), color=RED, fontsize="medium")
    add_letters(figure.axes)
    return figure
