"""tools/bench: the measuring, the growth and the judging of targets."""

import json
import os
import pathlib
import subprocess
import sys
import tempfile
import unittest
import unittest.mock

import h5py

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tools"))

from benchmarks import blas, measure, release, stages  # noqa: E402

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

    def mock(self, program, script):
        path = self.folder / program
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o700)

    def mock_product(self, build, **changes):
        times = dict(order=9, dgemm=1, rigorous=2, extended=9, arb53=20, arb106=20) | changes
        self.mock(f"{build}/tests/verifier/bench_product", f"echo '{json.dumps(times)}'")

    def mock_release(self):
        info = self.folder / "old/build/meson-info/meson-info.json"
        info.parent.mkdir(parents=True)
        info.write_text(json.dumps({"directories": {"source": str(self.folder / "old")}}))

    def mock_proof(self, build, enclosure):
        self.mock(f"{build}/solver/leray-solve",
                  f"echo 'profile, 8 terms' >&2; cp '{ROOT}/results/tilt.h5' \"$4\"")
        self.mock(f"{build}/verifier/leray-verify", f"echo '{json.dumps({'lambda': enclosure})}'")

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
        self.mock_release()
        for rigorous, met in (2.1, True), (2.3, False):
            self.mock_product("build", dgemm=3, rigorous=rigorous)
            result = self.bench("product", "--against", self.folder / "old")
            rows = json.loads(result.stdout)["figures"]
            self.assertEqual([(row["value"], row["met"]) for row in rows[:3]],
                             [(3, None), (rigorous / 2, met), (1, True)])
            self.assertEqual(result.stderr.count("bench_product"), 2 if met else 4)
            self.assertEqual(result.returncode, 0 if met else 1)

    def test_both_builds_verify_the_certificates_of_the_other_commit(self):
        self.mock_release()
        self.mock_proof("old/build", ["-1", "0"])
        self.mock_proof("build", ["-0.1000001", "-0.0999999"])
        self.mock("old/results/one-term.h5", "")
        usual = [1.1, None]
        for name, tree in ("one-term", self.folder / "old"), ("search", ROOT):
            result = self.bench(f"{name}-proof", "--runs", "1", "--against", "any",
                                "--release-build", self.folder / "old")
            rows = json.loads(result.stdout)["figures"]
            self.assertEqual([row["at_most"] for row in rows], [*4 * usual, 1e-6, *usual])
            self.assertAlmostEqual(rows[8]["value"], 1e-7, delta=1e-15)
            self.assertEqual(result.stderr.count(f"{tree}/results/{name}.h5"), 2)

    def test_a_commit_is_built_with_the_programs_that_it_has(self):
        repository = self.folder / "repository"
        self.mock("repository/meson.build", "project('old')\nsubdir('solver')")
        self.mock("repository/solver/meson.build",
                  "custom_target(output: 'leray-solve', command: ['touch', '@OUTPUT@'])")
        for words in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Begin"]:
            subprocess.run(["git", "-c", "user.name=test", "-c", "user.email=test@example.org",
                            *words], cwd=repository, check=True, capture_output=True)
        with unittest.mock.patch.object(release, "ROOT", repository):
            other = release.locate("HEAD", None, self.folder / "store")
        self.assertTrue((other.build / "solver/leray-solve").exists())
        self.assertTrue((other.source / "meson.build").exists())

    def test_a_wide_enclosure_misses_its_target(self):
        self.mock_proof("build", ["-0.100002", "-0.099998"])
        result = self.bench("search-proof")
        missed = [row["name"] for row in json.loads(result.stdout)["figures"]
                  if row["unit"] == stages.ACCURACY and not row["met"]]
        self.assertEqual((missed, result.returncode), (["search.csv: lambda is within"], 1))

    def test_operations_are_charged_to_their_run(self):
        counter = blas.Counter(self.folder / "library", self.folder / "counts")
        write = ("import os, struct; open(os.environ['LERAY_BLAS_COUNTS'], 'r+b')"
                 ".write(struct.pack('=QQ', 6, 4))")
        with self.assertRaisesRegex(measure.Failure, "has not been built"):
            measure.measure(["true"], 1, counter)
        counter.library.touch()
        for program, operations in (write, 7), ("", 0):
            run = measure.measure([sys.executable, "-c", program], 1, counter)
            self.assertEqual(run.cost().operations, operations)

    def test_growth_is_measured_on_each_flow(self):
        self.mock_proof("build", None)
        self.mock("build/tools/benchmarks/dgemm_rate", "echo 5e10")
        self.mock("build/tools/benchmarks/libblas_count.so", "")
        result = self.bench("--scaling", "verify", "--flows=-80,-40")
        rows = {row["name"]: row for row in json.loads(result.stdout)["figures"]}
        small, large = (rows[f"c_2 = {c_2}, witness: time"]["value"] for c_2 in (-40, -80))
        power = rows["c_2 = -80, witness: time grows as c_2 to the power"]["value"]
        self.assertAlmostEqual(small * 2 ** power / large, 1)
        self.assertEqual([row["at_most"] for row in rows.values() if row["at_most"]], [1200, 8])
        with h5py.File(ROOT / "results/tilt.h5") as file:
            directions = [file["profiles/0/inverse/even/directions"].shape,
                          file["eigenpairs/0/inverse/odd/directions"].shape]
        self.assertEqual([rows[f"c_2 = -40: {what}"]["value"]
                          for what in ("responses", "ball modes")],
                         [sum(sizes) for sizes in zip(*directions)])

    def test_bad_options_are_refused(self):
        for words in (["--flows=0"], ["--flows=-40,"], ["--release-build", self.folder],
                      ["--against", "HEAD", "--release-build", self.folder]):
            self.assertEqual(self.bench(*words).returncode, 2, words)

    def test_an_unknown_release_is_named(self):
        result = self.bench("--against", "no-such-release")
        self.assertEqual(result.returncode, 2)
        self.assertIn("no-such-release is neither", result.stderr)

    def test_a_lesser_theorem_gives_no_figure(self):
        self.mock("build/solver/leray-solve", "true")
        for solutions, count, status in (3, 6, 0), (1, 0, 1):
            self.mock("build/verifier/leray-verify", f"echo '{{\"solutions\": {solutions}}}'")
            result = self.bench("three-solutions")
            self.assertEqual((len(json.loads(result.stdout)["figures"]), result.returncode),
                             (count, status))

    def test_another_count_gives_no_figure(self):
        self.mock("build/solver/leray-solve", "true")
        right = {"stability": "unstable", "unstable_dimension": 5, "solutions": 3,
                 "counts": [{"m": m, "parity": "odd", "count": 1} for m in range(3)],
                 "stable_solutions": 2}
        for change, count in (({}, 6), ({"stable_solutions": 0}, 0), ({"counts": []}, 0),
                              ({"unstable_dimension": None}, 0)):
            self.mock("build/verifier/leray-verify", f"echo '{json.dumps(right | change)}'")
            result = self.bench("two-stable")
            self.assertEqual((len(json.loads(result.stdout)["figures"]), result.returncode),
                             (count, 0 if count else 1))

    def test_another_branch_or_bifurcation_gives_no_figure(self):
        self.mock("build/solver/leray-solve", "true")
        point = {"kind": "circle", "m": 1, "factor": ["32.1504", "32.1524"]}
        for stage, report, count in (
                ("stable-branch", {"stability": "stable", "factor": ["19", "20"]}, 6),
                ("stable-branch", {"stability": "stable", "factor": ["19.1", "20"]}, 0),
                ("stable-branch", {"stability": None, "factor": ["19", "20"]}, 0),
                ("circle", {"bifurcation": point}, 6),
                ("circle", {"bifurcation": point | {"factor": ["32.14", "32.1524"]}}, 0),
                ("circle", {"bifurcation": point | {"kind": "rotating"}}, 0)):
            self.mock("build/verifier/leray-verify", f"echo '{json.dumps(report)}'")
            result = self.bench(stage)
            self.assertEqual((len(json.loads(result.stdout)["figures"]), result.returncode),
                             (count, 0 if count else 1))


if __name__ == "__main__":
    unittest.main()
