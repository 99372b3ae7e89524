"""tools/second-opinion agrees with true reports, and with none that has been altered."""

import contextlib
import importlib.machinery
import importlib.util
import io
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

from sample_reports import FOLDER, first, samples

PROGRAM = str(Path(__file__).resolve().parents[2] / "tools/second-opinion")
LOADER = importlib.machinery.SourceFileLoader("opinion", PROGRAM)
opinion = sys.modules["opinion"] = importlib.util.module_from_spec(
    importlib.util.spec_from_loader("opinion", LOADER))
LOADER.exec_module(opinion)


def both(value):
    return [value, value]


# The sample, the kind of claim, its constant, the new enclosure, and what must then fail.
CONSTANTS = [
    ("one-term", "profile", "K6", both("0.7"), "deflation"),
    ("one-term", "profile", "K7", both("0.06"), "coercivity"),
    ("one-term", "majorant", "eta1", both("0.25"), "coercivity"),
    ("one-term", "profile", "epsilon", both("1e-3"), "profile: M4"),
    ("one-term", "profile", "norm_U_over_r", both("1e3"), "of the far field"),
    ("one-term", "eigenpair", "g0", both("1e9"), "perturbation"),
    ("one-term", "eigenpair", "epsilon", both("1e-3"), "eigenpair: M4"),
    ("one-term", "eigenpair", "norm_v", both("1e-9"), "nonzero"),
    ("one-term", "eigenpair", "lambda_bar", both("-1e-12"), "unstable"),
    ("three", "profile", "distance", both("1e-9"), "distance of profile"),
    ("count", "class", "floor", ["0", "1"], "positive"),
    ("count", "class", "eigenvalues", both("1"), "negative"),
    ("count", "class", "below", both("-0.01"), "one line"),
    ("count", "tail", "m0", both("8"), "classes"),
    ("count", "tail", "M1", both("1"), "deflation"),
    ("unstable", "count", "dimension", both("1"), "dimension"),
    ("pitchfork", "bifurcation", "lambda_bar_from", both("1e-6"), "crossing"),
    ("pitchfork", "bifurcation", "lambda_bar_to", both("-1e-6"), "crossing"),
    ("circle", "tail", "m0", both("4"), "wavenumber 3"),
    ("circle", "tail", "below", both("-0.001"), "the tail's line"),
    ("rotating", "resolvent", "lambda_bar_imaginary", both("0.5"), "wavenumber 2"),
    ("rotating", "eigenpair", "lambda_bar_imaginary", both("1e-6"), "frequency"),
    ("poisson", "poisson", "epsilon1", both("20"), "poisson_coercive"),
    ("poisson", "poisson", "epsilon2", both("1"), "poisson_solution"),
]

# The sample, a key of the report, and a value that does not follow.
CONCLUSIONS = [
    ("one-term", "verdict", "not proved"),
    ("one-term", "solutions", 2),
    ("one-term", "stable_solutions", 1),
    ("one-term", "stability", "stable"),
    ("one-term", "wavenumber", 1),
    ("one-term", "unstable_dimension", 1),
    ("one-term", "lambda", ["-0.14596009894", "-0.145959974986"]),
    ("one-term", "far_field_lambda", ["-0.149169828702", "-0.1427503"]),
    ("one-term", "far_field_class", {"even": False, "swirl": False}),
    ("one-term", "far_field_class", {"even": True, "swirl": True}),
    ("three", "solutions", 4),
    ("three", "asymmetry", ["189.017243", "189.017247002"]),
    ("three", "uniqueness_radius", both("0.06")),
    ("count", "stability", "unstable"),
    ("count", "stability_radius", both("0.04629")),
    ("unstable", "counts", []),
    ("pieces", "factor", ["1", "2.000001"]),
    ("pitchfork", "stability", "unstable"),
    ("pitchfork", "bifurcation", {"kind": "circle", "m": 0, "factor": ["34", "35"]}),
    ("pitchfork", "bifurcation", {"kind": "pitchfork", "m": 0, "factor": ["34.485", "35"]}),
    ("poisson", "gradient_norm", ["97.820345", "97.820355"]),
]


class SecondOpinion(unittest.TestCase):
    def refuted(self, report, words):
        with self.subTest(words), self.assertRaisesRegex(opinion.Refuted, words):
            opinion.review(report)

    def test_roots_are_on_their_sides(self):
        for x in Fraction(2), Fraction(1, 3), Fraction(4), Fraction("1e-300"):
            self.assertTrue(opinion.root_below(x)**2 <= x <= opinion.root_above(x)**2)

    def test_true_reports(self):
        for name, report in samples().items():
            with self.subTest(name):
                self.assertIn("close", opinion.review(report))

    def test_altered_constants(self):
        for name, kind, constant, ends, words in CONSTANTS:
            report = samples()[name]
            first(report, kind)["constants"][constant] = ends
            self.refuted(report, words)

    def test_altered_conclusions(self):
        for name, key, value in CONCLUSIONS:
            self.refuted({**samples()[name], key: value}, key)

    def test_the_radius_is_sharp(self):
        for report in samples()["three"], samples()["count"], samples()["pieces"]:
            report["far_field_radius"] = both(str(1.01 * float(report["far_field_radius"][0])))
            self.refuted(report, "of the far field")

    def test_altered_lists(self):
        for name, kind, change, words in [
                ("count", "count", lambda c: c["rests_on"].pop(), "classes"),
                ("count", "class", lambda c: c["class"].update(parity="even"), "each once"),
                ("count", "class", lambda c: c["class"].update(swirl=False), "swirl"),
                ("count", "class", lambda c: c.update(profile=1), "one profile"),
                ("count", "tail", lambda c: c["hypotheses"].pop(), "hardy"),
                ("count", "tail", lambda c: c.update(kind="other"), "is known"),
                ("one-term", "eigenpair", lambda c: c["rests_on"].pop(), "witness"),
                ("pieces", "branch", lambda c: c["rests_on"].reverse(), "no gap"),
                ("pieces", "branch", lambda c: c["rests_on"].pop(), "on one branch"),
                ("pieces", "branch", lambda c: c.update(jumps=[both("3")]), "joins"),
                ("circle", "resolvent", lambda c: c["class"].update(parity="odd"), "resonances"),
                ("rotating", "profile", lambda c: c["class"].update(swirl=False), "critical")]:
            report = samples()[name]
            change(first(report, kind))
            self.refuted(report, words)

    def test_exit_status(self):
        with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()), \
                contextlib.redirect_stderr(io.StringIO()):
            path, good = Path(folder) / "report.json", str(FOLDER / "poisson.json")
            self.assertEqual(opinion.main([good]), 0)
            for text, status in ('{"verdict": "not proved"}', 1), ("[]", 2), ("{}", 2), ("x", 2):
                path.write_text(text)
                self.assertEqual(opinion.main([str(path), good]), status)


if __name__ == "__main__":
    unittest.main()
