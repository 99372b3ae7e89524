"""The search as a user runs, kills and resumes it. The argument is leray-solve."""

import csv
import json
import os
import pathlib
import subprocess
import sys
import tempfile
import unittest

import h5py

SOLVE = os.path.abspath(sys.argv.pop(1))
ROOT = pathlib.Path(__file__).resolve().parents[3]
MPIEXEC = ["mpiexec", "--allow-run-as-root", "--oversubscribe", "--host", "localhost:2",
           "--mca", "plm_rsh_agent", "false", "-n", "2"]
SHORT = ["search", "-o", "far.csv", "--target", "0.12", "--mesh", "coarse", "--json"]


def coefficients(path):
    rows = [line.split(",") for line in path.read_text().splitlines() if line[0].isdigit()]
    return {int(degree): float(value) for degree, value in rows}


class Search(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def solve(self, *words, status=0, launcher=()):
        result = subprocess.run([*launcher, SOLVE, *words], cwd=self.folder, capture_output=True,
                                text=True, stdin=subprocess.DEVNULL)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def test_a_killed_search_resumes_and_finds_the_shipped_far_field(self):
        words = ["search", "-o", "far.csv", "--history", "history.csv", "--json"]
        with subprocess.Popen([SOLVE, *words], cwd=self.folder, stderr=subprocess.PIPE,
                              text=True) as process:
            self.assertTrue(any("step 6," in line for line in process.stderr))
            process.kill()
        self.assertFalse((self.folder / "far.csv").exists())
        resumed = self.solve(*words)
        self.assertIn("resuming at step", resumed.stderr)
        self.assertNotIn("step 1,", resumed.stderr)
        self.assertFalse((self.folder / "far.csv.checkpoint").exists())

        result = json.loads(resumed.stdout)
        self.assertTrue(-0.12 < result["lambda"] < -0.105, result)
        self.assertLess(result["strain"], 130)
        found = coefficients(self.folder / "far.csv")
        shipped = coefficients(ROOT / "results/search.csv")
        self.assertEqual(found.keys(), shipped.keys())
        for degree, value in shipped.items():
            self.assertAlmostEqual(found[degree], value, delta=1e-2)

        with open(self.folder / "history.csv", newline="") as stream:
            rows = list(csv.DictReader(stream))
        self.assertEqual([int(row["step"]) for row in rows], list(range(result["steps"] + 1)))
        self.assertGreater(float(rows[0]["lambda"]), 0.1)
        self.assertEqual(rows[-1]["mesh"], "final")
        for output in result, rows[0]:
            self.assertEqual(output["command"], " ".join(["leray-solve", *words]))
            self.assertIn(output["version"], self.solve("--version").stdout)
            self.assertRegex(output["version"], r"^\d+\.\d+")
        for row in rows:
            size = max(float(row["curvature"]), 6 * float(row["strain"]))
            self.assertLessEqual(size, float(row["gamma"]) * (1 + 1e-6))

    def test_two_ranks_resume_a_serial_search(self):
        serial = json.loads(self.solve(*SHORT).stdout)
        self.assertIn("--max-steps", self.solve(*SHORT, "--max-steps", "1", status=1).stderr)
        parallel = self.solve(*SHORT, launcher=MPIEXEC)
        self.assertIn("resuming at step 1", parallel.stderr)
        self.assertAlmostEqual(json.loads(parallel.stdout)["lambda"], serial["lambda"], delta=1e-6)

    def test_a_stored_checkpoint_of_format_1_resumes(self):
        stored = pathlib.Path(__file__).with_name("checkpoint-format-1.json")
        (self.folder / "far.csv.checkpoint").write_bytes(stored.read_bytes())
        resumed = self.solve(*SHORT)
        self.assertIn("resuming at step 1", resumed.stderr)
        result = json.loads(resumed.stdout)
        self.assertLess(result["lambda"], 0.12)
        self.assertEqual(result["stability"], "unresolved")
        self.assertTrue(result["doubt"] and result["examined"])

    def test_other_options_start_afresh(self):
        self.solve(*SHORT, "--max-steps", "1", status=1)
        self.assertIn("starting afresh", self.solve(*SHORT, "--degrees", "3").stderr)

    def test_a_weak_start_grows_and_gains_no_swirl(self):
        (self.folder / "start.csv").write_text("degree,coefficient\n2,-5\n")
        result = json.loads(self.solve(*SHORT, "--start", "start.csv", "--target", "0.15",
                                       "--save", "a.h5").stdout)
        with h5py.File(self.folder / "a.h5") as file:
            self.assertAlmostEqual(file["eigenpairs/0"].attrs["lambda"], result["lambda"], 3)
        self.assertLess(result["lambda"], 0.15)
        self.assertEqual(set(coefficients(self.folder / "far.csv")), {2, 4})

    def test_the_least_speed_of_one_degree_is_its_crossing(self):
        """c_2 = -32.15 is where m = 1 turns unstable, and has the top speed 193."""
        (self.folder / "start.csv").write_text("2,-36")
        words = ["search", "-o", "far.csv", "--start", "start.csv", "--degrees", "2", "--json",
                 "--objective", "speed", "--wavenumber", "1", "--checkpoint", "kept"]
        result = json.loads(self.solve(*words).stdout)
        self.assertEqual((result["stability"], result["m"]), ("unstable", 1))
        self.assertTrue(192.8 < result["speed"] < 194, result)
        self.assertAlmostEqual(result["speed"], -6 * coefficients(self.folder / "far.csv")[2])
        other = self.solve(*words, "--wavenumber", "0", "--max-steps", "1", status=1)
        self.assertIn("starting afresh", other.stderr)

    def test_a_stall_says_what_to_try(self):
        result = self.solve("search", "-o", "far.csv", "--degrees", "1", "--max-gamma", "430",
                            status=1)
        self.assertIn("--max-gamma", result.stderr)
        self.assertFalse((self.folder / "far.csv").exists())

    def test_bad_input_is_named(self):
        (self.folder / "notes.txt").write_text("precious")
        (self.folder / "large.csv").write_text("2,-200")
        (self.folder / "odd.csv").write_text("degree,coefficient,family\n1,3,poloidal\n")
        for words, cause in [(["--degrees", "99"], "degrees"),
                             (["--target", "1"], "target"),
                             (["--gamma", "-3"], "gamma"),
                             (["--start", "guillod-sverak:0"], "start is zero"),
                             (["--start", "large.csv"], "needs gamma = 4050"),
                             (["--objective", "size"], "eigenvalue or speed"),
                             (["--wavenumber", "x"], "wavenumbers"),
                             (["--start", "odd.csv"], "mirror symmetry"),
                             (["--mesh", "absent.msh"], "absent.msh"),
                             (["--history", "absent/history.csv"], "absent"),
                             (["--history", "far.csv"], "different names"),
                             (["--checkpoint", "notes.txt"], "not a search checkpoint")]:
            self.assertIn(cause, self.solve("search", "-o", "far.csv", *words, status=2).stderr)
        self.assertEqual((self.folder / "notes.txt").read_text(), "precious")


if __name__ == "__main__":
    unittest.main()
