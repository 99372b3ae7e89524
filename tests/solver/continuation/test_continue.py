"""leray-solve continue as a user meets it. The arguments are the program and a class of tests."""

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


class Case(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        self.file = self.folder / "out" / "branch.json"
        self.command = [SOLVE, "continue", "far.csv", "-o", "out"]

    def write_table(self, text: str) -> None:
        (self.folder / "far.csv").write_text(text)

    def solve(self, *words: str, status: int = 0) -> "subprocess.CompletedProcess[str]":
        result = subprocess.run([*self.command, *words], cwd=self.folder, capture_output=True,
                                text=True, stdin=subprocess.DEVNULL)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def steps(self) -> Any:
        return json.loads(self.file.read_text())["branches"][0]["steps"]


class Quick(Case):
    def test_a_branch_resumes_and_extends(self) -> None:
        self.write_table("2,-8\n")
        words = ["--to", "1", "--wavenumber", "0", "--step", "1"]
        with subprocess.Popen([*self.command, *words], cwd=self.folder, stdin=subprocess.DEVNULL,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as run:
            assert run.stderr
            reports = (line for line in run.stderr if "branch 0, factor" in line)
            next(reports), next(reports)
            run.kill()
        before = self.steps()
        self.assertLess(before[-1]["factor"], 1)

        result = self.solve(*words)
        self.assertIn("resuming", result.stderr)
        self.assertIn("no bifurcation", result.stdout)
        self.assertIn("Only these wavenumbers were examined: 0\n", result.stdout)
        first = self.steps()
        self.assertEqual(first[:len(before)], before)
        self.assertEqual((first[0]["factor"], first[-1]["factor"]), (0, 1))
        self.assertNotIn("branch 0, factor", self.solve(*words).stderr)

        report = json.loads(self.solve("--to", "1.5", "--step", "1", "--json").stdout)
        steps = report["branches"][0]["steps"]
        self.assertEqual((report["from"], report["wavenumbers"], report["points"]), (0, [0], []))
        self.assertEqual(self.steps()[:len(first)], first)
        self.assertEqual([step["factor"] for step in steps], sorted(s["factor"] for s in steps))
        self.assertEqual((steps[-1]["factor"], steps[-1]["growing"]), (1.5, 0))
        self.assertTrue(0 < steps[-1]["modes"][0]["real"] < 0.25)
        with h5py.File(self.file.with_name(steps[-1]["file"])) as saved:
            self.assertIn(-12, saved["far_field"][()])

    def test_a_folder_of_other_work_is_left_alone(self) -> None:
        self.write_table("2,-1\n")
        self.solve("--to", "1.05", "--wavenumber", "0")
        whole = self.file.read_text()
        for words, cause in [(["--to", "1.02"], "only be extended"),
                             (["--to", "2", "--from", "0"], "another start"),
                             (["--to", "2", "--wavenumber", "1"], "another list")]:
            self.assertIn(cause, self.solve(*words, status=2).stderr)
        self.write_table("2,-2\n")
        self.assertIn("another far field", self.solve("--to", "2", status=2).stderr)
        self.assertEqual(self.file.read_text(), whole)

        self.write_table("2,-1\n")
        for text, cause in [(whole[:200], "not a branch file"),
                            (whole.replace('"version": 1', '"version": 2'), "version 2"),
                            (whole.replace('"steps"', '"other"'), "damaged")]:
            self.file.write_text(text)
            self.assertIn(cause, self.solve("--to", "2", status=2).stderr)
            self.assertEqual(self.file.read_text(), text)
        self.file.write_text(whole)
        last = self.steps()[-1]["file"]
        self.file.with_name(last).unlink()
        self.assertIn(last, self.solve("--to", "2", status=2).stderr)

    def test_bad_options_are_refused_before_any_work(self) -> None:
        self.write_table("2,-1\n")
        for words, cause in [([], "--to is required"),
                             (["--to", "2", "--from", "2"], "start and end"),
                             (["--to", "2", "--step", "-1"], "step must"),
                             (["--to", "2", "--wavenumber", "3-1"], "does not name wavenumbers"),
                             (["--to", "2", "--wavenumber", "all"], "fixed list")]:
            self.assertIn(cause, self.solve(*words, status=2).stderr)
        self.assertEqual(os.listdir(self.folder), ["far.csv"])


class Pitchfork(Case):
    def test_the_pitchfork_is_located_and_left(self) -> None:
        self.write_table("2,-34\n")
        report = json.loads(self.solve("--to", "1.025", "--wavenumber", "0", "--json").stdout)
        [point] = report["points"]
        self.assertEqual((point["kind"], point["m"], point["parity"]), ("pitchfork", 0, "odd"))
        self.assertAlmostEqual(34 * point["factor"], 34.48, delta=0.02)
        even, side = report["branches"]
        self.assertEqual([step["growing"] for step in even["steps"]], [0, 1])
        self.assertEqual((side["origin"], side["parity"], side["end"]), (0, "none", "reached"))
        self.assertEqual((side["steps"][-1]["factor"], side["steps"][-1]["growing"]), (1.025, 0))
        self.assertGreater(side["steps"][-1]["odd_norm"], 30)
        self.check_fold(even["steps"][-1])

    def check_fold(self, step: Any) -> None:
        """An uneven far field breaks the pitchfork, and the nearly even profile is on a fold."""
        self.write_table("degree,coefficient,family\n1,0.001,poloidal\n2,-34,poloidal\n")
        diagram = json.loads(self.file.read_text())
        step["modes"] = [dict(mode, parity="none") for mode in step["modes"] if mode["real"] < 0]
        branch = dict(diagram["branches"][0], heading=-1, steps=[step])
        diagram.update({"far_field": [[1, 0.0, 0.001], [2, -34.0, 0.0]], "from": 1.025, "to": 1.0,
                        "points": [], "branches": [branch]})
        self.file.write_text(json.dumps(diagram))
        report = json.loads(self.solve("--to", "1", "--step", "0.02", "--json").stdout)
        [point] = report["points"]
        self.assertEqual((point["kind"], point["located"]), ("fold", True))
        self.assertTrue(34.48 < 34 * point["factor"] < 34.8)
        last = report["branches"][0]["steps"][-1]
        self.assertEqual((last["factor"], last["growing"]), (1.025, 0))
        self.assertGreater(last["odd_norm"], 30)


if __name__ == "__main__":
    unittest.main()
