"""The flows of one datum side by side, still and moving, in self-similar and physical variables."""
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..errors import InputError
from ..evolution import Evolution
from ..fields import Sample
from ..solutions import Solutions
from .distance import distance, draw_distance, warning
from .drawing import Drawings, Settings
from .family import Flow, profile_flows, run_flows
from .layout import RED, add_letters, show_signed
from .scene import Scale, Scene

# At this time the window holds the datum alone.
ORIGIN = 1e-20
VORTICITY = r"vorticity $\omega_\varphi$"


@dataclass
class Moment:
    label: str
    tau: float
    time: float = 1


@dataclass
class Comparison:
    """Flows that are known for first <= tau <= last. The physical unit of time is exp(last)."""

    scene: Scene
    find_flows: Callable[[], list[Flow]]
    runs: Sequence[Evolution] = ()
    first: float = -numpy.inf
    last: float = 0

    @cached_property
    def flows(self) -> list[Flow]:
        return self.find_flows()

    def row(self, moment: Moment) -> list[tuple[str, Sample]]:
        return [(flow.name, flow.at(moment.tau, moment.time)) for flow in self.flows]

    def similar_moments(self, count: int) -> list[Moment]:
        taus = numpy.linspace(self.first, self.last, count if self.last > self.first else 1)
        return [Moment(rf"$\tau$ = {tau:.4g}", tau) for tau in taus]

    def physical_moments(self, count: int) -> list[Moment]:
        """The datum, and then times at which the flows have spread by equal steps."""
        start = numpy.exp((self.first - self.last) / 2)
        roots = sorted({max(root, start) for root in numpy.linspace(0, 1, count)[1:]})
        return [Moment("$t$ = 0", self.first, ORIGIN)] + [
            Moment(f"$t$ = {root**2:.3g}", self.last + 2 * numpy.log(root), root**2)
            for root in roots]

    def scale(self, moments: Sequence[Moment]) -> Scale:
        return Scale.of(field for moment in moments for _, field in self.row(moment))

    def physical_scale(self) -> Scale:
        """The datum is unbounded, so the colours end at 1.5 times the last moment's peaks."""
        scale = self.scale([Moment("", self.last)])
        return Scale(1.5 * scale.speed, scale.stream, 1.5 * scale.vorticity, exceeded=True)

    def caption(self, physical: bool) -> str:
        text = "Physical variables" if physical else "Self-similar variables"
        if physical and self.runs:
            text += rf", rescaled so that $t$ = 1 at $\tau$ = {self.last:g}"
        return ". ".join(filter(None, [text, warning(self.runs)]))


def profiles(comparison: Comparison) -> Figure:
    scene, row = comparison.scene, comparison.row(Moment("", 0))
    return scene.arrange(len(row), scene.flows(row, len(row)) + scene.scalars(
        [("", field.vorticity) for _, field in row], len(row), VORTICITY))


def stills(comparison: Comparison, physical: bool) -> Figure:
    """A row for each moment, and a column for each flow."""
    moments = comparison.physical_moments(3) if physical else comparison.similar_moments(3)
    scene, columns = comparison.scene, len(comparison.flows)
    fields = [("" if index else name, field) for index, moment in enumerate(moments)
              for name, field in comparison.row(moment)]
    scale = comparison.physical_scale() if physical else None
    figure = scene.arrange(columns, scene.flows(fields, columns, scale=scale),
                           comparison.caption(physical))
    for axes, moment in zip(figure.axes[::columns], moments):
        axes.set_ylabel(f"{moment.label}\n\n$z$")
    return figure


def animation_axes(comparison: Comparison, physical: bool) -> tuple[Figure, list[Axes]]:
    """A row for the speeds, one for the vorticities, and one wide panel for a run's distance."""
    scene, columns = comparison.scene, len(comparison.flows)
    wide, tall = scene.size(columns, 2)
    heights = [tall / 2 - 0.7] * 2 + [1.6] * (not physical)
    figure = Figure((wide, tall + (0.3 if physical else 2.4)), layout="constrained")
    figure.suptitle(comparison.caption(physical), x=0.01, ha="left")
    grid = figure.add_gridspec(len(heights), columns, height_ratios=heights)
    panels = [figure.add_subplot(grid[index]) for index in range(2 * columns)]
    for index, axes in enumerate(panels):
        scene.frame(axes)
        axes.tick_params(labelleft=index % columns == 0, labelbottom=index >= columns)
        axes.xaxis.label.set_visible(index >= columns)
        axes.yaxis.label.set_visible(index % columns == 0)
    if not physical:
        draw_distance(figure.add_subplot(grid[2, :]), comparison.runs, False)
    add_letters(figure.axes)
    return figure, panels


def animation(comparison: Comparison, physical: bool, count: int) -> Iterator[Figure]:
    """All frames have the same scales and the same layout."""
    scene, columns = comparison.scene, len(comparison.flows)
    moments = (comparison.physical_moments if physical else comparison.similar_moments)(count)
    scale = comparison.physical_scale() if physical else comparison.scale(moments)
    figure, panels = animation_axes(comparison, physical)
    clock = figure.text(0.84, 0.99, "", va="top", fontsize="large")
    cursor = None if physical else figure.axes[-1].axvline(comparison.first, color=RED)
    for moment in moments:
        for axes in panels:
            for artist in [*axes.images, *axes.collections, *axes.texts]:
                artist.remove()
        for column, (name, field) in enumerate(comparison.row(moment)):
            bars = moment is moments[0] and column == columns - 1
            scene.flow(name, field, scale, "speed" if bars else None, panels[column])
            show_signed("", field.vorticity, scene.extent, scale.vorticity,
                        VORTICITY if bars else None, panels[columns + column], scale.exceeded)
        clock.set_text(moment.label)
        if cursor:
            cursor.set_xdata([moment.tau] * 2)
        if moment is moments[0]:
            figure.draw_without_rendering()
            figure.set_layout_engine("none")
        yield figure


def physical_figures(comparison: Comparison, settings: Settings) -> Drawings:
    return {"physical": partial(stills, comparison, True),
            "physical-animation": partial(animation, comparison, True, settings.frames)}


def solution_figures(file: Solutions, scene: Scene, settings: Settings) -> Drawings:
    """None for one profile alone, which may be a snapshot and so not self-similar."""
    if len(file.profiles) < 2:
        return {}
    comparison = Comparison(scene, partial(profile_flows, scene, file))
    return {"solutions": partial(profiles, comparison), **physical_figures(comparison, settings)}


def run_figures(runs: Sequence[Evolution], scene: Scene, settings: Settings) -> Drawings:
    first, last = max(run.times[0] for run in runs), min(run.times[-1] for run in runs)
    if settings.until is not None:
        if not first <= settings.until <= last:
            raise InputError(f"--until {settings.until:g} is not between {first:g} and {last:g}")
        last = settings.until
    comparison = Comparison(scene, partial(run_flows, scene, runs), runs, first, last)
    return {"distance": partial(distance, runs),
            "solutions": partial(stills, comparison, False),
            "animation": partial(animation, comparison, False, settings.frames),
            **physical_figures(comparison, settings)}
