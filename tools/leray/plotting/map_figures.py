"""The stability map in the plane of two far fields."""
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy
from matplotlib.axes import Axes

from ..errors import InputError
from ..fields import Table
from ..neutral_curves import Change, NeutralCurve, NeutralPoint, StabilityMap
from .datum import Parameter, plane
from .marks import DASHES, add_grid, class_label, class_style
from .settings import Settings
from .sheet import Panel, Row, Sheet

STABLE_SHADE = "#e3f1ea"


def lowest_crossing(curves: list[NeutralCurve], weights: Table) -> Table:
    """The least factor of these curves at each weight; infinite where none of them passes."""
    least = numpy.full(len(weights), numpy.inf)
    for curve in curves:
        for ends in pairwise(curve.points):
            first, second = sorted(ends, key=lambda point: point.weight)
            between = numpy.interp(weights, [first.weight, second.weight],
                                   [first.factor, second.factor], numpy.inf, numpy.inf)
            least = numpy.minimum(least, between)
    return least


def stable_edge(content: StabilityMap) -> tuple[Table, Table]:
    """The first crossing at each weight. It is NaN wherever an earlier one may have been missed:
    past the end of an unfinished curve, where another mode grows on a curve, or everywhere if a
    wavenumber was not begun. So it is where that crossing's factor is not positive."""
    points = [point for curve in content.curves for point in curve.points]
    known = [point.weight for point in points] + [change.weight for change in content.changes]
    weights = numpy.union1d(known, numpy.linspace(min(known), max(known), 400))
    edge = lowest_crossing(content.curves, weights)
    edge[edge <= 0] = numpy.inf
    if set(content.wavenumbers) - {curve.m for curve in content.curves}:
        edge[:] = numpy.inf
    for curve in content.curves:
        if curve.end not in ("reached", "joined"):
            edge[numpy.isinf(lowest_crossing([curve], weights))] = numpy.inf
        for first, second in pairwise(curve.points):
            if first.growing != 0 or second.growing != 0:
                low, high = sorted((first.weight, second.weight))
                on_it = edge >= lowest_crossing([replace(curve, points=[first, second])], weights)
                edge[on_it & (low < weights) & (weights < high)] = numpy.inf
    return weights, numpy.where(numpy.isinf(edge), numpy.nan, edge)


def draw_curves(content: StabilityMap, weight: Parameter, heights: list[Table], axes: Axes) -> None:
    for curve, values in zip(content.curves, heights):
        if not curve.points:
            continue
        axes.plot(weight(curve.weight), values, label=class_label(curve.m, curve.parity),
                  linewidth=1.1, linestyle=DASHES[curve.m % len(DASHES)],
                  **class_style(curve.m, curve.parity) | dict(markersize=3))
        if curve.end == "stalled":
            axes.plot(weight(curve.weight[-1]), values[-1], "kx", markersize=7, label="stalled")
    axes.margins(x=0)
    weight.label(axes.xaxis)
    add_grid(axes)


def draw_map(content: StabilityMap, factor: Parameter, weight: Parameter, axes: Axes) -> None:
    draw_curves(content, weight, [factor(curve.factor) for curve in content.curves], axes)
    for change in content.changes:
        axes.plot(weight(change.weight), factor(change.factor), "*", markersize=10, zorder=4,
                  markerfacecolor="white", markeredgecolor="black", markeredgewidth=0.8,
                  label="the first instability changes its kind")
    factors = numpy.concatenate([curve.factor for curve in content.curves])
    pad = 0.15 * numpy.ptp(factors) or 0.05 * abs(factors[0]) or 1
    low, high = factors.min() - pad, factors.max() + pad / 2
    weights, edge = stable_edge(content)
    if not numpy.isnan(edge).all():
        listed = ", ".join(map(str, content.wavenumbers))
        axes.fill_between(weight(weights), factor(max(low, 0)), factor(edge), color=STABLE_SHADE,
                          linewidth=0, zorder=0, label=f"before any crossing with m = {listed}")
    axes.set_ylim(sorted(factor([low, high])))
    factor.label(axes.yaxis)


def draw_frequencies(content: StabilityMap, weight: Parameter, axes: Axes) -> None:
    draw_curves(content, weight, [curve.imaginary for curve in content.curves], axes)
    axes.set_ylabel(r"Im $\lambda$, for $m \geq 0$")


def rows(content: StabilityMap, factor: Parameter, weight: Parameter) -> Iterator[Row]:
    def place(point: NeutralPoint | Change) -> Row:
        return {weight.column: float(weight(point.weight)),
                factor.column: float(factor(point.factor)),
                "weight": point.weight, "factor": point.factor}

    for number, curve in enumerate(content.curves):
        for point in curve.points:
            yield (dict(kind="crossing", curve=number, m=curve.m, parity=curve.parity)
                   | place(point) | dict(factor_error=point.error, imaginary=point.imaginary))
    for change in content.changes:
        yield (dict(kind=f"change from m = {change.before} to {change.after}")
               | place(change) | dict(weight_error=change.error))


def stability_map(content: StabilityMap, settings: Settings) -> Sheet:
    if not any(curve.points for curve in content.curves):
        raise InputError("no curve has a point")
    factor, weight, title = plane(content.far_field, content.direction, settings)
    table = partial(rows, content, factor, weight)
    panels = [Panel("", partial(draw_map, content, factor, weight), table, x="weight")]
    if any(curve.imaginary.any() for curve in content.curves):
        panels.append(Panel("", partial(draw_frequencies, content, weight), table, x="weight"))
    return Sheet(panels, 2, title)
