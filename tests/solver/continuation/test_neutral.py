"""leray-solve neutral as a user meets it. The arguments are the program and a class of tests."""

import json
import os
import pathlib
import subprocess
import sys
import tempfile
import unittest
from typing import Any

import h5py

SOLVE = os.path.abspath(sys.argv.pop(1))
PITCHFORK = 34.4854  # -c_2 where the odd axisymmetric mode crosses, to 1e-4


class Case(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        self.file = self.folder / "out" / "neutral.json"
        self.command = [SOLVE, "neutral", "far.csv", "--direction", "second.csv", "-o", "out"]

    def write_tables(self, first: str, second: str) -> None:
        (self.folder / "far.csv").write_text(first + "\n")
        (self.folder / "second.csv").write_text(second + "\n")

    def solve(self, *words: str, status: int = 0) -> "subprocess.CompletedProcess[str]":
        result = subprocess.run([*self.command, *words], cwd=self.folder, capture_output=True,
                                text=True, stdin=subprocess.DEVNULL)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def points(self) -> Any:
        return json.loads(self.file.read_text())["curves"][0]["points"]


class Quick(Case):
    def test_bad_input_is_refused_before_any_work(self) -> None:
        self.write_tables("2,-30", "1,1")
        for words, cause in [([], "--to is required"),
                             (["--to", "0"], "start and end"),
                             (["--to", "1", "--step", "2"], "step must"),
                             (["--to", "1", "--amplitude", "0"], "zero")]:
            self.assertIn(cause, self.solve(*words, status=2).stderr)
        self.write_tables("2,-30", "1,0")
        self.assertIn("--direction is zero", self.solve("--to", "1", status=2).stderr)
        self.assertFalse(self.file.parent.exists())

    def test_another_file_is_left_alone(self) -> None:
        self.write_tables("2,-30", "1,1")
        self.file.parent.mkdir()
        for text, cause in [('{"format": "leray-branch"}', "not a neutral file"),
                            ('{"format": "leray-neutral", "version": 2}', "version 2"),
                            ('{"format": "leray-neutral", "version": 1}', "damaged")]:
            self.file.write_text(text)
            self.assertIn(cause, self.solve("--to", "1", status=2).stderr)
            self.assertEqual(self.file.read_text(), text)


class Curves(Case):
    def test_a_known_line_is_resumed_and_extended(self) -> None:
        """Both far fields are multiples of c_2, so the curve is 34 s + t = PITCHFORK."""
        self.write_tables("2,-34", "2,-1")
        words = ["--to", "1", "--step", "1"]
        with subprocess.Popen([*self.command, *words], cwd=self.folder, stdin=subprocess.DEVNULL,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as run:
            assert run.stderr
            next(line for line in run.stderr if "curve 0, m = 0" in line)
            run.kill()
        before = self.points()
        result = self.solve("--to", "2", "--json")
        self.assertIn("resuming", result.stderr)
        report = json.loads(result.stdout)
        self.assertEqual(self.points()[:len(before)], before)
        curve = report["curve"]
        self.assertEqual((curve[0]["weight"], curve[-1]["weight"], report["changes"]), (0, 2, []))
        for point in curve:
            self.assertLess(point["error"], 1e-4)
            self.assertAlmostEqual(34 * point["factor"] + point["weight"], PITCHFORK,
                                   delta=34 * point["error"] + 1e-4)
            self.assertEqual((point["imaginary"], point["growing"]), (0, 0))
        with h5py.File(self.file.with_name(curve[-1]["file"])) as saved:
            self.assertAlmostEqual(saved["far_field"][()].min(), -PITCHFORK, delta=1e-3)

        whole = self.file.read_text()
        self.assertIn("curve 0: m = 0, parity odd", self.solve("--to", "2").stdout)
        self.assertIn("longer steps", self.solve("--to", "2", "--step", "0.1", status=2).stderr)
        self.write_tables("2,-34", "2,-2")
        self.assertIn("another direction", self.solve("--to", "2", status=2).stderr)
        self.assertEqual(self.file.read_text(), whole)

    def test_a_curve_passes_its_turning_point(self) -> None:
        """The sign of a swirl does not count, so the curve turns where the factor is 0."""
        self.write_tables("1,20", "2,-1")
        report = json.loads(self.solve("--from", "34.25", "--to", "60", "--step", "0.12",
                                       "--json").stdout)
        first, *middle, last = report["curve"]
        self.assertEqual((first["weight"], last["weight"]), (34.25, 34.25))
        self.assertGreater(first["factor"], 0.5)
        self.assertLess(first["error"] + last["error"], 1e-2)
        self.assertAlmostEqual(first["factor"], -last["factor"],
                               delta=first["error"] + last["error"])
        self.assertTrue(middle)
        for point in middle:
            parabola = PITCHFORK - (PITCHFORK - 34.25) * (point["factor"] / first["factor"]) ** 2
            self.assertAlmostEqual(point["weight"], parabola, delta=2e-3)


if __name__ == "__main__":
    unittest.main()
