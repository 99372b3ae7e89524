"""Theorems on a bifurcation diagram: each lies where it holds, and says no more than its report."""
import csv
import unittest

from matplotlib.figure import Figure
from numpy.testing import assert_allclose

from plot_samples import PlotCase, lines, point, step, write_branch
import leray

# c_2 runs from -30 to -40, with a pitchfork at -34.
DIAGRAM = dict(far_field=[[2, -40, 0]], points=[point("pitchfork", 0, 0.85, 85)], branches=[
    dict(origin=None, end="reached",
         steps=[step(0.75, 75, 0), step(0.9, 90, 1), step(1, 100, 1)]),
    dict(origin=0, end="reached",
         steps=[step(0.9, 91, 0, odd_norm=10), step(1, 102, 0, odd_norm=20)])])


def profiles(*parities):
    return [{"kind": "profile", "class": dict(parity=parity)} for parity in parities]


THREE = dict(solutions=3, asymmetry=["15", "20"], claims=profiles("even", "none"))
CIRCLE = dict(critical=True, bifurcation=dict(kind="circle", m=1, factor=["32.14996", "32.15204"]),
              **{"lambda": ["-2e-5", "2e-5"]})


def report(low, high, **changes):
    """For c_2 from -low to -high."""
    return dict(verdict="proved", problem="navier-stokes", far_field=[[2, -1]], far_field_odd=[],
                factor=[str(low), str(high)], solutions=1, stability=None, stable_solutions=0,
                hypotheses=[], claims=profiles("even")) | changes


class Proved(PlotCase):
    def setUp(self):
        super().setUp()
        self.branch = write_branch(self.folder / "b", **DIAGRAM)
        self.diagram = leray.open(self.branch)

    def files(self, *reports):
        return [self.write(f"r{index}.json", each) for index, each in enumerate(reports)]

    def axes(self, *reports):
        return self.diagram.plot(Figure().add_subplot(), proved=self.files(*reports))

    def statements(self, content):
        table = self.diagram.table(proved=self.files(content), panels="b")
        return {(kind.removeprefix("proved "), f"{branch:g}")
                for kind, branch in zip(table["kind"], table["branch"]) if "proved" in kind}

    def test_a_report_is_placed_by_its_multiple(self):
        for content in (report(35, 38), report(0.875, 0.95, far_field=[[2, -40]]),
                        report(-19, -17.5, far_field=[[2, 2]])):
            axes = self.axes(content | dict(stability="unstable"))
            assert_allclose(lines(axes, "proved"), [[[-35, 0], [-36, 0], [-38, 0]]])
            self.assertEqual([text.get_text() for text in axes.get_legend().texts], [
                "proved unstable", "computed: no mode grows with m = 0, 1", "computed: unstable",
                "computed: pitchfork"])

    def test_a_stretch_ends_with_the_diagram_and_one_far_field_is_a_point(self):
        axes = self.axes(report(20, 31, stability="stable"),
                         report(1, 1, far_field=[[2, -40]], stability="unstable"))
        assert_allclose(lines(axes, "proved stable"), [[[-30, 0], [-31, 0]]])
        assert_allclose(lines(axes, "proved unstable, at one datum"), [[[-40, 0]]])

    def test_three_solutions_mark_both_branches(self):
        axes = self.axes(report(38, 40, **THREE))
        assert_allclose(lines(axes, "proved to exist"), [
            [[-38, 0], [-40, 0]], [[-38, 15], [-40, 20]], [[-38, -15], [-40, -20]]])
        self.assertIn("proved: three solutions", axes.get_legend_handles_labels()[1])

    def test_existence_does_not_cover_a_stronger_theorem(self):
        axes = self.axes(report(35, 40, stability="unstable"), report(40, 40, **THREE))
        assert_allclose(lines(axes, "proved to exist"), [[[-40, 20]], [[-40, -20]]])

    def test_each_profile_has_its_own_stability(self):
        for changes, even, side in (
                (dict(stability="unstable"), "unstable", "to exist"),
                (dict(stability="stable", stable_solutions=1), "stable", "to exist"),
                (dict(stability="unstable", stable_solutions=2), "unstable", "stable"),
                (dict(stability="stable", stable_solutions=3), "stable", "stable"),
                (dict(stable_solutions=2, claims=profiles("even", "none", "none")),
                 "to exist", "to exist"),
                (dict(stability="stable", stable_solutions=2, claims=profiles("none", "even")),
                 "to exist", "stable"),
                (dict(stability="unstable", stable_solutions=1, claims=profiles("none", "even")),
                 "stable", "unstable")):
            self.assertEqual(self.statements(report(38, 40, **THREE | changes)),
                             {(even, "0"), (side, "1"), ("three solutions", "nan")}, changes)
        pair = THREE | dict(solutions=2, stability="unstable", claims=profiles("none"))
        self.assertEqual(self.statements(report(38, 40, **pair)), {("unstable", "1")})

    def test_a_bifurcation_is_not_unstable_and_is_rounded_outward(self):
        content = report(32.15, 32.152, **CIRCLE)
        self.assertEqual(self.statements(content), {("to exist", "0"), ("circle", "0")})
        axes = self.axes(content)
        assert_allclose(lines(axes, "proved"), [[[-32.151, 0]]])
        self.assertIn("proved: circle of solutions, m = 1, in $[{-32.1521}, {-32.1499}]$",
                      axes.get_legend_handles_labels()[1])

    def test_the_command_writes_the_theorems_into_the_table(self):
        files = self.files(report(35, 44, stability="unstable"), report(32.15, 32.152, **CIRCLE))
        self.assertEqual(self.plot(self.branch, "--only", "bifurcation", "--size", "column",
                                   "--panels", "b", "--data", "--proved", *files), (0, ""))
        rows = csv.DictReader((self.output / "b-bifurcation.csv").read_text().splitlines())
        proved = {row["kind"]: row for row in rows if row["report"]}
        row = proved["proved unstable"]
        assert_allclose([float(row[key]) for key in ("c_2", "c_2_end", "factor", "factor_end")],
                        [-35, -44, 0.875, 1.1])
        self.assertEqual((row["report"], proved["proved circle"]["m"]), (str(files[0]), "1"))

    def test_what_proves_nothing_here_is_refused_by_name(self):
        for changes, cause in (
                (dict(verdict="not proved"), 'says "not proved"'),
                (dict(problem="poisson"), "Poisson model"),
                (dict(far_field=[[2, -1], [4, 1e-9]]), "no multiple"),
                (dict(far_field_odd=[[1, 0.01]]), "no multiple"),
                (dict(far_field=[[2, 1]]), "no branch of its symmetry at the factor -1 to -0.95"),
                (dict(factor=["19", "20"]), "no branch of its symmetry"),
                (dict(factor=None), "verify the certificate again"),
                (THREE | dict(asymmetry=["30", "31"]), "on no branch"),
                (dict(bifurcation={}), "malformed")):
            files = self.files(report(35, 36), report(38, 40, **changes))
            status, message = self.plot(self.branch, "--proved", *files)
            self.assertEqual((status, self.output.exists()), (2, False))
            self.assertRegex(message, f"r1.json: .*{cause}")
        with self.assertRaisesRegex(leray.InputError, r"proved\[1\]: .*no multiple"):
            self.diagram.table(proved=map(leray.open, self.files(
                report(35, 36), report(35, 36, far_field=[[4, -1]]))))

    def test_a_diagram_that_cannot_take_a_report_says_so(self):
        proof, = self.files(report(50, 60))
        for index, (changes, cause) in enumerate((
                (dict(far_field=[[2, -40, 0]]), "2 curves"),  # it turns back at a fold
                ({}, "records no far field"),
                (DIAGRAM | dict(direction=[[1, 1, 0]]), "--direction"))):
            with self.assertRaisesRegex(leray.InputError, cause):
                leray.open(write_branch(self.folder / str(index), **changes)).table(proved=proof)
        self.assertIn("output of continue", self.plot(proof, "--proved", proof)[1])
        self.assertIn("is no report", self.plot(self.branch, "--proved", self.branch)[1])


if __name__ == "__main__":
    unittest.main()
