"""meson setup, with a PETSc that cannot serve."""

import os
import pathlib
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]


class Configure(unittest.TestCase):
    def test_a_complex_petsc_is_refused(self):
        with tempfile.TemporaryDirectory() as name:
            folder = pathlib.Path(name)
            (folder / "petscconf.h").write_text("#define PETSC_USE_COMPLEX 1\n")
            for package in "PETSc", "SLEPc":
                (folder / f"{package}.pc").write_text(
                    f"Name: {package}\nDescription: a mock\nVersion: 3.18.0\nCflags: -I{folder}\n")
            path = f"{folder}:{os.environ.get('PKG_CONFIG_PATH', '')}"
            result = subprocess.run(["meson", "setup", folder / "build", ROOT],
                                    env={**os.environ, "PKG_CONFIG_PATH": path},
                                    capture_output=True, text=True)
        self.assertEqual(result.returncode, 1)
        self.assertIn("This PETSc has complex scalars", result.stdout)


if __name__ == "__main__":
    unittest.main()
