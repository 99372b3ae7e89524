"""Reads the folder that `leray-solve continue` writes."""
import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy

from .drawable import Drawable
from .errors import InputError
from .far_field import FarField, from_rows
from .fields import Table
from .solutions import Solutions, read_solutions
from .spectra import Eigenvalue, optional_number, parse_eigenvalue


@dataclass
class Station:
    """A profile on a branch. The norms are those of L2, without the far field's term."""

    factor: float
    norm: float
    odd_norm: float
    file: Path

    def open(self) -> Solutions:
        return read_solutions(self.file)

    @property
    def far_field(self) -> FarField:
        return self.open().far_field


@dataclass
class Step(Station):
    growing: int | None  # modes with the diagram's wavenumbers; None if that is unresolved
    eigenvalues: list[Eigenvalue]


@dataclass
class Bifurcation(Station):
    kind: str  # "pitchfork", "hopf" or "fold"
    eigenvalue: Eigenvalue
    located: bool  # or only bracketed
    branch: int
    # The rest is unknown in a folder of release 1.0, and all but the error at a fold.
    error: float = math.nan  # an estimate, in the factor
    side: str | None = None  # "above" or "below": the factors at which the new solutions lie
    supercritical: bool | None = None
    stable: bool | None = None  # the new solutions, within their class
    cubic: float = math.nan  # they lie at the distance sqrt(-Re lambda / cubic) in L2
    rate: float = math.nan  # of Re lambda, for each unit of the factor


@dataclass
class Branch:
    """The arrays have an entry for each step."""

    origin: Bifurcation | None
    stalled: bool
    steps: list[Step]

    @property
    def factor(self) -> Table:
        return numpy.array([step.factor for step in self.steps])

    @property
    def norm(self) -> Table:
        return numpy.array([step.norm for step in self.steps])

    @property
    def odd_norm(self) -> Table:
        return numpy.array([step.odd_norm for step in self.steps])


@dataclass
class Diagram(Drawable):
    """The profiles of factor * far_field; or with a direction, of far_field + factor * it."""

    wavenumbers: list[int]
    branches: list[Branch] = field(repr=False)
    points: list[Bifurcation]
    command: str
    far_field: FarField | None = None
    direction: FarField | None = None
    # Changes of sign whose zero was not found, as in docs/format.md#branches.
    unlocated: list[dict[str, Any]] = field(default_factory=list)


def parse_diagram(index: dict[str, Any], folder: Path) -> Diagram:
    def station(entry: dict[str, Any]) -> tuple[float, float, float, Path]:
        return (float(entry["factor"]), float(entry["norm"]), float(entry["odd_norm"]),
                folder / entry["file"])

    def step(entry: dict[str, Any]) -> Step:
        return Step(*station(entry), entry["growing"], list(map(parse_eigenvalue, entry["modes"])))

    def point(entry: dict[str, Any]) -> Bifurcation:
        return Bifurcation(*station(entry), entry["kind"], parse_eigenvalue(entry),
                           entry.get("located", True), entry["branch"],
                           optional_number(entry.get("error")), entry.get("side"),
                           entry.get("supercritical"), entry.get("stable"),
                           optional_number(entry.get("cubic")), optional_number(entry.get("rate")))

    points = list(map(point, index["points"]))
    branches = [Branch(None if entry["origin"] is None else points[entry["origin"]],
                       entry["end"] == "stalled", list(map(step, entry["steps"])))
                for entry in index["branches"]]
    if not branches or not branches[0].steps:
        raise InputError("the branch has no steps")
    far_field, direction = (None if index.get(key) is None else from_rows(index[key])
                            for key in ("far_field", "direction"))
    return Diagram(list(index["wavenumbers"]), branches, points, str(index.get("command", "")),
                   far_field, direction, index.get("unlocated", []))
