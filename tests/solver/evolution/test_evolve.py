"""leray-solve evolve: test_evolve.py LERAY_SOLVE [CLASS]."""
import json
import math
import shutil
import signal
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

# What 8224a23 made of `evolve far.csv --perturb 2 --parity odd --residual 20 --until 1`.
RELEASED = Path(__file__).with_name("released")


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
        self.assertEqual(result["which_profile"]["origin"], "rest")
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
            process.send_signal(signal.SIGSTOP)
            second = self.call(words)
            process.kill()
        self.assertEqual(second.returncode, 2)
        self.assertIn("another run is using the folder", second.stderr)
        result = self.evolve(words)
        self.assertEqual(result["which_profile"], self.first["which_profile"])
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

    def test_a_lost_snapshot_is_noticed(self) -> None:
        snapshot = self.copy("lost") / "snapshot-0001.h5"
        for damage in lambda: snapshot.write_bytes(snapshot.read_bytes()[:9999]), snapshot.unlink:
            damage()
            result = self.call(f"{self.RUN} --until 5 -o lost")
            self.assertEqual(result.returncode, 2)
            self.assertIn("lost/snapshot-0001.h5", result.stderr)

    def test_a_released_folder_resumes(self) -> None:
        shutil.copytree(RELEASED, self.folder / "old")
        before = json.loads((RELEASED / "evolution.json").read_text())
        result = self.evolve(f"{self.RUN} --residual 20 --until 2 -o old")
        self.assertIn("resuming from tau = 1", result["stderr"])
        self.assertEqual(result["distance"][:2], before["distance"])
        assert_allclose(result["distance"][2], self.first["distance"][2], rtol=1e-4)
        assert_allclose(result["growth_rate"], before["growth_rate"], rtol=1e-3)
        self.assertEqual(result["which_profile"]["source"], "old/profile.h5")
        index = json.loads((self.folder / "old/evolution.json").read_text())
        self.assertLess(set(before), set(index))

    def test_a_saved_profile_and_a_perturbation_below_the_noise(self) -> None:
        result = self.evolve("first/profile.h5 --perturb 1e-12 --parity odd --until 2 -o faint")
        self.assertEqual(result["which_profile"]["origin"], "saved")
        assert_allclose(result["lambda"], self.first["lambda"], atol=1e-5)
        self.assertIsNone(result["growth_rate"])
        self.assertIn("noise", result["growth_doubt"])

    def test_options_of_petsc_that_would_falsify_the_flow(self) -> None:
        for option in "ts_exact_final_time stepover", "TS_init_time 3", "pc_type none":
            result = self.call(f"{self.RUN} --until 1 -o false -evolve_{option}")
            self.assertEqual(result.returncode, 2, option)
            self.assertIn(f"-evolve_{option.split()[0].lower()} could falsify", result.stderr)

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

    def test_the_rate_does_not_depend_on_the_snapshots(self) -> None:
        result = self.evolve("far.csv --perturb 0.1 --until 100 --every 100 -o sparse")
        self.assertEqual(result["times"], [0, 100])
        assert_allclose(result["growth_rate"], 0.14596, rtol=0.005)

    def test_an_amplitude_multiplies_a_table_or_a_saved_profile(self) -> None:
        words = "--perturb 0.1 --until 20 --every 10 -evolve_ts_exact_final_time matchstep"
        half = self.evolve(f"far.csv --amplitude 0.5 -o half {words} -evolve_ts_monitor")
        assert_allclose(half["distance"][-1], 0.0262271, rtol=1e-3)
        self.evolve("far.csv --amplitude 0.4 --perturb 0 --until 0 -o less")
        saved = self.evolve(f"less/profile.h5 --amplitude 1.25 -o more {words}")
        assert_allclose(saved["distance"], half["distance"], rtol=1e-3)
        other = self.call(f"less/profile.h5 --amplitude 1.25 -o half {words}")
        self.assertIn("choose another folder", other.stderr)

    def test_a_huge_perturbation_takes_short_steps(self) -> None:
        result = self.evolve("far.csv --perturb 30000 --parity odd --until 0.004 -o huge")
        # The quadratic term keeps the energy, so the distance can hardly change.
        assert_allclose(result["distance"], [30000, 30000], rtol=0.01)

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
