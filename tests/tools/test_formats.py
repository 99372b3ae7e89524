"""The module leray on each version of a certificate, and its released names."""
import importlib
import shutil
import subprocess
import sys
import unittest
from unittest import mock

import h5py
import numpy
from numpy.testing import assert_allclose, assert_array_equal

from plot_samples import GENERAL, POISSON, ROOT, PlotCase, write_run
import leray

POINT = [3, 8, -5]


def table(start, rows, columns):
    return (start + numpy.arange(rows * columns).reshape(rows, columns)) / 7


class ReleasedInterface(unittest.TestCase):
    def check(self, fields):
        profile = fields.Field(18, False, table(1, 2, 3), table(2, 3, 2), table(3, 1, 1),
                               numpy.array([0, 5, -40.0, 2]))
        mode = fields.Field(kappa=18, odd=True, poloidal=table(4, 2, 3), toroidal=table(5, 3, 2),
                            pressure=table(3, 1, 1), far_field=numpy.zeros(0), axial=0.3)
        first, second = (fields.sample(field=field, r=numpy.array([13.0]), theta=numpy.array([0.7]))
                         for field in (profile, mode))
        # What fields.py gave at b23677c.
        released = numpy.array([
            [1.1796837160689, -4.2250578308553, -0.22181898144672, -0.41821736113831,
             -167.03898950164],
            [-0.0039190948933703, 0.031222098542399, -0.11265981051661, 0.041983911729544,
             4.1184054530448]])
        for found, expected in ((first, released[0]), (second, released[1]),
                                (first.plus(2, second), released[0] + 2 * released[1])):
            self.assertIsInstance(found, fields.Sample)
            values = numpy.array([found.rho, found.z, found.phi, found.vorticity, found.stream])
            self.assertEqual((values.shape, values.dtype), ((5, 1, 1), float))
            assert_allclose(values.ravel(), expected, rtol=1e-12)

    def test_a_program_for_the_first_release_gets_the_same_numbers(self):
        for name in "plotting.fields", "leray.plotting.fields", "leray.fields":
            with self.subTest(name):
                self.check(importlib.import_module(name))

    def test_fields_py_loads_from_its_own_folder(self):
        subprocess.run([sys.executable, "-B", "-E", "-c", "from fields import Field, sample"],
                       cwd=ROOT / "tools/plotting", check=True)


class Claims(PlotCase):
    def as_version_3(self, source, *claims):
        """Each claim is its kind, the group that it is copied from, and its attribute profile."""
        path = self.folder / "list.h5"
        with h5py.File(source) as old, h5py.File(path, "w") as new:
            new.attrs.update(format="leray-certificate", version=3, claim_count=len(claims),
                             kappa=old.attrs.get("kappa", 1))
            for name in {"far_field", "far_field_odd"} & set(old):
                old.copy(name, new)
            for index, (kind, origin, profile) in enumerate(claims):
                if origin:
                    old.copy(origin, new, f"claims/{index}")
                group = new.require_group(f"claims/{index}")
                group.attrs["kind"] = kind
                if profile is not None:
                    group.attrs["profile"], group["rests_on"] = profile, [profile]
        return path

    def shuffled(self, profile=3):
        return self.as_version_3(GENERAL, ("majorant", "majorants/0", 1),
                                 ("profile", "profiles/0", None), ("count", None, 1),
                                 ("profile", "profiles/1", None),
                                 ("eigenpair", "eigenpairs/0", profile), ("later", None, None))

    def assert_same_fields(self, new, old):
        self.assertEqual([(mode.profile, mode.eigenvalue) for mode in new.modes],
                         [(1, -0.1 + 0.7j)])
        self.assertEqual(len(new.profiles), 2)
        for first, second in zip([*new.profiles, *new.modes], old.profiles + old.modes):
            assert_array_equal(first.velocity(POINT), second.velocity(POINT))

    def test_a_list_gives_the_fields_of_version_2(self):
        file = leray.open(self.shuffled())
        self.assertEqual([claim.kind for claim in file.claims],
                         ["majorant", "profile", "count", "profile", "eigenpair", "later"])
        self.assertEqual((file.claims[4].profile, file.claims[4].rests_on), (3, (3,)))
        self.assert_same_fields(file, leray.open(GENERAL))

    def test_a_large_list_is_read_one_claim_at_a_time(self):
        path = self.shuffled()
        with mock.patch("leray.solutions.MOST_NUMBERS_AT_ONCE", 0):
            with mock.patch("leray.solutions.read_field", side_effect=AssertionError):
                file = leray.open(path)
            old = leray.open(GENERAL)
        self.assert_same_fields(file, old)
        self.assertEqual([profile.parity for profile in file.profiles[::-1]], ["none", "even"])
        shutil.copy(GENERAL, path)
        self.assertRaisesRegex(leray.InputError, "list.h5: .* changed", lambda: file.modes[0])

    def test_fields_on_an_interval_are_series_in_the_factor(self):
        path = self.as_version_3(GENERAL, ("profile", "profiles/0", None),
                                 ("profile", "profiles/1", None), ("eigenpair", "eigenpairs/0", 1))
        with h5py.File(path, "r+") as file:
            for name, low, high in ("/", 1, 6), ("claims/0", 1, 2), ("claims/1", 2, 6):
                file[name].attrs.update({"from": low, "to": high})
            mode = file["claims/2"]
            mode.attrs["degree"], mode["drift"] = 2, [0.5, 0.25]
            for name in list(mode["even"]):
                values = mode["even"].pop(name)[:]
                series = numpy.array([values, 2 * values, 3 * values])
                mode["even"][name] = series.ravel() if "axial" in name else series
        whole, (old,) = leray.open(path), leray.open(GENERAL).modes
        self.assertEqual([profile.far_field[2] for profile in whole.profiles], [-60, -160])
        self.assertEqual((whole.far_field[2], whole.factors), (-40, (1, 6)))
        part = whole.at(5)
        self.assertEqual((part.far_field[2], len(part.profiles), part.modes[0].profile),
                         (-200, 1, 0))
        # The factors 4 and 5 have x = 0 and 1/2, where (T_1, T_2) is (0, -1) and (1/2, -1/2).
        for (mode,), size, drift in (whole.modes, -2, -0.25), (part.modes, 0.5, 0.125):
            assert_allclose(mode.velocity(POINT), size * old.velocity(POINT))
            assert_allclose(mode.eigenvalue, old.eigenvalue + drift)
        self.assertRaisesRegex(ValueError, "factor must be from 1 to 6", whole.at, 7)

    def test_bad_lists(self):
        self.assertRaisesRegex(leray.InputError, "claims/4 is the eigenpair of no profile",
                               leray.open, self.shuffled(profile=2))
        path = self.shuffled()
        with h5py.File(path, "r+") as file:
            del file["claims/2"]
        self.assertRaisesRegex(leray.InputError, "claims/2 is missing", leray.open, path)
        self.assertRaisesRegex(leray.InputError, "no profile", leray.open,
                               self.as_version_3(GENERAL, ("count", None, None)))

    def test_the_poisson_model_is_no_flow(self):
        for number, path in enumerate(
                (POISSON, self.as_version_3(POISSON, ("poisson", "poisson", None)))):
            self.assertEqual(leray.open(path).value([0.3, 0.4, 0.5]),
                             leray.open(POISSON).value([0.3, 0.4, 0.5]))
            folder = write_run(self.folder / str(number))
            shutil.copy(path, folder / "profile.h5")
            self.assertRaisesRegex(leray.InputError, "Poisson model has no velocity",
                                   leray.open(folder).start)


if __name__ == "__main__":
    unittest.main()
