"""Real counts, made by the solver and then altered: test_altered_counts.py VERIFY SOLVE

The line Re lambda = 0.14 has one eigenvalue left of it for c_2 = -12, and none for c_2 = -10. So
relative to that line the first profile is unstable, and the second stable."""

import json
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

import h5py

VERIFY, SOLVE = sys.argv.pop(1), sys.argv.pop(1)


def places(file: h5py.File, kind: str, **attributes: int) -> list[int]:
    return [place for place in range(len(file["claims"]))
            if all(file[f"claims/{place}"].attrs[name] == value
                   for name, value in {"kind": kind, **attributes}.items())]


def set_supports(claim: h5py.Group, supports: list[int]) -> None:
    del claim["rests_on"]
    claim["rests_on"] = supports


def copy(source: h5py.Group, target: h5py.Group) -> None:
    """Group.copy crashes on these files with HDF5 1.10."""
    target.attrs.update(source.attrs)
    for name, item in source.items():
        if isinstance(item, h5py.Group):
            copy(item, target.create_group(name))
        else:
            target[name] = item[...]


def keep_one_claim(file: h5py.File, source: h5py.Group) -> h5py.Group:
    """Leaves the profile, its Q and a copy of this claim, which spares the time of the others."""
    kept = [*places(file, "profile"), *places(file, "majorant")]
    assert sorted(kept) == [0, 1]
    copy(source, file.create_group("kept"))
    for place in range(2, len(file["claims"])):
        del file[f"claims/{place}"]
    file.move("kept", "claims/2")
    file.attrs["claim_count"] = 3
    file["claims/2"].attrs["profile"] = kept[0]
    set_supports(file["claims/2"], kept)
    return file["claims/2"]


class AlteredCounts(unittest.TestCase):
    folder: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder)
        for name, coefficient in ("one", -12), ("none", -10):
            table = cls.folder / f"{name}.csv"
            table.write_text(f"degree,coefficient\n2,{coefficient}\n")
            subprocess.run([SOLVE, "certificate", table, "--count", "--below", "0.14", "-o",
                            cls.folder / f"{name}.h5"], check=True, capture_output=True)

    def edit(self, name: str) -> h5py.File:
        return h5py.File(shutil.copyfile(self.folder / f"{name}.h5", self.folder / "a.h5"), "r+")

    def verify(self, status: int) -> Any:
        run = subprocess.run([VERIFY, self.folder / "a.h5", "--json", "--quiet"],
                             capture_output=True, text=True)
        self.assertEqual(run.returncode, status, run.stderr)
        return json.loads(run.stdout)

    def assert_fails(self, reason: str) -> None:
        report = self.verify(1)
        self.assertRegex(report["reason"], reason)
        self.assertEqual((report["stability"], report["counts"]), (None, None))

    def counted(self, file: h5py.File) -> int:
        place, = places(file, "class", count=1)
        return place

    def test_unaltered(self) -> None:
        self.edit("one").close()
        report = self.verify(0)
        self.assertEqual(report["counts"], [{"m": 0, "parity": "odd", "count": 1}])
        self.assertEqual((report["below"], report["stability"]), (0.14, None))

    def test_the_class_with_the_eigenvalue_removed_or_replaced(self) -> None:
        with self.edit("one") as file:
            count = file[f"claims/{places(file, 'count')[0]}"]
            set_supports(count, [i for i in count["rests_on"] if i != self.counted(file)])
        self.assert_fails("odd fields of wavenumber 0 lie in 0 classes")
        with self.edit("one") as file:
            odd, (even,) = self.counted(file), places(file, "class", wavenumber=0, has_even=1)
            del file[f"claims/{odd}"]
            copy(file[f"claims/{even}"], file.create_group(f"claims/{odd}"))
        self.assert_fails("even fields of wavenumber 0 lie in 2 classes")

    def test_wavenumber_0_without_its_swirl(self) -> None:
        with self.edit("one") as file:
            claim = file[f"claims/{self.counted(file)}"]
            claim.attrs["swirl"] = 0
            claim.pop("inverse/odd/toroidal", None)
        self.assert_fails("leaves out the swirl")

    def test_a_tail_that_begins_too_low(self) -> None:
        with self.edit("none") as file:
            tail = keep_one_claim(file, file[f"claims/{places(file, 'tail')[0]}"])
            tail.attrs["wavenumber"] -= 2
        self.assert_fails("hypothesis hardy")

    def test_a_count_changed(self) -> None:
        for count, reason in (0, "hypothesis positive"), (2, "hypothesis negative"):
            with self.edit("one") as file:
                keep_one_claim(file, file[f"claims/{self.counted(file)}"]).attrs["count"] = count
            self.assert_fails(reason)

    def test_the_line_moved_past_the_eigenvalue(self) -> None:
        with self.edit("one") as file:
            keep_one_claim(file, file[f"claims/{self.counted(file)}"]).attrs["below"] = 0.1
        self.assert_fails("hypothesis coercivity .* for class 0")

    def test_the_witness_of_a_stable_profile_on_an_unstable_one(self) -> None:
        with self.edit("one") as file, h5py.File(self.folder / "none.h5") as stable:
            place, = places(stable, "class", wavenumber=0, has_odd=1, count=0)
            keep_one_claim(file, stable[f"claims/{place}"])
        self.assert_fails("hypothesis (deflation|coercivity) .* for class 0")


if __name__ == "__main__":
    unittest.main()
