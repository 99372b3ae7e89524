"""The command line and the report of tools/bench."""
import argparse
import json
import math
import os
import platform
import re
import sys
import tempfile
from dataclasses import asdict
from functools import partial
from pathlib import Path

from . import branches, release, scaling, stages, theorems
from .measure import Failure
from .stages import ROOT, Figure, Setting, Stage

EPILOG = f"""\
stages:                 {' '.join(stages.STAGES)}
stages only if named:   {' '.join(stages.PROOFS)}
                        {' '.join(list(theorems.STAGES)[:6])}
                        {' '.join(list(theorems.STAGES)[6:])}
                        {' '.join(branches.STAGES)}
stages with --scaling:  {' '.join(scaling.STAGES)}

The stage certificate reports the refinement and the witness apart. Build first, with
tools/test --list, and measure on an idle machine. The exit status is 1 if a target is
missed or a stage fails.

With --against, each figure is this build's over that of the other commit, and a time may be
at most {release.SLOWDOWN} times the other's. Both builds verify the certificates in the other's
results/. A revision is built in the build folder's releases/.

With --scaling, certificate takes each of the --flows to its certificate, and verify takes
it on to the verdict.

examples:
  tools/bench
  tools/bench product verify
  tools/bench all-modes three-solutions
  tools/bench --against HEAD~1
  tools/bench --against ../other/build search-proof
  tools/bench --scaling verify --flows=-40,-60
"""


def coefficients(text: str) -> list[float]:
    values = [float(word) for word in text.split(",")]
    if not all(0 < abs(value) < math.inf for value in values):
        raise ValueError(text)
    return values


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tools/bench", description="Measures wall time and peak memory against the targets.",
        epilog=EPILOG, formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False)
    parser.add_argument("stages", nargs="*", metavar="STAGE", help="what to measure")
    parser.add_argument("--scaling", action="store_true",
                        help="measure the growth with the mesh and with the flow")
    parser.add_argument("--flows", metavar="LIST", type=coefficients, default="-40,-60,-80",
                        help="with --scaling, the values of c_2 (default: --flows=-40,-60,-80)")
    parser.add_argument("--against", metavar="COMMIT",
                        help="compare with a git revision, or with its build folder")
    parser.add_argument("--release-build", metavar="FOLDER",
                        help="an existing build of the revision that --against names")
    parser.add_argument("--runs", metavar="N", type=int, default=2,
                        help="with --against, run both builds up to N times while a stage is too "
                        "slow, and compare their best (default: 2)")
    parser.add_argument("--far-field", metavar="FAR", default=str(ROOT / "results/search.csv"),
                        help="the solver's input (default: results/search.csv)")
    parser.add_argument("--certificate", metavar="FILE.h5", type=Path,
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
        bound = (f"at most {figure.at_most:.4g}" if figure.at_most is not None
                 else f"at least {figure.at_least:.3g}")
        target = f"{bound:<14} {'met' if figure.met() else 'MISSED'}"
    form = (".0f" if isinstance(figure.value, int) else ".1e" if figure.unit == stages.ACCURACY
            else ".1f" if figure.value >= 100 else ".2f" if figure.value >= 1 else ".3f")
    return f"{figure.name:<84}{figure.value:9{form}} {figure.unit:<4}{target}".rstrip()


def choose_stages(parser: argparse.ArgumentParser, options: argparse.Namespace,
                  build: Path) -> dict[str, Stage]:
    available = (scaling.STAGES if options.scaling
                 else stages.STAGES | stages.PROOFS | theorems.STAGES | branches.STAGES)
    for name in options.stages:
        if name not in available:
            parser.error(f"unknown stage {name!r}; choose from {', '.join(available)}")
    usual = (scaling.DEFAULT_STAGES if options.scaling
             else stages.STAGES if options.against is None else release.DEFAULT_STAGES)
    chosen = {name: available[name] for name in options.stages or usual}
    if options.against is None:
        return chosen
    try:
        other = release.locate(options.against, options.release_build, build / "releases")
    except Failure as failure:
        parser.error(f"--against: {failure}")
    return {name: partial(release.side_by_side, stage, other, options.runs)
            for name, stage in chosen.items()}


def main() -> int:
    parser = make_parser()
    options = parser.parse_args()
    if options.threads < 1 or options.runs < 1:
        parser.error("--threads and --runs must be positive")
    if options.release_build and not options.against:
        parser.error("--release-build needs --against, to name its revision")
    build = Path(os.environ.get("LERAY_BUILD", ROOT / "build"))
    chosen = choose_stages(parser, options, build)

    machine = describe_machine()
    figures: list[Figure] = []
    failures = {}
    for name, stage in chosen.items():
        with tempfile.TemporaryDirectory(prefix="leray-bench-") as work:
            setting = Setting(ROOT, build, Path(work), options.far_field, options.certificate,
                              options.threads, options.flows)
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
