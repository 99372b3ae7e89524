"""Draws sampled fields over the half plane phi = 0."""
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, PowerNorm

from ..fields import Blocks, Sample, Table, sample
from .marks import INK, image_rows, show_signed
from .sheet import Bar, Panel, Sheet

# Without its darkest shades, in which the streamlines would be lost.
SPEED_COLOURS = ListedColormap(colormaps["YlGnBu"](numpy.linspace(0, 0.68, 256)))
NARROWEST = 1.15  # inches, of an image that can still be read


def speed(field: Sample) -> Table:
    return numpy.hypot(abs(field.rho), abs(field.z))


def peak(*values: Table) -> float:
    return max(float(abs(each).max()) for each in values)


@dataclass
class Scale:
    """The top of the colours and of the streamlines' levels, for flows that are compared."""

    speed: float
    stream: float
    vorticity: float
    exceeded: bool = False  # some values lie above the top

    @staticmethod
    def of(fields: Iterable[Sample]) -> "Scale":
        return Scale(*numpy.max([(peak(speed(field)), peak(field.stream), peak(field.vorticity))
                                 for field in fields], axis=0))


def bracket(nodes: Table, values: Table) -> tuple[Table, Table]:
    """The interval of the nodes in which each value lies, and how far along it."""
    place = numpy.interp(values, nodes, numpy.arange(len(nodes)))
    index = numpy.minimum(place.astype(int), len(nodes) - 2)
    return index, place - index


class Scene:
    """The window 0 <= rho <= width, |z| <= height, as an image with a row for each z."""

    def __init__(self, width: float, height: float, cells: int) -> None:
        self.width, self.height = width, height
        self.extent = (0, width, -height, height)
        self.rho = width * (numpy.arange(cells) + 0.5) / cells
        rows = 2 * (cells // 2)
        self.z = height * (2 * numpy.arange(rows) + 1 - rows) / rows
        # A series is cheap on a polar grid, so the image is interpolated from one.
        self.r = numpy.hypot(width, height) * numpy.linspace(1e-4, 1, cells)
        x = numpy.linspace(-1, 1, cells | 1)
        self.theta = numpy.pi / 2 * (1 + x * (0.25 + 0.75 * x**2))  # finest in the jet
        self.radial = bracket(self.r, numpy.hypot(self.rho, self.z[:, None]))
        self.polar = bracket(self.theta, numpy.arctan2(self.rho, self.z[:, None]))

    def image(self, values: Table) -> Table:
        (i, a), (j, b) = self.radial, self.polar
        return ((1 - a) * ((1 - b) * values[i, j] + b * values[i, j + 1])
                + a * ((1 - b) * values[i + 1, j] + b * values[i + 1, j + 1]))

    def sample(self, field: Blocks, time: float = 1) -> Sample:
        """The flow U(x / sqrt t) / sqrt t, which at t = 1 is the field itself."""
        root = time**0.5
        polar = sample(field, self.r / root, self.theta)
        return Sample(*map(self.image, (polar.rho / root, polar.z / root, polar.phi / root,
                                        polar.vorticity / time, polar.stream * root)))

    def signed(self, values: Table, top: float, axes: Axes) -> Any:
        image = show_signed(values, self.extent, top, axes)
        self.frame(axes)
        return image

    def flow(self, field: Sample, scale: Scale, axes: Axes) -> Any:
        """The flow in the plane over its speed: streamlines, or arrows if it has none."""
        if not speed(field).any():
            return self.signed(speed(field), 0, axes)
        image = axes.imshow(speed(field), SPEED_COLOURS, PowerNorm(0.7, 0, scale.speed),
                            extent=self.extent, origin="lower", interpolation="bilinear")
        if numpy.isnan(field.stream).any():
            self.add_vectors(field, scale.speed, axes)
        else:
            self.add_streamlines(field, scale.stream, axes)
        self.frame(axes)
        return image

    def panel(self, title: str, draw: Any, bar: Bar, images: dict[str, Table]) -> Panel:
        return Panel(title, draw, partial(image_rows, ("rho", self.rho), ("z", self.z), images),
                     min(max(2 * self.height / self.width, 0.15), 3), "rho", "z", bar)

    def flows(self, fields: Sequence[tuple[str, Sample]],
              scale: Scale | None = None) -> list[Panel]:
        """Panels on one scale."""
        scale = scale or Scale.of(field for _, field in fields)
        bar = Bar("speed", "max" if scale.exceeded else "neither")
        return [self.panel(title, partial(self.flow, field, scale), bar,
                           dict(u_rho=field.rho, u_z=field.z, stream=field.stream))
                for title, field in fields]

    def scalars(self, fields: Sequence[tuple[str, Table]], bar: Bar | None = None,
                top: float | None = None) -> list[Panel]:
        """The same for quantities with a sign."""
        if top is None:
            top = peak(*(values for _, values in fields))
        bar = bar or Bar()
        return [self.panel(title, partial(self.signed, values, top), bar, dict(value=values))
                for title, values in fields]

    def add_streamlines(self, field: Sample, top: float, axes: Axes) -> None:
        steps = (numpy.arange(12) + 0.5) / 12
        levels = top * numpy.concatenate([-steps[::-1]**2, [0], steps**2])
        lines = axes.contour(self.rho, self.z, field.stream, levels, colors=INK, linewidths=0.4,
                             linestyles="solid")
        for level in lines.allsegs[::2]:
            for line in level:
                self.add_arrow(line, field, axes)

    def nearest(self, rho: Table, z: Table) -> tuple[Table, Table]:
        return (abs(self.z - z[..., None]).argmin(axis=-1),
                abs(self.rho - rho[..., None]).argmin(axis=-1))

    def add_vectors(self, field: Sample, top: float, axes: Axes) -> None:
        """The direction of the flow, wherever it is not negligible."""
        step = max(self.width, 2 * self.height) / 18
        rows = self.height // step
        rho, z = (each.ravel() for each in numpy.meshgrid(
            numpy.arange(step / 2, self.width, step), step * numpy.arange(-rows, rows + 1)))
        nodes = self.nearest(rho, z)
        size = numpy.ma.masked_less(speed(field)[nodes], top / 100)
        axes.quiver(rho, z, field.rho[nodes] / size, field.z[nodes] / size, color=INK,
                    angles="xy", scale_units="xy", scale=1.4 / step, pivot="middle", width=0.004)

    def add_arrow(self, line: Table, field: Sample, axes: Axes) -> None:
        """Marks the direction of the flow, halfway along a streamline."""
        length = numpy.cumsum(numpy.hypot(*numpy.diff(line, axis=0).T))
        if len(length) == 0 or length[-1] < self.width / 10:
            return
        point = line[numpy.searchsorted(length, length[-1] / 2)]
        node = self.nearest(point[0], point[1])
        angle = numpy.arctan2(field.z[node], field.rho[node])
        step = self.width / 200 * numpy.array([numpy.cos(angle), numpy.sin(angle)])
        arrow = axes.annotate("", point + step, point, arrowprops=dict(
            arrowstyle="-|>", color=INK, linewidth=0, mutation_scale=6, shrinkA=0, shrinkB=0))
        arrow.set_in_layout(False)

    def frame(self, axes: Axes) -> None:
        axes.set(xlim=(0, self.width), ylim=(-self.height, self.height), aspect="equal",
                 xlabel=r"$\rho$", ylabel="$z$")
        axes.locator_params(nbins=5, steps=[1, 2, 5, 10])


def image_sheet(panels: Sequence[Panel], columns: int, title: str = "") -> Sheet:
    return Sheet(panels, columns, title, NARROWEST)
