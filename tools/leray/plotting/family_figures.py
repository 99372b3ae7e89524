"""The flows of one datum side by side, still and moving, in self-similar and physical variables."""
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy

from ..errors import InputError
from ..evolution import Evolution
from ..fields import Sample
from ..solutions import Solutions
from .distance import distance, distance_panel, warning
from .family import Flow, profile_flows, run_flows
from .field_figures import MOST_COMPARED
from .scene import Scale, Scene, image_sheet
from .settings import Settings
from .sheet import Bar, Drawings, Film, Panel, Sheet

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


def speeds_and_vorticities(scene: Scene, row: list[tuple[str, Sample]],
                           scale: Scale) -> list[Panel]:
    bar = Bar(VORTICITY, "both" if scale.exceeded else "neither")
    return scene.flows(row, scale) + scene.scalars(
        [(name, field.vorticity) for name, field in row], bar, scale.vorticity)


def profiles(comparison: Comparison) -> Sheet:
    row = comparison.row(Moment("", 0))
    scale = Scale.of(field for _, field in row)
    return image_sheet(speeds_and_vorticities(comparison.scene, row, scale), len(row))


def stills(comparison: Comparison, physical: bool) -> Sheet:
    """A row for each moment, and a column for each flow."""
    moments = comparison.physical_moments(3) if physical else comparison.similar_moments(3)
    fields = [(f"{moment.label}: {name}", field) for moment in moments
              for name, field in comparison.row(moment)]
    scale = comparison.physical_scale() if physical else None
    return image_sheet(comparison.scene.flows(fields, scale), len(comparison.flows),
                       comparison.caption(physical))


def animation(comparison: Comparison, physical: bool, count: int) -> Film:
    """A row for the speeds, one for the vorticities, and one wide panel for a run's distance."""
    def sheets() -> Iterator[Sheet]:
        moments = (comparison.physical_moments if physical else comparison.similar_moments)(count)
        scale = comparison.physical_scale() if physical else comparison.scale(moments)
        for moment in moments:
            panels = speeds_and_vorticities(comparison.scene, comparison.row(moment), scale)
            if not physical:
                panels.append(replace(distance_panel(comparison.runs, False, moment.tau),
                                      title="", wide=True, shape=0.2))
            yield image_sheet(panels, len(comparison.flows),
                              f"{comparison.caption(physical)}\n{moment.label}")

    return Film(sheets)


def physical_figures(comparison: Comparison, settings: Settings) -> Drawings:
    return {"physical": partial(stills, comparison, True),
            "physical-animation": partial(animation, comparison, True, settings.frames)}


def solution_figures(file: Solutions, scene: Scene, settings: Settings) -> Drawings:
    """None for one profile alone, which may be a snapshot and so not self-similar; nor for more
    than fit side by side, or for the pieces of an interval, whose far fields differ."""
    if not 2 <= len(file.profiles) <= MOST_COMPARED or file.factors[0] < file.factors[1]:
        return {}
    comparison = Comparison(scene, partial(profile_flows, scene, file))
    return {"solutions": partial(profiles, comparison), **physical_figures(comparison, settings)}


def run_figures(runs: Sequence[Evolution], scene: Scene, settings: Settings) -> Drawings:
    first, last = max(run.times[0] for run in runs), min(run.times[-1] for run in runs)
    if settings.until is not None:
        if not first <= settings.until <= last:
            raise InputError(f"until: {settings.until:g} is not between {first:g} and {last:g}")
        last = settings.until
    comparison = Comparison(scene, partial(run_flows, scene, runs), runs, first, last)
    return {"distance": partial(distance, runs),
            "solutions": partial(stills, comparison, False),
            "animation": partial(animation, comparison, False, settings.frames),
            **physical_figures(comparison, settings)}
