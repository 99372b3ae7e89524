"""leray-solve as a user meets it: help, mistakes, tables, batches. The argument is the program."""

import csv
import json
import math
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
import unittest

SOLVE = os.path.abspath(sys.argv.pop(1))
HERE = pathlib.Path(__file__).resolve().parent
MPIEXEC = ["mpiexec", "--allow-run-as-root", "--oversubscribe", "-n", "2"]
QUICK = ["--spectrum-only", "--spectrum-options", "--mesh coarse"]

VERIFIER = """#!/bin/sh
case $(cat "$1") in
good) echo '{"verdict": "proved", "lambda": ["-0.2", "-0.1"], "far_field": [[2, -40]],
             "hypotheses": [{"name": "M1", "margin": "0.5"}]}' ;;
weak) echo '{"verdict": "not proved", "reason": "M1, \\"even\\"", "lambda": null}'; exit 1 ;;
*) echo 'leray-verify: not HDF5' >&2; exit 2 ;;
esac
"""


class InFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def solve(self, *words, status=0, launcher=()):
        result = subprocess.run([*launcher, SOLVE, *words], cwd=self.folder, capture_output=True,
                                text=True, stdin=subprocess.DEVNULL)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def read_csv(self, name):
        with open(self.folder / name, newline="", encoding="utf-8-sig") as stream:
            return list(csv.DictReader(stream))


class Manners(InFolder):
    def test_help_has_examples_and_the_manual_has_every_option(self):
        manual = self.solve("--man").stdout.replace("\\-", "-")
        overview = self.solve("--help").stdout
        commands = re.findall(r"^  (\w+)  ", overview, re.MULTILINE)
        self.assertLessEqual({"spectrum", "search", "batch", "reverify"}, set(commands))
        for command in commands:
            text = self.solve(command, "--help").stdout
            self.assertIn(f"leray-solve {command} ", text.split("Examples:")[1])
            self.assertIn(f".SS {command}", manual)
            for option in re.findall(r"^  (?:-\w,|   ) (--[\w-]+)", text, re.MULTILINE):
                self.assertTrue(option in manual, f"the manual lacks {command} {option}")

    def test_version(self):
        self.assertRegex(self.solve("--version").stdout, r"^leray-solve \d+\.\d+\.\d+\n$")

    def test_idle_threads_spin_briefly_unless_the_user_chose(self):
        def spin_counts(*settings):
            launcher = ["env", "-u", "GOMP_SPINCOUNT", "-u", "OMP_WAIT_POLICY",
                        "OMP_DISPLAY_ENV=verbose", "OMP_PROC_BIND=false", "OMP_NUM_THREADS=2"]
            result = self.solve("spectrum", "absent.csv", status=2, launcher=[*launcher, *settings])
            return re.findall(r"GOMP_SPINCOUNT = '(\d+)'", result.stderr)

        chosen = spin_counts("GOMP_SPINCOUNT=7")
        if not chosen:
            self.skipTest("this build does not use GCC's OpenMP")
        self.assertEqual(set(chosen), {"7"})
        self.assertEqual(spin_counts()[-1], "3000")
        for setting in "OMP_WAIT_POLICY=active", "OMP_PROC_BIND=true", "OMP_NUM_THREADS=1":
            self.assertNotIn("3000", spin_counts(setting))

    def test_mistakes_are_named(self):
        for words, message in [
            ("spectrun", "did you mean 'spectrum'"),
            ("spectrum a --jsno", "did you mean --json"),
            ("spectrum a -json", "did you mean --json"),
            ("spectrum a -z", "unknown option -z"),
            ("spectrum a --json=1", "takes no value"),
            ("spectrum", "an argument is missing"),
            ("spectrum a b", "unexpected argument 'b'"),
            ("spectrum absent\033", "cannot read absent\\x1b: No such file"),
            ("spectrum guillod-sverak:1x", "needs a number"),
            ("spectrum a -options_file absent", "single-dash options: Unable to open"),
            ("batch a", "--output is required"),
            ("batch a -o --json", "--output needs a value"),
            ("batch a -o out --jobs 1.5", "needs a whole number"),
            ("batch a -o out --jobs -1", "must be from 1"),
            ("batch -o out", "name a far field"),
            ("reverify .", "there is no file *.h5"),
        ]:
            with self.subTest(words):
                result = self.solve(*words.split(), status=2)
                self.assertIn(message, result.stderr)
                self.assertEqual(result.stdout, "")

    def test_petsc_option_cannot_overwrite_the_input(self):
        path = self.write("far.csv", "2,-1\n")
        result = self.solve("spectrum", "-snes_monitor", "far.csv", status=2)
        self.assertIn("put PETSc's options last", result.stderr)
        self.assertEqual(path.read_text(), "2,-1\n")

    def test_no_output_replaces_an_input(self):
        inputs = ["far.csv", "a.vts", "b.checkpoint", "c.witness.checkpoint", "d.partial0",
                  "summary.csv", "case-far/far-field.csv"]
        for name in inputs:
            self.write(name, "2,-1\n")
        (self.folder / "soft").symlink_to("far.csv")
        os.link(self.folder / "far.csv", self.folder / "hard")
        for words in [
            "certificate far.csv -o far.csv", "certificate far.csv -o ./soft",
            "certificate soft -o hard", "certificate guillod-sverak:1 --mesh far.csv -o far.csv",
            "certificate c.witness.checkpoint -o c", "certificate d.partial0 -o d",
            "import far.csv -o far.csv", "export a.vts -o a.vts", "search --start far.csv -o soft",
            "search --start far.csv -o x --history far.csv", "search --start b.checkpoint -o b",
            "search -o x --checkpoint ./x", "search -o x --history x.checkpoint",
            "spectrum far.csv -log_view :soft", "spectrum far.csv -history far.csv",
            "search -o x -snes_monitor ascii:x", "batch summary.csv -o .",
            "batch --list summary.csv -o .", "batch far.csv case-far/far-field.csv -o .",
            "batch far.csv -o out --search --search-options=--history=far.csv",
        ]:
            with self.subTest(words):
                self.assertIn("is the same file as", self.solve(*words.split(), status=2).stderr)
        self.write(".petscrc", "-log_view :far.csv\n")
        self.assertIn("is the same file as", self.solve("spectrum", "far.csv", status=2).stderr)
        for name in inputs:
            self.assertEqual((self.folder / name).read_text(), "2,-1\n")

    def test_json_records_options_from_any_source_and_stays_clean(self):
        self.write(".petscrc", "-snes_monitor\n")
        self.write("more", "-mat_mumps_icntl_4 2\n-mat_mumps_icntl_3 6\n")
        result = self.solve("spectrum", "guillod-sverak:1", "--mesh", "coarse", "--odd-only",
                            "--json", "-options_file", "more",
                            launcher=["env", "PETSC_OPTIONS=-log_view"])
        printed = json.loads(result.stdout)
        for option in "-snes_monitor", "-mat_mumps_icntl_4 2", "-log_view":
            self.assertIn(option, printed["petsc_options"])
            self.assertIn(option, printed["command"])
        self.assertIn("SNES Function norm", result.stderr)

    def test_skip_finished_follows_input_options_and_output(self):
        shutil.copy(HERE / "../../common/data/certificate-version-1.h5", self.folder / "a.h5")

        def skips(*more, launcher=()):
            result = self.solve("export", "a.h5", "--radial=2", "--polar=2", "--skip-finished",
                                "-o", "a.vts", *more, launcher=launcher)
            return "keeping" in result.stderr

        self.assertEqual([skips(), skips()], [False, True])
        self.write("a.vts", "damaged")
        self.assertEqual([skips(), skips("--radius=3"), skips(), skips()], [False] * 3 + [True])
        self.assertFalse(skips(launcher=["env", "PETSC_OPTIONS=-eps_tol 1"]))
        self.assertEqual([skips(), skips()], [False, True])
        with open(self.folder / "a.h5", "ab") as stream:
            stream.write(bytes(8))
        self.assertFalse(skips())

    def test_a_serial_run_needs_no_session_folder(self):
        self.write("plain", "")
        result = self.solve("spectrum", "absent", status=2,
                            launcher=["env", f"OMPI_MCA_orte_tmpdir_base={self.folder}/plain/tmp"])
        self.assertEqual(len(result.stderr.splitlines()), 1, result.stderr)

    def test_ranks_report_a_shared_error_once(self):
        result = self.solve("spectrum", "absent", status=2, launcher=MPIEXEC)
        self.assertEqual(result.stderr.count("cannot read absent"), 1)
        self.assertNotIn("MPI_ABORT", result.stderr)

    def test_petsc_reads_its_options_and_a_slip_is_reported(self):
        result = self.solve("spectrum", "guillod-sverak:1", "--mesh", "coarse", "--odd-only",
                            "-options_view", "-snes_rtoll", "-1e-3")
        self.assertIn("-snes_rtoll -1e-3", result.stdout)
        self.assertIn("did not use the option -snes_rtoll", result.stderr)


class Batches(InFolder):
    def test_cases_failures_and_rerun(self):
        self.write("007.csv", "2,-2\n")
        self.write("=1+1.csv", "2,oops\n")
        angles = [math.radians(5 * i) for i in range(19)]
        self.write("θ.csv", "".join(
            f"{t},{6 - 18 * math.cos(t) ** 2},{3 * math.sin(2 * t)},0\n" for t in angles))
        words = ["batch", "007.csv", "=1+1.csv", "θ.csv", "-o", "out", "--json", *QUICK]
        first = self.solve(*words, status=1)
        table, broken, sampled = json.loads(first.stdout)["cases"]
        self.assertEqual((table["verdict"], table["reason"]), ("not checked", "stable"))
        self.assertEqual(table["size"], 12)
        self.assertAlmostEqual(sampled["size"], 12, places=8)
        self.assertAlmostEqual(sampled["lambda"], table["lambda"], places=8)
        self.assertEqual(broken["verdict"], "failed")
        self.assertIn("line 1: coefficient is 'oops'", broken["reason"])
        self.assertEqual((self.folder / "out/summary.json").read_text(), first.stdout)
        rows = self.read_csv("out/summary.csv")
        self.assertEqual([row["case"] for row in rows], ["case-007", "case--1+1", "case-θ"])
        self.assertEqual(rows[1]["source"], "'=1+1.csv")
        self.assertEqual(float(rows[0]["lambda"]), table["lambda"])

        second = self.solve(*words, status=1)
        self.assertEqual(second.stdout, first.stdout)
        self.assertEqual(second.stderr.count("from an earlier run"), 2)

    def test_doubt_reaches_text_json_and_csv(self):
        self.write("rough.csv", "3,180\n")
        text = self.solve("batch", "rough.csv", "-o", "out", *QUICK).stdout
        case, = json.loads((self.folder / "out/summary.json").read_text())["cases"]
        row, = self.read_csv("out/summary.csv")
        self.assertIn(f"unresolved: {case['doubt']}", text)
        for entry in case, row:
            self.assertEqual((entry["reason"], entry["stability"]), ("unresolved", "unresolved"))
            self.assertIn("mesh", entry["doubt"])

    def test_monitors_go_to_the_log_and_count_in_the_stamp(self):
        words = ["batch", "guillod-sverak:1", "-o", "out", "--json", *QUICK]
        self.solve(*words)
        result = self.solve(*words, launcher=["env", "PETSC_OPTIONS=-snes_monitor -log_view"])
        self.assertIn("-snes_monitor", json.loads(result.stdout)["petsc_options"])
        case = self.folder / "out/case-guillod-sverak-1"
        spectrum = json.loads((case / "spectrum.json").read_text())
        self.assertIn("-snes_monitor", spectrum["petsc_options"])
        self.assertIn("SNES Function norm", (case / "spectrum.log").read_text())

    def test_folder_of_the_first_release(self):
        shutil.copytree(HERE / "batch-format-1", self.folder, dirs_exist_ok=True)
        old = {path: path.read_text() for path in self.folder.glob("out/case-*/[!.]*")}
        old_rows = self.read_csv("out/summary.csv")
        self.solve("batch", "far.csv", "--amplitudes", "0.05,1", "-o", "out", *QUICK)
        for path, text in old.items():
            if path.name == "spectrum.json":  # another program made it, so it is made again
                self.assertLess(set(json.loads(text)), set(json.loads(path.read_text())))
            else:
                self.assertTrue(path.read_text().startswith(text), path)
        for old_row, row in zip(old_rows, self.read_csv("out/summary.csv"), strict=True):
            self.assertEqual(list(row)[:len(old_row)], list(old_row))
            for key in "case", "source", "amplitude", "verdict", "size":
                self.assertEqual(row[key], old_row[key])
            self.assertAlmostEqual(float(row["lambda"]), float(old_row["lambda"]), places=5)

    def test_ranks_share_the_cases(self):
        words = ["batch", "guillod-sverak:1", "--amplitudes", "1:3:3", "-o", "out", "--json"]
        cases = json.loads(self.solve(*words, *QUICK, launcher=MPIEXEC).stdout)["cases"]
        self.assertEqual([case["amplitude"] for case in cases], [1, 2, 3])
        for case in cases:
            self.assertEqual(case["verdict"], "not checked")
            self.assertAlmostEqual(case["size"], case["amplitude"], places=6)
        self.assertEqual(json.loads(self.solve(*words, *QUICK).stdout)["cases"], cases)

    def test_reverify(self):
        self.write("verifier", VERIFIER).chmod(0o700)
        self.write("in/a/good.h5", "good")
        self.write("in/a/notes.txt", "")
        words = ["reverify", "in/", "--verifier", "verifier"]
        self.assertIn("1 proved, 0 not proved", self.solve(*words).stdout)
        self.write("in/b.H5", "weak")
        self.write("in/c\033.h5", "broken")
        result = self.solve(*words, "-o", "audit", status=1)
        self.assertNotIn("\033", result.stdout + result.stderr)
        rows = self.read_csv("audit/summary.csv")
        self.assertEqual([(row["case"], row["verdict"], row["reason"]) for row in rows],
                         [("a/good.h5", "proved", ""), ("b.H5", "not proved", 'M1, "even"'),
                          ("c\\x1b.h5", "failed", "not HDF5")])
        self.assertEqual([rows[0][key] for key in ("lambda_lower", "size", "margin M1")],
                         ["-0.2", "240", "0.5"])
        self.assertEqual(len(list((self.folder / "in").rglob("*"))), 5)


class Interrupted(InFolder):
    def test_a_released_batch_resumes_its_search(self):
        """8224a23 left this folder after one step of the search."""
        shutil.copytree(HERE / "batch-interrupted", self.folder, dirs_exist_ok=True)
        self.solve("batch", "start.csv", "-o", "out", "--search", "--search-options",
                   "--target 0.12 --mesh coarse --history history.csv", *QUICK)
        self.assertIn("resuming at step 1", (self.folder / "out/case-start/search.log").read_text())
        row, = self.read_csv("out/summary.csv")
        self.assertLess(float(row["lambda"]), 0.12)
        released = self.read_csv(HERE / "../search/history-format-1.csv")
        for old, new in zip(released, self.read_csv("history.csv")[:2], strict=True):
            self.assertEqual(list(new)[:len(old)], list(old))
            for key in set(old) - {"version", "command"}:
                self.assertEqual(new[key], old[key])


if __name__ == "__main__":
    unittest.main()
