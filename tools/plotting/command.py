"""The command line of tools/plot."""
import argparse
import json
import math
import os
import sys
from collections.abc import Callable
from pathlib import Path

import h5py
import matplotlib
from matplotlib.figure import Figure

from . import report_figures
from .certificate import read_certificate
from .errors import InputError
from .field_figures import certificate_figures
from .scene import Scene

FIGURES = ("profile", "eigenfunction", "overview", "perturbed", "vorticity", "solutions", "decay",
           "history", "spectrum", "margins")
LARGEST_REPORT = 64 << 20
DESCRIPTION = """\
Draws every figure that each FILE allows, as FOLDER/STEM-FIGURE.png, and prints the names.

  a certificate                    profile, eigenfunction, overview, perturbed, vorticity, decay
  one with two profiles            also solutions, and profile-2
  leray-solve search --history     history
  leray-solve spectrum --json      spectrum
  leray-verify --json              margins"""
EXAMPLES = """\
examples:
  tools/plot proof.h5 descent.csv report.json -o figures
  tools/plot proof.h5 --only perturbed --sigma 200,400 --width 30 --height 6 --format pdf"""


def length(text: str) -> float:
    if not 1e-3 <= float(text) <= 1e6:
        raise argparse.ArgumentTypeError(f"{text} is not between 0.001 and 1e6")
    return float(text)


def numbers(text: str) -> list[float]:
    values = [float(word) for word in text.split(",")]
    if len(values) > 12 or not all(map(math.isfinite, values)):
        raise argparse.ArgumentTypeError("give at most 12 finite numbers")
    return values


def figure_names(text: str) -> list[str]:
    names = text.split(",")
    for name in names:
        if name not in FIGURES:
            raise argparse.ArgumentTypeError(f"{name!r} is none of {', '.join(FIGURES)}")
    return names


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("tools/plot", description=DESCRIPTION, epilog=EXAMPLES,
                                     formatter_class=argparse.RawDescriptionHelpFormatter,
                                     allow_abbrev=False)
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", type=Path)
    add("-o", "--output", metavar="FOLDER", type=Path, default=Path(), help="default: here")
    add("--only", metavar="FIGURE,...", type=figure_names, help="draw these figures alone")
    add("--format", choices=("png", "pdf", "svg"), default="png", help="default: png")
    add("--dpi", metavar="N", type=int, default=130, help="20 to 1200; default: 130")
    add("--width", metavar="R", type=length, default=32, help="show rho up to R; default: 32")
    add("--height", metavar="Z", type=length, default=12, help="show |z| up to Z; default: 12")
    add("--sigma", metavar="S,...", type=numbers, default=[],
        help="the multiples in U + sigma v; default: four, until sigma v is as large as U")
    options = parser.parse_args()
    if not 20 <= options.dpi <= 1200:
        parser.error("argument --dpi: give 20 to 1200")
    return options


def figures_of(path: Path, options: argparse.Namespace) -> dict[str, Callable[[], Figure]]:
    """Tells the kind of a file by its content."""
    if path.is_file() and h5py.is_hdf5(path):
        cells = min(3 * options.dpi, 1000)
        scene = Scene(options.width, options.height, cells)
        return certificate_figures(read_certificate(path), scene, options.sigma)
    with path.open(encoding="utf-8-sig", errors="replace") as stream:
        text = stream.read(LARGEST_REPORT)
    if text.startswith("step,"):
        return {"history": lambda: report_figures.history(text)}
    report = json.loads(text) if text.lstrip().startswith("{") else {}
    if "hypotheses" in report:
        return {"margins": lambda: report_figures.margins(report)}
    if "modes" in report or "odd" in report:
        return {"spectrum": lambda: report_figures.spectrum(report)}
    raise InputError("not a certificate, a search history, a spectrum or a verifier's report")


def save(figure: Figure, path: Path, dpi: int) -> None:
    """Replaces the file whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{os.getpid()}.{path.name}")
    try:
        figure.savefig(temporary, dpi=dpi)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def complain(subject: object, cause: object) -> None:
    print("tools/plot: " + f"{subject}: {cause}".encode("unicode_escape").decode(), file=sys.stderr)


def same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return False


def draw(path: Path, options: argparse.Namespace, written: set[Path]) -> int:
    """Draws one file's figures, and returns an exit status."""
    figures = figures_of(path, options)
    names = [name for name in figures if not options.only or name.split("-")[0] in options.only]
    if not names:
        raise InputError(f"it gives only {', '.join(figures)}")
    targets = {name: options.output / f"{path.stem}-{name}.{options.format}" for name in names}
    for target in targets.values():
        if target in written:
            raise InputError(f"{target} was just drawn from another file of the same name")
        for source in options.files:
            if same_file(target, source):
                raise InputError(f"{target} would replace the input {source}; use another -o")
    for name, target in targets.items():
        try:
            save(figures[name](), target, options.dpi)
        except OSError as error:
            complain(f"cannot write {target}", error.strerror)
            return 1
        written.add(target)
        print(target, flush=True)
    return 0


def main() -> int:
    """Exits 1 if a figure could not be written and 2 on bad input; other files are still drawn."""
    options = parse_options()
    matplotlib.rcParams.update({"font.size": 10, "axes.titlesize": 11, "axes.linewidth": 0.6})
    written: set[Path] = set()
    status = 0
    for path in options.files:
        try:
            status = max(status, draw(path, options, written))
            continue
        except InputError as error:
            complain(path, error)
        except OSError as error:
            complain(path, error.strerror or error)
        except KeyError as error:
            complain(path, f"malformed: {error} is missing or unknown")
        except (AttributeError, TypeError, ValueError, RuntimeError) as error:
            complain(path, f"malformed: {error}")
        status = 2
    return status
