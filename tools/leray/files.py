"""Tells the kind of a file by its content, and reads it."""
import csv
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py

from .branches import Diagram, parse_diagram
from .errors import InputError, reading
from .evolution import Evolution, parse_evolution
from .poisson import Poisson, is_poisson, read_poisson
from .solutions import Solutions, read_solutions

LARGEST_REPORT = 64 << 20
INDEXES = ("evolution.json", "branch.json", "summary.json")


@dataclass
class Report:
    """A file without fields. The rows of a table are under the key "steps" or "cases"."""

    kind: str  # "history", "spectrum", "verification" or "batch"
    content: dict[str, Any]
    folder: Path

    @property
    def command(self) -> str:
        return str(self.content.get("command", ""))


Content = Solutions | Poisson | Evolution | Diagram | Report


def find_index(folder: Path) -> Path:
    found = [name for name in INDEXES if (folder / name).exists()]
    if not found:
        raise InputError(f"the folder has none of {', '.join(INDEXES)}")
    if len(found) > 1:
        raise InputError(f"the folder has {' and '.join(found)}; name one")
    return folder / found[0]


def parse_text(text: str, folder: Path) -> Content:
    for start, kind, key in ("step,", "history", "steps"), ("case,", "batch", "cases"):
        if text.startswith(start):
            return Report(kind, {key: list(csv.DictReader(text.splitlines()))}, folder)
    report = json.loads(text) if text.lstrip().startswith("{") else {}
    if report.get("format") in ("leray-evolution", "leray-branch") and report["version"] != 1:
        raise InputError(f"format version {report['version']} is not supported")
    if "snapshots" in report:
        return parse_evolution(report, folder)
    if "branches" in report:
        return parse_diagram(report, folder)
    if "cases" in report and report["format"] != 1:
        raise InputError(f"format {report['format']} of a batch's summary is not supported")
    for key, kind in (("cases", "batch"), ("hypotheses", "verification"), ("modes", "spectrum"),
                      ("odd", "spectrum")):
        if key in report:
            return Report(kind, report, folder)
    raise InputError("not a certificate, a saved field, a run, a branch, a batch's summary, "
                     "a search history, a spectrum or a verifier's report")


def read_file(path: Path) -> Content:
    with reading(path):
        if path.is_dir():
            path = find_index(path)
        if path.is_file() and h5py.is_hdf5(path):
            return read_poisson(path) if is_poisson(path) else read_solutions(path)
        with path.open(encoding="utf-8-sig", errors="replace") as stream:
            return parse_text(stream.read(LARGEST_REPORT), path.parent)
