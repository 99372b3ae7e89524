"""Plane cuts through fields that no half plane shows: modes with m >= 1, and the Poisson model."""
import numpy
from matplotlib.figure import Figure

from ..fields import Sample, Table
from ..poisson import Poisson
from .layout import add_letters, show_signed, signed_number
from .scene import Scene, peak


def liveliest_height(scene: Scene, parts: list[Table]) -> float:
    """Where the components are large together. On the equator, parity makes some vanish."""
    size = sum(((abs(part)**2 @ scene.rho)**0.25 for part in parts), numpy.zeros(len(scene.z)))
    upper = numpy.flatnonzero(size >= (1 - 1e-9) * size.max())[-1]
    return float(f"{scene.z[upper]:.2g}")


def horizontal(scene: Scene, amplitude: Table, m: int, height: float) -> Table:
    """Re(amplitude exp(i m phi)) on the disc z = height, as an image."""
    line = numpy.array([numpy.interp(height, scene.z, column) for column in amplitude.T])
    x = numpy.concatenate([-scene.rho[::-1], scene.rho])
    place = x + 1j * x[:, None]
    return (numpy.interp(abs(place), scene.rho, line, right=numpy.nan)
            * numpy.exp(1j * m * numpy.angle(place))).real


def slices(scene: Scene, symbol: str, mode: Sample, m: int, eigenvalue: complex,
           height: float | None) -> Figure:
    """The cylindrical components of the real part, across the axis and along it."""
    parts = {r"\rho": mode.rho, r"\varphi": mode.phi, "z": mode.z}
    if height is None:
        height = liveliest_height(scene, list(parts.values()))
    shape = min(max(scene.height / scene.width, 0.2), 2)
    figure = Figure((12.5, 3.45 * (1 + shape) + 1.75), layout="compressed")
    grid = figure.subplots(2, 3, height_ratios=[1, shape])
    top, width = peak(*parts.values()), scene.width
    for (name, part), across, along in zip(parts.items(), *grid):
        title = f"Re ${{{symbol}}}_{name}$"
        show_signed(f"{title} at $z$ = {signed_number(height)}", horizontal(scene, part, m, height),
                    (-width, width, -width, width), top, "" if name == "z" else None, across)
        across.set(xlabel="$x$", ylabel="$y$")
        across.axhline(0, color="gray", linewidth=0.5, linestyle="--")
        show_signed(f"{title} at $y$ = 0", numpy.hstack([(-1)**m * part.real[:, ::-1], part.real]),
                    (-width, width, -scene.height, scene.height), top, None, along)
        along.set(xlabel="$x$", ylabel="$z$")
        along.axhline(height, color="gray", linewidth=0.5, linestyle="--")
        across.label_outer()
        along.label_outer()
    figure.suptitle(rf"$m$ = {m}, $\lambda$ = {signed_number(eigenvalue, '.6f')}; "
                    "a dashed line marks the other cut", fontsize="medium")
    add_letters(grid.flat)
    return figure


def poisson_slices(model: Poisson) -> Figure:
    figure = Figure((9, 3.8), layout="constrained")
    plane, lines = figure.subplots(1, 2)
    x = (numpy.arange(200) + 0.5) / 200
    values = model.value(numpy.stack(numpy.broadcast_arrays(x, x[:, None], 0.5), axis=-1))
    show_signed("$w$ at $z$ = 1/2", values, (0, 1, 0, 1), peak(values), "", plane)
    plane.set(xlabel="$x$", ylabel="$y$")
    x = numpy.linspace(0, 1, 201)
    for label, y in ("$y = z$ = 1/2", numpy.full_like(x, 0.5)), ("$y = z = x$", x):
        lines.plot(x, model.value(numpy.stack([x, y, y], axis=-1)), label=label)
    lines.set(xlabel="$x$", xlim=(0, 1), title="$w$ along two lines")
    lines.legend(fontsize="small")
    lines.grid(alpha=0.3)
    figure.suptitle(rf"$-\Delta w + w^2 = {model.source:g}\,b$", fontsize="medium")
    add_letters([plane, lines])
    return figure
