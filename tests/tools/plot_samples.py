"""Small runs, branches and batches, written from the manual alone, and a case to draw them in."""
import contextlib
import io
import json
import pathlib
import shutil
import sys
import tempfile
import unittest
from unittest import mock

import h5py
import numpy

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tools"))

SAMPLE = ROOT / "tests/common/data/certificate-version-1.h5"
# An even profile, one of no parity, and a complex eigenpair of the latter with m = 1.
GENERAL = ROOT / "tests/common/data/certificate-version-2.h5"
POISSON = ROOT / "tests/verifier/data/poisson.h5"
RATE = 0.5


def write_flow(path, odd, c2=-40.0):
    """A profile, plus this multiple of one odd field."""
    with h5py.File(path, "w") as file:
        file.attrs.update(format="leray-certificate", version=2, kappa=18.0, profile_count=1,
                          eigenpair_count=0, majorant_count=0)
        file["far_field"] = [0, 0, c2]
        group = file.create_group("profiles/0")
        group.attrs.update(wavenumber=0, has_even=1, has_odd=int(odd != 0), swirl=0, has_inverse=0)
        group["even/poloidal"] = [[1.0, 2.0]]
        group["odd/poloidal"] = [[odd, 0], [0, -odd]]


def write_run(folder, perturb=2.0, times=(0, 1, 3), c2=-40.0, **changes):
    """A flow that leaves its profile exactly as exp(RATE tau)."""
    folder.mkdir()
    sizes = perturb * numpy.exp(RATE * numpy.array(times))
    names = [f"snapshot-{index:04}.h5" for index in range(len(times))]
    for name, size in zip(["profile.h5", *names], [0, *sizes]):
        write_flow(folder / name, size, c2)
    (folder / "evolution.json").write_text(json.dumps({
        "format": "leray-evolution", "version": 1, "command": f"leray-solve evolve {folder.name}",
        "profile": "profile.h5", "perturb": perturb, "lambda": -RATE, "lambda_imaginary": 0,
        "parity": "odd", "resolved": True, "times": times, "distance": list(abs(sizes)),
        "odd_norm": list(abs(sizes)), "snapshots": names, **changes}))
    return folder


def mode(m, real, imaginary=0, parity="odd"):
    return dict(m=m, parity=parity, real=real, imaginary=imaginary)


def step(factor, norm, growing, *modes, odd_norm=0):
    return dict(factor=factor, norm=norm, odd_norm=odd_norm, growing=growing, modes=modes,
                file="step.h5")


def point(kind, m, factor, norm):
    return dict(mode(m, 0), kind=kind, factor=factor, norm=norm, odd_norm=0, branch=0,
                located=True, file="point.h5")


def write_branch(folder, **changes):
    """Through a pitchfork at 1.5 to a fold at 2.2, and back through a Hopf point at 1.5."""
    folder.mkdir()
    write_flow(folder / "step.h5", 0)
    (folder / "branch.json").write_text(json.dumps({
        "format": "leray-branch", "version": 1, "wavenumbers": [0, 1],
        "points": [point("hopf", 1, 1.5, 45), point("pitchfork", 0, 1.5, 15),
                   point("fold", 0, 2.2, 30)],
        "branches": [
            dict(origin=None, end="reached", steps=[
                step(0.5, 5, None), step(1, 10, 0, mode(0, 0.1)), step(2, 20, 1, mode(0, -0.1)),
                step(2, 40, 2, mode(0, -0.2), mode(0, -0.3), mode(1, 0.1, 0.7)),
                step(1, 50, 3, mode(1, -0.1, 0.8))]),
            dict(origin=1, end="stalled", steps=[
                step(1.8, 17, 0, mode(0, 0.05, parity="none"), odd_norm=4)])], **changes}))
    return folder


class PlotCase(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.output = self.folder / "figures"

    def write(self, name, content):
        (self.folder / name).write_text(content if isinstance(content, str)
                                        else json.dumps(content))
        return self.folder / name

    def plot(self, *words):
        from leray.plotting.command import main
        messages = io.StringIO()
        words = ["plot", "--dpi", "30", "-o", str(self.output), *map(str, words)]
        with mock.patch("sys.argv", words), contextlib.redirect_stderr(messages), \
                contextlib.redirect_stdout(io.StringIO()):
            return main(), messages.getvalue()

    def draw(self, path, name, /, beside=(), cells=40, counts=None, **options):
        """The figure; or for an animation, its frames."""
        from leray import open as read
        from leray.plotting.catalogue import figures_of
        from leray.plotting.page import Page, frames
        from leray.plotting.scene import Scene
        from leray.plotting.settings import Settings
        settings = Settings(**options)
        drawing = figures_of(read(path), Scene(32, 12, cells), settings, list(map(read, beside)),
                             counts and read(counts))[name]()
        return frames(drawing, settings) if "animation" in name else Page(drawing, settings).figure


def heading(figure):
    return " ".join(figure.texts[0].get_text().split())


def titles(figure):
    return [" ".join(axes.get_title("left").split()) for axes in figure.axes]


def images(figure):
    return [axes.images[0] for axes in figure.axes if axes.images]


def lines(axes, label):
    """Those with this in their label."""
    return [line.get_xydata().tolist() for line in axes.lines if label in line.get_label()]
