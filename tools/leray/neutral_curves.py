"""Reads the folder that `leray-solve neutral` writes."""
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy

from .drawable import Drawable
from .far_field import FarField, from_rows
from .fields import Table
from .solutions import Solutions, read_solutions
from .spectra import optional_number


@dataclass
class NeutralPoint:
    """A profile with an eigenvalue on the imaginary axis."""

    weight: float
    factor: float
    imaginary: float
    error: float  # an estimate, in the factor
    growing: int | None  # other modes of this wavenumber; None if that is unresolved
    file: Path
    far_field: FarField = field(repr=False)

    def open(self) -> Solutions:
        return read_solutions(self.file)


@dataclass
class NeutralCurve:
    """The points are in order along the curve, so their weights need not rise."""

    m: int
    parity: str
    end: str | None  # "reached", "joined" or "stalled"; None if its run was interrupted
    points: list[NeutralPoint] = field(repr=False)

    @property
    def weight(self) -> Table:
        return numpy.array([point.weight for point in self.points])

    @property
    def factor(self) -> Table:
        return numpy.array([point.factor for point in self.points])

    @property
    def imaginary(self) -> Table:
        return numpy.array([point.imaginary for point in self.points])

    @property
    def error(self) -> Table:
        return numpy.array([point.error for point in self.points])


@dataclass
class Change:
    """Where the first instability changes its kind, with the wavenumbers on either side."""

    weight: float
    factor: float
    error: float  # an estimate, in the weight
    before: int
    after: int


@dataclass
class StabilityMap(Drawable):
    """The curves on which factor * far_field + weight * direction has Re lambda = 0."""

    far_field: FarField
    direction: FarField
    weights: tuple[float, float]  # the range that was asked for
    wavenumbers: list[int]
    curves: list[NeutralCurve]
    changes: list[Change]
    command: str

    @property
    def curve(self) -> NeutralCurve:
        """The first, which for one wavenumber is usually the only one."""
        return self.curves[0]


def parse_map(index: dict[str, Any], folder: Path) -> StabilityMap:
    far_field, direction = from_rows(index["far_field"]), from_rows(index["direction"])

    def point(entry: dict[str, Any]) -> NeutralPoint:
        weight, factor = float(entry["weight"]), float(entry["factor"])
        return NeutralPoint(weight, factor, float(entry["imaginary"]),
                            optional_number(entry["error"]), entry["growing"],
                            folder / entry["file"], factor * far_field + weight * direction)

    curves = [NeutralCurve(int(entry["m"]), entry["parity"], entry["end"],
                           list(map(point, entry["points"]))) for entry in index["curves"]]
    changes = [Change(float(entry["weight"]), float(entry["factor"]),
                      optional_number(entry["error"]), int(entry["before"]["m"]),
                      int(entry["after"]["m"])) for entry in index["changes"]]
    return StabilityMap(far_field, direction, (float(index["from"]), float(index["to"])),
                        list(index["wavenumbers"]), curves, changes, str(index.get("command", "")))
