"""Figures for a paper: their size, panels, fonts, axes and tables; proved counts; and the map."""
import csv
import io
import json
import re
import shutil
import unittest

import h5py
import numpy
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

from plot_samples import (GENERAL, POISSON, ROOT, PlotCase, heading, images, lines, mode, titles,
                          write_branch, write_run)
import leray

C2 = [[2, -40, 0]]
SPECTRUM = dict(far_field=[[2, -40]], far_field_odd=[], stability="unstable", domain="whole space",
                modes=[mode(1, -0.157), mode(0, -0.146), mode(2, -0.015), mode(3, 0.1)])
PROOF = dict(verdict="proved", far_field=[[2, -40]], far_field_odd=[], stability="unstable",
             counts=[dict(m=m, parity="odd", count=1) for m in range(3)], below=0,
             unstable_dimension=5, stable_solutions=0, solutions=1, stability_radius=None,
             hypotheses=[],
             claims=[{"kind": "profile", "class": dict(parity="even"), "hypotheses": [
                 dict(name="profile", statement="M4 > 0", status="holds", margin="0.5")]}])


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


class Pages(PlotCase):
    def setUp(self):
        super().setUp()
        self.branch = write_branch(self.folder / "b", far_field=C2)

    def test_the_size_is_exact(self):
        for size, pixels in ("column", (340,)), ("127x50.8mm", (500, 200)):
            self.assertEqual(self.plot(self.branch, "--only", "bifurcation", "--panels", "a",
                                       "--size", size, "--dpi", 100, "--font-size", 5), (0, ""))
            with Image.open(self.output / "b-bifurcation.png") as image:
                self.assertEqual(image.size[:len(pixels)], pixels)

    def test_at_one_column_nothing_is_cut_off_or_covered(self):
        spectrum, proof = self.write("s.json", SPECTRUM), self.write("p.json", PROOF)
        for path, name, options in ((self.branch, "bifurcation", {}), (GENERAL, "slices", {}),
                                    (write_run(self.folder / "run"), "distance", {}),
                                    (spectrum, "counts", dict(counts=proof)),
                                    (proof, "margins", {})):
            figure = self.draw(path, name, size="column", **options)
            figure.draw_without_rendering()
            renderer = figure.canvas.get_renderer()
            boxes = [each.get_tightbbox(renderer).padded(-2)
                     for each in figure.axes + figure.legends + figure.texts]
            for index, box in enumerate(boxes):
                with self.subTest(name=name, box=index):
                    self.assertTrue(figure.bbox.contains(*box.min))
                    self.assertTrue(figure.bbox.contains(*box.max))
                    self.assertEqual(box.count_overlaps(boxes[:index]), 0)
            self.assertLess(figure.get_figheight(), 9)

    def test_panels_are_chosen_and_lettered_afresh(self):
        whole = self.draw(GENERAL, "perturbed", sigma=[1, 2, 3, 4])
        part = self.draw(GENERAL, "perturbed", sigma=[1, 2, 3, 4], panels="d,b")
        self.assertEqual(titles(part), ["(a)" + titles(whole)[3][3:], titles(whole)[1]])
        assert_array_equal(images(part)[0].get_array(), images(whole)[3].get_array())
        self.assertIsNotNone(images(part)[1].colorbar)
        status, message = self.plot(self.branch, "--panels", "c", "--only", "bifurcation")
        self.assertEqual(status, 2)
        self.assertIn("no panel c, only a, b", message)

    def test_fonts_are_truetype_from_the_command_and_from_python(self):
        self.assertEqual(self.plot(self.branch, "--only", "bifurcation", "--format", "pdf"),
                         (0, ""))
        saved = io.BytesIO()
        leray.open(self.branch).figure(panels="a").savefig(saved, format="pdf")
        for content in (self.output / "b-bifurcation.pdf").read_bytes(), saved.getvalue():
            self.assertNotIn(b"/Type3", content)
            self.assertIn(b"/FontFile2", content)

    def test_the_axis_is_the_datums_own_parameter(self):
        swirl = [[int(degree), float(value), 0] for degree, value in re.findall(
            r"^(\d+),(.*)", (ROOT / "results/guillod-sverak.csv").read_text(), re.MULTILINE)]
        two = [[1, 5, 0], [2, -40, 0]]
        for number, (index, options, label, place, words) in enumerate((
                (dict(far_field=C2), {}, "$c_{2}$", -60, "poloidal Legendre term $c_{2}$"),
                (dict(far_field=swirl), {}, r"$\sigma$", 390, "Guillod"),
                (dict(far_field=two), {}, "factor $s$", 1.5, "$c_{1}$ = 5, $c_{2}$ = −40"),
                (dict(far_field=two), dict(parameter="Re=10", name="my jet"), "Re", 15, "my jet"),
                (dict(far_field=two, direction=[[1, 2, 0]]), {}, "$c_{1}$", 8,
                 "added to $c_{2}$ = −40"))):
            figure = self.draw(write_branch(self.folder / str(number), **index), "bifurcation",
                               panels="a", **options)
            axes, = figure.axes
            self.assertEqual((axes.get_xlabel(), axes.xaxis_inverted()), (label, place < 0))
            assert_allclose(lines(axes, "pitchfork"), [[[place, 15]]], rtol=1e-5)
            self.assertIn(words, heading(figure))

    def test_the_unstable_first_branch_shows_over_the_side_branch(self):
        axes = self.draw(self.branch, "bifurcation").axes[0]
        first, side = (next(line for line in axes.lines if line.get_label().startswith(start))
                       for start in ("unstable", "side branch: no mode"))
        self.assertGreater(first.get_zorder(), side.get_zorder())
        self.assertLess(2 * first.get_linewidth(), side.get_linewidth())

    def test_the_table_holds_what_is_drawn(self):
        self.assertEqual(self.plot(self.branch, "--only", "bifurcation", "--panels", "b", "--data"),
                         (0, ""))
        rows = rows_of(self.output / "b-bifurcation.csv")
        self.assertEqual([(row["c_2"], row["odd_norm"], row["growing"]) for row in rows
                          if row["branch"] == "1"], [("-72.0", "4.0", "0")])
        self.assertEqual([row["kind"] for row in rows[-3:]], ["hopf", "pitchfork", "fold"])
        self.assertEqual(rows[0]["growing"], "")
        file = leray.open(GENERAL)
        table = file.table("profile", panels="b")
        points = numpy.stack([table["rho"], 0 * table["z"], table["z"]], axis=-1)[::997]
        expected = file.profiles[0].velocity(points)[:, 2]
        assert_allclose(table["value"][::997], expected, rtol=2e-2)

    def test_every_still_figure_has_a_table(self):
        from leray.plotting.catalogue import figures_of
        from leray.plotting.scene import Scene
        from leray.plotting.settings import Settings
        from leray.plotting.tables import columns_of
        for path in (GENERAL, POISSON, self.branch, write_run(self.folder / "run"),
                     self.write("s.json", SPECTRUM), self.write("p.json", PROOF),
                     ROOT / "tests/solver/cli/batch-format-1/out"):
            for name, figure in figures_of(leray.open(path), Scene(32, 12, 8), Settings()).items():
                if "animation" not in name:
                    sheet = figure()
                    self.assertEqual(len(set(columns_of(sheet, None)["panel"])), len(sheet.panels))

    def test_no_table_replaces_an_input(self):
        self.output.mkdir()
        victim = self.write("figures/b-bifurcation.csv", SPECTRUM)
        status, message = self.plot(self.branch, victim, "--only", "bifurcation", "--data")
        self.assertEqual((status, json.loads(victim.read_text())), (2, SPECTRUM))
        self.assertIn("would replace the input", message)

    def test_plot_draws_in_the_axes_that_it_is_given(self):
        left, right = Figure().subplots(1, 2)
        diagram = leray.open(self.branch)
        self.assertIs(diagram.plot(right), right)
        self.assertEqual((len(left.lines), lines(right, "Hopf")), (0, [[[-60, 0]]]))
        diagram.plot(left, "eigenvalues", "b")
        self.assertEqual(lines(left, "no parity"), [[[-72, 0.05]]])

    def test_bad_options_are_named(self):
        diagram, axes = leray.open(self.branch), Figure().subplots()
        for name, value in (("size", "wide"), ("size", (3, 0)), ("panels", 1), ("panels", "aa"),
                            ("columns", 0), ("parameter", "a=0"), ("name", "$^$"), ("sigma", "x"),
                            ("width", -1), ("figure", "map"), ("colour", "red"), ("beside", 3)):
            with self.subTest(name):
                self.assertRaisesRegex((TypeError, ValueError), f"^{name}", diagram.figure,
                                       **{name: value})
        self.assertRaisesRegex(TypeError, "^ax must", diagram.plot, [axes])
        self.assertRaisesRegex(leray.InputError, "^size: .*do not fit", diagram.figure, size=(1, 1))


class Tilt(PlotCase):
    def test_the_jet_rises_on_one_side_and_sinks_on_the_other(self):
        file = leray.open(ROOT / "results/tilt.h5")
        table = file.table("tilt", panels="a", sigma=100)
        top = table["z"].argmax()
        rho, phi = table["rho"][top], table["phi"][top]
        ring = table["rho"] == rho
        assert_allclose(table["z"][ring], table["z"][top] * numpy.cos(table["phi"][ring] - phi),
                        atol=0.05 * table["z"][top])
        # The same height, from the fields at scattered points.
        z = numpy.linspace(-12, 12, 241)
        points = [(rho * numpy.cos(phi), rho * numpy.sin(phi), each) for each in z]
        flow = file.profiles[0].velocity(points) + 100 * file.modes[0].velocity(points).real
        assert_allclose(numpy.average(z, weights=(flow**2).sum(axis=1)**2), table["z"][top],
                        rtol=0.02)
        self.assertEqual(self.draw(ROOT / "results/tilt.h5", "tilt").axes[0].name, "3d")


class Counts(PlotCase):
    def setUp(self):
        super().setUp()
        self.spectrum = self.write("s.json", SPECTRUM)

    def test_the_counts_stand_over_the_spectrum(self):
        figure = self.draw(self.spectrum, "counts", counts=self.write("p.json", PROOF))
        axes = figure.axes[1]
        self.assertEqual([(text.xy[0], text.get_text()) for text in axes.texts],
                         [(0, "1 odd"), (1, "1 odd"), (2, "1 odd"), (3, "0")])
        self.assertEqual(lines(axes, "m = ±2")[0][0][1], -0.015)
        self.assertIn("Proved: unstable, with 5 unstable real dimensions", heading(figure))

    def test_a_gap_and_a_radius_that_is_rounded_down(self):
        proof = PROOF | dict(stability="stable", counts=[], below=0.02, unstable_dimension=None,
                             stability_radius=["0.0012399", "0.00124"])
        figure = self.draw(self.write("p.json", proof), "counts")
        self.assertIn("Proved: stable, within the radius 0.00123 ", heading(figure))
        self.assertEqual(lines(figure.axes[0], "proved for")[0][0][1], 0.02)

    def test_counts_for_an_interval_stand_over_any_factor_in_it(self):
        proof = self.write("p.json", PROOF | dict(far_field=[[2, -20]], factor=["1.9", "2.1"]))
        self.assertIn("= −40", heading(self.draw(self.spectrum, "counts", counts=proof)))
        self.assertIn("times each factor from 1.9 to 2.1", heading(self.draw(proof, "counts")))

    def test_a_report_among_the_files_is_found(self):
        self.assertEqual(self.plot(self.write("p.json", PROOF), self.spectrum, "--only", "counts"),
                         (0, ""))
        self.assertCountEqual([path.name for path in self.output.iterdir()],
                              ["p-counts.png", "s-counts.png"])

    def test_what_does_not_belong_together_is_refused(self):
        old = {key: value for key, value in SPECTRUM.items() if "far" not in key}
        for spectrum, proof, cause in (
                (SPECTRUM, dict(verdict="not proved"), 'says "not proved"'),
                (SPECTRUM, dict(counts=None), "proves no counts"),
                (SPECTRUM, dict(far_field=[[2, -40.000001]]), "different far fields"),
                (SPECTRUM, dict(far_field_odd=[[1, 0.01]]), "different far fields"),
                (SPECTRUM, dict(factor=["0.5", "0.75"]), "different far fields"),
                (old, {}, "does not record its far field"),
                (SPECTRUM | dict(domain="ball"), {}, "of a ball"),
                (SPECTRUM | dict(modes=[mode(0, 0.03, parity="none")]), {}, "different profiles")):
            status, message = self.plot(self.write("s.json", spectrum), "--counts",
                                        self.write("p.json", PROOF | proof))
            self.assertEqual((status, self.output.exists()), (2, False))
            self.assertIn(cause, message)

    def test_a_report_that_is_not_proved_gives_only_its_margins(self):
        status, message = self.plot(self.write("p.json", PROOF | dict(verdict="not proved")),
                                    "--only", "counts")
        self.assertEqual(status, 2)
        self.assertIn("gives only margins", message)

    def test_many_claims_share_their_rows(self):
        def claim(kind, margin):
            return dict(kind=kind, hypotheses=[dict(
                name="gap", statement="x > 0", status="holds" if margin > 0 else "fails",
                margin=str(margin))])

        claims = [claim("class", (index - 1.5) / 10) for index in range(200)] + [claim("new", 3)]
        axes, = self.draw(self.write("p.json", dict(verdict="not proved", hypotheses=[],
                                                    claims=claims)), "margins").axes
        self.assertEqual([label.get_text() for label in axes.get_yticklabels()],
                         ["class: gap: x > 0", "new: gap: x > 0"])
        self.assertEqual([text.get_text() for text in axes.texts],
                         ["fails: -0.15, in 2 of 200", "3"])
        self.assertEqual(len(lines(axes, "several claims")[0]), 200)


class ManyFields(PlotCase):
    def test_a_figure_of_a_long_list_stays_small(self):
        path = shutil.copy(GENERAL, self.folder / "x.h5")
        with h5py.File(path, "r+") as file:
            for index in range(2, 30):
                file.copy("profiles/0", f"profiles/{index}")
            file.attrs.update(profile_count=30, eigenpair_count=0)
        figure = self.draw(path, "vorticity")
        self.assertEqual(len(images(figure)), 6)
        self.assertIn("first 6 of 30 profiles", heading(figure))


class Maps(PlotCase):
    def neutral(self, *curves, changes=()):
        """Each curve is its wavenumber, its end, and (weight, factor, growing) for each point."""
        return self.write("neutral.json", {
            "format": "leray-neutral", "version": 1, "far_field": C2, "direction": [[1, 10, 0]],
            "from": 0, "to": 2, "wavenumbers": [0, 1], "changes": list(changes),
            "curves": [dict(m=m, parity="odd", end=end, points=[
                dict(weight=weight, factor=factor, imaginary=m * weight, error=1e-4,
                     growing=growing, file="point.h5") for weight, factor, growing in points])
                for m, end, points in curves]})

    def shaded(self, path, points):
        """Whether each (weight, factor) lies in the part before any crossing."""
        paths = [path for shade in self.draw(path, "map").axes[0].collections
                 for path in shade.get_paths()]
        return [any(path.contains_point((10 * weight, -40 * factor)) for path in paths)
                for weight, factor in points]

    def test_the_curves_the_change_and_the_stable_side(self):
        path = self.neutral((0, "reached", [(0, 0.9, 0), (2, 0.7, 0)]),
                            (1, "reached", [(0, 0.8, 0), (1.5, 0.8, 0), (0.5, 1, 0), (2, 1, 0)]),
                            changes=[dict(weight=1, factor=0.8, error=1e-4, before=dict(m=1),
                                          after=dict(m=0))])
        axes, frequencies = self.draw(path, "map").axes
        self.assertEqual((axes.get_xlabel(), axes.get_ylabel()), ("$c_{1}$", "$c_{2}$"))
        self.assertEqual(lines(axes, "m = ±1"), [[[0, -32], [15, -32], [5, -40], [20, -40]]])
        self.assertEqual(lines(axes, "changes its kind"), [[[10, -32]]])
        self.assertEqual(lines(frequencies, "m = ±1")[0][1], [15, 1.5])
        self.assertEqual(self.shaded(path, [(0.5, 0.79), (0.5, 0.81), (1.5, 0.74), (1.5, 0.76)]),
                         [True, False, True, False])
        self.assertEqual(leray.open(self.folder).curves[1].points[1].far_field,
                         leray.FarField({1: 15, 2: -32}))

    def test_nothing_is_shaded_where_a_crossing_may_have_been_missed(self):
        whole = (0, "reached", [(0, 0.9, 0), (2, 0.9, 0)])
        self.assertEqual(self.shaded(self.neutral(whole), [(0.5, 0.89)]), [False])
        for other in ((1, "stalled", [(0, 0.8, 0), (1, 0.8, 0)]),
                      (1, None, [(0, 0.8, 0), (1, 0.8, 0)]),
                      (1, "reached", [(0, 0.8, 0), (1, 0.8, 0), (2, 0.8, 1)])):
            self.assertEqual(self.shaded(self.neutral(whole, other), [(0.5, 0.79), (1.5, 0.79)]),
                             [True, False])


if __name__ == "__main__":
    unittest.main()
