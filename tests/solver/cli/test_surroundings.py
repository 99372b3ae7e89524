"""leray-solve among other runs, permissions and OpenMP's settings. The argument is the program."""

import fcntl
import json
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import unittest

SOLVE = os.path.abspath(sys.argv.pop(1))
CERTIFICATE = pathlib.Path(__file__).resolve().parents[2] / "common/data/certificate-version-1.h5"

# Root may write anywhere, until it gives up this capability.
UNPRIVILEGED = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]

# It fails, with what it was given as the reason.
VERIFIER = """#!/bin/sh
echo "leray-verify: $(grep Cpus_allowed: /proc/self/status | cut -f 2)$OMP_PROC_BIND" >&2
exit 2
"""


class Surroundings(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        (self.folder / "far.csv").write_text("2,-15\n")
        (self.folder / "a.h5").write_bytes(CERTIFICATE.read_bytes())

    def solve(self, words, status=2, launcher=()):
        result = subprocess.run([*launcher, SOLVE, *words.split()], cwd=self.folder, text=True,
                                capture_output=True, stdin=subprocess.DEVNULL)
        self.assertEqual(result.returncode, status, f"{words}: {result.stderr}")
        return result

    def test_zero_never_stands_for_the_default(self):
        for command, options in [
            ("evolve far.csv --perturb 1 --until 1 -o out", "step residual tolerance"),
            ("continue far.csv --to 2 -o out", "step"),
            ("certificate far.csv -o out", "residual eta1 eta2 memory"),
            ("import far.csv -o out", "residual eta1 eta2 memory"),
            ("spectrum far.csv", "radius scale"),
            ("crossing far.csv", "radius scale"),
            ("search -o out", "gamma"),
            ("batch far.csv -o out", "jobs threads"),
            ("reverify .", "jobs threads"),
        ]:
            for option in options.split():
                self.assertIn(f"--{option} must be", self.solve(f"{command} --{option} 0").stderr)
        self.assertFalse((self.folder / "out").exists())

    def test_a_read_only_folder_is_bad_input(self):
        launcher = UNPRIVILEGED if os.geteuid() == 0 else []
        (self.folder / "shut").mkdir(0o555)
        trial = subprocess.run(["env", *launcher, "touch", "shut/a"], cwd=self.folder, text=True,
                               capture_output=True, env={**os.environ, "LC_ALL": "C"})
        if "Permission denied" not in trial.stderr:
            self.skipTest("no folder is read-only for this user")
        for words in ["evolve far.csv --perturb 1 --until 1 -o shut",
                      "evolve far.csv --perturb 1 --until 1 -o shut/below",
                      "continue far.csv --to 2 -o shut", "batch far.csv --spectrum-only -o shut",
                      "export a.h5 --radial 2 --polar 2 -o shut/a.vts",
                      "certificate far.csv -o shut/a", "import far.csv -o shut/a",
                      "search -o shut/a", "search -o a --history shut/a",
                      "spectrum far.csv --save shut/a", "poisson --source 1 -o shut/a"]:
            self.assertRegex(self.solve(words, launcher=launcher).stderr,
                             "shut.*: Permission denied")

    def test_a_folder_in_use_is_refused(self):
        (self.folder / "busy").mkdir()
        descriptor = os.open(self.folder / "busy", os.O_RDONLY)
        self.addCleanup(os.close, descriptor)
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        self.assertIn("another run is using the folder busy",
                      self.solve("batch far.csv --spectrum-only -o busy").stderr)
        self.assertEqual(os.listdir(self.folder / "busy"), [])

    def test_an_output_belongs_to_one_run_until_that_is_killed(self):
        os.mkfifo(self.folder / "pipe")
        with subprocess.Popen([SOLVE, "search", "--start", "pipe", "-o", "out"],
                              cwd=self.folder) as first:
            self.addCleanup(first.kill)
            with open(self.folder / "pipe", "w"):  # the first run now waits for its start
                refusals = [self.solve(words).stderr for words in (
                    "search --start absent -o ./out",
                    "search --start absent -o other --checkpoint out.checkpoint")]
                beside = self.solve("search --start absent -o other").stderr
                first.kill()
        for message in refusals:
            self.assertIn("another run is writing", message)
        for message in beside, self.solve("search --start absent -o out").stderr:
            self.assertIn("cannot read absent", message)
        self.assertEqual(sorted(os.listdir(self.folder)), ["a.h5", "far.csv", "pipe"])

    def test_the_children_of_a_bound_batch_may_use_every_core(self):
        verifier = self.folder / "verifier"
        verifier.write_text(VERIFIER)
        verifier.chmod(0o700)
        result = self.solve("reverify . --verifier verifier --json", status=1,
                            launcher=["env", "OMP_PROC_BIND=true"])
        case, = json.loads(result.stdout)["cases"]
        self.assertEqual(int(case["reason"].replace(",", ""), 16),
                         sum(1 << core for core in os.sched_getaffinity(0)))

    def test_threads_are_limited_to_what_openblas_supports(self):
        result = self.solve("spectrum absent", launcher=["env", "OMP_NUM_THREADS=5000"])
        threads = re.search(r"using (\d+) threads, the most that this OpenBLAS", result.stderr)
        self.assertLess(int(threads[1]), 5000)


if __name__ == "__main__":
    unittest.main()
