"""This build beside that of another commit: the ratios of time and memory."""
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
# The stages certificate and run only repeat parts of these.
DEFAULT_STAGES = ("product", "newton", "spectrum", "search", "verify", "search-proof",
                  "one-term-proof")
PROGRAMS = ("solver/leray-solve", "verifier/leray-verify", "tests/verifier/bench_product",
            "tests/solver/fem/bench_fem")


@dataclass(frozen=True)
class Release:
    source: Path
    build: Path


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
    build = source / "build"
    targets = json.loads((build / "meson-info/intro-targets.json").read_text())
    known = {Path(name) for target in targets for name in target["filename"]}
    # A program that this commit lacks fails only the stages that need it.
    call("ninja", "-C", build, *(program for program in PROGRAMS if build / program in known))
    return build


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
        build = build or build_commit(find_commit(release), store)
        info = json.loads((build / "meson-info/meson-info.json").read_text())
    except OSError as error:
        raise Failure(f"cannot use {release}: {error}") from error
    return Release(Path(info["directories"]["source"]), build)


def keep_least(least: dict[str, Figure], stage: Stage, setting: Setting) -> None:
    """Runs the stage in an empty folder, so that it resumes nothing."""
    with TemporaryDirectory(dir=setting.work) as work:
        for figure in stage(replace(setting, work=Path(work))):
            if figure.unit in ("s", "GB", ACCURACY):
                least[figure.name] = min(least.get(figure.name, figure), figure,
                                         key=lambda each: each.value)


def greatest_ratio(figure: Figure) -> float | None:
    return SLOWDOWN if figure.unit == "s" and not figure.name.endswith(FOREIGN_KERNELS) else None


def ratio(ours: Figure, theirs: Figure, runs: int) -> Figure:
    """An accuracy is judged as it stands."""
    if ours.unit == ACCURACY:
        return ours
    name = f"{ours.name}, {ours.value:.3g} / {theirs.value:.3g} {ours.unit}"
    name += f", best of {runs}" if runs > 1 else ""
    return Figure(name, ours.value / theirs.value, "x", at_most=greatest_ratio(ours))


def side_by_side(stage: Stage, release: Release, most_runs: int,
                 setting: Setting) -> Iterator[Figure]:
    """Runs both builds, and both again in the other order for as long as a target is missed."""
    ours: dict[str, Figure] = {}
    theirs: dict[str, Figure] = {}
    # Both verify the other commit's certificates, as it may not read the format of ours.
    setting = replace(setting, shipper=release.source)
    sides = [(theirs, replace(setting, source=release.source, build=release.build)),
             (ours, setting)]
    for runs in range(1, most_runs + 1):
        for least, each in sides:
            keep_least(least, stage, each)
        sides.reverse()
        shared = [name for name in ours if name in theirs]
        if not shared:
            raise Failure(f"the builds measure different things: {sorted(ours.keys() ^ theirs)}")
        ratios = [ratio(ours[name], theirs[name], runs) for name in shared]
        if all(figure.met() is not False for figure in ratios):
            break
    for name in sorted(ours.keys() ^ theirs):
        print(f"== only one build measures {name}", file=sys.stderr)
    yield from ratios
