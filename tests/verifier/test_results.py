"""The shipped certificates, in full: test_results.py VERIFY [TEST...]"""

import csv
import json
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import h5py

VERIFY = sys.argv.pop(1)
RESULTS = Path(__file__).resolve().parents[2] / "results"
# From an independent floating-point computation, good to 1e-9.
ONE_TERM_LAMBDA = Fraction("-0.145960037")


def verify(path, *options):
    run = subprocess.run([VERIFY, path, "--json", "--quiet", *options],
                         capture_output=True)
    return run.returncode, json.loads(run.stdout)


class Shipped(unittest.TestCase):
    def prove(self, name):
        status, report = verify(RESULTS / f"{name}.h5", "--statement",
                                RESULTS / f"{name}.statement")
        subprocess.run([sys.executable, RESULTS / "../tools/second-opinion", "/dev/stdin"],
                       input=json.dumps(report), text=True, check=True)
        self.assertEqual((status, report["verdict"]), (0, "proved"))
        self.assertEqual({entry["status"] for entry in report["hypotheses"]},
                         {"holds"})
        with open(RESULTS / f"{name}.csv") as table:
            rows = csv.DictReader(row for row in table if row[0] != "#")
            self.assertEqual(report["far_field"], [
                [int(row["degree"]), float(row["coefficient"])]
                for row in rows])
        text = (RESULTS / f"{name}.txt").read_text()
        self.assertIn(report["sha256"], text)
        self.assertEqual("swirl-free" in text, not report["swirl"])
        return report, text

    def enclosure(self, report, text, key, label):
        """One of the report's enclosures, which the shipped text repeats."""
        lower, upper = map(Fraction, report[key])
        ends = re.search(label + r" in \[(\S+), (\S+)\]", text).groups()
        for printed, found in zip(ends, (lower, upper)):
            self.assertLess(abs(Fraction(printed) - found),
                            Fraction("1e-9") * max(1, abs(found)))
        return lower, upper

    def eigenvalue(self, name, wavenumber):
        report, text = self.prove(name)
        self.assertEqual((report["wavenumber"], report["solutions"]),
                         (wavenumber, 1))
        self.assertEqual(list(map(float, report["lambda_imaginary"])), [0, 0])
        self.assertTrue(0.05 < float(report["uniqueness_radius"][0]) < 0.09)
        lower, upper = self.enclosure(report, text, "lambda", "lambda")
        self.assertTrue(0 < upper - lower < Fraction("2e-6"))
        return lower, upper

    def test_search(self):
        self.assertLess(self.eigenvalue("search", 0)[1], Fraction("-0.1"))

    def test_one_term(self):
        lower, upper = self.eigenvalue("one-term", 0)
        self.assertTrue(lower < ONE_TERM_LAMBDA < upper)

    def test_tilt(self):
        for end in self.eigenvalue("tilt", 1):
            self.assertAlmostEqual(float(end), -0.013568, delta=5e-6)

    def test_stable(self):
        report, text = self.prove("stable")
        self.assertEqual((report["stability"], report["unstable_dimension"]), ("stable", 0))
        self.assertGreater(Fraction(report["stability_radius"][0]), Fraction("1e-6"))
        self.assertIn("is stable, also nonlinearly", text)

    def test_three_solutions(self):
        report, text = self.prove("three")
        self.assertEqual((report["solutions"], report["lambda"]), (3, None))
        self.assertGreater(Fraction(report["far_field_radius"][0]), Fraction("1e-12"))
        margins = [float(entry["margin"]) for claim in report["claims"]
                   for entry in claim["hypotheses"]
                   if entry["name"] == "profile"]
        worst, = (float(entry["margin"]) for entry in report["hypotheses"]
                  if entry["name"] == "profile")
        self.assertEqual((len(margins), worst), (2, min(margins)))
        self.assertAlmostEqual(worst, 0.9684133, delta=2e-6)
        for end in self.enclosure(report, text, "asymmetry", "a norm"):
            self.assertAlmostEqual(float(end), 189.017, delta=0.005)


class Altered(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "altered.h5"
        shutil.copyfile(RESULTS / "one-term.h5", self.path)

    def assert_fails_on(self, name):
        status, report = verify(self.path)
        self.assertEqual((status, report["lambda"]), (1, None))
        self.assertEqual([entry["name"] for entry in report["hypotheses"]
                          if entry["status"] == "fails"], [name])

    def test_a_wrong_eigenvalue_widens_the_enclosure(self):
        with h5py.File(self.path, "r+") as file:
            file["eigenfunction"].attrs["lambda"] += 3e-6
        status, report = verify(self.path)
        self.assertEqual(status, 0)
        lower, upper = map(Fraction, report["lambda"])
        self.assertTrue(lower < ONE_TERM_LAMBDA < upper)

    def test_another_far_field(self):
        with h5py.File(self.path, "r+") as file:
            file["far_field"][2] += 1e-5
        self.assert_fails_on("profile")

    def test_a_missing_root(self):
        with h5py.File(self.path, "r+") as file:
            group = file["witness/odd"]
            kept = [i for i in range(len(group["modes"])) if i != 300]
            modes = group.pop("modes")[()][kept]
            directions = group.pop("directions")[()][:, kept]
            group["modes"], group["directions"] = modes, directions
        self.assert_fails_on("modes_odd")


if __name__ == "__main__":
    unittest.main()
