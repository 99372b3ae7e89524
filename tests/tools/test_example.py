"""pip's installation of the module, and the manual's example: test_example.py SOLVE VERIFY"""
import os
import pathlib
import re
import shutil
import subprocess
import sys
import unittest

from plot_samples import POISSON, ROOT, PlotCase

PROGRAMS = [pathlib.Path(sys.argv.pop(1)).resolve() for _ in range(2)]


class Installed(PlotCase):
    def setUp(self):
        super().setUp()
        # pip builds in the folder that it is given, so it gets a copy.
        self.checkout, self.site, self.work = (self.folder / each for each in ("a", "b", "c"))
        shutil.copytree(ROOT / "tools", self.checkout / "tools",
                        ignore=shutil.ignore_patterns("__pycache__"))
        for name in "pyproject.toml", "LICENSE":
            shutil.copy(ROOT / name, self.checkout)
        self.work.mkdir()

    def run_outside(self, *words, **environment):
        inherited = {name: value for name, value in os.environ.items()
                     if name != "PYTHONPATH" and not name.startswith(("LERAY_", "GIT_"))}
        result = subprocess.run(words, cwd=self.work, env=inherited | environment, text=True,
                                capture_output=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def install(self, source):
        self.run_outside(sys.executable, "-m", "pip", "install", "--no-index", "--no-deps",
                         "--no-build-isolation", "--no-cache-dir", "--disable-pip-version-check",
                         "--target", self.site, source)

    def test_from_a_checkout(self):
        self.install(self.checkout)
        self.assertFalse((self.checkout / "build").exists(), "that folder is meson's")
        version = self.run_outside(PROGRAMS[0], "--version").split()[1]
        self.assertEqual({path.name for path in self.site.iterdir()},
                         {"bin", "leray", f"leray-{version}.dist-info"})
        self.assertTrue((self.site / "leray/py.typed").exists())
        self.assertEqual(self.run_outside(self.site / "bin/leray-plot", POISSON, "--dpi", "20",
                                          PYTHONPATH=str(self.site)), "poisson-slices.png\n")

    def test_from_a_git_url_it_runs_the_example(self):
        for words in "init", "add .", "-c user.name=test -c user.email=test commit -m test":
            self.run_outside("git", "-C", self.checkout, *words.split())
        self.install(f"git+{self.checkout.as_uri()}")
        shutil.rmtree(self.checkout)
        example = re.search(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)[1]
        self.assertLess(len(example.splitlines()), 40)
        (self.work / "example.py").write_text(example)
        path = os.pathsep.join([*(str(each.parent) for each in PROGRAMS), os.environ["PATH"]])
        first, second = self.run_outside(sys.executable, "example.py", PYTHONPATH=str(self.site),
                                         PATH=path, MPLBACKEND="agg").splitlines()
        # The datum is c_2 = -100/3, and the tilt sets in at -32.1514.
        factor = re.fullmatch(r"m = 1 turns unstable at the factor (.*)", first)[1]
        self.assertAlmostEqual(float(factor), 0.96454, delta=0.003)
        lower, upper = map(float, re.fullmatch(r"proved with Re lambda in \[(.*), (.*)\]",
                                               second).groups())
        # From 0 there through -0.013568 at c_2 = -33, a straight line gives -0.0189.
        self.assertTrue(-0.020 < lower < upper < -0.018)
        self.assertCountEqual([path.name for path in self.work.iterdir()],
                              ["example.py", "branch", "diagram.pdf", "jet.h5", "jet.png"])


if __name__ == "__main__":
    unittest.main()
