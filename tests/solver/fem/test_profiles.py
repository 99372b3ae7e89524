"""Which profile a command works on. The arguments are leray-solve and a class: Quick or Slow."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

import h5py

SOLVE = os.path.abspath(sys.argv.pop(1))
THREE = str(Path(__file__).resolve().parents[3] / "results/three.h5")
SAMPLES = str(Path(__file__).resolve().with_name("no-mirror-samples.txt"))
ROUGHLY = ["--odd-only", "--tolerance", "0.01"]


class Case(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def table(self, even: float, odd: float = 0) -> str:
        (self.folder / "far.csv").write_text(
            f"degree,coefficient,family\n2,{even}\n1,{odd},poloidal\n")
        return "far.csv"

    def solve(self, *words: str, status: int = 0) -> "subprocess.CompletedProcess[str]":
        result = subprocess.run([SOLVE, *words, "--quiet"], cwd=self.folder, capture_output=True,
                                text=True, stdin=subprocess.DEVNULL)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def result(self, *words: str) -> Any:
        return json.loads(self.solve(*words, "--json").stdout)

    def check(self, result: Any, expected: float, tolerance: float) -> None:
        """The deciding mode has the expected value within its own estimate."""
        mode = result["deciding_mode"]
        self.assertLessEqual(mode["error"], tolerance)
        self.assertLessEqual(abs(mode["real"] - expected), mode["error"])


class Quick(Case):
    def test_an_amplitude_scales_the_table(self) -> None:
        result = self.result("spectrum", self.table(-10), "--amplitude", "4", "--odd-only",
                             "--mesh", "coarse")
        self.check(result, -0.145960, 0.05)
        self.assertEqual((result["far_field"], result["far_field_odd"]), ([[2, -40]], []))
        which = result["which_profile"]
        self.assertEqual((which["origin"], which["amplitude"], which["others_near"]),
                         ("rest", 4, False))

    def test_a_name_without_a_profile_is_refused(self) -> None:
        for name in "other.h5", "a.checkpoint":
            with h5py.File(self.folder / name, "w") as file:
                file["x"] = 1
        for words, cause in [([self.table(-1), "--profile", "0"], "counts from 1"),
                             (["far.csv", "--profile", "4"], "at most 3"),
                             (["far.csv", "--amplitude", "1e308"], "too large"),
                             ([THREE, "--profile", "3"], "holds only 2"),
                             (["a.checkpoint"], "is a checkpoint"),
                             (["."], "one of its .h5 files"),
                             (["other.h5"], "other.h5")]:
            message = self.solve("spectrum", *words, status=2).stderr
            self.assertIn(cause, message)
            self.assertNotIn("CSV", message)


class Slow(Case):
    def test_a_table_means_the_profile_from_rest(self) -> None:
        result = self.result("spectrum", self.table(-40, 0.05), "--odd-only")
        self.check(result, 0.0296, 1e-3)
        which = result["which_profile"]
        self.assertTrue(which["others_near"] and which["singular_point"]["neighbours"])
        self.assertAlmostEqual(which["singular_point"]["factor"], 0.86, delta=0.05)
        self.assertIn("--profile 2", which["description"])

    def test_the_advice_gives_the_other_profile(self) -> None:
        result = self.result("spectrum", self.table(-40, 0.05), "--profile", "2", *ROUGHLY)
        self.check(result, -0.129, 0.01)
        self.assertEqual(result["which_profile"]["origin"], "neighbour")

    def test_the_spectral_basis_has_the_same_profile(self) -> None:
        result = self.result("evolve", self.table(-40, 0.01), "--perturb", "0.1", "--until", "0.1",
                             "--every", "0.1", "-o", "flow")
        self.assertAlmostEqual(result["lambda"], 0.0292, delta=5e-4)
        self.assertTrue(result["which_profile"]["others_near"])

    def test_before_the_pitchfork_there_is_no_other(self) -> None:
        message = self.solve("spectrum", self.table(-10, 0.05), "--profile", "3", status=1).stderr
        self.assertIn("no profile 3 was found", message)

    def test_a_saved_profile_is_examined_as_it_is(self) -> None:
        result = self.result("spectrum", THREE, "--profile", "2", "--odd-only")
        self.check(result, 0.029175, 1e-3)
        which = result["which_profile"]
        self.assertEqual((which["origin"], which["number"], which["count"]), ("saved", 2, 2))

    def test_a_crossing_that_is_not_the_threshold_says_so(self) -> None:
        run = self.solve("crossing", self.table(-35), "--tolerance", "0.01", "--json")
        result = json.loads(run.stdout)
        self.assertAlmostEqual(35 * result["factor"], 34.4854, delta=35 * result["factor_error"])
        self.assertEqual((result["m"], result["other_mode"]["m"]), (0, 1))
        self.assertEqual((result["is_threshold"], result["stability"]), (False, "unstable"))
        self.assertIn("wavenumber 1 already grows", run.stderr)

    def test_a_broken_pitchfork_has_no_crossing(self) -> None:
        message = self.solve("crossing", SAMPLES, status=1).stderr
        self.assertIn("only creeps toward zero", message)


if __name__ == "__main__":
    unittest.main()
