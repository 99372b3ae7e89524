"""Reads the folder that `leray-solve evolve` writes."""
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy

from .drawable import Drawable
from .errors import InputError
from .far_field import FarField
from .fields import Table
from .points import VectorField
from .solutions import Solutions, read_solutions


@dataclass
class Evolution(Drawable):
    """The flow from U + perturb Re v. Its times are tau = log t, and its norms are those of L2."""

    perturb: float
    eigenvalue: complex | None
    parity: str  # of v
    resolved: bool
    times: Table
    distance: Table  # of U(tau) from U
    odd_norm: Table  # of U(tau) - U
    profile_file: Path
    snapshot_files: list[Path]
    command: str
    growth_rate: float | None = None  # measured at the start, where the samples support one

    @property
    def far_field(self) -> FarField:
        return self.start().far_field

    def start(self) -> Solutions:
        """U, and v if there is one."""
        return read_solutions(self.profile_file)

    def snapshot(self, index: int) -> VectorField:
        """The whole flow U(tau) at times[index]."""
        return read_solutions(self.snapshot_files[index]).profiles[0]


def parse_evolution(index: dict[str, Any], folder: Path) -> Evolution:
    times, distance, odd_norm = (numpy.array(index[key], dtype=float)
                                 for key in ("times", "distance", "odd_norm"))
    files = [folder / name for name in index["snapshots"]]
    if not files:
        raise InputError("the run has no snapshots")
    if any(column.shape != (len(files),) for column in (times, distance, odd_norm)):
        raise InputError("its lists differ in length")
    if not (numpy.isfinite([times, distance, odd_norm]).all() and (numpy.diff(times) > 0).all()):
        raise InputError("its numbers must be finite, and its times must increase")
    eigenvalue = index["lambda"]
    if eigenvalue is not None and index["lambda_imaginary"]:
        eigenvalue = complex(eigenvalue, index["lambda_imaginary"])
    return Evolution(float(index["perturb"]), eigenvalue, index["parity"], bool(index["resolved"]),
                     times, distance, odd_norm, folder / index["profile"], files,
                     str(index.get("command", "")), index.get("growth_rate"))
