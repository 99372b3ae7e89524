"""What a figure shows, apart from its size and from where its panels go."""
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Any

from matplotlib.axes import Axes

from ..errors import InputError

Row = dict[str, Any]  # of the figure's table


@dataclass(eq=False)
class Bar:
    """A colour bar. Panels that hold the same one are on one scale."""

    label: str = ""
    extend: str = "neither"


@dataclass(eq=False)
class Panel:
    title: str
    draw: Callable[[Axes], Any]  # returns the image that its bar explains, if there is one
    rows: Callable[[], Iterable[Row]]
    shape: float = 0.75  # height over width
    # Neighbours with the same key have the same axis, and only the outer one labels it.
    x: Hashable = None
    y: Hashable = None
    bar: Bar | None = None
    own_legend: bool = False  # or else its entries go below the figure
    wide: bool = False  # it has a row to itself
    least_height: float = 0  # inches, for a panel with a line of text in each row
    projection: str | None = None


@dataclass
class Sheet:
    panels: Sequence[Panel]
    columns: int = 1  # where there is room
    title: str = ""
    narrowest: float = 2.1  # inches, of a panel that can still be read
    main: int = 0  # the panel to draw where there is only one pair of axes

    def choose(self, letters: str | None) -> list[Panel]:
        """The panels with these letters, in that order; or all."""
        if not letters:
            return list(self.panels)
        known = dict(zip(ascii_lowercase, self.panels))
        for each in letters:
            if each not in known:
                raise InputError(f"panels: this figure has no panel {each}, only "
                                 f"{', '.join(known)}")
        return [known[each] for each in letters]


def letter(index: int) -> str:
    return ascii_lowercase[index % 26] * (1 + index // 26)


@dataclass
class Film:
    """An animation. Its sheets differ only in their titles and in what their panels draw."""

    sheets: Callable[[], Iterator[Sheet]]


Drawing = Sheet | Film
# What a result allows, by name, yet to be computed.
Drawings = dict[str, Callable[[], Drawing]]
