"""leray-solve certificate as a user meets it. The argument is the program."""

import os
import pathlib
import subprocess
import sys
import tempfile
import unittest

import h5py

SOLVE = os.path.abspath(sys.argv.pop(1))
ROUGH = ["--force", "--residual", "1e-4"]


class Certificate(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        (self.folder / "stable.csv").write_text("degree,coefficient\n2,-12\n")
        self.command = [SOLVE, "certificate", "stable.csv", "-o", "out.h5"]

    def solve(self, *words, status):
        result = subprocess.run([*self.command, *words], cwd=self.folder, capture_output=True,
                                text=True, stdin=subprocess.DEVNULL)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def assert_files(self, *names):
        self.assertEqual(sorted(os.listdir(self.folder)), sorted(["stable.csv", *names]))

    def test_bad_options_are_refused_before_any_work(self):
        for words, cause in [(["--eta1", "0.3"], "eta1 must"),
                             (["--residual", "-1"], "residual must"),
                             (["--mesh", "absent.msh"], "absent.msh")]:
            self.assertIn(cause, self.solve(*words, status=2).stderr)
        self.command[-1] = "absent/out.h5"
        self.assertIn("absent/out.h5", self.solve(status=2).stderr)
        self.assert_files()

    def test_a_stable_far_field_gives_its_eigenvalue_and_keeps_an_older_file(self):
        (self.folder / "out.h5").write_text("older")
        result = self.solve(status=1)
        self.assertRegex(result.stderr, r"stable.* 0\.\d+")
        self.assertNotIn("witness:", result.stderr)
        self.assertEqual((self.folder / "out.h5").read_text(), "older")
        self.assert_files("out.h5")

    def test_a_killed_run_resumes_and_force_writes_what_cannot_pass(self):
        with subprocess.Popen([*self.command, *ROUGH], cwd=self.folder, stdin=subprocess.DEVNULL,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as run:
            for line in run.stderr:
                if "odd ball modes" in line:
                    run.kill()
                    break
        self.assertFalse((self.folder / "out.h5").exists())

        result = self.solve(*ROUGH, status=0)
        self.assertRegex(result.stderr, "witness: resuming after stage [23]")
        self.assertIn("cannot pass", result.stderr)
        self.assertIn("The closing inequalities fail.", result.stdout)
        self.assert_files("out.h5")
        with h5py.File(self.folder / "out.h5") as certificate:
            self.assertEqual(certificate["eigenpairs/0/inverse/odd/poloidal"].dtype.itemsize, 4)


if __name__ == "__main__":
    unittest.main()
