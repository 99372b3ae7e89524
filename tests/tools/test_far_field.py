"""leray.FarField, as far as it needs no program."""
import unittest

import numpy
from numpy.testing import assert_allclose

from plot_samples import GENERAL, SAMPLE, PlotCase, write_branch, write_run
import leray
from leray import FarField


class Algebra(unittest.TestCase):
    def test_sums_and_multiples(self):
        far, swirl = FarField({2: -40}), FarField({1: 5, (1, "poloidal"): 2})
        self.assertEqual(numpy.float64(0.5) * far + swirl / 2 - far * 2,
                         FarField({2: 60, 1: 2.5, (1, "poloidal"): 1}))
        self.assertEqual(sum([far, -far]).coefficients, {})
        self.assertEqual((swirl[1], swirl[1, "poloidal"], swirl[7]), (5, 2, 0))
        self.assertEqual([(each.is_even, each.has_swirl) for each in (far, swirl)],
                         [(True, False), (False, True)])
        self.assertEqual(eval(repr(swirl)), swirl)
        self.assertEqual(len({far, FarField({(2, "poloidal"): -40.0, 3: 0})}), 1)

    def test_values_in_closed_form(self):
        theta = numpy.linspace(0, numpy.pi, 12).reshape(3, 4)
        sine, cosine = numpy.sin(theta), numpy.cos(theta)
        far = FarField({2: -40, 1: 5, (1, "poloidal"): 3, (2, "toroidal"): 7})
        assert_allclose(far(theta), [120 * (1 - 3 * cosine**2) + 6 * cosine,
                                     120 * sine * cosine - 3 * sine,
                                     -5 * sine - 21 * sine * cosine], atol=1e-12)
        self.assertEqual(FarField({})(1.0).tolist(), [0, 0, 0])

    def test_bad_arguments_are_named(self):
        far = FarField({2: 1})
        for call, words in ((lambda: FarField("far.csv"), "coefficients must map"),
                            (lambda: FarField({0: 1}), "degree must be from 1 to 256, not 0"),
                            (lambda: FarField({2.5: 1}), "degree must be a whole number"),
                            (lambda: FarField({(2, "swirl"): 1}), "family .* 'swirl'"),
                            (lambda: FarField({2: numpy.nan}), "degree 2 must be finite"),
                            (lambda: FarField({2: "1"}), "degree 2 must be a real"),
                            (lambda: FarField({2: 1, (2, "poloidal"): 1}), "given twice"),
                            (lambda: far * far, "factor"), (lambda: 1j * far, "factor"),
                            (lambda: far("x"), "theta"), (lambda: far.save(3), "path"),
                            (lambda: FarField.from_function(3), "function"),
                            (lambda: FarField.from_function(numpy.sin), r"must return \(A_r"),
                            (lambda: FarField.from_function(lambda t: (0, 0, 1 / t)),
                             "A_phi .* theta = 0 must be finite"),
                            (lambda: FarField.from_function(far, samples=2), "samples")):
            with self.subTest(words):
                self.assertRaisesRegex((TypeError, ValueError), words, call)


class OfWhatIsLoaded(PlotCase):
    def test_it_is_the_limit_of_the_profile(self):
        for path in SAMPLE, GENERAL:
            file = leray.open(path)
            # On the equator at phi = 0, (r, theta, phi) point along x, -z and y.
            x, y, z = 1e7 * file.profiles[-1].velocity([1e7, 0, 0])
            assert_allclose(file.profiles[-1].far_field(numpy.pi / 2), [x, -z, y], atol=1e-4)
            self.assertEqual(file.far_field[2], -40)

    def test_runs_branches_and_reports(self):
        self.assertEqual(leray.open(write_run(self.folder / "run", c2=-7)).far_field,
                         FarField({2: -7}))
        diagram = leray.open(write_branch(self.folder / "b", far_field=[[1, 2, 3], [2, 4, 5]]))
        expected = FarField({1: 2, (1, "poloidal"): 3, 2: 4, (2, "toroidal"): 5})
        self.assertEqual(diagram.far_field, expected)
        self.assertEqual(diagram.branches[0].steps[0].far_field, FarField({2: -40}))
        report = dict(hypotheses=[], far_field=[[1, 2], [2, 4]], far_field_odd=[[1, 3], [2, 5]])
        self.assertEqual(leray.open(self.write("r.json", report)).far_field, expected)
        self.assertIsNone(leray.open(self.write("s.json", dict(modes=[]))).far_field)


if __name__ == "__main__":
    unittest.main()
