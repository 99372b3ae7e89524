"""leray-latex says what the report says, and TeX compiles it: test_latex.py [Words|Compiled]"""

import contextlib
import io
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from sample_reports import first, load, samples

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools"))
from leray.latex import command, text  # noqa: E402

ODD_NAME = os.fsdecode(b"a b_%#$&{^~\\input{x}\n!`\xce\xbb\xff^^00.json")


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def convert(self, report, *options, name="report.json", status=0):
        (self.folder / name).write_text(json.dumps(report))
        printed = io.StringIO()
        with mock.patch("sys.argv", ["", str(self.folder / name), *map(str, options)]), \
                contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
            self.assertEqual(command.main(), status)
        return " ".join(printed.getvalue().split()) if "--macros" in options else printed.getvalue()


class Words(Case):
    def test_rounding_is_outward(self):
        self.assertEqual(text.outward(["-0.12341", "-0.12339"], 4), r"[-0.1235,\ -0.1233]")
        self.assertEqual(text.outward(["1.2999e-9", "99.91"], 3), r"[1.29\cdot10^{-9},\ 100]")
        self.assertEqual(text.outward(["-inf", "-0"], 3), r"[-\infty,\ 0]")
        self.assertEqual(text.double(-130 / 3), "-43.333333333333336")

    def test_theorems(self):
        wanted = {
            "one-term": ([r"-40\,(6P_{2},\ P_{2}',\ 0)", r"\lambda\in[-0.1459601,\ -0.14595997]",
                          "is unstable", r"\le4.76\cdot10^{-8}", "not machine-checked"],
                         ["distinct self-similar", "is stable, also", "every factor"]),
            "three": (["at least three distinct self-similar", "closer than $0.000595$",
                       r"\|U_{1}-\bar U_{1}\|\le3.22\cdot10^{-6}"], ["is unstable"]),
            "count": (["$R=0.0462$", r"\lambda\le0$", "does not claim nonuniqueness"],
                      ["unstable"]),
            "unstable": (["exactly $2$ eigenvalues", "$1$ of wavenumber $1$ and odd in $z$, and as",
                          "is unstable"], ["is stable", "does not claim"]),
            "pieces": ([r"$s\in[1,\ 2]$", "closer than $1.75$", "one continuous"], ["U_{1}"]),
            "pitchfork": (["has an eigenpair", "mirror images", r"[34.484499,\ 34.486101]"],
                          ["is unstable", "does not claim"]),
            "circle": (["whole circle"], ["mirror images", "rotating"]),
            "rotating": ([r"near $[-0.5001,\ -0.4999]$", r"+i\,[0.4999,\ 0.5001]"], ["circle"]),
            "resolvent": (["does not claim nonuniqueness"], ["eigenpair"]),
            "poisson": (["nothing about fluids", "Let $F=200$"], ["Navier", "Datum"])}
        for name, report in samples().items():
            macros = self.convert(report, "--macros")
            for words in wanted[name][0]:
                self.assertIn(words, macros, name)
            for words in wanted[name][1]:
                self.assertNotIn(words, macros.partition("LeraySource")[0], name)

    def test_families(self):
        report = {**load("one-term"), "far_field": [[1, 0.5]], "far_field_odd": [[1, -2], [2, 3]]}
        self.assertIn(r"0.5\,(0,\ 0,\ P_{1}')\\ &-2\,(2P_{1},\ P_{1}',\ 0)\\ &+3\,(0,\ 0,\ P_{2}')",
                      self.convert(report, "--macros"))

    def test_refusals(self):
        output = self.folder / "out.tex"
        self.convert({**load("count"), "verdict": "not proved"}, "-o", output, status=1)
        report = load("count")
        first(report, "tail")["hypotheses"][0]["status"] = "fails"
        self.convert(report, "-o", output, status=1)
        first(report, "tail")["kind"] = "other"
        for broken in report, [], {"verdict": "proved"}:
            self.convert(broken, "-o", output, status=2)
        self.assertFalse(output.exists())
        self.convert(load("count"), "-o", self.folder / "report.json", status=2)


class Compiled(Case):
    def compile(self, document):
        (self.folder / "paper.tex").write_text(document)
        run = subprocess.run(["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper"],
                             cwd=self.folder, capture_output=True, text=True, errors="replace")
        self.assertEqual(run.returncode, 0, run.stdout[-1500:])

    def test_a_document_whatever_the_name(self):
        self.compile(self.convert(load("three"), name=ODD_NAME))

    def test_every_kind_in_one_paper(self):
        body = ""
        for name, report in samples().items():
            prefix = name.title().replace("-", "")
            self.convert(report, "--macros", "--prefix", prefix,
                         "-o", self.folder / f"{prefix}.tex")
            body += f"\\input{{{prefix}}}" + "".join(
                f"\\{prefix}{part}\n\n" for part in ("Theorem", "Remarks", "Margins", "Constants"))
        self.compile(r"\documentclass{amsart}\usepackage{amssymb,longtable}\begin{document}" + body
                     + r"\OneTermDatum \OneTermLambda, $\CountStabilityRadius$\end{document}")


if __name__ == "__main__":
    unittest.main()
