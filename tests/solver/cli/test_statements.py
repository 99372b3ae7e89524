"""The statements that the solver writes are those that the verifier accepts, and so on to a bundle:
test_statements.py SOLVE VERIFY [TEST...]"""

import json
import math
import shutil
import subprocess
import sys
import tarfile
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

SOLVE, VERIFY = (Path(sys.argv.pop(1)).resolve() for _ in range(2))
ROOT = Path(__file__).resolve().parents[3]


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def call(self, *words, status=0):
        run = subprocess.run(words, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(run.returncode, status, run.stdout[-2000:] + run.stderr[-2000:])
        return run.stdout + (run.stderr if status == 2 else "")

    def prove(self, table, *options, name="a", operand="far.csv"):
        """Returns the statement's lines. The forecast of the radius must be near the truth."""
        (self.folder / "far.csv").write_text(table)
        self.result = json.loads(self.call(SOLVE, "certificate", operand, "-o", f"{name}.h5",
                                           "--statement", f"{name}.statement", "--json", *options))
        text = self.call(VERIFY, f"{name}.h5", "--statement", f"{name}.statement", "--json")
        self.report = json.loads(text)
        self.assertEqual(self.report["statement"], {"implied": True, "line": None})
        (self.folder / "report.json").write_text(text)
        self.call(sys.executable, ROOT / "tools/second-opinion", "report.json")
        radius = float(self.report["far_field_radius"][0])
        # On an interval the forecast keeps a fifth in hand for the joints.
        share = 1 if self.result["factor"] is None else 0.8
        self.assertAlmostEqual(self.result["far_field_radius"]["forecast"] / radius, share,
                               delta=0.1)
        return (self.folder / f"{name}.statement").read_text().splitlines()


class Written(Case):
    def test_coefficients_are_as_typed(self):
        self.assertEqual(
            self.prove("2;-10/3\n1;0,10\n3;1,5D-02;poloidal\n",
                       "--profile-only"),
            ["coefficient 1 toroidal 0.10", "coefficient 2 poloidal -10/3",
             "coefficient 3 poloidal 1.5e-2", "solutions 1"])
        self.assertIn([2, -10 / 3], self.report["far_field"])
        self.assertIsNone(self.result["far_field_radius"]["misfit"])

    def test_amplitude_and_saved_profile(self):
        self.assertEqual(self.prove("2,-10/3\n4,0.1\n", "--profile-only", "--amplitude=0.7")[:2],
                         ["coefficient 2 poloidal -7/3", "coefficient 4 poloidal 0.07"])
        self.prove("2,-1.1\n", "--profile-only")
        self.assertEqual(self.prove("", "--profile-only", "--amplitude=3", name="b",
                                    operand="a.h5")[0], "coefficient 2 poloidal -3.3")

    def test_count(self):
        self.assertEqual(self.prove("2,-2\n", "--count")[1:], ["stable", "solutions 1"])

    def test_interval(self):
        lines = self.prove("2,-1\n", "--profile-only", "--from=1.1", "--to=1.9", "--pieces=2")
        self.assertEqual(lines[1:], ["factor 1.1 1.9", "solutions 1"])
        self.assertIn("c_2 = -1, times 1.1 to 1.9  (as stated)", self.call(SOLVE, "reverify", "."))

    def test_samples(self):
        for digits, within in (12, True), (2, False):
            angles = [math.pi * step / 32 for step in range(17)]
            table = "".join(f"{x:.15f},{60 - 180 * math.cos(x)**2:.{digits}f},"
                            f"{30 * math.sin(2 * x):.{digits}f},0\n" for x in angles)
            self.prove(table, "--profile-only", "--amplitude=0.5")
            self.assertIs(self.result["far_field_radius"]["within"], within)

    def test_reverify_checks_a_statement_beside_its_certificate(self):
        self.prove("2,-2\n", "--profile-only")
        self.call(SOLVE, "poisson", "--source", "200", "-o", "model.h5")
        self.assertIn("c_2 = -2  (as stated)", self.call(SOLVE, "reverify", "."))
        shutil.copy(self.folder / "a.statement", self.folder / "model.statement")
        (self.folder / "a.statement").write_text("coefficient 2 poloidal -3\n")
        rows = json.loads(self.call(SOLVE, "reverify", ".", "--json", status=1))["cases"]
        self.assertEqual([row["verdict"] for row in rows], ["not proved"] * 2)
        self.assertIn("Poisson", rows[1]["reason"])

    def test_no_file_is_lost(self):
        (self.folder / "far.csv").write_text("2,-2\n")
        for taken in "far.csv", "a.h5":
            self.call(SOLVE, "certificate", "far.csv", "-o", "a.h5", "--statement", taken, status=2)
        self.assertEqual((self.folder / "far.csv").read_text(), "2,-2\n")


class Neighbourhood(Case):
    def test_the_eigenvalue_at_the_edge(self):
        """The term of degree 2 has the supremum 6, on the axis."""
        centre = json.loads(self.call(VERIFY, ROOT / "results/one-term.h5", "--json"))
        radius = Fraction(centre["far_field_radius"][0])
        self.assertGreater(radius, Fraction("1e-10"))
        lines = self.prove(f"2,{float(-40 - radius / 6) + 1e-14!r}\n")
        self.assertRegex(lines[1], r"^eigenvalue 0 -0\.1459\d+ -0\.1459\d+$")
        low, high = map(Fraction, centre["far_field_lambda"])
        self.assertTrue(all(low < Fraction(end) < high for end in self.report["lambda"]))


class Bundle(Case):
    def pack(self, *words, status=0):
        return self.call(sys.executable, ROOT / "tools/bundle", "--verifier", VERIFY, *words,
                         status=status)

    def test_it_checks_itself(self):
        self.prove("2,-2\n", "--profile-only")
        (self.folder / "far").mkdir()
        for name in "a.h5", "a.statement":
            shutil.copyfile(self.folder / name, self.folder / name.replace("a", "b", 1))
            shutil.copyfile(self.folder / name, self.folder / "far" / name)
        self.pack("a.h5", "b.h5", "-o", "one.tar.gz")
        self.pack("b.h5", "far/a.h5", "-o", "two.tar.gz")
        self.assertEqual(*((self.folder / f"{n}.tar.gz").read_bytes() for n in ("one", "two")))

        with tarfile.open(self.folder / "one.tar.gz") as archive:
            archive.extractall(self.folder / "far")
        bundle = self.folder / "far/leray-bundle"
        self.assertIn("CONFIRMED: every", self.call(bundle / "check"))
        self.assertNotIn("petsc", (bundle / "checked/build/build.ninja").read_text().lower())

        (bundle / "theorems/c.h5").touch()
        self.call(bundle / "check", status=1)
        (bundle / "theorems/c.h5").unlink()
        content = bytearray((bundle / "theorems/b.h5").read_bytes())
        content[len(content) // 2] ^= 1
        (bundle / "theorems/b.h5").write_bytes(content)
        self.assertIn("theorems/b.h5: FAILED", self.call(bundle / "check", status=1))

    def test_refusals(self):
        self.prove("2,-2\n", "--profile-only")
        self.assertIn("would replace", self.pack("a.h5", "-o", "a.statement", status=2))
        self.assertIn("two certificates", self.pack("a.h5", "a.h5", "-o", "x.tar.gz", status=2))
        (self.folder / "a.statement").write_text("coefficient 2 poloidal -2\nstable\n")
        self.pack("a.h5", "-o", "x.tar.gz", status=1)
        (self.folder / "a.statement").unlink()
        self.assertIn("needs its statement", self.pack("a.h5", "-o", "x.tar.gz", status=2))
        self.assertEqual(list(self.folder.glob("*x.tar.gz*")), [])


if __name__ == "__main__":
    unittest.main()
