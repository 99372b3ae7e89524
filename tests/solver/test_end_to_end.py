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


class OneTerm(unittest.TestCase):
    def test_theorem(self):
        with tempfile.TemporaryDirectory() as folder:
            table, path = Path(folder) / "far.csv", Path(folder) / "far.h5"
            table.write_text("degree,coefficient\n2,-40\n")
            subprocess.run([SOLVE, "certificate", table, "-o", path, "--residual", "1e-6"],
                           check=True)
            self.assertCountEqual(Path(folder).iterdir(), [table, path])
            run = subprocess.run([VERIFY, path, "--json"], stdout=subprocess.PIPE)
        found = json.loads(run.stdout)
        self.assertEqual((run.returncode, found["verdict"]), (0, "proved"))
        self.assertEqual(found["far_field"], [[2, -40]])
        lower, upper = map(Fraction, found["lambda"])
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
