"""The whole spectrum against independent spectral computations. The argument is leray-solve, and
a further one may name a class: Usual or Hard."""

import json
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import unittest

SOLVE = os.path.abspath(sys.argv.pop(1))
MPIEXEC = ["mpiexec", "--allow-run-as-root", "--oversubscribe", "--host", "localhost:2",
           "--mca", "plm_rsh_agent", "false", "-n", "2"]
NO_PARITY = "degree,coefficient,family\n2,-30,poloidal\n1,0.2,poloidal\n"


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def solve(self, command, far, *words, status=0, launcher=()):
        if ":" not in far:
            (self.folder / "far.csv").write_text(far)
            far = "far.csv"
        result = subprocess.run([*launcher, SOLVE, command, far, *words], cwd=self.folder,
                                capture_output=True, text=True, stdin=subprocess.DEVNULL)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def spectrum(self, far, *words, launcher=()):
        result = json.loads(self.solve("spectrum", far, "--json", *words, launcher=launcher).stdout)
        real_parts = [mode["real"] for mode in result["modes"]]
        self.assertEqual(real_parts, sorted(real_parts))
        return result

    def check(self, result, m, expected, accuracy=0.0, tolerance=1e-3, parity="odd"):
        """The lowest mode of this m has the expected value within its own estimate."""
        mode = next(mode for mode in result["modes"] if mode["m"] == m)
        self.assertEqual(mode["parity"], parity)
        self.assertLessEqual(mode["error"], tolerance)
        distance = abs(complex(mode["real"], mode["imaginary"]) - expected)
        self.assertLessEqual(distance, mode["error"] + accuracy, mode)


class Usual(Case):
    def test_a_tilt_is_unstable_before_the_axisymmetric_mode(self):
        result = self.spectrum("2,-33")
        self.assertEqual((result["stability"], result["doubt"]), ("unstable", None))
        self.check(result, 0, 0.021239)
        self.check(result, 1, -0.013568)
        self.assertEqual(result["modes"][0]["m"], 1)
        self.assertEqual(result["deciding_mode"], result["modes"][0])
        self.assertAlmostEqual(result["lambda"], 0.021239, delta=1e-3)
        self.assertEqual(result["lambda"], result["odd"][0][0])
        self.assertEqual([window["m"] for window in result["windows"]], [0, 1, 2, 3])
        self.assertIn("m = 0 to 3", result["examined"])

    def test_only_the_whole_survey_says_stable(self):
        self.assertEqual(self.spectrum("1,5")["stability"], "stable")
        result = self.spectrum("1,5", "--wavenumber", "1,3-4")
        self.assertEqual((result["stability"], result["lambda"]), ("unresolved", None))
        self.assertEqual([window["m"] for window in result["windows"]], [1, 3, 4])
        self.assertIn("other wavenumbers", result["doubt"])

    def test_a_sign_within_the_error_is_unresolved(self):
        result = self.spectrum("2,-34.5", "--odd-only", "--tolerance", "0.02")
        self.assertEqual(result["stability"], "unresolved")
        self.assertIn("within its error", result["doubt"])

    def test_the_printed_digits_hold_the_exact_value(self):
        for words, decimals in (["--mesh", "coarse"], 2), ([], 4):
            text = self.solve("spectrum", "2,-40", "--odd-only", *words).stdout
            value, error = re.search(r"m = 0 +odd +(\S+) +\(error (\S+)\)", text).groups()
            self.assertEqual(len(value.split(".")[1]), decimals)
            self.assertLessEqual(abs(float(value) + 0.145960037), float(error))

    def test_a_far_field_without_mirror_symmetry(self):
        result = self.spectrum(NO_PARITY, "--wavenumber", "0", "--tolerance", "5e-3")
        self.check(result, 0, 0.039148, tolerance=5e-3, parity="none")
        self.assertEqual(result["lambda"], result["modes"][0]["real"])

    def test_bad_options_are_named(self):
        cases = [(["--wavenumber", text], "wavenumbers")
                 for text in ("", "one", "1,", "3-1", "1-", "65", "1.5")]
        cases += [(["--wavenumber=-1"], "wavenumbers"),
                  (["--wavenumber", "1", "--odd-only"], "--odd-only"),
                  (["--tolerance", "0"], "tolerance"),
                  (["--tolerance", "0.1", "--mesh", "coarse"], "as it stands")]
        for words, cause in cases:
            self.assertIn(cause, self.solve("spectrum", "2,-40", *words, status=2).stderr)


class Hard(Case):
    def test_two_ranks_find_the_same_spiral(self):
        words = ["guillod-sverak:260", "--wavenumber", "3", "--mesh", "coarse"]
        serial = self.spectrum(*words)
        self.check(serial, 3, -0.0583 + 1.2521j, tolerance=0.2)
        parallel = self.spectrum(*words, launcher=MPIEXEC)
        for key in "real", "imaginary", "error":
            self.assertAlmostEqual(parallel["modes"][0][key], serial["modes"][0][key], delta=1e-7)

    def test_a_spiral_of_guillod_and_sverak(self):
        result = self.spectrum("guillod-sverak:260", "--wavenumber", "3")
        self.check(result, 3, -0.0583 + 1.2521j)

    def test_an_oscillation_on_a_cone(self):
        result = self.spectrum("3,150", "--odd-only", "--tolerance", "0.04")
        self.assertEqual(result["stability"], "unstable")
        self.check(result, 0, -0.063963 + 1.045252j, tolerance=0.04)

    def test_a_jet_along_the_axis_and_large_data(self):
        for far, words in ("2,40", ["--wavenumber", "1"]), ("2,-200", ["--odd-only"]):
            result = self.spectrum(far, *words, "--tolerance", "0.02")
            self.assertEqual((result["stability"], result["doubt"]), ("unstable", None))
            self.assertLessEqual(result["modes"][0]["error"], 0.02)

    def test_a_crossing_that_outgrows_its_first_mesh(self):
        """An axisymmetric pair crosses between c_3 = 130 and 150."""
        result = json.loads(self.solve("crossing", "3,70", "--tolerance", "0.05", "--json").stdout)
        self.assertTrue(130 < 70 * result["factor"] < 150, result)
        self.assertGreater(result["imaginary"], 0.5)

    def test_the_first_crossing_of_all_wavenumbers(self):
        result = json.loads(self.solve("crossing", "2,-36", "--wavenumber", "all", "--json").stdout)
        self.assertEqual(result["m"], 1)
        self.assertAlmostEqual(36 * result["factor"], 32.15, delta=0.02)
        self.assertLess(36 * result["factor_error"], 0.1)


if __name__ == "__main__":
    unittest.main()
