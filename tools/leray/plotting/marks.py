"""What the figures have in common. Whatever a colour tells apart, a shape or a dash does too."""
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..fields import Table
from .sheet import Bar, Row

CONTINUUM = 0.25
RED, GREEN, INK = "#c0392b", "#2a7f62", "#222222"
UNSTABLE_SHADE, CONTINUUM_SHADE = "#f9e3e0", "#f2f2f2"
# Okabe and Ito's, which readers with any common colour blindness can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
MARKERS = "os^Dv<>pP*h"
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
FILLS = {"odd": "full", "even": "none", "none": "left"}
TABLE_SIDE = 100  # at most about so many points of an image, in each direction, go into a table


def series_style(index: int) -> dict[str, Any]:
    return dict(color=COLOURS[index % len(COLOURS)], linestyle=DASHES[index % len(DASHES)])


def class_style(m: int, parity: str) -> dict[str, Any]:
    """A colour and a marker for the wavenumber, and its filling for the parity."""
    return dict(color=COLOURS[m % len(COLOURS)], marker=MARKERS[m % len(MARKERS)],
                fillstyle=FILLS[parity], markersize=4.5, markeredgewidth=0.8)


def class_label(m: int, parity: str) -> str:
    return f"m = {'±' if m else ''}{m}, {parity.replace('none', 'no parity')}"


def signed_number(value: complex, form: str = "g") -> str:
    return format(value, form).replace("j", "i").replace("-", "\N{MINUS SIGN}")


def literal(text: object) -> str:
    """Text from a file, which must not be read as a formula."""
    return str(text).replace("$", r"\$")


def add_grid(axes: Axes) -> None:
    axes.grid(color="#dddddd", linewidth=0.4)
    axes.set_axisbelow(True)


def add_colour_bar(axes: Axes, image: Any, bar: Bar) -> None:
    axes.figure.colorbar(image, cax=axes.inset_axes((1.04, 0, 0.045, 1)), ticks=MaxNLocator(4),
                         label=bar.label, extend=bar.extend)


def legend_entries(sources: Iterable[Axes]) -> dict[str, Artist]:
    """Each label once, in the order of drawing."""
    entries: dict[str, Artist] = {}
    for axes in sources:
        for handle, label in zip(*axes.get_legend_handles_labels()):
            entries.setdefault(label, handle)
    return entries


def show_signed(values: Table, extent: tuple[float, float, float, float], top: float,
                axes: Axes) -> Any:
    """An image in colours from -top to top. Level lines, dashed below 0, keep the sign in grey."""
    if not numpy.nan_to_num(values).any():
        axes.text(0.5, 0.5, "zero", ha="center", color="gray", transform=axes.transAxes)
    if top == 0:
        return None
    levels = [level for level in top * numpy.array([-0.5, -0.2, -0.05, 0.05, 0.2, 0.5])
              if numpy.nanmin(values) < level < numpy.nanmax(values)]
    if levels:
        axes.contour(values, levels, extent=extent, origin="lower", colors=INK, linewidths=0.3,
                     linestyles=["dashed" if level < 0 else "solid" for level in levels])
    return axes.imshow(values, "RdBu_r", vmin=-top, vmax=top, extent=extent, origin="lower",
                       interpolation="bilinear")


def image_rows(across: tuple[str, Table], up: tuple[str, Table],
               images: Mapping[str, Table]) -> Iterator[Row]:
    """Images as a table, thinned out. The first two give the name and the points of each axis."""
    (x_name, x), (y_name, y) = across, up
    for row in range(0, len(y), max(len(y) // TABLE_SIDE, 1)):
        for column in range(0, len(x), max(len(x) // TABLE_SIDE, 1)):
            yield {x_name: x[column], y_name: y[row],
                   **{name: image[row, column] for name, image in images.items()}}
