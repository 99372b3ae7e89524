"""The command line of tools/plot, which is installed as leray-plot."""
import argparse
import re
import shlex
import sys
from dataclasses import fields
from functools import partial
from itertools import chain, product
from pathlib import Path

import h5py

from ..branches import Diagram
from ..errors import InputError, reading
from ..evolution import Evolution
from ..files import Content, read_file
from ..spectra import Spectrum
from ..verification import Verification
from .catalogue import ANIMATIONS, FIGURES, figures_of
from .images import save
from .scene import Scene
from .settings import BadOption, Settings
from .sheet import Drawing, Sheet
from .style import blaming_settings
from .tables import write_table
from .theorems import Reports

DPI, ANIMATION_DPI = 200, 130
DESCRIPTION = """\
Draws every figure that each FILE allows, as FOLDER/STEM-FIGURE.png, and prints the names.
Animations are GIF files. The metadata of each image hold the commands that made it.

  a certificate or a saved field   profile, eigenfunction, overview, perturbed, vorticity, decay
    with a mode of m >= 1          also slices, tilt
    with two profiles              also solutions, physical, physical-animation
  a Poisson certificate            slices
  the folder of evolve             distance, solutions, physical, animation, physical-animation
  the folder of continue           bifurcation, eigenvalues
    with --proved REPORT...        the same, with the theorems marked in bifurcation
  the folder of neutral            map
  the folder or summary of batch   eigenvalues
  leray-solve search --history     history
  leray-solve spectrum --json      spectrum
    with --counts REPORT           also counts
  leray-verify --json              margins
    with proved counts             also counts"""
EXAMPLES = """\
examples:
  %(prog)s proof.h5 descent.csv report.json -o figures
  %(prog)s proof.h5 --only perturbed --sigma 200,400 --width 30 --height 6 --format pdf
  %(prog)s plus --beside minus --only animation,distance
  %(prog)s branch --only bifurcation --size column --panels b --format pdf --data
  %(prog)s branch --proved pitchfork.json unstable.json
  %(prog)s spectrum.json --counts report.json"""


def numbers(text: str) -> list[float]:
    return [float(word) for word in text.split(",")]


def unnumbered(name: str) -> str:
    return re.sub(r"-\d+$", "", name)


def figure_names(text: str) -> list[str]:
    names = text.split(",")
    for name in names:
        if unnumbered(name) not in FIGURES:
            raise argparse.ArgumentTypeError(f"{name!r} is none of {', '.join(FIGURES)}")
    return names


def add_options_of_a_page(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("for a paper").add_argument
    add("--size", help="column (3.4 inches), page (7), a width such as 86mm, or a width and a "
        "height such as 7x3; default: page, or 4.8 for one panel")
    add("--panels", metavar="LETTER,...", help="draw these panels alone, in this order")
    add("--columns", metavar="N", type=int, help="panels in a row; default: as many as fit")
    add("--font-size", metavar="POINTS", type=float, help="default: 9, and 8 in a narrow figure")
    add("--name", metavar="TEXT", help="of the datum; default: its coefficients")
    add("--title", metavar="TEXT", help="in place of all the text above the panels; may be empty")
    add("--parameter", metavar="NAME[=UNIT]", help="put NAME = UNIT * factor on the axis; default: "
        "the datum's one coefficient, the sigma of Guillod and Sverak, or else the factor")
    add("--data", action="store_true", help="also write each figure's data, as STEM-FIGURE.csv")


def add_options_of_the_content(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("what is shown").add_argument
    add("--width", metavar="R", type=float, default=Settings.width,
        help="show rho up to R; default: %(default)s")
    add("--height", metavar="Z", type=float, default=Settings.height,
        help="show |z| up to Z; default: %(default)s")
    add("--sigma", metavar="S,...", type=numbers, default=[],
        help="the multiples in U + sigma v; default: four, until sigma v is as large as U")
    add("--slice", metavar="Z", type=float,
        help="the height at which a mode is cut; default: where it is large")
    add("--beside", metavar="RUN", type=Path, action="append", default=[],
        help="another folder of evolve with the same far field, to compare; may be repeated")
    add("--counts", metavar="REPORT", type=Path, help="draw the counts that this report of "
        "leray-verify proves over a spectrum; default: the one such report among the files")
    add("--proved", metavar="REPORT", type=Path, nargs="+", action="extend", default=[],
        help="mark what these reports of leray-verify prove on a bifurcation diagram")
    add("--until", metavar="TAU", type=float, help="show a run's flows up to TAU; default: its end")
    add("--frames", metavar="N", type=int, default=Settings.frames,
        help="of an animation, 2 to 500; default: %(default)s")


def parse_options(program: str) -> argparse.Namespace:
    parser = argparse.ArgumentParser(program, description=DESCRIPTION, epilog=EXAMPLES,
                                     formatter_class=argparse.RawDescriptionHelpFormatter,
                                     allow_abbrev=False)
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", type=Path)
    add("-o", "--output", metavar="FOLDER", type=Path, default=Path(), help="default: here")
    add("--only", metavar="FIGURE,...", type=figure_names, help="draw these figures alone")
    add("--format", choices=("png", "pdf", "svg"), default="png", help="default: png")
    add("--dpi", metavar="N", type=int,
        help=f"20 to 1200; default: {DPI}, and {ANIMATION_DPI} for animations")
    add_options_of_a_page(parser)
    add_options_of_the_content(parser)
    options = parser.parse_args()
    if options.dpi is not None and not 20 <= options.dpi <= 1200:
        parser.error("argument --dpi: give 20 to 1200")
    try:
        options.settings = Settings(**{each.name: getattr(options, each.name)
                                       for each in fields(Settings)})
    except BadOption as error:
        parser.error(f"argument --{error.option.replace('_', '-')}: {error.cause}")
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


def has_counts(path: Path) -> bool:
    """A file that cannot be used has none, and is reported in its own turn."""
    try:
        content = read_file(path) if path.is_file() and not h5py.is_hdf5(path) else None
    except (InputError, OSError):
        return False
    return isinstance(content, Verification) and content.content.get("counts") is not None


def find_proof(content: Content, options: argparse.Namespace) -> Verification | None:
    """The report to draw over this content: that of --counts, or the only one among the files."""
    if not isinstance(content, Spectrum) and len(options.files) > 1:
        return None
    path = options.counts
    if path is None and isinstance(content, Spectrum):
        found = [each for each in options.files if has_counts(each)]
        path = found[0] if len(found) == 1 else None
    if path is None:
        return None
    proof = read_file(path)
    if not isinstance(proof, Verification):
        raise InputError(f"--counts {path} is no report of leray-verify")
    return proof


def find_theorems(content: Content, options: argparse.Namespace) -> Reports:
    """The reports of --proved, unless they are meant for another of the files."""
    if not isinstance(content, Diagram) and len(options.files) > 1:
        return []
    reports = []
    for path in options.proved:
        report = read_file(path)
        if not isinstance(report, Verification):
            raise InputError(f"--proved {path} is no report of leray-verify")
        reports.append((str(path), report))
    return reports


def choose_targets(path: Path, names: list[str], options: argparse.Namespace,
                   written: set[Path]) -> dict[str, list[Path]]:
    """For each figure its image, and then its table if it gets one."""
    wanted = [name for name in names
              if not options.only or {name, unnumbered(name)} & set(options.only)]
    if not wanted:
        raise InputError(f"it gives only {', '.join(names)}")
    stem = path.resolve().name if path.is_dir() else path.stem
    targets = {}
    for name in wanted:
        suffixes = ["gif"] if name in ANIMATIONS else [options.format] + ["csv"] * options.data
        targets[name] = [options.output / f"{stem}-{name}.{suffix}" for suffix in suffixes]
    sources = [each for each in [*options.files, *options.beside, *options.proved, options.counts]
               if each]
    for source, target in product(sources, chain(*targets.values())):
        if target in written:
            raise InputError(f"{target} was just drawn from another file of the same name")
        if same_file(target, source):
            raise InputError(f"{target} would replace the input {source}; use another -o")
    return targets


def write(drawing: Drawing, target: Path, record: str, options: argparse.Namespace) -> None:
    if target.suffix == ".csv":
        assert isinstance(drawing, Sheet)
        write_table(drawing, options.settings.panels, target)
        return
    dpi = options.dpi or (DPI if isinstance(drawing, Sheet) else ANIMATION_DPI)
    blaming_settings(partial(save, drawing, options.settings, target, dpi, record),
                     partial(complain, options))


def draw(path: Path, options: argparse.Namespace, written: set[Path]) -> int:
    """Draws one file's figures, and returns an exit status."""
    content = read_file(path)
    beside = [read_run(each) for each in options.beside]
    scene = Scene(options.width, options.height, min(2 * (options.dpi or DPI), 1000))
    figures = figures_of(content, scene, options.settings, beside, find_proof(content, options),
                         find_theorems(content, options))
    commands = [content.command, *(run.command for run in beside),
                shlex.join([options.program, *sys.argv[1:]])]
    record = "\n".join(printable(command) for command in commands if command)
    for name, targets in choose_targets(path, list(figures), options, written).items():
        drawing = figures[name]()
        for target in targets:
            try:
                write(drawing, target, record, options)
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
