"""tools/run, with scripts standing in for the package manager, the build and the programs."""

import os
import pathlib
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]

# Each notes its call in the file `calls`, and fails if there is a file `fail-$1`.
STAND_INS = {
    "bin/dpkg-query": "[ -e installed ] && echo 'ii '",
    "bin/apt-get": "",
    "bin/sudo": 'exec "$@"',
    "bin/meson": "",
    "bin/ninja": "",
    "build/solver/leray-solve": 'for end; do :; done; [ -e "$end" ] || echo $$ >"$end"',
    "build/verifier/leray-verify": "echo report",
}


class Run(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        for name, body in STAND_INS.items():
            path = self.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f'#!/bin/sh\necho {path.name} "$@" >>calls\n'
                            f'[ ! -e "fail-$1" ] || exit 1\n{body}\n')
            path.chmod(0o700)

    def run_tool(self, *words, status=0):
        """Returns the calls that tools/run made."""
        (self.folder / "calls").write_text("")
        environment = {"PATH": f"{self.folder}/bin:{os.environ['PATH']}", "LERAY_BUILD": "build"}
        result = subprocess.run([ROOT / "tools/run", *words], cwd=self.folder, env=environment,
                                capture_output=True, text=True)
        self.assertEqual(result.returncode, status, result.stderr)
        return (self.folder / "calls").read_text()

    def test_referee_needs_no_solver(self):
        calls = self.run_tool("--verify-only", "a.h5")
        self.assertRegex(calls, "apt-get .* install .*libmpfi-dev")
        self.assertIn("-Dsolver=false -Dtests=false", calls)
        self.assertNotRegex(calls, "petsc|slepc|openmpi|cmocka|leray-solve")

    def test_one_unproved_file_fails_the_run_and_the_rest_are_checked(self):
        (self.folder / "installed").touch()
        (self.folder / "fail-a.h5").touch()
        calls = self.run_tool("--verify-only", "a.h5", "b.h5", status=1)
        self.assertIn("leray-verify b.h5", calls)
        self.assertNotIn("apt-get", calls)

    def test_a_statement_beside_its_certificate_is_checked(self):
        (self.folder / "installed").touch()
        (self.folder / "a.statement").touch()
        calls = self.run_tool("--verify-only", "a.h5", "b.h5")
        self.assertIn("leray-verify a.h5 --statement a.statement\nleray-verify b.h5\n", calls)

    def test_stages_skip_finished_work(self):
        (self.folder / "installed").touch()
        calls = self.run_tool("-o", "my out")
        self.assertIn("search --skip-finished -o my out/far-field.csv", calls)
        self.assertIn("certificate my out/far-field.csv --skip-finished -o my out/cert", calls)
        self.assertEqual((self.folder / "my out/report.txt").read_text(), "report\n")
        calls = self.run_tool("-o", "my out", "--far-field=guillod-sverak:300")
        self.assertNotIn("leray-solve search", calls)
        self.assertEqual(self.run_tool("-o", "my out", "--far-field=my out/report.txt", status=2),
                         "")

    def test_a_report_never_outlives_its_certificate(self):
        (self.folder / "installed").touch()
        self.run_tool("-o", "out")
        report = self.folder / "out/report.txt"
        (self.folder / "fail-certificate").touch()
        self.assertNotIn("leray-verify out", self.run_tool("-o", "out", status=1))
        self.assertTrue(report.exists())
        (self.folder / "fail-certificate").unlink()
        (self.folder / "out/certificate.h5").unlink()
        os.utime(report, (0, 0))
        (self.folder / "build/verifier/leray-verify").write_text("#!/bin/sh\nexit 2\n")
        self.run_tool("-o", "out", status=2)
        self.assertFalse(report.exists())

    def test_mistakes_stop_it_before_any_work(self):
        for words in ["--verify"], ["stray"], ["-o"], ["--verify-only", "-o", "x"]:
            self.assertEqual(self.run_tool(*words, status=2), "")


if __name__ == "__main__":
    unittest.main()
