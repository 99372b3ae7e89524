"""What each stage runs, and the targets that it is held to."""
import json
import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from .blas import Counter
from .measure import Cost, Failure, Run, measure

ROOT = Path(__file__).resolve().parents[2]
# Measured for comparison: their speed is not this project's.
FOREIGN_KERNELS = ("dgemm", "arb53", "arb106")
ACCURACY = "+-"


@dataclass(frozen=True)
class Setting:
    source: Path
    build: Path
    work: Path
    far_field: str
    certificate: Path | None
    threads: int
    flows: list[float]
    counter: Counter | None = None
    shipper: Path = ROOT  # the source tree whose certificates are verified

    def shipped(self, name: str) -> Path:
        """A certificate of results/; our own if the shipper has none of that name."""
        path = self.shipper / "results" / f"{name}.h5"
        return path if path.exists() else ROOT / "results" / path.name

    def table(self, row: str) -> Path:
        path = self.work / "far.csv"
        path.write_text(f"degree,coefficient\n{row}\n")
        return path

    def solve(self, *words: str | Path) -> Run:
        return measure([self.build / "solver/leray-solve", *words], self.threads, self.counter)

    def report(self, certificate: Path, threads: int) -> Run:
        program = self.build / "verifier/leray-verify"
        return measure([program, certificate, "--json", "--threads", str(threads)], threads,
                       self.counter)

    def verify(self, certificate: Path, threads: int) -> Cost:
        return self.report(certificate, threads).cost()

    def certify(self, output: Path) -> tuple[Cost, Cost]:
        """The costs of the refinement, with its starting guess, and of the witness."""
        run = self.solve("certificate", self.far_field, "-o", output)
        return run.split_after_last(r"(profile|eigenpair), \d+ terms")


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    def met(self) -> bool | None:
        """None without a target."""
        if self.at_most is not None:
            return self.value <= self.at_most
        return None if self.at_least is None else self.value >= self.at_least


Stage = Callable[[Setting], Iterator[Figure]]


def figures(name: str, cost: Cost, seconds: float | None = None,
            gigabytes: float | None = None) -> Iterator[Figure]:
    yield Figure(f"{name}: time", cost.seconds, "s", at_most=seconds)
    yield Figure(f"{name}: memory", cost.gigabytes, "GB", at_most=gigabytes)


def product(setting: Setting) -> Iterator[Figure]:
    times = json.loads(measure([setting.build / "tests/verifier/bench_product"], 1).output)
    for name in "dgemm", "rigorous", "extended", "arb53", "arb106":
        yield Figure(f"product of order {times['order']}: {name}", times[name], "s")
    yield Figure("rigorous / dgemm", times["rigorous"] / times["dgemm"], "x", at_most=4)
    yield Figure("Arb at 53 bits / rigorous", times["arb53"] / times["rigorous"], "x", at_least=5)
    yield Figure("Arb at 106 bits / extended", times["arb106"] / times["extended"], "x", at_least=2)


def newton(setting: Setting) -> Iterator[Figure]:
    times = json.loads(measure([setting.build / "tests/solver/fem/bench_fem"], 1).output)
    for name in "assembly", "factorisation":
        yield Figure(f"Newton step, {times['unknowns']} unknowns: {name}",
                     times[f"{name}_seconds"], "s")
    yield Figure("assembly / factorisation", times["ratio"], "x", at_most=1 / 3)


def spectrum(setting: Setting) -> Iterator[Figure]:
    run = setting.solve("spectrum", setting.far_field, "--odd-only", "--mesh", "fine")
    yield from figures("odd axisymmetric spectrum", run.cost())


def search(setting: Setting) -> Iterator[Figure]:
    yield from figures("search", setting.solve("search", "-o", setting.work / "far.csv").cost())


def certificate(setting: Setting) -> Iterator[Figure]:
    refinement, witness = setting.certify(setting.work / "certificate.h5")
    # The default residual is below the 2e-9 for which the target is set.
    yield from figures("refinement", refinement, seconds=90)
    yield from figures("witness", witness)
    yield from figures("whole certificate", refinement.then(witness))


def verify(setting: Setting) -> Iterator[Figure]:
    path = setting.certificate or setting.shipped("search")
    two = setting.verify(path, 2)
    yield from figures("verification, two threads", two, seconds=120, gigabytes=2)
    one = setting.verify(path, 1)
    yield from figures("verification, one thread", one)
    yield Figure("one thread / two threads", one.seconds / two.seconds, "x", at_least=1.6)


def proof(name: str, setting: Setting) -> Iterator[Figure]:
    """The certificate of a shipped far field, its proof, and the proof of the shipped one."""
    for figure in certificate(replace(setting, far_field=f"{ROOT}/results/{name}.csv")):
        yield replace(figure, name=f"{name}.csv, {figure.name}")
    run = setting.report(setting.work / "certificate.h5", setting.threads)
    yield from figures(f"{name}.csv, verification of its certificate", run.cost())
    enclosure = json.loads(run.output).get("lambda")
    if not enclosure:
        raise Failure("no eigenvalue was proved")
    lower, upper = map(float, enclosure)
    yield Figure(f"{name}.csv: lambda is within", (upper - lower) / 2, ACCURACY, at_most=1e-6)
    yield from figures(f"{name}.h5, verification as released",
                       setting.verify(setting.shipped(name), setting.threads))


def neutral(setting: Setting) -> Iterator[Figure]:
    """A curve of rotating waves, the dearer kind, in the plane of c_2 and the swirl c_1."""
    swirl = setting.work / "swirl.csv"
    swirl.write_text("degree,coefficient\n1,1\n")
    folder = setting.work / "neutral"
    shutil.rmtree(folder, ignore_errors=True)  # or a repeated stage would only resume
    run = setting.solve("neutral", setting.table("2,-33"), "--direction", swirl, "--to", "40",
                        "--wavenumber", "1", "--step", "0.053", "-o", folder, "--json")
    yield Figure("neutral curve: points", len(json.loads(run.output)["curve"]), "", at_least=20)
    yield from figures("neutral curve", run.cost(), seconds=300)


def whole_run(setting: Setting) -> Iterator[Figure]:
    run = measure(["env", f"LERAY_BUILD={setting.build}", setting.source / "tools/run",
                   "--output", setting.work / "run"], setting.threads)
    _, after_build = run.split_after_last("Step 1 of")
    yield from figures("tools/run", after_build, seconds=600, gigabytes=6)


STAGES: dict[str, Stage] = {"product": product, "newton": newton, "spectrum": spectrum,
                            "search": search, "certificate": certificate, "verify": verify,
                            "neutral": neutral, "run": whole_run}
PROOFS: dict[str, Stage] = {f"{name}-proof": partial(proof, name)
                            for name in ("search", "one-term")}
