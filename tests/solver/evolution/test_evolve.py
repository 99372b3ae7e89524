"""leray-solve evolve: test_evolve.py LERAY_SOLVE [CLASS]."""
import json
import math
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

import h5py
import numpy
from numpy.testing import assert_allclose

SOLVE = Path(sys.argv.pop(1)).resolve()


class Case(unittest.TestCase):
    ROW = ""
    folder: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder)
        (cls.folder / "far.csv").write_text(cls.ROW)

    @classmethod
    def call(cls, words: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([SOLVE, "evolve", *words.split()], cwd=cls.folder,
                              capture_output=True, text=True)

    @classmethod
    def evolve(cls, words: str) -> Any:
        result = cls.call(words + " --json")
        if result.returncode != 0:
            raise AssertionError(result.stderr)
        return json.loads(result.stdout) | {"stderr": result.stderr}


class Command(Case):
    ROW = "2,-15"
    RUN = "far.csv --perturb 2 --parity odd"
    first: Any

    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        cls.first = cls.evolve(f"{cls.RUN} --until 2.5 -o first")

    def copy(self, name: str) -> Path:
        return Path(shutil.copytree(self.folder / "first", self.folder / name))

    def test_result_and_files(self) -> None:
        result = self.first
        self.assertEqual(result["times"], [0, 1, 2, 2.5])
        assert_allclose(result["distance"],
                        2 * numpy.exp(-result["lambda"] * numpy.array(result["times"])), rtol=1e-3)
        assert_allclose(result["growth_rate"], -result["lambda"], rtol=1e-3)
        self.assertIn("proves nothing", result["note"])
        self.assertTrue(result["resolved"])
        self.assertIn("tau 2.5: distance", result["stderr"])
        self.assertNotIn("warning", result["stderr"])
        index = json.loads((self.folder / "first/evolution.json").read_text())
        self.assertEqual((index["format"], index["version"]), ("leray-evolution", 1))
        self.assertEqual(index["distance"], result["distance"])
        with h5py.File(self.folder / "first" / index["profile"]) as start, \
                h5py.File(self.folder / "first" / index["snapshots"][0]) as snapshot:
            assert_allclose(snapshot["profiles/0/even/poloidal"], start["profiles/0/even/poloidal"])
            assert_allclose(snapshot["profiles/0/odd/poloidal"],
                            2 * start["eigenpairs/0/odd/poloidal"][:], atol=1e-9)

    def test_resumes_after_a_kill_and_extends(self) -> None:
        self.copy("killed")
        words = f"{self.RUN} --until 12 -o killed"
        with subprocess.Popen([SOLVE, "evolve", *words.split()], cwd=self.folder, text=True,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
            next(line for line in process.stderr or () if "tau 4:" in line)
            process.kill()
        result = self.evolve(words)
        self.assertIn("resuming", result["stderr"])
        self.assertNotIn("tau 4:", result["stderr"])
        self.assertEqual(result["times"], [0, 1, 2, 2.5, *range(3, 13)])
        self.assertEqual(result["distance"][:4], self.first["distance"])
        assert_allclose(result["distance"][-1], 2 * math.exp(-12 * result["lambda"]), rtol=2e-3)
        self.assertTrue(all((self.folder / "killed" / name).exists()
                            for name in result["snapshots"]))
        shorter = self.call(f"{self.RUN} --until 1 -o killed")
        self.assertIn("snapshots    14", shorter.stdout)
        self.assertIn("floating point and proves nothing", shorter.stdout)

    def test_another_run_is_kept(self) -> None:
        folder = self.copy("kept")
        (self.folder / "other.csv").write_text("2,-16")
        before = {path: path.read_bytes() for path in folder.iterdir()}
        for words in ("far.csv --perturb 1 --parity odd", "other.csv --perturb 2 --parity odd",
                      f"{self.RUN} --residual 1"):
            result = self.call(f"{words} --until 5 -o kept")
            self.assertEqual(result.returncode, 2, words)
            self.assertIn("choose another folder", result.stderr)
        self.assertEqual({path: path.read_bytes() for path in folder.iterdir()}, before)
        (folder / "evolution.checkpoint").write_text("damaged")
        self.assertIn("cannot be continued", self.call(f"{self.RUN} --until 5 -o kept").stderr)

    def test_bad_input(self) -> None:
        (self.folder / "uneven.csv").write_text("degree,coefficient,family\n1,1,poloidal\n")
        for words, cause in (("far.csv --until -1", "last time"),
                             ("far.csv --until 1 --every 0", "between snapshots"),
                             ("far.csv --until 1000 --every 0.001", "raise --every"),
                             ("far.csv --until 1 --tolerance 0", "tolerance"),
                             ("far.csv --until 1 --step -1", "step"),
                             ("far.csv --until 1 --parity both", "even or odd"),
                             ("uneven.csv --until 1 --parity odd", "no mirror symmetry"),
                             ("far.csv", "--until"), ("absent.csv --until 1", "absent.csv")):
            result = self.call(f"{words} --perturb 1 -o bad")
            self.assertEqual(result.returncode, 2, words)
            self.assertIn(cause, result.stderr)
        self.assertFalse((self.folder / "bad").exists())


class Reference(Case):
    """The expected figures come from an independent program."""
    ROW = "2,-40"

    def test_from_one_solution_to_the_other(self) -> None:
        result = self.evolve("far.csv --perturb 0.1 --until 60 --every 4 -o plus")
        assert_allclose(result["growth_rate"], 0.14596, rtol=0.01)
        assert_allclose(result["odd_norm"][5::5], [1.8, 33, 169], rtol=0.05)
        result = self.evolve("far.csv --perturb 0.1 --until 500 --every 100 -o plus")
        assert_allclose(result["odd_norm"][-1], 189.017, atol=0.005)
        self.assertTrue(result["resolved"])

    def test_too_few_modes_give_a_warning(self) -> None:
        result = self.evolve("far.csv --perturb 0.1 --parity odd --until 1 --residual 100 -o rough")
        self.assertFalse(result["resolved"])
        self.assertEqual(result["stderr"].count("outgrown its resolution"), 1)

    def test_a_weak_flow_has_no_eigenfunction(self) -> None:
        (self.folder / "weak.csv").write_text("2,-1")
        refused = self.call("weak.csv --perturb 1 --until 1 -o weak")
        self.assertEqual(refused.returncode, 1)
        self.assertIn("no eigenfunction", refused.stderr)
        result = self.evolve("weak.csv --perturb 0 --until 1 -o weak")
        self.assertEqual((result["lambda"], result["growth_rate"]), (None, None))
        self.assertLess(result["distance"][-1], 1e-7)


if __name__ == "__main__":
    unittest.main()
