"""The command line of tools/plot, which is installed as leray-plot."""
import argparse
import math
import re
import shlex
import sys
from functools import partial
from pathlib import Path

from ..errors import InputError, reading
from ..evolution import Evolution
from ..files import read_file
from .catalogue import ANIMATIONS, FIGURES, figures_of
from .drawing import Settings
from .images import save
from .scene import Scene
from .style import blaming_settings

DESCRIPTION = """\
Draws every figure that each FILE allows, as FOLDER/STEM-FIGURE.png, and prints the names.
Animations are GIF files. The metadata of each image hold the commands that made it.

  a certificate or a saved field   profile, eigenfunction, overview, perturbed, vorticity, decay
    with a mode of m >= 1          also slices
    with two profiles              also solutions, physical, physical-animation
  a Poisson certificate            slices
  the folder of evolve             distance, solutions, physical, animation, physical-animation
  the folder of continue           bifurcation, eigenvalues
  the folder or summary of batch   eigenvalues
  leray-solve search --history     history
  leray-solve spectrum --json      spectrum
  leray-verify --json              margins"""
EXAMPLES = """\
examples:
  %(prog)s proof.h5 descent.csv report.json -o figures
  %(prog)s proof.h5 --only perturbed --sigma 200,400 --width 30 --height 6 --format pdf
  %(prog)s plus --beside minus --only animation,distance
  %(prog)s branch branch/point-0.h5"""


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


def parse_options(program: str) -> argparse.Namespace:
    parser = argparse.ArgumentParser(program, description=DESCRIPTION, epilog=EXAMPLES,
                                     formatter_class=argparse.RawDescriptionHelpFormatter,
                                     allow_abbrev=False)
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", type=Path)
    add("-o", "--output", metavar="FOLDER", type=Path, default=Path(), help="default: here")
    add("--only", metavar="FIGURE,...", type=figure_names, help="draw these figures alone")
    add("--format", choices=("png", "pdf", "svg"), default="png", help="default: png")
    add("--dpi", metavar="N", type=int, help="20 to 1200; default: 130, and 80 for animations")
    add("--width", metavar="R", type=length, default=32, help="show rho up to R; default: 32")
    add("--height", metavar="Z", type=length, default=12, help="show |z| up to Z; default: 12")
    add("--sigma", metavar="S,...", type=numbers, default=[],
        help="the multiples in U + sigma v; default: four, until sigma v is as large as U")
    add("--slice", metavar="Z", type=float,
        help="the height at which a mode is cut; default: where it is large")
    add("--beside", metavar="RUN", type=Path, action="append", default=[],
        help="another folder of evolve with the same far field, to compare; may be repeated")
    add("--until", metavar="TAU", type=float, help="show a run's flows up to TAU; default: its end")
    add("--frames", metavar="N", type=int, default=Settings.frames,
        help="of an animation, 2 to 500; default: %(default)s")
    options = parser.parse_args()
    if options.dpi is not None and not 20 <= options.dpi <= 1200:
        parser.error("argument --dpi: give 20 to 1200")
    if not 2 <= options.frames <= 500:
        parser.error("argument --frames: give 2 to 500")
    if options.slice is not None and not abs(options.slice) <= options.height:
        parser.error("argument --slice: it is outside the window, so raise --height")
    options.program = program
    return options


def printable(text: str) -> str:
    return "".join(each if each.isprintable() else each.encode("unicode_escape").decode()
                   for each in text)


def complain(options: argparse.Namespace, message: object) -> None:
    print(f"{options.program}: {printable(str(message))}", file=sys.stderr)


def same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return False


def read_run(path: Path) -> Evolution:
    run = read_file(path)
    if not isinstance(run, Evolution):
        raise InputError(f"--beside {path} is not the output of evolve")
    return run


def choose_targets(path: Path, names: list[str], options: argparse.Namespace,
                   written: set[Path]) -> dict[str, Path]:
    wanted = [name for name in names
              if not options.only or re.sub(r"-\d+$", "", name) in options.only]
    if not wanted:
        raise InputError(f"it gives only {', '.join(names)}")
    stem = path.resolve().name if path.is_dir() else path.stem
    targets = {name: options.output / f"{stem}-{name}."
               f"{'gif' if name in ANIMATIONS else options.format}" for name in wanted}
    for target in targets.values():
        if target in written:
            raise InputError(f"{target} was just drawn from another file of the same name")
        for source in options.files + options.beside:
            if same_file(target, source):
                raise InputError(f"{target} would replace the input {source}; use another -o")
    return targets


def draw(path: Path, options: argparse.Namespace, written: set[Path]) -> int:
    """Draws one file's figures, and returns an exit status."""
    content = read_file(path)
    beside = [read_run(each) for each in options.beside]
    if beside and not isinstance(content, Evolution):
        raise InputError("--beside compares runs, and this is not the output of evolve")
    scene = Scene(options.width, options.height, min(3 * (options.dpi or 130), 1000))
    settings = Settings(options.sigma, options.slice, options.until, options.frames)
    figures = figures_of(content, scene, settings, beside)
    commands = [content.command, *(run.command for run in beside),
                shlex.join([options.program, *sys.argv[1:]])]
    record = "\n".join(printable(command) for command in commands if command)
    for name, target in choose_targets(path, list(figures), options, written).items():
        dpi = options.dpi or (80 if name in ANIMATIONS else 130)
        try:
            blaming_settings(lambda: save(figures[name](), target, dpi, record),
                             partial(complain, options))
        except OSError as error:
            complain(options, f"cannot write {target}: {error.strerror}")
            return 1
        written.add(target)
        print(target, flush=True)
    return 0


def main(program: str = "tools/plot") -> int:
    """Exits 1 if a figure could not be written and 2 on bad input; other files are still drawn."""
    options = parse_options(program)
    written: set[Path] = set()
    status = 0
    for path in options.files:
        try:
            with reading(path):
                status = max(status, draw(path, options, written))
        except InputError as error:
            complain(options, error)
            status = 2
    return status
