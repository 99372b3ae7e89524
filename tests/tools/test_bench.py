"""tools/bench: the measuring, the padding and the judging of targets."""

import json
import os
import pathlib
import subprocess
import sys
import tempfile
import unittest

import h5py
import numpy

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tools"))

from benchmarks import measure, scaling  # noqa: E402

# A large stage, then a small one that lasts until the first has been measured.
TWO_STAGES = """
import sys, time
len(b"x" * 300_000_000)
print("first", file=sys.stderr)
for _ in range(3000):
    if int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) < 200_000:
        break
    time.sleep(0.01)
print("result")
"""


class Bench(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def test_memory_is_charged_to_the_stage_that_used_it(self):
        run = measure.measure([sys.executable, "-c", TWO_STAGES], 1)
        before, after = run.split_after_last("first")
        self.assertEqual(run.output, "result\n")
        self.assertGreater(before.gigabytes, 0.3)
        self.assertLess(after.gigabytes, 0.2)

    def test_a_failing_program_gives_no_figure(self):
        for command in ["false"], [self.folder / "absent"]:
            with self.assertRaises(measure.Failure):
                measure.measure(command, 1)

    def test_padding_adds_only_zeros(self):
        source = ROOT / "tests/common/data/certificate-version-1.h5"
        self.assertGreaterEqual(scaling.pad(source, self.folder / "padded.h5", 10, True), 10)
        with h5py.File(source) as old, h5py.File(self.folder / "padded.h5") as new:
            table, padded = old["profile/poloidal"][:], new["profile/poloidal"][:]
            self.assertIn("witness", new)
        numpy.testing.assert_array_equal(padded[:table.shape[0], :table.shape[1]], table)
        self.assertEqual(numpy.count_nonzero(padded), numpy.count_nonzero(table))

    def mock(self, program, script):
        path = self.folder / program
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o700)

    def mock_product(self, build, **changes):
        times = dict(order=9, dgemm=1, rigorous=2, extended=9, arb53=20, arb106=20) | changes
        self.mock(f"{build}/tests/verifier/bench_product", f"echo '{json.dumps(times)}'")

    def bench(self, *words):
        return subprocess.run([sys.executable, "-B", ROOT / "tools/bench", *words, "--json"],
                              env={**os.environ, "LERAY_BUILD": str(self.folder / "build")},
                              capture_output=True, text=True)

    def test_targets_decide_the_exit_status(self):
        for rigorous, met in (3, [True, True, True]), (5, [False, False, True]):
            self.mock_product("build", rigorous=rigorous)
            result = self.bench("product")
            self.assertEqual([row["met"] for row in json.loads(result.stdout)["figures"][-3:]], met)
            self.assertEqual(result.returncode, 0 if all(met) else 1)

    def test_a_release_is_the_yardstick(self):
        self.mock_product("old/build")
        info = self.folder / "old/build/meson-info/meson-info.json"
        info.parent.mkdir()
        info.write_text(json.dumps({"directories": {"source": str(self.folder / "old")}}))
        for rigorous, met in (2.1, True), (2.3, False):
            self.mock_product("build", dgemm=3, rigorous=rigorous)
            result = self.bench("product", "--against", self.folder / "old")
            rows = json.loads(result.stdout)["figures"]
            self.assertEqual([(row["value"], row["met"]) for row in rows[:3]],
                             [(3, None), (rigorous / 2, met), (1, True)])
            self.assertEqual(result.stderr.count("bench_product"), 2 if met else 4)
            self.assertEqual(result.returncode, 0 if met else 1)

    def test_an_unknown_release_is_named(self):
        result = self.bench("--against", "no-such-release")
        self.assertEqual(result.returncode, 2)
        self.assertIn("no-such-release is neither", result.stderr)

    def test_a_lesser_theorem_gives_no_figure(self):
        self.mock("build/solver/leray-solve", "true")
        for solutions, count, status in (3, 4, 0), (1, 0, 1):
            self.mock("build/verifier/leray-verify", f"echo '{{\"solutions\": {solutions}}}'")
            result = self.bench("three-solutions")
            self.assertEqual((len(json.loads(result.stdout)["figures"]), result.returncode),
                             (count, status))


if __name__ == "__main__":
    unittest.main()
