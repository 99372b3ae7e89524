"""leray-verify as a user runs it: test_command.py VERIFY WRITE_TOY CC..."""

import hashlib
import json
import os
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import h5py

VERIFY, WRITE_TOY, *COMPILER = sys.argv[1:]
ROOT = Path(__file__).resolve().parents[2]


def verify(*words, **options):
    return subprocess.run([VERIFY, *words], capture_output=True, **options)


class Command(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def toy(self, kind):
        path = self.folder / f"{kind}.h5"
        subprocess.run([WRITE_TOY, kind, path], check=True)
        return path

    def report(self, path, *words):
        run = verify(path, "--json", "--quiet", *words)
        self.assertEqual((run.returncode, run.stderr), (1, b""))
        return json.loads(run.stdout)

    def test_not_proved_names_the_inequality(self):
        path = self.toy("rest")
        report = self.report(path)
        self.assertEqual(report["verdict"], "not proved")
        self.assertIsNone(report["lambda"])
        self.assertIn("distance < norm_v", report["reason"])
        self.assertEqual(report["sha256"],
                         hashlib.sha256(path.read_bytes()).hexdigest())
        self.assertEqual(set(report["versions"]),
                         {"leray", "mpfi", "mpfr", "hdf5", "blas"})
        lower, upper = map(Fraction, report["constants"]["R0"])
        edge = Fraction(0.6)
        self.assertTrue(lower**2 < 9 * (1 - edge**2) / edge**2 < upper**2)
        run = verify(path)
        self.assertEqual(run.returncode, 1)
        self.assertIn(b"step 1 of", run.stderr)
        self.assertTrue(run.stdout.splitlines()[-1].startswith(b"not proved"))
        self.assertNotIn(b"Theorem", run.stdout)
        self.assertNotIn(b"\033", run.stdout + run.stderr)

    def test_stable_says_why_and_all_goes_on(self):
        path = self.toy("rest")
        with h5py.File(path, "r+") as file:
            file["eigenpairs/0"].attrs["lambda"] = 0.01
        first = self.report(path)
        self.assertIn("stable", first["reason"])
        self.assertNotIn("epsilon_U", first["constants"])
        failed = [entry["name"] for entry in
                  self.report(path, "--all")["hypotheses"]
                  if entry["status"] == "fails"]
        self.assertEqual(failed, ["candidate", "nonzero", "unstable"])

    def test_back_ends_agree_on_the_residuals(self):
        path = self.toy("random")
        with h5py.File(path, "r+") as file:
            for group in file["profiles/0"], file["eigenpairs/0"]:
                del group["inverse"]
                group.attrs["has_inverse"] = 0
        fast, plain = (self.report(path, "--residual-only", "--backend", name)
                       for name in ("fast", "mpfi"))
        self.assertEqual(plain["options"]["backend"], "mpfi")
        self.assertEqual(set(fast["constants"]), {"epsilon_U", "epsilon_v"})
        for name, ends in fast["constants"].items():
            lower, upper = map(Fraction, ends)
            inner = list(map(Fraction, plain["constants"][name]))
            self.assertTrue(0 < lower <= inner[0] < inner[1] <= upper)
            self.assertLess(upper - lower, upper / 10**9)
        self.assertEqual([degree for degree, _ in fast["far_field"]],
                         [1, 2, 3, 4, 5, 6])

    def test_back_ends_agree_on_a_whole_proof(self):
        path = self.toy("random")
        fast, plain = (self.report(path, "--all", "--backend", name)
                       for name in ("fast", "mpfi"))
        self.assertEqual(*([entry["status"] for entry in report["hypotheses"]]
                           for report in (fast, plain)))
        self.assertIn("K7_odd", fast["constants"])
        for name, ends in fast["constants"].items():
            for ours, theirs in zip(ends, plain["constants"][name]):
                self.assertAlmostEqual(float(ours), float(theirs),
                                       delta=1e-6 * abs(float(ours)))

    def test_rewritten_file_gives_the_same_report(self):
        path = self.toy("random")
        packed = self.folder / "read-only" / "packed.h5"
        packed.parent.mkdir()
        subprocess.run(["h5repack", "-f", "GZIP=9", "-m", "1", path, packed],
                       check=True)
        packed.parent.chmod(0o555)
        self.addCleanup(packed.parent.chmod, 0o755)
        before, after = (self.report(file, "--all") for file in (path, packed))
        self.assertNotEqual(before.pop("sha256"), after.pop("sha256"))
        self.assertEqual(before, after)

    def test_unusable_input(self):
        path = self.toy("rest")
        text = self.folder / "\033[2Jnotes.h5"
        text.write_text("degree,coefficient\n")
        for words, cause in [
                ([], b"name a certificate"),
                ([text], b"not an HDF5 file"),
                ([self.folder / "absent.h5"], b"No such file"),
                ([path, path], b"one certificate"),
                ([path, "--", path], b"one certificate"),
                ([path, "--jsno"], b"unknown option '--jsno'"),
                ([path, "--\033"], b"unknown option"),
                ([path, "--threads"], b"missing"),
                ([path, "--threads", "0"], b"from 1 to"),
                ([path, "--threads", "2x"], b"from 1 to"),
                ([path, "--backend", "arb"], b"fast or mpfi"),
                ([path, "--all", "--residual-only"], b"one of")]:
            with self.subTest(words=words):
                run = verify(*words)
                self.assertEqual((run.returncode, run.stdout), (2, b""))
                self.assertIn(cause, run.stderr)
                self.assertNotIn(b"\033", run.stderr)

    def test_a_lost_report_is_an_error(self):
        path = self.toy("rest")
        for words in [], ["--json"]:
            with open("/dev/full", "w") as full:
                run = subprocess.run([VERIFY, path, *words], stdout=full,
                                     stderr=subprocess.PIPE)
            self.assertEqual(run.returncode, 2)
            self.assertIn(b"could not be written", run.stderr)

    def test_help_and_version(self):
        self.assertIn(b"Examples", verify("--help", check=True).stdout)
        self.assertRegex(verify("--version", check=True).stdout,
                         rb"^leray-verify \d+\.\d+")

    def test_unsafe_compiler_flags_fail_the_build(self):
        def build(flag):
            return subprocess.run(
                [*COMPILER, "-std=c11", "-fsyntax-only", flag, "-I", ROOT,
                 ROOT / "verifier/arith/kernel_addmul.c"], capture_output=True)

        self.assertEqual(build("-O3").returncode, 0)
        for flag in "-ffast-math", "-Ofast", "-ffinite-math-only":
            run = build(flag)
            self.assertNotEqual(run.returncode, 0)
            self.assertIn(b"error bounds are false", run.stderr)

    def test_no_solver_library_is_linked(self):
        linked = subprocess.run(["ldd", VERIFY], capture_output=True,
                                check=True).stdout
        self.assertIn(b"libmpfi", linked)
        self.assertNotRegex(linked, rb"petsc|slepc|flint")
        if "HDF5_NEEDS_MPI" not in os.environ:
            self.assertNotRegex(linked, rb"libmpi|openmpi")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
