"""The command leray-latex."""
import argparse
import json
import re
import sys
from pathlib import Path

from ..atomic import replacing
from . import tables, theorem
from .ledger import Entry, Ledger
from .text import down, outward, typewriter

KINDS = {"majorant", "profile", "eigenpair", "class", "tail", "count", "resolvent", "branch",
         "bifurcation", "poisson"}

DOCUMENT = r"""\documentclass{article}
\usepackage{amsmath,amssymb,amsthm,longtable}
\newtheorem*{theorem}{Theorem}
%(macros)s
\begin{document}
\sloppy
\begin{theorem}
\%(prefix)sTheorem
\end{theorem}
\%(prefix)sRemarks

\%(prefix)sSource
\section*{Margins}
\%(prefix)sMargins
\section*{Constants}
\%(prefix)sConstants
\end{document}
"""


class Refusal(Exception):
    """The report proves nothing."""


def check_proved(report: Entry) -> None:
    if report["verdict"] != "proved":
        raise Refusal(f"it is not proved: {report['reason']}")
    for claim in report["claims"]:
        if claim["kind"] not in KINDS:
            raise ValueError(f"a claim has the unknown kind {claim['kind']}")
        if any(entry["status"] != "holds" for entry in claim["hypotheses"]):
            raise Refusal(f"a hypothesis of {claim['kind']} {claim['index']} does not hold")


def macros(report: Entry, name: str, prefix: str, digits: int) -> str:
    """A \\newcommand for each part. A figure that the report lacks gets none."""
    check_proved(report)
    ledger = Ledger(report)
    bodies = {
        "Theorem": theorem.theorem(ledger, digits),
        "Remarks": theorem.remarks(ledger),
        "Source": f"The figures are from {typewriter(name)}, a report of leray-verify "
                  f"{typewriter(report['versions']['leray'])} on the certificate with the SHA-256 "
                  f"checksum {typewriter(report['sha256'])}.",
        "Margins": tables.margins(ledger),
        "Constants": tables.constants(ledger, digits)}
    if report["problem"] != "poisson":
        bodies["Datum"] = theorem.datum(report)
    for key in ("lambda", "lambda_imaginary", "asymmetry", "far_field_lambda", "gradient_norm"):
        if report[key] is not None:
            bodies[key.title().replace("_", "")] = rf"\ensuremath{{{outward(report[key], digits)}}}"
    for key in ("uniqueness_radius", "stability_radius", "far_field_radius"):
        if report[key] is not None:
            radius = down(report[key][0], theorem.BOUND_DIGITS)
            bodies[key.title().replace("_", "")] = rf"\ensuremath{{{radius}}}"
    return "".join(f"\\newcommand{{\\{prefix}{key}}}{{{body}}}\n" for key, body in bodies.items())


def parse(program: str) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog=program, description="Sets the theorem of a proved report in LaTeX, with tables of "
        "its constants and margins. Every enclosure is rounded outward.",
        epilog="The exit status is 1 if the report is not proved, and 2 if it cannot be read.")
    parser.add_argument("report", type=Path, help="the output of leray-verify --json")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE.tex",
                        help="where to write (default: the standard output)")
    parser.add_argument("--macros", action="store_true",
                        help="write only the macros, for \\input, and not a whole document")
    parser.add_argument("--prefix", default="Leray", metavar="LETTERS",
                        help="of the macros' names (default: Leray)")
    parser.add_argument("--digits", type=int, default=8, choices=range(1, 13), metavar="N",
                        help="significant digits of an enclosure, from 1 to 12 (default: 8)")
    options = parser.parse_args()
    if not re.fullmatch("[A-Za-z]+", options.prefix) or options.prefix.startswith("end"):
        parser.error("--prefix must be letters, and LaTeX allows none that begins with 'end'")
    return options


def write(text: str, options: argparse.Namespace) -> None:
    output = options.output
    if output is None:
        sys.stdout.write(text)
    elif output.exists() and output.samefile(options.report):
        raise OSError("the output would replace the report")
    elif output.exists() and not output.is_file():
        output.write_text(text, encoding="ascii")
    else:
        with replacing(output) as temporary:
            temporary.write_text(text, encoding="ascii")


def main(program: str = "leray-latex") -> int:
    options = parse(program)
    lead = f"{program}: {str(options.report)!r}"
    try:
        report = json.loads(options.report.read_bytes())
        text = macros(report, options.report.name, options.prefix, options.digits)
        if not options.macros:
            text = DOCUMENT % {"macros": text, "prefix": options.prefix}
        write(text, options)
    except Refusal as refusal:
        print(f"{lead}: {refusal}", file=sys.stderr)
        return 1
    except OSError as failure:
        print(f"{program}: {failure}", file=sys.stderr)
        return 2
    except (ValueError, LookupError, TypeError, ArithmeticError, AttributeError) as fault:
        print(f"{lead} is no report of this version's leray-verify --json: {fault!r}",
              file=sys.stderr)
        return 2
    return 0
