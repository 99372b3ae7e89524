"""Each function of the module leray against the real programs: test_commands.py SOLVE VERIFY"""
import contextlib
import io
import os
import shutil
import signal
import sys
import unittest

import numpy
from numpy.testing import assert_allclose

from plot_samples import GENERAL, POISSON, PlotCase
import leray
from leray import FarField

for variable in "LERAY_SOLVE", "LERAY_VERIFY":
    os.environ[variable] = os.path.abspath(sys.argv.pop(1))
SMALL = FarField({2: -15})
ROUGH = dict(mesh="coarse", quiet=True)


class Case(PlotCase):
    def setUp(self):
        super().setUp()
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)

    def assert_draws(self, result):
        from matplotlib.figure import Figure
        axes = result.plot(Figure().subplots())
        self.assertTrue(axes.lines or axes.images or axes.patches)


class FarFields(Case):
    def test_a_table_reads_back_exactly(self):
        far = FarField({2: -40 / 3, 1: 1e-300, (1, "poloidal"): 1.25, (256, "toroidal"): 1250})
        for each in far, FarField({}):
            each.save("far.csv")
            self.assertEqual(FarField.load("far.csv"), each)
        self.assertEqual(leray.table(far, "twice.csv", amplitude=2), 2 * far)
        self.assertEqual(FarField.load(GENERAL), leray.open(GENERAL).far_field)

    def test_a_formula_is_fitted(self):
        def swirl(theta):
            return 0, 0, 260 * numpy.exp(-4 / numpy.tan(theta)**2)

        mixed = FarField({2: -40, 3: 2, (1, "poloidal"): 0.5})
        with contextlib.redirect_stderr(io.StringIO()):
            self.assertTrue(FarField.from_function(swirl).is_close(
                FarField.load("guillod-sverak:260")))
            fitted = FarField.from_function(mixed)
        self.assertTrue(fitted.is_close(mixed, 1e-14))
        self.assertEqual(fitted.coefficients.keys(), mixed.coefficients.keys())
        self.assertRaisesRegex(leray.InputError, "function's samples.*divergence",
                               FarField.from_function, lambda theta: (1, 0, 0), samples=31)


class Commands(Case):
    def test_spectrum(self):
        result = leray.spectrum(SMALL / 2, amplitude=2, wavenumber=[0], save="saved.h5", **ROUGH)
        self.assertEqual(result.far_field, SMALL)
        self.assertEqual((result.lowest.m, result.lowest.parity), (0, "odd"))
        assert_allclose(result.eigenvalues[0], 0.09629, atol=result.errors[0])
        result.save("spectrum.json")
        self.assertEqual(leray.open("spectrum.json").modes, result.modes)
        again = leray.spectrum(leray.open("saved.h5"), wavenumber=0, **ROUGH)
        assert_allclose(again.eigenvalues[0], result.eigenvalues[0], atol=result.errors[0])
        self.assert_draws(result)

    def test_crossing(self):
        result = leray.crossing(FarField({2: -34}), **ROUGH)
        self.assertAlmostEqual(-34 * result.factor, -34.4854, delta=34 * result.error)
        self.assert_draws(result)

    def test_search(self):
        result = leray.search("found.csv", FarField({2: -34}), degrees=2, target=-0.01,
                              history="steps.csv", **ROUGH)
        self.assertLess(result.lowest.value.real, -0.01)
        self.assertEqual(result.far_field, FarField.load("found.csv"))
        history = leray.open("steps.csv")
        self.assertTrue(history.far_field.is_close(result.far_field, 1e-6))
        self.assert_draws(history)

    def test_evolve_and_export(self):
        run = leray.evolve(SMALL, "run", perturb=2, until=2, parity="odd", quiet=True)
        assert_allclose(run.distance, 2 * numpy.exp(-run.eigenvalue * run.times), rtol=1e-3)
        self.assertEqual((run.far_field, run.snapshot(2).far_field), (SMALL, SMALL))
        self.assert_draws(run)
        for source, name in (run, "run.pvd"), (run.start(), "start.vts"):
            self.assertIn(b"<VTKFile", leray.export(source, name, radial=4, polar=4,
                                                    quiet=True).read_bytes())

    def test_continue(self):
        far = FarField({2: -8}, name="mine")
        diagram = leray.continue_(far, "branch", from_=0.9, to=1, wavenumber=0, quiet=True)
        branch, = diagram.branches
        self.assertEqual((branch.factor[0], branch.factor[-1]), (0.9, 1))
        self.assertEqual(branch.steps[0].far_field, 0.9 * far)
        self.assertIn("mine", diagram.figure().texts[0].get_text())
        self.assertEqual(os.listdir(), ["branch"])
        sideways = leray.continue_(branch.steps[-1], "swirl", direction=FarField({1: 2}), from_=0,
                                   to=1, step=1, wavenumber=0, quiet=True)
        self.assertEqual(sideways.branches[0].steps[-1].far_field, FarField({1: 2, 2: -8}))
        self.assertEqual(sideways.table()["c_1"][-1], 2)

    def test_neutral(self):
        result = leray.neutral(FarField({2: -34}), "map", direction=FarField({2: -1}), to=1, step=1,
                               wavenumber=0, quiet=True)
        curve = result.curve
        self.assertEqual((curve.m, curve.end, curve.weight[-1]), (0, "reached", 1))
        assert_allclose(34 * curve.factor + curve.weight, 34.4854, atol=1e-3)
        self.assertTrue(curve.points[-1].open().far_field.is_close(curve.points[-1].far_field))
        self.assert_draws(result)

    def test_batch(self):
        result = leray.batch(SMALL, "scan", amplitudes=[0.1, 1], spectrum_only=True, jobs=1,
                             spectrum_options="--mesh coarse --odd-only", quiet=True)
        self.assertEqual(result.verdicts, 2 * ["not checked"])
        self.assertEqual(result.far_fields, [0.1 * SMALL, SMALL])
        assert_allclose(result.eigenvalues, [0.25, 0.09629], atol=1e-3)
        self.assert_draws(result)

    def test_poisson_verify_and_reverify(self):
        model = leray.poisson(200, "model.h5", quiet=True)
        assert_allclose(model.value([0.5, 0.5, 0.5]), 6.226353, atol=1e-6)
        proof = leray.verify("model.h5", threads=1, quiet=True)
        self.assertEqual((proof.proved, proof.far_field, proof.open().source), (True, None, 200))
        failure = leray.verify(leray.open(GENERAL), quiet=True)
        self.assertEqual((failure.verdict, failure.eigenvalue), ("not proved", None))
        self.assertIn("witness", failure.reason)
        shutil.copy(GENERAL, "unproved.h5")
        self.assertEqual(leray.reverify(".", jobs=1, quiet=True).verdicts, ["proved", "not proved"])
        for result in model, proof, failure:
            self.assert_draws(result)

    def test_counts_from_the_solver_to_their_figure(self):
        far = FarField({2: -5})
        proof = leray.prove(far, "counts.h5", count=True, below=0.01, threads=1, quiet=True)
        self.assertEqual((proof.stability, proof.counts, proof.below, proof.far_field),
                         ("stable", [], 0.01, far))
        self.assertGreater(proof.stability_radius.lower, 0)
        self.assertLessEqual({"profile", "class", "count"},
                             {claim.kind for claim in proof.open().claims})
        spectrum = leray.spectrum(proof, wavenumber=0, **ROUGH)
        self.assertIn("Proved: stable", spectrum.figure(counts=proof).texts[0].get_text())
        self.assert_draws(proof)
        self.write("more.txt", "coefficient 2 poloidal -5\nsolutions 2\n")
        self.assertFalse(leray.verify("counts.h5", statement="more.txt", quiet=True))
        self.assertRaisesRegex(leray.InputError, "different far fields",
                               leray.spectrum(far / 2, wavenumber=0, **ROUGH).figure, counts=proof)

    def test_the_programs_own_words_are_raised(self):
        self.write("UP.mat", "no matrices")
        for call, words in (
                (lambda: leray.spectrum(SMALL, odd_onyl=True), "--odd-only.*keyword odd_onyl"),
                (lambda: leray.spectrum(SMALL, refine=0.5), "whole number.*keyword refine"),
                (lambda: leray.spectrum("absent.csv"), "absent.csv"),
                (lambda: leray.spectrum(POISSON), "Poisson"),
                (lambda: leray.prove(SMALL, "x.h5", backend="slow"), "--backend takes"),
                (lambda: leray.verify("absent.h5"), "absent.h5"),
                (lambda: leray.import_("UP.mat", "x.h5"), "UP.mat|libmatio")):
            with self.subTest(words):
                self.assertRaisesRegex(leray.InputError, words, call)
        self.assertRaisesRegex(leray.ComputationError, "^leray-solve: .*stable", leray.prove,
                               SMALL / 10, "x.h5", quiet=True)

    def test_ctrl_c_ends_the_solver(self):
        class Impatient(io.StringIO):
            def write(self, text):
                signal.raise_signal(signal.SIGINT)

        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, previous)
        with contextlib.redirect_stderr(Impatient()):
            self.assertRaises(KeyboardInterrupt, leray.prove, 5 * SMALL, "x.h5")
        self.assertRaises(ChildProcessError, os.waitpid, -1, os.WNOHANG)
        self.assertFalse([name for name in os.listdir() if name.endswith((".tables", ".h5"))])


if __name__ == "__main__":
    unittest.main()
