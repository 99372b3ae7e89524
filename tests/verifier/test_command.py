"""leray-verify as a user runs it: test_command.py VERIFY WRITE_TOY CC..."""

import hashlib
import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import h5py

VERIFY, WRITE_TOY, *COMPILER = sys.argv[1:]
ROOT = Path(__file__).resolve().parents[2]

RELEASED_KEYS = """verdict reason lambda far_field swirl constants hypotheses
    sha256 versions options""".split()
RELEASED_CONSTANTS = """epsilon_U epsilon_v lambda_bar norm_v sup_v eta1 R0
    sup_Q K4 distance_U distance_v distance_grad_U distance_grad_v M0 M5 F
    distance_lambda""".split() + [
    f"{name}_{parity}" for parity in ("even", "odd") for name in """eta2 modes
    rank sigma K5 K6 K7 norm_Gz g0 g1 M1 M2 c0 M3 M4 rho""".split()]
RELEASED_HYPOTHESES = """candidate witness eta1 symmetry majorant modes_even
    modes_odd strain_outside strain_inside deflation_even deflation_odd
    coercivity_even coercivity_odd profile perturbation eigenpair nonzero
    unstable""".split()


def verify(*words, **options):
    return subprocess.run([VERIFY, *words], capture_output=True, **options)


def verify_within(kilobytes, *words):
    """With the threads that OpenBLAS starts by itself, unless the program
    needs terabytes of address space for a sanitizer."""
    if b"__asan_init" in Path(VERIFY).read_bytes():
        raise unittest.SkipTest("AddressSanitizer")
    environment = {name: value for name, value in os.environ.items()
                   if not name.endswith("_NUM_THREADS")}
    return subprocess.run(
        ["sh", "-c", f'ulimit -v {kilobytes} && exec "$@"', "sh", VERIFY,
         *words], capture_output=True, env=environment, timeout=300)


def estimate(run):
    return int(re.search(rb"needs about (\d+) MB of memory", run.stderr)[1])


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
                         {"leray", "mpfi", "mpfr", "hdf5", "blas", "commit"})
        lower, upper = map(Fraction, report["constants"]["R0"])
        edge = Fraction(0.6)
        self.assertTrue(lower**2 < 9 * (1 - edge**2) / edge**2 < upper**2)
        run = verify(path)
        self.assertEqual(run.returncode, 1)
        self.assertIn(b"claim 1 of 3", run.stderr)
        self.assertTrue(run.stdout.splitlines()[-1].startswith(b"not proved"))
        self.assertNotIn(b"Theorem", run.stdout)
        self.assertNotIn(b"\033", run.stdout + run.stderr)

    def test_released_keys(self):
        report = self.report(self.toy("rest"))
        self.assertLessEqual(set(RELEASED_KEYS), set(report))
        self.assertCountEqual(report["constants"], RELEASED_CONSTANTS)
        self.assertEqual([entry["name"] for entry in report["hypotheses"]],
                         RELEASED_HYPOTHESES)
        for entry in report["hypotheses"]:
            self.assertEqual(set(entry), {"name", "statement", "status",
                                          "enclosure", "margin"})
        self.assertEqual(set(report["options"]),
                         {"backend", "threads", "scope"})

    def test_claims_of_a_complex_class(self):
        path = self.toy("complex")
        report = self.report(path, "--all")
        self.assertEqual((report["wavenumber"], report["solutions"]), (1, 0))
        for key in "lambda_imaginary", "asymmetry", "uniqueness_radius":
            self.assertIsNone(report[key])
        with h5py.File(path) as file:
            self.assertEqual(report["far_field_odd"], [
                list(row) for row in enumerate(file["far_field_odd"])][1:])
        self.assertEqual(
            [(claim["kind"], claim["index"], claim.get("class"))
             for claim in report["claims"]],
            [(kind, 0, {"wavenumber": m, "parity": "none", "swirl": True,
                        "complex": m == 1})
             for m, kind in enumerate(["profile", "eigenpair"])]
            + [("majorant", 0, None)])
        profile, pair, majorant = (claim["constants"]
                                   for claim in report["claims"])
        self.assertEqual(list(map(float, pair["lambda_bar_imaginary"])),
                         [0.75, 0.75])
        self.assertEqual(list(map(float, pair["rank"])), [4, 4])
        flat = report["constants"]
        for name in profile.keys() & pair.keys() - {"epsilon"}:
            self.assertEqual((flat[f"{name}_even"], flat[f"{name}_odd"]),
                             (profile[name], pair[name]))
        self.assertEqual(flat["sup_Q"], majorant["sup_Q"])

    def test_the_even_profile_is_not_a_second_solution(self):
        path = self.toy("even")
        report = self.report(path)
        self.assertIn("asymmetric (asymmetry > 0) fails for profile 1",
                      report["reason"])
        self.assertEqual((report["solutions"], report["asymmetry"]), (0, None))
        last = report["hypotheses"][-1]
        self.assertEqual((last["name"], last["status"]),
                         ("asymmetric", "fails"))
        self.assertEqual([(claim["profile"], claim["majorant"])
                          for claim in report["claims"]],
                         [(0, 0), (0, -1), (1, 1), (1, -1)])
        self.assertNotIn(b"distinct", verify(path).stdout)

    def test_profiles_share_one_far_field(self):
        path = self.toy("even")
        with h5py.File(path, "r+") as file:
            file["far_field"] = [0, 0, 1e-3]
            file["profiles/1/far_field"] = [0, 0, 2e-3]  # means nothing
        first, second = (
            float(claim["constants"]["epsilon"][1])
            for claim in self.report(path, "--residual-only")["claims"][::2])
        self.assertTrue(0 < first == second)
        with h5py.File(path, "r+") as file:
            file["far_field_odd"] = [0, 1e-3]
        self.assertIn("the far field is not even", self.report(path)["reason"])

    def test_a_lone_profile_is_a_theorem_only_in_version_3(self):
        path = self.toy("rest")
        with h5py.File(path, "r+") as file:
            file.attrs.update(version=2, eigenpair_count=0)
            file["profiles/0/inverse"].attrs["majorant"] = 0
        self.assertIn("neither an eigenpair nor a second solution",
                      self.report(path)["reason"])
        with h5py.File(path, "r+") as file:
            file.attrs.update(version=3, claim_count=2)
            del file["claims/1"]
            file.move("claims/2", "claims/1")
            file["claims/0/rests_on"][0] = 1
        run = verify(path, "--json", check=True)
        report = json.loads(run.stdout)
        self.assertEqual([report[key] for key in (
            "verdict", "solutions", "lambda", "stability")],
            ["proved", 1, None, None])
        self.assertIn(b"does not claim nonuniqueness", verify(path).stdout)

    def test_memory_is_estimated_from_the_shapes(self):
        path = self.toy("rest")
        small = verify(path, "--threads", "1")
        self.assertTrue(0 < estimate(small) < 100)
        self.assertEqual(verify_within(2000000, path, "--threads", "1").stdout,
                         small.stdout)
        with h5py.File(path, "r+") as file:
            del file["profiles/0/even/poloidal"]
            file.create_dataset("profiles/0/even/poloidal", (1536, 2560), "f4")
        run = verify_within(2000000, path, "--threads", "1")
        self.assertEqual((run.returncode, run.stdout), (2, b""))
        self.assertGreater(estimate(run), 2000)
        self.assertIn(b"not enough memory", run.stderr)
        self.assertNotIn(b"claim 1", run.stderr)

    def test_too_little_memory_for_the_blas(self):
        run = verify_within(150000, self.toy("rest"))
        self.assertEqual((run.returncode, run.stdout), (2, b""))
        self.assertIn(b"not enough memory", run.stderr)

    def test_threads_are_capped(self):
        report = self.report(self.toy("rest"), "--residual-only",
                             "--threads", "256")
        most = re.search(r"MAX_THREADS=(\d+)", report["versions"]["blas"])
        self.assertEqual(report["options"]["threads"],
                         min(256, int(most[1])) if most else 1)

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
