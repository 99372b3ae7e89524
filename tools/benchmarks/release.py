"""This build beside another release: the ratios of time and memory."""
import json
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from .measure import Failure
from .stages import ACCURACY, FOREIGN_KERNELS, ROOT, Figure, Setting, Stage

SLOWDOWN = 1.1
# How many times as fast as this release some parts must be, in no more memory.
BASELINE = "b23677c"
SPEEDUPS = {"whole certificate": 3, "verification of its certificate": 2.5,
            "verification as released": 1.5}
# The stages certificate and run only repeat parts of these.
DEFAULT_STAGES = ("product", "newton", "spectrum", "search", "verify", "search-proof",
                  "one-term-proof")
PROGRAMS = ("solver/leray-solve", "verifier/leray-verify", "tests/verifier/bench_product",
            "tests/solver/fem/bench_fem")


@dataclass(frozen=True)
class Release:
    source: Path
    build: Path
    speedups: dict[str, float]


def call(*words: str | Path) -> None:
    try:
        subprocess.run(words, stdout=sys.stderr, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise Failure(f"{words[0]} failed: {error}") from error


def find_commit(revision: str) -> str:
    found = subprocess.run(["git", "-C", ROOT, "rev-parse", "--verify", "--end-of-options",
                            f"{revision}^{{commit}}"], capture_output=True, text=True)
    if found.returncode != 0:
        raise Failure(f"{revision} is neither a build folder nor a revision of this repository")
    return found.stdout.strip()


def build_commit(commit: str, store: Path) -> Path:
    """Builds a commit of this repository in a folder of `store`, where it is kept."""
    source = store.resolve() / commit
    if not (source / "build/build.ninja").exists():
        source.mkdir(parents=True, exist_ok=True)
        call("git", "-C", ROOT, "archive", "-o", source / "source.tar", commit)
        call("tar", "-C", source, "-xf", source / "source.tar")
        (source / "source.tar").unlink()
        call("meson", "setup", source / "build", source)
    call("ninja", "-C", source / "build", *PROGRAMS)
    return source / "build"


def find_build(path: str) -> Path | None:
    """The folder itself, or that of a built source tree."""
    return next((folder.resolve() for folder in (Path(path), Path(path) / "build")
                 if (folder / "meson-info").is_dir()), None)


def locate(release: str, built: str | None, store: Path) -> Release:
    """`release` is a build or a git revision. `built` is a build of that revision, or None."""
    build = find_build(built or release)
    if built and not build:
        raise Failure(f"{built} is not a build folder")
    try:
        name = release if build else find_commit(release)
        build = build or build_commit(name, store)
        info = json.loads((build / "meson-info/meson-info.json").read_text())
    except OSError as error:
        raise Failure(f"cannot use {release}: {error}") from error
    return Release(Path(info["directories"]["source"]), build,
                   SPEEDUPS if name.startswith(BASELINE) else {})


def keep_least(least: dict[str, Figure], stage: Stage, setting: Setting) -> None:
    """Runs the stage in an empty folder, so that it resumes nothing."""
    with TemporaryDirectory(dir=setting.work) as work:
        for figure in stage(replace(setting, work=Path(work))):
            if figure.unit in ("s", "GB", ACCURACY):
                least[figure.name] = min(least.get(figure.name, figure), figure,
                                         key=lambda each: each.value)


def greatest_ratio(figure: Figure, release: Release) -> float | None:
    for part, speedup in release.speedups.items():
        if figure.name.rpartition(":")[0].endswith(part):
            return 1 / speedup if figure.unit == "s" else 1
    return SLOWDOWN if figure.unit == "s" and not figure.name.endswith(FOREIGN_KERNELS) else None


def ratio(ours: Figure, theirs: Figure, release: Release, runs: int) -> Figure:
    """An accuracy is judged as it stands."""
    if ours.unit == ACCURACY:
        return ours
    name = f"{ours.name}, {ours.value:.3g} / {theirs.value:.3g} {ours.unit}"
    name += f", best of {runs}" if runs > 1 else ""
    return Figure(name, ours.value / theirs.value, "x", at_most=greatest_ratio(ours, release))


def side_by_side(stage: Stage, release: Release, most_runs: int,
                 setting: Setting) -> Iterator[Figure]:
    """Runs both builds, and both again in the other order for as long as a target is missed."""
    ours: dict[str, Figure] = {}
    theirs: dict[str, Figure] = {}
    sides = [(theirs, replace(setting, source=release.source, build=release.build)),
             (ours, setting)]
    for runs in range(1, most_runs + 1):
        for least, each in sides:
            keep_least(least, stage, each)
        sides.reverse()
        if ours.keys() != theirs.keys():
            raise Failure(f"the builds measure different things: {sorted(ours.keys() ^ theirs)}")
        ratios = [ratio(ours[name], theirs[name], release, runs) for name in ours]
        if all(figure.met() is not False for figure in ratios):
            break
    yield from ratios
