"""leray-solve poisson, through to the theorem.

Usage: test_poisson.py LERAY_SOLVE LERAY_VERIFY [CLASS]"""
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

import h5py

SOLVE, VERIFY = sys.argv.pop(1), sys.argv.pop(1)
PLOT = Path(__file__).parents[3] / "tools" / "plot"

# (source, guess): (w at the centre, |grad w|), from an independent program.
REFERENCE = {(0, -50): (-57.552026, 85.720383384), (200, 0): (6.226353, 12.634789323),
             (200, -60): (-69.729606, 97.820349504)}


def run(*words: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run([str(word) for word in words], capture_output=True, text=True)


class Case(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.path = self.folder / "poisson.h5"

    def solve(self, source: float, guess: float, *options: object) -> Any:
        result = run(SOLVE, "poisson", "--source", source, "--guess", guess, "-o", self.path,
                     "--json", *options)
        self.assertEqual(result.returncode, 0, result.stderr)
        return json.loads(result.stdout)

    def prove(self, exact: float, tolerance: float, *options: str) -> Any:
        """The reference values are rounded to 1e-9."""
        result = run(VERIFY, self.path, "--json", *options)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        report = json.loads(result.stdout)
        lower, upper = map(float, report["gradient_norm"])
        self.assertTrue(exact - tolerance < lower < exact + 1e-9, (lower, upper))
        self.assertTrue(exact - 1e-9 < upper < exact + tolerance, (lower, upper))
        return report


class Quick(Case):
    def test_reference_solutions(self) -> None:
        enclosures = {}
        for (source, guess), (centre, norm) in REFERENCE.items():
            summary = self.solve(source, guess)
            self.assertAlmostEqual(summary["centre"], centre, delta=1e-6)
            self.assertAlmostEqual(summary["gradient_norm"], norm, delta=1e-8)
            report = self.prove(norm, 1e-4)
            enclosures[source, guess] = [float(end) for end in report["gradient_norm"]]
            coercive = float(report["constants"]["K2"][1]) == 0
            self.assertEqual(coercive, centre > 0)
            self.assertEqual(summary["responses"] == 0, coercive)
        self.assertLess(enclosures[200, 0][1], enclosures[200, -60][0])

    def test_whole_proof_in_mpfi(self) -> None:
        self.solve(200, 0, "--terms", 8)
        report = self.prove(REFERENCE[200, 0][1], 1e-4, "--backend", "mpfi")
        self.assertEqual(report["options"]["backend"], "mpfi")

    def test_altered_source_proves_that_source(self) -> None:
        moved = self.solve(200.05, -60)["gradient_norm"]
        self.assertGreater(abs(moved - REFERENCE[200, -60][1]), 1e-3)
        self.solve(200, -60)
        with h5py.File(self.path, "r+") as file:
            file["poisson"].attrs["source"] = 200.05
        self.prove(moved, 0.2)

    def test_zero_solution(self) -> None:
        self.solve(0, 0)
        self.prove(0, 1e-30)

    def test_failures_keep_the_old_file(self) -> None:
        self.path.write_text("old")
        for options, status, cause in (
                ("--source -2000", 1, "found no solution for the source -2000 .*there is none"),
                ("--source -400", 1, "found no solution .*try another --guess"),
                ("--source 1e8 --guess 1e4", 1, "too large for a certificate"),
                ("--source 1 --terms 0", 2, "--terms must be from 1 to 32"),
                ("--source 1 --terms 33", 2, "--terms must be from 1 to 32"),
                ("--source 1e31", 2, "at most 1e\\+30"), ("--guess 1", 2, "--source")):
            result = run(SOLVE, "poisson", "-o", self.path, *options.split())
            self.assertEqual((result.returncode, result.stdout), (status, ""), result.stderr)
            self.assertRegex(result.stderr, cause)
        self.assertEqual(self.path.read_text(), "old")
        self.assertEqual(list(self.folder.iterdir()), [self.path])

    def test_other_commands(self) -> None:
        self.solve(200, 0)
        result = run(sys.executable, "-B", PLOT, self.path, "-o", self.folder, "--dpi", 20)
        self.assertEqual((result.returncode, result.stdout),
                         (0, f"{self.path.with_suffix('')}-slices.png\n"), result.stderr)
        result = run(SOLVE, "reverify", self.folder, "--json", "--verifier", VERIFY)
        self.assertEqual(result.returncode, 0, result.stderr)
        row, = json.loads(result.stdout)["cases"]
        self.assertEqual((row["verdict"], row["lambda"], row["size"]), ("proved", None, None))
        self.assertIn("Poisson model", row["reason"])


class Slow(Case):
    def test_finite_rank_proof_in_mpfi(self) -> None:
        self.assertEqual(self.solve(0, -50, "--terms", 10)["responses"], 8)
        self.prove(REFERENCE[0, -50][1], 0.1, "--backend", "mpfi")


if __name__ == "__main__":
    unittest.main()
