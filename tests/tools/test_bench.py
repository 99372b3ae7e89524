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

    def test_targets_decide_the_exit_status(self):
        program = self.folder / "tests/verifier/bench_product"
        program.parent.mkdir(parents=True)
        for rigorous, met in (3, [True, True, True]), (5, [False, False, True]):
            times = dict(order=9, dgemm=1, rigorous=rigorous, extended=9, arb53=20, arb106=20)
            program.write_text(f"#!/bin/sh\necho '{json.dumps(times)}'\n")
            program.chmod(0o700)
            command = [sys.executable, "-B", ROOT / "tools/bench", "product", "--json"]
            result = subprocess.run(command,
                                    env={**os.environ, "LERAY_BUILD": str(self.folder)},
                                    capture_output=True)
            self.assertEqual([row["met"] for row in json.loads(result.stdout)["figures"][-3:]], met)
            self.assertEqual(result.returncode, 0 if all(met) else 1)


if __name__ == "__main__":
    unittest.main()
