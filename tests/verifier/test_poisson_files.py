"""leray-verify on a stored Poisson certificate, whole and altered.

Usage: test_poisson_files.py LERAY_VERIFY"""
import json
import shutil
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py
import numpy

VERIFY = sys.argv.pop(1)
STORED = Path(__file__).parent / "data" / "poisson.h5"
FLUID = Path(__file__).parent.parent / "common" / "data" / "certificate-version-2.h5"
GRADIENT_NORM = 97.820349504  # of the negative solution for F = 200


class PoissonFiles(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "poisson.h5"
        shutil.copyfile(STORED, self.path)

    @contextmanager
    def edit(self, original: Path = STORED) -> Iterator[h5py.File]:
        shutil.copyfile(original, self.path)
        with h5py.File(self.path, "r+") as file:
            yield file

    def verify(self, *options: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([VERIFY, self.path, "--quiet", "--threads", "1", *options],
                              capture_output=True, text=True)

    def report(self, status: int, *options: str) -> Any:
        result = self.verify("--json", *options)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        report = json.loads(result.stdout)
        self.assertEqual(report["problem"], "poisson")
        for key in "lambda", "lambda_imaginary", "solutions", "asymmetry", "uniqueness_radius":
            self.assertIsNone(report[key])
        self.assertEqual(report["verdict"], "proved" if status == 0 else "not proved")
        self.assertEqual(report["gradient_norm"] is None, status != 0)
        self.assertEqual([each["name"] for each in report["hypotheses"]],
                         ["poisson_coercive", "poisson_solution"])
        return report

    def true_width(self) -> float:
        lower, upper = map(float, self.report(0)["gradient_norm"])
        self.assertTrue(lower < GRADIENT_NORM < upper)
        return upper - lower

    def assert_refused(self, cause: str) -> None:
        result = self.verify()
        self.assertEqual((result.returncode, result.stdout), (2, ""))
        self.assertRegex(result.stderr, cause)

    def test_one_run_gives_both_reports_and_replaces_no_file(self) -> None:
        saved = self.path.with_name("report.json")
        result = self.verify("--save-json", str(saved))
        self.assertEqual((result.returncode, result.stdout.splitlines()[-1]), (0, "proved"))
        self.assertEqual(json.loads(saved.read_text()), self.report(0))
        result = self.verify("--save-json", str(self.path))
        self.assertEqual((result.returncode, result.stdout), (2, ""))
        self.assertIn("File exists", result.stderr)
        self.assertEqual(self.path.read_bytes(), STORED.read_bytes())

    def test_proved(self) -> None:
        self.assertLess(self.true_width(), 1e-4)
        self.assertLessEqual({"K0", "K1", "K2", "K3", "delta1", "gamma1", "gamma2", "epsilon1",
                              "epsilon2", "M4", "x_w"}, set(self.report(0)["constants"]))
        text = self.verify().stdout
        self.assertIn("-Laplace w + w^2", text)
        self.assertNotRegex(text, "lambda|self-similar|profile|Navier")

    def test_version_3(self) -> None:
        with self.edit() as file:
            file.attrs.update(version=3, claim_count=1)
            file.create_group("claims")
            file.move("poisson", "claims/0")
            file["claims/0"].attrs["kind"] = "poisson"
        self.assertLess(self.true_width(), 1e-4)
        with h5py.File(self.path, "r+") as file:
            file["claims/0/rests_on"] = [0]
        self.assertIn("rests on itself", self.report(1)["reason"])

    def test_residual_only(self) -> None:
        self.assertEqual(set(self.report(1, "--residual-only")["constants"]),
                         {"source", "norm_grad_w", "epsilon2"})
        self.assertIn("epsilon2", self.verify("--residual-only").stdout)

    def test_small_changes_are_still_true(self) -> None:
        for index in (0, 0, 0), (1, 0, 2):
            with self.edit() as file:
                file["poisson/solution"][index] += 2e-5
            self.assertGreater(self.true_width(), 1e-3)
        with self.edit() as file:
            file["poisson/responses"][...] *= 1.001
        self.true_width()

    def test_large_changes_are_not_proved(self) -> None:
        for source in 0, 201, -2000, 1e30:
            with self.edit() as file:
                file["poisson"].attrs["source"] = source
            self.assertIn("poisson_solution", self.report(1)["reason"])
        for name, change in (("responses", lambda x: 0 * x), ("responses", numpy.negative),
                             ("responses", lambda x: x[::-1]), ("solution", lambda x: 2 * x),
                             ("solution", lambda x: 0 * x + 1e30)):
            with self.edit() as file:
                file["poisson"][name][...] = change(file["poisson"][name][...])
            self.assertIn("poisson_coercive", self.report(1, "--all")["reason"])
        with self.edit() as file:
            file["poisson"].attrs["modes"] = 0
            del file["poisson/responses"]
        self.assertIn("poisson_coercive", self.report(1)["reason"])

    def test_malformed(self) -> None:
        for name, value, cause in (("modes", 3, "responses has the wrong shape"),
                                   ("modes", 0, "responses has the wrong shape"),
                                   ("modes", 9, "modes is 9"), ("modes", -1, "modes is -1"),
                                   ("source", numpy.nan, "source is NaN")):
            with self.edit() as file:
                file["poisson"].attrs[name] = value
            self.assert_refused(cause)
        for name, shape in (("solution", (2, 3, 3)), ("solution", (3, 2, 3)), ("solution", (3, 3)),
                            ("solution", (33, 33, 33)), ("responses", (8, 3, 3)),
                            ("responses", (7, 9, 3)), ("solution", None), ("responses", None)):
            with self.edit() as file:
                del file["poisson"][name]
                if shape:
                    file["poisson"][name] = numpy.ones(shape)
            self.assert_refused(f"{name} (has the wrong shape|is missing)")
        with self.edit() as file:
            file["poisson/solution"][1, 1, 1] = numpy.inf
        self.assert_refused("solution holds infinity")

    def test_kinds_do_not_mix(self) -> None:
        for target, source, group in (STORED, FLUID, "profiles"), (FLUID, STORED, "poisson"):
            with self.edit(target) as file, h5py.File(source) as other:
                other.copy(group, file)
            self.assert_refused("may not hold both")
        for name in "eigenpair_count", "majorant_count":
            with self.edit() as file:
                file.attrs[name] = 1
            self.assert_refused(f"{name} is 1")
        with self.edit() as file:
            file.attrs["profile_count"] = 1
        self.assert_refused("kappa is missing")
        with self.edit(FLUID) as file:
            file.attrs["profile_count"] = 0
        self.assert_refused("eigenpair_count is 1")
        with self.edit(FLUID) as file:
            file.attrs.update(profile_count=0, eigenpair_count=0, majorant_count=0)
        self.assert_refused("group /poisson/ is missing")


if __name__ == "__main__":
    unittest.main()
