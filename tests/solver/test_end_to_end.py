"""From the solver's input to the verifier's verdict: test_end_to_end.py SOLVE VERIFY [TEST...]

Published needs ../shared/reference/UP.mat, which is not ours to ship."""

import json
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

SOLVE, VERIFY = sys.argv.pop(1), sys.argv.pop(1)
PUBLISHED = Path(__file__).resolve().parents[3] / "shared/reference/UP.mat"


def report(import_options, verify_options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "published.h5"
        subprocess.run([SOLVE, "import", PUBLISHED, "-o", path,
                        *import_options], check=True)
        run = subprocess.run([VERIFY, path, "--json", *verify_options],
                             stdout=subprocess.PIPE)
    return json.loads(run.stdout)


def prove_one_term(test, coefficient, *options):
    """The ends of the proved enclosure of lambda."""
    with tempfile.TemporaryDirectory() as folder:
        table, path = Path(folder) / "far.csv", Path(folder) / "far.h5"
        table.write_text(f"degree,coefficient\n2,{coefficient}\n")
        subprocess.run([SOLVE, "certificate", table, "-o", path, *options], check=True)
        test.assertCountEqual(Path(folder).iterdir(), [table, path])
        run = subprocess.run([VERIFY, path, "--json"], stdout=subprocess.PIPE)
    found = json.loads(run.stdout)
    test.assertEqual((run.returncode, found["verdict"]), (0, "proved"), found["reason"])
    test.assertEqual(found["far_field"], [[2, coefficient]])
    return map(Fraction, found["lambda"])


class LargeFlow(unittest.TestCase):
    def test_theorem_with_default_options(self):
        lower, upper = prove_one_term(self, -80)
        self.assertLess(upper, 0)
        self.assertLess(upper - lower, Fraction("2e-6"))


class OneTerm(unittest.TestCase):
    def test_theorem(self):
        lower, upper = prove_one_term(self, -40, "--residual", "1e-6")
        # From an independent floating-point computation, good to 1e-9.
        self.assertTrue(lower < Fraction("-0.145960037") < upper)
        self.assertLess(upper - lower, Fraction("1e-3"))


class Published(unittest.TestCase):
    def test_theorem(self):
        found = report([], [])
        self.assertEqual(found["verdict"], "proved")
        lower, upper = map(Fraction, found["lambda"])
        self.assertTrue(lower < Fraction("-0.113179752044") < upper)
        self.assertLess(upper - lower, Fraction("2e-6"))

    def test_residual_as_published(self):
        found = report(["--unrefined"], ["--residual-only"])
        lower, upper = map(float, found["constants"]["epsilon_U"])
        self.assertTrue(4.9e-5 < lower < upper < 5.1e-5)


if __name__ == "__main__":
    if "Published" in sys.argv and not PUBLISHED.exists():
        print(f"skipped: {PUBLISHED} is absent")
        sys.exit(77)
    unittest.main()
