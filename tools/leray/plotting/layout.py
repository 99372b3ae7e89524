"""What all figures have in common: letters, colour bars and the marks of eigenvalues."""
from collections.abc import Iterable, Sequence
from string import ascii_lowercase
from typing import Any

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..fields import Table

CONTINUUM = 0.25
RED, GREEN = "#c0392b", "#2a7f62"
PARITY_MARKERS = {"odd": "o", "even": "x", "none": "s"}


def add_letters(panels: Iterable[Axes]) -> None:
    panels = list(panels)
    for index, axes in enumerate(panels if len(panels) > 1 else []):
        letter = ascii_lowercase[index % 26] * (1 + index // 26)
        axes.set_title(f"({letter})", loc="left", fontweight="bold", fontsize="medium")


def add_colour_bar(axes: Axes, image: object, label: str, extend: str) -> None:
    axes.figure.colorbar(image, cax=axes.inset_axes((1.03, 0, 0.035, 1)), ticks=MaxNLocator(6),
                         label=label, extend=extend)


def show_signed(title: str, values: Table, extent: Sequence[float], top: float, bar: str | None,
                axes: Axes, exceeded: bool = False) -> None:
    """An image in colours from -top to top, with a colour bar unless its label is None."""
    axes.set_title(title)
    if not values.any():
        axes.text(0.5, 0.5, "zero", ha="center", color="gray", transform=axes.transAxes)
    if top > 0:
        image = axes.imshow(values, "RdBu_r", vmin=-top, vmax=top, extent=extent, origin="lower",
                            interpolation="bilinear")
        if bar is not None:
            add_colour_bar(axes, image, bar, "both" if exceeded else "neither")


def class_style(m: int, parity: str) -> dict[str, Any]:
    """A colour for the wavenumber and a marker for the parity."""
    return dict(color=f"C{m}" if m < 10 else colormaps["tab20b"]((m - 10) * 9 % 20),
                marker=PARITY_MARKERS[parity], markerfacecolor="none")


def class_label(m: int, parity: str) -> str:
    return f"m = {'±' if m else ''}{m}, {parity.replace('none', 'no parity')}"


def add_legend(axes: Axes, sources: Iterable[Axes]) -> None:
    """Beside the axes, with each label of the sources once."""
    entries = {label: handle for source in sources
               for handle, label in zip(*source.get_legend_handles_labels())}
    labels = sorted(entries, key=lambda label: label[0].lower())
    if labels:
        axes.legend([entries[label] for label in labels], labels, loc="upper left", frameon=False,
                    bbox_to_anchor=(1, 1), fontsize="small", ncols=1 + len(labels) // 20)


def signed_number(value: complex, form: str = "g") -> str:
    return format(value, form).replace("j", "i").replace("-", "\N{MINUS SIGN}")
