"""spectrum and crossing, in serial and under MPI. The argument is leray-solve."""

import json
import os
import pathlib
import shutil
import subprocess
import sys
import tempfile
import unittest

import h5py

SOLVE = os.path.abspath(sys.argv.pop(1))
ROOT = pathlib.Path(__file__).resolve().parents[3]
MESHES = pathlib.Path(__file__).resolve().with_name("meshes")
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
        for options in (["--tolerance", "0.01"], ["--mesh", "coarse", "--ball"]):
            words = ["spectrum", "far.csv", "--odd-only", "--json", *options]
            serial = json.loads(self.solve(*words).stdout)
            parallel = json.loads(self.solve(*words, program=[*MPIEXEC, SOLVE]).stdout)
            self.assertLess(serial["lambda"], 0)
            self.assertAlmostEqual(parallel["lambda"], serial["lambda"], delta=1e-8)
            self.assertAlmostEqual(parallel["odd"][1][0], serial["odd"][1][0], delta=1e-8)
            self.assertEqual(parallel["unknowns"], serial["unknowns"])

    def test_saves_the_modes_that_it_lists(self):
        words = ["spectrum", "far.csv", "--mesh", "coarse", "--odd-only", "--json",
                 "--save", "a.h5"]
        result = self.solve(*words, "--save-from", "2", program=[*MPIEXEC, SOLVE])
        listed = [mode["real"] for mode in json.loads(result.stdout)["modes"][1:3]]
        with h5py.File(self.folder / "a.h5") as file:
            saved = [float(f"{pair.attrs['lambda']:.12g}") for pair in file["eigenpairs"].values()]
        self.assertEqual(saved, listed)
        self.solve("export", "a.h5", "-o", "a.vtu", "--radial=2", "--polar=2")
        self.assertIn("needs --save", self.solve(*words[:2], "--save-from", "2", status=2).stderr)

    def test_a_weak_far_field_reports_the_edge_of_the_continuum(self):
        words = ["spectrum", "guillod-sverak:5", "--mesh", "coarse", "--odd-only"]
        result = json.loads(self.solve(*words, "--json", "--save", "a.h5").stdout)
        self.assertEqual((result["lambda"], result["isolated"], result["odd"]), (0.25, False, []))
        with h5py.File(self.folder / "a.h5") as file:
            self.assertEqual((file.attrs["profile_count"], file.attrs["eigenpair_count"]), (1, 0))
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
        installed = self.solve(*words, "--mesh", "fine", program=[program])
        self.assertEqual(json.loads(installed.stdout)["cells"],
                         json.loads(self.solve(*words, "--mesh", "coarse").stdout)["cells"])

    def spectrum(self, table, *words):
        (self.folder / "far.csv").write_text(table)
        return json.loads(self.solve("spectrum", "far.csv", "--json", *words).stdout)

    def test_doubt_reaches_text_and_json(self):
        for table, words, doubt in [("3,180", [], "hardly resolves"),
                                    ("1,5", ["--odd-only"], "not examined")]:
            result = self.spectrum(table, "--mesh", "coarse", *words)
            self.assertEqual(result["stability"], "unresolved")
            self.assertIn(doubt, result["doubt"])
        text = self.solve("spectrum", "far.csv", "--mesh", "coarse", "--odd-only").stdout
        self.assertRegex(text, r"stability +unresolved")
        self.assertIn(result["doubt"], text)
        self.assertIn(result["examined"], text)

    def test_outside_options_are_honoured_or_refused(self):
        quick = ["--mesh", "coarse", "--odd-only"]
        result = self.spectrum("2,-40", *quick, "-eps_ncv", "20", "-eps_tol", "1e-8",
                               "-eps_monitor", "-ksp_type", "gmres")
        self.assertEqual(result["stability"], "unstable")
        self.assertAlmostEqual(result["lambda"], -0.142292, delta=1e-6)
        for option, status, cause in [("-eps_smallest_real", 2, "-eps_smallest_real"),
                                      ("-eps_target 0", 2, "-eps_target"),
                                      ("-eps_tol 0.5", 2, "-eps_tol"),
                                      ("-st_shift 3", 2, "-st_shift"),
                                      ("-rg_type interval", 2, "-rg_type"),
                                      ("-pc_type jacobi", 2, "inexact"),
                                      ("-snes_type ksponly", 1, "-snes_"),
                                      ("-mat_mumps_icntl_23 1", 1, "out of memory")]:
            result = self.solve("spectrum", "far.csv", *quick, *option.split(), status=status)
            self.assertIn(cause, result.stderr)
            self.assertEqual(result.stdout, "")

    def test_gmsh_exports_are_read_or_the_option_is_named(self):
        for name in "stray-node", "two-groups-22":
            result = self.spectrum("2,-40", "--odd-only", "--mesh", MESHES / f"{name}.msh")
            self.assertAlmostEqual(result["lambda"], -0.142292, delta=1e-6)
        results = [self.spectrum("1,1", "--odd-only", "--mesh", MESHES / f"{name}.msh")
                   for name in ("plain", "binary", "second-order", "save-all")]
        roughness = [result["roughness"] for result in results]
        self.assertAlmostEqual(min(roughness), max(roughness), delta=1e-9)
        for name, option in [("parametric", "-save_parametric"), ("partitioned", "-part"),
                             ("curves-only", "-save_all"), ("quadrangles", "Recombine"),
                             ("format-1", "-format msh41")]:
            result = self.solve("spectrum", "far.csv", "--mesh", MESHES / f"{name}.msh", status=2)
            self.assertIn(option, result.stderr)
            self.assertNotIn("damaged", result.stderr)

    def test_a_bad_mesh_is_bad_input(self):
        for command in ("spectrum", "crossing"):
            result = self.solve(command, "far.csv", "--mesh", "far.csv", status=2)
            self.assertIn("far.csv is not a Gmsh mesh", result.stderr)
            self.assertEqual(result.stdout, "")


if __name__ == "__main__":
    unittest.main()
