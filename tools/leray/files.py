"""Tells the kind of a file by its content, and reads it."""
import csv
import json
from pathlib import Path
from typing import Any

import h5py

from .branches import Diagram, parse_diagram
from .errors import InputError, reading
from .evolution import Evolution, parse_evolution
from .neutral_curves import StabilityMap, parse_map
from .poisson_model import Poisson
from .reports import Batch, History, Report
from .solutions import Solutions, read_certificate
from .spectra import Crossing, Spectrum
from .verification import Verification

LARGEST_REPORT = 256 << 20  # room for a report of the most claims that a certificate may have
INDEXES = ("evolution.json", "branch.json", "neutral.json", "summary.json")
VERSIONS = {"leray-evolution": (1,), "leray-branch": (1, 2), "leray-neutral": (1,)}

Content = Solutions | Poisson | Evolution | Diagram | StabilityMap | Report


def find_index(folder: Path) -> Path:
    found = [name for name in INDEXES if (folder / name).exists()]
    if not found:
        raise InputError(f"the folder has none of {', '.join(INDEXES)}")
    if len(found) > 1:
        raise InputError(f"the folder has {' and '.join(found)}; name one")
    return folder / found[0]


def parse_json(report: dict[str, Any], folder: Path) -> Content:
    if report.get("format") in VERSIONS and report["version"] not in VERSIONS[report["format"]]:
        raise InputError(f"format version {report['version']} is not supported")
    if "snapshots" in report:
        return parse_evolution(report, folder)
    if "branches" in report:
        return parse_diagram(report, folder)
    if "curves" in report:
        return parse_map(report, folder)
    if "cases" in report:
        if report["format"] != 1:
            raise InputError(f"format {report['format']} of a batch's summary is not supported")
        return Batch("batch", report, folder)
    if "hypotheses" in report:
        return Verification("verification", report, folder)
    if "modes" in report and "factor" in report:
        return Crossing("spectrum", report, folder)
    if "modes" in report or "odd" in report:
        return Spectrum("spectrum", report, folder)
    raise InputError("not a certificate, a saved field, a run, a branch, a neutral curve, a "
                     "batch's summary, a search history, a spectrum or a verifier's report")


def parse_text(text: str, folder: Path) -> Content:
    if text.startswith("step,"):
        return History("history", {"steps": list(csv.DictReader(text.splitlines()))}, folder)
    if text.startswith("case,"):
        return Batch("batch", {"cases": list(csv.DictReader(text.splitlines()))}, folder)
    return parse_json(json.loads(text) if text.lstrip().startswith("{") else {}, folder)


def read_file(path: Path) -> Content:
    with reading(path):
        if path.is_dir():
            path = find_index(path)
        if path.is_file() and h5py.is_hdf5(path):
            return read_certificate(path)
        with path.open(encoding="utf-8-sig", errors="replace") as stream:
            return parse_text(stream.read(LARGEST_REPORT), path.parent)
