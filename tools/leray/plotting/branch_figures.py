"""The bifurcation diagram."""
from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import Any

from matplotlib.axes import Axes

from ..branches import Bifurcation, Branch, Diagram, Station
from .datum import REST, Parameter, family
from .marks import RED, add_grid, class_style, signed_number
from .segments import curves, state
from .settings import Settings
from .sheet import Panel, Row, Sheet

# By state. In the norm a side branch runs almost along the first one, so it is a broad, pale band
# beneath it.
FIRST_LINES: list[dict[str, Any]] = [
    dict(color="black", linewidth=1.3, zorder=3),
    dict(color="#555555", linewidth=1.3, linestyle=":", zorder=3),
    dict(color=RED, linewidth=1.1, linestyle=(0, (3.5, 2)), zorder=3)]
SIDE_LINES: list[dict[str, Any]] = [
    dict(color="#9ccbea", linewidth=4, solid_capstyle="butt", zorder=2),
    dict(color="#cccccc", linewidth=4, linestyle=(0, (0.25, 0.5)), zorder=2),
    dict(color="#f0b49a", linewidth=4, linestyle=(0, (1, 0.5)), zorder=2)]
NAMES = {"pitchfork": "pitchfork", "hopf": "Hopf point", "fold": "fold"}
MEASURES = {"norm": r"$\Vert U \Vert$, less its far field",
            "odd_norm": r"$\pm \Vert$odd part of $U \Vert$"}


def diagram_family(diagram: Diagram, settings: Settings) -> tuple[Parameter, str]:
    if diagram.direction is None:
        return family(diagram.far_field, REST, settings)
    return family(diagram.direction, diagram.far_field or REST, settings)


def point_label(point: Bifurcation, parameter: Parameter) -> str:
    name = NAMES[point.kind]
    if point.supercritical is not None:
        name = f"{'supercritical' if point.supercritical else 'subcritical'} {name}"
    if point.kind != "fold":
        name += f", m = {point.eigenvalue.m}"
    place = signed_number(parameter(point.factor), ".5g")
    return f"{name}, {'at' if point.located else 'roughly near'} {place}"


def mark(axes: Axes, point: Bifurcation, parameter: Parameter, height: float) -> None:
    """The marker of its wavenumber: filled for a pitchfork, and hollow for a Hopf point."""
    style = class_style(point.eigenvalue.m, "odd") | dict(markersize=6, markeredgecolor="black")
    if point.kind == "hopf":
        style |= dict(markerfacecolor="white", markeredgecolor=style["color"], markeredgewidth=1.4)
    if point.kind == "fold":
        style |= dict(marker="*", color="black", markersize=8)
    if not point.located:
        style |= dict(fillstyle="left")
    axes.plot(parameter(point.factor), height, linestyle="none", zorder=4,
              label=point_label(point, parameter), **style)


def signs(branch: Branch, measure: str) -> tuple[int, ...]:
    """A side branch stands for its mirror image too."""
    return (1, -1) if branch.origin and measure == "odd_norm" else (1,)


def draw_steps(axes: Axes, branch: Branch, parameter: Parameter, measure: str, sign: int) -> None:
    places = [(parameter(step.factor), sign * getattr(step, measure)) for step in branch.steps]
    if not branch.origin:
        for step, place in zip(branch.steps, places):
            axes.plot(*place, ".", markersize=3.5, color=FIRST_LINES[state(step)]["color"])
    for growing, run in groupby(zip(branch.steps, places), lambda pair: pair[0].growing):
        if growing and sign > 0:
            stretch = [place for _, place in run]
            axes.annotate(str(growing), stretch[len(stretch) // 2],
                          (8, -7) if branch.origin else (-3, 4), textcoords="offset points",
                          ha="center", color=RED, fontsize="small")
    if branch.stalled and places:
        axes.plot(*places[-1], "kx", markersize=7, label="stalled", zorder=4)


def label_axes(axes: Axes, parameter: Parameter, measure: str) -> None:
    axes.set_ylabel(MEASURES[measure])
    axes.margins(0.07)
    parameter.label(axes.xaxis)
    add_grid(axes)


def draw_branches(diagram: Diagram, parameter: Parameter, measure: str, axes: Axes) -> None:
    listed = ", ".join(map(str, diagram.wavenumbers))
    labels = [f"no mode grows with m = {listed}", "unresolved", "unstable; digits count modes"]
    for number, branch in enumerate(diagram.branches):
        styles = SIDE_LINES if branch.origin else FIRST_LINES
        prefix = "side branch: " if branch.origin else ""
        for sign in signs(branch, measure):
            for kind, curve in curves(diagram, number):
                axes.plot(parameter([each.factor for each in curve]),
                          [sign * getattr(each, measure) for each in curve],
                          label=prefix + labels[kind], **styles[kind])
            draw_steps(axes, branch, parameter, measure, sign)
    for point in diagram.points:
        for sign in signs(diagram.branches[point.branch], measure):
            mark(axes, point, parameter, sign * getattr(point, measure))
    label_axes(axes, parameter, measure)


def branch_rows(diagram: Diagram, parameter: Parameter, measure: str) -> Iterator[Row]:
    def row(number: int, kind: str, station: Station) -> Row:
        return {"branch": number, "kind": kind, parameter.column: float(parameter(station.factor)),
                "factor": station.factor, measure: getattr(station, measure)}

    for number, branch in enumerate(diagram.branches):
        for step in branch.steps:
            yield row(number, "step", step) | dict(growing=step.growing)
    for point in diagram.points:
        yield row(point.branch, point.kind, point) | dict(
            m=point.eigenvalue.m, factor_error=point.error, side=point.side)


def measures_of(diagram: Diagram) -> list[str]:
    """One for each panel."""
    if any(branch.origin and branch.odd_norm.any() for branch in diagram.branches):
        return ["norm", "odd_norm"]
    return ["norm"]


def bifurcation(diagram: Diagram, settings: Settings) -> Sheet:
    parameter, title = diagram_family(diagram, settings)
    if diagram.unlocated:
        title += f"\nChanges of stability that were not located: {len(diagram.unlocated)}"
    panels = [Panel("", partial(draw_branches, diagram, parameter, measure),
                    partial(branch_rows, diagram, parameter, measure), x="parameter")
              for measure in measures_of(diagram)]
    return Sheet(panels, 2, title.strip(), main=len(panels) - 1)
