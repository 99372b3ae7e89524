"""The bifurcation diagram, and eigenvalues against the amplitude from a branch or a batch."""
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..branches import Bifurcation, Branch, Diagram, Eigenvalue, Station, Step
from ..errors import InputError
from ..files import Report, read_file
from .layout import CONTINUUM, RED, add_legend, add_letters, class_label, class_style
from .report_figures import mode_groups

# In this order, the later of two states is the one that claims less stability.
QUIET, UNRESOLVED, GROWING = range(3)
LINES: list[dict[str, Any]] = [dict(color="black", linewidth=2),
                               dict(color="gray", linewidth=1.6, linestyle=":"),
                               dict(color=RED, linewidth=1.3, linestyle="--")]
POINTS = {"pitchfork": ("pitchfork", "o"), "hopf": ("Hopf point", "D"), "fold": ("fold", "^")}
AMPLITUDE = "amplitude (factor of the far field)"
# The eigenvalues at each amplitude.
Track = Sequence[tuple[float, Sequence[Eigenvalue]]]


def state(step: Step) -> int:
    return UNRESOLVED if step.growing is None else GROWING if step.growing else QUIET


def points_after(diagram: Diagram, number: int) -> dict[int, list[Bifurcation]]:
    """The points of a branch in order, by the step before them.

    A fold makes the factor ambiguous, so each goes where it lengthens the curve least."""
    steps = diagram.branches[number].steps
    nodes = numpy.array([[step.factor, step.norm, step.odd_norm] for step in steps])
    span = numpy.ptp(nodes, axis=0)
    unit = numpy.array([span[0], span[1:].max(), span[1:].max()]) + 1e-300
    lengths = numpy.linalg.norm(numpy.diff(nodes, axis=0) / unit, axis=1)
    found = []
    for point in diagram.points if len(steps) > 1 else []:
        if point.branch == number:
            away = numpy.linalg.norm((nodes - [point.factor, point.norm, point.odd_norm]) / unit,
                                     axis=1)
            index = int(((away[:-1] + away[1:]) / (lengths + 1e-300)).argmin())
            found.append((index, away[index] - away[index + 1], point))
    places: dict[int, list[Bifurcation]] = {}
    for index, _, point in sorted(found, key=lambda entry: entry[:2]):
        places.setdefault(index, []).append(point)
    return places


def segments(diagram: Diagram, number: int) -> Iterator[tuple[int, Station, Station]]:
    """The pieces of a branch with their states. A piece is quiet only if a quiet step shows it."""
    branch = diagram.branches[number]
    if branch.origin and branch.steps:
        yield max(state(branch.steps[0]), origin_state(diagram, branch.origin)), \
            branch.origin, branch.steps[0]
    places = points_after(diagram, number) if branch.steps else {}
    for index, (before, after) in enumerate(pairwise(branch.steps)):
        points = places.get(index, [])
        if not points:
            yield max(state(before), state(after)), before, after
            continue
        yield state(before), before, points[0]
        # Between two points the modes were not counted, but some cases leave no doubt.
        sure = any(count is not None and (count >= len(points) or (count, len(points)) == (0, 2))
                   for count in (before.growing, after.growing))
        for first, second in pairwise(points):
            yield GROWING if sure else UNRESOLVED, first, second
        yield state(after), points[-1], after


def origin_state(diagram: Diagram, origin: Bifurcation) -> int:
    """A side branch inherits the modes that grow on both sides of its origin."""
    return min((kind for kind, *ends in segments(diagram, origin.branch)
                if any(end is origin for end in ends)), default=UNRESOLVED)


def mark(axes: Axes, point: Bifurcation, height: float) -> None:
    name, marker = POINTS[point.kind]
    m = point.eigenvalue.m
    label = (f"{name}{'' if point.kind == 'fold' else f', m = {m}'}, "
             f"{'at' if point.located else 'roughly near'} {point.factor:.5g}")
    axes.plot(point.factor, height, marker, color=class_style(m, "odd")["color"], label=label,
              markeredgecolor="black", markersize=7, zorder=4,
              fillstyle="full" if point.located else "left")


def draw_branches(axes: Axes, diagram: Diagram, measure: str) -> None:
    listed = ", ".join(map(str, diagram.wavenumbers))
    labels = [f"no mode grows with m = {listed}", "unresolved", "unstable; digits count modes"]
    for number, branch in enumerate(diagram.branches):
        # Pieces of one state are joined, or their dashes would start afresh at each step.
        curves: list[tuple[int, list[Station]]] = []
        for kind, start, end in segments(diagram, number):
            if not curves or curves[-1][0] != kind:
                curves.append((kind, [start]))
            curves[-1][1].append(end)
        for sign in (1, -1) if branch.origin and measure == "odd_norm" else (1,):
            for kind, curve in curves:
                axes.plot([each.factor for each in curve],
                          [sign * getattr(each, measure) for each in curve], label=labels[kind],
                          **LINES[kind])
            draw_steps(axes, branch, [sign * getattr(step, measure) for step in branch.steps])
    for point in diagram.points:
        mirrored = diagram.branches[point.branch].origin and measure == "odd_norm"
        for sign in (1, -1) if mirrored else (1,):
            mark(axes, point, sign * getattr(point, measure))


def draw_steps(axes: Axes, branch: Branch, heights: Sequence[float]) -> None:
    for index, (step, height) in enumerate(zip(branch.steps, heights)):
        axes.plot(step.factor, height, ".", color=LINES[state(step)]["color"])
        if step.growing and (index == 0 or branch.steps[index - 1].growing != step.growing):
            axes.annotate(str(step.growing), (step.factor, height),
                          (8, -4) if branch.origin else (-3, 5), textcoords="offset points",
                          ha="center", color=RED, fontsize="small")
    if branch.stalled and branch.steps:
        axes.plot(branch.steps[-1].factor, heights[-1], "kx", markersize=9, label="stalled")


def bifurcation(diagram: Diagram) -> Figure:
    measures = {"norm": r"$\Vert U \Vert$, less its far field"}
    if any(branch.origin and branch.steps for branch in diagram.branches):
        measures["odd_norm"] = r"$\pm \Vert$odd part of $U \Vert$"
    figure = Figure((4.8 * len(measures) + 3, 4.2), layout="constrained")
    panels = figure.subplots(1, len(measures), squeeze=False)[0]
    for axes, (measure, label) in zip(panels, measures.items()):
        draw_branches(axes, diagram, measure)
        axes.set(xlabel=AMPLITUDE, ylabel=label)
        axes.margins(0.07)
        axes.grid(alpha=0.3)
    add_legend(panels[-1], panels)
    add_letters(panels)
    return figure


def draw_track(panels: Sequence[Axes], track: Track) -> None:
    """Joins the lowest eigenvalues of a class, then the next ones, and so on."""
    factors = [factor for factor, _ in track]
    for m, parity in sorted({(each.m, each.parity) for _, values in track for each in values}):
        ranks = [sorted((each.value for each in values if (each.m, each.parity) == (m, parity)),
                        key=lambda value: value.real) for _, values in track]
        for rank in range(max(map(len, ranks))):
            line = numpy.array([values[rank] if rank < len(values) else complex("nan+nanj")
                                for values in ranks])
            for axes, part in zip(panels, (line.real, abs(line.imag))):
                # A jump of the imaginary part is one eigenvalue passing another, so no line there.
                axes.plot(factors, part, linewidth=1 if axes is panels[0] else 0, markersize=5,
                          label=class_label(m, parity), **class_style(m, parity))


def eigenvalue_grid(tracks: Sequence[Track]) -> tuple[Figure, Any]:
    """A column for each track: the real parts, over the imaginary ones if there are any."""
    rows = 1 + any(each.value.imag for track in tracks for _, values in track for each in values)
    figure = Figure((4.8 * len(tracks) + 3, 2 + 2.2 * rows), layout="constrained")
    grid = figure.subplots(rows, len(tracks), sharex=True, sharey="row", squeeze=False,
                           height_ratios=[2, 1][:rows])
    for panels, track in zip(grid.T, tracks):
        draw_track(panels, track)
    return figure, grid


def finish(grid: Any) -> None:
    low, high = grid[0, 0].get_ylim()
    low, high = min(low, -0.03), max(high, 0.03)
    for axes in grid[0]:
        axes.axhspan(low, 0, color=RED, alpha=0.12, linewidth=0, label="unstable")
        if high > CONTINUUM:
            axes.axhspan(CONTINUUM, high, color="gray", alpha=0.12, linewidth=0,
                         label="continuous spectrum")
        axes.set_ylim(low, high)
    for axes, label in zip(grid[:, 0], (r"Re $\lambda$", r"|Im $\lambda$|")):
        axes.set_ylabel(label)
    for axes in grid[-1]:
        axes.set_xlabel(AMPLITUDE)
        axes.locator_params("x", nbins=6)
    for axes in grid.flat:
        axes.grid(alpha=0.3)
    add_legend(grid[0, -1], grid[0])
    add_letters(grid.flat)


def branch_eigenvalues(diagram: Diagram) -> Figure:
    shown = {number: branch for number, branch in enumerate(diagram.branches) if branch.steps}
    figure, grid = eigenvalue_grid([[(step.factor, step.eigenvalues) for step in branch.steps]
                                    for branch in shown.values()])
    for axes, (number, branch) in zip(grid[0], shown.items()):
        axes.set_title(f"branch from the pitchfork at {branch.origin.factor:.5g}"
                       if branch.origin else "first branch")
        for point in diagram.points:
            if point.branch == number or point is branch.origin:
                mark(axes, point, point.eigenvalue.value.real)
    finish(grid)
    return figure


def case_eigenvalues(summary: Report, case: dict[str, Any]) -> list[Eigenvalue]:
    """From the case's own spectrum, if that is still beside the summary."""
    path = summary.folder / case["case"] / "spectrum.json"
    spectrum = read_file(path) if path.is_file() and case["verdict"] != "failed" else None
    groups = mode_groups(spectrum.content) if isinstance(spectrum, Report) else {}
    return [Eigenvalue(m, parity, value) for (m, parity), values in groups.items()
            for value in values if value.imag >= 0 or value.conjugate() not in values]


def batch_eigenvalues(summary: Report) -> Figure:
    """The summary's lambda for each far field. One far field alone also gets its other modes."""
    sources: dict[str, list[dict[str, Any]]] = {}
    cases = [case for case in summary.content["cases"] if case["amplitude"] not in (None, "")]
    for case in sorted(cases, key=lambda case: float(case["amplitude"])):
        sources.setdefault(case["source"], []).append(case)
    track = [(float(case["amplitude"]), case_eigenvalues(summary, case))
             for listed in sources.values() for case in listed if len(sources) == 1]
    known = [case for case in cases if case["lambda"] not in (None, "")]
    if not known and not any(values for _, values in track):
        raise InputError("no case has both an amplitude and an eigenvalue")
    figure, grid = eigenvalue_grid([track])
    axes = grid[0, 0]
    for index, (source, listed) in enumerate(sources.items()):
        values = [numpy.nan if case["lambda"] in (None, "") else float(case["lambda"])
                  for case in listed]
        axes.plot([float(case["amplitude"]) for case in listed], values, ".-", linewidth=0.8,
                  color=f"C{index}" if len(sources) > 1 else "black",
                  label=r"$\lambda$ of " + source.replace("$", r"\$") if index < 18 else None)
    for case in known:
        if case["verdict"] == "proved":
            axes.plot(float(case["amplitude"]), float(case["lambda"]), "k*", markersize=11,
                      label="proved")
    if len(known) < len(cases):
        axes.set_title(rf"{len(cases) - len(known)} of {len(cases)} cases have no $\lambda$")
    finish(grid)
    return figure
