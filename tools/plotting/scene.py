"""Draws sampled fields over the half plane phi = 0."""
from collections.abc import Callable, Sequence

import numpy
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, PowerNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .fields import Blocks, Sample, Table, sample

Panel = Callable[[Axes], None]
# Without its darkest shades, in which the streamlines would be lost.
SPEED_COLOURS = ListedColormap(colormaps["YlGnBu"](numpy.linspace(0, 0.68, 256)))


class Scene:
    """The window 0 <= rho <= width, |z| <= height."""

    def __init__(self, width: float, height: float, cells: int) -> None:
        self.width, self.height = width, height
        self.r = numpy.hypot(width, height) * numpy.linspace(1e-4, 1.001, cells)
        x = numpy.linspace(-1, 1, cells | 1)
        self.theta = numpy.pi / 2 * (1 + x * (0.25 + 0.75 * x**2))  # finest in the jet
        self.rho = numpy.outer(self.r, numpy.sin(self.theta))
        self.z = numpy.outer(self.r, numpy.cos(self.theta))
        self.visible = (self.rho <= width) & (abs(self.z) <= height)

    def sample(self, field: Blocks) -> Sample:
        return sample(field, self.r, self.theta)

    def peak(self, values: Table) -> float:
        return float(abs(values[self.visible]).max())

    def signed(self, title: str, values: Table, axes: Axes) -> None:
        axes.set_title(title)
        peak = self.peak(values)
        if peak == 0:
            axes.text(0.5, 0.5, "zero", ha="center", color="gray", transform=axes.transAxes)
            return
        image = axes.pcolormesh(self.rho, self.z, values, cmap="RdBu_r", vmin=-peak, vmax=peak,
                                shading="gouraud", rasterized=True)
        add_colour_bar(axes, image)

    def flow(self, title: str, field: Sample, axes: Axes) -> None:
        """The flow in the plane over its speed: streamlines, or arrows if it has none."""
        axes.set_title(title)
        peak = self.peak(speed(field))
        if peak == 0:
            self.signed(title, speed(field), axes)
            return
        image = axes.pcolormesh(self.rho, self.z, speed(field), cmap=SPEED_COLOURS,
                                shading="gouraud", norm=PowerNorm(0.7, 0, peak), rasterized=True)
        add_colour_bar(axes, image)
        if numpy.isnan(field.stream).any():
            self.add_vectors(field, peak, axes)
            return
        steps = (numpy.arange(12) + 0.5) / 12
        levels = self.peak(field.stream) * numpy.concatenate([-steps[::-1]**2, [0], steps**2])
        lines = axes.contour(self.rho[:, 1:-1], self.z[:, 1:-1], field.stream[:, 1:-1], levels,
                             colors="#222222", linewidths=0.55, linestyles="solid")
        for level in lines.allsegs[::2]:
            for line in level:
                self.add_arrow(line, field, axes)

    def add_vectors(self, field: Sample, peak: float, axes: Axes) -> None:
        """The direction of the flow, wherever it is not negligible."""
        step = max(self.width, 2 * self.height) / 24
        rows = self.height // step
        rho, z = (each.ravel() for each in numpy.meshgrid(
            numpy.arange(step / 2, self.width, step), step * numpy.arange(-rows, rows + 1)))
        nodes = (abs(self.r - numpy.hypot(rho, z)[:, None]).argmin(axis=1),
                 abs(self.theta - numpy.arctan2(rho, z)[:, None]).argmin(axis=1))
        size = numpy.ma.masked_less(speed(field)[nodes], peak / 100)
        axes.quiver(rho, z, field.rho[nodes] / size, field.z[nodes] / size, color="#222222",
                    angles="xy", scale_units="xy", scale=1.4 / step, pivot="middle", width=0.003)

    def add_arrow(self, line: Table, field: Sample, axes: Axes) -> None:
        """Marks the direction of the flow, halfway along the visible part of a streamline."""
        line = line[(line[:, 0] < self.width) & (abs(line[:, 1]) < self.height)]
        length = numpy.cumsum(numpy.hypot(*numpy.diff(line, axis=0).T))
        if len(length) == 0 or length[-1] < self.width / 10:
            return
        point = line[numpy.searchsorted(length, length[-1] / 2)]
        node = (abs(self.r - numpy.hypot(*point)).argmin(),
                abs(self.theta - numpy.arctan2(*point)).argmin())
        angle = numpy.arctan2(field.z[node], field.rho[node])
        step = self.width / 200 * numpy.array([numpy.cos(angle), numpy.sin(angle)])
        axes.annotate("", point + step, point, arrowprops=dict(
            arrowstyle="-|>", color="#222222", linewidth=0, mutation_scale=9, shrinkA=0, shrinkB=0))

    def arrange(self, columns: int, panels: Sequence[Panel], title: str = "") -> Figure:
        rows = len(panels) // columns
        tall = min(max(7.2 * self.height / self.width, 1), 8)
        figure = Figure((4.9 * columns, (tall + 0.75) * rows), layout="constrained")
        if title:
            figure.suptitle(title)
        for panel, axes in zip(panels, figure.subplots(rows, columns, squeeze=False).flat):
            panel(axes)
            axes.set(xlim=(0, self.width), ylim=(-self.height, self.height), aspect="equal",
                     xlabel=r"$\rho$", ylabel="$z$")
        return figure


def speed(field: Sample) -> Table:
    return numpy.hypot(abs(field.rho), abs(field.z))


def add_colour_bar(axes: Axes, image: object) -> None:
    axes.figure.colorbar(image, cax=axes.inset_axes((1.03, 0, 0.035, 1)), ticks=MaxNLocator(6))
