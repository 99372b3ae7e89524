"""The whole spectrum, a flow in time, and the larger proofs from a table to the verdict."""
import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .measure import Cost, Failure
from .stages import Figure, Setting, Stage, figures


def prove(setting: Setting, far_field: str | Path, options: list[str],
          **expected: object) -> tuple[Cost, Cost]:
    """The costs of the certificate and of its proof, whose report must hold `expected`."""
    path = setting.work / "certificate.h5"
    solved = setting.solve("certificate", far_field, "-o", path, *options)
    verified = setting.report(path, setting.threads)
    report = json.loads(verified.output)
    for key, value in expected.items():
        if report.get(key) != value:
            raise Failure(f"another theorem was proved: {key} is {report.get(key)}, not {value}")
    return solved.cost(), verified.cost()


def all_modes(setting: Setting) -> Iterator[Figure]:
    run = setting.solve("spectrum", setting.table("2,-40"), "--json")
    if not any(mode["m"] > 0 for mode in json.loads(run.output).get("modes", [])):
        raise Failure("spectrum reported no mode beyond m = 0")
    yield from figures("spectrum of c_2 = -40, every wavenumber", run.cost(), seconds=60)


def instability(name: str, far_field: str, options: list[str], wavenumber: int, seconds: float,
                gigabytes: float, setting: Setting) -> Iterator[Figure]:
    source: str | Path = setting.table(far_field) if "," in far_field else far_field
    solved, verified = prove(setting, source, options, wavenumber=wavenumber)
    yield from figures(f"{name}, certificate", solved)
    yield from figures(f"{name}, verification", verified)
    yield from figures(f"{name}, table to verdict", solved.then(verified), seconds, gigabytes)


def three_solutions(setting: Setting) -> Iterator[Figure]:
    solved, verified = prove(setting, setting.table("2,-40"), ["--asymmetric"], solutions=3)
    yield from figures("three solutions, certificate", solved)
    yield from figures("three solutions, verification", verified, seconds=120, gigabytes=2)
    yield from figures("three solutions, table to verdict", solved.then(verified), 900, 6)


def count(name: str, far_field: str, options: list[str], counts: list[tuple[int, str]],
          seconds: float | None, verifier_seconds: float | None, setting: Setting,
          **expected: int) -> Iterator[Figure]:
    """`counts` lists the classes of the first profile that have an eigenvalue, which is simple."""
    solved, verified = prove(
        setting, setting.table(far_field), ["--count", *options],
        stability="unstable" if counts else "stable",
        counts=[{"m": m, "parity": parity, "count": 1} for m, parity in counts],
        unstable_dimension=sum(2 if m else 1 for m, _ in counts), **expected)
    yield from figures(f"{name}, certificate", solved)
    yield from figures(f"{name}, verification", verified, verifier_seconds)
    yield from figures(f"{name}, table to verdict", solved.then(verified), seconds, 4)


def evolve(setting: Setting) -> Iterator[Figure]:
    run = setting.solve("evolve", setting.table("2,-40"), "--perturb", "0.1", "--until", "100",
                        "-o", setting.work / "flow", "--json")
    result = json.loads(run.output)
    if not result["resolved"] or abs(result["growth_rate"] / 0.14596 - 1) > 0.01:
        raise Failure(f"the flow is unresolved, or grew at another rate: {result['growth_rate']}")
    yield from figures("evolve c_2 = -40 to tau = 100", run.cost(), seconds=300)


THREE_MODES = [(0, "odd"), (1, "odd"), (2, "odd")]

STAGES: dict[str, Stage] = {
    "all-modes": all_modes,
    "tilt": partial(instability, "c_2 = -33", "2,-33", [], 1, 300, 6),
    "oscillation": partial(instability, "c_3 = 150", "3,150", ["--wavenumber", "0"], 0, 900, 6),
    "guillod-sverak": partial(instability, "Guillod-Sverak 260", "guillod-sverak:260", [], 3,
                              900, 6),
    "three-solutions": three_solutions,
    "evolve": evolve,
    "stable": partial(count, "count of c_2 = -20", "2,-20", [], [], None, None),
    "barely-stable": partial(count, "count of c_2 = -32", "2,-32", [], [], 900, 300),
    "count-two": partial(count, "count of c_2 = -33", "2,-33", [], [(1, "odd")], None, None),
    "count-five": partial(count, "count of c_2 = -40", "2,-40", [], THREE_MODES, 900, 300),
    "two-stable": partial(count, "two stable solutions", "2,-40", ["--asymmetric"], THREE_MODES,
                          3600, None, solutions=3, stable_solutions=2),
}
