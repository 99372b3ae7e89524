"""tools/plot on the folders of evolve, continue and batch."""
import json
import unittest

import numpy
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

from plot_samples import (RATE, ROOT, PlotCase, heading, images, lines, mode, point, step,
                          write_branch, write_run)
from leray.files import read_file
from leray.plotting.images import render
from leray.plotting.scene import Scene, speed


class Runs(PlotCase):
    def setUp(self):
        super().setUp()
        self.plus = write_run(self.folder / "plus")

    def test_distance_follows_the_prediction_in_both_variables(self):
        similar, physical = self.draw(self.plus, "distance").axes
        tau = numpy.array([0, 1, 3])
        t = numpy.exp(tau)
        for label, size in ("and $U$", 2), ("predicted", 2), ("mirror", 4):
            assert_allclose(lines(similar, label)[0], numpy.c_[tau, numpy.log10(size * t**RATE)])
            assert_allclose(lines(physical, label)[0],
                            numpy.log10(numpy.c_[t, size * t**(RATE + 0.25)]))

    def test_the_mirror_image_is_the_opposite_run(self):
        minus = write_run(self.folder / "minus", -2)
        mirrored, both = (images(self.draw(self.plus, "solutions", beside))
                          for beside in ([], [minus]))
        self.assertEqual((len(mirrored), len({image.get_clim() for image in mirrored})), (9, 1))
        for first, second in zip(mirrored, both):
            assert_allclose(first.get_array(), second.get_array(), atol=1e-9)
        self.assertGreater(abs(both[7].get_array() - both[8].get_array()).max(), 0.1)

    def test_an_even_mode_has_no_mirror_image_and_a_rough_run_says_so(self):
        figure = self.draw(write_run(self.folder / "even", parity="even", resolved=False),
                           "solutions")
        self.assertEqual(len(images(figure)), 6)
        self.assertIn("outgrew its resolution", heading(figure))

    def test_physical_flows_start_from_one_datum(self):
        panels = [image.get_array() for image in images(self.draw(self.plus, "physical"))]
        assert_allclose(panels[1], panels[0], rtol=1e-6)
        assert_allclose(panels[2], panels[0], rtol=1e-6)
        # At t = 1/4 the flow is 2 U(2x), and tau = 3 - log 4 lies between two snapshots.
        run, wide = read_file(self.plus), Scene(64, 24, 40)
        before, after = (wide.sample(run.snapshot(index).blocks) for index in (1, 2))
        expected = before.plus((2 - numpy.log(4)) / 2, after.plus(-1, before))
        assert_allclose(panels[4], 2 * speed(expected), rtol=1e-9)

    def test_an_animation_holds_each_frame_and_the_commands(self):
        self.assertEqual(self.plot(self.plus, "--only", "animation", "--frames", 2, "--dpi", 20),
                         (0, ""))
        movie = Image.open(self.output / "plus-animation.gif")
        self.addCleanup(movie.close)
        self.assertRegex(movie.info["comment"].decode(),
                         "^leray-solve evolve plus\ntools/plot .* --frames 2")
        self.assertEqual(movie.n_frames, 2)
        first = numpy.array(movie.convert("RGB"), int)
        movie.seek(1)
        last = numpy.array(movie.convert("RGB"), int)
        self.assertGreater(abs(last - first).max(), 50)
        assert_array_equal(last[-1, -1], [255, 255, 255])

    def test_frames_share_their_scales_and_leave_nothing_behind(self):
        seen = []
        for figure in self.draw(self.plus, "physical-animation", frames=2):
            render(figure, 20)
            seen.append([(len(axes.images), axes.images[0].get_clim(), axes.get_position().bounds)
                         for axes in figure.axes])
        self.assertEqual(seen, [seen[0]] * 2)

    def test_a_run_that_has_only_begun_at_rest(self):
        rest = write_run(self.folder / "rest", 0, [0], **{"lambda": None})
        self.assertEqual(self.plot(rest, "--only", "distance,solutions"), (0, ""))

    def test_bad_runs(self):
        other = write_run(self.folder / "other", c2=-39)
        lost = write_run(self.folder / "lost")
        (lost / "snapshot-0002.h5").unlink()
        for words, cause in (([self.plus, "--beside", other], "another far field"),
                             ([self.plus, "--beside", lost / "profile.h5"], "not the output"),
                             ([self.plus, "--until", 4], "not between 0 and 3"),
                             ([lost], "snapshot-0002.h5: .*No such file"),
                             ([write_run(self.folder / "a", version=2)], "version 2"),
                             ([write_run(self.folder / "b", distance=[1])], "differ in length"),
                             ([write_run(self.folder / "c", times=[1, 0])], "must increase"),
                             ([self.folder], "none of evolution.json")):
            status, message = self.plot(*words, "--only", "solutions")
            self.assertEqual(status, 2)
            self.assertRegex(message, cause)


class Branches(PlotCase):
    def test_stability_changes_at_the_points_even_past_a_fold(self):
        norm, odd = self.draw(write_branch(self.folder / "b"), "bifurcation").axes
        self.assertEqual(lines(norm, "unresolved"), [[[0.5, 5], [1, 10]]])
        self.assertEqual(lines(norm, "no mode grows with m = 0, 1"),
                         [[[1, 10], [1.5, 15]], [[1.5, 15], [1.8, 17]]])
        self.assertEqual(lines(norm, "unstable"),
                         [[[1.5, 15], [2, 20], [2.2, 30], [2, 40], [1.5, 45], [1, 50]]])
        self.assertEqual(lines(odd, "no mode grows")[1:],
                         [[[1.5, 0], [1.8, 4]], [[1.5, 0], [1.8, -4]]])
        self.assertEqual(lines(norm, "Hopf point, m = 1"), [[[1.5, 45]]])
        self.assertEqual(lines(norm, "stalled"), [[[1.8, 17]]])

    def test_no_piece_is_quiet_without_a_count(self):
        points = [point("hopf", 1, 1.2, 1.2), point("hopf", 2, 1.4, 1.4)]
        for index, (counts, found, between) in enumerate((
                ((0, 1), [], "unstable"), ((1, 1), points, "unresolved"),
                ((0, 2), points, "unstable"))):
            steps = [step(1, 1, counts[0]), step(2, 2, counts[1])]
            axes, = self.draw(write_branch(self.folder / str(index), points=found, branches=[
                dict(origin=None, end=None, steps=steps)]), "bifurcation").axes
            curve, = lines(axes, between)
            self.assertTrue(curve[0][0] < 1.3 < curve[-1][0])

    def test_eigenvalues_are_joined_within_a_class(self):
        real, side, imaginary, _ = self.draw(write_branch(self.folder / "b"), "eigenvalues").axes
        lowest, second = (numpy.array(line)[:, 1] for line in lines(real, "m = 0, odd"))
        assert_array_equal(lowest, [numpy.nan, 0.1, -0.1, -0.3, numpy.nan])
        self.assertEqual(second[3], -0.2)
        self.assertEqual(lines(imaginary, "m = ±1")[0][3:], [[2, 0.7], [1, 0.8]])
        self.assertEqual(lines(side, "no parity"), [[[1.8, 0.05]]])

    def test_a_folder_and_a_point_of_it(self):
        folder = write_branch(self.folder / "x.1")
        self.assertEqual(self.plot(folder, folder / "step.h5", "--only", "bifurcation,vorticity"),
                         (0, ""))
        self.assertCountEqual([path.name for path in self.output.iterdir()],
                              ["x.1-bifurcation.png", "step-vorticity.png"])


class Batches(PlotCase):
    def summary(self, *rows):
        keys = ("case", "source", "amplitude", "verdict", "lambda")
        return self.write("summary.json", dict(format=1, cases=[dict(zip(keys, row))
                                                                for row in rows]))

    def test_a_scan_with_its_spectra(self):
        (self.folder / "b").mkdir()
        self.write("b/spectrum.json", dict(modes=[mode(2, 0.2)]))
        self.summary(("a", "f", 2, "proved", -0.1), ("b", "f", 1, "not proved", 0.1),
                     ("c", "f", 3, "failed", None))
        axes, = self.draw(self.folder, "eigenvalues").axes
        assert_array_equal(lines(axes, "of f")[0], [[1, 0.1], [2, -0.1], [3, numpy.nan]])
        self.assertEqual(lines(axes, "proved"), [[[2, -0.1]]])
        self.assertEqual(lines(axes, "m = ±2")[0][0], [1, 0.2])
        self.assertIn("1 of 3 cases", axes.get_title("left"))

    def test_both_summaries_of_the_first_release(self):
        folder = ROOT / "tests/solver/cli/batch-format-1/out"
        expected = [[[-40 * case["amplitude"], case["lambda"]] for case
                     in json.loads((folder / "summary.json").read_text())["cases"]]]
        for name in "summary.json", "summary.csv":
            self.assertEqual(lines(self.draw(folder / name, "eigenvalues").axes[0], "lambda"),
                             expected)

    def test_a_released_history_of_a_search(self):
        figure = self.draw(ROOT / "tests/solver/search/history-format-1.csv", "history")
        self.assertEqual(lines(figure.axes[0], "lowest"), [[[0, 0.20370143], [1, 0.1340618]]])

    def test_a_summary_without_eigenvalues(self):
        status, message = self.plot(self.summary(("a", "f", None, "proved", -0.1)))
        self.assertEqual(status, 2)
        self.assertIn("no case has both", message)


if __name__ == "__main__":
    unittest.main()
