"""leray-solve certificate as a user meets it. The argument is the program."""

import json
import os
import pathlib
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import unittest
from typing import Any

import h5py

SOLVE = os.path.abspath(sys.argv.pop(1))
DATA = pathlib.Path(__file__).with_name("data")
ROUGH = ["--force", "--residual", "1e-4", "--mesh", "coarse", "--wavenumber", "0"]
ALONE = ["--profile-only", "--residual", "1e-4"]
FOLDER = "out.h5.claims.checkpoint"


def row(table: str, name: str) -> list[float]:
    line = next(line for line in table.splitlines() if line.startswith(name + "  "))
    return [float(word) for word in line[len(name):].split()[:2] if word != "-"]


class Certificate(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        (self.folder / "stable.csv").write_text("degree,coefficient\n2,-12\n")
        self.command = [SOLVE, "certificate", "stable.csv", "-o", "out.h5"]

    def solve(self, *words: str, status: int) -> "subprocess.CompletedProcess[str]":
        result = subprocess.run([*self.command, *words], cwd=self.folder, capture_output=True,
                                text=True, stdin=subprocess.DEVNULL)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def kill_at_the_second_inverse(self, *words: str) -> None:
        with subprocess.Popen([*self.command, *words], cwd=self.folder, stdin=subprocess.DEVNULL,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as run:
            assert run.stderr
            inverses = (line for line in run.stderr if "ball modes" in line)
            next(inverses)
            next(inverses)
            run.kill()
        self.assert_files(FOLDER)

    def copy_released_checkpoints(self, release: str = "first") -> None:
        """The first release left its own after `certificate stable.csv --force --residual 1e-4`,
        and the second after the same with `--residual 1e-2 --wavenumber 0`."""
        for kind in ("refinement", "witness"):
            shutil.copy(DATA / f"{release}.{kind}.checkpoint",
                        self.folder / f"out.h5.{kind}.checkpoint")

    def result(self, *words: str, status: int) -> dict[str, Any]:
        found: dict[str, Any] = json.loads(self.solve(*words, "--json", status=status).stdout)
        return found

    def assert_files(self, *names: str) -> None:
        self.assertEqual(sorted(os.listdir(self.folder)), sorted(["stable.csv", *names]))

    def test_bad_options_are_refused_before_any_work(self) -> None:
        for words, cause in [(["--eta1", "0.3"], "eta1 must"),
                             (["--eta2", "1e-9"], "eta2 must"),
                             (["--eta2", "0.1"], "leave nothing"),
                             (["--residual", "-1"], "residual must"),
                             (["--memory", "-1"], "memory must"),
                             (["--wavenumber", "-1"], "wavenumber must"),
                             (["--wavenumber", "1", "--asymmetric"], "no --wavenumber"),
                             (["--wavenumber", "0,x"], "does not name wavenumbers"),
                             (["--wavenumber", "all"], "use --count"),
                             (["--profile-only", "--asymmetric"], "proves nothing else"),
                             (["--profile-only", "--radius", "1e-3"], "has none"),
                             (["--radius", "1e-3", "--residual", "1e-6"], "not both"),
                             (["--radius", "0"], "radius"),
                             (["--below", "0.1"], "needs --count"),
                             (["--count", "--below", "0.25"], "continuous spectrum"),
                             (["--count", "--below", "0.1", "--eta1", "0.2"], "leave nothing"),
                             (["--mesh", "absent.msh"], "absent.msh")]:
            self.assertIn(cause, self.solve(*words, status=2).stderr)
        self.command[-1] = "absent/out.h5"
        self.assertIn("absent/out.h5", self.solve(status=2).stderr)
        self.assert_files()

    def test_a_stable_far_field_gives_its_eigenvalue_and_keeps_an_older_file(self) -> None:
        (self.folder / "out.h5").write_text("older")
        result = self.solve(status=1)
        self.assertRegex(result.stderr, r"profile is stable.* 0\.1\d+\. --count proves")
        self.assertNotIn("witness:", result.stderr)
        self.assertEqual((self.folder / "out.h5").read_text(), "older")
        self.assert_files("out.h5")

    def test_a_small_memory_budget_ends_the_run_and_a_larger_one_resumes_it(self) -> None:
        result = self.solve(*ALONE, "--memory", "0.1", status=1)
        self.assertRegex(result.stderr, r"would need about [\d.]+ GB, .* budget is 0.1 GB")
        self.assert_files(FOLDER)
        self.assertIn("resuming", self.solve(*ALONE, "--memory", "1", status=0).stderr)

    def test_one_wavenumber_or_no_second_profile_is_not_called_stable(self) -> None:
        for words, cause in [(["--wavenumber", "1"], "wavenumber 1"),
                             (["--asymmetric", "--force"], "no second profile")]:
            result = self.result(*words, status=1)
            message = result["reason"]
            self.assertFalse(result["written"] or result["passes"])
            self.assertIn(cause, message)
            self.assertNotIn("is stable", message)
        self.assert_files()

    def test_a_saved_profile_is_refined_as_it_is(self) -> None:
        first = self.solve(*ROUGH, status=0)
        (self.folder / "out.h5").rename(self.folder / "point.h5")
        self.command[2] = "point.h5"
        again = self.solve(*ROUGH, status=0)
        self.assertNotIn("] profile,", again.stderr)
        self.assertRegex(again.stdout, "profile +the one in point.h5")
        self.assertAlmostEqual(row(again.stdout, "g0")[1], row(first.stdout, "g0")[1], delta=0.01)

    def test_the_default_residual_comes_with_a_smaller_witness(self) -> None:
        strong = self.solve(*ROUGH, status=0).stdout
        small = self.solve("--force", *ROUGH[3:], status=0).stdout
        self.assertLess(sum(row(small, "rank")), sum(row(strong, "rank")))
        self.assertLessEqual(max(row(small, "M1")), 0.97)
        self.assertGreater(row(small, "c0")[0], 0)

    def test_a_killed_run_resumes_and_force_writes_what_cannot_pass(self) -> None:
        self.kill_at_the_second_inverse(*ROUGH)
        result = self.solve(*ROUGH, status=0)
        self.assertIn("witness: resuming with profile-1", result.stderr)
        self.assertNotRegex(result.stderr, "eigenvalues of|terms to degree.*residual")
        self.assertLessEqual(result.stderr.count("ball modes"), 1)
        self.assertIn("cannot pass", result.stderr)
        self.assertIn("The closing inequalities fail.", result.stdout)
        self.assertLessEqual(max(row(result.stdout, "M1")), 0.9)
        self.assertLess(row(result.stdout, "K7")[0], 0.006)
        self.assert_files("out.h5")
        with h5py.File(self.folder / "out.h5") as certificate:
            self.assertEqual(certificate["eigenpairs/0/inverse/odd/poloidal"].dtype.itemsize, 4)
        self.assertEqual(self.solve(*ROUGH, status=0).stdout, result.stdout)

    def test_other_options_keep_only_the_work_that_still_holds(self) -> None:
        self.kill_at_the_second_inverse(*ROUGH)
        result = self.solve(*ROUGH, "--eta2", "0.01", status=0)
        self.assertRegex(result.stderr, "(?s)resuming with majorant.*afresh.*profile-1.witness")
        self.assertEqual(row(result.stdout, "eta2"), [0.01, 0.01])

    def test_a_longer_list_of_wavenumbers_keeps_the_fields_and_adds_a_claim(self) -> None:
        self.copy_released_checkpoints("second")
        run = self.solve("--force", "--residual", "1e-2", "--mesh", "coarse", "--wavenumber", "0,1",
                         "--json", status=0)
        self.assertRegex(run.stderr, "(?s)refinement of eigenpair-m0.*afresh.*majorant")
        result = json.loads(run.stdout)
        self.assertEqual([(claim["kind"], claim.get("m")) for claim in result["claims"]],
                         [("profile", None), ("eigenpair", 0), ("eigenpair", 1),
                          ("majorant", None)])
        self.assertAlmostEqual(result["claims"][1]["lambda"], 0.130111, delta=1e-6)
        self.assertGreater(result["claims"][2]["lambda"], 0.14)
        self.assertTrue(result["written"] and not result["passes"])
        self.assertEqual(result["bytes"], (self.folder / "out.h5").stat().st_size)
        with h5py.File(self.folder / "out.h5") as certificate:
            self.assertEqual(list(certificate["claims/2/rests_on"]), [0, 3])
            self.assertEqual(certificate["claims/3"].attrs["swirl"], 1)

    def test_a_full_disk_loses_nothing_and_the_same_numbers_give_the_same_bytes(self) -> None:
        result = self.result(*ALONE, status=0)
        self.assertTrue(result["passes"])
        self.assertEqual([claim["kind"] for claim in result["claims"]], ["profile", "majorant"])
        self.assertEqual(result["which_profile"]["origin"], "rest")
        whole = (self.folder / "out.h5").read_bytes()

        # Each checkpoint is smaller than the certificate.
        limit = len(whole) - 100
        cut = subprocess.run(
            [*self.command, *ALONE, "--json"], cwd=self.folder, capture_output=True, text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
        self.assertEqual(cut.returncode, 1, cut.stderr)
        self.assertIn("cannot write out.h5: File too large", cut.stderr)
        self.assertEqual((self.folder / "out.h5").read_bytes(), whole)
        self.assert_files("out.h5", FOLDER)

        (self.folder / "out.h5").unlink()
        self.assertNotIn("ball", self.solve(*ALONE, "--json", status=0).stderr)
        self.assertEqual((self.folder / "out.h5").read_bytes(), whole)

    def test_the_checkpoints_of_the_second_release_resume(self) -> None:
        self.copy_released_checkpoints("second")
        result = self.solve("--force", "--residual", "1e-2", "--wavenumber", "0", status=0)
        self.assertEqual(result.stderr.count("resuming"), 5)
        self.assertNotRegex(result.stderr, "afresh|terms to degree|ball")
        self.assertIn("lambda = 0.130111177005\n", result.stdout)
        self.assertEqual(row(result.stdout, "g0"), [0.6145, 5.767])
        self.assert_files("out.h5")

    def test_the_checkpoints_of_the_first_release_resume(self) -> None:
        self.copy_released_checkpoints()
        result = self.solve(*ROUGH[:5], status=0)
        self.assertEqual(result.stderr.count("resuming"), 5)
        self.assertNotRegex(result.stderr, "afresh|terms to degree|ball")
        self.assertIn("lambda = 0.130111229801\n", result.stdout)
        self.assertEqual(row(result.stdout, "g0"), [0.6002, 5.775])
        self.assertAlmostEqual(row(result.stdout, "residual")[0], 6.939e-5, delta=1e-6)
        self.assert_files("out.h5")

    def test_a_damaged_or_foreign_checkpoint_is_ignored(self) -> None:
        self.copy_released_checkpoints()
        with open(self.folder / "out.h5.witness.checkpoint", "r+b") as witness:
            witness.seek(20000)
            witness.write(b"damage")
        self.assertIn("witness: the checkpoint is damaged", self.solve(*ROUGH[:5], status=0).stderr)

        self.copy_released_checkpoints()
        (self.folder / "stable.csv").write_text("2,-11\n")
        result = self.solve(*ALONE, status=0)
        self.assertIn("is for another far field", result.stderr)
        self.assertNotIn("resuming", result.stderr)


class Unstable(unittest.TestCase):
    """What is chosen to be proved."""

    def log_before_the_witness(self, table: str, *words: str) -> str:
        with tempfile.TemporaryDirectory() as folder, subprocess.Popen(
                [SOLVE, "certificate", "/dev/stdin", "-o", "out.h5", "--residual", "1e-3", *words],
                cwd=folder, stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as run:
            assert run.stdin and run.stderr
            run.stdin.write(table)
            run.stdin.close()
            log = ""
            while "witness" not in log and (line := run.stderr.readline()):
                log += line
            run.kill()
        self.assertIn("witness", log)
        return log

    def lambda_before_the_witness(self, table: str, *words: str) -> complex:
        log = self.log_before_the_witness(table, *words)
        return complex(re.findall(r"lambda (\S+)", log)[-1].replace("i", "j"))

    def test_the_default_is_the_most_unstable_mode(self) -> None:
        self.assertAlmostEqual(self.lambda_before_the_witness("2,-33\n"), -0.013568, delta=5e-6)

    def test_a_mode_that_barely_decays_does_not_hide_one_that_grows(self) -> None:
        self.assertLess(self.lambda_before_the_witness("2,-34\n1,-10\n").real, 0)

    def test_a_complex_pair_is_found(self) -> None:
        self.assertAlmostEqual(self.lambda_before_the_witness("3,150\n", "--wavenumber", "0"),
                               -0.063963 + 1.045252j, delta=5e-6)

    def test_a_second_profile_leaves_the_pitchfork_and_is_refined(self) -> None:
        log = self.log_before_the_witness("2,-37\n", "--asymmetric")
        self.assertAlmostEqual(37 * float(re.findall(r"pitchfork near (\S+)", log)[0]), 34.48,
                               delta=0.2)
        residuals = [float(each) for each in re.findall(r"profile, .* residual (\S+)", log)]
        self.assertEqual(sum(each <= 1e-3 for each in residuals), 2)


if __name__ == "__main__":
    unittest.main()
