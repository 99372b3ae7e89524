"""How the module leray finds, runs and stops a program, with shell scripts in its place."""
import contextlib
import io
import json
import os
import signal
import unittest
from unittest import mock

import numpy

from plot_samples import GENERAL, PlotCase
import leray

FAR = leray.FarField({2: -40})
RESULT = """echo '{"modes": [], "stability": "stable"}'"""
# As the programs report: a line of status only to a terminal.
PROGRESS = rf"""echo '[ 0:00] begun' >&2
if test -t 2; then printf '[ 0:01] steps: 1 of 2' >&2; fi
while test -t 2 && ! test -e "$0.seen"; do sleep 0.01; done
if test -t 2; then printf '\r\033[K' >&2; fi
echo 'leray-solve: warning: rough' >&2
{RESULT}"""


class Case(PlotCase):
    def program(self, script, name="leray-solve"):
        path = self.write(name, f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        patch = mock.patch.dict(os.environ, {name.upper().replace("-", "_"): str(path)})
        patch.start()
        self.addCleanup(patch.stop)
        return path


class Words(Case):
    def words(self, call, *arguments, **options):
        self.program(f'printf "%s\\n" "$@" > "$0.words"; cp "$2" "$0.far" 2>/dev/null; {RESULT}')
        with contextlib.suppress(leray.InputError):  # it writes no output folder
            call(*arguments, **options)
        return (self.folder / "leray-solve.words").read_text().splitlines()

    def test_keywords_are_the_options(self):
        self.assertEqual(
            self.words(leray.spectrum, "-a b.csv", odd_only=True, ball=False, mesh=None, from_=0.1,
                       wavenumber=numpy.arange(2), refine=numpy.int64(1), petsc="-log_view :x"),
            ["spectrum", "./-a b.csv", "--from=0.1", "--wavenumber=0,1", "--refine=1",
             "--odd-only", "--json", "-log_view", ":x"])

    def test_a_far_field_goes_exactly_and_leaves_no_file(self):
        far, output = FAR / 3, self.folder / "out"
        words = self.words(leray.continue_, far, output, to=2)
        self.assertEqual((self.folder / "leray-solve.far").read_text(),
                         "degree,coefficient,family\n2,-13.333333333333334,poloidal\n")
        self.assertFalse(os.path.exists(os.path.dirname(words[1])))
        self.assertEqual(self.words(leray.continue_, far, output, to=2), words)

    def test_a_profile_goes_by_its_file_and_number(self):
        self.assertEqual(self.words(leray.spectrum, leray.open(GENERAL).profiles[1]),
                         ["spectrum", str(GENERAL), "--profile=2", "--json"])

    def test_bad_arguments_are_named(self):
        mode, = leray.open(GENERAL).modes
        for call, words in ((lambda: leray.spectrum({2: -40}), "far must be a FarField"),
                            (lambda: leray.spectrum(mode), "far must be a FarField"),
                            (lambda: leray.spectrum(FAR, mesh={}), "mesh must be"),
                            (lambda: leray.spectrum(FAR, tolerance=1j), "tolerance must be"),
                            (lambda: leray.spectrum(FAR, wavenumber=[]), "wavenumber is empty"),
                            (lambda: leray.spectrum(FAR, help=True), "help is no keyword"),
                            (lambda: leray.spectrum(FAR, petsc="view"), "petsc must be"),
                            (lambda: leray.certificate(FAR, None), "output must be a path"),
                            (lambda: leray.continue_(FAR, "out", to=1, direction=3), "direction"),
                            (lambda: leray.verify(FAR), "file must be a path")):
            with self.subTest(words):
                self.assertRaisesRegex((TypeError, ValueError), words, call)


class Failures(Case):
    def test_each_way_to_fail_has_its_exception(self):
        for script, kind, message in (
                ("echo 'leray-solve: no --save-from' >&2; exit 2", leray.InputError,
                 r"^leray-solve: no --save-from \[keyword save_from\]$"),
                ("echo '[ 0:00] a' >&2; echo 'leray-solve: it diverged' >&2; exit 1",
                 leray.ComputationError, "^leray-solve: it diverged$"),
                ("printf 'no libpetsc.so' >&2; exit 127", leray.ComputationError, "no libpetsc.so"),
                ("kill -9 $$", leray.ComputationError, "signal 9"),
                ("echo nonsense", leray.ComputationError, "no result")):
            self.program(script)
            with self.subTest(script), contextlib.redirect_stderr(io.StringIO()):
                self.assertRaisesRegex(kind, message, leray.spectrum, FAR, save_from=1)

    def test_what_a_failed_program_left_is_in_the_exception(self):
        self.program(f"{RESULT}; exit 1")
        with self.assertRaises(leray.ComputationError) as caught:
            leray.spectrum(FAR)
        self.assertEqual(caught.exception.result.stability, "stable")

    def test_proved_needs_both_the_verdict_and_the_status(self):
        def verify(verdict, status):
            report = dict(verdict=verdict, hypotheses=[], stability="stable", solutions=3,
                          **{"lambda": ["-0.2", "-0.1"]})
            self.program(f"echo '{json.dumps(report)}'; exit {status}", "leray-verify")
            return leray.verify("x.h5")

        proof, failure = verify("proved", 0), verify("not proved", 1)
        self.assertEqual((bool(proof), proof.proved, proof.stability), (True, True, "stable"))
        # The double nearest to -0.2 lies below it.
        self.assertEqual([value in proof.eigenvalue for value in (-0.15, -0.2)], [True, False])
        self.assertEqual((bool(failure), failure.proved, failure.stability, failure.eigenvalue,
                          failure.solutions), (False, False, None, None, None))
        self.assertRaises(leray.ComputationError, verify, "proved", 1)

    def test_a_missing_program_says_how_to_get_it(self):
        with mock.patch.dict(os.environ, PATH=str(self.folder), LERAY_SOLVE=""), \
                mock.patch("leray.programs.likely_folders", return_value=[]):
            self.assertRaisesRegex(leray.ProgramNotFound, "(?s)meson install.*LERAY_SOLVE",
                                   leray.spectrum, FAR)
        with mock.patch.dict(os.environ, LERAY_SOLVE=str(self.folder / "absent")):
            self.assertRaisesRegex(leray.ProgramNotFound, "LERAY_SOLVE is .*absent",
                                   leray.spectrum, FAR)


class Screen(io.StringIO):
    """Calls `seen` when a line of status arrives."""

    def __init__(self, seen, terminal=False):
        super().__init__()
        self.seen, self.terminal = seen, terminal

    def isatty(self):
        return self.terminal

    def write(self, text):
        super().write(text)
        if "steps:" in text:
            self.seen()


class Notebook(Screen):
    __module__ = "ipykernel.iostream"


class Progress(Case):
    def test_a_log_gets_plain_lines(self):
        self.program(PROGRESS)
        with contextlib.redirect_stderr(io.StringIO()) as log:
            leray.spectrum(FAR)
        self.assertEqual(log.getvalue(), "[ 0:00] begun\nleray-solve: warning: rough\n")

    def test_a_terminal_and_a_notebook_get_the_status_while_it_runs(self):
        seen = self.program(PROGRESS).with_suffix(".seen")
        for screen in Screen(seen.touch, terminal=True), Notebook(seen.touch):
            with contextlib.redirect_stderr(screen):
                self.assertEqual(leray.spectrum(FAR).stability, "stable")
            self.assertEqual(screen.getvalue(), "[ 0:00] begun\n[ 0:01] steps: 1 of 2"
                             f"\r{21 * ' '}\rleray-solve: warning: rough\n")
            seen.unlink()

    def test_ctrl_c_ends_even_a_program_that_ignores_it(self):
        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, previous)
        for trap in "", "trap '' INT;":
            self.program(f"{trap} echo $$ > \"$0.pid\"; echo '[ 0:00] steps:' >&2; exec sleep 100")
            with contextlib.redirect_stderr(Screen(lambda: signal.raise_signal(signal.SIGINT))), \
                    mock.patch("leray.programs.SECONDS_TO_STOP", 0.1):
                self.assertRaises(KeyboardInterrupt, leray.spectrum, FAR)
            child = int((self.folder / "leray-solve.pid").read_text())
            self.assertFalse(os.path.exists(f"/proc/{child}"))


if __name__ == "__main__":
    unittest.main()
