"""The descent of a search, and the margins of a verifier's report."""
import math
from collections.abc import Iterator
from functools import partial

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..errors import InputError
from ..fields import Table
from ..reports import History, column
from ..verification import Hypothesis, Verification
from .marks import RED, add_grid, literal, series_style
from .sheet import Panel, Row, Sheet

MOST_NAMED = 8  # curves in a legend
ROOM_FOR_STATEMENTS = 6  # inches
# From the best to the worst, each with the style of its bar and the colour of its words.
STATUSES = {"holds": (dict(color="#9fd0bf"), "black"),
            "not checked": (dict(color="#dddddd"), "gray"),
            "fails": (dict(color=RED), RED)}


def steps_panel(title: str, steps: Table, curves: dict[str, tuple[str, Table]]) -> Panel:
    """The curves have their label and their values, under their name in the table."""
    def draw(axes: Axes) -> None:
        for index, (label, values) in enumerate(curves.values()):
            axes.plot(steps, values, label=label if index < MOST_NAMED else None, linewidth=1.1,
                      marker="." * (len(steps) == 1), **series_style(index))
        axes.axhline(0, color="black", linewidth=0.5)
        axes.set_xlabel("step")
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        add_grid(axes)

    def rows() -> Iterator[Row]:
        for name, (_, values) in curves.items():
            yield from (dict(series=name, step=int(step), value=value)
                        for step, value in zip(steps, values))

    return Panel(title, draw, rows, 0.8, x="step", own_legend=True)


def history(report: History) -> Sheet:
    """The descent, from the table of `leray-solve search --history`."""
    rows = report.content["steps"]
    if not rows:
        raise InputError("the history has no steps")
    if any(row["format"] != "1" for row in rows):
        raise InputError("the history is cut short, or is not in format 1")
    values = partial(column, rows)
    steps = values("step")
    return Sheet([
        steps_panel(r"eigenvalues $\lambda$", steps, {
            "lambda": ("lowest", values("lambda")),
            "next_lambda": ("next, or 1/4", values("next_lambda"))}),
        steps_panel("size of the far field", steps, {
            "gamma": (r"$\gamma_U$", values("gamma")),
            "6 strain": ("6 × strain", 6 * values("strain")),
            "curvature": ("curvature", values("curvature"))}),
        steps_panel("coefficients", steps, {
            f"c_{degree}": (f"$c_{{{degree}}}$", values(f"c{degree}"))
            for degree in report.degrees})], 3, narrowest=1.8)


def badness(hypothesis: Hypothesis) -> tuple[int, float]:
    margin = math.inf if math.isnan(hypothesis.margin) else hypothesis.margin
    return list(STATUSES).index(hypothesis.status), -margin


def margin_label(group: list[Hypothesis]) -> str:
    worst = max(group, key=badness)
    label = worst.status
    if not math.isnan(worst.margin):
        label = f"fails: {worst.margin:.2g}" if worst.status == "fails" else f"{worst.margin:.2g}"
    if len(group) > 1 and worst.status != "holds":
        label += f", in {sum(each.status == worst.status for each in group)} of {len(group)}"
    return label


def draw_margins(groups: list[list[Hypothesis]], axes: Axes) -> None:
    """A bar for the worst claim of each group, and a tick for every claim."""
    sizes = [abs(each.margin) for group in groups for each in group
             if 0 < abs(each.margin) < math.inf] or [1.0]
    left, right = max(min(sizes), 1e-30) / 10, 10 * min(max(sizes), 1e30)

    def place(hypothesis: Hypothesis) -> float:
        if math.isnan(hypothesis.margin):
            return left
        return min(max(abs(hypothesis.margin), left), right)

    names = []
    for row, group in enumerate(groups):
        worst = max(group, key=badness)
        style, colour = STATUSES[worst.status]
        axes.barh(row, place(worst) - left, left=left, height=0.65, **style)
        ticks = [place(each) for each in group if len(group) > 1 and not math.isnan(each.margin)]
        if ticks:
            axes.plot(ticks, [row] * len(ticks), "k|", markersize=5, markeredgewidth=0.5,
                      label="each of several claims; the bar is the worst")
        axes.annotate(margin_label(group), (1, row), (3, 0), xycoords=("axes fraction", "data"),
                      textcoords="offset points", va="center", color=colour, fontsize="small")
        words = [worst.kind, worst.name]
        if axes.figure.get_figwidth() > ROOM_FOR_STATEMENTS:
            words.append(worst.statement)
        names.append(literal(": ".join(filter(None, words))))
    axes.set_yticks(range(len(groups)), names, fontsize="small")
    axes.set(xscale="log", xlim=(left, right), ylim=(len(groups) - 0.4, -0.6),
             xlabel="size of the margin")
    axes.xaxis.get_major_locator().set_params(numticks=5)
    add_grid(axes)


def margins(report: Verification) -> Sheet:
    """Each hypothesis and its distance from failing. However many claims of a kind there are, a
    hypothesis of that kind has one row."""
    hypotheses = report.hypotheses
    if not hypotheses:
        raise InputError("the report has no hypotheses")
    groups: dict[tuple[str, str], list[Hypothesis]] = {}
    for each in hypotheses:
        groups.setdefault((each.kind, each.name), []).append(each)
    panel = Panel("", partial(draw_margins, list(groups.values())),
                  lambda: [vars(each) for each in hypotheses],
                  shape=0.1, wide=True, least_height=0.15 * len(groups) + 0.2)
    return Sheet([panel], title=f"{literal(report.verdict).capitalize()}. Each margin is in the "
                                "units of its own inequality")
