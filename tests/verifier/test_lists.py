"""leray-verify on lists of claims: test_lists.py VERIFY WRITE_TOY [TEST...]"""

import fcntl
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import termios
import time
import unittest
from collections.abc import Callable
from pathlib import Path

import h5py

VERIFY, WRITE_TOY = sys.argv.pop(1), sys.argv.pop(1)

# A child's ru_maxrss is at least that of its parent, so a small parent measures it.
MEASURE = """import os, sys
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(os.waitstatus_to_exitcode(status), usage.ru_maxrss)"""


def waiting_bytes(pipe: int) -> int:
    return int.from_bytes(fcntl.ioctl(pipe, termios.FIONREAD, bytes(4)), sys.byteorder)


class ToyTest(unittest.TestCase):
    """The toy is a profile, its Q, and some classes."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "list.h5"

    def write(self, classes: int) -> None:
        subprocess.run([WRITE_TOY, str(classes), self.path], check=True)


class Lists(ToyTest):
    def setUp(self) -> None:
        super().setUp()
        self.write(2)
        self.sample = self.path.read_bytes()

    def edit(self) -> h5py.File:
        self.path.write_bytes(self.sample)
        return h5py.File(self.path, "r+")

    def verify(self, *options: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([VERIFY, self.path, "--json", "--threads", "1", *options],
                              capture_output=True, text=True)

    def assert_refused(self, cause: str, at_once: bool = True) -> None:
        run = self.verify("--all")
        self.assertEqual((run.returncode, run.stdout), (2, ""))
        self.assertIn(cause, run.stderr.splitlines()[-1])
        self.assertEqual("the proof needs" in run.stderr, not at_once)
        self.assertNotRegex(run.stderr, r"claim \d of")

    def test_the_toy_is_proved(self) -> None:
        run = self.verify()
        report = json.loads(run.stdout)
        self.assertEqual((run.returncode, report["verdict"]), (0, "proved"))
        self.assertEqual([claim["rests_on"] for claim in report["claims"]],
                         [[1], [], [0, 1], [0, 1]])
        self.assertIsNone(report["stability"])  # classes alone count nothing

    def test_an_unknown_kind(self) -> None:
        for kind in "lemma", "", "Class", "class ":
            with self.edit() as file:
                file["claims/3"].attrs["kind"] = kind
            self.assert_refused(f'"{kind}", which this release does not know')

    def test_a_missing_claim(self) -> None:
        with self.edit() as file:
            del file["claims/3"]
        self.assert_refused("/claims/3/ is missing")
        with self.edit() as file:
            file.move("claims/2", "claims/4")
        self.assert_refused("/claims/2/ is missing")
        for place in 4, -1:
            with self.edit() as file:
                file["claims/3/rests_on"][1] = place
            self.assert_refused(f"rests on claim {place}, which is missing")

    def test_a_claim_beyond_the_count(self) -> None:
        with self.edit() as file:
            file.attrs["claim_count"] = 3
        self.assert_refused("/claims has 4 members, and /claim_count is 3")

    def test_circles(self) -> None:
        for supports in ({3: [0, 1, 3]}, {2: [0, 1, 3], 3: [0, 1, 2]}, {1: [0]}, {1: [3]}):
            with self.edit() as file:
                for place, others in supports.items():
                    file.pop(f"claims/{place}/rests_on", None)
                    file[f"claims/{place}/rests_on"] = others
            for options in [], ["--all"]:
                run = self.verify(*options)
                report = json.loads(run.stdout)
                self.assertEqual((run.returncode, report["verdict"], report["solutions"]),
                                 (1, "not proved", 0))
                self.assertIn("rests on itself, through a circle", report["reason"])
                self.assertEqual({entry["status"] for entry in report["hypotheses"]},
                                 {"not checked"})

    def test_limits_are_refused_before_any_work(self) -> None:
        for group, name, value in (("/", "claim_count", 20001), ("/", "claim_count", 2**40),
                                   ("claims/3", "wavenumber", 257),
                                   ("claims/3/inverse", "degree", 25)):
            with self.edit() as file:
                file[group].attrs[name] = value
            self.assert_refused(f"{name} is {value}; it must be an integer from")
        for name, shape in (("rests_on", (20001,)), ("weights", (1025,)),
                            ("inverse/even/poloidal", (1, 1025, 2)),
                            ("inverse/even/poloidal", (1024, 1024, 2048))):
            with self.edit() as file:
                del file["claims/3"][name]
                file["claims/3"].create_dataset(name, shape, "f8", chunks=True)
            self.assert_refused("past the limit")

    def test_a_bad_number_in_the_last_claim_is_found_before_any_step(self) -> None:
        with self.edit() as file:
            file["claims/3/weights"][0] = float("nan")
        self.assert_refused("/claims/3/weights holds NaN", at_once=False)

    def interrupt(self, change: Callable[[], object]) -> tuple[int, bytes, bytes]:
        """The verifier's first line of progress fills a pipe, so it waits there for the change."""
        self.path.write_bytes(self.sample)
        ours, theirs = os.pipe()
        filled = os.write(theirs, bytes(fcntl.fcntl(ours, fcntl.F_SETPIPE_SZ, 4096) - 100))
        with tempfile.TemporaryFile() as output, open(ours, "rb") as progress:
            run = subprocess.Popen([VERIFY, self.path, "--threads", "1"], stdout=output,
                                   stderr=theirs)
            os.close(theirs)
            while waiting_bytes(ours) == filled and run.poll() is None:
                time.sleep(0.01)
            change()
            errors = progress.read()
            status = run.wait()
            output.seek(0)
            return status, output.read(), errors

    def change_one_letter(self, path: Path) -> None:
        with open(path, "r+b") as stream:
            stream.seek(path.read_bytes().index(b"write_toy"))
            stream.write(b"W")

    def test_a_file_that_changes_in_place(self) -> None:
        for change, cause in ((lambda: self.change_one_letter(self.path), b"the file changed"),
                              (lambda: os.truncate(self.path, 5000), b"list.h5: ")):
            status, output, errors = self.interrupt(change)
            self.assertEqual((status, output), (2, b""))
            self.assertIn(cause, errors.splitlines()[-1])

    def test_a_file_that_is_replaced_is_still_the_one_that_is_proved(self) -> None:
        def replace() -> None:
            other = Path(shutil.copy(self.path, self.path.with_name("other.h5")))
            self.change_one_letter(other)
            other.replace(self.path)

        status, output, _ = self.interrupt(replace)
        self.assertEqual(status, 0)
        self.assertIn(hashlib.sha256(self.sample).hexdigest().encode(), output)


class Memory(ToyTest):
    def peak(self, classes: int) -> int:
        self.write(classes)
        run = subprocess.run([sys.executable, "-S", "-c", MEASURE, VERIFY, self.path, "--quiet",
                              "--threads", "1"], capture_output=True, text=True, check=True)
        *report, measured = run.stdout.splitlines()
        status, kilobytes = map(int, measured.split())
        self.assertEqual((status, report[-1]), (0, "proved"))
        self.assertEqual(sum(line.startswith("== ") for line in report), classes + 2)
        return kilobytes

    def test_200_claims_need_the_memory_of_one(self) -> None:
        one, many = self.peak(1), self.peak(198)
        print(f"peak memory: {one} kB, and {many} kB for 200 claims", file=sys.stderr)
        if b"__asan_init" not in Path(VERIFY).read_bytes():
            self.assertLess(many, 1.3 * one)


if __name__ == "__main__":
    unittest.main()
