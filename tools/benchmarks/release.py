"""This build beside another release: the ratios of time and memory."""
import json
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from .measure import Failure
from .stages import FOREIGN_KERNELS, ROOT, Figure, Setting, Stage

SLOWDOWN = 1.1
# The stage run only repeats three of these.
DEFAULT_STAGES = ("product", "newton", "spectrum", "search", "certificate", "verify")
PROGRAMS = ("solver/leray-solve", "verifier/leray-verify", "tests/verifier/bench_product",
            "tests/solver/fem/bench_fem")


def call(*words: str | Path) -> None:
    try:
        subprocess.run(words, stdout=sys.stderr, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise Failure(f"{words[0]} failed: {error}") from error


def build_revision(revision: str, store: Path) -> Path:
    """Builds a revision of this repository in a folder of `store`, where it is kept."""
    found = subprocess.run(["git", "-C", ROOT, "rev-parse", "--verify", "--end-of-options",
                            f"{revision}^{{commit}}"], capture_output=True, text=True)
    if found.returncode != 0:
        raise Failure(f"{revision} is neither a build folder nor a revision of this repository")
    commit = found.stdout.strip()
    source = store.resolve() / commit
    if not (source / "build/build.ninja").exists():
        source.mkdir(parents=True, exist_ok=True)
        call("git", "-C", ROOT, "archive", "-o", source / "source.tar", commit)
        call("tar", "-C", source, "-xf", source / "source.tar")
        (source / "source.tar").unlink()
        call("meson", "setup", source / "build", source)
    call("ninja", "-C", source / "build", *PROGRAMS)
    return source / "build"


def locate(release: str, store: Path) -> tuple[Path, Path]:
    """The source and build folders of a build folder, a built source tree or a git revision."""
    builds = [folder for folder in (Path(release), Path(release) / "build")
              if (folder / "meson-info").is_dir()]
    try:
        build = builds[0].resolve() if builds else build_revision(release, store)
        info = json.loads((build / "meson-info/meson-info.json").read_text())
    except OSError as error:
        raise Failure(f"cannot use {release}: {error}") from error
    return Path(info["directories"]["source"]), build


def keep_least(least: dict[str, Figure], stage: Stage, setting: Setting) -> None:
    """Runs the stage in an empty folder, so that it resumes nothing."""
    with TemporaryDirectory(dir=setting.work) as work:
        for figure in stage(replace(setting, work=Path(work))):
            if figure.unit in ("s", "GB"):
                least[figure.name] = min(least.get(figure.name, figure), figure,
                                         key=lambda each: each.value)


def ratio(ours: Figure, theirs: Figure, runs: int) -> Figure:
    judged = ours.unit == "s" and not ours.name.endswith(FOREIGN_KERNELS)
    name = f"{ours.name}, {ours.value:.3g} / {theirs.value:.3g} {ours.unit}"
    return Figure(name + (f", best of {runs}" if runs > 1 else ""), ours.value / theirs.value, "x",
                  at_most=SLOWDOWN if judged else None)


def side_by_side(stage: Stage, release: tuple[Path, Path], most_runs: int,
                 setting: Setting) -> Iterator[Figure]:
    """Runs both builds, and both again in the other order for as long as a target is missed."""
    ours: dict[str, Figure] = {}
    theirs: dict[str, Figure] = {}
    sides = [(theirs, replace(setting, source=release[0], build=release[1])), (ours, setting)]
    for runs in range(1, most_runs + 1):
        for least, each in sides:
            keep_least(least, stage, each)
        sides.reverse()
        if ours.keys() != theirs.keys():
            raise Failure(f"the builds measure different things: {sorted(ours.keys() ^ theirs)}")
        ratios = [ratio(ours[name], theirs[name], runs) for name in ours]
        if all(figure.met() is not False for figure in ratios):
            break
    yield from ratios
