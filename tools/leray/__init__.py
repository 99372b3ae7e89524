"""Opens the files that leray-solve writes, and evaluates their fields: see docs/pictures.md.

Everything here is floating point and proves nothing."""
import os
from pathlib import Path

from .plotting.branches import Bifurcation, Branch, Diagram, Eigenvalue, Step
from .plotting.errors import InputError
from .plotting.evolution import Evolution
from .plotting.files import Report, read_file
from .plotting.points import VectorField
from .plotting.poisson import Poisson
from .plotting.solutions import Mode, Solutions

__all__ = ["Bifurcation", "Branch", "Diagram", "Eigenvalue", "Evolution", "InputError", "Mode",
           "Poisson", "Report", "Solutions", "Step", "VectorField", "open"]


def open(path: str | os.PathLike[str]) -> Solutions | Poisson | Evolution | Diagram | Report:
    """Reads a file, or a command's folder. An InputError names it and says why it is of no use.

    Solutions   a certificate, a saved profile, a snapshot or a point of a branch
    Poisson     a certificate of the Poisson model
    Evolution   the output of evolve
    Diagram     the output of continue
    Report      a spectrum, a search history, a batch's summary or a verifier's report"""
    return read_file(Path(path))
