"""meson setup, where a library is absent or cannot serve."""

import json
import os
import pathlib
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]


class Configure(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def configure(self, *options, **environment):
        return subprocess.run(["meson", "setup", self.folder / "build", ROOT, *options],
                              env={**os.environ, **environment}, capture_output=True, text=True)

    def test_a_complex_petsc_is_refused(self):
        (self.folder / "petscconf.h").write_text("#define PETSC_USE_COMPLEX 1\n")
        for package in "PETSc", "SLEPc":
            (self.folder / f"{package}.pc").write_text(
                f"Name: {package}\nDescription: mock\nVersion: 3.18.0\nCflags: -I{self.folder}\n")
        result = self.configure(
            PKG_CONFIG_PATH=f"{self.folder}:{os.environ.get('PKG_CONFIG_PATH', '')}")
        self.assertEqual(result.returncode, 1)
        self.assertIn("This PETSc has complex scalars", result.stdout)

    def test_cmocka_and_matio_are_optional(self):
        finder = self.folder / "pkg-config"
        finder.write_text('#!/bin/sh\ncase "$*" in *cmocka*) exit 1 ;; esac\n'
                          'exec pkg-config "$@"\n')
        finder.chmod(0o700)
        result = self.configure("-Dmatio=disabled", PKG_CONFIG=str(finder), CMAKE="false")
        self.assertEqual(result.returncode, 0, result.stdout)
        self.assertRegex(result.stdout, r"\(cmocka\) *: NO")
        targets = json.loads((self.folder / "build/meson-info/intro-targets.json").read_text())
        self.assertLessEqual({"leray-solve", "leray-verify"}, {each["name"] for each in targets})
        self.assertNotRegex((self.folder / "build/build.ninja").read_text(),
                            r"(-l|lib)(cmocka|matio)\b")


if __name__ == "__main__":
    unittest.main()
