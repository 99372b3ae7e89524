"""leray-solve continue as a user meets it. The arguments are the program and a class of tests."""

import json
import os
import pathlib
import shutil
import signal
import subprocess
import sys
import tempfile
import unittest
from typing import Any

import h5py

SOLVE = os.path.abspath(sys.argv.pop(1))
RELEASED = pathlib.Path(__file__).resolve().with_name("branch-of-release-1")


def as_jq_writes(text: str) -> str:
    """The same JSON with its whole numbers as integers."""
    def number(word: str) -> float:
        return int(float(word)) if float(word).is_integer() else float(word)
    return json.dumps(json.loads(text, parse_float=number))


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

    def report(self, *words: str) -> Any:
        return json.loads(self.solve(*words, "--json").stdout)

    def start_from(self, saved: str) -> None:
        """Later commands begin with this file of the last folder, and write to a new one."""
        self.file.parent.rename(self.folder / "earlier")
        self.command[2] = "earlier/" + saved

    def assert_crossing(self, point: Any, unit: float, known: float, doubt: float) -> None:
        self.assertLess(unit * point["error"], 1e-4 * known)
        self.assertAlmostEqual(unit * point["factor"], known, delta=unit * point["error"] + doubt)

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
            run.send_signal(signal.SIGSTOP)
            second = subprocess.run([*self.command, *words], cwd=self.folder, text=True,
                                    capture_output=True, stdin=subprocess.DEVNULL)
            run.kill()
        self.assertEqual(second.returncode, 2)
        self.assertIn("another run", second.stderr)
        before = self.steps()
        self.assertLess(before[-1]["factor"], 1)

        result = self.solve(*words)
        self.assertIn("resuming", result.stderr)
        self.assertIn("no bifurcation", result.stdout)
        self.assertIn("Only these wavenumbers were examined: 0\n", result.stdout)
        self.assertIn("|Im lambda| above 6 may be missed", result.stdout)
        first = self.steps()
        self.assertEqual(first[:len(before)], before)
        self.assertEqual((first[0]["factor"], first[-1]["factor"]), (0, 1))
        whole = self.file.read_text()
        self.assertNotIn("branch 0, factor", self.solve(*words).stderr)
        self.assertIn("longer steps", self.solve("--to", "1", "--step", "0.1", status=2).stderr)
        self.assertEqual(self.file.read_text(), whole)
        self.file.write_text(as_jq_writes(whole))

        report = self.report("--to", "1.5", "--step", "1")
        steps = report["branches"][0]["steps"]
        self.assertEqual((report["from"], report["wavenumbers"], report["points"]), (0, [0], []))
        self.assertEqual(self.steps()[:len(first)], first)
        self.assertEqual([step["factor"] for step in steps], sorted({s["factor"] for s in steps}))
        self.assertEqual((steps[-1]["factor"], steps[-1]["growing"]), (1.5, 0))
        self.assertTrue(0 < steps[-1]["modes"][0]["real"] < 0.25)
        with h5py.File(self.file.with_name(steps[-1]["file"])) as saved:
            self.assertIn(-12, saved["far_field"][()])

    def test_a_folder_of_release_1_is_extended(self) -> None:
        self.write_table("2,-8\n")
        shutil.copytree(RELEASED, self.file.parent)
        before = self.steps()
        self.file.write_text(as_jq_writes(self.file.read_text()))
        self.assertIn("longer steps", self.solve("--to", "1.05", "--step", "0.01", status=2).stderr)
        self.solve("--to", "1.1")
        self.assertEqual(self.steps()[:-1], before)
        self.assertEqual(self.steps()[-1]["factor"], 1.1)

    def test_a_saved_profile_moves_in_a_direction(self) -> None:
        """-8 times 1.05, plus 0.4 times 1, is the far field of the saved branch's first step."""
        self.write_table("2,1\n")
        shutil.copytree(RELEASED, self.file.parent)
        first, last = self.steps()
        self.start_from(last["file"])
        report = self.report("--direction", "far.csv", "--to", "0.4", "--wavenumber", "0")
        steps = report["branches"][0]["steps"]
        self.assertEqual((report["direction"], report["which_profile"]["origin"]),
                         ([[2, 1, 0]], "saved"))
        self.assertEqual((steps[0]["factor"], steps[-1]["factor"]), (0, 0.4))
        self.assertAlmostEqual(steps[0]["norm"], last["norm"], delta=1e-3)
        self.assertAlmostEqual(steps[-1]["norm"], first["norm"], delta=1e-3)
        self.assertEqual(json.loads(self.file.read_text())["version"], 2)
        self.assertIn("another direction", self.solve("--to", "0.5", status=2).stderr)

    def test_a_folder_of_other_work_is_left_alone(self) -> None:
        self.write_table("2,-8\n")
        shutil.copytree(RELEASED, self.file.parent)
        whole = self.file.read_text()
        for words, cause in [(["--to", "1.02"], "only be extended"),
                             (["--to", "2", "--from", "0"], "another start"),
                             (["--to", "2", "--wavenumber", "1"], "another list"),
                             (["--to", "2", "--frequency", "20"], "another range"),
                             (["--to", "2", "--amplitude", "2"], "another far field")]:
            self.assertIn(cause, self.solve(*words, status=2).stderr)
        self.write_table("2,-2\n")
        self.assertIn("another far field", self.solve("--to", "2", status=2).stderr)
        self.assertEqual(self.file.read_text(), whole)

        self.write_table("2,-8\n")
        for text, cause in [(whole[:200], "not a branch file"),
                            (whole.replace('"version": 1', '"version": 2'), "version 2"),
                            (whole.replace('"version": 1', '"version": 3'), "version 3"),
                            (whole.replace('"m": 0', '"m": 0.5'), "damaged"),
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
                             (["--to", "2", "--step", "0"], "step must"),
                             (["--to", "2", "--frequency", "1e9"], "at most"),
                             (["--to", "2", "--direction", "absent.csv"], "absent.csv"),
                             (["--to", "2", "--wavenumber", "3-1"], "does not name wavenumbers"),
                             (["--to", "2", "--wavenumber", "all"], "fixed list")]:
            self.assertIn(cause, self.solve(*words, status=2).stderr)
        self.assertEqual(os.listdir(self.folder), ["far.csv"])


class Pitchfork(Case):
    def test_the_pitchfork_is_located_left_and_found_again(self) -> None:
        self.write_table("2,-34\n")
        report = self.report("--to", "1.025", "--wavenumber", "0")
        [point] = report["points"]
        self.assertEqual((point["kind"], point["m"], point["parity"]), ("pitchfork", 0, "odd"))
        self.assert_crossing(point, 34, 34.4854, 1e-4)
        self.assertEqual((point["side"], point["supercritical"], point["stable"]),
                         ("above", True, True))
        even, side = report["branches"]
        self.assertEqual([step["growing"] for step in even["steps"]], [0, 1])
        self.assertEqual((side["origin"], side["parity"], side["end"]), (0, "none", "reached"))
        self.assertEqual((side["steps"][-1]["factor"], side["steps"][-1]["growing"]), (1.025, 0))
        for step in side["steps"]:
            square = -point["rate"] * (step["factor"] - point["factor"]) / point["cubic"]
            self.assertAlmostEqual(step["odd_norm"] / square ** 0.5, 1, delta=0.05)

        self.start_from(side["steps"][0]["file"])
        unit = 34 * side["steps"][0]["factor"]
        report = self.report("--to", "0.99", "--wavenumber", "0", "--step", "0.02")
        [point] = report["points"]
        self.assertEqual((point["kind"], point["side"]), ("pitchfork", "above"))
        self.assert_crossing(point, unit, 34.4854, 1e-4)
        back, even = report["branches"]
        self.assertAlmostEqual(back["steps"][0]["odd_norm"], side["steps"][0]["odd_norm"],
                               delta=0.1)
        self.assertEqual((back["end"], even["parity"], even["end"]), ("joined", "even", "reached"))
        self.assertEqual((even["steps"][-1]["factor"], even["steps"][-1]["growing"]), (0.99, 0))


class Imperfect(Case):
    def test_a_broken_pitchfork_is_no_point(self) -> None:
        self.write_table("degree,coefficient,family\n2,-40\n1,0.01,poloidal\n")
        report = self.report("--from", "0.8", "--to", "0.92", "--wavenumber", "0")
        self.assertEqual((report["points"], report["unlocated"]), ([], []))
        self.assertEqual({step["growing"] for step in self.steps()}, {0})
        self.assertAlmostEqual(self.steps()[-1]["odd_norm"], 128.9, delta=0.1)

    def test_its_other_branch_has_a_fold(self) -> None:
        self.write_table("degree,coefficient,family\n2,-36\n1,0.012,poloidal\n")
        report = self.report("--profile", "2", "--to", "0.9", "--wavenumber", "0", "--step", "0.03")
        [point] = report["points"]
        self.assertEqual((point["kind"], point["side"]), ("fold", None))
        steps = self.steps()
        self.assertTrue(34.4854 / 36 < point["factor"] < min(step["factor"] for step in steps))
        self.assertLess(point["error"], 1e-4)
        self.assertEqual([(step["factor"], step["growing"]) for step in (steps[0], steps[-1])],
                         [(1, 1), (1, 0)])


class Waves(Case):
    def test_the_tilt_is_a_pitchfork(self) -> None:
        self.write_table("2,-32\n")
        [point] = self.report("--to", "1.01", "--wavenumber", "1")["points"]
        self.assertEqual((point["kind"], point["m"], point["side"]), ("pitchfork", 1, "above"))
        self.assert_crossing(point, 32, 32.1514, 1e-4)

    def test_a_swirl_has_a_hopf_point(self) -> None:
        self.command[2] = "guillod-sverak:243"
        [point] = self.report("--to", "1.015", "--wavenumber", "3")["points"]
        self.assertEqual((point["kind"], point["m"], point["parity"]), ("hopf", 3, "odd"))
        self.assert_crossing(point, 243, 245.0, 0.1)
        self.assertGreater(abs(point["imaginary"]), 1)
        first, last = (step["modes"][0]["real"] for step in self.steps())
        self.assertAlmostEqual(point["rate"] * 0.015 / (last - first), 1, delta=0.02)
        self.assertEqual(point["side"], "above" if point["cubic"] > 0 else "below")


if __name__ == "__main__":
    unittest.main()
