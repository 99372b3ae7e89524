"""What the command and the figures pass to each other."""
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from matplotlib.figure import Figure


@dataclass
class Settings:
    sigmas: Sequence[float] = ()
    slice: float | None = None
    until: float | None = None
    frames: int = 41


# A figure, or an animation: one figure that is redrawn for each frame.
Drawing: TypeAlias = Figure | Iterable[Figure]
# What a file allows, by name, yet to be drawn.
Drawings = dict[str, Callable[[], Drawing]]
