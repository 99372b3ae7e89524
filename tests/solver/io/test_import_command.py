"""leray-solve import, as a user runs it. The argument is the program."""
import fcntl
import pathlib
import shutil
import subprocess
import sys
import tempfile
import unittest

import h5py
import scipy.io

PROGRAM = sys.argv.pop()
DATA = pathlib.Path(__file__).with_name("data")
WEAK = {"u1": [[-0.2]], "u2": [[0.0]], "u3": [[0.1]], "p": [[0.0]], "scl_fac": 22.0}


class ImportCommand(unittest.TestCase):
    def run_import(self, variables, *options):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        source = pathlib.Path(folder.name) / "UP.mat"
        self.output = source.with_name("out.h5")
        if isinstance(variables, dict):
            scipy.io.savemat(source, variables, do_compression=True)
        else:
            shutil.copy(variables, source)
        with open(source, "rb") as held:
            fcntl.flock(held, fcntl.LOCK_EX)  # as HDF5 does in a program that has it open
            return subprocess.run([PROGRAM, "import", source, "-o", self.output, *options],
                                  capture_output=True, text=True)

    def test_version_7_3_from_python_is_read_like_version_5_though_locked(self):
        for name in ("control-v5.mat", "hdf5storage.mat"):
            result = self.run_import(DATA / name, "--unrefined")
            self.assertEqual(result.returncode, 0, result.stderr)
            self.assertAlmostEqual(float(result.stdout.split()[-1]), 49.62, places=2)

    def test_version_7_3_of_a_newer_library_is_not_called_damaged(self):
        contents = bytearray((DATA / "hdf5storage.mat").read_bytes())
        contents[contents.index(b"\x89HDF") + 8] = 9  # the version of the superblock
        with tempfile.NamedTemporaryFile() as newer:
            pathlib.Path(newer.name).write_bytes(contents)
            result = self.run_import(newer.name, "--unrefined")
        self.assertEqual(result.returncode, 2)
        self.assertIn("need a newer HDF5", result.stderr)

    def test_unrefined_writes_the_file_and_its_residual(self):
        result = self.run_import(WEAK, "--unrefined")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertGreater(float(result.stdout.split()[-1]), 1)
        with h5py.File(self.output) as certificate:
            self.assertAlmostEqual(certificate["far_field"][2], -0.2 * 22 / 6)

    def test_a_stable_profile_is_refined_and_refused(self):
        result = self.run_import(WEAK, "--mesh", "coarse")
        self.assertEqual(result.returncode, 1)
        self.assertIn("is stable", result.stderr)
        self.assertNotIn("failed from the given start", result.stderr)
        self.assertFalse(self.output.exists())

    def test_another_file_is_told_what_it_lacks(self):
        result = self.run_import({"u1": [[1.0]], "lambda": -0.1})
        self.assertEqual(result.returncode, 2)
        self.assertIn("lacks u3, p, scl_fac", result.stderr)

    def test_unrefined_refuses_options_of_the_refinement(self):
        result = self.run_import(WEAK, "--unrefined", "--residual", "1e-6")
        self.assertEqual(result.returncode, 2)
        self.assertFalse(self.output.exists())


unittest.main()
