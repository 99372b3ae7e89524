"""Plane cuts through fields that no half plane shows: modes with m >= 1, and the Poisson model."""
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy
from matplotlib.axes import Axes

from ..fields import Sample, Table
from ..poisson_model import Poisson
from .marks import add_grid, image_rows, series_style, show_signed, signed_number
from .scene import Scene, image_sheet, peak
from .sheet import Bar, Panel, Row, Sheet


def diameter(scene: Scene) -> Table:
    return numpy.concatenate([-scene.rho[::-1], scene.rho])


def liveliest_height(scene: Scene, parts: list[Table]) -> float:
    """Where the components are large together. On the equator, parity makes some vanish."""
    size = sum(((abs(part)**2 @ scene.rho)**0.25 for part in parts), numpy.zeros(len(scene.z)))
    upper = numpy.flatnonzero(size >= (1 - 1e-9) * size.max())[-1]
    return float(f"{scene.z[upper]:.2g}")


def horizontal(scene: Scene, amplitude: Table, m: int, height: float) -> Table:
    """Re(amplitude exp(i m phi)) on the disc z = height, as an image."""
    line = numpy.array([numpy.interp(height, scene.z, column) for column in amplitude.T])
    x = diameter(scene)
    place = x + 1j * x[:, None]
    return (numpy.interp(abs(place), scene.rho, line, right=numpy.nan)
            * numpy.exp(1j * m * numpy.angle(place))).real


def cut(title: str, scene: Scene, values: Table, up: str, top: float, bar: Bar,
        other_cut: float) -> Panel:
    """A plane with x across it, and y or z up it. A line marks where the other plane meets it."""
    half, points = (scene.width, diameter(scene)) if up == "y" else (scene.height, scene.z)

    def draw(axes: Axes) -> Any:
        image = show_signed(values, (-scene.width, scene.width, -half, half), top, axes)
        axes.set(xlabel="$x$", ylabel=f"${up}$")
        axes.axhline(other_cut, color="gray", linewidth=0.6, linestyle=":")
        return image

    rows = partial(image_rows, ("x", diameter(scene)), (up, points), dict(value=values))
    return Panel(title, draw, rows, min(max(half / scene.width, 0.15), 3), "x", up, bar)


def slices(scene: Scene, symbol: str, mode: Sample, m: int, eigenvalue: complex,
           height: float | None) -> Sheet:
    """The cylindrical components of the real part, across the axis and along it."""
    parts = {f"Re ${{{symbol}}}_{name}$": part
             for name, part in ((r"\rho", mode.rho), (r"\varphi", mode.phi), ("z", mode.z))}
    if height is None:
        height = liveliest_height(scene, list(parts.values()))
    top, bar = peak(*parts.values()), Bar()
    across = [cut(f"{name}, $z = {height:g}$", scene,
                  horizontal(scene, part, m, height), "y", top, bar, 0)
              for name, part in parts.items()]
    along = [cut(f"{name}, $y = 0$", scene,
                 numpy.hstack([(-1)**m * part.real[:, ::-1], part.real]), "z", top, bar, height)
             for name, part in parts.items()]
    sheet = image_sheet(across + along, 3,
                        rf"$m$ = {m}, $\lambda$ = {signed_number(eigenvalue, '.6f')}; "
                        "a dotted line marks the other cut")
    sheet.main = 2
    return sheet


def poisson_slices(model: Poisson) -> Sheet:
    cells, x = (numpy.arange(200) + 0.5) / 200, numpy.linspace(0, 1, 201)
    plane = model.value(numpy.stack(numpy.broadcast_arrays(cells, cells[:, None], 0.5), axis=-1))
    lines = {name: model.value(numpy.stack([x, y, y], axis=-1))
             for name, y in (("y = z = 1/2", numpy.full_like(x, 0.5)), ("y = z = x", x))}

    def draw_plane(axes: Axes) -> Any:
        axes.set(xlabel="$x$", ylabel="$y$")
        return show_signed(plane, (0, 1, 0, 1), peak(plane), axes)

    def draw_lines(axes: Axes) -> None:
        for index, (name, values) in enumerate(lines.items()):
            axes.plot(x, values, label=f"${name}$", **series_style(index))
        axes.set(xlabel="$x$", xlim=(0, 1))
        add_grid(axes)

    def line_rows() -> Iterator[Row]:
        for name, values in lines.items():
            yield from (dict(series=name, x=place, value=value) for place, value in zip(x, values))

    plane_rows = partial(image_rows, ("x", cells), ("y", cells), dict(value=plane))
    return Sheet([Panel("$w$ at $z$ = 1/2", draw_plane, plane_rows, 1, bar=Bar()),
                  Panel("$w$ along two lines", draw_lines, line_rows, own_legend=True)], 2,
                 rf"$-\Delta w + w^2 = {model.source:g}\,b$")
