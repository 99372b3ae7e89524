"""Runs leray-solve and leray-verify, and opens and draws their results: see docs/python.md.

    far = leray.FarField({2: -40})
    leray.spectrum(0.8 * far).stability       # "stable"
    leray.prove(far, "far.h5").proved

Only leray-verify proves anything. All else here is floating point."""
import os
from pathlib import Path

from .branches import Bifurcation, Branch, Diagram, Step
from .claims import Claim
from .commands import (batch, certificate, continue_, crossing, evolve, export, import_, neutral,
                       poisson, prove, reverify, search, spectrum, table, verify)
from .errors import ComputationError, InputError, ProgramNotFound
from .evolution import Evolution
from .far_field import FarField
from .files import Content, read_file
from .neutral_curves import Change, NeutralCurve, NeutralPoint, StabilityMap
from .points import VectorField
from .poisson_model import Poisson
from .reports import Batch, History, Report
from .solutions import Mode, Solutions
from .spectra import Crossing, Eigenvalue, Spectrum
from .verification import Count, Enclosure, Hypothesis, Proof, ProvedBifurcation, Verification

__all__ = [
    "FarField", "open",
    # The commands
    "batch", "certificate", "continue_", "crossing", "evolve", "export", "import_", "neutral",
    "poisson", "prove", "reverify", "search", "spectrum", "table", "verify",
    # Their results
    "Batch", "Bifurcation", "Branch", "Change", "Claim", "Count", "Crossing", "Diagram",
    "Eigenvalue", "Enclosure", "Evolution", "History", "Hypothesis", "Mode", "NeutralCurve",
    "NeutralPoint", "Poisson", "Proof", "ProvedBifurcation", "Report", "Solutions", "Spectrum",
    "StabilityMap", "Step", "VectorField", "Verification",
    # Their failures
    "ComputationError", "InputError", "ProgramNotFound"]


def open(path: str | os.PathLike[str]) -> Content:
    """Reads a file, or a command's folder. An InputError names it and says why it is of no use.

    Solutions      a certificate, a saved profile, a snapshot or a point of a branch
    Poisson        a certificate of the Poisson model
    Evolution      the output of evolve
    Diagram        the output of continue
    StabilityMap   the output of neutral
    Report         a Spectrum, a Crossing, a search's History, a Batch or a Verification"""
    return read_file(Path(path))
