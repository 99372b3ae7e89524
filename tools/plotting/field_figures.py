"""The figures that come from a certificate."""
from collections.abc import Callable, Sequence
from functools import cached_property, partial

import numpy
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, PowerNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .certificate import Certificate
from .fields import Field, Sample, Table, sample

Panel = Callable[[Axes], None]
# Without its darkest shades, in which the streamlines would be lost.
SPEED_COLOURS = ListedColormap(colormaps["YlGnBu"](numpy.linspace(0, 0.68, 256)))


class Scene:
    """A certificate's fields on the window 0 <= rho <= width, |z| <= height."""

    def __init__(self, certificate: Certificate, width: float, height: float, cells: int) -> None:
        self.certificate, self.width, self.height = certificate, width, height
        self.r = numpy.hypot(width, height) * numpy.linspace(1e-4, 1.001, cells)
        x = numpy.linspace(-1, 1, cells | 1)
        self.theta = numpy.pi / 2 * (1 + x * (0.25 + 0.75 * x**2))  # finest in the jet
        self.rho = numpy.outer(self.r, numpy.sin(self.theta))
        self.z = numpy.outer(self.r, numpy.cos(self.theta))
        self.visible = (self.rho <= width) & (abs(self.z) <= height)

    @cached_property
    def profile(self) -> Sample:
        return sample(self.certificate.profile, self.r, self.theta)

    @cached_property
    def eigenfunction(self) -> Sample:
        assert self.certificate.eigenfunction
        return sample(self.certificate.eigenfunction, self.r, self.theta)

    def peak(self, values: Table) -> float:
        return float(abs(values[self.visible]).max())

    def sigmas(self) -> list[float]:
        """Round multiples of v, from a small change in U to one as large as U."""
        top = self.peak(speed(self.profile)) / (self.peak(speed(self.eigenfunction)) or 1)
        unit = float(f"{top / 5:.1g}")
        return [unit * step for step in (1, 2, 3, 5)]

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
        """Streamlines in the meridional plane, over the speed in that plane."""
        axes.set_title(title)
        peak = self.peak(speed(field))
        if peak == 0:
            self.signed(title, speed(field), axes)
            return
        image = axes.pcolormesh(self.rho, self.z, speed(field), cmap=SPEED_COLOURS,
                                shading="gouraud", norm=PowerNorm(0.7, 0, peak), rasterized=True)
        add_colour_bar(axes, image)
        steps = (numpy.arange(12) + 0.5) / 12
        levels = self.peak(field.stream) * numpy.concatenate([-steps[::-1]**2, [0], steps**2])
        lines = axes.contour(self.rho[:, 1:-1], self.z[:, 1:-1], field.stream[:, 1:-1], levels,
                             colors="#222222", linewidths=0.55, linestyles="solid")
        for level in lines.allsegs[::2]:
            for line in level:
                self.add_arrow(line, field, axes)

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

    def arrange(self, columns: int, panels: Sequence[Panel]) -> Figure:
        rows = len(panels) // columns
        tall = min(max(7.2 * self.height / self.width, 1), 8)
        figure = Figure((4.9 * columns, (tall + 0.75) * rows), layout="constrained")
        for panel, axes in zip(panels, figure.subplots(rows, columns, squeeze=False).flat):
            panel(axes)
            axes.set(xlim=(0, self.width), ylim=(-self.height, self.height), aspect="equal",
                     xlabel=r"$\rho$", ylabel="$z$")
        return figure


def speed(field: Sample) -> Table:
    return numpy.hypot(field.rho, field.z)


def add_colour_bar(axes: Axes, image: object) -> None:
    axes.figure.colorbar(image, cax=axes.inset_axes((1.03, 0, 0.035, 1)), ticks=MaxNLocator(6))


def components(scene: Scene, symbol: str, field: Sample) -> Figure:
    return scene.arrange(2, [
        partial(scene.signed, rf"${symbol}_\rho$", field.rho),
        partial(scene.signed, f"${symbol}_z$", field.z),
        partial(scene.signed, rf"${symbol}_\varphi$", field.phi),
        partial(scene.flow, f"streamlines and speed of ${symbol}$", field)])


def overview(scene: Scene) -> Figure:
    eigenvalue = f"{scene.certificate.eigenvalue:.6f}".replace("-", "\N{MINUS SIGN}")
    return scene.arrange(2, [
        partial(scene.flow, "profile $U$", scene.profile),
        partial(scene.flow, rf"eigenfunction $v$, $\lambda$ = {eigenvalue}", scene.eigenfunction)])


def perturbed(scene: Scene, sigmas: Sequence[float]) -> Figure:
    return scene.arrange(1 if len(sigmas) % 2 else 2, [
        partial(scene.flow, rf"$U {sigma:+g}\,v$", scene.profile.plus(sigma, scene.eigenfunction))
        for sigma in sigmas])


def vorticity(scene: Scene, sigmas: Sequence[float]) -> Figure:
    fields = {"U": scene.profile}
    if scene.certificate.eigenfunction:
        fields["v"] = scene.eigenfunction
        fields[rf"U {sigmas[0]:+g}\,v"] = scene.profile.plus(sigmas[0], scene.eigenfunction)
    return scene.arrange(len(fields), [
        partial(scene.signed, rf"$\omega_\varphi$ of ${name}$", field.vorticity)
        for name, field in fields.items()])


def draw_decay(by_degree: Axes, by_order: Axes, symbol: str, field: Field) -> None:
    tables = (("poloidal", field.poloidal, 1 if field.odd else 2),
              ("toroidal", field.toroidal, 2 if field.odd else 1),
              ("pressure", field.pressure, 1 if field.odd else 0))
    for index, (name, table, first_degree) in enumerate(tables):
        if table.any():
            size = numpy.ma.masked_equal(abs(table), 0)
            style = dict(color=f"C{index}", linewidth=1, linestyle="--" if field.odd else "-")
            by_degree.plot(first_degree + 2 * numpy.arange(len(table)), size.max(axis=1),
                           label=f"${symbol}$, {name}", **style)
            by_order.plot(size.max(axis=0), **style)


def decay(certificate: Certificate) -> Figure:
    figure = Figure((9.8, 3.8), layout="constrained")
    by_degree, by_order = figure.subplots(1, 2, sharey=True)
    draw_decay(by_degree, by_order, "U", certificate.profile)
    if certificate.eigenfunction:
        draw_decay(by_degree, by_order, "v", certificate.eigenfunction)
    by_degree.set(xlabel="Legendre degree $l$", ylabel="largest coefficient", yscale="log")
    by_order.set(xlabel="Chebyshev degree $n$")
    if by_degree.lines:
        by_degree.legend()
    by_degree.grid(alpha=0.3)
    by_order.grid(alpha=0.3)
    return figure


def certificate_figures(scene: Scene, sigmas: Sequence[float]) -> dict[str, Callable[[], Figure]]:
    """The figures that the certificate allows, by name, yet to be drawn."""
    figures: dict[str, Callable[[], Figure]] = {
        "profile": lambda: components(scene, "U", scene.profile)}
    if scene.certificate.eigenfunction:
        sigmas = sigmas or scene.sigmas()
        figures["eigenfunction"] = lambda: components(scene, "v", scene.eigenfunction)
        figures["overview"] = lambda: overview(scene)
        figures["perturbed"] = lambda: perturbed(scene, sigmas)
    figures["vorticity"] = lambda: vorticity(scene, sigmas)
    figures["decay"] = lambda: decay(scene.certificate)
    return figures
