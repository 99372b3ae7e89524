"""Whole branches and their bifurcation points, from a table to the verdict."""
import json
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from .measure import Failure
from .stages import Figure, Setting, Stage, figures

Report = dict[str, Any]

# With this table the factor is -c_2, and with the next it is sigma.
ONE_TERM = "2,-1"
GUILLOD_SVERAK = "guillod-sverak:1"


def covers(report: Report, lower: str, upper: str) -> bool:
    stated = report.get("factor")
    return (stated is not None and Fraction(stated[0]) <= Fraction(lower)
            and Fraction(upper) <= Fraction(stated[1]))


def prove(name: str, far_field: str, options: list[str], holds: Callable[[Report], bool],
          seconds: float | None, setting: Setting) -> Iterator[Figure]:
    path = setting.work / "certificate.h5"
    source: str | Path = setting.table(far_field) if "," in far_field else far_field
    solved = setting.solve("certificate", source, "-o", path, *options)
    verified = setting.report(path, setting.threads)
    report = json.loads(verified.output)
    if not holds(report):
        stated = {key: report.get(key) for key in
                  ("factor", "bifurcation", "wavenumber", "lambda", "solutions", "stability")}
        raise Failure(f"another theorem was proved: {stated}")
    yield from figures(f"{name}, certificate", solved.cost())
    yield from figures(f"{name}, verification", verified.cost())
    yield from figures(f"{name}, table to verdict", solved.cost().then(verified.cost()), seconds, 4)


def interval(name: str, lower: str, upper: str, options: list[str],
             holds: Callable[[Report], bool], seconds: float | None = None) -> Stage:
    return partial(prove, f"c_2 from -{upper} to -{lower}, {name}", ONE_TERM,
                   ["--from", lower, "--to", upper, *options],
                   lambda report: covers(report, lower, upper) and holds(report), seconds)


def bifurcation(kind: str, m: int, far_field: str, ends: tuple[str, str], place: str, error: str,
                seconds: float) -> Stage:
    """The enclosure of the factor must lie within `error` of `place`."""
    def holds(report: Report) -> bool:
        point = report.get("bifurcation") or {}
        return ((point.get("kind"), point.get("m")) == (kind, m)
                and all(abs(Fraction(end) - Fraction(place)) <= Fraction(error)
                        for end in point["factor"]))

    options = ["--bifurcation", "--wavenumber", str(m), "--from", ends[0], "--to", ends[1]]
    return partial(prove, f"{kind} at {place}", far_field, options, holds, seconds)


def grows_axisymmetrically(report: Report) -> bool:
    return report.get("wavenumber") == 0 and Fraction(report["lambda"][1]) < 0


STAGES: dict[str, Stage] = {
    "unstable-branch": interval("unstable", "35", "40", [], grows_axisymmetrically, 900),
    "three-branches": interval("three solutions", "39.5", "40", ["--asymmetric"],
                               lambda report: report.get("solutions") == 3),
    "stable-branch": interval("stable", "19", "20", ["--count"],
                              lambda report: report.get("stability") == "stable"),
    "pitchfork": bifurcation("pitchfork", 0, ONE_TERM, ("33", "36"), "34.4854", "0.005", 1200),
    "circle": bifurcation("circle", 1, ONE_TERM, ("31", "33"), "32.1514", "0.005", 1200),
    "rotating": bifurcation("rotating", 3, GUILLOD_SVERAK, ("240", "250"), "245.0", "0.1", 5400),
}
