"""The module leray, and its installation with leray-plot: test_module.py BUILD_FOLDER"""
import os
import subprocess
import sys
import unittest

import numpy
from numpy.testing import assert_allclose

from plot_samples import GENERAL, POISSON, ROOT, SAMPLE, PlotCase, write_branch, write_run
import leray

BUILD = sys.argv.pop(1)


def gradient(function, point, step=1e-4):
    """The derivatives along the three axes, in the first index."""
    shifts = step * numpy.eye(3)
    return (function(point + shifts) - function(point - shifts)) / (2 * step)


class Evaluation(PlotCase):
    def test_the_shipped_profile_and_mode_solve_their_equations(self):
        file = leray.open(ROOT / "results/one-term.h5")
        profile, mode = file.profiles[0], file.modes[0]
        x = numpy.array([12.0, -15.0, 1.5])

        def linear_part(field):
            near = field.velocity(x + 1e-2 * numpy.vstack([numpy.eye(3), -numpy.eye(3)]))
            return (-(near.sum(axis=0) - 6 * field.velocity(x)) / 1e-4 - field.velocity(x) / 2
                    - x @ gradient(field.velocity, x) / 2 + gradient(field.pressure, x))

        def advection(first, second):
            return first.velocity(x) @ gradient(second.velocity, x)

        assert_allclose(linear_part(profile), -advection(profile, profile), rtol=1e-3)
        assert_allclose(linear_part(mode) + advection(profile, mode) + advection(mode, profile),
                        mode.eigenvalue * mode.velocity(x), rtol=1e-2)

    def test_a_wave_is_solenoidal_and_turns_with_its_wavenumber(self):
        mode, = leray.open(GENERAL).modes
        self.assertEqual((mode.wavenumber, mode.parity, mode.profile), (1, "even", 1))
        derivatives = gradient(mode.velocity, numpy.array([3.0, 8.0, -5.0]))
        self.assertLess(abs(derivatives.trace()), 1e-7 * abs(derivatives).max())
        x, y, z = mode.velocity([3, 8, -5])
        assert_allclose(mode.velocity([-8, 3, -5]), 1j * numpy.array([-y, x, z]))
        assert_allclose(mode.pressure([-8, 3, -5]), 1j * mode.pressure([3, 8, -5]))

    def test_the_origin_and_the_axis(self):
        for field in leray.open(GENERAL).modes + leray.open(SAMPLE).modes:
            points = numpy.array([[0, 0, 0], [0, 0, 2], [0, 0, -2]])
            assert_allclose(field.velocity(points), field.velocity(points + [1e-8, -2e-8, 0]),
                            atol=1e-6)

    def test_shapes(self):
        profile = leray.open(SAMPLE).profiles[0]
        points = numpy.random.default_rng(0).normal(size=(2, 200, 3))
        assert_allclose(profile.velocity(points)[1, 150], profile.velocity(points[1, 150]))
        self.assertEqual(profile.pressure(points).shape, (2, 200))
        self.assertEqual(profile.velocity(numpy.zeros((0, 3))).shape, (0, 3))
        for wrong in [1, 2], [1, 2, numpy.nan]:
            self.assertRaises(ValueError, profile.velocity, wrong)

    def test_the_poisson_model_solves_its_equation(self):
        model, x = leray.open(POISSON), numpy.array([0.3, 0.45, 0.8])
        near = model.value(x + 1e-3 * numpy.vstack([numpy.eye(3), -numpy.eye(3)]))
        assert_allclose(-(near.sum() - 6 * model.value(x)) / 1e-6 + model.value(x)**2,
                        model.source * 64 * (x * (1 - x)).prod(), rtol=1e-3)
        assert_allclose(model.value([[0, 0.5, 0.5], [0.5, 0.5, 1.1]]), [0, numpy.nan])

    def test_runs_and_branches(self):
        run = leray.open(write_run(self.folder / "run"))
        on_equator = [run.snapshot(index).velocity([9, 0, 0])[2] for index in range(3)]
        assert_allclose(on_equator / on_equator[0], run.distance / run.distance[0])
        self.assertRaisesRegex(leray.InputError, "no pressure", run.snapshot(0).pressure, [1, 0, 0])
        diagram = leray.open(str(write_branch(self.folder / "branch")))
        self.assertEqual(diagram.branches[1].origin.kind, "pitchfork")
        assert_allclose(diagram.branches[0].steps[1].open().profiles[0].velocity([1, 2, 3]),
                        run.start().profiles[0].velocity([1, 2, 3]))
        self.assertRaisesRegex(leray.InputError, "point.h5: .*No such", diagram.points[0].open)


class Installation(PlotCase):
    def run_outside(self, *words, **environment):
        inherited = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        result = subprocess.run(words, cwd=self.folder, env=inherited | environment, text=True,
                                capture_output=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def test_both_work_from_a_scratch_prefix_that_was_moved(self):
        self.run_outside("meson", "install", "-C", os.path.abspath(BUILD), "--no-rebuild", "--tags",
                         "python-runtime", "--destdir", self.folder / "staged")
        prefix = (self.folder / "staged").rename(self.folder / "moved")
        self.assertEqual([path for path in prefix.rglob("*") if path.is_symlink()], [])
        program, = prefix.rglob("leray-plot")
        marker, = prefix.rglob("leray/py.typed")
        self.assertEqual(self.run_outside(program, POISSON, "--dpi", "20"), "poisson-slices.png\n")
        self.assertIn(b"leray-plot ", (self.folder / "poisson-slices.png").read_bytes())
        printed = self.run_outside(
            sys.executable, "-c", "import sys, leray; print(leray.__file__, 'matplotlib' in "
            "sys.modules, leray.open(sys.argv[1]).profiles[0].pressure([1, 2, 3]))", SAMPLE,
            PYTHONPATH=str(marker.parents[1]))
        self.assertEqual(printed.split(), [str(marker.with_name("__init__.py")), "False",
                                           str(leray.open(SAMPLE).profiles[0].pressure([1, 2, 3]))])


if __name__ == "__main__":
    unittest.main()
