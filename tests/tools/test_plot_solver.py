"""The readers against what the solver writes: test_plot_solver.py LERAY_SOLVE"""
import os
import subprocess
import sys
import unittest

import numpy
from numpy.testing import assert_allclose

from plot_samples import PlotCase, lines
import leray

SOLVE = os.path.abspath(sys.argv.pop(1))


def norm(velocity):
    """In L2, of an axisymmetric field, by the midpoint rule on a large cylinder."""
    rho, z = numpy.meshgrid(numpy.arange(0.25, 40, 0.5), numpy.arange(-39.75, 40, 0.5))
    squares = (velocity(numpy.stack([rho, 0 * rho, z], axis=-1))**2).sum(axis=-1)
    return (2 * numpy.pi * 0.25 * (rho * squares).sum())**0.5


class Output(PlotCase):
    def solve(self, row, words):
        self.write("far.csv", row)
        result = subprocess.run([SOLVE, *words.split(), "far.csv", "-o", "out"], cwd=self.folder,
                                capture_output=True, text=True, stdin=subprocess.DEVNULL)
        self.assertEqual(result.returncode, 0, result.stderr)
        return self.folder / "out"

    def test_evolve(self):
        folder = self.solve("2,-15", "evolve --perturb 2 --parity odd --until 1")
        run = leray.open(folder)
        profile, last = run.start().profiles[0], run.snapshot(-1)
        assert_allclose(norm(lambda points: last.velocity(points) - profile.velocity(points)),
                        run.distance[-1], rtol=1e-2)
        axes = self.draw(folder, "distance").axes[0]
        assert_allclose(lines(axes, "and $U$"), lines(axes, "predicted"), atol=1e-3)
        self.assertEqual(self.plot(folder, "--only", "solutions"), (0, ""))

    def test_continue(self):
        folder = self.solve("2,-8", "continue --from 0.9 --to 1 --wavenumber 0")
        curve, = lines(self.draw(folder, "bifurcation").axes[0], "no mode grows with m = 0")
        self.assertEqual((curve[0][0], curve[-1][0]), (-7.2, -8))
        for step in leray.open(folder).branches[0].steps:
            far = step.open().profiles[0].velocity([0, 0, 1e6])
            assert_allclose(1e6 * far[2], 6 * -8 * step.factor, rtol=1e-6)
        self.assertEqual(self.plot(folder, step.file, "--only", "eigenvalues,vorticity"), (0, ""))


if __name__ == "__main__":
    unittest.main()
