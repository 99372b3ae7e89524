"""Opens the files that leray-solve writes, and evaluates their fields: see docs/pictures.md.

Everything here is floating point and proves nothing."""
import os
from pathlib import Path

from .branches import Bifurcation, Branch, Diagram, Eigenvalue, Step
from .certificate import Claim
from .errors import InputError
from .evolution import Evolution
from .files import Report, read_file
from .points import VectorField
from .poisson import Poisson
from .solutions import Mode, Solutions

__all__ = ["Bifurcation", "Branch", "Claim", "Diagram", "Eigenvalue", "Evolution", "InputError",
           "Mode", "Poisson", "Report", "Solutions", "Step", "VectorField", "open"]


def open(path: str | os.PathLike[str]) -> Solutions | Poisson | Evolution | Diagram | Report:
    """Reads a file, or a command's folder. An InputError names it and says why it is of no use.

    Solutions   a certificate, a saved profile, a snapshot or a point of a branch
    Poisson     a certificate of the Poisson model
    Evolution   the output of evolve
    Diagram     the output of continue
    Report      a spectrum, a search history, a batch's summary or a verifier's report"""
    return read_file(Path(path))
