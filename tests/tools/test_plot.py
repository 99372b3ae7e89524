"""tools/plot: its evaluation of the fields, its figures and its errors."""
import json
import os
import shutil
import subprocess
import unittest

import h5py
import numpy
from matplotlib.image import imread
from numpy.testing import assert_allclose
from PIL import Image
from scipy.special import factorial, lpmv

from plot_samples import GENERAL, POISSON, ROOT, SAMPLE, PlotCase, heading, images, lines, titles
import leray
from leray.fields import Field, harmonics, sample
from leray.plotting.scene import Scene

HISTORY = ("step,lambda,next_lambda,gamma,strain,curvature,mesh,format,c1,c2\n"
           "0,0.2,0.25,100,20,70,coarse,1,-70,0\n1,-0.11,0.06,480,120,400,final,1,-9,-40\n")
SPECTRUM = {"lambda": -0.1, "odd": [[-0.1, 0], [0.1, 0.3]], "even": None}
REPORT = {"verdict": "not proved", "hypotheses": [
    {"name": f"$^$ {status} {margin}", "statement": "x < 1", "status": status, "margin": margin}
    for status, margin in (("holds", "1e-3"), ("fails", "-0.5"), ("fails", "-inf"),
                           ("holds", None), ("not checked", None))]}


def at(field, rho, z):
    point = sample(field, numpy.array([numpy.hypot(rho, z)]), numpy.array([numpy.arctan2(rho, z)]))
    return {name: value.item() for name, value in vars(point).items()}


def table(start, rows, columns):
    return (start + numpy.arange(rows * columns).reshape(rows, columns)) / 7


def gradients(field, rho, z, step=1e-4):
    return ({name: (ahead - at(field, rho - a, z - b)[name]) / (2 * step)
             for name, ahead in at(field, rho + a, z + b).items()}
            for a, b in ((step, 0), (0, step)))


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
        origin = at(leray.open(SAMPLE).modes[0].blocks, 1e-6, 2e-6)
        assert_allclose([origin["rho"], origin["z"]], [0, 2 * 0.3 / 18.1], atol=1e-9)

    def test_derivatives_against_differences(self):
        certificate = leray.open(SAMPLE)
        rho, z = 11.0, -7.0
        for field in (certificate.profiles[0].blocks, certificate.modes[0].blocks,
                      *(profile.blocks for profile in leray.open(GENERAL).profiles)):
            here = at(field, rho, z)
            d_rho, d_z = gradients(field, rho, z)
            assert_allclose(d_rho["rho"] + here["rho"] / rho, -d_z["z"], rtol=1e-6)
            assert_allclose(here["vorticity"], d_z["rho"] - d_rho["z"], rtol=1e-6)
            assert_allclose([here["rho"], here["z"]],
                            [-d_z["stream"] / rho, d_rho["stream"] / rho], rtol=1e-6)

    def test_harmonics_against_scipy(self):
        degrees, theta = numpy.arange(30), numpy.linspace(0.1, 3, 7)
        for m in 1, 2, 5:
            ell = degrees[m:, None]
            expected = ((-1)**m * numpy.sqrt(factorial(ell - m) / factorial(ell + m))
                        * lpmv(m, ell, numpy.cos(theta)))
            value = harmonics(degrees, m, theta)[0]
            assert_allclose(value[m:], expected, atol=1e-12)
            self.assertFalse(value[:m].any())

    def test_each_wavenumber_is_solenoidal_and_has_its_parity(self):
        rho, z = 11.0, -7.0
        for m, odd in (1, False), (1, True), (2, False), (3, True):
            field = Field(18, odd, table(1, 4, 3) + 1j * table(-5, 4, 3), table(2, 4, 2),
                          table(0, 0, 0), numpy.zeros(0), 0.3, wavenumber=m, is_profile=False)
            here, mirrored = at(field, rho, z), at(field, rho, -z)
            d_rho, d_z = gradients(field, rho, z)
            assert_allclose(d_rho["rho"] + (here["rho"] + 1j * m * here["phi"]) / rho, -d_z["z"],
                            rtol=1e-6)
            assert_allclose(here["vorticity"], d_z["rho"] - d_rho["z"], rtol=1e-6)
            assert_allclose([mirrored["rho"], -mirrored["z"], mirrored["phi"]],
                            (-1)**odd * numpy.array([here["rho"], here["z"], here["phi"]]))
            self.assertTrue(numpy.isnan(here["stream"]))

    def test_version_2_in_closed_form(self):
        certificate = leray.open(GENERAL)
        self.assertEqual((certificate.modes[0].eigenvalue, certificate.modes[0].profile),
                         (-0.1 + 0.7j, 1))
        # On the equator only the odd far field, c_1 = 0.2, has a z component.
        assert_allclose(1e7 * at(certificate.profiles[1].blocks, 1e7, 0)["z"], 0.2, rtol=1e-4)
        # At the origin the mode is a multiple of the gradient of x + i y.
        with h5py.File(GENERAL) as file:
            block = file["eigenpairs/0/even"]
            size = 2**0.5 * (block["axial"][0] + 1j * block["axial_imaginary"][0]) / 18.1
        origin = at(certificate.modes[0].blocks, 1e-7, 2e-7)
        assert_allclose([origin["rho"], origin["phi"], origin["z"]], [size, 1j * size, 0],
                        atol=1e-5)


class FieldFigures(PlotCase):
    def test_the_image_holds_the_field(self):
        scene, field = Scene(32, 12, 200), leray.open(GENERAL).profiles[1].blocks
        image = scene.sample(field)
        for name, value in at(field, scene.rho[150], scene.z[30]).items():
            assert_allclose(getattr(image, name)[30, 150], value, rtol=1e-2)

    def test_compared_panels_share_a_scale_and_carry_letters(self):
        figure = self.draw(SAMPLE, "perturbed")
        self.assertEqual({image.get_clim() for image in images(figure)},
                         {(0, max(image.get_array().max() for image in images(figure)))})
        self.assertEqual([title[:3] for title in titles(figure)], ["(a)", "(b)", "(c)", "(d)"])

    def test_a_wave_is_labelled_and_has_no_streamlines(self):
        figure = self.draw(GENERAL, "overview")
        self.assertIn("U^{(2)}", titles(figure)[0])
        self.assertRegex(titles(figure)[1], r"Re.*0\.100000\+0\.700000i")
        self.assertIn("$m$ = 1", heading(figure))
        self.assertEqual([type(each).__name__ for each in figure.axes[1].collections], ["Quiver"])
        self.assertEqual([title[4:6] for title in titles(self.draw(GENERAL, "eigenfunction"))],
                         3 * ["Re"] + 3 * ["Im"])

    def test_slices_hold_the_mode_at_their_points(self):
        panels = images(self.draw(GENERAL, "slices", cells=200, slice=5))
        mode, = leray.open(GENERAL).modes
        self.assertEqual(len({image.get_clim() for image in panels}), 1)
        # Cells are 0.16 wide, from -32; along the axis they are 0.12 high, from -12.
        x = -32 + 0.16 * (numpy.arange(100, 300, 20) + 0.5)
        for panel, row, y, z in (2, 277, 12.4, 5), (5, 152, 0, 6.3):
            expected = mode.velocity([(each, y, z) for each in x])[:, 2].real
            assert_allclose(panels[panel].get_array()[row, 100:300:20], expected,
                            atol=0.01 * abs(expected).max())

    def test_a_mirror_image_is_a_solution_only_for_an_even_far_field(self):
        self.assertEqual(len(self.draw(GENERAL, "solutions").axes), 4)
        path = shutil.copy(GENERAL, self.folder / "x.h5")
        with h5py.File(path, "r+") as file:
            del file["far_field_odd"]
        panels = [image.get_array() for image in images(self.draw(path, "solutions"))]
        assert_allclose(panels[2], panels[1][::-1])
        assert_allclose(panels[5], -panels[4][::-1])
        self.assertGreater(abs(panels[2] - panels[1]).max(), 0.1)


class Reports(PlotCase):
    def test_history_draws_the_eigenvalue(self):
        figure = self.draw(self.write("x.csv", HISTORY), "history")
        self.assertEqual(lines(figure.axes[0], "lowest"), [[[0, 0.2], [1, -0.11]]])

    def test_spectrum_draws_conjugate_pairs(self):
        line = self.draw(self.write("x.json", SPECTRUM), "spectrum").axes[0].lines[0]
        self.assertEqual(line.get_xydata().tolist(), [[-0.1, 0], [0.1, 0.3], [0.1, -0.3]])

    def test_spectrum_draws_every_wavenumber_and_its_doubt(self):
        modes = [dict(m=3, parity="odd", real=-0.2, imaginary=1.2, error=1e-3),
                 dict(m=0, parity="none", real=0.1, imaginary=0, error=1e-3)]
        figure = self.draw(self.write("x.json", SPECTRUM | dict(
            modes=modes, stability="unresolved", doubt="too $^$ rough")), "spectrum")
        axes = figure.axes[0]
        self.assertEqual({line.get_label(): line.get_xydata().tolist() for line in axes.lines[:2]},
                         {"m = 0, no parity": [[0.1, 0]],
                          "m = ±3, odd": [[-0.2, 1.2], [-0.2, -1.2]]})
        self.assertEqual(heading(figure), r"In floating point: unresolved too \$^\$ rough")

    def test_margins_tell_failures_apart(self):
        axes = self.draw(self.write("x.json", REPORT), "margins").axes[0]
        self.assertEqual([text.get_text() for text in axes.texts],
                         ["0.001", "fails: -0.5", "fails: -inf", "holds", "not checked"])
        assert_allclose([bar.get_x() + bar.get_width() for bar in axes.patches[:2]], [1e-3, 0.5])


class Command(PlotCase):
    def test_every_figure(self):
        inputs = [shutil.copy(SAMPLE, self.folder / "x.h5"), self.write("x.csv", HISTORY),
                  self.write("x.json", REPORT), self.write("x.txt", SPECTRUM),
                  shutil.copy(POISSON, self.folder / "x.hdf5")]
        result = subprocess.run([ROOT / "tools/plot", "--dpi", "30", "-o", self.output, *inputs],
                                capture_output=True, text=True, cwd=self.folder)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertNotIn("Warning", result.stderr)
        expected = [str(self.output / f"x-{name}.png") for name in (
            "profile", "eigenfunction", "overview", "perturbed", "vorticity", "decay", "history",
            "spectrum", "margins", "slices")]
        self.assertCountEqual(result.stdout.splitlines(), expected)
        for path in expected:
            self.assertGreater(numpy.ptp(imread(path)[..., :3], axis=2).max(), 0.1, "no colour")

    def test_each_format_records_the_commands(self):
        report = self.write("a b.json", {**SPECTRUM, "command": "leray-solve spectrum far.csv"})
        for form in "png", "pdf", "svg":
            self.assertEqual(self.plot(report, "--format", form), (0, ""))
            self.assertIn(f"--format {form}".encode(),
                          (self.output / f"a b-spectrum.{form}").read_bytes())
        with Image.open(self.output / "a b-spectrum.png") as image:
            self.assertEqual(image.info["Description"], "leray-solve spectrum far.csv\n"
                             f"tools/plot --dpi 30 -o {self.output} '{report}' --format png")

    def test_a_second_profile_is_numbered(self):
        self.assertEqual(self.plot(shutil.copy(GENERAL, self.folder / "x.h5"), "--only",
                                   "profile,perturbed,vorticity,decay"), (0, ""))
        self.assertCountEqual([path.stem for path in self.output.iterdir()],
                              ["x-profile", "x-profile-2", "x-perturbed", "x-vorticity", "x-decay"])
        shutil.rmtree(self.output)
        self.assertEqual(self.plot(self.folder / "x.h5", "--only", "profile-2"), (0, ""))
        self.assertEqual([path.stem for path in self.output.iterdir()], ["x-profile-2"])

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

    def with_settings(self, settings, *inputs, **environment):
        """tools/plot under this matplotlibrc, on a machine without LaTeX."""
        (self.folder / "matplotlibrc").write_bytes(settings)
        return subprocess.run([ROOT / "tools/plot", "--dpi", "30", "-o", self.output, *inputs],
                              capture_output=True, text=True, cwd=self.folder,
                              env=os.environ | environment | {"PATH": str(self.folder)})

    def test_settings_that_cannot_draw_are_named_and_set_aside(self):
        good, bad = self.write("x.json", SPECTRUM), self.write("y.json", {"hypotheses": [{}]})
        for settings in b"text.usetex: True", b"figure.dpi: 0":
            result = self.with_settings(settings, good, MPLBACKEND="absent")
            self.assertEqual(result.returncode, 0, result.stderr)
            self.assertIn("matplotlibrc", result.stderr)
            self.assertNotIn("x.json", result.stderr)
            self.assertGreater(numpy.ptp(imread(self.output / "x-spectrum.png")), 0.1)
            (self.output / "x-spectrum.png").unlink()
        result = self.with_settings(b"text.usetex: True", bad)
        self.assertEqual(result.returncode, 2)
        self.assertNotIn("matplotlibrc", result.stderr)

    def test_settings_that_can_draw_are_kept(self):
        result = self.with_settings(b"savefig.facecolor: blue", self.write("x.json", SPECTRUM))
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        self.assertEqual(imread(self.output / "x-spectrum.png")[0, 0].tolist(), [0, 0, 1, 1])

    def test_settings_that_cannot_be_read(self):
        result = self.with_settings(b"# \xe9", self.write("x.json", SPECTRUM))
        self.assertEqual(result.returncode, 2)
        self.assertIn("matplotlib cannot start", result.stderr)
        self.assertNotIn("Traceback", result.stderr)

    def test_output_that_cannot_be_written(self):
        self.output.write_text("a file")
        status, message = self.plot(self.write("x.json", SPECTRUM))
        self.assertEqual(status, 1)
        self.assertIn("cannot write", message)


if __name__ == "__main__":
    unittest.main()
