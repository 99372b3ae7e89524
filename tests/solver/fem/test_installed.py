"""The manual's C example builds against an installed copy, by the manual's own command.
The arguments are the build folder and the C compiler."""

import os
import re
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

BUILD = os.path.abspath(sys.argv[1])
COMPILER = sys.argv[2:]
MANUAL = Path(__file__).resolve().parents[3] / "docs/finite-elements.md"


def block(language: str) -> str:
    section = MANUAL.read_text().partition("## From C")[2]
    return str(re.findall(rf"```{language}\n(.*?)```", section, re.DOTALL)[0])


class Installed(unittest.TestCase):
    def test_the_example_finds_the_unstable_mode(self) -> None:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            subprocess.run(["meson", "install", "-C", BUILD, "--no-rebuild", "--quiet", "--tags",
                            "devel,runtime", "--destdir", folder / "root"], check=True)
            [package] = folder.glob("root/**/leray.pc")
            [library] = folder.glob("root/**/libleray.so")
            [mesh] = folder.glob("root/**/coarse.msh")
            package.write_text(package.read_text().replace("prefix=", f"prefix={folder}/root", 1))
            (folder / "example.c").write_text(block("c"))
            environment = dict(os.environ, LERAY_MESH_DIR=str(mesh.parent))
            for key, path in ("PKG_CONFIG_PATH", package), ("LD_LIBRARY_PATH", library):
                environment[key] = os.pathsep.join(
                    filter(None, [str(path.parent), os.environ.get(key)]))
            strict = shlex.join([*COMPILER, "-Wall", "-Werror"])
            script = re.sub(r"^cc\b", lambda _: strict, block("sh"))
            result = subprocess.run(["sh", "-ec", script], cwd=folder, env=environment,
                                    capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr)
        found = re.fullmatch(r"unstable: lambda = (\S+) \+- (\S+)\n", result.stdout)
        assert found, result.stdout
        self.assertLess(abs(float(found[1]) + 0.145960037), float(found[2]))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
