"""Reads the folder that `leray-solve continue` writes."""
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .errors import InputError
from .solutions import Solutions, read_solutions


@dataclass
class Eigenvalue:
    m: int
    parity: str
    value: complex


@dataclass
class Station:
    """A profile on a branch. The norms are those of L2, without the far field's term."""

    factor: float
    norm: float
    odd_norm: float
    file: Path

    def open(self) -> Solutions:
        return read_solutions(self.file)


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


@dataclass
class Branch:
    origin: Bifurcation | None
    stalled: bool
    steps: list[Step]


@dataclass
class Diagram:
    wavenumbers: list[int]
    branches: list[Branch]
    points: list[Bifurcation]
    command: str


def parse_eigenvalue(mode: dict[str, Any]) -> Eigenvalue:
    return Eigenvalue(int(mode["m"]), mode["parity"], complex(mode["real"], mode["imaginary"]))


def parse_diagram(index: dict[str, Any], folder: Path) -> Diagram:
    def station(entry: dict[str, Any]) -> tuple[float, float, float, Path]:
        return (float(entry["factor"]), float(entry["norm"]), float(entry["odd_norm"]),
                folder / entry["file"])

    def step(entry: dict[str, Any]) -> Step:
        return Step(*station(entry), entry["growing"], list(map(parse_eigenvalue, entry["modes"])))

    points = [Bifurcation(*station(entry), entry["kind"], parse_eigenvalue(entry),
                          entry.get("located", True), entry["branch"])
              for entry in index["points"]]
    branches = [Branch(None if entry["origin"] is None else points[entry["origin"]],
                       entry["end"] == "stalled", list(map(step, entry["steps"])))
                for entry in index["branches"]]
    if not branches or not branches[0].steps:
        raise InputError("the branch has no steps")
    return Diagram(list(index["wavenumbers"]), branches, points, str(index.get("command", "")))
