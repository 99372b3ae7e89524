"""The command line and the report of tools/bench."""
import argparse
import json
import os
import platform
import re
import sys
import tempfile
from dataclasses import asdict
from functools import partial
from pathlib import Path

from . import release, scaling, stages, theorems
from .measure import Failure
from .stages import ROOT, Figure, Setting, Stage

EPILOG = f"""\
stages:                 {' '.join(stages.STAGES)}
stages only if named:   {' '.join(theorems.STAGES)}
stages with --scaling:  {' '.join(scaling.STAGES)}

The stage certificate reports the refinement and the witness apart. Build first, with
tools/test --list, and measure on an idle machine. The exit status is 1 if a target is
missed or a stage fails.

With --against, each figure is this build's over the release's, and a time may be at most
{release.SLOWDOWN} times the release's. A revision is built in the build folder's releases/.

examples:
  tools/bench
  tools/bench product verify
  tools/bench all-modes three-solutions
  tools/bench --against b23677c
  tools/bench --scaling verify --certificate results/one-term.h5
"""


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tools/bench", description="Measures wall time and peak memory against the targets.",
        epilog=EPILOG, formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False)
    parser.add_argument("stages", nargs="*", metavar="STAGE", help="what to measure")
    parser.add_argument("--scaling", action="store_true",
                        help="compare the usual size with ten or more times the unknowns")
    parser.add_argument("--against", metavar="RELEASE",
                        help="compare with a git revision, or with its build folder")
    parser.add_argument("--runs", metavar="N", type=int, default=2,
                        help="with --against, run both builds up to N times while a stage is too "
                        "slow, and compare their best (default: 2)")
    parser.add_argument("--far-field", metavar="FAR", default=str(ROOT / "results/search.csv"),
                        help="the solver's input (default: results/search.csv)")
    parser.add_argument("--certificate", metavar="FILE.h5", type=Path,
                        default=ROOT / "results/search.h5",
                        help="the verifier's input (default: results/search.h5)")
    parser.add_argument("--threads", metavar="N", type=int, default=2,
                        help="threads, where the stage does not fix them (default: 2)")
    parser.add_argument("--json", action="store_true", help="print JSON")
    return parser


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9
    return (f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
            f"{memory:.0f} GB, load {os.getloadavg()[0]:.1f} at the start")


def format_figure(figure: Figure) -> str:
    target = ""
    if figure.met() is not None:
        bound = (f"at most {figure.at_most:.3g}" if figure.at_most is not None
                 else f"at least {figure.at_least:.3g}")
        target = f"{bound:<14}{'met' if figure.met() else 'MISSED'}"
    digits = 1 if figure.value >= 100 else 2 if figure.value >= 1 else 3
    return f"{figure.name:<72}{figure.value:9.{digits}f} {figure.unit:<4}{target}".rstrip()


def choose_stages(parser: argparse.ArgumentParser, options: argparse.Namespace,
                  build: Path) -> dict[str, Stage]:
    available = scaling.STAGES if options.scaling else stages.STAGES | theorems.STAGES
    for name in options.stages:
        if name not in available:
            parser.error(f"unknown stage {name!r}; choose from {', '.join(available)}")
    usual = (scaling.STAGES if options.scaling
             else stages.STAGES if options.against is None else release.DEFAULT_STAGES)
    chosen = {name: available[name] for name in options.stages or usual}
    if options.against is None:
        return chosen
    try:
        folders = release.locate(options.against, build / "releases")
    except Failure as failure:
        parser.error(f"--against: {failure}")
    return {name: partial(release.side_by_side, stage, folders, options.runs)
            for name, stage in chosen.items()}


def main() -> int:
    parser = make_parser()
    options = parser.parse_args()
    if options.threads < 1 or options.runs < 1:
        parser.error("--threads and --runs must be positive")
    build = Path(os.environ.get("LERAY_BUILD", ROOT / "build"))
    chosen = choose_stages(parser, options, build)

    machine = describe_machine()
    figures: list[Figure] = []
    failures = {}
    for name, stage in chosen.items():
        with tempfile.TemporaryDirectory(prefix="leray-bench-") as work:
            setting = Setting(ROOT, build, Path(work), options.far_field, options.certificate,
                              options.threads)
            try:
                for figure in stage(setting):
                    figures.append(figure)
                    print("==", format_figure(figure), file=sys.stderr, flush=True)
            except Failure as failure:
                failures[name] = str(failure)

    if options.json:
        rows = [{**asdict(figure), "met": figure.met()} for figure in figures]
        print(json.dumps({"format": 1, "machine": machine, "figures": rows, "failures": failures},
                         indent=2))
    else:
        print(machine, *map(format_figure, figures), sep="\n")
        for name, reason in failures.items():
            print(f"{name}: FAILED: {reason}")
    return 1 if failures or any(figure.met() is False for figure in figures) else 0
