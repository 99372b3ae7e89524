"""spectrum and crossing, in serial and under MPI. The argument is leray-solve."""

import json
import os
import pathlib
import shutil
import subprocess
import sys
import tempfile
import unittest

SOLVE = os.path.abspath(sys.argv.pop(1))
ROOT = pathlib.Path(__file__).resolve().parents[3]
MPIEXEC = ["mpiexec", "--allow-run-as-root", "--oversubscribe", "--host", "localhost:2",
           "--mca", "plm_rsh_agent", "false", "-n", "2"]


class Commands(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        (self.folder / "far.csv").write_text("degree,coefficient\n1,-100\n2,-35\n3,-28\n")

    def solve(self, *words, status=0, program=(SOLVE,)):
        result = subprocess.run([*program, *words], cwd=self.folder, capture_output=True,
                                text=True, stdin=subprocess.DEVNULL)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def test_two_ranks_match_one(self):
        for options in (["--refine", "1", "--odd-only"], ["--ball"]):
            words = ["spectrum", "far.csv", "--mesh", "coarse", "--json", *options]
            serial = json.loads(self.solve(*words).stdout)
            parallel = json.loads(self.solve(*words, program=[*MPIEXEC, SOLVE]).stdout)
            self.assertLess(serial["lambda"], 0)
            self.assertAlmostEqual(parallel["lambda"], serial["lambda"], delta=1e-8)
            self.assertAlmostEqual(parallel["odd"][1][0], serial["odd"][1][0], delta=1e-8)
            self.assertEqual(parallel["unknowns"], serial["unknowns"])

    def test_a_weak_far_field_reports_the_edge_of_the_continuum(self):
        words = ["spectrum", "guillod-sverak:5", "--mesh", "coarse"]
        result = json.loads(self.solve(*words, "--json").stdout)
        self.assertEqual((result["lambda"], result["isolated"], result["odd"]), (0.25, False, []))
        self.assertIn("continuous spectrum", self.solve(*words).stdout)

    def test_crossing_from_either_side(self):
        results = [json.loads(self.solve("crossing", f"guillod-sverak:{sigma}", "--mesh", "coarse",
                                         "--json").stdout) for sigma in (30, 330)]
        self.assertAlmostEqual(results[0]["sigma"], results[1]["sigma"], delta=0.01)
        self.assertAlmostEqual(results[0]["sigma"], 30 * results[0]["factor"], delta=1e-6)

    def test_an_installed_program_uses_the_meshes_of_its_prefix(self):
        meshes = self.folder / "prefix/share/leray/meshes"
        meshes.mkdir(parents=True)
        (self.folder / "prefix/bin").mkdir()
        shutil.copy(ROOT / "meshes/coarse.msh", meshes / "fine.msh")
        program = shutil.copy(SOLVE, self.folder / "prefix/bin")
        words = ["spectrum", "guillod-sverak:5", "--odd-only", "--json"]
        self.assertEqual(json.loads(self.solve(*words, program=[program]).stdout)["cells"],
                         json.loads(self.solve(*words, "--mesh", "coarse").stdout)["cells"])

    def test_a_bad_mesh_is_bad_input(self):
        for command in ("spectrum", "crossing"):
            result = self.solve(command, "far.csv", "--mesh", "far.csv", status=2)
            self.assertIn("far.csv is not a Gmsh mesh", result.stderr)
            self.assertEqual(result.stdout, "")


if __name__ == "__main__":
    unittest.main()
