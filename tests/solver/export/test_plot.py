"""tools/plot: its evaluation of the fields, its figures and its errors."""
import contextlib
import io
import json
import pathlib
import shutil
import subprocess
import sys
import tempfile
import unittest
from unittest import mock

import h5py
import numpy
from matplotlib.image import imread
from numpy.testing import assert_allclose

ROOT = pathlib.Path(__file__).resolve().parents[3]
sys.path.insert(0, str(ROOT / "tools"))
from plotting import command, report_figures  # noqa: E402
from plotting.certificate import read_certificate  # noqa: E402
from plotting.fields import Field, sample  # noqa: E402

SAMPLE = ROOT / "tests/common/data/certificate-version-1.h5"
HISTORY = ("step,lambda,next_lambda,gamma,strain,curvature,mesh,format,c1,c2\n"
           "0,0.2,0.25,100,20,70,coarse,1,-70,0\n1,-0.11,0.06,480,120,400,final,1,-9,-40\n")
SPECTRUM = {"lambda": -0.1, "odd": [[-0.1, 0], [0.1, 0.3]], "even": None}
REPORT = {"verdict": "not proved", "hypotheses": [
    {"name": "a", "statement": "x < $1^$", "status": status, "enclosure": None, "margin": margin}
    for status, margin in (("holds", "1e-3"), ("fails", "-0.5"), ("fails", "-inf"),
                           ("holds", None), ("not checked", None))]}


def at(field, rho, z):
    point = sample(field, numpy.array([numpy.hypot(rho, z)]), numpy.array([numpy.arctan2(rho, z)]))
    return {name: value.item() for name, value in vars(point).items()}


class Evaluation(unittest.TestCase):
    def test_far_field_in_closed_form(self):
        empty = numpy.zeros((0, 0))
        field = Field(18, False, empty, empty, empty, numpy.array([0, 5, -40.0]))
        theta = numpy.linspace(0, numpy.pi, 9)
        sine, cosine = numpy.sin(theta), numpy.cos(theta)
        far = sample(field, numpy.array([1e6]), theta)
        radial, polar = 120 * (1 - 3 * cosine**2), 120 * sine * cosine
        assert_allclose(1e6 * far.rho[0], radial * sine + polar * cosine, atol=1e-5)
        assert_allclose(1e6 * far.z[0], radial * cosine - polar * sine, atol=1e-5)
        assert_allclose(1e6 * far.phi[0], -5 * sine, atol=1e-5)

    def test_eigenfunction_is_uniform_at_the_origin(self):
        origin = at(read_certificate(SAMPLE).eigenfunction, 1e-6, 2e-6)
        assert_allclose([origin["rho"], origin["z"]], [0, 2 * 0.3 / 18.1], atol=1e-9)

    def test_derivatives_against_differences(self):
        certificate = read_certificate(SAMPLE)
        rho, z, step = 11.0, -7.0, 1e-4
        for field in (certificate.profile, certificate.eigenfunction):
            here = at(field, rho, z)
            d_rho, d_z = ({name: (at(field, rho + a, z + b)[name] - at(field, rho - a, z - b)[name])
                           / (2 * step) for name in here} for a, b in ((step, 0), (0, step)))
            assert_allclose(d_rho["rho"] + here["rho"] / rho, -d_z["z"], rtol=1e-6)
            assert_allclose(here["vorticity"], d_z["rho"] - d_rho["z"], rtol=1e-6)
            assert_allclose([here["rho"], here["z"]],
                            [-d_z["stream"] / rho, d_rho["stream"] / rho], rtol=1e-6)


class Reports(unittest.TestCase):
    def test_history_draws_the_eigenvalue(self):
        lines = {line.get_label(): line for line in report_figures.history(HISTORY).axes[0].lines}
        self.assertEqual(list(lines["lowest"].get_ydata()), [0.2, -0.11])

    def test_spectrum_draws_conjugate_pairs(self):
        line = report_figures.spectrum(SPECTRUM).axes[0].lines[0]
        self.assertEqual(line.get_xydata().tolist(), [[-0.1, 0], [0.1, 0.3], [0.1, -0.3]])

    def test_margins_tell_failures_apart(self):
        axes = report_figures.margins(REPORT).axes[0]
        self.assertEqual([text.get_text() for text in axes.texts],
                         ["0.001", "fails: -0.5", "fails: -inf", "holds", "not checked"])
        assert_allclose([bar.get_x() + bar.get_width() for bar in axes.patches[:2]], [1e-3, 0.5])


class Command(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.output = self.folder / "figures"

    def write(self, name, content):
        (self.folder / name).write_text(content if isinstance(content, str)
                                        else json.dumps(content))
        return self.folder / name

    def plot(self, *words):
        messages = io.StringIO()
        words = ["plot", "--dpi", "30", "-o", str(self.output), *map(str, words)]
        with mock.patch("sys.argv", words), contextlib.redirect_stderr(messages), \
                contextlib.redirect_stdout(io.StringIO()):
            return command.main(), messages.getvalue()

    def test_every_figure(self):
        inputs = [shutil.copy(SAMPLE, self.folder / "x.h5"), self.write("x.csv", HISTORY),
                  self.write("x.json", REPORT), self.write("x.txt", SPECTRUM)]
        result = subprocess.run([ROOT / "tools/plot", "--dpi", "30", "-o", self.output, *inputs],
                                capture_output=True, text=True, cwd=self.folder)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertNotIn("Warning", result.stderr)
        expected = [str(self.output / f"x-{name}.png") for name in command.FIGURES]
        self.assertCountEqual(result.stdout.splitlines(), expected)
        for path in expected:
            self.assertGreater(numpy.ptp(imread(path)[..., :3], axis=2).max(), 0.1, "no colour")

    def test_profile_alone_and_at_rest(self):
        path = shutil.copy(SAMPLE, self.folder / "x.h5")
        with h5py.File(path, "r+") as file:
            del file["witness"], file["eigenfunction"], file["profile/toroidal"]
            file.create_dataset("profile/toroidal", (0, 0), "f8")
            file["far_field"][:] = file["profile/poloidal"][:] = 0
        self.assertEqual(self.plot(path, "--format", "svg"), (0, ""))
        self.assertCountEqual([path.name for path in self.output.iterdir()],
                              ["x-profile.svg", "x-vorticity.svg", "x-decay.svg"])
        status, message = self.plot(path, "--only", "overview")
        self.assertEqual(status, 2)
        self.assertIn("gives only profile", message)

    def test_bad_files_do_not_stop_the_rest(self):
        later = shutil.copy(SAMPLE, self.folder / "later.h5")
        with h5py.File(later, "r+") as file:
            file.attrs["version"] = "2\x1b"
        (self.folder / "cut.h5").write_bytes(SAMPLE.read_bytes()[:3000])
        causes = {self.folder / "absent": "No such file", self.folder / "cut.h5": "truncated",
                  later: r"version 2\x1b is not", self.write("far.csv", "2,-40"): "not a cert",
                  self.write("cut.csv", HISTORY[:-25]): "cut short",
                  self.write("cut.json", '{"odd": ['): "malformed",
                  self.write("bare.json", {"hypotheses": [{}]}): "'margin' is missing"}
        status, message = self.plot(*causes, self.write("good.json", SPECTRUM))
        self.assertEqual((status, len(message.splitlines())), (2, len(causes)))
        for line, cause in zip(message.splitlines(), causes.values()):
            self.assertIn(cause, line)
        self.assertEqual([path.name for path in self.output.iterdir()], ["good-spectrum.png"])

    def test_no_figure_replaces_an_input(self):
        self.output.mkdir()
        report = self.write("x.json", SPECTRUM)
        victim = self.write("figures/x-spectrum.png", REPORT)
        (self.folder / "link").symlink_to(victim)
        for name in victim, self.folder / "link", self.output / ".." / "figures" / victim.name:
            status, message = self.plot(report, name, "--only", "spectrum")
            self.assertEqual(status, 2)
            self.assertIn(f"would replace the input {name}", message)
            self.assertEqual(json.loads(victim.read_text()), REPORT)

    def test_output_that_cannot_be_written(self):
        self.output.write_text("a file")
        status, message = self.plot(self.write("x.json", SPECTRUM))
        self.assertEqual(status, 1)
        self.assertIn("cannot write", message)


if __name__ == "__main__":
    unittest.main()
