"""The bifurcation diagram with its theorems. What is proved is bold; the rest is thin and grey."""
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from functools import partial
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patheffects import Normal, Stroke

from ..branches import Diagram
from .branch_figures import (NAMES, bifurcation, branch_rows, diagram_family, label_axes,
                             measures_of, signs)
from .datum import Parameter
from .marks import literal
from .segments import curves
from .settings import Settings
from .sheet import Row, Sheet
from .theorems import EXISTS, Item

GREY, BLUE, ORANGE, SHADE = "#707070", "#00508c", "#e8761a", "#d5e8dc"
COMPUTED_DASHES = ("-", ":", (0, (4, 2.5)))  # by state
COMPUTED_MARKERS = {"pitchfork": "s", "hopf": "^", "fold": ">"}
# Where two theorems overlap, the one that says more lies on top.
STRETCHES: dict[str, dict[str, Any]] = {
    "stable": dict(color=BLUE, zorder=4.2),
    "unstable": dict(color=ORANGE, linestyle=(0, (1.1, 0.55)), zorder=4.1),
    EXISTS: dict(color="white", zorder=4)}
POINTS: dict[str, dict[str, Any]] = {
    "stable": dict(marker="o", color=BLUE, markersize=6.5, zorder=6.2),
    "unstable": dict(marker="X", color=ORANGE, markersize=8, zorder=6.1),
    EXISTS: dict(marker="o", color="white", markersize=6.5, zorder=6)}
BIFURCATIONS = {"pitchfork": "pitchfork", "circle": "circle of solutions",
                "rotating": "rotating wave"}
BAND = 4.5  # points


def draw_computed(diagram: Diagram, parameter: Parameter, measure: str, axes: Axes) -> None:
    listed = ", ".join(map(str, diagram.wavenumbers))
    labels = [f"no mode grows with m = {listed}", "unresolved", "unstable"]
    for number, branch in enumerate(diagram.branches):
        for sign in signs(branch, measure):
            for kind, curve in curves(diagram, number):
                axes.plot(parameter([each.factor for each in curve]),
                          [sign * getattr(each, measure) for each in curve], color=GREY,
                          linewidth=1, linestyle=COMPUTED_DASHES[kind], zorder=2,
                          label=f"computed: {labels[kind]}")
            if branch.stalled and branch.steps:
                last = branch.steps[-1]
                axes.plot(parameter(last.factor), sign * getattr(last, measure), "x", color=GREY,
                          label="computed: stalled")
    for point in diagram.points:
        label = f"computed: {NAMES[point.kind]}{'' if point.located else ', roughly'}"
        for sign in signs(diagram.branches[point.branch], measure):
            axes.plot(parameter(point.factor), sign * getattr(point, measure), linestyle="none",
                      marker=COMPUTED_MARKERS[point.kind], markersize=3.5, color=GREY, zorder=3,
                      fillstyle="full" if point.located else "left", label=label)


def outlined(width: float) -> list[Any]:
    """A black edge round a line, and white in the gaps between its dashes."""
    solid = dict(dash_offset=0, dash_list=None)
    return [Stroke(linewidth=width + 1.2, foreground="black", dashes=solid),
            Stroke(linewidth=width, foreground="white", dashes=solid), Normal()]


def draw_state(item: Item, diagram: Diagram, parameter: Parameter, measure: str,
               axes: Axes) -> None:
    branch = diagram.branches[item.arc.branch]
    factors = item.arc.factors_in(item.span)
    label = f"proved {item.what}"
    # In the norm a side branch runs almost along the first one, so it is broader, and beneath.
    is_beneath = branch.origin is not None and measure == "norm"
    scale = 1.9 if is_beneath else 1
    style: dict[str, Any]
    if item.span[0] == item.span[1]:
        factors, label = factors[:1], f"{label}, at one datum"
        style = POINTS[item.what] | dict(linestyle="none", markeredgecolor="black",
                                         markeredgewidth=0.6)
        style["markersize"] *= scale
    else:
        style = STRETCHES[item.what] | dict(
            linewidth=scale * BAND, solid_capstyle="butt", snap=False,
            path_effects=outlined(scale * BAND))
    if is_beneath:
        style["zorder"] -= 0.5
    for sign in signs(branch, measure):
        heights = [sign * each for each in item.arc.heights(factors, measure)]
        axes.plot(parameter(factors), heights, label=label, **style)
        if len(factors) > 1:  # ticks at the ends, or a short stretch could not be seen
            axes.plot(parameter([factors[0], factors[-1]]), [heights[0], heights[-1]], "k|",
                      markersize=scale * BAND + 3.5, markeredgewidth=0.7, zorder=style["zorder"])


def draw_three_solutions(item: Item, parameter: Parameter, axes: Axes) -> None:
    low, *_, high = parameter(item.arc.factors_in(item.span))
    if item.span[0] == item.span[1]:
        axes.axvline(low, color="#2a7f62", linewidth=1, linestyle=(0, (1, 1)), zorder=1.8,
                     label="proved: three solutions, at one datum")
    else:
        axes.axvspan(low, high, color=SHADE, linewidth=0.5, zorder=0.4,
                     label="proved: three solutions")


def enclosure_words(item: Item, parameter: Parameter) -> str:
    """Rounded outward, so that the figure claims no more than the report."""
    low, high = sorted(Decimal(float(end)) for end in parameter(item.span))
    ends = Context(6, ROUND_FLOOR).plus(low), Context(6, ROUND_CEILING).plus(high)
    return "$[{{{:f}}}, {{{:f}}}]$".format(*ends)  # the braces make a minus a sign


def draw_bifurcation(item: Item, is_above: bool, parameter: Parameter, measure: str,
                     axes: Axes) -> None:
    low, *_, high = item.arc.factors_in(item.span)
    middle = (low + high) / 2
    place = float(parameter(middle)), item.arc.heights([middle], measure)[0]
    name = BIFURCATIONS.get(item.what, literal(item.what))
    axes.plot(*place, "*", markersize=12, color="#ffe14d", markeredgecolor="black",
              markeredgewidth=0.7, zorder=5,
              label=f"proved: {name}, m = {item.m}, in {enclosure_words(item, parameter)}")
    # Clear of a rising branch, and of side branches that open to the right.
    axes.annotate(f"{name}\nm = {item.m}", place, (-8, 20) if is_above else (8, -22),
                  textcoords="offset points", ha="right" if is_above else "center",
                  va="bottom" if is_above else "top", multialignment="center", fontsize="small",
                  arrowprops=dict(arrowstyle="-", linewidth=0.5, shrinkA=0, shrinkB=5), zorder=5)


def is_hidden(item: Item, items: Sequence[Item]) -> bool:
    """Mere existence needs no mark under one that says more, or beside its own bifurcation."""
    def says_more(other: Item) -> bool:
        if other.m is not None:
            return other.report == item.report
        return other.what in ("stable", "unstable")

    return item.what == EXISTS and any(
        says_more(other) and other.arc == item.arc
        and other.span[0] <= item.span[0] and item.span[1] <= other.span[1] for other in items)


def draw_proved(diagram: Diagram, items: Sequence[Item], parameter: Parameter, measure: str,
                axes: Axes) -> None:
    points = sorted((item for item in items if item.m is not None), key=lambda item: item.span)
    # In the order of the legend, whatever that of the reports.
    ordered = sorted(items, key=lambda item: (item.span[0] == item.span[1], item.arc.branch))
    for what in STRETCHES:
        for item in ordered:
            if item.what == what and not is_hidden(item, items):
                draw_state(item, diagram, parameter, measure, axes)
    for item in ordered:
        if item.what == "three solutions":
            draw_three_solutions(item, parameter, axes)
    for index, item in enumerate(reversed(points)):
        draw_bifurcation(item, index % 2 == 0, parameter, measure, axes)
    draw_computed(diagram, parameter, measure, axes)
    label_axes(axes, parameter, measure)


def proved_rows(diagram: Diagram, items: Sequence[Item], parameter: Parameter,
                measure: str) -> Iterator[Row]:
    """A theorem's row has all its factors, also those beyond the diagram."""
    yield from branch_rows(diagram, parameter, measure)
    for item in items:
        start, end = item.span
        yield {"branch": None if item.what == "three solutions" else item.arc.branch,
               "kind": f"proved {item.what}", "m": item.m, "report": item.report,
               parameter.column: float(parameter(start)), "factor": start,
               f"{parameter.column}_end": float(parameter(end)), "factor_end": end}


def proved_bifurcation(diagram: Diagram, items: Sequence[Item], settings: Settings) -> Sheet:
    sheet = bifurcation(diagram, settings)
    parameter, _ = diagram_family(diagram, settings)
    return replace(sheet, panels=[
        replace(panel, draw=partial(draw_proved, diagram, items, parameter, measure),
                rows=partial(proved_rows, diagram, items, parameter, measure))
        for panel, measure in zip(sheet.panels, measures_of(diagram))])
