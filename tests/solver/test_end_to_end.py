"""From the solver's input to the verifier's verdict: test_end_to_end.py SOLVE VERIFY [TEST...]

Published needs ../shared/reference/UP.mat, which is not ours to ship."""

import json
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path
from typing import Any

SOLVE, VERIFY = sys.argv.pop(1), sys.argv.pop(1)
PUBLISHED = Path(__file__).resolve().parents[3] / "shared/reference/UP.mat"

Result = dict[str, Any]


def ends(enclosure: list[str]) -> tuple[Fraction, Fraction]:
    return Fraction(enclosure[0]), Fraction(enclosure[1])


class Case(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.table = self.folder / "far.csv"
        self.path = self.folder / "far.h5"
        self.log = ""

    def command(self, rows: str, *options: str) -> list[str]:
        self.table.write_text(rows + "\n")
        return [SOLVE, "certificate", str(self.table), "-o", str(self.path), "--json", *options]

    def solve(self, command: list[str], status: int = 0) -> Result:
        run = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(run.returncode, status, run.stderr)
        self.log = run.stderr
        result: Result = json.loads(run.stdout)
        return result

    def verify(self, *options: str) -> tuple[int, Result]:
        run = subprocess.run([VERIFY, str(self.path), "--json", *options], stdout=subprocess.PIPE)
        return run.returncode, json.loads(run.stdout)

    def proved(self) -> Result:
        status, report = self.verify()
        self.assertEqual((status, report["verdict"]), (0, "proved"), report["reason"])
        return report

    def prove(self, rows: str, *options: str) -> tuple[Result, Result]:
        """The solver's result and the verifier's report."""
        result = self.solve(self.command(rows, *options))
        self.assertTrue(result["passes"], result["reason"])
        self.assertCountEqual(self.folder.iterdir(), [self.table, self.path])
        return result, self.proved()

    def assert_encloses(self, enclosure: list[str], value: str, width: str) -> None:
        lower, upper = ends(enclosure)
        self.assertTrue(lower < Fraction(value) < upper, enclosure)
        self.assertLess(upper - lower, Fraction(width))

    def assert_stable(self, result: Result, report: Result) -> None:
        self.assertEqual([(count["dimension"], count["stability"]) for count in result["counts"]],
                         [(0, "stable")])
        self.assertEqual((report["stability"], report["unstable_dimension"], report["counts"]),
                         ("stable", 0, []))
        self.assertGreater(ends(report["stability_radius"])[0], 0)


class LargeFlow(Case):
    def test_theorem_with_default_options(self) -> None:
        _, report = self.prove("2,-80")
        self.assertEqual(report["far_field"], [[2, -80]])
        lower, upper = ends(report["lambda"])
        self.assertLess(upper, 0)
        self.assertLess(upper - lower, Fraction("2e-6"))


class OneTerm(Case):
    def test_theorem(self) -> None:
        _, report = self.prove("2,-40", "--residual", "1e-6")
        self.assertEqual(report["far_field"], [[2, -40]])
        # From an independent floating-point computation, good to 1e-9.
        self.assert_encloses(report["lambda"], "-0.145960037", "1e-3")


class Modes(Case):
    def test_a_tilting_mode_is_refined_until_lambda_has_six_decimals(self) -> None:
        result, report = self.prove("2,-33", "--wavenumber", "1")
        self.assertIn("the forecast asks for a residual", self.log)
        self.assertEqual(self.log.count("witness: ball of radius"), 1)
        self.assertEqual((report["wavenumber"], result["radius"]["met"]), (1, True))
        lower, upper = ends(report["lambda"])
        self.assertAlmostEqual(float(lower), -0.013568, delta=6e-6)
        self.assertLess(upper - lower, Fraction("2e-6"))

    def test_swirl_makes_that_mode_complex_and_a_wide_aim_is_cheap(self) -> None:
        result, report = self.prove("2,-33\n1,1", "--wavenumber", "1", "--radius", "1e-4",
                                    "--count", "--below", "-5")
        self.assertGreater(result["claims"][0]["residual"], 2e-9)
        self.assert_encloses(report["lambda"], str(result["claims"][1]["lambda"]), "2e-4")
        lower, upper = ends(report["lambda_imaginary"])
        self.assertGreater(lower * upper, 0)
        # A count may stand beside an eigenpair. So far to the left it is cheap, and finds nothing.
        self.assertEqual((report["below"], report["counts"]), (-5, []))

    def test_an_aim_beyond_rounding_is_missed_aloud(self) -> None:
        result, report = self.prove("2,-33", "--wavenumber", "1", "--radius", "1e-12")
        radius = result["radius"]
        self.assertEqual((radius["aim"], radius["met"]), (1e-12, False))
        self.assertIn("and a larger ball", self.log)
        self.assertIn("warning: " + radius["shortfall"], self.log)
        reachable = Fraction(radius["shortfall"].split("--radius ")[1].split()[0])
        lower, upper = ends(report["lambda"])
        self.assertLess(upper - lower, 2 * reachable)
        self.assertLess(reachable, Fraction("3e-7"))


class Asymmetric(Case):
    def test_a_strong_witness_proves_three_solutions_near_the_pitchfork(self) -> None:
        result, report = self.prove("2,-34.67", "--asymmetric")
        self.assertIn("starting again with more responses", self.log)
        profiles = result["claims"][:2]
        self.assertEqual([profile["parity"] for profile in profiles], ["even", "none"])
        self.assertLessEqual(max(profile["forecast"]["M1"] for profile in profiles), 0.9)
        self.assertEqual(report["solutions"], 3)

        # The even profile is unstable with m = 0, and the second one has inherited its stability.
        refusal = self.solve([SOLVE, "certificate", str(self.path), "--profile", "2", "--json",
                              "--wavenumber", "0", "-o", str(self.folder / "mode.h5")], status=1)
        self.assertRegex(refusal["reason"], r"lowest real part found is 0\.00\d")
        self.assertEqual([refusal["which_profile"][key] for key in ("origin", "number")],
                         ["saved", 2])


class Imperfect(Case):
    ROWS = "2,-40\n1,0.05,poloidal"

    def test_a_table_means_the_profile_from_rest_whatever_an_old_checkpoint_holds(self) -> None:
        """The second release left this checkpoint of another profile, with lambda = -0.129."""
        shutil.copy(Path(__file__).parent / "certify/data/imperfect.refinement.checkpoint",
                    f"{self.path}.refinement.checkpoint")
        refusal = self.solve(self.command(self.ROWS, "--wavenumber", "0"), status=1)
        self.assertIn("the checkpoints hold another profile", self.log)
        self.assertRegex(refusal["reason"], r"lowest real part found is 0\.029")
        self.assertEqual([refusal["which_profile"][key] for key in ("origin", "others_near")],
                         ["rest", True])


class SmallCount(Case):
    def test_a_killed_count_loses_one_class_at_most_and_proves_stability(self) -> None:
        command = self.command("2,-3", "--count")
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                              text=True) as run:
            assert run.stderr
            line = next(line for line in run.stderr if "count: 3 of" in line)
            run.kill()
        self.assertRegex(line, r"class m = 1, odd, about \d+:\d\d left")
        result, report = self.prove("2,-3", "--count")
        self.assertEqual(self.log.count("resuming with class-m0"), 2)
        self.assertNotRegex(self.log, "count: [12] of|afresh")
        self.assert_stable(result, report)


class Counts(Case):
    def test_a_profile_with_swirl_is_stable(self) -> None:
        self.assert_stable(*self.prove("2,-8\n1,15", "--count"))

    def test_a_profile_of_no_parity_is_stable(self) -> None:
        result, report = self.prove("2,-2\n1,1,poloidal", "--count")
        self.assert_stable(result, report)
        classes = [claim for claim in result["claims"] if claim["kind"] == "class"]
        self.assertEqual({claim["parity"] for claim in classes}, {"none"})

    # The lowest eigenvalue of c_2 = -12 is 0.130111, of an odd axisymmetric mode.

    def test_an_eigenvalue_left_of_the_line_is_counted(self) -> None:
        result, report = self.prove("2,-12", "--count", "--below", "0.14")
        classes = [{"m": 0, "parity": "odd", "count": 1}]
        self.assertEqual((result["counts"][0]["classes"], report["counts"]), (classes, classes))
        self.assertEqual((result["counts"][0]["stability"], report["stability"]),
                         ("unresolved", None))

    def test_an_eigenvalue_on_the_line_is_refused_and_never_proved(self) -> None:
        command = self.command("2,-12", "--count", "--below", "0.130111")
        reason = self.solve(command, status=1)["reason"]
        self.assertRegex(reason, "m = 0.* odd.*too near the line.*--below")
        self.assertFalse(self.path.exists())

        result = self.solve([*command, "--force"])
        self.assertEqual((result["written"], result["passes"], result["counts"]), (True, False, []))
        status, report = self.verify()
        self.assertEqual((status, report["verdict"], report["counts"]), (1, "not proved", None))


class Alone(Case):
    def test_a_profile_alone_is_a_theorem_of_one_solution(self) -> None:
        _, report = self.prove("2,-1", "--profile-only", "--amplitude", "3", "--residual", "1e-5")
        self.assertEqual(report["far_field"], [[2, -3]])
        self.assertEqual((report["solutions"], report["lambda"], report["stability"]),
                         (1, None, None))
        self.assertGreater(ends(report["uniqueness_radius"])[0], 0)


class Interval(Case):
    def assert_covers(self, report: Result, lower: str, upper: str) -> None:
        """The theorem holds on this interval, and is stated for hardly more."""
        stated = ends(report["factor"])
        self.assertTrue(0 <= Fraction(lower) - stated[0] < Fraction("1e-9"), report["factor"])
        self.assertTrue(0 <= stated[1] - Fraction(upper) < Fraction("1e-9"), report["factor"])

    def pieces(self, report: Result) -> list[list[float]]:
        return sorted([round(end, 12) for end in claim["piece"]]
                      for claim in report["claims"] if claim["kind"] == "profile")


class SmallInterval(Interval):
    def test_two_pieces_from_rest_are_proved_after_a_kill(self) -> None:
        command = self.command("2,-1", "--profile-only", "--residual", "1e-2", "--pieces", "2",
                               "--from", "0.7", "--to", "0")
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                              text=True) as run:
            assert run.stderr
            for line in run.stderr:
                if "piece 2" in line:
                    run.kill()
        result = self.solve(command)
        first_piece = self.log.partition("piece 2")[0]
        self.assertIn("resuming with profile-1-on-1", first_piece)
        self.assertNotIn("in the factor", first_piece)
        self.assertCountEqual(self.folder.iterdir(), [self.table, self.path])
        report = self.proved()
        self.assert_covers(report, "0", "0.7")
        self.assertEqual((len(self.pieces(report)), report["solutions"]), (2, 1))
        self.assertEqual(self.pieces(result), self.pieces(report))

    def test_a_request_that_makes_no_sense_is_named(self) -> None:
        both = ["--from", "1", "--to", "2"]
        for options, complaint in [(["--from", "1"], "need each other"),
                                   (["--from", "0", "--to", "0"], "must differ"),
                                   (["--from", "1", "--to", "1e7"], "must lie between"),
                                   (["--bifurcation"], "needs --from"),
                                   ([*both, "--force"], "one far field"),
                                   ([*both, "--bifurcation", "--count"], "of its own"),
                                   ([*both, "--bifurcation", "--wavenumber", "0-1"], "one wave")]:
            run = subprocess.run(self.command("2,-1", *options), capture_output=True, text=True)
            self.assertEqual(run.returncode, 2, options)
            self.assertIn(complaint, run.stderr)


class Branches(Interval):
    def test_pitchfork(self) -> None:
        result, report = self.prove("2,-1", "--bifurcation", "--wavenumber", "0", "--from", "34",
                                    "--to", "35")
        bifurcation = report["bifurcation"]
        self.assertEqual((bifurcation["kind"], bifurcation["m"]), ("pitchfork", 0))
        self.assert_encloses(bifurcation["factor"], "34.4854", "0.01")
        self.assertAlmostEqual(result["crossing"]["factor"], 34.4854, delta=2e-4)

    def test_a_mode_that_stops_growing_is_refused_with_the_part_where_it_grows(self) -> None:
        result = self.solve(self.command("2,1", "--wavenumber", "1", "--from=-32", "--to", "-32.5"),
                            status=1)
        self.assertAlmostEqual(result["crossing"]["factor"], -32.1514, delta=2e-4)
        (part,) = result["provable"]
        self.assertTrue(part["from"] == -32.5 and -32.3 < part["to"] < -32.16, part)
        self.assertIn(part["command"], result["reason"])
        self.assertEqual(shlex.split(part["command"])[-4:],
                         ["--from", "-32.5", "--to", str(part["to"])])
        self.assertFalse(self.path.exists())

    def test_a_count_that_changes_is_refused_with_both_parts(self) -> None:
        result = self.solve(self.command("2,-1", "--count", "--below", "0.14", "--from", "11",
                                         "--to", "12"), status=1)
        upper, lower = result["provable"]
        self.assertEqual((result["crossing"]["m"], lower["from"], upper["to"]), (0, 11, 12))
        self.assertTrue(11 < lower["to"] < result["crossing"]["factor"] < upper["from"] < 12)

    def test_a_piece_that_cannot_close_is_halved_and_then_given_up(self) -> None:
        result = self.solve(self.command("2,-1", "--profile-only", "--residual", "1", "--eta1",
                                         "0.245", "--from", "5", "--to", "6"), status=1)
        self.assertEqual(self.log.count("splitting the piece"), 3)
        self.assertIn("the piece from 6 to 5.875 closes: 4 M3 a epsU < 1 fails", result["reason"])
        self.assertEqual(result["provable"], [])

    def test_stable_with_swirl(self) -> None:
        result, report = self.prove("1,6\n2,-3", "--count", "--from", "0.9", "--to", "1.1")
        self.assert_stable(result, report)
        self.assert_covers(report, "0.9", "1.1")
        self.assertTrue(any(claim["witness_degree"] > 0 for claim in result["claims"]
                            if claim["kind"] == "class" and claim["m"] > 0))


class Published(Case):
    def take(self, *options: str) -> Result:
        return self.solve([SOLVE, "import", str(PUBLISHED), "-o", str(self.path), "--json",
                           *options])

    def test_theorem(self) -> None:
        self.assertTrue(self.take()["passes"])
        self.assert_encloses(self.proved()["lambda"], "-0.113179752044", "2e-6")

    def test_residual_as_published(self) -> None:
        self.assertAlmostEqual(self.take("--unrefined")["claims"][0]["residual"], 5e-5, delta=1e-6)
        lower, upper = ends(self.verify("--residual-only")[1]["constants"]["epsilon_U"])
        self.assertTrue(4.9e-5 < lower < upper < 5.1e-5)


if __name__ == "__main__":
    if "Published" in sys.argv and not PUBLISHED.exists():
        print(f"skipped: {PUBLISHED} is absent")
        sys.exit(77)
    unittest.main()
